"""Parts that are a little off, and would go together all the same."""

from __future__ import annotations

from ...model.interfaces import Cylindrical
from ...model.wording import mm
from .. import limits
from ..clashes import is_a_fit
from ..design import Design
from ..faults import Fault

_SNUG = 0.26  # as a share of the limit of a slip
_NICK = 10  # the volume that a file takes off, in cubes of that limit
_REAMED = 0.5  # of that limit: the offset of two empty holes
# In a screw's diameters: the play that is no clearance, and the offset that two clearance holes allow.
_BARE = 0.04
_CLEARANCE = 0.11


def slip(design: Design, fault: Fault) -> str | None:
    if fault.travel is None or fault.travel >= limits.slip(design, fault.components):
        return None
    if fault.is_tight:
        return f"The parts fit if a neighbour gives way by {mm(fault.travel)}, so check that none is too long."
    return f"The parts would fit, and are only placed {mm(fault.travel)} off."


def posed(design: Design, fault: Fault) -> str | None:
    return "Their joint is posed past the end of its swing." if fault.freedom == "joint" else None


def lies_loose(design: Design, fault: Fault) -> str | None:
    return "Nothing fixes where that part lies, and there is room for it." if fault.freedom == "seat" else None


def snug(design: Design, fault: Fault) -> str | None:
    """Flat faces and corners give a little, or are eased with a file. A shaft in its bore is a fit, and does not."""
    if fault.kind != "clash" or fault.figures["depth"] >= (limit := limits.slip(design, fault.components)):
        return None
    overlaps = design.shown(fault)
    is_corner = all(met.geometry == "freeform" for met in overlaps) and fault.figures["volume"] < _NICK * limit**3
    # A nut or a head needs room to turn as well.
    is_nick = is_corner and not any(map(design.is_hardware, fault.components))
    if fault.figures["depth"] > _SNUG * limit and not is_nick:
        return None
    is_fit = any(isinstance(met, Cylindrical) and is_a_fit(met) for met in overlaps)
    return None if is_fit else "That is a tight fit, which pressing or a stroke of a file takes up."


def bare_holes(design: Design, fault: Fault) -> str | None:
    screw = design.seating_in(fault)
    if fault.kind != "misaligned_holes" or "offset" not in fault.figures:
        return None
    if not screw or "play" not in fault.figures:
        is_near = not screw and fault.figures["offset"] < _REAMED * limits.slip(design, fault.components)
        return "No screw is drawn there, and the next size of drill takes that up." if is_near else None
    diameter, offset = screw.shank.diameter, fault.figures["offset"]
    is_bare = 2 * fault.figures["play"] < _BARE * diameter
    if not is_bare or offset > min(_CLEARANCE * diameter, limits.slip(design, fault.components)):
        return None
    return "The holes are drawn at the bare size of the screw, and ordinary clearance takes that up."
