"""Whether a small rigid move of one item, or of what is fastened to it, clears an overlap and opens no other."""

from __future__ import annotations

import itertools
from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np

from ...geometry import boxes
from ...geometry.batches import in_grains, thinned
from ...geometry.figures import significant
from ...geometry.frames import Frame, norm, unit
from ...geometry.rays import contains
from ...geometry.solid import Solid
from ...geometry.tables import tables
from ...model.interfaces import Cylindrical, Interface, Patch, Planar
from .. import limits
from ..design import Design
from .bounds import Bounds, Nudge, joined, least_step
from .escapes import escapes
from .patterns import undrawn_pins

Pair = tuple[str, str]
_MOST_ROUNDS = 8  # of taking along what is in the way
_MOST_INTERFACES = 600  # a part that has more is the frame, which nobody moves
_MOST_PROBES = 200
# So many that one of them leads out of any inside corner.
_AROUND = unit(np.array([step for step in itertools.product((-1.0, 0.0, 1.0), repeat=3) if any(step)]))
# Offsets to try, and how many points go on. The first two are opposite, and sift out all that is on the skin.
_SIEVES = (_AROUND[:1], _MOST_PROBES), (_AROUND[-1:], _MOST_PROBES), (_AROUND[5:-1:5], 40), (_AROUND, 40)


@dataclass(frozen=True, eq=False)
class Cure:
    movers: tuple[str, ...]  # the misplaced item first, then what goes with it
    step: Nudge
    travel: float  # of the overlap's own points
    clears: frozenset[Pair]  # every overlapping pair that it parts
    unseats: bool  # it lifts a flat face off another


