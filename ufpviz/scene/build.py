"""A trace as plain data: all that the player and the slides show. types.py has its shape."""

from __future__ import annotations

from operator import index
from weakref import WeakKeyDictionary

from ufpviz.decomposition import Node
from ufpviz.dp import steps
from ufpviz.dp.tables import Record, Table
from ufpviz.dp.trace import Trace
from ufpviz.errors import InputError
from ufpviz.progress import progress
from ufpviz.scene.graph import graph_scene
from ufpviz.scene.questions import Quiz
from ufpviz.scene.sentences import narrator
from ufpviz.scene.sentences.common import PENDING
from ufpviz.scene.sentences.flow import FlowNarrator
from ufpviz.scene.sheets import Sheets, in_order
from ufpviz.scene.text import one_line
from ufpviz.scene.tokens import Tokens
from ufpviz.scene.tree import tree_scene
from ufpviz.scene.types import Rank, Scene, Step
from ufpviz.wording import subscript

GRAPH_SIZE = (480, 266)
# The steps that prune, with the reason that each gives.
STAGES = {"best": "lower-profit", "supersede": "superseded"}
_scenes: WeakKeyDictionary[Trace, Scene] = WeakKeyDictionary()


def scene_of(trace: Trace) -> Scene:
    if trace not in _scenes:
        _scenes[trace] = _Builder(trace).scene()
    return _scenes[trace]


def rows_of(trace: Trace) -> list[Record]:
    """The record behind each of the scene's first rows. The rows of tasks or vertices come after them."""
    return [record for table in trace.tables for record, _ in in_order(table)]


def step_number(trace: Trace, step: int | steps.Step) -> int:
    """The place of `step` in the trace. A negative number counts from the end."""
    try:
        return (
            trace.steps.index(step) if isinstance(step, steps.Step) else range(len(trace.steps))[index(step)]
        )
    except (IndexError, TypeError, ValueError):
        raise InputError(
            f"There is no step {step!r}. The steps run from 0 to {len(trace.steps) - 1}."
        ) from None


def node_ends(trace: Trace) -> list[int]:
    """The steps that stepping by node stops at: each node's last, and all that are not work at a node."""
    working = (steps.Enter, steps.TableStep)
    return [
        i
        for i, (step, after) in enumerate(zip(trace.steps, (*trace.steps[1:], None), strict=True))
        if not (isinstance(step, working) and isinstance(after, working) and after.node is step.node)
    ]


