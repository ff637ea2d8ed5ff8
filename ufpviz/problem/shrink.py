"""Make a real instance small enough to watch."""

from __future__ import annotations

from typing import TYPE_CHECKING

import networkx as nx

from ufpviz.decomposition.treewidth import treewidth_bounds
from ufpviz.errors import InputError, whole_number

if TYPE_CHECKING:
    from ufpviz.problem.instance import Task

CAPACITY = 2  # what a bare shrink() aims for


def coarser(graph: nx.Graph, unit: int | None) -> tuple[nx.Graph, int]:
    """The graph with its capacities in `unit`s, rounded down, and that unit."""
    if unit is None:
        largest = max((capacity for *_, capacity in graph.edges(data="capacity")), default=0)
        unit = max(largest // CAPACITY, largest // (CAPACITY + 1) + 1)
    unit = whole_number(unit, "unit")
    if not unit:
        raise InputError("unit is 0. Give 1 to keep the numbers as they are, or more to make them smaller.")
    graph = graph.copy()
    for *_, data in graph.edges(data=True):
        data["capacity"] //= unit
    return graph, unit


def best_tasks(
    graph: nx.Graph, tasks: list[Task], count: int | None, max_length: int | None
) -> tuple[list[int], int | None]:
    """The numbers of the tasks to keep, and a length bound that leaves each of them a route."""
    if count is None:
        # Tables grow with both the tasks and the width. On SNDlib's networks, this keeps them to thousands.
        count = max(2, min(5, 7 - treewidth_bounds(graph)[1]))
    count = whole_number(count, "tasks")
    ranked = sorted(range(len(tasks)), key=lambda number: -tasks[number].profit)
    lengths: dict[int, int] = {}
    for number in ranked:
        if len(lengths) == count:
            break
        length = _shortest_route(graph, tasks[number])
        if length is not None and (max_length is None or length <= max_length):
            lengths[number] = length
    ranked.sort(key=lambda number: number not in lengths)
    if max_length is None and lengths:
        max_length = max(lengths.values()) + 1
    return sorted(ranked[:count]), max_length


def _shortest_route(graph: nx.Graph, task: Task) -> int | None:
    wide = nx.subgraph_view(graph, filter_edge=lambda u, v: graph[u][v]["capacity"] >= task.demand)
    try:
        return nx.shortest_path_length(wide, task.source, task.target)
    except nx.NetworkXNoPath:
        return None
