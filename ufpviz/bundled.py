"""The examples and notebooks that come with ufpviz."""

from __future__ import annotations

import os
from pathlib import Path

from ufpviz.errors import one_of
from ufpviz.formats import load
from ufpviz.formats.files import make_folder, write_text
from ufpviz.problem import Instance


def folder(name: str) -> Path:
    """`data` or `notebooks`: inside the package in a wheel, beside it in a checkout."""
    package = Path(__file__).parent
    inside = package / "_files" / name
    return inside if inside.is_dir() else package.parent / name


def examples() -> list[str]:
    """The names of the built-in instances."""
    return sorted(path.stem for path in folder("data").glob("*.json"))


def example(name: str) -> Instance:
    """A built-in instance. Its `description` says what it shows.

    >>> example("abilene")
    <Instance 'abilene': 11 vertices, 14 edges, 6 tasks, ℓ = 4>
    """
    return load(folder("data") / f"{one_of(name, examples(), 'example')}.json")


def notebooks() -> list[Path]:
    """The course, in order."""
    return sorted(folder("notebooks").glob("*.ipynb"))


def copy_notebooks(place: Path) -> list[Path]:
    """Put into `place` the notebooks that are not there yet. Returns the paths of all."""
    copies = [make_folder(place) / notebook.name for notebook in notebooks()]
    for notebook, copy in zip(notebooks(), copies, strict=True):
        if not os.path.lexists(copy):
            write_text(copy, notebook.read_text(encoding="utf-8"))
    return copies
