"""Finds the joints that hold by shape."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from shapely.errors import ShapelyError

from ..geometry.frames import Frame
from ..model.assembly import Component
from ..model.functions import Functions
from ..model.interfaces import Interface
from ..model.interlocks import Interlock, Interlocks
from ..model.known import Known
from ..model.store import Store
from ..model.verdicts import Problem, content_id
from .bodies import JoinedPart
from .recognise import Recognised, recognise
from .surfaces import PARALLEL, joint_surface

_GEOMETRIES = frozenset({"plane", "cylinder", "cone"})
_TIGHTEST_FIT = 0.3  # mm that a wall may overlap: a laser's kerf, drawn as it is cut
_SLIVER = 5  # contact tolerances: a narrower surface is noise along an edge
_STEPS = 256  # pairs between reports of progress


def run(known: Known) -> Interlocks:
    assembly, pairs, functions = known.assembly, known.interfaces.by_pair, known.functions
    known.progress.begin("Recognising interlocks")
    hardware = _hardware(functions)
    unit_of = {component: unit.id for unit in known.parts.units for component in unit.components}
    memory, settings = Store(), (known.settings.contact_tolerance, known.settings.clearance_limit)
    rows: list[Interlock] = []
    problems: list[Problem] = []
    for done, ((a, b), interfaces) in enumerate(pairs.items()):
        if done % _STEPS == 0:
            known.progress.step(done, len(pairs))
        if len(interfaces) < 2 or a in hardware or b in hardware or unit_of.get(a, a) == unit_of.get(b, b):
            continue
        usable = _usable(interfaces, functions)
        if len(usable) < 2 or _are_parallel_planes(usable):
            continue
        known.progress.step(done, len(pairs))
        first, second = assembly[a], assembly[b]
        relative = first.frame.inverse() @ second.frame
        gears = (a in functions.standard_parts, b in functions.standard_parts)
        placed = (relative.matrix.round(6) + 0.0).tobytes()
        key = repr((first.solid.key, second.solid.key, placed, gears, [row.face_indices for row in usable], settings))
        if key not in (seen := memory.fetch(__name__, [key])):
            bodies = (
                JoinedPart(0, first.solid, Frame.identity(), gears[0]),
                JoinedPart(1, second.solid, relative, gears[1]),
            )
            try:
                seen[key] = _recognise(usable, first, bodies, known.settings.contact_tolerance)
            except (ArithmeticError, ValueError, ShapelyError) as error:  # degenerate outlines of a broken solid
                message = f"Whether {first.label} and {second.label} interlock could not be decided: {error}"
                problems.append(Problem("undecided", "interlocks", (a, b), message))
                continue
            memory.keep(__name__, seen)
        rows += [_placed(found, usable, first) for found in seen[key]]
    return Interlocks(tuple(rows), problems=tuple(problems))


def _hardware(functions: Functions) -> set[str]:
    """What is bought, or yields, does not interlock. A gear may: it is often printed with its joint."""
    standard = {component for component, part in functions.standard_parts.items() if part.category != "gear"}
    yielding = {component for component, function in functions.of.items() if function.deformable}
    return standard | yielding | {row.fastener for row in functions.fastenings} | set(functions.duplicates)


def _usable(interfaces: Sequence[Interface], functions: Functions) -> list[Interface]:
    usable = []
    for interface in interfaces:
        convention, patch = functions.conventions.get(interface.id), interface.patch
        if convention and convention.effect == "thread":
            return []
        # Two racks do not roll on each other: they are a row of tapers.
        if convention and convention.effect == "meshes" and not _are_racks(interface.components, functions):
            return []
        tightest = functions.rules.fits.press_fit * min(patch.radii) if patch.radii else _TIGHTEST_FIT
        if patch.geometry in _GEOMETRIES and (patch.kind != "interference" or patch.penetration <= tightest):
            usable.append(interface)
    return _without_second_sights(usable)


def _without_second_sights(interfaces: list[Interface]) -> list[Interface]:
    """In a shallow joint two faces may see each other past their own partners. That is no joint surface."""
    nearest: dict[tuple[int, int], float] = {}
    for row in interfaces:
        for face in _planes(row):
            nearest[face] = min(nearest.get(face, math.inf), row.separation)
    return [
        row
        for row in interfaces
        if not row.gap or max((nearest[face] for face in _planes(row)), default=math.inf) > row.gap / 2
    ]


def _planes(row: Interface) -> list[tuple[int, int]]:
    """Each as its side of the pair and its index."""
    return [(side, face) for side in (0, 1) for face in row.face_indices[side]] if row.geometry == "plane" else []


def _are_racks(components: Sequence[str], functions: Functions) -> bool:
    parts = (functions.standard_parts.get(component) for component in components)
    return all(part is None or part.subtype == "rack" for part in parts)


def _are_parallel_planes(interfaces: Sequence[Interface]) -> bool:
    if any(interface.geometry != "plane" for interface in interfaces):
        return False
    normals = np.array([interface.axis for interface in interfaces])
    return bool(np.abs(normals @ normals[0]).min() > PARALLEL)


def _recognise(
    interfaces: Sequence[Interface], first: Component, bodies: Sequence[JoinedPart], tolerance: float
) -> list[Recognised]:
    built = (joint_surface(number, interface, first) for number, interface in enumerate(interfaces))
    surfaces = [surface for surface in built if surface and surface.width > _SLIVER * tolerance]
    return list(recognise(surfaces, bodies, tolerance))


def _placed(found: Recognised, interfaces: Sequence[Interface], first: Component) -> Interlock:
    joint, components = found.joint, interfaces[0].components
    base, walls, corners = (
        tuple(sorted(interfaces[found.numbers[index]].id for index in members))
        for members in (joint.base, joint.walls, joint.corners)
    )
    return Interlock(
        id=content_id("interlock", tuple(sorted(components)), tuple(sorted(base + walls))),
        components=components,
        type=found.type,
        closed=joint.closed,
        compound=joint.compound,
        euler_angle=found.euler_angle,
        base=base,
        walls=walls,
        directions=tuple(first.frame.directions(direction) for direction in found.directions),
        evidence=found.evidence,
        corners=corners,
        tongue=None if joint.owner is None else components[joint.owner],
        center=first.frame.points(found.center),
        play=found.play,
        base_gap=found.base_gap,
        dimensions={name: float(value) for name, value in joint.dimensions.items()},
        counts=found.counts,
    )
