"""A scene's tree as shapes, with each node's bag in a pill and its name beside it."""

from __future__ import annotations

from collections.abc import Iterator

from ufpviz.drawing.graph import LOOKS
from ufpviz.drawing.shapes import Line, Shape, Text, moved, pill
from ufpviz.scene.text import text_width
from ufpviz.scene.types import Slot, Tree

LEAST_ZOOM = 0.78  # a tree that needs less is cut off


def tree_shapes(tree: Tree, current: int | None, width: float, height: float) -> Iterator[Shape]:
    """As much as fits around `current`, or else the root. That node and its children are always in view."""
    slots, wide, tall = tree["slots"], tree["pillWidth"], tree["pillHeight"]
    centre = slots[tree["nodes"][-1 if current is None else current]["slot"]]
    name = 3 + text_width(tree["nodes"][-1]["name"], tree["font"] - 1)
    family = 2 * max((abs(slots[i]["x"] - centre["x"]) for i in centre["below"]), default=0) + wide + name + 4
    zoom = min(max(width / tree["width"], LEAST_ZOOM), width / family, 1)
    width, height = width / zoom, height / zoom
    left = _start(centre["x"] + name / 2, width, tree["width"])
    top = _start(centre["y"] + tall, height, tree["height"])

    def inside(slot: Slot) -> bool:
        return wide / 2 <= slot["x"] - left <= width - wide / 2 - name and 9 <= slot["y"] - top <= height - 9

    shapes: list[Shape] = []
    for slot in slots:
        for ends in ((slot, slots[i]) for i in slot["below"]):
            if any(map(inside, ends)):
                cut = [
                    (min(max(s["x"], left), left + width), min(max(s["y"], top), top + height)) for s in ends
                ]
                shapes.append(Line(cut, "edge", 1.2))
    for slot in filter(inside, slots):
        x, y, node, look = slot["x"], slot["y"], tree["nodes"][slot["last"]], "future"
        if current is not None and slot["first"] <= current <= slot["last"]:
            node, look = tree["nodes"][current], "bag"
        elif current is not None and tree["nodes"][current]["first"] <= slot["last"] < current:
            look = "past"
        if slot["first"] < slot["last"]:  # a folded chain
            shapes.append(pill((x, y + 3), wide, tall, "paper", "muted"))
        shapes.append(pill((x, y), wide, tall, LOOKS[look][0], "muted", 2 if look == "bag" else 1))
        shapes.append(Text((x, y), node["label"], tree["font"], LOOKS[look][1]))
        shapes.append(Text((x + wide / 2 + 3, y), node["name"], tree["font"] - 1, "muted", "left"))
    return moved(shapes, -left * zoom, -top * zoom, zoom)


def _start(centre: float, room: float, length: float) -> float:
    """Where a window begins that is around `centre` but within `length`, or else around all of it."""
    return min(max(centre - room / 2, 0), length - room) if length > room else (length - room) / 2
