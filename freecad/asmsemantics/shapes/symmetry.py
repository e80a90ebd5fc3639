"""The turns that repeat a solid, found by matching its faces instead of by Booleans."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np

from ..geometry.frames import Array, Frame, cross, dot, unit
from ..geometry.freeform import Freeform
from ..geometry.lines import AS_DRAWN, EXACTLY, are_parallel, distance_to_line, part_across
from ..geometry.screw_theory import rotation_matrices
from ..geometry.solid import Face, Solid
from ..geometry.surfaces import Surface
from ..model.dfa import Symmetry
from .edges import Moments
from .matching import counterparts, divisors

_KINDS = ("plane", "cylinder", "cone", "sphere", "torus", "freeform")
_SMALL_ORDERS = (12, 10, 8, 7, 6, 5, 4, 3, 2)
_MOST_PROBED_FACES = 12


class FaceMarks:
    """What a turn must preserve of each face: its kind and size, and the centroid and spread of its boundary."""

    def __init__(self, solid: Solid, boundaries: Moments) -> None:
        self.solid = solid
        self.tolerance = 0.02 + 2e-4 * solid.size
        self.freeform = np.array([face.kind == "freeform" for face in solid.faces])
        lengths, self.centroids, self._spreads = _boundary_moments(solid, boundaries)
        self._lengths = lengths
        self._invariants = np.column_stack(([_constants(face) for face in solid.faces], lengths / 20))
        # A freeform surface may be split into faces anywhere, so those do not count towards the fixed point.
        weights = (lengths + 1e-9) * ~self.freeform
        self.center = weights @ self.centroids / weights.sum() if weights.any() else solid.center
        self._facings = np.array([_facing(f, at, 20 * self.tolerance) for f, at in zip(solid.faces, self.centroids)])
        self._rows = self._turned(np.eye(3), self.center)
        self._landed: dict[tuple[int, bytes], bool] = {}

    def repeats(self, turn: Array, point: Array | None = None, faces: Array | None = None) -> bool:
        """Whether the rotation about the point puts every face, or each of these, on an equal one."""
        point = self.center if point is None else point
        faces = np.arange(len(self._rows)) if faces is None else faces
        found = counterparts(self._rows, self._turned(turn, point)[faces], self.tolerance)
        if (found[~self.freeform[faces]] < 0).any():
            return False
        doubtful = faces[self.freeform[faces] & ((found < 0) | (found == faces))]
        if len(doubtful) > _MOST_PROBED_FACES:
            return False
        motion = (np.append(turn, point - turn @ point).round(4) + 0.0).tobytes()
        for face in doubtful.tolist():
            if (face, motion) not in self._landed:
                self._landed[face, motion] = self._lands(face, turn, point)
            if not self._landed[face, motion]:
                return False
        return True

    def about(self, axis: Array) -> Symmetry:
        """α and β with this as the insertion axis."""
        order = self.order(axis)
        return Symmetry(self._alpha(axis), 360 / order if order else 0.0)

    def order(self, axis: Array, point: Array | None = None, faces: Array | None = None) -> int:
        """How often one turn about the axis repeats the solid or some faces; 0 for a body of revolution."""
        point = self.center if point is None else point
        faces = np.arange(len(self._rows)) if faces is None else faces
        if self.revolved(axis, point, faces):
            return 0
        peers = self._peers(axis, point, faces, either_end=False)
        orders = divisors(len(peers))
        if not len(peers) or self.freeform[peers[0]]:
            orders = sorted({*orders, *_SMALL_ORDERS}, reverse=True)
        return next((n for n in orders if self.repeats(rotation_matrices(axis * 2 * math.pi / n), point, faces)), 1)

    def reversing_axis(self, axis: Array) -> Array | None:
        """A direction across the axis about which half a turn repeats the solid."""
        return next(
            (across for across in self._across(axis) if self.repeats(rotation_matrices(across * math.pi))), None
        )

    def bearing(self, axis: Array) -> Array:
        """A direction across the axis that belongs to the shape, and not to its pose, where there is one."""
        return self._across(axis)[0]

    def revolved(self, axis: Array, point: Array, faces: Array | None = None) -> bool:
        faces = np.arange(len(self._rows)) if faces is None else faces
        if not (self.coaxial(axis, point) | self.freeform)[faces].all():
            return False
        return all(self.is_revolved_freeform(face, axis, point) for face in faces[self.freeform[faces]])

    def coaxial(self, axis: Array, point: Array) -> Array:
        """For each face, whether its surface is a canonical one of revolution about this axis."""
        kinds, origins, axes = self.surfaces
        parallel = are_parallel(axes, axis, EXACTLY) | (kinds == "sphere")
        # Where a cylinder's origin is far along it, a slight tilt would put that off the axis.
        slide = np.where(kinds == "sphere", 0.0, dot(self.centroids - origins, axes))
        centred = distance_to_line(origins + axes * slide[:, None], point, axis) < self.tolerance
        return parallel & (centred | (kinds == "plane")) & ~self.freeform

    def is_revolved_freeform(self, face: int, axis: Array, point: Array) -> bool:
        points, normals = _probes(self.solid.faces[face])
        return bool(np.abs(dot(unit(cross(points - point, axis[None])), normals)).max() < 2 * AS_DRAWN)

    @cached_property
    def surfaces(self) -> tuple[Array, Array, Array]:
        """Each face's kind, origin and axis."""
        frames = [f.surface.frame if isinstance(f.surface, Surface) else Frame.identity() for f in self.solid.faces]
        kinds = np.array([face.kind for face in self.solid.faces])
        return kinds, np.array([frame.origin for frame in frames]), np.array([frame.axis for frame in frames])

    @cached_property
    def principal_axes(self) -> Array:
        """The axes of inertia of the edges, as a rotation's columns. An axis of symmetry is always among them."""
        offsets = self.centroids - self._lengths @ self.centroids / (self._lengths.sum() + 1e-12)
        scales = self._lengths * np.trace(self._spreads, axis1=1, axis2=2)
        x, y, _ = np.linalg.eigh(np.tensordot(scales, self._spreads, 1) + offsets.T * self._lengths @ offsets)[1].T
        return np.array((x, y, cross(x, y))).T

    def _alpha(self, axis: Array) -> float:
        candidates = self._across(axis)
        if any(self.revolved(across, self.center) for across in candidates[:3]):
            return 0.0
        halves = [across for across in candidates if self.repeats(rotation_matrices(across * math.pi))]
        if not halves:
            return 360.0
        return 90.0 if any(self.repeats(rotation_matrices(across * math.pi / 2)) for across in halves[:4]) else 180.0

    def _across(self, axis: Array) -> list[Array]:
        """The directions across the axis about which half a turn could repeat the solid."""
        peers = self._peers(axis, self.center, np.arange(len(self._rows)), either_end=True)
        found = []
        if len(peers):
            # The turn puts one face on some peer, so its axis lies halfway between the two.
            offsets = self.centroids[peers] - self.center
            heights = offsets @ axis
            spokes = unit(offsets - np.outer(heights, axis))
            opposite = spokes[np.abs(heights + heights[0]) < 2 * self.tolerance]
            nearest = opposite[np.argsort(-(opposite @ spokes[0]))[:6]]
            found = [unit(s + spokes[0]) if s @ spokes[0] > -0.9999 else cross(axis, s) for s in nearest] or [spokes[0]]
            if not self.freeform[peers[0]]:
                return found
        plane = Frame.along(self.center, axis).rotation[:, :2]
        sections = plane.T @ self._spreads @ plane
        oval = np.hypot(sections[:, 0, 0] - sections[:, 1, 1], 2 * sections[:, 0, 1]).argmax()
        return found + list((plane @ np.linalg.eigh(sections[oval])[1]).T)

    def _peers(self, axis: Array, point: Array, faces: Array, either_end: bool) -> Array:
        """The face farthest from the axis, then those that a turn could put in its place; none if all are on it."""
        offsets = self.centroids[faces] - point
        heights, radii = offsets @ axis, distance_to_line(offsets, 0.0, axis)
        off_axis = radii > 4 * self.tolerance
        if not off_axis.any():
            return faces[:0]
        canonical = off_axis & ~self.freeform[faces]
        chosen = int((radii * (canonical if canonical.any() else off_axis)).argmax())
        rows = np.column_stack((self._invariants[faces], radii, np.abs(heights) if either_end else heights))
        alike = np.flatnonzero(np.abs(rows - rows[chosen]).max(axis=1) < self.tolerance)
        return faces[np.concatenate(([chosen], alike[alike != chosen]))]

    def _turned(self, turn: Array, point: Array) -> Array:
        spreads = (turn @ self._spreads @ turn.T).reshape(-1, 9)[:, (0, 1, 2, 4, 5, 8)]
        centroids = (self.centroids - point) @ turn.T + point
        return np.column_stack((self._invariants, centroids, spreads, self._facings @ turn.T))

    def _lands(self, face: int, turn: Array, point: Array) -> bool:
        """Whether points of a freeform face, turned, lie on freeform faces again."""
        points = (_probes(self.solid.faces[face])[0] - point) @ turn.T + point
        for index in np.flatnonzero(self.freeform):
            other = self.solid.faces[index]
            near = ((points > other.box[0] - self.tolerance) & (points < other.box[1] + self.tolerance)).all(axis=1)
            if near.any():
                near[near] = _distances(other, points[near]) < self.tolerance
                points = points[~near]
            if not len(points):
                return True
        return False


