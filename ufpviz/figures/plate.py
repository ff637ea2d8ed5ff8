"""A figure for print, laid out in millimetres with y upwards, with line widths and type in points."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from matplotlib.figure import Figure
from matplotlib.font_manager import findfont, get_font

from ufpviz.drawing.paint_tikz import code
from ufpviz.drawing.shapes import MM, PT, Shape, Sketch, Text, mapped
from ufpviz.problem import Solution
from ufpviz.scene.text import FONT, text_width, wrapped
from ufpviz.wording import series, shortened, subscript

COLUMN = 122.0  # the width of the text in Springer's LNCS
MARGIN, RADIUS, LINE_HEIGHT = 1.0, 2.4, 3.3
SMALL = 7
SCREEN_ZOOM = 1.55  # type that suits print is too small for a cell
PADDING = "+"  # the name of the vertex that makes the number of colours even
DASHED = (3.0, 2.0)


@dataclass
class Plate:
    width: float
    top: float
    bottom: float = 0
    caption: str = ""
    parts: dict[str, list[Shape]] = field(default_factory=dict)

    def add(self, part: str, *shapes: Shape) -> None:
        placed = (mapped(shape, lambda at: (MM * at[0], MM * (self.top - at[1])), MM, PT) for shape in shapes)
        self.parts.setdefault(part, []).extend(placed)

    def sketch(self) -> Sketch:
        return Sketch(MM * self.width, MM * (self.top - self.bottom), self.caption, self.parts)

    def figure(self, caption: bool) -> Figure:
        """At its printed size, with or without the caption under it."""
        if caption:
            self.bottom -= 2
            for line in wrapped(self.caption, 0.97 * (self.width - 2 * MARGIN), SMALL * PT / MM):
                self.add(
                    "caption", Text((MARGIN, self.bottom - LINE_HEIGHT / 2), line, SMALL, "muted", "left")
                )
                self.bottom -= LINE_HEIGHT
            self.bottom -= MARGIN
        figure = self.sketch().figure()
        figure.zoom = SCREEN_ZOOM
        return figure


def label(value: object, longest: int = 24) -> str:
    """A user's name on one short line, with a code such as [U+4E2D] for what the font cannot show."""
    font, text = get_font(findfont(FONT)), shortened(" ".join(str(value).split()), longest)
    return "".join(c if c.isprintable() and font.get_char_index(ord(c)) else code(c) for c in text)


def short_names(vertices: Sequence[object]) -> tuple[list[str], list[str]]:
    """Names that fit in a disc: the vertices' own, or else v₁, v₂, … with a key to them."""
    names = [label(vertex) for vertex in vertices]
    if len({*names, PADDING}) > len(names) and all(0 < printed_width(name) <= 4.2 for name in names):
        return names, []
    short = [subscript("v", j + 1) for j in range(len(names))]
    return short, [f"{new} = {old}" for new, old in zip(short, names, strict=True)]


def here_is(key: Sequence[str]) -> str:
    return f" Here {series(key)}." if key else ""


def all_routed(solution: Solution, yes: str, no: str) -> str:
    """What a routing shows, where the target is to route every task."""
    count = len(solution.instance.tasks)
    return {
        True: f"All τ = {count} tasks are routed, so {yes}.",
        False: f"No routing takes all τ = {count} tasks, so {no}.",
        None: f"This routing takes {solution.profit} of τ = {count} tasks.",
    }[solution.meets_target]


def printed_width(text: str, size: float = SMALL) -> float:
    return text_width(text, size * PT / MM)
