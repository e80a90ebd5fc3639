"""Which components may meet along a twist, the soonest first, by their boxes."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ..geometry import boxes, screw_theory
from ..geometry.frames import Array, Frame, norm
from ..geometry.tiles import bounds_of, tiled
from ..model.assembly import Assembly

_TILE = 24  # components
_FEW = 400  # components, whose pairs are all found at once
_SPARE = 1e-6

Pairs = tuple[Array, Array, Array]  # the least amount of motion that it takes each to meet, the mover and the other


class Approaches:
    def __init__(self, assembly: Assembly, rows: Array, skin: float) -> None:
        """Movers and others are given by their places in `rows`, which has indices of the assembly."""
        self._assembly, self._rows, self._skin = assembly, rows, skin
        columns = np.ascontiguousarray(assembly.boxes[rows].reshape(-1, 6).T)
        tiles = tiled(columns, _TILE)
        self._tile_of = np.empty(len(rows), dtype=np.int64)
        self._tile_of[tiles] = np.arange(len(tiles))[:, None]
        self._tile_boxes = boxes.grown(bounds_of(columns, tiles), _SPARE) if len(rows) else np.empty((0, 2, 3))

    def of(
        self, movers: Array, others: Array, twist: Array, limit: float, pose: Array
    ) -> Iterator[tuple[float, Pairs]]:
        """Batches of pairs, each with an amount before which no later pair meets. The movers start from a pose.

        Most motions end soon, so that the far pairs of a large assembly are never asked for.
        """
        if not len(movers) or not len(others):
            return
        axis, point = screw_theory.axis_of(twist, self._assembly.origins[self._rows[movers[0]]])
        to_axes = Frame.along(point, axis).inverse()
        from_pose = to_axes @ Frame.from_matrix(pose)
        motion = screw_theory.turns(twist), float(twist[3:] @ axis), limit
        done = -math.inf
        for until, ours, theirs in self._stretches(movers, others, from_pose, to_axes, motion):
            soonest, rows, columns = _meeting(self._placed(ours, from_pose), self._placed(theirs, to_axes), *motion)
            are_due = (done <= soonest) & (soonest < until)
            yield until, (soonest[are_due], ours[rows[are_due]], theirs[columns[are_due]])
            done = until

    def _stretches(
        self, movers: Array, others: Array, from_pose: Frame, to_axes: Frame, motion: tuple[bool, float, float]
    ) -> Iterator[tuple[float, Array, Array]]:
        """Rising amounts, each with the movers and the others whose tiles may meet before it."""
        if len(movers) + len(others) <= _FEW:
            yield math.inf, movers, others
            return
        ours, theirs = (np.bincount(self._tile_of[each]).nonzero()[0] for each in (movers, others))
        moving = boxes.moved(self._tile_boxes[ours], from_pose)
        soonest, rows, columns = _meeting(moving, boxes.moved(self._tile_boxes[theirs], to_axes), *motion)
        amounts, count = np.append(np.sort(soonest), math.inf), 0
        while count < len(soonest):
            count = int(amounts.searchsorted(amounts[min(2 * count, len(soonest) - 1)], side="right"))
            are_due = soonest < amounts[count]
            yield amounts[count], self._in(ours[rows[are_due]], movers), self._in(theirs[columns[are_due]], others)

    def _in(self, tiles: Array, places: Array) -> Array:
        return places[np.bincount(tiles, minlength=len(self._tile_boxes))[self._tile_of[places]] > 0]

    def _placed(self, places: Array, frame: Frame) -> Array:
        assembly, rows = self._assembly, self._rows[places]
        rotations, origins = frame.rotation @ assembly.rotations[rows], frame.points(assembly.origins[rows])
        return boxes.grown(boxes.each_moved(assembly.local_boxes[rows], rotations, origins), -self._skin / 2)


def _meeting(ours: Array, theirs: Array, turns: bool, advance: float, limit: float) -> Pairs:
    """Of boxes in axes whose z is the twist's, in the order of their indices."""
    rise = advance * limit if abs(advance) > 1e-6 else 0.0
    tops = ours[:, 1, 2].copy()
    ours[:, int(rise > 0), 2] += rise
    if not turns:
        rows, columns = np.nonzero(boxes.meet(ours[:, None], theirs[None]))
        soonest = (theirs[columns, 0, 2] - tops[rows]).clip(0) / advance if advance > 1e-6 else np.zeros(len(rows))
        return soonest, rows, columns
    (inner, outer), (its_inner, its_outer), unturned = _radii(ours), _radii(theirs), ours.copy()
    ours[:, :, :2] += np.multiply.outer(outer * min(limit, 2.0), (-1, 1))[..., None]
    rows, columns = boxes.BoxTree(_rings(theirs, its_inner, its_outer)).meeting(_rings(ours, inner, outer))
    near = np.flatnonzero(boxes.meet(ours[rows], theirs[columns]))
    near = near[np.lexsort((columns[near], rows[near]))]
    rows, columns = rows[near], columns[near]
    if not len(rows):
        return np.zeros(0), rows, columns
    starts, widths = _bearings(np.concatenate((unturned[rows], theirs[columns])))
    (start, its_start), (width, its_width) = starts.reshape(2, -1), widths.reshape(2, -1)
    ahead = (its_start - start) % math.tau
    return np.where((ahead > width) & (ahead + its_width < math.tau), ahead - width, 0.0), rows, columns


def _radii(rows: Array) -> tuple[Array, Array]:
    """The least and the greatest distance of each box from the z axis."""
    low, high = rows[:, 0, :2], rows[:, 1, :2]
    return norm(np.maximum(np.maximum(low, -high), 0)), norm(np.maximum(np.abs(low), np.abs(high)))


def _rings(rows: Array, inner: Array, outer: Array) -> Array:
    """The boxes in radius and height, which a turn about z does not change."""
    return np.stack((np.zeros((len(rows), 2)), np.column_stack((inner, outer)), rows[:, :, 2]), axis=2)


def _bearings(rows: Array) -> tuple[Array, Array]:
    """The angle about the z axis at which each box begins, and that which it covers."""
    corners = rows[:, (0, 0, 1, 1), 0] + 1j * rows[:, (0, 1, 0, 1), 1]
    middle = np.angle(corners.sum(axis=1))
    offsets = np.angle(corners * np.exp(-1j * middle)[:, None])
    return middle + offsets.min(axis=1), np.where(_radii(rows)[0] > 0, np.ptp(offsets, axis=1), math.tau)
