"""One record in words: what it says, where it is from, and what became of it."""

from __future__ import annotations

import networkx as nx

from ufpviz.decomposition import Vertex
from ufpviz.dp.flow import XpRecord
from ufpviz.dp.printing import profit_text
from ufpviz.dp.superseding import by_bag_vertex
from ufpviz.dp.tables import Dropped, Record
from ufpviz.dp.trace import Trace
from ufpviz.dp.xp import INACTIVE, states_of
from ufpviz.errors import InputError
from ufpviz.scene.tokens import MOST, Words
from ufpviz.wording import counted, series, subscript


def explain(trace: Trace, record: Record | Dropped) -> str:
    record = checked_record(trace, record)
    words = Words(trace.instance)
    sentences = [
        f"{record.name.capitalize() if record.index is None else record.name} at {record.place.name}."
    ]
    sentences += [meaning(words, record), origin(words, record)]
    for table in trace.tables:
        sentences += [fate(words, dropped) for dropped in table.dropped if dropped.candidate is record]
        if heirs := [heir.name for heir in table if record in heir.sources]:
            sentences.append(f"It leads to {series(heirs, MOST)} at {table.place.name}.")
    if record in optimum(trace):
        sentences.append("The optimal routing is built from it.")
    return "\n".join(sentences)


def checked_record(trace: Trace, record: Record | Dropped) -> Record:
    record = record.candidate if isinstance(record, Dropped) else record
    if not isinstance(record, Record) or not any(table.place is record.place for table in trace.tables):
        raise InputError(f"{record!r} is not a record of this trace. Take one from trace.table(node).")
    return record


def optimum(trace: Trace) -> list[Record]:
    """The records that the optimal routing is built from, the root's first."""
    if trace.solution is None and not any(step.kind == "read-back" for step in trace.steps):
        return []
    return list(max(trace.tables[-1], key=lambda record: record.halves).lineage())


def meaning(words: Words, record: Record) -> str:
    """Λ, Θ and Ω, read aloud."""
    profit = f"The profit so far is Ω = {profit_text(record.halves)}."
    if isinstance(record, XpRecord):
        clauses = [
            f"{words.task(z)} is on {words.edges(edges)} (Λ) and has used {counted(length, 'edge')} (Θ)"
            for z, edges, length in record.key
        ]
        state = "; ".join(clauses) or "No task is on a present edge, so Λ and Θ are empty"
        return f"{state}. {profit}{_loose_pieces(words, record)}"
    by_load: dict[int, list[int]] = {}
    for edge, load in record.key:
        by_load.setdefault(load, []).append(edge)
    loads = "; ".join(f"{load} on {words.edges(edges)}" for load, edges in sorted(by_load.items()))
    return f"The load (Λ) is {loads or '0 on every visible edge'}. {profit}"


def _loose_pieces(words: Words, record: XpRecord) -> str:
    """The one kind of record that is no partial solution: a finished route and a loose segment."""
    for z in record.lengths:
        ends = words.instance.tasks[z][:2]
        if all(map(record.place.node.in_past, ends)):
            used = nx.Graph(record.partial_solution()[z])
            if set(ends) <= set(used) and nx.has_path(used, *ends) and not nx.is_connected(used):
                return (
                    f" Here {words.task(z)} is finished, yet has a loose piece too. A record cannot tell "
                    "that from an unfinished route, and it never changes the optimum."
                )
    return ""


def origin(words: Words, record: Record) -> str:
    place = record.place
    sources = [f"{words.record(source)} of {_place(words, source)}" for source in record.sources]
    if not sources:
        return "It is the empty record that a leaf starts with."
    if len(sources) == 2:
        return f"It {'unites' if isinstance(record, XpRecord) else 'adds up'} {series(sources)}."
    if place.task is not None:
        how = f"routing {words.task(place.task)} on {words.path(*record.moves[0])}" if record.moves else ""
        return f"It comes from {sources[0]} by {how or f'skipping {words.task(place.task)}'}."
    if place.node.kind == "introduce" or place.rank == 0:
        return f"It is a copy of {sources[0]}."
    if not isinstance(record, XpRecord):
        return f"It is {sources[0]} on the edges that are still visible."
    moves = series(f"{words.task(z)} on {words.edges(edges)}" for z, edges in record.moves)
    gain = record.halves - record.sources[0].halves
    earned = (
        f", and earns {profit_text(gain)} for an end at {words.vertex(place.node.vertex)}" if gain else ""
    )
    return f"It extends {sources[0]} with {moves or 'nothing on a new edge'}{earned}."


