"""Find a tree decomposition of small width."""

from __future__ import annotations

from collections.abc import Hashable

import networkx as nx
from networkx.algorithms.approximation import treewidth_min_degree, treewidth_min_fill_in


def find_decomposition(graph: nx.Graph) -> tuple[list[list[Hashable]], list[tuple[int, int]], int | None]:
    """Bags, tree and root, by the better of networkx's two heuristics."""
    vertices = list(graph)
    # Integers hash alike in every process, so the heuristics break ties alike too.
    numbered = nx.convert_node_labels_to_integers(graph)
    _, tree = min(
        (find(numbered) for find in (treewidth_min_fill_in, treewidth_min_degree)), key=lambda r: r[0]
    )
    position = {bag: i for i, bag in enumerate(tree)}
    bags = [[vertices[i] for i in sorted(bag)] for bag in tree]
    return bags, [(position[a], position[b]) for a, b in tree.edges], None
