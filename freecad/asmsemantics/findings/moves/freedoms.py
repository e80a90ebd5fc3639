"""Parts that are free to be elsewhere: one that is posed on its joint, and one that lies loose on its seat."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from ...geometry.frames import Array, cross, norm, unit
from ...geometry.lines import principal_axes
from ...geometry.screw_theory import rotation_matrices, turn_about
from ...model.interfaces import Cylindrical, Planar
from ...model.joint_settings import limits_of
from ...model.machine import MachineJoint
from .. import cranks
from ..unfastened import loose_parts
from .escapes import holds, points_within
from .trial import Cure, Pair, Trials

_SWINGS = (5, 10, 20, 30)  # degrees
_FREE_SWING = 10  # degrees for which it must stay clear, so that a chance notch is no way out
_SLIDES = (1.0, 1.6, 2.5)  # times the least that would part the two
_VEERS = (0, 30, -30, 55, -55)  # degrees off the shortest way out


class Freedoms:
    def __init__(self, trials: Trials) -> None:
        self.trials, self.design = trials, trials.design

    def swing(self, pair: Pair) -> float | None:
        """The degrees by which the joint between the two turns back to where they are clear of each other."""
        design = self.design
        joint, overlaps = design.known.machine.joint(*pair), design.overlaps(*pair)
        if not joint or joint.motion not in ("revolute", "spherical") or (joint.linkage or joint.id) in self._bound:
            return None
        first, second = (design.assembly[name] for name in pair)
        if not len(points := points_within(first, second, overlaps)):
            return None

        def is_clear(axis: Array, degrees: float) -> bool:
            frame = turn_about(joint.origin, axis * math.radians(degrees))
            stays = holds(second, frame.points(points)).any() or holds(first, frame.inverse().points(points)).any()
            return not stays and not self.trials.strikes(*pair, frame, is_on_trial=True)

        for degrees, axis in itertools.product(_SWINGS, _axes(joint, points)):
            if is_clear(axis, degrees) and is_clear(axis, degrees + _FREE_SWING):
                return degrees
        return None

    @cached_property
    def _bound(self) -> set[str]:
        """The joints and linkages that must pass through this pose: cranks, wheels, and those with limits."""
        known = self.design.known
        motors = {item.id for item in known.items if item.kind in ("motor", "gearbox")}
        spun = (joint for joint in known.machine.joints if joint.actuator in motors)
        joints = (*(joint for joint, _ in cranks.of(self.design)), *limits_of(known), *spun)
        return {joint.linkage or joint.id for joint in joints}

    def slide(self, pair: Pair, farthest: float) -> Cure | None:
        """The shortest way out may lead into the next obstacle, so others near it are tried too."""
        if self._loose.isdisjoint(pair):
            return None
        cures = (cure for cure in self.trials.cures(pair, farthest, False, None) if not cure.unseats)
        for cure in cures:
            if (normal := self._seat(cure)) is not None:
                return next((each for each in _near(cure, normal) if self.trials.is_sound(pair, each)), None)
        return None

    def _seat(self, cure: Cure) -> Array | None:
        """The normal of the face along which the movers slide, if nothing fastens or locates them."""
        design, movers = self.design, set(cure.movers)
        rim = [met for name in cure.movers for met in design.touching(name) if not movers.issuperset(met.components)]
        is_located = any(isinstance(met, Cylindrical) for met in rim) or any(map(design.is_hardware, movers))
        is_still_sunk = any(design.overlaps(*met.components) and met.components not in cure.clears for met in rim)
        if is_located or is_still_sunk or cure.movers[0] not in self._loose:
            return None
        seats = [met.axis for met in rim if isinstance(met, Planar) and met.kind == "contact"]
        return seats[0] if seats and all(abs(axis @ seats[0]) > 0.999 for axis in seats) else None

    @cached_property
    def _loose(self) -> frozenset[str]:
        return frozenset(loose_parts(self.design))


def _axes(joint: MachineJoint, points: Array) -> list[Array]:
    """A ball joint tips away from where its shank strikes."""
    if joint.motion == "revolute":
        return [joint.twists[0, :3], -joint.twists[0, :3]]
    arm = points.mean(axis=0) - joint.origin
    spread = principal_axes(points - points.mean(axis=0))
    return [sense * unit(axis) for axis in cross(arm, spread) if norm(axis) > 0.5 * norm(arm) > 0 for sense in (1, -1)]


def _near(cure: Cure, normal: Array) -> Iterator[Cure]:
    for times, veer in itertools.product(_SLIDES, map(math.radians, _VEERS)):
        stretch = times / math.cos(veer)
        shift = stretch * rotation_matrices(normal * veer) @ cure.step.shift
        yield replace(cure, step=replace(cure.step, shift=shift), travel=stretch * cure.travel)
