"""A solid's freeform faces as small biquadratic cells, so that one batch of arithmetic serves all of them."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from .boxes import BoxTree, around
from .frames import Array, cross, dot, norm, row_cross, row_dot, unit
from .freeform import Freeform
from .solid import Face

# How far a cell may bulge from its chords. A parabola through its middle then follows it to about a micron.
_BULGE = 0.03
_AT_ONCE = 4096  # keeps the working arrays in the processor's cache
# From three points at -1, 0 and 1: the coefficients of their parabola, and its Bézier control points.
_TO_POWERS = np.array(((0, 1, 0), (-0.5, 0, 0.5), (0.5, -1, 0.5)))
_TO_CONTROLS = np.array(((1, 0, 0), (-0.5, 2, -0.5), (0, 0, 1)))
_NET_TO_POWERS, _NET_TO_CONTROLS = np.kron(_TO_POWERS, _TO_POWERS), np.kron(_TO_CONTROLS, _TO_CONTROLS)


class Cells:
    """Each cell has parameters (s, t) from -1 to 1. Faces are cut into cells when a question first reaches them."""

    def __init__(self, faces: Sequence[Face]) -> None:
        self._faces = faces
        self._loaded: set[int] = set()
        self._rows = np.empty((3, 3, 3, 0))  # coefficients (power of s, power of t, coordinate, cell)
        self.boxes = np.empty((0, 2, 3))
        self.face = np.empty(0, dtype=np.int64)
        self._uv = np.empty((0, 2, 2))  # the middle, and half the size
        self.tree = BoxTree(self.boxes)

    @property
    def powers(self) -> Array:
        """The coefficients with the cell first."""
        return self._rows.transpose(3, 0, 1, 2)

    def load(self, faces: Array) -> None:
        if missing := sorted(set(faces.tolist()) - self._loaded):
            self._loaded.update(missing)
            parts = [(self.powers, self.boxes, self.face, self._uv), *(_cut(self._faces[face]) for face in missing)]
            powers, self.boxes, self.face, self._uv = (np.concatenate(column) for column in zip(*parts))
            self.tree, self._rows = BoxTree(self.boxes), np.ascontiguousarray(np.moveaxis(powers, 0, -1))

    def uv(self, cells: Array, st: Array) -> Array:
        return self._uv[cells, 0] + self._uv[cells, 1] * st

    def evaluate(self, cells: Array, st: Array) -> tuple[Array, Array, Array]:
        """Points and their derivatives by s and by t."""
        point, by_s, by_t = _evaluated(self._rows.take(cells, 3), st[:, 0], st[:, 1])
        return point.T, by_s.T, by_t.T

    def cast(self, origins: Array, directions: Array, starts: Array, ends: Array) -> tuple[Array, ...]:
        """For each crossing of a ray and a loaded cell: the ray, its parameter, the face, uv and the natural normal."""
        ray, cell = self.tree.crossing(origins, directions, starts, ends)
        found = (
            self._crossings(origins, directions, ray[first : first + _AT_ONCE], cell[first : first + _AT_ONCE])
            for first in range(0, len(ray) or 1, _AT_ONCE)
        )
        return tuple(map(np.concatenate, zip(*found)))

    def _crossings(self, origins: Array, directions: Array, ray: Array, cell: Array) -> tuple[Array, ...]:
        """By Newton's method from each cell's middle. Coordinates are in rows (3, n), which numpy is quicker with."""
        s = t = np.zeros(len(ray))
        point, by_s, by_t = (self._rows[power].take(cell, 1) for power in ((0, 0), (1, 0), (0, 1)))
        origins, directions = np.ascontiguousarray(origins.T), np.ascontiguousarray(directions.T)
        for bound in (3.0, 1.3, 1.05, 1 + 1e-9):
            direction, offset, normal = directions.take(ray, 1), point - origins.take(ray, 1), row_cross(by_s, by_t)
            slant = row_dot(normal, direction)
            slant[slant == 0] = 1e-300
            lever = row_cross(direction, offset)
            along_s, along_t = -row_dot(lever, by_t) / slant, row_dot(lever, by_s) / slant
            s, t = s + along_s, t + along_t
            is_kept = (np.abs(s) <= bound) & (np.abs(t) <= bound)
            kept = (is_kept if bound > 1.01 else is_kept & (np.abs(along_s) + np.abs(along_t) < 0.02)).nonzero()[0]
            ray, cell, s, t = ray[kept], cell[kept], s[kept], t[kept]
            if bound > 1.01:
                point, by_s, by_t = _evaluated(self._rows.take(cell, 3), s, t)
        at, uv = row_dot(offset, normal)[kept] / slant[kept], self.uv(cell, np.stack((s, t), axis=1))
        return ray, at, self.face[cell], uv, unit(normal.T[kept])

    def feet(self, points: Array, reach: float, overhang: float = 0.02) -> tuple[Array, ...]:
        """Where points project on loaded cells: the point, the face, uv, the natural distance and normal."""
        row, cell = self.tree.meeting(around(points, points, reach))
        st = np.zeros((len(row), 2))
        foot, by_s, by_t = self.powers[cell, 0, 0], self.powers[cell, 1, 0], self.powers[cell, 0, 1]
        for bound in (2.0, 1.2, 1.0):
            offset = points[row] - foot
            e, f, g, a, b = dot(by_s, by_s), dot(by_s, by_t), dot(by_t, by_t), dot(offset, by_s), dot(offset, by_t)
            st += np.stack((g * a - f * b, e * b - f * a), axis=1) / (e * g - f * f + 1e-300)[:, None]
            kept = np.flatnonzero((np.abs(st[:, 0]) <= bound + overhang) & (np.abs(st[:, 1]) <= bound + overhang))
            row, cell, st = row[kept], cell[kept], st[kept]
            foot, by_s, by_t = self.evaluate(cell, st)
        offset, normal = points[row] - foot, unit(cross(by_s, by_t))
        return row, self.face[cell], self.uv(cell, st), np.copysign(norm(offset), dot(offset, normal)), normal


def _evaluated(powers: Array, s: Array, t: Array) -> tuple[Array, Array, Array]:
    """From coefficients (power of s, power of t, 3, n)."""
    bend = s * powers[2]
    slope = powers[1] + bend
    row, by_s = powers[0] + s * slope, slope + bend
    bend = t * row[2]
    slope = row[1] + bend
    return row[0] + t * slope, by_s[0] + t * (by_s[1] + t * by_s[2]), slope + bend


def _cut(face: Face) -> tuple[Array, Array, Array, Array]:
    assert isinstance(face.surface, Freeform)
    us, vs, points = face.surface.net(_BULGE)
    i, j = np.divmod(np.arange((len(us) - 1) * (len(vs) - 1)), len(vs) - 1)
    low, high = np.stack((us[i], vs[j]), axis=1), np.stack((us[i + 1], vs[j + 1]), axis=1)
    if len(i) > 64 and face.domain.area < 0.8 * (us[-1] - us[0]) * (vs[-1] - vs[0]):
        used = shapely.intersects(face.domain, shapely.box(*low.T, *high.T))
        i, j, low, high = i[used], j[used], low[used], high[used]
    three = np.arange(3)
    nets = points[2 * i[:, None, None] + three[:, None], 2 * j[:, None, None] + three].reshape(-1, 9, 3)
    controls = _NET_TO_CONTROLS @ nets
    powers = (_NET_TO_POWERS @ nets).reshape(-1, 3, 3, 3)
    boxes = np.stack((controls.min(axis=1) - 1e-6, controls.max(axis=1) + 1e-6), axis=1)
    return powers, boxes, np.full(len(i), face.index), np.stack((low + high, high - low), axis=1) / 2
