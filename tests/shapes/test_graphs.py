"""The edges that close loops together."""

import random
from typing import NamedTuple

import networkx as nx
import pytest

from freecad.asmsemantics.geometry.graphs import closing_loops


class Edge(NamedTuple):
    name: int
    ends: tuple[int, int]


def names(ends):
    return [[edge.name for edge in block] for block in closing_loops([Edge(*each) for each in enumerate(ends)])]


def test_two_loops_at_one_node_are_two_sets_and_a_bridge_is_in_none():
    assert names([(0, 1), (2, 3), (1, 2), (3, 4), (2, 0), (4, 2), (4, 5), (5, 5)]) == [[0, 2, 4], [1, 3, 5]]


def test_two_edges_between_two_nodes_are_a_loop():
    assert names([(0, 1), (1, 2), (1, 0)]) == [[0, 2]]


def test_a_loop_may_be_longer_than_python_lets_calls_nest():
    assert names([(node, (node + 1) % 5000) for node in range(5000)]) == [list(range(5000))]


@pytest.mark.parametrize("seed", range(20))
def test_they_are_the_biconnected_components(seed):
    chance = random.Random(seed)
    ends = [tuple(chance.sample(range(16), 2)) for _ in range(19)]
    halved = nx.Graph((end, ("edge", name)) for name, both in enumerate(ends) for end in both)
    blocks = (
        sorted(node[1] for node in nodes if isinstance(node, tuple)) for nodes in nx.biconnected_components(halved)
    )
    assert names(ends) == sorted(block for block in blocks if len(block) > 1)
