"""How `fast` packs a record into one integer.

    | − profit | guard, bias + load | guard, bias + load | … |

One addition routes a task. An edge's bias makes any load above its capacity carry into the guard bit,
so one mask finds an overload. Records that pass 63 bits are Python's integers, in the same arrays.
"""

from __future__ import annotations

import numpy as np

from ufpviz.problem.budget import Budget
from ufpviz.solvers.plan import Stage, width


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
        self.held_bytes = 0  # by all tables with this layout
