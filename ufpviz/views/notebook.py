"""What a notebook cell shows for each of the library's objects."""

from __future__ import annotations

from typing import Any

from ufpviz.views.drawings import draw


def bundle(thing: object) -> Any:
    return draw(thing)._repr_mimebundle_()
