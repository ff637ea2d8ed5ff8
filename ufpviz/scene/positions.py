"""Where each vertex goes: at its own x and y if it has them, and otherwise by graph distance.

Points are complex numbers, which Python adds and measures quickly without NumPy.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Sequence
from operator import mul
from random import Random
from statistics import fmean, median

import networkx as nx

from ufpviz.decomposition import Vertex

PIVOTS = 40
MAX_REFINED = 400  # vertices; refining compares all pairs
MAX_ROUNDS, MAX_WORK = 150, 3_000_000  # rounds of refining, and pairs in all its rounds


def positions(graph: nx.Graph) -> dict[Vertex, tuple[float, float]]:
    """The same in every run. networkx's layouts of this kind need NumPy and SciPy, or are random."""
    places = enumerate(at for _, at in graph.nodes(data=True))
    given = {v: complex(at["x"], at["y"]) for v, at in places if "x" in at and "y" in at}
    points = list(given.values())
    if len(given) < len(graph):
        numbered = nx.convert_node_labels_to_integers(graph)
        points = _among(numbered, given) if len(given) > 1 else _from_distances(numbered)
    return {vertex: (point.real, point.imag) for vertex, point in zip(graph, points, strict=True)}


def nudge(vertex: int) -> complex:
    """A direction of the vertex's own, by the golden angle, to part vertices that coincide."""
    return cmath.rect(1, 2.4 * vertex)


def _from_distances(graph: nx.Graph) -> list[complex]:
    """Pivot MDS (Brandes and Pich), then stress majorisation, with the long side level."""
    size = len(graph)
    if size < 3:
        return [complex(i) for i in range(size)]
    distances = _distances(graph, sorted(Random(0).sample(range(size), min(size, PIVOTS))))
    rows = list(map(_centred, zip(*(_centred([d * d for d in row]) for row in distances), strict=True)))
    points = list(map(complex, *_main_axes(rows)))
    if size <= MAX_REFINED and (max(degree for _, degree in graph.degree) > 2 or not nx.is_connected(graph)):
        unit = fmean([abs(points[u] - points[v]) for u, v in graph.edges] or [1]) or 1
        points = _refined(graph, [point / unit for point in points], range(size), 1)
        centre = sum(points) / size
        turn = cmath.rect(1, -cmath.phase(sum((point - centre) ** 2 for point in points)) / 2)
        points = [(point - centre) * turn for point in points]
    # The signs of the axes are arbitrary: put the first vertex to the upper left.
    across, up = math.copysign(1, -points[0].real), math.copysign(1, points[0].imag)
    return [complex(round(across * point.real, 4), round(up * point.imag, 4)) for point in points]


def _centred(values: Sequence[float]) -> list[float]:
    mean = fmean(values)
    return [value - mean for value in values]


def _main_axes(rows: list[list[float]]) -> Iterable[list[float]]:
    """The rows' first two principal components, by power iteration."""
    columns = list(zip(*rows, strict=True))
    products = [[_dot(a, b) for a in columns] for b in columns]
    first = [0.0] * len(columns)
    for pivot in (0, 1):
        # Where all directions are alike, as on a cycle, the first vertex ends up level with the centre.
        axis = [(i == pivot) + math.sin(i * i + pivot) / 1000 for i in range(len(columns))]
        for _ in range(60):
            axis = [_dot(row, axis) for row in products]
            along = _dot(axis, first)
            axis = [a - along * b for a, b in zip(axis, first, strict=True)]
            weight = math.hypot(*axis) or 1
            axis = [a / weight for a in axis]
        # Distances along a path leave only rounding errors for the second axis.
        scale = weight**-0.25 if weight > 1e-9 * products[0][0] else 0
        yield [scale * _dot(row, axis) for row in rows]
        first = axis


def _dot(a: Iterable[float], b: Iterable[float]) -> float:
    return sum(map(mul, a, b))


def _among(graph: nx.Graph, given: dict[int, complex]) -> list[complex]:
    """Start each loose vertex at a placed neighbour, and let it settle."""
    centre = sum(given.values()) / len(given)
    lengths = [abs(given[u] - given[v]) for u, v in graph.edges if u in given and v in given]
    unit = median(lengths or [max(abs(point - centre) for point in given.values()) / 1.5]) or 1
    points = [given.get(v, centre) for v in graph]
    for u, v in nx.bfs_edges(nx.compose(graph, nx.star_graph([-1, *given])), -1):
        if v not in given:
            points[v] = points[u] + unit / 2 * nudge(v)
    loose = [v for v in graph if v not in given]
    return _refined(graph, points, loose, unit) if len(graph) <= MAX_REFINED else points


def _refined(graph: nx.Graph, points: list[complex], loose: Sequence[int], unit: float) -> list[complex]:
    """Move each `loose` vertex in turn to where the others would have it, the near ones counting most."""
    power = -2 if len(loose) == len(graph) else -3
    pulls = []
    for v, row in zip(loose, _distances(graph, loose), strict=True):
        total = sum(d**power for d in row if d)
        weights = [d and d**power / total for d in row]
        pulls.append((v, weights, [unit * d * weight for d, weight in zip(row, weights, strict=True)]))
        points[v] += unit / 50 * nudge(v)
    for _ in range(min(MAX_ROUNDS, MAX_WORK // (len(loose) * len(graph)))):
        farthest = 0.0
        for v, weights, lengths in pulls:
            here = points[v]
            triples = zip(points, weights, lengths, strict=True)
            move = sum([(p - here) * (w - length / abs(p - here)) for p, w, length in triples if p != here])
            points[v] += 1.7 * move  # overshooting gets there in a third of the rounds
            farthest = max(farthest, abs(move))
        if farthest < unit / 2000:
            break
    return points


def _distances(graph: nx.Graph, sources: Iterable[int]) -> list[list[int]]:
    """Vertices of different components count as just beyond the farthest pair."""
    found = [nx.single_source_shortest_path_length(graph, source) for source in sources]
    beyond = max(max(row.values()) for row in found) + 1
    return [[row.get(v, beyond) for v in graph] for row in found]
