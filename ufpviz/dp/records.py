"""Records, the tables that hold them, and the candidates dropped on the way."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, NamedTuple, overload

from ufpviz.decomposition import Edge, Node, Vertex
from ufpviz.display import Displayed, Drawn
from ufpviz.problem import Instance, task_name
from ufpviz.wording import counted

Move = tuple[int, tuple[int, ...]]  # a task, and the numbers of the edges that it is put on
Reason = Literal[
    "dead-end", "capacity", "too-long", "degree", "left-behind", "misses-end", "lower-profit", "superseded"
]


class Place(NamedTuple):
    """Which table a record is in. Records point here, so that `solve` can let go of old tables."""

    instance: Instance
    node: Node
    columns: tuple[int, ...]  # edge numbers
    rank: int | None = None
    task: int | None = None  # the one that this rank decides

    @property
    def name(self) -> str:
        return self.node.name if self.rank is None else f"{self.node.name} R{self.rank}"


@dataclass(eq=False, repr=False, slots=True)
class Record(Drawn):
    """What both programs' records share: where each is from, and what was added to make it."""

    place: Place
    key: Any  # all that the future can see; of equal keys only the best record is kept
    halves: int  # Ω counted in halves, so that it stays exact
    sources: tuple[Record, ...] = ()
    moves: tuple[Move, ...] = ()
    index: int | None = None  # in its table; None for a dropped candidate

    @property
    def name(self) -> str:
        return "a candidate" if self.index is None else f"r{self.index + 1}"

    @property
    def profit(self) -> int | Fraction:
        """Ω."""
        return Fraction(self.halves, 2) if self.halves % 2 else self.halves // 2

    def lineage(self) -> Iterator[Record]:
        """This record and all that it was built from, parents first."""
        stack = [self]
        while stack:
            record = stack.pop()
            yield record
            stack.extend(record.sources)

    def partial_solution(self) -> dict[int, list[Edge]]:
        """The edges that each task uses in a partial solution which this record stands for."""
        edges = self.place.instance.network.edges
        return {task: [edges[edge] for edge in used] for task, used in self.edges_used().items()}

    def edges_used(self) -> dict[int, list[int]]:
        used: dict[int, list[int]] = {}
        for record in self.lineage():
            for task, edges in record.moves:
                used.setdefault(task, []).extend(edges)
        return {task: sorted(used[task]) for task in sorted(used)}

    def _cells(self) -> dict[int, Any]:
        """Λ by edge number, as plain values."""
        raise NotImplementedError

    def __repr__(self) -> str:
        edges = self.place.instance.network.edges
        cells = "; ".join(f"{edge_name(edges[edge])}: {value}" for edge, value in self._cells().items())
        theta = f", Θ {{{self._theta()}}}" if isinstance(self, XpRecord) else ""
        return f"<{self.name} at {self.place.name}: Λ {{{cells}}}{theta}, Ω {profit_text(self.halves)}>"


class XpRecord(Record):
    """(Λ, Θ, Ω). The key lists (task, its present edges, its length) for each active task."""

    __slots__ = ()

    @property
    def crossing(self) -> dict[Edge, frozenset[int]]:
        """Λ: the tasks on each present edge. Empty edges are left out."""
        edges = self.place.instance.network.edges
        return {edges[edge]: frozenset(tasks) for edge, tasks in self._tasks_on().items()}

    @property
    def lengths(self) -> dict[int, int]:
        """Θ: the number of edges that each active task has used."""
        return {task: length for task, _, length in self.key}

    def _tasks_on(self) -> dict[int, list[int]]:
        found: dict[int, list[int]] = {}
        for task, edges, _ in self.key:
            for edge in edges:
                found.setdefault(edge, []).append(task)
        return found

    def _cells(self) -> dict[int, Any]:
        return {edge: " ".join(map(task_name, tasks)) for edge, tasks in self._tasks_on().items()}

    def _theta(self) -> str:
        return ", ".join(f"{task_name(task)}: {length}" for task, length in self.lengths.items())


class FptRecord(Record):
    """(Λ, Ω). The key lists (edge, load) for each visible edge with a load."""

    __slots__ = ()

    @property
    def loads(self) -> dict[Edge, int]:
        """Λ: the load on each visible edge. Empty edges are left out."""
        edges = self.place.instance.network.edges
        return {edges[edge]: load for edge, load in self.key}

    def _cells(self) -> dict[int, Any]:
        return dict(self.key)


class Fault(NamedTuple):
    """Why a candidate is dropped, with the task, edge number or vertex at fault."""

    reason: Reason
    task: int | None = None
    edge: int | None = None
    vertex: Vertex | None = None


class Dropped(NamedTuple):
    """A dropped candidate, and the record that beat it if one did."""

    candidate: Record
    fault: Fault
    winner: Record | None = None


@dataclass(eq=False, repr=False)
class Table(Displayed, Sequence[Record]):
    """The records of one node, or of one rank at it. It is a sequence of records.

    `candidates` and `drop_counts` are exact. `dropped` holds a sample for each reason.
    """

    place: Place
    records: list[Record] = field(default_factory=list)
    candidates: int = 0
    drop_counts: Counter[Reason] = field(default_factory=Counter)
    dropped: list[Dropped] = field(default_factory=list)

    @property
    def edges(self) -> list[Edge]:
        """The columns of Λ: present edges for `xp`, visible edges for `fpt`."""
        return [self.place.instance.network.edges[edge] for edge in self.place.columns]

    def rows(self) -> list[dict[str, str | int | float]]:
        """One plain dict for each record, as `pandas.DataFrame` accepts."""
        names = [f"Λ({edge_name(edge)})" for edge in self.edges]
        if len(set(names)) < len(names):
            names = [f"Λ({u!r}–{v!r})" for u, v in self.edges]
        rows = []
        for record in self.records:
            cells, blank = record._cells(), "" if isinstance(record, XpRecord) else 0
            row: dict[str, str | int | float] = {"record": record.name}
            row |= {
                name: cells.get(edge, blank) for name, edge in zip(names, self.place.columns, strict=True)
            }
            if isinstance(record, XpRecord):
                row["Θ length"] = record._theta()
            row["Ω profit"] = record.halves / 2 if record.halves % 2 else record.halves // 2
            rows.append(row | {"from": " + ".join(source.name for source in record.sources)})
        return rows

    @overload
    def __getitem__(self, index: int) -> Record: ...
    @overload
    def __getitem__(self, index: slice) -> list[Record]: ...
    def __getitem__(self, index: int | slice) -> Record | list[Record]:
        return self.records[index]

    def __iter__(self) -> Iterator[Record]:
        return iter(self.records)

    def __len__(self) -> int:
        return len(self.records)

    def __repr__(self) -> str:
        sizes = f"{counted(len(self), 'record')} of {counted(self.candidates, 'candidate')}"
        return f"<Table {self.place.name}: {sizes}>"


def edge_name(edge: Edge) -> str:
    return f"{edge[0]}–{edge[1]}"


def profit_text(halves: int) -> str:
    """7 halves are '3½'."""
    return f"{halves // 2 or ''}½" if halves % 2 else str(halves // 2)
