"""What is said alike of every program."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

from ufpviz.decomposition import Node
from ufpviz.dp import steps
from ufpviz.dp.tables import Dropped, Record, Table
from ufpviz.dp.trace import Trace
from ufpviz.scene.tokens import MOST, Words
from ufpviz.wording import counted, series

PENDING = "passes so far"
NOTATION = [
    ("bag", "the vertices that separate past and future"),
    ("past", "the vertices forgotten at or below the node"),
    ("★", "a record that the optimum is built from"),
]


class Told(NamedTuple):
    """A sentence, and the record to draw with it."""

    sentence: str
    record: Record | None = None


class Narrator(ABC):
    """A subclass has a method for each kind of step, which returns what is `Told` of it."""

    band = ""  # the word for the edges that a table speaks of
    notation = NOTATION
    score_name = "Ω"
    fates: dict[str, str]  # the name of each reason for a drop
    passes: ClassVar[str]  # why a candidate survives the checks
    score_text: Callable[[Any], str]

    def __init__(self, trace: Trace, words: Words) -> None:
        self.trace, self.words, self.instance = trace, words, trace.instance
        self.tables = trace.tables_at

    @abstractmethod
    def rule(self, step: steps.Step) -> tuple[str, list[tuple[str, bool]]]:
        """The rule panel: a heading, and each line with whether this step carries it out."""

    @abstractmethod
    def stages(self, table: Table) -> list[tuple[str, list[str]]]:
        """The funnel: each stage's name, and the reasons for which it drops candidates."""

    @abstractmethod
    def meaning(self, record: Any) -> str:
        """What a record says."""

    @abstractmethod
    def origin(self, record: Any) -> str:
        """What a record is made from, with the arithmetic."""

    @abstractmethod
    def fate(self, dropped: Dropped) -> str:
        """Why a candidate is dropped."""

    def tell(self, step: steps.Step) -> Told:
        return getattr(self, step.kind.replace("-", "_"))(step)

    def enter(self, step: steps.Enter) -> Told:
        node, words = step.node, self.words
        if node.kind == "forget":
            return Told(
                f"{words.vertex(node.vertex)} leaves the bag and joins the past. {self.outlook(node)}"
            )
        sides = (f"{words.node(c)} with {counted(len(self.tables[c][-1]), 'record')}" for c in node.children)
        return Told(f"Two separate pasts meet at the bag: {series(sides)}. {self.outlook(node)}")

    @abstractmethod
    def outlook(self, node: Node) -> str:
        """What a forget or join node has to deal with."""

    def summary(self, step: steps.TableStep) -> str:
        """The whole node in a sentence, for those who step by node."""
        arrival, size = self.enter(steps.Enter(step.node)).sentence, counted(step.size, "record")
        return f"{arrival} After {self.effort(self.tables[step.node])}, the table has {size}."

    def effort(self, tables: list[Table]) -> str:
        return counted(sum(table.candidates for table in tables), "candidate")

    def explain(self, record: Record) -> str:
        name = record.name.capitalize() if record.index is None else record.name
        sentences = [f"{name} at {record.place.name}.", self.meaning(record), self.origin(record)]
        for table in self.trace.tables:
            sentences += [self.fate(dropped) for dropped in table.dropped if dropped.candidate is record]
            if heirs := [heir.name for heir in table if record in heir.sources]:
                sentences.append(f"It leads to {series(heirs, MOST)} at {table.place.name}.")
        if record in self.optimum:
            sentences.append(f"The optimal {'solution' if self.trace.rules else 'routing'} is built from it.")
        return "\n".join(filter(None, sentences))

    @cached_property
    def optimum(self) -> list[Record]:
        """The records that the solution is built from, the root's first."""
        finished = any(step.kind in ("read-back", "finish") for step in self.trace.steps)
        best = self.best_of(self.trace.tables[-1]) if finished or self.trace.solution else None
        return list(best.lineage()) if best else []

    def best_of(self, records: Iterable[Record]) -> Record | None:
        sign = -1 if self.trace.rules and self.trace.rules.goal == "min" else 1
        return max(records, key=lambda record: (sign * record.score, len(record.key)), default=None)

    def sample(self, table: Table, reason: str) -> Dropped | None:
        """The candidate that shows best what it is to be dropped for `reason`."""
        return max((d for d in table.dropped if d.fault.reason == reason), key=self.telling, default=None)

    def telling(self, dropped: Dropped) -> tuple[Any, ...]:
        """Beaten by a kept record, and clearly so."""
        winner = dropped.winner or dropped.candidate
        return winner.index is not None, winner.score != dropped.candidate.score

    def illustrated(self, sentence: str, example: Dropped | None, records: Sequence[Record] = ()) -> Told:
        """With the fate of `example`, or else with the best of `records`."""
        if example is None:
            return Told(sentence, self.best_of(records))
        why = self.fate(example)
        return Told(f"{sentence} In the one drawn, {why[0].lower()}{why[1:]}", example.candidate)

    def kept_best(self, step: steps.TableStep, same: str, verdict: str) -> Told:
        """Pruning (i), for records that are told apart by `same`."""
        table = step.table
        left = [*table, *(d.candidate for d in table.dropped if d.fault.reason == "superseded")]
        if len({record.key for record in left}) < len(left):
            sentence = "This pruning is switched off, so only exact copies of a record go."
            return self.illustrated(sentence, None, table)
        if example := self.sample(table, "lower-profit"):
            count = counted(table.drop_counts["lower-profit"], "candidate repeats", "candidates repeat")
            return self.illustrated(f"{count} the {same} of another, with {verdict}.", example)
        return self.illustrated(f"No two candidates have the same {same}, so all stay.", None, table)

    def outdone(self, dropped: Dropped, same: str, score: str) -> str:
        mine, theirs = (self.score_text(record.score) for record in (dropped.candidate, dropped.winner))
        alike = f"It has the same {same} as {self.words.record(dropped.winner)}"
        if mine == theirs:
            return f"{alike}, and the same {score}. One of the two is enough."
        return (
            f"{alike}, so the future cannot tell the two apart, but its {score} is {mine} against {theirs}."
        )

    def sources(self, record: Record) -> str:
        return series(self.words.source(source, record.place.node) for source in record.sources)

    def arithmetic(self, record: Record) -> str:
        """'Ω = 1½ + 1½ = 3'."""
        terms = [source.score for source in record.sources]
        if terms and (gain := record.score - sum(terms)):
            terms.append(gain)
        added = " + ".join(map(self.score_text, terms)).replace("+ -", "− ") + " = " if terms[1:] else ""
        return f"{self.score_name} = {added}{self.score_text(record.score)}"


def first_failed(table: Table) -> Dropped | None:
    return next((dropped for dropped in table.dropped if dropped.winner is None), None)
