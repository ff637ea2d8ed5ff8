"""A plotly figure in ufpviz's style, with a still picture for viewers that lack plotly."""

from __future__ import annotations

import io
import json
from base64 import b64encode
from html import escape, unescape
from typing import Any

import plotly.graph_objects as go
from matplotlib import rc_context
from matplotlib.figure import Figure

from ufpviz.scene.colors import LIGHT, task_color
from ufpviz.scene.text import FONT, one_line

DASHES = {"solid": "-", "dash": "--", "dot": ":", "dashdot": "-.", "longdash": (0, (8, 3))}  # to matplotlib's
# Newer versions of plotly add a button that uploads the chart.
CONFIG = {"displaylogo": False, "showSendToCloud": False}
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
    """JupyterLab shows it with the extension that comes with plotly."""

    _ipython_display_ = None  # plotly's own renderers may fetch it from the network

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.update_layout(template={"layout": STYLE}, height=self.layout.height or 380)

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        title = one_line(unescape(self.layout.title.text or "A chart"))
        # Given a PNG of its own type, the extension would show that in place of the chart.
        source = f"data:image/png;base64,{b64encode(self.still()).decode()}"
        return {
            "application/vnd.plotly.v1+json": json.loads(self.to_json()) | {"config": CONFIG},
            "text/html": f'<img alt="{escape(title)}" width="820" style="max-width:100%" src="{source}">',
            "text/plain": title,
        }

    @rc_context(
        {"text.parse_math": False, "text.usetex": False, "axes.spines.top": False, "axes.spines.right": False}
    )
    def still(self) -> bytes:
        """Its bars and lines as a PNG."""
        figure, panels = (
            Figure((8.2, 3.6), layout="constrained"),
            list(self.select_xaxes()) or [self.layout.xaxis],
        )
        figure.suptitle(one_line(unescape(self.layout.title.text or "")), x=0.01, ha="left")
        for ax, across in zip(figure.subplots(1, len(panels), squeeze=False)[0], panels, strict=True):
            panel = across.plotly_name.removeprefix("xaxis")
            for i, series in enumerate(self.data):
                if (
                    series.type not in ("bar", "scatter")
                    or (series.xaxis or "x") != f"x{panel}"
                    or series.x is None
                ):
                    continue
                xs, ys = ([value for value in values if value is not None] for values in (series.x, series.y))
                name = series.name if series.showlegend is not False else None
                if series.type == "bar":
                    ax.bar(xs, ys, color=series.marker.color, label=name)
                else:
                    look = {
                        "color": series.line.color or task_color(i),
                        "ls": DASHES.get(series.line.dash, "-"),
                    }
                    ax.plot(xs, ys, marker="o", markersize=3, label=name, **look)
            for side, axis in (("x", across), ("y", self.layout[f"yaxis{panel}"])):
                ax.set(
                    **{f"{side}label": axis.title.text}
                    | ({f"{side}scale": "log"} if axis.type == "log" else {})
                )
        figure.legend(loc="outside lower center", ncols=3, frameon=False)
        figure.savefig(buffer := io.BytesIO(), format="png", dpi=150)
        return buffer.getvalue()
