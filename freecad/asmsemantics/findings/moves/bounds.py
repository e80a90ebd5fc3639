"""Linear bounds on a small rigid move, and the least move that keeps them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...geometry.frames import Array, Frame, cross, dot, norm
from ...geometry.least_squares import non_negative_fit
from ...geometry.screw_theory import turn_about
from ...model.verdicts import Move

_STEEPEST_TURN = 0.1  # radians, up to which a turn is as good as linear


@dataclass(frozen=True, eq=False, slots=True)
class Bounds:
    """Each of the points (n, 3) must go at least so many mm in its direction. A negative amount is room to go back."""

    points: Array
    directions: Array
    least: Array

    def placed(self, frame: Frame) -> Bounds:
        return Bounds(frame.points(self.points), frame.directions(self.directions), self.least)

    def reversed(self) -> Bounds:
        """The same bounds on the other of the two parts."""
        return Bounds(self.points, -self.directions, self.least)

    def eased(self, slack: float) -> Bounds:
        return Bounds(self.points, self.directions, self.least - slack)

    def relaxed(self, slack: float) -> Bounds:
        """What overlaps need not part, and anything may close in by the slack."""
        return Bounds(self.points, self.directions, np.minimum(self.least, 0.0) - slack)


def joined(bounds: Sequence[Bounds]) -> Bounds:
    return Bounds(*(np.concatenate(column) for column in zip(*((b.points, b.directions, b.least) for b in bounds))))


@dataclass(frozen=True, eq=False, slots=True)
class Nudge:
    """A small turn, as a vector in radians, about a pivot, and a shift."""

    shift: Array
    turn: Array
    pivot: Array

    def of(self, points: Array) -> Array:
        """How the points (n, 3) are displaced."""
        return self.shift + cross(self.turn, points - self.pivot)

    def gains(self, bounds: Bounds) -> Array:
        return dot(self.of(bounds.points), bounds.directions)

    @property
    def frame(self) -> Frame:
        return turn_about(self.pivot, self.turn, self.shift)

    def as_move(self, components: Sequence[str]) -> Move:
        shift, turn, pivot = (tuple(each.tolist()) for each in (self.shift, np.degrees(self.turn), self.pivot))
        return Move(tuple(components), shift, turn, pivot)


def least_step(bounds: Bounds, pivot: Array, farthest: float, may_turn: bool) -> tuple[Nudge | None, Array]:
    """The shortest step within the bounds, if it takes no point too far, and the rows that hold it back.

    This is Lawson and Hanson's least distance programming. Unlike a linear program, it is the same in every pose.
    """
    arms = bounds.points - pivot
    lever = float(norm(arms).max()) + farthest
    rows = np.hstack((bounds.directions, cross(arms, bounds.directions) / lever)) if may_turn else bounds.directions
    matrix = np.vstack((rows.T, bounds.least / farthest))
    target = np.eye(len(matrix))[-1]
    weights, residual = non_negative_fit(matrix, target)
    holding = np.flatnonzero(weights > 1e-9)
    if residual < 1e-3:
        return None, holding
    misses = matrix @ weights - target
    solution = -misses[:-1] / misses[-1] * farthest
    step = Nudge(solution[:3], solution[3:] / lever if may_turn else np.zeros(3), pivot)
    is_small = norm(step.of(bounds.points)).max() <= farthest and norm(step.turn) <= _STEEPEST_TURN
    return step if is_small and (step.gains(bounds) > bounds.least - 1e-3 * farthest).all() else None, holding
