"""A missing screw for which none is proposed, so that only its neighbours show that it belongs there.

Its stack has slots or gaps, or it ends in a standoff that has another screw in its far end.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache, partial

import numpy as np

from ..geometry import boxes
from ..geometry.frames import Array, Frame, norm
from ..geometry.grouping import grouped
from ..geometry.lines import are_parallel
from ..model.assembly import Component
from ..model.functions import Proposal
from ..model.stacks import Layer, Seating, Shank
from ..model.verdicts import Evidence
from ..model.wording import listed
from ..shapes.description import shape_of
from ..shapes.holes import Hole
from .design import Design
from .faults import Fault


def check(design: Design) -> Iterator[Fault]:
    screws = (seating for seating in design.functions.seatings if seating.function in ("cap_screw", "bolt"))
    joining = ((seating, parts) for seating in screws if (parts := design.passed_by(seating)))
    groups = grouped(((parts[0], *map(design.shape, (s.shank.component, *parts[1:]))), s) for s, parts in joining)
    taken, empty_holes = _Taken(design), cache(partial(_empty_holes, design))
    for like in groups.values():
        if not (model := next((seating for seating in like if seating.is_seated), None)):
            continue
        shank = model.shank
        places = [
            (place, parts)
            for place in _like_places(design, model, empty_holes)
            if not taken.has_screw(shank, place)
            and (parts := _parts_at(design, model, place))
            and not taken.was_added(shank, place, parts)
        ]
        # Beside a lone screw, or a few, the places may be there to choose from, unless nuts wait in them.
        has_nuts = any(layer.nut for layer in model.stack.layers)
        for place, parts in places if has_nuts or len(places) < len(like) else ():
            taken.add(shank, place, parts)
            screw = shank.part.designation if shank.part else shank.size(shank.length)
            message = f"{listed(map(design.label, parts))} have a fastener in only {len(like)} of "
            message += f"{len(like) + len(places)} like places. Add {screw}."
            figures = {"nominal_diameter": shank.diameter, "length": shank.length}
            why = (Evidence(f"Its holes, slots and nuts are like those of {design.label(shank.component)}"),)
            yield Fault("missing_fastener", "warning", parts, message, place, figures, evidence=why)


class _Taken:
    """Where screws are, or are proposed as one of a pattern that has others."""

    def __init__(self, design: Design) -> None:
        functions = design.functions
        started = {name for pattern in functions.hole_patterns if pattern.fastenings for name in pattern.proposals}
        screws: list[Shank | Proposal] = [seating.shank for seating in functions.seatings]
        screws += [screw for screw in functions.proposals if screw.id in started]
        self._ends = np.array([(x.origin, x.origin + x.length * x.axis) for x in screws]).reshape(-1, 2, 3)
        self._tree = boxes.BoxTree(np.sort(self._ends, axis=1))
        self._added: dict[str, list[Array]] = defaultdict(list)  # by each part that they would join

    def add(self, shank: Shank, place: Array, parts: tuple[str, ...]) -> None:
        for part in parts:
            self._added[part].append(_ends_at(shank, place))

    def has_screw(self, shank: Shank, place: Array) -> bool:
        box = boxes.grown(boxes.box_of(_ends_at(shank, place)), shank.diameter)
        return _is_in_way(self._ends[self._tree.meeting(box[None])[1]], shank, place)

    def was_added(self, shank: Shank, place: Array, parts: tuple[str, ...]) -> bool:
        return any(_is_in_way(np.array(self._added[part]), shank, place) for part in parts)


def _ends_at(shank: Shank, place: Array) -> Array:
    return np.array((place, place + shank.length * shank.axis))


def _is_in_way(screws: Array, shank: Shank, place: Array) -> bool:
    """Whether one of the screws, given by its two ends, is where the shank would be."""
    ends = Frame.along(place, shank.axis).local(screws.reshape(-1, 3)).reshape(-1, 2, 3)
    is_on_line = (norm(ends[..., :2]) < shank.diameter).all(axis=1)
    return bool((is_on_line & (ends[..., 2].max(axis=1) > 0) & (ends[..., 2].min(axis=1) < shank.length)).any())


def _like_places(design: Design, seating: Seating, empty_holes: Callable[[str], list[Hole]]) -> Iterator[Array]:
    """Where the screw's head would be over each empty hole that is like its first one, or else each idle like nut."""
    shank, parts, layers = seating.shank, design.passed_by(seating), seating.stack.layers
    if first := next((x for x in layers if x.number is not None and x.component in parts), None):
        frame = design.assembly[first.component].frame
        like = (hole for hole in empty_holes(first.component) if abs(hole.diameter - first.diameter) < 0.01)
        centers = (frame.points(hole.origin) for hole in like if are_parallel(frame.directions(hole.axis), shank.axis))
    else:
        nuts = {design.shape(x.component) for x in layers if x.nut}
        near = design.near(boxes.grown(design.assembly[parts[0]].box, shank.length)) if nuts else ()
        idle = (each.id for each in near if each.id in design.standard_parts and each.id not in design.functions.of)
        centers = (design.assembly[name].center for name in idle if design.shape(name) in nuts)
    return (center - shank.axis * ((center - shank.origin) @ shank.axis) for center in centers)


def _empty_holes(design: Design, name: str) -> list[Hole]:
    part = design.assembly[name]
    round_fits = (row for row in design.touching(part.id) if row.geometry == "cylinder")
    occupied = {face for row in round_fits for face in row.faces_of(part.id)}
    return [hole for hole in shape_of(part.solid).holes if all(occupied.isdisjoint(step.faces) for step in hole.steps)]


def _parts_at(design: Design, seating: Seating, place: Array) -> tuple[str, ...]:
    """The parts that the screw would join at another place; none unless it would find all its layers there."""
    own, found = design.passed_by(seating), dict[str, None]()
    for layer in seating.stack.layers:
        if design.category(layer.component) != "washer":  # which goes with its screw
            if not (there := _counterpart(design, seating, layer, place)):
                return ()
            found |= {there: None} if layer.component in own else {}
    return tuple(found)


def _counterpart(design: Design, seating: Seating, layer: Layer, place: Array) -> str | None:
    """The same part, or one of its shape, that offers this layer at the other place too."""
    shank, key = seating.shank, design.shape(layer.component)
    line, aside = Frame.along(place, shank.axis), 0.2 * shank.diameter
    near = design.along(line, layer.start, layer.end, shank.diameter)
    for part in (part for part in near if design.shape(part.id) == key):
        if layer.nut:
            x, y, station = line.local(part.center)
            is_there = np.hypot(x, y) < shank.diameter / 2 and layer.start < station < layer.end
        elif layer.number is not None:
            bores = (bore for bore in design.nearby.bores(part, line, aside) if bore.shared(*layer.bore_span) > 0)
            is_there = any(abs(bore.diameter - layer.diameter) < 0.01 for bore in bores)
        else:
            # A nut in line says enough, whatever lies between.
            has_nut = any(other.nut for other in seating.stack.layers)
            is_there = part.id == layer.component and (has_nut or _has_slot(part, line, aside))
        if is_there:
            return part.id
    return None


def _has_slot(part: Component, line: Frame, aside: float) -> bool:
    for slot in shape_of(part.solid).slots:
        ends = line.local(part.frame.points(slot.ends))[:, :2]
        way = ends[1] - ends[0]
        nearest = ends[0] + way * np.clip(-ends[0] @ way / (way @ way), 0, 1)
        if are_parallel(part.frame.directions(slot.axis), line.axis) and np.hypot(*nearest) < aside:
            return True
    return False
