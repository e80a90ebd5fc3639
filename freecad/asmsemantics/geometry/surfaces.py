"""The five canonical surfaces. All but the plane are a line or a circle, the meridian, turned about an axis."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from .frames import Array, Frame

SurfaceKind = Literal["plane", "cylinder", "cone", "sphere", "torus", "freeform"]


@dataclass(frozen=True, eq=False, slots=True)
class Surface:
    """A canonical surface about its frame's z axis.

    | kind | origin | u | v | natural normal |
    | plane | on it | x | y | the axis |
    | cylinder | on the axis | angle | z | away from the axis |
    | cone | the apex; it opens towards +z | angle | distance from the apex | away from the axis |
    | sphere | the centre | angle | latitude | outwards |
    | torus | the centre | angle | angle round the tube | out of the tube |
    """

    kind: SurfaceKind
    frame: Frame
    radius: float = 0.0  # of a cylinder, a sphere, or a torus's tube
    major_radius: float = 0.0  # of a torus; negative for the spindle inside one that crosses its own axis
    half_angle: float = 0.0  # of a cone

    @property
    def origin(self) -> Array:
        return self.frame.origin

    @property
    def axis(self) -> Array:
        return self.frame.rotation[:, 2]

    def moved(self, frame: Frame) -> Surface:
        return Surface(self.kind, frame @ self.frame, self.radius, self.major_radius, self.half_angle)

    def distance(self, points: Array) -> Array:
        """Signed distances of points (..., 3), positive on the side of the natural normal."""
        if self.kind == "plane":
            return (points - self.frame.origin) @ self.frame.rotation[:, 2]
        local = self.frame.local(points)
        r, z = np.hypot(local[..., 0], local[..., 1]), local[..., 2]
        if self.kind == "cylinder":
            return r - self.radius
        if self.kind == "cone":
            return r * math.cos(self.half_angle) - z * math.sin(self.half_angle)
        return np.hypot(r - self.major_radius, z) - self.radius

    def uv(self, points: Array) -> Array:
        """Parameters (..., 2) of the nearest points of the surface; angles lie in [-pi, pi]."""
        local = self.frame.local(points)
        if self.kind == "plane":
            return local[..., :2]
        uv, z = np.empty((*local.shape[:-1], 2)), local[..., 2]
        uv[..., 0] = np.arctan2(local[..., 1], local[..., 0])
        if self.kind == "cylinder":
            uv[..., 1] = z
            return uv
        r = np.hypot(local[..., 0], local[..., 1])
        if self.kind == "cone":
            uv[..., 1] = r * math.sin(self.half_angle) + z * math.cos(self.half_angle)
        else:
            uv[..., 1] = np.arctan2(z, r - self.major_radius)
        return uv

    def meridian(self, v: Array) -> tuple[Array, Array]:
        """Radius and height at the parameter v. Not for planes."""
        if self.kind == "cylinder":
            return np.full_like(v, self.radius), v
        if self.kind == "cone":
            return v * math.sin(self.half_angle), v * math.cos(self.half_angle)
        return self.major_radius + self.radius * np.cos(v), self.radius * np.sin(v)

    def point(self, uv: Array) -> Array:
        if self.kind == "plane":
            return uv @ self.frame.rotation[:, :2].T + self.frame.origin
        r, z = self.meridian(uv[..., 1])
        return self.frame.points(_turned(r, z, uv[..., 0]))

    def normal_at(self, uv: Array) -> Array:
        """Natural unit normals at the parameters."""
        if self.kind == "plane":
            return np.broadcast_to(self.axis, (*uv.shape[:-1], 3))
        if self.kind in ("cylinder", "cone"):
            return self.frame.directions(_turned(math.cos(self.half_angle), -math.sin(self.half_angle), uv[..., 0]))
        return self.frame.directions(_turned(np.cos(uv[..., 1]), np.sin(uv[..., 1]), uv[..., 0]))

    def project(self, points: Array) -> tuple[Array, Array]:
        """Both `uv` and `distance`."""
        return self.uv(points), self.distance(points)

    def stretch(self, uv: Array) -> Array:
        """Millimetres (..., 2) for each unit of u and of v."""
        scale = np.ones(uv.shape)
        if self.kind != "plane":
            scale[..., 0] = np.abs(self.meridian(uv[..., 1])[0])
        if self.kind in ("sphere", "torus"):
            scale[..., 1] = self.radius
        return scale


def _turned(r: Array | float, z: Array | float, angle: Array) -> Array:
    points = np.empty((*angle.shape, 3))
    points[..., 0], points[..., 1], points[..., 2] = r * np.cos(angle), r * np.sin(angle), z
    return points
