"""Bins or a knapsack on the left, and on the right the same items as strands in pipes."""

from __future__ import annotations

from itertools import accumulate

from ufpviz.drawing.shapes import Box, Line, Point, Text, disc
from ufpviz.errors import LimitError
from ufpviz.figures.plate import COLUMN, DASHED, MARGIN, SMALL, Plate, all_routed, label, printed_width
from ufpviz.problem import Instance, Solution, task_name
from ufpviz.reductions.bin_packing import BinPacking
from ufpviz.reductions.knapsack import Knapsack
from ufpviz.scene.colors import task_color
from ufpviz.wording import series

MAX_ITEMS, MAX_BINS = 40, 12
LEFT, SHELF = 14.0, 42.0  # where the bins start, and their greatest length
SOURCE, TARGET = 66.0, COLUMN - 5.5
PIPE, ROW = 6.0, 13.0


def check_size(reduction: BinPacking | Knapsack) -> None:
    items, bins = len(reduction.instance.tasks), len(reduction.instance.graph) - 2
    if items > MAX_ITEMS or bins > MAX_BINS:
        raise LimitError(
            f"A drawing holds at most {MAX_ITEMS} items and {MAX_BINS} bins. Take fewer, or use decode()."
        )


def bins_plate(reduction: BinPacking, solution: Solution) -> Plate:
    bins = dict(zip(reduction.middles, reduction.contents(solution.routes), strict=True))
    plate = _plate(reduction.instance, bins, reduction.capacity, through=True)
    verdict = all_routed(solution, "the items fit", "the items do not fit")
    plate.caption = (
        "Left: the bins, with each item's task and size. Right: one path from s to t for each bin, with its "
        f"load and capacity, and each task as a strand as thick as its demand. {verdict}{plate.caption}"
    )
    return plate


def knapsack_plate(reduction: Knapsack, solution: Solution) -> Plate:
    tasks, capacity = reduction.instance.tasks, reduction.instance.graph["s"]["t"]["capacity"]
    plate = _plate(reduction.instance, {"packed": reduction.decode(solution)}, capacity, through=False)
    values = ", ".join(f"{task_name(z)} = {label(task.profit)}" for z, task in enumerate(tasks)) or "none"
    plate.caption = (
        "Left: the knapsack, with each item's task and weight. Right: one edge with its load and capacity, "
        f"and each task as a strand as thick as its demand. Values: {values}. "
        f"{'The best' if solution.optimal else 'This'} choice earns {label(solution.profit)}.{plate.caption}"
    )
    return plate


def _plate(instance: Instance, bins: dict[str, list[int]], capacity: int, through: bool) -> Plate:
    """With `through`, each bin's pipe passes through a vertex of its name."""
    sizes = [task.demand for task in instance.tasks]
    longest = max(capacity, *sizes, 1)
    plate = Plate(COLUMN, top=ROW * max(len(bins), 1) + 2)
    middle, full = plate.top / 2 - 1.5, SHELF * (capacity / longest)
    pipe = PIPE if through else 1.4 * PIPE
    for row, (name, items) in enumerate(bins.items()):
        y = middle + ROW * ((len(bins) - 1) / 2 - row)
        bend = (SOURCE + TARGET) / 2
        spine = [(SOURCE, middle), (bend - 7, y), (bend + 7, y), (TARGET, middle)]
        plate.add("bins", Text((LEFT - 2, y), name, SMALL, align="right"))
        plate.add("pipes", _strand(spine, -pipe / 2, pipe / 2, "paper"))
        loads = [0, *accumulate(sizes[z] for z in items)]
        for z, before, after in zip(items, loads, loads[1:], strict=False):
            if sizes[z]:
                _item(plate, z, sizes[z], LEFT + SHELF * (before / longest), SHELF * (sizes[z] / longest), y)
                low, high = (pipe * (0.5 - load / capacity) for load in (after, before))
                plate.add("pipes", _strand(spine, low, high, task_color(z) + "!55", "paper"))
        plate.add("pipes", _strand(spine, -pipe / 2, pipe / 2, None))
        plate.add("bins", Box((LEFT, y - 3.6), (LEFT + full, y + 3.6), None, "ink", 1.1))
        plate.add(
            "labels", Text((bend, y + pipe / 2 + 2.1), f"{label(loads[-1], 12)}/{label(capacity, 12)}", SMALL)
        )
        if through:
            plate.add("labels", disc((bend, y), 3.2), Text((bend, y), name, SMALL))
    for name, x in (("s", SOURCE), ("t", TARGET)):
        plate.add("labels", disc((x, middle), pipe / 2 + 0.3), Text((x, middle), name))
    thin = [
        f"{task_name(z)} of size {label(sizes[z])}{f' in {name}' if through else ''}"
        for name, items in bins.items()
        for z in items
        if not _fits(z, sizes[z], SHELF * (sizes[z] / longest))
    ]
    plate.caption = f" Packed but too thin for a label: {series(thin)}." if thin else ""
    packed = {z for items in bins.values() for z in items}
    _left_out(plate, {z: size for z, size in enumerate(sizes) if z not in packed}, longest)
    return plate


def _left_out(plate: Plate, sizes: dict[int, int], longest: int) -> None:
    """The items in no bin, in rows under the drawing."""
    if sizes:
        plate.add("left out", Text((LEFT - 2, -5), "left out", SMALL, align="right"))
    x = float(COLUMN)
    for z, size in sizes.items():
        length = SHELF * (size / longest)
        room = max(length, printed_width(task_name(z)) + 1, printed_width(label(size)) + 1)
        if x + room > COLUMN - MARGIN:
            x, plate.bottom = LEFT, plate.bottom - 9.5
        y = plate.bottom + 4.5
        _item(plate, z, size, x, room, y, packed=False)
        x += room + 2


def _item(plate: Plate, z: int, size: int, x: float, length: float, y: float, packed: bool = True) -> None:
    look = (task_color(z) + "!55", "paper", 0.6, ()) if packed else ("paper", task_color(z), 0.8, DASHED)
    part = "bins" if packed else "left out"
    plate.add(part, Box((x, y - 3.6), (x + length, y + 3.6), *look))
    if _fits(z, size, length):
        for text, dy in ((task_name(z), 1.5), (label(size), -1.6)):
            plate.add(part, Text((x + length / 2, y + dy), text, SMALL))


def _fits(z: int, size: int, length: float) -> bool:
    return max(printed_width(task_name(z)), printed_width(label(size))) + 0.4 <= length


def _strand(spine: list[Point], low: float, high: float, fill: str | None, stroke: str = "ink") -> Line:
    outline = [(x, y + low) for x, y in spine] + [(x, y + high) for x, y in reversed(spine)]
    return Line(outline, stroke, 0.6, fill=fill)
