"""How sentences name things: as plain text, or as tokens that a painter turns into tags and links.

A token is {v3} for a vertex ({s3} for its short name), {e4} for an edge, {z0} for a task, {l1} for a
state's label, {t8} for a node, {r12|r3} for a row with its name, or {b|text} for bold. Users' text
stands only in {u|text}, percent-encoded, so it cannot be read as markup.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple
from urllib.parse import quote, unquote

from ufpviz.decomposition import Node, Vertex
from ufpviz.dp.printing import edge_name
from ufpviz.dp.rules import StateRecord
from ufpviz.dp.tables import Record
from ufpviz.problem import Instance, task_name
from ufpviz.problem.network import Path
from ufpviz.scene.text import one_line, text_width
from ufpviz.scene.types import Graph
from ufpviz.wording import series, shortened, subscript

MOST = 6  # names in a list
TOKEN = re.compile(r"\{([vsezltrbu])(\d*)\|?([^}]*)\}")


class Words:
    """Names as plain text."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self.network = instance, instance.network
        self.number = self.network.number

    def vertex(self, vertex: Vertex) -> str:
        return str(vertex)

    def short(self, vertex: Vertex) -> str:
        return str(vertex)

    def edge(self, edge: int) -> str:
        return edge_name(self.network.edges[edge])

    def task(self, task: int) -> str:
        return task_name(task)

    def node(self, node: Node) -> str:
        return node.name

    def record(self, record: Record) -> str:
        return record.name

    def source(self, record: Record, at: Node) -> str:
        """A record of another table than the one that is being made at the node `at`."""
        return f"{record.name} of {_table_name(record, at)}"

    def label(self, label: object) -> str:
        return str(label)

    def text(self, text: str) -> str:
        return text

    def vertices(self, vertices: Iterable[Vertex]) -> str:
        return series(map(self.vertex, sorted(vertices, key=self.number.__getitem__)), MOST)

    def edges(self, edges: Iterable[int]) -> str:
        return series(map(self.edge, edges), MOST)

    def tasks(self, tasks: Iterable[int]) -> str:
        return series(map(self.task, tasks), MOST)

    def route(self, vertices: Iterable[Vertex]) -> str:
        return "–".join(map(self.short, vertices))

    def path(self, task: int, edges: Path) -> str:
        return self.route(self.network.walk(self.instance.tasks[task].source, edges))


class Tokens(Words):
    """Names as tokens. `rows` numbers the records, and `labels` the labels in their states."""

    def __init__(self, instance: Instance, rows: Mapping[Record, int]) -> None:
        super().__init__(instance)
        self.rows = rows
        self.labels = next((record.palette for record in rows if isinstance(record, StateRecord)), {})

    def vertex(self, vertex: Vertex) -> str:
        return f"{{v{self.number[vertex]}}}"

    def short(self, vertex: Vertex) -> str:
        return f"{{s{self.number[vertex]}}}"

    def edge(self, edge: int) -> str:
        return f"{{e{edge}}}"

    def task(self, task: int) -> str:
        return f"{{z{task}}}"

    def node(self, node: Node) -> str:
        return f"{{t{node.index}}}"

    def record(self, record: Record) -> str:
        return f"{{r{self.rows[record]}|{record.name}}}" if record in self.rows else record.name

    def source(self, record: Record, at: Node) -> str:
        return f"{{r{self.rows[record]}|{_table_name(record, at)}·{record.name}}}"

    def label(self, label: object) -> str:
        return f"{{l{self.labels[label]}}}"

    def text(self, text: str) -> str:
        return f"{{u|{quote(one_line(text), safe=' ')}}}"


def _table_name(record: Record, at: Node) -> str:
    node, rank = record.place.node, record.place.rank
    return subscript("R", rank) if node is at and rank is not None else node.name


class Piece(NamedTuple):
    """A token with its text looked up, or with kind '' the text between tokens."""

    kind: str
    number: int
    text: str

    def width(self, size: float, bold: bool = False) -> float:
        if self.kind in ("z", "l"):
            return text_width(self.text, 0.85 * size) + size
        return text_width(self.text, size, bold or self.kind in ("v", "b"))


def pieces(sentence: str, graph: Graph) -> Iterator[Piece]:
    """Read the tokens, as static/dom.js does."""
    parts, vertices = TOKEN.split(sentence), graph["vertices"]
    for i in range(0, len(parts) - 1, 4):
        before, kind, digits, text = parts[i : i + 4]
        number = int(digits or 0)
        if kind == "e":
            edge = graph["edges"][number]
            text = f"{vertices[edge['u']]['short']}–{vertices[edge['v']]['short']}"
        elif kind in "vs":
            text = shortened(vertices[number]["name"] if kind == "v" else vertices[number]["short"], 30)
        elif kind in "zt":
            text = f"{kind}{number + 1}"
        elif kind == "l":
            text = graph["labels"][number]["name"]
        elif kind == "u":
            text = unquote(text)
        yield Piece("", 0, before)
        yield Piece(kind, number, text)
    yield Piece("", 0, parts[-1])
