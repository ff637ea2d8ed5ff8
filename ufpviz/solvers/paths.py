"""The paths on which each task fits: for many tasks at once while they are short, else one by one."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ufpviz.decomposition import Vertex
from ufpviz.problem import Task
from ufpviz.problem.budget import Budget, OutOfWork
from ufpviz.problem.network import Network, Path

Arc = tuple[Vertex, Vertex, int]  # from, to, edge

BATCH = 1_000  # tasks
CELLS_PER_TASK = 5_000  # of the arrays; beyond this a search that aims at the target is quicker
STEPS_PER_PATH = 10  # a search that takes more steps for each path allowed is lost in dead ends
MAX_LISTED = 20_000_000  # edges, summed over all paths held in memory


class PathFinder:
    """Searches among the edges that are wide enough for a task."""

    def __init__(self, network: Network, limit: int, max_paths: int, budget: Budget) -> None:
        self.network, self.limit, self.max_paths, self.budget = network, limit, max_paths, budget
        # The arcs as arrays, in which those that leave one vertex lie together.
        links = network.links.values()
        self.index = index = {vertex: i for i, vertex in enumerate(network.links)}
        self.degree = np.array(list(map(len, links)), int)
        self.end = self.degree.cumsum()
        self.head = np.array([index[v] for near in links for v in near], int)
        self.edge = np.array([edge for near in links for edge in near.values()], int)
        self.width = _exact_array(network.capacity)[self.edge]

    def paths(self, tasks: Sequence[Task], advance: Callable[[int], object]) -> Iterator[list[Path] | None]:
        """Each task's paths, or None if they are too many."""
        for first in range(0, len(tasks), BATCH):
            batch = tasks[first : first + BATCH]
            yield from self.all_at_once(batch) or map(self.alone, batch)
            advance(len(batch))

    def all_at_once(self, tasks: Sequence[Task]) -> list[list[Path]] | None:
        """Grow all simple paths from all sources, an edge at a time. None if they become too many."""
        sources, targets, demands, *_ = zip(*tasks, strict=True)
        target, demand = np.array([self.index[v] for v in targets]), _exact_array(demands)
        found: list[list[Path]] = [[] for _ in tasks]
        # Entry i of each of these arrays belongs to the i-th unfinished path.
        owner = np.arange(len(tasks))
        vertices = [np.array([self.index[v] for v in sources])]
        edges: list[np.ndarray] = []
        cells = 0
        while len(owner) and len(edges) < self.limit:
            self.budget.spend()
            degree = self.degree[vertices[-1]]
            cells += (int(degree.sum()) + BATCH) * len(vertices)
            if cells > CELLS_PER_TASK * (len(tasks) + 20):
                return None
            parent = np.arange(len(owner)).repeat(degree)
            arc = np.arange(len(parent)) + (self.end[vertices[-1]] - degree.cumsum())[parent]
            owner, head = owner[parent], self.head[arc]
            fits = self.width[arc] >= demand[owner]
            for visited in vertices[:-1]:
                fits &= visited[parent] != head
            arrived = head == target[owner]
            done, going = np.flatnonzero(fits & arrived), np.flatnonzero(fits & ~arrived)
            columns = [column[parent[done]].tolist() for column in edges] + [self.edge[arc[done]].tolist()]
            for i, path in zip(owner[done].tolist(), zip(*columns, strict=True), strict=True):
                found[i].append(path)
            owner, parent = owner[going], parent[going]
            vertices = [column[parent] for column in vertices] + [head[going]]
            edges = [column[parent] for column in edges] + [self.edge[arc[going]]]
        return found if max(map(len, found)) <= self.max_paths else None

    def alone(self, task: Task) -> list[Path] | None:
        budget = self.budget.share(2 * len(self.index) + STEPS_PER_PATH * self.max_paths)
        found, listed = [], 0
        try:
            for path in self.network.paths(task.source, task.target, self.limit, budget, task.demand):
                found.append(path)
                listed += len(path)
                if len(found) > self.max_paths or listed > MAX_LISTED:
                    return None
        except OutOfWork:
            return None
        return found

    def arcs(self, task: Task) -> list[Arc]:
        """The arcs of every walk within the length bound on which the task fits."""
        source, target, demand, _, _ = task
        network, limit = self.network, self.limit
        from_source, to_target = (network.distances([end], limit, demand) for end in (source, target))
        return [
            (u, v, edge)
            for u, before in from_source.items()
            for v, edge in network.links[u].items()
            if network.capacity[edge] >= demand and before + to_target.get(v, limit) < limit
            if u != target and v != source
        ]


def _exact_array(numbers: Sequence[int]) -> np.ndarray:
    return np.array(numbers, np.int64 if max(numbers, default=0) < 2**63 else object)
