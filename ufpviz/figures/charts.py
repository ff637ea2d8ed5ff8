"""Plotly charts to explore by hovering: table sizes, measured growth, and the landscape."""

from __future__ import annotations

import math
import numbers
import timeit
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from html import escape
from typing import Any

import plotly.graph_objects as go
from plotly.subplots import make_subplots

from ufpviz.decomposition import Decomposition
from ufpviz.dp.tables import Table
from ufpviz.dp.trace import PROGRAMS, Trace, checked_trace, trace
from ufpviz.drawing.paint_matplotlib import flat_figure
from ufpviz.errors import InputError, LimitError
from ufpviz.figures import classes
from ufpviz.problem import Instance
from ufpviz.problem.instance import check_instance
from ufpviz.reductions.base import listed
from ufpviz.scene.colors import LIGHT, task_color
from ufpviz.web.plotly_output import DASHES, Chart

__all__ = ["Chart", "compare", "growth", "landscape_chart", "prunings", "table_sizes"]

BOX_HEIGHT = 0.5  # in rows
SHORT_RUN = 0.03  # seconds; of a shorter run the best of three counts
SWITCHES = {
    "both prunings": ("best", "supersede"),
    "without superseding": ("best",),
    "without best profit": ("supersede",),
    "with neither": (),
}


def table_sizes(run: Trace) -> Chart:
    """Candidates against kept records, for each table of a run."""
    checked_trace(run)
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
    for (name, run), dash in zip(runs.items(), DASHES, strict=False):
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


def growth(make: Callable[..., Instance], /, *, log_x: bool = False, **ranges: Iterable[float]) -> Chart:
    """Trace both programs on `make(**values)`, and chart the largest table and the time.

    The first range is the x axis. Each value of a second range gets its own lines. A line ends where
    the trace would pass its limit.

    >>> from ufpviz import generators
    >>> chart = growth(lambda n, c: generators.path(6, tasks=n, capacity=c), n=[2, 4], c=[1, 2])
    >>> [line.name for line in chart.data if line.showlegend]
    ['xp, c = 1', 'xp, c = 2', 'fpt, c = 1', 'fpt, c = 2']
    """
    (axis, xs), *others = _checked(make, ranges).items()
    variants = [{name: value} for name, values in others for value in values] or [{}]
    chart = Chart(make_subplots(cols=2, horizontal_spacing=0.12))
    for number, algorithm in enumerate(PROGRAMS):
        for i, variant in enumerate(variants):
            points = list(_measured(algorithm, (make(**{axis: x}, **variant) for x in xs)))
            name = ", ".join([algorithm, *(f"{key} = {value}" for key, value in variant.items())])
            name += " (stopped at the limit)" if len(points) < len(xs) else ""
            for panel, unit in enumerate(("%{y:,} records", "%{y:.2g} s")):
                chart.add_scatter(
                    x=xs[: len(points)], y=[point[panel] for point in points], row=1, col=panel + 1,
                    name=name, legendgroup=name, showlegend=not panel, mode="lines+markers",
                    line={"color": task_color(number), "dash": [*DASHES][i % len(DASHES)]},
                    marker={"symbol": ("circle", "square")[number], "size": 7},
                    hovertemplate=f"{axis} = %{{x}}: {unit}",
                )  # fmt: skip
    chart.update_xaxes(title=axis, type="log" if log_x else "linear", tickvals=xs)
    for panel, title in enumerate(("records in the largest table", "seconds")):
        span = _decades([y for line in chart.data[panel::2] for y in line.y])
        chart.update_yaxes(title=title, type="log", range=span, dtick=1, exponentformat="none", col=panel + 1)
    chart.update_layout(height=360, margin_t=40, hovermode="closest")
    return chart


def _checked(make: object, ranges: dict[str, Any]) -> dict[str, list[float]]:
    if not callable(make) or not 1 <= len(ranges) <= 2:
        raise InputError("Give a function and one or two ranges, as in growth(make, n=[2, 4, 8], c=[1, 2]).")
    checked = {name: listed(values, f"the values of {name}") for name, values in ranges.items()}
    for name, values in checked.items():
        if not values or not all(isinstance(value, numbers.Real) for value in values):
            raise InputError(f"The values of {name} are {values!r}. Give one number or more.")
    return {name: sorted(values) for name, values in checked.items()}


