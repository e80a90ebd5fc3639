"""What each interface of a pair means for motion. Functions come first, and the surfaces after them."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..data import threads
from ..geometry.frames import Array, norm
from ..geometry.lines import are_parallel, are_square, distance_to_line
from ..model.interfaces import Cylindrical, Directed, Interface, Planar
from ..model.kinds import MALE_THREADED
from ..model.known import Known
from ..model.mobility import Role
from ..model.parts import StandardPart
from .gears import mesh_wrench

# A bore guides or seats a part when it goes at least about half way round it.
_ENCLOSING = 0.9 * math.pi
_DEFAULT_PITCH = 0.15  # of the diameter, for a thread that no table knows
_ROLE_OF_EFFECT: dict[str | None, Role] = {"thread": "thread", "holds": "holds", "meshes": "mesh", "yields": "idle"}


@dataclass(frozen=True, eq=False, slots=True)
class InterfaceRole:
    """An interface's role. What its own surface does not tell is given here, in global coordinates."""

    interface: Interface
    role: Role
    pitch: float = 0.0
    axis: tuple[Array, Array] | None = None  # a point and a direction
    wrench: Array | None = None


class Roles:
    def __init__(self, known: Known) -> None:
        self._known = known
        self._functions = functions = known.functions
        self._interlocked = known.interlocks.constraining
        self.deformable = {name for name, function in functions.of.items() if function.deformable}
        self.ignored = self.deformable | functions.not_in_product
        self.bearings = {part.id for part in known.assembly if functions.kind(part.id) == "bearing"}
        self._keys = {name for name, function in functions.of.items() if function.name == "key"}

    def read(self, interfaces: list[Interface]) -> list[InterfaceRole]:
        """A reading for each interface of one pair."""
        a, b = interfaces[0].components
        if a in self.ignored or b in self.ignored:
            return [InterfaceRole(row, "idle") for row in interfaces]
        roles = [self._role(row, interfaces) for row in interfaces]
        readings = [self._resting(row, role) or InterfaceRole(row, role) for row, role in zip(interfaces, roles)]
        if (a in self.bearings or b in self.bearings) and b not in self._known.parts.mates(a):
            return self._at_bearing(readings)
        if "mesh" in roles:
            return self._as_mesh(readings)
        return self._as_thread(readings) if "thread" in roles else readings

    def _role(self, interface: Interface, siblings: list[Interface]) -> Role:
        patch, convention = interface.patch, self._functions.conventions.get(interface.id)
        effect = convention.effect if convention else None
        if effect in _ROLE_OF_EFFECT:
            return _ROLE_OF_EFFECT[effect]
        if patch.kind == "contact":
            return "idle" if self._only_grazes(interface) else "contact"
        if effect == "guides" or interface.id in self._interlocked:
            return "play"
        if convention:
            return "idle"
        if patch.kind == "interference":
            # Too deep for a fit, it is a clash; but a shaft in a hole, or a face on a face, is still meant to bear.
            return "idle" if patch.geometry == "freeform" else "contact"
        return "play" if self._guides(interface, siblings) else "idle"

    def _resting(self, interface: Interface, role: Role) -> InterfaceRole | None:
        """A shaft that has taken up its running play touches along a line, and is guided all the same."""
        patch = interface.patch
        if not isinstance(interface, Directed) or patch.geometry != "line":
            return None
        if role != "contact" or patch.radii is None or patch.inner is None:
            return None
        shaft, bore = patch.radii[patch.inner], patch.radii[1 - patch.inner]
        if bore - shaft > self._functions.rules.fits.guiding_play * shaft * (1 + 1e-6):
            return None
        center = interface.center + interface.normals[0] * (shaft if patch.inner else -shaft)
        return InterfaceRole(interface, "play", axis=(center, interface.axis))

    def _only_grazes(self, interface: Interface) -> bool:
        if not interface.grazing:
            return False
        if interface.geometry == "circle":  # a rim that bears all round is a seat
            return interface.wrap is not None and interface.wrap < _ENCLOSING
        for name, faces in zip(interface.components, interface.face_indices):
            component = self._known.assembly[name]
            for face in (component.solid.faces[index] for index in faces):
                if face.kind == "cone" and interface.geometry == "point":  # a tip is made to bear
                    apex = component.frame.points(face.canonical.origin)
                    if norm(apex - interface.center) < 10 * self._known.settings.contact_tolerance:
                        return False
        return True

    def _guides(self, interface: Interface, siblings: list[Interface]) -> bool:
        patch, share = interface.patch, self._functions.rules.fits.guiding_play
        if patch.geometry == "plane" and (key := next((c for c in interface.components if c in self._keys), None)):
            part = self._functions.standard_parts.get(key)
            return part is not None and patch.separation <= share * part.dimensions.get("width", 0.0)
        if isinstance(interface, Planar):
            return any(self._has_end_play(interface, row, siblings) for row in siblings if isinstance(row, Cylindrical))
        if patch.geometry not in ("cylinder", "sphere") or not patch.radii:
            return False
        if patch.separation > share * min(patch.radii) * (1 + 1e-6):
            return False
        return not isinstance(interface, Cylindrical) or _encloses(interface, siblings)

    def _has_end_play(self, shoulder: Planar, fit: Cylindrical, siblings: list[Interface]) -> bool:
        """Whether a shoulder stands within running play of the end of the bore in which its shaft turns."""
        if shoulder.separation > self._functions.rules.fits.guiding_play * 2 * min(fit.radii) * (1 + 1e-6):
            return False
        axis = fit.axis
        is_square = are_parallel(shoulder.axis, axis)
        if not is_square or distance_to_line(shoulder.center, fit.origin, axis) > max(fit.radii):
            return False
        if any(row.kind == "contact" and isinstance(row, Planar) for row in siblings):
            return False  # the slide is stopped already, and the play is there so as not to fight over it
        return self._role(fit, siblings) in ("contact", "play") and _encloses(fit, siblings)

    def _as_thread(self, readings: list[InterfaceRole]) -> list[InterfaceRole]:
        """However many lumps a thread is drawn as, it is one constraint."""
        drawn = [reading.interface for reading in readings if reading.role == "thread"]
        chosen = next((row for row in drawn if isinstance(row, Cylindrical)), drawn[0])
        parts = [(name, part) for name in chosen.components if (part := self._functions.standard_parts.get(name))]
        parts.sort(key=lambda named: named[1].category not in MALE_THREADED)
        hand = -1 if parts and parts[0][1].left_handed else 1
        pitch = hand * _pitch(chosen, [part for _, part in parts])
        thread = InterfaceRole(chosen, "thread", pitch)
        if not isinstance(chosen, Cylindrical):
            axis = self._axis(*parts[0]) if parts else self._round_axis(drawn)
            thread = InterfaceRole(chosen, "thread", pitch, axis) if axis else InterfaceRole(chosen, "holds")
        return _only(thread, readings, "thread")

    def _as_mesh(self, readings: list[InterfaceRole]) -> list[InterfaceRole]:
        teeth = [reading.interface for reading in readings if reading.role == "mesh"]
        wrench = mesh_wrench(self._known, teeth)
        return _only(InterfaceRole(teeth[0], "idle" if wrench is None else "mesh", wrench=wrench), readings, "mesh")

    def _at_bearing(self, readings: list[InterfaceRole]) -> list[InterfaceRole]:
        """A bearing is one body, which its seat holds and in which its shaft turns."""
        siblings = [reading.interface for reading in readings]
        for side, name in enumerate(siblings[0].components):
            if name not in self.bearings:
                continue
            races = [self._race(row, side, siblings) for row in siblings]
            if "bore" in races:
                chosen = siblings[races.index("bore")]
                part = self._functions.standard_parts.get(name)
                pivot = InterfaceRole(chosen, "pivot", axis=self._axis(name, part) if part else None)
                return [pivot if row is chosen else InterfaceRole(row, "idle") for row in siblings]
            if "seat" in races:
                return [InterfaceRole(r.interface, "holds") if race else r for r, race in zip(readings, races)]
        return [InterfaceRole(row.interface, "idle") if row.role in ("thread", "mesh") else row for row in readings]

    def _race(self, interface: Interface, side: int, siblings: list[Interface]) -> str | None:
        """ "bore" or "seat" where the interface carries the bearing's radial load."""
        name, patch = interface.components[side], interface.patch
        part = self._functions.standard_parts.get(name)
        if part is None or not {"inner_diameter", "outer_diameter"} <= part.dimensions.keys():
            if patch.geometry != "cylinder" or self._role(interface, siblings) == "idle":
                return None
            return "seat" if patch.inner == side else "bore"
        center, axis = self._axis(name, part)
        radius = float(distance_to_line(interface.points, center, axis).mean())
        inside = radius < (part.dimensions["inner_diameter"] + part.dimensions["outer_diameter"]) / 4
        if isinstance(interface, Cylindrical):
            if not are_parallel(interface.axis, axis) or inside == (patch.inner == side):
                return None
            if inside:
                return "bore"
            snug = patch.separation <= self._functions.rules.fits.guiding_play * radius
            return "seat" if snug and _encloses(interface, siblings) else None
        # A hexagonal bore, or a thread that is drawn with its ridges.
        radial = not isinstance(interface, Planar) or are_square(interface.axis, axis)
        return "bore" if inside and radial and radius < 0.6 * part.dimensions["inner_diameter"] else None

    def _axis(self, name: str, part: StandardPart) -> tuple[Array, Array]:
        frame = self._known.assembly[name].frame
        return frame.points(part.center), frame.directions(part.axis)

    def _round_axis(self, interfaces: list[Interface]) -> tuple[Array, Array] | None:
        for interface in interfaces:
            for name, faces in zip(interface.components, interface.face_indices):
                component = self._known.assembly[name]
                for face in (component.solid.faces[index] for index in faces):
                    if face.kind == "cylinder":
                        surface = face.canonical.moved(component.frame)
                        return surface.origin, surface.axis
        return None


