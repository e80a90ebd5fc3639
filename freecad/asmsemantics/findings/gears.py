"""Gears and racks that stand as if to mesh, and cannot."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

from ..geometry.frames import Array, cross, norm, unit
from ..geometry.lines import ROUGHLY, are_parallel
from ..model.verdicts import Evidence, Severity
from ..model.wording import mm
from . import toothing
from .design import Design
from .faults import Fault
from .toothing import Toothing

# How deep the teeth go into each other, in modules. It is 2 by design.
_LEAST_DEPTH = 1.3  # below this a pair of teeth lets go before the next one meets
_MOST_DEPTH = 2.12  # beyond this the usual backlash is used up
_FURTHEST = -1.0  # gears whose tips are further apart are not meant for each other
_ONE_MODULE, _ONE_ANGLE = 0.03, 3.0  # as a share, and in degrees
_PRESSURE_ANGLES = (14.5, 20.0, 25.0, 30.0)
_LEAST_FACE = 0.25  # of the narrower one


@dataclass(frozen=True, eq=False)
class _Mesh:
    wheel: Toothing
    mate: Toothing  # a wheel, a ring or a rack
    depth: float  # in mm, by which their tips pass each other
    face: float  # the width that they share; negative for a gap
    place: Array

    @property
    def components(self) -> tuple[str, str]:
        return self.wheel.component, self.mate.component

    @property
    def module(self) -> float:
        return (self.wheel.module + self.mate.module) / 2

    @property
    def is_engaged(self) -> bool:
        return self.depth > 0 and self.face > 0


def check(design: Design) -> Iterator[Fault]:
    gears = (c for c in design.components if design.functions.kind(c.id) == "gear")
    found = filter(None, (toothing.of_gear(gear, design.functions.standard_parts.get(gear.id)) for gear in gears))
    pairs = combinations(sorted(found, key=lambda each: (each.facing is not None, -each.side)), 2)
    meshes = [mesh for wheel, mate in pairs if (mesh := _mesh(wheel, mate))]
    # The smaller wheel of a cluster shows only in its interfaces.
    named = (
        design.interfaces.by_id[row] for row, each in design.functions.conventions.items() if each.effect == "meshes"
    )
    engaged = {frozenset(m.components) for m in meshes if m.is_engaged} | {frozenset(row.components) for row in named}
    for mesh in meshes:
        mates = Counter(name for pair in engaged if pair != frozenset(mesh.components) for name in pair)
        is_meant = mesh.is_engaged or not all(mates[name] for name in mesh.components)
        if is_meant and (fault := _fault(design, mesh)) and (mesh.face > 0 or not _is_exploded(design)):
            yield fault


def _is_exploded(design: Design) -> bool:
    adrift = sum(not any(design.touching(component.id)) for component in design.components)
    return adrift > max(2, len(design.components) / 2)


def _mesh(wheel: Toothing, mate: Toothing) -> _Mesh | None:
    if wheel.facing is not None or wheel.side < 0 or not are_parallel(wheel.axis, mate.axis, ROUGHLY):
        return None
    between = mate.center - wheel.center
    along = float(between @ wheel.axis)
    across = between - along * wheel.axis
    if mate.facing is not None:
        if abs(across @ cross(mate.facing, mate.axis)) > mate.length / 2:
            return None
        towards, depth = -mate.facing, wheel.tip + float(across @ mate.facing)
    elif norm(across) < wheel.module:  # a spline
        return None
    else:
        towards, depth = mate.side * unit(across), wheel.tip + mate.side * (mate.tip - float(norm(across)))
    narrower = min(wheel.width, mate.width)
    face = min(narrower, (wheel.width + mate.width) / 2 - abs(along))
    mesh = _Mesh(wheel, mate, depth, face, wheel.center + towards * (wheel.tip - depth / 2))
    if face > 0.05:
        return mesh if _FURTHEST < depth / mesh.module < 5 else None
    # Wheels in different planes pass each other freely. Only the exact distance shows that they were to mesh.
    is_exact = abs(depth / mesh.module - 2) < 0.15 and abs(wheel.module / mate.module - 1) < _ONE_MODULE
    return mesh if is_exact and face > -2 * narrower else None


def _fault(design: Design, mesh: _Mesh) -> Fault | None:
    overlaps = design.overlap_ids(*mesh.components)
    found = _of_form(mesh) if mesh.depth > 0 else None
    if not (found := found or _of_place(mesh, bool(overlaps))):
        return None
    severity, cause, why, figures = found
    message = f"{design.label(mesh.wheel.component)} and {design.label(mesh.mate.component)} {cause}"
    return Fault("gear_mismatch", severity, mesh.components, message, mesh.place, figures, overlaps, (why,))


_Cause = tuple[Severity, str, Evidence, dict[str, float]]


def _of_form(mesh: _Mesh) -> _Cause | None:
    a, b = mesh.wheel, mesh.mate
    if abs(a.module - b.module) > _ONE_MODULE * mesh.module:
        cause = f"have modules of {a.module:.3g} and {b.module:.3g}, so their teeth jam. Give both one module."
        return "error", cause, Evidence("Module", b.module, f"{a.module:.3g}", "mm"), {}
    if abs(a.helix - b.helix) > _ONE_ANGLE:
        cause = f"have helix angles of {a.helix:.0f}° and {b.helix:.0f}°, so their teeth cross. Give both one angle."
        return "error", cause, Evidence("Helix angle", b.helix, f"{a.helix:.0f}°", "deg"), {}
    if a.hand * b.hand * b.side > 0:
        cause = f"wind {'the same way' if b.side > 0 else 'opposite ways'}, so their teeth cross. Mirror one of them."
        return "error", cause, Evidence("On parallel shafts, outside teeth need opposite hands"), {}
    own, other = _usual_angle(a), _usual_angle(b)
    if own and other and own != other:
        cause = f"have pressure angles of about {own:g}° and {other:g}°, so they do not roll on each other. "
        return "warning", cause + "Give both one angle.", Evidence("Pressure angle", other, f"{own:g}°", "deg"), {}
    return None


def _usual_angle(teeth: Toothing) -> float | None:
    """Any other pressure angle shows shifted or relieved teeth, whose pitch circle is not known."""
    return next((angle for angle in _PRESSURE_ANGLES if abs((teeth.pressure_angle or 0.0) - angle) < 1.2), None)


def _of_place(mesh: _Mesh, do_overlap: bool) -> _Cause | None:
    narrower, error = min(mesh.wheel.width, mesh.mate.width), abs(mesh.depth - 2 * mesh.module)
    why = Evidence("Depth to which the teeth engage", mesh.depth, mm(2 * mesh.module), "mm")
    if mesh.depth < _LEAST_DEPTH * mesh.module:
        outcome = "slip" if mesh.depth > 0 else "do not meet"
        return "warning", f"are {mm(error)} too far apart, so their teeth {outcome}. Close up.", why, {"offset": error}
    if mesh.depth > _MOST_DEPTH * mesh.module and do_overlap:
        return "error", f"are {mm(error)} too close, so their teeth jam. Move them apart.", why, {"offset": error}
    if mesh.face < _LEAST_FACE * narrower:
        shared, shift = f"only {mm(mesh.face)}" if mesh.face > 0.05 else "none", narrower - mesh.face
        why = Evidence("Width that the teeth share", max(mesh.face, 0.0), mm(narrower), "mm")
        return "warning", f"share {shared} of their width. Move one {mm(shift)} along its axis.", why, {"offset": shift}
    return None
