"""Recognise a canonical surface that a file stores as a B-spline, an extrusion or a revolution."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from .frames import Array, Frame, cross, dot, norm, unit
from .lines import principal_axes
from .surfaces import Surface

# A twentieth of the default contact tolerance: the fit never changes a verdict.
FIT_TOLERANCE = 5e-4
# Beyond this a radius or an apex is an artefact of fitting a nearly flat patch.
_FARTHEST = 1e5


def canonical(points: Array, normals: Array, boundary: Array) -> Surface | None:
    """The simplest surface through samples (n, 3) with their unit normals and through the face's boundary."""
    for surface in _candidates(points, normals):
        if all(np.abs(surface.distance(probe)).max(initial=0) < FIT_TOLERANCE for probe in (points, boundary)):
            return surface
    return None


def _candidates(points: Array, normals: Array) -> Iterator[Surface]:
    middle = points.mean(axis=0)
    spread = points - middle
    size = float(norm(spread).max()) or 1.0
    yield Surface("plane", Frame.along(middle, principal_axes(spread)[0]))

    frame = Frame.along(middle, principal_axes(normals)[0])
    center, radius = _round_fit(frame.local(points)[:, :2])
    if radius < _FARTHEST:
        yield Surface("cylinder", Frame(frame.rotation, frame.points(np.append(center, 0.0))), radius)

    center, radius = _round_fit(spread)
    if radius < _FARTHEST:
        yield Surface("sphere", Frame.along(middle + center, normals[0]), radius)

    # Every normal of a surface of revolution meets its axis: direction . (p x n) + moment . n = 0.
    line = principal_axes(np.hstack((cross(spread / size, normals), normals)))[0]
    weight = float(line[:3] @ line[:3])
    if weight < 1e-10:
        return
    axis = unit(line[:3])
    origin = middle + cross(line[:3], line[3:]) / weight * size
    height = (points - origin) @ axis
    meridian = np.stack((norm(points - origin - height[:, None] * axis), height), axis=1)

    mean = meridian.mean(axis=0)
    across = principal_axes(meridian - mean)[0]
    if min(abs(across[0]), abs(across[1])) > 1e-5:
        apex = float(across @ mean / across[1])
        opening = axis if mean[1] > apex else -axis
        if abs(apex) < _FARTHEST:
            half_angle = math.atan2(abs(across[1]), abs(across[0]))
            yield Surface("cone", Frame.along(origin + apex * axis, opening), half_angle=half_angle)

    center, radius = _round_fit(meridian - mean)
    if radius < _FARTHEST:
        major, level = center + mean
        yield Surface("torus", Frame.along(origin + level * axis, axis), radius, float(major))


def _round_fit(points: Array) -> tuple[Array, float]:
    """Centre and radius of the circle or sphere nearest to the points."""
    system = np.hstack((2 * points, np.ones((len(points), 1))))
    center = np.linalg.lstsq(system, dot(points, points), rcond=None)[0][:-1]
    return center, float(norm(points - center).mean())
