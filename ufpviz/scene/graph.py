"""The graph on a canvas: its vertices spread out, with their names, edges and tasks."""

from __future__ import annotations

import math
from collections.abc import Collection
from itertools import combinations
from statistics import median

from ufpviz.problem import Instance, task_name
from ufpviz.scene import colors
from ufpviz.scene.labels import place_labels
from ufpviz.scene.positions import nudge, positions
from ufpviz.scene.text import full_names, one_line, short_names, text_width
from ufpviz.scene.types import Edge, Graph, Tag, Task, Vertex
from ufpviz.wording import shortened

MAX_LABELLED = 150  # vertices; a larger graph is drawn as dots
ALL_LOADS = 24  # edges; a larger graph shows loads only where they matter


def graph_scene(
    instance: Instance, width: float, height: float, labels: Collection[object] | None = None
) -> Graph:
    """Vertices, edges and tasks by number. With the `labels` of own rules, there are no capacities or tasks."""
    graph, network = instance.graph, instance.network
    number = network.number
    room = math.sqrt(width * height / max(len(graph), 1))
    radius = min(room / 13 + 5, 15.0) if len(graph) <= MAX_LABELLED else max(room / 6, 1.5)
    names = full_names(graph)
    roomy = len(graph) <= 16 and any(len(name) > 6 for name in names)
    margin = complex(4.2 if roomy else 2.3, 2.3) * radius + complex(4, 4)
    points = _fitted(list(positions(graph).values()), complex(width, height), margin, radius)
    bound = "any length" if instance.max_length is None else f"ℓ = {instance.max_length}"
    scene = Graph(
        width=width,
        height=height,
        box=[0, 0, width, height],
        bound=bound if labels is None else "",
        radius=radius,
        font=min(12.0, max(0.87 * radius, 7.5)),
        labelled=len(graph) <= MAX_LABELLED,
        allLoads=labels is None and len(network.edges) <= ALL_LOADS,
        vertices=[
            _vertex(name, short, point, radius)
            for name, short, point in zip(names, short_names(names), points, strict=True)
        ],
        edges=[
            Edge(u=number[u], v=number[v], capacity=str(capacity), label=None)
            for (u, v), capacity in zip(network.edges, network.capacity, strict=True)
        ],
        tasks=[
            Task(
                **_tag(task_name(z), z),
                title=one_line(task.name) if task.name and task.name != task_name(z) else "",
                ends=[number[task.source], number[task.target]],
                demand=str(task.demand),
                profit=str(task.profit),
                dashes=colors.task_dashes(z),
            )
            for z, task in enumerate(instance.tasks if labels is None else ())
        ],
        tags=[],
        labels=[_tag(shortened(name, 24), i) for i, name in enumerate(full_names(labels or ()))],
    )
    if scene["labelled"] and points:
        place_labels(scene)
    elif points:
        # A long strip fills little of the canvas, so its dots are closer than their number suggests.
        lengths = [abs(points[edge["u"]] - points[edge["v"]]) for edge in scene["edges"]]
        scene["radius"] = max(min(radius, median(lengths or [width]) / 4), 1.5)
        scene["box"][1::2] = min(p.imag for p in points) - 14, max(p.imag for p in points) + 14
    return scene


def _tag(name: str, number: int) -> Tag:
    return Tag(name=name, color=colors.task_color(number), ink=colors.task_ink(number))


def _vertex(name: str, short: str, at: complex, radius: float) -> Vertex:
    font = round(min(0.9 * radius, 1.65 * radius / max(text_width(short, 1), 0.1)), 1)
    return Vertex(name=name, short=short, x=round(at.real, 1), y=round(at.imag, 1), font=font, label=None)


def _fitted(
    places: list[tuple[float, float]], size: complex, margin: complex, radius: float
) -> list[complex]:
    """Scale to the canvas, stretching a little, and make room where vertices crowd."""
    count, inner = len(places), size - 2 * margin
    if count < 2:
        return [size / 2] * count
    largest = max(abs(value) for place in places for value in place) or 1
    xs, ys = [x / largest for x, _ in places], [-y / largest for _, y in places]
    least = max(_span(xs), _span(ys)) / 1000 or 1
    # A graph of two or three vertices should not fill the room.
    across = min(inner.real, 170 * (count - 1)) / max(_span(xs), least)
    down = min(inner.imag, 170 * (count - 1)) / max(_span(ys), least)
    xs, ys = _scaled(xs, min(across, 1.5 * down), size.real), _scaled(ys, min(down, 1.5 * across), size.imag)
    points = list(map(complex, xs, ys))
    if count > MAX_LABELLED:
        return points
    gap = min(4.2 * radius, 0.68 * math.sqrt((size - margin).real * (size - margin).imag / count))
    if _span(ys) < 1:
        gap = min(gap, 3 * radius)
        if _span(xs) < gap * (count - 1):
            # A line too long for the canvas folds into a zigzag.
            for place, v in enumerate(sorted(range(count), key=xs.__getitem__)):
                points[v] += (-1j, 0, 1j, 0)[place % 4] * gap
    elif any(abs(a - b) < 0.9 * gap for a, b in combinations(points, 2)):
        points = list(map(complex, _evened(xs), _evened(ys)))
    return _parted(points, gap, 0.9 * margin, size - 0.9 * margin)


def _span(values: list[float]) -> float:
    return max(values) - min(values)


def _scaled(values: list[float], scale: float, length: float) -> list[float]:
    middle = (min(values) + max(values)) / 2
    return [(value - middle) * scale + length / 2 for value in values]


def _evened(values: list[float]) -> list[float]:
    """Moved towards even spacing, in the same order: a map's crowded coast widens and its plains shrink."""
    distinct = sorted({round(value, 1) for value in values})
    step = _span(distinct) / max(len(distinct) - 1, 1)
    return [0.45 * value + 0.55 * (distinct[0] + step * distinct.index(round(value, 1))) for value in values]


def _parted(points: list[complex], gap: float, low: complex, high: complex) -> list[complex]:
    """Push vertices apart until they are `gap` from each other, between the corners `low` and `high`."""
    points = [point + nudge(v) / 1e4 for v, point in enumerate(points)]
    for turn in range(120):
        if turn % 10 == 0:
            near = [(u, v) for v, b in enumerate(points) for u in range(v) if abs(points[u] - b) < 2 * gap]
        moved = points.copy()
        for u, v in near:
            apart = points[u] - points[v] or nudge(u) / 1e4
            if abs(apart) < gap:
                push = 0.3 * apart * (gap / abs(apart) - 1)
                moved[u], moved[v] = moved[u] + push, moved[v] - push
        if moved == points:
            break
        points = [
            complex(min(max(p.real, low.real), high.real), min(max(p.imag, low.imag), high.imag))
            for p in moved
        ]
    return points
