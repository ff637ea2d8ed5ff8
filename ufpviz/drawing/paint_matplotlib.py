"""Paint a sketch with matplotlib, for figures and for PNG, PDF and GIF files."""

from __future__ import annotations

import io
from collections.abc import Iterable
from functools import lru_cache
from itertools import groupby
from typing import Any, BinaryIO

import numpy as np
from matplotlib import rc_context, rcParams, text
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D
from PIL import Image

from ufpviz.drawing.shapes import DPI, Box, Line, Shape, Sketch, Text, hex_color
from ufpviz.errors import InputError
from ufpviz.scene.text import FONT, text_width

# Publishers refuse Type 3 fonts. With no date and a fixed salt, the same picture gives the same bytes.
SETTINGS: Any = {"pdf.fonttype": 42, "svg.hashsalt": "ufpviz", "savefig.bbox": None}
NO_DATE = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
SHIFTS = {"left": 0, "center": 0.5, "right": 1}


class SketchFigure(Figure):
    """A figure that keeps its sketch. pyplot does not know it, so a cell shows it exactly once."""

    def __init__(self, sketch: Sketch) -> None:
        super().__init__((sketch.width / DPI, sketch.height / DPI), DPI, facecolor="white")
        self.set_layout_engine("none")
        self.sketch, self.zoom = sketch, 1.0  # in a cell

    def png(self, zoom: float = 2) -> bytes:
        buffer = io.BytesIO()
        self.write(buffer, "png", DPI * zoom)
        return buffer.getvalue()

    def write(self, file: BinaryIO, format: str, dpi: float = 400) -> None:
        with rc_context(SETTINGS):
            self.savefig(file, format=format, dpi=dpi, metadata=NO_DATE.get(format))

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, Any], dict[str, Any]]:
        shown = {"image/png": self.png(2 * self.zoom), "text/plain": self.sketch.caption}
        return shown, {"image/png": {"width": round(self.get_figwidth() * DPI * self.zoom)}}


def figure(sketch: Sketch, ax: Axes | None = None) -> Any:
    """On `ax` or a new figure, with an artist for each text, so that a user can change it."""
    if ax is None:
        ax = SketchFigure(sketch).add_axes((0, 0, 1, 1))
    elif not isinstance(ax, Axes):
        raise InputError(f"ax is {ax!r}. Give one matplotlib Axes, or leave it out.")
    ax.set(xlim=(0, sketch.width), ylim=(sketch.height, 0), aspect="equal")
    ax.set_axis_off()
    for is_text, shapes in groupby(sketch.plain_shapes(), lambda shape: isinstance(shape, Text)):
        for artist in map(_Label, shapes) if is_text else [_Shapes(shapes)]:
            artist.set_zorder(1)
            artist.set_in_layout(False)
            ax.add_artist(artist)
    return ax.figure


def flat_figure(sketch: Sketch) -> SketchFigure:
    """With one artist and no axes, which is several times as quick."""
    made, shapes = SketchFigure(sketch), _Shapes(sketch.plain_shapes())
    shapes.set_transform(
        Affine2D().scale(1 / sketch.width, -1 / sketch.height).translate(0, 1) + made.transFigure
    )
    made.add_artist(shapes)
    return made


def image(sketch: Sketch, zoom: float) -> Image.Image:
    canvas = FigureCanvasAgg(flat_figure(sketch))
    canvas.figure.set_dpi(DPI * zoom)
    canvas.draw()
    return Image.fromarray(np.asarray(canvas.buffer_rgba()))


def write_pdf(pages: Iterable[Sketch], file: BinaryIO, title: str) -> None:
    with rc_context(SETTINGS), PdfPages(file, metadata={"Title": title, "CreationDate": None}) as pdf:
        for page in pages:
            pdf.savefig(flat_figure(page))


