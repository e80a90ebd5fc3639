"""One solid or several, seen as one thing in the frame of the first."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from ..geometry.boxes import box_of
from ..geometry.frames import Array, Frame, cross, perpendicular, unit
from ..geometry.lines import AS_ASSEMBLED, are_coaxial, are_square, heaviest_of_sets, main_directions
from ..geometry.solid import Face, Solid
from ..model.assembly import Component
from ..model.verdicts import content_id
from ..shapes.description import shape_of
from .wireframe import wireframe_of

ON_AXIS = 0.2  # mm
_MOST_TELLING_FACES = 24
_MOST_AXES = 5
_LARGEST_FACES: WeakKeyDictionary[Solid, list[tuple[float, float, Array]]] = WeakKeyDictionary()


class Round(NamedTuple):
    """A hole or a boss, in some frame."""

    center: Array
    axis: Array
    length: float
    diameter: float
    widest: float  # with a counterbore
    wrap: float
    is_hole: bool
    is_blind: bool

    @property
    def low(self) -> float:
        return float(self.center[2]) - self.length / 2

    @property
    def high(self) -> float:
        return float(self.center[2]) + self.length / 2

    @property
    def offset(self) -> float:
        """From the frame's z axis."""
        return math.hypot(self.center[0], self.center[1])

    def moved(self, frame: Frame) -> Round:
        center, axis = frame.points(self.center), frame.directions(self.axis)
        return Round(center, axis, self.length, self.diameter, self.widest, self.wrap, self.is_hole, self.is_blind)


class Cluster:
    def __init__(self, components: Sequence[Component]) -> None:
        back = components[0].frame.inverse()
        self.solids: list[tuple[Solid, Frame]] = [(each.solid, back @ each.frame) for each in components]
        self.solid = components[0].solid
        self.is_single = len(components) == 1
        self.volume = sum(each.volume for each in components)
        self.face_count = sum(len(each.solid.faces) for each in components)

    @property
    def key(self) -> str:
        """Equal for equal shapes in one arrangement."""
        if self.is_single:
            return self.solid.key
        return content_id("cluster", *((each.key, (at.matrix.round(6) + 0.0).tobytes()) for each, at in self.solids))

    @cached_property
    def points(self) -> Array:
        return np.concatenate([frame.points(wireframe_of(solid).points) for solid, frame in self.solids])

    @cached_property
    def directions(self) -> list[Array]:
        """The normals of its planes and the axes of its cylinders, those of the greatest area first."""
        faces = [(*each, frame) for solid, frame in self.solids[:8] for each in _largest_faces(solid)]
        faces = sorted(faces, key=lambda each: -each[0])[:_MOST_TELLING_FACES]
        axes = np.reshape([frame.directions(axis) for _, _, axis, frame in faces], (-1, 3))
        return main_directions(axes, np.array([each[1] for each in faces]), AS_ASSEMBLED, _MOST_TELLING_FACES)

    def squared(self, origin: Array, axis: Array) -> Frame:
        """The frame about an axis whose x is the foremost of the directions across it."""
        across = next((each for each in self.directions if are_square(each, axis)), perpendicular(axis))
        y = unit(cross(axis, across))
        return Frame(np.array((cross(y, axis), y, axis)).T, origin)

    @cached_property
    def box(self) -> tuple[Frame, tuple[float, float, float]]:
        """Its middle and its sizes, square to its faces, which rise from x to z."""
        rotation = self.squared(np.zeros(3), self.directions[0]).rotation if self.directions else np.eye(3)
        low, high = box_of(self.points @ rotation)
        order = np.argsort(high - low, kind="stable")
        x, y, _ = rotation.T[order]
        least, middle, most = (high - low)[order].clip(1e-3).tolist()
        return Frame(np.array((x, y, cross(x, y))).T, rotation @ (low + high) / 2), (least, middle, most)

    @property
    def sizes(self) -> tuple[float, float, float]:
        return self.box[1]

    @property
    def fill(self) -> float:
        return self.volume / math.prod(self.sizes)

    @cached_property
    def rounds(self) -> list[Round]:
        found = []
        for solid, frame in self.solids:
            shape = shape_of(solid)
            for boss in shape.bosses:
                sizes = boss.end - boss.start, boss.diameter, boss.diameter
                found.append(Round(boss.center, boss.axis, *sizes, boss.wrap, False, False).moved(frame))
            for hole in shape.holes:
                sizes = hole.end - hole.start, hole.diameter, max(diameter for diameter, _ in hole.corners)
                found.append(
                    Round(hole.center, hole.axis, *sizes, math.tau, True, hole.floors != (None, None)).moved(frame)
                )
            for each in shape.faceted_cylinders:
                sizes = each.length, each.diameter, each.diameter
                found.append(Round(each.center, each.axis, *sizes, math.tau, each.is_hole, False).moved(frame))
        return found

    @cached_property
    def holes(self) -> list[Round]:
        return [each for each in self.rounds if each.is_hole]

    @cached_property
    def axes(self) -> list[Frame]:
        """The lines of its largest round faces, the foremost first."""
        rounds = [each for each in self.rounds if each.wrap > 2.5]
        centers, axes = (np.reshape([getattr(each, name) for each in rounds], (-1, 3)) for name in ("center", "axis"))
        areas = np.array([each.diameter**1.5 * math.sqrt(each.length) * each.wrap for each in rounds])
        rows = heaviest_of_sets(
            areas, lambda at: are_coaxial(centers[at], axes[at], centers, axes, ON_AXIS), 3 * _MOST_AXES
        )
        return [self.squared(centers[row], axes[row]) for row in rows[:_MOST_AXES]]


def _largest_faces(solid: Solid) -> list[tuple[float, float, Array]]:
    """The size, the rough area and the axis of its planes and cylinders. A solid is in many clusters."""
    if solid not in _LARGEST_FACES:
        faces = [(math.dist(*f.box.tolist()), f) for f in solid.faces if f.kind in ("plane", "cylinder") and f.edges]
        faces = sorted(faces, key=lambda each: -each[0])[:_MOST_TELLING_FACES]
        _LARGEST_FACES[solid] = [(size, _rough_area(face), face.canonical.axis) for size, face in faces]
    return _LARGEST_FACES[solid]


def _rough_area(face: Face) -> float:
    if face.kind == "plane":
        lines = [edge.points[:: 1 if ahead else -1] for edge, ahead in zip(face.edges, face.forward)]
        starts, ends = np.concatenate([line[:-1] for line in lines]), np.concatenate([line[1:] for line in lines])
        moments = starts.T @ ends
        return float(np.linalg.norm(moments - moments.T)) / math.sqrt(8)
    rims = sum(edge.length for edge in face.edges if edge.kind != "line")
    return float(np.ptp(face.boundary @ face.canonical.axis)) * rims / 2
