"""An integer program for HiGHS: a variable for each path while a task has few, and arc flows otherwise."""

from __future__ import annotations

import math
from collections import defaultdict

from ufpviz.decomposition import Vertex
from ufpviz.errors import InputError
from ufpviz.problem import Routes, verify
from ufpviz.solvers.highs import Model
from ufpviz.solvers.parts import Job, Part, independent_parts
from ufpviz.solvers.search import Search, TooLargeForFloats

MAX_PATHS = 300  # for one task; beyond that it gets arc flows
# HiGHS works in floating point, with tolerances. These hold once common factors are divided out.
MAX_CAPACITY = 10**6
MAX_PROFIT = 10**9

Demands = dict[int, dict[int, int]]  # edge → variable → demand


def milp(search: Search) -> None:
    solve_parts(search, independent_parts(search, MAX_PATHS))


def solve_parts(search: Search, parts: list[Part]) -> None:
    """Decide `parts` in one run of HiGHS."""
    jobs = [job for part in parts for job in part.jobs]
    if not jobs:
        return
    unit = math.gcd(*(job.profit for job in jobs))
    total = sum(job.profit for job in jobs) // unit
    if total > MAX_PROFIT:
        raise TooLargeForFloats(f"The profits of the competing tasks sum to more than {MAX_PROFIT:,}")
    model = Model()
    demands: Demands = defaultdict(dict)
    variables = []
    for job in jobs:
        search.budget.spend()
        add = add_flow if job.arcs else add_paths
        variables.append(add(search, model, job, job.profit // unit, demands))
    for edge, terms in demands.items():
        search.budget.spend()
        add_capacity(search, model, edge, terms)

    model.hint = greedy_paths(search, jobs, variables, unit)
    outcome = model.maximise(search)
    routes: Routes = {}
    for job, own in zip(jobs, variables, strict=True):
        if taken := [i for i, variable in enumerate(own) if variable in outcome.chosen]:
            source, target = search.instance.tasks[job.number][:2]
            if job.paths:
                routes[job.number] = search.network.walk(source, job.paths[taken[0]])
            elif taken[-1] == len(job.arcs):
                edges = [job.arcs[i][2] for i in taken[:-1]]
                routes[job.number] = search.network.route(source, target, edges)
    most = unit * math.floor(min(total, outcome.bound + 0.5))
    try:
        profit = verify(search.instance, routes)
    except InputError:
        raise TooLargeForFloats("HiGHS rounded its way to an overloaded edge") from None
    if profit > most or (outcome.status == "kOptimal" and profit < most):
        raise TooLargeForFloats("HiGHS's bound does not match its routing")
    search.method = "milp"
    search.decide([job.number for job in jobs], routes, most)


def add_paths(search: Search, model: Model, job: Job, profit: int, demands: Demands) -> range:
    """A variable for each path, of which at most one is taken."""
    variables = model.add_variables(len(job.paths), profit)
    for variable, path in zip(variables, job.paths, strict=True):
        for edge in job.edges.intersection(path):
            demands[edge][variable] = job.demand
    if len(variables) > 1:
        model.add_row(dict.fromkeys(variables, 1), 1)
    return variables


def add_flow(search: Search, model: Model, job: Job, profit: int, demands: Demands) -> range:
    """A variable for each arc and a last one for the task, which sends one unit of flow if it is taken."""
    task, limit = search.instance.tasks[job.number], search.instance.length_bound
    arcs = model.add_variables(len(job.arcs))
    (taken,) = model.add_variables(1, profit)
    outflow: dict[Vertex, dict[int, int]] = defaultdict(dict)
    outflow[task.source][taken], outflow[task.target][taken] = -1, 1
    for variable, (u, v, edge) in zip(arcs, job.arcs, strict=True):
        outflow[u][variable], outflow[v][variable] = 1, -1
        if edge in job.edges:
            demands[edge][variable] = job.demand
    for terms in outflow.values():
        model.add_row(terms, 0, 0)
    if limit < len(outflow) - 1:
        model.add_row(dict.fromkeys(arcs, 1) | {taken: -limit}, 0)
    return range(arcs.start, taken + 1)


def add_capacity(search: Search, model: Model, edge: int, demands: dict[int, int]) -> None:
    unit = math.gcd(*demands.values())
    capacity = search.network.capacity[edge] // unit
    if capacity > MAX_CAPACITY:
        u, v = search.network.edges[edge]
        raise TooLargeForFloats(f"Edge {u!r}–{v!r} can overflow and has a capacity above {MAX_CAPACITY:,}")
    model.add_row({variable: demand // unit for variable, demand in demands.items()}, capacity)


def greedy_paths(search: Search, jobs: list[Job], variables: list[range], unit: int) -> set[int]:
    """The variables of paths that fit together, taken by profit for the capacity that they use."""
    offers = [
        (job.profit // unit / (job.demand * len(job.edges.intersection(path))), variable, job, path)
        for job, own in zip(jobs, variables, strict=True)
        for variable, path in zip(own, job.paths, strict=False)
    ]
    room, taken = list(search.network.capacity), dict[Job, int]()
    for _, variable, job, path in sorted(offers, reverse=True):
        search.budget.spend()
        if job not in taken and all(room[edge] >= job.demand for edge in path):
            taken[job] = variable
            for edge in path:
                room[edge] -= job.demand
    return set(taken.values())
