"""A solid's boundary as plain data, in its own frame: maximal faces on canonical surfaces, and their edges."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
import shapely

from . import domains
from .boxes import BoxTree
from .frames import Array, norm
from .freeform import Freeform
from .lazy import Lazy
from .surfaces import Surface, SurfaceKind

# How far an edge's polyline may lie from the edge.
DEFLECTION = 0.002


@dataclass(frozen=True, eq=False, slots=True)
class Circle:
    center: Array
    axis: Array
    radius: float
    sweep: float  # the angle that the edge covers


@dataclass(frozen=True, eq=False, slots=True)
class Edge:
    kind: Literal["line", "circle", "curve"]
    points: Array  # (n, 3), on the edge
    faces: tuple[int, ...]  # indices into Solid.faces
    circle: Circle | None = None

    @property
    def is_seam(self) -> bool:
        """It lies inside one face: a surface's seam, or a split that the modeller left."""
        return len(self.faces) < 2

    @property
    def length(self) -> float:
        if self.circle:
            return self.circle.radius * self.circle.sweep
        return float(norm(np.diff(self.points, axis=0)).sum())


@dataclass(frozen=True, eq=False)
class Face(Lazy):
    """Adjacent faces of the file that lie on one surface, as one."""

    index: int  # in Solid.faces
    numbers: tuple[int, ...]  # the original faces, counted from 1 within the solid
    surface: Surface | Freeform
    sense: int  # 1 where the natural normal points out of the material, -1 where it points in, as in a hole
    edges: tuple[Edge, ...]  # the boundary, without seams
    forward: tuple[bool, ...]  # for each edge: seen from outside, the face lies left of it
    box: Array
    trim: tuple[Array, ...] = ()  # a freeform face's loops in (u, v)

    @property
    def kind(self) -> SurfaceKind:
        return self.surface.kind

    @property
    def canonical(self) -> Surface:
        """The surface of a face that is known not to be freeform."""
        assert isinstance(self.surface, Surface)
        return self.surface

    @property
    def outward(self) -> Array:
        """A flat face's normal, out of the material."""
        return self.canonical.axis * self.sense

    @cached_property
    def names(self) -> tuple[str, ...]:
        return face_names(self.numbers)

    @cached_property
    def boundary(self) -> Array:
        """The points (n, 3) of all its edges."""
        return np.concatenate([edge.points for edge in self.edges]) if self.edges else np.empty((0, 3))

    @cached_property
    def neighbours(self) -> tuple[int, ...]:
        return tuple(sorted({face for edge in self.edges for face in edge.faces} - {self.index}))

    @cached_property
    def loops(self) -> list[Array]:
        """Closed polylines (n, 3) with the face on their left, seen from outside."""
        outline = _area_preserving if self.kind == "plane" else lambda edge: edge.points
        curves = [outline(edge)[:: 1 if forward else -1] for edge, forward in zip(self.edges, self.forward)]
        return domains.chain(curves, 1e-5)

    @cached_property
    def domain(self) -> domains.Region:
        """What the face covers in its surface's (u, v)."""
        if isinstance(self.surface, Freeform):
            region = domains.enclosed(self.trim)
        elif self.kind == "plane":
            region = domains.enclosed([self.surface.uv(loop) for loop in self.loops])
        else:
            region = domains.wrapped(self.surface, [loop[:: self.sense] for loop in self.loops])
        shapely.prepare(region)
        return region

    @cached_property
    def area(self) -> float:
        return domains.area(self.surface, self.domain)

    @cached_property
    def wrap(self) -> float:
        """The angle in radians that a round face covers about its axis."""
        return domains.covered_angle(self.domain)

    def covers(self, uv: Array) -> Array:
        return shapely.intersects_xy(self.domain, uv[..., 0], uv[..., 1])

    def normal(self, points: Array) -> Array:
        """Unit normals out of the material, at the surface's points nearest to these (..., 3)."""
        return self.surface.normal_at(self.surface.uv(points)) * self.sense


def face_names(numbers: Iterable[int]) -> tuple[str, ...]:
    return tuple(f"Face{number}" for number in sorted(numbers))


def _area_preserving(edge: Edge) -> Array:
    """An arc's polyline with its inner corners moved out, so that it cuts off as much as it adds."""
    if edge.circle is None or len(edge.points) < 3:
        return edge.points
    step = edge.circle.sweep / (len(edge.points) - 1)
    points = edge.circle.center + (edge.points - edge.circle.center) * math.sqrt(step / math.sin(step))
    if edge.circle.sweep < math.tau - 1e-9:
        points[0], points[-1] = edge.points[0], edge.points[-1]
    return points


class Rims(NamedTuple):
    """The boundaries of those faces that have one, end to end, to ask the same of each at once."""

    faces: tuple[Face, ...]
    points: Array
    starts: Array

    def ranges(self, values: Array) -> tuple[Array, Array]:
        """For a value at each point, each face's least and greatest."""
        return np.minimum.reduceat(values, self.starts), np.maximum.reduceat(values, self.starts)


@dataclass(frozen=True, eq=False)
class Solid(Lazy):
    key: str  # that of the B-rep that it describes
    faces: tuple[Face, ...]
    edges: tuple[Edge, ...]
    volume: float
    center: Array  # of volume

    @cached_property
    def face_boxes(self) -> Array:
        return np.array([face.box for face in self.faces])

    @property
    def edge_points(self) -> Array:
        """The points (n, 3) of all its edges."""
        return np.concatenate([edge.points for edge in self.edges])

    @cached_property
    def rims(self) -> Rims:
        faces = tuple(face for face in self.faces if face.edges)
        counts = np.array([len(face.boundary) for face in faces], dtype=np.int64)
        points = np.concatenate([np.empty((0, 3)), *(face.boundary for face in faces)])
        return Rims(faces, points, counts.cumsum() - counts)

    @cached_property
    def face_tree(self) -> BoxTree:
        return BoxTree(self.face_boxes)

    @cached_property
    def box(self) -> Array:
        return np.array((self.face_boxes[:, 0].min(axis=0), self.face_boxes[:, 1].max(axis=0)))

    @cached_property
    def size(self) -> float:
        """The diagonal of its box."""
        return math.dist(*self.box)
