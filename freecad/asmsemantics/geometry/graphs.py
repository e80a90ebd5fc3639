"""Walks through a graph whose edges know their two ends, such as bodies and the joints between them."""

from __future__ import annotations

from collections import deque
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Protocol, TypeVar

from .grouping import grouped

Node = TypeVar("Node", bound=Hashable)
End = TypeVar("End", covariant=True)


class HasEnds(Protocol[End]):
    @property
    def ends(self) -> tuple[End, End]: ...


Arc = TypeVar("Arc", bound=HasEnds)
Walk = dict[Node, tuple[Arc, Node] | None]  # for each node, the edge by which it was reached, and from where
Path = list[tuple[Arc, int]]  # each edge with 1 where it is passed from its first end to its second, else -1


def walk(
    at: Mapping[Node, Iterable[Arc]], starts: Iterable[Node], goal: Node | None = None, without: Arc | None = None
) -> Walk[Node, Arc]:
    """Breadth first, from each start that is not yet reached. `at` has the edges at each node."""
    reached: Walk[Node, Arc] = {}
    for start in starts:
        waiting = deque(() if start in reached else (start,))
        reached.setdefault(start, None)
        while waiting and goal not in reached:
            node = waiting.popleft()
            for edge in at.get(node, ()):
                if edge is not without and (other := edge.ends[edge.ends[0] == node]) not in reached:
                    reached[other] = edge, node
                    waiting.append(other)
    return reached


def shortest_path(at: Mapping[Node, Iterable[Arc]], start: Node, goal: Node, without: Arc | None = None) -> Path[Arc]:
    """Empty where there is none."""
    return path_to(walk(at, (start,), goal, without), goal)


def path_to(reached: Walk[Node, Arc], node: Node) -> Path[Arc]:
    """The edges from the walk's start to the node."""
    path = []
    while step := reached.get(node):
        edge, node = step
        path.append((edge, 1 if edge.ends[0] == node else -1))
    return path[::-1]


def depths_of(reached: Walk[Node, Arc]) -> dict[Node, int]:
    """How many edges each node is from the walk's start, in the walk's order."""
    depth: dict[Node, int] = {}
    for node, step in reached.items():
        depth[node] = depth[step[1]] + 1 if step else 0
    return depth


def closing_loops(edges: Sequence[Arc]) -> list[list[Arc]]:
    """The sets of edges in which any two lie on one loop, in the edges' order. networkx takes long to load."""
    at = grouped((end, number) for number, edge in enumerate(edges) for end in edge.ends)
    # Depth first, by Hopcroft and Tarjan: each node's depth, and the least that a loop from below it reaches.
    depth: dict[Hashable, int] = {}
    least: dict[Hashable, int] = {}
    passed: list[int] = []
    blocks = []
    for start in (node for node in at if node not in depth):
        depth[start] = least[start] = 0
        path = [(start, iter(at[start]), -1, 0)]
        while path:
            node, untried, came_by, first = path[-1]
            if (number := next(untried, None)) is None:
                path.pop()
                if path:
                    least[path[-1][0]] = min(least[path[-1][0]], least[node])
                if least[node] >= depth[node] - 1:
                    blocks.append(sorted(passed[first:]))
                    del passed[first:]
            elif (other := edges[number].ends[edges[number].ends[0] == node]) not in depth:
                depth[other] = least[other] = len(path)
                path.append((other, iter(at[other]), number, len(passed)))
                passed.append(number)
            elif number != came_by and depth[other] < depth[node]:
                least[node] = min(least[node], depth[other])
                passed.append(number)
    return [[edges[number] for number in block] for block in sorted(blocks) if len(block) > 1]
