"""One step in words: the rule that is at work, what it did here, and a record that shows it."""

from __future__ import annotations

from typing import NamedTuple

from ufpviz.decomposition import Node
from ufpviz.dp import steps
from ufpviz.dp.fpt import Fpt
from ufpviz.dp.printing import profit_text
from ufpviz.dp.tables import Dropped, Record, Table
from ufpviz.dp.trace import Trace
from ufpviz.problem import Solution
from ufpviz.problem.budget import Budget
from ufpviz.scene.story import fate
from ufpviz.scene.tokens import Words
from ufpviz.wording import counted, series, subscript

SOURCES = {"xp": "Theorem 1.1", "fpt": "Lemma 1"}
# Each line of a rule, with the kinds of step that carry it out.
_PRUNE = [("Keep the best Ω per (Λ, Θ)", "best"), ("Drop superseded records", "supersede")]
_INNER = ("Rᵢ: skip or route the i-th new task", "rank")
_OUTLINE = [
    ("Settle tasks that need no capacity", "start"),
    ("Fill a table per node, leaves first", ""),
    ("Walk back from the root's record", "read-back"),
    ("Read off the optimal routing", "finish"),
]
RULES = {
    ("xp", "leaf"): [("One record: (∅, ∅, 0)", "leaf")],
    ("xp", "introduce"): [("Copy the child's table", "introduce")],
    ("xp", "forget"): [
        ("Find the new present edges", "enter"),
        ("Put tasks on them in every way", "check"),
        ("Drop what cannot be routes", "check"),
        *_PRUNE,
    ],
    ("xp", "join"): [
        ("Pair the children's records", "enter"),
        ("Unite Λ, add Θ and Ω", "check"),
        ("Drop pairs that cannot be routes", "check"),
        *_PRUNE,
    ],
    ("fpt", "leaf"): [("One record: no load, no profit", "leaf")],
    ("fpt", "introduce"): [("Copy the table; new edges get 0", "introduce")],
    ("fpt", "forget"): [
        ("Find the newly active tasks", "enter"),
        ("R₀ is the child's table", "rank 0"),
        _INNER,
        ("Restrict Λ; keep the best Ω", "restrict"),
    ],
    ("fpt", "join"): [
        ("Find the newly active tasks", "enter"),
        ("R₀: the sums of pairs that fit", "rank 0"),
        _INNER,
    ],
}


def rule(algorithm: str, step: steps.Step) -> tuple[str, list[tuple[str, bool]]]:
    """A heading, and each line with whether this step carries it out."""
    heading, lines = f"The program {algorithm}", _OUTLINE
    if step.node and not isinstance(step, steps.ReadBack):
        heading, lines = f"{step.node.kind.capitalize()} rule", RULES[algorithm, step.node.kind]
    kind = "rank 0" if isinstance(step, steps.Rank) and not step.table.place.rank else step.kind
    return f"{heading} ({SOURCES[algorithm]})", [(line, when == kind) for line, when in lines]


class Told(NamedTuple):
    """A sentence, and the record to draw with it."""

    sentence: str
    record: Record | None = None


