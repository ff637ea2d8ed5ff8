"""Three classic dynamic programs on a tree decomposition, to trace and to learn from.

>>> import networkx as nx, ufpviz
>>> ufpviz.trace(nx.petersen_graph(), IndependentSet()).solution
<Solution: value 4>
"""

from __future__ import annotations

from networkx import Graph

from ufpviz.decomposition import Vertex
from ufpviz.dp.rules import Outcomes, Rules, State
from ufpviz.errors import whole_number

__all__ = ["Coloring", "DominatingSet", "IndependentSet"]


class IndependentSet(Rules):
    """The most vertices with no edge between them. Each is in the set or out of it."""

    goal = "max"

    def introduce(self, graph: Graph, state: State, vertex: Vertex) -> Outcomes:
        yield state | {vertex: "out"}, 0
        blocked = any(state.get(v) == "in" for v in graph[vertex])
        yield state | {vertex: "in"}, "a neighbour is in" if blocked else 0

    def forget(self, graph: Graph, state: State, vertex: Vertex) -> Outcomes:
        rest = {v: state[v] for v in state if v != vertex}
        yield rest, 1 if state[vertex] == "in" else 0

    def join(self, graph: Graph, left: State, right: State) -> Outcomes:
        yield left, 0 if left == right else "the labels differ"


class DominatingSet(Rules):
    """The fewest vertices such that every other has a neighbour among them.

    A vertex is in the set, covered by a neighbour that is, or still open.
    """

    goal = "min"

    def introduce(self, graph: Graph, state: State, vertex: Vertex) -> Outcomes:
        near = [v for v in state if v in graph[vertex]]
        covered = any(state[v] == "in" for v in near)
        yield state | {vertex: "covered" if covered else "open"}, 0
        helped = {v: "covered" for v in near if state[v] == "open"}
        yield state | helped | {vertex: "in"}, 0

    def forget(self, graph: Graph, state: State, vertex: Vertex) -> Outcomes:
        rest = {v: state[v] for v in state if v != vertex}
        gains = {"in": 1, "covered": 0, "open": "nothing covers it"}
        yield rest, gains[state[vertex]]

    def join(self, graph: Graph, left: State, right: State) -> Outcomes:
        agree = all((left[v] == "in") == (right[v] == "in") for v in left)
        covered = {v: "covered" for v in right if right[v] == "covered"}
        yield (left | covered, 0) if agree else (left, "the sets differ")


class Coloring(Rules):
    """One of k colours for each vertex, so that neighbours differ. The value is 0 if that can be done."""

    def __init__(self, k: int) -> None:
        self.k = whole_number(k, "The number of colours")

    def introduce(self, graph: Graph, state: State, vertex: Vertex) -> Outcomes:
        taken = {state.get(v) for v in graph[vertex]}
        for color in range(1, self.k + 1):
            yield state | {vertex: color}, "a neighbour has it" if color in taken else 0

    def forget(self, graph: Graph, state: State, vertex: Vertex) -> Outcomes:
        yield {v: state[v] for v in state if v != vertex}, 0

    def join(self, graph: Graph, left: State, right: State) -> Outcomes:
        yield left, 0 if left == right else "the colours differ"
