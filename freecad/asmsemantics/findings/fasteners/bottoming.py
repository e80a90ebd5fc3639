"""A screw or a stud that is longer than its hole is deep."""

from __future__ import annotations

import math
from collections.abc import Iterator

from ...model.screw_lengths import SLACK, length_for, stock_length
from ...model.stacks import Seating
from ...model.verdicts import Evidence
from ...model.wording import mm
from ..design import Design
from ..faults import Fault
from .naming import named, or_rework

_WIDEST_IN_WOOD = 0.72  # of the diameter: the core of a wood screw


def of_screw(design: Design, seating: Seating) -> Fault | None:
    shank, anchor = seating.shank, seating.anchor
    lift = 0.0 if seating.is_seated else seating.head_gap or 0.0
    if seating.is_adjusted or not (reached := _floor_reached(seating, shank.length + lift)):
        return None
    part, floor = reached
    excess = shank.length + lift - floor
    if excess <= design.rules.overlaps.sliver + _own_way(seating, part):
        return None
    length = anchor and length_for(design.rules.screws, shank, anchor, floor - 0.5 * shank.pitch)
    shorter = length and stock_length(shank, 0, math.inf, length - lift)
    message = f"{named(design, shank)} is {mm(excess)} too long, and bottoms in {design.label(part)}. "
    message += f"Use {shank.size(shorter) if shorter else 'a shorter screw or a washer'}"
    message += or_rework(design, part, "make the hole deeper")
    figures, shown = (
        {"excess": excess, **({"length": shorter} if shorter else {})},
        design.overlap_ids(shank.component, part),
    )
    why = (Evidence("Length under the head", shank.length, f"less than {mm(floor - lift)}", "mm"),)
    return Fault("bottoming", "error", (shank.component, part), message, shank.at(floor), figures, shown, why)


def _own_way(seating: Seating, part: str) -> float:
    """How far a screw goes on below its pilot hole: a tapping screw by its point, a wood screw by half its length."""
    shank, pilot = seating.shank, seating.anchor
    if not shank.cuts_thread or not pilot or pilot.component != part or not shank.part or shank.part.tip != "cone":
        return 0.0
    is_in_wood = pilot.diameter <= _WIDEST_IN_WOOD * shank.diameter
    return max(shank.diameter, 0.5 * (shank.length - pilot.start) * is_in_wood)


def _floor_reached(seating: Seating, end: float) -> tuple[str, float] | None:
    """The part that a screw runs into with its tip at the station `end`, and the station of that floor."""
    if not seating.stack.layers:
        return None
    last, tip, anchor = seating.stack.layers[-1], seating.tip, seating.anchor
    # A chamfered tip goes some way into the drill's cone.
    if last.floor is not None and not last.closed_ahead and end > last.floor + 0.3 * last.dip + SLACK:
        return last.component, last.floor
    if tip and anchor and tip.interface.kind == "interference" and tip.start > anchor.start:
        return (tip.other, tip.start) if tip.narrowest < 0.6 * seating.shank.drawn else None
    return None


def pierced_floors(design: Design, seating: Seating) -> Iterator[Fault]:
    """A stud or a set screw may stand on the floor of its hole, but not in it."""
    shank = seating.shank
    bores = {layer.component: layer.diameter for layer in seating.holders if layer.number is not None}
    for touch in () if shank.cuts_thread else seating.stack.touches:
        overlap, parts = touch.interface, (shank.component, touch.other)
        if overlap.kind == "interference" and touch.narrowest < 0.5 * bores.get(touch.other, 0.0):
            message = f"{named(design, shank)} runs into the floor of its hole in {design.label(touch.other)}. "
            message += "Use a shorter one" + or_rework(design, touch.other, "make the hole deeper")
            yield Fault(
                "bottoming", "error", parts, message, overlap.center, {"volume": overlap.shared_volume}, (overlap.id,)
            )
