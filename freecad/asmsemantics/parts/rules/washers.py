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
    spread = ratio("Outside over bore", outer / inner, 1.35, 5.2)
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
    if spread and section and even and 0.8 < filled < 1.05:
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
    row = sizing.best_row(rows, measured)
    if screw := row.thread if row else sizing.screw_for_hole(sizes[0]):
        measured["nominal_diameter"] = screw.major
    faces = {"bore": body.turned_at(sizes[0] / 2, outward=False)}
    confidence = confidences[0 if row else 1]
    return verdict(body, "washer", subtype, measured, confidence, evidence, faces=faces, **named_by(row))
