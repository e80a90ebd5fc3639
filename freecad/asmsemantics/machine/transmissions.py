"""Gears, racks, belts and lead screws: what makes one joint keep pace with another."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Literal

import numpy as np

from ..geometry import screw_theory
from ..geometry.frames import Array, cross, norm, unit
from ..geometry.grouping import grouped
from ..geometry.lines import ROUGHLY, are_parallel, are_square, distance_to_line, foot_on_line
from ..model.authored import AuthoredJoint
from ..model.interfaces import Planar
from ..model.known import Known
from ..model.machine import Machine, MachineJoint, Transmission
from ..model.verdicts import Evidence, content_id
from ..shapes.description import shape_of
from .loops import Network, links_of
from .pieces import tooth_forces
from .threads import modelled_lead

Kind = Literal["gear", "rack", "belt", "lead_screw"]
_MESHING = (0.8, 1.02)  # the distance between two gear blanks over the sum of their radii
_CENTRED = 0.08  # how far a wheel's centre may be from its axle, as a share of its size


class Transmissions:
    def __init__(self, known: Known, machine: Machine) -> None:
        self._known, self._machine = known, machine
        self._joints = links_of(machine.joints)
        self._network = Network(self._joints)

    def all(self) -> tuple[Transmission, ...]:
        found: dict[frozenset[str], Transmission] = {}
        surest_first = (
            self._authored(),
            self._worms(),
            self._meshes(),
            self._blanks(),
            self._belts(),
            self._lead_screws(),
        )
        for each in itertools.chain(*surest_first):
            if each:
                found.setdefault(frozenset(each.joints), each)
        return tuple(found.values())

    def _authored(self) -> Iterator[Transmission | None]:
        for joint in self._known.assembly.joints:
            if joint.type in ("gears", "belt") and joint.ratio:
                yield self._authored_wheels(joint, joint.ratio)
            elif joint.type == "rack_pinion" and joint.pitch_radius:
                yield self._authored_rack(joint, joint.pitch_radius)

    def _authored_wheels(self, joint: AuthoredJoint, ratio: float) -> Transmission | None:
        first, second = (self._axle(end.component, np.array(end.origin)) for end in joint.ends)
        if first is None or second is None or first is second:
            return None
        senses = [float(self._spin(axle, end.component) @ end.axis) for axle, end in zip((first, second), joint.ends)]
        factors = {first.id: ratio * math.copysign(1, senses[0]), second.id: -math.copysign(1, senses[1])}
        return _made("gear" if joint.type == "gears" else "belt", joint.components, factors, "the author coupled them")

    def _authored_rack(self, joint: AuthoredJoint, radius: float) -> Transmission | None:
        for wheel, rack in (joint.ends, joint.ends[::-1]):
            axle, body = self._axle(wheel.component, np.array(wheel.origin)), self._machine.body_of[rack.component]
            slide = next((each for each in self._machine.joints_of(body.id) if each.motion == "prismatic"), None)
            if axle and slide and axle.axis is not None and slide.axis is not None:
                across = cross(axle.axis, slide.axis)
                across *= np.sign((self._known.assembly[rack.component].center - axle.origin) @ across) or 1.0
                force = screw_theory.forces(axle.origin + unit(across) * abs(radius), slide.axis)
                return self._by_force((wheel.component, rack.component), force, "the author coupled them")
        return None

    def _meshes(self) -> Iterator[Transmission | None]:
        for names, force in tooth_forces(self._known):
            yield self._by_force(names, force, "their teeth mesh")

    @cached_property
    def _wheels(self) -> list[tuple[tuple[str, str], MachineJoint, MachineJoint]]:
        """Each two components that meet, and are wheels on axles of their own, with those axles."""
        body_of, found = self._machine.body_of, []
        for names in self._known.interfaces.by_pair:
            if body_of[names[0]] is body_of[names[1]] or self._machine.joint(*names):
                continue
            first, second = (self._axle(name) for name in names)
            if first and second:
                found.append((names, first, second))
        return found

    def _worms(self) -> Iterator[Transmission | None]:
        for names, first, second in self._wheels:
            if are_square(first.twists[0, :3], second.twists[0, :3], ROUGHLY):
                yield self._worm(names, first, second) or self._worm((names[1], names[0]), second, first)

    def _worm(self, names: tuple[str, str], worm: MachineJoint, wheel: MachineJoint) -> Transmission | None:
        """A worm's thread moves the wheel's pitch circle along by its lead in each turn."""
        lead, teeth = (
            modelled_lead(self._known.assembly[names[0]].solid),
            shape_of(self._known.assembly[names[1]].solid).teeth,
        )
        if lead is None or teeth is None:
            return None
        axis = worm.twists[0, :3]
        starts = max(1, round(abs(lead) / (math.pi * teeth.module)))
        outward = unit(cross(axis, wheel.twists[0, :3]))
        outward *= np.sign(outward @ (worm.origin - wheel.origin))
        force = screw_theory.forces(wheel.origin + outward * teeth.count * abs(lead) / starts / math.tau, axis)
        # A couple about the worm's axis, which the wheel does not feel, stands for the slope of the thread.
        force[:3] -= axis * lead / math.tau
        return self._by_force(names, force, "a worm drives its wheel")

    def _blanks(self) -> Iterator[Transmission | None]:
        """Wheels whose rims meet are gears, drawn with or without their teeth."""
        for names, first, second in self._wheels:
            is_spur = are_parallel(first.twists[0, :3], second.twists[0, :3], ROUGHLY)
            yield self._discs(names, first, second) if is_spur else self._cones(names, first, second)

    def _discs(self, names: tuple[str, str], first: MachineJoint, second: MachineJoint) -> Transmission | None:
        """Spur gears drawn as discs meet with their rims. Wheels that pass each other side by side do not."""
        axis, met = first.twists[0, :3], self._known.interfaces.between(*names)
        if all(isinstance(each, Planar) and are_parallel(each.axis, axis, ROUGHLY) for each in met):
            return None
        radii = self._rim(names[0], first), self._rim(names[1], second)
        apart = foot_on_line(first.origin, second.origin, axis) - first.origin
        if not all(radii) or not _MESHING[0] < norm(apart) / sum(radii) < _MESHING[1]:
            return None
        pitch_point = first.origin + apart * radii[0] / sum(radii)
        return self._by_force(names, screw_theory.forces(pitch_point, unit(cross(axis, apart))), "their rims meet")

    def _cones(self, names: tuple[str, str], first: MachineJoint, second: MachineJoint) -> Transmission | None:
        """Bevel gears drawn as their pitch cones touch along a line, at which both move the same way."""
        for line in self._known.interfaces.between(*names):
            if line.geometry == "line" and not line.grazing:
                own, other = (screw_theory.velocity(axle.twists[0], line.center) for axle in (first, second))
                if min(norm(own), norm(other)) > 1e-6 and are_parallel(unit(own), unit(other), ROUGHLY):
                    return self._by_force(names, screw_theory.forces(line.center, unit(own)), "their rims meet")
        return None

    def _by_force(self, names: tuple[str, str], force: Array, why: str) -> Transmission | None:
        """Two wheels do not move against each other along the force between them."""
        first, second = (self._machine.body_of[name].id for name in names)
        path = self._network.path(first, second)
        factors = {self._joints[link].id: sense * float(link.twists[0] @ force) for link, sense in path}
        factors = {joint: factor for joint, factor in factors.items() if abs(factor) > 1e-6}
        if len(factors) < 2:
            return None
        slides = any(self._machine.joint_by_id[joint].motion == "prismatic" for joint in factors)
        if slides and self._machine.joint_by_id[next(iter(factors))].motion == "prismatic":
            names, factors = (names[1], names[0]), dict(reversed(factors.items()))
        teeth = tuple(interface.id for interface in self._known.interfaces.between(*names))
        return _made("rack" if slides else "gear", names, factors, why, teeth)

    def _belts(self) -> Iterator[Transmission | None]:
        functions = self._known.functions
        for item in self._known.items:
            if "belt" in (item.kind, functions.kind(item.components[0])):
                yield from self._belt(item.components)

    def _belt(self, belt: Sequence[str]) -> Iterator[Transmission | None]:
        """Every pulley, and a carriage that is clamped to the belt, has the belt's speed."""
        assembly, machine = self._known.assembly, self._machine
        met = grouped((each.other(name), each.points) for name in belt for each in self._known.interfaces.of(name))
        middle = assembly[belt[0]].center
        paces: dict[str, tuple[str, float]] = {}
        normal = None
        wheels = [(name, axle) for name in met if name not in belt and (axle := self._axle(name))]
        for name, axle in sorted(wheels, key=lambda wheel: not wheel[1].driven):
            points, spin = np.concatenate(met[name]), self._spin(axle, name)
            normal = spin if normal is None else normal
            arms = points - foot_on_line(points, axle.origin, spin)
            is_inside = len(wheels) < 3 or arms.mean(axis=0) @ (axle.origin - middle) >= 0
            radius = self._known.items.of[name].dimensions.get("pitch_diameter", 2 * float(np.median(norm(arms)))) / 2
            paces.setdefault(axle.id, (name, math.copysign(radius, float(spin @ normal)) * (1 if is_inside else -1)))
        if not paces or normal is None:
            return
        driver, (wheel, pace) = next(iter(paces.items()))
        for joint, (name, other) in list(paces.items())[1:]:
            yield _made("belt", (wheel, name, belt[0]), {driver: pace, joint: -other}, "one belt runs round both")
        axle = machine.joint_by_id[driver]
        frame = axle.bodies[axle.bodies[0] == machine.body_of[wheel].id]
        for name in met:
            path = self._network.path(frame, machine.body_of[name].id)
            if len(path) == 1 and (slide := self._joints[path[0][0]]).motion == "prismatic" and not self._axle(name):
                strand = np.concatenate(met[name]).mean(axis=0) - axle.origin
                along = np.sign(cross(normal, strand) @ slide.twists[0, 3:]) * path[0][1]
                factors = {driver: pace * along, slide.id: -1.0}
                yield _made("belt", (wheel, name, belt[0]), factors, "it is clamped to the belt", slides=True)

    def _lead_screws(self) -> Iterator[Transmission | None]:
        for link, thread in self._joints.items():
            if thread.motion != "helical" or thread.axis is None or not thread.pitch:
                continue
            path = self._network.path(link.ends[0], link.ends[1], link)
            along = [
                (self._joints[each], sense * float(axis @ thread.axis))
                for each, sense in path
                if (axis := self._joints[each].axis) is not None and are_parallel(axis, thread.axis, ROUGHLY)
            ]
            turn, slide = ([each for each in along if each[0].motion == kind] for kind in ("revolute", "prismatic"))
            if len(turn) == len(slide) == 1:
                factors = {turn[0][0].id: turn[0][1] * thread.pitch / math.tau, slide[0][0].id: -slide[0][1]}
                yield _made("lead_screw", thread.components, factors, "a screw drives the slide", slides=True)

    def _axle(self, name: str, on_it: Array | None = None) -> MachineJoint | None:
        """The hinge of a component's body about which the component is a wheel."""
        component = self._known.assembly[name]
        point = component.center if on_it is None else on_it
        hinges = self._machine.joints_of(self._machine.body_of[name].id)
        for joint in sorted(hinges, key=lambda joint: joint.bodies[1] != self._machine.body_of[name].id):
            is_on_it = distance_to_line(point, joint.origin, joint.twists[0, :3]) < _CENTRED * component.solid.size
            if joint.motion == "revolute" and is_on_it:
                return joint
        return None

    def _spin(self, axle: MachineJoint, wheel: str) -> Array:
        """The wheel's rotation for each radian of the joint."""
        return axle.twists[0, :3] * (1 if axle.bodies[1] == self._machine.body_of[wheel].id else -1)

    def _rim(self, name: str, axle: MachineJoint) -> float:
        """The radius of a component's widest boss on its axle, or of its teeth."""
        component = self._known.assembly[name]
        shape = shape_of(component.solid)
        if shape.teeth:
            return shape.teeth.module * (shape.teeth.count + 2) / 2
        origin, axis = component.frame.local(axle.origin), axle.twists[0, :3] @ component.frame.rotation
        on_it = (boss for boss in shape.bosses if distance_to_line(boss.center, origin, axis) < 0.02 * boss.diameter)
        return max((boss.diameter / 2 for boss in on_it if boss.wrap > 1.5 * math.pi), default=0.0)


def _made(
    kind: Kind,
    components: tuple[str, ...],
    factors: dict[str, float],
    why: str,
    teeth: tuple[str, ...] = (),
    slides: bool = False,
) -> Transmission:
    first, *_, last = map(float, factors.values())
    ratio = abs(first / last) * (math.tau if slides or kind == "rack" else 1.0)
    name = content_id("transmission", tuple(sorted(factors)))
    values = tuple(map(float, factors.values()))
    return Transmission(name, kind, components, tuple(factors), values, ratio, (Evidence(why),), teeth)
