"""Everything that the geometry offers the pieces: sites, touches and ties."""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from ..geometry.frames import Array
from ..geometry.grouping import grouped
from ..geometry.lines import ROUGHLY, are_parallel, foot_on_line
from ..model import kinds
from ..model.functions import Fastening
from ..model.interfaces import Cylindrical, Interface
from ..model.known import Known
from ..model.machine import JointMotion
from . import balls, slots, threads
from .forms import Forms
from .necks import necks
from .pieces import Piece, Pieces
from .relations import Relations, Site, Tie, Touch
from .rounds import Rounds

_MOST_ON_A_PIN = 12  # beyond it, only neighbours are related
_RAIL_SIZE = 5.0  # mm, which stands for the radius that a rail does not have
_LONGEST_PIN = 12.0  # in its radii: parts further apart on it share a shaft or a bar, and no pivot


class Gathering:
    """`carriers` gives each screw, nut and washer of a stack the part that it goes with; those relate to nothing."""

    def __init__(self, known: Known, pieces: Pieces, forms: Forms, kept: frozenset[str]) -> None:
        self._known, self._pieces = known, pieces
        self._necks = cache(necks)
        self.relations = Relations()
        self.carriers: dict[Piece, Piece] = {}
        self.rolling: list[Touch] = []  # where the rim of a bearing meets something that is not its seat
        for fastening in known.functions.fastenings:
            self._add_stack(fastening, kept)
        in_play = [c for c in known.assembly if self._is_in_play(pieces.of[c.id])]
        self.rounds = Rounds(pieces, in_play)
        sites = [*self.rounds.sites(), *balls.sites(pieces, in_play)]
        sites += self._add_touches({frozenset(site.components) for site in sites if site.kind == "fit"})
        sites = [_as_bush(site) for site in threads.marked(known, sites)]
        bushes = [site for site in sites if site.kind == "bush"]
        sites = [site for site in sites if site.kind != "holes" or not any(map(site.is_in_line, bushes))]
        sites = _without_separate_pivots(sites)
        self.relations.sites += [*sites, *_on_common_pins(sites), *self._ports()]
        guided: set[frozenset[Piece]] = set()
        for site in self.relations.sites:
            site.is_retained |= site.kind == "fit" and self._is_kept_by_a_groove(site)
            if site.kind == "fit" and (any(p.kind == "rod_end" for p in site.pieces) or _is_coupled(site)):
                self.relations.ties.append(Tie(site.pieces, "held"))
            if site.motion == "prismatic" or site.kind == "lead_screw":
                guided.add(frozenset(site.pieces))
        self.relations.touches = [t for t in self.relations.touches if frozenset(t.pieces) not in guided]
        self.relations.sites += slots.sites(forms, self.relations.touches)

    def _is_in_play(self, piece: Piece) -> bool:
        return piece.role != "aside" and piece not in self.carriers

    def _add_stack(self, fastening: Fastening, kept: frozenset[str]) -> None:
        screw = self._pieces.of[fastening.fastener]
        if screw.role != "hardware" or screw.ports:
            return
        hardware, members = self._on_screw(fastening)
        carrier = next((piece for piece in reversed(members) if piece.role == "part"), screw)
        if carrier is screw:
            members = {screw: fastening.fastener} | members
        for piece in hardware:
            if piece is not carrier and kept.isdisjoint(piece.components):
                self.carriers.setdefault(piece, carrier)
        self.relations.sites += self._pinned(fastening, members, any(map(self._retains, hardware)))
        if members and not (self._known.settings.release_clamps and screw.kind == "clamping_screw"):
            self.relations.ties += self._grips(fastening, list(members)[-1])

    def _on_screw(self, fastening: Fastening) -> tuple[list[Piece], dict[Piece, str]]:
        """The screw with its nuts and washers; and the pieces that it joins, each with the component that it passes."""
        hardware, members = [self._pieces.of[fastening.fastener]], {}
        for name in (*fastening.clamps, *fastening.threaded_into):
            piece = self._pieces.about(name, self._foot(name, fastening), fastening.axis, fastening.radius)
            if piece.kind in kinds.STACKED and piece.kind != "insert" and piece.role == "hardware":
                hardware.append(piece)
            elif piece.role != "aside":
                members[piece] = name
        return hardware, {piece: name for piece, name in members.items() if not self._runs_on_bearings(name, members)}

    def _retains(self, hardware: Piece) -> bool:
        """Whether it keeps a stack together without clamping it."""
        part = self._known.functions.standard_parts.get(hardware.components[0])
        return hardware.kind in ("locknut", "shoulder_screw") or bool(part and part.subtype == "nyloc")

    def _pinned(self, fastening: Fastening, members: dict[Piece, str], is_retained: bool) -> Iterator[Site]:
        order = tuple(members)
        for a, b in _pairs(order):
            names = members[a], members[b]
            line = self._between(*names, fastening), fastening.axis, fastening.radius
            yield Site("pinned", (a, b), names, *line, pin=order, is_tight=fastening.tight, is_retained=is_retained)

    def _grips(self, fastening: Fastening, tapped: Piece) -> Iterator[Tie]:
        """What a set screw or a clamp holds to its hub."""
        # A bearing's set screws are in its inner ring.
        hub = next((port.piece for port in tapped.ports if port.kind == "bearing"), tapped)
        for name in fastening.grips:
            gripped = self._gripped(name, fastening)
            is_free = hub.role == "part" and not hub.is_driving and self._stands_in_a_groove(fastening.fastener, name)
            if gripped.role != "aside" and gripped.item is not hub.item and not is_free:
                yield Tie((hub, gripped), "held")

    def _stands_in_a_groove(self, screw: str, name: str) -> bool:
        """Whether its tip stands in a groove round a shaft, which keeps the shaft in and lets it turn."""
        shaft = self._known.assembly[name]
        tips = (shaft.frame.local(each.center) for each in self._known.interfaces.between(screw, name))
        return any(neck.is_under(tip) for tip in tips for neck in self._necks(shaft.solid))

    def _is_kept_by_a_groove(self, fit: Site) -> bool:
        (shaft, hub), interfaces = fit.components, self._known.interfaces
        if fit.pieces[0].role != "part" or not self._necks(self._known.assembly[shaft].solid):
            return False
        others = {interface.other(shaft) for interface in interfaces.of(shaft)}
        screws = (name for name in others if self._pieces.of[name].kind in kinds.FASTENERS)
        return any(interfaces.between(screw, hub) and self._stands_in_a_groove(screw, shaft) for screw in screws)

    def _runs_on_bearings(self, name: str, stack: dict[Piece, str]) -> bool:
        """A bolt through a wheel's bearings clamps their inner rings, and not the wheel."""
        seats = (
            (ring, interface)
            for piece, ring in stack.items()
            if piece.role == "port"
            for member in piece.item.components
            for interface in self._known.interfaces.between(member, name)
        )
        return any(
            isinstance(seat, Cylindrical) and seat.shaft != name and self._pieces.of[ring].kind == "bearing"
            for ring, seat in seats
        )

    def _gripped(self, name: str, fastening: Fastening) -> Piece:
        """A screw that grips an actuator grips its shaft, if the hub that it is in sits on that."""
        piece = self._pieces.of[name]
        for hub in (*fastening.threaded_into, *fastening.clamps) if piece.ports else ():
            for interface in self._known.interfaces.between(hub, name):
                if (met := self._pieces.at(name, interface.points)) and met.role == "port":
                    return met
        return piece

    def _foot(self, name: str, fastening: Fastening) -> Array:
        """The point of the screw's axis at which it passes a component."""
        passed = self._known.interfaces.between(fastening.fastener, name) if self._pieces.of[name].ports else ()
        point = passed[0].center if passed else self._known.assembly[name].center
        return foot_on_line(point, fastening.origin, fastening.axis)

    def _between(self, a: str, b: str, fastening: Fastening) -> Array:
        met = self._known.interfaces.between(a, b) or self._known.interfaces.between(fastening.fastener, b)
        return foot_on_line(met[0].center, fastening.origin, fastening.axis) if met else fastening.origin

    def _add_touches(self, fitted: set[frozenset[str]]) -> list[Site]:
        """Returns the sites that only interfaces show: half bearings, and carriages on their rails."""
        pieces, conventions, sites = self._pieces, self._known.functions.conventions, []
        for (a, b), interfaces in self._known.interfaces.by_pair.items():
            first, second = pieces.of[a], pieces.of[b]
            if (first.item is second.item and first.kind) or not (self._is_in_play(first) and self._is_in_play(second)):
                continue
            if slide := _on_rail(interfaces[0], first, second):
                sites.append(slide)
                continue
            for interface in interfaces:
                convention = conventions.get(interface.id)
                if convention and convention.effect in ("meshes", "yields"):
                    continue
                own, other = (
                    pieces.at(name, interface.points) if piece.ports else piece
                    for name, piece in ((a, first), (b, second))
                )
                if own is None or other is None or (own.item is other.item and "port" in (own.role, other.role)):
                    continue
                if convention and convention.name == "press_fit" and "standoff" in (own.kind, other.kind):
                    self.relations.ties.append(Tie((own, other), "held"))  # it is clinched
                touch = Touch((own, other), interface)
                (self.rolling if _rolls(touch, interfaces, fitted) else self.relations.touches).append(touch)
                is_bore = isinstance(interface, Cylindrical) and interface.wrap > 0.8 * math.pi
                if is_bore and frozenset((a, b)) not in fitted:
                    sites.append(_half_bearing(touch))
        return sites

    def _ports(self) -> Iterator[Site]:
        for piece in self._pieces.all:
            name = piece.item.components[0]
            for port in piece.ports:
                motion: JointMotion = "spherical" if port.kind == "ball" else "revolute"
                line, drives = (port.origin, port.axis, port.radius), port.drives and piece.kind != "gearbox"
                yield Site(port.kind, (piece, port.piece), (name, name), *line, motion, drives=drives)


