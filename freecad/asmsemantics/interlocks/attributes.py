"""Das's attributes of a joint, and the directions in which it goes together."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache

import numpy as np
import shapely

from ..geometry import domains
from ..geometry.frames import Array, cross, norm, perpendicular, unit
from ..geometry.lines import part_across
from ..model.interlocks import SurfaceCounts
from .features import JointFeature
from .joint import FormJoint
from .surfaces import PARALLEL, SQUARE, JointSurface, distinct

_MOST_NORMALS = 12
_RECTANGLE = 5  # points in its outline


def euler_angle(feature: JointFeature, joint: FormJoint) -> float:
    """The greatest angle between two normals, in degrees, taken the long way round where the joint is undercut.

    A round wall counts with all its normals. A round base counts only where it is undercut, so a U has 0°.
    """
    surfaces = [feature[index] for index in (*joint.base, *joint.walls)]
    bulbs = [feature[index].wrap for index in joint.base if joint.form == "round" and not feature[index].flat]
    normals = distinct(surface.axis for surface in surfaces if surface.flat)
    angles = [0.0, joint.undercut, *(wrap for wrap in bulbs if wrap > math.radians(200))]
    if normals:
        cosine = float((np.array(normals) @ np.array(normals).T).min())
        angles.append(math.pi if cosine < -PARALLEL else 0.0 if cosine > PARALLEL else math.acos(cosine))
    angles += [math.pi - 2 * math.asin(abs(feature[index].rise)) for index in joint.walls if not feature[index].flat]
    return math.degrees(max(angles))


def surface_counts(feature: JointFeature, joint: FormJoint) -> SurfaceCounts:
    """A wall is swept straight across the joint, and a base along it, to see which distant surfaces it meets."""
    members = (*joint.base, *joint.walls)
    flat = [index for index in members if feature[index].flat]
    # As in the paper, a whole cylinder is two halves.
    total = len(members) + sum(feature[index].wrap > math.radians(350) for index in members)
    normals = np.array([feature[index].axis for index in flat]).reshape(-1, 3)
    parallel = np.abs(normals @ normals.T) > PARALLEL
    distant = ~np.eye(len(flat), dtype=bool)
    places = {index: place for place, index in enumerate(flat)}
    for i, j in feature.adjacent:
        if i in places and j in places:
            distant[places[i], places[j]] = distant[places[j], places[i]] = False

    sweeps = np.array([_sweep(normal, joint) for normal in normals]).reshape(-1, 3)
    blocking, repeated = np.zeros_like(distant), False
    for sweep in distinct(sweeps):
        swept = np.flatnonzero(np.abs(sweeps @ sweep) > PARALLEL)
        meets = distant[np.ix_(swept, swept)].copy()
        side = joint.direction if abs(sweep @ joint.direction) < 0.9 else _sideways(normals, sweep)
        axes = unit(np.array((part_across(side, sweep), cross(side, sweep))))
        for axis in axes:
            low, high = np.array([feature[flat[place]].extent(axis) for place in swept]).T
            meets &= np.minimum.outer(high, high) - np.maximum.outer(low, low) > feature.slack
        _drop_misses(meets, [feature[flat[place]] for place in swept], axes, feature.slack)
        blocking[np.ix_(swept, swept)] = meets
        offsets = np.array([feature[flat[place]].center @ sweep for place in swept])
        repeated |= any(row.any() and np.ptp(offsets[row]) > feature.slack for row in meets)
    kinds = (distant & blocked & alike for blocked in (blocking, ~blocking) for alike in (parallel, ~parallel))
    parallel_blocking, inclined_blocking, parallel_free, inclined_free = (int(kind.sum()) // 2 for kind in kinds)
    return SurfaceCounts(total, parallel_blocking, inclined_blocking, parallel_free, inclined_free, bool(repeated))


def ways_in(feature: JointFeature, joint: FormJoint) -> list[Array]:
    """Straight motions of the first part that end in the joint and cross none of its surfaces; head on comes first."""
    surfaces = [feature[index] for index in (*joint.base, *joint.walls)]
    flat = distinct(surface.axis for surface in sorted(surfaces, key=lambda surface: -surface.area) if surface.flat)
    normals = np.concatenate([np.reshape(flat, (-1, 3)), *(one.normals for one in surfaces if not one.flat)])

    def is_free(way: Array) -> bool:
        return bool(norm(way) > 0.5 and (normals @ way).min() > -SQUARE)

    head_on = [joint.direction] if is_free(joint.direction) else []
    if head_on and joint.closed:
        return [way for way in (joint.direction, -joint.direction) if is_free(way)]
    flat = flat[:_MOST_NORMALS]
    edges = [cross(a, b) for place, a in enumerate(flat) for b in flat[:place] if abs(a @ b) < PARALLEL]
    edges += distinct(surface.axis for surface in surfaces if not surface.flat)
    if joint.form == "hook":
        edges += [part_across(normal, joint.direction) for normal in flat if abs(normal @ joint.direction) < PARALLEL]
    # Along the flank of a taper is free too, but head on says it better.
    edges = [edge for edge in map(unit, edges) if not head_on or abs(edge @ joint.direction) < 0.2]
    return distinct([*head_on, *(way for edge in edges for way in (edge, -edge) if is_free(way))])


def _drop_misses(meets: Array, surfaces: Sequence[JointSurface], axes: Array, slack: float) -> None:
    """The tip of a tenon is within the box of its shoulder, and passes through the hole in it."""
    shadow_of = cache(lambda place: domains.enclosed([line @ axes.T for line in surfaces[place].lines]))
    for place in np.flatnonzero(meets.any(axis=1)).tolist():
        if len(surfaces[place].points) > _RECTANGLE:
            shadow = shadow_of(place).buffer(-slack)
            shapely.prepare(shadow)
            for other in np.flatnonzero(meets[place]).tolist():
                if not shadow.intersects(shadow_of(other)):
                    meets[place, other] = meets[other, place] = False


def _sweep(normal: Array, joint: FormJoint) -> Array:
    """The flanks of a scarf are swept along their normals, as they have no direction across."""
    if joint.form == "scarf" or abs(normal @ joint.direction) > 0.88:
        return normal
    return unit(part_across(normal, joint.direction))


def _sideways(normals: Array, sweep: Array) -> Array:
    return next((normal for normal in normals if abs(normal @ sweep) < 0.99), perpendicular(sweep))
