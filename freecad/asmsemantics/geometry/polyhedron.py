"""A solid as triangles that lie just inside it, so that solids which only touch have polyhedra that are apart."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from . import boxes
from .frames import Array, Frame, cross, dot, norm, unit

# At a sharp corner a vertex has to go further than its faces do. This is the most, as a multiple.
_LONGEST_MITRE = 4.0
_MITRE_ROUNDS = 12
_FLAT = 1e-4  # radians between two triangles
_SLIVER = 1e-3  # a triangle no higher than this has no normal to speak of


@dataclass(frozen=True, eq=False)
class Polyhedron:
    vertices: Array  # (n, 3)
    triangles: Array  # (m, 3) indices, anticlockwise from outside
    normals: Array  # (m, 3), outwards
    ridges: Array  # (k, 2) indices: the convex edges, which alone can be the first to meet something
    ridge_sides: Array  # (k, 2): the triangles beside each
    sound: Array  # (m,): False for a sliver, whose normal is noise
    views: dict[Any, Any] = field(default_factory=dict, init=False, repr=False)  # the sweep's projections of it

    @staticmethod
    def inside(vertices: Array, triangles: Array, depths: Array | float = 0.0) -> Polyhedron:
        """From a mesh whose triangles share their corners, with each triangle sunk by its depth (m,)."""
        corners = vertices[triangles]
        doubled = cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
        normals = unit(doubled)
        sound = norm(doubled) > _SLIVER * norm(corners - np.roll(corners, 1, axis=1)).max(axis=1)
        sunk = np.broadcast_to(depths, len(triangles))
        steps = _sinking(len(vertices), triangles[sound], normals[sound], sunk[sound])
        ridges, sides = _ridges(vertices, triangles, normals, sound)
        return Polyhedron(vertices + steps, triangles, normals, ridges, sides, sound)

    @staticmethod
    def prism(outline: Array, low: float, high: float) -> Polyhedron:
        """A convex anticlockwise outline (n, 2), between two heights."""
        count = len(outline)
        vertices = np.concatenate([np.column_stack((outline, np.full(count, height))) for height in (low, high)])
        here, fan = np.arange(count), np.arange(1, count - 1)
        after = (here + 1) % count
        top = np.column_stack((np.zeros_like(fan), fan, fan + 1))
        walls = np.column_stack((here, after, after + count)), np.column_stack((here, after + count, here + count))
        return Polyhedron.inside(vertices, np.concatenate((top[:, ::-1], top + count, *walls)))

    @cached_property
    def box(self) -> Array:
        return boxes.box_of(self.vertices)

    def moved(self, frame: Frame) -> Polyhedron:
        return replace(self, vertices=frame.points(self.vertices), normals=frame.directions(self.normals))

    def shrunk(self, depth: float) -> Polyhedron:
        triangles, normals = self.triangles[self.sound], self.normals[self.sound]
        steps = _sinking(len(self.vertices), triangles, normals, np.full(len(triangles), depth))
        return replace(self, vertices=self.vertices + steps)

    def only(self, kept: Array) -> Polyhedron:
        """The triangles of a mask (m,), with their ridges."""
        beside = kept[self.ridge_sides]
        ridges = beside.any(axis=1)
        sides = np.where(beside, self.ridge_sides, self.ridge_sides[:, ::-1])[ridges]
        return replace(
            self,
            triangles=self.triangles[kept],
            normals=self.normals[kept],
            sound=self.sound[kept],
            ridges=self.ridges[ridges],
            ridge_sides=(np.cumsum(kept) - 1)[sides],
        )


def _sinking(count: int, triangles: Array, normals: Array, depths: Array) -> Array:
    """Short steps (count, 3) of the vertices after which every triangle lies at least its depth further in."""
    steps = np.zeros((count, 3))
    if not len(triangles) or not depths.any():
        return steps
    vertex, normal, depth = triangles.ravel(), np.repeat(normals, 3, axis=0), np.repeat(depths, 3)
    deepest = np.zeros(count)
    np.maximum.at(deepest, vertex, depth)
    for _ in range(_MITRE_ROUNDS):
        # Each vertex obeys the triangle that it fails most, until it fails none.
        short = depth + dot(steps[vertex], normal)
        most = np.zeros(count)
        np.maximum.at(most, vertex, np.where(short > 0.02 * depth, short, 0))
        unsettled = most[vertex] > 0
        if not unsettled.any():
            break
        worst = np.flatnonzero(unsettled & (short == most[vertex]))
        steps[vertex[worst]] -= short[worst, None] * normal[worst]  # of equals, one takes effect
        vertex, normal, depth = vertex[unsettled], normal[unsettled], depth[unsettled]
    return steps * np.minimum(1, _LONGEST_MITRE * deepest / np.maximum(norm(steps), 1e-12))[:, None]


def _ridges(vertices: Array, triangles: Array, normals: Array, sound: Array) -> tuple[Array, Array]:
    starts, ends = triangles.ravel().astype(np.int64), np.roll(triangles, -1, axis=1).ravel().astype(np.int64)
    keys = np.minimum(starts, ends) * len(vertices) + np.maximum(starts, ends)
    order = np.argsort(keys, kind="stable")
    _, first, counts = np.unique(keys[order], return_index=True, return_counts=True)
    one, other = order[first], order[first + counts - 1]
    sides = np.column_stack((one, other)) // 3
    left, right = normals[sides[:, 0]], normals[sides[:, 1]]
    bend = dot(cross(left, right), unit(vertices[ends[one]] - vertices[starts[one]]))
    # What cannot be told is kept: the rim of a gap in the mesh, a knife edge, the side of a sliver.
    kept = (bend > _FLAT) | (counts != 2) | (dot(left, right) < -0.99) | ~sound[sides].all(axis=1)
    return np.column_stack((starts[one], ends[one]))[kept], sides[kept]
