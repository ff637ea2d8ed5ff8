"""Brute force: try every way to route or skip each task. It is the yardstick, so it has no shortcuts."""

from __future__ import annotations

from collections.abc import Iterator

from ufpviz.problem import Routes
from ufpviz.problem.network import Path
from ufpviz.solvers.search import Search


def brute(search: Search) -> None:
    tasks, network = search.instance.tasks, search.network
    room = list(network.capacity)
    chosen: dict[int, Path] = {}

    def choices(z: int) -> Iterator[bool]:
        """Make each choice for task z in turn, and undo it when the next is asked for."""
        source, target, demand, _, _ = tasks[z]
        for path in network.paths(source, target, search.instance.length_bound, search.budget):
            bar.update()
            if all(room[edge] >= demand for edge in path):
                chosen[z] = path
                for edge in path:
                    room[edge] -= demand
                yield True
                for edge in chosen.pop(z):
                    room[edge] += demand
        yield True

    best: Routes = {}
    stack = [iter([True])]
    with search.budget.progress("brute", 0, " paths") as bar:
        while stack:
            if not next(stack[-1], False):
                stack.pop()
            elif len(stack) <= len(search.open):
                stack.append(choices(search.open[len(stack) - 1]))
            elif search.profit(chosen) > search.profit(best):
                best = {z: network.walk(tasks[z].source, path) for z, path in chosen.items()}
                search.offer(search.open, best)
    search.decide(search.open, best)
