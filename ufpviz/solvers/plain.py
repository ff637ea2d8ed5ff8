"""`fast` for small instances where there is no NumPy, as in the browser: one table, held in a dict."""

from __future__ import annotations

from ufpviz.errors import LimitError
from ufpviz.problem.network import Path
from ufpviz.solvers.parts import Part, independent_parts
from ufpviz.solvers.search import Search

MAX_PATHS = 2_000  # for one task
MAX_CANDIDATES = 2_000_000  # in one step

Picks = tuple[tuple[int, Path], ...]  # task numbers, each with its path


def plain(search: Search) -> None:
    tasks, walk = search.instance.tasks, search.network.walk
    for part in independent_parts(search, MAX_PATHS):
        routes = {z: walk(tasks[z].source, path) for z, path in best_picks(search, part)}
        search.decide([job.number for job in part.jobs], routes)


def best_picks(search: Search, part: Part) -> Picks:
    """A record is the room on each edge, below a guard bit that an overload borrows."""
    capacity = search.network.capacity
    bits = max(capacity[edge] for edge in part.edges).bit_length()
    unit = {edge: 1 << i * (bits + 1) for i, edge in enumerate(part.edges)}
    guards = sum(unit.values()) << bits
    last_user = {edge: job for job in part.jobs for edge in job.edges}
    table: dict[int, tuple[int, Picks]] = {guards + sum(capacity[e] * unit[e] for e in unit): (0, ())}
    for job in part.jobs:
        if job.arcs or len(table) * len(job.paths) > MAX_CANDIDATES:
            raise LimitError(
                "This is too large to solve without NumPy. Try a smaller max_length, or fewer tasks."
            )
        done = sum(unit[edge] for edge in job.edges if last_user[edge] is job) * ((1 << bits) - 1)
        choices: list[tuple[int, int, Picks]] = [(0, 0, ())]
        for path in job.paths:
            choices.append(
                (job.demand * sum(unit.get(e, 0) for e in path), job.profit, ((job.number, path),))
            )
        earlier, table = table, {}
        for room, (profit, picks) in earlier.items():
            search.budget.spend()
            for load, gain, pick in choices:
                if (room - load) & guards == guards:
                    left = (room - load) & ~done
                    if left not in table or profit + gain > table[left][0]:
                        table[left] = (profit + gain, picks + pick)
    return table[guards][1]
