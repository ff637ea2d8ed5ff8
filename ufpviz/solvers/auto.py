"""`fast` on each part whose tables stay small, and HiGHS on the others."""

from __future__ import annotations

from ufpviz.problem.budget import OutOfWork
from ufpviz.progress import progress
from ufpviz.solvers.fast import run_stages
from ufpviz.solvers.milp import MAX_PATHS, solve_parts
from ufpviz.solvers.parts import independent_parts
from ufpviz.solvers.plan import plan
from ufpviz.solvers.search import Search

BASE_WORK = 50_000
WORK_PER_PATH = 2_000


def auto(search: Search) -> None:
    parts = independent_parts(search, MAX_PATHS)
    hard = []
    with progress("fast", len(search.undecided), "task") as bar:
        for part in parts:
            if any(job.arcs for job in part.jobs):
                hard.append(part)
                continue
            budget = search.budget.share(BASE_WORK + WORK_PER_PATH * sum(len(job.paths) for job in part.jobs))
            try:
                run_stages(search, part, plan(part, budget), budget, bar.update)
            except OutOfWork:
                hard.append(part)
    if hard:
        solve_parts(search, hard)
