"""networkx's node-link JSON, with its edges under "edges" or, as before 3.6, "links"."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from ufpviz.errors import shown
from ufpviz.formats.draft import Draft, Pair, Place
from ufpviz.formats.instance_json import listed, read_tasks
from ufpviz.formats.json_text import line_of
from ufpviz.formats.text import at


def is_node_link(data: object) -> bool:
    return isinstance(data, dict) and "format" not in data and ("nodes" in data or "links" in data)


def read_node_link(data: dict[str, Any]) -> Draft:
    draft = Draft(directed=data.get("directed") is True, open_ended=True)
    about = data.get("graph")
    if isinstance(about, dict) and about.get("name"):
        draft.settings["name"] = about["name"]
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
    return draft


def _vertex(value: Any, line: int | None) -> Hashable:
    if isinstance(value, list):  # how JSON keeps a tuple
        return tuple(_vertex(part, line) for part in value)
    if value is None or isinstance(value, dict) or value != value:
        raise at(line, f"A vertex is {shown(value)}. Give a string, a number or a list of those.")
    return int(value) if isinstance(value, float) and value.is_integer() else value
