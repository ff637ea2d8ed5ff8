"""A worksheet's instance, and its questions with their answers, all read from traces."""

from __future__ import annotations

import random
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import networkx as nx

from ufpviz.decomposition import decompose
from ufpviz.dp.flow import XpRecord
from ufpviz.dp.printing import edge_name, lambda_cells, profit_text, theta_text
from ufpviz.dp.superseding import supersedes
from ufpviz.dp.tables import Record, Table
from ufpviz.dp.trace import Trace, trace
from ufpviz.problem import Instance, Solution, task_name
from ufpviz.wording import subscript

__all__ = ["Grid", "Question", "questions"]


class Grid(NamedTuple):
    """A table on paper. The student fills in all but the first `given` cells of each row."""

    header: list[str]
    rows: list[list[str]]
    given: int


class Question(NamedTuple):
    title: str
    text: str
    grids: list[Grid]


def questions(seed: int) -> tuple[Instance, list[Question]]:
    """Draw instances until one has a table for each question that is small, but not trivial."""
    rng = random.Random(seed)
    while True:
        instance = _instance(rng)
        run = trace(instance, "xp")
        if not (nx.is_connected(instance.graph) and run.solution and len(run.solution.routes) == 2):
            continue
        forgets = [pair for pair in _small_steps(run) if len({record.halves for record in pair[1]}) > 2]
        crowded = [t for t in run.tables if t.drop_counts["superseded"] and 4 <= len(_rivals(t)) <= 8]
        crowded = [t for t in crowded if len(t.edges) <= 5 and all(t not in pair for pair in forgets[:1])]
        if forgets and crowded and (ranks := _small_steps(trace(instance, "fpt"))):
            return instance, [
                _bags(run, asked=[*forgets[0], crowded[0]]),
                _routing(run.solution),
                _forget(*forgets[0]),
                _superseding(crowded[0]),
                _rank(*ranks[-1]),
            ]


def _instance(rng: random.Random) -> Instance:
    """Most of a 2 × 3 grid, whose squares may have a diagonal, so that no edges cross."""
    graph = nx.Graph()
    graph.add_nodes_from((v, {"x": 1.2 * (i // 2), "y": -(i % 2)}) for i, v in enumerate("abcdef"))
    edges = ["ab", "cd", "ef", "ac", "bd", "ce", "df", rng.choice(["ad", "bc"]), rng.choice(["cf", "de"])]
    graph.add_edges_from(
        (*edge, {"capacity": rng.choice([1, 2, 2])}) for edge in sorted(rng.sample(edges, 7))
    )
    tasks = [(*sorted(rng.sample("abcdef", 2)), rng.randint(1, 2), w) for w in rng.sample(range(2, 10), 3)]
    instance = Instance(graph, tasks, 3)
    found = decompose(instance.graph)
    root = rng.randrange(len(found.bags))
    return instance.replace(decomposition=decompose(instance.graph, found.bags, found.tree, root))


def _small_steps(run: Trace) -> list[tuple[Table, Table]]:
    """Small tables before and after a forget node or a rank, where something fails a check."""
    return [
        (before, after)
        for before, after in pairwise(run.tables)
        if (after.place.rank if run.algorithm == "fpt" else after.place.node.kind == "forget")
        and 2 <= len(before) <= 4
        and 4 <= len(after) <= 6
        and after.drop_counts["capacity"]
    ]


def _rivals(table: Table) -> list[Record]:
    """The candidates before pruning (ii), in an order that gives nothing away."""
    superseded = [dropped.candidate for dropped in table.dropped if dropped.fault.reason == "superseded"]
    return sorted([*table, *superseded], key=lambda record: (record.halves, record.key))


def _bags(run: Trace, asked: list[Table]) -> Question:
    # The later questions show their own nodes' present edges.
    taken = [table.place.node.past for table in asked]
    nodes = [node for node in run.decomposition.nodes[:-1] if node.kind in ("forget", "join")]
    nodes = [node for node in nodes if node.past not in taken]
    rows = [
        [node.name, _list(run.decomposition.in_order(node.past)), _list(map(edge_name, sorted(node.present)))]
        for node in nodes[-3:]
    ]
    text = (
        "A node's past holds the vertices forgotten at or below it. An edge is present if exactly one of "
        "its ends is in the past."
    )
    return Question("Past and present", text, [Grid(["node", "past", "present edges"], rows, 1)])


def _routing(solution: Solution) -> Question:
    rows = [
        [task_name(z), "–".join(map(str, solution.routes[z])), str(task.profit)]
        if z in solution.routes
        else [task_name(z), "left out", "0"]
        for z, task in enumerate(solution.instance.tasks)
    ]
    grid = Grid(["task", "route", "profit"], [*rows, ["total", "", str(solution.profit)]], 1)
    text = "Find a routing with the greatest profit by hand. There may be more than one."
    return Question("The optimum", text, [grid])


def _forget(child: Table, table: Table) -> Question:
    node = table.place.node
    text = (
        f"The first table is that of {child.place.name} in the program xp. Its parent {node.name} forgets "
        f"{node.vertex}. Fill in the {len(table)} records that {node.name} keeps, in any order. A routed "
        "task earns half of its profit for each end in the past."
    )
    return Question("A forget node", text, [_records(child, child), _records(table, table, given=1)])


def _superseding(table: Table) -> Question:
    rivals = _rivals(table)
    grid = _records(table, rivals)
    for i, (row, record) in enumerate(zip(grid.rows, rivals, strict=True), 1):
        winners = [f"c{j}" for j, other in enumerate(rivals, 1) if supersedes(other, record)]
        row[0] = f"c{i}"
        row.append(_list(winners) or "none")
    text = (
        f"These candidates at {table.place.name} have passed the checks, and each has the best Ω for its Λ "
        "and Θ. For each one, name all the candidates that supersede it."
    )
    return Question("Superseding", text, [grid._replace(header=[*grid.header, "superseded by"])])


def _rank(before: Table, table: Table) -> Question:
    rank = table.place.rank or 0
    text = (
        f"The first table is {subscript('R', rank - 1)} at {table.place.node.name} in the program fpt, with a "
        f"load for each visible edge. Each record now skips {task_name(table.place.task or 0)} or routes it. "
        f"Fill in the {len(table)} records of {subscript('R', rank)}, in any order."
    )
    return Question("One rank", text, [_records(before, before), _records(table, table, given=1)])


def _records(table: Table, records: Iterable[Record], given: int | None = None) -> Grid:
    is_xp = isinstance(table[0], XpRecord)
    header = [table.place.name, *(f"Λ({edge_name(edge)})" for edge in table.edges)]
    header += ["Θ length", "Ω profit"] if is_xp else ["Ω profit"]
    rows = []
    for record in records:
        cells = [str(lambda_cells(record).get(edge, "·" if is_xp else 0)) for edge in table.place.columns]
        theta = [theta_text(record) or "·"] if isinstance(record, XpRecord) else []
        rows.append([record.name, *cells, *theta, profit_text(record.halves)])
    return Grid(header, rows, given or len(header))


def _list(items: Iterable[object]) -> str:
    return ", ".join(map(str, items))
