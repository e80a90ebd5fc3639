"""Several solids that are one thing to buy: a bearing's rings and balls, a lock nut and its insert, a blind rivet."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from ..data import fasteners
from ..geometry.frames import Array, Frame, norm
from ..geometry.solid import Solid
from ..model.assembly import Assembly, Component
from ..model.parts import StandardPart, Unit
from ..model.progress import Progress
from ..model.verdicts import Evidence, content_id
from . import designations, sizing
from .recognition import Recognition, Round
from .rules import bearings
from .verdict import CERTAIN, CLEAR

_PLAY = 0.06
_LEAST_ROLLERS = 3


@dataclass(frozen=True, eq=False)
class _Piece:
    """A component as it lies about another's axis."""

    component: Component
    round: Round | None  # where it is round about that same axis
    low: float
    high: float
    inner: float
    outer: float
    offset: float  # of its centre from the axis


def find(assembly: Assembly, shapes: Mapping[str, Recognition], taken: set[str], progress: Progress) -> list[Unit]:
    """The units among the components that are not `taken`."""
    return list(_Search(assembly, shapes, taken).units(progress))


def unit_of(members: list[Component], part: StandardPart | None, frame: Frame) -> Unit:
    """`part` is given in `frame`."""
    members = sorted(members, key=lambda member: (-round(member.volume, 6), member.id))
    ids = tuple(member.id for member in members)
    return Unit(content_id("unit", tuple(sorted(ids))), ids, part and part.moved(members[0].frame.inverse() @ frame))


