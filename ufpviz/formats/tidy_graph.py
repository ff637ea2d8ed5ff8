"""From a draft's vertices and edges to a simple graph with capacities."""

from __future__ import annotations

import math
import unicodedata
from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Sequence
from typing import Any

import networkx as nx

from ufpviz.errors import InputError, LimitError, nearest, shown, some
from ufpviz.formats.draft import Draft, Pair, Place
from ufpviz.formats.text import at
from ufpviz.formats.values import decimal, is_blank, is_fraction, real, whole
from ufpviz.problem.columns import key_of, matches
from ufpviz.wording import counted

MAX_VERTICES = 1_000_000
_AXES = (("longitude", "latitude"), ("lon", "lat"), ("long", "lat"), ("lng", "lat"), ("x", "y"))


def tidy_graph(
    draft: Draft, capacity: object = None, missing_capacity: int | None = None, parallel: str = "add"
) -> nx.Graph:
    """Loops go, and parallel edges merge. The draft's notes say so, and its aliases find renamed vertices."""
    places = _places(draft)
    names = _names(list(places.values()), draft.notes)
    draft.aliases = [(id, name) for id, name in names.items() if id != name]
    draft.aliases += [
        (p.data["name"], id) for id, p in places.items() if p.label is None and "name" in p.data
    ]
    graph, positions = nx.Graph(), _positions(places.values(), draft.notes)
    graph.add_nodes_from((name, positions.get(id, {})) for id, name in names.items())
    edges = [Pair(names[u], names[v], data, line) for u, v, data, line in draft.edges]
    loops = [edge.source for edge in edges if edge.source == edge.target]
    edges = [edge for edge in edges if edge.source != edge.target]
    merged = []
    for edge, amount in zip(edges, _capacities(draft, edges, capacity, missing_capacity), strict=True):
        if graph.has_edge(edge.source, edge.target):
            earlier = graph[edge.source][edge.target]["capacity"]
            amount = max(amount, earlier) if parallel == "max" else amount + earlier
            merged.append(f"{edge.source}–{edge.target}")
        graph.add_edge(edge.source, edge.target, capacity=amount)
    if draft.directed and edges:
        draft.notes.append("The edges are directed, and were read without their directions.")
    if merged:
        how = "keeping the largest capacity" if parallel == "max" else "adding capacities"
        hint = "" if parallel == "max" else '; parallel="max" (--parallel) keeps the largest instead'
        draft.notes.append(f"Merged {counted(len(merged), 'parallel edge')}, {how} ({some(merged)}){hint}.")
    if loops:
        draft.notes.append(f"Dropped {counted(len(loops), 'loop')} (at {some(loops)}).")
    return graph


def check_vertex_count(count: int) -> None:
    if count > MAX_VERTICES:
        raise LimitError(f"There are {count:,} vertices, but at most {MAX_VERTICES:,} are read. Load a part.")


def _places(draft: Draft) -> dict[Hashable, Place]:
    places: dict[Hashable, Place] = {}
    for place in draft.vertices:
        if places.setdefault(place.id, place) is not place:
            raise at(place.line, f"Two vertices have the id {shown(place.id)}. Give each its own.")
    for edge in draft.edges:
        for end in edge.source, edge.target:
            if end not in places:
                if not draft.open_ended:
                    hint = nearest(end, places) or " Add the vertex, or correct the edge."
                    raise at(
                        edge.line, f"An edge ends at {shown(end)}, which is not the id of a vertex.{hint}"
                    )
                places[end] = Place(end, None, {}, edge.line)
    check_vertex_count(len(places))
    if len(places) > len(draft.vertices):
        _note_look_alikes(list(places), len(draft.vertices), draft.notes)
    return places


def _note_look_alikes(ids: list[Hashable], listed: int, notes: list[str]) -> None:
    """A slip in typing an edge's end makes a new vertex. The first `listed` ids are surely meant."""
    first: dict[str, Hashable] = {}
    alike = []
    for i, id in enumerate(ids):
        other = first.setdefault(
            "".join(unicodedata.normalize("NFKC", str(id)).casefold().split()).rstrip("."), id
        )
        if other != id and i >= listed:
            alike.append(f"{other!r} and {id!r}")
    if alike:
        notes.append(f"Kept vertices with nearly the same name apart ({some(alike)}); check their spelling.")


def _names(places: Sequence[Place], notes: list[str]) -> dict[Hashable, Hashable]:
    """Each id's label. Every vertex with a repeated label gets its id added, so none is picked by mistake."""
    names = {place.id: place.id if place.label in (None, "") else place.label for place in places}
    uses = Counter(names.values())
    taken, renamed = set(uses), []
    for id, label in names.items():
        if uses[label] > 1:
            name = f"{label} #{id}"
            while name in taken:
                name += "′"
            taken.add(name)
            renamed.append(name)
            names[id] = name
    if renamed:
        notes.append(
            f"Added the id to {len(renamed):,} repeated labels, to keep them distinct ({some(renamed)})."
        )
    return names


