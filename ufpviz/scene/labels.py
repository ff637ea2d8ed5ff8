"""Put task tags, loads, badges and long names on the graph where they cover the least.

Points and sizes are complex numbers, with x as the real part.
"""

from __future__ import annotations

import cmath
import math
import textwrap
from dataclasses import dataclass, field

from ufpviz.scene.text import text_width
from ufpviz.scene.types import Edge, EndTag, Graph, Name, Point
from ufpviz.wording import compact, shortened

MAX_TAGGED = 30  # tasks whose ends are tagged
MAX_LOADS = 400  # edges that get a place for their load
AROUND = [cmath.rect(1, math.tau * (4 - turn) / 16) for turn in range(16)]
SLANT_COSTS = [0, 6, 4, 6, 2, 6, 4, 6] * 2  # for each way around: below and above are best
TOLERATED = 2_400  # a name that costs more than this, shared among the vertices, is left to its abbreviation
CELL = 24  # pixels, of the grid in which things are looked up


@dataclass(eq=False)
class _Box:
    """A box of half-size `half`. A label may go at any of `spots`, each with a cost of its own."""

    centre: complex
    half: complex
    spots: list[tuple[float, complex]] = field(default_factory=list)
    cost: float = 0
    near: list[_Box] = field(default_factory=list)  # all that it could overlap

    @property
    def at(self) -> Point:
        return Point(x=round(self.centre.real, 1), y=round(self.centre.imag, 1))

    def choose(self) -> None:
        self.cost = math.inf
        wide, tall = self.half.real + 1.5, self.half.imag + 1.5
        for cost, spot in self.spots:
            for other in self.near:
                if cost >= self.cost:
                    break
                apart = other.centre - spot
                if (across := wide + other.half.real - abs(apart.real)) > 0:
                    cost += 2 * across * max(tall + other.half.imag - abs(apart.imag), 0)
            if cost < self.cost:
                self.cost, self.centre = cost, spot


