"""What the two programs share: the walk up the tree, the bookkeeping and pruning (i)."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from typing import Any, ClassVar

from ufpviz.decomposition import Decomposition, Node, decompose, fitted
from ufpviz.dp import steps
from ufpviz.dp.records import Dropped, Fault, Place, Record, Table
from ufpviz.errors import LimitError
from ufpviz.problem import Instance, Routes, Solution
from ufpviz.problem.budget import Budget, OutOfWork
from ufpviz.problem.solution import free_routes

PRUNINGS = ("best", "supersede")
MAX_TABLE = 1_000_000  # candidates alive in one table when no trace is kept
SAMPLE = 50  # dropped candidates kept for each table and reason
LOWER_PROFIT = Fault("lower-profit")


class Program:
    """A dynamic program over a nice decomposition. A subclass supplies the rule for each kind of node.

    Without `on_step` nothing is kept but the tables still needed and the records they came from.
    """

    name: ClassVar[str]
    record: ClassVar[type[Record]]

    def __init__(
        self,
        instance: Instance,
        decomposition: Decomposition | None = None,
        *,
        on_step: Callable[[steps.Step], object] | None = None,
        budget: Budget | None = None,
        prunings: Collection[str] = PRUNINGS,
        max_table: int = MAX_TABLE,
    ) -> None:
        self.instance = instance
        self.network = instance.network
        if decomposition is None:
            decomposition = instance.decomposition or decompose(instance.graph)
        self.decomposition = fitted(decomposition, instance.graph)
        self.free_routes, self.tasks = free_routes(instance)
        self.on_step = on_step
        self.budget = budget or Budget()
        self.prunings = prunings
        self.max_table = max_table

    def columns(self, node: Node) -> tuple[int, ...]:
        """The edges on which a record at `node` has a Λ."""
        raise NotImplementedError

    def blame(self, node: Node) -> str:
        """Which parameter makes the table at `node` large, and what to try."""
        raise NotImplementedError

    def leaf(self, node: Node) -> Table:
        table = self.new_table(node)
        self.fill(table, [self.record(table.place, (), 0)])
        return self.report(steps.Leaf, table)

    def introduce(self, node: Node, child: Table) -> Table:
        return self.report(steps.Introduce, self.carry_over(child, self.new_table(node)))

    def solve(self) -> Solution:
        """Run from the leaves to the root, and read the routing back."""
        best = self.run()
        for record in best.lineage() if self.on_step else ():
            if record is best or record.moves:
                self.tell(steps.ReadBack(record.place.node, record))
        solution = Solution.verified(self.instance, self.routes(best), self.name)
        self.tell(steps.Finish(None, solution))
        return solution

    def run(self) -> Record:
        """The best record at the root."""
        self.tell(steps.Start(None, dict(self.free_routes)))
        tables: dict[Node, Table] = {}
        with self.budget.progress(self.name, len(self.decomposition.nodes), "node") as bar:
            for node in self.decomposition.nodes:
                tables[node] = self.visit(node, *map(tables.pop, node.children))
                bar.update()
        return max(tables[node], key=lambda record: record.halves)

    def visit(self, node: Node, *children: Table) -> Table:
        try:
            if node.kind in ("forget", "join"):
                self.tell(steps.Enter(node))
            return getattr(self, node.kind)(node, *children)
        except OutOfWork as error:
            raise LimitError(
                f"{self.name} grows too large at node {node.name} ({node.kind}) of "
                f"{len(self.decomposition.nodes):,}. {error} {self.blame(node)}"
                + (" A larger max_records allows more records and more work." if self.on_step else "")
            ) from None

    def routes(self, best: Record) -> Routes:
        """Each task's s–t path in the partial solution behind `best`, and the free tasks' routes."""
        routes = dict(self.free_routes)
        for number, edges in best.edges_used().items():
            task = self.instance.tasks[number]
            routes[number] = self.network.route(task.source, task.target, edges)
        return routes

    def keep_best(self, table: Table) -> Table:
        """Pruning (i): of the records with one key, keep the first with the greatest Ω."""
        best: dict[Any, Record] = {}
        # With this pruning off, only exact copies go.
        keys = [r.key if "best" in self.prunings else (r.key, r.halves) for r in table]
        for key, record in zip(keys, table, strict=True):
            if key not in best or self.beats(record, best[key]):
                best[key] = record
        for key, record in zip(keys, table, strict=True):
            if record is not best[key]:
                self.drop(table, LOWER_PROFIT, record, best[key])
        return self.keep(table, best.values())

    def beats(self, record: Record, other: Record) -> bool:
        return record.halves > other.halves

    def new_table(self, node: Node) -> Table:
        return Table(Place(self.instance, node, self.columns(node)))

    def carry_over(self, child: Table, table: Table) -> Table:
        self.budget.spend(len(child))
        return self.fill(table, (self.record(table.place, r.key, r.halves, (r,)) for r in child))

    def fill(self, table: Table, candidates: Iterable[Record]) -> Table:
        """Take in the candidates that passed their checks. Those that did not are already dropped."""
        for candidate in candidates:
            table.records.append(candidate)
            self.check_size(len(table.records))
        table.candidates = len(table) + table.drop_counts.total()
        return self.keep(table, table.records)

    def check_size(self, size: int) -> None:
        if size > self.max_table:
            raise OutOfWork(f"Its table passes {self.max_table:,} candidates.")

    def keep(self, table: Table, records: Iterable[Record]) -> Table:
        table.records = list(records)
        for index, record in enumerate(table.records):
            record.index = index
        return table

    def drop(
        self,
        table: Table,
        fault: Fault,
        candidate: Record | Callable[[], Record],
        winner: Record | None = None,
    ) -> None:
        """Count a dropped candidate. One that is given as a function is built only for the sample."""
        table.drop_counts[fault.reason] += 1
        if isinstance(candidate, Record):
            candidate.index = None
        if self.on_step is None:
            return
        # The sample must also tell the fate of any record that it names as a winner.
        if table.drop_counts[fault.reason] <= SAMPLE or (
            fault.reason == "superseded" and any(d.winner is candidate for d in table.dropped)
        ):
            table.dropped.append(Dropped(candidate() if callable(candidate) else candidate, fault, winner))

    def report(self, step: type[steps.TableStep], table: Table) -> Table:
        if self.on_step:
            self.on_step(step(table.place.node, table, len(table)))
        return table

    def tell(self, step: steps.Step) -> None:
        if self.on_step:
            self.on_step(step)
