"""How one face lies about an axis: which way it faces, and the curve that a lathe would follow to make it."""

from __future__ import annotations

import math
from itertools import product

import numpy as np

from ..geometry import domains
from ..geometry.frames import Array, Frame
from ..geometry.freeform import Freeform
from ..geometry.lines import AS_DRAWN, are_parallel
from ..geometry.solid import Face, Solid
from ..geometry.tables import tables

# Lengths closer than this are equal.
CLOSE = 0.012
ROUND = 0.005  # the part of a turned face's normal that may go round the axis
_MOST_DOME_EDGES = 60  # with a recess cut into it


def folded(angles: Array) -> Array:
    return (angles + math.pi) % math.tau - math.pi


def facings(solid: Solid, frame: Frame) -> tuple[Array, Array, Array]:
    """For each face, the mean radial and axial parts of its normal, and the greatest part round the axis."""
    places = [_probes(face) for face in solid.faces]
    counts = np.array([len(each) for each in places])
    starts, points = counts.cumsum() - counts, np.concatenate(places)
    normals = tables(solid)[0].project(np.arange(len(counts)).repeat(counts), points).normal
    for face in solid.faces:
        if isinstance(face.surface, Freeform):
            rows, uv = slice(starts[face.index], starts[face.index] + counts[face.index]), places[face.index][:, :2]
            points[rows], normals[rows] = face.surface.point(uv), face.surface.normal_at(uv) * face.sense
    (x, y, _), (nx, ny, nz) = frame.local(points).T, (normals @ frame.rotation).T
    radii = np.hypot(x, y).clip(1e-6)
    outward, forward = np.add.reduceat(((nx * x + ny * y) / radii, nz), starts, axis=1) / counts
    return outward, forward, np.maximum.reduceat(np.abs(ny * x - nx * y) / radii, starts)


def _probes(face: Face) -> Array:
    """A dozen points of its rim; (u, v, 0) for a freeform face."""
    if isinstance(face.surface, Freeform):
        uv = np.concatenate(face.trim) if face.trim else face.surface.bounds
        rim = np.column_stack((uv, np.zeros(len(uv))))
    else:
        rim = face.boundary if face.edges else face.surface.point(np.zeros((1, 2)))
    return rim[:: max(1, len(rim) // 12)]


def meridian_of(face: Face, axis: Frame, sideways: float) -> Array:
    """A polyline (n, 3) along a curved face that is turned about the axis; empty for any other face."""
    surface, none = face.surface, np.empty((0, 3))
    if isinstance(surface, Freeform):
        is_turned = sideways <= ROUND  # not where the surface cannot be evaluated
        return _freeform_meridian(face, surface, axis) if is_turned and len(face.edges) <= _MOST_DOME_EDGES else none
    if face.kind == "plane":
        return none
    x, y, z = axis.local(surface.origin).tolist()
    along = float(surface.axis @ axis.axis)
    if math.hypot(x, y) > 2 * CLOSE or (face.kind != "sphere" and not are_parallel(surface.axis, axis.axis, AS_DRAWN)):
        return none
    if face.kind == "sphere":
        return _sphere_meridian(face, axis, z)
    if face.kind == "torus":
        v = _tube_angles(face)
    else:
        v = surface.uv(face.boundary)[:, 1]
        pointed = face.kind == "cone" and abs(_winding(face, axis)) > 0.9 * math.tau
        v = np.array((0.0 if pointed else v.min(), v.max()))
    radii, heights = surface.meridian(v)
    return np.stack((np.abs(radii), np.zeros(len(v)), z + heights * math.copysign(1, along)), axis=1)


def _winding(face: Face, axis: Frame) -> float:
    """A whole turn where the face covers the axis."""
    total = 0.0
    for edge, ahead in zip(face.edges, face.forward):
        x, y, _ = axis.local(edge.points).T
        total += float(folded(np.diff(np.arctan2(y, x))).sum()) * (1 if ahead else -1)
    return total


def _sphere_meridian(face: Face, axis: Frame, centre: float) -> Array:
    radius = face.canonical.radius
    low, high = -math.pi / 2, math.pi / 2
    if face.edges:
        latitudes = np.arcsin(((axis.local(face.boundary)[:, 2] - centre) / radius).clip(-1, 1))
        winding = _winding(face, axis) * face.sense
        low = low if winding < -0.9 * math.tau else latitudes.min()
        high = high if winding > 0.9 * math.tau else latitudes.max()
    angles = np.linspace(low, high, 33)
    return np.stack((radius * np.cos(angles), np.zeros(33), centre + radius * np.sin(angles)), axis=1)


def _tube_angles(face: Face) -> Array:
    spans = sorted(polygon.bounds[1::2] for polygon in domains.polygons(face.domain))
    if not spans:
        return face.surface.uv(face.boundary)[:, 1]
    low, high = spans[0][0], max(end for _, end in spans)
    reached = spans[0][1]
    for start, end in spans:
        if start > reached + 1e-6:  # it passes the inner equator, where the angle starts again
            low, high = start, reached + math.tau
        reached = max(reached, end)
    quarters = np.arange(-4, 9) * math.pi / 2
    return np.unique(np.concatenate((np.linspace(low, high, 25), quarters[(quarters > low) & (quarters < high)])))


def _freeform_meridian(face: Face, surface: Freeform, axis: Frame) -> Array:
    """Of a dome or a waist that is drawn with a spline."""
    shares = np.linspace(1e-6, 1 - 1e-6, 25)
    lines = []
    # Either parameter may run along the meridian, and a slot may have taken some of it.
    for share, order in product((0.13, 0.3, 0.45), (1, -1)):
        across = np.stack((shares, np.full(25, share))[::order], axis=1)
        uv = surface.bounds[0] + across * (surface.bounds[1] - surface.bounds[0])
        points = axis.local(surface.point(uv))
        lines.append(points[face.covers(uv) & np.isfinite(points).all(axis=1)])
    return max(lines, key=lambda line: np.ptp(line[:, 2]) if len(line) else 0.0)