def _constants(face: Face) -> tuple[float, ...]:
    surface = face.surface
    if isinstance(surface, Freeform):
        return 1e4 * _KINDS.index(face.kind), 0.0, 0.0
    hollow = face.kind != "plane" and face.sense < 0
    return 1e4 * (_KINDS.index(face.kind) + hollow / 2), surface.radius + surface.half_angle, surface.major_radius


def _facing(face: Face, centroid: Array, length: float) -> Array:
    """A vector that tells to which side of its boundary the face lies, or looks."""
    surface = face.surface
    if isinstance(surface, Freeform):
        return np.zeros(3)
    if face.kind in ("plane", "cone"):
        return surface.axis * (length * face.sense)
    offset = surface.origin - centroid
    return part_across(offset, surface.axis) if face.kind == "cylinder" else offset


def _distances(face: Face, points: Array) -> Array:
    """Of a few points from a freeform surface. Its own search tree would take longer to build than this."""
    surface = face.surface
    assert isinstance(surface, Freeform)
    us, vs, grid = surface.grid
    middles = (grid[1:, 1:] + grid[:-1, :-1]).reshape(-1, 3) / 2
    row, column = np.divmod((dot(middles, middles) - 2 * points @ middles.T).argmin(axis=1), len(vs) - 1)
    seeds = np.column_stack((us[row] + us[row + 1], vs[column] + vs[column + 1])) / 2
    return np.abs(surface.project(points, seeds)[1])