def _pairs(order: Sequence[Piece]) -> Iterator[tuple[Piece, Piece]]:
    yield from itertools.combinations(order, 2) if len(order) <= _MOST_ON_A_PIN else itertools.pairwise(order)


def _without_separate_pivots(sites: Sequence[Site]) -> list[Site]:
    """Holes across a gap are not for one pin, if each has a pin of its own."""
    fits = grouped((site.pieces[1], site) for site in sites if site.kind == "fit" and site.pieces[0].role == "part")
    # What holds many pins is no link, and comparing them all would take quadratic time.
    fits = {piece: own for piece, own in fits.items() if len(own) <= _MOST_ON_A_PIN}

    def is_separate(holes: Site) -> bool:
        first, second = (
            {fit.pieces[0] for fit in fits.get(piece, ()) if fit.is_in_line(holes)} for piece in holes.pieces
        )
        return bool(first and second) and first.isdisjoint(second)

    return [site for site in sites if site.kind != "holes" or site.gap < site.radius or not is_separate(site)]


def _on_common_pins(sites: Sequence[Site]) -> Iterator[Site]:
    """The parts that one pin passes are on one axis, however far apart they are."""
    pins: dict[Piece, list[list[Site]]] = defaultdict(list)
    for site in sites:
        if site.kind == "fit" and site.pieces[0].role != "port" and len(pins[site.pieces[0]]) <= _MOST_ON_A_PIN:
            lines = pins[site.pieces[0]]
            line = next((line for line in lines if line[0].is_in_line(site)), None)
            if line is None:
                lines.append([site])
            else:
                line.append(site)
    for line in (line for lines in pins.values() for line in lines if len(line) > 1):
        along = sorted(line, key=lambda site: site.origin @ line[0].axis)
        fits = {site.pieces[1]: site for site in along if site.pieces[1].role == "part"}
        order = tuple(fits)
        for a, b in _pairs(order):
            first, second = fits[a], fits[b]
            if np.linalg.norm(first.origin - second.origin) < _LONGEST_PIN * first.radius:
                yield Site(
                    "pinned",
                    (a, b),
                    (first.components[1], second.components[1]),
                    (first.origin + second.origin) / 2,
                    first.axis,
                    min(first.radius, second.radius),
                    play=max(first.play, second.play),
                    pin=order,
                )