class Trials:
    """Each interface bounds a move: a contact forbids going on, and a clearance allows its gap."""

    def __init__(self, design: Design) -> None:
        self.design = design
        self._escapes: dict[tuple[Patch, ...], list[Bounds]] = {}  # in the frame of the pair's first component
        self._bounds: dict[tuple[Pair, str, bool], Bounds | None] = {}
        self._pairs: dict[str, list[tuple[Pair, str]]] = {}
        self._sinkings: dict[tuple[Solid, Solid, bytes], bool] = {}
        self._undrawn: dict[Pair, Bounds | None] = {}

    def ways_out(self, pair: Pair) -> list[Bounds]:
        """For the first of the pair, as its interfaces order it."""
        overlaps, (first, second) = self.design.overlaps(*pair), (self.design.assembly[name] for name in pair)
        key = tuple(overlap.patch for overlap in overlaps)
        if key not in self._escapes:
            found = escapes(first, second, overlaps) if overlaps else []
            self._escapes[key] = [way.placed(overlaps[0].frame.inverse()) for way in found]
        return [way.placed(overlaps[0].frame) for way in self._escapes[key]]

    def cure(self, pair: Pair, farthest: float) -> Cure | None:
        """Of the moves that clear the pair, the one that disturbs least and mends most. A shift comes before a turn."""
        for may_turn in (False, True):
            cures = sorted(self.cures(pair, farthest, may_turn, None), key=self._cost)
            if cure := next((cure for cure in cures if self.is_sound(pair, cure)), None):
                return cure
        return None

    def parting(self, pair: Pair, farthest: float) -> float | None:
        """The travel by which the two can part, with no other part there but the pins and screws that locate them."""
        world = {name for own in pair for name in self._whole(own, pair)}
        around = {met.other(name) for name in world for met in self.design.touching(name)}
        world |= {name for name in around if self.design.is_hardware(name) or self._locates(name, pair)}
        cures = (cure for may_turn in (False, True) for cure in self.cures(pair, farthest, may_turn, world))
        return next((cure.travel for cure in cures if self.is_sound(pair, cure, world)), None)

    def _locates(self, component: str, pair: Pair) -> bool:
        return all(
            any(isinstance(met, Cylindrical) for met in self.design.interfaces.between(component, own)) for own in pair
        )

    def _whole(self, component: str, pair: Pair) -> tuple[str, ...]:
        """Its item's solids, unless the overlap is within that item."""
        members = self.design.item(component).components
        if pair[0] in members and pair[1] in members:
            return (component,)
        return (component, *(name for name in members if name != component and name not in self.design.ignored))

    def cures(self, pair: Pair, farthest: float, may_turn: bool, world: Collection[str] | None) -> Iterator[Cure]:
        ways = [way for way in self.ways_out(pair) if way.least.max() <= farthest]
        for side, way in itertools.product((0, 1), ways):
            cure = self._pushing(pair, side, way.reversed() if side else way, farthest, may_turn, world)
            if cure and not self._drives_head_through(pair, cure):
                yield cure

    def _drives_head_through(self, pair: Pair, cure: Cure) -> bool:
        """A head that is sunk into a thin part is nearer to its far side, which is no way out."""
        for screw, host in (pair, pair[::-1]):
            seating = self.design.seatings.get(screw)
            if seating and seating.seat and seating.seat[0] == host:
                onwards = seating.shank.axis @ cure.step.shift * (1 if screw in cure.movers else -1)
                if onwards > 0.7 * cure.travel:
                    return True
        return False

    def _pushing(
        self, pair: Pair, side: int, way: Bounds, farthest: float, may_turn: bool, world: Collection[str] | None
    ) -> Cure | None:
        """Move one of the pair by this way out, and take along whatever stops it, hardware first."""
        design, slack = self.design, limits.sliver(self.design, pair) / 2
        movers, staying = dict.fromkeys(self._whole(pair[side], pair)), self._whole(pair[1 - side], pair)
        if may_turn:
            # What is turned straight in a snug guide has no room to spare.
            way = way.eased(slack)
        for _ in range(_MOST_ROUNDS):
            if sum(len(design.interfaces.of(name)) for name in movers) > _MOST_INTERFACES:
                return None
            rim = list(self._rim(movers, world, pair))
            if pins := self._pins(pair):
                rim.append((pair, pair[1 - side], pins))
            bounds = joined((way, joined([each for _, _, each in rim]).relaxed(slack))) if rim else way
            step, holding = least_step(bounds, way.points.mean(axis=0), farthest, may_turn)
            if step:
                parted = (met for met, _, each in rim if design.overlaps(*met) and _keeps(step, each, 2 * slack))
                travel = float(norm(step.of(way.points)).max())
                return Cure(tuple(movers), step, travel, frozenset((pair, *parted)), self._unseats(rim, step, slack))
            ends = np.cumsum([len(way.least), *(len(each.least) for _, _, each in rim)])
            stops = {rim[at - 1][1] for at in np.searchsorted(ends, holding, side="right").tolist() if at}
            stops.difference_update(staying)
            if not stops:
                return None
            # One screw of a pattern stops it as well as the others do.
            hardware = [other for _, other, _ in rim if design.is_hardware(other) and other not in staying]
            stopping = {design.item(name).name for name in stops}
            taken = [name for name in hardware if design.item(name).name in stopping] or sorted(stops)
            movers |= dict.fromkeys(mate for name in taken for mate in self._whole(name, pair))
        return None

    def _pins(self, pair: Pair) -> Bounds | None:
        """A nut or a washer is placed by its screw, which is drawn."""
        if pair not in self._undrawn:
            is_hardware = any(map(self.design.is_hardware, pair))
            self._undrawn[pair] = None if is_hardware else undrawn_pins(*(self.design.assembly[name] for name in pair))
        return self._undrawn[pair]

    def _rim(
        self, movers: Collection[str], world: Collection[str] | None, on_trial: Pair
    ) -> Iterator[tuple[Pair, str, Bounds]]:
        """Each pair of a mover and a part that stays: that part, and the bounds that it sets."""
        for name in movers:
            if name not in self._pairs:
                pairs = dict.fromkeys(met.components for met in self.design.touching(name))
                self._pairs[name] = [(pair, pair[pair[0] == name]) for pair in pairs]
            for pair, other in self._pairs[name]:
                is_there = other not in movers and (world is None or other in world)
                if is_there and (bounds := self._on(pair, name, pair != on_trial)):
                    yield pair, other, bounds

    def _on(self, pair: Pair, mover: str, with_overlaps: bool) -> Bounds | None:
        if (key := (pair, mover, with_overlaps)) not in self._bounds:
            self._bounds[key] = None
            if mover != pair[0]:
                self._bounds[key] = (bounds := self._on(pair, pair[0], with_overlaps)) and bounds.reversed()
            elif not any(map(self.design.yields, pair)):
                found = [*filter(None, map(self._of_interface, self.design.interfaces.between(*pair)))]
                found += self.ways_out(pair)[:1] if with_overlaps else []
                self._bounds[key] = joined(found) if found else None
        return self._bounds[key]

    def _of_interface(self, interface: Interface) -> Bounds | None:
        convention = self.design.functions.conventions.get(interface.id)
        if interface.kind == "interference" and not convention:
            return None
        if convention and convention.effect in ("yields", "meshes"):
            return None
        normals = interface.normals
        rows = norm(normals) > 0.5
        gaps = np.full(rows.sum(), -interface.separation)
        return Bounds(interface.points[rows], -normals[rows], gaps) if rows.any() else None

    def _unseats(self, rim: list[tuple[Pair, str, Bounds]], step: Nudge, slack: float) -> bool:
        between = (met for pair, _, _ in rim for met in self.design.interfaces.between(*pair))
        seats = (met for met in between if met.kind == "contact" and isinstance(met, Planar))
        return any(np.abs(step.of(seat.points) @ seat.axis).min() > 2 * slack for seat in seats)

    def _cost(self, cure: Cure) -> tuple[bool, int, int, float, float]:
        parts = sum(not self.design.is_hardware(name) for name in cure.movers)
        volume = sum(self.design.assembly[name].volume for name in cure.movers)
        return cure.unseats, -len(cure.clears), parts, significant(volume), cure.travel

    def is_sound(self, pair: Pair, cure: Cure, world: Collection[str] | None = None) -> bool:
        """Interfaces know only what is near, and a turn only as a shift. So try the edges in their new places."""
        design, assembly, frame = self.design, self.design.assembly, cure.step.frame
        is_slab = all(isinstance(overlap, Planar) for overlap in design.overlaps(*pair))
        if is_slab and not cure.step.turn.any() and cure.travel <= design.known.settings.clearance_limit:
            return True
        for name in cure.movers:
            for other in (each.id for each in design.near(boxes.moved(assembly[name].box, frame))):
                is_there = world is None or other in world
                if is_there and other not in cure.movers and self.strikes(name, other, frame, {name, other} == {*pair}):
                    return False
        return True

    def strikes(self, mover: str, other: str, frame: Frame, is_on_trial: bool) -> bool:
        """Whether the move sinks an edge of one into the other. Overlaps that are not on trial may stay."""
        design = self.design
        between = design.interfaces.between(mover, other)
        overlaps = [met for met in between if met.kind == "interference"]
        if (
            design.yields(mover)
            or design.yields(other)
            or len(overlaps) > is_on_trial * len(design.overlaps(mover, other))
        ):
            return False
        depth = 2 * limits.sliver(design, (mover, other))
        part, host = design.assembly[mover], design.assembly[other]
        placed = host.frame.inverse() @ frame @ part.frame
        key = part.solid, host.solid, in_grains(np.append(placed.matrix, depth) * 1e5).tobytes()
        if key not in self._sinkings:
            ways = (part.solid, host.solid, placed), (host.solid, part.solid, placed.inverse())
            self._sinkings[key] = any(_sinks(*way, depth) for way in ways)
        return self._sinkings[key]


def _sinks(part: Solid, host: Solid, placed: Frame, depth: float) -> bool:
    """Whether a corner of the part's edges lies so deep in the host, in whose coordinates it is placed."""
    points = placed.points(tables(part)[1].points)
    points = thinned(points[boxes.holds(boxes.grown(host.box, -depth / 2), points)], _MOST_PROBES)
    for offsets, most in _SIEVES:
        if len(points):
            is_held = contains(tables(host)[0], (points[:, None] + depth * offsets).reshape(-1, 3))[0]
            points = thinned(points[is_held.reshape(len(points), -1).all(axis=1)], most)
    return bool(len(points))


def _keeps(step: Nudge, bounds: Bounds, slack: float) -> bool:
    return bool((step.gains(bounds) >= bounds.least - slack).all())
