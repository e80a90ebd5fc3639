"""A quick proof that slides are stopped, for many at once: a few corners of the mover against the obstacle's most
prominent triangles. Each such event is one that `slide` would find. Where there is none, nothing is known.
"""

from __future__ import annotations

import numpy as np

from .batches import thinned
from .frames import Array, cross, dot, norm
from .polyhedron import Polyhedron
from .sweep import GLANCING

_CORNERS, _TRIANGLES = 24, 400
_RAYS_AT_ONCE = 100
_CLEARLY = 1e-9


class Glance:
    def __init__(self, mover: Polyhedron, obstacle: Polyhedron) -> None:
        middle, half = mover.box.mean(axis=0), np.ptp(mover.box, axis=0) / 2
        ridges = thinned(np.arange(len(mover.ridges)), _CORNERS)
        ridges = ridges[np.argsort(np.arange(len(ridges)) * 0.618 % 1)]  # so that the first few are spread too
        self._corners = mover.vertices[mover.ridges[ridges, 0]] - middle
        self._sides = mover.normals[mover.ridge_sides[ridges]]

        a, b, c = (obstacle.vertices.take(column, 0) - middle for column in obstacle.triangles.T)
        low, high = np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c)
        gaps = norm(np.maximum(np.maximum(low, -high) - half, 0)) + half.min() + _CLEARLY
        seen = norm(cross(b - a, c - a)) / (gaps**2 * (gaps + norm(high - low)))
        rows = np.argsort(-seen)[:_TRIANGLES]
        a, b, c = a[rows], b[rows], c[rows]
        # Pluecker coordinates, whose product with a ray's says on which side of an edge it passes.
        self._edges = np.array([np.hstack((cross(p, q), p - q)).T for p, q in ((a, b), (b, c), (c, a))])
        self._normals, self._planes = obstacle.normals[rows], cross(b - a, c - a)
        self._offsets = dot(self._planes, a)

    def stops(self, starts: Array, directions: Array) -> Array:
        """For each displacement (n, 3) of the mover and unit direction (n, 3), whether it is sure to hit."""
        is_stopped = np.zeros(len(starts), dtype=bool)
        corner, slide = ((self._sides @ directions.T).max(axis=1) > 2 * GLANCING).nonzero()
        while len(slide):
            some = slide[:_RAYS_AT_ONCE]
            is_stopped[some[self._hitting(self._corners[corner[:_RAYS_AT_ONCE]] + starts[some], directions[some])]] = (
                True
            )
            left = _RAYS_AT_ONCE + (~is_stopped[slide[_RAYS_AT_ONCE:]]).nonzero()[0]
            corner, slide = corner[left], slide[left]
        return is_stopped

    def _hitting(self, origins: Array, directions: Array) -> Array:
        """The indices of the rays that go in through a triangle."""
        sides = np.hstack((directions, cross(directions, origins))) @ self._edges < -_CLEARLY
        ray, triangle = np.divmod((sides[0] & sides[1] & sides[2]).ravel().nonzero()[0], max(len(self._normals), 1))
        is_ahead = dot(self._planes[triangle], origins[ray]) - self._offsets[triangle] > _CLEARLY
        return ray[is_ahead & (dot(self._normals[triangle], directions[ray]) < -2 * GLANCING)]