class _Builder:
    def __init__(self, trace: Trace) -> None:
        self.trace, self.tables = trace, trace.tables_at
        self.words = Tokens(trace.instance, {record: i for i, record in enumerate(rows_of(trace))})
        self.graph = graph_scene(trace.instance, *GRAPH_SIZE, self.words.labels if trace.rules else None)
        self.narrator = narrator(trace, self.words)
        self.walk = {record: i for i, record in enumerate(self.narrator.optimum)}
        self.sheets = Sheets(self.narrator, self.words, self.graph)
        self.quiz = Quiz(self.sheets)
        self.sheet_of: dict[Table, int] = {}

    def scene(self) -> Scene:
        trace, narrator = self.trace, self.narrator
        with progress("drawing", len(self.words.rows), "row") as bar:
            for node, tables in self.tables.items():
                sources = self.inputs(node)
                for table in tables:
                    self.sheet_of[table] = self.sheets.add_table(table, sources)
                    sources = [self.sheet_of[table]]
                    bar.update(len(table) + len(table.dropped))
        shown = [self.step(step) for step in trace.steps]
        ends = node_ends(trace)
        for i in ends:
            step = trace.steps[i]
            shown[i]["endsNode"] = True
            if isinstance(step, steps.TableStep) and step.node.kind in ("forget", "join"):
                shown[i]["summary"] = narrator.summary(step)
                if len(ends) == len(trace.steps) > 1:
                    # Saved by node: the steps that this one's own sentence builds on are not there.
                    shown[i]["say"] = shown[i]["summary"]
        tree = tree_scene(trace.decomposition)
        for node, tables in self.tables.items():
            tree["nodes"][node.index]["size"] = len(tables[-1])
        return Scene(
            title=one_line(
                f"{trace.algorithm} on {trace.instance.name or ('a graph' if trace.rules else 'an instance')}"
            ),
            algorithm="rules" if trace.rules else "xp" if trace.algorithm == "xp" else "fpt",
            band=narrator.band,
            notation=narrator.notation,
            graph=self.graph,
            tree=tree,
            steps=shown,
            sheets=self.sheets.sheets,
            rows=self.sheets.rows,
            walk=[self.words.rows[record] for record in self.walk],
            fates={self.sheets.reasons[reason]: words for reason, words in narrator.fates.items()},
            pending=PENDING,
        )

    def inputs(self, node: Node) -> list[int]:
        return [self.sheet_of[self.tables[child][-1]] for child in node.children]

    def step(self, step: steps.Step) -> Step:
        sentence, record = self.narrator.tell(step)
        heading, lines = self.narrator.rule(step)
        shown = Step(
            kind=step.kind,
            node=step.node.index if step.node else None,
            sheet=0,
            say=sentence,
            heading=heading,
            rule=lines,
            select=None if record is None else self.words.rows[record],
            now=[],
            later=[],
            band=[],
            question=self.quiz.question(step),
        )
        if isinstance(step, steps.Start | steps.Finish):
            self.outcome(step, shown)
        elif isinstance(step, steps.ReadBack):
            table = next(table for table in self.tables[step.node] if table.place is step.record.place)
            shown["sheet"], shown["size"] = self.sheet_of[table], len(table)
            shown["shows"] = "the labels so far" if self.trace.rules else "the routing so far"
            shown["walked"] = self.walk[step.record] + 1
        elif isinstance(step, steps.Enter | steps.TableStep):
            self.work(step, shown)
        return shown

    def outcome(self, step: steps.Start | steps.Finish, shown: Step) -> None:
        """The list of the tasks or vertices, before the run or after it."""
        add = self.sheets.add_vertices if self.trace.rules else self.sheets.add_tasks
        if isinstance(step, steps.Start):
            shown["sheet"] = add(step.routes, "still to be decided")
        elif self.trace.rules:
            shown["sheet"] = add(step.solution.labels or {}, "without a label")
            shown["shows"] = "no solution" if step.solution.labels is None else "the best solution"
        else:
            shown["sheet"], shown["shows"] = add(step.solution.routes, "left out"), "the optimal routing"
            shown["leftOut"] = [z for z in range(len(self.graph["tasks"])) if z not in step.solution.routes]

    def work(self, step: steps.Enter | steps.TableStep, shown: Step) -> None:
        node, narrator = step.node, self.narrator
        table = step.table if isinstance(step, steps.TableStep) else self.tables[node.children[0]][-1]
        shown["sheet"], shown["band"] = self.sheet_of[table], table.place.columns
        if isinstance(step, steps.TableStep):
            shown["size"] = step.size
            shown["now"], shown["later"] = self.reasons(step)
        else:
            shown["size"], shown["inputs"] = len(table), self.inputs(node)
        if not isinstance(narrator, FlowNarrator):
            shown["code"] = True
        elif self.trace.algorithm == "xp":
            shown["band"] = narrator.program.present(node)
        else:
            shown["ranks"] = self.ranks(node)
            if node.kind == "forget" and not isinstance(step, steps.Restrict):
                shown["bandNote"] = f"visible at the child, {node.children[0].name}"
            if isinstance(step, steps.Rank) and (z := table.place.task) is not None:
                shown["options"] = [
                    (z, sorted({edge for path in narrator.program.paths(z) for edge in path}))
                ]

    def reasons(self, step: steps.TableStep) -> tuple[list[str], list[str]]:
        """Those for which this step drops candidates, and those that later steps at its table will apply."""
        stages = self.sheets.sheets[self.sheet_of[step.table]]["stages"]
        reasons = [reason for stage in stages for reason in stage["reasons"]]
        prunings = [reason for reason in reasons if reason in STAGES.values()]
        if step.kind == "check":
            return [reason for reason in reasons if reason not in prunings], prunings
        if step.kind in STAGES:
            return [STAGES[step.kind]], prunings[prunings.index(STAGES[step.kind]) + 1 :]
        return reasons, []

    def ranks(self, node: Node) -> list[Rank]:
        return [
            Rank(
                sheet=self.sheet_of[table],
                text=subscript("R", rank) + ("" if z is None else " " + self.words.task(z)),
            )
            for table in self.tables.get(node, ())
            for rank, z in [table.place[3:]]
            if rank is not None
        ]
