"""What a method has found so far, so that there is an answer whenever time runs out."""

from __future__ import annotations

import math
from collections.abc import Collection

from ufpviz.decomposition import Vertex
from ufpviz.errors import LimitError
from ufpviz.problem import Instance, Routes, Solution, Task
from ufpviz.problem.budget import Budget
from ufpviz.problem.solution import free_routes


class TooLargeForFloats(LimitError):
    def __init__(self, cause: str) -> None:
        super().__init__(
            f"{cause}, so milp, which works in floating point, would not be exact. "
            "Use a coarser unit, or the method fast, which takes integers of any size."
        )


class Search:
    """The best routes so far, and how much each task may still add to an upper bound."""

    def __init__(self, instance: Instance, method: str, budget: Budget) -> None:
        self.instance = instance
        self.network = instance.network
        self.method = method
        self.budget = budget
        self.profits = [task.profit for task in instance.tasks]
        self.routes: Routes = {}
        self.open: list[int] = []  # the tasks that need capacity and earn something
        self.undecided = set(range(len(instance.tasks)))  # each counts in full toward the upper bound
        self.decided_bound = 0  # the most that all other tasks can earn

    def start(self) -> None:
        """Settle the tasks that need no capacity. Under a time limit, route the others greedily."""
        routes, needy = free_routes(self.instance, self.budget)
        self.open = [z for z in needy if self.profits[z]]
        self.decide(self.undecided.difference(self.open), routes)
        if self.budget.deadline < math.inf:
            self.route_greedily()

    def offer(self, group: Collection[int], routes: Routes) -> None:
        """Take `routes` for a group of tasks that compete with no others, unless those known earn more."""
        known = {z: self.routes.pop(z) for z in group if z in self.routes}
        self.routes |= routes if self.profit(routes) >= self.profit(known) else known

    def decide(self, group: Collection[int], routes: Routes, bound: int | None = None) -> None:
        """Offer the last word on a group: `routes` are optimal, or no routes earn more than `bound`."""
        self.offer(group, routes)
        self.undecided.difference_update(group)
        self.decided_bound += self.profit(routes) if bound is None else bound

    def profit(self, group: Collection[int]) -> int:
        return sum(map(self.profits.__getitem__, group))

    def solution(self) -> Solution:
        bound = self.decided_bound + self.profit(self.undecided)
        return Solution.verified(self.instance, self.routes, self.method, bound)

    def route_greedily(self) -> None:
        """Most profit for each unit of demand first, each task on a shortest path that still has room."""
        tasks, room = self.instance.tasks, list(self.network.capacity)
        for z in sorted(self.open, key=lambda z: math.log(tasks[z].demand) - math.log(tasks[z].profit)):
            if route := self.shortest_route(tasks[z], room):
                self.routes[z] = route
                for edge in self.network.edges_on(route):
                    room[edge] -= tasks[z].demand

    def shortest_route(self, task: Task, room: list[int]) -> list[Vertex] | None:
        limit = self.instance.length_bound
        distance = self.network.distances([task.target], limit, task.demand, room)
        self.budget.spend()
        if task.source not in distance:
            return None
        route = [task.source]
        for left in reversed(range(distance[task.source])):
            links = self.network.links[route[-1]].items()
            route.append(next(v for v, e in links if distance.get(v) == left and room[e] >= task.demand))
        return route
