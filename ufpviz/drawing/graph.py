"""A scene's graph as shapes, as web/static/graph.js draws it in the browser."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from ufpviz.drawing.shapes import Line, Point, Shape, Text, disc, tag_shapes
from ufpviz.scene.text import text_width
from ufpviz.scene.types import Graph, Tree
from ufpviz.wording import compact

LEAST_RADIUS = 6  # of the bag among dots, and so the least width of routes
RING = (2, 1.3)  # the dashes around a vertex at fault
LOOKS = {"bag": ("bag", "on-bag"), "past": ("past", "on-past"), "future": ("paper", "ink")}  # fill and ink


@dataclass
class Marks:
    """What is shown on the graph. Vertices, edges, tasks and labels are given by number."""

    bag: Collection[int] = ()
    pasts: Collection[Collection[int]] = ()  # two at a join
    band: Collection[int] = ()
    band_color: str = "present"
    routes: Mapping[int, Collection[int]] | None = None  # None shows capacities without loads
    options: Mapping[int, Collection[int]] = field(default_factory=dict)  # edges that a task could take
    labels: dict[int, int] = field(default_factory=dict)
    bad_edges: Collection[int] = ()
    rings: Collection[int] = ()
    left_out: Collection[int] = ()


def node_marks(tree: Tree, index: int) -> Marks:
    """The bag and the past of a node."""
    node = tree["nodes"][index]
    pasts = [
        {v for v, at in enumerate(tree["forgotten"]) if tree["nodes"][top]["first"] <= at <= top}
        for top in (node["children"] if node["kind"] == "join" else [index])
    ]
    return Marks(node["bag"], pasts)


def graph_shapes(graph: Graph, marks: Marks) -> Iterator[Shape]:
    radius, font = graph["radius"], graph["font"] - 1
    points = [(vertex["x"], vertex["y"]) for vertex in graph["vertices"]]
    lines = [(points[edge["u"]], points[edge["v"]]) for edge in graph["edges"]]
    for past, color in zip(marks.pasts, ("region", "other-region"), strict=False):
        yield from (disc(points[v], 1.65 * radius, color, None) for v in past)
        for edge, line in zip(graph["edges"], lines, strict=True):
            if edge["u"] in past and edge["v"] in past:
                yield Line(line, color, 3.3 * radius)
    yield from (Line(lines[e], marks.band_color, radius) for e in marks.band)
    for e in marks.bad_edges:
        yield from (Line(_beside(lines[e], side * radius / 2), "fault", 1.5, (2.5, 1.5)) for side in (-1, 1))
    for v, at in enumerate([] if graph["labelled"] else points):
        fill = "past" if any(v in past for past in marks.pasts) else "edge"
        yield disc(at, radius, graph["labels"][marks.labels[v]]["color"] if v in marks.labels else fill, None)
    yield from _edges(graph, marks, lines)
    for v in range(len(points)) if graph["labelled"] else sorted({*marks.bag, *marks.rings}):
        yield from _vertex(graph, marks, v)
    for end in graph["tags"]:
        z = end["task"]
        yield from tag_shapes(
            graph["tasks"][z], (end["x"], end["y"]), font, end["width"], z in marks.left_out
        )
    for v, label in marks.labels.items():
        if badge := graph["vertices"][v].get("badge"):
            tag = graph["labels"][label]
            yield from tag_shapes(tag, (badge["x"], badge["y"]), font, text_width(tag["name"], font) + font)


def _edges(graph: Graph, marks: Marks, lines: Sequence[Sequence[Point]]) -> Iterator[Shape]:
    """Routes run side by side in the order of the tasks, and the loads go on top."""
    lanes: list[dict[int, bool]] = [{} for _ in lines]  # whether each task is on the edge, or only could be
    for taken, edges_of in ((False, marks.options), (True, marks.routes or {})):
        for z, edges in edges_of.items():
            for e in edges:
                lanes[e][z] = taken
    for line, lane in zip(lines, lanes, strict=True):
        pitch = max(graph["radius"], LEAST_RADIUS) * min(0.33, 1 / max(len(lane), 1))
        yield Line(line, "paper", pitch * len(lane) + 1) if lane else Line(line, "edge", 1.4)
        for i, z in enumerate(sorted(lane)):
            task, path = graph["tasks"][z], _beside(line, (i - (len(lane) - 1) / 2) * pitch)
            width, dashes = (0.8, task["dashes"]) if lane[z] else (0.35, (1, 1.5))
            yield Line(path, task["color"], width * pitch, dashes)
    for e, (edge, lane) in enumerate(zip(graph["edges"], lanes, strict=True)):
        load = sum(int(graph["tasks"][z]["demand"]) for z in lane if lane[z])
        if (at := edge["label"]) and (graph["allLoads"] or load or e in marks.bad_edges):
            text = ("" if marks.routes is None else f"{compact(load)}/") + compact(edge["capacity"])
            color = "fault" if load > int(edge["capacity"]) else "ink" if load else "muted"
            yield Text((at["x"], at["y"]), text, graph["font"] - 1, color, bold=color == "fault")


def _vertex(graph: Graph, marks: Marks, v: int) -> Iterator[Shape]:
    vertex, radius, font = graph["vertices"][v], max(graph["radius"], LEAST_RADIUS), graph["font"] - 1
    at = vertex["x"], vertex["y"]
    fill, ink = LOOKS["bag" if v in marks.bag else "past" if any(v in p for p in marks.pasts) else "future"]
    yield disc(at, radius, fill, "muted", radius / (7 if fill == "bag" else 12))
    if v in marks.rings:
        yield disc(at, 1.3 * radius, None, "fault", 1.8)._replace(dashes=RING)
    if graph["labelled"]:
        yield Text(at, vertex["short"], vertex["font"], ink)
    if name := vertex["label"]:
        for i, line in enumerate(name["lines"]):
            y = name["y"] + (i - (len(name["lines"]) - 1) / 2) * font * 1.05
            yield Text((name["x"], y), line, font - 0.5, "muted")


def _beside(line: Sequence[Point], offset: float) -> list[Point]:
    (x1, y1), (x2, y2) = ends = sorted(line)
    scale = offset / (math.dist(*ends) or 1)
    return [(x + (y1 - y2) * scale, y + (x2 - x1) * scale) for x, y in ends]
