"""Drop each packed record for which another earns as much with no more load on any edge.

In sorted order, a record can be dominated only by an earlier one. Only the latest survivors are tried
as rivals, which keeps the time linear: a dominated record that slips through does no harm.
"""

from __future__ import annotations

import numpy as np

from ufpviz.problem.budget import Budget

BLOCK = 128  # records compared at once
RIVALS = 1024


def undominated(records: np.ndarray, guards: int, budget: Budget) -> np.ndarray:
    """The positions of the records to keep. `guards` has the guard bit of each field."""
    budget.spend(200 + len(records) * (10 if records.dtype == object else 1))
    order = records.argsort(kind="stable")
    loads = (records[order] & (1 << guards.bit_length()) - 1).astype(np.min_scalar_type(guards))
    if guards.bit_count() == 1:  # with one edge, a record must have less load than all before it
        return order[_changes(np.minimum.accumulate(loads))]
    if len(loads) > BLOCK // 2:  # equal loads are quicker to find by sorting
        by_load = loads.argsort(kind="stable")
        first = np.sort(by_load[_changes(loads[by_load])])
        order, loads = order[first], loads[first]
        if len(loads) <= BLOCK // 4:
            return order

    # Python's integers are some thirty times as slow to compare as machine words.
    block, most, cost = (BLOCK // 8, RIVALS // 32, 1.0) if loads.dtype == object else (BLOCK, RIVALS, 0.03)
    survivors, rivals = [], loads[:0]
    for start in range(0, len(loads), block):
        own = loads[start : start + block]
        # A field that is less than the rival's borrows its guard bit.
        covered = ((own | guards)[:, None] - np.concatenate([rivals, own])) & guards == guards
        # Each record covers itself, so it survives if nothing does so earlier.
        survives = covered.argmax(axis=1) == np.arange(len(rivals), len(rivals) + len(own))
        survivors.append(order[start : start + block][survives])
        rivals = np.concatenate([rivals, own[survives]])[-most:]
        budget.spend(200 + cost * covered.size)
    return np.concatenate(survivors)


def _changes(values: np.ndarray) -> np.ndarray:
    """Whether each value differs from the one before."""
    return np.concatenate([[True], values[1:] != values[:-1]])
