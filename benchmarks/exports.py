"""What a page of an export costs, against a matplotlib redraw of the graph in the same run. See docs/pictures.md."""

from __future__ import annotations

import statistics
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from player import redraw

import ufpviz

ROUNDS = 3


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def main() -> None:
    abilene = ufpviz.example("abilene")
    with tempfile.TemporaryDirectory() as folder:
        for algorithm, suffix in ((a, s) for a in ("xp", "fpt") for s in ("pdf", "gif", "tex")):
            path, rounds = Path(folder, f"run.{suffix}"), []
            # In turns, so that a drift in the machine's speed hits both alike.
            for _ in range(ROUNDS):
                run = ufpviz.trace(abilene, algorithm)
                drawing = statistics.median(seconds(partial(redraw, abilene.graph)) for _ in range(7))
                whole = seconds(partial(run.save, path))
                rounds.append((whole / len(run.steps) / drawing, whole))
            ratio, whole = sorted(rounds)[ROUNDS // 2]
            size = f"{len(run.steps)} pages, {whole:.1f} s, {path.stat().st_size / 1e6:.1f} MB"
            print(f"{algorithm} as .{suffix}: a page costs {ratio:.2f} redraws (at most 2); {size}")


if __name__ == "__main__":
    main()
