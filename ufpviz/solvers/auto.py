"""`fast` on each part whose tables stay small, and HiGHS on the others."""

from __future__ import annotations

from collections.abc import Callable

from ufpviz.errors import LimitError
from ufpviz.problem.budget import OutOfWork
from ufpviz.progress import progress
from ufpviz.solvers.fast import fast, run_stages
from ufpviz.solvers.milp import MAX_PATHS, TooLargeForFloats, solve_parts
from ufpviz.solvers.parts import Part, independent_parts
from ufpviz.solvers.plan import plan, width
from ufpviz.solvers.search import Search

MAX_WIDTH = 21  # live edges; wider tables seldom stay small
# A part's allowance is a fraction of the time that HiGHS would need. A unit is about 50 ns.
BASE_WORK = 30_000
WORK_PER_PATH = 1_000


def auto(search: Search) -> None:
    parts = independent_parts(search, MAX_PATHS)
    with progress("fast", len(search.undecided), "task") as bar:
        hard = [part for part in parts if not try_fast(search, part, bar.update)]
    try:
        solve_parts(search, hard)
    except TooLargeForFloats:
        try:
            fast(search)
        except LimitError:
            raise LimitError(
                "The numbers are too large for milp to be exact, and the tables too large for fast. "
                "Try a coarser unit for the demands, capacities and profits, or a smaller max_length."
            ) from None


def try_fast(search: Search, part: Part, advance: Callable[[int], object]) -> bool:
    """Decide `part` by `fast`, unless it looks or turns out too hard for that."""
    if any(job.arcs or len(job.edges) > MAX_WIDTH for job in part.jobs):
        return False
    budget = search.budget.share(BASE_WORK + WORK_PER_PATH * sum([len(job.paths) for job in part.jobs]))
    try:
        stages = plan(part, budget)
        if width(stages) > MAX_WIDTH:
            return False
        run_stages(search, part, stages, budget, advance)
    except OutOfWork:
        return False
    return True
