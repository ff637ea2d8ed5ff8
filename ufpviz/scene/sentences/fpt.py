"""What is said of `fpt`: its steps, its records, and each reason for a drop."""

from __future__ import annotations

from typing import ClassVar

from ufpviz.decomposition import Node
from ufpviz.dp import steps
from ufpviz.dp.flow import FptRecord, Moves
from ufpviz.dp.tables import Dropped, Table
from ufpviz.scene.sentences.common import Told
from ufpviz.scene.sentences.flow import FLOW_NOTATION, FlowNarrator, Lines
from ufpviz.wording import counted, series, subscript

ACTIVE = ("Find the newly active tasks", "enter")
INNER = ("Rᵢ: skip or route the i-th new task", "rank")
NOTATION = [
    ("visible", "an edge whose ends are within ℓ of the bag"),
    ("active", "a task with both ends in the past"),
    ("Λ", "the load on each visible edge"),
    ("Ω", "the best profit with exactly those loads"),
    ("Rᵢ", "the table once i newly active tasks are decided"),
]


class FptNarrator(FlowNarrator):
    theorem, band, notation = "Lemma 1", "visible", NOTATION + FLOW_NOTATION
    rules: ClassVar[dict[str, Lines]] = {
        "leaf": [("One record: no load, no profit", "leaf")],
        "introduce": [("Copy the table; new edges get 0", "introduce")],
        "forget": [
            ACTIVE,
            ("R₀ is the child's table", "rank 0"),
            INNER,
            ("Restrict Λ; keep the best Ω", "restrict"),
        ],
        "join": [ACTIVE, ("R₀: the sums of pairs that fit", "rank 0"), INNER],
    }
    passes = "No edge is over its capacity."

    def stages(self, table: Table) -> list[tuple[str, list[str]]]:
        kind, rank = table.place.node.kind, table.place.rank
        if kind in ("leaf", "introduce") or (kind, rank) == ("forget", 0):
            return []
        return [("over capacity", ["capacity"])] * (rank is not None) + [("no better", ["lower-profit"])]

    def effort(self, tables: list[Table]) -> str:
        return "deciding " + counted(sum(table.place.task is not None for table in tables), "task")

    def leaf(self, step: steps.Leaf) -> Told:
        sentence, record = super().leaf(step)
        visible = (
            f"those within ℓ = {self.instance.length_bound} of the bag, {len(step.table.edges):,} in all"
        )
        return Told(f"{sentence} Its load is 0 on every visible edge: {visible}.", record)

    def introduce(self, step: steps.Introduce) -> Told:
        before = step.table[0].sources[0].place.columns
        if new := [edge for edge in step.table.place.columns if edge not in before]:
            return self.carried_over(step, f"That brings {self.words.edges(new)} into view, with load 0.")
        return self.carried_over(step, "No new edge comes into view.")

    def outlook(self, node: Node) -> str:
        if not (tasks := self.program.newly_active[node]):
            return "No task gets its second end into the past here, so none becomes active."
        become = "it becomes" if len(tasks) == 1 else "they become"
        return f"Both ends of {self.words.tasks(tasks)} are now in the past, so {become} active."

    def rank(self, step: steps.Rank) -> Told:
        table, words = step.table, self.words
        z, rank, size = table.place.task, table.place.rank or 0, counted(step.size, "record")
        if z is None and step.node.kind == "forget":
            child, vertex = words.node(step.node.children[0]), words.vertex(step.node.vertex)
            sentence = (
                f"R₀ is the child's table of {size}. A forget node's ranks use the edges visible at its child "
                f"{child}, since a route that ends at {vertex} may need any of them."
            )
            return self.illustrated(sentence, None, table)
        if z is None:
            pairs = counted(table.candidates, "pair")
            sentence = f"R₀ adds up the loads and profits of {pairs}, which leaves {size}."
            return self.illustrated(sentence, self.sample(table, "capacity"), table)
        task, paths = self.instance.tasks[z], list(self.program.paths(z))
        opening = f"{subscript('R', rank)} decides {words.task(z)}, with demand {task.demand} and profit {task.profit}."
        if not paths:
            sentence = f"{opening} No path{self.bound} joins its ends, so every record skips it."
            return self.illustrated(sentence, None, table)
        ways = series((words.path(z, path) for path in paths), 3).replace(" and ", " or ")
        routed = [record for record in table if record.moves]
        sentence = (
            f"{opening} Each record of {subscript('R', rank - 1)} skips it, or routes it on {ways} if it fits. "
            f"That leaves {size}, {len(routed):,} with it routed."
        )
        return self.illustrated(sentence, None if routed else table.dropped[0], routed)

    def restrict(self, step: steps.Restrict) -> Told:
        table, size = step.table, counted(step.size, "record")
        if not (gone := [e for e in table[0].sources[0].place.columns if e not in table.place.columns]):
            sentence = f"Every edge stays visible, so {self.words.node(step.node)} keeps {size}."
        else:
            sentence = (
                f"No later task can reach {self.words.edges(gone)}. Forgetting the load there leaves {size}."
            )
        return self.illustrated(sentence, self.sample(table, "lower-profit"), table)

    def did(self, moves: Moves) -> str:
        return f"routed {self.words.task(moves[0][0])} on {self.words.path(*moves[0])}"

    def meaning(self, record: FptRecord) -> str:
        by_load: dict[int, list[int]] = {}
        for edge, load in record.key:
            by_load.setdefault(load, []).append(edge)
        loads = "; ".join(f"{load} on {self.words.edges(edges)}" for load, edges in sorted(by_load.items()))
        return f"The load (Λ) is {loads or '0 on every visible edge'}."

    def origin(self, record: FptRecord) -> str:
        place, sources, profit = record.place, self.sources(record), self.arithmetic(record)
        if not sources:
            return f"It is the empty record that a leaf starts with: {profit}."
        if len(record.sources) == 2:
            return f"It adds up {sources}: {profit}."
        if place.task is not None:
            task = self.words.task(place.task)
            how = (
                f"routing {task} on {self.words.path(*record.moves[0])}"
                if record.moves
                else f"skipping {task}"
            )
            return f"It comes from {sources} by {how}: {profit}."
        if place.node.kind == "introduce" or place.rank == 0:
            return f"It is a copy of {sources}, with {profit}."
        return f"It is {sources} on the edges that are still visible, with {profit}."

    def fate(self, dropped: Dropped) -> str:
        if (edge := dropped.fault.edge) is None:
            return self.outdone(dropped, "loads", "profit")
        total, before = (dict(r.key).get(edge, 0) for r in (dropped.candidate, dropped.candidate.sources[0]))
        return self.overload(edge, [load for load in (before, total - before) if load])
