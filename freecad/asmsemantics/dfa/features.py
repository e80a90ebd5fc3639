"""The steps, grooves and cavities of a solid (sections 5.2 and 5.3). Coordinates are the envelope's.

A feature is a set of faces that concave or smooth edges join, and that do not lie on the envelope.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..geometry.batches import connected
from ..geometry.frames import Array, dot, norm, unit
from ..geometry.surfaces import Surface
from ..model.dfa import Envelope, FeatureKind, FormFeature, Location
from ..shapes.description import shape_of
from ..shapes.edges import SMOOTH
from ..shapes.symmetry import FaceMarks
from . import fuzzy
from .outlines import SMALL
from .skin import Skin

_NEARLY_SMOOTH = 0.45  # the sine of the angle between two faces, where one normal is a facet's
_EDGE_BREAK = 0.25  # a chamfer or a fillet is at most this share of the part's second dimension wide


@dataclass(frozen=True, eq=False)
class _Facets:
    """The facets of one feature."""

    faces: Array
    centers: Array
    normals: Array
    areas: Array
    corners: Array


class Finder:
    def __init__(self, marks: FaceMarks, skin: Skin, envelope: Envelope, turned: Array) -> None:
        """`turned` says for each face whether it runs round a rotational part's axis."""
        self._marks, self._skin, self._envelope, self._turned = marks, skin, envelope, turned
        self._kinds = marks.surfaces[0]
        self._centers = envelope.frame.local(skin.centers)
        self._normals = skin.normals @ envelope.frame.rotation
        self._corners = envelope.frame.local(skin.corners)
        self._first_facet = np.searchsorted(skin.faces, np.arange(len(self._kinds) + 1))
        self._first_corner = np.searchsorted(skin.owners, self._first_facet)
        self._bulge = self._bulges()

    def features(self) -> Iterator[FormFeature]:
        free = ~self._on_envelope()
        links, smooth = self._links(free)
        groups = connected(len(free), *links.reshape(-1, 2).T)
        for leader in np.unique(groups[free]):
            yield self._feature(self._facets(np.flatnonzero(groups == leader)))
        # A hollow fillet belongs to the step or the pocket that it lies in, and is also a feature of its own.
        blends = (np.bincount(links[smooth].ravel(), minlength=len(free)) >= 2) & (self._bulge < 0)
        blends &= np.isin(self._kinds, ("cylinder", "torus")) & (self._turned | (not self._envelope.rotational))
        for face in np.flatnonzero(blends):
            if (feature := self._feature(self._facets(np.array([face])))).form == "fillet":
                yield feature

    def _bulges(self) -> Array:
        """For each face: 1 if it is convex, -1 if it is hollow, 0 if it is flat."""
        skin = self._skin
        areas = skin.by_face(skin.areas)
        middles = skin.by_face(skin.centers * skin.areas[:, None]) / np.maximum(areas, 1e-300)[:, None]
        spread = skin.by_face(dot(skin.centers - middles[skin.faces], skin.normals) * skin.areas)
        senses = np.array([face.sense for face in self._marks.solid.faces])
        curved = np.sign(spread) * (np.abs(spread) > 1e-4 * areas)
        return np.where(self._marks.freeform, curved, senses * (self._kinds != "plane"))

    def _on_envelope(self) -> Array:
        half, tolerance = self._envelope.extents / 2, self._marks.tolerance
        starts = self._first_corner[:-1]
        low, high = np.minimum.reduceat(self._corners, starts), np.maximum.reduceat(self._corners, starts)
        flush = ((low > half - tolerance) | (high < tolerance - half)) & (self._kinds == "plane")[:, None]
        if not self._envelope.rotational:
            return flush.any(axis=1)
        radii = np.minimum.reduceat(np.hypot(*self._corners[:, :2].T), starts)
        whole = self._turned & np.array([not face.edges for face in self._marks.solid.faces]) & (self._bulge > 0)
        return flush[:, 2] | (self._turned & (self._kinds != "plane") & (radii > half[0] - tolerance)) | whole

    def _links(self, free: Array) -> tuple[Array, Array]:
        """The pairs (n, 2) of faces that an edge joins into one feature, and whether that edge is smooth."""
        solid = self._marks.solid
        creases = shape_of(solid).creases
        pairs = creases.faces
        normals = self._normals_at(pairs.ravel(), np.repeat(creases.middles, 2, axis=0)).reshape(-1, 2, 3)
        freeform = self._marks.freeform[pairs]
        bends = creases.bends(normals, np.where(freeform.any(axis=1), _NEARLY_SMOOTH, SMOOTH))
        smooth = bends == 0
        bulges, turned = self._bulge[pairs], self._turned[pairs]
        # A convex fillet is a convex edge with a radius, and a boss is a feature of its own.
        plain = (bulges <= 0).all(axis=1)
        joined = (bends < 0) & (plain | turned.all(axis=1)) | smooth & (plain | freeform.all(axis=1))
        # The steps of a counterbored or countersunk hole meet at convex rims.
        hollow = self._bulge < 0
        in_hole = hollow | [bool(f.kind == "plane" and hollow[list(f.neighbours)].all()) for f in solid.faces]
        joined |= in_hole[pairs].all(axis=1) & np.array([edge.kind == "circle" for edge in creases.edges], dtype=bool)
        joined &= (turned[:, 0] == turned[:, 1]) & free[pairs].all(axis=1)
        return pairs[joined], smooth[joined]

    def _normals_at(self, faces: Array, points: Array) -> Array:
        normals = self._skin.normals[self._first_facet[faces]]
        for index in np.unique(faces[self._kinds[faces] != "plane"]):
            face, chosen = self._marks.solid.faces[index], faces == index
            if isinstance(face.surface, Surface):
                normals[chosen] = face.normal(points[chosen])
            else:
                facets = slice(self._first_facet[index], self._first_facet[index + 1])
                nearest = norm(points[chosen, None] - self._skin.centers[facets]).argmin(axis=1)
                normals[chosen] = self._skin.normals[facets][nearest]
        return normals

    def _facets(self, faces: Array) -> _Facets:
        facets = np.concatenate([np.arange(self._first_facet[f], self._first_facet[f + 1]) for f in faces])
        corners = np.concatenate([self._corners[self._first_corner[f] : self._first_corner[f + 1]] for f in faces])
        return _Facets(faces, self._centers[facets], self._normals[facets], self._skin.areas[facets] + 1e-15, corners)

    def _feature(self, facets: _Facets) -> FormFeature:
        box = np.array((facets.corners.min(axis=0), facets.corners.max(axis=0)))
        turned = bool(self._turned[facets.faces[0]])
        own_axes = np.linalg.eigh((facets.normals * facets.areas[:, None]).T @ facets.normals)[1]
        kind = _turned_kind(facets) if turned else _kind(facets, own_axes)
        axis = np.array((0.0, 0.0, 1.0)) if turned else _axis(facets, own_axes)
        size = _seen_area(facets, axis, kind)
        rotational = self._envelope.rotational
        return FormFeature(
            kind,
            "solid",
            axis,
            size,
            box,
            self._form(facets, kind),
            tuple(facets.faces.tolist()),
            small=self._is_small(facets, kind, size, box),
            round=turned,
            through=rotational and bool(np.abs(facets.normals[:, 2]).max() < 0.05),
            location=self._location(box) if rotational else None,
        )

    def _is_small(self, facets: _Facets, kind: FeatureKind, size: float, box: Array) -> bool:
        """Rule 5 of section 5.1, for what a view of the feature would show."""
        extents, spans = self._envelope.extents, box[1] - box[0]
        least = SMALL * extents[1] * extents[2]
        if self._turned[facets.faces[0]]:
            radii = norm(facets.corners[:, :2])
            return bool(2 * (radii.max() if kind == "cavity" else np.ptp(radii)) * spans[2] < least)
        if self._envelope.rotational or kind == "cavity":
            return bool(max(size, facets.areas.sum() / 4) < least)
        _, width, depth = np.sort(spans)[::-1]
        return bool(width * max(depth, width / 4) < SMALL * np.delete(extents, spans.argmax()).prod())

    def _form(self, facets: _Facets, kind: FeatureKind) -> str:
        kinds = set(self._kinds[facets.faces].tolist())
        if kind == "cavity":
            bored = (self._bulge[facets.faces] < 0).sum() * 2 >= len(facets.faces) and len(facets.faces) < 8
            return "hole" if bored else "pocket"
        if kind != "step" or len(facets.faces) > 1:
            return ""
        face = self._marks.solid.faces[facets.faces[0]]
        mean_normal = norm(facets.areas @ facets.normals) / facets.areas.sum()
        if face.kind == "cylinder" and mean_normal < 0.7:
            return "" if self._turned[face.index] or mean_normal > 0.3 else "boss"
        width = 2 * facets.areas.sum() / max(sum(edge.length for edge in face.edges), 1e-9)
        narrow = width < _EDGE_BREAK * np.sort(self._envelope.extents)[1]
        if kinds <= {"plane", "cone"}:
            upright = np.abs(facets.normals[0, 2 if self._envelope.rotational else slice(None)]).max()
            if self._envelope.rotational and upright < 0.01:
                return "flat"
            return "chamfer" if narrow and upright < 0.999 else ""
        return "fillet" if narrow else ""

    def _location(self, box: Array) -> Location:
        diameter, _, length = self._envelope.extents
        low, high = box[:, 2]
        # A chamfer at the mouth of a slot does not move the slot off the end.
        if max(-low, high) < length / 2 - max(self._marks.tolerance, 0.02 * min(length, diameter)):
            return Location(0.0, 0.0, 1.0)
        return fuzzy.location(float(min(high + length / 2, length / 2 - low) / diameter))


