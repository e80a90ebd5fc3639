"""Put a fastener back on the axis of its holes, and its head on its seat."""

from __future__ import annotations

from collections.abc import Iterator
from statistics import median_low

import numpy as np

from ..functions.probing import rings
from ..geometry import boxes, rays
from ..geometry.frames import Array, Frame, norm
from ..geometry.lines import AS_DRAWN, EXACTLY, are_coaxial, are_parallel, distance_to_line, foot_on_line
from ..geometry.screw_theory import carrying
from ..geometry.tables import tables
from ..model.assembly import Component
from ..model.remedies import Moved, Remedy
from ..model.stacks import Seating, Shank
from ..model.wording import listed, mm
from .bench import Bench, Bore, shifting

_IN_PLACE = 0.02  # mm
_MOST_LINES, _MOST_SIBLINGS = 2, 5
_FARTHEST = 1.0  # diameters. A wider gap is as likely a missing spacer, unless like screws show that it is none.
_POINT = 0.4  # diameters from the axis, within which a set screw bears


def centred(bench: Bench, seating: Seating) -> Iterator[Remedy]:
    """On each line that its holes allow: as deep as it is now, and then seated too."""
    screw = bench.mates(seating.shank.component)
    for moves in _centrings(bench, seating):
        names = listed(bench.label(move.components[0]) for move in moves)
        distance = max(_travel(bench, move) for move in moves)
        yield Remedy(f"Centre {names} on the holes, by {mm(distance)}.", moves)
        first, *others = moves
        for gap in seat_gaps(bench, seating, first.motion) if first.components == screw else ():
            down = Moved(screw, first.motion @ shifting(gap * seating.shank.axis))
            yield Remedy(f"Centre {names} on the holes, by {mm(distance)}, and seat the head.", (down, *others))


def seated(bench: Bench, seating: Seating) -> Iterator[Remedy]:
    """Not a screw that is tilted in all its holes: its head would stand on its rim."""
    axes = [layer.axis for layer in seating.stack.layers if layer.axis is not None]
    if axes and not any(are_parallel(axis, seating.shank.axis, AS_DRAWN) for axis in axes):
        return
    screw = bench.mates(seating.shank.component)
    for gap in seat_gaps(bench, seating, Frame.identity()):
        text = f"Seat the head of {bench.label(screw[0])}: move it {'in' if gap > 0 else 'out'} by {mm(abs(gap))}."
        yield Remedy(text, (Moved(screw, shifting(gap * seating.shank.axis)),))


def run_home(bench: Bench, seating: Seating) -> Iterator[Remedy]:
    """A set screw, until its tip just bears."""
    shank, own = seating.shank, bench.mates(seating.shank.component)
    screw = bench.assembly[shank.component]
    rims = screw.frame.points(screw.solid.edge_points)
    # The flanks lie in the thread, so only the point counts.
    rims = rims[distance_to_line(rims, shank.origin, shank.axis) < _POINT * shank.diameter]
    ends = [shank.at(end) for _, end in _spans(screw, shank.origin[None], shank.axis)[0][-1:]]
    tip = np.array([*rims[(rims - shank.origin) @ shank.axis > shank.length / 2], *ends]).reshape(-1, 3)
    if not len(tip):
        return
    reach = boxes.box_of(np.concatenate((tip, tip + shank.length * shank.axis)))
    ahead = [each for each in bench.near(reach) if each.id not in own]
    gaps = [
        (start, each.id) for each in ahead for ray in _spans(each, tip, shank.axis) for start, end in ray if end > 0
    ]
    gap, other = min(gaps, default=(0.0, ""))
    if _IN_PLACE < abs(gap) < shank.length and all(layer.component != other for layer in seating.holders):
        text = f"Set the tip of {bench.label(own[0])} on {bench.label(other)}: "
        text += f"move it {'in' if gap > 0 else 'out'} by {mm(abs(gap))}."
        yield Remedy(text, (Moved(own, shifting(gap * shank.axis)),))


def _travel(bench: Bench, move: Moved) -> float:
    center = bench.assembly[move.components[0]].center
    return float(norm(move.motion.points(center) - center))


