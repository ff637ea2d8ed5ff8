"""Predict mode: which question comes before a step, and the questions with a choice of answers."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Callable
from typing import Any

from ufpviz.dp import steps
from ufpviz.dp.superseding import supersedes
from ufpviz.dp.tables import Record
from ufpviz.scene.fill_in import FillIn, asked
from ufpviz.scene.sentences.flow import FlowNarrator
from ufpviz.scene.sentences.xp import not_superseding
from ufpviz.scene.sheets import Sheets
from ufpviz.scene.types import Option, Question
from ufpviz.wording import counted

MOST_OPTIONS = 7
Topic = Callable[[Any], Question | None]


class Quiz:
    """Has a method for each topic, which finds a question worth asking at a step, or None."""

    def __init__(self, sheets: Sheets) -> None:
        self.narrator, self.words, self.random = sheets.narrator, sheets.words, random.Random(0)
        self.fill_in = FillIn(sheets, self.random)
        self.times: Counter[Topic] = Counter()
        self.last: Topic | None = None

    def question(self, step: steps.Step) -> Question | None:
        """A join's grid wherever it is small. Otherwise the topic asked least, and none twice running."""
        pairs, rows = self.fill_in.pairs, self.fill_in.rows
        by_step: dict[str, list[Topic]] = {
            "introduce": [self.survives, self.visible],
            "enter": [self.present, self.active],
            "check": [pairs, rows, self.survives],
            "best": [self.score, self.remaining],
            "supersede": [self.superseder],
            "rank": [pairs, rows, self.survives, self.score, self.remaining],
            "restrict": [self.visible, self.remaining],
        }
        for topic in sorted(by_step.get(step.kind, ()), key=lambda t: (t != pairs, self.times[t])):
            if (topic != self.last or topic == pairs) and (question := topic(step)):
                self.times[topic] += 1
                self.last = topic
                return question
        return None

    def one(self, prompt: str, options: list[Option], rows: list[Record], *mask: str) -> Question | None:
        ids = [self.words.rows[record] for record in rows]
        return asked("one", prompt, ids, mask, options) if options[1:] else None

    def many(self, prompt: str, options: list[Option]) -> Question | None:
        """Worth asking only if some options are right and some are wrong."""
        return asked("many", prompt, [], (), options) if len({o["right"] for o in options}) == 2 else None

    def some(self, first: list[int], others: list[int]) -> list[int]:
        chosen = [*self.random.sample(first, min(len(first), 4)), *self.random.sample(others, len(others))]
        return sorted(list(dict.fromkeys(chosen))[:MOST_OPTIONS])

    def present(self, step: steps.Enter) -> Question | None:
        if self.narrator.band != "present":
            return None
        node, words, options = step.node, self.words, []
        near = sorted({e for v in node.bag | node.children[0].bag for e in words.network.links[v].values()})
        for edge in self.some([], near):
            past = [end for end in words.network.edges[edge] if node.in_past(end)]
            ends = ("neither end", f"just one end, {words.vertices(past)},", "both ends")[len(past)]
            why = f"{words.edge(edge)} has {ends} in the past, so it is {'' if len(past) == 1 else 'not '}present."
            options.append(Option(text=words.edge(edge), right=len(past) == 1, why=why))
        return self.many("Which of these edges are present now?", options)

    def active(self, step: steps.Enter) -> Question | None:
        if not isinstance(self.narrator, FlowNarrator) or self.narrator.band != "visible":
            return None
        program, words, options = self.narrator.program, self.words, []
        newly = program.newly_active[step.node]
        for z in self.some(newly, program.open) if newly else ():
            why = (
                "has both ends in the past for the first time"
                if z in newly
                else "was active in a child already"
            )
            if waiting := [end for end in program.tasks[z][:2] if not step.node.in_past(end)]:
                why = f"waits for {words.vertices(waiting)}"
            options.append(Option(text=words.task(z), right=z in newly, why=f"{words.task(z)} {why}."))
        return self.many("Which of these tasks become active here?", options)

    def visible(self, step: steps.TableStep) -> Question | None:
        if self.narrator.band != "visible":
            return None
        words, bound, now = self.words, self.narrator.instance.length_bound, set(step.table.place.columns)
        changed = sorted(now ^ set(step.table[0].sources[0].place.columns))
        if not changed:
            return None
        near, options = words.network.distances(step.node.bag, bound), []
        for edge in self.some(changed, list(range(len(words.network.edges)))):
            far = [end for end in words.network.edges[edge] if end not in near]
            why = f"{words.vertex(far[0])} is further" if far else "neither end is further"
            why = f"{words.edge(edge)} is {'not ' * bool(far)}visible: {why} than ℓ = {bound} from the bag."
            options.append(Option(text=words.edge(edge), right=edge in now, why=why))
        return self.many(f"Which of these edges are visible from the new bag, with ℓ = {bound}?", options)

    def survives(self, step: steps.TableStep) -> Question | None:
        failed = [
            dropped for dropped in step.table.dropped if dropped.winner is None and dropped.candidate.key
        ]
        passed = [record for record in step.table if record.key]
        if not failed:
            return None
        if passed and self.random.random() < 0.5:
            record, why = self.random.choice(passed), self.narrator.passes
        else:
            dropped = self.random.choice(failed)
            record, why = dropped.candidate, self.narrator.fate(dropped)
        survives = record.index is not None
        options = [
            Option(text="Yes", right=survives, why=why),
            Option(text="No", right=not survives, why=why),
        ]
        hidden = ["name", "profit"] if self.narrator.trace.rules else ["name"]
        return self.one("Does the candidate drawn survive the checks?", options, [record], *hidden)

    def score(self, step: steps.TableStep) -> Question | None:
        fresh = [record for record in step.table if all(record.score != s.score for s in record.sources)]
        if not fresh:
            return None
        record = self.random.choice(fresh)
        blank = self.fill_in.score(record)
        options = [
            Option(text=text, right=text == blank["answer"], why=blank["why"]) for text in blank["choices"]
        ]
        name = "value" if self.narrator.trace.rules else "profit Ω"
        return self.one(f"What is the {name} of the record drawn?", options, [record], "profit")

    def remaining(self, step: steps.TableStep) -> Question | None:
        """Pruning (i), on a table that is small enough to take in."""
        table = step.table
        beaten = [d.candidate for d in table.dropped if d.fault.reason == "lower-profit" and d.winner]
        later = [d.candidate for d in table.dropped if d.fault.reason == "superseded" and d.winner]
        rows = sorted([*table, *beaten, *later], key=self.words.rows.__getitem__)
        if not beaten or len(rows) > MOST_OPTIONS or len({record.key for record in rows}) != step.size:
            return None
        why = f"Of rows that differ only in {self.narrator.score_name}, the best stays: {counted(step.size, 'record')}."
        counts = range(max(min(step.size - 1, len(rows) - 3), 1), len(rows) + 1)[:4]
        options = [Option(text=str(count), right=count == step.size, why=why) for count in counts]
        return self.one(
            "These pass the checks. How many stay when only the best are kept?", options, rows, "name"
        )

    def superseder(self, step: steps.TableStep) -> Question | None:
        dropped = self.narrator.sample(step.table, "superseded")
        if dropped is None:
            return None
        candidate, winner = dropped.candidate, dropped.winner
        sample = self.random.sample(step.table.records, min(len(step.table), 12))
        others = [record for record in sample if not supersedes(record, candidate)]
        choices = sorted([winner, *others[:3]], key=lambda record: record.index or 0)
        options = []
        for r in choices:
            why = self.narrator.fate(dropped)
            if r is not winner:
                why = not_superseding(r, candidate, (r.name, "the candidate"), self.words) + "."
            options.append(Option(text=r.name, right=r is winner, why=why))
        return self.one("Which record supersedes the candidate drawn?", options, [candidate, *choices])
