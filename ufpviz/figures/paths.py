"""Edge Disjoint Paths on the left, and the same graph with loads and capacities on the right."""

from __future__ import annotations

import math
from itertools import combinations, pairwise

from ufpviz.decomposition import Edge, Vertex
from ufpviz.drawing.shapes import Box, Line, Point, Text, disc
from ufpviz.errors import LimitError
from ufpviz.figures.plate import COLUMN, RADIUS, SMALL, Plate, all_routed, here_is, short_names
from ufpviz.problem import Instance, Solution, task_name
from ufpviz.reductions.disjoint_paths import DisjointPaths
from ufpviz.scene.colors import task_color, task_dashes
from ufpviz.scene.positions import positions

MAX_VERTICES, MAX_PAIRS = 50, 20
BORDER = 6.0
CLEARANCE = 12.0  # between two vertices, for a load to fit on their edge


def check_size(reduction: DisjointPaths) -> None:
    if len(reduction.instance.graph) > MAX_VERTICES or len(reduction.instance.tasks) > MAX_PAIRS:
        raise LimitError(
            f"A drawing holds at most {MAX_VERTICES} vertices and {MAX_PAIRS} pairs. "
            "Take fewer, or use decode()."
        )


def paths_plate(reduction: DisjointPaths, solution: Solution) -> Plate:
    instance = reduction.instance
    at, width, height = _placed(instance)
    plate = Plate(2 * width, top=height)
    short, key = short_names(list(instance.graph))
    names = dict(zip(instance.graph, short, strict=True))
    user = {frozenset(edge): z for z, route in solution.routes.items() for edge in pairwise(route)}
    for side, shift in (("disjoint paths", 0.0), ("flow", width)):
        here = {vertex: (x + shift, y) for vertex, (x, y) in at.items()}
        for u, v in instance.graph.edges:
            z, ends = user.get(frozenset((u, v))), [here[u], here[v]]
            plate.add(side, Line(ends) if z is None else Line(ends, task_color(z), 2.2, task_dashes(z)))
        for (u, v), (x, y) in _label_places(here, instance).items() if shift else ():
            plate.add(side, Box((x - 2.3, y - 1.4), (x + 2.3, y + 1.4), "paper", rounding=0.8))
            plate.add(side, Text((x, y), f"{int(frozenset((u, v)) in user)}/1", SMALL, "muted"))
        for vertex, point in here.items():
            terminal = any(vertex in task[:2] for task in instance.tasks)
            look = ("ink", 1.5) if terminal else ("edge", 0.6)
            plate.add(side, disc(point, RADIUS, "paper", *look), Text(point, names[vertex], SMALL))
    for z, task in enumerate(instance.tasks):
        y, pair = plate.bottom - 2, f"{names[task.source]} to {names[task.target]}"
        words = f"pair {z + 1}: {pair}", f"{task_name(z)}: {pair}, demand 1, profit 1"
        for x, text in zip((BORDER - RADIUS, width + BORDER - RADIUS), words, strict=True):
            if z in solution.routes:
                plate.add("key", Line([(x, y), (x + 9, y)], task_color(z), 2.2, task_dashes(z)))
            else:
                plate.add("key", Text((x, y), "left out", SMALL, "fault", "left"))
            plate.add("key", Text((x + 11, y), text, SMALL, align="left"))
        plate.bottom -= 4
    verdict = all_routed(solution, "the paths exist", "the paths do not exist")
    plate.caption = (
        "Left: pairs to be joined by paths that share no edge. Right: the same as tasks, with each "
        f"edge's load and capacity. {verdict}{here_is(key)}"
    )
    return plate


def _placed(instance: Instance) -> tuple[dict[Vertex, Point], float, float]:
    """Positions in one panel, and its size: half a column, or up to a whole one for a crowded graph."""
    at = positions(instance.graph)
    xs, ys = ([point[axis] for point in at.values()] or [0] for axis in (0, 1))
    across, up = max(xs) - min(xs), max(ys) - min(ys)
    extent = max(across, up) or 1
    closest = min(filter(None, (math.dist(p, q) for p, q in combinations(at.values(), 2))), default=extent)
    inner = min(max(COLUMN / 2 - 2 * BORDER, CLEARANCE * extent / closest), COLUMN)
    scale = min(inner / extent, 2 * CLEARANCE / closest)
    width = max(COLUMN / 2, across * scale + 2 * BORDER)
    left = (width - across * scale) / 2
    placed = {v: (left + (x - min(xs)) * scale, 4 + (y - min(ys)) * scale) for v, (x, y) in at.items()}
    return placed, width, up * scale + 8


def _label_places(at: dict[Vertex, Point], instance: Instance) -> dict[Edge, Point]:
    """For each edge with room for a label, the free place nearest to its middle."""
    places: dict[Edge, Point] = {}
    for u, v in sorted(instance.graph.edges, key=lambda edge: math.dist(at[edge[0]], at[edge[1]])):
        (x, y), (to_x, to_y) = at[u], at[v]
        for share in (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8):
            point = x + share * (to_x - x), y + share * (to_y - y)
            if all(math.dist(point, other) > 5.2 for other in [*at.values(), *places.values()]):
                places[u, v] = point
                break
    return places
