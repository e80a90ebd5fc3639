"""Axis-aligned boxes: arrays (..., 2, 3) of the lowest and the highest corner."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, lru_cache

import numpy as np

from .frames import Array, Frame

# Up to this many pairs, testing all of them at once beats descending a tree.
_FEW_PAIRS = 12_000
_BRANCHING = 6
_OUTWARDS = np.array(((-1.0,), (1.0,)))
_QUERIES_AT_ONCE = 1024  # keeps the working arrays in the processor's cache


def box_of(points: Array) -> Array:
    rows = np.ascontiguousarray(points.T)
    return np.array((np.minimum.reduce(rows, 1), np.maximum.reduce(rows, 1)))


def enclosing(points: Array, axes: Frame) -> tuple[Frame, Array]:
    """The points' box that is square to these axes: a frame at its middle, and its three sizes."""
    low, high = box_of(axes.local(points))
    return Frame(axes.rotation, axes.points((low + high) / 2)), high - low


def grown(boxes: Array, margin: float) -> Array:
    return boxes + _OUTWARDS * margin


def moved(boxes: Array, frame: Frame) -> Array:
    """The boxes around the moved boxes."""
    matrix, shift = _corner_map(frame)
    return (boxes.reshape(-1, 6).dot(matrix) + shift).reshape(boxes.shape)


@lru_cache(maxsize=8)
def _corner_map(frame: Frame) -> tuple[Array, Array]:
    """A low coordinate comes from the low corner where the rotation's entry is positive, else from the high one."""
    matrix = np.empty((6, 6))
    matrix[:3, :3] = matrix[3:, 3:] = np.maximum(frame.rotation.T, 0)
    matrix[:3, 3:] = matrix[3:, :3] = np.minimum(frame.rotation.T, 0)
    return matrix, np.concatenate((frame.origin, frame.origin))


def each_moved(boxes: Array, rotations: Array, origins: Array) -> Array:
    """Like `moved`, with a rotation (n, 3, 3) and an origin (n, 3) for each box."""
    middle = np.einsum("nij,nj->ni", rotations, (boxes[:, 0] + boxes[:, 1]) / 2) + origins
    half = np.einsum("nij,nj->ni", np.abs(rotations), (boxes[:, 1] - boxes[:, 0]) / 2)
    return np.stack((middle - half, middle + half), axis=1)


def meet(a: Array, b: Array) -> Array:
    """Whether the boxes overlap; the leading axes broadcast."""
    apart = (a[..., 0, :] > b[..., 1, :]) | (b[..., 0, :] > a[..., 1, :])
    return ~(apart[..., 0] | apart[..., 1] | apart[..., 2])


def holds(box: Array, points: Array) -> Array:
    outside = (points < box[..., 0, :]) | (points > box[..., 1, :])
    return ~(outside[..., 0] | outside[..., 1] | outside[..., 2])


def common(a: Array, b: Array) -> Array:
    """The overlap of two boxes; turned inside out where they have none."""
    return np.minimum(a * _OUTWARDS, b * _OUTWARDS) * _OUTWARDS


def around(starts: Array, ends: Array, margin: float = 0.0) -> Array:
    """The box of each segment."""
    return np.concatenate((np.minimum(starts, ends) - margin, np.maximum(starts, ends) + margin), 1).reshape(-1, 2, 3)


