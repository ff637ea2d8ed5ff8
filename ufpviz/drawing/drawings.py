"""Instances, routings, decompositions, nodes and records as matplotlib figures."""

from __future__ import annotations

import textwrap
from collections.abc import Collection, Iterable, Mapping
from itertools import pairwise
from typing import Any

import networkx as nx
from matplotlib.axes import Axes

from ufpviz.decomposition import Decomposition, Edge, Node, Vertex
from ufpviz.dp.flow import XpRecord
from ufpviz.dp.printing import profit_text
from ufpviz.dp.tables import Record
from ufpviz.drawing.canvas import Canvas, new_figure
from ufpviz.drawing.paint import Marks, node_marks, paint_graph, paint_tag, paint_tree
from ufpviz.problem import Instance, Solution
from ufpviz.scene.graph import graph_scene
from ufpviz.scene.labels import Json
from ufpviz.scene.text import one_line, text_width
from ufpviz.scene.tree import tree_scene
from ufpviz.wording import shortened

__all__ = ["draw", "draw_graph", "new_figure"]

LISTED = 12  # tasks in the key
FONT, LINE = 12, 20


def draw(thing: object, ax: Axes | None = None) -> Any:
    if isinstance(thing, Instance):
        bound = (
            "no length bound"
            if thing.max_length is None
            else f"routes of at most ℓ = {thing.max_length} edges"
        )
        return draw_graph(thing, ax, title=f"Edges show their capacity; {bound}", key=True)
    if isinstance(thing, Solution):
        quality = "optimal" if thing.optimal else f"at most {thing.upper_bound} is possible"
        share = f"{len(thing.routes)} of {len(thing.instance.tasks)} tasks routed"
        return draw_graph(
            thing.instance,
            ax,
            edges_of={z: list(pairwise(route)) for z, route in thing.routes.items()},
            left_out=set(range(len(thing.instance.tasks))) - set(thing.routes),
            title=f"Profit {thing.profit} ({quality}), {share}. Edges show load/capacity",
            key=True,
        )
    if isinstance(thing, Record):
        instance, node, columns = thing.place[:3]
        return draw_graph(
            instance,
            ax,
            node=node,
            edges_of=thing.partial_solution(),
            band=[instance.network.edges[edge] for edge in columns],
            band_color="present" if isinstance(thing, XpRecord) else "visible",
            title=f"A partial solution for {thing.name} at {thing.place.name}: Ω = {profit_text(thing.score)}",
        )
    if isinstance(thing, Node):
        return _draw_decomposition(thing.decomposition, thing, ax)
    assert isinstance(thing, Decomposition)
    return _draw_decomposition(thing, None, ax)


