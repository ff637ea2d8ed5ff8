"""Elimination orders, and the bounds on treewidth that they give.

To eliminate a vertex is to join its neighbours to each other and remove it. The vertex and those
neighbours form a bag, so every order gives a tree decomposition, and some order gives a narrowest
one. See Bodlaender and Koster, "Treewidth computations" I (upper bounds) and II (lower bounds).
"""

from __future__ import annotations

import heapq
import math
import random
from collections.abc import Callable, Iterable, Iterator
from itertools import count

import networkx as nx

# Vertices are numbered here: sets of integers iterate alike in every process.
Adjacency = dict[int, set[int]]
Elimination = dict[int, set[int]]  # in order, each vertex with its neighbours when it goes
Score = Callable[[Adjacency, int], int]

EXACT_UP_TO = 15
SEARCH_UP_TO = 60  # vertices left after the safe steps
SEARCH_STATES = 300
# No program can use a wider decomposition, so little time is spent on narrowing one.
WIDE = 24
HOPELESS = 150


def numbered(graph: nx.Graph) -> Adjacency:
    number = {vertex: i for i, vertex in enumerate(graph)}
    return {number[vertex]: {number[u] for u in around} for vertex, around in graph.adjacency()}


def width_of(elimination: Elimination) -> int:
    return max(map(len, elimination.values()), default=0)


def treewidth_bounds(graph: nx.Graph) -> tuple[int, int]:
    """A lower and an upper bound, which are equal up to 15 vertices.

    >>> treewidth_bounds(nx.petersen_graph())
    (4, 4)
    """
    lower, found = narrowest(numbered(graph))
    return lower, width_of(found[0])


def narrowest(graph: Adjacency) -> tuple[int, list[Elimination]]:
    """A lower bound on the treewidth, and the narrowest eliminations found."""
    found = [_greedy(graph, _degree, list(graph), HOPELESS)]
    lower, upper = _contraction_bound(graph), width_of(found[0])
    if len(found[0]) < len(graph):
        rest = graph.keys() - found[0].keys()
        # One bag takes all that is left. The later vertices' bags lie within it.
        first = min(rest)
        found[0] |= {first: rest - {first}}
        return lower, found
    found += _attempts(graph, upper)
    upper = width_of(found[-1])
    while lower < upper <= WIDE:
        order, settled = _search(graph, upper - 1)
        if order is None:
            lower = upper if settled else lower
            break
        found.append(follow(graph, order, upper))
        upper = width_of(found[-1])
    return lower, [elimination for elimination in found if width_of(elimination) == upper]


def follow(graph: Adjacency, order: Iterable[int], width: int) -> Elimination:
    """Eliminate in this order, but stop short rather than exceed `width`."""
    rest, done = _copy(graph), {}
    for vertex in order:
        if len(rest[vertex]) > width:
            break
        done[vertex] = _eliminate(rest, vertex)
    return done


