"""Boxes in groups of like size and place, so that a search can pass over most groups whole."""

from __future__ import annotations

import math

import numpy as np

from .frames import Array

_BRANCHING = 4
_SEARCHED_AT_ONCE = 2000  # boxes, which take as long as a call into numpy does


def tiled(columns: Array, size: int) -> Array:
    """Indices (tiles, at most `size`) of boxes (6, n), lows above highs. A few come twice, to fill the last places."""
    count = columns.shape[1]
    splits: list[int] = []
    while (wanted := math.ceil(count / size / math.prod(splits))) > 1:
        splits.append(min(wanted, _BRANCHING))
    order = (np.arange(count + -count % math.prod(splits)) % max(count, 1))[None]
    for parts in splits:
        sample = columns.take(order[:, :: max(order.shape[1] // 64, 1)], 1)
        along = sample.var(axis=2).argmax(axis=0)
        ranks = columns.ravel().take(order + count * along[:, None]).argsort(axis=1)
        order = np.take_along_axis(order, ranks, 1).reshape(len(order) * parts, -1)
    return order


def bounds_of(columns: Array, tiles: Array) -> Array:
    """The box (tiles, 2, 3) round each tile."""
    low, high = columns[:3].take(tiles, 1).min(axis=2), columns[3:].take(tiles, 1).max(axis=2)
    return np.stack((low.T, high.T), axis=1)


class Tiles:
    """Finds which of many boxes meet one. Unlike a `BoxTree`, it lets them come and move."""

    def __init__(self, boxes: Array, is_empty: bool = False) -> None:
        """If it starts empty, the boxes (n, 2, 3) say only where they are likely to be put."""
        tiles = tiled(np.ascontiguousarray(boxes.reshape(-1, 6).T), _SEARCHED_AT_ONCE)
        self._members = tiles
        self._places = np.empty(len(boxes), dtype=np.int64)
        self._places[tiles.ravel()] = np.arange(tiles.size)
        # With the highs negated, one comparison tests all six sides.
        self._sides = np.full((len(tiles), 6, tiles.shape[1]), np.inf)
        self._bounds = np.full((6, len(tiles)), np.inf)
        if not is_empty:
            self.put(np.arange(len(boxes)), boxes)

    def put(self, indices: Array, boxes: Array) -> None:
        tiles, places = np.divmod(self._places[indices], self._members.shape[1])
        sides = np.concatenate((boxes[:, 0], -boxes[:, 1]), axis=1)
        self._sides[tiles, :, places] = sides
        if len(self._members) > 1:
            np.minimum.at(self._bounds.T, tiles, sides)

    def meeting(self, box: Array) -> Array:
        """The indices, rising."""
        limits = np.concatenate((box[1], -box[0]))[:, None]
        if len(self._members) == 1:
            return (self._sides[0] <= limits).all(axis=0).nonzero()[0]
        tiles = (self._bounds <= limits).all(axis=0).nonzero()[0].tolist()
        found = [self._members[tile][(self._sides[tile] <= limits).all(axis=0)] for tile in tiles]
        return np.sort(np.concatenate(found)) if found else np.empty(0, dtype=np.int64)