def _is_coupled(fit: Site) -> bool:
    return fit.pieces[1].kind == "coupling" and not fit.is_slack


def _as_bush(site: Site) -> Site:
    bush = site.pieces[1]
    is_along = bush.item.axis is None or are_parallel(bush.item.axis, site.axis, ROUGHLY)
    if site.kind == "fit" and bush.kind == "linear_bearing" and is_along:
        site.kind, site.motion = "bush", "prismatic"
    return site


def _on_rail(interface: Interface, first: Piece, second: Piece) -> Site | None:
    rail, carriage = (first, second) if first.kind == "rail" else (second, first)
    if (rail.kind, carriage.kind) != ("rail", "linear_bearing") or rail.item.axis is None:
        return None
    center = interface.center if carriage.item.center is None else carriage.item.center
    return Site("rail", (first, second), interface.components, center, rail.item.axis, _RAIL_SIZE, "prismatic")


def _rolls(touch: Touch, between: Sequence[Interface], fitted: set[frozenset[str]]) -> bool:
    """Whether a bearing's rim meets a track, or presses into one as into a hose."""
    if not any(piece.kind == "bearing" for piece in touch.pieces):
        return False
    has_seat = frozenset(touch.interface.components) in fitted or any(Touch(touch.pieces, i).is_firm for i in between)
    return touch.interface.geometry in ("line", "point") or (touch.interface.geometry == "freeform" and not has_seat)


def _half_bearing(touch: Touch) -> Site:
    interface = touch.interface
    assert isinstance(interface, Cylindrical)
    inner, outer, (low, high) = interface.inner, 1 - interface.inner, interface.span
    half, pin = (high - low) / 2, interface.shaft_radius
    return Site(
        "fit",
        (touch.pieces[inner], touch.pieces[outer]),
        (interface.components[inner], interface.components[outer]),
        interface.origin + interface.axis * (low + half),
        interface.axis,
        pin,
        spans=((-half, half), (-half, half)),
        play=interface.radii[outer] - pin,
    )
