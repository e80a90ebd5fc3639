"""Vectors and rigid motions."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]


def norm(vectors: Array) -> Array:
    """Lengths along the last axis."""
    return np.sqrt(dot(vectors, vectors))


def dot(a: Array, b: Array) -> Array:
    """Dot products along the last axis."""
    return a.dot(b) if b.ndim == 1 and a.ndim <= 2 else np.einsum("...i,...i->...", a, b)


def cross(a: Array, b: Array) -> Array:
    """Like numpy.cross, at a tenth of its cost on small arrays."""
    if a.ndim == 1 and b.ndim == 1:
        (ax, ay, az), (bx, by, bz) = a.tolist(), b.tolist()
        return np.array((ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx))
    ax, ay, az, bx, by, bz = a[..., 0], a[..., 1], a[..., 2], b[..., 0], b[..., 1], b[..., 2]
    x = ay * bz - az * by
    product = np.empty((*x.shape, 3), x.dtype)
    product[..., 0], product[..., 1], product[..., 2] = x, az * bx - ax * bz, ax * by - ay * bx
    return product


def row_dot(a: Array, b: Array) -> Array:
    """Of vectors whose coordinates are in rows (3, n)."""
    return np.einsum("in,in->n", a, b)


def row_cross(a: Array, b: Array) -> Array:
    return np.array((a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]))


def unit(vectors: ArrayLike) -> Array:
    """Vectors scaled to length 1 along the last axis; a zero vector stays zero."""
    array = np.asarray(vectors, dtype=float)
    if array.ndim == 1:
        return array / (math.hypot(*array.tolist()) or 1.0)
    return array / np.maximum(norm(array), 1e-300)[..., None]


def perpendicular(direction: Array) -> Array:
    """Some unit vector at right angles to the direction."""
    x, y, z = direction.tolist()
    return unit((z, 0.0, -x) if abs(y) < 0.9 else (y, -x, 0.0))


@dataclass(frozen=True, eq=False, slots=True)
class Frame:
    """A rigid motion from local to outer coordinates. The rotation's columns are the local axes."""

    rotation: Array  # (3, 3)
    origin: Array  # (3,)

    @staticmethod
    def identity() -> Frame:
        return Frame(np.eye(3), np.zeros(3))

    @staticmethod
    def along(origin: ArrayLike, axis: ArrayLike) -> Frame:
        """A frame whose z is the axis."""
        z = unit(axis)
        x = perpendicular(z)
        return Frame(np.array((x, cross(z, x), z)).T, np.asarray(origin, dtype=float))

    @staticmethod
    def from_matrix(matrix: ArrayLike) -> Frame:
        """From a 4 x 4 matrix or its 16 numbers row by row, as `App.Matrix.A` gives them."""
        square = np.asarray(matrix, dtype=float).reshape(4, 4)
        return Frame(square[:3, :3], square[:3, 3])

    @property
    def axis(self) -> Array:
        return self.rotation[:, 2]

    @property
    def matrix(self) -> Array:
        square = np.eye(4)
        square[:3, :3], square[:3, 3] = self.rotation, self.origin
        return square

    def points(self, local: Array) -> Array:
        """Local points (..., 3) in outer coordinates."""
        return local @ self.rotation.T + self.origin

    def directions(self, local: Array) -> Array:
        return local @ self.rotation.T

    def local(self, points: Array) -> Array:
        """Outer points (..., 3) in local coordinates."""
        return (points - self.origin) @ self.rotation

    def inverse(self) -> Frame:
        return Frame(self.rotation.T, -self.origin @ self.rotation)

    def __matmul__(self, inner: Frame) -> Frame:
        return Frame(self.rotation @ inner.rotation, self.rotation @ inner.origin + self.origin)
