"""The ways in which a part's faces can be off, and by how much.

A general tolerance belongs to a dimension, not to a face. So each part's first faces are its datums, and every later
one is off by the tolerance of its distance from them. A face that is parallel to its datum may lie anywhere between
its limits, and so may tilt.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from scipy.spatial import ConvexHull

from ..geometry import screw_theory
from ..geometry.frames import Array, cross, norm, unit
from ..mobility.freedom import tangent
from .features import FaceKey, PlacedFace
from .limits import Limits, Tolerances

# A face is off by seven numbers: a twist, and how far its surface has grown out of the material. These are the
# changes of some length or angle for a unit of each, by face.
Slopes = dict[FaceKey, Array]
_ALIGNED = 1e-3
_NO_LEVER = 1.001
_STEEPEST = math.radians(3)  # the loosest angle of ISO 2768: a tiny face does not stand on edge within its limits
_GROWTH = np.eye(7)[6]


@dataclass(frozen=True, eq=False)
class Dimension:
    kind: Literal["position", "size", "tilt"]
    name: str  # the same in any pose
    limits: Limits
    feature: PlacedFace
    motion: Array  # (7,): how the face is off for each unit of it
    followers: tuple[FaceKey, ...] = ()  # the faces that are dimensioned from this one, and move with it
    may_tilt: bool = False  # between its limits

    @property
    def words(self) -> str:
        """The name, with a global direction in place of its number."""
        if not self.name[-1].isdigit():
            return self.name
        if self.kind == "tilt":
            return f"tilt about {_direction(self.motion[:3])}"
        return f"position along {_direction(self.motion[3:6])}"

    def load(self, slopes: Slopes) -> Array:
        load = slopes.get(self.feature.key, np.zeros(7)).copy()
        for slope in (slopes[key] for key in self.followers if key in slopes):
            # They have limits of their own to tilt in, and are not wedged with this face.
            load[:6] += screw_theory.forces(self.feature.point, slope[3:6]) if self.may_tilt else slope[:6]
        return load

    def worst(self, load: Array) -> Array:
        """The way (7,) to be off that counts most under a load, with no point of the face further than one unit."""
        plain = float(load @ self.motion)
        if not (self.may_tilt and load[:6].any()):
            return self.motion
        effects = self._extremes @ load
        if effects.max() <= _NO_LEVER * abs(plain) + 1e-9:
            return self.motion
        return self._extremes[effects.argmax()] * (-1 if plain < -1e-9 else 1)

    @cached_property
    def _extremes(self) -> Array:
        """The poses (n, 7) in which the face is wedged between its limits."""
        face, way = self.feature, self.motion[3:6]
        axes = axes_across(way, []) if face.kind == "plane" else [cross(face.direction, way)]
        twists = np.array([self.motion[:6], *(screw_theory.rotation(axis, face.point) for axis in axes)])
        rises = screw_theory.velocity(twists, face.rim[:, None]) @ way
        if np.ptp(rises[:, 1:], axis=0).min() < _ALIGNED:
            return self.motion[None]
        rises = np.concatenate((rises, np.eye(len(twists))[1:] * max(self.limits.half, 1e-6) / _STEEPEST))
        facets = ConvexHull(np.concatenate((rises, -rises))).equations
        return np.pad(facets[:, :-1] / -facets[:, -1:] @ twists, ((0, 0), (0, 1)))


def dimensions(features: list[PlacedFace], tiers: Mapping[FaceKey, int], tolerances: Tolerances) -> Iterator[Dimension]:
    """Those of one part's features. Tier 0 carries the measure, 1 a little of it, and 2 only bounds some play."""

    def is_set(each: PlacedFace) -> bool:
        return tolerances.is_set(each, "position", "angle")

    by_size = sorted(features, key=lambda f: (is_set(f), tiers[f.key] > 1, -round(f.face.area, 3), f.face.index))
    # Of parallel faces, one that carries the measure comes first: else its dimension would count twice.
    ordered: list[PlacedFace] = []
    for each in by_size:
        alike = (f for f in by_size if f not in ordered and (f is each or _are_parallel(f, each)))
        ordered.append(min(alike, key=lambda f: (is_set(f), tiers[f.key]), default=each))
    datums: dict[FaceKey, PlacedFace] = {}
    followers: dict[FaceKey, list[FaceKey]] = {each.key: [] for each in ordered}
    for place, each in enumerate(ordered):
        if parallel := [other for other in ordered[:place] if _are_parallel(each, other)]:
            # A face that only bounds some play is the far wall of a slot, whose width is one dimension.
            nearest = min(parallel, key=lambda other: round(_distance(each, other), 3))
            datums[each.key] = nearest if tiers[each.key] > 1 else parallel[0]
        if each.kind == "axis" and is_set(each):  # its own position is from the part as a whole
            continue
        above = each
        while above.key in datums and not is_set(above := datums[above.key]):
            followers[above.key].append(each.key)
    for place, each in enumerate(ordered):
        earlier = [other for other in ordered[:place] if other.kind != "freeform"]
        yield from _of_face(each, earlier, datums.get(each.key), tuple(followers[each.key]), tolerances)


