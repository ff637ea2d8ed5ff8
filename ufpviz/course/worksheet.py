"""A worksheet on a fresh small instance, and its answer key, as a PDF."""

from __future__ import annotations

import textwrap
from itertools import accumulate

from matplotlib import rc_context
from matplotlib.backends.backend_pdf import PdfPages

from ufpviz.course.questions import Grid, Question, questions
from ufpviz.drawing.canvas import Canvas
from ufpviz.drawing.paint import paint_tree
from ufpviz.errors import InputError, whole_number
from ufpviz.formats.files import FilePath, as_path, writing
from ufpviz.problem import Instance
from ufpviz.scene.tree import tree_scene

__all__ = ["worksheet"]

WIDTH, HEIGHT, MARGIN = 794, 1123, 56  # A4, in CSS pixels
FONT, LINE, ROW = 12, 17, 22
PICTURE = 430  # the height of the instance and its decomposition
ON_FIRST_PAGE = 2  # questions
# Shares of a table's width; any other column gets 1.
WIDE = {"past": 3, "present edges": 5, "route": 6, "Θ length": 2, "superseded by": 1.6}


def worksheet(path: FilePath, seed: int = 0) -> None:
    """Write a PDF with two pages of questions on the instance that `seed` picks, then two of answers."""
    if as_path(path).suffix.lower() != ".pdf":
        raise InputError(f"A worksheet is a PDF, but the file is named {path}. End its name with .pdf.")
    seed = whole_number(seed, "The seed")
    instance, asked = questions(seed)
    title = f"Unsplittable Flow: worksheet {seed}"
    # With no date in it, one seed always gives the same file.
    metadata = {"Title": title, "CreationDate": None}
    with writing(path) as file, rc_context({"pdf.fonttype": 42}), PdfPages(file, metadata=metadata) as pdf:
        for answers in (False, True):
            pages = [_Page(title, number, answers) for number in (1, 2)]
            pages[0].setting(instance)
            for i, question in enumerate(asked):
                pages[i >= ON_FIRST_PAGE].question(i + 1, question)
            for page in pages:
                pdf.savefig(page.canvas.ax.figure)


class _Page:
    """Filled from the top; `y` is where the next thing goes."""

    def __init__(self, title: str, number: int, answers: bool) -> None:
        self.canvas, self.answers, self.y = Canvas(None, WIDTH, HEIGHT), answers, MARGIN + 26.0
        self.canvas.text(MARGIN, MARGIN, title, 17, bold=True)
        corner = "Answer key" if answers else "Name: " + "_" * 24
        self.canvas.text(WIDTH - MARGIN, MARGIN, f"{corner}   {number}/2", FONT, "muted", "right")

    def setting(self, instance: Instance) -> None:
        self.paragraph(
            "Choose tasks, and give each chosen one a path of at most ℓ edges. The demands on an edge must "
            "fit its capacity. On the right is a nice tree decomposition of the graph, with its root on top."
        )
        top, across = self.y + 10, 430
        box = MARGIN / WIDTH, 1 - (top + PICTURE) / HEIGHT, across / WIDTH, PICTURE / HEIGHT
        instance.figure(self.canvas.ax.figure.add_axes(box))
        assert instance.decomposition
        tree = tree_scene(instance.decomposition, fold=False)
        room = WIDTH - 2 * MARGIN - across - 20
        zoom = min(room / (tree["width"] + 12), PICTURE / tree["height"], 1.25)
        left = MARGIN + across + 20 + (room - zoom * (tree["width"] + 12)) / 2
        self.canvas.move(left, top + (PICTURE - zoom * tree["height"]) / 2, zoom)
        paint_tree(self.canvas, tree, None, [0, 0, tree["width"], tree["height"]], named=True)
        self.canvas.move(0, 0)
        self.y = top + PICTURE + 10

    def question(self, number: int, question: Question) -> None:
        self.canvas.text(MARGIN, self.y + 12, f"{number}. {question.title}", FONT + 2, bold=True)
        self.y += 24
        self.paragraph(question.text)
        for grid in question.grids:
            self.grid(grid)
        self.y += 10

    def paragraph(self, text: str) -> None:
        for line in textwrap.wrap(text, 108):
            self.canvas.text(MARGIN, self.y + LINE / 2, line, FONT)
            self.y += LINE

    def grid(self, grid: Grid) -> None:
        shares = [WIDE.get(name, 1) for name in grid.header]
        xs = [MARGIN + (WIDTH - 2 * MARGIN) * x / sum(shares) for x in accumulate(shares, initial=0)]
        self.y += 5
        for i, row in enumerate([grid.header, *grid.rows]):
            for j, cell in enumerate(row):
                given = i == 0 or j < grid.given
                fill = "panel" if given else "paper"
                self.canvas.box(xs[j], self.y, xs[j + 1] - xs[j], ROW, fill, stroke="edge", thickness=0.6)
                if given or self.answers:
                    x, ink = (xs[j] + xs[j + 1]) / 2, "ink" if given else "good"
                    self.canvas.text(x, self.y + ROW / 2, cell, FONT - 1, ink, "center", bold=i == 0)
            self.y += ROW
        self.y += 5
