"""The one hand-over from the model's classes to the views, which are imported only when needed."""

from __future__ import annotations

from typing import Any


class Displayed:
    """Shows itself in a notebook cell."""

    __slots__ = ()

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