def _probes(face: Face) -> tuple[Array, Array]:
    """Some points of a freeform face, and its normals there."""
    surface = face.surface
    assert isinstance(surface, Freeform)
    shares = (np.arange(1, 25)[:, None] * (0.7548777, 0.5698403)) % 1
    uv = surface.bounds[0] + shares * (surface.bounds[1] - surface.bounds[0])
    inside = face.covers(uv)
    points, du, dv = surface.derivatives(uv[inside] if inside.any() else face.trim[0][:1])
    return points, unit(cross(du, dv))


def _boundary_moments(solid: Solid, boundaries: Moments) -> tuple[Array, Array, Array]:
    """Of each face's boundary: its length, its centroid, and its second moments (3, 3) scaled to a length."""
    lengths, centroids = boundaries.length, boundaries.offset
    spreads = boundaries.second - centroids[:, :, None] * centroids[:, None]
    spreads /= np.sqrt(np.trace(spreads, axis1=1, axis2=2).clip(1e-12))[:, None, None]
    centroids = centroids + solid.center
    for index in np.flatnonzero(lengths == 0):
        if isinstance(surface := solid.faces[index].surface, Surface):  # a whole sphere or torus
            centroids[index] = surface.origin
            spreads[index] = np.outer(surface.axis, surface.axis) * surface.major_radius
    return lengths, centroids, spreads
