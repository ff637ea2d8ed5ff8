"""The paper's three figures for print, and charts of its landscape to explore."""

from __future__ import annotations

from ufpviz.figures.charts import growth, landscape_chart
from ufpviz.figures.export import FORMATS, save, save_all
from ufpviz.figures.paper import clique_reduction, join_cycle, landscape

__all__ = [
    "FORMATS",
    "clique_reduction",
    "growth",
    "join_cycle",
    "landscape",
    "landscape_chart",
    "save",
    "save_all",
]
