"""One step as a matplotlib figure, laid out as in the player."""

from __future__ import annotations

import re
from typing import Any

from matplotlib.axes import Axes

from ufpviz.dp.steps import Step
from ufpviz.dp.tables import Record
from ufpviz.dp.trace import Trace
from ufpviz.drawing.canvas import Canvas
from ufpviz.drawing.paint import Marks, node_marks, paint_graph, paint_tag, paint_tree
from ufpviz.errors import InputError
from ufpviz.scene import sheets
from ufpviz.scene.build import GRAPH_SIZE, rows_of, scene_of, step_number
from ufpviz.scene.labels import Json
from ufpviz.scene.tokens import Piece, pieces
from ufpviz.wording import shortened

WIDTH, HEIGHT = 934, 600
PANELS, NARRATION, TABLE, FOOTER = 34, 324, 392, 570  # where each begins
TREE, SIDE = GRAPH_SIZE[0], 660
ROW, ROWS = 24.5, 6


def draw_step(trace: Trace, step: int | Step, ax: Axes | None = None, record: Record | None = None) -> Any:
    scene, number = scene_of(trace), step_number(trace, step)
    chosen = None if record is None else rows_of(trace).index(trace.own(record))
    if chosen is not None and scene["rows"][chosen]["sheet"] != scene["steps"][number]["sheet"]:
        # With no step given, the record's own is meant.
        own = [i for i, s in enumerate(scene["steps"]) if s["sheet"] == scene["rows"][chosen]["sheet"]]
        own = [i for i in own if scene["steps"][i]["kind"] not in ("enter", "read-back")]
        if step != -1 or not own:
            raise InputError(f"{record!r} is not in the table of step {number}. Leave out the step.")
        number = own[-1]
    return _Slide(Canvas(ax, WIDTH, HEIGHT), scene, number, chosen).paint()