def _positions(places: Iterable[Place], notes: list[str]) -> dict[Hashable, dict[str, float]]:
    """x and y by id, all in the system that most vertices use. The layout places the other vertices."""
    systems: dict[object, dict[Hashable, dict[str, float]]] = {axes: {} for axes in (*_AXES, "pos")}
    unusable = []
    for place in (place for place in places if place.data):
        data = {key_of(key): value for key, value in place.data.items()}
        pairs: dict[object, Any] = {
            (x, y): (data.get(x), data.get(y)) for x, y in _AXES if x in data or y in data
        }
        pos = data.get("pos")
        if isinstance(pos, Collection) and not isinstance(pos, str | dict) and len(pos) > 1:
            pairs["pos"] = list(pos)[:2]
        for axes, pair in pairs.items():
            x, y = map(real, pair)
            if x is not None and y is not None:
                systems[axes][place.id] = {"x": x, "y": y}
            elif {str(value).lower() for value in pair} - {"none", "nan", ""}:  # NaN is a blank to some
                unusable.append(place.label or place.id)
    if unusable:
        notes.append(f"Ignored positions that are not two numbers ({some(unusable)}).")
    return max(systems.values(), key=len)


def _capacities(draft: Draft, edges: list[Pair], capacity: Any, missing: int | None) -> list[int]:
    attributes = list(dict.fromkeys(key for edge in edges for key in edge.data))
    named = isinstance(capacity, str) and (capacity in attributes or decimal(capacity) is None)
    rounding = math.floor if draft.rounding else None
    if capacity is not None and not named:
        amount = whole(capacity, "capacity", rounding)
        draft.notes += [f"Rounded the capacity down to {amount}."] * is_fraction(capacity)
        return [amount] * len(edges)
    if not edges:
        return []
    keys = _capacity_keys(attributes, capacity, draft.notes)
    values = [
        next((edge.data[key] for key in keys if not is_blank(edge.data.get(key))), None) for edge in edges
    ]
    if draft.from_sndlib and keys:
        values = [None if real(value) == 0 else value for value in values]
    lacking = [edge for edge, value in zip(edges, values, strict=True) if value is None]
    if lacking and missing is None:
        if len(lacking) == len(edges):
            raise _no_capacity(draft, edges, attributes)
        if not draft.from_sndlib:
            u, v, _, line = lacking[0]
            raise at(
                line,
                f"Edge {shown(u)}–{shown(v)} has no {keys[0]}; {len(lacking):,} of {len(edges):,} edges lack "
                "one. Give missing_capacity= for those, or one number for every edge as capacity=.",
            )
        draft.notes.append(
            f"{counted(len(lacking), 'link has', 'links have')} no capacity installed and can carry nothing "
            f"({some(f'{u}–{v}' for u, v, *_ in lacking)}); give missing_capacity= or capacity=."
        )
    amounts = []
    for (u, v, _, line), value in zip(edges, values, strict=True):
        try:
            amounts.append(missing or 0 if value is None else whole(value, "", rounding))
        except InputError as error:
            raise at(line, f"The capacity of edge {shown(u)}–{shown(v)}{error}") from None
    if rounding and any(map(is_fraction, values)):
        draft.notes.append("Rounded capacities down to whole numbers.")
    return amounts


def _capacity_keys(attributes: list[str], name: str | None, notes: list[str]) -> list[str]:
    """The spellings of the one attribute that holds the capacities."""
    if name is not None:
        keys = [name] if name in attributes else [key for key in attributes if key_of(key) == key_of(name)]
        if not keys:
            hint = nearest(name, attributes) or (attributes and f" They have {some(attributes, 8)}.") or ""
            raise InputError(
                f"No edge has the attribute {shown(name)}.{hint} Give capacity= a number or a name."
            )
    else:
        keys = matches(attributes, "capacity", notes)
    if len({key.strip().casefold() for key in keys}) > 1:
        raise InputError(f"The capacities could be any of {some(keys)}. Name one as capacity=.")
    return keys


def _no_capacity(draft: Draft, edges: list[Pair], attributes: list[str]) -> InputError:
    fix = "Give one number for every edge as capacity= (--capacity on the command line)"
    if draft.from_sndlib:
        return InputError(f"No link has any capacity installed. {fix}.")
    numeric = {key for edge in edges for key, value in edge.data.items() if real(value) is not None}
    choices = some((key for key in attributes if key in numeric), 8)
    u, v, _, line = edges[0]
    return at(
        line,
        f"Edge {shown(u)}–{shown(v)} has no capacity, nor has any other. {fix}"
        + (f", or the name of an edge attribute: {choices}." if choices else "."),
    )
