"""Paint a sketch as a TikZ document that needs only pdflatex, geometry and tikz."""

from __future__ import annotations

import re
import unicodedata

from ufpviz.figures.sketch import PALETTE, Box, Disc, Line, Point, Shape, Sketch, Text, code

MATH = {"ℓ": "ell", "∅": "emptyset", "→": "to", "×": "times", "≤": "le", "≥": "ge", "·": "cdot"}
# TeX names the Greek letters as Unicode does, but for Unicode's "lamda". It lacks those that look Latin.
for letter in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ":
    name = unicodedata.name(letter).split()[-1].replace("LAMDA", "LAMBDA")
    MATH[letter] = name.title() if letter.isupper() else name.lower()
LETTERS = {"ß": "ss", "ø": "o", "Ø": "O", "æ": "ae", "Æ": "AE", "œ": "oe", "Œ": "OE", "ł": "l", "Ł": "L"}
SYMBOLS = {
    **{c: rf"$\{name}$" for c, name in MATH.items()},
    **{c: rf"\{name}{{}}" for c, name in (LETTERS | {"…": "dots", "ı": "i"}).items()},
    # Only the typewriter font has all of ASCII in its place, whatever the document's font encoding.
    **{c: rf"\texttt{{\symbol{{{ord(c)}}}}}" for c in '\\{}_^~<>|"$'},
    **{c: "\\" + c for c in "&%#"},
    **{"-": "-{}", "`": "{}`", "'": "{}'", "’": "{}'", "–": "--{}", "—": "---{}", "½": "1/2"},
}
ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
ANCHORS = {"left": "base west", "center": "base", "right": "base east"}


def document(sketch: Sketch) -> str:
    """One page of the sketch's size. The `tikzpicture` can be pasted into a paper as it is."""
    body = [rf"\useasboundingbox {point((0, sketch.bottom))} rectangle {point((sketch.width, sketch.top))};"]
    for name, shapes in sketch.parts.items():
        body += [f"% {name}", *map(command, shapes)]
    used = set(re.findall(r"=ufp-([\w-]+)", "".join(body)))
    colors = [rf"\definecolor{{ufp-{n}}}{{HTML}}{{{c[1:].upper()}}}" for n, c in PALETTE.items() if n in used]
    size = f"{number(sketch.width)}mm,{number(sketch.top - sketch.bottom + 0.1)}mm"
    lines = [
        r"\documentclass{article}",
        rf"\usepackage[papersize={{{size}}},margin=0pt]{{geometry}}",
        r"\usepackage{tikz}",
        r"\pagestyle{empty}",
        r"\begin{document}",
        r"\noindent",
        r"\begin{tikzpicture}[x=1mm, y=1mm, line cap=round, line join=round, inner sep=0pt,",
        r"    size/.style={font=\sffamily\fontsize{#1}{#1}\selectfont}]",
        *(f"  {line}" for line in [*colors, *body]),
        r"\end{tikzpicture}",
        r"\end{document}",
    ]
    return "\n".join(lines) + "\n"


def command(shape: Shape) -> str:
    if isinstance(shape, Text):
        text = rf"\textbf{{{escaped(shape.text)}}}" if shape.bold else escaped(shape.text)
        look = f"anchor={ANCHORS[shape.align]}, size={number(shape.size)}, text=ufp-{shape.color}"
        return rf"\node[{look}] at {point(shape.baseline)} {{{text}}};"
    options = [f"fill=ufp-{shape.fill}"] if shape.fill else []
    if shape.stroke:
        options += [f"draw=ufp-{shape.stroke}", f"line width={number(shape.width)}pt"]
    if shape.dashes:
        dashes = (f"{('on', 'off')[i % 2]} {number(d * shape.width)}pt" for i, d in enumerate(shape.dashes))
        options += ["line cap=butt", f"dash pattern={' '.join(dashes)}"]
    match shape:
        case Line(points, curved=True):
            path = "{} .. controls {} and {} .. {}".format(*map(point, points))
        case Line(points, fill=fill):
            path = " -- ".join([*map(point, points), *(["cycle"] if fill else [])])
        case Box(low, high, rounding=rounding):
            options += [f"rounded corners={number(rounding)}mm"] if rounding else []
            path = f"{point(low)} rectangle {point(high)}"
        case Disc(at, radius):
            path = f"{point(at)} circle[radius={number(radius)}]"
    return rf"\path[{', '.join(options)}] {path};"


def escaped(text: str) -> str:
    """`text` in ASCII, so that it prints as it reads. What TeX's fonts lack becomes a code."""
    pieces = re.findall("[₀-₉]+(?:,ₙ)?|.", unicodedata.normalize("NFC", text), re.DOTALL)
    return "".join(map(_escaped_piece, pieces))


def _escaped_piece(piece: str) -> str:
    if "₀" <= piece[0] <= "₉":
        return rf"$_{{\mathsf{{{unicodedata.normalize('NFKC', piece)}}}}}$"
    if piece in SYMBOLS or " " <= piece <= "~":
        return SYMBOLS.get(piece, piece)
    base, *marks = list(unicodedata.normalize("NFD", piece))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in ACCENTS:
        return rf"\{ACCENTS[marks[0]]}{{{base}}}"
    return code(piece)


def point(at: Point) -> str:
    return f"({number(at[0])},{number(at[1])})"


def number(value: float) -> str:
    return f"{round(value, 2) + 0:g}"
