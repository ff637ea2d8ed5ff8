"""A scene's sentences as lines of text, with tasks and labels as tags."""

from __future__ import annotations

import re

from ufpviz.drawing.shapes import Point, Run, Shape, Sketch, Text
from ufpviz.scene.tokens import pieces
from ufpviz.scene.types import Graph, Sentence


def written(
    sentence: Sentence, graph: Graph, at: Point, size: float, color: str = "ink", bold: bool = False
) -> Text:
    runs = _runs(sentence, graph, bold)
    return Text(at, "".join(run.text for run in runs), size, color, "left", runs=runs)


def measured(sentence: Sentence, graph: Graph, size: float, bold: bool = False) -> float:
    return sum(run.width(size) for run in _runs(sentence, graph, bold))


def paragraph(sentence: Sentence, graph: Graph, size: float, width: float, color: str = "ink") -> Sketch:
    lines = enumerate(wrapped(sentence, graph, size, width))
    texts: list[Shape] = [
        written(line, graph, (0, 1.35 * size * (i + 0.5)), size, color) for i, line in lines
    ]
    return Sketch(width, 1.35 * size * len(texts), parts={"text": texts})


def wrapped(sentence: Sentence, graph: Graph, size: float, width: float) -> list[Sentence]:
    lines, used = [""], 0.0
    for word in re.findall(r"(?:\{[^}]*\}|\S)+\s*", sentence):
        length = measured(word, graph, size)
        if used and used + length > width:
            lines, used = [*lines, ""], 0
        lines[-1] += word
        used += length
    return lines


def _runs(sentence: Sentence, graph: Graph, bold: bool) -> list[Run]:
    """Neighbouring pieces that look alike are one run, so that they kern."""
    runs: list[Run] = []
    for kind, number, text in pieces(sentence, graph):
        tag = graph["tasks"][number] if kind == "z" else graph["labels"][number] if kind == "l" else None
        run = Run(text, not tag and (bold or kind in ("v", "b")), tag)
        if runs and not tag and runs[-1][1:] == run[1:]:
            runs[-1] = run._replace(text=runs[-1].text + text)
        elif text:
            runs.append(run)
    return runs
