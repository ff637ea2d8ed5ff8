"""The path model, in HiGHS and in CP-SAT. It shares no code with ufpviz's solvers."""

from __future__ import annotations

import time
from collections.abc import Hashable
from typing import NamedTuple

from ufpviz import Instance

Row = tuple[int, dict[int, int]]  # limit, and variable → coefficient


class Run(NamedTuple):
    """CPU seconds inside the solver, and in all."""

    profit: int
    optimal: bool
    inside: float
    total: float


def path_model(instance: Instance) -> tuple[list[int], list[Row]]:
    """The profits and rows of a model with a 0/1 variable for each path on which a task fits."""
    rows: list[Row] = []
    links: dict[Hashable, dict[Hashable, Row]] = {vertex: {} for vertex in instance.graph}
    for u, v, capacity in instance.graph.edges(data="capacity"):
        rows.append((capacity, {}))
        links[u][v] = links[v][u] = rows[-1]
    profits: list[int] = []
    limit = instance.length_bound
    for source, target, demand, profit, _ in instance.tasks:
        first, stack = len(profits), [[source]]
        while stack:
            route = stack.pop()
            if route[-1] == target:
                for i in range(1, len(route)):
                    links[route[i - 1]][route[i]][1][len(profits)] = demand
                profits.append(profit)
            elif len(route) <= limit:
                for v, (capacity, _) in links[route[-1]].items():
                    if capacity >= demand and v not in route and (len(route) < limit or v == target):
                        stack.append([*route, v])
        if len(profits) > first + 1:
            rows.append((1, dict.fromkeys(range(first, len(profits)), 1)))
    return profits, rows


def highs(instance: Instance, seconds: float) -> Run:
    import highspy

    began = time.process_time()
    profits, rows = path_model(instance)
    solver = highspy.Highs()
    solver.silent()
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.setOptionValue("time_limit", seconds)
    model = highspy.HighsLp()
    model.num_col_, model.num_row_ = len(profits), len(rows)
    model.sense_, model.col_cost_ = highspy.ObjSense.kMaximize, list(map(float, profits))
    model.col_lower_, model.col_upper_ = [0] * len(profits), [1] * len(profits)
    model.integrality_ = [highspy.HighsVarType.kInteger] * len(profits)
    model.row_lower_, model.row_upper_ = [-highspy.kHighsInf] * len(rows), [limit for limit, _ in rows]
    starts = [0]
    for _, terms in rows:
        starts.append(starts[-1] + len(terms))
    model.a_matrix_.format_, model.a_matrix_.start_ = highspy.MatrixFormat.kRowwise, starts
    model.a_matrix_.index_ = [variable for _, terms in rows for variable in terms]
    model.a_matrix_.value_ = [value for _, terms in rows for value in terms.values()]
    solver.passModel(model)
    built = time.process_time()
    solver.run()
    ended = time.process_time()
    optimal = not profits or solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return Run(round(solver.getObjectiveValue()), optimal, ended - built, ended - began)


def cp_sat(instance: Instance, seconds: float) -> Run:
    """Call this in a process of its own: OR-Tools brings a copy of HiGHS that clashes with highspy's."""
    from ortools.sat.python import cp_model

    began = time.process_time()
    profits, rows = path_model(instance)
    model = cp_model.CpModel()
    chosen = [model.new_bool_var("") for _ in profits]
    for limit, terms in rows:
        model.add(cp_model.LinearExpr.weighted_sum([chosen[i] for i in terms], list(terms.values())) <= limit)
    model.maximize(cp_model.LinearExpr.weighted_sum(chosen, profits))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    built = time.process_time()
    status = solver.solve(model)
    ended = time.process_time()
    return Run(round(solver.objective_value), status == cp_model.OPTIMAL, ended - built, ended - began)
