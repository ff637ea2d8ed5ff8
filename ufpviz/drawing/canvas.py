"""Matplotlib axes used as the browser uses SVG: pixels, y downwards, and all sizes scaling together."""

from __future__ import annotations

import io
from collections.abc import Callable, Sequence
from typing import Any

from matplotlib import rcParams
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, FancyBboxPatch, Patch
from matplotlib.text import Text

from ufpviz.errors import InputError
from ufpviz.scene.colors import LIGHT
from ufpviz.scene.text import FONT

DPI = 96  # a canvas pixel is a CSS pixel
Point = tuple[float, float]


class Picture(Figure):
    """A figure that pyplot does not know, so that a cell shows it exactly once."""

    def png(self, zoom: float = 2) -> bytes:
        buffer = io.BytesIO()
        self.savefig(buffer, format="png", dpi=DPI * zoom)
        return buffer.getvalue()

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, Any], dict[str, Any]]:
        return {"image/png": self.png()}, {"image/png": {"width": round(self.get_figwidth() * DPI)}}


def new_figure(width: float, height: float) -> Picture:
    """An empty figure, in inches."""
    return Picture(figsize=(width, height), dpi=DPI, facecolor="white")


class _ExactText(Text):
    """Text that is as wide in pixels as on paper. Hinting would make pieces set side by side collide."""

    def draw(self, renderer: Any) -> None:
        # rc_context would copy every setting for each text, which is a fifth of a slide's time.
        before, rcParams["text.hinting"] = rcParams["text.hinting"], "no_hinting"
        try:
            super().draw(renderer)
        finally:
            rcParams["text.hinting"] = before


class Canvas(Artist):
    """Draws in the order of the calls. Colours are the palette's names, or any that matplotlib knows.

    It is an artist itself, drawn first, so that it can fit type and lines to the final size of the axes.
    """

    zorder = -1

    def __init__(self, ax: Axes | None, width: float, height: float) -> None:
        super().__init__()
        if ax is None:
            ax = new_figure(width / DPI, height / DPI).add_axes((0, 0, 1, 1))
        elif not isinstance(ax, Axes):
            raise InputError(f"ax is {ax!r}. Give one matplotlib Axes, or leave it out.")
        self.ax = ax
        ax.set(xlim=(0, width), ylim=(height, 0), aspect="equal")
        ax.set_axis_off()
        ax.add_artist(self)
        self.set_in_layout(False)
        self.sizes: list[tuple[Callable[[float], None], float]] = []
        self.move(0, 0)

    def move(self, x: float, y: float, zoom: float = 1) -> None:
        """Draw from now on with the origin at (x, y), enlarged by `zoom`."""
        self.origin, self.zoom = (x, y), zoom

    def draw(self, renderer: Any) -> None:
        (left, _), (right, _) = self.ax.transData.transform([(0, 0), (1, 0)])
        for resize, size in self.sizes:
            resize(size * (right - left) * 72 / self.ax.figure.dpi)

    def text(
        self, x: float, y: float, text: str, size: float, color: str = "ink", align: str = "left", bold: bool = False
    ) -> None:  # fmt: skip
        """Text whose lower-case letters are centred on `y`. It is never read as TeX."""
        artist = _ExactText(*self._at(x, y + 0.36 * size), text, color=_color(color), ha=align, va="baseline")
        artist.set(family=FONT, weight="bold" if bold else "normal", parse_math=False, usetex=False)
        self._add(artist, artist.set_fontsize, size)

    def line(
        self, points: Sequence[Point], color: str, width: float, dashes: Sequence[float] = (), cap: str = "butt"
    ) -> None:  # fmt: skip
        xs, ys = zip(*(self._at(*point) for point in points), strict=True)
        artist = Line2D(xs, ys, color=_color(color), linestyle=(0, tuple(dashes)) if dashes else "-")
        artist.set(solid_capstyle=cap, dash_capstyle="butt")
        self._add(artist, artist.set_linewidth, width)

    def circle(self, x: float, y: float, radius: float, fill: str, **outline: Any) -> None:
        self._shape(Circle(self._at(x, y), radius * self.zoom), fill, **outline)

    def box(
        self, x: float, y: float, width: float, height: float, fill: str, radius: float = 0, **outline: Any
    ) -> None:
        corners = f"round,pad=0,rounding_size={radius * self.zoom}"
        self._shape(
            FancyBboxPatch(self._at(x, y), width * self.zoom, height * self.zoom, corners), fill, **outline
        )

    def pill(self, x: float, y: float, width: float, height: float, fill: str, **outline: Any) -> None:
        self.box(x - width / 2, y - height / 2, width, height, fill, height / 2, **outline)

    def _shape(
        self, patch: Patch, fill: str, stroke: str = "none", thickness: float = 1, dashes: Sequence[float] = ()
    ) -> None:  # fmt: skip
        patch.set(facecolor=_color(fill), edgecolor=_color(stroke), linestyle=(0, dashes) if dashes else "-")
        self._add(patch, patch.set_linewidth, thickness)

    def _at(self, x: float, y: float) -> Point:
        return self.origin[0] + x * self.zoom, self.origin[1] + y * self.zoom

    def _add(self, artist: Artist, resize: Callable[[float], None], size: float) -> None:
        artist.set_zorder(1)
        artist.set_in_layout(False)
        self.ax.add_artist(artist)
        self.sizes.append((resize, size * self.zoom))


def _color(name: str) -> str:
    return LIGHT.get(name, name)
