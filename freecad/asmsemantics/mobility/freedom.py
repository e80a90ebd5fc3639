"""What several constraints between two bodies leave free, and its name."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..geometry import screw_theory
from ..geometry.frames import Array, Frame, cross, norm, perpendicular, unit
from ..geometry.lines import part_across
from ..model.mobility import Directions, Motion

NAMES = ("Tx", "Ty", "Tz", "Rz", "Ry", "Rx")
# Each named motion's free directions, with z along its axis or its normal, and x along a line.
FREE: dict[Motion, tuple[str, ...]] = {
    "fixed": (),
    "revolute": ("Rz",),
    "prismatic": ("Tz",),
    "helical": ("Rz",),
    "cylindrical": ("Tz", "Rz"),
    "planar": ("Tx", "Ty", "Rz"),
    "spherical": ("Rz", "Ry", "Rx"),
    "annular": ("Tz", "Rz", "Ry", "Rx"),
    "line": ("Tx", "Ty", "Rz", "Rx"),
    "point": ("Tx", "Ty", "Rz", "Ry", "Rx"),
}
# Constraints that differ by less than this angle, or this share of their size, are one. Play widens it, up to a limit.
_FINEST, _COARSEST = 1e-3, 0.05
_Z = np.array((0.0, 0.0, 1.0))


@dataclass(frozen=True, eq=False, slots=True)
class Freedom:
    """How one body can move against another."""

    motion: Motion
    directions: Directions
    axis: Array | None
    origin: Array | None
    play: float  # how far, in mm, its surfaces may be from where they would ideally be
    advance: float = 0.0  # of a helical motion, in mm a radian
    redundant: int = 0

    @property
    def dof(self) -> int:
        return self.directions.transfers.count(False)

    @property
    def twists(self) -> Array:
        return self.directions.twists[np.logical_not(self.directions.transfers)]

    def moved(self, frame: Frame) -> Freedom:
        axis = None if self.axis is None else frame.directions(self.axis)
        origin = None if self.origin is None else frame.points(self.origin)
        return replace(self, directions=self.directions.moved(frame), axis=axis, origin=origin)


def named(
    motion: Motion,
    origin: Array,
    axis: Array | None,
    size: float,
    play: float,
    across: Array | None = None,
    advance: float = 0.0,
) -> Freedom:
    """A named motion about the origin, with x as near to `across` as it can be."""
    z = _Z if axis is None else axis
    x = tangent(z, across)
    triad = np.array((x, cross(z, x), z))
    twists = np.zeros((6, 6))
    twists[:3, 3:], twists[3:, :3] = triad, triad[::-1]
    twists[3:, 3:] = cross(origin, triad[::-1])
    twists[3, 3:] += advance * z
    directions = Directions(NAMES, twists, tuple(name not in FREE[motion] for name in NAMES), origin, size)
    shown = x if motion == "line" else None if motion in ("fixed", "spherical") else z
    return Freedom(motion, directions, shown, None if motion == "fixed" else origin, play, advance)


def tangent(normal: Array, toward: Array | None) -> Array:
    """A unit vector at right angles to the normal, as near to `toward` as there is one."""
    if toward is not None:
        flat = part_across(toward, normal)
        if flat @ flat > 1e-6 * (toward @ toward):
            return unit(flat)
    return perpendicular(normal)


def gauge_of(parts: Sequence[Freedom]) -> screw_theory.Gauge:
    centers = np.array([part.directions.center for part in parts])
    return screw_theory.Gauge.around(centers, np.array([part.directions.size for part in parts]))


def tolerance(play: float, gauge: screw_theory.Gauge) -> float:
    return min(max(play / gauge.size, _FINEST), _COARSEST)


def combined(parts: Sequence[Freedom]) -> Freedom:
    """The twists that are reciprocal to the wrenches of all the parts."""
    if len(parts) == 1 and parts[0].motion != "other":
        return replace(parts[0], redundant=0)
    gauge, play = gauge_of(parts), max(part.play for part in parts)
    # A fine thread differs from a pivot by less than the tolerance, so the rank is taken with coarser ones.
    advance = next((part.advance for part in parts if part.advance), 0.0)
    stretch = gauge.size / advance if advance else 1.0
    rows = np.concatenate([_coarsened(part, stretch).directions.transferred for part in parts])
    limit = tolerance(play, gauge)
    held, free = screw_theory.split(gauge.unit_wrenches(rows), limit * math.sqrt(max(1.0, len(rows) / 12)))
    found = described(free, gauge, play)
    if advance and len(free):
        found = _coarsened(next(part for part in parts if part.advance), 1.0)
    return replace(found, redundant=len(rows) - len(held))


def _coarsened(part: Freedom, stretch: float) -> Freedom:
    if not part.advance or part.origin is None:
        return part
    return named("helical", part.origin, part.axis, part.directions.size, part.play, advance=part.advance * stretch)


def described(free: Array, gauge: screw_theory.Gauge, play: float) -> Freedom:
    """Name the motion that orthonormal gauged twists (dof, 6) span."""
    if not len(free):
        return named("fixed", gauge.center, None, gauge.size, play)
    limit = 3 * tolerance(play, gauge)
    mix, amounts, axes = np.linalg.svd(free[:, :3])
    turning = int(np.count_nonzero(amounts > limit))
    ordered = mix.T @ free
    spins = ordered[:turning] / amounts[:turning, None]
    slides, across = screw_theory.split(ordered[turning:, 3:], 0.1)
    # The point that the rotations move least, apart from what the slides make up for.
    flatten = across.T @ across
    levers = (flatten @ screw_theory.skew(spins[:, :3])).reshape(-1, 3)
    offset = -_least_solution(levers, (spins[:, 3:] @ flatten).ravel())
    drift = screw_theory.velocity(spins, offset) @ flatten
    origin = gauge.center + offset * gauge.size
    concurrent = not turning or float(norm(drift).max()) < limit

    def name(motion: Motion, axis: Array | None, along: Array | None = None, advance: float = 0.0) -> Freedom:
        return named(motion, origin, axis, gauge.size, play, along, advance)

    shape = (turning, len(slides))
    if shape == (1, 0):
        if concurrent:
            return name("revolute", axes[0])
        return name("helical", axes[0], advance=float(drift[0] @ axes[0]) * gauge.size)
    if shape == (0, 1):
        return name("prismatic", slides[0])
    if concurrent:
        if shape == (1, 1) and norm(cross(axes[0], slides[0])) < limit:
            return name("cylindrical", axes[0])
        if shape == (1, 2) and norm(cross(axes[0], across[0])) < limit:
            return name("planar", across[0])
        if shape == (2, 2) and abs(axes[2] @ across[0]) < limit:
            return name("line", across[0], cross(axes[2], across[0]))
        if shape == (3, 0):
            return name("spherical", None)
        if shape == (3, 1):
            return name("annular", slides[0])
        if shape == (3, 2):
            return name("point", across[0])
    twists = np.zeros((6, 6))
    twists[:3, 3:], twists[3:, :3] = np.concatenate((slides, across)), axes
    twists[3 : 3 + turning, :3] = spins[:, :3]
    twists[3:, 3:] = cross(origin, twists[3:, :3])
    twists[3 : 3 + turning, 3:] += drift * gauge.size
    transfers = (*(index >= len(slides) for index in range(3)), *(index >= turning for index in range(3)))
    return Freedom("other", Directions(NAMES, twists, transfers, origin, gauge.size), None, origin, play)


def _least_solution(matrix: Array, wanted: Array) -> Array:
    """Least squares that leaves alone the directions which hardly matter."""
    if not len(matrix):
        return np.zeros(3)
    left, values, right = np.linalg.svd(matrix, full_matrices=False)
    counts = values > _COARSEST
    return right[counts].T @ (left[:, counts].T @ wanted / values[counts])
