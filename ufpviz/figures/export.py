"""Write figures to files."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from ufpviz.errors import InputError, one_of
from ufpviz.figures.paint import Print
from ufpviz.figures.paper import clique_reduction, join_cycle, landscape
from ufpviz.figures.tikz import document
from ufpviz.formats.files import FilePath, as_path, make_folder, write_text, writing

FORMATS = ("svg", "pdf", "png", "tex")
# Publishers refuse Type 3 fonts. With no date and a fixed salt, the same figure gives the same bytes.
SETTINGS: Any = {"pdf.fonttype": 42, "svg.hashsalt": "ufpviz", "savefig.bbox": None}
NO_DATE = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


def save(figure: Figure, path: FilePath) -> None:
    """Write one of the three figures, or a reduction's, as .svg, .pdf, .png or .tex (TikZ)."""
    if not isinstance(figure, Print):
        raise InputError(
            "Give a figure from landscape(), join_cycle(), clique_reduction() or a reduction's figure(). "
            "Any other matplotlib figure has savefig()."
        )
    suffix = one_of(as_path(path).suffix.lower().removeprefix("."), FORMATS, "suffix")
    if suffix == "tex":
        write_text(path, document(figure.sketch))
        return
    with writing(path) as file, matplotlib.rc_context(SETTINGS):
        figure.savefig(file, format=suffix, dpi=400, metadata=NO_DATE.get(suffix))


def save_all(folder: FilePath, format: str = "svg", *, caption: bool = True) -> list[Path]:
    """Write figure1 to figure3 into `folder`, which is made if need be. Returns the paths."""
    one_of(format, FORMATS, "format")
    paths = [make_folder(folder) / f"figure{number}.{format}" for number in (1, 2, 3)]
    for path, draw in zip(paths, (landscape, join_cycle, clique_reduction), strict=True):
        save(draw(caption=caption), path)
    return paths
