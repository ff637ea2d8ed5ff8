"""From a draft's tasks to tasks on a graph."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Hashable
from functools import cached_property

import networkx as nx

from ufpviz.errors import InputError, nearest, shown
from ufpviz.formats.draft import Draft, Pair
from ufpviz.formats.text import at
from ufpviz.formats.tidy_graph import some
from ufpviz.formats.values import Cell, real, whole
from ufpviz.problem import Task, task_name


class Finder:
    """Finds a vertex from how it was typed: 7 finds 7 or "7"."""

    def __init__(self, graph: nx.Graph) -> None:
        self.graph = graph

    @cached_property
    def by_text(self) -> dict[str, list[Hashable]]:
        index: dict[str, list[Hashable]] = {}
        for vertex in self.graph:
            index.setdefault(_spelling(vertex), []).append(vertex)
        return index

    def find(self, name: Hashable, what: str) -> Hashable:
        # A table has no types, so its 7 is no closer to the text than to the number.
        if name in self.graph and not isinstance(name, Cell):
            return name
        text = _spelling(name)
        found = self.by_text.get(text) or self.by_text.get(re.sub(r"(?<=\d)[.,]0+$", "", text), [])
        if len(found) == 1:
            return found[0]
        found = found or [v for v in self.graph if isinstance(v, str) and v.startswith(f"{text} #")]
        if found:
            choices = some(map(shown, found))
            raise InputError(
                f"{what} ends at {shown(name)}, which is ambiguous: it could be any of {choices}."
            )
        hint = nearest(name, self.graph) or f" The vertices are {some(self.graph, 5) or 'none'}."
        raise InputError(f"{what} ends at {shown(name)}, which is not a vertex of the graph.{hint}")


def tidy_tasks(draft: Draft, graph: nx.Graph, profit: int | None = None) -> list[Task]:
    """A task with no profit earns its demand. `profit` replaces every task's."""
    finder, tasks = Finder(graph), []
    for number, pair in enumerate(draft.tasks):
        try:
            tasks.append(_task(draft, pair, task_name(number), finder, profit))
        except InputError as error:
            raise at(pair.line, str(error)) from None
    if draft.from_sndlib:
        if any((real(pair.data["demand"]) or 0) % 1 for pair in draft.tasks):
            draft.notes.append("Rounded demands up to whole numbers.")
    elif profit is None and any("profit" not in pair.data for pair in draft.tasks):
        draft.notes.append(
            "There are no profits, so each task earns its demand; give profit= to change that."
        )
    return tasks


def length_bound(draft: Draft, max_length: int | None, chosen: bool) -> int | None:
    """One bound for all tasks: the caller's if it is `chosen`, else the least of the file's."""
    own = []
    for number, (*_, data, line) in enumerate(draft.tasks):
        if str(data.get("max_length")).casefold() not in ("none", "", "unlimited"):
            try:
                own.append(whole(data["max_length"], f"The length limit of task {task_name(number)}"))
            except InputError as error:
                raise at(line, str(error)) from None
    if own and not chosen:
        max_length = min(own if max_length is None else [*own, max_length])
    if own and (set(own) != {max_length} or len(own) < len(draft.tasks)):
        draft.notes.append(
            f"{len(own):,} of {len(draft.tasks):,} tasks have their own length limit ({some(sorted(own))}), "
            f"but an instance has one for all, so max_length is {max_length}"
            + ("." if chosen else "; give max_length= to change that.")
        )
    return max_length


def _task(draft: Draft, pair: Pair, name: str, finder: Finder, profit: int | None) -> Task:
    source, target = (finder.find(end, f"Task {name}") for end in pair[:2])
    for field in ["demand"] + ["profit"] * (profit is None and "profit" in pair.data):
        if pair.data.get(field) in (None, ""):
            raise InputError(f"Task {name} has no {field}. Give a whole number, 0 or more.")
    demand = whole(
        pair.data["demand"], f"The demand of task {name}", math.ceil if draft.from_sndlib else None
    )
    if profit is None:
        profit = whole(pair.data.get("profit", demand), f"The profit of task {name}")
    return Task(source, target, demand, profit, pair.data.get("name"))


def _spelling(name: object) -> str:
    return " ".join(unicodedata.normalize("NFC", str(name)).split())
