"""The cylindrical faces of a shape, gathered by their axes: what holes, slots and bosses are made of."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..geometry.frames import Array, Frame
from ..geometry.grouping import grouped
from ..geometry.lines import foot_on_line
from ..geometry.solid import Face, Solid
from ..geometry.spans import span_of

SAME = 0.02  # mm
_SKEW = np.array((0.5213, 0.3179, 0.7919))  # no drawn axis is at right angles to it, so it orients every one


@dataclass(frozen=True, slots=True)
class CoaxialStep:
    """A stretch of one diameter, between two stations along its axis."""

    start: float
    end: float
    diameter: float
    faces: tuple[int, ...]


@dataclass(frozen=True, eq=False, slots=True)
class CoaxialSteps:
    origin: Array  # the axis's nearest point to the centre of volume
    axis: Array
    steps: tuple[CoaxialStep, ...]


def coaxial_steps(solid: Solid, sense: int) -> Iterator[CoaxialSteps]:
    """The convex cylinders for a sense of 1, the hollow ones for -1."""
    faces = [face for face in solid.faces if face.sense == sense and face.kind == "cylinder" and face.edges]
    if not faces:
        return
    axes = np.array([face.canonical.axis for face in faces])
    axes *= np.where(axes @ _SKEW < 0, -1.0, 1.0)[:, None]
    feet = foot_on_line(solid.center, np.array([face.canonical.origin for face in faces]), axes)
    # The offset keeps round numbers away from the cells' borders.
    cells = np.floor(np.hstack((axes * 200, feet / SAME)) + 0.4137).astype(np.int64).tolist()
    lines = grouped((tuple(cell), index) for index, cell in enumerate(cells))
    for members in lines.values():
        origin, axis = feet[members[0]], axes[members[0]]
        yield CoaxialSteps(origin, axis, _steps(origin, axis, [faces[index] for index in members]))


def _steps(origin: Array, axis: Array, faces: list[Face]) -> tuple[CoaxialStep, ...]:
    spans = []
    level = float(origin @ axis)
    for face in faces:
        stations = face.boundary @ axis - level
        spans.append((round(2 * face.canonical.radius, 4), *span_of(stations), face.index))
    steps: list[CoaxialStep] = []
    for diameter, start, end, index in sorted(spans):
        last = steps[-1] if steps else None
        if last and diameter - last.diameter < 1e-3 and start <= last.end + SAME:
            steps[-1] = CoaxialStep(min(last.start, start), max(last.end, end), last.diameter, (*last.faces, index))
        else:
            steps.append(CoaxialStep(start, end, diameter, (index,)))
    return tuple(steps)


def widest_gap(solid: Solid, step: CoaxialStep, line: CoaxialSteps) -> float:
    """The widest angle about the axis that a step's faces leave open."""
    frame = Frame.along(line.origin, line.axis)
    edges = [edge for index in step.faces for edge in solid.faces[index].edges]
    if any(edge.circle and edge.circle.sweep > math.tau - 1e-6 for edge in edges):
        return 0.0
    bearings = [bearings_of(frame.local(edge.points)) for edge in edges]
    low, high = np.array([(angles.min(), angles.max()) for angles in bearings]).T
    starts = low % math.tau
    order = np.argsort(starts)
    starts, ends = starts[order], (starts + (high - low))[order]
    reached = np.maximum(np.maximum.accumulate(ends), ends.max() - math.tau)
    gap = float((np.append(starts[1:], starts[0] + math.tau) - reached).max())
    return gap if gap > 1e-6 else 0.0


def bearings_of(points: Array) -> Array:
    """The angles about the z axis of a polyline's points (n, 3), without jumps of a turn."""
    angles = np.arctan2(points[:, 1], points[:, 0])
    angles[1:] -= math.tau * ((angles[1:] - angles[:-1]) / math.tau).round().cumsum()
    return angles
