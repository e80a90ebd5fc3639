"""The oblong holes of a shape: two half-round ends with the same walls between them, or one and an open mouth."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from ..geometry.frames import Array, cross, unit
from ..geometry.lines import ROUGHLY, are_parallel, are_square, foot_on_line
from ..geometry.solid import Solid
from .cylinders import SAME, CoaxialStep, CoaxialSteps, widest_gap


@dataclass(frozen=True, eq=False, slots=True)
class Slot:
    ends: Array  # (2, 3): the centres of its round ends, at half its depth
    axis: Array  # along which a screw passes through it
    width: float
    depth: float
    faces: tuple[int, ...]
    is_open: bool = False  # it has one round end, and runs out at an edge

    @property
    def travel(self) -> float:
        return math.dist(*self.ends)


def slots_of(solid: Solid, bores: Iterable[CoaxialSteps]) -> Iterator[Slot]:
    by_walls: dict[tuple[int, ...], list[tuple[CoaxialSteps, CoaxialStep]]] = defaultdict(list)
    for line in bores:
        for step in line.steps:
            if abs(widest_gap(solid, step, line) - math.pi) < ROUGHLY:
                by_walls[_walls(solid, step, line.axis)].append((line, step))
    for walls, ends in by_walls.items():
        if len(walls) != 2 or len(ends) > 2:
            continue
        (line, step), (other_line, other) = ends[0], ends[-1]
        center, depth = line.origin + line.axis * (step.start + step.end) / 2, step.end - step.start
        if len(ends) == 1:
            if (mouth := _mouth(solid, walls, center, line.axis, step.diameter)) is not None:
                yield Slot(np.array((center, mouth)), line.axis, step.diameter, depth, (*step.faces, *walls), True)
        elif abs(step.diameter - other.diameter) < SAME:
            centers = np.array((center, foot_on_line(center, other_line.origin, other_line.axis)))
            yield Slot(centers, line.axis, step.diameter, depth, (*step.faces, *other.faces, *walls))


def _mouth(solid: Solid, walls: tuple[int, ...], center: Array, axis: Array, width: float) -> Array | None:
    """The last place in an open slot at which a screw has both walls beside it."""
    faces = [solid.faces[index] for index in walls]
    normals = [face.canonical.axis for face in faces if face.kind == "plane"]
    if len(normals) < 2 or not are_parallel(normals[0], normals[1]):
        return None
    along = unit(cross(axis, normals[0]))
    along = along if (faces[0].boundary.mean(axis=0) - center) @ along > 0 else -along
    travel = min(float(((face.boundary - center) @ along).max()) for face in faces) - width / 2
    return center + travel * along if travel > SAME else None


def _walls(solid: Solid, end: CoaxialStep, axis: Array) -> tuple[int, ...]:
    """The faces that meet a round end along the axis."""
    edges = (edge for index in end.faces for edge in solid.faces[index].edges if edge.kind == "line")
    beside = {index for edge in edges for index in edge.faces} - set(end.faces)
    faces = (solid.faces[index] for index in sorted(beside))
    return tuple(face.index for face in faces if are_square(face.normal(face.boundary[0]), axis, ROUGHLY))
