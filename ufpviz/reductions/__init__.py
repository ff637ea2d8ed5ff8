"""Other problems, written as Unsplittable Flow.

Each function returns a reduction: its `instance` is the flow problem, `encode` turns an answer into a
routing, `decode` turns a routing into an answer, and `figure` draws the two side by side.
"""

from ufpviz.reductions.bin_packing import from_bin_packing
from ufpviz.reductions.clique import from_multicolored_clique
from ufpviz.reductions.disjoint_paths import from_disjoint_paths
from ufpviz.reductions.knapsack import from_knapsack

__all__ = ["from_bin_packing", "from_disjoint_paths", "from_knapsack", "from_multicolored_clique"]
