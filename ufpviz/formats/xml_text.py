"""XML within limits and without entities, whose elements know their lines."""

from __future__ import annotations

from typing import Any, NoReturn
from xml.etree import ElementTree
from xml.parsers import expat

from ufpviz.formats.text import at, check_size


class Element(ElementTree.Element):
    """Its tag has no namespace prefix."""

    __slots__ = ("line",)
    line: int


def attribute(element: Element, name: str) -> str:
    value = element.get(name, "").strip()
    if not value:
        raise at(element.line, f"This <{element.tag}> has no {name}. Add one.")
    return value


def parse_xml(text: str) -> Any:
    """The root `Element`."""
    body = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(body))
    parser, builder = expat.ParserCreate(), ElementTree.TreeBuilder(element_factory=Element)
    items = depth = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal items, depth
        items, depth = items + 1, depth + 1
        check_size(items, depth)
        element: Any = builder.start(tag.rpartition(":")[2], attributes)
        element.line = parser.CurrentLineNumber + skipped

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag.rpartition(":")[2])

    def refuse(*_: object) -> NoReturn:
        raise at(
            parser.CurrentLineNumber + skipped,
            "The XML relies on an entity of its own. Those can hide any amount of text, so they are "
            "refused. Write the text out and remove the DOCTYPE.",
        )

    parser.buffer_text = parser.specified_attributes = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        raise at(
            error.lineno + skipped,
            f"This is not valid XML at column {error.offset + 1}: {expat.ErrorString(error.code)}. "
            "Look for a tag that is not closed, or an & that should be &amp;.",
        ) from None
    return builder.close()