def _place(words: Words, record: Record) -> str:
    return words.node(record.place.node) if record.place.rank is None else subscript("R", record.place.rank)


def fate(words: Words, dropped: Dropped) -> str:
    """Why a candidate is dropped."""
    candidate, (reason, z, edge, vertex), winner = dropped
    if winner is not None:
        return (_superseded if reason == "superseded" else _outdone)(words, candidate, winner)
    if edge is not None:
        load = _load(words, candidate, edge)
        return f"{words.edge(edge)} would carry {load}, but its capacity is {words.network.capacity[edge]}."
    assert z is not None
    task = words.task(z)
    if reason == "too-long":
        length = states_of(candidate)[z].length
        return f"{task} would have used {counted(length, 'edge')}, but ℓ = {words.instance.length_bound}."
    at, is_end = words.vertex(vertex), vertex in words.instance.tasks[z][:2]
    if reason == "degree":
        rule = "two edges at its own end" if is_end else "more than two edges at"
        return f"{task} would be on {rule} {at}, and no path does that."
    if reason == "dead-end":
        return f"{task} has come to {at}, which is now forgotten, and has no edge to go on by."
    if reason == "misses-end":
        return f"{task} is under way but on no edge at its end {at}, which it can now never reach."
    side = "in one child" if len(candidate.sources) == 2 else "before"
    return (
        f"{task} was not active {side}, though its end {at} is in that past. "
        "So it is finished or given up, and can use no more edges."
    )


def _load(words: Words, record: Record, edge: int) -> int:
    if isinstance(record, XpRecord):
        return sum(words.instance.tasks[z].demand for z, edges, _ in record.key if edge in edges)
    return dict(record.key)[edge]


def _outdone(words: Words, candidate: Record, winner: Record) -> str:
    same = "Λ and Θ" if isinstance(candidate, XpRecord) else "loads"
    rival = words.record(winner)
    if winner.halves == candidate.halves:
        return f"The {same} and the profit are those of {rival}, and one of the two is enough."
    return (
        f"The {same} are those of {rival}, so the future cannot tell the two apart, but the profit is "
        f"{profit_text(candidate.halves)} against {profit_text(winner.halves)}."
    )


def shortcuts(candidate: Record, winner: Record) -> dict[int, list[Vertex]]:
    """The tasks that are shorter in `winner`, each with the jump vertices that it is taken off."""
    theirs, network = states_of(winner), candidate.place.instance.network
    return {
        z: list(
            by_bag_vertex(network, candidate.place.node, tuple(e for e in mine.edges if e not in other.edges))
        )
        for z, mine in states_of(candidate).items()
        if mine != (other := theirs.get(z, INACTIVE))
    }


def _superseded(words: Words, candidate: Record, winner: Record) -> str:
    cuts, mine, theirs = shortcuts(candidate, winner), states_of(candidate), states_of(winner)
    lengths = series(f"{theirs.get(z, INACTIVE).length} against {mine[z].length}" for z in cuts)
    profit = "the same profit" if winner.halves == candidate.halves else "more profit"
    better = f"{words.record(winner)}, which has {profit} and a smaller Θ: {lengths}."
    jumps = {vertex for vertices in cuts.values() for vertex in vertices}
    if not jumps:
        return f"{words.tasks(cuts)} can reach the same present edges by a shorter way, as in {better}"
    used = candidate.partial_solution()
    cycles = [z for z in cuts if not nx.is_forest(nx.Graph(used[z]))]
    jumping = words.tasks(z for z in cuts if cuts[z])
    if cycles and len(candidate.sources) == 2:
        detour = f"The children's pieces of {words.tasks(cycles)} together close a cycle."
    elif cycles:
        detour = f"{words.tasks(cycles)} would run in a cycle."
    else:
        detour = f"{jumping} would come to the bag and turn straight back into the past."
    where = f"{'vertex' if len(jumps) == 1 else 'vertices'} {words.vertices(jumps)}"
    # Θ is 0 for a finished task, however many edges its route has.
    finished = [z for z in winner.partial_solution() if z in cuts and z not in theirs]
    note = f" That record has finished {words.tasks(finished)} inside the past." if finished else ""
    return f"{detour} Taking {jumping} off both edges at the jump {where} gives the Λ of {better}{note}"
