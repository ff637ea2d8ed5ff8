"""`fast`'s tables, in which a record is one integer:

    | profit forgone | guard, load | guard, load | … | trail |

One addition routes a task, one mask finds an overloaded edge, and sorting puts the best record first.
The trail holds the record's latest choices, from which the routing is read back.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ufpviz.problem.budget import Budget, OutOfWork
from ufpviz.problem.network import Path
from ufpviz.solvers.dominance import undominated
from ufpviz.solvers.parts import Job
from ufpviz.solvers.plan import Stage, width

TRAIL_BITS = 90
TRAIL = (1 << TRAIL_BITS) - 1
MAX_BYTES = 200_000_000  # of records in one table, and again in all that are held
SMALL = 16  # a table of this size is not worth pruning


class Layout:
    """Where each edge's load lies in a record. Edges that are never live together share a field."""

    def __init__(self, stages: list[Stage], capacity: list[int], budget: Budget) -> None:
        self.budget = budget
        bits = max([capacity[stage.edge] for stage in stages]).bit_length()
        self.full = (1 << bits) - 1
        fields = width(stages)
        every_unit = sum(1 << TRAIL_BITS + (bits + 1) * i for i in range(fields))
        self.unit: dict[int, int] = {}  # a load of 1 on the edge
        self.bias: dict[int, int] = {}  # added to a load above the capacity, this sets the guard bit
        for stage in reversed(stages):
            free = every_unit
            for edge in stage.live:
                free -= self.unit[edge]
            self.unit[stage.edge] = unit = free & -free
            self.bias[stage.edge] = unit * (self.full - capacity[stage.edge])
        self.guards = every_unit << bits
        self.profit_shift = TRAIL_BITS + (bits + 1) * fields
        self.nothing = sum([job.profit for stage in stages for job in stage.jobs]) << self.profit_shift
        self.every_bit = (1 << self.nothing.bit_length()) - 1
        self.max_records = MAX_BYTES // (40 + self.nothing.bit_length() // 7)
        self.held = 0

    def hold(self, records: int) -> None:
        """Count records that stay in memory, in live tables or for reading back."""
        self.held += records
        if self.held > self.max_records:
            raise OutOfWork(f"Its tables pass {self.max_records:,} records in all.")


class Archive(NamedTuple):
    """The records that a table once had, and how to read their trails."""

    records: list[int]
    choices: list[tuple[int, Job | Archive]]


class PackedTable:
    """Records for some of a part's jobs. `choices` says what the bits of a trail stand for, lowest first."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.records = [layout.nothing]
        self.choices: list[tuple[int, Job | Archive]] = []
        self.trail_bits = 0
        self.forgotten = 0  # the units of the fields still to be cleared
        self.pruned_size = 0

    def __len__(self) -> int:
        return len(self.records)

    def route(self, job: Job) -> None:
        """Each record skips the job, or takes it on a path on which it fits."""
        if len(self.records) > SMALL + 2 * self.pruned_size:
            self.prune()
        elif self.forgotten:
            self.clear_forgotten()
        mark = self.reserve(len(job.paths), job)
        layout, records = self.layout, self.records
        self.records = records.copy()
        unit = layout.unit
        taken = -(job.profit << layout.profit_shift)
        for path in job.paths:
            units = bias = 0
            for edge in path:
                if edge in unit:
                    units += unit[edge]
                    bias += layout.bias[edge]
            taken += mark
            self.add(records, taken + job.demand * units, bias)

    def join(self, other: PackedTable, edges: Iterable[int]) -> None:
        """Add up every pair of records whose loads fit on `edges`."""
        self.prune()
        other.prune()
        self.layout.hold(-len(other))  # it is counted again as an archive
        mark = self.reserve(len(other), other.archive())
        bias = sum(self.layout.bias[edge] for edge in edges)
        records, self.records = self.records, []
        for i, record in enumerate(other.records):
            self.add(records, (record & ~TRAIL) - self.layout.nothing + i * mark, bias)

    def add(self, records: list[int], step: int, bias: int) -> None:
        """Take in each sum of one of `records` and `step` that overloads no edge."""
        layout = self.layout
        probe, guards = step + bias, layout.guards
        self.records += [record + step for record in records if not (record + probe) & guards]
        if len(records) > SMALL:
            layout.budget.spend(len(records))
        if len(self.records) > layout.max_records:
            self.prune()
            if len(self) > layout.max_records // 2:
                raise OutOfWork(f"A table passes {layout.max_records // 2:,} records.")

    def forget(self, edge: int) -> None:
        self.forgotten |= self.layout.unit[edge]

    def clear_forgotten(self) -> None:
        mask = self.layout.every_bit - self.forgotten * self.layout.full
        self.records = [record & mask for record in self.records]
        self.forgotten = 0

    def prune(self) -> None:
        layout = self.layout
        if self.forgotten:
            self.clear_forgotten()
        self.records = undominated(
            sorted(self.records), TRAIL_BITS, layout.guards >> TRAIL_BITS, layout.budget
        )
        layout.hold(len(self) - self.pruned_size)
        self.pruned_size = len(self)

    def reserve(self, largest: int, meaning: Job | Archive) -> int:
        """Set trail bits aside for a choice from 0 to `largest`, and return the value of the lowest."""
        bits = largest.bit_length()
        if self.trail_bits + bits > TRAIL_BITS:
            # The full trails are put away, and each new one starts with a pointer to its old one.
            self.trail_bits = len(self).bit_length()
            self.choices = [(self.trail_bits, self.archive())]
            self.records = [(record & ~TRAIL) + i for i, record in enumerate(self.records)]
        self.choices.append((bits, meaning))
        self.trail_bits += bits
        return 1 << self.trail_bits - bits

    def archive(self) -> Archive:
        self.layout.budget.spend(len(self))
        self.layout.hold(len(self))
        return Archive(self.records, self.choices)

    def best_paths(self) -> Iterator[tuple[int, Path]]:
        """The tasks that the best record routes, each with its path."""
        unread = [(min(self.records), self.choices)]
        while unread:
            trail, choices = unread.pop()
            for bits, meaning in choices:
                trail, choice = divmod(trail, 1 << bits)
                if isinstance(meaning, Archive):
                    unread.append((meaning.records[choice], meaning.choices))
                elif choice:
                    yield meaning.number, meaning.paths[choice - 1]
