"""Joints of the author's that contradict the geometry."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ..geometry import screw_theory
from ..geometry.disjoint_sets import DisjointSets
from ..geometry.frames import Array, dot, norm, unit
from ..geometry.lines import are_coaxial, are_parallel
from ..model.authored import AuthoredJoint
from ..model.interfaces import Cylindrical, Interface, Planar
from ..model.kinds import DEFORMABLE, STACKED
from ..model.verdicts import Evidence
from ..model.wording import listed, mm
from .design import Design
from .faults import Fault

_VERBS = {"revolute": "turn", "slider": "slide", "cylindrical": "turn or slide", "ball": "turn"}
_HEAD_ON = 0.1  # the sine of the flattest angle at which a surface still stops a motion
_PLAY = 0.5  # mm: so little room is no travel
_ONE_RATIO = 0.02


def check(design: Design) -> Iterator[Fault]:
    joints, functions = design.assembly.joints, design.functions.of
    ends = [(end.component, *end.members) for joint in joints for end in joint.ends]
    rigid = DisjointSets((*ends, *(joint.components for joint in joints if joint.type == "fixed")))
    groups = map(set, rigid.groups(name for end in ends for name in end))
    sides = {name: members for members in groups for name in members}
    for joint in joints:
        # Authors place screws with whatever joint comes to hand.
        is_hardware = any(name in functions and functions[name].name in STACKED for name in joint.components)
        first, second = (sides[name] for name in joint.components)
        if not is_hardware and first is not second:
            yield from _locked(design, joint, first, second) if joint.type in _VERBS else _geared(design, joint)


def _locked(design: Design, joint: AuthoredJoint, first: set[str], second: set[str]) -> Iterator[Fault]:
    """A joint none of whose motions the parts allow. One that allows more than they do is only loosely chosen."""
    origin, axis = np.array(joint.origin), unit(joint.axis)
    turns = [screw_theory.rotation(each, origin) for each in ((axis, *np.eye(3)) if joint.type == "ball" else (axis,))]
    twists = turns * (joint.type != "slider") + [screw_theory.translation(axis)] * ("slide" in _VERBS[joint.type])
    between = [(row, name) for name in sorted(first) for row in design.touching(name) if row.other(name) in second]
    stops = [_stops(design, between, twist) or _screws(design, first, second, twist) for twist in twists]
    if all(stops):
        parts = tuple(dict.fromkeys((*joint.components, *stops[0])))
        message = f'The {joint.type} joint "{joint.label}" lets {listed(map(design.label, joint.components))} '
        message += f"{_VERBS[joint.type]}, but {listed(map(design.label, stops[0]))} cannot move so. "
        message += "Change the joint's type or its axis, or change the parts."
        why = (Evidence("Surfaces or screws stop the joint's motion in both directions"),)
        yield Fault("joint_mismatch", "warning", parts, message, origin, evidence=why)


def _stops(design: Design, between: list[tuple[Interface, str]], twist: Array) -> tuple[str, ...]:
    """The parts whose surfaces stop the first side's motion, if it is stopped both ways."""
    stopped: dict[int, tuple[str, str]] = {}
    for row, own in between:
        is_soft = any(design.functions.kind(name) in DEFORMABLE for name in row.components)
        convention = design.functions.conventions.get(row.id)
        if not isinstance(row, Planar | Cylindrical) or is_soft or (convention and convention.effect == "meshes"):
            continue
        if row.separation <= (_PLAY if isinstance(row, Planar) else 0.03 * row.radii[0] + 0.1):
            velocities = screw_theory.velocity(twist, row.points)
            closing = dot(velocities, row.normals_out_of(own))
            least = max(_HEAD_ON * norm(velocities).max(), row.separation) + 1e-6
            stopped |= {sense: row.components for sense in (1, -1) if (sense * closing).max() > least}
    return tuple(dict.fromkeys((*stopped[1], *stopped[-1]))) if len(stopped) == 2 else ()


def _screws(design: Design, first: set[str], second: set[str], twist: Array) -> tuple[str, ...]:
    """The parts that screws in round holes hold against the motion. A screw in a slot is a guide."""
    axis, origin = screw_theory.axis_of(twist, np.zeros(3))
    for seating in design.functions.seatings:
        shank, holed = seating.shank, [layer.component for layer in seating.stack.layers if layer.number is not None]
        parts = tuple(next((name for name in holed if name in side), "") for side in (first, second))
        if all(parts) and seating.is_seated and seating.is_closed and not seating.shoulder:
            is_pivot = are_coaxial(origin, axis, shank.origin, shank.axis, shank.diameter / 2)
            if not (is_pivot if screw_theory.turns(twist) else are_parallel(axis, shank.axis)):
                return (*parts, shank.component)
    return ()


def _geared(design: Design, joint: AuthoredJoint) -> Iterator[Fault]:
    parts = (design.functions.standard_parts.get(name) for name in joint.components)
    wheels = [part.dimensions for part in parts if part and part.category == "gear" and part.subtype != "rack"]
    meet = bool(design.interfaces.between(*joint.components))
    if joint.type == "gears" and joint.ratio and len(wheels) == 2 and meet:
        stated, drawn = abs(joint.ratio), wheels[0]["teeth"] / wheels[1]["teeth"]
        cause = f"a ratio of {stated:.3g}, but {wheels[0]['teeth']:g} and {wheels[1]['teeth']:g} teeth give {drawn:.3g}"
    elif joint.type == "rack_pinion" and joint.pitch_radius and len(wheels) == 1 and "pitch_diameter" in wheels[0]:
        stated, drawn = abs(joint.pitch_radius), wheels[0]["pitch_diameter"] / 2
        cause = f"a pitch radius of {mm(stated)}, but the pinion's is {mm(drawn)}"
    else:
        return
    if not math.isclose(stated, drawn, rel_tol=_ONE_RATIO):
        message = f'The joint "{joint.label}" of {listed(map(design.label, joint.components))} has {cause}. '
        why = (Evidence("In the joint", stated, f"{drawn:.3g}"),)
        place = np.array(joint.origin)
        yield Fault("joint_mismatch", "warning", joint.components, message + "Correct the joint.", place, evidence=why)
