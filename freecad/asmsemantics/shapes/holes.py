"""The round holes of a shape, in its own frame."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from ..geometry.frames import Array
from ..geometry.lines import distance_to_line
from ..geometry.solid import Solid
from ..model.parts import StandardPart
from .cylinders import SAME, CoaxialStep, CoaxialSteps, widest_gap

# A slit or a keyway leaves a hole a hole. A slot's end, which is open by half a turn, is none.
_WIDEST_OPENING = math.radians(125)


@dataclass(frozen=True, eq=False, slots=True)
class Hole:
    """Coaxial steps that follow each other without a break. Stations run along the axis, from the origin."""

    origin: Array
    axis: Array
    steps: tuple[CoaxialStep, ...]
    corners: tuple[tuple[float, float], ...]  # (diameter, station) of the steps' ends and of countersinks
    start: float
    end: float
    diameter: float  # the narrowest
    # For the start and the end: None where it is open, else how much further the floor's deepest point lies.
    floors: tuple[float | None, float | None] = (None, None)
    nut: StandardPart | None = None  # the nut or the insert whose thread it is
    is_slot: bool = False  # it stands for the place at which a screw passes a slot

    @property
    def center(self) -> Array:
        return self.origin + self.axis * (self.start + self.end) / 2


def thread_of(nut: StandardPart) -> Hole:
    """A nut's or an insert's thread, however it is drawn."""
    start, end = nut.extent
    low, high = nut.thread_span or nut.extent
    diameter = nut.drawn_diameter or nut.dimensions["nominal_diameter"]
    step = CoaxialStep(low, high, diameter, tuple(nut.faces.get("thread", nut.faces.get("bore", ()))))
    floors = (None, 0.3 * diameter if nut.subtype == "cap" else None)
    corners = ((diameter, start), (diameter, end))
    return Hole(nut.origin, nut.axis, (step,), corners, start, end, diameter, floors, nut)


def holes_of(solid: Solid, bores: Iterable[CoaxialSteps]) -> Iterator[Hole]:
    for line in bores:
        yield from _holes_on(solid, line.origin, line.axis, [s for s in line.steps if _goes_round(solid, s, line)])


def _holes_on(solid: Solid, origin: Array, axis: Array, steps: list[CoaxialStep]) -> Iterator[Hole]:
    chains: list[tuple[list[CoaxialStep], list[tuple[float, float]], list[float | None]]] = []
    for step in sorted(steps, key=lambda step: step.start):
        corners, floors = _surroundings(solid, step, origin, axis)
        if chains and min(z for _, z in corners) <= max(z for _, z in chains[-1][1]) + SAME:
            if step.end >= max(earlier.end for earlier in chains[-1][0]):
                chains[-1][2][1] = floors[1]
            chains[-1][0].append(step)
            chains[-1][1].extend(corners)
        else:
            chains.append(([step], corners, floors))
    for chain, corners, (low, high) in chains:
        stations, narrowest = [z for _, z in corners], min(step.diameter for step in chain)
        yield Hole(origin, axis, tuple(chain), tuple(corners), min(stations), max(stations), narrowest, (low, high))


def _goes_round(solid: Solid, step: CoaxialStep, line: CoaxialSteps) -> bool:
    edges = [edge for index in step.faces for edge in solid.faces[index].edges]
    if any(edge.circle and edge.circle.sweep > 2 * math.pi - _WIDEST_OPENING for edge in edges):
        return True
    if len(step.faces) == 1 and len(edges) == 4 and sum(edge.kind == "line" for edge in edges) == 2:
        return False  # a fillet
    return widest_gap(solid, step, line) < _WIDEST_OPENING


def _surroundings(
    solid: Solid, step: CoaxialStep, origin: Array, axis: Array
) -> tuple[list[tuple[float, float]], list[float | None]]:
    """A step's corners with those of its countersinks, and its floors."""
    corners = [(step.diameter, step.start), (step.diameter, step.end)]
    floors: list[float | None] = [None, None]
    for index in {near for own in step.faces for near in solid.faces[own].neighbours}:
        face = solid.faces[index]
        if face.kind in ("freeform", "cylinder") or (face.kind == "plane" and len(face.edges) > len(step.faces) + 1):
            continue
        if face.kind != "plane" and distance_to_line(face.canonical.origin, origin, axis) > SAME:
            continue
        stations, diameters = (face.boundary - origin) @ axis, 2 * distance_to_line(face.boundary, origin, axis)
        if np.abs(diameters - step.diameter).max() < SAME and np.ptp(stations) < SAME:
            at_end = stations[0] > (step.start + step.end) / 2
            slope = math.tan(face.canonical.half_angle) if face.kind == "cone" else 1.0
            floors[int(at_end)] = 0.0 if face.kind == "plane" else step.diameter / 2 / slope
        elif face.kind != "plane":
            corners += [(float(diameters[at]), float(stations[at])) for at in (diameters.argmin(), diameters.argmax())]
    return corners, floors
