"""Predict mode: a question before a step, with its answers and their reasons, all from the trace."""

from __future__ import annotations

import random

from ufpviz.decomposition import Node
from ufpviz.dp import steps
from ufpviz.dp.flow import XpRecord
from ufpviz.dp.printing import profit_text
from ufpviz.dp.superseding import supersedes
from ufpviz.dp.tables import Record, Table
from ufpviz.dp.xp import INACTIVE, states_of
from ufpviz.scene import story
from ufpviz.scene.labels import Json
from ufpviz.scene.narration import Narrator, sample
from ufpviz.scene.tokens import Tokens
from ufpviz.wording import series

Option = tuple[str, bool, str]  # its text, whether it is right, and why


def question(narrator: Narrator, words: Tokens, step: steps.Step, seed: int) -> Json | None:
    """`rows` are shown while it is open, the first of them drawn, with the columns in `mask` hidden."""
    rng = random.Random(seed)
    if isinstance(step, steps.Enter):
        if narrator.algorithm == "xp":
            return _present(words, step.node, rng)
        return _active(words, step.node, narrator.newly_active[step.node], rng)
    if isinstance(step, steps.Supersede):
        return _superseder(words, step.table, rng)
    if isinstance(step, steps.Check) or (isinstance(step, steps.Rank) and step.table.drop_counts["capacity"]):
        return _survives(words, step.table, rng)
    if isinstance(step, steps.KeepBest) or (isinstance(step, steps.Rank) and step.table.place.rank):
        return _profit(words, step.table, rng)
    return None


def _ask(words: Tokens, prompt: str, options: list[Option], rows: list[Record], *mask: str) -> Json:
    return {
        "prompt": prompt,
        "many": not rows,
        "options": [{"text": text, "right": right, "why": why} for text, right, why in options],
        "rows": [words.rows[record] for record in rows],
        "mask": [*mask, "to", "fate"],
    }


def _present(words: Tokens, node: Node, rng: random.Random) -> Json | None:
    near = sorted({e for v in node.bag | node.children[0].bag for e in words.network.links[v].values()})
    options = []
    for edge in sorted(rng.sample(near, min(len(near), 7))):
        past = [end for end in words.network.edges[edge] if node.in_past(end)]
        ends = ("neither end", f"just one end, {words.vertices(past)},", "both ends")[len(past)]
        verdict = "is" if len(past) == 1 else "is not"
        options.append(
            (
                words.edge(edge),
                len(past) == 1,
                f"{words.edge(edge)} has {ends} in the past, so it {verdict} present.",
            )
        )
    return _ask(words, "Which of these edges are present now?", options, []) if options else None


def _active(words: Tokens, node: Node, newly: list[int], rng: random.Random) -> Json | None:
    tasks, options = words.instance.tasks, []
    others = rng.sample(range(len(tasks)), min(len(tasks), 20))
    begun = [
        z
        for z in others
        if tasks[z].demand and len(set(tasks[z][:2])) == 2 and any(map(node.in_past, tasks[z][:2]))
    ]
    for z in sorted(list(dict.fromkeys([*newly[:4], *begun]))[:7]):
        why = (
            "has both ends in the past for the first time" if z in newly else "was active in a child already"
        )
        if waiting := [end for end in tasks[z][:2] if not node.in_past(end)]:
            why = f"waits for its end {words.vertices(waiting)}"
        options.append((words.task(z), z in newly, f"{words.task(z)} {why}."))
    return _ask(words, "Which of these tasks become active here?", options, []) if options else None


def _survives(words: Tokens, table: Table, rng: random.Random) -> Json | None:
    failed = [dropped for dropped in table.dropped if dropped.winner is None]
    passed = [record for record in table if record.moves or (len(record.sources) == 2 and record.key)]
    if failed and (not passed or rng.random() < 0.5):
        dropped = rng.choice(failed)
        record, why = dropped.candidate, story.fate(words, dropped)
    elif passed:
        record = rng.choice(passed)
        why = "No edge is over its capacity."
        if isinstance(record, XpRecord):
            why += (
                " No Θ is above ℓ, no task is on too many edges at a vertex, and no end is missed or left behind."
                " The checks do not look ahead to whether a route can still be finished."
            )
    else:
        return None
    survives = record.index is not None
    options = [("Yes", survives, why), ("No", not survives, why)]
    return _ask(words, "Does the candidate drawn survive the checks?", options, [record], "name")


def _profit(words: Tokens, table: Table, rng: random.Random) -> Json | None:
    fresh = [record for record in table if all(record.halves > source.halves for source in record.sources)]
    if not fresh:
        return None
    record = rng.choice(fresh)
    tasks, node = words.instance.tasks, table.place.node
    ends = {z: sum(map(node.in_past, tasks[z][:2])) for z in record.partial_solution()}
    shares = series(
        f"{('none', 'half', 'all')[count]} of {words.task(z)}'s {tasks[z].profit}"
        for z, count in ends.items()
    )
    rule = (
        "half of its profit for each end in the past" if isinstance(record, XpRecord) else "its whole profit"
    )
    why = f"A routed task earns {rule}. Here that is {shares}, so Ω = {profit_text(record.halves)}."
    whole = sum(tasks[z].profit for z in ends)
    tempting = [
        record.halves,
        2 * whole,
        whole,
        record.sources[0].halves,
        0,
        record.halves + 2,
        record.halves + 4,
    ]
    values = sorted(list(dict.fromkeys(tempting))[:4])
    options = [(profit_text(value), value == record.halves, why) for value in values]
    return _ask(words, "What is the profit Ω of the record drawn?", options, [record], "profit")


def _superseder(words: Tokens, table: Table, rng: random.Random) -> Json | None:
    dropped = sample(table, "superseded")
    if dropped is None or dropped.winner is None:
        return None
    candidate, winner = dropped.candidate, dropped.winner
    others = [r for r in rng.sample(table.records, min(len(table), 12)) if not supersedes(r, candidate)]
    if not others:
        return None
    choices = sorted([winner, *others[:3]], key=lambda record: record.index or 0)
    options = [
        (r.name, r is winner, story.fate(words, dropped) if r is winner else _why_not(words, r, candidate))
        for r in choices
    ]
    return _ask(words, "Which record supersedes the candidate drawn?", options, [candidate, *choices])


def _why_not(words: Tokens, record: Record, candidate: Record) -> str:
    if record.halves < candidate.halves:
        return f"{record.name} earns {profit_text(record.halves)}, less than the candidate does."
    mine, theirs = states_of(candidate), states_of(record)
    for z, state in theirs.items():
        other = mine.get(z, INACTIVE)
        if extra := [edge for edge in state.edges if edge not in other.edges]:
            return f"{record.name} has {words.task(z)} on {words.edges(extra)}; superseding adds no edge."
        if state != other and state.length >= other.length:
            return f"{words.task(z)} is no shorter in {record.name} than in the candidate."
    return f"{record.name} takes a task off a single edge at a bag vertex. Only both edges at a jump vertex may go."
