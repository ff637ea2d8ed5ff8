"""Predict mode: the questions in which a student fills in a join's grid, or the rows of a small table."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from random import Random
from typing import Any

from ufpviz.dp import steps
from ufpviz.dp.flow import XpRecord
from ufpviz.dp.rules import StateRecord
from ufpviz.dp.tables import Dropped, Record
from ufpviz.problem import task_name
from ufpviz.scene.sheets import EMPTY, Sheets, in_order
from ufpviz.scene.types import Blank, Option, Question
from ufpviz.wording import series

MOST_SIDE = 6  # records on each side of a grid
MOST_CANDIDATES, MOST_ROWS, MOST_BLANKS = 12, 3, 9
PASSES = "passes"


def asked(
    kind: Any, prompt: str, rows: list[int], mask: Iterable[str], options: Sequence[Option] = ()
) -> Question:
    return Question(
        kind=kind, prompt=prompt, options=[*options], blanks=[], rows=rows, mask=[*mask, "to", "fate"]
    )


class FillIn:
    def __init__(self, sheets: Sheets, random: Random) -> None:
        self.sheets, self.narrator, self.words, self.random = sheets, sheets.narrator, sheets.words, random

    def pairs(self, step: steps.TableStep) -> Question | None:
        table, narrator = step.table, self.narrator
        if step.node.kind != "join" or table.place.rank:
            return None
        sides = [len(narrator.tables[child][-1]) for child in step.node.children]
        rows = in_order(table)
        if not 1 < max(sides) <= MOST_SIDE or not rows or len(rows) < table.candidates:
            return None
        options: dict[tuple[Record, ...], Option] = {}
        # Own rules can make several candidates of one pair. It survives if any does, and those come first.
        for record, dropped in rows:
            failure = failed(dropped)
            why = narrator.fate(failure) if failure else f"{narrator.passes} {narrator.origin(record)}"
            text = narrator.sources(record)
            why = f"The pair {text} {'fails' if failure else 'survives'}. {why}"
            options.setdefault(
                record.sources, Option(text=text, right=not failure, why=why, row=self.words.rows[record])
            )
        return asked("pairs", "Mark each pair that survives the checks.", [], (), [*options.values()])

    def rows(self, step: steps.TableStep) -> Question | None:
        """A few candidates of a small forget node or rank, each with what is new in it left blank."""
        table = step.table
        if table.place.task is None and (step.kind, step.node.kind) != ("check", "forget"):
            return None
        # At a rank the beaten are already gone, and whether they pass is beside the point.
        rows = [(r, d) for r, d in in_order(table) if step.kind == "check" or not (d and d.winner)]
        rows = [(r, d) for r, d in rows if r.key or self.sheets.states[r] != self.sheets.states[r.sources[0]]]
        if not 1 < table.candidates <= MOST_CANDIDATES or not rows:
            return None
        self.random.shuffle(rows)
        rows.sort(key=lambda row: not row[0].moves)
        failures, others = (
            [row for row in rows if failed(row[1])],
            [row for row in rows if not failed(row[1])],
        )
        reasons = sorted({d.fault.reason for _, d in failures if d})
        blanks: list[Blank] = []
        for record, dropped in [*others[:1], *failures[:1], *others[1:]][:MOST_ROWS]:
            row = [] if failed(dropped) else [*self.state(record, step), self.score(record)]
            row += [self.fate(record, failed(dropped), reasons)] if reasons else []
            blanks += row if len(blanks) + len(row) <= MOST_BLANKS else []
        if len(blanks) < 2:
            return None
        blanks.sort(key=lambda blank: blank["row"])
        ids = list(dict.fromkeys(blank["row"] for blank in blanks))
        question = asked("rows", "Fill in these rows from the rows that they come from.", ids, ["name"])
        question["blanks"] = blanks
        return question

    def blank(self, record: Record, key: str, answer: str, tempting: Iterable[str], why: str) -> Blank:
        """Sorted, so that the order of the choices gives nothing away."""
        choices = sorted(
            list(dict.fromkeys([answer, *tempting]))[:4], key=lambda text: (len(text.rstrip("½")), text)
        )
        return Blank(row=self.words.rows[record], key=key, choices=choices, answer=answer, why=why)

    def state(self, record: Any, step: steps.TableStep) -> list[Blank]:
        """The cells that follow from the source and the move: Θ, the loads on a route, or the labels."""
        words, source, cells = self.words, record.sources[0], self.sheets.states[record]
        before, name = self.sheets.states[source], self.words.source(source, step.node)
        if isinstance(record, StateRecord):
            if sum(other.sources == record.sources for other, _ in in_order(step.table)) > 1:
                return []
            labels = [words.label(label) for label in words.labels]
            keys = [key for key in cells if key != "profit"]
            keys = [key for key in keys if cells[key] != before[key]] or keys[:1]
            why = f"The rule makes this of {name}: {self.narrator.meaning(record)}"
            return [
                self.blank(record, key, cells[key], [before[key], *labels], why) for key in keys if labels[1:]
            ]
        if isinstance(record, XpRecord):
            new = {z: len(edges) for z, edges in record.moves}
            sums = [
                f"{source.lengths.get(z, 0)} + {new.get(z, 0)} = {length} for {words.task(z)}"
                for z, length in record.lengths.items()
            ]
            why = f"Θ is the length in {name} plus the new edges: {series(sums)}."
            why = why if sums else "No task is on a present edge, so Θ is empty."
            off = [
                ", ".join(f"{task_name(z)}: {max(n + d, 1)}" for z, n in record.lengths.items()) or EMPTY
                for d in (1, -1)
            ]
            theta = self.blank(record, "theta", cells["theta"], [before["theta"], *off, EMPTY], why)
            return [theta] if theta["choices"][1:] else []
        blanks = []
        for z, path in record.moves:
            demand = self.narrator.instance.tasks[z].demand
            for edge in sorted(path):
                load = dict(source.key).get(edge, 0)
                why = f"{words.edge(edge)} carries {load} in {name}, and {words.task(z)} adds its demand"
                why += f": {load} + {demand} = {load + demand}."
                tempting = map(str, [load, demand, load + 1, load + demand + 1])
                blanks.append(self.blank(record, f"e{edge}", cells[f"e{edge}"], tempting, why))
        return blanks

    def score(self, record: Record) -> Blank:
        narrator, before = self.narrator, sum(source.score for source in record.sources)
        gain, step = record.score - before, 1 if narrator.trace.rules else 2
        tempting = [
            before,
            record.score + gain,
            record.sources[0].score,
            gain,
            record.score + step,
            record.score + 2 * step,
        ]
        answer = narrator.score_text(record.score)
        return self.blank(
            record, "profit", answer, map(narrator.score_text, tempting), narrator.origin(record)
        )

    def fate(self, record: Record, failure: Dropped | None, reasons: list[str]) -> Blank:
        names = {reason: self.words.text(self.narrator.fates[reason]) for reason in reasons}
        if failure is None:
            return self.blank(record, "fate", PASSES, names.values(), self.narrator.passes)
        return self.blank(
            record,
            "fate",
            names[failure.fault.reason],
            [PASSES, *names.values()],
            self.narrator.fate(failure),
        )


def failed(dropped: Dropped | None) -> Dropped | None:
    """`dropped`, if it failed a check and was not merely beaten."""
    return dropped if dropped and dropped.winner is None else None
