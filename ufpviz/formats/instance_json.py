"""The JSON instance file."""

from __future__ import annotations

from typing import Any

import networkx as nx

from ufpviz.decomposition import decompose
from ufpviz.problem import Instance, Task

FORMAT, VERSION = "ufpviz-instance", 1


def instance_from_data(data: dict[str, Any]) -> Instance:
    graph = nx.Graph()
    for vertex in data.get("vertices", []):
        graph.add_node(vertex["id"], **{key: vertex[key] for key in "xy" if key in vertex})
    for edge in data["edges"]:
        graph.add_edge(edge["source"], edge["target"], capacity=edge.get("capacity"))
    plain = data.get("decomposition")
    return Instance(
        graph,
        [Task(**task) for task in data["tasks"]],
        data.get("max_length"),
        data.get("profit_target"),
        name=data.get("name"),
        description=data.get("description"),
        decomposition=plain and decompose(graph, plain["bags"], plain["tree"], plain.get("root")),
    )


def instance_to_data(instance: Instance) -> dict[str, Any]:
    graph, plain = instance.graph, instance.decomposition
    data = {
        "format": FORMAT,
        "version": VERSION,
        "name": instance.name,
        "description": instance.description,
        "max_length": instance.max_length,
        "profit_target": instance.profit_target,
        "vertices": [{"id": v} | {k: at[k] for k in "xy" if k in at} for v, at in graph.nodes(data=True)],
        "edges": [{"source": u, "target": v, "capacity": c} for u, v, c in graph.edges(data="capacity")],
        "tasks": [{k: v for k, v in task._asdict().items() if v is not None} for task in instance.tasks],
    }
    if plain:
        data["decomposition"] = {"bags": plain.bags, "tree": plain.tree, "root": plain.root}
    return data
