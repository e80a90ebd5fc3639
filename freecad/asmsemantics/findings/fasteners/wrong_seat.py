"""A head, a nut or a washer that does not suit what it bears on."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...geometry.frames import Frame
from ...geometry.lines import distance_to_line, openings
from ...geometry.rays import flat_crossings
from ...geometry.spans import span_of
from ...model.interfaces import Cylindrical
from ...model.kinds import FASTENERS
from ...model.stacks import Layer, Seating, Shank
from ...model.verdicts import Evidence
from ...model.wording import mm
from ..design import Design
from ..faults import Fault
from .naming import named

_LEAST_LEDGE = 0.2  # of what a head or a washer has beyond the shank
_ONE_ANGLE = 4.0  # degrees; the usual countersinks of 82°, 90° and 100° are twice as far apart
_FLATTEST = 125.0  # degrees
_ANGLES = np.arange(24) * math.pi / 12
_RING = np.stack((np.cos(_ANGLES), np.sin(_ANGLES), 0 * _ANGLES), axis=1)


@dataclass(frozen=True)
class _Flat:
    """The flat face with which a head, a nut or a washer bears."""

    component: str
    name: str
    across: float
    station: float
    sense: int  # 1 where it presses towards the tip

    def widest_opening(self, shank: Shank) -> float:
        return self.across - _LEAST_LEDGE * (self.across - shank.diameter)


@dataclass(frozen=True)
class _Countersink:
    angle: float
    mouth: float  # its greatest diameter
    stations: tuple[float, float]  # rising


def check(design: Design, seating: Seating) -> Iterator[Fault]:
    shank, nut = seating.shank, seating.anchor
    # A screw whose head has nothing under it passes for a stop, so only one that has a job elsewhere is left out.
    has_other_job = seating.is_adjusted and (seating.tip or len(seating.holders) > 1 or seating.is_seated)
    if has_other_job or seating.function == "lead_screw" or not seating.stack.layers:
        return
    if shank.kind == "screw" and shank.sink:
        yield from _countersunk(design, seating)
    elif shank.kind == "screw" and shank.head_diameter and not seating.shoulder and not _lies_on_cone(seating):
        head = _Flat(shank.component, f"The head of {named(design, shank)}", shank.head_diameter, 0.0, 1)
        yield from _flat(design, seating, head)
    if nut and nut.nut and nut.is_nut and (across := _across(nut)):
        yield from _flat(design, seating, _Flat(nut.component, design.label(nut.component), across, nut.start, -1))


def _lies_on_cone(seating: Seating) -> bool:
    """The form of a head that no rule of shape knows shows only in how it bears."""
    cones = (touch for touch in seating.stack.touches if touch.interface.geometry == "cone")
    return seating.shank.part is None and any(touch.start < 0 for touch in cones)


def _across(nut: Layer) -> float:
    sizes = nut.nut.dimensions if nut.nut else {}
    return max(sizes.get(name, 0.0) for name in ("width_across_flats", "outer_diameter", "flange_diameter"))


def _flat(design: Design, seating: Seating, face: _Flat) -> Iterator[Fault]:
    """The face itself, and then the washers under it."""
    shank, play = seating.shank, design.rules.screws.seat_gap
    if too_narrow := _in_narrow_counterbore(design, seating, face):
        yield too_narrow
        return
    ahead = (x for x in seating.stack.layers if face.sense * ((x.start + x.end) / 2 - face.station) > 0)
    layer = min(ahead, key=lambda x: x.start if face.sense > 0 else -x.end, default=None)
    if layer and layer.bore:
        near = layer.start if face.sense > 0 else layer.end
        is_level = abs(near - face.station) <= play
        if is_level and design.functions.category(layer.component) == "washer":
            yield from _on_washer(design, seating, layer, face.sense)
            return
        mouth = min((across for across, z in layer.corners if abs(z - near) < 0.01), default=layer.bore)
        has_ledge = is_level and mouth <= face.widest_opening(shank)
        is_plain = has_ledge and len(layer.corners) < 3
        if not is_plain and (on_rim := _in_countersink(design, shank, face, layer)):
            yield on_rim
            return
        if has_ledge:
            return
    # Above the floor of a counterbore it is only lifted.
    floored = layer.component if layer and layer.bore and layer.bore <= face.widest_opening(shank) else None
    if (found := _opening_under(design, shank, face)) and found[0] != floored:
        part, width = found
        fault = f"is {mm(face.across)} across, and the opening under it in {design.label(part)} is about {mm(width)}, "
        fault += "so it has next to nothing to bear on. Make the opening narrower, or use a wide washer."
        why = Evidence("Width of the opening", width, f"at most {mm(face.widest_opening(shank))}", "mm")
        yield _fault(design, shank, face, part, fault, why)


def _on_washer(design: Design, seating: Seating, layer: Layer, sense: int) -> Iterator[Fault]:
    shank, washer = seating.shank, design.functions.standard_parts[layer.component]
    is_larger = washer.nominal_diameter > 1.15 * shank.diameter and layer.diameter > 1.25 * shank.diameter + 0.1
    if washer.standard and is_larger:
        yield _oversize_washer(design, shank, layer)
    elif across := washer.dimensions.get("outer_diameter"):
        far = layer.end if sense > 0 else layer.start
        yield from _flat(design, seating, _Flat(layer.component, design.label(layer.component), across, far, sense))


def _in_countersink(design: Design, shank: Shank, face: _Flat, layer: Layer) -> Fault | None:
    cone, play = _countersink(design, shank, layer, face.sense), design.rules.screws.seat_gap
    widest = face.widest_opening(shank)
    if not cone or cone.mouth <= widest or not cone.stations[0] - play <= face.station <= cone.stations[1] + play:
        return None
    fault = f"is flat, and lies in a countersink of {design.label(layer.component)}, so it bears on its rim alone."
    advice = "Make that a counterbore" + (", or use a countersunk screw." if face.sense > 0 else ".")
    why = Evidence("Diameter of the countersink", cone.mouth, f"at most {mm(widest)}", "mm")
    return _fault(design, shank, face, layer.component, f"{fault} {advice}", why)


def _in_narrow_counterbore(design: Design, seating: Seating, face: _Flat) -> Fault | None:
    shank, walls = seating.shank, {x.component: x.bore for x in seating.stack.layers if x.bore and not x.nut}
    for row in design.interfaces.of(face.component):
        if row.kind != "interference" or not isinstance(row, Cylindrical) or row.shaft != face.component:
            continue
        host, own, room = row.holed, 2 * row.shaft_radius, 2 * row.bore_radius
        is_counterbore = room > max(walls.get(host, math.inf) + 0.1, (shank.diameter + own) / 2)
        if is_counterbore and abs(own - face.across) < 0.05 and own - room > design.rules.overlaps.sliver + 1e-6:
            message = f"{face.name} is Ø{mm(own)}, and does not go into the Ø{mm(room)} counterbore of "
            message += f"{design.label(host)}. Open that to Ø{mm(math.ceil(own + 0.5))}."
            why = (Evidence("Diameter of the counterbore", room, f"more than {mm(own)}", "mm"),)
            parts, figures = tuple(dict.fromkeys((face.component, host, shank.component))), {"excess": own - room}
            return Fault("seat_mismatch", "error", parts, message, shank.at(face.station), figures, (row.id,), why)
    return None


def _oversize_washer(design: Design, shank: Shank, washer: Layer) -> Fault:
    message = f"{design.label(washer.component)} has a bore of Ø{mm(washer.diameter)}, and is too large for "
    message += f"{named(design, shank)}. Use the {shank.size()} washer."
    figures = {"nominal_diameter": shank.diameter, "bore": washer.diameter}
    return Fault(
        "size_mismatch", "warning", (washer.component, shank.component), message, shank.at(washer.start), figures
    )


def _fault(design: Design, shank: Shank, face: _Flat, part: str, fault: str, why: Evidence) -> Fault:
    shown = tuple(row.id for row in design.overlaps(face.component, part))
    parts = tuple(dict.fromkeys((face.component, part, shank.component)))
    return Fault("seat_mismatch", "warning", parts, f"{face.name} {fault}", shank.at(face.station), {}, shown, (why,))


def _opening_under(design: Design, shank: Shank, face: _Flat) -> tuple[str, float] | None:
    """The part whose face lies round the flat at its level without coming under it, and how wide its opening is."""
    line, play = Frame.along(shank.at(face.station), face.sense * shank.axis), design.rules.screws.seat_gap
    widest = face.widest_opening(shank)
    widths = np.concatenate(
        ((shank.diameter + widest) / 2, widest + 0.1 * np.arange(max(2, 8 * face.across))), axis=None
    )
    rays = (widths[:, None, None] / 2 * _RING).reshape(-1, 3)
    found = None
    for part in design.along(line, -play, play, widths[-1] / 2):
        if part.id in design.mates(face.component) or part.id == shank.component:
            continue
        local, hits = part.frame.inverse() @ line, np.zeros(len(rays), dtype=bool)
        for crossing in flat_crossings(part.solid, local.points(rays), local.axis, -play, play):
            if crossing.normal @ local.axis < -0.99:
                hits |= crossing.hits
        rings = hits.reshape(len(widths), -1)
        if rings[:2].any():
            return None
        is_around = hits.any() and openings(rays[hits]).max() < math.radians(170)
        if is_around and design.category(part.id) not in FASTENERS - {"washer"}:
            found = part.id, round(float(widths[rings.any(axis=1).argmax()]) - 0.05, 1)
    # A bush or a bearing's ring may bear further in than any ray.
    touching = (row for row in design.touching(face.component) if row.geometry == "plane" and row.separation <= play)
    level = (row for row in touching if abs(line.local(row.center)[2]) <= play)
    return None if found is None or any(found[0] not in row.components for row in level) else found


def _countersink(design: Design, shank: Shank, layer: Layer, sense: int) -> _Countersink | None:
    """The cone in which a hole opens towards the head (sense 1) or the tip."""
    part = design.assembly[layer.component]
    for index in sorted({near for own in layer.faces for near in part.solid.faces[own].neighbours}):
        face = part.solid.faces[index]
        if face.kind == "cone" and (angle := 2 * math.degrees(face.canonical.half_angle)) < _FLATTEST:
            points = part.frame.points(face.boundary)
            stations, radii = (points - shank.origin) @ shank.axis, distance_to_line(points, shank.origin, shank.axis)
            is_mouth = sense * (stations.mean() - (layer.start + layer.end) / 2) < 0 or layer.depth < np.ptp(stations)
            if is_mouth and sense * (stations[radii.argmax()] - stations[radii.argmin()]) < 0:
                mouth = 2 * (float(radii.max()) - layer.offset)
                return _Countersink(angle, mouth, span_of(stations))
    return None


def _countersunk(design: Design, seating: Seating) -> Iterator[Fault]:
    shank, layer, screw = seating.shank, seating.stack.layers[0], design.assembly[seating.shank.component]
    under = (screw.solid.faces[index] for index in (shank.part.faces.get("under_head", ()) if shank.part else ()))
    own = next((2 * math.degrees(face.canonical.half_angle) for face in under if face.kind == "cone"), None)
    if own is None or not seating.is_seated or not layer.faces or layer.offset > 0.1 * shank.diameter:
        return
    head = _Flat(shank.component, f"The head of {named(design, shank)}", shank.head_diameter, shank.sink, 1)
    host, cone = design.label(layer.component), _countersink(design, shank, layer, 1)
    kinds = {
        (touch.interface.kind, touch.interface.geometry)
        for touch in seating.stack.touches
        if touch.other == layer.component
    }
    if cone and abs(cone.angle - own) > _ONE_ANGLE:
        fault = f"is a cone of {own:.0f}°, and the countersink in {host} is one of {cone.angle:.0f}°, so it bears on "
        why = Evidence("Angle of the countersink", cone.angle, f"{own:.0f}°", "deg")
        yield _fault(design, shank, head, layer.component, f"{fault}one edge. Countersink at {own:.0f}°.", why)
    elif not cone and ("contact", "circle") in kinds:
        fault = f"is a cone, and bears on the edge of a plain hole in {host}. "
        fault += f"Countersink it at {own:.0f}°, or use a screw with a flat seat."
        yield _fault(design, shank, head, layer.component, fault, Evidence("The hole has no countersink"))
