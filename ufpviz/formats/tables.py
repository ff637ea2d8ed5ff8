"""CSV and TSV tables of edges and of tasks."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator

from ufpviz.errors import InputError, shown
from ufpviz.formats.draft import Draft, Pair
from ufpviz.formats.text import at, check_size
from ufpviz.formats.tidy_graph import CAPACITY_NAMES, some
from ufpviz.formats.values import TWO_READINGS, Cell, decimal, key_of

# Each column's own name, then its other names. These are matched by `key_of`.
_COLUMNS = {
    "source": "from src u s start origin tail node1 vertex1 nodea sourcenode fromnode sourceid",
    "target": "to dst v t end destination dest sink head node2 vertex2 nodeb targetnode tonode targetid",
    "demand": "d bandwidth bw size amount volume traffic demandvalue",
    "profit": "w value revenue reward benefit gain",
    "name": "task label taskname",
    "max_length": "maxpathlength maxhops",
}
_DELIMITERS = ",;\t| "
_TITLE_LINES = 50
Row = tuple[int, list[str]]


def read_edge_table(text: str, capacity_given: bool) -> Draft:
    draft = Draft(open_ended=True)
    line, header, pairs = _table(text, ["source", "target", "capacity"], draft.notes)
    keys = [key_of(name) for name in header]
    if not capacity_given and not set(keys) & set(CAPACITY_NAMES):
        if "demand" in keys or "profit" in keys:
            raise at(
                line, "This is a table of tasks. Load a network, and give this file as tasks= (--tasks)."
            )
        for name in [name for name in header if key_of(name) in ("value", "weight", "c")][:1]:
            draft.notes.append(f"Took the column {shown(name)} as the capacities.")
            for pair in pairs:
                pair.data["capacity"] = pair.data[name]
    # Vertices become integers if all of them are, since a spreadsheet may well write 7 as 7.0.
    ends = {
        end: re.fullmatch(r"(0|-?[1-9][0-9]{0,17})([.,]0{1,2})?", str(end)) for p in pairs for end in p[:2]
    }
    numeric = all(ends.values())
    vertex = {end: int(match[1]) if match and numeric else str(end) for end, match in ends.items()}
    draft.edges = [Pair(vertex[u], vertex[v], data, line) for u, v, data, line in pairs]
    return draft


def read_task_table(text: str) -> Draft:
    draft = Draft()
    line, header, pairs = _table(text, ["source", "target", "demand", "profit"], draft.notes)
    columns = {field: _column(header, field, line) for field in ("demand", "profit", "name", "max_length")}
    # A weight is a demand in a knapsack, but a profit in many papers.
    for name in [name for name in header if key_of(name) == "weight"][:1]:
        for field in [field for field in ("demand", "profit") if columns[field] is None][:1]:
            columns[field] = name
            draft.notes.append(f"Took the column {shown(name)} as the {field}.")
    if columns["demand"] is None:
        raise at(line, f"There is no demand column among {some(header, 8)}. Call one 'demand'.")
    for source, target, cells, row in pairs:
        data = {field: cells[name] for field, name in columns.items() if name is not None}
        draft.tasks.append(Pair(Cell(source), Cell(target), data | {"name": data.get("name") or None}, row))
    return draft


def _table(text: str, usual: list[str], notes: list[str]) -> tuple[int, list[str], list[Pair]]:
    """The header's line, the columns beside the two ends, and the rows."""
    check_size(text.count("\n"))
    lines = text.split("\n")
    start, delimiter, header = _header(lines) or _no_header(lines, usual, notes)
    ends = [str(_column(header, end, start)) for end in ("source", "target")]
    named = [name for name in header if name]
    if len(set(named)) < len(named):
        raise at(start, f"Two columns have the same name, among {some(named, 8)}. Rename one.")
    pairs: list[Pair] = []
    for line, cells in _rows(lines, start, delimiter):
        if cells == header:  # where two files were joined
            continue
        if any(cells[len(header) :]):
            raise at(
                line,
                f"This row has {len(cells)} cells, but the header has {len(header)}. "
                f"Put quotes around a cell that holds {delimiter!r}.",
            )
        check_size(len(pairs) * len(header) // 10)
        data = dict.fromkeys(named, "") | {
            name: cell for name, cell in zip(header, cells, strict=False) if name
        }
        source, target = (data.pop(end) for end in ends)
        if not source or not target:
            raise at(line, f"This row has no {ends[bool(source)]}. Fill it in, or remove the row.")
        # Commas between the cells make the point a decimal one.
        pairs.append(
            Pair(source, target, data if delimiter == "," else {k: Cell(v) for k, v in data.items()}, line)
        )
    if start and len(named) == 2 and any(end in ends for pair in pairs for end in pair[:2]):
        notes.append(f"Took line {start} as the header, not as the edge {ends[0]}–{ends[1]}.")
    if delimiter == ",":
        cells = [cell for pair in pairs for cell in pair.data.values() if cell.endswith(".000")]
        for cell in list(filter(TWO_READINGS.fullmatch, cells))[:1]:
            notes.append(f"Read the point in {cell} as a decimal point, not as marking thousands.")
    return start, [name for name in named if name not in ends], pairs


def _header(lines: list[str]) -> tuple[int, str, list[str]] | None:
    """The first line that names both ends, under some delimiter."""
    for number, line in enumerate(lines[:_TITLE_LINES], 1):
        for delimiter in _DELIMITERS:
            cells = _split(line, delimiter)
            # Split at spaces, a title such as "Links from A to B" would pass.
            candidates = cells[:2] if delimiter == " " else cells
            if all(_matches(candidates, end) for end in ("source", "target")) and not _is_data(cells):
                return number, delimiter, cells
    return None


def _no_header(lines: list[str], usual: list[str], notes: list[str]) -> tuple[int, str, list[str]]:
    first = next((line for line in lines if line.strip() and not line.startswith("#")), lines[0])
    for delimiter in _DELIMITERS:
        cells = _split(first, delimiter)
        numbers = [decimal(cell) is not None for cell in cells]
        if (len(cells) == len(usual) and all(numbers[2:])) or (len(usual) == 3 and numbers == [True, True]):
            notes.append(
                f"There is no header, so the columns were taken as {', '.join(usual[: len(cells)])}."
            )
            return 0, delimiter, usual[: len(cells)]
    raise at(
        lines.index(first) + 1,
        f"No header names a source and a target column; the file starts {shown(first)}. "
        f"Start a table with {','.join(usual)}, or give format= if this is none.",
    )


def _is_data(cells: list[str]) -> bool:
    """Whether a row such as s,t,2 holds values, although its vertices are called like columns."""
    return any(decimal(cell) is not None for cell in cells)


def _split(line: str, delimiter: str) -> list[str]:
    try:
        return next((cells for _, cells in _rows([line[:100_000].lstrip("#")], 0, delimiter)), [])
    except InputError:
        return []


def _rows(lines: list[str], start: int, delimiter: str) -> Iterator[Row]:
    """The rows after line `start` that are neither blank nor comments, with their cells trimmed."""
    padding = re.compile(rf'" +(?={re.escape(delimiter)}|$)')
    tidied = (
        " ".join(line.split()) if delimiter == " " else padding.sub('"', line) for line in lines[start:]
    )
    kept = ("\n" if line.startswith("# ") else line + "\n" for line in tidied)
    reader = csv.reader(kept, delimiter=delimiter, skipinitialspace=True, strict=True)
    line = start + 1
    try:
        for row in reader:
            cells = [cell.strip().strip("\ufeff\u200b") for cell in row]
            if any(cells[1:]) or (any(cells) and not cells[0].startswith("#")):
                yield line, cells
            line = start + reader.line_num + 1
    except csv.Error as error:
        raise at(line, f"This row cannot be read ({error}). Check its quotes.") from None


def _matches(header: list[str], field: str) -> list[str]:
    own = [name for name in header if key_of(name) == key_of(field)]
    return own or [name for name in header if key_of(name) in _COLUMNS[field].split()]


def _column(header: list[str], field: str, line: int) -> str | None:
    found = _matches(header, field)
    if len(found) > 1:
        raise at(
            line, f"The {field} is ambiguous: it could be any of {some(found)}. Call just one '{field}'."
        )
    return found[0] if found else None
