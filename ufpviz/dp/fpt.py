"""Lemma 1: FPT by treewidth, degree, capacity and length (Theorem 1.3), XP without capacity (1.4)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property

from ufpviz.decomposition import Node, Vertex
from ufpviz.dp import steps
from ufpviz.dp.program import Program
from ufpviz.dp.records import Fault, FptRecord, Move, Record, Table
from ufpviz.wording import counted

Loads = tuple[tuple[int, int], ...]  # (edge, load), in the order of the edges


class Fpt(Program):
    """Records (Λ, Ω) over the visible edges."""

    name = "fpt"
    record = FptRecord

    def columns(self, node: Node) -> tuple[int, ...]:
        """The visible edges: those between vertices within distance ℓ of the bag."""
        near = self.network.distances(node.bag, self.instance.length_bound)
        visible = {edge for u in near for v, edge in self.network.links[u].items() if v in near}
        self.budget.spend(sum(len(self.network.links[u]) for u in near) / 2)
        return tuple(sorted(visible))

    def forget(self, node: Node, child: Table) -> Table:
        """Route the newly active tasks while the child's edges are still visible, then restrict."""
        first = self.carry_over(child, Table(child.place._replace(node=node, rank=0, task=None)))
        return self.restrict(node, self.inner(node, first))

    def join(self, node: Node, left: Table, right: Table) -> Table:
        """Add up the children's loads, then route the tasks with one end on each side."""
        first = Table(left.place._replace(node=node, rank=0, task=None))
        self.fill(first, self.fitting(first, self.sums(first, left, right)))
        return self.inner(node, self.keep_best(first))

    def inner(self, node: Node, table: Table) -> Table:
        """The inner program: Rᵢ comes from Rᵢ₋₁ by skipping or routing the i-th new task."""
        self.report(steps.Rank, table)
        for rank, z in enumerate(self.newly_active[node], start=1):
            before, table = table, Table(table.place._replace(rank=rank, task=z))
            self.fill(table, self.skipped_or_routed(table, before, z))
            self.report(steps.Rank, self.keep_best(table))
        return table

    def restrict(self, node: Node, before: Table) -> Table:
        table = self.new_table(node)
        visible = set(table.place.columns)
        self.fill(
            table,
            (
                self.candidate(table, (pair for pair in r.key if pair[0] in visible), r.halves, r)
                for r in before
            ),
        )
        return self.report(steps.Restrict, self.keep_best(table))

    def sums(self, table: Table, left: Table, right: Table) -> Iterator[Record]:
        for a in left:
            for b in right:
                yield self.candidate(table, added(a.key, b.key), a.halves + b.halves, a, b)

    def skipped_or_routed(self, table: Table, before: Table, z: int) -> Iterator[Record]:
        for record in before:
            yield self.candidate(table, record.key, record.halves, record)
        task = self.instance.tasks[z]
        for path in self.network.paths(task.source, task.target, self.instance.length_bound, self.budget):
            extra, move = self.footprint(table, path, task.demand), ((z, path),)
            routed = (
                self.candidate(table, added(r.key, extra), r.halves + 2 * task.profit, r, moves=move)
                for r in before
            )
            yield from self.fitting(table, routed)

    def footprint(self, table: Table, path: tuple[int, ...], demand: int) -> Loads:
        """The loads that a route adds. Every edge of it is visible in `table`."""
        return tuple((edge, demand) for edge in path)

    def fitting(self, table: Table, candidates: Iterable[Record]) -> Iterator[Record]:
        """The candidates within the capacities; the others are dropped."""
        for candidate in candidates:
            if fault := self.overload(candidate):
                self.drop(table, fault, candidate)
            else:
                yield candidate

    def overload(self, candidate: Record) -> Fault | None:
        for edge, load in candidate.key:
            if load > self.network.capacity[edge]:
                return Fault("capacity", candidate.place.task, edge)
        return None

    def candidate(
        self, table: Table, loads: Iterable[tuple[int, int]], halves: int, *sources: Record,
        moves: tuple[Move, ...] = (),
    ) -> Record:  # fmt: skip
        key = tuple(loads)
        self.budget.spend(3 + len(key) / 2)
        return FptRecord(table.place, key, halves, sources, moves)

    @cached_property
    def newly_active(self) -> dict[Node, list[int]]:
        """For each node, the tasks whose second end enters the past there."""
        ending: dict[Vertex, set[int]] = {vertex: set() for vertex in self.instance.graph}
        for z in self.tasks:
            for end in self.instance.tasks[z][:2]:
                ending[end].add(z)
        newly: dict[Node, list[int]] = {}
        waiting: dict[Node, set[int]] = {}  # the tasks with one end in the past
        for node in self.decomposition.nodes:
            parts = [waiting.pop(child) for child in node.children]
            parts += [ending[node.vertex] if node.kind == "forget" else set(), set()]
            larger, smaller = sorted(parts, key=len, reverse=True)[:2]
            newly[node] = sorted(larger & smaller)
            larger ^= smaller
            waiting[node] = larger
        return newly

    def blame(self, node: Node) -> str:
        length, links = self.instance.length_bound, self.network.links
        # A forget node does its work on the edges that its child sees.
        near = self.network.distances((node.children or [node])[0].bag, length)
        visible = {edge for u in near for v, edge in links[u].items() if v in near}
        capacity = max((self.network.capacity[edge] for edge in visible), default=0)
        degree = max((len(links[u]) for u in near), default=0)
        edges = counted(len(visible), "visible edge")
        if capacity > max(3, min(2 * length, len(visible))):
            cause, remedy = f"the capacity c = {capacity:,}, which allows many loads", "a coarser unit"
        elif len(visible) <= 2:
            cause, remedy = f"the number of tasks: each of {len(self.tasks):,} has a table", "fewer tasks"
        elif self.instance.max_length is None:
            cause, remedy = f"the missing length bound ℓ, which gives {edges}", "a small max_length"
        elif degree > max(4, 2 * length):
            cause, remedy = f"the degree Δ = {degree:,}, which gives {edges}", "a smaller part of the network"
        else:
            cause = f"the length bound ℓ = {length}, which at width {self.decomposition.width} gives {edges}"
            remedy = "a smaller max_length"
        return f"The cause is {cause}. Try {remedy}, instance.shrink(), or solve(instance)."


def added(loads: Loads, extra: Loads) -> Loads:
    total = dict(loads)
    for edge, load in extra:
        total[edge] = total.get(edge, 0) + load
    return tuple(sorted(total.items()))