class _Search:
    def __init__(self, assembly: Assembly, shapes: Mapping[str, Recognition], taken: set[str]) -> None:
        self._shapes, self._taken = shapes, set(taken)
        self._components = [component for component in assembly if component.solid.key in shapes]
        self._centers = np.array([component.center for component in self._components]).reshape(-1, 3)
        # Sorted along a slant, since parts stand in rows along the axes.
        self._slant = np.array((0.48, 0.6, 0.64))
        self._order = np.argsort(self._centers @ self._slant)
        self._places = (self._centers @ self._slant)[self._order]

    def units(self, progress: Progress) -> Iterator[Unit]:
        # The smallest first, or a housing would pass for the outer ring of the bearing in it.
        for done, host in enumerate(sorted(self._components, key=self._radius)):
            progress.step(done, len(self._components))
            if host.id in self._taken:
                continue
            if unit := self._lock_nut(host) or self._blind_rivet(host) or self._bearing(host) or self._thrust(host):
                self._taken.update(unit.components)
                yield unit

    def _radius(self, component: Component) -> float:
        shape = self._shapes[component.solid.key].round
        return shape.radius if shape else 0.0

    def _reading(self, component: Component, category: str) -> StandardPart | None:
        return next((r for r in self._shapes[component.solid.key].readings if r.category == category), None)

    def _pieces(self, host: Component, axis: Frame, length: float, radius: float, twins: bool = False) -> list[_Piece]:
        """The other components whose centres lie in a cylinder, which is given in the host's frame."""
        frame = host.frame @ axis
        middle, reach = frame.points(np.array((0, 0, length / 2))) @ self._slant, np.hypot(length / 2, radius)
        near = self._order[slice(*np.searchsorted(self._places, (middle - reach, middle + reach)))]
        local = frame.local(self._centers[near])
        near = near[(local[:, 2] > 0) & (local[:, 2] < length) & (norm(local[:, :2]) < radius)]
        others = [self._components[index] for index in sorted(near.tolist())]
        free = [other for other in others if other.id not in self._taken and other is not host]
        free = [other for other in free if twins or other.solid.key != host.solid.key]
        return [self._piece(other, frame.inverse() @ other.frame) for other in free]

    def _piece(self, component: Component, frame: Frame) -> _Piece:
        solid, shape = component.solid, self._shapes[component.solid.key].round
        center = frame.points(solid.center)
        offset = float(np.hypot(*center[:2]))
        if shape:
            own = frame @ shape.frame
            if abs(own.axis[2]) > 0.9999 and np.hypot(*own.origin[:2]) < _PLAY:
                low, high = sorted((own.origin[2], own.origin[2] + own.axis[2] * shape.length))
                return _Piece(component, shape, low, high, shape.bore, shape.radius, offset)
        points: Array = np.concatenate([edge.points for edge in solid.edges] or [solid.box])
        if all(face.kind == "sphere" for face in solid.faces):
            radius = solid.faces[0].surface.radius  # type: ignore[union-attr]
            return _Piece(
                component, None, center[2] - radius, center[2] + radius, offset - radius, offset + radius, offset
            )
        points = frame.points(points)
        radii = norm(points[:, :2])
        return _Piece(component, None, points[:, 2].min(), points[:, 2].max(), radii.min(), radii.max(), offset)

    def _lock_nut(self, host: Component) -> Unit | None:
        nut = self._shapes[host.solid.key].verdict
        if not nut or nut.category != "nut":
            return None
        height, across, thread = (nut.dimensions[name] for name in ("height", "width_across_flats", "nominal_diameter"))
        rings = [
            piece
            for piece in self._pieces(host, Frame.along(nut.origin, nut.axis), height, across / 2)
            if piece.round
            and 0.3 * thread < piece.inner < piece.outer < across / 2
            and piece.high - piece.low < 0.6 * height
            and -0.1 * height < piece.low < piece.high < 1.1 * height
        ]
        if not rings:
            return None
        nut = replace(nut, evidence=(*nut.evidence, Evidence("It holds a ring, which locks it")))
        if nut.subtype == "hex":
            rows = [
                row
                for row in fasteners.sizes("nut")
                if row.subtype == "nyloc" and row.dimensions["nominal_diameter"] == thread
            ]
            standard = row.standard if (row := sizing.best_row(rows, nut.dimensions)) else None
            name = designations.designation("nut", "nyloc", nut.dimensions, standard)
            nut = replace(nut, subtype="nyloc", standard=standard, designation=name)
        return unit_of([host, *(ring.component for ring in rings)], nut, host.frame)

    def _blind_rivet(self, host: Component) -> Unit | None:
        rivet, shape = self._reading(host, "rivet"), self._shapes[host.solid.key].round
        if (
            not rivet
            or not shape
            or not shape.bore
            or shape.radius > 10
            or shape.bore > 0.38 * rivet.dimensions["nominal_diameter"]
        ):
            return None
        # Before it is set, the mandrel stands far out of the head.
        reach = 8 * rivet.dimensions["nominal_diameter"]
        around = Frame.along(rivet.at(rivet.extent[0] - reach), rivet.axis)
        for piece in self._pieces(host, around, shape.length + reach, shape.bore):
            stem, other = piece.round, self._shapes[piece.component.solid.key].verdict
            if (
                not stem
                or stem.bore
                or abs(stem.seat - shape.bore) > 0.15 * shape.bore
                or (other and other.category == "screw")
            ):
                continue
            headed = 1.15 * stem.seat < stem.radius < 0.65 * rivet.dimensions["nominal_diameter"]
            if headed and piece.low < reach + shape.length / 2 < piece.high:
                rivet = replace(rivet, confidence=CLEAR, evidence=(*rivet.evidence, Evidence("It holds a mandrel")))
                return unit_of([host, piece.component], rivet, host.frame)
        return None

    def _bearing(self, host: Component) -> Unit | None:
        recognition = self._shapes[host.solid.key]
        ring = recognition.round
        if (
            not ring
            or not ring.plain
            or ring.bore < 0.55 * ring.seat
            or not 0.07 * ring.seat < ring.length < 4 * ring.seat
        ):
            return None
        if recognition.verdict and recognition.verdict.confidence >= CLEAR:
            return None
        margin = 0.55 * ring.length  # a taper bearing's cone stands out of its cup
        pieces = [
            piece
            for piece in self._pieces(host, ring.frame, ring.length, ring.seat)
            if piece.low > -margin and piece.high < ring.length + margin and piece.outer < ring.seat + _PLAY
        ]
        rollers = _rollers([piece for piece in pieces if piece.outer > ring.bore - 0.25 * (piece.outer - piece.inner)])
        inner_rings = [
            p
            for p in pieces
            if p.round and p.round.plain and p.inner > ring.seat / 5 and p.high - p.low > 0.7 * ring.length
        ]
        if rollers:
            track = rollers[0].inner
            reach = track - 0.25 * (rollers[0].outer - track)
            inner_rings = [piece for piece in inner_rings if piece.inner < track - _PLAY and piece.outer > reach]
        for inner in sorted(inner_rings, key=lambda piece: -piece.inner if rollers else piece.inner):
            low, high = min(0.0, inner.low), max(ring.length, inner.high)
            measured = {"inner_diameter": 2 * inner.inner, "outer_diameter": 2 * ring.seat, "width": high - low}
            row = bearings.catalogue_row(measured)
            members = [piece for piece in pieces if piece.inner > inner.inner - _PLAY]
            raced = ring.races[0] and inner.round and inner.round.races[1] and inner.outer < ring.bore
            shielded = len(members) > 1 and high - low < ring.length + _PLAY and all(p.round for p in members)
            if rollers or row or raced or (shielded and _is_sandwich(members, ring)):
                if ring.radius > ring.seat + _PLAY:
                    measured["flange_diameter"] = 2 * ring.radius
                part = _bearing(ring.frame, (low, high), measured, rollers)
                return unit_of([host, *(piece.component for piece in members)], part, host.frame)
        return None

    def _thrust(self, host: Component) -> Unit | None:
        """Two washers with balls or rollers between them."""
        ring = self._shapes[host.solid.key].round
        if not ring or not ring.plain or not 0.3 * ring.radius < ring.bore or ring.length > ring.radius - ring.bore:
            return None
        reach = 1.6 * (ring.radius - ring.bore)
        around = Frame(ring.frame.rotation, ring.frame.points(np.array((0, 0, -reach))))
        pieces = self._pieces(host, around, ring.length + 2 * reach, ring.radius, twins=True)
        pieces = [piece for piece in pieces if 0.85 * ring.bore < piece.inner < piece.outer < 1.05 * ring.radius]
        if not (rollers := _rollers(pieces)):
            return None
        own = _Piece(host, ring, reach, reach + ring.length, ring.bore, ring.radius, 0.0)
        low, high = rollers[0].low, rollers[0].high
        races = [piece for piece in (own, *pieces) if piece.round and piece.inner < rollers[0].offset < piece.outer]
        below = [piece for piece in races if piece.low < low < piece.high + _PLAY]
        above = [piece for piece in races if piece.high > high > piece.low - _PLAY]
        if len(below) != 1 or len(above) != 1 or below == above or own not in (*below, *above):
            return None
        first, last = below[0], above[0]
        measured = {
            "inner_diameter": 2 * min(first.inner, last.inner),
            "outer_diameter": 2 * max(first.outer, last.outer),
        }
        part = _bearing(around, (first.low, last.high), {**measured, "width": last.high - first.low}, rollers)
        members = [
            piece.component for piece in pieces if first.low - _PLAY < piece.low < piece.high < last.high + _PLAY
        ]
        return unit_of([host, *members], part, host.frame)


