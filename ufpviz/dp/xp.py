"""Theorem 1.1: Unsplittable Flow is in XP by treewidth, maximum degree and maximum capacity."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import combinations
from typing import NamedTuple

from ufpviz.decomposition import Node
from ufpviz.dp import steps
from ufpviz.dp.program import Program
from ufpviz.dp.records import Fault, Move, Record, Table, XpRecord
from ufpviz.dp.superseding import Edges, KeptRecords, by_bag_vertex
from ufpviz.wording import counted


class State(NamedTuple):
    """One task's part of a record: its present edges (Λ) and its length (Θ)."""

    edges: Edges = ()
    length: int = 0


INACTIVE = State()
States = dict[int, State]


class Xp(Program):
    """Records (Λ, Θ, Ω) over the present edges."""

    name = "xp"
    record = XpRecord

    def columns(self, node: Node) -> Edges:
        self.budget.spend(sum(len(self.network.links[v]) for v in node.bag) / 2)
        return tuple(self.network.links[u][v] for u, v in node.present)

    def forget(self, node: Node, child: Table) -> Table:
        """Extend each record over the edges from the forgotten vertex to the bag."""
        table = self.new_table(node)
        new_edges = [edge for edge in table.place.columns if node.vertex in self.network.edges[edge]]
        self.fill(table, (c for record in child for c in self.extensions(table, record, new_edges)))
        return self.prune(table)

    def join(self, node: Node, left: Table, right: Table) -> Table:
        """Unite each record of one child with each record of the other."""
        table = self.new_table(node)
        self.fill(table, self.unions(table, left, right))
        return self.prune(table)

    def prune(self, table: Table) -> Table:
        self.report(steps.Check, table)
        self.report(steps.KeepBest, self.keep_best(table))
        if "supersede" in self.prunings:
            self.report(steps.Supersede, self.supersede(table))
        return table

    def supersede(self, table: Table) -> Table:
        """Pruning (ii). A winner is shorter in total, so it is always met first."""
        kept = KeptRecords(self.network, table.place.node, self.budget)
        for record in sorted(table, key=lambda record: sum(length for _, _, length in record.key)):
            if winner := kept.superseding(record):
                self.drop(table, Fault("superseded"), record, winner)
            else:
                kept.add(record)
        return self.keep(table, (record for record in table if record.index is not None))

    def extensions(self, table: Table, record: Record, new_edges: list[int]) -> Iterator[Record]:
        """Place the tasks on the new edges one at a time, and cut a branch at its first fault."""
        states = states_of(record)
        branches: list[tuple[Move, ...]] = [()]
        # Active tasks go first: they may have to move, so a hopeless record ends at once.
        for z in [*states, *(z for z in self.tasks if z not in states)]:
            choices = self.choices(table.place.node, z, states.get(z, INACTIVE), new_edges)
            grown = []
            for moves in branches:
                self.budget.spend(len(choices) * (1.5 + len(moves) / 4))
                for edges, fault in choices:
                    branch = (*moves, (z, edges)) if edges else moves
                    if fault := fault or self.overload(moves, z, edges):
                        self.drop(table, fault, partial(self.extended, table, record, branch))
                    else:
                        grown.append(branch)
                self.check_size(len(grown))
            branches = grown
        for moves in branches:
            self.budget.spend(4 + 3 * (len(states) + len(moves)))
            yield self.extended(table, record, moves)

    def choices(
        self, node: Node, z: int, state: State, new_edges: list[int]
    ) -> list[tuple[Edges, Fault | None]]:
        """The sets of new edges that leave z on 0 or 2 edges at u, or on 0 or 1 if u is its end."""
        u = node.vertex
        old = sum(u in self.network.edges[edge] for edge in state.edges)
        totals = (0, 1) if u in self.instance.tasks[z][:2] else (0, 2)
        options = [
            edges for total in totals if total >= old for edges in combinations(new_edges, total - old)
        ]
        self.budget.spend(2 + len(options) * (2 + len(state.edges) / 2))
        if not options:
            return [((), Fault("dead-end", z, vertex=u))]
        return [(edges, self.forget_fault(node, z, state, old, edges)) for edges in options]

    def forget_fault(self, node: Node, z: int, state: State, old: int, edges: Edges) -> Fault | None:
        """Checks 4, 3, 1 and 2, for a task on `old` edges at u that takes the new `edges`."""
        u, ends = node.vertex, self.instance.tasks[z][:2]
        if not edges:
            misses = u in ends and state.edges and not old
            return Fault("misses-end", z, vertex=u) if misses else None
        if not state.edges and (fault := self.left_behind(node.children[0], z)):
            return fault
        return self.route_fault(node, z, self.moved(node, state, edges))

    def overload(self, moves: tuple[Move, ...], z: int, edges: Edges) -> Fault | None:
        tasks = self.instance.tasks
        for edge in edges:
            load = sum(tasks[y].demand for y, taken in moves if edge in taken)
            if load + tasks[z].demand > self.room(edge):
                return Fault("capacity", z, edge)
        return None

    def room(self, edge: int) -> int:
        return self.network.capacity[edge]

    def moved(self, node: Node, state: State, new_edges: Edges) -> State:
        """The old edges at u leave Λ; the new ones enter it and count towards Θ."""
        staying = [edge for edge in state.edges if node.vertex not in self.network.edges[edge]]
        return State(tuple(sorted([*staying, *new_edges])), state.length + len(new_edges))

    def extended(self, table: Table, record: Record, moves: tuple[Move, ...]) -> Record:
        node, states, taken = table.place.node, states_of(record), dict(moves)
        halves, after = record.halves, {}
        for z in states | taken:
            task, state, edges = self.instance.tasks[z], states.get(z, INACTIVE), taken.get(z, ())
            after[z] = self.moved(node, state, edges)
            if node.vertex in task[:2] and (edges or after[z].edges != state.edges):
                halves += task.profit
        return XpRecord(table.place, key_of(after), halves, (record,), moves)

    def unions(self, table: Table, left: Table, right: Table) -> Iterator[Record]:
        rights = [(record, states_of(record)) for record in right]
        for a in left:
            in_a = states_of(a)
            for b, in_b in rights:
                self.budget.spend(2 + len(in_a) + len(in_b))
                union = partial(self.united, table, a, b)
                if fault := self.join_fault(table.place.node, in_a, in_b):
                    self.drop(table, fault, union)
                else:
                    yield union()

    def join_fault(self, node: Node, in_a: States, in_b: States) -> Fault | None:
        """Checks 1 and 2 for a task that is active in both children, and 5 for any other."""
        for z in in_a | in_b:
            if z in in_a and z in in_b:
                fault = self.route_fault(node, z, added(in_a[z], in_b[z]))
            else:
                fault = self.left_behind(node.children[z in in_a], z)
            if fault:
                return fault
        return None

    def united(self, table: Table, a: Record, b: Record) -> Record:
        in_a, in_b = states_of(a), states_of(b)
        states = {z: added(in_a.get(z, INACTIVE), in_b.get(z, INACTIVE)) for z in in_a | in_b}
        return XpRecord(table.place, key_of(states), a.halves + b.halves, (a, b))

    def route_fault(self, node: Node, z: int, state: State) -> Fault | None:
        """The length bound and the degree rule."""
        if state.length > self.instance.length_bound:
            return Fault("too-long", z)
        for vertex, edges in by_bag_vertex(self.network, node, state.edges).items():
            if len(edges) > (1 if vertex in self.instance.tasks[z][:2] else 2):
                return Fault("degree", z, vertex=vertex)
        return None

    def left_behind(self, child: Node, z: int) -> Fault | None:
        """For z inactive in `child`: an end in that past is either finished with or given up."""
        for end in self.instance.tasks[z][:2]:
            if child.in_past(end):
                return Fault("left-behind", z, vertex=end)
        return None

    def blame(self, node: Node) -> str:
        # The work may come from a large table below, though this one is small.
        edges = [
            self.network.links[u][v] for u, v in max((at.present for at in (node, *node.children)), key=len)
        ]
        capacity = max(map(self.room, edges), default=0)
        smallest = min((self.instance.tasks[z].demand for z in self.tasks), default=1)
        present, remedy = counted(len(edges), "present edge"), "a smaller part of the network"
        if min(capacity // smallest, len(self.tasks)) > 2:
            cause = f"the capacity c = {capacity:,}, which lets many sets of tasks share an edge"
            remedy = "'fpt' with a small max_length"
        elif len(self.tasks) >= len(edges):
            cause = f"the number of tasks: any of {len(self.tasks):,} may be on {present}"
            remedy = "'fpt' with a small max_length"
        elif len(edges) > 4 * len(node.bag):
            cause = f"the degree Δ = {max(map(len, self.network.links.values())):,}, which gives {present}"
        else:
            cause = f"the width {self.decomposition.width}, which gives {present}"
        return f"The cause is {cause}. Try {remedy}, instance.shrink(), or solve(instance)."


def states_of(record: Record) -> States:
    return {z: State(edges, length) for z, edges, length in record.key}


def key_of(states: States) -> tuple[tuple[int, Edges, int], ...]:
    return tuple((z, *state) for z, state in sorted(states.items()) if state.edges)


def added(a: State, b: State) -> State:
    return State(tuple(sorted(a.edges + b.edges)), a.length + b.length)
