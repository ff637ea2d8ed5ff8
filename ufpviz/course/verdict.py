"""What a checker answers, and how it calls a student's function."""

from __future__ import annotations

import copy
import io
import traceback
from collections.abc import Callable, Iterator
from contextlib import redirect_stdout
from dataclasses import dataclass
from functools import cached_property
from html import escape
from typing import Any

from ufpviz.display import printable
from ufpviz.dp.trace import Trace
from ufpviz.drawing.paint_svg import img
from ufpviz.drawing.shapes import Sketch

UNCALLED = "Give the checker the function itself: its name, with no brackets after it."


@dataclass(frozen=True, repr=False)
class Verdict:
    """How a student's code did. The smallest case that it gets wrong is in `picture`, or for rules in `trace`."""

    passed: bool
    message: str
    picture: Sketch | None = None
    trace: Trace | None = None
    step: int = 0  # where the player opens

    __str__ = printable

    @cached_property
    def figure(self) -> Any:
        """The picture as a matplotlib figure."""
        return self.picture.figure() if self.picture else None

    def __repr__(self) -> str:
        return self.message

    def _repr_html_(self) -> str:
        html = f'<pre style="white-space:pre-wrap;word-break:normal">{escape(self.message)}</pre>'
        if self.trace:
            return html + self.trace.show(self.step)._repr_mimebundle_()["text/html"]
        return html + img(self.picture) if self.picture else html


def attempt(function: Callable[..., object], *arguments: object) -> tuple[Any, str | None, list[str]]:
    """The answer, the crash in words, and what was printed, which is kept from flooding the cell."""
    answer = crash = None
    with redirect_stdout(io.StringIO()) as printed:
        try:
            # Copies, so that the message shows the arguments as they were.
            answer = function(*map(copy.copy, arguments))
            answer = list(answer) if isinstance(answer, Iterator) else answer
        except NotImplementedError:
            answer = None
        except Exception as error:
            frame = traceback.extract_tb(error.__traceback__)[-1]
            where = f" at `{frame.line}`" if frame.line and frame.filename != __file__ else ""
            crash = f"Your function stops{where} with {type(error).__name__}: {error}"
    return None if answer is ... else answer, crash, quoted(printed)


def quoted(printed: io.StringIO) -> list[str]:
    text = printed.getvalue()[:2000].rstrip()
    return ["It printed:", text] if text else []
