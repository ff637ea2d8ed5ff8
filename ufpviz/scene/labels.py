"""Put task tags, loads and long names on the graph where they cover the least."""

from __future__ import annotations

import math
import textwrap
from dataclasses import dataclass
from typing import Any

import numpy as np

from ufpviz.scene.text import text_width
from ufpviz.wording import compact, shortened

Json = dict[str, Any]
MAX_TAGGED = 30  # tasks whose ends are tagged
AROUND = np.array([(math.sin(turn), math.cos(turn)) for turn in np.arange(16) * math.tau / 16])
TOLERATED = 2_400  # a name that costs more than this, shared among the vertices, is left to its abbreviation


@dataclass(eq=False)
class _Label:
    """A box of half-size `half` that may go at any of `spots`, each with a cost of its own."""

    spots: np.ndarray
    half: np.ndarray
    bias: np.ndarray
    chosen: int = 0
    cost: float = 0

    @property
    def at(self) -> Json:
        return dict(zip("xy", self.spots[self.chosen].round(1).tolist(), strict=True))


def place_labels(scene: Json) -> None:
    """Set the scene's `tags`, each vertex's and edge's `label`, and the `box` around all of it."""
    space, font = _Space(scene), scene["font"] - 1
    tasks = scene["tasks"] if len(scene["tasks"]) <= MAX_TAGGED else []
    cell = np.array([text_width(f"z{len(tasks)}", font) + 0.9 * font, 1.4 * font]) + 1.5
    groups, names = [], []
    for v in range(len(scene["vertices"])):
        if here := [z for z, task in enumerate(tasks) if v in task["ends"]]:
            across = math.ceil(math.sqrt(len(here)))
            groups.append((here, across, space.beside(v, cell * [across, math.ceil(len(here) / across)] / 2)))
    loads = [(edge, space.along(edge, font)) for edge in scene["edges"][:400] if scene["bound"]]
    badge = np.array(
        [max((text_width(tag["name"], font) for tag in scene["labels"]), default=0) + font, 1.4 * font]
    )
    badges = [
        (vertex, space.beside(v, badge / 2)) for v, vertex in enumerate(scene["vertices"]) if scene["labels"]
    ]
    for v, vertex in enumerate(scene["vertices"]):
        if vertex["name"].strip("()").replace(" ", "") != vertex["short"]:
            lines = _lines(vertex["name"], 12 if len(scene["vertices"]) <= 16 else 10)
            size = np.array([max(text_width(line, font) for line in lines), font * len(lines)]) * 0.95
            names.append((vertex, lines, space.beside(v, size / 2)))
    space.settle()
    while names:
        worst = max(names, key=lambda name: name[2].cost)
        if worst[2].cost < max(TOLERATED / len(scene["vertices"]), 50):
            break
        names.remove(worst)
        space.labels.remove(worst[2])
        space.settle(1 if len(names) < 40 or len(names) % 10 == 0 else 0)

    for here, across, label in groups:
        for i, z in enumerate(here):
            x, y = label.spots[label.chosen] - label.half + cell * [i % across + 0.5, i // across + 0.5]
            scene["tags"].append(
                {"task": z, "x": round(x, 1), "y": round(y, 1), "width": round(cell[0] - 1.5)}
            )
    for vertex, label in badges:
        vertex["badge"] = label.at
    for edge, label in loads:
        edge["label"] = label.at
    for vertex, lines, label in names:
        vertex["label"] = label.at | {"lines": lines}
    if scene["vertices"]:
        centres, halves = np.hsplit(space.boxes(), 2)
        scene["box"] = [*(centres - halves - 10).min(0).tolist(), *(centres + halves + 10).max(0).tolist()]


def _lines(name: str, length: int) -> list[str]:
    """At most two lines, broken between words."""
    first, *rest = textwrap.wrap(name, length - 2, break_long_words=False) or [name]
    return [shortened(line, length + 2) for line in (first, " ".join(rest)) if line] or [name]


class _Space:
    """The canvas, with its vertices, edges and labels."""

    def __init__(self, scene: Json) -> None:
        self.size = np.array([scene["width"], scene["height"]])
        self.radius = scene["radius"]
        self.points = np.array([(vertex["x"], vertex["y"]) for vertex in scene["vertices"]]).reshape(-1, 2)
        lines = [self.points[[edge["u"], edge["v"]]] for edge in scene["edges"][:400]]
        dots = [np.linspace(a, b, 2 + int(math.dist(a, b) / 6)) for a, b in lines]
        self.dots = np.vstack([np.zeros((0, 2)), *dots])
        self.labels: list[_Label] = []

    def beside(self, vertex: int, half: np.ndarray) -> _Label:
        """A label that touches `vertex`, and is not taken for another's."""
        reach = self.radius + 4.5
        spots = self.points[vertex] + AROUND * reach + np.clip(AROUND * 1.6, -1, 1) * half
        gaps = np.linalg.norm(np.maximum(abs(spots[:, None] - self.points) - half, 0), axis=2)
        rivals = np.maximum(1.4 * reach - np.delete(gaps, vertex, axis=1), 0).sum(1)
        return self._add(spots, half, np.resize([0, 6, 4, 6, 2, 6, 4, 6], 16) + 3 * rivals)

    def along(self, edge: Json, font: float) -> _Label:
        a, b = self.points[[edge["u"], edge["v"]]]
        capacity = compact(edge["capacity"])
        widest = f"{capacity if capacity.isdigit() else '8.8M'}/{capacity}"
        half = np.array([text_width(widest, font), font - 1]) / 2
        normal = np.array([b[1] - a[1], a[0] - b[0]]) / max(math.dist(a, b), 1e-9)
        offset = normal * (abs(normal) @ half + 0.5 * self.radius + 2.5)
        spots = [
            a + (b - a) * share + side * offset for share in (0.5, 0.42, 0.58, 0.33, 0.67) for side in (1, -1)
        ]
        return self._add(np.array(spots), half, np.arange(10) * 2.0)

    def boxes(self, without: _Label | None = None) -> np.ndarray:
        """x, y, half width and half height of each vertex and label."""
        discs = np.column_stack([self.points, np.full((len(self.points), 2), self.radius + 1)])
        placed = [(*label.spots[label.chosen], *label.half) for label in self.labels if label is not without]
        return np.vstack([discs, np.reshape(placed, (-1, 4))])

    def settle(self, rounds: int = 3) -> None:
        """Let each label move again, now that it knows of the later ones."""
        for label in self.labels * rounds:
            self._choose(label)

    def _add(self, spots: np.ndarray, half: np.ndarray, bias: np.ndarray) -> _Label:
        crossed = (abs(spots[:, None] - self.dots) < half + 3.5).all(2).sum(1)
        outside = np.maximum(abs(spots - self.size / 2) + half - self.size / 2, 0).sum(1)
        label = _Label(spots, half, bias + 35 * crossed + 200 * outside)
        self._choose(label)
        self.labels.append(label)
        return label

    def _choose(self, label: _Label) -> None:
        centres, halves = np.hsplit(self.boxes(label), 2)
        overlap = np.maximum(label.half + halves + 1.5 - abs(label.spots[:, None] - centres), 0)
        costs = label.bias + 2 * overlap.prod(2).sum(1)
        label.chosen, label.cost = int(costs.argmin()), costs.min()
