"""A worksheet on a fresh small instance, and its answer key, as a PDF."""

from __future__ import annotations

from itertools import accumulate

from ufpviz.course.questions import Grid, Question, questions
from ufpviz.drawing.paint_matplotlib import write_pdf
from ufpviz.drawing.shapes import Box, Sketch, Text, moved
from ufpviz.drawing.tree import tree_shapes
from ufpviz.errors import InputError, whole_number
from ufpviz.formats.files import FilePath, as_path, writing
from ufpviz.problem import Instance
from ufpviz.scene.text import text_width, wrapped
from ufpviz.scene.tree import tree_scene

__all__ = ["worksheet"]

WIDTH, HEIGHT, MARGIN = 794, 1123, 56  # A4, in CSS pixels
FONT, LINE, ROW = 12, 17, 22
PICTURE = 390  # the height of the instance and its decomposition
ON_FIRST_PAGE = 3  # questions
GAP = 16  # between tables side by side
# The least widths of columns that need room for handwriting, those of a join's pairs among them.
WIDE = {"past": 200, "present edges": 340, "route": 300, "Θ length": 80, "superseded by": 130}
WIDE |= {f"B{j}": 116 for j in range(1, 6)}


def worksheet(path: FilePath, seed: int = 0) -> None:
    """Write a PDF with two pages of questions on the instance that `seed` picks, then two of answers."""
    if as_path(path).suffix.lower() != ".pdf":
        raise InputError(f"A worksheet is a PDF, but the file is named {path}. End its name with .pdf.")
    seed = whole_number(seed, "The seed")
    title = f"Unsplittable Flow: worksheet {seed}"
    sheets = laid_out(title, *questions(seed))
    with writing(path) as file:
        write_pdf(sheets, file, title)


def laid_out(title: str, instance: Instance, asked: list[Question]) -> list[Sketch]:
    sheets = []
    for answers in (False, True):
        pages = [_Page(title, number, answers) for number in (1, 2)]
        pages[0].setting(instance)
        for i, question in enumerate(asked):
            pages[i >= ON_FIRST_PAGE].question(i + 1, question)
        sheets += [page.sketch for page in pages]
    return sheets


class _Page:
    """Filled from the top; `y` is where the next thing goes."""

    def __init__(self, title: str, number: int, answers: bool) -> None:
        self.sketch, self.answers, self.y = Sketch(WIDTH, HEIGHT), answers, MARGIN + 26.0
        self.sketch.add("page", Text((MARGIN, MARGIN), title, 17, "ink", "left", True))
        corner = "Answer key" if answers else "Name: " + "_" * 24
        self.sketch.add(
            "page", Text((WIDTH - MARGIN, MARGIN), f"{corner}   {number}/2", FONT, "muted", "right")
        )

    def setting(self, instance: Instance) -> None:
        self.paragraph(
            "Choose tasks, and give each chosen one a path of at most ℓ edges. The demands on an edge must "
            "fit its capacity. On the right is a nice tree decomposition of the graph, with its root on top."
        )
        top, across = self.y + 10, 430
        picture = instance.picture()
        zoom = min(across / picture.width, PICTURE / picture.height)
        self.sketch.add(
            "page", *moved(picture.shapes(), MARGIN, top + (PICTURE - zoom * picture.height) / 2, zoom)
        )
        assert instance.decomposition
        tree = tree_scene(instance.decomposition, fold=False)
        room = WIDTH - 2 * MARGIN - across - 20
        zoom = min(room / (tree["width"] + 12), PICTURE / tree["height"], 1.25)
        shapes = tree_shapes(tree, None, room / zoom, PICTURE / zoom)
        self.sketch.add("page", *moved(shapes, MARGIN + across + 20, top, zoom))
        self.y = top + PICTURE + 10

    def question(self, number: int, question: Question) -> None:
        heading = f"{number}. {question.title}"
        self.sketch.add("page", Text((MARGIN, self.y + 12), heading, FONT + 2, "ink", "left", True))
        self.y += 24
        self.paragraph(question.text)
        left, top = float(MARGIN), self.y + 5
        for grid in question.grids:
            widths = list(map(_width, grid.header, zip(*grid.rows, strict=True)))
            if left > MARGIN and left + sum(widths) > WIDTH - MARGIN:
                left, top = MARGIN, self.y + 10
            self.grid(grid, list(accumulate(widths, initial=left)), top)
            left += sum(widths) + GAP
            self.y = max(self.y, top + ROW * (len(grid.rows) + 1))
        self.y += 12

    def paragraph(self, text: str) -> None:
        for line in wrapped(text, WIDTH - 2 * MARGIN, FONT):
            self.sketch.add("page", Text((MARGIN, self.y + LINE / 2), line, FONT, align="left"))
            self.y += LINE

    def grid(self, grid: Grid, xs: list[float], top: float) -> None:
        for i, row in enumerate([grid.header, *grid.rows]):
            for j, cell in enumerate(row):
                given, y = i == 0 or j < grid.given, top + ROW * i
                fill = "panel" if given else "paper"
                self.sketch.add("page", Box((xs[j], y), (xs[j + 1], y + ROW), fill, "edge"))
                if given or self.answers:
                    x, ink = (xs[j] + xs[j + 1]) / 2, "ink" if given else "good"
                    self.sketch.add("page", Text((x, y + ROW / 2), cell, FONT - 1, ink, bold=i == 0))


def _width(head: str, cells: tuple[str, ...]) -> float:
    return max(WIDE.get(head, 34), *(text_width(text, FONT) + 12 for text in (head, *cells)))
