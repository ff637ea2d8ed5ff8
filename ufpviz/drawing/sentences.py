"""A scene's sentences as lines of text, with tasks and labels as tags."""

from __future__ import annotations

from functools import partial

from ufpviz.drawing.shapes import Point, Sketch, Text
from ufpviz.scene.text import wrapped
from ufpviz.scene.tokens import measured, runs
from ufpviz.scene.types import Graph, Sentence


def written(
    sentence: Sentence, graph: Graph, at: Point, size: float, color: str = "ink", bold: bool = False
) -> Text:
    parts = runs(sentence, graph, bold)
    return Text(at, "".join(run.text for run in parts), size, color, "left", runs=parts)


def paragraph(sentence: Sentence, graph: Graph, size: float, width: float, color: str = "ink") -> Sketch:
    sketch, pitch = Sketch(width, 0), 1.35 * size
    for line in wrapped(sentence, width, size, partial(measured, graph=graph)):
        sketch.add("text", written(line, graph, (0, sketch.height + pitch / 2), size, color))
        sketch.height += pitch
    return sketch
