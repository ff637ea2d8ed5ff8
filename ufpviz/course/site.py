"""The notebooks, run and written as a static site that needs no Python, server or network."""

from __future__ import annotations

import json
import os
import re
import tempfile
import zlib
from html import escape
from importlib.resources import files
from itertools import groupby, zip_longest
from pathlib import Path
from typing import Any

import nbformat
from jupyter_client import AsyncKernelManager
from jupyter_client.kernelspec import KernelSpecManager
from nbclient import NotebookClient
from nbconvert.filters import markdown2html_mistune, strip_ansi
from plotly.offline import get_plotlyjs
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from ufpviz.bundled import notebooks
from ufpviz.course.links import LINK
from ufpviz.course.runtime import runtime_files
from ufpviz.errors import InputError
from ufpviz.formats.files import FilePath, make_folder, write_text
from ufpviz.progress import progress
from ufpviz.web.editor import editor_page
from ufpviz.web.page import bundled, static

# nbconvert's own templates fetch MathJax and require.js from the network, and cannot show plotly's output.
PAGE = """<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,"><link rel="stylesheet" href="site.css"><title>{title}</title>{scripts}</head>
<body><nav>{links}</nav><article>
{body}
</article><footer>{footer}</footer></body></html>
"""
INTRODUCTION = """<h1>Unsplittable Flow, step by step</h1>
<p>A short course on dynamic programming over a tree decomposition, after “The Parameterized Complexity Landscape
of the Unsplittable Flow Problem” by R. Ganian, M. Rocton and D. Unterberger (arXiv:2410.16964).</p>
"""
WITH_PYTHON = """<p>The players, the charts and the coding exercises all work here, with nothing to install.</p>
<p><a class="button" href="playground.html">Draw an instance in the playground</a></p>
"""
WITHOUT_PYTHON = """<p>The players and charts work here. To change the code or use the workbench, run the notebooks
with <code>ufpviz lab</code>.</p>
"""
OWN_CELL = """<h2>Room for your own code</h2>
<textarea># ufpviz, nx and your exercises above are at hand. The last line is shown.
</textarea>"""
CREDIT = '<a href="python/NOTICE.txt">Python runs here on Pyodide. Licences</a>'
# Pyodide compiles code, and its worker and modules come from data: addresses. Nothing may be fetched.
POLICY = (
    "default-src 'none'; script-src 'self' file: data: 'unsafe-inline' 'unsafe-eval'; worker-src data:; "
    "style-src 'unsafe-inline'; img-src data:"
)
PLOTLY = "application/vnd.plotly.v1+json"


def run_notebook(path: Path) -> Any:
    """The notebook with its outputs, run by this Python in an empty folder."""
    notebook = nbformat.read(path, as_version=4)
    kernel = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    with tempfile.TemporaryDirectory() as folder:
        # Sockets in place of ports, unless their paths would pass the 103 bytes that macOS allows.
        if os.name == "posix" and len(os.fsencode(folder)) < 90:
            kernel.transport, kernel.ip = "ipc", f"{folder}/.kernel"
        client = NotebookClient(notebook, km=kernel, timeout=300, store_widget_state=False)
        client.extra_arguments = ["--ext=ufpviz.course.links"]
        return client.execute(cwd=folder, cleanup_kc=True)


def build_site(folder: FilePath, *, live: bool = False, runtime: FilePath | None = None) -> Path:
    """Write one page for each notebook. Returns the path of the index.

    A `live` site runs Python in the browser, on the Pyodide in the folder `runtime` or else on npm's.
    """
    if runtime is not None and not live:
        raise InputError("--runtime names the Pyodide for --live. Add --live, or leave out --runtime.")
    scripts, licences = runtime_files(runtime) if live else ({}, {})
    # The digest in each address keeps a browser's cache from mixing two builds.
    addresses = [f"python/{name}?{zlib.crc32(text.encode()):x}" for name, text in scripts.items()]
    place, run = make_folder(folder), {}
    with progress("running", len(notebooks()), "notebook") as bar:
        for path in notebooks():
            run[f"{path.stem}.html"] = run_notebook(path)
            bar.update()
    styles = (files("ufpviz.course") / "site.css").read_text(encoding="utf-8")
    texts = {f"python/{name}": text for name, text in (scripts | licences).items()} | _pages(run, addresses)
    texts["site.css"] = HtmlFormatter().get_style_defs(".highlight") + styles
    texts["plotly.min.js"] = get_plotlyjs()
    for name, text in texts.items():
        make_folder((place / name).parent)
        write_text(place / name, text)
    return place / "index.html"


