"""`fast`'s tables: arrays in which a record is one integer.

    | − profit | guard, bias + load | guard, bias + load | … |

One addition routes a task. An edge's bias makes any load above its capacity carry into the guard bit,
so one mask finds an overload. Records that pass 63 bits are Python's integers, in the same arrays.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ufpviz.problem.budget import Budget, OutOfWork
from ufpviz.problem.network import Path
from ufpviz.solvers.dominance import undominated
from ufpviz.solvers.parts import Job
from ufpviz.solvers.plan import Stage, width

MAX_TABLE_BYTES = 50_000_000  # of the candidates in one step
MAX_HELD_BYTES = 1_000_000_000  # of all that is kept for reading the routing back
SMALL = 150  # records; a table of this size is not worth pruning
FEW_CHOICES = 16  # so many are quicker to combine in a loop than in a call to NumPy

Picks = tuple[tuple[int, Path], ...]  # task numbers, each with its path
# A step adds each of its choices to each of a table's records. It is kept as: what the choices stand
# for (their picks, or the joined table), the number of records, and the positions of the sums that stay.
Step = tuple["list[Picks] | PackedTable", int, np.ndarray]


class Layout:
    """Where each edge's load lies in a record. Edges that are never live together share a field."""

    def __init__(self, stages: list[Stage], capacity: list[int], budget: Budget) -> None:
        self.budget = budget
        bits = max([capacity[stage.edge] for stage in stages]).bit_length()
        self.full = (1 << bits) - 1
        self.profit_shift = (bits + 1) * width(stages)
        every_unit = ((1 << self.profit_shift) - 1) // (2 * self.full + 1)
        self.guards = every_unit << bits
        self.unit: dict[int, int] = {}  # a load of 1 on the edge
        self.bias: dict[Stage, int] = {}  # the biases of all of a stage's edges
        unit, bias = self.unit, dict[int, int]()
        for stage in reversed(stages):
            free, biases = every_unit, 0
            for edge in stage.live:
                free -= unit[edge]
                biases += bias[edge]
            unit[stage.edge] = lowest = free & -free
            bias[stage.edge] = lowest * (self.full - capacity[stage.edge])
            self.bias[stage] = biases + bias[stage.edge]
        size = self.profit_shift + sum([job.profit for stage in stages for job in stage.jobs]).bit_length()
        self.guard_array = np.array(self.guards, np.int64 if size < 64 else object)
        self.dtype = self.guard_array.dtype
        self.record_bytes = 8 if size < 64 else 40 + size // 7
        self.held_bytes = 0


class PackedTable:
    """Records for some of a part's jobs, and the steps that made them."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.records = np.zeros(1, layout.dtype)
        self.bias = 0  # what the fields hold besides loads
        self.pruned_size = 0
        self.steps: list[Step] = []

    def route(self, jobs: list[Job], bias: int) -> None:
        """Each record skips each job, or takes it on a path on which it fits."""
        unit, guards, shift = self.layout.unit, self.layout.guards, self.layout.profit_shift
        choices = [bias]
        picks: list[Picks] = [()]
        for job in jobs:
            earlier = range(len(choices))
            for path in job.paths:
                units = 0
                for edge in path:
                    units += unit.get(edge, 0)
                taken = job.demand * units - (job.profit << shift)
                for i in earlier:
                    if not (choice := choices[i] + taken) & guards:
                        choices.append(choice)
                        picks.append((*picks[i], (job.number, path)))
            if len(choices) > FEW_CHOICES or job is jobs[-1]:
                if len(self.records) > SMALL + 2 * self.pruned_size:
                    self.prune()
                self.combine(picks, np.array([choice - self.bias for choice in choices], self.layout.dtype))
                self.bias, choices, picks = bias, [bias], [()]

    def join(self, other: PackedTable, bias: int) -> None:
        """Add up every pair of records whose loads fit."""
        if len(self.records) * len(other.records) > 4 * SMALL:
            self.prune()
            other.prune()
        self.combine(other, other.records + (bias - self.bias - other.bias))
        self.bias = bias

    def combine(self, meaning: list[Picks] | PackedTable, choices: np.ndarray) -> None:
        """Add each of `choices` to each record, and keep the sums that overload no edge."""
        layout = self.layout
        size = len(choices) * len(self.records) * layout.record_bytes
        if size > MAX_TABLE_BYTES:
            raise OutOfWork(f"A table would have {size // layout.record_bytes:,} candidates.")
        if layout.held_bytes > MAX_HELD_BYTES:
            raise OutOfWork(f"Its tables pass {MAX_HELD_BYTES // 10**6:,} MB in all.")
        layout.budget.spend(150 + size / 100)
        sums = (choices[:, None] + self.records).ravel()
        (fitting,) = np.logical_not(sums & layout.guard_array).nonzero()
        layout.held_bytes += len(fitting) * layout.record_bytes
        self.steps.append((meaning, len(self.records), fitting))
        self.records = sums[fitting]

    def forget(self, edge: int) -> None:
        others = ~(self.layout.unit[edge] * self.layout.full)
        self.records &= others
        self.bias &= others

    def prune(self) -> None:
        kept = undominated(self.records, self.layout.guards, self.layout.budget)
        self.layout.held_bytes -= (len(self.records) - len(kept)) * self.layout.record_bytes
        self.records, self.pruned_size = self.records[kept], len(kept)
        if self.steps:
            meaning, before, fitting = self.steps.pop()
            self.steps.append((meaning, before, fitting[kept]))

    def best_paths(self) -> Iterator[tuple[int, Path]]:
        """The tasks that the best record routes, each with its path."""
        unread = [(self, int(self.records.argmin()))]
        while unread:
            table, index = unread.pop()
            for meaning, before, fitting in reversed(table.steps):
                choice, index = divmod(fitting.item(index), before)
                if isinstance(meaning, PackedTable):
                    unread.append((meaning, choice))
                else:
                    yield from meaning[choice]
