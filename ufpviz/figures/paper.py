"""The paper's Figures 1 to 3."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from pathlib import Path

import networkx as nx
from matplotlib.figure import Figure

from ufpviz.decomposition import Vertex
from ufpviz.display import PICTURE_FORMATS
from ufpviz.drawing.saving import save
from ufpviz.errors import InputError, one_of
from ufpviz.figures.classes import landscape_plate
from ufpviz.figures.clique import check_size, clique_plate
from ufpviz.figures.cycle import cycle_plate
from ufpviz.figures.side_by_side import best_routing
from ufpviz.formats.files import FilePath, make_folder
from ufpviz.reductions import from_multicolored_clique
from ufpviz.wording import subscript

# The paper's text gives v₁ … v₆ and the clique v₁, v₃, v₄, v₆. The colours and the other edges are ours.
COLORS = {1: 1, 2: 1, 3: 2, 4: 3, 5: 3, 6: 4}
EDGES = [(1, 3), (1, 4), (1, 6), (3, 4), (3, 6), (4, 6), (2, 3), (2, 5), (3, 5), (5, 6)]
OUR_CHOICE = " The colour classes and the edges outside the clique are our choice, not the paper's."


def landscape(*, caption: bool = True) -> Figure:
    """Figure 1: the class of each set of parameters, derived from the theorems by inclusion."""
    return landscape_plate().figure(caption)


def join_cycle(*, caption: bool = True) -> Figure:
    """Figure 2: the cycle that superseding drops at a join, from a trace of the example "join-cycle"."""
    return cycle_plate().figure(caption)


def clique_reduction(
    graph: nx.Graph | None = None, colors: Mapping[Vertex, Hashable] | None = None, *, caption: bool = True
) -> Figure:
    """Figure 3: the reduction of Theorem 1.2, built and solved. Give `graph` and `colors` for your own."""
    note = ""
    if graph is None and colors is None:
        graph = nx.empty_graph(subscript("v", j) for j in COLORS)
        graph.add_edges_from((subscript("v", a), subscript("v", b)) for a, b in EDGES)
        colors, note = dict(zip(graph, COLORS.values(), strict=True)), OUR_CHOICE
    if graph is None or colors is None:
        raise InputError("Give both a graph and its colours, or neither for the paper's example.")
    reduction = from_multicolored_clique(graph, colors)
    check_size(reduction)
    plate = clique_plate(reduction, best_routing(reduction), profile=False)
    plate.caption += note
    return plate.figure(caption)


def save_all(folder: FilePath, format: str = "svg", *, caption: bool = True) -> list[Path]:
    """Write figure1 to figure3 into `folder`, which is made if need be. Returns the paths."""
    one_of(format, PICTURE_FORMATS, "format")
    paths = [make_folder(folder) / f"figure{number}.{format}" for number in (1, 2, 3)]
    for path, draw in zip(paths, (landscape, join_cycle, clique_reduction), strict=True):
        save(draw(caption=caption), path)
    return paths
