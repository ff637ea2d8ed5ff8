"""Write the rule: checkers that hold a student's function against real traces.

Each returns a `Verdict`, which shows itself as the last line of a cell. None raises on account of
the function, so an unfinished exercise does not stop Run All.

>>> check_present_edges(lambda edges, past: [(u, v) for u, v in edges if (u in past) != (v in past)]).passed
True
"""

from __future__ import annotations

import base64
import copy
import io
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import redirect_stdout
from dataclasses import dataclass
from html import escape
from typing import Any

from ufpviz.course.cases import Case, present_cases, rank_cases, superseding_cases

__all__ = ["Verdict", "check_present_edges", "check_rank_step", "check_supersedes"]


@dataclass(frozen=True, repr=False)
class Verdict:
    """How a function did. `figure` shows the smallest case that it gets wrong, if there is one."""

    passed: bool
    message: str
    figure: Any = None

    def __repr__(self) -> str:
        return self.message

    def _repr_html_(self) -> str:
        html = f'<pre style="white-space:pre-wrap;word-break:normal">{escape(self.message)}</pre>'
        if self.figure is None:
            return html
        png, width = base64.b64encode(self.figure.png()).decode(), self.figure.bbox.width
        return f'{html}<img alt="The case above" width="{width:.0f}" src="data:image/png;base64,{png}">'


def check_present_edges(function: Callable[..., object]) -> Verdict:
    """Check `function(edges, past)`, which returns those of the `edges` (u, v) that are present."""
    hint = "For each edge (u, v), ask how many of u and v are in the past."
    return _check(function, present_cases(), hint)


def check_supersedes(function: Callable[..., object]) -> Verdict:
    """Check `function(a, b, bag)`, which says whether the `xp` record a supersedes the record b."""
    hint = (
        "Compare the profits first, then go task by task. Each task is either alike in a and b, or "
        "shorter in a and taken off nothing but pairs of edges at a bag vertex. One must be shorter."
    )
    return _check(function, superseding_cases(), hint)


def check_rank_step(function: Callable[..., object]) -> Verdict:
    """Check `function(table, paths, demand, profit, capacity)`, which turns Rᵢ₋₁ into Rᵢ.

    A table is a dict from loads to Ω. Loads and `capacity` are tuples with one number for each
    visible edge, and each of the task's `paths` is a list of positions in such a tuple.
    """
    hint = (
        "Start from a copy of the table, which skips the task. Then add the demand along each path to "
        "each old record, and keep the result if it fits and beats what is there."
    )
    return _check(function, rank_cases(), hint)


def _check(function: Callable[..., object], cases: Iterable[Case], hint: str) -> Verdict:
    if not callable(function):
        return Verdict(False, "Give the checker the function itself: its name, with no brackets after it.")
    ordered = sorted(cases, key=lambda case: case.size)
    outcomes = (_try(function, case) for case in ordered)
    answered, first = False, None
    for case, (answer, crash, printed) in zip(ordered, outcomes, strict=True):
        answered = answered or crash is not None or answer is not None
        if first is None and (fault := crash or _fault(case, answer)):
            first = case, fault, printed
        if first and answered:
            break
    if not answered:
        return Verdict(False, f"Not written yet: the function returns nothing.\nHint: {hint}")
    if first is None:
        return Verdict(True, f"✓ Right on all {len(ordered):,} cases from real traces.")
    case, fault, printed = first
    lines = [f"✗ The smallest case that goes wrong is at {case.place.name} of {case.place.instance.name!r}:"]
    lines += [f"    {name} = {value!r}" for name, value in case.arguments.items()]
    lines += [fault, *([f"It printed:\n{printed[:2000].rstrip()}"] if printed else []), f"Hint: {hint}"]
    return Verdict(False, "\n".join(lines), case.draw())


def _try(function: Callable[..., object], case: Case) -> tuple[object, str | None, str]:
    """The answer, the crash in words, and what was printed, which is kept from flooding the cell."""
    answer = crash = None
    with redirect_stdout(io.StringIO()) as printed:
        try:
            # Copies, so that the message shows the arguments as they were.
            answer = function(*map(copy.copy, case.arguments.values()))
            answer = list(answer) if isinstance(answer, Iterator) else answer
        except NotImplementedError:
            answer = None
        except Exception as error:
            frame = traceback.extract_tb(error.__traceback__)[-1]
            where = f" at `{frame.line}`" if frame.line and frame.filename != __file__ else ""
            crash = f"Your function stops{where} with {type(error).__name__}: {error}"
    return None if answer is ... else answer, crash, printed.getvalue()


def _fault(case: Case, answer: object) -> str | None:
    return "Your function returns nothing here." if answer is None else case.fault(answer)
