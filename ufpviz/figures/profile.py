"""The load profile of a path: each task is a strip as tall as its demand, under the capacity line."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from itertools import groupby

from ufpviz.drawing.shapes import Box, Line, Text
from ufpviz.figures.plate import DASHED, SMALL, Plate, printed_width
from ufpviz.reductions.clique import Role

Column = list[Role | None]  # who has each unit of one edge's capacity, from the bottom up


def unit_height(capacity: int) -> float:
    return 4.4 if capacity <= 4 else 3.2


def profile_height(k: int) -> float:
    return (k // 2) ** 2 * unit_height((k // 2) ** 2) + 3


def columns(roles: Collection[Role], capacities: list[int]) -> Iterator[Column]:
    """Stack the tasks on each edge. A task keeps its units where it can, and hands them to the next."""
    column: Column = []
    for edge, capacity in enumerate(capacities):
        ended = [unit for unit, role in enumerate(column) if role and role.right == edge]
        column = [role if role and role.right > edge else None for role in column]
        # Those that stay longest go lowest, but those that run down the last steps go on top.
        starting = sorted((r for r in roles if r.left == edge), key=lambda r: (r.kind == "finish", -r.right))
        waiting = [*filter(None, column[capacity:]), *(role for role in starting for _ in range(role.demand))]
        column = [*column, *[None] * capacity][:capacity]
        free = sorted((unit for unit in range(capacity) if not column[unit]), key=lambda u: u not in ended)
        for unit, role in zip(free, waiting, strict=False):
            column[unit] = role
        yield column


def blocks(stacked: list[Column]) -> Iterator[tuple[Role | None, int, int, int, int]]:
    """The rectangles of one task, or of free room: (task, left, right, low, high)."""
    open_since: dict[tuple[Role | None, int, int], int] = {}
    for edge, column in enumerate([*stacked, []]):
        runs = [(role, list(units)) for role, units in groupby(range(len(column)), column.__getitem__)]
        here = {(role, units[0], units[-1] + 1): edge for role, units in runs}
        for (role, low, high), left in open_since.items():
            if (role, low, high) not in here:
                yield role, left, edge, low, high
        open_since = {run: open_since.get(run, edge) for run in here}


def draw_profile(
    plate: Plate,
    paints: dict[Role, str],
    names: list[str],
    capacities: list[int],
    xs: list[float],
    y: float,
) -> None:
    """`names` and `xs` are those of the path's vertices."""
    if not capacities:
        return
    plate.add("loads")  # under the gaps
    most = max(capacities)
    unit = unit_height(most)
    for role, left, right, low, high in blocks(list(columns(paints, capacities))):
        corners = (xs[left], y + low * unit), (xs[right], y + high * unit)
        part, text, box = "gaps", "gap", Box(*corners, "paper", "fault", 0.8, DASHED)
        if role:
            fill = {"edge": "line", "vertex": paints[role]}.get(role.kind, paints[role] + "!45")
            part, box = "loads", Box(*corners, fill, "paper")
            text = "" if role.kind == "vertex" else f"{names[role.left]}–{names[role.right]}"
        plate.add(part, box)
        if text and printed_width(text) + 0.6 < xs[right] - xs[left]:
            middle = (xs[left] + xs[right]) / 2, y + (low + high) / 2 * unit
            plate.add(part, Text(middle, text, SMALL, "ink" if role else "fault"))
    steps = [(x, y + capacity * unit) for i, capacity in enumerate(capacities) for x in xs[i : i + 2]]
    plate.add(
        "capacity", Line([(xs[0], y), *steps, (xs[-1], y)], "ink", 1.1), Line([(xs[0], y), (xs[-1], y)])
    )
    above = xs[capacities.index(most)], y + most * unit + 2
    plate.add("capacity", Text(above, f"capacity {most}", SMALL, align="left"))