def _of_face(
    each: PlacedFace,
    earlier: list[PlacedFace],
    datum: PlacedFace | None,
    followers: tuple[FaceKey, ...],
    tolerances: Tolerances,
) -> Iterator[Dimension]:
    if each.kind == "freeform":
        size = float(norm(np.ptp(each.face.box, axis=0)))
        yield Dimension("position", "profile", tolerances.linear(each, "position", size), each, _GROWTH)
        return
    if each.radius:
        limits = tolerances.linear(each, "size", 2 * each.radius)
        yield Dimension("size", "diameter", limits, each, _GROWTH * each.face.sense / 2)
    ways = _ways(each, earlier)
    may_tilt = datum is not None and not tolerances.is_set(each, "angle")
    for number, way in enumerate([each.direction] if each.kind == "plane" else ways, 1):
        name = "position" if each.kind == "plane" else f"position {number}"
        limits = tolerances.linear(each, "position", _dimension(each, way, [datum] if datum else earlier))
        motion = np.append(screw_theory.translation(way), 0.0)
        yield Dimension("position", name, limits, each, motion, followers, may_tilt)
    for number, way in enumerate(ways if each.kind != "center" and not may_tilt else (), 1):
        motion = np.append(screw_theory.rotation(way, each.point) * math.radians(1), 0.0)
        limits = tolerances.angular(each, _shorter_leg(each, way, earlier))
        yield Dimension("tilt", f"tilt {number}", limits, each, motion, followers)


def _direction(vector: Array) -> str:
    """Such as "X" or "(0.6, 0.8, 0)", whichever way it points."""
    main = int(np.abs(vector).argmax())
    shares = np.round(unit(vector) * np.sign(vector[main]), 2) + 0.0
    return "XYZ"[main] if np.count_nonzero(shares) == 1 else f"({', '.join(f'{share:g}' for share in shares)})"


def _are_parallel(a: PlacedFace, b: PlacedFace) -> bool:
    return a.kind == b.kind and a.kind in ("plane", "axis") and bool(norm(cross(a.direction, b.direction)) < _ALIGNED)


def _distance(a: PlacedFace, b: PlacedFace) -> float:
    return float(norm(_located(a) @ (a.point - b.point)))


def _ways(each: PlacedFace, earlier: list[PlacedFace]) -> list[Array]:
    """Directions across the feature's own, square to the earlier features where they can be."""
    hints = [other.direction for other in earlier] + [other.point - each.point for other in earlier]
    sides = [edge.points[-1] - edge.points[0] for edge in each.face.edges if edge.kind == "line"]
    if sides:
        hints.append(each.component.frame.directions(max(sides, key=lambda side: round(float(side @ side), 3))))
    if each.kind == "center":
        first = unit(next((hint for hint in hints if norm(hint) > _ALIGNED), np.array((0.0, 0.0, 1.0))))
        return [first, *axes_across(first, hints)]
    return axes_across(each.direction, hints)


def axes_across(axis: Array, hints: list[Array]) -> list[Array]:
    first = tangent(axis, next((hint for hint in hints if norm(cross(axis, hint)) > 0.01), None))
    return [first, cross(axis, first)]


def _located(feature: PlacedFace) -> Array:
    """The directions (k, 3) in which a feature has a position."""
    if feature.kind == "plane":
        return feature.direction[None]
    return np.eye(3) - np.outer(feature.direction, feature.direction)


def _within(way: Array, spans: list[Array]) -> bool:
    return bool(spans) and bool(norm(screw_theory.split(np.concatenate(spans), _ALIGNED)[1] @ way) < 10 * _ALIGNED)


def _dimension(each: PlacedFace, way: Array, earlier: list[PlacedFace]) -> float | None:
    """A feature's distance that way from the first that has a position that way; None for the first itself."""
    if not _within(way, [_located(other) for other in earlier]):
        return None
    datum = next((other for other in earlier if _within(way, [_located(other)])), earlier[0])
    return abs(float((each.point - datum.point) @ way))


def _shorter_leg(each: PlacedFace, way: Array, earlier: list[PlacedFace]) -> float | None:
    """Of the angle that a feature makes with its datum about that way; None where it is the datum itself."""
    pointing = [other for other in earlier if other.kind != "center"]
    if not _within(way, [np.eye(3) - np.outer(other.direction, other.direction) for other in pointing]):
        return None
    legs = (
        feature.extent(unit(cross(way, feature.direction)) if feature.kind == "plane" else feature.direction)
        for feature in (each, pointing[0])
    )
    return min((length for length in legs if length > _ALIGNED), default=0.0)
