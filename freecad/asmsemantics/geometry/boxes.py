"""Axis-aligned boxes: arrays (..., 2, 3) of the lowest and the highest corner."""

from __future__ import annotations

import numpy as np

from .frames import Array, Frame

# Up to this many pairs, testing all of them at once beats descending a tree.
_FEW_PAIRS = 20_000
_BRANCHING = 8


def box_of(points: Array) -> Array:
    return np.array((points.min(axis=0), points.max(axis=0)))


def grown(boxes: Array, margin: float) -> Array:
    return boxes + np.array(((-margin,), (margin,)))


def moved(boxes: Array, frame: Frame) -> Array:
    """The boxes around the moved boxes."""
    middle = frame.points((boxes[..., 0, :] + boxes[..., 1, :]) / 2)
    half = (boxes[..., 1, :] - boxes[..., 0, :]) / 2 @ np.abs(frame.rotation).T
    return np.stack((middle - half, middle + half), axis=-2)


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
    return np.array((np.maximum(a[0], b[0]), np.minimum(a[1], b[1])))


class BoxTree:
    """Finds which of many boxes meet which of many others."""

    def __init__(self, boxes: Array) -> None:
        self._boxes = boxes
        self._order: Array | None = None
        self._levels: list[Array] = []

    def meeting(self, queries: Array) -> tuple[Array, Array]:
        """Indices (query, box) of every overlap, in the order of the queries."""
        if len(queries) * len(self._boxes) <= _FEW_PAIRS:
            query, box = np.nonzero(meet(queries[:, None], self._boxes[None]))
            return query, box
        order = self._build()
        query, node = np.nonzero(meet(queries[:, None], self._levels[-1][None]))
        for level in reversed(self._levels[:-1]):
            node = (node[:, None] * _BRANCHING + np.arange(_BRANCHING)).ravel()
            query = np.repeat(query, _BRANCHING)
            exists = node < len(level)
            query, node = query[exists], node[exists]
            hit = meet(queries[query], level[node])
            query, node = query[hit], node[hit]
        return query, order[node]

    def _build(self) -> Array:
        if self._order is None:
            order = _morton_order(self._boxes.mean(axis=1))
            levels = [self._boxes[order]]
            while len(levels[-1]) > _BRANCHING:
                below, starts = levels[-1], np.arange(0, len(levels[-1]), _BRANCHING)
                low, high = np.minimum.reduceat(below[:, 0], starts), np.maximum.reduceat(below[:, 1], starts)
                levels.append(np.stack((low, high), axis=1))
            self._levels, self._order = levels, order
        return self._order


def _morton_order(points: Array) -> Array:
    """An order along a space-filling curve, so that neighbours in the list are neighbours in space."""
    low = points.min(axis=0)
    cells = ((points - low) * (1023 / max(float((points - low).max()), 1e-12))).astype(np.int64)
    for shift, mask in ((16, 0x30000FF), (8, 0x300F00F), (4, 0x30C30C3), (2, 0x9249249)):
        cells = (cells | (cells << shift)) & mask
    return np.argsort(cells[:, 0] | (cells[:, 1] << 1) | (cells[:, 2] << 2), kind="stable")
