"""Plotly charts of table sizes, to explore by hovering."""

from __future__ import annotations

from collections.abc import Mapping
from html import escape
from typing import Any

import plotly.graph_objects as go

from ufpviz.decomposition import Decomposition
from ufpviz.dp.tables import Table
from ufpviz.dp.trace import Trace, trace
from ufpviz.errors import InputError, LimitError
from ufpviz.problem import Instance
from ufpviz.scene.colors import LIGHT, task_color
from ufpviz.scene.text import FONT

__all__ = ["Chart", "compare", "prunings", "table_sizes"]

SWITCHES = {
    "both prunings": ("best", "supersede"),
    "without superseding": ("best",),
    "without best profit": ("supersede",),
    "with neither": (),
}
STYLE = {
    "font": {"family": f"{FONT}, Verdana, sans-serif", "size": 13, "color": LIGHT["ink"]},
    "colorway": [task_color(i) for i in range(8)],
    "margin": {"l": 60, "r": 20, "t": 90, "b": 50},
    "legend": {"orientation": "h", "yanchor": "bottom", "y": 1.0},
    "title": {"x": 0.01, "y": 0.96},
    "xaxis": {"showgrid": False, "linecolor": LIGHT["edge"], "automargin": True, "zeroline": False},
    "yaxis": {"gridcolor": LIGHT["region"], "automargin": True, "zeroline": False},
    "paper_bgcolor": "white",
    "plot_bgcolor": "white",
}


class Chart(go.Figure):
    """A plotly figure in ufpviz's style. It is shown by the JupyterLab extension that comes with plotly."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.update_layout(template={"layout": STYLE}, height=self.layout.height or 380)

    def _ipython_display_(self) -> None:
        # Plotly's other renderers may fetch it from the network.
        self.show(renderer="plotly_mimetype", config={"displaylogo": False})


def table_sizes(run: Trace) -> Chart:
    """Candidates against kept records, for each table of a run."""
    if not isinstance(run, Trace):
        raise InputError(f"Expected a trace, not {type(run).__name__}. Make one with ufpviz.trace(instance).")
    names, notes = [table.place.name for table in run.tables], list(map(_note, run.tables))
    sizes = {"candidates": [table.candidates for table in run.tables], "kept": list(map(len, run.tables))}
    chart = Chart(
        [
            go.Bar(x=names, y=counts, name=name, marker_color=color, hovertext=notes, hoverinfo="text")
            for (name, counts), color in zip(sizes.items(), (LIGHT["line"], task_color(0)), strict=True)
        ]
    )
    return chart.update_layout(
        title_text=_title(f"Tables of {run.algorithm}", run.instance),
        barmode="overlay",
        xaxis_title="table, in the order of the run",
        yaxis_title="records",
    )


def compare(instance: Instance, decomposition: Decomposition | None = None) -> Chart:
    """The table of `xp` beside that of `fpt`, at each node of one decomposition."""
    xp = trace(instance, "xp", decomposition=decomposition)
    runs = {"xp": xp, "fpt": trace(instance, "fpt", decomposition=xp.decomposition)}
    return _lines(runs, _title("xp beside fpt", instance))


def prunings(instance: Instance, decomposition: Decomposition | None = None) -> Chart:
    """What each pruning of `xp` saves, by running with it switched off."""
    runs: dict[str, Trace | None] = {}
    for name, switches in SWITCHES.items():
        try:
            runs[name] = trace(instance, "xp", decomposition=decomposition, prunings=switches)
        except LimitError:
            if not runs:
                raise
            runs[name] = None
    return _lines(runs, _title("What each pruning saves", instance))


def _lines(runs: Mapping[str, Trace | None], title: str) -> Chart:
    chart = Chart(layout={"title_text": title, "xaxis_title": "node", "yaxis_title": "records kept"})
    for (name, run), dash in zip(runs.items(), ("solid", "dash", "dot", "dashdot"), strict=False):
        tables = [run.table(node) for node in run.decomposition.nodes] if run else []
        chart.add_scatter(
            # A line with no point at all would be left out of the legend.
            x=[table.place.node.name for table in tables] if run else [None],
            y=list(map(len, tables)) if run else [None],
            name=f"{name}: {sum(map(len, tables)):,} in all" if run else f"{name}: too large to run",
            hovertext=list(map(_note, tables)),
            hoverinfo="text",
            mode="lines+markers",
            line_dash=dash,
        )
    return chart.update_layout(yaxis_rangemode="tozero")


def _note(table: Table) -> str:
    lines = [repr(table.place.node)[1:-1], f"{table.candidates:,} candidates, {len(table):,} kept"]
    return "<br>".join(map(_plain, lines + [f"{count:,} {why}" for why, count in table.drop_counts.items()]))


def _title(what: str, instance: Instance) -> str:
    return _plain(f"{what} on {instance.name}" if instance.name else what)


def _plain(text: str) -> str:
    """Plotly reads tags, and MathJax reads dollar signs."""
    return escape(text, quote=False).replace("$", "&#36;")
