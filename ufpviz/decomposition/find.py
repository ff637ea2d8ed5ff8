"""Find a narrow tree decomposition, and among equally narrow ones, one that is quick to run on."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Hashable
from typing import NamedTuple

import networkx as nx

from ufpviz.decomposition.treewidth import Adjacency, Elimination, follow, narrowest, numbered, width_of

POLISH = 3000  # vertices eliminated in the search for a better order, over all tries
NODE_COST = 8  # one more nice node is as bad as doubling a table on three present edges


class _Plan(NamedTuple):
    cost: int
    order: list[int]
    bags: dict[int, set[int]]
    parent: dict[int, int]
    root: int


def find_decomposition(graph: nx.Graph) -> tuple[list[list[Hashable]], list[tuple[int, int]], int | None]:
    """Bags, tree and root. They depend only on the graph and the order of its vertices."""
    if not graph:
        return [], [], None
    vertices, adjacency = list(graph), numbered(graph)
    _, found = narrowest(adjacency)
    distinct = {tuple(elimination): elimination for elimination in found}
    plan = min((_plan(adjacency, each) for each in distinct.values()), key=lambda plan: plan.cost)
    plan = _polished(adjacency, plan, width_of(found[0]))
    position = {name: i for i, name in enumerate(plan.bags)}
    bags = [[vertices[i] for i in sorted(bag)] for bag in plan.bags.values()]
    return bags, [(position[a], position[b]) for a, b in plan.parent.items()], position[plan.root]


def _polished(graph: Adjacency, plan: _Plan, width: int) -> _Plan:
    """Move one vertex at a time to another place in the order, and keep each change that is no worse."""
    rng, size = random.Random(0), len(plan.order)
    for _ in range(min(POLISH // len(graph), size * size // 2)):
        order = plan.order.copy()
        order.insert(rng.randrange(size), order.pop(rng.randrange(size)))
        elimination = follow(graph, order, width)
        if len(elimination) == len(graph):
            plan = min(_plan(graph, elimination), plan, key=lambda plan: plan.cost)
    return plan


def _plan(graph: Adjacency, elimination: Elimination) -> _Plan:
    bags, parent = _tree(elimination)
    cost, root = _best_root(graph, bags, parent)
    return _Plan(cost, list(elimination), bags, parent, root)


def _tree(elimination: Elimination) -> tuple[dict[int, set[int]], dict[int, int]]:
    """The bags, children first, and each one's parent. No bag lies within another."""
    when = {vertex: i for i, vertex in enumerate(elimination)}
    last = next(reversed(elimination))
    children: dict[int, list[int]] = {vertex: [] for vertex in elimination}
    bags: dict[int, set[int]] = {}
    for vertex, later in elimination.items():
        bag, below = later | {vertex}, children[vertex]
        wider = next((child for child in below if bag <= bags[child]), None)
        if wider is not None:
            below.remove(wider)
            below += children.pop(wider)
            bag = bags.pop(wider)
        bags[vertex] = bag
        if vertex != last:
            children[min(later & when.keys(), key=when.__getitem__, default=last)].append(vertex)
    parent: dict[int, int] = {}
    downward = [last]
    for name in downward:
        # Branches go first. Each childless bag then takes one in under it, if it can: a join fewer.
        siblings: list[int] = []
        below = sorted(children[name], key=lambda child: not children[child])
        for child in below:
            if siblings and not children[child] and bags[siblings[-1]] & bags[name] <= bags[child]:
                parent[siblings.pop()] = child
            siblings.append(child)
        parent.update(dict.fromkeys(siblings, name))
        downward += reversed(below)
    return {name: bags[name] for name in reversed(downward)}, parent


def _best_root(graph: Adjacency, bags: dict[int, set[int]], parent: dict[int, int]) -> tuple[int, int]:
    """The least cost over all roots, and that root, in two passes over the tree.

    The cost counts nice nodes, and takes a table to double with each present edge.
    """
    present: dict[tuple[int, int | None], int] = {}  # between a bag and the next, if the first is below
    inward, joins = Counter[int](), Counter[int]()
    past: dict[int, Counter[int]] = {name: Counter() for name in bags}  # each bag vertex's present edges
    for name, bag in bags.items():
        if name not in parent:
            continue
        above = parent[name]
        shared = bag & bags[above]
        up = {v: past[name][v] + len(graph[v] & bag - shared) for v in shared}
        past[above].update(up)
        present[name, above] = sum(up.values())
        present[above, name] = sum(len(graph[v]) - len(graph[v] & shared) - up[v] for v in shared)
        for a, b in (name, above), (above, name):
            inward[b] += present[a, b]
            joins[b] += 1 + len(bags[b]) - len(shared)

    def cost(name: int, above: int | None) -> int:
        nodes, arriving = joins[name], inward[name]
        if above is not None:
            nodes -= 1 + len(bags[name] - bags[above])
            arriving -= present[above, name]
        tables = 2 ** min(arriving, 64) + 2 ** min(present.get((name, above), 0), 64)
        return tables + NODE_COST * (nodes - 1 if nodes else len(bags[name]))

    *others, top = bags
    total = {top: sum(cost(name, parent.get(name)) for name in bags)}
    for name in reversed(others):
        above = parent[name]
        total[name] = (
            total[above] + cost(name, None) + cost(above, name) - cost(above, None) - cost(name, above)
        )
    root = min(total, key=total.__getitem__)
    return total[root], root
