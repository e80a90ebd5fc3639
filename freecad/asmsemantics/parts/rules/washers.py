"""Washers: thin rings round a screw's clearance hole."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ...data import fasteners
from ...model.parts import StandardPart
from ...model.verdicts import Evidence
from .. import sizing
from ..body import Body, periods
from ..verdict import CERTAIN, CLEAR, LIKELY, PLAIN, POSSIBLE, REMOTE, named_by, ratio, verdict

_LEAST_TEETH = 5


def flat_washer(body: Body) -> Iterator[StandardPart]:
    inner, outer = 2 * body.least_radius, 2 * body.radius
    if not body.is_through or body.features or body.length > 0.45 * outer:
        return
    if body.solid.volume < 0.87 * _annulus(inner, outer) * body.length:
        return
    spread = ratio("Outside over bore", outer / inner, 1.35, 6.1 if body.length < 0.06 * outer else 5.2)
    thin = ratio("Thickness over bore", body.length / inner, 0.02, 0.36)
    usual = (
        spread
        and thin
        and sizing.screw_for_hole(inner)
        and (inner <= 40 or 1.7 < outer / inner < 1.9)
        and body.length <= 0.17 * outer
    )
    evidence = [Evidence("It is a plain flat ring"), *filter(None, (spread, thin))]
    confidences = (PLAIN + 0.15, LIKELY if usual else POSSIBLE if spread else REMOTE)
    yield _washer(body, "flat", (inner, outer, body.length), confidences, evidence)


def spring_washer(body: Body) -> Iterator[StandardPart]:
    if not body.is_through or body.length > 1.1 * body.radius or not 2 <= len(body.split_ends) <= 6:
        return
    (near, far), (low, high) = body.plan(body.patches), body.plan(body.patches, stations=True)
    if np.isnan(far).mean() > 0.09:
        return
    inner, outer, thickness = (float(np.nanmedian(values)) for values in (2 * near, 2 * far, high - low))
    twisted = body.length > 1.15 * thickness
    # A sweep along a helix can tilt the section; the squarer end shows it as it is.
    end = min(body.split_ends, key=lambda patch: patch.height)
    if twisted and end.kind == "plane" and abs(end.forward) < 0.2:
        inner, outer, thickness = 2 * end.inner, 2 * end.outer, end.height
    filled = body.solid.volume / (_annulus(inner, outer) * thickness)
    even = np.nanpercentile(np.abs(2 * far - outer), 90) < 0.04 * outer
    spread = ratio("Outside over bore", outer / inner, 1.25 if twisted else 1.45, 2.6)
    section = ratio("Thickness over the section's width", 2 * thickness / (outer - inner), 0.25, 1.4)
    # A clamping collar is cut through too, but is thick and has a hole for its screw.
    if spread and section and even and 0.8 < filled < 1.05 and thickness < 0.45 * inner:
        found = Evidence("It is a ring that is cut through" + (" and twisted" if twisted else ""))
        confidence = CLEAR if sizing.screw_for_hole(inner) else POSSIBLE
        yield _washer(body, "spring", (inner, outer, thickness), (CERTAIN, confidence), (found, spread, section))


def conical_washer(body: Body) -> Iterator[StandardPart]:
    inner, outer = 2 * body.least_radius, 2 * body.radius
    if not body.is_through or body.features or body.length > 0.16 * outer:
        return
    wide = [p for p in body.patches if p.kind == "cone" and p.outer - p.inner > 0.35 * (outer - inner)]
    spread = ratio("Outside over bore", outer / inner, 1.6, 3.2)
    if spread and len(wide) == 2 and abs(wide[0].forward + wide[1].forward) < 0.002:
        thickness = body.solid.volume / _annulus(inner, outer) * abs(wide[0].forward)
        evidence = (Evidence("It is a dished ring of even thickness"), spread)
        yield _washer(body, "spring", (inner, outer, thickness), (CLEAR, CLEAR), evidence, standard=False)


def bent_washer(body: Body) -> Iterator[StandardPart]:
    """A curved or a waved spring washer: a plain ring from above, and taller than its sheet is thick."""
    inner, outer = 2 * body.least_radius, 2 * body.radius
    if not body.is_through or not 2 <= len(body.features) <= 24 or body.length > 0.22 * outer or body.split_ends:
        return
    near, far = body.plan(body.patches)
    if np.isnan(far).any() or np.ptp(near) > 0.04 * inner or np.ptp(far) > 0.03 * outer:
        return
    sheet = [patch for patch in body.features if abs(patch.forward) > 0.8 and patch.kind != "plane"]
    thickness = body.solid.volume / _annulus(inner, outer)
    spread = ratio("Outside over bore", outer / inner, 1.2, 2.9)
    bent = ratio("Height over thickness", body.length / thickness, 1.3, 9)
    if spread and bent and thickness < 0.07 * outer and len({patch.forward > 0 for patch in sheet}) == 2:
        evidence = (Evidence("It is a ring of bent sheet"), spread, bent)
        yield _washer(body, "spring", (inner, outer, thickness), (CLEAR, CLEAR), evidence, standard=False)


def seating_washer(body: Body) -> Iterator[StandardPart]:
    """A spherical washer or its cup, or the seat for a countersunk head."""
    inner, outer = 2 * body.least_radius, 2 * body.radius
    if not body.is_through or body.features or body.length > 0.27 * outer or len(body.patches) > 9:
        return
    shaped = [p for p in body.patches if 0.5 < abs(p.forward) < 0.97 and p.outer - p.inner > 0.2 * (outer - inner)]
    flat = [p for p in body.patches if p.kind == "plane" and p.outer - p.inner > 0.3 * (outer - inner)]
    spread = ratio("Outside over bore", outer / inner, 1.5, 3.2)
    if spread and len(shaped) == 1 and flat:
        countersunk = shaped[0].outward < 0 and abs(abs(shaped[0].forward) - math.sqrt(0.5)) < 0.06
        confidence = LIKELY if countersunk and sizing.screw_for_hole(inner) and inner < 14 else REMOTE
        evidence = (Evidence("It is a ring with one flat face and one that is a seat"), spread)
        yield _washer(body, "other", (inner, outer, body.length), (CLEAR, confidence), evidence)


def square_washer(body: Body) -> Iterator[StandardPart]:
    """For timber, or tapered for the flange of a rolled section."""
    sides = [patch for patch in body.features if patch.kind == "plane" and abs(patch.forward) < 0.01]
    sloped = [patch for patch in body.features if patch.kind == "plane" and 0.98 < abs(patch.forward) < 0.9992]
    inner = 2 * body.least_radius
    if not body.is_through or len(sides) != 4 or len(body.features) != 4 + len(sloped) or len(sloped) > 1:
        return
    width, screw = 2 * min(patch.inner for patch in sides), sizing.screw_for_hole(inner)
    spread = ratio("Width over bore", width / inner, 1.6, 3.4)
    if not spread or not screw or body.length > 0.3 * width or body.radius > 0.85 * width:
        return
    measured = {"inner_diameter": inner, "width": width, "thickness": body.length}
    rows = [row for row in fasteners.sizes("washer") if "width" in row.dimensions and body.flats and not sloped]
    row = sizing.best_row(rows, measured)
    # Any plate may be square and have a hole.
    confidence = PLAIN + 0.15 if row else PLAIN if sloped and inner >= 8 else REMOTE
    measured |= {"outer_diameter": width, "nominal_diameter": screw.major}
    evidence = (Evidence(f"It is a {'tapered' if sloped else 'square'} plate round a clearance hole"), spread)
    faces = {"bore": body.turned_at(body.least_radius, outward=False)}
    yield verdict(body, "washer", "other", measured, confidence, evidence, faces=faces, **named_by(row))


def toothed_washer(body: Body) -> Iterator[StandardPart]:
    inner, outer = 2 * body.least_radius, 2 * body.radius
    if not body.is_through or len(body.features) < 2 * _LEAST_TEETH or body.length > 0.22 * outer or body.flats:
        return
    spread = ratio("Outside over bore", outer / inner, 1.45, 2.9)
    near, far = body.plan(body.patches)
    if not spread or np.isnan(near).any() or not sizing.screw_for_hole(inner):
        return
    sides = [patch for patch in body.patches if patch.turned and patch.kind == "plane"]
    thickness = float(np.ptp([patch.low for patch in sides])) if len(sides) > 1 else body.length
    if thickness > 0.1 * outer or inner > 40:
        return
    # Seen along the axis, twisted teeth can hide the slits between them; their edges' heights still repeat.
    for radii in (near, far, body.plan(body.patches, stations=True)[1]):
        strengths = periods(radii)
        teeth = int(np.argmax(strengths > 0.6 * strengths.max()))
        deep = np.ptp(radii) > 0.1 * (outer - inner) or body.length > 1.3 * thickness
        if _LEAST_TEETH <= teeth <= 40 and deep and strengths.max() > 0.002 * outer:
            evidence = (Evidence("It is a thin ring with teeth", teeth), spread)
            confidence = CLEAR + 0.05 if body.length > 1.15 * thickness else PLAIN
            yield _washer(body, "toothed", (inner, outer, thickness), (CERTAIN, confidence), evidence)
            return


def _annulus(inner: float, outer: float) -> float:
    return math.pi / 4 * (outer**2 - inner**2)


def _washer(
    body: Body,
    subtype: str,
    sizes: tuple[float, float, float],
    confidences: tuple[float, float],
    evidence: list[Evidence] | tuple[Evidence, ...],
    standard: bool = True,
) -> StandardPart:
    """The confidences are with and without a standard that fits."""
    measured = dict(zip(("inner_diameter", "outer_diameter", "thickness"), sizes))
    rows = [row for row in fasteners.sizes("washer") if row.subtype == subtype and standard]
    row = sizing.best_row((row for row in rows if "outer_diameter" in row.dimensions), measured)
    if screw := row.thread if row else sizing.screw_for_hole(sizes[0]):
        measured["nominal_diameter"] = screw.major
    faces = {"bore": body.turned_at(sizes[0] / 2, outward=False)}
    confidence = confidences[0 if row else 1]
    return verdict(body, "washer", subtype, measured, confidence, evidence, faces=faces, **named_by(row))
