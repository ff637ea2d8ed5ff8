"""The method `milp`: HiGHS on all the tasks that the shortcuts leave undecided."""

from __future__ import annotations

import math
from contextlib import suppress

from ufpviz.errors import LimitError
from ufpviz.solvers.fast import fast
from ufpviz.solvers.improve import crowded, improve
from ufpviz.solvers.parts import Part, independent_parts
from ufpviz.solvers.routing_model import RoutingModel
from ufpviz.solvers.search import Search, TooLargeForFloats

MAX_PATHS = 300  # for one task; beyond that it gets arc flows
MAX_ROUNDS = 20  # runs of HiGHS on rounded numbers


def milp(search: Search) -> None:
    if crowded(search):
        improve(search)
    parts = independent_parts(search, MAX_PATHS) if search.gap() else []
    profits = [job.profit for part in parts for job in part.jobs]
    if profits and max(profits) // math.gcd(*profits) > 2**53:
        raise TooLargeForFloats(
            "A profit passes 2^53, so floating point cannot hold it. "
            "Use a coarser unit, or the method auto or fast, which take integers of any size."
        )
    prove(search, parts)


def prove(search: Search, parts: list[Part]) -> None:
    """Close the gap. Unless numbers are rounded, one run of HiGHS does it."""
    if not parts or not search.gap():
        return
    search.method = "milp"
    with search.budget.progress("HiGHS", 0, ""):
        search.route_greedily()
        run_rounds(search, RoutingModel(search, [job for part in parts for job in part.jobs]))
    if search.gap():
        with suppress(LimitError):  # then the routing stays unproved, under its bound
            fast(search)


def run_rounds(search: Search, model: RoutingModel) -> None:
    """Run HiGHS, rule out what only rounding made look best, and run it again."""
    safe_ceiling, beaten = search.ceiling, 0  # what is ruled out earns at most `beaten`

    def report(news: dict) -> None:
        if "chosen" in news:
            model.offer(news["chosen"])
        if "bound" in news:
            search.cap(max(beaten, model.unit * math.floor(max(news["bound"], 0) + 0.5)))
        if search.gap() < 0:  # a routing that fits in integers refutes HiGHS
            search.ceiling = safe_ceiling

    for _ in range(MAX_ROUNDS):
        model.highs.maximise(search.budget, model.hint(), report)
        if not search.gap():
            return
        beaten = search.profit(search.undecided.intersection(search.routes))
        model.rule_out(beaten)