class BoxTree:
    """Finds which of many boxes meet which of many others, or which rays cross them."""

    def __init__(self, boxes: Array) -> None:
        self._boxes = boxes

    def meeting(self, queries: Array) -> tuple[Array, Array]:
        """Indices (query, box) of every overlap, in the order of the queries."""
        return self._search(np.ascontiguousarray(queries.reshape(-1, 6).T), _overlap)

    def crossing(self, origins: Array, directions: Array, starts: Array, ends: Array) -> tuple[Array, Array]:
        """Indices (ray, box) of the boxes that each ray crosses between two values of its parameter."""
        inverse = 1 / np.where(np.abs(directions) < 1e-20, 1e-20, directions)
        rays = np.empty((8, len(origins)), dtype=np.float32)
        rays[:3], rays[3:6], rays[6], rays[7] = origins.T, inverse.T, starts, ends
        return self._rough._search(rays, _cross)

    @cached_property
    def _rough(self) -> BoxTree:
        """In single precision, which halves the work, with a margin for its rounding."""
        margin = 1e-4 + 2e-6 * float(np.abs(self._boxes).max(initial=0))
        return BoxTree(grown(self._boxes, margin).astype(np.float32))

    def _search(self, queries: Array, test: Callable[[Array, Array], Array]) -> tuple[Array, Array]:
        """The longer of a test's two axes goes last, where numpy's inner loop is."""
        count, boxes = queries.shape[1], self._columns
        if count * boxes.shape[1] <= _FEW_PAIRS or boxes.shape[1] <= 2 * _BRANCHING:
            if count > boxes.shape[1]:
                return _places(test(queries[:, None], boxes[:, :, None]).T)
            return _places(test(queries[:, :, None], boxes[:, None]))
        order, levels = self._hierarchy
        found = []
        for first in range(0, count, _QUERIES_AT_ONCE):
            query, node = _places(test(queries[:, None, first : first + _QUERIES_AT_ONCE], levels[-1]).T)
            query += first
            for children in reversed(levels[:-1]):
                row, child = _places(test(queries.take(query, 1)[:, None], children.take(node, 2)).T)
                query, node = query[row], node[row] * _BRANCHING + child
            found.append((query, order[node]))
        return np.concatenate([query for query, _ in found]), np.concatenate([box for _, box in found])

    @cached_property
    def _columns(self) -> Array:
        return np.ascontiguousarray(self._boxes.reshape(-1, 6).T)

    @cached_property
    def _hierarchy(self) -> tuple[Array, list[Array]]:
        """The leaves' order, and from the leaves up each level's boxes (6, children, parents), padded with NaN."""
        order = _morton_order(self._boxes[:, 0] + self._boxes[:, 1])
        level, levels = self._columns[:, order], []
        while True:
            padding = np.full((6, -level.shape[1] % _BRANCHING), np.nan, dtype=level.dtype)
            children = np.hstack((level, padding)).reshape(6, -1, _BRANCHING)
            levels.append(np.ascontiguousarray(children.transpose(0, 2, 1)))
            if children.shape[1] == 1:
                return order, levels
            level = np.vstack((np.fmin.reduce(children[:3], axis=2), np.fmax.reduce(children[3:], axis=2)))


def _places(mask: Array) -> tuple[Array, Array]:
    """Like `nonzero`, which is slow in two dimensions."""
    places = mask.ravel().nonzero()[0]
    rows = places // max(mask.shape[1], 1)
    return rows, places - rows * mask.shape[1]


def _overlap(query: Array, box: Array) -> Array:
    within = (query[:3] <= box[3:]) & (box[:3] <= query[3:])
    return within[0] & within[1] & within[2]


def _cross(ray: Array, box: Array) -> Array:
    low, high = box[:3] - ray[:3], box[3:] - ray[:3]
    low *= ray[3:6]
    high *= ray[3:6]
    starts, ends = np.minimum(low, high), np.maximum(low, high, out=high)
    return np.maximum(np.maximum.reduce(starts), ray[6]) <= np.minimum(np.minimum.reduce(ends), ray[7])


def _morton_order(points: Array) -> Array:
    """An order along a space-filling curve, so that neighbours in the list are neighbours in space."""
    low = points.min(axis=0)
    cells = ((points - low) * (1023 / max(float((points - low).max()), 1e-12))).astype(np.int64)
    for shift, mask in ((16, 0x30000FF), (8, 0x300F00F), (4, 0x30C30C3), (2, 0x9249249)):
        cells = (cells | (cells << shift)) & mask
    return np.argsort(cells[:, 0] | (cells[:, 1] << 1) | (cells[:, 2] << 2), kind="stable")
