"""A 0/1 program, and a run of HiGHS on it that can be interrupted."""

from __future__ import annotations

import math
import time
from typing import NamedTuple

from ufpviz.errors import LimitError
from ufpviz.problem.budget import Budget

OPTIONS = {"output_flag": False, "mip_rel_gap": 0.0}
POLL = 0.1  # seconds between looks at the clock and the keyboard
GRACE = 1.0  # seconds for HiGHS to wind down


class Outcome(NamedTuple):
    """The variables that are 1, and a bound on the objective, which is infinite if there is none yet."""

    chosen: set[int]
    bound: float
    finished: bool


class Model:
    """Maximise the profit of 0/1 variables, subject to rows."""

    def __init__(self) -> None:
        self.profits: list[int] = []
        self.lower: list[float] = []
        self.upper: list[int] = []
        self.starts = [0]
        self.variables: list[int] = []
        self.coefficients: list[int] = []

    def add_variables(self, count: int, profit: int = 0) -> range:
        self.profits += [profit] * count
        return range(len(self.profits) - count, len(self.profits))

    def add_row(self, terms: dict[int, int], upper: int, lower: float = -math.inf) -> None:
        self.variables += terms
        self.coefficients += terms.values()
        self.starts.append(len(self.variables))
        self.lower.append(lower)
        self.upper.append(upper)

    def maximise(self, budget: Budget) -> Outcome:
        import highspy

        lp = highspy.HighsLp()
        lp.num_col_, lp.num_row_ = len(self.profits), len(self.upper)
        lp.sense_, lp.col_cost_ = highspy.ObjSense.kMaximize, self.profits
        lp.col_lower_, lp.col_upper_ = [0] * lp.num_col_, [1] * lp.num_col_
        lp.integrality_ = [highspy.HighsVarType.kInteger] * lp.num_col_
        lp.row_lower_, lp.row_upper_ = self.lower, self.upper
        matrix = lp.a_matrix_
        matrix.format_, matrix.start_ = highspy.MatrixFormat.kRowwise, self.starts
        matrix.index_, matrix.value_ = self.variables, self.coefficients
        highs = highspy.Highs()
        for name, value in OPTIONS.items():
            highs.setOptionValue(name, value)
        highs.passModel(lp)
        budget.spend()
        highs.setOptionValue("time_limit", max(budget.deadline - time.monotonic(), 0.0))
        highs.run()
        status, info = highs.getModelStatus(), highs.getInfo()
        if status not in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kTimeLimit):
            raise LimitError(f"HiGHS gave up: {highs.modelStatusToString(status)}. Try the method fast.")
        solution = highs.getSolution()
        chosen = {i for i, value in enumerate(solution.col_value) if value > 0.5}
        return Outcome(
            chosen if solution.value_valid else set(),
            info.mip_dual_bound,
            status == highspy.HighsModelStatus.kOptimal,
        )