def _attempts(graph: Adjacency, width: int) -> Iterator[Elimination]:
    """More eliminations, each no wider than the one before. A small graph gets more tries."""
    rng, ties = random.Random(0), list(graph)
    for _ in range(min(len(graph), 8, 1 + 2000 // max(len(graph), 1))):
        sweep = follow(graph, _breadth_first(graph, reversed(_breadth_first(graph, ties))), width)
        for elimination in sweep, _greedy(graph, _fill, ties, min(width, WIDE)):
            if len(elimination) == len(graph) and width_of(elimination) <= width:
                width = width_of(elimination)
                yield elimination
        rng.shuffle(ties)


def _breadth_first(graph: Adjacency, starts: Iterable[int]) -> list[int]:
    """From a far end, this order sweeps a strip or a grid with no branching."""
    seen: dict[int, None] = {}
    for start in starts:
        queue = [] if start in seen else [start]
        seen[start] = None
        for vertex in queue:
            fresh = sorted((u for u in graph[vertex] if u not in seen), key=lambda u: (len(graph[u]), u))
            seen.update(dict.fromkeys(fresh))
            queue += fresh
    return list(seen)


def _greedy(graph: Adjacency, score: Score, ties: list[int], width: int) -> Elimination:
    """Always eliminate a vertex of least score. The one touched last wins a tie, which saves joins."""
    rest, clock = _copy(graph), count(0, -1)
    done: Elimination = {}
    heap: list[tuple[int, int, int]] = []
    latest: dict[int, int] = {}
    touched = ties[::-1]
    while True:
        for vertex in touched:
            latest[vertex] = next(clock)
            if len(rest[vertex]) <= width:
                heapq.heappush(heap, (score(rest, vertex), latest[vertex], vertex))
        if not heap:
            return done
        _, time, vertex = heapq.heappop(heap)
        touched = []
        if time == latest[vertex]:
            if score is _fill:  # a new edge also lowers the fill of those who see both of its ends
                pairs = _missing(rest, vertex)
                touched = [w for u, v in pairs for w in rest[u] & rest[v] if w != vertex]
            done[vertex] = _eliminate(rest, vertex)
            touched = list(dict.fromkeys([*touched, *done[vertex]]))


def _degree(graph: Adjacency, vertex: int) -> int:
    return len(graph[vertex])


def _fill(graph: Adjacency, vertex: int) -> int:
    return len(_missing(graph, vertex))


def _missing(graph: Adjacency, vertex: int) -> list[tuple[int, int]]:
    """The edges that eliminating `vertex` would add."""
    return [(u, v) for u in graph[vertex] for v in graph[vertex] - graph[u] if u < v]


def _search(graph: Adjacency, width: int) -> tuple[list[int] | None, bool]:
    """An order within `width` if one is found, and whether the question is settled."""
    core = _copy(graph)
    start = _safe_steps(core, width)
    if len(core) > SEARCH_UP_TO:
        return None, False
    budget = math.inf if len(core) <= EXACT_UP_TO else SEARCH_STATES
    # What is left depends only on which vertices have gone, not on their order.
    seen: set[frozenset[int]] = set()
    stack: list[tuple[Adjacency, list[int]]] = [(core, [])]
    while stack and len(seen) < budget:
        rest, order = stack.pop()
        if not rest:
            return start + order, True
        if frozenset(rest) in seen:
            continue
        seen.add(frozenset(rest))
        if _contraction_bound(rest) > width:
            continue
        for vertex in sorted((v for v in rest if len(rest[v]) <= width), key=lambda v: -_fill(rest, v)):
            smaller = _copy(rest)
            _eliminate(smaller, vertex)
            stack.append((smaller, [*order, vertex, *_safe_steps(smaller, width)]))
    return None, not stack


def _safe_steps(graph: Adjacency, width: int) -> list[int]:
    """Eliminate vertices whose new edges all share an end: what is left is a minor, so no wider."""
    order, queue = [], list(graph)
    for vertex in queue:
        if vertex in graph and len(graph[vertex]) <= width:
            pairs = _missing(graph, vertex)
            if not pairs or any(all(end in pair for pair in pairs) for end in pairs[0]):
                order.append(vertex)
                queue += _eliminate(graph, vertex)
    return order


def _contraction_bound(graph: Adjacency) -> int:
    """The treewidth is at least the least degree of any minor. Contract edges to find a dense one."""
    rest, bound = _copy(graph), 0
    heap = sorted((len(around), vertex) for vertex, around in rest.items())
    while len(rest) > bound + 1 and bound < HOPELESS:
        degree, vertex = heapq.heappop(heap)
        if vertex not in rest or degree != len(rest[vertex]):
            continue
        bound, around = max(bound, degree), rest.pop(vertex)
        into = min(around, key=lambda u: (len(rest[u] & around), len(rest[u])), default=vertex)
        for u in around:
            rest[u].remove(vertex)
            if u != into:
                rest[u].add(into)
                rest[into].add(u)
        for u in around:
            heapq.heappush(heap, (len(rest[u]), u))
    return bound


def _eliminate(graph: Adjacency, vertex: int) -> set[int]:
    around = graph.pop(vertex)
    for u in around:
        graph[u] |= around
        graph[u].remove(u)
        graph[u].remove(vertex)
    return around


def _copy(graph: Adjacency) -> Adjacency:
    return {vertex: set(around) for vertex, around in graph.items()}
