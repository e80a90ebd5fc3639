"""Where one component hits another along a twist. Like pairs on like courses, as in the legs of a robot, count once."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry import screw_theory
from ..geometry.batches import in_grains
from ..geometry.frames import Array, Frame
from ..geometry.sweep import Hit, sweep
from .clock import Clock
from .orbits import Orbit
from .solids import Solids, Tube

# Units of the clock's work: to sweep a pair, and for each triangle.
_PAIR_WORK, _TRIANGLE_WORK = 0.5, 5e-4


class Course(NamedTuple):
    start: Frame | None  # the mover's motion before it
    twist: Array
    limit: float
    orbit: Orbit | None = None  # of the whole path, of which this is one arc


class PairHits:
    def __init__(self, solids: Solids) -> None:
        self._solids = solids
        self._swept: dict[tuple[object, ...], tuple[float, Hit | None]] = {}  # how far, and in the obstacle's frame

    def of(self, a: str, b: str, course: Course, journal: Tube | None, clock: Clock) -> Hit | None:
        """What lies in the `journal` is left out."""
        frame = self._solids.assembly[b].frame
        reached, hit = self._swept.get(key := self._key(a, b, course, journal), (-1.0, None))
        if not hit and reached < course.limit:
            mover, obstacle, behind = self._solids.facing(a, b, course.twist, journal)
            clock.check(_PAIR_WORK + _TRIANGLE_WORK * (len(mover.triangles) + len(obstacle.triangles)))
            if not (course.orbit and course.orbit.keeps_apart(mover, obstacle, behind)):
                hit = _moved(sweep(mover, obstacle, course.twist, course.limit, behind, course.start), frame.inverse())
            self._swept[key] = course.limit, hit
        return _moved(hit, frame) if hit and hit.amount <= course.limit else None

    def _key(self, a: str, b: str, course: Course, journal: Tube | None) -> tuple[object, ...]:
        mover, obstacle = self._solids.assembly[a], self._solids.assembly[b]
        inward = obstacle.frame.inverse()
        shrinking, tube, behind = self._solids.terms(a, b, course.twist, journal)
        frames = (inward @ mover.frame, *((inward @ course.start @ mover.frame,) if course.start else ()))
        values = [screw_theory.moved(course.twist, inward), (shrinking, behind), *(f.matrix.ravel() for f in frames)]
        if tube:
            values += [inward.points(tube.origin), inward.directions(tube.axis), (tube.inner, tube.outer)]
        return mover.solid.key, obstacle.solid.key, in_grains(np.concatenate(values) * 1e6).tobytes()


def _moved(hit: Hit | None, frame: Frame) -> Hit | None:
    return hit and Hit(hit.amount, frame.points(hit.place), frame.directions(hit.normal))