def draw_graph(
    instance: Instance,
    ax: Axes | None = None,
    *,
    node: Node | None = None,
    edges_of: Mapping[int, Iterable[Edge]] | None = None,
    band: Iterable[Edge] = (),
    band_color: str = "present",
    bad_edges: Iterable[Edge] = (),
    bad_vertices: Iterable[Vertex] = (),
    left_out: Collection[int] = (),
    title: str | None = None,
    key: bool = False,
) -> Any:
    """The graph with the bag and past of `node`, the routes `edges_of`, and with `key` a list of the tasks."""
    across = min(max(185 * len(instance.graph) ** 0.5, 440), 900)
    graph = graph_scene(instance, across, across * 0.54)
    links, vertices = instance.network.links, list(instance.graph)
    marks = node_marks(tree_scene(node.decomposition), node.index) if node else Marks()
    marks.band, marks.band_color = [links[u][v] for u, v in band], band_color
    marks.bad_edges = [links[u][v] for u, v in bad_edges]
    marks.rings = [vertices.index(vertex) for vertex in bad_vertices]
    marks.left_out = left_out
    if edges_of is not None:
        marks.routes = {z: [links[u][v] for u, v in edges] for z, edges in edges_of.items()}

    left, top, right, bottom = graph["box"]
    entries = [_entry(graph, z, z in left_out) for z in range(min(len(instance.tasks), LISTED) if key else 0)]
    column = max((text_width(entry, FONT) + 85 for entry in entries), default=1)
    width = max(right - left, column, min(text_width(title or "", FONT + 1) + 20, 560))
    heading = textwrap.wrap(one_line(title or ""), int(width / 6.6))
    across, above = max(int((width + 10) // column), 1), LINE * len(heading) + 4
    lines = -(-len(entries) // across) + (key and len(instance.tasks) > LISTED)
    canvas = Canvas(ax, width, above + bottom - top + LINE * lines + 4)
    for i, line in enumerate(heading):
        canvas.text(width / 2, 12 + LINE * i, line, FONT + 1, "muted", "center")
    canvas.move((width - left - right) / 2, above - top)
    paint_graph(canvas, graph, marks)
    canvas.move(max(width - column * min(across, len(entries)), 0) / 2, above + bottom - top + LINE / 2)
    for z, entry in enumerate(entries):
        x, y, task = column * (z % across), LINE * (z // across), graph["tasks"][z]
        paint_tag(canvas, task, {"x": x + 24, "y": y, "width": 28}, FONT - 1, z in left_out)
        if z in (edges_of or ()):
            canvas.line([(x + 41, y), (x + 69, y)], task["color"], 3.5, task["dashes"])
        canvas.text(x + (74 if edges_of else 44), y, entry, FONT, "muted" if z in left_out else "ink")
    if key and len(instance.tasks) > LISTED:
        canvas.text(10, LINE * (lines - 1), f"and {len(instance.tasks) - LISTED:,} more tasks", FONT, "muted")
    return canvas.ax.figure


def _entry(graph: Json, z: int, left_out: bool) -> str:
    task = graph["tasks"][z]
    ends = " → ".join(shortened(graph["vertices"][v]["name"], 20) for v in task["ends"])
    title = f"{shortened(task['title'], 24)}: " if task["title"] else ""
    return (
        f"{title}{ends}, demand {task['demand']}, profit {task['profit']}{', left out' if left_out else ''}"
    )


def _draw_decomposition(decomposition: Decomposition, node: Node | None, ax: Axes | None) -> Any:
    """The graph beside the tree, whose nodes are named in the margin of each pill."""
    bare = decomposition.graph.copy()
    nx.set_edge_attributes(bare, 0, "capacity")
    instance = Instance(bare, [])
    graph = graph_scene(instance, *((460, 280) if len(bare) > 7 else (340, 220)))
    graph["allLoads"] = False
    tree = tree_scene(decomposition, fold=len(decomposition.nodes) > 60)
    marks = node_marks(tree, node.index) if node else Marks()
    marks.band = [instance.network.links[u][v] for u, v in (node.present if node else ())]
    # Of a huge tree, show the part around the node, or the root.
    centre = tree["slots"][tree["nodes"][node.index if node else -1]["slot"]]
    width, height = min(tree["width"], 900), min(tree["height"], 320 if node else 1200)
    left = min(max(centre["x"] - width / 2, 0), tree["width"] - width)
    top = min(max(centre["y"] - height / 2, 0), tree["height"] - height)
    title = f"Width {decomposition.width}, {len(decomposition.nodes):,} nodes, root on top"
    if node:
        title = f"{node.name}: {shortened(tree['nodes'][node.index]['title'], 30)}. "
        title += "Bag yellow, past dark, present edges shaded"
    tall = max(height, graph["box"][3] - graph["box"][1])
    canvas = Canvas(ax, graph["width"] + width + 30, tall + 34)
    canvas.text((graph["width"] + width) / 2, 12, title, FONT + 1, "muted", "center")
    canvas.move(0, 28 + (min(tall, 400) - graph["box"][1] - graph["box"][3]) / 2)
    paint_graph(canvas, graph, marks)
    canvas.move(graph["width"] + 10 - left, 28 - top + (tall - height) / 2)
    paint_tree(
        canvas, tree, node.index if node else None, [left, top, left + width, top + height], named=True
    )
    return canvas.ax.figure