def _walls(facets: _Facets, axes: Array) -> int:
    """Along how many of the axes (3, k) walls face each other."""
    facing = (facets.normals @ axes) * facets.areas[:, None]
    forward, backward = facing.clip(min=0), -facing.clip(max=0)
    ahead, behind = forward.sum(axis=0) + 1e-30, backward.sum(axis=0) + 1e-30
    places = facets.centers @ axes
    gap = (backward * places).sum(axis=0) / behind - (forward * places).sum(axis=0) / ahead
    weaker = np.minimum(ahead, behind)
    return int(
        np.count_nonzero((weaker > 0.15 * np.maximum(ahead, behind)) & (weaker > 0.01 * facets.areas.sum()) & (gap > 0))
    )


def _kind(facets: _Facets, own_axes: Array) -> FeatureKind:
    if len(facets.areas) == 1:
        return "step"
    if _walls(facets, own_axes) >= 2:
        return "cavity"
    return "groove" if _walls(facets, np.eye(3)) else "step"


def _turned_kind(facets: _Facets) -> FeatureKind:
    outward = dot(unit(facets.centers[:, :2]), facets.normals[:, :2]) * facets.areas
    inward, outward = -outward.clip(max=0).sum(), outward.clip(min=0).sum()
    if inward > 1e-3 * facets.areas.sum():
        return "groove" if outward > 0.1 * inward else "cavity"
    return "groove" if _walls(facets, np.eye(3)[:, 2:]) else "step"


def _axis(facets: _Facets, own_axes: Array) -> Array:
    """The direction in which it opens: the normal of its bottom, or the line of a through hole."""
    opening = facets.areas @ facets.normals
    axis = unit(opening) if norm(opening) > 0.01 * facets.areas.sum() else own_axes[:, 0]
    return np.where(np.abs(axis) < 1e-6, 0.0, axis)


def _seen_area(facets: _Facets, axis: Array, kind: FeatureKind) -> float:
    """Its area seen along the axis. Through a cavity's mouth, that is what its walls enclose."""
    floor = float(np.abs(facets.normals @ axis) @ facets.areas)
    if len(facets.areas) == 1:
        return floor
    depth = float(np.ptp(facets.corners @ axis))
    if kind != "cavity" and floor > 0.01 * facets.areas.sum():
        return floor
    middle = facets.areas @ facets.centers / facets.areas.sum()
    across = facets.centers - middle - np.outer((facets.centers - middle) @ axis, axis)
    return max(floor, abs(float(dot(across, facets.normals) @ facets.areas)) / 2 / max(depth, 1e-9))
