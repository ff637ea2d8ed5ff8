"""A meter that long computations check as they go."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from typing import Any

from ufpviz.errors import LimitError
from ufpviz.progress import progress


class OutOfWork(LimitError):
    """The work allowed is used up. Callers catch it and say what to try."""


class OutOfTime(LimitError):
    """The time allowed is used up."""


class Budget:
    """Units of work and seconds that may still be spent."""

    def __init__(self, work: float = math.inf, seconds: float | None = None) -> None:
        self.work = work
        self.began = time.monotonic()
        self.deadline = math.inf if seconds is None else self.began + seconds
        self.status: object = None  # its str() is shown on each progress bar
        self.pulse: Callable[[], object] | None = None  # told of each spending, to keep a progress bar alive

    def spend(self, work: float = 1) -> None:
        self.work -= work
        if self.work < 0:
            raise OutOfWork("The work limit is reached.")
        if time.monotonic() > self.deadline:
            raise OutOfTime("The time limit is reached.")
        if self.pulse:
            self.pulse()

    def progress(self, label: str, total: int, unit: str) -> Any:
        """A progress bar whose clock runs while this is spent, even if its count stands still."""
        waited = time.monotonic() - self.began if self.status else 0
        bar = progress(label, total, unit, self.status, waited)
        self.pulse = None if bar.disable else lambda: bar.update(0)
        return bar

    def share(self, work: float) -> Budget:
        """A budget with the same deadline and its own allowance of work."""
        shared = Budget(work)
        shared.deadline, shared.pulse = self.deadline, self.pulse
        return shared
