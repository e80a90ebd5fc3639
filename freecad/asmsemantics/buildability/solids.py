"""The components as polyhedra for the sweep, and what each pair of them is allowed."""

from __future__ import annotations

import math
from collections import OrderedDict
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..geometry import screw_theory
from ..geometry.batches import in_grains
from ..geometry.frames import Array, cross, norm
from ..geometry.lines import (
    are_parallel,
    distance_to_line,
)
from ..geometry.polyhedron import Polyhedron
from ..geometry.solid import Solid
from ..geometry.surfaces import Surface
from ..kernel.closed_mesh import closed_meshes
from ..kernel.mesh import Mesh
from ..model.interfaces import Interface
from ..model.kinds import THREADED
from ..model.known import Known
from ..model.parts import StandardPart
from ..model.verdicts import Problem

# Whose size a tube takes where several parts could give it.
_TUBE_GIVERS = ("screw", "stud", "insert", "nut", "rivet")
_LEAST_SKIN = 0.02
# An overlap is met by shrinking both parts, by at most this much each. More would turn small features inside out.
_MOST_SHRINKING = 0.4
_SHRINKING_STEP = 0.025
# A thread's roots and crests lie between these shares of its nominal radius, however it is drawn.
_THREAD_BAND = 0.6, 1.15
_LEAST_AREA = 0.5  # mm2: a smaller contact is left to the sweep
_PLACED_KEPT = 4000  # polyhedra, which bounds the memory


@dataclass(frozen=True, eq=False)
class Tube:
    """The space between two radii about an axis."""

    origin: Array
    axis: Array
    inner: float
    outer: float

    def runs_along(self, twist: Array) -> bool:
        direction, point = screw_theory.axis_of(twist, self.origin)
        return bool(are_parallel(direction, self.axis) and norm(point - self.origin) < 0.2 * self.outer)

    def holds(self, shape: Polyhedron) -> Array:
        """Which triangles (m,) lie in it."""
        spokes = cross(shape.vertices - self.origin, self.axis)
        corners = spokes[shape.triangles]
        inside = (norm(spokes) <= self.outer)[shape.triangles].all(axis=1)
        # A triangle across a flat end has all its corners on the rim.
        return inside & (norm(corners + np.roll(corners, 1, axis=1)).min(axis=1) >= 2 * self.inner)


@dataclass(eq=False)
class Allowance:
    """How two components may pass each other."""

    depth: float = 0.0  # they overlap by so much as drawn, and may go on doing so
    tube: Tube | None = None  # of a thread or a knurl, which is no obstacle to a motion along it
    tube_depth: float = 0.0
    threaded: bool = False
    meshes: bool = False
    clashes: bool = False  # an overlap that no convention explains, or a pair that could not be decided
    normals: list[Array] = field(default_factory=list)  # of surface contacts, out of the first in sorted order


_NONE = Allowance()


class Solids:
    def __init__(self, known: Known) -> None:
        self.assembly = known.assembly
        self.skin = max(_LEAST_SKIN, known.settings.contact_tolerance)
        known.progress.begin("Meshing shapes")
        meshes = closed_meshes(known, known.assembly)
        self._meshes = {key: mesh for key, mesh in meshes.items() if isinstance(mesh, Mesh)}
        self.problems = [_unmeshed(part.id, part.label) for part in self.assembly if part.solid.key not in self._meshes]
        left_out = known.items.surplus.difference(known.items.duplicates)  # a copy goes with its original
        self.components = [part for part in self.assembly if part.solid.key in self._meshes and part.id not in left_out]
        self.standard = {
            name: part.moved(self.assembly[name].frame) for name, part in known.functions.standard_parts.items()
        }
        self.allowances = _allowances(known, self.standard)
        self._shapes: dict[str, Polyhedron] = {}
        self._placed: OrderedDict[tuple[str, float, Tube | None], Polyhedron] = OrderedDict()

    def allowance(self, a: str, b: str) -> Allowance:
        return self.allowances.get((a, b) if a < b else (b, a), _NONE)

    def of(self, component: str, shrinking: float = 0.0, without: Tube | None = None) -> Polyhedron:
        key = component, shrinking, without
        if shape := self._placed.get(key):
            self._placed.move_to_end(key)
            return shape
        if shrinking:
            shape = self.of(component, 0.0, without).shrunk(shrinking)
        elif without:
            shape = self.of(component).only(~without.holds(self.of(component)))
        else:
            part = self.assembly[component]
            shape = self._shape(part.solid).moved(part.frame)
        self._placed[key] = shape
        if len(self._placed) > _PLACED_KEPT:
            self._placed.popitem(last=False)
        return shape

    def vertices(self, component: str) -> Array:
        part = self.assembly[component]
        return part.frame.points(self._shape(part.solid).vertices)

    def stance(self, component: str) -> int:
        """The same number for components that differ only in where they stand."""
        return self._stances[self.assembly.index_of[component]]

    @cached_property
    def _stances(self) -> list[int]:
        numbers: dict[tuple[str, bytes], int] = {}
        turns = zip(self.assembly, in_grains(self.assembly.rotations * 1e9))
        return [numbers.setdefault((part.solid.key, turn.tobytes()), len(numbers)) for part, turn in turns]

    def facing(
        self, a: str, b: str, twist: Array | None, journal: Tube | None = None
    ) -> tuple[Polyhedron, Polyhedron, float]:
        """Two components' polyhedra for a sweep, and its `behind`. No twist means that one has left its place.

        What lies in the `journal` is left out.
        """
        shrinking, tube, behind = self.terms(a, b, twist, journal)
        return self.of(a, shrinking, tube), self.of(b, shrinking, tube), behind

    def terms(self, a: str, b: str, twist: Array | None, journal: Tube | None) -> tuple[float, Tube | None, float]:
        """By how much both are shrunk, what is left out of them, and the sweep's `behind`."""
        allowed = self.allowance(a, b)
        tube = allowed.tube if allowed.tube and twist is not None and allowed.tube.runs_along(twist) else None
        tube = journal or tube
        shrinking = self.shrinking(a, b)
        left = max(allowed.depth - 2 * shrinking, 0.0 if tube else allowed.tube_depth)
        return shrinking, tube, 1.5 * left

    def shrinking(self, a: str, b: str) -> float:
        steps = math.ceil(self.allowance(a, b).depth / 2 / _SHRINKING_STEP)
        return min(steps * _SHRINKING_STEP, _MOST_SHRINKING)

    def _shape(self, solid: Solid) -> Polyhedron:
        if solid.key not in self._shapes:
            mesh = self._meshes[solid.key]
            self._shapes[solid.key] = Polyhedron.inside(mesh.vertices, mesh.triangles, self.skin + _bulges(solid, mesh))
        return self._shapes[solid.key]


