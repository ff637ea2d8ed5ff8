"""The graph with its vertices and edges numbered, and searches for short paths in it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import networkx as nx

from ufpviz.decomposition import Edge, Vertex
from ufpviz.problem.budget import Budget

Path = tuple[int, ...]  # edge numbers, from source to target


class Network:
    """Edges are numbered in the graph's order. `links[u][v]` is the number of the edge u–v."""

    def __init__(self, graph: nx.Graph) -> None:
        self.edges: list[Edge] = []
        self.capacity: list[int] = []
        self.links: dict[Vertex, dict[Vertex, int]] = {vertex: {} for vertex in graph}
        for u, v, capacity in graph.edges(data="capacity"):
            self.links[u][v] = self.links[v][u] = len(self.edges)
            self.edges.append((u, v))
            self.capacity.append(capacity)

    def distances(self, sources: Iterable[Vertex], limit: int) -> dict[Vertex, int]:
        """The distance from `sources` of each vertex within `limit` edges, nearest first."""
        distance = dict.fromkeys(sources, 0)
        queue = list(distance)
        for u in queue:
            if distance[u] < limit:
                for v in self.links[u]:
                    if v not in distance:
                        distance[v] = distance[u] + 1
                        queue.append(v)
        return distance

    def paths(self, source: Vertex, target: Vertex, limit: int, budget: Budget) -> Iterator[Path]:
        """Every simple path of at most `limit` edges between two different vertices."""
        to_target = self.distances([target], limit)
        budget.spend(len(to_target) / 4)
        # Each vertex of the path so far, with the edge that led to it and its untried neighbours.
        trail = {source: -1}
        untried = [iter(self.links[source].items())]
        while untried:
            budget.spend()
            for v, edge in untried[-1]:
                if v == target and len(trail) <= limit:
                    yield (*trail.values(), edge)[1:]
                elif v not in trail and len(trail) + to_target.get(v, limit) <= limit:
                    trail[v] = edge
                    untried.append(iter(self.links[v].items()))
                    break
            else:
                untried.pop()
                trail.popitem()

    def route(self, source: Vertex, target: Vertex, edges: Iterable[int]) -> list[Vertex]:
        """The vertices of the path from `source` to `target` among `edges`; other pieces are left out."""
        return nx.shortest_path(nx.Graph(self.edges[edge] for edge in edges), source, target)
