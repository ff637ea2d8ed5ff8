"""A table as it is shown: columns, one row for each record or dropped candidate, and the funnel."""

from __future__ import annotations

from collections.abc import Collection

from ufpviz.dp.flow import XpRecord
from ufpviz.dp.printing import profit_text, theta_text
from ufpviz.dp.tables import Dropped, Record, Table
from ufpviz.problem import Routes
from ufpviz.scene import story
from ufpviz.scene.labels import Json
from ufpviz.scene.text import text_width
from ufpviz.scene.tokens import Tokens, pieces
from ufpviz.wording import counted, subscript

FONT, HEAD_FONT, PADDING, ROOM = 12.5, 11, 12, 920
PENDING = "passes so far"
FATES = {
    "capacity": "over capacity",
    "too-long": "longer than ℓ",
    "degree": "degree rule",
    "dead-end": "dead end",
    "misses-end": "misses its end",
    "left-behind": "end left behind",
    "lower-profit": "no better than",
    "superseded": "superseded by",
}
CHECKS = list(FATES)[:6]


def in_order(table: Table) -> list[tuple[Record, Dropped | None]]:
    """Each record followed by those that it beats, and then the candidates that failed a check."""
    beaten: dict[Record | None, list[Dropped]] = {}
    for dropped in table.dropped:
        beaten.setdefault(dropped.winner, []).append(dropped)
    rows: list[tuple[Record, Dropped | None]] = []
    for record in table:
        rows.append((record, None))
        for dropped in beaten.pop(record, []):
            rows += [(d.candidate, d) for d in (dropped, *beaten.pop(dropped.candidate, []))]
    return rows + [(d.candidate, d) for group in beaten.values() for d in group]


