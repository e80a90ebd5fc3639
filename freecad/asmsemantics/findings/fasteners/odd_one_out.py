"""A screw that lacks the nut or the washer which its fellows have."""

from __future__ import annotations

from itertools import pairwise

from ...model.stacks import Seating
from ...model.verdicts import Evidence
from ...model.wording import mm
from ..design import Design
from ..faults import Fault
from .naming import named
from .siblings import Siblings


def without_nut(design: Design, seating: Seating, siblings: Siblings) -> Fault | None:
    """A hole of the screw's own size passes for a thread, until the others show that it is none."""
    shank, anchor = seating.shank, seating.anchor
    is_held = anchor is not None and seating.bites[anchor] != "nominal"
    if is_held or seating.missed_thread or not seating.stack.layers or _has_nut(seating):
        return None
    fellows = siblings.fellows(seating)
    with_nuts = [other for other in fellows if _has_nut(other)]
    if 2 * len(with_nuts) <= len(fellows):
        return None
    nut = next(layer.component for layer in with_nuts[0].stack.layers if layer.nut)
    message = f"{named(design, shank)} has no nut, as the like screws beside it have. Add one like {design.name(nut)}."
    parts, place = (shank.component, *design.passed_by(seating)), shank.at(shank.length)
    why = (Evidence("Like screws through these parts that have a nut", len(with_nuts)),)
    return Fault("unengaged_fastener", "warning", parts, message, place, evidence=why, is_exception=True)


def without_washer(design: Design, seating: Seating, siblings: Siblings) -> Fault | None:
    """The gap that it has left is no slip, however thin."""
    shank, layers = seating.shank, seating.stack.layers
    gaps = [(b.start - a.end, a.end) for a, b in pairwise(layers)]
    gaps = [gap for gap in ((seating.head_gap or 0.0, 0.0), *gaps) if gap[0] > design.rules.screws.seat_gap]
    if not gaps:
        return None
    fellows = siblings.fellows(seating)
    for gap, station in gaps:
        filling = [washer for other in fellows if (washer := _washer_at(design, other, station, gap))]
        if 2 * len(filling) > len(fellows):
            message = f"{named(design, shank)} has a gap of {mm(gap)} where the like screws beside it have a washer, "
            message += f"so it clamps nothing. Add one like {design.name(filling[0])}."
            parts = shank.component, *(x.component for x in layers if abs(x.start - station - gap) < 0.1)
            why = (Evidence("Like screws through these parts that have a washer there", len(filling)),)
            kind = "loose_nut" if station else "unseated_head"
            return Fault(kind, "warning", parts, message, shank.at(station), {"gap": gap}, (), why, is_exception=True)
    return None


def _has_nut(seating: Seating) -> bool:
    return any(layer.nut for layer in seating.stack.layers)


def _washer_at(design: Design, seating: Seating, station: float, thickness: float) -> str | None:
    fitting = (x for x in seating.stack.layers if abs(x.start - station) < 0.1 and abs(x.thickness - thickness) < 0.1)
    return next((x.component for x in fitting if design.category(x.component) == "washer"), None)
