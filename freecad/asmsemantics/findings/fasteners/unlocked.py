"""A screw that stops short of what is to lock it, or of what it is to lock."""

from __future__ import annotations

import math
import re

from ...geometry.frames import cross, unit
from ...geometry.lines import are_square
from ...model.interfaces import Cylindrical
from ...model.screw_lengths import length_for
from ...model.stacks import Layer, Seating
from ...model.verdicts import Evidence
from ...model.wording import mm
from ..design import Design
from ..faults import Fault
from .naming import named

_SELF_LOCKING = re.compile(r"nyloc|nylon.?insert|self.?lock|DIN.?(98[025]|692[56])|ISO.?(704[0-4]|1051[1-3])", re.I)
_LIP = 1.0  # pitches: a screw that ends nearer than this to the top is well into the ring


def of_nut(design: Design, seating: Seating) -> Fault | None:
    """The ring of a self-locking nut, or a second nut that is jammed against the first."""
    shank, anchor = seating.shank, seating.anchor
    if anchor is None or (seating.form == "screw" and not seating.is_seated and not seating.is_adjusted):
        return None
    nut = seating.holders[-1]
    missed = (x for x in seating.stack.beyond if x.is_nut and nut.is_nut and abs(x.start - nut.end) < 0.1)
    nut = next(missed, nut)
    short = nut.end - shank.length
    if nut.is_nut and short > _LIP * shank.pitch and _is_self_locking(design, seating, nut):
        fault = f"ends {mm(short)} inside {design.label(nut.component)}, short of its locking ring"
    elif nut.is_nut and nut is not anchor and anchor.is_nut and nut.engaged(shank.length) < 0.6 * nut.depth:
        fault = f"ends {mm(short)} short of the end of the locknut {design.label(nut.component)}"
    else:
        return None
    length = length_for(design.rules.screws, shank, nut)
    message = f"{named(design, shank)} {fault}, so nothing locks it. "
    message += f"Use {shank.size(length)}." if length else "Use a longer one."
    why = (Evidence("Length of the screw", shank.length, f"at least {mm(nut.end)}", "mm"),)
    figures = {"shortfall": short, **({"length": length} if length else {})}
    parts = shank.component, nut.component
    place, repeats = shank.at(shank.length), ("unlocked", shank.diameter)
    return Fault("short_engagement", "warning", parts, message, place, figures, evidence=why, repeats=repeats)


def _is_self_locking(design: Design, seating: Seating, nut: Layer) -> bool:
    """Whether the nut has a ring, and at its far end."""
    component = design.assembly[nut.component]
    if nut.nut and nut.nut.subtype == "nyloc":
        return bool(component.frame.directions(nut.nut.axis) @ seating.shank.axis > 0)
    return any(map(_SELF_LOCKING.search, (component.declared.standard, *component.names)))


def of_shaft(design: Design, seating: Seating) -> Fault | None:
    """A screw whose head is home on a hub before its tip reaches the shaft in that."""
    shank, hub = seating.shank, seating.anchor
    if hub is None or seating.function != "stop_screw" or not seating.is_seated or hub.floor is not None:
        return None
    for fit in design.touching(hub.component):
        if isinstance(fit, Cylindrical) and fit.shaft != hub.component and are_square(fit.axis, shank.axis):
            reach, radius = fit.origin - shank.origin, fit.shaft_radius
            surface = float(reach @ shank.axis) - radius
            is_aimed = abs(reach @ unit(cross(fit.axis, shank.axis))) < 0.3 * radius
            is_level = fit.span[0] < -reach @ fit.axis < fit.span[1] and math.isclose(surface, hub.end, abs_tol=radius)
            if is_aimed and is_level and (short := surface - shank.length) > design.rules.screws.seat_gap:
                shaft = fit.shaft
                message = f"{named(design, shank)} is home {mm(short)} short of {design.label(shaft)}, so it does not "
                message += f"lock {design.label(hub.component)} to it. Use a longer screw."
                parts = shank.component, hub.component, shaft
                return Fault(
                    "short_engagement", "warning", parts, message, shank.at(shank.length), {"shortfall": short}
                )
    return None