def _only(chosen: InterfaceRole, readings: list[InterfaceRole], role: Role) -> list[InterfaceRole]:
    """The readings, with `chosen` standing for all of that role."""
    return [
        chosen
        if row.interface is chosen.interface
        else InterfaceRole(row.interface, "idle")
        if row.role == role
        else row
        for row in readings
    ]


def _encloses(interface: Cylindrical, siblings: list[Interface]) -> bool:
    """Whether the cylinder, with the other pieces of its bore, goes far enough round."""
    if interface.wrap >= _ENCLOSING:
        return True
    axis, origin, radius = interface.axis, interface.origin, min(interface.radii)
    pieces = (row for row in siblings if isinstance(row, Cylindrical))
    coaxial = (row for row in pieces if distance_to_line(row.origin, origin, axis) < 0.05 * radius)
    return sum(row.wrap for row in coaxial) >= _ENCLOSING


def _pitch(interface: Interface, parts: list[StandardPart]) -> float:
    for part in parts:
        if pitch := part.dimensions.get("pitch"):
            return pitch
    sizes = [part.dimensions["nominal_diameter"] for part in parts if "nominal_diameter" in part.dimensions]
    diameter = sizes[0] if sizes else 2 * max(interface.radii or (float(np.ptp(interface.patch.points)) / 2,))
    thread = threads.of_size(diameter)
    return thread.pitch if thread else _DEFAULT_PITCH * diameter
