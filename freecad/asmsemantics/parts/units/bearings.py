"""Rolling bearings whose rings, balls, cage and shields are solids of their own."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...geometry.frames import Frame
from ...geometry.grouping import grouped
from ...model import designations
from ...model.assembly import Component
from ...model.parts import StandardPart, Unit
from ...model.verdicts import Evidence
from ..recognition import RoundShape
from ..rules import bearings
from ..verdict import CERTAIN, CLEAR
from .search import PLAY, Member, Search, can_roll, unit_of

_LEAST_ROLLERS = 3


def radial_bearing(search: Search, host: Component) -> Unit | None:
    recognition = search.recognition(host)
    ring = recognition.round
    if not ring or not ring.plain or ring.bore < 0.45 * ring.seat or not 0.07 * ring.seat < ring.length < 4 * ring.seat:
        return None
    if recognition.verdict and recognition.verdict.confidence >= CLEAR:
        return None
    margin = 0.55 * ring.length  # a taper bearing's cone stands out of its cup
    pieces = [
        piece
        for piece in search.pieces(host, ring.frame, ring.length, ring.seat)
        if piece.low > -margin and piece.high < ring.length + margin and piece.outer < ring.seat + PLAY
    ]
    rollers = _rollers([piece for piece in pieces if piece.outer > ring.bore - 0.25 * (piece.outer - piece.inner)])
    for inner in _inner_rings(ring, pieces, rollers):
        low, high = min(0.0, inner.low), max(ring.length, inner.high)
        measured = {"inner_diameter": 2 * inner.inner, "outer_diameter": 2 * ring.seat, "width": high - low}
        row = bearings.catalogue_row(measured)
        members = [piece for piece in pieces if piece.inner > inner.inner - PLAY]
        if rollers or row or _has_races(ring, inner) or _is_shielded(members, ring, high - low):
            if ring.radius > ring.seat + PLAY:
                measured["flange_diameter"] = 2 * ring.radius
            part = _bearing(ring.frame, (low, high), measured, rollers)
            return unit_of([host, *(piece.component for piece in members)], part, host.frame)
    return None


def _inner_rings(ring: RoundShape, pieces: list[Member], rollers: list[Member]) -> list[Member]:
    """The pieces that could be the inner ring, the likeliest first."""
    plain = (piece for piece in pieces if piece.round and piece.round.plain and piece.inner > ring.seat / 5)
    rings = sorted((piece for piece in plain if piece.high - piece.low > 0.7 * ring.length), key=lambda p: p.inner)
    if not rollers:
        return rings
    track = rollers[0].inner
    reach = track - 0.25 * (rollers[0].outer - track)
    return sorted((p for p in rings if p.inner < track - PLAY and p.outer > reach), key=lambda piece: -piece.inner)


def _has_races(ring: RoundShape, inner: Member) -> bool:
    return bool(ring.races[0] and inner.round and inner.round.races[1] and inner.outer < ring.bore)


def thrust_bearing(search: Search, host: Component) -> Unit | None:
    """A thrust bearing is two washers with balls or rollers between them."""
    ring = search.recognition(host).round
    if not ring or not ring.plain or not 0.3 * ring.radius < ring.bore or ring.length > ring.radius - ring.bore:
        return None
    if not search.has_rollers:
        return None
    reach = 1.6 * (ring.radius - ring.bore)
    around = Frame(ring.frame.rotation, ring.frame.points(np.array((0, 0, -reach))))
    pieces = search.pieces(host, around, ring.length + 2 * reach, ring.radius, twins=True)
    pieces = [piece for piece in pieces if 0.85 * ring.bore < piece.inner < piece.outer < 1.05 * ring.radius]
    if not (rollers := _rollers(pieces)):
        return None
    own = Member(host, ring, reach, reach + ring.length, ring.bore, ring.radius, 0.0)
    low, high = rollers[0].low, rollers[0].high
    races = [piece for piece in (own, *pieces) if piece.round and piece.inner < rollers[0].offset < piece.outer]
    below = [piece for piece in races if piece.low < low < piece.high + PLAY]
    above = [piece for piece in races if piece.high > high > piece.low - PLAY]
    if len(below) != 1 or len(above) != 1 or below == above or own not in (*below, *above):
        return None
    first, last = below[0], above[0]
    measured = {
        "inner_diameter": 2 * min(first.inner, last.inner),
        "outer_diameter": 2 * max(first.outer, last.outer),
    }
    part = _bearing(around, (first.low, last.high), {**measured, "width": last.high - first.low}, rollers)
    members = [piece.component for piece in pieces if first.low - PLAY < piece.low < piece.high < last.high + PLAY]
    return unit_of([host, *members], part, host.frame)


def _rollers(pieces: list[Member]) -> list[Member]:
    """The most pieces of one size on one circle about the axis."""
    aside = (piece for piece in pieces if not piece.round and 0 < piece.inner < piece.offset)
    circles = grouped(((round(piece.offset, 1), f"{piece.component.volume:.2g}"), piece) for piece in aside)
    rolling = [
        circle for circle in circles.values() if len(circle) >= _LEAST_ROLLERS and can_roll(circle[0].component.solid)
    ]
    return max(rolling, key=lambda circle: sum(piece.component.volume for piece in circle), default=[])


def _is_shielded(members: list[Member], ring: RoundShape, width: float) -> bool:
    """Whether narrower rings, the shields or the cage, lie between the inner ring and the outer."""
    if len(members) < 2 or width >= ring.length + PLAY or not all(piece.round for piece in members):
        return False
    inner = min(members, key=lambda piece: piece.inner)
    rest = [piece for piece in members if piece is not inner]
    return inner.outer < ring.bore and all(piece.high - piece.low < 0.98 * ring.length for piece in rest)


def _bearing(
    frame: Frame, span: tuple[float, float], measured: dict[str, float], rollers: list[Member]
) -> StandardPart:
    row = bearings.catalogue_row(measured)
    dimensions = {name: round(float(size), 4) for name, size in measured.items()}
    evidence = [Evidence("Two rings lie on one axis")]
    if rollers:
        evidence.append(Evidence("Balls or rollers lie between them", len(rollers)))
    if row:
        evidence.append(Evidence("Its dimensions fit a standard", row.standard))
    plain = f"bearing {designations.size('bearing', dimensions)}"
    name = f"{row.standard} {bearings.size_name(row, measured)}" if row else plain
    if (
        row
        and row.subtype == "ball"
        and rollers
        and not any(f.kind == "sphere" for f in rollers[0].component.solid.faces)
    ):
        name = f"{row.standard} roller {plain}"
    origin, center = frame.points(np.array(((0, 0, span[0]), (0, 0, sum(span) / 2))))
    confidence = CERTAIN if row and rollers else CLEAR
    part = StandardPart("bearing", None, dimensions, name, frame.axis, origin, center, confidence, tuple(evidence))
    return replace(part, standard=row.standard if row else None, extent=(0.0, dimensions["width"]))
