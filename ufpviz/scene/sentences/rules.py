"""What is said of a program of one's own. It knows nothing of the problem, so it shows the rules' source."""

from __future__ import annotations

import inspect
import textwrap
from contextlib import suppress

from ufpviz.decomposition import Node
from ufpviz.dp import steps
from ufpviz.dp.printing import value_text
from ufpviz.dp.rules import NOTHING, StateRecord, rule_name
from ufpviz.dp.tables import Dropped, Table
from ufpviz.dp.trace import Trace
from ufpviz.scene.sentences.common import NOTATION, Narrator, Told, first_failed
from ufpviz.scene.text import one_line
from ufpviz.scene.tokens import MOST, Words
from ufpviz.wording import counted, series, shortened

MOST_STAGES = 3  # more reasons than this share one stage of the funnel
OUTLINE = [
    ("Label the bag: that is a state", "start"),
    ("Fill a table per node, leaves first", ""),
    ("Walk back from the root's record", "read-back"),
    ("Read off each vertex's label", "finish"),
]
STATES = [
    ("state", "a label for each vertex of the bag"),
    ("value", "the best total of gains that reaches a state"),
]


class RulesNarrator(Narrator):
    score_name, notation = "value", STATES + NOTATION
    score_text = staticmethod(value_text)
    passes = "The rule yields this state, and does not reject it."

    def __init__(self, trace: Trace, words: Words) -> None:
        super().__init__(trace, words)
        self.name = words.text(trace.algorithm)
        self.goal = "smallest" if trace.rules and trace.rules.goal == "min" else "largest"
        reasons = {reason: shortened(one_line(reason), 40) for t in trace.tables for reason in t.drop_counts}
        self.fates = reasons | {"lower-profit": "no better than"}

    def rule(self, step: steps.Step) -> tuple[str, list[tuple[str, bool]]]:
        name = self.trace.algorithm
        if step.node is None or isinstance(step, steps.ReadBack):
            return f"The program {name}", [(line, when == step.kind) for line, when in OUTLINE]
        source = "# The source of this rule is not available."
        with suppress(OSError, TypeError):
            source = textwrap.dedent(inspect.getsource(getattr(self.trace.rules, rule_name(step.node))))
        running = step.kind not in ("enter", "best")
        lines = [(one_line(line.expandtabs(4)), running and "yield" in line) for line in source.splitlines()]
        return f"{name}.{rule_name(step.node)}", lines

    def stages(self, table: Table) -> list[tuple[str, list[str]]]:
        own = [reason for reason in table.drop_counts if reason != "lower-profit"]
        stages = [(self.fates[r], [r]) for r in own] if len(own) <= MOST_STAGES else [("rejected", own)]
        return [*stages, ("no better", ["lower-profit"])]

    def start(self, step: steps.Start) -> Told:
        return Told(
            f"{self.name} works up the tree. At each node it keeps a table of states, which give each vertex of "
            f"the bag a label, and with each state the {self.goal} value that the past allows."
        )

    def leaf(self, step: steps.Leaf) -> Told:
        if not step.node.bag:
            return self.illustrated("The graph is empty, so the one state labels nothing.", None, step.table)
        vertex = self.words.vertices(step.node.bag)
        return self.made(step, f"A leaf introduces {vertex} into the empty state. The rule")

    def introduce(self, step: steps.Introduce) -> Told:
        before = counted(len(self.tables[step.node.children[0]][-1]), "state")
        return self.made(
            step, f"{self.words.vertex(step.node.vertex)} enters the bag. From {before}, the rule"
        )

    def check(self, step: steps.Check) -> Told:
        return self.made(step, f"The {step.node.kind} rule")

    def made(self, step: steps.TableStep, subject: str) -> Told:
        table = step.table
        rejected = table.drop_counts.total() - table.drop_counts["lower-profit"]
        sentence = (
            f"{subject} makes {counted(table.candidates, 'candidate')}, and rejects {rejected or 'none'}."
        )
        if table.candidates - rejected > step.size:
            sentence += f" Of equal states the best stays, which leaves {step.size:,}."
        if not table:
            sentence += " No state is left, so none will reach the root."
        return self.illustrated(sentence, first_failed(table), table)

    def outlook(self, node: Node) -> str:
        if node.kind == "join":
            return "The rule is given each state of one with each state of the other."
        return "All its neighbours have been met, so its label is now final."

    def best(self, step: steps.KeepBest) -> Told:
        return self.kept_best(step, "state", "no better value")

    def read_back(self, step: steps.ReadBack) -> Told:
        record, words = step.record, self.words
        sentence = f"Back at {words.node(step.node)}, {words.record(record)}"
        if record is self.optimum[0]:
            sentence = (
                f"The root's record holds the {self.goal} value, {value_text(record.score)}. "
                "Walking back along the records marked ★ gives each vertex its label. This one"
            )
        settled = series(f"{words.vertex(vertex)} as {words.label(label)}" for vertex, label in record.moves)
        return Told(f"{sentence} forgot {settled or 'nothing'}.", record)

    def finish(self, step: steps.Finish) -> Told:
        if step.solution.labels is None:
            return Told(f"No state reaches the root, so {self.name} finds {{b|no solution}}.")
        value = f"{{b|value {value_text(step.solution.value)}}}"
        return Told(f"The best solution has {value}. Each vertex shows its label as it was forgotten.")

    def meaning(self, record: StateRecord) -> str:
        labels = series(
            (f"{self.words.vertex(v)} is {self.words.label(label)}" for v, label in record.key), MOST
        )
        return (
            f"{labels}."
            if labels
            else ""
            if record.place.node.bag
            else "The bag is empty, and so is the state."
        )

    def origin(self, record: StateRecord) -> str:
        node, sources = record.place.node, self.sources(record) or "the empty state"
        made = f"It joins {sources}" if node.kind == "join" else f"It comes from {sources}"
        if node.kind in ("introduce", "forget"):
            verb = "introducing" if node.kind == "introduce" else "forgetting"
            made += f" by {verb} {self.words.vertex(node.vertex)}"
        return f"{made}: {self.arithmetic(record)}."

    def fate(self, dropped: Dropped) -> str:
        if dropped.winner is not None:
            return self.outdone(dropped, "state", "value")
        if dropped.fault.reason == NOTHING:
            return f"The rule yields nothing for {self.sources(dropped.candidate) or 'the empty state'}."
        return f"It is rejected: “{self.words.text(dropped.fault.reason)}”."
