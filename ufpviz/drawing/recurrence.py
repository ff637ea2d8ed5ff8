"""A table beside those that it is made from, in the richest form that fits: a grid of pairs, ties, or a sum."""

from __future__ import annotations

from dataclasses import dataclass

from ufpviz.decomposition import Node
from ufpviz.dp.trace import Trace
from ufpviz.drawing.sentences import measured, wrapped, written
from ufpviz.drawing.shapes import Box, Line, Sketch, Text, moved, side_by_side
from ufpviz.drawing.table import HEAD, ROW, SIDES, Tables
from ufpviz.scene.build import scene_of
from ufpviz.scene.sheets import EMPTY, FONT
from ufpviz.scene.types import Column, Sheet
from ufpviz.wording import counted

WIDTH = 918
SMALLEST = 0.82  # a form shrinks this far before it is given up
LINES_IN_CELL = 16
RECORD = ("name", "edge", "vertex", "text", "profit")  # the kinds of column that say what a record is


def recurrence(trace: Trace, node: Node, rank: int | None = None) -> Sketch:
    """How one table is made. The row that the optimum uses is marked and explained, or else the first."""
    scene, number = scene_of(trace), trace.tables.index(trace.table(node, rank))
    sheet, graph, rows = scene["sheets"][number], scene["graph"], scene["rows"]
    board = Board(scene, number, None, scene["fates"], lines=LINES_IN_CELL)
    board.selected = max(board.rows(sheet), key=lambda i: "star" in rows[i], default=None)
    tables = board.making(sheet)
    title = f"{sheet['name']}: {scene['tree']['nodes'][node.index]['title']}"
    notes = [board.funnel(sheet, len(board.rows(sheet))), tables.caption]
    width = max(tables.width, 560)
    story = "" if board.selected is None else "{{b|{name} ★:}} {what}".format_map(rows[board.selected])
    lines = wrapped(
        story if "star" in rows[board.selected or 0] else story.replace(" ★", "", 1), graph, 13, width - 8
    )
    top = 34 + 19 * len(lines)
    notes = [line for note in notes if note for line in wrapped(note, graph, 11.5, width - 8)]
    sketch = Sketch(
        width + 16, top + tables.height + 12 + 17 * len(notes), f"How the table is made at {title}"
    )
    sketch.add(
        "title", Box((0, 0), (sketch.width, top - 4), "panel"), Text((12, 15), title, 13, "ink", "left", True)
    )
    sketch.add("title", *(written(line, graph, (12, 35 + 19 * i), 13) for i, line in enumerate(lines)))
    sketch.add("tables", *moved(tables.shapes(), 8, top))
    for i, note in enumerate(notes):
        sketch.add("notes", written(note, graph, (12, top + tables.height + 15 + 17 * i), 11.5, "muted"))
    return sketch


