"""Drop each packed record for which another earns as much with no more load on any edge.

Sorted, a record can be dominated only by an earlier one. Subtracting that one's loads from its own,
with the guard bits set, then borrows no guard bit. Only the latest survivors are tried as rivals,
which keeps the time linear: a dominated record that slips through does no harm.
"""

from __future__ import annotations

from collections import deque

import numpy as np

from ufpviz.problem.budget import Budget

FEW = 40  # records; up to here a loop beats NumPy
LOOP_RIVALS = 32
ARRAY_RIVALS = 1024
BLOCK = 256


def undominated(records: list[int], shift: int, guards: int, budget: Budget) -> list[int]:
    """`records` are sorted. Shifted right by `shift`, they end in their loads, with these `guards`."""
    budget.spend(4 * len(records))
    mask = (1 << guards.bit_length()) - 1
    loads = [record >> shift & mask for record in records]
    one_edge = guards.bit_count() == 1  # then the latest survivor has the least load
    if len(records) <= FEW or mask >> 64 or one_edge:
        survivors = by_loop(loads, guards, 1 if one_edge else LOOP_RIVALS, budget)
    else:
        survivors = by_array(np.array(loads, np.uint64 if mask >> 32 else np.uint32), guards, budget)
    return [records[i] for i in survivors]


def by_loop(loads: list[int], guards: int, most_rivals: int, budget: Budget) -> list[int]:
    survivors = []
    rivals: deque[int] = deque(maxlen=most_rivals)
    seen = set()
    for i, load in enumerate(loads):
        if load in seen:
            continue
        seen.add(load)
        raised = load | guards
        for rival in rivals:
            if (raised - rival) & guards == guards:
                break
        else:
            survivors.append(i)
            rivals.appendleft(load)
            if not len(survivors) % BLOCK:
                budget.spend(BLOCK * most_rivals)
    return survivors


def by_array(loads: np.ndarray, guards: int, budget: Budget) -> list[int]:
    firsts = np.sort(np.unique(loads, return_index=True)[1]) if len(loads) > BLOCK else np.arange(len(loads))
    survivors: list[int] = []
    rivals, high = loads[:0], loads.dtype.type(guards)
    for start in range(0, len(firsts), BLOCK):
        block = firsts[start : start + BLOCK]
        own = loads[block]
        covered = ((own | high)[:, None] - np.concatenate([rivals, own])) & high == high
        # Each record covers itself, so it survives if nothing does so earlier.
        survives = covered.argmax(axis=1) == np.arange(len(rivals), len(rivals) + len(own))
        survivors += block[survives].tolist()
        rivals = np.concatenate([rivals, own[survives]])[-ARRAY_RIVALS:]
        budget.spend(200 + covered.size / 64)
    return survivors
