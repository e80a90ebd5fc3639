"""The ways by which the first of two overlapping solids can leave the second."""

from __future__ import annotations

import itertools
from collections.abc import Sequence

import numpy as np

from ...geometry import rays
from ...geometry.batches import thinned
from ...geometry.frames import Array, dot, norm, unit
from ...geometry.lines import principal_axes
from ...geometry.tables import CYLINDER, FREEFORM, PLANE, tables
from ...model.assembly import Component
from ...model.interfaces import Interface, Planar
from .bounds import Bounds, joined

_CORNERS = unit(np.array(list(itertools.product((-1.0, 1.0), repeat=3)))) @ np.linalg.qr(rays.SKEW)[0]
_MOST_POINTS = 32
_MOST_AXES = 12
_MOST_WAYS = 3


def escapes(first: Component, second: Component, overlaps: Sequence[Interface]) -> list[Bounds]:
    """Each way is a bound on the first solid's move, in global coordinates. The shortest comes first."""
    slabs = [_out_of_slab(overlap) for overlap in overlaps if isinstance(overlap, Planar)]
    if len(slabs) == len(overlaps):
        return [joined(slabs)]
    points = points_within(first, second, overlaps)
    if not len(points):
        return []
    axes = _likely_axes(first, second, overlaps, points)
    (own_behind, own_ahead), (behind, ahead) = (_reaches(solid, points, axes) for solid in (first, second))
    # To leave along a line, the first solid's rear must pass the second one's front.
    lengths, directions = np.hstack((own_behind + ahead, own_ahead + behind)), np.vstack((axes, -axes))
    # A line that slips between two faces tells nothing, and most of them must tell.
    is_known = np.isfinite(lengths)
    longest = np.where(is_known.mean(axis=0) > 0.7, np.where(is_known, lengths, 0.0).max(axis=0), np.inf)
    ways = []
    for column in np.argsort(longest)[:_MOST_WAYS].tolist():
        if np.isfinite(longest[column]):
            rows = is_known[:, column]
            ways.append(Bounds(points[rows], np.tile(directions[column], (rows.sum(), 1)), lengths[rows, column]))
    # A rod that lies askew in its guide leaves it by another way at each end.
    if len(rows := np.flatnonzero(is_known.any(axis=1))) and lengths[rows].min(axis=1).max() < 0.8 * longest.min():
        ways.append(Bounds(points[rows], directions[lengths[rows].argmin(axis=1)], lengths[rows].min(axis=1)))
    return sorted(ways, key=lambda way: way.least.max())


def _out_of_slab(slab: Planar) -> Bounds:
    points = slab.points
    return Bounds(points, np.tile(-slab.axis, (len(points), 1)), np.full(len(points), slab.penetration))


def holds(component: Component, points: Array) -> Array:
    """Which of the global points (n, 3) lie in its material."""
    return rays.contains(tables(component.solid)[0], component.frame.local(points))[0]


def points_within(first: Component, second: Component, overlaps: Sequence[Interface]) -> Array:
    """An overlap's own points may lie on its skin, where a line would only graze it."""
    tries = []
    for overlap in overlaps:
        points = thinned(overlap.points, max(8, 48 // len(overlaps)))
        around = points[:, None] + 0.08 * overlap.penetration * _CORNERS
        tries += [around.reshape(-1, 3), (points + overlap.center) / 2, overlap.center[None]]
    points = np.concatenate(tries)
    points = points[holds(first, points)]
    return thinned(points[holds(second, points)], _MOST_POINTS) if len(points) else points


def thickness_at(component: Component, points: Array) -> Array:
    """The median length of its material along lines through each of the points (n, 3)."""
    return np.median(np.add(*_reaches(component, points, _CORNERS[:4])), axis=1)


def _likely_axes(first: Component, second: Component, overlaps: Sequence[Interface], points: Array) -> Array:
    """The normals and the axes of the faces that bound the overlap, without repeats."""
    plain, curved = [], []
    for side, component in enumerate((first, second)):
        table, local = tables(component.solid)[0], component.frame.local(points)
        for face in sorted({face for overlap in overlaps for face in overlap.face_indices[side]}):
            if table.kinds[face] in (PLANE, CYLINDER):
                plain.append(component.frame.directions(table.axes[face]))
            if table.kinds[face] not in (PLANE, FREEFORM):
                probes = np.vstack((local.mean(axis=0), thinned(local, 3)))
                curved.append(component.frame.directions(table.project(np.full(len(probes), face), probes).normal))
    thinnest = principal_axes(points - points.mean(axis=0))[0]
    # The faces of planes and the middles of curved faces come before the curved faces' ends.
    tries = (*plain[:30], *(normals[0] for normals in curved), thinnest, *(n for each in curved for n in each[1:]))
    axes = np.empty((0, 3))
    for axis in tries:
        if len(axes) < _MOST_AXES and norm(axis) > 0.5 and (np.abs(axes @ axis) < 0.995).all():
            axes = np.vstack((axes, axis))
    return axes


def _reaches(component: Component, points: Array, axes: Array) -> tuple[Array, Array]:
    """How far the material goes behind and ahead of each point along each axis (points, axes); inf if unknown."""
    origins = np.repeat(component.frame.local(points), len(axes), axis=0)
    directions = np.tile(axes @ component.frame.rotation, (len(points), 1))
    hits = rays.cast(tables(component.solid)[0], origins, directions, -rays.FAR, rays.FAR)
    leaves = dot(hits.normal, directions[hits.ray]) * hits.at > 0
    behind, ahead = np.full(len(origins), np.inf), np.full(len(origins), np.inf)
    for reach, rows in ((behind, leaves & (hits.at < 0)), (ahead, leaves & (hits.at > 0))):
        np.minimum.at(reach, hits.ray[rows], np.abs(hits.at[rows]))
    return behind.reshape(len(points), -1), ahead.reshape(len(points), -1)
