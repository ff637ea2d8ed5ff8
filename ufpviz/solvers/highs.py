"""A 0/1 program, and a run of HiGHS on it that ends when it is told to.

On a large model HiGHS can go half a minute without a look at its clock or its callbacks. So only a
small one is solved in a thread; a large one gets a process, which can be killed.
"""

from __future__ import annotations

import math
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

from ufpviz.errors import LimitError
from ufpviz.problem.budget import Budget
from ufpviz.progress import progress

THREAD_TERMS = 6_000  # the most coefficients in a model that is solved in a thread
MAX_TERMS = 5_000_000
POLL = 0.1  # seconds between looks at the clock and the keyboard
GRACE = 0.2  # seconds past the deadline for HiGHS to stop by itself

Report = Callable[[dict], None]


@dataclass
class Outcome:
    """The variables that are 1 in the best solution so far, and a bound on the profit."""

    chosen: set[int] = field(default_factory=set)
    bound: float = math.inf
    status: str = "running"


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
        if len(self.variables) > MAX_TERMS:
            raise LimitError(
                f"The integer program passes {MAX_TERMS:,} coefficients, too many to hold in memory. "
                "Try a smaller max_length, or fewer tasks."
            )

    def maximise(self, budget: Budget) -> Outcome:
        budget.spend()
        outcome = Outcome()
        running = _in_thread if len(self.variables) <= THREAD_TERMS else _in_process
        seconds = max(budget.deadline - time.monotonic(), 0.0)
        with running(self, seconds, vars(outcome).update) as run, progress("HiGHS", 0, " solutions") as bar:
            shown = outcome.chosen
            while not wait([run], POLL).done:
                if time.monotonic() > budget.deadline + GRACE:
                    return outcome
                bar.update(shown is not outcome.chosen)
                shown = outcome.chosen
            run.result()
        if outcome.status not in ("kOptimal", "kTimeLimit"):
            cause = "ended early, perhaps for lack of memory" if outcome.status == "running" else "gave up"
            raise LimitError(f"HiGHS {cause}. Try a smaller max_length, fewer tasks, or the method fast.")
        return outcome


@contextmanager
def _in_thread(model: Model, seconds: float, report: Report) -> Iterator[Future]:
    from ufpviz.solvers import highs_worker

    stop = threading.Event()
    with ThreadPoolExecutor(1) as pool:
        try:
            yield pool.submit(highs_worker.run, vars(model), seconds, report, stop)
        finally:
            stop.set()


@contextmanager
def _in_process(model: Model, seconds: float, report: Report) -> Iterator[Future]:
    def relay() -> None:
        assert worker.stdin and worker.stdout
        # The pipes break when the worker is done, or killed.
        with suppress(OSError, EOFError, pickle.UnpicklingError), worker.stdin, worker.stdout:
            pickle.dump((vars(model), seconds), worker.stdin)
            worker.stdin.flush()
            while True:
                report(pickle.load(worker.stdout))

    command = [sys.executable, "-P", str(Path(__file__).with_name("highs_worker.py"))]
    with ThreadPoolExecutor(1) as pool:
        worker = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        )
        try:
            yield pool.submit(relay)
        finally:
            worker.kill()
            worker.wait()
