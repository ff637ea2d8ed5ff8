"""The examples and notebooks that come with ufpviz."""

from __future__ import annotations

from pathlib import Path

from ufpviz.errors import one_of
from ufpviz.formats import load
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