@dataclass
class Board(Tables):
    """At most `lines` rows high and WIDTH wide. The caption of each sketch says what is left out."""

    lines: int = 7

    def making(self, sheet: Sheet) -> Sketch:
        sources = [self.scene["sheets"][i] for i in sheet["sources"]]
        sizes, listed = [len(self.rows(source)) for source in sources], self.rows(sheet, dropped=True)
        if len(sources) == 2 and sheet["complete"] and max(sizes) <= self.lines:
            # The grid has the dropped candidates already.
            form = self.pairs(sheet, sources, [i for i in listed if i in self.rows(sheet) or self.later])
        elif len(sources) == 1 and sizes[0] <= 3 * self.lines:
            form = self.ties(sheet, sources[0], listed)
        else:
            form = None
        return _fitted(form if form and SMALLEST * form.width <= WIDTH else self.sum(sheet, sources, listed))

    def inputs(self, sheets: list[Sheet]) -> Sketch:
        """The two tables that a join is about to pair."""
        form = side_by_side(*self.product(sheets))
        if SMALLEST * form.width > WIDTH:
            ids = [i for sheet in sheets for i in self.rows(sheet)[: self.lines // 2]]
            form = self.aligned(sheets, ids, {i: self.full_name(i) for i in ids}, RECORD, "")
        sizes = (f"{sheet['name']} has {counted(len(self.rows(sheet)), 'record')}" for sheet in sheets)
        form.caption = ", ".join(sizes)
        return _fitted(form)

    def product(self, sheets: list[Sheet]) -> list[Sketch]:
        left, right = (
            self.brief(s, self.rows(s)[: self.lines], side) for s, side in zip(sheets, SIDES, strict=True)
        )
        return [left, _sign("×", min(left.height, right.height)), right]

    def pairs(self, sheet: Sheet, sources: list[Sheet], listed: list[int]) -> Sketch:
        grid, shown = self.grid(sheet, *map(self.rows, sources)), self.window(listed)
        parts = [*self.product(sources), Sketch(10, 0), grid, _sign("→", grid.height)]
        form = side_by_side(*parts, self.brief(sheet, shown, "bag"))
        key = "{} down, {} across. ✕ is rejected, ≤ is beaten".format(*(source["name"] for source in sources))
        form.caption = _notes(key, _folded(sheet["columns"]), _span(shown, listed))
        return form

    def ties(self, sheet: Sheet, source: Sheet, listed: list[int]) -> Sketch:
        rows, shown, before = self.scene["rows"], self.window(listed), self.rows(source)
        if len(before) > self.lines:
            before = sorted({rows[i]["sources"][0] for i in shown})
        left, right = self.brief(source, before, SIDES[0]), self.brief(sheet, shown, "bag", "how", "fate")
        if SMALLEST * (left.width + 70 + right.width) > WIDTH:
            right = self.brief(sheet, shown, "bag", "how")
        ties = Sketch(min(max(WIDTH - left.width - right.width, 70), 150), 0)
        for place, i in enumerate(shown):
            row, color = rows[i], "edge"
            if "how" in self.cells(row) and "moves" in row:
                color = self.scene["graph"]["tasks"][row["moves"][0][0]]["color"]
            start, end = (HEAD + ROW * (line + 0.5) for line in (before.index(row["sources"][0]), place))
            points = [(2, start), (ties.width / 2, start), (ties.width / 2, end), (ties.width - 2, end)]
            width = (1.2 if color == "edge" else 2) + 1.4 * (i == self.selected)
            ties.add("ties", Line(points, color, width, (3, 2) if self.is_dropped(row) else (), curved=True))
        form = side_by_side(left, ties, right)
        form.caption = _notes(_folded(sheet["columns"]), _span(shown, listed))
        return form

    def sum(self, sheet: Sheet, sources: list[Sheet], listed: list[int]) -> Sketch:
        """The selected row under its sources and above its neighbours, or with no sources just the table."""
        row = self.scene["rows"][self.selected] if self.selected in listed else None
        terms = row.get("sources", []) if row else []
        shown, names = self.window(listed, self.lines - len(terms)), {}
        span = _span(shown, listed)
        if row and terms:
            shown.sort(key=lambda i: i != self.selected)
            names = {i: "+ " * place + self.full_name(i) for place, i in enumerate(terms)}
            names[shown[0]] = f"{'=' if len(terms) == 2 else '→'} {self.cells(row)['name']}"
        kinds = (*RECORD, "how", "from", "fate")
        form = self.aligned([sheet, *(sources if terms else [])], terms + shown, names, kinds, sheet["name"])
        y = HEAD + ROW * len(terms)
        form.add("sum", *[Line([(0, y), (form.width, y)], "ink", 1.6)] * bool(terms))
        form.caption = _notes(form.caption, span)
        return form

    def aligned(
        self, sheets: list[Sheet], ids: list[int], names: dict[int, str], kinds: tuple[str, ...], head: str
    ) -> Sketch:
        """Rows of several tables in one. Paper cannot scroll, so edges that are empty in these rows fold away."""
        merged: dict[str, Column] = {}
        for sheet in sheets:
            for column in sheet["columns"]:
                if column["kind"] in (kinds if sheet is sheets[0] else RECORD):
                    merged[column["key"]] = max(
                        merged.get(column["key"], column), column, key=lambda c: c["narrow"]
                    )
        cells = [self.cells(self.scene["rows"][i]) for i in ids]
        columns = [column.copy() for column in merged.values()]
        columns.sort(key=lambda column: kinds.index(column["kind"]))
        for column in columns:
            column["empty"] = "edge" in column and all(
                row.get(column["key"], EMPTY) == EMPTY for row in cells
            )
        if columns[0]["kind"] == "name":
            room = max([measured(name, self.scene["graph"], FONT) + 14 for name in names.values()], default=0)
            columns[0]["head"] = columns[0]["brief"] = head
            columns[0]["width"] = columns[0]["narrow"] = round(max(room, columns[0]["width"]))
        shown = [column for column in columns if not column["empty"]]
        if sum(column["width"] for column in shown) > WIDTH:
            shown = [_narrowed(column) for column in shown if column["kind"] != "from"]
        form = self.table(shown, ids, "bag" if columns[0]["kind"] == "name" and head else "paper", names)
        form.caption = _folded(columns)
        return form

    def brief(self, sheet: Sheet, ids: list[int], corner: str, *more: str) -> Sketch:
        columns = [c for c in sheet["columns"] if c["kind"] in RECORD + more and not c.get("empty")]
        return self.table(list(map(_narrowed, columns)), ids, corner, {})

    def window(self, ids: list[int], lines: int = 0) -> list[int]:
        """The rows around the selected one."""
        lines = lines or self.lines
        first = ids.index(self.selected) - lines // 2 if self.selected in ids else 0
        return ids[max(min(first, len(ids) - lines), 0) :][:lines]

    def full_name(self, i: int) -> str:
        row = self.scene["rows"][i]
        return f"{self.scene['sheets'][row['sheet']]['name']}·{row['name']}"

    def funnel(self, sheet: Sheet, size: int) -> str:
        stages = [
            f"{sum(sheet['drops'].get(reason, 0) for reason in stage['reasons']):,} {stage['label']}"
            for stage in sheet["stages"]
            if stage["reasons"][0] not in self.later
        ]
        return " → ".join(
            [sheet["candidates"], *stages, f"{{b|{size:,} {'left' if self.later else 'kept'}}}"]
        )


def _narrowed(column: Column) -> Column:
    return {**column, "head": column["brief"], "width": column["narrow"]}


def _sign(sign: str, height: float) -> Sketch:
    return Sketch(24, height, parts={"sign": [Text((12, (HEAD + height) / 2), sign, 16, "muted")]})


def _fitted(form: Sketch) -> Sketch:
    zoom = min(WIDTH / form.width, 1)
    shapes = list(moved(form.shapes(), 0, 0, zoom))
    return Sketch(zoom * form.width, zoom * form.height, form.caption, {"tables": shapes})


def _folded(columns: list[Column]) -> str:
    count = sum(column.get("empty", False) for column in columns)
    return f"{counted(count, 'empty column')} folded" if count else ""


def _span(shown: list[int], listed: list[int]) -> str:
    return f"{len(shown)} of {len(listed):,} rows" if len(shown) < len(listed) else ""


def _notes(*notes: str) -> str:
    return " · ".join(filter(None, notes))
