"""SNDlib networks, in native text and in XML. Costs and capacity that could be added play no part."""

from __future__ import annotations

import re

from ufpviz.errors import InputError, shown
from ufpviz.formats.draft import Draft, Pair, Place
from ufpviz.formats.text import at, numbered_lines
from ufpviz.formats.xml_text import Element, attribute, parse_xml

_WORD = r"([^\s()]+)"
_ENDS = rf"{_WORD} \( {_WORD} {_WORD} \)"
# What a line of each section looks like, once its words and brackets are one space apart.
_LINES = {
    "NODES": (rf"{_WORD}(?: \((?: {_WORD} {_WORD})? \))?", "name ( longitude latitude )"),
    "LINKS": (
        rf"{_ENDS} {_WORD}(?: [^\s()]+){{3}}(?: \([^()]*\))?",
        "name ( source target ) capacity cost cost cost ( modules )",
    ),
    "DEMANDS": (rf"{_ENDS} [^\s()]+ {_WORD} {_WORD}", "name ( source target ) unit value max_path_length"),
}
_PATHS_NOTE = "Ignored the lists of admissible paths: a task may take any path."


def read_sndlib(text: str) -> Draft:
    return _read_xml(text) if text.lstrip().startswith("<") else _read_native(text)


def _read_native(text: str) -> Draft:
    if (kind := re.match(r"\s*\?SNDlib[^\n]*?type:\s*(\w+)", text)) and kind[1] != "network":
        raise InputError(f"This is an SNDlib {kind[1][:40]} file. Load the network file that goes with it.")
    draft, sections = Draft(rounding=True, from_sndlib=True), _sections(text)
    if "NODES" not in sections and "DEMANDS" not in sections:
        raise InputError("There is no NODES ( … ) section. Load an SNDlib network file.")
    for line, (name, x, y) in _entries(sections, "NODES"):
        draft.vertices.append(Place(name, None, {"x": x and x.rstrip(","), "y": y}, line))
    for line, (_, source, target, capacity) in _entries(sections, "LINKS"):
        draft.edges.append(Pair(source, target, {"capacity": capacity}, line))
    for line, (name, source, target, demand, limit) in _entries(sections, "DEMANDS"):
        draft.tasks.append(Pair(source, target, {"name": name, "demand": demand, "max_length": limit}, line))
    if sections.get("ADMISSIBLE_PATHS"):
        draft.notes.append(_PATHS_NOTE)
    return draft


def _sections(text: str) -> dict[str, list[tuple[int, str]]]:
    sections: dict[str, list[tuple[int, str]]] = {}
    name, start, depth = "", 0, 0
    for number, line in numbered_lines(text):
        words = re.findall(r"[()]|[^\s()]+", re.split(r"(?:^|\s)#", line)[0])
        if not words or line.startswith("?"):
            continue
        if not depth:
            name, start = words[0].upper(), number
            if words[1:2] != ["("] or name not in (*_LINES, "META", "ADMISSIBLE_PATHS"):
                raise at(
                    number, f"Expected a section such as NODES (, LINKS ( or DEMANDS (, not {shown(line)}."
                )
            sections.setdefault(name, [])
            words, depth = words[2:], 1
        # META holds free text, whose brackets need not match.
        depth += 0 if name == "META" and "=" in line else words.count("(") - words.count(")")
        if depth <= 0:
            words, depth = words[:-1], 0
        if words:
            sections[name].append((number, " ".join(words)))
    if depth:
        if name in _LINES:
            _entries(sections, name)  # a line that lacks a bracket is the likelier cause
        raise at(start, f"The {name} section never ends. Add its closing bracket.")
    return sections


def _entries(sections: dict[str, list[tuple[int, str]]], name: str) -> list[tuple[int, tuple[str, ...]]]:
    pattern, form = _LINES[name]
    entries = []
    for number, line in sections.get(name, []):
        match = re.fullmatch(pattern, line)
        if not match:
            raise at(number, f"A line under {name} must read: {form}. This one is {shown(line)}.")
        entries.append((number, match.groups()))
    return entries


def _read_xml(text: str) -> Draft:
    root, draft = parse_xml(text), Draft(rounding=True, from_sndlib=True)
    if root.tag != "network":
        raise at(root.line, f"This XML is a <{root.tag[:40]}>. Load a <graphml> or an SNDlib <network>.")
    if root.find("networkStructure") is None and root.find("demands") is None:
        raise at(root.line, "This <network> has no <networkStructure>. Load an SNDlib network file.")
    for node in root.iterfind("networkStructure/nodes/node"):
        position = {axis: node.findtext(f"coordinates/{axis}") for axis in "xy"}
        draft.vertices.append(Place(attribute(node, "id"), None, position, node.line))
    for link in root.iterfind("networkStructure/links/link"):
        data = {"capacity": link.findtext("preInstalledModule/capacity", "0")}
        draft.edges.append(Pair(_child(link, "source"), _child(link, "target"), data, link.line))
    for demand in root.iterfind("demands/demand"):
        limit = demand.findtext("maxPathLength", "").strip()
        data = {"name": demand.get("id"), "demand": _child(demand, "demandValue"), "max_length": limit}
        draft.tasks.append(Pair(_child(demand, "source"), _child(demand, "target"), data, demand.line))
    if root.find(".//admissiblePath") is not None:
        draft.notes.append(_PATHS_NOTE)
    return draft


def _child(element: Element, tag: str) -> str:
    text = element.findtext(tag, "").strip()
    if not text:
        raise at(element.line, f"This <{element.tag}> has no <{tag}>. Add one.")
    return text
