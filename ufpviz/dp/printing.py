"""Records and tables as plain text."""

from __future__ import annotations

from typing import Any

from ufpviz.decomposition import Edge
from ufpviz.dp.flow import XpRecord
from ufpviz.dp.rules import StateRecord
from ufpviz.dp.tables import Record, Table
from ufpviz.problem import task_name


def edge_name(edge: Edge) -> str:
    return f"{edge[0]}–{edge[1]}"


def profit_text(halves: int) -> str:
    """7 halves are '3½'."""
    return f"{halves // 2 or ''}½" if halves % 2 else str(halves // 2)


def value_text(value: Any) -> str:
    return f"{value:.10g}" if isinstance(value, float) else str(value + 0)  # adding 0 turns True into 1


def score_text(record: Record) -> str:
    return value_text(record.score) if isinstance(record, StateRecord) else profit_text(record.score)


def theta_text(record: XpRecord) -> str:
    return ", ".join(f"{task_name(task)}: {length}" for task, length in record.lengths.items())


def lambda_cells(record: Record) -> dict[int, Any]:
    """Λ by edge number, as plain values."""
    if isinstance(record, XpRecord):
        return {edge: " ".join(map(task_name, tasks)) for edge, tasks in record.tasks_on().items()}
    return dict(record.key)


def record_text(record: Record) -> str:
    if isinstance(record, StateRecord):
        return f"<{record.name} at {record.place.name}: {record.state}, value {score_text(record)}>"
    edges = record.place.instance.network.edges
    cells = "; ".join(f"{edge_name(edges[edge])}: {value}" for edge, value in lambda_cells(record).items())
    theta = f", Θ {{{theta_text(record)}}}" if isinstance(record, XpRecord) else ""
    return f"<{record.name} at {record.place.name}: Λ {{{cells}}}{theta}, Ω {score_text(record)}>"


def rows(table: Table, exact: bool = False) -> list[dict[str, Any]]:
    """With `exact`, Ω is text such as 3½, and otherwise a number."""
    names = [f"Λ({edge_name(edge)})" for edge in table.edges]
    if len(set(names)) < len(names):
        names = [f"Λ({u!r}–{v!r})" for u, v in table.edges]
    found = []
    for record in table:
        row: dict[str, Any] = {"record": record.name}
        if isinstance(record, StateRecord):
            plain = len({*map(str, record.state), "record", "value", "from"}) == len(record.key) + 3
            row |= {(str if plain else repr)(vertex): label for vertex, label in record.key}
            row["value"] = record.value
        else:
            cells, is_xp = lambda_cells(record), isinstance(record, XpRecord)
            for name, edge in zip(names, table.place.columns, strict=True):
                row[name] = cells.get(edge, "" if is_xp else 0)
            if is_xp:
                row["Θ length"] = theta_text(record)
            number = record.halves / 2 if record.halves % 2 else record.halves // 2
            row["Ω profit"] = score_text(record) if exact else number
        found.append(row | {"from": " + ".join(source.name for source in record.sources)})
    return found
