"""A progress bar that appears only when the wait is long."""

from __future__ import annotations

import sys
from typing import Any

PATIENCE = 2.0  # seconds


def progress(label: str, total: int, unit: str) -> Any:
    """A tqdm bar, to use with `with`. It shows in a terminal or a notebook, never in a pipe."""
    from tqdm import tqdm

    in_cell = type(sys.stdout).__module__.startswith("ipykernel")
    watched = in_cell or (sys.stderr is not None and sys.stderr.isatty())
    # JupyterLab paints standard error red, as if something had gone wrong.
    stream = sys.stdout if in_cell else sys.stderr
    return tqdm(
        desc=label,
        total=total,
        unit=unit,
        delay=PATIENCE,
        miniters=0,
        leave=False,
        file=stream,
        disable=not watched,
    )
