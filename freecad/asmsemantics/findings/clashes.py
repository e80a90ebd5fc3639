"""Overlaps that nothing explains."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..data import threads
from ..geometry.frames import Array, norm
from ..geometry.lines import distance_to_line
from ..model.interfaces import Cylindrical, Interface, Planar
from ..model.kinds import CLAMPING
from ..model.parts import StandardPart
from ..model.verdicts import Evidence
from ..model.wording import mm
from . import limits
from .design import Design
from .faults import Fault
from .overruns import overrun


def check(design: Design) -> Iterator[Fault]:
    pairs: dict[tuple[str, str], list[Interface]] = {}
    for interface in design.all_interfaces:
        if interface.patch.kind != "interference" or interface.id in design.reported:
            continue
        is_explained = interface.id in design.functions.conventions
        sliver = limits.sliver(design, interface.components)
        if (is_explained or interface.penetration <= sliver) and (length := overrun(design, interface)) > sliver:
            yield _sunk(design, interface, length)
        elif not is_explained:
            pairs.setdefault(interface.components, []).append(interface)
    yield from (_clash(design, pair, overlaps) for pair, overlaps in pairs.items())


def _sunk(design: Design, overlap: Interface, length: float) -> Fault:
    """A part that suits its bore, and goes on into the floor of it or the face round it."""
    own, host = (overlap.components[side] for side in (overlap.inner or 0, 1 - (overlap.inner or 0)))
    message = f"{design.name(own)} is sunk {mm(length)} into {design.name(host)}, beyond the fit in its hole."
    advice = f"Move it out by {mm(length)}" + (
        "." if design.is_bought(host) else ", or make its seat that much deeper."
    )
    figures = {"depth": length, "volume": overlap.shared_volume}
    why = (Evidence("The fit explains only the overlap in the bore. The rest is as deep as", length, unit="mm"),)
    fault = Fault("clash", "error", overlap.components, message, _place(overlap), figures, (overlap.id,), why)
    return replace(fault, advice=advice, travel=length)


def _clash(design: Design, pair: tuple[str, str], overlaps: list[Interface]) -> Fault:
    worst, sliver = max(overlaps, key=lambda overlap: overlap.penetration), limits.sliver(design, pair)
    depth, volume = worst.penetration, sum(overlap.shared_volume for overlap in overlaps)
    figures, shown = {"depth": depth, "volume": volume}, tuple(overlap.id for overlap in overlaps)
    # Across a joint, the depth tells only how it is posed.
    size = None if design.known.machine.joint(*pair) else f"{depth:.1g}"
    repeats = (*sorted(design.shape(component) for component in pair), size)
    message = f"{design.name(pair[0])} and {design.name(pair[1])} overlap by {mm(depth)}"
    smaller = min(design.assembly[component].volume for component in pair)
    is_crumb = depth <= 3 * sliver and volume <= min(design.rules.overlaps.crumb, 0.01 * smaller)
    if depth <= sliver + 1e-6 or is_crumb:
        message += ", which is within what parts are made to. Mate them exactly."
        place = _place(worst)
        return Fault("slight_overlap", "info", pair, message, place, figures, shown, repeats=repeats, excuse="sliver")
    message += f" ({volume:{'.3g' if volume < 1000 else ',.0f'}} mm³)."
    why = Evidence("Depth of the overlap", depth, f"at most {mm(sliver)}", "mm"), Evidence("No convention explains it")
    fault = Fault("clash", "error", pair, message, _place(worst), figures, shown, why, repeats, _advice(design, worst))
    return next((found for screw in pair if (found := _of_screw(design, fault, worst, screw))), fault)


def screw_in(design: Design, overlap: Interface, component: str) -> tuple[StandardPart, Array, Array] | None:
    """A headed screw, with the stations of the overlap's points along it and their distances from its axis."""
    part = design.functions.standard_parts.get(component)
    if not part or part.category != "screw" or part.subtype == "set_screw":
        return None
    offsets = design.assembly[component].frame.local(overlap.points) - part.origin
    return part, offsets @ part.axis, distance_to_line(offsets, 0.0, part.axis)


