"""Does ten times the input take about ten times as long? Run: python benchmarks/loading.py"""

from __future__ import annotations

import json
import platform
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import networkx as nx

import ufpviz
from ufpviz import generators

SIZES = 2_000, 20_000
WORST_RATIO = 20  # quadratic time would give 100


def seconds(run: Callable[[], object]) -> float:
    """The least processor time of three runs."""
    times = []
    for _ in range(3):
        start = time.process_time()
        run()
        times.append(time.process_time() - start)
    return min(times)


def write_files(instance: ufpviz.Instance, folder: Path) -> None:
    graph = instance.graph
    edges = list(graph.edges(data="capacity"))
    instance.save(folder / "instance.json")
    instance.save(folder / "graph.gr")
    nx.write_gml(graph, folder / "network.gml")
    nx.write_graphml(graph, folder / "network.graphml")
    (folder / "node-link.json").write_text(json.dumps(nx.node_link_data(graph, edges="edges")))
    (folder / "edges.csv").write_text("u,v,capacity\n" + "".join(f"{u},{v},{c}\n" for u, v, c in edges))
    nodes = "".join(f"{v}\n" for v in graph)
    links = "".join(f"L ( {u} {v} ) {c} 0 0 0 ( )\n" for u, v, c in edges)
    (folder / "sndlib.txt").write_text(f"NODES (\n{nodes})\nLINKS (\n{links})\n")
    nodes = "".join(f'<node id="{v}"/>\n' for v in graph)
    link = "<source>{}</source><target>{}</target><preInstalledModule><capacity>{}</capacity></preInstalledModule>"
    links = "".join(f"<link>{link.format(*edge)}</link>\n" for edge in edges)
    structure = f"<networkStructure><nodes>{nodes}</nodes><links>{links}</links></networkStructure>"
    (folder / "sndlib.xml").write_text(f"<network>{structure}</network>")


def measure(size: int) -> dict[str, float]:
    strip, path = generators.grid(4, size // 4), generators.path(size)
    with tempfile.TemporaryDirectory() as folder:
        write_files(strip, Path(folder))
        times = {
            f"load {file.name}": seconds(partial(ufpviz.load, file))
            for file in sorted(Path(folder).iterdir())
        }
    times["decompose the grid"] = seconds(lambda: ufpviz.decompose(strip.graph))
    times["solve a path with fpt"] = seconds(lambda: ufpviz.solve(path, "fpt"))
    return times


def main() -> None:
    small, large = map(measure, SIZES)
    print(f"Python {platform.python_version()} on {platform.machine()}\n")
    print(f"| | {SIZES[0]:,} vertices | {SIZES[1]:,} vertices | ratio |\n|---|--:|--:|--:|")
    for name in small:
        print(f"| {name} | {small[name]:.2f} s | {large[name]:.2f} s | {large[name] / small[name]:.1f} |")
    if slow := [name for name in small if large[name] > WORST_RATIO * small[name]]:
        raise SystemExit(f"Far from linear: {', '.join(slow)}")


if __name__ == "__main__":
    main()
