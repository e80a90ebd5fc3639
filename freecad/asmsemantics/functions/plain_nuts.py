"""Nuts that no catalogue knows: a small block with one hole, which only the screw in it shows to be a nut."""

from __future__ import annotations

from dataclasses import replace

from ..data import threads
from ..geometry.solid import Solid
from ..model import designations
from ..model.parts import StandardPart
from ..model.verdicts import Evidence
from ..shapes import forms
from ..shapes.forms import Sleeve

_WIDEST, _TALLEST = 2.8, 1.25  # over its corners and along its axis, in diameters of the thread


def block(solid: Solid) -> Sleeve | None:
    """A sleeve with flats that a spanner or a pocket can hold."""
    sleeve = forms.sleeve(solid)
    if sleeve is None or sleeve.length > 1.6 * sleeve.bore:
        return None
    flats = [face for face in solid.faces if face.kind == "plane" and abs(face.canonical.axis @ sleeve.axis) < 0.01]
    return sleeve if len(flats) in (4, 6, 8) else None


def suits(sleeve: Sleeve, diameter: float) -> bool:
    fits = threads.could_be_thread(sleeve.bore, diameter)
    return fits and 1.4 * diameter < sleeve.outside < _WIDEST * diameter and sleeve.length < _TALLEST * diameter


def reading(sleeve: Sleeve, diameter: float, size: str, by_shape: StandardPart | None) -> StandardPart:
    """As a nut of the screw's size."""
    subtype = by_shape.subtype if by_shape else "other"
    sizes = {**(by_shape.dimensions if by_shape else {}), "nominal_diameter": diameter, "height": sleeve.length}
    nut = sleeve.as_part("nut", sizes, f"{subtype} nut {size}".removeprefix("other "))
    nut = replace(nut, subtype=subtype, faces=by_shape.faces if by_shape else {})
    return nut.because("It is a small block with flats, and closes a stack on a thread")


def is_bored_for(nut: StandardPart, diameter: float) -> bool:
    """Whether a nut whose size was a guess at another thread has a bore that suits this screw's."""
    is_guess = nut.category == "nut" and not (nut.standard or nut.corrected)
    if not is_guess or not 0.02 < abs(nut.dimensions.get("nominal_diameter", diameter) / diameter - 1) < 0.14:
        return False
    if abs((nut.drawn_diameter or 0.0) - threads.RULE_OF_THUMB * diameter) < 0.005:
        return True
    fits = threads.fitting(nut.drawn_diameter or 0.0, ("nominal", "minor", "tap_drill", "root"), 0.011)
    return any(
        (fit.thread.coarse or fit.drawn_as == "minor") and abs(fit.thread.major - diameter) < 0.005 for fit in fits
    )


def resized(nut: StandardPart, diameter: float, size: str) -> StandardPart:
    dimensions = {name: value for name, value in nut.dimensions.items() if name != "pitch"}
    return replace(
        nut,
        dimensions=dimensions | {"nominal_diameter": diameter},
        designation=f"{designations.noun_of(nut)} {size}",
        pitch_source=None,
        evidence=(*nut.evidence, Evidence("Its bore suits the screw in it", diameter, unit="mm")),
    )