def lacks_hole(design: Design, overlap: Interface, component: str) -> bool:
    """Whether the component is a screw whose shank runs, with its whole width, into solid material."""
    if isinstance(overlap, Cylindrical) or not (found := screw_in(design, overlap, component)):
        return False
    part, stations, radii = found
    centre = design.assembly[component].frame.local(overlap.center) - part.origin
    diameter = part.nominal_diameter
    is_shank = stations.max() > 0.1 and radii.max() < 0.55 * diameter
    return bool(is_shank and distance_to_line(centre, 0.0, part.axis) < 0.1 * diameter)


def _of_screw(design: Design, fault: Fault, overlap: Interface, screw: str) -> Fault | None:
    """The clash, told by whether the head, the flank or the tip of a screw cuts the other part."""
    other = overlap.other(screw)
    if design.is_hardware(other) or design.yields(other) or not (found := screw_in(design, overlap, screw)):
        return None
    (part, stations, _), host, is_bought = found, design.name(other), design.is_bought(other)
    sink = part.dimensions.get("head_height", 0.0) if "countersunk" in (part.head or "") else 0.0
    if stations.max() <= sink + 0.1:
        if sink:
            return replace(
                fault, advice="Use a flat-seated head." if is_bought else f"Countersink {host} for the head."
            )
        return replace(fault, advice=f"Seat the head on {host}{'' if is_bought else ', or make room for it'}.")
    if lacks_hole(design, overlap, screw):
        entry = float(np.ptp(stations))
        message = f"{design.name(screw)} runs {mm(entry)} into {host}, which has no hole for it."
        advice = "Use a shorter screw, or move it." if is_bought else f"Give {host} a hole, or use a shorter screw."
        return replace(fault, message=message, advice=advice, figures={**fault.figures, "entry": entry})
    widening = "Use a thinner screw" if is_bought else f"Widen the hole or the slot in {host}"
    return replace(fault, advice=f"{widening}, or move the screw.")


def _advice(design: Design, overlap: Interface) -> str:
    made = [design.label(component) for component in overlap.components if not design.is_bought(component)]
    if isinstance(overlap, Cylindrical) and is_a_fit(overlap):
        shaft, holed = overlap.shaft, overlap.holed
        outside, bore = f"Ø{mm(2 * overlap.shaft_radius)}", f"Ø{mm(2 * overlap.bore_radius)}"
        if not design.is_bought(holed):
            advice = f"Open the {bore} bore of {design.label(holed)} to {outside}."
            thread = threads.other_drawn_as(2 * overlap.shaft_radius, 2 * overlap.bore_radius)
            if thread and design.kind(shaft) not in CLAMPING:
                advice += f" If it stands for a thread {thread.name}, explain the overlap as one."
            return advice
        if made:
            return f"Turn {design.label(shaft)} down from {outside} to {bore}, or order a bore of {outside}."
        return f"Order parts that suit each other: the shaft is {outside}, and the bore {bore}."
    if fills_both(design, overlap):
        return "They are two versions of one part, in one place. Delete one."
    if not made:
        return "Move them apart, or order a smaller one."
    if isinstance(overlap, Planar):
        return f"Take {mm(overlap.penetration)} off {' or '.join(made)} there, or move them apart."
    return f"Make room in {' or '.join(made)}, or move them apart."


def fills_both(design: Design, overlap: Interface) -> bool:
    return overlap.shared_volume > 0.9 * max(design.assembly[component].volume for component in overlap.components)


def is_a_fit(overlap: Cylindrical) -> bool:
    """Whether a shaft is inside a bore that is too narrow, as opposed to sunk into the shoulder at its mouth."""
    length = overlap.span[1] - overlap.span[0]
    return min(overlap.radii) > 0.55 * max(overlap.radii) and length > 2 * overlap.penetration


def _place(overlap: Interface) -> Array:
    """The centre of a ring or a horseshoe is not in it, so take the overlap's own point nearest to that."""
    points, center = overlap.points, overlap.center
    distances = norm(points - center)
    return points[distances.argmin()] if len(points) and distances.min() > overlap.penetration else center