class _Slide:
    def __init__(self, canvas: Canvas, scene: Json, number: int, chosen: int | None) -> None:
        self.canvas, self.scene, self.number, self.chosen = canvas, scene, number, chosen
        self.graph, self.step = scene["graph"], scene["steps"][number]
        self.sheet = scene["sheets"][self.step["sheet"]]
        self.ids = range(self.sheet["first"], self.sheet["first"] + self.sheet["count"])
        self.selected = self.step["select"] if chosen is None else chosen
        self.row = {} if self.selected is None else scene["rows"][self.selected]
        self.blamed = self.row.get("reason", "kept") not in ["kept", *self.step["later"]]

    def paint(self) -> Any:
        canvas, scene, marks = self.canvas, self.scene, self.marks()
        canvas.box(0, NARRATION, WIDTH, TABLE - NARRATION, "panel")
        for y in (PANELS, NARRATION, TABLE, FOOTER):
            canvas.line([(0, y), (WIDTH, y)], "line", 1)
        for x in (TREE, SIDE):
            canvas.line([(x, PANELS), (x, NARRATION)], "line", 1)
        canvas.text(10, 17, shortened(scene["title"], 70), 14, bold=True)
        canvas.text(WIDTH - 10, 17, f"Step {self.number} of {len(scene['steps']) - 1}", 12, "muted", "right")
        drawn = self.step.get("shows") if self.chosen is None else None
        drawn = drawn or self.row.get("name")
        canvas.text(
            10,
            PANELS + 13,
            f"Graph{f', with {drawn}' if drawn else ''} · load/capacity · {self.graph['bound']}",
            12,
            "muted",
            bold=True,
        )
        self.paint_side(marks)
        self.paint_narration()
        self.paint_funnel()
        self.paint_table()
        self.paint_tree()
        canvas.move(0, PANELS + 22)
        paint_graph(canvas, self.graph, marks)
        return canvas.ax.figure

    def marks(self) -> Marks:
        step, rows = self.step, self.scene["rows"]
        marks = Marks() if step["node"] is None else node_marks(self.scene["tree"], step["node"])
        if step["node"] is None:
            drawn = list(self.ids)
        elif "walked" in step and self.chosen is None:
            drawn = self.scene["walk"][: step["walked"]]
        else:
            drawn = [self.selected] * bool(self.row)
            for row in drawn:
                drawn += rows[row]["sources"]
        routes: dict[int, list[int]] = {}
        for z, edges in (move for row in drawn for move in rows[row].get("moves", ())):
            routes.setdefault(z, []).extend(edges)
        marks.routes, marks.options, marks.left_out = (
            routes,
            dict(step.get("options", ())),
            step.get("leftOut", ()),
        )
        marks.band, marks.band_color = (
            step["band"],
            "present" if self.scene["algorithm"] == "xp" else "visible",
        )
        if self.blamed:
            marks.bad_edges, marks.rings = self.row["badEdges"], self.row["rings"]
        return marks

    def paint_tree(self) -> None:
        tree, current = self.scene["tree"], self.step["node"]
        node = tree["nodes"][-1 if current is None else current]
        status = (
            "Decomposition" if current is None else f"{node['name']} of {len(tree['nodes'])} · {node['kind']}"
        )
        self.canvas.move(0, 0)
        self.canvas.text(TREE + 9, PANELS + 13, status, 12, "muted", bold=True)
        zoom = min(max((SIDE - TREE - 4) / tree["width"], 0.85), 1)
        room = {"x": (SIDE - TREE - 4) / zoom, "y": (NARRATION - PANELS - 22) / zoom}
        left, top = (
            min(max(tree["slots"][node["slot"]][axis] - room[axis] / 2, 0), spare) if spare > 0 else spare / 2
            for axis, spare in (("x", tree["width"] - room["x"]), ("y", tree["height"] - room["y"]))
        )
        self.canvas.move(TREE + 2 - left * zoom, PANELS + 21 - top * zoom, zoom)
        paint_tree(self.canvas, tree, current, [left, top, left + room["x"], top + room["y"]])

    def paint_side(self, marks: Marks) -> None:
        canvas, step, left, y = self.canvas, self.step, SIDE + 9, PANELS + 13
        canvas.text(left, y, step["heading"], 12, "muted", bold=True)
        for i, (line, current) in enumerate(step["rule"], start=1):
            y += 20
            if current:
                canvas.box(SIDE, y - 10, WIDTH - SIDE, 20, "current")
                canvas.box(SIDE, y - 10, 3, 20, "bag")
            canvas.text(left, y, f"{i}. {line}", 12.3)
        tasks, room = self.graph["tasks"], int((NARRATION - 48 - y) // 16.5)
        for z, task in enumerate(tasks[:room]):
            line = "{{z{}}} {{s{}}} → {{s{}}}".format(z, *task["ends"])
            line += shortened(f", demand {task['demand']}, profit {task['profit']}", 28)
            cut = z + 1 == room < len(tasks)
            self.write(f"and {len(tasks) - z:,} more tasks" if cut else line, left, y + 22 + 16.5 * z, 11.5)
        key = [(look, look) for look in ("bag", "past", "future") if step["node"] is not None]
        if marks.band:
            key.append((marks.band_color, f"{marks.band_color} edge"))
        if marks.bad_edges or marks.rings:
            key.append(("fault", "detour, jump vertex" if self.row["reason"] == "superseded" else "at fault"))
        for i, (look, text) in enumerate(key):
            x, y = left + (0, 56, 112, 0, 112)[i], NARRATION - (26 if i < 3 else 11)
            outline = {"stroke": "fault", "dashes": (2, 1.3)} if look == "fault" else {"stroke": "muted"}
            canvas.circle(x + 5, y, 5, "paper" if look in ("future", "fault") else look, **outline)
            canvas.text(x + 14, y, text, 10.6, "muted")

    def paint_narration(self) -> None:
        sentence = self.step["say"]
        if self.chosen is not None:
            sentence = f"{{b|Dropped:}} {self.row['why']}" if self.blamed else f"{{b|{self.row['name']}:}}"
            sentence += " " + self.row["what"]
        for size in (14, 12.5, 11, 9.5):
            lines = self.wrapped(sentence, size, WIDTH - 24)
            if len(lines) * size * 1.3 < TABLE - NARRATION - 4:
                break
        for i, line in enumerate(lines[:5]):
            self.write(
                line, 12, (NARRATION + TABLE) / 2 + (i - (min(len(lines), 5) - 1) / 2) * size * 1.3, size
            )

    def paint_table(self) -> None:
        rows, step, canvas = self.scene["rows"], self.step, self.canvas
        listed = ["kept", *step["now"], *step["later"]]
        ids = [i for i in self.ids if rows[i].get("reason", "kept") in listed or i == self.selected]
        first = max(min(ids.index(self.selected) - 2, len(ids) - ROWS), 0) if self.row else 0
        shown = ids[first : first + ROWS]
        if len(ids) > ROWS:
            span = f"rows {first + 1:,}–{first + len(shown):,} of {len(ids):,}"
            canvas.text(WIDTH - 10, (FOOTER + HEIGHT) / 2, span, 11, "muted", "right")
        columns = [(i, column) for i, column in enumerate(self.sheet["columns"]) if column["kind"] != "to"]
        if sum(column["width"] for _, column in columns) > WIDTH:
            # Paper cannot scroll, so edges that are empty in all these rows give way.
            columns = [
                (i, c)
                for i, c in columns
                if "edge" not in c or any(rows[r]["cells"][i] != "·" for r in shown)
            ]
        zoom = min((WIDTH - 8) / sum(column["width"] for _, column in columns), 1)
        winner = self.row["winner"] if self.blamed else None
        for place, row in enumerate(shown):
            y = TABLE + 28 + ROW * place
            canvas.line([(0, y), (WIDTH, y)], "region", 1)
            if row in (self.selected, winner):
                bar = "good" if row == winner else "fault" if self.blamed else "bag"
                canvas.box(0, y, WIDTH, ROW, "current" if bar == "bag" else f"{bar}-row")
                canvas.box(0, y, 4, ROW, bar)
        x = 9.0
        for i, column in columns:
            heads = column["head"].split("\n")
            for line, head in enumerate(heads):
                y = TABLE + 14 + 11.5 * (line - (len(heads) - 1) / 2)
                self.write(head, x, y, sheets.HEAD_FONT * zoom, "muted", bold=True)
            for place, row in enumerate(shown):
                text, reason = rows[row]["cells"][i], rows[row].get("reason")
                if column["kind"] == "fate" and (reason in step["later"] if reason else step["later"]):
                    text = sheets.PENDING
                color = "fault" if text.startswith("✕") else "ink"
                self.write(text, x, TABLE + 28 + ROW * (place + 0.5), sheets.FONT * zoom, color)
            x += column["width"] * zoom

    def paint_funnel(self) -> None:
        sheet, step = self.sheet, self.step
        if sheet["node"] is not None:
            stages = [
                f"{sum(sheet['drops'].get(reason, 0) for reason in stage['reasons']):,} {stage['label']}"
                for stage in sheet["stages"]
                if stage["reasons"][0] not in step["later"]
            ]
            end = f"{{b|{step['size']:,} {'left' if step['later'] else 'kept'}}}"
            self.write(" → ".join([sheet["candidates"], *stages, end]), 9, (FOOTER + HEIGHT) / 2, 11.5)

    def wrapped(self, sentence: str, size: float, width: float) -> list[str]:
        lines, used = [""], 0.0
        for word in re.findall(r"(?:\{[^}]*\}|\S)+\s*", sentence):
            length = sum(piece.width(size) for piece in pieces(word, self.graph))
            if used and used + length > width:
                lines, used = [*lines, ""], 0
            lines[-1] += word
            used += length
        return lines

    def write(
        self, line: str, x: float, y: float, size: float, color: str = "ink", bold: bool = False
    ) -> None:
        """One line of a sentence. Neighbouring pieces that look alike are one text, so that they kern."""
        runs: list[Piece] = []
        for piece in filter(lambda piece: piece.text, pieces(line, self.graph)):
            kind = "z" if piece.kind == "z" else "b" if bold or piece.kind in ("v", "b") else ""
            joins = runs and runs[-1].kind == kind != "z"
            runs.append(Piece(kind, piece.number, (runs.pop().text if joins else "") + piece.text))
        for run in runs:
            width = run.width(size)
            if run.kind == "z":
                at = {"x": x + width / 2, "y": y, "width": width - 2}
                paint_tag(self.canvas, self.graph["tasks"][run.number], at, 0.85 * size)
            else:
                self.canvas.text(x, y, run.text, size, color, bold=run.kind == "b")
            x += width
