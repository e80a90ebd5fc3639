"""What may be a fastener, as a rod along an axis. Station 0 is under its head, or at its first end."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..data import threads
from ..geometry.lines import distance_to_line
from ..geometry.solid import Face
from ..model.assembly import Component
from ..model.interfaces import Cylindrical, Interface, Planar
from ..model.parts import StandardPart
from ..model.stacks import Shank, ShankKind
from ..shapes.description import shape_of
from ..shapes.profile import TurnedProfile
from . import plain_nuts
from .scene import Scene

_MOST_RIVET_FACES = 16
_LEAST_HEAD = 1.15  # in diameters of the shank
_STUB = 0.6  # diameters: no screw is sold this short, so it is one that is drawn as its head only
_CUTS_THREAD = re.compile(
    r"(wood|chipboard|drywall|sheet.?metal|tapping|forming).?screw|self.?tap|(holz|blech|spanplatten)schraube", re.I
)


def find(scene: Scene) -> Iterator[Shank]:
    for component in scene.components:
        category = scene.category(component.id)
        if category in ("nut", "washer", "insert", "bearing") or scene.mates(component.id)[0] != component.id:
            continue
        if component.id in scene.sealed or is_drive_filled(scene, component.id):
            continue
        readings = ("screw", "rivet", "stud", "pin") if category in (None, "screw", "rivet", "stud", "pin") else ()
        if category is None and (rivet := _set_rivet(scene, component.id)):
            yield rivet
        elif (part := scene.reading(component.id, *readings)) and not _has_other_threads(scene, component.id, part):
            shank = _behind_shoulder(scene, _standard(component, part))
            if _cuts_thread(shank, part, component.names):
                shank = replace(shank, cuts_thread=True)
            if not (
                scene.conventions.threads.ends_only and shank.head_diameter and shank.length < _STUB * shank.diameter
            ):
                yield shank
        else:
            yield from _custom(scene, component.id)


def _cuts_thread(shank: Shank, part: StandardPart, names: tuple[str, ...]) -> bool:
    """A wood or a tapping screw has a point, or a coarser pitch than a machine screw. Drawn blunt, it has its name."""
    if shank.kind != "screw" or part.category != "screw":
        return False
    is_coarse = part.dimensions.get("pitch", 0.0) > 1.2 * shank.pitch
    return is_coarse or (part.tip == "cone" and part.drive != "none") or any(map(_CUTS_THREAD.search, names))


def is_drive_filled(scene: Scene, component: str) -> bool:
    """A "set screw" with a part in its slot or its socket is a keyed shaft or a hub."""
    part = scene.parts.verdicts.get(component)
    if part is None or part.subtype != "set_screw" or part.corrected or component in scene.marks.functions:
        return False
    drive = set(part.faces.get("drive", ()))
    rows = (row for row in scene.touching(component) if row.kind == "contact")
    return sum(not drive.isdisjoint(row.faces_of(component)) for row in rows) > 2


def _has_other_threads(scene: Scene, component: str, part: StandardPart) -> bool:
    """Whether a doubtful screw, or a rod, is threaded at another diameter than that reading has."""
    if part.corrected or (part.category in ("screw", "rivet") and scene.category(component)):
        return False
    drawn = part.drawn_diameter or part.nominal_diameter
    return any(
        abs(shank.drawn - drawn) > 0.02 * drawn or (shank.kind == "screw" and part.category == "pin")
        for shank in _custom(scene, component)
    )


def _standard(component: Component, part: StandardPart) -> Shank:
    sizes, origin, axis = part.dimensions, component.frame.points(part.origin), component.frame.directions(part.axis)
    diameter = sizes.get("nominal_diameter") or part.drawn_diameter or 0.0
    head = sizes.get("head_diameter") or sizes.get("width_across_flats") or 1.7 * diameter
    kind: ShankKind = "rivet" if part.category == "rivet" else "screw"
    if part.subtype == "set_screw":
        kind, head = "set_screw", 0.0
    elif part.category in ("stud", "pin"):
        kind, head = "rod", 0.0
    sink = sizes.get("head_height", (head - diameter) / 2) if "countersunk" in (part.head or "") else 0.0
    thread = threads.of_size(diameter, sizes.get("pitch"))
    drawn = part.drawn_diameter or diameter
    return Shank(component.id, kind, origin, axis, diameter, drawn, part.extent[1], head, sink, thread, part)


def _behind_shoulder(scene: Scene, shank: Shank) -> Shank:
    """A thinner end may be a thread drawn at its core. It is a size of its own where its step bears on its hole."""
    name, part = shank.component, shank.part
    if shank.kind != "screw" or part is None or part.corrected:
        return shank
    for row in scene.touching(name):
        if not isinstance(row, Cylindrical) or row.kind == "clearance":
            continue
        end, bore = 2 * row.shaft_radius, 2 * row.bore_radius
        if row.shaft != name or end > 0.9 * shank.diameter or not (thread := threads.of_size(end)):
            continue
        seats = [
            (float((seat.center - shank.origin) @ shank.axis), seat.other(name))
            for seat in scene.touching(name)
            if seat.kind == "contact" and isinstance(seat, Planar)
        ]
        steps_down = any(0.5 < station < shank.length - 0.5 and on == row.other(name) for station, on in seats)
        if steps_down and (threads.is_tap_size(bore, end) or all(station > 0.5 for station, _ in seats)):
            return replace(shank, diameter=thread.major, drawn=end, thread=thread)
    return shank


def _set_rivet(scene: Scene, component: str) -> Shank | None:
    """A small part whose waist fills the holes of two others, with a head at each end."""
    solid = scene.assembly[component].solid
    if len(solid.faces) > _MOST_RIVET_FACES:
        return None
    rows = [row for row in scene.touching(component) if isinstance(row, Cylindrical) and row.shaft == component]
    if len({row.other(component) for row in rows}) < 2:
        return None
    drawn = 2 * rows[0].shaft_radius
    shank = _stretch(scene, component, rows[0], drawn, drawn)
    return shank if shank and shank.kind == "rivet" else None


def _custom(scene: Scene, component: str) -> Iterator[Shank]:
    """The stretches of a part that no rule of shape knows, where a nut or a tapped hole shows a thread."""
    seen: set[int] = set()
    for row in scene.touching(component):
        if not isinstance(row, Cylindrical) or row.shaft != component or not seen.isdisjoint(row.faces_of(component)):
            continue
        shaft, bore = 2 * row.shaft_radius, 2 * row.bore_radius
        nut = scene.reading(row.other(component), "nut", "insert")
        if row.kind == "interference" and shaft - bore <= scene.conventions.fits.press_fit * shaft:
            continue
        if nut and nut.category == scene.category(row.other(component)):
            nominal = nut.dimensions["nominal_diameter"]
            diameter = nominal if threads.could_be_thread(shaft, nominal) else shaft
        elif (
            (
                (block := scene.block(row.other(component)))
                and plain_nuts.suits(block, shaft)
                and _is_headed(scene, component)
            )
            or (row.kind == "interference" and threads.is_tap_size(bore, shaft) and not _is_one_of_several(scene, row))
            or _may_be_trapezoidal(scene, row, shaft, bore)
        ):
            diameter = shaft
        else:
            continue
        seen.update(row.faces_of(component))
        shank = _stretch(scene, component, row, shaft, diameter)
        # Only a head tells a screw in the wrong nut from a shaft in a block that looks like a nut.
        if shank and (shank.thread or shank.kind == "screw" or not nut or threads.is_tap_size(bore, shaft)):
            yield shank


def _is_one_of_several(scene: Scene, row: Cylindrical) -> bool:
    """Pegs side by side in one part are pressed in: none of them could be turned."""
    return any(
        other.kind == "interference"
        and isinstance(other, Cylindrical)
        and other.shaft == row.shaft
        and distance_to_line(other.origin, row.origin, row.axis) > max(row.radii)
        for other in scene.interfaces.between(*row.components)
    )


def _may_be_trapezoidal(scene: Scene, row: Cylindrical, shaft: float, bore: float) -> bool:
    """Whether it has the sizes of such a thread, and room for its nut to travel."""
    if not (thread := threads.other_drawn_as(shaft, bore)) or thread.is_for_pipes:
        return False
    solid = scene.assembly[row.shaft].solid
    longest = max(float(np.ptp(solid.faces[index].box, axis=0).max()) for index in row.face_indices[row.inner])
    return longest > row.span[1] - row.span[0] + 4 * max(row.radii)


def _is_headed(scene: Scene, component: str) -> bool:
    pin = scene.reading(component, "pin")
    return pin is not None and pin.subtype == "other"


def _stretch(scene: Scene, name: str, row: Interface, drawn: float, diameter: float) -> Shank | None:
    """The shank that a cylinder in this interface makes, told by how wide and how long the part is beyond its ends."""
    component = scene.assembly[name]
    faces = (component.solid.faces[index] for index in row.faces_of(name))
    face = next((f for f in faces if f.kind == "cylinder" and abs(2 * f.canonical.radius - drawn) < 1e-3), None)
    if face is None:
        return None
    profile = shape_of(component.solid).profile_about(face.canonical.frame)
    below, above = _width_before(profile, face, drawn), _width_before(profile.flipped, face, drawn)
    if above > below:
        profile, below, above = profile.flipped, above, below
    low, high = profile.zones[face.index].low, profile.zones[face.index].high
    widest, beyond, wide = 2 * profile.radius, profile.length - high, _LEAST_HEAD * drawn
    kind: ShankKind = "spindle"
    if widest < wide:
        kind, low, high = "rod", 0.0, profile.length
    elif above > wide and widest < 3 * drawn and max(low, beyond) < 1.2 * drawn:
        kind = "rivet"
    elif above < wide and widest < 3 * diameter and low < 1.6 * diameter and beyond < diameter:
        kind, high = "screw", profile.length
    line, head = component.frame @ profile.frame, below if below > wide else 0.0
    start = line.origin + low * line.axis
    return Shank(name, kind, start, line.axis, diameter, drawn, high - low, head, thread=threads.of_size(diameter))


def _width_before(profile: TurnedProfile, shank: Face, drawn: float) -> float:
    """The greatest diameter up to the station at which a shank's face starts."""
    zone = profile.zones[shank.index]
    width = profile.width_before(zone.low + 1e-3)
    # The other leg of a U-bolt is level with this one's free end, and is no head on it.
    wider = (profile.zones[index] for index in shank.neighbours if 2 * profile.zones[index].outer > _LEAST_HEAD * drawn)
    is_free = zone.low < 0.3 * drawn and all(other.low + other.high > zone.low + zone.high for other in wider)
    return min(width, drawn) if is_free else width
