"""Routings, and the verifier that every solver's answer passes."""

from __future__ import annotations

import numbers
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import networkx as nx

from ufpviz.decomposition import Vertex
from ufpviz.display import Drawn
from ufpviz.errors import InputError, nearest
from ufpviz.problem.instance import Instance, check_instance, task_name

Routes = dict[int, list[Vertex]]


@dataclass(frozen=True, repr=False)
class Solution(Drawn):
    """A verified routing. No routing of the instance earns more than `upper_bound`."""

    instance: Instance
    routes: Routes
    profit: int
    upper_bound: int
    method: str

    @classmethod
    def verified(
        cls, instance: Instance, routes: Routes, method: str, upper_bound: int | None = None
    ) -> Solution:
        """The solution for `routes`, which are taken to be optimal unless `upper_bound` is given."""
        profit = verify(instance, routes)
        bound = profit if upper_bound is None else max(upper_bound, profit)
        return cls(instance, dict(sorted(routes.items())), profit, bound, method)

    @property
    def optimal(self) -> bool:
        return self.profit == self.upper_bound

    @property
    def meets_target(self) -> bool | None:
        """Whether the profit target can be reached; None if there is none, or that is not known."""
        target = self.instance.profit_target
        if target is None or self.profit < target <= self.upper_bound:
            return None
        return self.profit >= target

    def __repr__(self) -> str:
        quality = "optimal" if self.optimal else f"at most {self.upper_bound} possible"
        share = f"{len(self.routes)} of {len(self.instance.tasks)} tasks"
        return f"<Solution: profit {self.profit} ({quality}), {share}, by {self.method}>"


def verify(instance: Instance, routes: Mapping[int, Sequence[Vertex]]) -> int:
    """The profit of `routes` (task number → vertices), or an InputError that names the first fault.

    >>> instance = Instance(nx.Graph([("a", "b", {"capacity": 2})]), [("a", "b", 1, 5)])
    >>> verify(instance, {0: ["a", "b"]})
    5
    """
    check_instance(instance)
    if not isinstance(routes, Mapping):
        raise InputError("Give the routes as a dict from task number to vertices, such as solution.routes.")
    network = instance._network
    load: Counter[int] = Counter()
    users: dict[int, list[int]] = {}
    for number, route in routes.items():
        for edge in _checked_path(instance, number, route):
            load[edge] += instance.tasks[number].demand
            users.setdefault(edge, []).append(number)
    for edge, total in load.items():
        if total > network.capacity[edge]:
            u, v = network.edges[edge]
            names = ", ".join(map(task_name, users[edge]))
            raise InputError(
                f"Edge {u!r}–{v!r} is overloaded: it carries {total} ({names}) "
                f"but its capacity is {network.capacity[edge]}. Reroute or leave out a task."
            )
    return sum(instance.tasks[number].profit for number in routes)


def free_routes(instance: Instance) -> tuple[Routes, list[int]]:
    """Settle the tasks that need no capacity. Returns their routes, and the tasks that do need it."""
    routes: Routes = {}
    remaining = []
    for number, task in enumerate(instance.tasks):
        if task.demand and task.source != task.target:
            remaining.append(number)
            continue
        try:
            route = nx.shortest_path(instance.graph, task.source, task.target)
        except nx.NetworkXNoPath:
            continue
        if len(route) - 1 <= instance.length_bound:
            routes[number] = route
    return routes, remaining


def _checked_path(instance: Instance, number: object, route: Iterable[Vertex]) -> list[int]:
    if not isinstance(number, int | numbers.Integral) or not 0 <= int(number) < len(instance.tasks):
        raise InputError(f"There is no task {number!r}. The {len(instance.tasks)} tasks are numbered from 0.")
    task, links = instance.tasks[int(number)], instance._network.links
    what = f"The route of {task_name(int(number))}"
    if not isinstance(route, Iterable):
        raise InputError(f"{what} is {route!r}. Give a list of vertices.")
    route = list(route)
    for vertex in route:
        if vertex not in instance.graph:
            raise InputError(f"{what} visits {vertex!r}, which is not a vertex.{nearest(vertex, links)}")
    if not route or route[0] != task.source or route[-1] != task.target:
        raise InputError(f"{what} must start at {task.source!r} and end at {task.target!r}.")
    if len(set(route)) < len(route):
        raise InputError(f"{what} visits {Counter(route).most_common(1)[0][0]!r} twice. Cut out the loop.")
    for u, v in pairwise(route):
        if v not in links[u]:
            raise InputError(f"{what} steps from {u!r} to {v!r}, but no edge joins them.")
    if instance.max_length is not None and len(route) - 1 > instance.max_length:
        raise InputError(f"{what} has {len(route) - 1} edges, but max_length is {instance.max_length}.")
    return [links[u][v] for u, v in pairwise(route)]
