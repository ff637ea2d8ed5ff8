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
Job = Callable[[], object]


def seconds(run: Job, repeats: int) -> float:
    """Mean processor time."""
    start = time.process_time()
    for _ in range(repeats):
        run()
    return (time.process_time() - start) / repeats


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


def jobs(size: int, folder: Path) -> dict[str, Job]:
    strip, path = generators.grid(4, size // 4), generators.path(size)
    write_files(strip, folder)
    found: dict[str, Job] = {
        f"load {file.name}": partial(ufpviz.load, file) for file in sorted(folder.iterdir())
    }
    found["decompose the grid"] = lambda: ufpviz.decompose(strip.graph)
    found["solve a path with fpt"] = lambda: ufpviz.solve(path, "fpt")
    return found


def main() -> None:
    print(f"Python {platform.python_version()} on {platform.machine()}\n")
    print(f"| | {SIZES[0]:,} vertices | {SIZES[1]:,} vertices | ratio |\n|---|--:|--:|--:|")
    slow = []
    with tempfile.TemporaryDirectory() as one, tempfile.TemporaryDirectory() as other:
        small, large = jobs(SIZES[0], Path(one)), jobs(SIZES[1], Path(other))
        for name in small:
            # Ten small runs in turn with one large one meet as much garbage collection and noise.
            rounds = [(seconds(small[name], 10), seconds(large[name], 1)) for _ in range(3)]
            short, long = map(min, zip(*rounds, strict=True))
            print(f"| {name} | {short:.2f} s | {long:.2f} s | {long / short:.1f} |")
            if long > WORST_RATIO * short:
                slow.append(name)
    if slow:
        raise SystemExit(f"Far from linear: {', '.join(slow)}")


if __name__ == "__main__":
    main()
