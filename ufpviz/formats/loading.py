"""Tell a file's format, read it, and say in one warning what was changed."""

from __future__ import annotations

import os
import re
import unicodedata
import warnings
from collections.abc import Iterable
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
from ufpviz.formats.node_link import is_node_link, read_graph, read_node_link
from ufpviz.formats.pace import read_gr, read_td
from ufpviz.formats.sndlib import read_sndlib
from ufpviz.formats.tables import read_edge_table, read_task_table, task_draft
from ufpviz.formats.text import naming, read_text
from ufpviz.formats.tidy_graph import tidy_graph
from ufpviz.formats.tidy_tasks import length_bound, tidy_tasks
from ufpviz.formats.values import whole
from ufpviz.problem import Instance
from ufpviz.problem.columns import TASK_FIELDS, frame_rows, is_frame, task_rows

FORMATS = ("json", "csv", "tsv", "gml", "graphml", "sndlib", "gr")

# What gives a format away, in the order in which it is looked for.
_SIGNS = {
    r"\A\s*<(NUMBER OF|TOTAL OD) ": "TNTP",
    r"\A(\s*(//|#).*)*+\s*(/\*(?s:.*?)\*/\s*)?(strict\s+)?(di)?graph(\s+(\w+|\".*\"))?\s*\{": "DOT",
    r"^\*vertices\s+\d": "Pajek",
    r"\A\s*<(?s:.*?)(?<=<)gexf[\s>]": "GEXF",
    r"^LEDA\.GRAPH": "LEDA",
    r"\A%%MatrixMarket": "Matrix Market",
    r"\A\s*(\{|\[\s*[{\[\]])": "json",
    r"\A\s*<(?s:.*?)(?<=[<:])graphml[\s>]": "graphml",
    r"\A\s*(<|\?SNDlib)|^[ \t]*(NODES|DEMANDS)[ \t]*\(": "sndlib",
    r"^[ \t]*p[ \t]+tw\s": "gr",
    r"^[ \t]*s[ \t]+td\s": "td",
    r"\bgraph\s*\[": "gml",
}
_WAYS_IN = {
    "TNTP": "Delete its lines up to <END OF METADATA>, and load the rest as a table with "
    'parallel="max" and rounding=True',
    "DOT": "Use ufpviz.load(networkx.nx_pydot.read_dot(path))",
    "Pajek": "Use ufpviz.load(networkx.read_pajek(path))",
    "GEXF": "Use ufpviz.load(networkx.read_gexf(path))",
    "LEDA": "Use ufpviz.load(networkx.read_leda(path))",
    "Matrix Market": "Use ufpviz.load(networkx.from_scipy_sparse_array(scipy.io.mmread(path)))",
}
_READERS = {"gml": read_gml, "graphml": read_graphml, "sndlib": read_sndlib, "gr": read_gr}


def load(
    path: FilePath | nx.Graph,
    *,
    tasks: FilePath | Iterable[Any] | None = None,
    capacity: int | str | None = None,
    max_length: int | str | None = None,
    format: str | None = None,
    missing_capacity: int | None = None,
    profit: int | None = None,
    encoding: str | None = None,
    parallel: str = "add",
    rounding: bool = False,
) -> Instance:
    """An instance from a file or any networkx graph. One InputWarning says what was changed or assumed.

    tasks: a file, a data frame or a list, in place of the file's own tasks.
    capacity: one number for every edge in the file, or the name of an edge attribute.
    max_length: ℓ, in place of the file's own.
    format: json, csv, tsv, gml, graphml, sndlib or gr. By default the content and the suffix tell.
    missing_capacity: the capacity of the edges that have none.
    profit: one profit for every task. With 1, the optimum routes as many tasks as it can.
    encoding: the code page of files that are not Unicode, such as "cp1250".
    parallel: "add" the capacities of parallel or opposite edges, or keep their "max".
    rounding: round demands up and capacities down, in place of refusing fractions.
    """
    bound = None if max_length is None else whole(max_length, "max_length")
    profit = None if profit is None else whole(profit, "profit")
    missing = None if missing_capacity is None else whole(missing_capacity, "missing_capacity")
    format = None if format is None else one_of(format, FORMATS, "format")
    one_of(parallel, ("add", "max"), "value of parallel")
    if isinstance(path, nx.Graph):
        file, draft = None, read_graph(path)
    else:
        file, draft = path, _draft(path, format, encoding, capacity_given=capacity is not None)
    draft.rounding |= bool(rounding)
    with naming(file):
        graph = tidy_graph(draft, capacity, missing, parallel)

    task_file, wanted = (file, draft) if tasks is None else _tasks(tasks, encoding)
    wanted.rounding |= bool(rounding)
    with naming(task_file):
        tidied = tidy_tasks(wanted, graph, profit, draft.aliases)
        bound = length_bound(
            wanted, draft.settings.get("max_length") if bound is None else bound, bound is not None
        )

    with naming(file):
        instance = assemble(draft, graph, tidied, bound)
    notes = [
        (file or "The graph", draft.notes),
        (task_file or "The tasks", [] if tasks is None else wanted.notes),
    ]
    if message := "\n".join(f"{source}: {' '.join(said)}" for source, said in notes if said):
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


def _tasks(tasks: Any, encoding: str | None) -> tuple[FilePath | None, Draft]:
    if isinstance(tasks, str | os.PathLike):
        return tasks, _draft(tasks, None, encoding, for_tasks=True)
    if is_frame(tasks) and (tasks := frame_rows(tasks)) and isinstance(tasks[0], dict):
        return None, task_draft(list(tasks[0]), [(None, row) for row in tasks], [])
    rows = [dict(zip(TASK_FIELDS, row, strict=False)) for row in task_rows(tasks)]
    return None, Draft(tasks=[Pair(row["source"], row["target"], row, None) for row in rows])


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
        elif format in _WAYS_IN:
            raise InputError(f"This is a {format} file, which ufpviz does not read. {_WAYS_IN[format]}.")
        elif format == "td":
            raise InputError("This is a tree decomposition. Load its graph, then use load_decomposition().")
        elif for_tasks and format != "sndlib":
            raise InputError(
                "This file holds a graph and no tasks. Give tasks as a table, JSON or SNDlib demands."
            )
        else:
            draft = _READERS[format](text)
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
    if for_tasks and is_node_link(data) and "tasks" not in data and (draft := read_node_link(data)).tasks:
        return draft
    if for_tasks:
        return Draft(tasks=read_tasks(listed(data if isinstance(data, dict) else {"tasks": data}, "tasks")))
    return read_node_link(data) if is_node_link(data) else read_instance(data)
