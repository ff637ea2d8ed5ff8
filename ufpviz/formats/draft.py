"""What a reader finds in a file, before it is tidied and checked."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any, NamedTuple


class Place(NamedTuple):
    """A vertex. Edges refer to its `id`. The instance calls it by its `label`, if it has one."""

    id: Hashable
    label: Hashable | None
    data: dict[str, Any]
    line: int | None


class Pair(NamedTuple):
    """An edge with its attributes, or a task with its demand, profit, name and max_length."""

    source: Hashable
    target: Hashable
    data: dict[str, Any]
    line: int | None


@dataclass
class Draft:
    vertices: list[Place] = field(default_factory=list)
    edges: list[Pair] = field(default_factory=list)
    tasks: list[Pair] = field(default_factory=list)
    # The rest of the instance file: name, max_length, decomposition and so on.
    settings: dict[str, Any] = field(default_factory=dict)
    # Sentences for the one warning.
    notes: list[str] = field(default_factory=list)
    # Other names by which a task may find a vertex, each with that vertex.
    aliases: list[tuple[Any, Hashable]] = field(default_factory=list)
    directed: bool = False
    # Whether an edge may bring in a vertex that is not listed.
    open_ended: bool = False
    # Whether fractions are rounded, asked or not.
    rounding: bool = False
    # SNDlib has no profits, and a capacity of 0 means none installed.
    from_sndlib: bool = False
