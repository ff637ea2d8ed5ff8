"""The notebooks, run and written as a static site that needs no Python, server or network."""

from __future__ import annotations

import json
import os
import re
import tempfile
from html import escape
from importlib.resources import files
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
from ufpviz.formats.files import FilePath, make_folder, write_text
from ufpviz.progress import progress

# nbconvert's own templates fetch MathJax and require.js from the network, and cannot show plotly's output.
PAGE = """<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,"><link rel="stylesheet" href="site.css"><title>{title}</title>{scripts}</head>
<body><nav>{links}</nav><article>
{body}
</article></body></html>
"""
INTRODUCTION = """<h1>Unsplittable Flow, step by step</h1>
<p>A short course on dynamic programming over a tree decomposition, after “The Parameterized Complexity Landscape
of the Unsplittable Flow Problem” by R. Ganian, M. Rocton and D. Unterberger (arXiv:2410.16964). The players and
charts work here. To change the code or use the workbench, run the notebooks with <code>ufpviz lab</code>.</p>
"""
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
        return client.execute(cwd=folder, cleanup_kc=True)


def build_site(folder: FilePath) -> Path:
    """Write one page for each notebook. Returns the path of the index."""
    place, run = make_folder(folder), {}
    with progress("running", len(notebooks()), "notebook") as bar:
        for path in notebooks():
            run[f"{path.stem}.html"] = run_notebook(path)
            bar.update()
    entries, links = [], '<a href="index.html">Contents</a>'
    links += "".join(f'<a href="{name}">{number}</a>' for number, name in enumerate(run))
    for name, notebook in run.items():
        heading, opening, *_ = notebook.cells[0].source.split("\n\n")
        title, body = escape(heading.lstrip("# ")), "\n".join(map(_cell, notebook.cells))
        scripts = '<script src="plotly.min.js"></script>' if "Plotly.newPlot" in body else ""
        write_text(place / name, PAGE.format(title=title, scripts=scripts, links=links, body=body))
        entries.append(f'<h2><a href="{name}">{title}</a></h2>{_prose(opening)}')
    styles = (files("ufpviz.course") / "site.css").read_text(encoding="utf-8")
    write_text(place / "site.css", styles + HtmlFormatter().get_style_defs(".highlight"))
    write_text(place / "plotly.min.js", get_plotlyjs())
    body = INTRODUCTION + "\n".join(entries)
    write_text(place / "index.html", PAGE.format(title="ufpviz", scripts="", links=links, body=body))
    return place / "index.html"


def _prose(markdown: str) -> str:
    return re.sub(r'(href="[\w-]+)\.ipynb', r"\1.html", markdown2html_mistune(markdown))


def _cell(cell: Any) -> str:
    if cell.cell_type != "code":
        return _prose(cell.source)
    outputs = "".join(f'<div class="output">{_output(output)}</div>' for output in cell.outputs)
    return highlight(cell.source, PythonLexer(), HtmlFormatter()) + outputs


def _output(output: Any) -> str:
    data = output.get("data", {})
    if "application/vnd.jupyter.widget-view+json" in data:
        return "<p><i>This widget talks to Python, so it works in JupyterLab only.</i></p>"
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
