"""What lies along each shank, in order from its head."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ..geometry.frames import Frame
from ..geometry.lines import openings
from ..geometry.spans import shared_length, span_of
from ..model.interfaces import Interface
from ..model.kinds import FASTENERS
from ..model.stacks import Layer, Shank, Stack, Touch
from . import layers, plain_inserts, plain_nuts, probing
from .hole_index import IN_LINE, TOUCHING, Sighting, rod_boxes
from .scene import Scene

_LOOK_AHEAD = 4.0  # diameters beyond the tip, for the thread that a short screw misses
_ENTERED = 0.02  # mm


def build(scene: Scene, shanks: Sequence[Shank]) -> Iterator[Stack]:
    if not shanks:
        return
    diameters, lengths = np.array([(shank.diameter, shank.length) for shank in shanks]).T
    origins, axes = np.array([shank.origin for shank in shanks]), np.array([shank.axis for shank in shanks])
    found = scene.holes.along(
        origins, axes, np.full(len(shanks), _ENTERED), lengths + _LOOK_AHEAD * diameters, diameters, TOUCHING
    )
    for done, (shank, sightings) in enumerate(zip(shanks, found)):
        if done % 64 == 0:
            scene.progress.step(done, len(shanks))
        yield _stack(scene, shank, sightings)


def _stack(scene: Scene, shank: Shank, sightings: list[Sighting]) -> Stack:
    own = scene.mates(shank.component)
    holes = _holes_on(scene, shank, sightings)
    passed = [layer for layer in holes if layer.start < shank.length - _ENTERED]
    beyond = holes[len(passed) :]
    for at, layer in enumerate(passed):
        if not layer.nut and (insert := plain_inserts.reading(scene, shank, layer, passed)):
            passed[at] = replace(layer, nut=insert)
    passed = [layer for layer in passed if not _is_lined(layer, passed, shank)]
    _find_plain_nuts(scene, shank, passed)
    holed = {mate for layer in passed for mate in scene.mates(layer.component)}
    touches = [
        _touch(shank, interface, other)
        for member in own
        for interface in scene.touching(member)
        if (other := interface.other(member)) not in own
        and not (interface.patch.kind == "clearance" and interface.patch.geometry == "cylinder" and other in holed)
    ]
    is_held = any(layer.nut or (layer.bore or math.inf) < 0.98 * shank.diameter for layer in passed)
    unholed = [touch for touch in touches if touch.other not in holed]
    passed = sorted((*passed, *_odd_threads(scene, shank, unholed, is_held)), key=_order)
    if shank.kind != "set_screw":
        passed = sorted((*passed, *_slots(scene, shank, passed)), key=_order)
    return Stack(shank, [scene.with_feature(shank, layer) for layer in passed], beyond, touches)


def _holes_on(scene: Scene, shank: Shank, sightings: list[Sighting]) -> list[Layer]:
    """The round holes of other parts that are meant for the shank, in order from its head."""
    own, index = scene.mates(shank.component), scene.holes
    others = (sighting for sighting in sightings if index.owners[sighting.number] not in own)
    holes = [layers.of_hole(index, sighting, shank.diameter, shank.head_diameter, shank.length) for sighting in others]
    return sorted((x for x in holes if x.end > _ENTERED and not _is_beside(scene, shank, x, holes)), key=_order)


def _is_beside(scene: Scene, shank: Shank, layer: Layer, holes: list[Layer]) -> bool:
    """A hole that far off is meant for the shank only where the shank cuts its part for want of another."""
    if layer.offset < IN_LINE * (layer.diameter + shank.diameter):
        return False
    interfaces = scene.interfaces.between(shank.component, layer.component)
    has_nearer = any(x.component == layer.component and x.offset < layer.offset - 0.01 for x in holes)
    is_clearance = not layer.nut and 0.75 < layer.diameter / shank.diameter < 1.35
    return has_nearer or not is_clearance or all(interface.kind != "interference" for interface in interfaces)


def _order(layer: Layer) -> tuple[float, float, str]:
    return round(layer.start, 3), round(layer.end, 3), layer.component


def _find_plain_nuts(scene: Scene, shank: Shank, passed: list[Layer]) -> None:
    """Mark the blocks that serve as nuts, working inwards from each free end of the shank."""
    from_tip, from_head = range(len(passed) - 1, 0, -1), range(len(passed) - 1)
    for inwards in {"rod": (from_tip, from_head), "rivet": ()}.get(shank.kind, (from_tip,)):
        for at in inwards:
            layer = passed[at]
            block = scene.block(layer.component)
            if block and (layer.is_nut or not layer.nut) and plain_nuts.suits(block, shank.diameter):
                nut = plain_nuts.reading(block, shank.diameter, shank.size(), scene.reading(layer.component, "nut"))
                passed[at] = replace(layer, nut=nut)
            elif not layer.nut and layer.diameter < 1.01 * shank.diameter:
                break


def _is_lined(layer: Layer, others: list[Layer], shank: Shank) -> bool:
    """Whether the shank passes this hole only inside a bush, a nut or an insert."""
    if not layer.bore or layer.bore < 1.2 * shank.diameter:
        return False
    covered = 0.0
    for other in others:
        if other.bore and other.bore < layer.bore - 0.1 and other.component != layer.component:
            shared = max(0.0, shared_length(layer.bore_span, (other.start, other.end)))
            if other.nut and other.nut.category == "insert" and shared > 0.5 * other.thickness:
                return True
            covered += shared
    return covered > 0.7 * layer.depth


def _touch(shank: Shank, interface: Interface, other: str) -> Touch:
    offsets = interface.patch.points - interface.frame.local(shank.origin)
    stations = offsets @ (shank.axis @ interface.frame.rotation)
    squares = np.einsum("ij,ij->i", offsets, offsets) - stations * stations
    narrowest, widest = (2 * math.sqrt(max(0.0, square)) for square in (squares.min(), squares.max()))
    return Touch(interface, other, *span_of(stations), narrowest, widest)


def _odd_threads(scene: Scene, shank: Shank, touches: list[Touch], is_held: bool) -> Iterator[Layer]:
    """Threads in holes that are no cylinders: modelled helices or rings, polygons, the cores of extrusions."""
    gripping: dict[str, list[Touch]] = {}
    for touch in touches:
        is_ring = (
            touch.interface.geometry in ("cone", "torus")
            and touch.narrowest / shank.diameter > 0.6
            and touch.widest < 1.05 * shank.diameter
        )
        is_flank = touch.interface.kind == "interference" or touch.interface.geometry == "freeform" or is_ring
        if is_flank and touch.end > shank.sink + 0.1 and touch.narrowest < shank.diameter:
            gripping.setdefault(touch.other, []).append(touch)
    for other, found in gripping.items():
        bore = min(touch.narrowest for touch in found)
        start, end = max(0.0, min(touch.start for touch in found)), max(touch.end for touch in found)
        points = Frame.along(shank.origin, shank.axis).local(
            np.concatenate([touch.interface.points for touch in found])
        )
        if end - start <= shank.pitch or openings(points).max() > math.radians(170):
            continue
        if bore > 0.6 * shank.diameter:
            yield Layer(other, start, end, bore, (start, end))
        elif shank.kind == "screw" and not is_held and end - start > 0.5 * shank.diameter:
            # It is driven into a part that has no hole: a clash, unless it has a point or that is the convention.
            is_pointed = shank.cuts_thread and shank.part is not None and shank.part.tip == "cone"
            pilot = shank.diameter - shank.pitch if is_pointed or scene.conventions.threads.without_hole else 0.0
            yield Layer(other, start, end, pilot, (start, end))


def _slots(scene: Scene, shank: Shank, found: list[Layer]) -> Iterator[Layer]:
    """The parts that fill the gaps between the holes."""
    gaps = _gaps(shank, found, scene.conventions.screws.seat_gap)
    if not gaps or (shank.kind == "rod" and not any(layer.nut for layer in found)):
        return
    entered = {layer.component for layer in found}
    line = Frame.along(shank.origin, shank.axis)
    radii = _bearing_radii(scene, shank, found)
    rays, outer = probing.rings(*radii), max(radii)
    span = np.array([gaps[0][0]]), np.array([gaps[-1][1]])
    for component in scene.near(rod_boxes(shank.origin[None], shank.axis[None], *span, np.array([outer]))[0]):
        if component.id == shank.component or scene.category(component.id) in FASTENERS - {"washer"}:
            continue
        for start, end in probing.walls(component, line, rays, -1.0, shank.length):
            # Rays that come in unseen, through a countersink, leave through the wall of a hole that is known.
            if start <= -1.0 and any(x.component == component.id and abs(x.end - end) < 0.05 for x in found):
                continue
            for low, high in gaps:
                # The floor of a pocket, which the tip has reached, is no further wall.
                is_floor = min(end, high) >= shank.length - 1e-3 and component.id in entered
                if not is_floor and min(end, high) - max(start, low) > 0.05:
                    entered.add(component.id)
                    yield Layer(component.id, max(start, low - shank.sink), min(end, high))


def _gaps(shank: Shank, found: list[Layer], play: float) -> list[tuple[float, float]]:
    """The stretches of the shank that are in no hole. Beyond a thread that holds it, there is nothing to look for."""
    gaps, reached = [], shank.sink
    for layer in found:
        if layer.start - reached > play:
            gaps.append((reached, layer.start))
        reached = max(reached, layer.end)
    is_held = any(layer.nut or (layer.bore and layer.bore < 1.02 * shank.diameter) for layer in found)
    return [*gaps, (reached, shank.length)] if not is_held and shank.length - reached > 0.5 else gaps


def _bearing_radii(scene: Scene, shank: Shank, found: list[Layer]) -> list[float]:
    """Where to look for the sides of a slot: beside the shank, under the head, and under a washer."""
    under_head = min(max(0.45 * shank.head_diameter, 0.9 * shank.diameter), 1.2 * shank.diameter)
    washers = filter(None, (scene.reading(layer.component, "washer") for layer in found))
    rims = [washer.dimensions["outer_diameter"] for washer in washers if "outer_diameter" in washer.dimensions]
    return [0.7 * shank.diameter, under_head, *(0.47 * rim for rim in rims[:1])]
