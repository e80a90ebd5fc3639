"""Screw theory. A twist is (rotation, velocity at the origin), a wrench (moment about the origin, force).

Their dot product is the power, so a wrench forbids the twists whose product with it is not zero. Rotations are radians.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .frames import Array, Frame, cross, norm, perpendicular


def rotation(axis: Array, point: Array, advance: float = 0.0) -> Array:
    """The twist about a unit axis through the point, which advances so many mm for each radian."""
    return np.concatenate((axis, cross(point, axis) + advance * axis))


def translation(direction: Array) -> Array:
    return np.concatenate((np.zeros(3), direction))


def forces(points: Array, directions: Array) -> Array:
    """The wrenches (..., 6) of forces along the directions through the points."""
    return np.concatenate((cross(points, directions), directions), axis=-1)


def velocity(twists: Array, points: Array) -> Array:
    return twists[..., 3:] + cross(twists[..., :3], points)


def turns(twist: Array) -> bool:
    """Whether the twist has a rotation, as opposed to being a pure slide."""
    return bool(twist[:3] @ twist[:3] > 1e-18)


def axis_of(twist: Array, near: Array) -> tuple[Array, Array]:
    """The twist's unit direction, and the point of its axis that is nearest to `near`."""
    if not turns(twist):
        return twist[3:] / norm(twist[3:]), near
    spin = twist[:3]
    return spin / norm(spin), near + cross(spin, velocity(twist, near)) / (spin @ spin)


def moved(twists: Array, frame: Frame) -> Array:
    """Local twists (..., 6) in outer coordinates."""
    spin = frame.directions(twists[..., :3])
    return np.concatenate((spin, frame.directions(twists[..., 3:]) + cross(frame.origin, spin)), axis=-1)


def skew(vectors: Array) -> Array:
    """The matrices (..., 3, 3) of the cross product with the vectors."""
    matrix = np.zeros((*vectors.shape, 3))
    x, y, z = vectors[..., 0], vectors[..., 1], vectors[..., 2]
    matrix[..., 2, 1], matrix[..., 0, 2], matrix[..., 1, 0] = x, y, z
    matrix[..., 1, 2], matrix[..., 2, 0], matrix[..., 0, 1] = -x, -y, -z
    return matrix


def exp(twists: Array) -> Array:
    """The rigid motions (..., 4, 4) that the twists (..., 6) give in unit time."""
    angle = norm(twists[..., :3])[..., None, None]
    once = skew(twists[..., :3])
    twice = once @ once
    sine, versine = np.sinc(angle / np.pi), np.sinc(angle / (2 * np.pi)) ** 2 / 2
    rest = np.where(angle < 1e-4, 1 / 6, (1 - sine) / np.maximum(angle, 1e-4) ** 2)
    motion = np.zeros((*twists.shape[:-1], 4, 4))
    motion[..., :3, :3] = np.eye(3) + sine * once + versine * twice
    motion[..., :3, 3:] = (np.eye(3) + versine * once + rest * twice) @ twists[..., 3:, None]
    motion[..., 3, 3] = 1
    return motion


def rotation_matrices(vectors: Array) -> Array:
    """The rotation matrices (..., 3, 3) about the vectors, by their lengths in radians."""
    return exp(np.concatenate((vectors, np.zeros(vectors.shape)), axis=-1))[..., :3, :3]


def turn_about(pivot: Array, turn: Array, shift: Array | float = 0.0) -> Frame:
    """The motion that turns about a vector through the pivot, by its length in radians, and then shifts."""
    matrix = rotation_matrices(turn)
    return Frame(matrix, pivot + shift - matrix @ pivot)


def carrying(start: Array, axis: Array, end: Array, new_axis: Array) -> Frame:
    """The motion with the least turn that takes a point and a direction to others."""
    across = cross(axis, new_axis)
    sine = float(norm(across))
    about = across / sine if sine > 1e-9 else perpendicular(axis)
    return turn_about(start, about * np.arctan2(sine, axis @ new_axis), end - start)


def small_log(motions: Array) -> Array:
    """The twists (..., 6) of motions (..., 4, 4) near the identity, to second order."""
    turn = motions[..., :3, :3]
    spin = (turn[..., (2, 0, 1), (1, 2, 0)] - turn[..., (1, 2, 0), (2, 0, 1)]) / 2
    shift = motions[..., :3, 3]
    return np.concatenate((spin, shift - cross(spin, shift) / 2), axis=-1)


def inverse(motions: Array) -> Array:
    undone = motions.copy()
    undone[..., :3, :3] = np.swapaxes(motions[..., :3, :3], -1, -2)
    undone[..., :3, 3:] = -undone[..., :3, :3] @ motions[..., :3, 3:]
    return undone


def carried(twists: Array, motions: Array) -> Array:
    """Twists (..., 6) as they are after the motions (..., 4, 4)."""
    turn = motions[..., :3, :3]
    spin, slide = (turn @ twists[..., :3, None])[..., 0], (turn @ twists[..., 3:, None])[..., 0]
    return np.concatenate((spin, slide + cross(motions[..., :3, 3], spin)), axis=-1)


def chained(twists: Array, amounts: Array) -> tuple[Array, Array]:
    """Twists (k, 6) as joints in series, each moved by its amount (..., k).

    Returns the motion (..., 4, 4) after each joint as (k + 1, ..., 4, 4), and the twists (..., k, 6) as they are then.
    """
    steps = exp(twists * amounts[..., None])
    motions = [np.broadcast_to(np.eye(4), (*amounts.shape[:-1], 4, 4))]
    for index in range(len(twists)):
        motions.append(motions[-1] @ steps[..., index, :, :])
    stacked = np.array(motions)
    return stacked, carried(twists, np.moveaxis(stacked[:-1], 0, -3))


@dataclass(frozen=True, eq=False, slots=True)
class Gauge:
    """Coordinates in which a rank means something: the origin at `center`, and lengths in units of `size`."""

    center: Array
    size: float

    @staticmethod
    def around(centers: Array, sizes: Array | float = 0.0) -> Gauge:
        center = centers.mean(axis=0)
        return Gauge(center, max(float((norm(centers - center) + sizes).max()), 1e-3))

    def twists(self, twists: Array) -> Array:
        return np.concatenate((twists[..., :3], velocity(twists, self.center) / self.size), axis=-1)

    def wrenches(self, wrenches: Array) -> Array:
        """Scaled so that the product with a gauged twist is the true one."""
        force = wrenches[..., 3:]
        return np.concatenate((wrenches[..., :3] - cross(self.center, force), force * self.size), axis=-1)

    def unit_wrenches(self, wrenches: Array) -> Array:
        gauged = self.wrenches(wrenches)
        return gauged / norm(gauged)[..., None]

    def plain_twists(self, gauged: Array) -> Array:
        spin = gauged[..., :3]
        return np.concatenate((spin, gauged[..., 3:] * self.size + cross(self.center, spin)), axis=-1)


def split(rows: Array, tolerance: float) -> tuple[Array, Array]:
    """Orthonormal bases of what the rows (n, k) span, and of what they do not."""
    if not len(rows):
        return rows, np.eye(rows.shape[1])
    _, values, basis = np.linalg.svd(rows, full_matrices=len(rows) < rows.shape[1])
    rank = int(np.count_nonzero(values > tolerance))
    return basis[:rank], basis[rank:]
