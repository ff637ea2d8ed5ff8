"""GML. networkx's reader refuses repeated labels and parallel edges, and keeps no line numbers."""

from __future__ import annotations

import html
import re
from typing import Any, NamedTuple

from ufpviz.errors import InputError, shown
from ufpviz.formats.draft import Draft, Pair, Place
from ufpviz.formats.text import at, check_size
from ufpviz.formats.values import real

# A string, a bracket, a comment or a word. Some writers escape a quote with a backslash, but a
# string may also end in one, as a Windows folder does.
_TOKEN = re.compile(r'"(?:[^"\\]++|\\"(?![ \t]*+(?:\n|\]))|\\)*+"|[\[\]"]|#.*|[^\s\[\]"]+')
_ENTITY = re.compile(r"&(#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|\w+);")


class _List(NamedTuple):
    line: int
    entries: list[tuple[str, Any]]

    def all(self, key: str) -> list[_List]:
        return [value for name, value in self.entries if name.lower() == key and isinstance(value, _List)]

    def get(self, key: str) -> Any:
        """The value of `key`, or failing that, of the same key in another case."""
        alike = [
            (name, value) for name, value in self.entries if name.lower() == key and isinstance(value, str)
        ]
        found = [value for name, value in alike if name == key] or [value for _, value in alike]
        if len(set(found)) > 1:
            raise at(self.line, f"This list has more than one {key}. Keep one.")
        return found[0] if found else None

    def need(self, key: str) -> str | int:
        value = self.get(key)
        if value is None:
            raise at(self.line, f"This node or edge has no {key}. Add one.")
        return int(value.partition(".")[0]) if re.fullmatch(r"[+-]?[0-9]{1,99}(\.0*)?", value) else value

    def attributes(self) -> dict[str, Any]:
        pairs = ((key, value) for key, value in self.entries if isinstance(value, str))
        return {key: value for key, value in pairs if key.lower() not in ("id", "source", "target", "key")}


def read_gml(text: str) -> Draft:
    top = _parse(text)
    graphs = top.all("graph")
    if len(graphs) != 1:
        raise InputError(f"A GML file holds one graph [ … ], but this has {len(graphs)}.")
    graph = graphs[0]
    draft = Draft(directed=graph.get("directed") == "1")
    about = graph.attributes()
    if name := about.get("label") or about.get("name"):
        draft.settings["name"] = name
    downward = "yfiles" in str(top.attributes().get("Creator")).lower()  # yEd's y axis
    for node in graph.all("node"):
        if node.get("isgroup") != "1":
            label = node.get("label") or node.get("name")
            draft.vertices.append(Place(node.need("id"), label, _vertex_data(node, downward), node.line))
    for edge in graph.all("edge"):
        draft.edges.append(Pair(edge.need("source"), edge.need("target"), edge.attributes(), edge.line))
    return draft


def _vertex_data(node: _List, downward: bool) -> dict[str, Any]:
    # networkx writes a list as a repeated key.
    data = node.attributes() | {"pos": [value for key, value in node.entries if key == "pos"]}
    for graphics in node.all("graphics"):
        y = real(graphics.get("y"))
        if y is not None:
            data = {"x": graphics.get("x"), "y": -y if downward else y} | data
    return data


def _parse(text: str) -> _List:
    stack, key = [_List(1, [])], None
    line, position, lists = 1, 0, 0
    for match in _TOKEN.finditer(text):
        token = match[0]
        line += text.count("\n", position, match.start())
        position = match.start()
        if token[0] == "#":
            continue
        if token == '"':
            raise at(line, "A string starts here and never ends. Add its closing quote.")
        if key is None:
            if token == "]" and len(stack) > 1:
                stack.pop()
            elif token[0].isalpha() or token[0] == "_":
                key = token
            else:
                raise at(
                    line, f"Expected a key, not {shown(token)}. Check the quotes and brackets before it."
                )
            continue
        if token == "]":
            raise at(line, f"The key {shown(key)} has no value. Put text with spaces in quotes.")
        if token == "[":
            lists += 1
            check_size(lists, len(stack))
            stack.append(_List(line, []))
            stack[-2].entries.append((key, stack[-1]))
        else:
            stack[-1].entries.append((key, _unquoted(token) if token[0] == '"' else token))
        key = None
    if len(stack) > 1 or key is not None:
        raise at(
            stack[-1].line if len(stack) > 1 else line, "What starts here never ends. Is the file cut short?"
        )
    return stack[0]


def _unquoted(token: str) -> str:
    # html.unescape alone would also change "R&copy", which has no semicolon.
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), token[1:-1].replace('\\"', '"')).strip()
