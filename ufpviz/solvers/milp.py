"""An integer program with arc flows, solved by HiGHS."""

from __future__ import annotations

from ufpviz.problem import Instance, Routes
from ufpviz.problem.budget import Budget
from ufpviz.problem.solution import free_routes


def milp(instance: Instance, budget: Budget) -> Routes:
    import highspy

    network, limit = instance._network, instance.length_bound
    routes, numbers = free_routes(instance)
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0)
    taken, arcs, loads = {}, {}, {}
    for z in numbers:
        source, target, demand, profit, _ = instance.tasks[z]
        start, end = network.distances([source], limit), network.distances([target], limit)
        taken[z] = highs.addBinary(-profit)
        balance = {source: [-1 * taken[z]], target: [taken[z]]}
        arcs[z] = []
        for u in start:
            for v, edge in network.links[u].items():
                if start[u] + 1 + end.get(v, limit) <= limit and demand <= network.capacity[edge]:
                    arc = highs.addBinary()
                    arcs[z].append((edge, arc))
                    balance.setdefault(u, []).append(arc)
                    balance.setdefault(v, []).append(-1 * arc)
                    loads.setdefault(edge, []).append(demand * arc)
        for terms in balance.values():
            highs.addConstr(highs.qsum(terms) == 0)
        if arcs[z]:
            highs.addConstr(highs.qsum(arc for _, arc in arcs[z]) <= limit)
    for edge, terms in loads.items():
        highs.addConstr(highs.qsum(terms) <= network.capacity[edge])
    highs.run()
    value = highs.getSolution().col_value
    for z in numbers:
        if value[taken[z].index] > 0.5:
            used = [edge for edge, arc in arcs[z] if value[arc.index] > 0.5]
            routes[z] = network.route(*instance.tasks[z][:2], used)
    return routes