def place_labels(scene: Graph) -> None:
    """Set the scene's `tags`, each vertex's and edge's `label`, the badges, and the `box` around all of it."""
    space, font, vertices = _Space(scene), scene["font"] - 1, scene["vertices"]
    tasks = scene["tasks"] if len(scene["tasks"]) <= MAX_TAGGED else []
    wide, tall = text_width(f"z{len(tasks)}", font) + 0.9 * font + 1.5, 1.4 * font + 1.5
    groups, names = [], {}
    for v in range(len(vertices)):
        if here := [z for z, task in enumerate(tasks) if v in task["ends"]]:
            across = math.ceil(math.sqrt(len(here)))
            size = complex(wide * across, tall * math.ceil(len(here) / across))
            groups.append((here, across, space.beside(v, size / 2)))
    loads = [space.along(edge, font) for edge in scene["edges"][:MAX_LOADS] if scene["bound"]]
    widest = max((text_width(tag["name"], font) + font for tag in scene["labels"]), default=0)
    badges = [space.beside(v, complex(widest, 1.4 * font) / 2) for v in range(len(vertices)) if widest]
    for v, vertex in enumerate(vertices):
        if vertex["name"].strip("()").replace(" ", "") != vertex["short"]:
            lines = _lines(vertex["name"], 12 if len(vertices) <= 16 else 10)
            size = complex(max(text_width(line, font) for line in lines), font * len(lines)) * 0.95
            names[space.beside(v, size / 2)] = vertex, lines
    for label in space.labels * 3:  # again, now that each knows of the later ones
        label.choose()
    while names and (worst := max(names, key=lambda name: name.cost)).cost >= max(
        TOLERATED / len(vertices), 50
    ):
        del names[worst]
        space.remove(worst)

    for here, across, label in groups:
        for i, z in enumerate(here):
            at = label.centre - label.half + complex(wide * (i % across + 0.5), tall * (i // across + 0.5))
            scene["tags"].append(EndTag(task=z, width=round(wide - 1.5), **_Box(at, 0).at))
    for edge, label in zip(scene["edges"], loads, strict=False):
        edge["label"] = label.at
    for vertex, label in zip(vertices, badges, strict=False):
        vertex["badge"] = label.at
    for label, (vertex, lines) in names.items():
        vertex["label"] = Name(lines=lines, **label.at)
    boxes = space.discs + space.labels
    low, high = _corners([box.centre + side * box.half for box in boxes for side in (-1, 1)], 10 + 10j)
    scene["box"] = [round(side, 1) for side in (low.real, low.imag, high.real, high.imag)]


def _lines(name: str, length: int) -> list[str]:
    """At most two lines, broken between words."""
    first, *rest = textwrap.wrap(name, length - 2, break_long_words=False) or [name]
    return [shortened(line, length + 2) for line in (first, " ".join(rest)) if line] or [name]


def _corners(points: list[complex], margin: complex) -> tuple[complex, complex]:
    xs, ys = [point.real for point in points], [point.imag for point in points]
    return complex(min(xs), min(ys)) - margin, complex(max(xs), max(ys)) + margin


def _cells(points: list[complex], margin: complex) -> list[tuple[int, int]]:
    low, high = (corner / CELL for corner in _corners(points, margin))
    rows = range(math.floor(low.imag), math.floor(high.imag) + 1)
    return [(x, y) for x in range(math.floor(low.real), math.floor(high.real) + 1) for y in rows]


def _beyond(apart: complex, half: complex) -> float:
    """How far a point is outside a box, from whose centre it lies `apart`."""
    return math.hypot(max(abs(apart.real) - half.real, 0), max(abs(apart.imag) - half.imag, 0))


class _Space:
    """The canvas, with its vertices, edges and labels."""

    def __init__(self, scene: Graph) -> None:
        self.middle, self.radius = complex(scene["width"], scene["height"]) / 2, scene["radius"]
        self.points = [complex(vertex["x"], vertex["y"]) for vertex in scene["vertices"]]
        self.discs = [_Box(point, (1 + 1j) * (self.radius + 1)) for point in self.points]
        self.labels: list[_Box] = []
        self.boxes: dict[tuple[int, int], list[_Box]] = {}
        for disc in self.discs:
            self._register(disc, _cells([disc.centre], disc.half))
        self.dots: dict[tuple[int, int], list[tuple[float, float]]] = {}  # along the edges
        for edge in scene["edges"][:MAX_LOADS]:
            a, b = self.points[edge["u"]], self.points[edge["v"]]
            pieces = 1 + int(abs(b - a) / 6)
            for dot in (a + (b - a) * i / pieces for i in range(pieces + 1)):
                self.dots.setdefault((int(dot.real // CELL), int(dot.imag // CELL)), []).append(
                    (dot.real, dot.imag)
                )

    def beside(self, vertex: int, half: complex) -> _Box:
        """A label that touches `vertex`, and is not taken for another's."""
        reach, own = self.radius + 4.5, self.points[vertex]
        rivals = [point for point in self.points if 0 < abs(point - own) < 2.4 * reach + 2 * abs(half)]
        spots = []
        for way, cost in zip(AROUND, SLANT_COSTS, strict=True):
            across, down = (min(max(1.6 * part, -1), 1) for part in (way.real, way.imag))
            spot = own + way * reach + complex(across * half.real, down * half.imag)
            spots.append(
                (cost + 3 * sum(max(1.4 * reach - _beyond(spot - p, half), 0) for p in rivals), spot)
            )
        return self._add(spots, half)

    def along(self, edge: Edge, font: float) -> _Box:
        a, b = self.points[edge["u"]], self.points[edge["v"]]
        capacity = compact(edge["capacity"])
        half = (
            complex(text_width(f"{capacity if capacity.isdigit() else '8.8M'}/{capacity}", font), font - 1)
            / 2
        )
        normal = (a - b) * 1j / max(abs(b - a), 1e-9)
        offset = normal * (
            abs(normal.real) * half.real + abs(normal.imag) * half.imag + self.radius / 2 + 2.5
        )
        spots = [
            a + (b - a) * share + side
            for share in (0.5, 0.42, 0.58, 0.33, 0.67)
            for side in (offset, -offset)
        ]
        return self._add([(2.0 * i, spot) for i, spot in enumerate(spots)], half)

    def remove(self, label: _Box) -> None:
        self.labels.remove(label)
        for other in label.near:
            other.near.remove(label)
            if other.spots and other.cost > other.spots[0][0]:
                other.choose()

    def _add(self, spots: list[tuple[float, complex]], half: complex) -> _Box:
        label, wide, tall = _Box(0, half), half.real + 3.5, half.imag + 3.5
        cells = _cells([spot for _, spot in spots], complex(wide, tall))
        dots = [dot for cell in cells for dot in self.dots.get(cell, ())]
        for cost, spot in spots:
            left, right, top, bottom = spot.real - wide, spot.real + wide, spot.imag - tall, spot.imag + tall
            crossed = len([x for x, y in dots if left < x < right and top < y < bottom])
            outside = _beyond(spot - self.middle, self.middle - half)
            label.spots.append((cost + 35 * crossed + 200 * outside, spot))
        label.spots.sort(key=lambda spot: spot[0])
        self._register(label, cells)
        label.choose()
        self.labels.append(label)
        return label

    def _register(self, box: _Box, cells: list[tuple[int, int]]) -> None:
        """Let `box` and those that share a cell with it know of each other."""
        box.near = list(dict.fromkeys(other for cell in cells for other in self.boxes.get(cell, ())))
        for other in box.near:
            other.near.append(box)
        for cell in cells:
            self.boxes.setdefault(cell, []).append(box)
