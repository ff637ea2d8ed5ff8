"""The landscape as a chart to hover over, and the measured growth of the two programs."""

from __future__ import annotations

import math
import numbers
import timeit
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from plotly.subplots import make_subplots

from ufpviz.dp.trace import PROGRAMS, trace
from ufpviz.errors import InputError, LimitError
from ufpviz.figures.classes import CLASSES, PARAMETERS, Parameters, Result, classify, inclusions, places
from ufpviz.figures.sketch import PALETTE
from ufpviz.problem import Instance
from ufpviz.problem.instance import check_instance
from ufpviz.reductions.base import listed
from ufpviz.scene.colors import task_color
from ufpviz.web.charts import Chart

BOX_HEIGHT = 0.5  # in rows
SHORT_RUN = 0.03  # seconds; of a shorter run the best of three counts
DASHES = ("solid", "dash", "dot", "dashdot", "longdash")


def landscape_chart(instance: Instance | None = None) -> Chart:
    """Figure 1, where hovering over a box tells why it has its class. Boxes show the values of `instance`."""
    values, title = {}, "Hover over a box to see why it has its class"
    if instance is not None:
        check_instance(instance)
        own = instance.parameters()
        lower, upper = own.treewidth
        treewidth = str(upper) if lower == upper else f"({lower} to {upper})"
        values = dict(zip(PARAMETERS, [treewidth, *map(str, own[1:])], strict=True))
        title = f"This instance has {own}"
    at = {box: (x * (1 if len(box) == 2 else 1.4), y) for box, (x, y) in places().items()}
    chart = Chart()
    for name, look in CLASSES.items():
        boxes = [box for box in at if classify(box)[0] == name]
        # Bars, unlike shapes, answer to the pointer anywhere inside them.
        chart.add_bar(
            name=name,
            x=[at[box][0] for box in boxes],
            base=[at[box][1] - BOX_HEIGHT / 2 for box in boxes],
            y=[BOX_HEIGHT] * len(boxes),
            width=[0.45 + 0.22 * len(box) for box in boxes],
            text=[_lines(" + ".join(box), " + ".join(values[p] for p in box if values)) for box in boxes],
            hovertext=[_why(box) for box in boxes],
            marker={
                "color": PALETTE[look.fill],
                "line": {"color": PALETTE[look.stroke], "width": 1.6 * look.width},
            },
        )
    chart.update_traces(
        hoverinfo="text",
        textposition="inside",
        insidetextanchor="middle",
        textangle=0,
        textfont_color=PALETTE["ink"],
    )
    for more, fewer in inclusions():
        (x0, y0), (x1, y1) = at[more], at[fewer]
        line = {"color": PALETTE["edge"], "width": 1}
        chart.add_shape(
            type="line",
            x0=x0,
            y0=y0 - BOX_HEIGHT / 2,
            x1=x1,
            y1=y1 + BOX_HEIGHT / 2,
            line=line,
            layer="below",
        )
    chart.update_xaxes(visible=False, fixedrange=True, range=(-3.05, 3.05))
    chart.update_yaxes(visible=False, fixedrange=True, range=(-0.35, 3.35))
    chart.update_layout(title=title, barmode="overlay", hovermode="closest", height=460)
    chart.update_layout(legend={"itemclick": False, "itemdoubleclick": False}, hoverlabel_align="left")
    return chart


def _why(box: Parameters) -> str:
    name, results = classify(box)
    notebooks = ", ".join(dict.fromkeys(result.notebook for result in results))
    return _lines(
        f"<b>{' + '.join(box)}: {name}</b>", *(_reason(box, r) for r in results), f"Notebook: {notebooks}"
    )


def _reason(box: Parameters, result: Result) -> str:
    if result.claim != "paraNP-hard":
        return f"{result.claim} by {result.source}."
    reason = f"NP-hard on {result.source} with {' + '.join(result.parameters)} fixed"
    return reason + ("." if box == result.parameters else ", so also with fewer fixed.")


def _lines(*lines: str) -> str:
    return "<br>".join(filter(None, lines))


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
                    line={"color": task_color(number), "dash": DASHES[i % len(DASHES)]},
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