def _centrings(bench: Bench, seating: Seating) -> Iterator[tuple[Moved, ...]]:
    """Onto the line that the most holes allow, and that takes the fewest pieces of hardware to reach."""
    shank, allowed = seating.shank, bench.rules.screws.misalignment
    found = [(layer, bore) for layer in seating.stack.layers if (bore := bench.bore_of(shank, layer))]
    holes, loose = ([bore for layer, bore in found if bench.is_loose(layer) == wanted] for wanted in (False, True))
    own = Bore(shank.component, shank.origin, shank.axis, shank.drawn, ())

    def offset(bore: Bore, line: Bore) -> float:
        return float(distance_to_line(bore.middle, line.middle, line.axis))

    def is_off(bore: Bore, line: Bore) -> bool:
        if bore is own:
            return offset(own, line) > _IN_PLACE or not are_parallel(own.axis, line.axis, EXACTLY)
        return offset(bore, line) > max(0.0, bore.diameter - shank.drawn) / 2 + allowed

    def misses(line: Bore) -> int:
        return sum(is_off(hole, line) for hole in holes)

    def cost(line: Bore) -> tuple[int, int, float, float]:
        aside = round(sum(offset(hole, line) for hole in holes), 2)
        return misses(line), sum(is_off(piece, line) for piece in (own, *loose)), aside, line.diameter

    is_crooked = any(is_off(piece, own) for piece in loose) or not all(
        are_parallel(own.axis, hole.axis, EXACTLY) for hole in holes
    )
    lines: list[Bore] = []
    for line in sorted((*holes, *loose, own), key=cost):
        is_better = misses(line) < misses(own) or (is_crooked and misses(line) == misses(own))
        if is_better and len(lines) < _MOST_LINES and all(offset(line, other) > _IN_PLACE for other in lines):
            lines.append(line)
            if moves := tuple(_onto(bench, piece, line) for piece in (own, *loose) if is_off(piece, line)):
                yield moves


def _onto(bench: Bench, piece: Bore, line: Bore) -> Moved:
    axis = line.axis if line.axis @ piece.axis > 0 else -line.axis
    motion = carrying(piece.middle, piece.axis, foot_on_line(piece.middle, line.middle, axis), axis)
    return Moved(bench.mates(piece.component), motion)


def seat_gaps(bench: Bench, seating: Seating, motion: Frame) -> list[float]:
    """How far in the screw must go after the motion: to sit as like screws do, and else to touch."""
    if (gap := _gap(bench, seating, motion)) is None:
        return []
    shank, parts = seating.shank, bench.parts_of(seating.stack)
    siblings = [
        other
        for other in (bench.screws_through.get(bench.shape(parts[0]), ()) if parts else ())
        if other.shank.component not in bench.alarmed
        and other is not seating
        and bench.shape(other.shank.component) == bench.shape(shank.component)
        and bench.shape(bench.parts_of(other.stack)[0]) == bench.shape(parts[0])
    ]
    siblings.sort(key=lambda other: float(norm(other.shank.origin - shank.origin)))
    habits = [each for other in siblings[:_MOST_SIBLINGS] if (each := _gap(bench, other, Frame.identity())) is not None]
    if not habits and gap > _FARTHEST * shank.diameter:
        return []
    habit = median_low([each for each in habits if abs(each) < _FARTHEST * shank.diameter] or [0.0])
    return [each for each in ([gap - habit, gap] if abs(habit) > _IN_PLACE else [gap]) if abs(each) > _IN_PLACE]


def _gap(bench: Bench, seating: Seating, motion: Frame) -> float | None:
    """Between the head and what lies under it; negative where it is sunk. Rays serve for slots, cones and tubes too."""
    shank = seating.shank
    least = 0.6 * max(shank.diameter, shank.drawn)
    if 0.49 * shank.head_diameter <= least:
        return None
    starts = Frame.along(shank.origin, shank.axis).points(
        np.pad(rings(*np.linspace(least, 0.49 * shank.head_diameter, 4)), ((0, 0), (0, 1)))
    )
    head = _spans(bench.assembly[shank.component], starts, shank.axis)
    # A washer or a sheet that lies wholly round a sunk head is no layer. What the head merely strikes is no seat.
    cut = (touch.other for touch in seating.stack.touches if touch.interface.kind == "interference")
    origin, axis = motion.points(shank.origin), motion.directions(shank.axis)
    around = (bore.component for name in cut for bore in bench.bores(name) if _goes_round(bore, origin, axis, shank))
    hosts = dict.fromkeys((*(layer.component for layer in seating.stack.layers), *around))
    below = [_spans(bench.assembly[name], motion.points(starts), axis) for name in hosts]
    top = min(shank.part.extent[0] if shank.part else 0.0, -0.5 * shank.diameter)
    gaps = [
        start - own[-1][1]
        for ray, own in enumerate(head)
        for spans in (below if own else ())
        for start, end in spans[ray]
        if end > top + _IN_PLACE and start < shank.length
    ]
    gap = min(gaps, default=None)
    return gap if gap is not None and gap > -(shank.length - top) else None


def _goes_round(bore: Bore, origin: Array, axis: Array, shank: Shank) -> bool:
    is_coaxial = are_coaxial(origin, axis, bore.middle, bore.axis, 0.25 * shank.diameter)
    return bool(is_coaxial) and 0.9 * shank.drawn < bore.diameter < shank.head_diameter


def _spans(component: Component, starts: Array, axis: Array) -> list[list[tuple[float, float]]]:
    directions = np.tile(axis @ component.frame.rotation, (len(starts), 1))
    return rays.spans(tables(component.solid)[0], component.frame.local(starts), directions)
