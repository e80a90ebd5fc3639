"""Copy the hardware of like holes into a stack that lacks all or some of it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from ..geometry import boxes
from ..geometry.frames import Array, Frame, cross, norm
from ..geometry.lines import are_coaxial, distance_to_line, foot_on_line
from ..geometry.screw_theory import carrying, turn_about
from ..model.remedies import Added, Remedy
from ..model.stacks import Seating
from ..model.wording import listed
from .bench import ADDED, Bench, Bore

_ALIKE = 0.1  # mm between the figures of like holes
_MOST_SIBLINGS, _MOST_WAYS = 12, 3


def inserting(bench: Bench, additions: Sequence[Added]) -> Remedy:
    counts = Counter(added.designation for added in additions)
    what = listed((name if count == 1 else f"{count} × {name}" for name, count in counts.items()), most=5)
    return Remedy(f"Put {what} into {listed(map(bench.label, additions[0].joins))}.", additions=tuple(additions))


def remedies(bench: Bench, components: Sequence[str], place: Array, screw: str | None = None) -> Iterator[Remedy]:
    """For the holes of these parts whose line goes through the place. `screw` is in them already."""
    parts = [name for name in components if bench.functions.category(name) not in ("screw", "nut", "washer")]
    siblings = {each: None for name in parts for each in bench.screws_through.get(bench.shape(name), ())}

    def remoteness(other: Seating) -> tuple[bool, int, float]:
        strangers = len(set(parts).symmetric_difference(bench.parts_of(other.stack)))
        return other.shank.component in bench.alarmed, strangers, round(float(norm(other.shank.origin - place)), 3)

    nearest = sorted((each for each in siblings if each.shank.component != screw), key=remoteness)
    seen: list[list[Added]] = []
    for sibling in nearest[:_MOST_SIBLINGS]:
        for motion, joins in _motions(bench, sibling, parts, place):
            additions = _absent(bench, sibling, motion, joins, screw)
            if additions and not any(_are_same(additions, earlier) for earlier in seen):
                seen.append(additions)
                yield inserting(bench, additions)
                if len(seen) == _MOST_WAYS:
                    return


def _are_same(first: Sequence[Added], second: Sequence[Added]) -> bool:
    return len(first) == len(second) and all(
        a.designation == b.designation
        and norm(a.middle - b.middle) < _ALIKE
        and (len(first) == 1 or np.allclose(a.frame.rotation, b.frame.rotation, atol=1e-3))
        for a, b in zip(first, second)
    )


def _motions(
    bench: Bench, sibling: Seating, parts: Sequence[str], place: Array
) -> Iterator[tuple[Frame, tuple[str, ...]]]:
    """Those that take each of a sibling's holes onto a like one, with the parts that it then joins."""
    shank = sibling.shank
    own = [bore for x in sibling.stack.layers if not bench.is_loose(x) and (bore := bench.bore_of(shank, x))]
    if not own or not {*map(bench.shape, parts)} & {bench.shape(bore.component) for bore in own}:
        return

    def like(bore: Bore) -> Iterator[Bore]:
        owners = [name for name in parts if bench.shape(name) == bench.shape(bore.component)] or [bore.component]
        return (each for name in owners for each in bench.bores(name) if abs(each.diameter - bore.diameter) < _ALIKE)

    first = own[0]
    for target in like(first):
        if distance_to_line(place, target.middle, target.axis) > 0.5 * shank.diameter:
            continue
        # Screws side by side mostly point one way.
        for axis in sorted((target.axis, -target.axis), key=lambda axis: -float(axis @ first.axis)):
            motion = carrying(first.middle, first.axis, target.middle, axis)
            if not _has_outline(first.moved(motion), target):
                continue
            ahead = motion.directions(shank.axis)
            met = [next((t for t in like(b) if _meets(b.moved(motion), t, ahead)), None) for b in own[1:]]
            if all(met):
                joins = tuple(dict.fromkeys((target.component, *(each.component for each in met if each), *parts)))
                yield motion, joins
                yield _as_in_a_circle(bench, first, target, motion), joins


def _has_outline(bore: Bore, other: Bore) -> bool:
    sign = float(bore.axis @ other.axis)
    return all(
        any(abs(across - wide) < _ALIKE and abs(sign * z - at) < _ALIKE for wide, at in other.corners)
        for across, z in bore.corners
    )


def _meets(bore: Bore, other: Bore, axis: Array) -> bool:
    """Whether the other hole starts where this one does. How deep it goes is for the trial."""
    starts = (each.ends(bore.middle, axis)[0] for each in (bore, other))
    is_in_line = are_coaxial(bore.middle, axis, other.middle, other.axis, 0.25 * bore.diameter)
    return bool(is_in_line) and abs(next(starts) - next(starts)) < 5 * _ALIKE


def _as_in_a_circle(bench: Bench, first: Bore, target: Bore, motion: Frame) -> Frame:
    """The motion with a turn about the screw, so that a nut's flats face the middle of the part as its sibling's do."""
    middles = motion.points(bench.assembly[first.component].center), bench.assembly[target.component].center
    was, now = (middle - foot_on_line(middle, target.middle, target.axis) for middle in middles)
    return turn_about(target.middle, target.axis * np.arctan2(cross(was, now) @ target.axis, was @ now)) @ motion


def _absent(bench: Bench, sibling: Seating, motion: Frame, joins: Sequence[str], screw: str | None) -> list[Added]:
    """Nothing, unless the screw that is there sits as the sibling does, or none is there."""
    shank = sibling.shank
    origin, axis = motion.points(shank.origin), motion.directions(shank.axis)
    additions = []
    if screw:
        there = bench.seatings[screw].shank
        if norm(there.origin - origin) > _ALIKE or there.axis @ axis < 0.99:
            return []
    elif norm(origin - shank.origin) < _ALIKE:
        return []
    else:
        additions.append(bench.copy(shank.component, motion, joins))
    for layer in sibling.stack.layers:
        if bench.is_loose(layer) and not layer.component.startswith(ADDED):
            piece = bench.copy(layer.component, motion, joins)
            # A nut that is there may be run down further than the sibling's.
            reach = shank.diameter if layer.is_nut else 0.5 * layer.thickness
            if not _is_there(bench, layer.component, piece.middle, axis, reach, shank.diameter):
                additions.append(piece)
    return additions


def _is_there(bench: Bench, original: str, middle: Array, axis: Array, along: float, aside: float) -> bool:
    category = bench.functions.category(original)
    for other in bench.assembly.near(boxes.grown(np.array((middle, middle)), aside)):
        is_like = bench.shape(other.id) == bench.shape(original) or (
            category is not None and bench.functions.category(other.id) == category
        )
        offset = other.box.mean(axis=0) - middle
        if is_like and abs(offset @ axis) < along and norm(cross(offset, axis)) < 0.7 * aside:
            return True
    return False
