"""What people draw otherwise than it is made: things that bend, teeth, threads and pieces of one part."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ...data import threads
from ...geometry.frames import Array
from ...geometry.lines import are_parallel, distance_to_line
from ...model.assembly import Component
from ...model.interfaces import Cylindrical, Interface, Planar
from ...model.kinds import GUIDING, RUBBER
from ...model.wording import mm
from ...shapes import forms
from ...shapes.description import shape_of
from .. import limits
from ..clashes import is_a_fit, lacks_hole
from ..design import Design
from ..faults import Fault
from ..words import is_called

_WHEELS = ("pulley", "bearing", "gear")
_TEETH_OF_BELT = 0.7  # their height, as a share of its thickness
_MOST_SQUEEZE = 0.75  # of a soft part's volume
_MODULES = (0.3, 0.4, 0.5, 0.6, 0.7, 0.75, 0.8, 1, 1.25, 1.5, 1.75, 2, 2.5, 3, 4, 5, 6, 8, 10)
_FINE_PITCHES = (0.5, 0.75, 1.0, 1.5)
_STEEPEST_THREAD = 0.35  # its pitch in diameters
_LEAST_CLEARANCE = 1.05  # diameters
_THICKEST_SKIN = 0.61  # mm: two coarse layers of a printer
_LEAST_FACETS = 20
_SHANK = 0.8  # its greatest radius, over that of the head
_MOST_PIECES = 6  # an object of more solids is a subassembly


def _overlaps(design: Design, fault: Fault) -> list[Interface]:
    """Those of a clash, unless it is known to go beyond its fit."""
    is_open = fault.kind == "clash" and fault.travel is None
    return design.shown(fault) if is_open else []


def flexible(design: Design, fault: Fault) -> str | None:
    for own, other in (fault.components, fault.components[::-1]) if fault.kind == "clash" else ():
        component, kind = design.assembly[own], design.kind(own)
        if kind == "belt":
            if reason := _belt(design, fault, component, other):
                return reason
        elif kind == "spring":
            return "A spring is drawn relaxed."
        elif fault.figures["volume"] < _MOST_SQUEEZE * component.volume:
            is_soft = is_called(component, "soft") or is_called(component, "soft_part")
            if is_soft and (kind in (None, "o_ring") or design.item(own).source == "made"):
                return f"{design.label(own)} is soft, and is drawn at its free size."
            if kind in RUBBER and _is_stretched(design, component, other):
                return f"{design.label(own)} is stretched over {design.label(other)}, and is drawn at its free size."
    return None


def _is_stretched(design: Design, ring: Component, wheel: str) -> bool:
    """A ring that lies round one part, and that no other squeezes, is a tyre or a band."""
    is_alone = all(met.other(ring.id) == wheel for met in design.touching(ring.id) if met.kind != "clearance")
    return is_alone and design.assembly[wheel].solid.size < 1.2 * ring.solid.size


def _belt(design: Design, fault: Fault, belt: Component, other: str) -> str | None:
    """A belt gives way to its wheels and its clamps. It cannot run through anything else."""
    if design.kind(other) in _WHEELS:
        return "A belt is drawn straight past its wheel, or on its pitch line."
    is_driven = any({belt.id, other} <= set(coupling.components) for coupling in design.known.machine.couplings)
    # A clamp or a wheel of the author's own bears on its teeth. A thin wall or a screw that it crosses does not.
    overlaps = _overlaps(design, fault)
    lies_on = all(isinstance(met, Planar | Cylindrical) for met in overlaps) or _is_toothed(
        design, design.assembly[other]
    )
    most = _TEETH_OF_BELT * forms.mean_thickness(belt.solid)
    if is_driven or fault.figures["depth"] <= (most if lies_on else min(most, limits.slip(design, (other,)))):
        return "A belt is drawn without its teeth, or they are out of step."
    return None


def teeth(design: Design, fault: Fault) -> str | None:
    overlaps = _overlaps(design, fault)
    # Hubs and sides meet in tubes and slabs.
    if not overlaps or any(isinstance(met, Cylindrical) and met.wrap > math.pi for met in overlaps):
        return None
    if all(isinstance(met, Planar) for met in overlaps) or any(map(design.is_hardware, fault.components)):
        return None
    first, second = (design.assembly[name] for name in fault.components)
    if _are_blanks(first, second, overlaps):
        return "They are gears, drawn as blanks that overlap by the depth of their teeth."
    is_at_rim = fault.figures["volume"] < 0.1 * min(first.volume, second.volume)
    if is_at_rim and all(_is_toothed(design, component) for component in (first, second)):
        return "Their teeth are drawn out of phase, or left out."
    return None


def _is_toothed(design: Design, component: Component) -> bool:
    is_known = design.kind(component.id) == "gear" or is_called(component, "toothed")
    return is_known or shape_of(component.solid).teeth is not None


def _are_blanks(first: Component, second: Component, overlaps: Sequence[Interface]) -> bool:
    """Two rims on parallel axes overlap by two modules, and each is a whole number of modules across."""
    rims = [_rim(component, overlaps, side) for side, component in enumerate((first, second))]
    if not (rims[0] and rims[1]) or not are_parallel(rims[0][1], rims[1][1]):
        return False
    (origin, axis, radius), (other, _, other_radius) = rims[0], rims[1]
    working_depth = radius + other_radius - float(distance_to_line(other, origin, axis))
    modules = [module for module in _MODULES if math.isclose(2 * module, working_depth, rel_tol=0.1)]
    counts = (np.array((radius, other_radius)) * 2 / module - 2 for module in modules)
    return any(count.min() >= 8 and np.abs(count - count.round()).max() < 0.1 for count in counts)


def _rim(component: Component, overlaps: Sequence[Interface], side: int) -> tuple[Array, Array, float] | None:
    """The origin, the axis and the radius of the widest round outside that bounds the overlap."""
    faces = (component.solid.faces[index] for overlap in overlaps for index in overlap.face_indices[side])
    rounds = [face.canonical for face in faces if face.kind == "cylinder" and face.sense > 0 and face.wrap > 6]
    if not (rim := max(rounds, key=lambda surface: surface.radius, default=None)):
        return None
    return component.frame.points(rim.origin), component.frame.directions(rim.axis), rim.radius


def thread(design: Design, fault: Fault) -> str | None:
    if fault.kind == "size_mismatch" and (drawn := _drawn_for_each_other(design, fault)):
        return f"Both are drawn at Ø{mm(drawn)} and fit no standard, so they have one thread. Order them in one size."
    overlaps = _overlaps(design, fault)
    if overlaps and all(isinstance(met, Cylindrical) and _is_plain_thread(design, met) for met in overlaps):
        return "That is a thread, drawn at its outside diameter in a bore at the tapping size."
    for own in fault.components if overlaps else ():
        if _is_on_faceted_shank(design.assembly[own], overlaps):
            return "That is the shank of a faceted screw, which stands for its thread and is too rough to measure."
        if _is_on_modelled_thread(design.assembly[own], overlaps):
            return "That is a modelled thread, out of phase with its mate or in a plain hole."
    return None


def _drawn_for_each_other(design: Design, fault: Fault) -> float | None:
    """The diameter of a shank and of the bore of its nut, where the size of each is only a guess."""
    seating = design.seatings.get(fault.components[0])
    if not seating or "bore" not in fault.figures:
        return None
    nut = next((x.nut for x in seating.misfit_nuts if x.component in fault.components), None)
    if not nut or any(part and (part.standard or part.corrected) for part in (nut, seating.shank.part)):
        return None
    return seating.shank.drawn if abs((nut.drawn_diameter or 0.0) - seating.shank.drawn) < 0.005 else None


def _is_plain_thread(design: Design, overlap: Cylindrical) -> bool:
    shaft, holed = design.assembly[overlap.shaft], design.assembly[overlap.holed]
    outside, bore = 2 * overlap.shaft_radius, 2 * overlap.bore_radius
    is_smooth = any(
        design.item(c.id).source != "made" and design.kind(c.id) in GUIDING - {"lead_screw"} for c in (shaft, holed)
    )
    is_motor_shaft = design.item(shaft.id).outputs or design.kind(shaft.id) in ("pin", "dowel_pin", "pivot_pin")
    is_declared_plain = any(not hole.thread and abs(hole.diameter - bore) < 0.01 for hole in holed.declared.holes)
    is_centred = overlap.wrap > 6 and overlap.penetration < (outside - bore) / 2 + 0.05
    if is_smooth or is_motor_shaft or is_declared_plain or not is_centred or not is_a_fit(overlap):
        return False
    if threads.is_tap_size(bore, outside):
        return True
    # Tubes have fine threads of any whole size.
    is_tube = any(hole.diameter > 0.5 * outside for hole in shape_of(shaft.solid).holes)
    is_fine = any(abs(outside - pitch - bore) < 0.01 for pitch in _FINE_PITCHES if pitch < 0.1 * outside)
    return is_tube and is_fine and abs(outside - round(outside)) < 0.01


def _is_on_modelled_thread(component: Component, overlaps: Sequence[Interface]) -> bool:
    side = overlaps[0].components.index(component.id)
    kinds = {component.solid.faces[index].kind for overlap in overlaps for index in overlap.face_indices[side]}
    if "freeform" not in kinds or not (helices := shape_of(component.solid).helices):
        return False
    axis = shape_of(component.solid).axes[0]
    local = axis.local(component.frame.local(np.concatenate([overlap.points for overlap in overlaps])))
    radii, pitch = np.hypot(local[:, 0], local[:, 1]), abs(max(helices, key=lambda helix: helix.sweep).lead)
    is_all_round = np.hypot(*(local[:, :2] / radii[:, None].clip(1e-9)).mean(axis=0)) < 0.5
    # An auger or a drill climbs much faster than a thread that holds.
    return bool(np.ptp(radii) < pitch < _STEEPEST_THREAD * 2 * radii.max() and is_all_round)


def _is_on_faceted_shank(screw: Component, overlaps: Sequence[Interface]) -> bool:
    """Whether it is a screw that was made from a mesh, and its head is clear."""
    solid = screw.solid
    if len(solid.faces) < _LEAST_FACETS or any(face.kind != "plane" for face in solid.faces):
        return False
    if not is_called(screw, "screw"):
        return False
    # The flat under the head has the most edges, and lies square to the axis.
    axis = max(solid.faces, key=lambda face: len(face.edges)).outward
    corners = np.concatenate([edge.points for edge in solid.edges])
    centre = screw.frame.local(screw.center)
    points = screw.frame.local(np.concatenate([overlap.points for overlap in overlaps]))
    return bool(distance_to_line(points, centre, axis).max() < _SHANK * distance_to_line(corners, centre, axis).max())


def self_tapped(design: Design, fault: Fault) -> str | None:
    if fault.kind == "unengaged_fastener":
        seating = design.seatings.get(fault.components[0])
        last = seating.stack.layers[-1] if seating and seating.stack.layers and not seating.has_room_for_nut else None
        is_tight = seating and last and last.bore and last.bore < _LEAST_CLEARANCE * seating.shank.diameter
        if is_tight and last and last.bore and design.rules.threads.at_nominal:
            return f"A hole of Ø{mm(last.bore)} is too tight for clearance: it is a thread, or is printed undersize."
    overlaps = _overlaps(design, fault)
    for screw, host in (fault.components, fault.components[::-1]) if overlaps else ():
        cuts = is_called(design.assembly[screw], "wood_screw") or is_called(design.assembly[host], "wood")
        if cuts and not design.is_hardware(host) and all(lacks_hole(design, met, screw) for met in overlaps):
            return "Such a screw makes its own hole."
        if _pierces_skin(design, fault, screw, host):
            return "A skin that thin is left in a hole to print over, and the screw pierces it."
    return None


def _pierces_skin(design: Design, fault: Fault, screw: str, host: str) -> bool:
    seating, entry = design.seatings.get(screw), fault.figures.get("entry", math.inf)
    if not seating or entry > _THICKEST_SKIN or design.is_bought(host):
        return False
    is_in_hole = any(layer.component == host and layer.bore for layer in seating.stack.layers)
    touches = (touch for touch in seating.stack.touches if touch.interface.id in fault.interfaces)
    return is_in_hole and all(touch.end < seating.shank.length - seating.shank.pitch for touch in touches)


def one_piece(design: Design, fault: Fault) -> str | None:
    if fault.kind != "clash" or any(design.item(name).source != "made" for name in fault.components):
        return None
    first, second = (design.assembly[name] for name in fault.components)
    container = design.assembly.containers.get(first.parent or "")
    if not container or not container.is_one_object or second.parent != first.parent:
        return None
    pieces = len(design.assembly.children[first.parent])
    if pieces > min(_MOST_PIECES, len(design.assembly) / 2) or design.known.machine.joint(first.id, second.id):
        return None
    return f"They are solids of the one part {container.label}, which were not fused."
