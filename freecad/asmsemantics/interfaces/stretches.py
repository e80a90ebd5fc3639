"""The stretches that lines spend inside both solids of a pair."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry.batches import along_lines, firsts
from ..geometry.frames import Array
from ..geometry.rays import traverse
from .pair import Pair


class Stretches(NamedTuple):
    line: Array
    ends: Array  # (n, 2): the line's parameter where it enters the overlap and leaves it
    faces: Array  # (n, 2) there; the second solid's are numbered after the first one's
    normals: Array  # (n, 2, 3)

    def take(self, rows: Array) -> Stretches:
        rows = rows.nonzero()[0] if rows.dtype == bool else rows
        return Stretches(*(column.take(rows, 0) for column in self))


def stretches(pair: Pair, origins: Array, directions: Array) -> tuple[Stretches, Array]:
    """The stretches of lines that lie in both solids, and which lines make no sense, and so have none."""
    first, enters_a, senseless = traverse(pair.a.faces, origins, directions)
    lines = first.ray[firsts(first.ray)]
    b, frame = pair.b.faces, pair.b.frame
    second, enters_b, lost = traverse(
        b, frame.local(origins.take(lines, 0)), directions.take(lines, 0) @ frame.rotation
    )
    senseless[lines[lost]] = True
    line, at = np.concatenate((first.ray, lines[second.ray])), np.concatenate((first.at, second.at))
    order = along_lines(line, at)
    order = order[~senseless[line[order]]]
    line, at, enters, is_second = (
        line[order],
        at[order],
        np.concatenate((enters_a, enters_b))[order],
        order >= len(first.ray),
    )
    # Every line ends outside both solids, so the last hit on each solid tells the state, even across lines.
    inside = np.ones(len(order), dtype=bool)
    for mine in (is_second, ~is_second):
        last = np.maximum.accumulate(np.where(mine, np.arange(len(order)), -1))
        inside &= (last >= 0) & enters[last]
    rows = np.flatnonzero(inside[:-1] & (at[1:] - at[:-1] > 1e-6))
    ends = rows[:, None] + (0, 1)
    faces = np.concatenate((first.face, second.face + len(pair.a.faces.kinds)))[order[ends]]
    normals = np.concatenate((first.normal, frame.directions(second.normal))).take(order[ends], 0)
    return Stretches(line[rows], at[ends], faces, normals), senseless
