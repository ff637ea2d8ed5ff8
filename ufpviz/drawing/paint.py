"""Paint a scene's graph and tree on a canvas, as static/graph.js and static/tree.js do in the browser."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from ufpviz.drawing.canvas import Canvas, Point
from ufpviz.scene.labels import Json
from ufpviz.wording import compact

LEAST_RADIUS = 6  # of the bag among dots, and so the least width of routes


@dataclass
class Marks:
    """What is shown on the graph. Vertices, edges and tasks are given by number."""

    bag: Collection[int] = ()
    pasts: Collection[Collection[int]] = ()  # two at a join
    band: Collection[int] = ()
    band_color: str = "present"
    routes: Mapping[int, Collection[int]] | None = None  # None shows capacities without loads
    options: Mapping[int, Collection[int]] = field(default_factory=dict)  # edges that a task could take
    bad_edges: Collection[int] = ()
    rings: Collection[int] = ()
    left_out: Collection[int] = ()


def node_marks(tree: Json, index: int) -> Marks:
    """The bag and the past of a node."""
    node = tree["nodes"][index]
    pasts = [
        {v for v, at in enumerate(tree["forgotten"]) if tree["nodes"][top]["first"] <= at <= top}
        for top in (node["children"] if node["kind"] == "join" else [index])
    ]
    return Marks(node["bag"], pasts)


def paint_graph(canvas: Canvas, graph: Json, marks: Marks) -> None:
    radius, font = graph["radius"], graph["font"] - 1
    points = [(vertex["x"], vertex["y"]) for vertex in graph["vertices"]]
    lines = [(points[edge["u"]], points[edge["v"]]) for edge in graph["edges"]]
    for past, color in zip(marks.pasts, ("region", "other-region"), strict=False):
        for v in past:
            canvas.circle(*points[v], 1.65 * radius, color)
        for edge, line in zip(graph["edges"], lines, strict=True):
            if edge["u"] in past and edge["v"] in past:
                canvas.line(line, color, 3.3 * radius)
    for e in marks.band:
        canvas.line(lines[e], marks.band_color, radius)
    for e in marks.bad_edges:
        for side in (-1, 1):
            canvas.line(_beside(lines[e], side * radius / 2), "fault", 1.5, (2.5, 1.5))
    dots = [] if graph["labelled"] else [v for v in range(len(points)) if v not in marks.bag]
    for v in dots:
        canvas.circle(*points[v], radius, "past" if any(v in past for past in marks.pasts) else "edge")
    loads = _paint_routes(canvas, graph, marks, lines)
    for e, edge in enumerate(graph["edges"]):
        if edge["label"] and (graph["allLoads"] or loads[e] or e in marks.bad_edges):
            text = ("" if marks.routes is None else f"{compact(loads[e])}/") + compact(edge["capacity"])
            color = "fault" if loads[e] > int(edge["capacity"]) else "ink" if loads[e] else "muted"
            canvas.text(edge["label"]["x"], edge["label"]["y"], text, font, color, "center", color == "fault")
    radius = max(radius, LEAST_RADIUS)
    for v in range(len(points)) if graph["labelled"] else {*marks.bag, *marks.rings}:
        vertex = graph["vertices"][v]
        fill, ink = _look(v in marks.bag, any(v in past for past in marks.pasts))
        canvas.circle(
            *points[v], radius, fill, stroke="muted", thickness=radius / (7 if fill == "bag" else 12)
        )
        if v in marks.rings:
            canvas.circle(*points[v], 1.3 * radius, "none", stroke="fault", thickness=1.8, dashes=(2, 1.3))
        if graph["labelled"]:
            canvas.text(*points[v], vertex["short"], vertex["font"], ink, "center")
        if label := vertex["label"]:
            for i, text in enumerate(label["lines"]):
                y = label["y"] + (i - (len(label["lines"]) - 1) / 2) * font * 1.05
                canvas.text(label["x"], y, text, font - 0.5, "muted", "center")
    for tag in graph["tags"]:
        paint_tag(canvas, graph["tasks"][tag["task"]], tag, font, tag["task"] in marks.left_out)


def paint_tag(canvas: Canvas, task: Json, at: Json, font: float, left_out: bool = False) -> None:
    """A task's name on its colour; hollow and struck through if the task is left out."""
    x, y, width = at["x"], at["y"], at["width"]
    canvas.pill(x, y, width, 1.4 * font, "paper" if left_out else task["color"], stroke=task["color"])
    canvas.text(x, y, task["name"], font, "muted" if left_out else task["ink"], "center")
    if left_out:
        canvas.line([(x - width / 2, y + 0.4 * font), (x + width / 2, y - 0.4 * font)], task["color"], 1)


