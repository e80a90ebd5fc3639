"""A face as a tolerance sees it: a plane, an axis or a centre."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from ..geometry.frames import Array
from ..geometry.solid import Face
from ..geometry.surfaces import Surface
from ..model.assembly import Assembly, Component
from ..model.errors import InputError

FaceKey = tuple[str, int]  # a component's id, and an index into its `solid.faces`


@dataclass(frozen=True, eq=False)
class PlacedFace:
    """A component's face, in global coordinates."""

    component: Component
    face: Face
    kind: Literal["plane", "axis", "center", "freeform"]
    point: Array  # its middle; for an axis, on it
    direction: Array  # a plane's outward normal, or the axis; zero for the others
    radius: float  # at `point`; 0 for a plane

    @property
    def key(self) -> FaceKey:
        return self.component.id, self.face.index

    @property
    def name(self) -> str:
        return self.component.face_names((self.face.index,))[0]

    @property
    def words(self) -> str:
        return f"{self.component.label} {self.name}"

    @cached_property
    def rim(self) -> Array:
        """The points (n, 3) of a plane's boundary, or the two ends of an axis."""
        points = self.component.frame.points(self.face.boundary)
        if self.kind == "plane":
            return points
        heights = (points - self.point) @ self.direction if len(points) else np.zeros(1)
        return self.point + np.outer((heights.min(), heights.max()), self.direction)

    def extent(self, direction: Array) -> float:
        points = self.face.boundary
        return float(np.ptp(self.component.frame.directions(points) @ direction)) if len(points) else 2 * self.radius


def feature(assembly: Assembly, key: FaceKey) -> PlacedFace:
    component = assembly[key[0]]
    face, frame = component.solid.faces[key[1]], component.frame
    if not isinstance(face.surface, Surface):
        return PlacedFace(component, face, "freeform", frame.points(face.box.mean(axis=0)), np.zeros(3), 0.0)
    surface = face.surface.moved(frame)
    if surface.kind == "plane":
        middle = surface.point(np.array(face.domain.centroid.coords[0]))
        return PlacedFace(component, face, "plane", middle, surface.axis * face.sense, 0.0)
    if surface.kind == "sphere":
        return PlacedFace(component, face, "center", surface.origin, np.zeros(3), surface.radius)
    if surface.kind == "torus":
        return PlacedFace(component, face, "axis", surface.origin, surface.axis, surface.radius)
    radius, height = surface.meridian(np.array(np.mean(face.domain.bounds[1::2])))
    return PlacedFace(component, face, "axis", surface.origin + surface.axis * height, surface.axis, float(radius))


def face_index(component: Component, name: object) -> int:
    """The index of the face that FreeCAD calls so, such as "Face3". Raises `InputError`."""
    for face in component.solid.faces:
        if name in component.face_names((face.index,)):
            return face.index
    raise InputError(f"face: {component.label} has no face {name!r}; faces are named like 'Face3'")
