"""Rows of a scene as a table, or as the grid of a join's pairs."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

from ufpviz.drawing.sentences import written
from ufpviz.drawing.shapes import Box, Line, Shape, Sketch, Text
from ufpviz.scene.sheets import FONT, HEAD_FONT
from ufpviz.scene.types import Column, Row, Scene, Sheet

HEAD, ROW, CELL = 25, 21.5, 35
SIDES = ("region", "other-region")  # of the sources, as their pasts are on the graph


@dataclass
class Tables:
    """Draws a scene's tables at a step that drops candidates for the reasons `now`, and for others `later`."""

    scene: Scene
    sheet: int | None  # the one that is being made
    selected: int | None
    now: Collection[str] = ()
    later: Collection[str] = ()

    def rows(self, sheet: Sheet, dropped: bool = False) -> list[int]:
        """The records, and with `dropped` the candidates that this step lists among them."""
        rows, listed = self.scene["rows"], {None, *self.now, *self.later} if dropped else {None}
        ids = range(sheet["first"], sheet["first"] + sheet["count"])
        return [i for i in ids if rows[i].get("reason") in listed or i == self.selected]

    def is_dropped(self, row: Row) -> bool:
        return "reason" in row and row["reason"] not in self.later

    def cells(self, row: Row) -> dict[str, str]:
        columns = self.scene["sheets"][row["sheet"]]["columns"]
        cells = {column["key"]: cell for column, cell in zip(columns, row["cells"], strict=True)}
        if self.later and not self.is_dropped(row):
            cells["fate"] = self.scene["pending"]
        return cells

    def fills(self) -> dict[int | None, str]:
        """For the selected row, its sources and the record that beat it."""
        if self.selected is None:
            return {}
        row = self.scene["rows"][self.selected]
        fills: dict[int | None, str] = dict(zip(row.get("sources", ()), SIDES, strict=False))
        if self.is_dropped(row):
            return fills | {row["winner"]: "good-row", self.selected: "fault-row"}
        return fills | {self.selected: "current"}

    def table(self, columns: list[Column], ids: list[int], corner: str, names: Mapping[int, str]) -> Sketch:
        """`corner` is the colour behind the table's name, and `names` replace those of some rows."""
        graph, fills = self.scene["graph"], self.fills()
        table = Sketch(sum(column["width"] for column in columns), HEAD + ROW * max(len(ids), 1))
        table.add("head", Box((0, 2), (columns[0]["width"] - 2, HEAD), corner))
        for place, i in enumerate(ids):
            y = HEAD + ROW * place
            table.add("rows", *[Box((0, y), (table.width, y + ROW), fills.get(i))] * (i in fills))
            table.add("rows", Line([(0, y), (table.width, y)], "line", 0.7))
            table.add("rows", *self._cells(columns, i, y + ROW / 2, names.get(i)))
        x = 4
        for column in columns:
            ink = "ink" if column["kind"] == "name" else "muted"
            table.add("head", written(column["head"], graph, (x, HEAD / 2 + 1), HEAD_FONT, ink, bold=True))
            x += column["width"]
        if not ids:
            table.add("rows", Text((4, HEAD + ROW / 2), "no records", HEAD_FONT, "muted", "left"))
        return table

    def _cells(self, columns: list[Column], i: int, y: float, name: str | None) -> Iterator[Shape]:
        row, x = self.scene["rows"][i], 0
        cells, dropped = self.cells(row), self.is_dropped(row)
        cells["name"] = name or cells.get("name") or "✕" * (dropped and columns[-1]["kind"] != "fate")
        changed = row.get("changed", ()) if row["sheet"] == self.sheet else ()
        for column in columns:
            if column["key"] in changed:
                yield Box((x + 1, y - 9), (x + column["width"] - 3, y + 9), "glow", rounding=3)
            if cell := cells.get(column["key"]):
                yield written(cell, self.scene["graph"], (x + 4, y), FONT, "fault" if dropped else "ink")
            x += column["width"]

    def grid(self, sheet: Sheet, down: list[int], across: list[int]) -> Sketch:
        """What became of each pair. Where a pair has several outcomes, a record goes before the others."""
        rows, fills = self.scene["rows"], self.fills()
        grid = Sketch(CELL * (len(across) + 1), HEAD + ROW * len(down))

        def cell(column: int, line: int, text: str, fill: str, ink: str, chosen: bool = False) -> None:
            x, y = CELL * column, HEAD + ROW * (line - 1)
            grid.add(
                "pairs",
                Box((x + 1, y + 1), (x + CELL - 1, y + ROW - 1), fill, "ink" if chosen else None, 1.6),
            )
            grid.add("pairs", Text((x + CELL / 2, y + ROW / 2), text, HEAD_FONT, ink, bold=not column * line))

        for place, i in enumerate(down, start=1):
            cell(0, place, rows[i]["name"], SIDES[0], "ink" if i in fills else "muted")
        for place, i in enumerate(across, start=1):
            cell(place, 0, rows[i]["name"], SIDES[1], "ink" if i in fills else "muted")
        ids = range(sheet["first"], sheet["first"] + sheet["count"])
        order = sorted(ids, key=lambda i: (i == self.selected, "reason" not in rows[i], -i))
        for (left, right), i in {tuple(rows[i]["sources"]): i for i in order}.items():
            cell(across.index(right) + 1, down.index(left) + 1, *self._fate(rows[i]), i == self.selected)
        return grid

    def _fate(self, row: Row) -> tuple[str, str, str]:
        """A mark, its background and its ink."""
        if not self.is_dropped(row):
            return "✓" if self.later else row["name"], "good-row", "ink"
        if row["winner"] is None:
            return "✕", "panel", "fault"
        winner = self.scene["rows"][row["winner"]]
        return "≤" + ("" if "reason" in winner else winner["name"]), "fault-row", "fault"