def _paint_routes(canvas: Canvas, graph: Json, marks: Marks, lines: list[tuple[Point, Point]]) -> list[int]:
    """Routes run side by side in the order of the tasks. Returns the load on each edge."""
    lanes: list[dict[int, bool]] = [{} for _ in lines]  # whether each task is on the edge, or only could be
    for taken, edges_of in ((False, marks.options), (True, marks.routes or {})):
        for z, edges in edges_of.items():
            for e in edges:
                lanes[e][z] = taken
    for line, lane in zip(lines, lanes, strict=True):
        pitch = max(graph["radius"], LEAST_RADIUS) * min(0.33, 1 / max(len(lane), 1))
        canvas.line(line, *(("paper", pitch * len(lane) + 1) if lane else ("edge", 1.4)))
        for i, z in enumerate(sorted(lane)):
            task, path = graph["tasks"][z], _beside(line, (i - (len(lane) - 1) / 2) * pitch)
            if lane[z]:
                canvas.line(path, task["color"], 0.8 * pitch, task["dashes"])
            else:
                canvas.line(path, task["color"], 0.35 * pitch, (1, 1.5))
    return [sum(int(graph["tasks"][z]["demand"]) for z in lane if lane[z]) for lane in lanes]


def _beside(line: tuple[Point, Point], offset: float) -> list[Point]:
    (x1, y1), (x2, y2) = sorted(line)
    scale = offset / (math.dist(*line) or 1)
    return [(x + (y1 - y2) * scale, y + (x2 - x1) * scale) for x, y in ((x1, y1), (x2, y2))]


def _look(in_bag: bool, in_past: bool) -> tuple[str, str]:
    return ("bag", "on-bag") if in_bag else ("past", "on-past") if in_past else ("paper", "ink")


def paint_tree(
    canvas: Canvas, tree: Json, current: int | None, window: list[float], named: bool = False
) -> None:
    """The slots within `window` (left, top, right, bottom), with the subtree of `current` dark."""
    width, height = tree["pillWidth"], tree["pillHeight"]
    left, top, right, bottom = window

    def inside(slot: Json) -> bool:
        return (
            abs(2 * slot["x"] - left - right) <= right - left - width + 1
            and top + 9 <= slot["y"] <= bottom - 9
        )

    for slot in tree["slots"]:
        for child in (tree["slots"][i] for i in slot["below"]):
            if inside(slot) or inside(child):
                ends = [(min(max(s["x"], left), right), min(max(s["y"], top), bottom)) for s in (slot, child)]
                canvas.line(ends, "edge", 1.2)
    for slot in filter(inside, tree["slots"]):
        here = current is not None and slot["first"] <= current <= slot["last"]
        below = current is not None and tree["nodes"][current]["first"] <= slot["last"] < current
        fill, ink = _look(here, below)
        if slot["first"] < slot["last"]:
            canvas.pill(slot["x"], slot["y"] + 3, width, height, "paper", stroke="muted")
        canvas.pill(slot["x"], slot["y"], width, height, fill, stroke="muted", thickness=2 if here else 1)
        node = tree["nodes"][current if here else slot["last"]]
        canvas.text(slot["x"], slot["y"], node["label"], tree["font"], ink, "center")
        if named:
            canvas.text(slot["x"] + width / 2 + 3, slot["y"], node["name"], tree["font"] - 1, "muted")
