"""A polyhedron in patches of a few triangles, so that a sweep looks only at those that come near the other solid."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from . import boxes
from .box_pairs import BoxedCorners, meeting
from .frames import Array, Frame
from .polyhedron import Polyhedron
from .tiles import bounds_of, tiled

View = TypeVar("View")
_PATCH = 32  # triangles
_WHOLE = 1500  # up to so many triangles, choosing among them takes longer than it saves
_VIEWS_KEPT = 16


def view_of(shape: Polyhedron, key: object, make: Callable[[], View]) -> View:
    """The last few are kept with the shape."""
    if key not in shape.views:
        if len(shape.views) >= _VIEWS_KEPT:
            del shape.views[next(iter(shape.views))]
        shape.views[key] = make()
    shape.views[key] = view = shape.views.pop(key)
    return view


def is_patched(shape: Polyhedron) -> bool:
    return len(shape.triangles) > _WHOLE


def patch_boxes(shape: Polyhedron, axes: Frame) -> Array:
    """The boxes (n, 2, 3) of its patches, in the axes. A small shape is one patch."""
    if not is_patched(shape):
        return boxes.box_of(axes.local(shape.vertices))[None]
    middles, halves = _patches(shape).middles, _patches(shape).halves
    middles, halves = axes.local(middles), halves @ np.abs(axes.rotation)
    return np.stack((middles - halves, middles + halves), axis=1)


def near_parts(a: Polyhedron, ours: Array, b: Polyhedron, theirs: Array) -> tuple[Polyhedron, Polyhedron] | None:
    """Of each shape, the patches whose boxes (n, 2, any coordinates) meet one of the other's. None if none do."""
    first, second = np.zeros(len(ours), dtype=bool), np.zeros(len(theirs), dtype=bool)
    if len(ours) == 1 or len(theirs) == 1:
        met = ((ours[:, 0] <= theirs[:, 1]) & (theirs[:, 0] <= ours[:, 1])).all(axis=1)
        first, second = (met if len(each) > 1 else met.any(keepdims=True) for each in (ours, theirs))
    else:
        sets = (BoxedCorners(each, *np.ascontiguousarray(each.transpose(1, 2, 0))) for each in (ours, theirs))
        none = np.zeros(ours.shape[2])
        for rows, columns in meeting(next(sets), next(sets), none, none):
            first[rows] = second[columns] = True
    return (_part(a, first), _part(b, second)) if first.any() else None


def _part(shape: Polyhedron, chosen: Array) -> Polyhedron:
    return shape if chosen.all() else view_of(shape, chosen.tobytes(), lambda: _patches(shape).part(shape, chosen))


def _patches(shape: Polyhedron) -> _Patches:
    return view_of(shape, "patches", lambda: _Patches(shape))


class _Patches:
    def __init__(self, shape: Polyhedron) -> None:
        corners = np.ascontiguousarray(shape.vertices.T).take(shape.triangles.T, 1)
        columns = np.concatenate((corners.min(axis=1), corners.max(axis=1)))
        tiles = tiled(columns, _PATCH)
        low, high = bounds_of(columns, tiles).transpose(1, 0, 2)
        self.middles, self.halves = (low + high) / 2, (high - low) / 2 + 1e-5
        self._of_triangles = np.empty(len(shape.triangles), dtype=np.intp)
        self._of_triangles[tiles] = np.arange(len(tiles))[:, None]
        self._of_ridges = self._of_triangles.take(shape.ridge_sides.T)

    def part(self, shape: Polyhedron, chosen: Array) -> Polyhedron:
        """A ridge at the rim is left out: it lies in a patch that was not chosen too, so it is not near."""
        rows = chosen.take(self._of_triangles).nonzero()[0]
        ridges = chosen.take(self._of_ridges[0]).nonzero()[0]
        ridges = ridges[chosen.take(self._of_ridges[1].take(ridges))]
        triangles = shape.triangles.take(rows, 0)
        is_used = np.zeros(len(shape.vertices), dtype=bool)
        is_used[triangles] = True
        used = is_used.nonzero()[0]
        vertex, triangle = np.empty(len(is_used), dtype=np.intp), np.empty(len(shape.triangles), dtype=np.intp)
        vertex[used], triangle[rows] = np.arange(len(used)), np.arange(len(rows))
        return Polyhedron(
            shape.vertices.take(used, 0),
            vertex.take(triangles),
            shape.normals.take(rows, 0),
            vertex.take(shape.ridges.take(ridges, 0)),
            triangle.take(shape.ridge_sides.take(ridges, 0)),
            shape.sound.take(rows),
        )