def _unmeshed(component: str, label: str) -> Problem:
    message = f"{label} could not be meshed, so it has no step and stands in nothing's way. Repair its shape."
    return Problem("unmeshed", "buildability", (component,), message)


def _bulges(solid: Solid, mesh: Mesh) -> Array:
    """How far each triangle's face is drawn outside the material, as the chords of a hole are."""
    bulges = np.zeros(len(mesh.triangles))
    order = np.argsort(mesh.face_numbers, kind="stable")
    starts = np.searchsorted(mesh.face_numbers[order], np.arange(mesh.face_numbers.max() + 2))
    for face in solid.faces:
        if face.kind == "plane" or (face.sense > 0 and face.kind in ("cylinder", "cone", "sphere")):
            continue
        rows = np.concatenate(
            [order[slice(*starts[number : number + 2])] for number in face.numbers if number + 1 < len(starts)]
            or [order[:0]]
        )
        if isinstance(face.surface, Surface):
            corners = mesh.vertices[mesh.triangles[rows]]
            outside = face.sense * face.surface.distance((corners + np.roll(corners, 1, axis=1)) / 2)
            bulges[rows] = min(outside.max(initial=0), 4 * mesh.deflection)
        else:
            bulges[rows] = 1.5 * mesh.deflection
    return bulges


def _allowances(known: Known, standard: dict[str, StandardPart]) -> dict[tuple[str, str], Allowance]:
    found: dict[tuple[str, str], Allowance] = {}

    def between(a: str, b: str) -> Allowance:
        return found.setdefault((min(a, b), max(a, b)), Allowance())

    conventions = known.functions.conventions
    for fastening in known.functions.fastenings:
        if (part := standard.get(fastening.fastener)) and part.category in THREADED:
            for other in fastening.threaded_into:
                between(fastening.fastener, other).threaded = True
    for (a, b), rows in known.interfaces.by_pair.items():
        allowed = between(a, b)
        effects = [conventions[row.id].effect if row.id in conventions else None for row in rows]
        threads = [row for row, effect in zip(rows, effects) if effect == "thread"]
        allowed.threaded |= bool(threads)
        allowed.meshes = "meshes" in effects
        parts = [standard[name] for name in (a, b) if name in standard]
        modelled = any(part.pitch_source == "measured" for part in parts)
        if allowed.threaded or modelled or any(row.kind == "interference" for row in rows):
            allowed.tube = _tube(parts, threads, allowed.threaded)
        for row, effect in zip(rows, effects):
            in_tube = allowed.tube is not None and row.geometry != "plane"
            if row.kind == "interference":
                allowed.clashes |= effect is None
                if in_tube and (effect is not None or row.geometry == "cylinder"):
                    allowed.tube_depth = max(allowed.tube_depth, row.penetration)
                else:
                    allowed.depth = max(allowed.depth, row.penetration)
            if not in_tube and _bears(row):
                allowed.normals.append(row.normals if a < b else -row.normals)
    for problem in known.interfaces.problems:
        if len(problem.components) == 2:
            between(*problem.components).clashes = True
    return found


def _bears(row: Interface) -> bool:
    surface = row.geometry in ("plane", "cylinder", "cone", "sphere")
    return row.kind == "contact" and surface and row.shared_area > _LEAST_AREA


def _tube(parts: list[StandardPart], threads: list[Interface], threaded: bool) -> Tube | None:
    kinds = [kind for kind in _TUBE_GIVERS if kind != ("rivet" if threaded else "nut")]
    sized = [part for part in parts if part.category in kinds and "nominal_diameter" in part.dimensions]
    if sized:
        part = min(sized, key=lambda part: kinds.index(part.category))
        radius = part.dimensions["nominal_diameter"] / 2
        if part.category == "insert" and not any(row.radii and max(row.radii) < 1.1 * radius for row in threads):
            return Tube(part.origin, part.axis, 1.05 * radius, part.dimensions.get("outer_diameter", 4 * radius) * 0.55)
        return Tube(part.origin, part.axis, _THREAD_BAND[0] * radius, _THREAD_BAND[1] * radius)
    for row in threads:
        if (axis := row.axis) is not None and row.geometry != "plane":
            radii = distance_to_line(row.points, row.origin, axis)
            return Tube(row.origin, axis, 0.75 * float(radii.min()), 1.25 * float(radii.max()))
    return None
