"""Joints with no tongue, whose profile zigzags between two directions: dovetailed steps, scarfs and stairs."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ..geometry.frames import Array, cross, unit
from .bodies import JoinedPart
from .features import JointFeature
from .joint import Form, FormJoint
from .surfaces import PARALLEL, SQUARE, WIDEST_FILLET, distinct

# Between the two normals of a dovetailed step. Less is a corner with draft, and more is a wedge.
_HOOK = (math.radians(94.9), math.radians(140))
_FLATTEST_TEETH = math.radians(20)


def profile_joint(feature: JointFeature, bodies: Sequence[JoinedPart]) -> FormJoint | None:
    flat = [index for index, surface in enumerate(feature.surfaces) if surface.flat and index not in feature.chamfers]
    normals = distinct(feature[index].axis for index in sorted(flat, key=lambda index: -feature[index].area))
    if len(normals) > 4 or any(surface.wrap > WIDEST_FILLET for surface in feature.surfaces):
        return None
    for place, first in enumerate(normals):
        for second in normals[place + 1 :]:
            if first @ second > -PARALLEL and (joint := _zigzag(feature, flat, first, second, bodies)):
                return joint
    return None


def _zigzag(
    feature: JointFeature, flat: Sequence[int], first: Array, second: Array, bodies: Sequence[JoinedPart]
) -> FormJoint | None:
    run = unit(cross(first, second))
    treads, risers, *ends = (
        [index for index in flat if feature[index].axis @ normal > PARALLEL] for normal in (first, second, run, -run)
    )
    if sum(map(len, (treads, risers, *ends))) < len(flat) or any(len(_planes(feature, end)) > 1 for end in ends):
        return None
    closed, profile = all(ends), treads + risers
    if closed:
        low, high = sorted(float(feature[end[0]].center @ run) for end in ends)
        if not all(low < feature[index].center @ run < high for index in profile):
            return None

    angle = math.acos(first @ second)
    count = min(len(_planes(feature, side)) for side in (treads, risers))
    points = np.concatenate([feature[index].points for index in profile])
    dimensions = {"length": float(np.ptp(points @ run))}
    cheeks = tuple(ends[0] + ends[1])
    corners = tuple(sorted(set(range(len(feature))) - set(flat)))
    if count == 1:
        meet = any((min(i, j), max(i, j)) in feature.adjacent for i in treads for j in risers)
        if not meet or not _HOOK[0] <= angle <= _HOOK[1]:
            return None
        depth = max(float(np.ptp(feature[index].points @ first)) for index in risers)
        dimensions |= {"depth": depth, "angle": math.degrees(angle) - 90, "count": 1}
        return FormJoint(
            "hook", closed, None, first, tuple(treads), (*risers, *cheeks), corners, None, math.tau - angle, dimensions
        )

    # Square teeth and stairs are one surface. Only the parts tell them apart: stairs are square to them.
    stairs = abs(first @ second) < SQUARE and any(body.is_square_to(first, second, feature) for body in bodies)
    if (stairs and not closed) or angle < _FLATTEST_TEETH:
        return None
    rises = [float(np.median(np.diff(_planes(feature, side)))) for side in (treads, risers)]
    pitch = math.sqrt(rises[0] ** 2 + rises[1] ** 2 + 2 * rises[0] * rises[1] * math.cos(angle)) / math.sin(angle)
    depth = rises[0] if stairs else rises[0] * rises[1] / (pitch * math.sin(angle))
    dimensions |= {"depth": depth, "angle": math.degrees(math.pi - angle) / 2, "count": count, "pitch": pitch}
    form: Form = "stairs" if stairs else "scarf"
    direction = first if stairs else unit(first + second)
    return FormJoint(
        form, closed, "sequential", direction, tuple(treads), (*risers, *cheeks), corners, None, 0, dimensions
    )


def _planes(feature: JointFeature, parallel: Sequence[int]) -> Array:
    """The offsets, in order, of the distinct planes in which these surfaces lie."""
    offsets = np.sort([feature[index].origin @ feature[parallel[0]].axis for index in parallel])
    return offsets[np.diff(offsets, prepend=-np.inf) > 2 * feature.tolerance]
