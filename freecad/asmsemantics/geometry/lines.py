"""Directions and lines: which are parallel, square or coaxial, and how far points lie from a line.

Directions are unit vectors (..., 3), and broadcast. A direction is parallel to its opposite.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable

import numpy as np

from .frames import Array, cross, dot, norm

# The angle within which two directions are one.
EXACTLY = math.radians(0.1)  # where a result is computed from it
AS_DRAWN = math.radians(0.25)  # between faces: the least draft that people draw is twice that
AS_ASSEMBLED = math.radians(1)  # between parts that someone has put together
ROUGHLY = math.radians(3)  # in looking for what belongs together, though it may be badly placed


def are_parallel(a: Array, b: Array, within: float = AS_ASSEMBLED) -> Array:
    return abs(dot(a, b)) > math.cos(within)


def are_square(a: Array, b: Array, within: float = AS_ASSEMBLED) -> Array:
    return abs(dot(a, b)) < math.sin(within)


def part_across(vectors: Array, axis: Array) -> Array:
    """The vectors without their component along the axis."""
    return vectors - (vectors @ axis)[..., None] * axis


def distance_to_line(points: Array, origin: Array | float, axis: Array) -> Array:
    offsets = points - origin
    if offsets.ndim == axis.ndim == 1:
        (x, y, z), (a, b, c) = offsets.tolist(), axis.tolist()
        return np.float64(math.hypot(y * c - z * b, z * a - x * c, x * b - y * a))  # type: ignore[return-value]
    return norm(cross(offsets, axis))


def foot_on_line(points: Array, origin: Array, axis: Array) -> Array:
    """The line's points that are nearest to these."""
    return origin + axis * dot(points - origin, axis)[..., None]


def are_coaxial(
    origin: Array, axis: Array, other_origin: Array, other_axis: Array, reach: float, within: float = AS_ASSEMBLED
) -> Array:
    """Whether the other line is parallel to the first, with its origin nearer to it than `reach`."""
    return are_parallel(axis, other_axis, within) & (distance_to_line(other_origin, origin, axis) < reach)


def distinct_directions(directions: Iterable[Array], within: float = AS_ASSEMBLED) -> list[Array]:
    """The first of each set that is parallel."""
    found: list[Array] = []
    for direction in directions:
        if not any(are_parallel(direction, known, within) for known in found):
            found.append(direction)
    return found


def heaviest_of_sets(weights: Array, alike: Callable[[int], Array], most: int) -> list[int]:
    """The heaviest row of each of so many sets, that of the heaviest set first. `alike` gives a row's set as a mask."""
    found: list[tuple[float, int]] = []
    while weights.any() and len(found) < most:
        members = alike(first := int(weights.argmax()))
        found.append((float(weights[members].sum()), first))
        weights = weights * ~members
    return [first for _, first in sorted(found, key=lambda each: -each[0])]


def main_directions(directions: Array, weights: Array, within: float, most: int = 12) -> list[Array]:
    """The heaviest one of each of so many sets of parallel directions (n, 3); that of the heaviest set first."""
    rows = heaviest_of_sets(weights, lambda row: are_parallel(directions, directions[row], within), most)
    return list(directions[rows])


def openings(points: Array) -> Array:
    """The angles about the z axis between each of the points (n, 2 or 3) and the next."""
    angles = np.sort(np.arctan2(points[:, 1], points[:, 0]))
    return np.diff(angles, append=angles[:1] + math.tau)


def principal_axes(vectors: Array) -> Array:
    """The directions, as rows, along which the vectors (n, k) reach least, more and most."""
    return np.linalg.eigh(vectors.T @ vectors)[1].T