class Sheets:
    """Makes the sheets of one scene. A row is known by its place in `rows`."""

    def __init__(self, words: Tokens, graph: Json, optimum: Collection[Record]) -> None:
        self.words, self.graph, self.optimum = words, graph, optimum
        self.rows: list[Json] = []
        self.sheets: list[Json] = []

    def add_table(self, table: Table) -> int:
        place, is_xp = table.place, isinstance(table[0], XpRecord)
        name = place.node.name + ("" if place.rank is None else " " + subscript("R", place.rank))
        columns: list[Json] = [{"kind": "name", "head": name}]
        columns += [{"kind": "edge", "head": f"Λ({self.words.edge(e)})", "edge": e} for e in place.columns]
        columns += [{"kind": "text", "head": "Θ length"}] * is_xp
        columns += [{"kind": "profit", "head": "Ω profit"}]
        if place.task is not None:
            columns.append({"kind": "text", "head": self.words.task(place.task)})
        columns += [
            {"kind": kind, "head": head}
            for kind, head in (("from", "from"), ("to", "led to"), ("fate", "fate"))
        ]
        rows = [self._row(record, dropped) for record, dropped in in_order(table)]
        return self._add(columns, rows, node=place.node.index, **_funnel(table, is_xp))

    def add_tasks(self, routes: Routes, undecided: str) -> int:
        """The tasks, with `routes` and what to say of the others."""
        words, rows = self.words, []
        for z, task in enumerate(words.instance.tasks):
            route = routes.get(z)
            ends = f"{words.vertex(task.source)} → {words.vertex(task.target)}"
            outcome = undecided if route is None else words.route(route)
            edges = words.network.edges_on(route or [])
            rows.append(
                {
                    "name": words.task(z),
                    "cells": [words.task(z), ends, str(task.demand), str(task.profit), outcome],
                    "what": f"{words.task(z)} asks for {task.demand} from {ends.replace('→', 'to')}, and earns "
                    f"{task.profit} if it is routed. "
                    + (f"Its route is {outcome}." if route else f"It is {outcome}."),
                    "tasks": [z],
                    "moves": [(z, edges)],
                }
            )
        heads = ["task", "ends", "demand", "profit", "route"]
        return self._add([{"kind": "text", "head": head} for head in heads], rows, node=None, stages=[])

    def _add(self, columns: list[Json], rows: list[Json], **rest: object) -> int:
        for i, column in enumerate(columns):
            cells = {row["cells"][i] for row in rows}
            cells |= {"fate": {PENDING}, "to": {"999 records"}}.get(column["kind"], set())
            longest = sorted(cells, key=len)[-30:]
            column["cells"] = max((self._width(cell, FONT) for cell in longest), default=0)
            column["width"] = round(
                max(column["cells"], self._width(column["head"], HEAD_FONT, bold=True)) + PADDING
            )
        if sum(column["width"] for column in columns) > ROOM:
            # The two ends of each edge go one above the other.
            for column in filter(lambda column: "edge" in column, columns):
                ends = [self.graph["edges"][column["edge"]][end] for end in "uv"]
                column["head"] = "\n".join(f"{{s{end}}}" for end in ends)
                shorts = (self.graph["vertices"][end]["short"] for end in ends)
                head = max(text_width(short, HEAD_FONT, bold=True) for short in shorts)
                column["width"] = round(max(column["cells"], head) + PADDING * 0.7)
        if sum(column["width"] for column in columns) > ROOM + 60:
            # The table scrolls sideways, so Λ goes after the profit and the links.
            order = [*sorted(range(len(columns) - 1), key=lambda i: "edge" in columns[i]), -1]
            for line in (columns, *(row["cells"] for row in rows)):
                line[:] = [line[i] for i in order]
        for column in columns:
            del column["cells"]
        self.sheets.append({"columns": columns, "first": len(self.rows), "count": len(rows), **rest})
        self.rows += [row | {"sheet": len(self.sheets) - 1} for row in rows]
        return len(self.sheets) - 1

    def _width(self, cell: str, size: float, bold: bool = False) -> float:
        return sum(piece.width(size, bold) for piece in pieces(cell, self.graph))

    def _row(self, record: Record, dropped: Dropped | None) -> Json:
        words, place, star = self.words, record.place, record in self.optimum
        if isinstance(record, XpRecord):
            on = {edge: "".join(map(words.task, tasks)) for edge, tasks in record.tasks_on().items()}
            state = [on.get(edge, "·") for edge in place.columns] + [theta_text(record) or "·"]
            tasks = list(record.lengths)
        else:
            loads = dict(record.key)
            state, tasks = [str(loads.get(edge, "·")) for edge in place.columns], None
        state.append(profit_text(record.halves))
        if place.task is not None:
            state.append("{b|routed}" if record.moves else "skipped")
        name = "" if dropped else record.name + " ★" * star
        sources = " + ".join(map(words.record, record.sources)) or "·"
        row: Json = {
            "name": record.name,
            "cells": [name, *state, sources, "", self._fate(dropped)],
            "what": story.origin(words, record),
            "halves": record.halves,
            "from": [words.rows[source] for source in record.sources],
        }
        if not dropped or dropped.winner:
            row["what"] = f"{story.meaning(words, record)} {'' if dropped else row['what']}".strip()
        optional = {"moves": record.moves, "tasks": tasks, "star": star}
        row |= {key: value for key, value in optional.items() if value or value == []}
        return row | self._fault(dropped) if dropped else row

    def _fate(self, dropped: Dropped | None) -> str:
        if dropped is None:
            return "kept"
        return f"✕ {FATES[dropped.fault.reason]} {self.words.record(dropped.winner) if dropped.winner else ''}".strip()

    def _fault(self, dropped: Dropped) -> Json:
        """The rule that drops a candidate, and the edges and vertices to point at."""
        candidate, (reason, z, edge, vertex), winner = dropped
        edges, vertices = [] if edge is None else [edge], [] if vertex is None else [vertex]
        if reason == "too-long" and z is not None:
            edges = candidate.edges_used()[z]
        if reason == "superseded" and winner:
            mine, theirs = candidate.edges_used(), winner.edges_used()
            for task, jumps in story.shortcuts(candidate, winner).items():
                edges += [e for e in mine[task] if e not in theirs.get(task, ())]
                vertices += jumps
        return {
            "reason": reason,
            "why": story.fate(self.words, dropped),
            "winner": self.words.rows.get(winner) if winner else None,
            "badEdges": edges,
            "rings": [self.words.number[v] for v in vertices],
        }


def _funnel(table: Table, is_xp: bool) -> Json:
    node, place = table.place.node, table.place
    stages = [("failed a check" if is_xp else "over capacity", CHECKS), ("no better", ["lower-profit"])]
    if is_xp:
        stages.append(("superseded", ["superseded"]))
    elif place.rank is None:
        stages = stages[1:]
    if node.kind in ("leaf", "introduce") or (node.kind == "forget" and place.rank == 0):
        stages = []
    return {
        "candidates": counted(
            table.candidates, "pair" if node.kind == "join" and not place.rank else "candidate"
        ),
        "stages": [{"label": label, "reasons": reasons} for label, reasons in stages],
        "drops": dict(table.drop_counts),
    }
