"""Hold a student's `Rules` against a brute-force answer, and show the smallest graph that they get wrong."""

from __future__ import annotations

import io
import math
import numbers
import traceback
from collections.abc import Callable, Iterable
from contextlib import redirect_stdout
from typing import Any

import networkx as nx

from ufpviz.course.small import decompositions, joins, small_graphs, straightened
from ufpviz.course.verdict import UNCALLED, Verdict, attempt, quoted
from ufpviz.decomposition import Decomposition
from ufpviz.decomposition.check import check_graph
from ufpviz.dp.printing import edge_name, value_text
from ufpviz.dp.rules import Rules
from ufpviz.dp.steps import Step, StopTrace
from ufpviz.dp.trace import trace
from ufpviz.errors import InputError, UfpError, shown
from ufpviz.wording import counted, series

NO_SOLUTION = "Where there is no solution, return None, as in `min(…, default=None)`."


def check_rules(
    rules: Rules, brute_force: Callable[[nx.Graph], Any], graphs: Iterable[nx.Graph] | None = None
) -> Verdict:
    """Check `rules` on `graphs`, by default `small_graphs()`, each with several decompositions.

    `brute_force(graph)` returns the best value, or None if there is no solution. For a question
    of yes or no it returns True or False, and yes means that some state reaches the root.

    >>> from ufpviz.programs import Coloring
    >>> check_rules(Coloring(2), nx.is_bipartite, [nx.cycle_graph(4), nx.cycle_graph(5)]).passed
    True
    """
    if not isinstance(rules, Rules):
        return Verdict(False, "Derive your class from ufpviz.Rules, and put brackets after its name.")
    if not callable(brute_force):
        return Verdict(False, UNCALLED)
    ordered, runs = _smallest_first(small_graphs() if graphs is None else graphs), 0
    for graph in ordered:
        expected, crash, printed = attempt(brute_force, graph.copy())
        if not (expected is None or isinstance(expected, numbers.Real)):
            crash = f"Your function returns {shown(expected)}, but must return a number, True or False."
        if crash:
            lines = [f"✗ The brute force fails on {_described(graph)}.", crash, *printed, NO_SOLUTION]
            return Verdict(False, "\n".join(lines))
        tried = decompositions(graph)
        for decomposition in tried:
            if verdict := _wrong(rules, graph, decomposition, expected):
                # If the mistake stays without the joins, they would only hide it.
                return _wrong(rules, graph, straightened(decomposition), expected) or verdict
        runs += len(tried)
    return Verdict(
        True, f"✓ Right on {counted(len(ordered), 'graph')}, with {counted(runs, 'decomposition')}."
    )


def _smallest_first(graphs: Iterable[nx.Graph]) -> list[nx.Graph]:
    listed = list(graphs) if isinstance(graphs, Iterable) and not isinstance(graphs, nx.Graph) else []
    if not listed:
        raise InputError(f"graphs is {shown(graphs)}. Give a list of one or more networkx graphs.")
    for graph in listed:
        check_graph(graph)
    return sorted(listed, key=lambda graph: (len(graph), graph.size()))


def _wrong(rules: Rules, graph: nx.Graph, decomposition: Decomposition, expected: Any) -> Verdict | None:
    steps: list[Step] = []
    try:
        with redirect_stdout(io.StringIO()) as printed:
            run = trace(graph, rules, decomposition=decomposition, on_step=steps.append)
    except UfpError as error:
        if isinstance(error.__cause__, NotImplementedError):
            rule = traceback.extract_tb(error.__cause__.__traceback__)[-1].name
            return Verdict(False, f"Not written yet: {type(rules).__name__}.{rule}.")
        message = "\n".join([f"✗ On {_described(graph)}:", str(error), *quoted(printed)])
        if len(steps) < 2:
            return Verdict(False, message)
        with redirect_stdout(io.StringIO()):
            run = trace(graph, rules, decomposition=decomposition, on_step=_stop_after(len(steps)))
        return Verdict(
            False, f"{message}\nThe player stops just before that.", trace=run, step=len(steps) - 1
        )
    found, blame_joins = run.solution.value, joins(decomposition) > 0
    if _agree(found, expected):
        return None
    lines = [
        f"✗ The smallest case that goes wrong is {_described(graph)}.",
        f"Your rules find {_answer(found, expected)}, but brute force finds {_answer(expected, expected)}.",
        *quoted(printed),
        f"Hint: {_hint(rules, found, expected, blame_joins)}",
    ]
    # Open where the last state dies, or at the first join or else on the solution.
    telling = [i for i, step in enumerate(steps) if getattr(step, "size", None) == 0]
    telling += [i for i, step in enumerate(steps) if _is_join(step)]
    return Verdict(False, "\n".join(lines), trace=run, step=[*telling, len(steps) - 1][0])


def _is_join(step: Step) -> bool:
    return step.kind == "best" and step.node is not None and step.node.kind == "join"


def _stop_after(count: int) -> Callable[[Step], None]:
    seen = []

    def hook(step: Step) -> None:
        seen.append(step)
        if len(seen) == count:
            raise StopTrace

    return hook


def _exists(answer: Any) -> bool:
    return answer is not None and answer is not False and abs(answer) != math.inf


def _agree(found: Any, expected: Any) -> bool:
    if found is None or expected is True or not _exists(expected):
        return (found is not None) == _exists(expected)
    return (
        math.isclose(found, expected, abs_tol=1e-9)
        if isinstance(found + expected, float)
        else found == expected
    )


def _answer(value: Any, expected: Any) -> str:
    if not _exists(value):
        return "no solution"
    return "a solution" if isinstance(expected, bool) else f"the value {value_text(value)}"


def _hint(rules: Rules, found: Any, expected: Any, blame_joins: bool) -> str:
    if blame_joins:
        return (
            "Without joins this graph comes out right. Both sides of a join have the bag's vertices and "
            "edges. Are they counted twice? Does the joined state say what either side knows?"
        )
    goal = "" if found is None or isinstance(expected, bool) else f" And is the goal {rules.goal!r}?"
    if found is None or (_exists(expected) and (found < expected) == (rules.goal == "max")):
        return f"Follow a best solution up the tables. Is it dropped, never yielded, or paid wrongly?{goal}"
    return f"That is too good. Do the labels break a condition that no rule checks? Is each gain paid once?{goal}"


def _described(graph: nx.Graph) -> str:
    vertices = "vertex" if len(graph) == 1 else "vertices"
    edges = series(map(edge_name, graph.edges), 12)
    edges = f"the edge{'s' * (graph.size() > 1)} {edges}" if edges else "no edge"
    return f"the graph with the {vertices} {series(map(str, graph), 12)}, and {edges}"
