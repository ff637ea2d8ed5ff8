"""A 0/1 program, and a run of HiGHS on it that ends when it is told to.

On a large model HiGHS can go half a minute without a look at its clock or its callbacks. So only a
small one is solved in this process; a large one gets its own, which can be killed.
"""

from __future__ import annotations

import math
import pickle
import signal
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from subprocess import DEVNULL, PIPE, Popen

from ufpviz.errors import LimitError
from ufpviz.solvers.search import Search

SMALL_TERMS = 6_000  # the most coefficients in a model that is solved in this process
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
        self.hint: set[int] = set()  # the variables that are 1 in a solution to start from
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

    def maximise(self, search: Search) -> Outcome:
        search.budget.spend()
        outcome = Outcome()
        with search.budget.progress("HiGHS", 0, " solutions") as bar:

            def report(news: dict) -> None:
                vars(outcome).update(news)
                bar.update("chosen" in news)

            run = _run_here if len(self.variables) <= SMALL_TERMS else _run_apart
            run(self, max(search.budget.deadline - time.monotonic(), 0.0), report)
        if outcome.status not in ("kOptimal", "kTimeLimit"):
            cause = "ended early, perhaps for lack of memory" if outcome.status == "running" else "gave up"
            raise LimitError(f"HiGHS {cause}. Try a smaller max_length, fewer tasks, or the method fast.")
        return outcome


def _run_here(model: Model, seconds: float, report: Report) -> None:
    """Ctrl-C is held back until HiGHS has wound down, so that no exception passes through its C++."""
    from ufpviz.solvers import highs_worker

    stop = threading.Event()
    handler = signal.getsignal(signal.SIGINT)
    hold = callable(handler) and threading.current_thread() is threading.main_thread()
    if hold:
        signal.signal(signal.SIGINT, lambda *_: stop.set())
    try:
        highs_worker.run(vars(model), seconds, report, stop)
    finally:
        if hold:
            signal.signal(signal.SIGINT, handler)
    if stop.is_set():
        signal.raise_signal(signal.SIGINT)


def _run_apart(model: Model, seconds: float, report: Report) -> None:
    def relay() -> None:
        assert worker.stdin and worker.stdout
        # The pipes break when the worker is done, or killed.
        with suppress(OSError, EOFError, pickle.UnpicklingError), worker.stdin, worker.stdout:
            pickle.dump((vars(model), seconds), worker.stdin)
            worker.stdin.flush()
            while True:
                report(pickle.load(worker.stdout))

    command = [sys.executable, "-P", str(Path(__file__).with_name("highs_worker.py"))]
    end = time.monotonic() + seconds + GRACE
    with ThreadPoolExecutor(1) as pool:
        worker = Popen(command, stdin=PIPE, stdout=PIPE, stderr=DEVNULL)
        try:
            relaying = pool.submit(relay)
            while not wait([relaying], POLL).done:
                if time.monotonic() > end:
                    return report({"status": "kTimeLimit"})
                report({})
        finally:
            worker.kill()
            worker.wait()
