"""A drawing as a list of shapes, which both matplotlib and TikZ can paint.

Positions are in millimetres with y upwards, and line widths and font sizes in points. A colour is a name
in `PALETTE`, and as in TikZ "task1!30" is that colour at 30% on white.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from matplotlib.font_manager import findfont, get_font

from ufpviz.scene.colors import LIGHT, TASK_COLORS
from ufpviz.scene.text import FONT, text_width
from ufpviz.wording import series, shortened, subscript

Point = tuple[float, float]

COLUMN = 122.0  # the width of the text in Springer's LNCS
MARGIN = 1.0
NORMAL, SMALL = 8, 7
MM_PER_POINT = 25.4 / 72
LINE_HEIGHT = 3.3
PADDING = "+"  # the name of the vertex that makes the number of colours even
DASHED = (3.0, 2.0)
PALETTE = LIGHT | {f"task{i + 1}": color for i, (color, _) in enumerate(TASK_COLORS)}


class Line(NamedTuple):
    """Straight pieces through `points`, or if `curved` the Bézier curve with those four control points."""

    points: Sequence[Point]
    stroke: str | None = "edge"
    width: float = 0.6
    dashes: tuple[float, ...] = ()  # in line widths
    fill: str | None = None  # closes the line
    curved: bool = False


class Box(NamedTuple):
    low: Point
    high: Point
    fill: str | None = None
    stroke: str | None = None
    width: float = 0.6
    dashes: tuple[float, ...] = ()
    rounding: float = 0


class Disc(NamedTuple):
    at: Point
    radius: float
    fill: str | None = "paper"
    stroke: str | None = "ink"
    width: float = 0.6
    dashes: tuple[float, ...] = ()


class Text(NamedTuple):
    """One line of plain text, whose lower-case letters are centred on the height of `at`."""

    at: Point
    text: str
    size: float = NORMAL
    color: str = "ink"
    align: Literal["left", "center", "right"] = "center"
    bold: bool = False

    @property
    def baseline(self) -> Point:
        return self.at[0], self.at[1] - 0.33 * self.size * MM_PER_POINT


Shape = Line | Box | Disc | Text


@dataclass
class Sketch:
    """Shapes in painting order, each part under a name that becomes a comment in TikZ."""

    width: float
    top: float
    bottom: float = 0
    caption: str = ""
    parts: dict[str, list[Shape]] = field(default_factory=dict)

    def add(self, part: str, *shapes: Shape) -> None:
        self.parts.setdefault(part, []).extend(shapes)

    def print_caption(self) -> None:
        """Set the caption under the drawing."""
        self.bottom -= 2
        for line in wrapped(self.caption, self.width - 2 * MARGIN):
            self.add("caption", Text((MARGIN, self.bottom - LINE_HEIGHT / 2), line, SMALL, "muted", "left"))
            self.bottom -= LINE_HEIGHT
        self.bottom -= MARGIN


def task_paint(number: int) -> str:
    return f"task{number % len(TASK_COLORS) + 1}"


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


def code(character: str) -> str:
    return f"[U+{ord(character):04X}]"


def printed_width(text: str, size: float = SMALL) -> float:
    return text_width(text, size * MM_PER_POINT)


def wrapped(text: str, width: float) -> list[str]:
    """Lines of small text. An equation such as "k = 4" stays on one."""
    lines: list[str] = []
    for glued in text.replace(" = ", "\0=\0").split():
        word = glued.replace("\0", " ")
        # The slack allows for hinting, which widens text on a screen.
        if lines and printed_width(f"{lines[-1]} {word}") <= 0.97 * width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines
