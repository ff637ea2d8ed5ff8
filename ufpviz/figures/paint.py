"""Paint a sketch with matplotlib."""

from __future__ import annotations

from typing import Any

from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.patches import Circle, FancyBboxPatch, PathPatch
from matplotlib.path import Path

from ufpviz.drawing.canvas import DPI, Picture
from ufpviz.figures.sketch import PALETTE, Box, Disc, Line, Shape, Sketch, Text
from ufpviz.scene.text import FONT

ZOOM = 1.55  # type that suits print is too small for a screen


class Print(Picture):
    """A figure of its printed size. It keeps its sketch, so that `save` can write it as TikZ too."""

    sketch: Sketch

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, Any], dict[str, Any]]:
        shown = {"image/png": self.png(2 * ZOOM), "text/plain": self.sketch.caption}
        return shown, {"image/png": {"width": round(self.get_figwidth() * DPI * ZOOM)}}


def paint(sketch: Sketch, caption: bool = True) -> Print:
    if caption:
        sketch.print_caption()
    figure = Print((sketch.width / 25.4, (sketch.top - sketch.bottom) / 25.4), DPI, facecolor="white")
    figure.sketch = sketch
    figure.set_layout_engine("none")
    ax = figure.add_axes((0, 0, 1, 1), xlim=(0, sketch.width), ylim=(sketch.bottom, sketch.top))
    ax.set_axis_off()
    for order, shape in enumerate(shape for part in sketch.parts.values() for shape in part):
        _paint_shape(ax, shape, order)
    return figure


def rgb(color: str) -> tuple[float, float, float]:
    name, _, percent = color.partition("!")
    red, green, blue = (1 - (1 - part) * int(percent or 100) / 100 for part in to_rgb(PALETTE[name]))
    return red, green, blue


def _paint_shape(ax: Axes, shape: Shape, order: int) -> None:
    if isinstance(shape, Text):
        ax.text(
            *shape.baseline, shape.text, size=shape.size, color=rgb(shape.color), ha=shape.align,
            weight="bold" if shape.bold else "normal", family=FONT, parse_math=False, usetex=False,
            zorder=order,
        )  # fmt: skip
        return
    style: dict[str, Any] = {
        "facecolor": rgb(shape.fill) if shape.fill else "none",
        "edgecolor": rgb(shape.stroke) if shape.stroke else "none",
        "linewidth": shape.width,
        "linestyle": (0, shape.dashes) if shape.dashes else "solid",
        "capstyle": "butt" if shape.dashes else "round",
        "joinstyle": "round",
        "zorder": order,
    }
    match shape:
        case Line(points, curved=True):
            ax.add_artist(PathPatch(Path(points, [Path.MOVETO, *[Path.CURVE4] * 3]), **style))
        case Line(points, fill=fill):
            ax.add_artist(
                PathPatch(Path([*points, points[0]], closed=True) if fill else Path(points), **style)
            )
        case Box((left, low), (right, high), rounding=rounding):
            corners = f"round,pad=0,rounding_size={rounding}" if rounding else "square,pad=0"
            ax.add_artist(FancyBboxPatch((left, low), right - left, high - low, corners, **style))
        case Disc(at, radius):
            ax.add_artist(Circle(at, radius, **style))
