"""A table as it is shown: columns, one row for each record or dropped candidate, and the funnel."""

from __future__ import annotations

from typing import Any

from ufpviz.dp.flow import REASONS, XpRecord
from ufpviz.dp.printing import theta_text
from ufpviz.dp.rules import StateRecord
from ufpviz.dp.tables import Dropped, Record, Table
from ufpviz.problem import Routes
from ufpviz.scene.sentences.common import PENDING, Narrator
from ufpviz.scene.sentences.xp import shortcuts
from ufpviz.scene.tokens import Tokens, measured
from ufpviz.scene.types import Column, Graph, Row, Sheet, Stage
from ufpviz.wording import counted, subscript

FONT, HEAD_FONT, PADDING = 12.5, 11, 12
EMPTY = "·"
# What a column may come to hold in the player, beyond its cells.
STAND_INS = {"fate": {PENDING}, "to": {"99 records"}}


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


def column(kind: Any, head: str, brief: str = "", key: str = "") -> Column:
    return Column(kind=kind, key=key or kind, head=head, brief=brief or head, width=0, narrow=0)


class Sheets:
    """Makes the sheets of one scene. A row is known by its place in `rows`."""

    def __init__(self, narrator: Narrator, words: Tokens, graph: Graph) -> None:
        self.narrator, self.words, self.graph = narrator, words, graph
        self.optimum = set(narrator.optimum)
        # A reason in a student's own words gets a plain name, which is safe as a key or a class.
        self.reasons = {r: r if r in REASONS else f"own{i}" for i, r in enumerate(narrator.fates)}
        self.rows: list[Row] = []
        self.sheets: list[Sheet] = []
        self.widths: dict[tuple[str, bool], float] = {}
        self.states: dict[Record, dict[str, str]] = {}

    def add_table(self, table: Table, sources: list[int]) -> int:
        place, words = table.place, self.words
        rank = "" if place.rank is None else subscript("R", place.rank)
        name = f"{place.node.name} {rank}".strip()
        columns = [column("name", name, rank), *self.state_columns(table)]
        if place.task is not None:
            columns.append(column("how", words.task(place.task)))
        columns += [column("from", "from"), column("to", "led to"), column("fate", "fate")]
        rows = [self.row(record, dropped, columns) for record, dropped in in_order(table)]
        number = self.add(name, columns, rows)
        sheet, pairs = self.sheets[number], len(sources) == 2 and not self.narrator.trace.rules
        sheet["node"], sheet["sources"] = place.node.index, sources
        sheet["complete"] = len(rows) == table.candidates
        sheet["candidates"] = counted(table.candidates, "pair" if pairs else "candidate")
        sheet["drops"] = {self.reasons[reason]: count for reason, count in table.drop_counts.items()}
        for label, reasons in self.narrator.stages(table):
            sheet["stages"].append(Stage(label=label, reasons=[self.reasons[reason] for reason in reasons]))
        return number

    def state_columns(self, table: Table) -> list[Column]:
        place, words, trace = table.place, self.words, self.narrator.trace
        if trace.rules:
            bag = trace.decomposition.in_order(place.node.bag)
            columns = [column("vertex", words.vertex(v), words.short(v), f"v{words.number[v]}") for v in bag]
            return [*columns, column("profit", "value")]
        columns = []
        for edge in place.columns:
            columns.append(column("edge", f"Λ({words.edge(edge)})", words.edge(edge), f"e{edge}"))
            columns[-1]["edge"] = edge
        if trace.algorithm == "xp":
            columns.append(column("text", "Θ length", "Θ", "theta"))
        return [*columns, column("profit", "Ω profit", "Ω")]

    def state(self, record: Record) -> dict[str, str]:
        """The cells of the record itself that are not empty, by the key of their column."""
        words = self.words
        if isinstance(record, StateRecord):
            cells = {f"v{words.number[vertex]}": words.label(label) for vertex, label in record.key}
        elif isinstance(record, XpRecord):
            cells = {f"e{edge}": "".join(map(words.task, tasks)) for edge, tasks in record.tasks_on().items()}
            cells["theta"] = theta_text(record) or EMPTY
        else:
            cells = {f"e{edge}": str(load) for edge, load in record.key}
        return cells | {"profit": self.narrator.score_text(record.score)}

    def row(self, record: Record, dropped: Dropped | None, columns: list[Column]) -> Row:
        narrator, words, star = self.narrator, self.words, record in self.optimum
        state = self.states[record] = self.state(record)
        failed = dropped is not None and dropped.winner is None
        cells = state | {
            "name": "" if dropped else record.name + " ★" * star,
            "how": "{b|routed}" if record.moves else "skipped",
            "from": " + ".join(words.source(source, record.place.node) for source in record.sources) or EMPTY,
            "to": "",
            "fate": self.fate(dropped),
        }
        if failed and isinstance(record, StateRecord):
            cells["profit"] = EMPTY
        row = Row(
            sheet=len(self.sheets),
            name=record.name,
            cells=[cells.get(column["key"], EMPTY) for column in columns],
            what=f"{narrator.origin(record)} {'' if failed else narrator.meaning(record)}".strip(),
            score=record.score if isinstance(record.score, int) else float(record.score),
            sources=[words.rows[source] for source in record.sources],
        )
        if len(record.sources) == 1:
            before = self.states[record.sources[0]]
            row["changed"] = [c["key"] for c in columns if state.get(c["key"]) != before.get(c["key"])]
        if isinstance(record, StateRecord):
            row["labels"] = [(words.number[vertex], words.labels[label]) for vertex, label in record.key]
        elif record.moves:
            row["moves"] = record.moves
        if isinstance(record, XpRecord):
            row["tasks"] = list(record.lengths)
        if star:
            row["star"] = True
        if dropped:
            self.blame(row, dropped)
        return row

    def fate(self, dropped: Dropped | None) -> str:
        if dropped is None:
            return "kept"
        reason = self.narrator.fates[dropped.fault.reason]
        if dropped.winner:
            return f"✕ {reason} {self.words.record(dropped.winner)}"
        return f"✕ {self.words.text(reason) if self.narrator.trace.rules else reason}"

    def blame(self, row: Row, dropped: Dropped) -> None:
        """Add the rule that drops a candidate, and the edges and vertices to point at."""
        candidate, (reason, z, edge, vertex), winner = dropped
        edges, vertices = [] if edge is None else [edge], [] if vertex is None else [vertex]
        if reason == "too-long" and z is not None:
            edges = candidate.edges_used()[z]
        if reason == "superseded" and winner:
            mine, theirs = candidate.edges_used(), winner.edges_used()
            for task, jumps in shortcuts(dropped).items():
                edges += [e for e in mine[task] if e not in theirs.get(task, ())]
                vertices += jumps
        row["reason"], row["why"] = self.reasons[reason], self.narrator.fate(dropped)
        row["winner"] = self.words.rows.get(winner)
        row["badEdges"], row["rings"] = edges, [self.words.number[v] for v in vertices]

    def add_tasks(self, routes: Routes, undecided: str) -> int:
        """The tasks, with `routes` and what to say of the others."""
        words, rows = self.words, []
        for z, task in enumerate(words.instance.tasks):
            name, route, ends = words.task(z), routes.get(z), [*map(words.vertex, task[:2])]
            outcome = undecided if route is None else words.route(route)
            what = (
                f"{name} asks for {task.demand} from {' to '.join(ends)}, and earns {task.profit} if it is routed. "
                f"{'Its route' if route else 'It'} is {outcome}."
            )
            cells = [name, " → ".join(ends), str(task.demand), str(task.profit), outcome]
            moves = [(z, words.network.edges_on(route or []))]
            rows.append(
                Row(sheet=len(self.sheets), name=name, cells=cells, what=what, tasks=[z], moves=moves)
            )
        heads = ["task", "ends", "demand", "profit", "route"]
        return self.add("tasks", [column("text", head, key=head) for head in heads], rows)

    def add_vertices(self, labels: dict[Any, Any], undecided: str) -> int:
        """The vertices, with `labels` and what to say where there are none."""
        words, rows = self.words, []
        for vertex, near in words.instance.graph.adjacency():
            name, label = words.vertex(vertex), words.label(labels[vertex]) if labels else undecided
            cells = [name, label, words.vertices(near) or EMPTY]
            rows.append(Row(sheet=len(self.sheets), name=name, cells=cells, what=f"{name} is {label}."))
            rows[-1]["labels"] = [(words.number[vertex], words.labels[labels[vertex]])] if labels else []
        heads = ["vertex", "label", "neighbours"]
        return self.add("vertices", [column("text", head, key=head) for head in heads], rows)

    def add(self, name: str, columns: list[Column], rows: list[Row]) -> int:
        for i, column in enumerate(columns):
            cells = {row["cells"][i] for row in rows} | STAND_INS.get(column["kind"], set())
            kept = {row["cells"][i] for row in rows if "reason" not in row}
            widest, brief = self.widest(cells), self.width(column["brief"], head=True)
            column["width"] = round(max(widest, self.width(column["head"], head=True)) + PADDING)
            column["narrow"] = round(max(widest, brief) + PADDING * 0.8)
            column["slim"] = round(max(self.widest(kept), brief) + PADDING * 0.8)
            if column["kind"] == "edge" and cells <= {EMPTY}:
                column["empty"] = True
        first = len(self.rows)
        self.rows += rows
        self.sheets.append(
            Sheet(
                name=name,
                node=None,
                columns=columns,
                first=first,
                count=len(rows),
                sources=[],
                complete=True,
                stages=[],
            )
        )
        return len(self.sheets) - 1

    def widest(self, cells: set[str]) -> float:
        return max(map(self.width, sorted(cells, key=len)[-30:]), default=0)

    def width(self, cell: str, head: bool = False) -> float:
        if (cell, head) not in self.widths:
            size = HEAD_FONT if head else FONT
            self.widths[cell, head] = measured(cell, size, self.graph, head)
        return self.widths[cell, head]
