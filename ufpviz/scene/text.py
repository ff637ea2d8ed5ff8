"""Text for drawings: its width, lists in words, and names for vertices that fit."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from functools import cache
from html import escape
from itertools import chain, count

from matplotlib.font_manager import FontProperties, findfont, get_font

from ufpviz.decomposition import Vertex

FONT = "DejaVu Sans"  # comes with matplotlib


def text_width(text: str, size: float, bold: bool = False) -> float:
    return size * sum(_advance(character, bold) for character in text)


@cache
def _advance(character: str, bold: bool) -> float:
    font = get_font(findfont(FontProperties(family=[FONT], weight="bold" if bold else "normal")))
    if not font.get_char_index(ord(character)):
        return 1.0
    font.set_size(100, 72)
    return font.load_char(ord(character)).linearHoriAdvance / 65536 / 100


def cell_html(text: str) -> str:
    """Text for a cell's output. JupyterLab hands that to MathJax, which pairs no dollar signs across elements."""
    return escape(text).replace("$", "<span>$</span>")


def one_line(text: str) -> str:
    """`text` with a space for each character that neither XML nor a font can show."""
    return re.sub(r"[\x00-\x1f\x7f\ud800-\udfff]", " ", text)


def full_names(vertices: Iterable[Vertex]) -> list[str]:
    """Each vertex as typed; 7 and '7' are told apart by quotes."""
    vertices = list(vertices)
    uses = Counter(map(str, vertices))
    return [one_line(str(v) if uses[str(v)] == 1 else repr(v)) for v in vertices]


def short_names(names: list[str]) -> list[str]:
    """Distinct names of about three characters: 'NY' for 'New York', 'Chi' for 'Chicago'."""
    taken = {name for name in names if len(name) <= 3}
    numbers = count(1)
    shorts = []
    for name in names:
        if len(name) > 3:
            fallback = (f"#{number}" for number in numbers)
            name = next(short for short in chain(_abbreviations(name), fallback) if short not in taken)
            taken.add(name)
        shorts.append(name)
    return shorts


def _abbreviations(name: str) -> list[str]:
    words = re.findall(r"[^\W\d_]+|\d+", name)
    if not words:
        return [name[:3]]
    if all(word.isdigit() for word in words):
        return [",".join(words)[-5:]]
    initials = "".join(word if word.isdigit() else word[0] for word in words)
    letters = "".join(words)
    best = [initials] if 1 < len(initials) <= 3 + words[-1].isdigit() else []
    return [*best, letters[:3], *(letters[:2] + letter for letter in letters[3:])]
