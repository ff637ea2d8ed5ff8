"""Generators give the graph that they name, with local tasks, the same for the same seed."""

import networkx as nx
import pytest

from ufpviz import InputError, LimitError, generators
from ufpviz.formats.instance_json import instance_to_data

CALLS = [("path", 9), ("ring", 9), ("tree", 9), ("ladder", 5), ("grid", 3, 4), ("partial_k_tree", 12, 3)]


def test_shapes():
    assert nx.is_isomorphic(generators.path(9).graph, nx.path_graph(9))
    assert nx.is_isomorphic(generators.ring(9).graph, nx.cycle_graph(9))
    assert nx.is_isomorphic(generators.ladder(5).graph, nx.ladder_graph(5))
    assert nx.is_isomorphic(generators.grid(3, 4).graph, nx.grid_2d_graph(3, 4))
    assert generators.path(1, tasks=1).tasks[0][:2] == (0, 0)


@pytest.mark.parametrize("seed", range(8))
def test_random_shapes(seed):
    tree = generators.tree(30, seed=seed)
    assert nx.is_tree(tree.graph) and len(tree.graph) == 30 and tree.parameters().max_degree <= 3
    for k in 1, 2, 3, 4:
        instance = generators.partial_k_tree(14, k, seed=seed)
        assert nx.is_connected(instance.graph) and len(instance.graph) == 14
        assert instance.parameters().treewidth[1] <= k


@pytest.mark.parametrize("call", CALLS, ids=lambda call: call[0])
def test_tasks_are_local_and_seeded(call):
    first, again, other = (
        getattr(generators, call[0])(*call[1:], capacity=4, max_length=2, tasks=20, seed=seed)
        for seed in (1, 1, 2)
    )
    assert instance_to_data(first) == instance_to_data(again) != instance_to_data(other)
    assert (len(first.tasks), *first.parameters()[2:]) == (20, 4, 2)
    for source, target, demand, *_ in first.tasks:
        assert 1 <= nx.shortest_path_length(first.graph, source, target) <= 2 and 1 <= demand <= 4


def test_bad_sizes():
    with pytest.raises(InputError, match="3 or more"):
        generators.ring(2)
    with pytest.raises(InputError, match="tasks"):
        generators.path(3, tasks=-1)
    with pytest.raises(LimitError):
        generators.grid(10**5, 10**5)
