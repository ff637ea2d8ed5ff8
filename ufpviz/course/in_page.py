"""What the site's pages ask of Python in the browser. Requests and answers are text."""

from __future__ import annotations

import ast
import io
import json
import linecache
import traceback
from contextlib import redirect_stderr, redirect_stdout, suppress
from html import escape
from typing import Any

import networkx as nx

import ufpviz
from ufpviz.web.editor import answer

MAX_PRINTED = 10_000  # characters


def edit(text: str) -> str:
    return json.dumps(answer(json.loads(text)))


def run_exercise(text: str) -> str:
    """Run the last of a list of cells, after what the others define. Returns its output as HTML."""
    *earlier, source = json.loads(text)
    scope = {"__name__": "__main__", "nx": nx, "ufpviz": ufpviz}
    for number, cell in enumerate(earlier, 1):
        with redirect_stdout(_Printed()), suppress(BaseException):
            _define(cell, f"exercise {number}", scope)
    with redirect_stdout(_Printed()) as printed, redirect_stderr(printed):
        try:
            result = _html(eval(_define(source, "exercise", scope), scope))
        except ModuleNotFoundError as error:
            advice = "This page has Python, networkx and ufpviz alone. If it is spelt right, use JupyterLab."
            result = _fault(f"This needs the module {error.name}. {advice}")
        except BaseException as error:  # even sys.exit() ends the cell alone
            report = traceback.TracebackException.from_exception(error)
            report.stack[:] = [frame for frame in report.stack if frame.filename.startswith("exercise")]
            result = _fault("".join(report.format(chain=False)))
    return _text(printed.getvalue()) + result


def _text(text: str) -> str:
    return f"<pre>{escape(text)}</pre>" if text else ""


def _fault(text: str) -> str:
    return f'<pre class="fault">{escape(text[-MAX_PRINTED:])}</pre>'


def _define(source: str, name: str, scope: dict[str, Any]) -> Any:
    """Run a cell but for the expression that ends it, which is returned as code."""
    # Tracebacks and the player's rule panel read the source from here.
    linecache.cache[name] = (len(source), None, source.splitlines(keepends=True), name)
    cell = ast.parse(source, name)
    last = cell.body.pop() if cell.body and isinstance(cell.body[-1], ast.Expr) else None
    # This module's `from __future__` must not apply to the cell.
    exec(compile(cell, name, "exec", dont_inherit=True), scope)
    return compile(ast.Expression(last.value) if isinstance(last, ast.Expr) else "None", name, "eval")


def _html(value: Any) -> str:
    if hasattr(type(value), "_repr_html_"):
        return value._repr_html_()
    forms = value._repr_mimebundle_() if hasattr(type(value), "_repr_mimebundle_") else {}
    forms = forms[0] if isinstance(forms, tuple) else forms
    return forms.get("text/html") or _text("" if value is None else repr(value)[:MAX_PRINTED])


class _Printed(io.StringIO):
    """Keeps only the start, so that printing in an endless loop cannot fill the memory."""

    def write(self, text: str) -> int:
        if (room := MAX_PRINTED - self.tell()) >= 0:
            super().write(text if len(text) <= room else f"{text[:room]}\n… and more, which is left out.")
        return len(text)
