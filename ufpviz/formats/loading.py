"""Tell a file's format, read it, and say in one warning what was changed."""

from __future__ import annotations

import os
import re
import unicodedata
import warnings
from collections.abc import Iterable, Sequence
from contextlib import nullcontext
from typing import Any

import networkx as nx

from ufpviz.decomposition import Decomposition
from ufpviz.decomposition.check import check_graph
from ufpviz.errors import InputError, InputWarning, one_of
from ufpviz.formats.draft import Draft, Pair
from ufpviz.formats.files import FilePath, as_path
from ufpviz.formats.gml import read_gml
from ufpviz.formats.graphml import read_graphml
from ufpviz.formats.instance_json import assemble, listed, read_instance, read_tasks
from ufpviz.formats.json_text import parse_json
from ufpviz.formats.node_link import is_node_link, read_node_link
from ufpviz.formats.pace import read_gr, read_td
from ufpviz.formats.sndlib import read_sndlib
from ufpviz.formats.tables import read_edge_table, read_task_table
from ufpviz.formats.text import naming, read_text
from ufpviz.formats.tidy_graph import tidy_graph
from ufpviz.formats.tidy_tasks import length_bound, tidy_tasks
from ufpviz.formats.values import whole
from ufpviz.problem import Instance, Task
from ufpviz.problem.instance import as_tasks

FORMATS = ("json", "csv", "tsv", "gml", "graphml", "sndlib", "gr")

# What gives a format away, in the order in which it is looked for.
_SIGNS = {
    r"\A\s*(\{|\[\s*[{\[\]])": "json",
    r"\A\s*<(?s:.*?)(?<=[<:])graphml[\s>]": "graphml",
    r"\A\s*(<|\?SNDlib)|^[ \t]*(NODES|DEMANDS)[ \t]*\(": "sndlib",
    r"^[ \t]*p[ \t]+tw\s": "gr",
    r"^[ \t]*s[ \t]+td\s": "td",
    r"\bgraph\s*\[": "gml",
}


def load(
    path: FilePath,
    *,
    tasks: FilePath | Iterable[Task | Sequence[Any]] | None = None,
    capacity: int | str | None = None,
    max_length: int | str | None = None,
    format: str | None = None,
    missing_capacity: int | None = None,
    profit: int | None = None,
    encoding: str | None = None,
) -> Instance:
    """An instance from a file. If anything had to be changed or assumed, one InputWarning says what.

    tasks: a file or a list, in place of the file's own tasks.
    capacity: one number for every edge in the file, or the name of an edge attribute.
    max_length: ℓ, in place of the file's own.
    format: json, csv, tsv, gml, graphml, sndlib or gr. By default the content and the suffix tell.
    missing_capacity: the capacity of the edges that have none.
    profit: one profit for every task. With 1, the optimum routes as many tasks as it can.
    encoding: the code page of files that are not Unicode, such as "cp1250".
    """
    bound, missing_capacity, profit = (
        None if value is None else whole(value, name)
        for name, value in {
            "max_length": max_length,
            "missing_capacity": missing_capacity,
            "profit": profit,
        }.items()
    )
    format = None if format is None else one_of(format, FORMATS, "format")
    draft = _draft(path, format, encoding, capacity_given=capacity is not None)
    with naming(path):
        graph = tidy_graph(draft, capacity, missing_capacity)

    task_file: FilePath | None
    if tasks is None:
        task_file, task_draft = path, draft
    elif isinstance(tasks, str | os.PathLike):
        task_file, task_draft = tasks, _draft(tasks, None, encoding, for_tasks=True)
    else:
        task_file = None
        task_draft = Draft(tasks=[Pair(t.source, t.target, t._asdict(), None) for t in as_tasks(tasks)])
    with nullcontext() if task_file is None else naming(task_file):
        tidied = tidy_tasks(task_draft, graph, profit)
        bound = length_bound(
            task_draft, draft.settings.get("max_length") if bound is None else bound, bound is not None
        )

    with naming(path):
        instance = assemble(draft, graph, tidied, bound)
    notes = {path: draft.notes} if task_draft is draft else {path: draft.notes, task_file: task_draft.notes}
    if any(notes.values()):
        message = "\n".join(f"{file}: {' '.join(said)}" for file, said in notes.items() if said)
        warnings.warn(message, InputWarning, stacklevel=2)
    return instance


def load_decomposition(path: FilePath, graph: nx.Graph) -> Decomposition:
    """A nice decomposition of `graph` from a PACE .td file.

    The file's vertex i is the graph's i-th, unless the graph's vertices are themselves 1 to n.
    """
    check_graph(graph)
    text = read_text(path, notes=[])  # only its comments can depend on the encoding
    with naming(path):
        return read_td(text, graph)


def _draft(
    path: FilePath,
    format: str | None,
    encoding: str | None,
    for_tasks: bool = False,
    capacity_given: bool = False,
) -> Draft:
    notes: list[str] = []
    text = read_text(path, encoding=encoding, notes=notes)
    with naming(path):
        format = format or _format_of(as_path(path).suffix[1:].lower(), text)
        if format not in ("json", "gr"):  # those that we write keep every name just as it is
            text = unicodedata.normalize("NFC", text).replace("\xa0", " ")
        if format in ("csv", "tsv"):
            draft = read_task_table(text) if for_tasks else read_edge_table(text, capacity_given)
        elif format == "json":
            draft = _json_draft(parse_json(text), for_tasks)
        elif format == "td":
            raise InputError("This is a tree decomposition. Load its graph, then use load_decomposition().")
        elif for_tasks and format != "sndlib":
            raise InputError(
                "This file holds a graph and no tasks. Give tasks as a table, JSON or SNDlib demands."
            )
        else:
            draft = {"gml": read_gml, "graphml": read_graphml, "sndlib": read_sndlib, "gr": read_gr}[format](
                text
            )
    draft.settings.setdefault("name", as_path(path).stem)
    draft.notes[:0] = notes
    return draft


def _format_of(suffix: str, text: str) -> str:
    if suffix in ("csv", "tsv"):
        return suffix
    for sign, format in _SIGNS.items():
        if re.search(sign, text[:100_000], re.MULTILINE | re.IGNORECASE):
            return format
    return suffix if suffix in (*FORMATS, "td") else "csv"


def _json_draft(data: Any, for_tasks: bool) -> Draft:
    if for_tasks:
        return Draft(tasks=read_tasks(listed(data if isinstance(data, dict) else {"tasks": data}, "tasks")))
    return read_node_link(data) if is_node_link(data) else read_instance(data)