def _rollers(pieces: list[_Piece]) -> list[_Piece]:
    """The most pieces of one size on one circle about the axis."""
    circles: dict[tuple[float, str], list[_Piece]] = {}
    for piece in pieces:
        if not piece.round and piece.inner > 0 and piece.offset > piece.inner:
            circles.setdefault((round(piece.offset, 1), f"{piece.component.volume:.2g}"), []).append(piece)
    rolling = [
        circle for circle in circles.values() if len(circle) >= _LEAST_ROLLERS and _can_roll(circle[0].component.solid)
    ]
    return max(rolling, key=lambda circle: sum(piece.component.volume for piece in circle), default=[])


def _can_roll(solid: Solid) -> bool:
    round_faces = [face for face in solid.faces if face.kind != "plane"]
    return (
        0 < len(round_faces) <= 7
        and len(solid.faces) <= len(round_faces) + 2
        and all(f.sense > 0 or f.kind == "freeform" for f in round_faces)
    )


def _is_sandwich(members: list[_Piece], ring: Round) -> bool:
    """Whether narrower rings, the shields or the cage, lie between the inner ring and the outer."""
    inner = min(members, key=lambda piece: piece.inner)
    rest = [piece for piece in members if piece is not inner]
    return inner.outer < ring.bore and all(piece.high - piece.low < 0.98 * ring.length for piece in rest)


def _bearing(
    frame: Frame, span: tuple[float, float], measured: dict[str, float], rollers: list[_Piece]
) -> StandardPart:
    row = bearings.catalogue_row(measured)
    dimensions = {name: round(float(size), 4) for name, size in measured.items()}
    evidence = [Evidence("Two rings lie on one axis")]
    if rollers:
        evidence.append(Evidence("Balls or rollers lie between them", len(rollers)))
    if row:
        evidence.append(Evidence("Its dimensions fit a standard", row.standard))
    name = (
        f"{row.standard} {bearings.size_name(row, measured)}"
        if row
        else designations.designation("bearing", None, dimensions)
    )
    if (
        row
        and row.subtype == "ball"
        and rollers
        and not any(f.kind == "sphere" for f in rollers[0].component.solid.faces)
    ):
        name = f"{row.standard} roller {designations.designation('bearing', None, dimensions)}"
    origin, center = frame.points(np.array(((0, 0, span[0]), (0, 0, sum(span) / 2))))
    confidence = CERTAIN if row and rollers else CLEAR
    part = StandardPart("bearing", None, dimensions, name, frame.axis, origin, center, confidence, tuple(evidence))
    return replace(part, standard=row.standard if row else None, extent=(0.0, dimensions["width"]))
