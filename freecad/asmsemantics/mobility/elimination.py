"""The motions of many bodies under many constraints, without one large matrix.

Bodies are eliminated one at a time, those with the fewest neighbours first, so that each step is a small dense problem.
"""

from __future__ import annotations

import heapq
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..geometry.frames import Array
from ..model.progress import Progress

_PROBES = 4
# A relative motion counts when it is this many times the error with which the probes meet the constraints.
_ABOVE_NOISE = 30
_LEAST_MOTION, _SURE_MOTION = 1e-7, 0.02

Edge = tuple[int, int, Array]  # two bodies, and the rows (k, 6) that their relative twist must annul
_Factor = tuple[tuple[int, ...], Array]  # some bodies, and rows (k, 6 for each) on their twists


@dataclass(frozen=True, eq=False)
class Motions:
    dof: int  # with one body held still
    locked: list[bool]  # for each edge: no motion of the whole moves its bodies against each other


def motions(count: int, edges: Sequence[Edge], tolerance: float, progress: Progress) -> Motions:
    """The bodies, numbered from 0, must be connected."""
    ground = int(np.bincount([body for edge in edges for body in edge[:2]]).argmax())
    factors: dict[int, _Factor] = {}
    for index, (a, b, rows) in enumerate(edges):
        factors[index] = ((a + b - ground,), rows) if ground in (a, b) else ((a, b), np.hstack((-rows, rows)))
    touching: list[set[int]] = [set() for _ in range(count)]
    neighbours: list[set[int]] = [set() for _ in range(count)]
    for index, (bodies, _) in factors.items():
        for body in bodies:
            touching[body].add(index)
            neighbours[body].update(other for other in bodies if other != body)
    waiting = [(len(neighbours[body]), body) for body in range(count) if body != ground]
    heapq.heapify(waiting)
    steps: dict[int, tuple[list[int], Array, Array]] = {}
    while waiting:
        degree, body = heapq.heappop(waiting)
        if body in steps or degree != len(neighbours[body]):
            continue
        progress.step(len(steps), count)
        others = sorted(neighbours[body])
        stacked = _stacked([factors.pop(index) for index in sorted(touching[body])], [body, *others])
        follows, free, left = _eliminated(stacked, tolerance)
        steps[body] = others, follows, free
        name = len(edges) + len(steps)
        factors[name] = tuple(others), left
        for other in others:
            touching[other] -= touching[body]
            touching[other].add(name)
            neighbours[other].update(others)
            neighbours[other] -= {body, other}
            heapq.heappush(waiting, (len(neighbours[other]), other))

    # A few random motions of the whole show which bodies can move against each other.
    draw = np.random.default_rng(0)
    twists = np.zeros((count, 6, _PROBES))
    for body, (others, follows, free) in reversed(steps.items()):
        twists[body] = follows @ twists[others].reshape(-1, _PROBES) + free.T @ draw.normal(size=(len(free), _PROBES))
    relative = twists[[edge[1] for edge in edges]] - twists[[edge[0] for edge in edges]]
    noise = max(float(np.abs(edge[2] @ twist).max(initial=0.0)) for edge, twist in zip(edges, relative))
    least = min(max(_ABOVE_NOISE * noise, _LEAST_MOTION), _SURE_MOTION)
    return Motions(sum(len(step[2]) for step in steps.values()), (np.abs(relative).max(axis=(1, 2)) < least).tolist())


def _stacked(factors: list[_Factor], bodies: list[int]) -> Array:
    column = {body: index for index, body in enumerate(bodies)}
    matrix = np.zeros((max(6, sum(len(rows) for _, rows in factors)), len(bodies), 6))
    top = 0
    for names, rows in factors:
        matrix[top : top + len(rows), [column[name] for name in names]] = rows.reshape(len(rows), len(names), 6)
        top += len(rows)
    return matrix.reshape(len(matrix), -1)


def _eliminated(matrix: Array, tolerance: float) -> tuple[Array, Array, Array]:
    """How the first body follows the others, its own free twists, and the rows that are left on the others."""
    left, values, right = np.linalg.svd(matrix[:, :6], full_matrices=False)
    rank = int(np.count_nonzero(values > tolerance))
    used = left[:, :rank].T @ matrix[:, 6:]
    rest = matrix[:, 6:] - left[:, :rank] @ used
    if rest.size:
        _, weights, ways = np.linalg.svd(rest, full_matrices=False)
        rest = (weights[:, None] * ways)[weights > tolerance / 10]
    return -right[:rank].T / values[:rank] @ used, right[rank:], rest
