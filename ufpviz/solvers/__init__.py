"""`solve`: an optimal routing by one of several exact methods, with no trace kept."""

from __future__ import annotations

from ufpviz.dp.trace import PROGRAMS
from ufpviz.errors import one_of
from ufpviz.problem import Instance, Solution
from ufpviz.problem.budget import Budget
from ufpviz.problem.instance import check_instance
from ufpviz.solvers.brute import brute
from ufpviz.solvers.milp import milp

__all__ = ["METHODS", "solve"]

METHODS = ("auto", "xp", "fpt", "milp", "brute")


def solve(instance: Instance, method: str = "auto", *, time_limit: float | None = None) -> Solution:
    """The most profitable routing of `instance`."""
    check_instance(instance)
    method = one_of(method, METHODS, "method")
    budget = Budget(seconds=time_limit)
    if method in PROGRAMS:
        return PROGRAMS[method](instance, budget=budget).solve()
    if method == "brute":
        return Solution.verified(instance, brute(instance, budget), "brute")
    return Solution.verified(instance, milp(instance, budget), "milp")
