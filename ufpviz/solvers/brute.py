"""Brute force: try every way to skip or route each task."""

from __future__ import annotations

from collections.abc import Iterator

from ufpviz.problem import Instance, Routes
from ufpviz.problem.budget import Budget
from ufpviz.problem.network import Path
from ufpviz.problem.solution import free_routes


def brute(instance: Instance, budget: Budget) -> Routes:
    network = instance._network
    routes, numbers = free_routes(instance)
    room = list(network.capacity)
    chosen: dict[int, Path] = {}

    def choices(z: int) -> Iterator[bool]:
        source, target, demand, _, _ = instance.tasks[z]
        for path in network.paths(source, target, instance.length_bound, budget):
            if all(room[edge] >= demand for edge in path):
                chosen[z] = path
                for edge in path:
                    room[edge] -= demand
                yield True
                for edge in chosen.pop(z):
                    room[edge] += demand
        yield True

    best, most = {}, 0
    stack = [iter([True])]
    while stack:
        if not next(stack[-1], False):
            stack.pop()
        elif len(stack) <= len(numbers):
            stack.append(choices(numbers[len(stack) - 1]))
        elif (profit := sum(instance.tasks[z].profit for z in chosen)) > most:
            best, most = dict(chosen), profit
    return routes | {z: network.route(*instance.tasks[z][:2], path) for z, path in best.items()}
