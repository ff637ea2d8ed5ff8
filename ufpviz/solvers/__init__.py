"""`solve`: an optimal routing by one of several exact methods, with no trace kept."""

from __future__ import annotations

from ufpviz.dp.trace import PROGRAMS
from ufpviz.errors import one_of
from ufpviz.problem import Instance, Solution
from ufpviz.problem.instance import check_instance

METHODS = ("auto", "xp", "fpt")


def solve(instance: Instance, method: str = "auto", *, time_limit: float | None = None) -> Solution:
    """The most profitable routing of `instance`."""
    check_instance(instance)
    method = one_of(method, METHODS, "method")
    return PROGRAMS["fpt" if method == "auto" else method](instance).solve()
