"""Figure 3: a coloured graph beside the path that Theorem 1.2 makes of it."""

from __future__ import annotations

import math
from itertools import groupby

import numpy as np

from ufpviz.drawing.shapes import Box, Line, Point, Text, disc
from ufpviz.errors import LimitError
from ufpviz.figures.plate import COLUMN, PADDING, RADIUS, SMALL, Plate, here_is, label, short_names
from ufpviz.figures.profile import draw_profile, profile_height
from ufpviz.problem import Solution
from ufpviz.reductions.clique import MulticoloredClique, Role
from ufpviz.scene.colors import task_color
from ufpviz.wording import series, subscript

MAX_VERTICES, MAX_COLORS = 40, 10


def check_size(reduction: MulticoloredClique) -> None:
    if len(reduction.vertices) > MAX_VERTICES or len(reduction.colors) > MAX_COLORS:
        raise LimitError(
            f"A drawing holds at most {MAX_VERTICES} vertices and {MAX_COLORS} colours, and this graph has "
            f"{len(reduction.vertices):,} and {len(reduction.colors):,}. Draw a subgraph, or use decode()."
        )


def clique_plate(reduction: MulticoloredClique, solution: Solution, profile: bool = True) -> Plate:
    graph, count = reduction.numbered, len(reduction.instance.graph)
    color: dict[int, int] = dict(graph.nodes(data="color"))
    k = max(color.values(), default=0)
    # A task of demand 0 earns nothing, so a solver may take it for any vertex.
    roles = [reduction.roles[z] for z in solution.routes if reduction.roles[z].demand]
    names, key = _names(reduction)

    ring = max(11.5, 1.25 * (len(graph) + k / 2))
    left = 2 * ring + 19
    pitch = max((COLUMN - left - 3) / max(count - 1, 1), 3.7 if k < 10 else 4.8)
    xs = [left + pitch * i for i in range(count)]
    rise = 0.3 if count < 30 else 0.22  # of an arc, for each millimetre of its span
    arcs = max((rise * (xs[r.right] - xs[r.left]) + 2 for r in roles), default=0)
    base = 12 + (profile_height(k) + 3 if profile else 0)
    plate = Plate(max(COLUMN, left + pitch * (count - 1) + 3), top=max(2 * ring + 19, base + arcs + 3))
    base += (plate.top - base - arcs - 3) / 2

    _colored_graph(plate, reduction, roles, names, (ring + 8.2, plate.top / 2), ring)
    _path(plate, color, names, xs, base)
    paints = {role: "ink" if role.kind == "edge" else task_color(color[role.owners[0]] - 1) for role in roles}
    for role, paint in paints.items():
        a, b = xs[role.left], xs[role.right]
        top, inset = base + 4 / 3 * (rise * (b - a) + 2), (b - a) / 8
        points = [(a, base), (a + inset, top), (b - inset, top), (b, base)]
        plate.add("chosen tasks", Line(points, paint, 0.4 + 0.5 * role.demand**0.8, curved=True))
    plate.add("path vertices", *(disc((x, base), 0.75) for x in xs))
    plate.caption = (
        "Left: a graph with its colour classes, and the chosen vertices and edges in bold. Right: the path, "
        "with two vertices for each of the graph's. Arcs are the chosen tasks of positive demand: "
        "black for an edge, coloured for a vertex, and thicker for more demand. "
    )
    if profile:
        capacities = [c for _, _, c in reduction.instance.graph.edges(data="capacity")]
        stops = [*(subscript("s", i + 1) for i in range(k)), *(name for name in names for _ in "st")]
        stops += [subscript("t", i + 1) for i in range(k)]
        draw_profile(plate, paints, stops, capacities, xs, base - 12 - profile_height(k))
        plate.caption += "Below, their demands stack up under the capacity line. "
        plate.caption += "Red dashes mark the gaps. " if "gaps" in plate.parts else ""
    plate.caption += _verdict(reduction, solution) + key
    return plate


def _names(reduction: MulticoloredClique) -> tuple[list[str], str]:
    """A label for each vertex that fits in its disc, and sentences that say what the labels stand for."""
    names, meanings = short_names(reduction.vertices)
    if reduction.colors != tuple(range(1, len(reduction.colors) + 1)):
        meanings += [f"{subscript('V', i)} = {label(c)}" for i, c in enumerate(reduction.colors, start=1)]
    key = here_is(meanings)
    if len(reduction.numbered) > len(names):
        return [*names, PADDING], f" The vertex {PADDING} is added to make the number of colours even.{key}"
    return names, key


