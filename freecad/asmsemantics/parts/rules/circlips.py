"""Circlips: thin open rings, told apart by their lugs and by what touches the groove."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...data import fasteners
from ...data.weights import DECISIVE
from ...geometry.frames import Array, Frame
from ...geometry.lines import are_parallel
from ...model.parts import StandardPart
from ...shapes.meridians import CLOSE
from ...shapes.profile import TurnedProfile, stretches
from ...weighing.cues import Cue, supports, within
from .. import sizing
from ..verdict import BY_FEATURES, BY_PLAIN_SHAPE, REMOTE, listed, weighed


@dataclass(frozen=True, eq=False)
class _Arc:
    """All the ring's sides that lie on one circle."""

    center: Array  # (2,)
    radius: float
    hollow: bool
    sweep: float


@dataclass(frozen=True, eq=False)
class _OpenRing:
    inside: _Arc | None  # the longest arcs
    outside: _Arc | None
    inner: float  # radii, without the lugs
    outer: float
    holes: list[_Arc]  # for pliers
    lands: int  # that reach furthest in
    gap: float  # as a share of a turn
    has_inward_lugs: bool
    has_outward_lugs: bool


_LEAST_COVER = 195 / 360  # of a turn: less would not stay on a shaft
_WIDEST = {"e_clip": 3.2, "external": 1.75, "internal": 1.75, "g_ring": 1.75, "snap_ring": 1.45}  # outside over inside


def circlip(profile: TurnedProfile) -> Iterator[StandardPart]:
    if profile.length > 0.3 * profile.radius or not profile.features or profile.least_radius < 0.25 * profile.radius:
        return
    near, far = profile.plan(profile.zones)
    is_open = np.isnan(far).any() or len(profile.split_ends) == 2
    if np.isfinite(far).mean() < _LEAST_COVER or not is_open or not (ring := _open_ring(profile, near, far)):
        return
    subtype, found = _subtype(profile, ring)
    inner = profile.least_radius if subtype == "e_clip" else ring.inner
    measured = {"inner_diameter": 2 * inner, "outer_diameter": 2 * ring.outer, "thickness": profile.length}
    rows = (row for row in fasteners.sizes("circlip") if row.subtype == subtype)
    row = sizing.exact_row(rows, measured, "outer_diameter" if subtype == "internal" else "inner_diameter")
    # Sprung rings are thin: 2 to 4 mm on a shaft of 100.
    thickest = 0.9 + (0.15 if subtype == "e_clip" else 0.075) * ring.outer + 0.5 * (subtype == "snap_ring")
    proportions = (
        within("Outside over inside", ring.outer / inner, (1.03, _WIDEST[subtype]), 2 * DECISIVE),
        within("Thickness over the ring's width", profile.length / (ring.outer - inner), (0.08, 1.7), DECISIVE),
        within("Its thickness", profile.length, (0, round(thickest, 1)), DECISIVE, "mm"),
    )
    cues = (found, listed(row), *(() if row else proportions))
    named = {"standard": row.standard, "size": f"{row.name}x{row.dimensions['thickness']:g}"} if row else {}
    yield weighed(_about_its_groove(profile, ring, subtype), "circlip", subtype, measured, cues, REMOTE, **named)


def _open_ring(profile: TurnedProfile, near: Array, far: Array) -> _OpenRing | None:
    """The ring's measures, from its least and its greatest radii all round."""
    arcs = _arcs(profile)
    holes = [arc for arc in arcs if arc.hollow and arc.sweep > 0.7 * math.tau and arc.radius < 0.2 * profile.radius]
    large = sorted(
        (arc for arc in arcs if _offset(arc) < 0.25 * profile.radius < arc.radius), key=lambda arc: -arc.sweep
    )
    inside, outside = (next((arc for arc in large if arc.hollow == hollow), None) for hollow in (True, False))
    inner = inside.radius if inside else float(np.nanmedian(near))
    outer = outside.radius if outside else float(np.nanmedian(far))
    if len(holes) not in (0, 2) or outer <= inner:
        return None
    lands, lug = stretches(near < profile.least_radius * 1.04 + CLOSE), 0.25 * (outer - inner)
    inward, outward = inner - profile.least_radius - _offset(inside), profile.radius - outer - _offset(outside)
    return _OpenRing(inside, outside, inner, outer, holes, lands, np.isnan(far).mean(), inward > lug, outward > lug)


def _subtype(profile: TurnedProfile, ring: _OpenRing) -> tuple[str, Cue]:
    if ring.holes:
        is_external = np.mean([_offset(hole) for hole in ring.holes]) > (ring.inner + ring.outer) / 2
        found = supports(
            f"It has holes for pliers, in lugs that point {'out' if is_external else 'in'}wards", BY_FEATURES
        )
        return "external" if is_external else "internal", found
    if ring.lands >= 3 and ring.gap > 0.08 and ring.outer > 1.45 * profile.least_radius:
        return "e_clip", supports("It has lands that reach into a groove", BY_FEATURES, value=ring.lands)
    if ring.has_inward_lugs or ring.has_outward_lugs:
        return "g_ring", supports("It has lugs without holes", BY_PLAIN_SHAPE)
    return "snap_ring", supports("It is an open ring without lugs", BY_PLAIN_SHAPE)


def _about_its_groove(profile: TurnedProfile, ring: _OpenRing, subtype: str) -> TurnedProfile:
    """The profile about the axis of the side that sits in the groove."""
    seat = ring.outside if subtype == "internal" or (subtype == "g_ring" and ring.has_inward_lugs) else ring.inside
    if not seat or subtype == "e_clip" or _offset(seat) <= CLOSE:
        return profile
    return TurnedProfile(profile.solid, Frame(profile.frame.rotation, profile.frame.points(np.append(seat.center, 0))))


def wire_ring(profile: TurnedProfile) -> Iterator[StandardPart]:
    """A snap ring of round wire, which has no edges but at its ends."""
    if len(profile.zones) != 3 or len(wires := [p for p in profile.zones if p.turned and p.kind == "torus"]) != 1:
        return
    inner, outer = 2 * profile.least_radius, 2 * profile.radius
    cues = (
        supports("It is an open ring of round wire", BY_FEATURES),
        within("Degrees that the ring covers", math.degrees(wires[0].face.wrap), (295, 360), DECISIVE),
        within("Outside over inside", outer / max(inner, CLOSE), (1, 1.35), DECISIVE),
    )
    sizes = {"inner_diameter": inner, "outer_diameter": outer, "thickness": profile.length}
    yield weighed(profile, "circlip", "snap_ring", sizes, cues, form="wire snap ring")


def _offset(arc: _Arc | None) -> float:
    return float(np.hypot(*arc.center)) if arc else 0.0


def _arcs(profile: TurnedProfile) -> list[_Arc]:
    arcs: list[_Arc] = []
    for zone in profile.zones:
        if zone.kind != "cylinder" or not are_parallel(zone.face.canonical.axis, profile.frame.axis):
            continue
        center, radius = profile.frame.local(zone.face.canonical.origin)[:2], zone.face.canonical.radius
        arc = _Arc(center, radius, zone.face.sense < 0, zone.face.wrap)
        for other in arcs:
            if abs(other.radius - radius) + np.abs(other.center - center).sum() < 2 * CLOSE:
                arcs.remove(other)
                arc = _Arc(center, radius, arc.hollow, arc.sweep + other.sweep)
                break
        arcs.append(arc)
    return arcs
