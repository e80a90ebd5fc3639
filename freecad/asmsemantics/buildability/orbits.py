"""A path of many arcs that is nearly one turn, as that of a shaft whose bearings are drawn a little out of line.

Two solids that stay apart in radius and height, by more than the path strays, need no sweep along any of its arcs.
"""

from __future__ import annotations

import numpy as np

from ..geometry import screw_theory
from ..geometry.frames import Array, Frame, norm
from ..geometry.polyhedron import Polyhedron
from ..geometry.sweep import rings_meet

_FEWEST_ARCS = 4
_MOST_STRAYING = 1.0  # mm: few solids that come near each other are further apart than this


class Orbit:
    def __init__(self, frame: Frame, straying: Array, tilt: float) -> None:
        """The frame's z is the axis. `straying` is across it and along it, at its origin; the tilt is in radians."""
        self._frame, self._straying, self._tilt = frame, straying, tilt
        self._apart: dict[tuple[Polyhedron, Polyhedron], bool] = {}

    def keeps_apart(self, mover: Polyhedron, obstacle: Polyhedron, behind: float) -> bool:
        if (mover, obstacle) not in self._apart:
            margins = self._straying + self._tilt * norm(np.abs(mover.box - self._frame.origin).max(axis=0)) + behind
            is_apart = float(margins.max()) < _MOST_STRAYING and not rings_meet(mover, obstacle, self._frame, margins)
            self._apart[mover, obstacle] = is_apart
        return self._apart[mover, obstacle]


def orbit_of(starts: Array, twists: Array, amounts: Array, near: Array) -> Orbit | None:
    """Of arcs that begin at poses (n, 4, 4), and go so far (n,) along unit twists (n, 6), near a place."""
    if len(twists) < _FEWEST_ARCS or norm((mean := twists.mean(axis=0))[:3]) < 0.99:
        return None
    axis, point = screw_theory.axis_of(mean, near)
    frame = Frame.along(point, axis)
    poses, own = frame.inverse().matrix @ starts @ frame.matrix, screw_theory.moved(twists, frame.inverse())
    across = norm(poses[:, :2, 3]) + amounts * norm(own[:, 3:5])
    along = np.abs(poses[:, 2, 3]) + amounts * np.abs(own[:, 5])
    tilts = norm(poses[:, :3, 2] - (0, 0, 1)) + amounts * norm(own[:, :2])
    straying = np.array((across.max(), along.max()))
    # Twice the tilt, since it acts on a lever that the straying has lengthened.
    return Orbit(frame, straying, 2 * float(tilts.max())) if straying.max() < _MOST_STRAYING else None
