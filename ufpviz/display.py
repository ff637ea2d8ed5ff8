"""The one hand-over from the model's classes to the views, which are imported only when needed."""

from __future__ import annotations

import sys
import unicodedata
from typing import Any

_PLAIN = {"≤": "<=", "≥": ">=", "→": "->", "−": "-", "∅": "{}", "–": "-", "…": "..."}


def printable(thing: object) -> str:
    """Its repr, with the letters that standard output lacks spelled out: Δ as Delta under Windows-1252."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"

    def spelled(letter: str) -> str:
        if letter.encode(encoding, "ignore"):
            return letter
        name = unicodedata.name(letter, "").replace("LAMDA", "LAMBDA")
        if name.startswith("GREEK"):
            return name.split()[-1].title() if letter.isupper() else name.split()[-1].lower()
        return _PLAIN.get(letter) or unicodedata.normalize("NFKC", letter)

    return "".join(map(spelled, repr(thing))).encode(encoding, "backslashreplace").decode(encoding)


class Displayed:
    """Shows itself in a notebook cell."""

    __slots__ = ()
    __str__ = printable

    def _repr_mimebundle_(self, **_: object) -> Any:
        from ufpviz.web.notebook import bundle

        return bundle(self)


class Drawn(Displayed):
    """Shows itself in a notebook cell, and as a matplotlib figure."""

    __slots__ = ()

    def figure(self, ax: Any = None) -> Any:
        """Draw this on `ax`, or on a new matplotlib figure. Returns the figure."""
        from ufpviz.drawing.drawings import draw

        return draw(self, ax)
