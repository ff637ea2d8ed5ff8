"""The workbench's edits. Each makes a new instance from what was typed, or raises a UfpError."""

from __future__ import annotations

import re
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import networkx as nx

from ufpviz.decomposition import Vertex
from ufpviz.errors import InputError, InputWarning, UfpError, nearest
from ufpviz.formats import load
from ufpviz.problem import Instance, Task
from ufpviz.scene.text import full_names


def vertex_named(instance: Instance, text: str, may_be_new: bool = False) -> Vertex:
    known = dict(zip(full_names(instance.graph), instance.graph, strict=True))
    text = text if text in known else text.strip()
    if text in known:
        return known[text]
    if not text:
        raise InputError("A vertex is missing. Type or pick both ends.")
    if not may_be_new:
        raise InputError(f"There is no vertex {text!r}.{nearest(text, known) or ' Add an edge to it first.'}")
    numbered = all(isinstance(vertex, int) for vertex in instance.graph)
    return int(text) if numbered and re.fullmatch("[0-9]{1,18}", text) else text


def with_edge(instance: Instance, ends: list[str], capacity: int) -> Instance:
    """Add an edge, or change its capacity. An unknown end becomes a new vertex."""
    graph = instance.graph.copy()
    u, v = (vertex_named(instance, end, may_be_new=True) for end in ends)
    if u == v:
        raise InputError(f"Both ends are {u!r}. An edge joins two different vertices.")
    graph.add_edge(u, v, capacity=capacity)
    return _on_graph(instance, graph)


def without_edge(instance: Instance, ends: list[str]) -> Instance:
    """Remove an edge, and with it an end that nothing uses any more."""
    graph = instance.graph.copy()
    u, v = (vertex_named(instance, end) for end in ends)
    if not graph.has_edge(u, v):
        raise InputError(f"No edge joins {u!r} and {v!r}, so there is none to remove.")
    graph.remove_edge(u, v)
    used = {end for task in instance.tasks for end in task[:2]}
    graph.remove_nodes_from([end for end in (u, v) if not graph[end] and end not in used])
    return _on_graph(instance, graph)


def _on_graph(instance: Instance, graph: nx.Graph) -> Instance:
    changed = instance.replace(graph=graph, decomposition=None)
    try:
        return changed.replace(decomposition=instance.decomposition)
    except InputError:
        return changed  # the old decomposition does not cover the new graph


def with_task(instance: Instance, number: int | None, ends: list[str], demand: int, profit: int) -> Instance:
    """Change task `number`, or with None add a task."""
    tasks = list(instance.tasks)
    source, target = (vertex_named(instance, end) for end in ends)
    if number is None:
        tasks.append(Task(source, target, demand, profit))
    else:
        tasks[number] = Task(source, target, demand, profit, tasks[number].name)
    return instance.replace(tasks=tasks)


def without_task(instance: Instance, number: int | None) -> Instance:
    if number is None:
        raise InputError("Pick the task to remove from the list.")
    return instance.replace(tasks=[task for z, task in enumerate(instance.tasks) if z != number])


def uploaded_network(name: str, content: bytes, capacity: int) -> Instance:
    """The instance in a file. Edges that have no capacity get `capacity`."""
    with _as_file(name, content) as path:
        try:
            return load(path)
        except InputError:
            instance = load(path, missing_capacity=capacity)
    warnings.warn(
        f"Edges with no capacity got {capacity}, from the capacity box.", InputWarning, stacklevel=2
    )
    return instance


def uploaded_tasks(instance: Instance, name: str, content: bytes) -> Instance:
    if not all(type(vertex) in (str, int) for vertex in instance.graph):
        instance = instance.relabel(str)  # a file can name only strings and integers
    with _as_file(name, content) as path:
        instance.save(network := path.with_name(f"{path.name}.json"))
        return load(network, tasks=path)


@contextmanager
def _as_file(name: str, content: bytes) -> Iterator[Path]:
    """The readers take files. Their messages should name the upload, not where it was put."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, re.sub(r"[^\w. -]|^\.", "_", name[-100:]) or "upload")
        path.write_bytes(content)
        try:
            yield path
        except UfpError as error:
            raise type(error)(str(error).replace(str(path), name)) from None
