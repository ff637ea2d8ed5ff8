"""Knapsack is Unsplittable Flow on one edge."""

from __future__ import annotations

from collections.abc import Iterable

import networkx as nx

from ufpviz.errors import InputError, whole_number
from ufpviz.problem import Instance, Solution
from ufpviz.reductions.base import Reduction, Routing, amounts, item_numbers


class Knapsack(Reduction):
    """Item i is task i."""

    def encode(self, items: Iterable[int]) -> Solution:
        """The routing that takes these item numbers."""
        return self.checked({item: ["s", "t"] for item in item_numbers(items, len(self.instance.tasks))})

    def decode(self, solution: Routing) -> list[int]:
        """The numbers of the chosen items."""
        return sorted(self.checked(solution).routes)


def from_knapsack(weights: Iterable[int], values: Iterable[int], capacity: int) -> Knapsack:
    """One edge s–t, and for each item a task whose demand is its weight and whose profit is its value.

    >>> from_knapsack([3, 2, 2], [5, 3, 3], 4).encode([1, 2]).profit
    6
    """
    weights, values = amounts(weights, "weight"), amounts(values, "value")
    if len(weights) != len(values):
        raise InputError(
            f"The numbers of weights ({len(weights)}) and values ({len(values)}) differ. "
            "Give one of each for every item."
        )
    graph = nx.Graph()
    graph.add_node("s", x=0, y=0)
    graph.add_node("t", x=1, y=0)
    graph.add_edge("s", "t", capacity=whole_number(capacity, "The capacity"))
    tasks = [("s", "t", weight, value) for weight, value in zip(weights, values, strict=True)]
    return Knapsack(Instance(graph, tasks, name="knapsack"))