def _measured(algorithm: str, instances: Iterable[Instance]) -> Iterable[tuple[int, float]]:
    """The largest table, and the seconds. `timeit` pauses the garbage collector, which would add spikes."""
    sizes = []

    def run(instance: Instance) -> None:
        sizes.append(max(map(len, trace(instance, algorithm).tables)))

    for instance in instances:
        timer = timeit.Timer(partial(run, instance))
        try:
            seconds = timer.timeit(1)
        except LimitError:
            return
        yield sizes[-1], min(seconds, *timer.repeat(2, 1)) if seconds < SHORT_RUN else seconds


def _decades(values: list[float]) -> tuple[float, float]:
    """A range for a logarithmic axis that takes in at least two labelled powers of ten."""
    low = math.floor(math.log10(min(values, default=1)))
    return low - 0.1, max(math.log10(max(values, default=1)), low + 1) + 0.15


def landscape_chart(instance: Instance | None = None) -> Chart:
    """Figure 1, where hovering over a box tells why it has its class. Boxes show the values of `instance`."""
    values, title = {}, "Hover over a box to see why it has its class"
    if instance is not None:
        check_instance(instance)
        own = instance.parameters()
        lower, upper = own.treewidth
        treewidth = str(upper) if lower == upper else f"({lower} to {upper})"
        values = dict(zip(classes.PARAMETERS, [treewidth, *map(str, own[1:])], strict=True))
        title = f"This instance has {own}"
    at = {box: (x * (1 if len(box) == 2 else 1.4), y) for box, (x, y) in classes.places().items()}
    chart = _Landscape(layout={"title": title, "barmode": "overlay", "hovermode": "closest", "height": 460})
    for name, look in classes.CLASSES.items():
        boxes = [box for box in at if classes.classify(box)[0] == name]
        # Bars, unlike shapes, answer to the pointer anywhere inside them.
        chart.add_bar(
            name=name,
            x=[at[box][0] for box in boxes],
            base=[at[box][1] - BOX_HEIGHT / 2 for box in boxes],
            y=[BOX_HEIGHT] * len(boxes),
            width=[0.45 + 0.22 * len(box) for box in boxes],
            text=[
                " + ".join(box) + ("<br>" + " + ".join(map(values.__getitem__, box)) if values else "")
                for box in boxes
            ],
            hovertext=list(map(_why, boxes)),
            marker={
                "color": LIGHT[look.fill],
                "line": {"color": LIGHT[look.stroke], "width": 1.6 * look.width},
            },
        )
    for more, fewer in classes.inclusions():
        (x0, y0), (x1, y1) = at[more], at[fewer]
        chart.add_shape(type="line", x0=x0, y0=y0 - BOX_HEIGHT / 2, x1=x1, y1=y1 + BOX_HEIGHT / 2)
    chart.update_shapes(line={"color": LIGHT["edge"], "width": 1}, layer="below")
    chart.update_traces(hoverinfo="text", textposition="inside", insidetextanchor="middle", textangle=0)
    chart.update_traces(textfont_color=LIGHT["ink"], hoverlabel_align="left")
    chart.update_xaxes(visible=False, fixedrange=True, range=(-3.05, 3.05))
    chart.update_yaxes(visible=False, fixedrange=True, range=(-0.35, 3.35))
    return chart.update_layout(legend={"itemclick": False, "itemdoubleclick": False})


class _Landscape(Chart):
    def still(self) -> bytes:
        return flat_figure(classes.landscape_plate().sketch()).png(3.5)


def _why(box: classes.Parameters) -> str:
    name, results = classes.classify(box)
    lines = [f"<b>{' + '.join(box)}: {name}</b>"]
    for claim, parameters, source, _ in results:
        hard = f"NP-hard on {source} with {' + '.join(parameters)} fixed"
        hard += "." if box == parameters else ", so also with fewer fixed."
        lines.append(hard if claim == "paraNP-hard" else f"{claim} by {source}.")
    return "<br>".join(
        [*lines, "Notebook: " + ", ".join(dict.fromkeys(result.notebook for result in results))]
    )