def _pages(run: dict[str, Any], python: list[str]) -> dict[str, str]:
    """Every page, by name. `python` has the addresses of the runtime's scripts, if the site is live."""
    live, pages, entries = bool(python), {}, []
    titles = {name: escape(book.cells[0].source.split("\n")[0].lstrip("# ")) for name, book in run.items()}
    menu = {"index.html": "Contents"} | {name: title.partition(".")[0] for name, title in titles.items()}
    menu |= {"playground.html": "Playground"} if live else {}

    def add(name: str, title: str, body: str, footer: str) -> None:
        links = "".join(
            f'<a href="{to}" title="{titles.get(to, text)}" aria-current="{str(to == name).lower()}">{text}</a>'
            for to, text in menu.items()
        )
        scripts = '<script src="plotly.min.js"></script>' if "Plotly.newPlot" in body else ""
        if "<textarea" in body:
            scripts += (
                f'<script type="module">{bundled("live/lesson.js")}startLesson({json.dumps(python)})</script>'
            )
        pages[name] = PAGE.format(title=title, scripts=scripts, links=links, body=body, footer=footer)

    for (name, notebook), following in zip_longest(run.items(), list(run)[1:]):
        onward = f'<a class="button" href="{following}">Next: {titles[following]}</a>' if following else ""
        add(name, titles[name], _lesson(notebook, live), onward)
        opening = notebook.cells[0].source.split("\n\n")[1]
        entries.append(f'<h2><a href="{name}">{titles[name]}</a></h2>{_prose(opening)}')
    body = INTRODUCTION + (WITH_PYTHON if live else WITHOUT_PYTHON) + "\n".join(entries)
    add("index.html", "ufpviz", body, CREDIT if live else "")
    if live:
        host = f"{bundled('live/playground.js')}startPlayground(first, startEditor, {json.dumps(python)});"
        css = static("live/playground.css")
        pages["playground.html"] = editor_page({"example": "join-cycle"}, host, POLICY, css)
    return pages


def _lesson(notebook: Any, live: bool) -> str:
    """Cells tagged `lab-only` are left out, and each stretch of cells tagged `answer` is folded."""
    cells, parts = [cell for cell in notebook.cells if not _tagged(cell, "lab-only")], []
    for folded, stretch in groupby(cells, _needs_fold):
        html = "\n".join(_cell(cell, live) for cell in stretch)
        parts.append(f"<details><summary>Show the answer</summary>{html}</details>" if folded else html)
    if live and any(_tagged(cell, "exercise") for cell in cells):
        parts.append(OWN_CELL)
    return "\n".join(parts)


def _needs_fold(cell: Any) -> bool:
    return _tagged(cell, "answer") and not cell.source.startswith("<details")


def _tagged(cell: Any, tag: str) -> bool:
    return tag in cell.metadata.get("tags", ())


def _prose(markdown: str) -> str:
    return re.sub(r'(href="[\w-]+)\.ipynb', r"\1.html", markdown2html_mistune(markdown))


def _cell(cell: Any, live: bool) -> str:
    if cell.cell_type != "code":
        return _prose(cell.source)
    if live and _tagged(cell, "exercise"):
        return f"<textarea>{escape(cell.source)}</textarea>"
    html = highlight(cell.source, PythonLexer(), HtmlFormatter())
    for output in cell.outputs:
        html += f'<div class="output">{_output(output)}</div>'
        if live and (link := output.get("data", {}).get(LINK)):
            html += f'<a class="open" href="{escape(link)}">Open in the playground</a>'
    return html


def _output(output: Any) -> str:
    data = output.get("data", {})
    if "application/vnd.jupyter.widget-view+json" in data:
        return "<p><i>This widget works in JupyterLab only.</i></p>"
    if PLOTLY in data:
        chart = json.dumps(data[PLOTLY]).replace("<", "\\u003c")
        return f"<div></div><script>Plotly.newPlot(document.currentScript.previousSibling, {chart})</script>"
    if "text/html" in data:
        return data["text/html"]
    if "text/markdown" in data:
        return _prose(data["text/markdown"])
    if "image/png" in data:
        width = output.metadata.get("image/png", {}).get("width", "")
        return (
            f'<img src="data:image/png;base64,{data["image/png"]}" width="{width}" alt="The cell\'s picture">'
        )
    # A progress bar rewrites its line, and ends by clearing it.
    text = re.sub(r"[^\n]*\r", "", strip_ansi(data.get("text/plain", output.get("text", ""))))
    return f"<pre>{escape(text)}</pre>" if text.strip() else ""
