"""The place in a slot at which a screw passes it, as a round hole of the slot's width."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ..geometry import boxes
from ..geometry.frames import Array, norm
from ..geometry.lines import are_parallel
from ..model.assembly import Component
from ..shapes.cylinders import CoaxialStep
from ..shapes.description import shape_of
from ..shapes.holes import Hole
from ..shapes.slots import Slot
from .scene import Scene

ON_LINE = 0.1  # mm between the axes of holes that were drawn for each other


def over(scene: Scene, free: Sequence[int]) -> Iterator[tuple[list[Component], list[Hole]]]:
    """For each straight slot that lies on one of these holes and on no other. Among several, which is meant is open."""
    owners = {scene.holes.owners[number] for number in free}
    covers = {interface.other(owner) for owner in owners for interface in scene.bearing_on(owner)}
    numbers = set(free)
    for component in (scene.assembly[name] for name in sorted(covers) if not scene.category(name)):
        solid, holes = component.solid, []
        for slot in (each for each in shape_of(solid).all_slots if solid.faces[each.faces[-1]].kind == "plane"):
            shown, places = _shown_by(scene, component, slot)
            if shown and numbers.issuperset(shown) and norm(places - places[0]).max() < ON_LINE:
                holes.append(_hole(slot, places[0]))
        if holes:
            yield [component], holes


def _shown_by(scene: Scene, component: Component, slot: Slot) -> tuple[list[int], Array]:
    """The holes of other parts that open onto the slot's middle line, and their places on it, in its part's frame."""
    index, gap = scene.holes, scene.conventions.proposals.stack_gap
    near = index.meeting(boxes.grown(boxes.box_of(component.frame.points(slot.ends)), slot.depth / 2 + gap))
    offsets = component.frame.local(index.middles[near]) - slot.ends[0]
    along = (slot.ends[1] - slot.ends[0]) / slot.travel
    stations, feet = offsets @ slot.axis, np.outer((offsets @ along).clip(0, slot.travel), along)
    apart = np.abs(stations) - (index.ends[near] - index.starts[near] + slot.depth) / 2
    is_shown = are_parallel(index.axes[near], component.frame.directions(slot.axis)) & (np.abs(apart) <= gap)
    is_shown &= norm(offsets - feet - np.outer(stations, slot.axis)) < ON_LINE
    is_shown &= np.array([index.owners[number] != component.id for number in near.tolist()], dtype=bool)
    return near[is_shown].tolist(), slot.ends[0] + feet[is_shown]


def _hole(slot: Slot, place: Array) -> Hole:
    start, end, width = -slot.depth / 2, slot.depth / 2, slot.width
    step, corners = CoaxialStep(start, end, width, slot.faces), ((width, start), (width, end))
    return Hole(place, slot.axis, (step,), corners, start, end, width, is_slot=True)
