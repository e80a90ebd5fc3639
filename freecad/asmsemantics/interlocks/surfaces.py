"""Joint surfaces: where a face of one part lies on, or faces, a face of the other. All is in the first part's frame."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..geometry.boxes import BoxTree, box_of, grown
from ..geometry.frames import Array, dot, norm, unit
from ..geometry.lines import AS_DRAWN, part_across
from ..geometry.spans import Span, span_of
from ..geometry.surfaces import Surface
from ..model.assembly import Component
from ..model.interfaces import Interface

PARALLEL = math.cos(AS_DRAWN)
SQUARE = math.sin(AS_DRAWN)
WIDEST_FILLET = math.radians(150)


@dataclass(frozen=True, eq=False)
class JointSurface:
    number: int  # its place among the pair's interfaces
    geometry: str  # "plane", "cylinder" or "cone"
    faces: tuple[tuple[int, ...], tuple[int, ...]]
    lines: tuple[Array, ...]  # its outline
    axis: Array  # a plane's normal, out of the first part; a round surface's axis
    origin: Array  # on the first part's plane, or on the axis
    gap: float  # negative for an overlap
    area: float
    # Of a round surface:
    inner: int = 0  # which part is inside the other
    wrap: float = 0.0
    rise: float = 0.0  # the normals' component along the axis
    radii: tuple[float, float] | None = None

    @property
    def flat(self) -> bool:
        return self.geometry == "plane"

    @cached_property
    def points(self) -> Array:
        return np.concatenate(self.lines)

    @cached_property
    def center(self) -> Array:
        starts, ends = self.segments
        lengths = norm(ends - starts) + 1e-12
        return lengths @ (starts + ends) / (2 * lengths.sum())

    @cached_property
    def normals(self) -> Array:
        """(n, 3), out of the first part: one for a plane, one at each point for a round surface."""
        if self.flat:
            return self.axis[None]
        outward = unit(part_across(self.points - self.origin, self.axis)) * (-1 if self.inner else 1)
        return outward * math.sqrt(1 - self.rise**2) + self.axis * self.rise

    @cached_property
    def length(self) -> float:
        """About its greatest extent."""
        end = self.points[norm(self.points - self.center).argmax()]
        return float(norm(self.points - end).max())

    @cached_property
    def width(self) -> float:
        """About its least extent: that of a strip with the same area and perimeter."""
        starts, ends = self.segments
        quarter = float(norm(ends - starts).sum()) / 4
        return min(quarter - math.sqrt(max(quarter**2 - self.area, 0.0)), math.sqrt(self.area))

    @cached_property
    def segments(self) -> tuple[Array, Array]:
        return np.concatenate([line[:-1] for line in self.lines]), np.concatenate([line[1:] for line in self.lines])

    def extent(self, direction: Array) -> Span:
        return span_of(self.points @ direction)

    def on_face_of(self, part: int) -> Array:
        """A point of a plane surface, moved onto that part's own face."""
        return self.center + self.axis * (float((self.origin - self.center) @ self.axis) + part * self.gap)

    def distance(self, other: JointSurface, reach: float) -> float:
        """Between the two outlines; anything beyond `reach` may come back as infinite."""
        small, large = sorted((self, other), key=lambda surface: len(surface.points))
        _, near = large._tree.meeting(grown(box_of(small.points), reach)[None])
        if not len(near):
            return math.inf
        starts, ends = large.segments[0][near], large.segments[1][near]
        return min(_to_segments(small.points, starts, ends), _to_segments(starts, *small.segments))

    @cached_property
    def _tree(self) -> BoxTree:
        return BoxTree(np.stack((np.minimum(*self.segments), np.maximum(*self.segments)), axis=1))


def joint_surface(number: int, interface: Interface, first: Component) -> JointSurface | None:
    """None for an interface that has no extent to speak of."""
    patch, frame = interface.patch, first.frame.inverse() @ interface.frame
    lines = tuple(frame.points(line) for line in patch.outline or (patch.points,) if len(line) > 1)
    if not lines or patch.axis is None:
        return None
    gap = patch.gap or -patch.penetration
    area = patch.area or patch.shared_volume / (patch.depth or 1.0)
    axis, origin = frame.directions(patch.axis), frame.points(patch.origin)
    if patch.geometry == "plane":
        faces = (first.solid.faces[index] for index in interface.face_indices[0])
        for face in faces:
            if (
                isinstance(face.surface, Surface)
                and face.kind == "plane"
                and face.surface.axis @ axis * face.sense > PARALLEL
            ):
                origin = origin - face.surface.axis * face.surface.distance(origin)
                break
        return JointSurface(number, "plane", interface.face_indices, lines, axis, origin, gap, area)
    inner = int(dot(part_across(patch.points - patch.origin, patch.axis), patch.normals).sum() < 0)
    rise = float(np.median(patch.normals @ patch.axis)) if patch.geometry == "cone" else 0.0
    wrap = math.tau if patch.wrap is None else patch.wrap
    inner = inner if patch.inner is None else patch.inner
    return JointSurface(
        number, patch.geometry, interface.face_indices, lines, axis, origin, gap, area, inner, wrap, rise, patch.radii
    )


def distinct(directions: Iterable[Array]) -> list[Array]:
    """The first of each set of unit vectors that are alike."""
    found: list[Array] = []
    for direction in directions:
        if all(direction @ known < PARALLEL for known in found):
            found.append(direction)
    return found


def _to_segments(points: Array, starts: Array, ends: Array) -> float:
    """Coordinates come first (3, points, segments), which numpy works through several times as fast."""
    points, starts, steps = (np.ascontiguousarray(each.T) for each in (points, starts, ends - starts))
    offsets = points[:, :, None] - starts[:, None]
    along = np.einsum("ips,is->ps", offsets, steps) / np.maximum((steps * steps).sum(axis=0), 1e-24)
    offsets -= along.clip(0, 1) * steps[:, None]
    return math.sqrt(np.einsum("ips,ips->ps", offsets, offsets).min())
