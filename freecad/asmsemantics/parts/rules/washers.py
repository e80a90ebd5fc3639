"""Washers: thin rings round a screw's clearance hole."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator

import numpy as np

from ...data import fasteners
from ...data.fasteners import Size
from ...data.weights import DECISIVE, HINT, SIGN, TELLING
from ...model.parts import StandardPart
from ...shapes.profile import TurnedProfile, periods
from ...weighing.cues import Cue, opposes, supports, within
from .. import sizing
from ..verdict import BY_A_RESEMBLANCE, BY_FEATURES, BY_PLAIN_SHAPE, BY_PROPORTIONS, REMOTE, listed, named_by, weighed

Sizes = tuple[float, float, float]  # the bore, the outside and the thickness
_TEETH = (5, 40)
_USUAL_BORES = (1.0, 40.0)  # a larger ring that no standard lists is a shim or a flange


def flat_washer(profile: TurnedProfile) -> Iterator[StandardPart]:
    sizes = inner, outer, thickness = _sizes(profile)
    if not profile.is_through or profile.features or thickness > 0.45 * outer:
        return
    if profile.solid.volume < 0.87 * _annulus(inner, outer) * thickness:
        return
    row = _row("flat", sizes)
    proportions = (
        # A mudguard washer is wider than the others, and very thin.
        within("Outside over bore", outer / inner, (1.44, 6 if thickness < 0.06 * outer else 5), SIGN),
        within("Thickness over bore", thickness / inner, (0.02, 0.34), SIGN),
        within("Thickness over outside", thickness / outer, (0, 0.16), SIGN),
        within("Its bore", inner, _USUAL_BORES, SIGN, "mm"),
        _clears_no_screw(inner, HINT),
    )
    cues = (
        supports("It is a plain flat ring", BY_PROPORTIONS),
        listed(row, SIGN + HINT),
        *(() if row else proportions),
    )
    yield _washer(profile, "flat", sizes, cues, row)


def spring_washer(profile: TurnedProfile) -> Iterator[StandardPart]:
    if not profile.is_through or profile.length > 1.1 * profile.radius or not 2 <= len(profile.split_ends) <= 6:
        return
    (near, far), (low, high) = profile.plan(profile.zones), profile.plan(profile.zones, stations=True)
    if np.isnan(far).mean() > 0.09:
        return
    inner, outer, thickness = (float(np.nanmedian(values)) for values in (2 * near, 2 * far, high - low))
    twisted = profile.length > 1.15 * thickness
    # A sweep along a helix can tilt the section; the squarer end shows it as it is.
    end = min(profile.split_ends, key=lambda zone: zone.height)
    if twisted and end.kind == "plane" and abs(end.forward) < 0.2:
        inner, outer, thickness = 2 * end.inner, 2 * end.outer, end.height
    is_even = np.nanpercentile(np.abs(2 * far - outer), 90) < 0.04 * outer
    if not is_even or not 0.8 < profile.solid.volume / (_annulus(inner, outer) * thickness) < 1.05:
        return
    row = _row("spring", (inner, outer, thickness))
    cues = (
        supports("It is a ring that is cut through" + " and twisted" * twisted, BY_FEATURES),
        listed(row),
        # A snap ring is narrow, and a clamping collar thick.
        within("Outside over bore", outer / inner, (1.25 if twisted else 1.55, 2.5), 2 * DECISIVE),
        within("Thickness over the section's width", 2 * thickness / (outer - inner), (0.27, 1.3), DECISIVE),
        within("Thickness over bore", thickness / inner, (0, 0.42), DECISIVE),
        None if row else _clears_no_screw(inner),
    )
    yield _washer(profile, "spring", (inner, outer, thickness), cues, row)


def conical_washer(profile: TurnedProfile) -> Iterator[StandardPart]:
    inner, outer, height = _sizes(profile)
    wide = [p for p in profile.zones if p.kind == "cone" and p.outer - p.inner > 0.35 * (outer - inner)]
    if not profile.is_through or profile.features or len(wide) != 2 or abs(wide[0].forward + wide[1].forward) > 0.002:
        return
    thickness = profile.solid.volume / _annulus(inner, outer) * abs(wide[0].forward)
    cues = (
        supports("It is a dished ring of even thickness", BY_FEATURES),
        within("Outside over bore", outer / inner, (1.7, 3), DECISIVE),
        within("Height over outside", height / outer, (0, 0.15), DECISIVE),
    )
    yield _washer(profile, "spring", (inner, outer, thickness), cues, form="conical spring washer")


def bent_washer(profile: TurnedProfile) -> Iterator[StandardPart]:
    """A curved or a waved spring washer: a plain ring from above, and taller than its sheet is thick."""
    inner, outer, height = _sizes(profile)
    sheet = [zone for zone in profile.features if abs(zone.forward) > 0.8 and zone.kind != "plane"]
    if not profile.is_through or len(profile.features) > 24 or len({zone.forward > 0 for zone in sheet}) != 2:
        return
    near, far = profile.plan(profile.zones)
    if profile.split_ends or np.isnan(far).any() or np.ptp(near) > 0.04 * inner or np.ptp(far) > 0.03 * outer:
        return
    thickness = profile.solid.volume / _annulus(inner, outer)
    cues = (
        supports("It is a ring of bent sheet", BY_FEATURES),
        within("Outside over bore", outer / inner, (1.2, 2.7), DECISIVE),
        within("Height over thickness", height / thickness, (1.45, 8), DECISIVE),
        within("Thickness over outside", thickness / outer, (0, 0.065), DECISIVE),
        within("Height over outside", height / outer, (0, 0.2), DECISIVE),
    )
    yield _washer(profile, "spring", (inner, outer, thickness), cues, form="wave spring washer")


def seating_washer(profile: TurnedProfile) -> Iterator[StandardPart]:
    """A spherical washer or its cup, or the seat for a countersunk head."""
    sizes = inner, outer, height = _sizes(profile)
    shaped = [p for p in profile.zones if 0.5 < abs(p.forward) < 0.97 and p.outer - p.inner > 0.2 * (outer - inner)]
    has_flat = any(p.kind == "plane" and p.outer - p.inner > 0.3 * (outer - inner) for p in profile.zones)
    if not profile.is_through or profile.features or len(profile.zones) > 9 or len(shaped) != 1 or not has_flat:
        return
    row = _row("other", sizes)
    is_countersunk = shaped[0].outward < 0 and abs(abs(shaped[0].forward) - math.sqrt(0.5)) < 0.06
    suits_a_head = is_countersunk and inner < 14 and sizing.screw_for_hole(inner)
    cues = (
        supports("It is a ring with one flat face and one that is a seat", HINT),
        listed(row, DECISIVE - HINT) if row else supports("It seats a countersunk screw", TELLING, suits_a_head),
        within("Outside over bore", outer / inner, (1.5, 3.2)),
        within("Height over outside", height / outer, (0, 0.27)),
    )
    yield _washer(profile, "other", sizes, cues, row, "countersunk washer" if is_countersunk else "spherical washer")


def square_washer(profile: TurnedProfile) -> Iterator[StandardPart]:
    """A square washer is for timber, or tapered for the flange of a rolled section."""
    sides = [zone for zone in profile.features if zone.kind == "plane" and abs(zone.forward) < 0.01]
    sloped = [zone for zone in profile.features if zone.kind == "plane" and 0.98 < abs(zone.forward) < 0.9992]
    if not profile.is_through or len(sides) != 4 or len(profile.features) != 4 + len(sloped) or len(sloped) > 1:
        return
    inner, width = 2 * profile.least_radius, 2 * min(zone.inner for zone in sides)
    if not (screw := sizing.screw_for_hole(inner)) or profile.radius > 0.85 * width:
        return
    measured = {"inner_diameter": inner, "width": width, "thickness": profile.length}
    rows = [row for row in fasteners.sizes("washer") if "width" in row.dimensions and profile.flats and not sloped]
    row = sizing.best_row(rows, measured)
    cues = (
        # Any plate may be square and have a hole.
        supports("It is a square plate round a clearance hole", HINT),
        listed(row, DECISIVE - HINT),
        supports("It tapers like a rolled section's flange", BY_PROPORTIONS, sloped and inner >= 8),
        within("Width over bore", width / inner, (1.6, 3.4), DECISIVE),
        within("Thickness over width", profile.length / width, (0, 0.3), DECISIVE),
    )
    measured |= {"outer_diameter": width, "nominal_diameter": screw.major}
    faces = {"bore": profile.turned_at(profile.least_radius, outward=False)}
    form = "taper washer" if sloped else "square washer"
    yield weighed(profile, "washer", "other", measured, cues, faces=faces, form=form, **named_by(row))


def toothed_washer(profile: TurnedProfile) -> Iterator[StandardPart]:
    inner, outer, height = _sizes(profile)
    if not profile.is_through or len(profile.features) < 2 * _TEETH[0] or height > 0.22 * outer or profile.flats:
        return
    near, far = profile.plan(profile.zones)
    sides = [zone for zone in profile.zones if zone.turned and zone.kind == "plane"]
    thickness = float(np.ptp([zone.low for zone in sides])) if len(sides) > 1 else height
    if np.isnan(near).any() or not sizing.screw_for_hole(inner):
        return
    # Seen along the axis, twisted teeth can hide the slits between them; their edges' heights still repeat.
    for radii in (near, far, profile.plan(profile.zones, stations=True)[1]):
        strengths = periods(radii)
        teeth = int(np.argmax(strengths > 0.6 * strengths.max()))
        deep = np.ptp(radii) > 0.1 * (outer - inner) or height > 1.3 * thickness
        if _TEETH[0] <= teeth <= _TEETH[1] and deep and strengths.max() > 0.002 * outer:
            row = _row("toothed", (inner, outer, thickness))
            cues = (
                supports("It is a thin ring with teeth", BY_PLAIN_SHAPE, value=teeth),
                supports("Its teeth are twisted", BY_A_RESEMBLANCE, height > 1.15 * thickness),
                listed(row, BY_PLAIN_SHAPE),
                within("Outside over bore", outer / inner, (1.45, 2.8), 2 * DECISIVE),
                within("Thickness over outside", thickness / outer, (0, 0.095), 2 * DECISIVE),
                within("Its bore", inner, _USUAL_BORES, DECISIVE, "mm"),
            )
            yield _washer(profile, "toothed", (inner, outer, thickness), cues, row)
            return


def _sizes(profile: TurnedProfile) -> Sizes:
    return 2 * profile.least_radius, 2 * profile.radius, profile.length


def _annulus(inner: float, outer: float) -> float:
    return math.pi / 4 * (outer**2 - inner**2)


def _clears_no_screw(bore: float, weight: float = BY_PROPORTIONS) -> Cue | None:
    return opposes("Its bore is no screw's clearance hole", weight, not sizing.screw_for_hole(bore))


def _named(sizes: Sizes) -> dict[str, float]:
    return dict(zip(("inner_diameter", "outer_diameter", "thickness"), sizes))


def _row(subtype: str, sizes: Sizes) -> Size | None:
    measured = _named(sizes)
    rows = (row for row in fasteners.sizes("washer") if row.subtype == subtype and "outer_diameter" in row.dimensions)
    return sizing.best_row((r for r in rows if not sizing.is_of_other_system(r, measured)), measured)


def _washer(
    profile: TurnedProfile,
    subtype: str,
    sizes: Sizes,
    cues: Iterable[Cue | None],
    row: Size | None = None,
    form: str | None = None,
) -> StandardPart:
    measured = _named(sizes)
    if screw := row.thread if row else sizing.screw_for_hole(sizes[0]):
        measured["nominal_diameter"] = screw.major
    faces = {"bore": profile.turned_at(sizes[0] / 2, outward=False)}
    at_least = REMOTE * (subtype == "flat")
    return weighed(profile, "washer", subtype, measured, cues, at_least, faces=faces, form=form, **named_by(row))
