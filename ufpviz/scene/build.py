"""A trace as plain data: all that the player and the slides show. static/scene.d.ts has its shape."""

from __future__ import annotations

from operator import index
from weakref import WeakKeyDictionary

from ufpviz.decomposition import Node
from ufpviz.dp import steps
from ufpviz.dp.tables import Record, Table
from ufpviz.dp.trace import Trace
from ufpviz.errors import InputError
from ufpviz.progress import progress
from ufpviz.scene import narration, questions, story
from ufpviz.scene.graph import graph_scene
from ufpviz.scene.labels import Json
from ufpviz.scene.sheets import CHECKS, FATES, PENDING, Sheets, in_order
from ufpviz.scene.text import one_line
from ufpviz.scene.tokens import Tokens
from ufpviz.scene.tree import tree_scene
from ufpviz.wording import subscript

GRAPH_SIZE = (480, 266)
# What an xp step drops, and what the later steps at its node will.
STAGES = {
    "check": (CHECKS, ["lower-profit", "superseded"]),
    "best": (["lower-profit"], ["superseded"]),
    "supersede": (["superseded"], []),
    "rank": (["capacity", "lower-profit"], []),
    "restrict": (["lower-profit"], []),
}
_scenes: WeakKeyDictionary[Trace, Json] = WeakKeyDictionary()


def scene_of(trace: Trace) -> Json:
    if trace not in _scenes:
        _scenes[trace] = _Builder(trace).scene()
    return _scenes[trace]


def rows_of(trace: Trace) -> list[Record]:
    """The record behind each of the scene's first rows. The rows of tasks come after them."""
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
        self.trace = trace
        self.graph = graph_scene(trace.instance, *GRAPH_SIZE)
        self.words = Tokens(trace.instance, {record: i for i, record in enumerate(rows_of(trace))})
        self.tables = trace.tables_at
        self.narrator = narration.Narrator(self.words, trace)
        self.walk = {record: i for i, record in enumerate(story.optimum(trace))}
        self.sheets = Sheets(self.words, self.graph, self.walk)
        self.sheet_of: dict[Table, int] = {}

    def scene(self) -> Json:
        trace = self.trace
        with progress("drawing", len(self.words.rows), "row") as bar:
            for table in trace.tables:
                self.sheet_of[table] = self.sheets.add_table(table)
                bar.update(len(table) + len(table.dropped))
        shown = [self.step(step, i) for i, step in enumerate(trace.steps)]
        for i in node_ends(trace):
            step = trace.steps[i]
            shown[i]["endsNode"] = True
            if isinstance(step, steps.TableStep) and step.node.kind in ("forget", "join"):
                shown[i]["summary"] = self.narrator.summary(step)
                if i == 0 or trace.steps[i - 1].node is not step.node:
                    # Saved by node: the steps that this one's own sentence builds on are not there.
                    shown[i]["say"] = shown[i]["summary"]
        tree = tree_scene(trace.decomposition)
        for node, tables in self.tables.items():
            tree["nodes"][node.index]["size"] = len(tables[-1])
        return {
            "title": f"{trace.algorithm} on {one_line(trace.instance.name or 'an instance')}",
            "algorithm": trace.algorithm,
            "graph": self.graph,
            "tree": tree,
            "steps": shown,
            "sheets": self.sheets.sheets,
            "rows": self.sheets.rows,
            "walk": [self.words.rows[record] for record in self.walk],
            "fates": FATES,
            "pending": PENDING,
        }

    def step(self, step: steps.Step, number: int) -> Json:
        sentence, record = self.narrator.tell(step)
        heading, lines = narration.rule(self.trace.algorithm, step)
        now, later = STAGES.get(step.kind, ([], []))
        shown: Json = {
            "kind": step.kind,
            "node": step.node and step.node.index,
            "say": sentence,
            "heading": heading,
            "rule": lines,
            "select": None if record is None else self.words.rows[record],
            "now": now,
            "later": later,
            "band": [],
            "question": questions.question(self.narrator, self.words, step, number),
        }
        if isinstance(step, steps.Start):
            return shown | {"sheet": self.sheets.add_tasks(step.routes, "still to be decided")}
        if isinstance(step, steps.Finish):
            shown["shows"] = "the optimal routing"
            left_out = [z for z in range(len(self.trace.instance.tasks)) if z not in step.solution.routes]
            return shown | {
                "sheet": self.sheets.add_tasks(step.solution.routes, "left out"),
                "leftOut": left_out,
            }
        if isinstance(step, steps.ReadBack):
            shown["shows"] = "the routing so far"
            table = next(table for table in self.tables[step.node] if table.place is step.record.place)
            return shown | {
                "sheet": self.sheet_of[table],
                "size": len(table),
                "walked": self.walk[step.record] + 1,
            }
        if isinstance(step, steps.Enter):
            table = self.tables[step.node.children[0]][-1]
            links = self.words.network.links
            band = (
                [links[u][v] for u, v in step.node.present]
                if self.trace.algorithm == "xp"
                else table.place.columns
            )
            return (
                shown
                | {"sheet": self.sheet_of[table], "size": len(table), "band": band}
                | self.ranks(step.node)
            )
        assert isinstance(step, steps.TableStep)
        table = step.table
        if table.place.task is not None:
            shown["options"] = [
                (table.place.task, sorted({e for path in narration.task_paths(table) for e in path}))
            ]
        return (
            shown
            | {"sheet": self.sheet_of[table], "size": step.size, "band": table.place.columns}
            | self.ranks(step.node)
        )

    def ranks(self, node: Node) -> Json:
        ranks = [
            {
                "sheet": self.sheet_of[table],
                "text": subscript("R", rank) + ("" if z is None else " " + self.words.task(z)),
            }
            for table in self.tables.get(node, ())
            for rank, z in [table.place[3:]]
            if rank is not None
        ]
        return {"ranks": ranks}
