"""networkx's graphs, and its node-link JSON with the edges under "edges" or, as before 3.6, "links"."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import networkx as nx

from ufpviz.errors import shown
from ufpviz.formats.draft import Draft, Pair, Place
from ufpviz.formats.instance_json import listed, read_tasks
from ufpviz.formats.json_text import line_of
from ufpviz.formats.text import at


def read_graph(graph: nx.Graph) -> Draft:
    def named(data: dict[Any, Any]) -> dict[str, Any]:
        # pydot leaves the quotes on its values.
        return {str(key): v.strip('"') if isinstance(v, str) else v for key, v in data.items()}

    vertices = [Place(vertex, None, named(data), None) for vertex, data in graph.nodes(data=True)]
    edges = [Pair(u, v, named(data), None) for u, v, data in graph.edges(data=True)]
    return _with_attributes(Draft(vertices, edges, directed=graph.is_directed()), graph.graph)


def is_node_link(data: object) -> bool:
    return isinstance(data, dict) and "format" not in data and ("nodes" in data or "links" in data)


def read_node_link(data: dict[str, Any]) -> Draft:
    draft = Draft(directed=data.get("directed") is True, open_ended=True)
    for position, node in enumerate(listed(data, "nodes", required=False)):
        if isinstance(node, dict) and "id" not in node:
            # Edges then give positions in the list, as D3 has it.
            label = node.get("name", node.get("label"))
            draft.vertices.append(Place(position, label and str(label), node, line_of(node)))
        else:
            node = node if isinstance(node, dict) else {"id": node}
            draft.vertices.append(Place(_vertex(node["id"], line_of(node)), None, node, line_of(node)))
    for edge in listed(data, "links" if "links" in data else "edges"):
        line = line_of(edge)
        if not isinstance(edge, dict) or not {"source", "target"} <= edge.keys():
            raise at(line, f'The edge {shown(edge)} needs a "source" and a "target".')
        attributes = {key: value for key, value in edge.items() if key not in ("source", "target", "key")}
        draft.edges.append(
            Pair(_vertex(edge["source"], line), _vertex(edge["target"], line), attributes, line)
        )
    draft.tasks = read_tasks(listed(data, "tasks", required=False))
    return _with_attributes(draft, data["graph"] if isinstance(data.get("graph"), dict) else {})


def _with_attributes(draft: Draft, about: dict[Any, Any]) -> Draft:
    """The graph's name, and its demands as TopoHub has them: {source: {target: demand}}, by id."""
    if about.get("name"):
        draft.settings["name"] = about["name"]
    demands = about.get("demands")
    if draft.tasks or not isinstance(demands, dict) or not demands:
        return draft
    names = [place.data.get("name") for place in draft.vertices]
    if all(isinstance(name, str) and name for name in names) and len(set(names)) == len(names):
        draft.vertices = [place._replace(label=place.data["name"]) for place in draft.vertices]
    vertex = {str(place.id): place.label or place.id for place in draft.vertices}
    for source, row in demands.items():
        if not isinstance(row, dict):
            raise at(
                line_of(demands), f"The demands from {shown(source)} are {shown(row)}. Give target: demand."
            )
        for target, demand in row.items():
            ends = vertex.get(str(source), source), vertex.get(str(target), target)
            draft.tasks.append(Pair(*ends, {"demand": demand}, line_of(row)))
    draft.rounding = True
    return draft


def _vertex(value: Any, line: int | None) -> Hashable:
    if isinstance(value, list):  # how JSON keeps a tuple
        return tuple(_vertex(part, line) for part in value)
    if value is None or isinstance(value, dict) or value != value:
        raise at(line, f"A vertex is {shown(value)}. Give a string, a number or a list of those.")
    return int(value) if isinstance(value, float) and value.is_integer() else value
