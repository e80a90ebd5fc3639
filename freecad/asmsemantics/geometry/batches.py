"""Index arithmetic for work on many rows at once."""

from __future__ import annotations

import numpy as np

from .frames import Array


def ranges(starts: Array, counts: Array) -> tuple[Array, Array]:
    """All of `range(start, start + count)` for each row, and the row that each value came from."""
    rows = np.arange(len(counts), dtype=np.int64).repeat(counts)
    return np.arange(len(rows)) + (starts - counts.cumsum(dtype=np.int64) + counts)[rows], rows


def paired(first: Array, second: Array, count: int) -> Array:
    """One integer for each pair of indices, of which the second is below `count`.

    It has 64 bits whatever the indices have: numpy 1 on Windows gives them 32, and overflows in silence.
    """
    return np.asarray(first, dtype=np.int64) * count + second


def distinct(values: Array) -> Array:
    """The distinct integers, sorted."""
    ordered = np.sort(values, axis=None)
    return ordered[firsts(ordered)]


def firsts(ordered: Array) -> Array:
    """Which rows begin a run of equal values."""
    mask = np.empty(len(ordered), dtype=bool)
    mask[:1], mask[1:] = True, ordered[1:] != ordered[:-1]
    return mask


def least_of_each(groups: Array, values: Array) -> Array:
    """The row with the least value in each group, in the order of the groups."""
    order = np.lexsort((values, groups))
    return order[firsts(groups[order])]


def along_lines(lines: Array, at: Array) -> Array:
    """The order of places by their lines and along each. `lexsort` gains nothing from their being nearly in order."""
    return np.argsort(lines * (2 * np.abs(at).max(initial=0) + 1) + at, kind="stable")


def find(ordered: Array, values: Array) -> tuple[Array, Array]:
    """Which of the values a sorted array holds, and where."""
    if not len(ordered):
        return np.zeros(values.shape, dtype=bool), np.zeros(values.shape, dtype=np.int64)
    places = np.minimum(ordered.searchsorted(values), len(ordered) - 1)
    return ordered[places] == values, places


def thinned(rows: Array, most: int) -> Array:
    """At most so many rows, evenly spread."""
    return rows if len(rows) <= most else rows[np.arange(most, dtype=np.int64) * len(rows) // most]


def in_grains(amounts: Array) -> Array:
    """As whole numbers, for a key. The odd shift keeps round values away from where the rounding flips."""
    return np.floor(amounts + 0.437).astype(np.int64)


def connected(count: int, first: Array, second: Array) -> Array:
    """For each node of a graph, the lowest node that its links lead to."""
    label = np.arange(count, dtype=np.int64)
    while len(apart := np.flatnonzero(label[first] != label[second])):
        a, b = label[first[apart]], label[second[apart]]
        label[np.maximum(a, b)] = np.minimum(a, b)
        while not np.array_equal(label, jumped := label[label]):
            label = jumped
    return label