def _colored_graph(
    plate: Plate,
    reduction: MulticoloredClique,
    roles: list[Role],
    names: list[str],
    centre: Point,
    ring: float,
) -> None:
    """The vertices go clockwise round a ring, with a space after each class."""
    graph = reduction.numbered
    color = dict(graph.nodes(data="color"))
    slots = len(graph) + max(color.values(), default=0) / 2

    def on_ring(j: float, i: int, radius: float = ring) -> Point:
        angle = 0.9 * math.pi - 2 * math.pi * (j + (i - 1) / 2) / slots
        return centre[0] + radius * math.cos(angle), centre[1] + radius * math.sin(angle)

    at = {j: on_ring(j, i) for j, i in color.items()}
    for i, first, last in _classes(color):
        band = [on_ring(first + step / 4, i) for step in range(4 * (last - first) + 1)]
        tint = task_color(i - 1) + "!30"
        plate.add("classes", Line(band, tint, 19.3) if last > first else disc(band[0], 3.4, tint, None))
        plate.add("classes", Text(on_ring((first + last) / 2, i, ring + 5.7), subscript("V", i), SMALL))
    bold = [role.owners for role in roles if role.kind == "edge"]
    for edges, stroke, width in ((graph.edges, "edge", 0.6), (bold, "ink", 1.5)):
        plate.add("edges", *(_chord(at, a, b, centre)._replace(stroke=stroke, width=width) for a, b in edges))
    chosen = {role.owners[0] for role in roles if role.kind == "vertex"}
    for j, point in at.items():
        look = ("ink", 1.5) if j in chosen else ("edge", 0.6)
        plate.add("vertices", disc(point, RADIUS, "paper", *look), Text(point, names[j], SMALL))


def _chord(at: dict[int, Point], a: int, b: int, centre: Point) -> Line:
    """An edge, bent towards the centre just enough to clear the vertices next to its ends."""
    ends = np.array([at[a], at[b]])
    beside = [at[j] for j in {(end + step) % len(at) for end in (a, b) for step in (-1, 1)} - {a, b}]
    thirds, t = np.linspace(ends[0], ends[1], 4)[1:3], np.linspace(0, 1, 40)[:, None]
    for pull in np.linspace(0, 0.6, 13):
        p, q = thirds + pull * (centre - thirds)
        curve = (1 - t) ** 3 * ends[0] + 3 * t * (1 - t) * ((1 - t) * p + t * q) + t**3 * ends[1]
        if all(np.hypot(*(curve - point).T).min() > RADIUS + 0.8 for point in beside):
            break
    return Line([at[a], tuple(p), tuple(q), at[b]], curved=True) if pull else Line([at[a], at[b]])


def _path(plate: Plate, color: dict[int, int], names: list[str], xs: list[float], y: float) -> None:
    k = max(color.values(), default=0)
    for i, first, last in _classes(color):
        a, b = xs[k + 2 * first] - 1.4, xs[k + 2 * last + 1] + 1.4
        plate.add("path", Box((a, y - 5.6), (b, y + 1.8), task_color(i - 1) + "!30", rounding=1.2))
        plate.add("path", Text(((a + b) / 2, y - 8), subscript("V", i), SMALL))
        for letter, x in (("s", xs[i - 1]), ("t", xs[i - 1 - k])):
            plate.add("path", Text((x, y - 3.3), subscript(letter, i), SMALL))
    if xs:
        plate.add("path", Line([(xs[0], y), (xs[-1], y)], "muted"))
    for j, name in enumerate(names):
        plate.add("path", Text(((xs[k + 2 * j] + xs[k + 2 * j + 1]) / 2, y - 3.3), name, SMALL))


def _classes(color: dict[int, int]) -> list[tuple[int, int, int]]:
    """Each colour with its first and last vertex."""
    groups = [(i, list(members)) for i, members in groupby(color, color.__getitem__)]
    return [(i, members[0], members[-1]) for i, members in groups]


def _verdict(reduction: MulticoloredClique, solution: Solution) -> str:
    target, clique = reduction.instance.profit_target, reduction.decode(solution)
    if clique is not None:
        members = series([label(vertex) for vertex in clique]) or "that is empty"
        return f"Every edge is full, so the profit is τ = {target} and the tasks name the clique {members}."
    if solution.meets_target is False:
        return (
            f"This earns {solution.profit} and no routing earns τ = {target}, so no clique has all colours."
        )
    return f"This routing earns {solution.profit}, short of τ = {target}, so it names no clique."
