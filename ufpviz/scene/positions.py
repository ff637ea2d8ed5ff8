"""Where each vertex goes: at its own x and y if it has them, and otherwise by graph distance."""

from __future__ import annotations

import networkx as nx
import numpy as np

from ufpviz.decomposition import Vertex

PIVOTS = 40
MAX_REFINED = 400  # vertices; refining compares all pairs


def positions(graph: nx.Graph) -> dict[Vertex, tuple[float, float]]:
    """The same in every run. networkx's layouts of this kind need SciPy, or are random."""
    vertices = list(graph)
    given = np.array([[at.get("x", np.nan), at.get("y", np.nan)] for _, at in graph.nodes(data=True)], float)
    fixed = ~np.isnan(given.reshape(-1, 2)).any(axis=1)
    if not fixed.all():
        numbered = nx.convert_node_labels_to_integers(graph)
        given = _among(numbered, given, fixed) if fixed.sum() > 1 else _from_distances(numbered)
    return {vertex: (float(x), float(y)) for vertex, (x, y) in zip(vertices, given, strict=True)}


def _from_distances(graph: nx.Graph) -> np.ndarray:
    """Pivot MDS (Brandes and Pich), then stress majorisation, with the long side level."""
    size = len(graph)
    if size < 3:
        return np.array([[i, 0.0] for i in range(size)])
    squares = _distances(graph, np.linspace(0, size - 1, min(size, PIVOTS)).astype(int)).T ** 2
    centred = squares - squares.mean(0) - squares.mean(1)[:, None] + squares.mean()
    axes, weights, _ = np.linalg.svd(centred, full_matrices=False)
    points = axes[:, :2] * np.sqrt(weights[:2])
    if size <= MAX_REFINED and max(degree for _, degree in graph.degree) > 2:
        points = _refined(graph, points, np.zeros(size, bool), 1)
        points -= points.mean(0)
        points = points @ np.linalg.svd(points, full_matrices=False)[2].T
    elif not nx.is_connected(graph) and size <= MAX_REFINED:
        points = _refined(graph, points, np.zeros(size, bool), 1)
    # The signs of singular vectors are arbitrary: put the first vertex to the upper left.
    return (points * np.where(points[0] > 0, -1, 1) * [1, -1]).round(4)


def _among(graph: nx.Graph, points: np.ndarray, fixed: np.ndarray) -> np.ndarray:
    """Start each loose vertex at a placed neighbour, and let it settle."""
    lengths = [np.hypot(*(points[u] - points[v])) for u, v in graph.edges if fixed[u] and fixed[v]]
    unit = float(np.median(lengths) if lengths else np.ptp(points[fixed], axis=0).max() / 3) or 1
    points[~fixed] = points[fixed].mean(0)
    for u, v in nx.bfs_edges(nx.compose(graph, nx.star_graph([-1, *np.flatnonzero(fixed).tolist()])), -1):
        if not fixed[v]:
            points[v] = points[u] + unit / 2 * np.array([np.cos(2.4 * v), np.sin(2.4 * v)])
    return _refined(graph, points, fixed, unit) if len(graph) <= MAX_REFINED else points


def _refined(graph: nx.Graph, points: np.ndarray, fixed: np.ndarray, unit: float) -> np.ndarray:
    wanted = _distances(graph, np.arange(len(graph)))
    weight = np.where(wanted > 0, 1 / np.maximum(wanted, 1) ** (3 if fixed.any() else 2), 0)
    # Twins start at one point, and would never part without a nudge.
    points = points + np.random.default_rng(0).normal(0, unit / 50, points.shape) * ~fixed[:, None]
    for _ in range(150):
        apart = points[:, None] - points
        direction = apart / np.maximum(np.linalg.norm(apart, axis=2), 1e-12)[..., None]
        targets = points + unit * wanted[..., None] * direction
        moved = (weight[..., None] * targets).sum(1) / weight.sum(1)[:, None]
        points[~fixed] = (0.2 * points + 0.8 * moved)[~fixed]
    return points


def _distances(graph: nx.Graph, sources: np.ndarray) -> np.ndarray:
    """Vertices of different components count as just beyond the farthest pair."""
    table = np.full((len(sources), len(graph)), -1.0)
    for row, source in zip(table, sources.tolist(), strict=True):
        found = nx.single_source_shortest_path_length(graph, source)
        row[list(found)] = list(found.values())
    return np.where(table < 0, table.max() + 1, table)
