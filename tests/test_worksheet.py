"""The worksheet: its answers against the definitions, and its pages."""

from fractions import Fraction

import definitions
import networkx as nx
import pytest
from pypdf import PdfReader

import ufpviz
from ufpviz.course.questions import questions
from ufpviz.course.worksheet import worksheet


def edge(name):
    return frozenset(name.removeprefix("Λ(").removesuffix(")").split("–"))


def profit(text):
    return int(text.rstrip("½") or 0) + Fraction(text.endswith("½"), 2)


def xp_rows(grid):
    """Each row's name, key and Ω, read back from the printed cells."""
    for row in grid.rows:
        cells = dict(zip(grid.header, row, strict=True))
        lengths = dict(part.split(": ") for part in cells["Θ length"].split(", ") if part != "·")
        on = {z: [edge(name) for name in cells if name[0] == "Λ" and z in cells[name]] for z in lengths}
        key = frozenset((int(z[1:]) - 1, frozenset(on[z]), int(length)) for z, length in lengths.items())
        yield row[0], key, profit(cells["Ω profit"])


@pytest.mark.parametrize("seed", range(1, 5))
def test_the_answer_key_is_right(seed):
    instance, (bags, routing, forget, superseding, rank) = questions(seed)
    nodes = {node.name: node for node in instance.decomposition.nodes}

    assert len(bags.grids[0].rows) >= 2
    for name, past, present in bags.grids[0].rows:
        assert set(past.split(", ")) == nodes[name].past
        expected = definitions.edge_set(nx.edge_boundary(instance.graph, nodes[name].past))
        assert set(map(edge, present.split(", "))) == expected

    *tasks, total = routing.grids[0].rows
    routes = {z: row[1].split("–") for z, row in enumerate(tasks) if row[1] != "left out"}
    assert ufpviz.verify(instance, routes) == int(total[2]) == definitions.optimum(instance)

    for grid in forget.grids:
        node = nodes[grid.header[0]]
        expected = definitions.unsuperseded(node, definitions.xp_admissible(instance, node, {"route"}))
        assert {key: omega for _, key, omega in xp_rows(grid)} == expected

    [grid] = superseding.grids
    rivals = list(xp_rows(grid))
    for (_, key, omega), row in zip(rivals, grid.rows, strict=True):
        above = definitions.above(nodes[grid.header[0]], key)
        assert row[-1] == (", ".join(name for name, k, w in rivals if k in above and w >= omega) or "none")
    assert any(row[-1] != "none" for row in grid.rows)

    for grid in rank.grids:
        name, number = grid.header[0].split(" R")
        node, edges = nodes[name], list(map(edge, grid.header[1:-1]))
        old = [z for child in node.children for z in definitions.active_tasks(instance, child)]
        new = [z for z in definitions.active_tasks(instance, node) if z not in old]
        assert definitions.fpt_table(instance, old + new[: int(number)], edges) == {
            frozenset(pair for pair in zip(edges, map(int, row[1:-1]), strict=True) if pair[1]): int(row[-1])
            for row in grid.rows
        }


def test_the_pdf_has_questions_then_answers_and_depends_on_the_seed_alone(tmp_path):
    for name in "ab":
        worksheet(tmp_path / f"{name}.pdf", seed=1)
    assert (tmp_path / "a.pdf").read_bytes() == (tmp_path / "b.pdf").read_bytes()
    pages = [page.extract_text() for page in PdfReader(tmp_path / "a.pdf").pages]
    assert ["Answer key" in page for page in pages] == [False, False, True, True]
    assert ["left out" in page for page in pages] == [False, False, True, False]
    assert ["none" in page for page in pages] == [False, False, False, True]
    assert questions(1)[1] != questions(2)[1]


@pytest.mark.parametrize(
    ("name", "seed", "message"),
    [("w.png", 1, "with .pdf"), ("w.pdf", "one", "not a number"), ("no/w.pdf", 1, "Cannot write")],
)
def test_bad_arguments(name, seed, message, tmp_path):
    with pytest.raises(ufpviz.InputError, match=message):
        worksheet(tmp_path / name, seed)
    assert not list(tmp_path.iterdir())
