"""Clashes in motion: a crank that cannot turn right round, and a collision inside a joint's limits."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from ..model.authored import Limits
from ..model.buildability import Travel
from ..model.joint_settings import limits_of
from ..model.linkage import Linkage
from ..model.machine import MachineJoint
from ..model.verdicts import UNCHECKED_MOTION, Evidence, Problem
from ..model.wording import listed, mm
from . import cranks
from .design import Design
from .faults import Fault

_WORK = 1200  # for all sweeps together: about a second, and enough to turn a crank with a few links right round
# A limit is often set at a stop, and rounded.
_ROUNDED_DEGREES, _ROUNDED_MM = 1.5, 0.5


def check(design: Design) -> Iterator[Fault | Problem]:
    """Sweeping is slow, so only the joints are swept of which something says how far they are to go."""
    limited = limits_of(design.known)
    bounded = {joint.linkage or joint.id for joint in limited}
    turning = {joint: why for joint, why in cranks.of(design) if (joint.linkage or joint.id) not in bounded}
    if not (joints := sorted((*turning, *limited), key=lambda joint: (joint.linkage_dof or 1, joint.dof))):
        return
    travels, seen = design.known.swept(joints, _WORK), set()
    for joint in joints:
        if travel := travels.get(joint.id):
            faults = (
                _of_crank(design, joint, travel, turning[joint])
                if joint in turning
                else _within(design, joint, travel, limited)
            )
            for fault in faults:
                if (key := (joint.linkage or joint.id, frozenset(fault.components))) not in seen:
                    yield fault
                seen.add(key)
    if left := [joint for joint in joints if joint.id not in travels]:
        parts = tuple(dict.fromkeys(joint.components[1] for joint in left))
        design.unswept.update(joint.id for joint in left)
        message = f"The motion of {listed(map(design.label, parts))} was not checked for collisions: it takes long, "
        message += "or has no one path. For a longer search, open Assembly steps or give --stages all."
        yield Problem(UNCHECKED_MOTION, "findings", parts, message)


def _of_crank(design: Design, joint: MachineJoint, travel: Travel, why: str) -> Iterator[Fault]:
    low, high = travel.ends
    if low is None or high is None or high - low >= 360 - _ROUNDED_DEGREES:
        return
    side = int(bool(travel.hits[1]))
    hit, crank = travel.hits[side], design.known.machine.body_by_id[joint.bodies[1]].components[0]
    if hit and _clash_as_drawn(design, hit):
        return
    message = f"{design.label(crank)} turns only {high - low:.0f}°, and not right round: "
    if hit:
        message += f"{_meeting(design, hit, travel, side)}. Make room there."
    else:
        message += "its linkage comes to a dead point. Shorten the crank, or lengthen the links that it drives."
    evidence = Evidence(why), Evidence("It turns", high - low, "360°", "deg")
    place, parts = travel.places[side], tuple(dict.fromkeys((*hit, crank)))
    figures = {"lost_angle": 360 - high + low}
    yield Fault(
        "motion_clash", "error", parts, message, joint.origin if place is None else place, figures, (), evidence
    )


def _within(
    design: Design, joint: MachineJoint, travel: Travel, limits: Mapping[MachineJoint, Limits]
) -> Iterator[Fault]:
    for side, (limit, end, hit) in enumerate(zip(limits[joint], travel.ends, travel.hits)):
        if limit is None or end is None or not hit or _clash_as_drawn(design, hit):
            continue
        lost = (limit - end) * (1 if side else -1)
        if lost > (_ROUNDED_DEGREES if travel.turns else _ROUNDED_MM) and _is_allowed(design, joint, end, limits):
            message = f"{_meeting(design, hit, travel, side)}, which is {_amount(travel, lost)} short of the limit of "
            message += f"the joint {joint.name}. Make room there, or narrow the limit."
            why = Evidence("It goes", abs(end), _amount(travel, abs(limit)), "deg" if travel.turns else "mm")
            figures = {"lost_angle" if travel.turns else "lost_travel": lost}
            yield Fault("motion_clash", "warning", hit, message, travel.places[side], figures, (), (why,))


def _is_allowed(design: Design, joint: MachineJoint, value: float, limits: Mapping[MachineJoint, Limits]) -> bool:
    """Whether the limits of the joints that follow this one let it go so far."""
    machine = design.known.machine
    for name, amounts in Linkage(machine, joint).positions(value).items():
        other = machine.joint_by_id[name]
        (low, high), at = (
            limits.get(other, (None, None)),
            amounts[0] if other.motion == "prismatic" else np.degrees(amounts[0]),
        )
        if (low is not None and at < low - _ROUNDED_MM) or (high is not None and at > high + _ROUNDED_MM):
            return False
    return True


def _clash_as_drawn(design: Design, pair: tuple[str, ...]) -> bool:
    """Parts that overlap already have their finding."""
    return any(row.penetration > design.rules.overlaps.sliver for row in design.overlaps(*pair[:2]))


def _meeting(design: Design, hit: tuple[str, ...], travel: Travel, side: int) -> str:
    after = _amount(travel, abs(travel.ends[side] or 0.0))
    return f"{design.label(hit[0])} hits {design.label(hit[1])} {after} from where it is drawn"


def _amount(travel: Travel, value: float) -> str:
    return f"{value:.0f}°" if travel.turns else mm(round(value, 1))
