"""What only the whole part can tell: a boss from a shaft, and stairs from teeth."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..geometry import rays
from ..geometry.frames import Array, Frame, cross
from ..geometry.lines import AS_DRAWN, are_coaxial, distance_to_line
from ..geometry.solid import Solid
from ..geometry.surfaces import Surface
from .features import JointFeature
from .surfaces import PARALLEL, SQUARE
from .tongues import Tongue

# A boss is short, and a small share of a part that reaches well beyond it. A screw's head reaches about two radii.
_LONGEST_BOSS = 3.0  # diameters
_LARGEST_BOSS = 1 / 3  # of the part's volume
_LEAST_REACH = 2.0  # radii
_LEAST_REACH_IF_TURNED = 2.5
_SAMPLES = 2000


@dataclass(frozen=True, eq=False)
class JoinedPart:
    number: int  # 0 for the first part of the pair, 1 for the second
    solid: Solid
    frame: Frame  # into the first part's
    is_gear: bool = False

    def has_boss(self, tongue: Tongue, feature: JointFeature, direction: Array) -> bool:
        """Whether a round tongue of this part stands on something larger, and is not itself the part."""
        center, axis, radius = self.frame.local(tongue.center), direction @ self.frame.rotation, tongue.width / 2
        faces = [self.solid.faces[face] for wall in tongue.walls for face in feature[wall].faces[self.number]]
        length = max(float(np.ptp(face.boundary @ axis)) for face in faces if len(face.boundary))
        if self.is_gear or length > _LONGEST_BOSS * tongue.width:
            return False
        if math.pi * radius**2 * length > _LARGEST_BOSS * self.solid.volume:
            return False
        reach = float(distance_to_line(self._points, center, axis).max())
        turned = any(
            are_coaxial(center, axis, surface.origin, surface.axis, feature.slack, AS_DRAWN)
            for surface in self._cylinders
            if surface.radius > 0.85 * reach
        )
        if turned:
            return reach >= _LEAST_REACH_IF_TURNED * radius and np.ptp(self._points @ axis) < reach
        return reach >= _LEAST_REACH * radius

    def blocks(self, start: Array, direction: Array, reach: float) -> bool:
        """Whether a flat face of this part stands in the way."""
        start, direction = self.frame.local(start), direction @ self.frame.rotation
        crossings = rays.flat_crossings(self.solid, start[None], direction, 0.0, reach)
        return any(each.at > 0 and each.normal @ direction < -0.5 for each in crossings)

    def is_square_to(self, first: Array, second: Array, feature: JointFeature) -> bool:
        """Whether, in the plane of two directions, the part's largest face outside the joint is square to one."""
        directions = np.array((first, second, cross(first, second))) @ self.frame.rotation
        joined = {face for surface in feature.surfaces for face in surface.faces[self.number]}
        sides = [
            (face.area, face.surface.axis)
            for face in self.solid.faces
            if isinstance(face.surface, Surface) and face.kind == "plane" and face.index not in joined
            if abs(face.surface.axis @ directions[2]) < SQUARE
        ]
        return not sides or np.abs(directions[:2] @ max(sides, key=lambda side: side[0])[1]).max() > PARALLEL

    @cached_property
    def _points(self) -> Array:
        ends = np.array([edge.points[0] for edge in self.solid.edges])
        points = self.solid.edge_points
        return np.concatenate([some[:: len(some) // _SAMPLES + 1] for some in (ends, points)])

    @cached_property
    def _cylinders(self) -> list[Surface]:
        """The few largest."""
        surfaces = [face.surface for face in self.solid.faces if face.kind == "cylinder" and face.sense > 0]
        return sorted((one for one in surfaces if isinstance(one, Surface)), key=lambda one: -one.radius)[:16]