class Narrator:
    """Has one method for each kind of step. `tables` are each node's, in the order they were built."""

    def __init__(self, words: Words, trace: Trace) -> None:
        self.words, self.algorithm, self.tables = words, trace.algorithm, trace.tables_at
        program = Fpt(trace.instance, trace.decomposition)
        self.free_routes = program.free_routes
        # Taken from the program, since a run that is stopped on entering a node has no ranks there.
        self.newly_active = program.newly_active
        self.instance, longest = words.instance, words.instance.max_length
        self.bound = "" if longest is None else f" of at most ℓ = {counted(longest, 'edge')}"

    def tell(self, step: steps.Step) -> Told:
        return getattr(self, step.kind.replace("-", "_"))(step)

    def summary(self, step: steps.TableStep) -> str:
        """The whole node in a sentence, for those who step by node."""
        node, tables = step.node, self.tables[step.node]
        built = counted(sum(table.candidates for table in tables), "candidate")
        if self.algorithm == "fpt":
            built = "deciding " + counted(sum(table.place.task is not None for table in tables), "task")
        return f"{self.enter(steps.Enter(node)).sentence} After {built}, the table has {counted(step.size, 'record')}."

    def start(self, step: steps.Start) -> Told:
        instance, words = self.instance, self.words
        sentence = (
            f"Choose among {counted(len(instance.tasks), 'task')} and give each chosen one a path{self.bound}, "
            "within the capacities, for the greatest profit. "
        )
        free = [z for z, task in enumerate(instance.tasks) if not task.demand or task.source == task.target]
        if step.routes:
            sentence += (
                f"No capacity is needed for {words.tasks(step.routes)}: taken now, and counted at the end. "
            )
        if lost := [z for z in free if z not in step.routes]:
            sentence += f"No path{self.bound} joins the ends of {words.tasks(lost)}. "
        return Told(sentence + "The program works up the tree, and keeps a table of records at each node.")

    def leaf(self, step: steps.Leaf) -> Told:
        bag = f"only {self.words.vertices(step.node.bag)}" if step.node.bag else "nothing"
        sentence = (
            f"A leaf: the bag holds {bag} and the past is empty. The one record routes nothing and earns 0."
        )
        if self.algorithm == "fpt":
            sentence += (
                f" Its load is 0 on every visible edge: those within ℓ = {self.instance.length_bound} of the bag,"
                f" {len(step.table.place.columns):,} in all."
            )
        return Told(sentence, step.table[0])

    def introduce(self, step: steps.Introduce) -> Told:
        before = self.tables[step.node.children[0]][-1].place.columns
        if new := [edge for edge in step.table.place.columns if edge not in before]:
            change = f"That brings {self.words.edges(new)} into view, with load 0."
        elif self.algorithm == "fpt":
            change = "No new edge comes into view."
        else:
            change = "It has no edge to the past, so the present edges stay as they are."
        carried = f"The table of {counted(step.size, 'record')} is carried over."
        return Told(
            f"{self.words.vertex(step.node.vertex)} enters the bag. {change} {carried}", _richest(step.table)
        )

    def enter(self, step: steps.Enter) -> Told:
        node, words = step.node, self.words
        if node.kind == "join":
            sides = (
                f"{words.node(c)} with {counted(len(self.tables[c][-1]), 'record')}" for c in node.children
            )
            sentence = f"Two separate pasts meet at the bag: {series(sides)}. "
        else:
            sentence = f"{words.vertex(node.vertex)} leaves the bag and joins the past. "
        return Told(sentence + (self._present(node) if self.algorithm == "xp" else self._active(node)))

    def _present(self, node: Node) -> str:
        links, words = self.words.network.links, self.words
        now, before = ([links[u][v] for u, v in at.present] for at in (node, node.children[0]))
        if node.kind == "join":
            return (
                f"The present edges are those of both: {words.edges(now)}." if now else "No edge is present."
            )
        new, gone = [e for e in now if e not in before], [e for e in before if e not in now]
        sentence = (
            f"Newly present: {words.edges(new)}."
            if new
            else "It has no edge to the bag, so none becomes present."
        )
        return sentence + (f" Now wholly in the past: {words.edges(gone)}." if gone else "")

    def _active(self, node: Node) -> str:
        tasks = self.newly_active[node]
        if not tasks:
            return "No task gets its second end into the past here, so none becomes active."
        become = "it becomes" if len(tasks) == 1 else "they become"
        return f"Both ends of {self.words.tasks(tasks)} are now in the past, so {become} active."

    def check(self, step: steps.Check) -> Told:
        table = step.table
        made = counted(table.candidates, "pair" if step.node.kind == "join" else "candidate")
        opening = (
            f"Uniting the records makes {made}"
            if step.node.kind == "join"
            else f"Placing the tasks makes {made}"
        )
        if failed := table.candidates - step.size:
            example = next(dropped for dropped in table.dropped if dropped.winner is None)
            return self._with(f"{opening}, and {counted(failed, 'fails', 'fail')} a check.", example)
        return Told(f"{opening}, and none fails a check.", _richest(table))

    def best(self, step: steps.KeepBest) -> Told:
        left = [*step.table, *(d.candidate for d in step.table.dropped if d.fault.reason == "superseded")]
        if len({record.key for record in left}) < len(left):
            return Told(
                "This pruning is switched off, so only exact copies of a record go.", _richest(step.table)
            )
        if example := sample(step.table, "lower-profit"):
            count = counted(step.table.drop_counts["lower-profit"], "candidate repeats", "candidates repeat")
            return self._with(f"{count} the Λ and Θ of another, with no more profit.", example)
        return Told("No two candidates have the same Λ and Θ, so all stay.", _richest(step.table))

    def supersede(self, step: steps.Supersede) -> Told:
        if example := sample(step.table, "superseded"):
            count = counted(step.table.drop_counts["superseded"], "candidate is", "candidates are")
            return self._with(f"{count} superseded.", example)
        sentence = "No record has a detour that another one avoids, so nothing is superseded."
        return Told(
            f"{sentence} {self.words.node(step.node)} keeps {counted(step.size, 'record')}.",
            _richest(step.table),
        )

    def rank(self, step: steps.Rank) -> Told:
        table, words = step.table, self.words
        z, rank, size = table.place.task, table.place.rank or 0, counted(step.size, "record")
        if z is None and step.node.kind == "forget":
            return Told(
                f"R₀ is the child's table of {size}, still over the child's visible edges.", _richest(table)
            )
        if z is None:
            sentence = f"R₀ adds up the loads and profits of {counted(table.candidates, 'pair')}, which leaves {size}."
            example = sample(table, "capacity")
            return self._with(sentence, example) if example else Told(sentence, _richest(table))
        task, paths = self.instance.tasks[z], task_paths(table)
        opening = f"{subscript('R', rank)} decides {words.task(z)}, with demand {task.demand} and profit {task.profit}."
        if not paths:
            return Told(
                f"{opening} No path{self.bound} joins its ends, so every record skips it.", _richest(table)
            )
        ways = series((words.path(z, path) for path in paths), 3).replace(" and ", " or ")
        routed = [record for record in table if record.moves]
        sentence = (
            f"{opening} Each record of {subscript('R', rank - 1)} skips it, or routes it on {ways} if it fits. "
            f"That leaves {size}, {len(routed):,} with it routed."
        )
        if not routed and table.dropped:
            return self._with(sentence, table.dropped[0])
        return Told(sentence, _richest(routed or table))

    def restrict(self, step: steps.Restrict) -> Told:
        before = step.table[0].sources[0].place.columns
        size = counted(step.size, "record")
        if not (gone := [edge for edge in before if edge not in step.table.place.columns]):
            return Told(
                f"Every edge stays visible, so {self.words.node(step.node)} keeps {size}.",
                _richest(step.table),
            )
        sentence = (
            f"No later task can reach {self.words.edges(gone)}. Forgetting the load there leaves {size}."
        )
        example = sample(step.table, "lower-profit")
        return self._with(sentence, example) if example else Told(sentence, _richest(step.table))

    def read_back(self, step: steps.ReadBack) -> Told:
        record, words = step.record, self.words
        if not record.moves:
            return Told(
                f"The root's record holds the optimum, Ω = {profit_text(record.halves)}{self._settled()}. Every record "
                "knows where it came from, so walking back along those marked ★ builds the routing piece by piece.",
                record,
            )
        if self.algorithm == "fpt":
            adds = f"routed {words.task(record.moves[0][0])} on {words.path(*record.moves[0])}"
        else:
            adds = "put " + series(f"{words.task(z)} on {words.edges(edges)}" for z, edges in record.moves)
        return Told(f"Back at {words.node(step.node)}, {words.record(record)} {adds}.", record)

    def _settled(self) -> str:
        routes = self.free_routes
        profit = sum(self.instance.tasks[z].profit for z in routes)
        return (
            f", apart from the {profit} of {self.words.tasks(routes)}, taken at the start" if profit else ""
        )

    def finish(self, step: steps.Finish) -> Told:
        solution: Solution = step.solution
        left_out = [z for z in range(len(self.instance.tasks)) if z not in solution.routes]
        sentence = f"The optimal routing earns {{b|profit {solution.profit}}}"
        sentence += (
            f" with {self.words.tasks(solution.routes)}." if solution.routes else ": nothing is routed."
        )
        if left_out and solution.routes:
            sentence += f" It leaves out {self.words.tasks(left_out)}."
        if solution.meets_target is not None:
            verdict = "met" if solution.meets_target else "out of reach"
            sentence += f" The target of {self.instance.profit_target} is {verdict}."
        return Told(sentence)

    def _with(self, sentence: str, example: Dropped) -> Told:
        why = fate(self.words, example)
        return Told(f"{sentence} In the one drawn, {why[0].lower()}{why[1:]}", example.candidate)


def sample(table: Table, reason: str) -> Dropped | None:
    """The most telling candidate dropped for `reason`: beaten by a kept record, and clearly so."""

    def telling(dropped: Dropped) -> tuple[bool, bool]:
        winner, candidate = dropped.winner or dropped.candidate, dropped.candidate
        if reason == "superseded":
            return winner.halves == candidate.halves, [s[:2] for s in winner.key] != [
                s[:2] for s in candidate.key
            ]
        return winner.index is not None, winner.halves > candidate.halves

    return max((d for d in table.dropped if d.fault.reason == reason), key=telling, default=None)


def task_paths(table: Table) -> list[tuple[int, ...]]:
    """The paths that the task of a rank may take."""
    instance, z = table.place.instance, table.place.task
    assert z is not None
    return list(instance.network.paths(*instance.tasks[z][:2], instance.length_bound, Budget()))


def _richest(records: Table | list[Record]) -> Record:
    return max(records, key=lambda record: (record.halves, len(record.key)))
