"""The graph on a canvas: its vertices spread out, with their names, edges and tasks."""

from __future__ import annotations

import math

import numpy as np

from ufpviz.problem import Instance, task_name
from ufpviz.scene import colors
from ufpviz.scene.labels import Json, place_labels
from ufpviz.scene.positions import positions
from ufpviz.scene.text import full_names, one_line, short_names, text_width

MAX_LABELLED = 150  # vertices; a larger graph is drawn as dots
ALL_LOADS = 24  # edges; a larger graph shows loads only where they matter


def graph_scene(instance: Instance, width: float, height: float, labels: list[str] | None = None) -> Json:
    """Vertices, edges and tasks by number. With the `labels` of own rules, there are no capacities or tasks."""
    graph, network = instance.graph, instance.network
    number = {vertex: i for i, vertex in enumerate(graph)}
    room = math.sqrt(width * height / max(len(graph), 1))
    radius = min(room / 13 + 5, 15.0) if len(graph) <= MAX_LABELLED else max(room / 6, 1.5)
    font = min(12.0, max(0.87 * radius, 7.5))
    names = full_names(graph)
    roomy = len(graph) <= 16 and any(len(name) > 6 for name in names)
    margin = np.array([4.2 if roomy else 2.3, 2.3]) * radius + 4
    points = np.array(list(positions(graph).values())).reshape(-1, 2)
    points = _fitted(points, np.array([width, height]), margin, radius)
    scene: Json = {
        "width": width,
        "height": height,
        "bound": "any length" if instance.max_length is None else f"ℓ = {instance.max_length}",
        "radius": radius,
        "font": font,
        "labelled": len(graph) <= MAX_LABELLED,
        "allLoads": len(network.edges) <= ALL_LOADS,
        "vertices": [
            {"name": name, "short": short, "x": x, "y": y, "font": _font_inside(short, radius), "label": None}
            for name, short, (x, y) in zip(names, short_names(names), points.round(1).tolist(), strict=True)
        ],
        "edges": [
            {"u": number[u], "v": number[v], "capacity": str(capacity), "label": None}
            for (u, v), capacity in zip(network.edges, network.capacity, strict=True)
        ],
        "tasks": [
            {
                "name": task_name(z),
                "title": one_line(task.name) if task.name and task.name != task_name(z) else "",
                "ends": [number[task.source], number[task.target]],
                # As text, since JavaScript's numbers are not exact beyond 2⁵³.
                "demand": str(task.demand),
                "profit": str(task.profit),
                "color": colors.task_color(z),
                "ink": colors.task_ink(z),
                "dashes": colors.task_dashes(z),
            }
            for z, task in enumerate(instance.tasks)
        ],
        "tags": [],
        "labels": [
            {"name": one_line(label), "color": colors.task_color(i), "ink": colors.task_ink(i)}
            for i, label in enumerate(labels or ())
        ],
        "box": [0, 0, width, height],
    }
    if labels is not None:
        scene |= {"bound": "", "allLoads": False, "tasks": []}
    if scene["labelled"]:
        place_labels(scene)
    return scene


def _font_inside(text: str, radius: float) -> float:
    return round(min(0.9 * radius, 1.65 * radius / max(text_width(text, 1), 0.1)), 1)


def _fitted(points: np.ndarray, size: np.ndarray, margin: np.ndarray, radius: float) -> np.ndarray:
    """Scale to the canvas, stretching a little, and make room where vertices crowd."""
    count = len(points)
    if count < 2:
        return points * 0 + size / 2
    points = points / (np.abs(points).max() or 1)
    span = np.ptp(points, axis=0)
    span = np.maximum(span, span.max() / 1000 or 1)
    # A graph of two or three vertices should not fill the room.
    scale = np.minimum(size - 2 * margin, 170 * (count - 1)) / span
    scale = np.minimum(scale, 1.5 * scale.min())
    points = (points - (points.min(0) + points.max(0)) / 2) * scale * [1, -1] + size / 2
    if count > MAX_LABELLED:
        return points
    gap = min(4.2 * radius, 0.68 * math.sqrt((size - margin).prod() / count))
    if np.ptp(points[:, 1]) < 1:
        gap = min(gap, 3 * radius)
        if np.ptp(points[:, 0]) < gap * (count - 1):
            # A line too long for the canvas folds into a zigzag.
            points[np.argsort(points[:, 0]), 1] += np.resize([-1, 0, 1, 0], count) * gap
    elif (np.linalg.norm(points[:, None] - points, axis=2) + np.eye(count) * gap).min() < 0.9 * gap:
        points = 0.45 * points + 0.55 * np.column_stack([_evened(axis) for axis in points.T])
    nudge = np.random.default_rng(0).normal(0, 1e-4, points.shape)  # parts vertices that coincide
    for _ in range(120):
        apart = (points + nudge)[:, None] - (points + nudge)
        distance = np.maximum(np.linalg.norm(apart, axis=2), 1e-9)[..., None]
        push = (apart / distance * np.maximum(gap - distance, 0)).sum(1)
        points = np.clip(points + 0.3 * push, margin * 0.9, size - margin * 0.9)
    return points


def _evened(values: np.ndarray) -> np.ndarray:
    """The same order and range, evenly spaced: a map's crowded coast widens and its plains shrink."""
    distinct, place = np.unique(values.round(1), return_inverse=True)
    return np.linspace(distinct[0], distinct[-1], len(distinct))[place]
