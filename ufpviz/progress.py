"""A progress bar that appears only when the wait is long."""

from __future__ import annotations

import sys
from contextlib import nullcontext
from typing import Any

PATIENCE = 2.0  # seconds


class _Unwatched(nullcontext):
    """Stands in for a bar that nobody could see, so that tqdm is not needed."""

    disable = True

    def __init__(self) -> None:
        super().__init__(self)

    def update(self, count: float = 1) -> None:
        pass


def progress(label: str, total: int, unit: str, status: object = None, waited: float = 0) -> Any:
    """A tqdm bar, to use with `with`. It shows in a terminal or a notebook, never in a pipe or a browser.

    A `status` is put into words anew each time, in place of the bar. `waited` seconds count toward the delay.
    """
    in_cell = type(sys.stdout).__module__.startswith("ipykernel")
    in_terminal = sys.stderr is not None and sys.stderr.isatty() and sys.platform != "emscripten"
    if not (in_cell or in_terminal):
        return _Unwatched()
    from tqdm import tqdm

    # JupyterLab paints standard error red, as if something had gone wrong.
    stream = sys.stdout if in_cell else sys.stderr
    words = "{desc}: " + "{percentage:.0f}%, " * bool(total) + "{elapsed}, {postfix}"
    return tqdm(
        desc=label,
        total=total,
        unit=unit,
        postfix=status,
        bar_format=words if status else None,
        delay=max(PATIENCE - waited, 0),
        miniters=0,
        leave=False,
        file=stream,
    )
