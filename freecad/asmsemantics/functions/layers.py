"""A round hole as a layer of a stack."""

from __future__ import annotations

import math

from ..model.stacks import Layer
from ..shapes.cylinders import CoaxialStep
from .hole_index import HoleIndex, Sighting


def of_hole(index: HoleIndex, sighting: Sighting, diameter: float, head: float, reach: float = math.inf) -> Layer:
    """A hole as a shank of this diameter finds it, up to the station `reach`. A counterbore is not part of it."""
    hole, sign, shift = index.holes[sighting.number], sighting.sign, sighting.shift
    ahead, dip = hole.floors[::sign]
    steps = sorted((_moved(step, sign, shift) for step in hole.steps), key=lambda step: step.start)
    floor = None if dip is None else max(step.end for step in steps)
    corners = tuple((across, shift + sign * z) for across, z in hole.corners)
    # A pilot hole that goes on below the thread is its floor.
    pilot = next((step for step in steps[1:] if step.diameter < 0.65 * diameter), None)
    if pilot and any(step.diameter < 1.02 * diameter and step.start < pilot.start for step in steps):
        floor, dip = pilot.start, 0.0
        steps = [step for step in steps if step.start < floor]
        corners = tuple(corner for corner in corners if corner[0] > pilot.diameter + 1e-3)
    bore, chosen = _bore(steps, diameter, reach)
    # A thread starts where its lead-in is as narrow as the screw.
    entry = chosen[0].start
    if bore < diameter and not hole.nut and any(across > bore + 0.01 and z < entry - 0.01 for across, z in corners):
        entry = max(entry - (diameter - bore) / 2, min(z for _, z in corners))
    widest = max(head - 0.05, 1.5 * diameter - 0.05, bore + 0.01)
    stations = [z for across, z in corners if across < widest]
    return Layer(
        component=index.owners[sighting.number],
        start=min(stations),
        end=max(stations),
        bore=bore,
        bore_span=(entry, chosen[-1].end),
        offset=sighting.offset,
        floor=floor,
        dip=dip or 0.0,
        corners=corners,
        faces=tuple(face for step in chosen for face in step.faces),
        nut=hole.nut,
        number=sighting.number,
        axis=index.axes[sighting.number],
        closed_ahead=ahead is not None,
    )


def _bore(steps: list[CoaxialStep], diameter: float, reach: float) -> tuple[float, list[CoaxialStep]]:
    """The narrowest diameter that the shank reaches, and the steps that make that bore."""
    reached = [step for step in steps if step.end > 0.01 and step.start < reach - 0.01] or steps
    least = min(step.diameter for step in reached)
    narrowest = [step for step in steps if abs(step.diameter - least) < 0.01]
    bore, start = narrowest[0].diameter, narrowest[0].start
    # Some draw the tapped length at the nominal diameter, and the drilled rest below it.
    tapped = [step for step in steps if bore < step.diameter <= diameter + 0.01 and step.end <= start + 2]
    return bore, [step for step in steps if step in narrowest or step in tapped]


def _moved(step: CoaxialStep, sign: int, shift: float) -> CoaxialStep:
    start, end = (step.start, step.end) if sign > 0 else (-step.end, -step.start)
    return CoaxialStep(shift + start, shift + end, step.diameter, step.faces)
