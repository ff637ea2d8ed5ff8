"""Tree decompositions: find one, check one, make it nice."""

from __future__ import annotations

import networkx as nx

from ufpviz.decomposition.check import Bags, Tree, check_decomposition, check_graph
from ufpviz.decomposition.find import find_decomposition
from ufpviz.decomposition.nice import Decomposition, Edge, Node, Vertex
from ufpviz.errors import InputError

__all__ = ["Decomposition", "Edge", "Node", "Vertex", "decompose", "fitted"]


def decompose(
    graph: nx.Graph, bags: Bags | nx.Graph | None = None, tree: Tree | None = None, root: Vertex | None = None
) -> Decomposition:
    """A nice tree decomposition of `graph`: found, or checked and made nice from the caller's.

    `bags` maps ids to vertices (a list has its positions as ids), `tree` holds pairs of ids, and
    `root` is the id of the root bag. Without `bags`, `root` is a position in the found `bags`.
    `bags` may also be a tree whose nodes are the bags, as networkx's treewidth functions return it.

    >>> decompose(nx.cycle_graph(5)).width
    2
    >>> decompose(nx.path_graph(3), {"left": [0, 1], "right": [1, 2]}, [("left", "right")]).width
    1
    """
    check_graph(graph)
    if isinstance(bags, tuple) and len(bags) == 2 and isinstance(bags[1], nx.Graph):
        bags = bags[1]  # networkx gives the width with its tree
    if isinstance(bags, nx.Graph):
        tree = bags if tree is None else tree
        bags = {bag: bag for bag in bags}
    if bags is None:
        if tree is not None:
            raise InputError("A tree was given without bags. Give both, or neither to have them found.")
        bags, tree, best_root = find_decomposition(graph)
        root = best_root if root is None else root
    return Decomposition(graph, *check_decomposition(graph, bags, () if tree is None else tree, root))


def fitted(decomposition: Decomposition, graph: nx.Graph) -> Decomposition:
    """`decomposition`, once it is known to be one of `graph`."""
    if not isinstance(decomposition, Decomposition):
        raise InputError(f"The decomposition is a {type(decomposition).__name__}. Make one with decompose().")
    made_for = decomposition.graph
    if made_for is graph or (list(made_for) == list(graph) and list(made_for.edges) == list(graph.edges)):
        return decomposition
    return decompose(graph, decomposition.bags, decomposition.tree, decomposition.root)