class _Label(text.Text):
    """Text that scales with its axes."""

    def __init__(self, shape: Any) -> None:
        x, y = shape.baseline
        super().__init__(x, y, shape.text, color=hex_color(shape.color), ha=shape.align, va="baseline")
        self.set(fontproperties=_font(shape.bold).copy(), parse_math=False, usetex=False)
        self.pixels = shape.size

    def draw(self, renderer: Any) -> None:
        self.set_fontsize(self.pixels * _points_per_pixel(self, renderer))
        # Hinting would widen it, and make pieces collide. rc_context is too slow to use for each text.
        before, rcParams["text.hinting"] = rcParams["text.hinting"], "no_hinting"
        try:
            super().draw(renderer)
        finally:
            rcParams["text.hinting"] = before


class _Shapes(Artist):
    """Hands its shapes straight to the renderer."""

    def __init__(self, shapes: Iterable[Shape]) -> None:
        super().__init__()
        self.shapes = list(shapes)

    def draw(self, renderer: Any) -> None:
        transform, scale = self.get_transform().frozen(), _points_per_pixel(self, renderer)
        pen = renderer.new_gc()
        pen.set_joinstyle("round")
        for shape in self.shapes:
            if isinstance(shape, Text):
                _draw_text(renderer, pen, shape, transform, scale)
                continue
            width = shape.width * scale if shape.stroke else 0
            pen.set_foreground(_rgba(shape.stroke or "ink"), isRGBA=True)
            pen.set_linewidth(width)
            pen.set_capstyle("butt" if shape.dashes else "round")
            pen.set_dashes(0, [dash * width for dash in shape.dashes] or None)
            renderer.draw_path(pen, _path(shape), transform, shape.fill and _rgba(shape.fill))
        pen.restore()


def _draw_text(renderer: Any, pen: Any, shape: Text, transform: Any, scale: float) -> None:
    x, y = shape.baseline
    x -= SHIFTS[shape.align] * text_width(shape.text, shape.size, shape.bold)
    if isinstance(renderer, RendererAgg):  # filling outlines that were kept beats setting the letters again
        place = Affine2D.from_values(shape.size / 100, 0, 0, -shape.size / 100, x, y) + transform
        pen.set_linewidth(0)
        pen.set_snap(False)
        renderer.draw_path(pen, _outline(shape.text, shape.bold), place, _rgba(shape.color))
        pen.set_snap(None)
    else:
        pen.set_foreground(_rgba(shape.color), isRGBA=True)
        font = _font(shape.bold, shape.size * scale)
        renderer.draw_text(pen, *transform.transform((x, y)), shape.text, font, 0)


def _points_per_pixel(artist: Artist, renderer: Any) -> float:
    (left, _), (right, _) = artist.get_transform().transform([(0, 0), (1, 0)])
    return (right - left) / renderer.points_to_pixels(1)


def _path(shape: Line | Box) -> Path:
    if isinstance(shape, Line):
        if shape.curved:
            return Path(shape.points, [Path.MOVETO, *[Path.CURVE4] * 3])
        return Path([*shape.points, shape.points[0]], closed=True) if shape.fill else Path(shape.points)
    (left, top), (right, bottom), r = shape.low, shape.high, shape.rounding
    if not r:
        return Path([(left, top), (right, top), (right, bottom), (left, bottom), (left, top)], closed=True)
    k = 0.448 * r  # from a corner to the control points of its quarter circle
    points = [(right - r, top), (right - k, top), (right, top + k), (right, top + r)]
    points += [(x, top + bottom - y) for x, y in reversed(points)]
    points += [(left + right - x, y) for x, y in reversed(points)]
    codes = [Path.LINETO, *[Path.CURVE4] * 3] * 4
    return Path([*points, points[0]], [Path.MOVETO, *codes[1:], Path.CLOSEPOLY])


@lru_cache(256)
def _rgba(color: str) -> tuple[float, ...]:
    return (*to_rgb(hex_color(color)), 1)


@lru_cache(256)
def _font(bold: bool, size: float = 100) -> FontProperties:
    return FontProperties(family=[FONT], style="normal", weight="bold" if bold else "normal", size=size)


@lru_cache(1024)
def _outline(words: str, bold: bool) -> Path:
    points, codes = text_to_path.get_text_path(_font(bold), words)
    return Path(np.reshape(points, (-1, 2)), codes)
