"""Read an edge as a polyline, recognising lines and circles however they are stored."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np
import Part

from ..geometry.fitting import FIT_TOLERANCE
from ..geometry.frames import Array, cross, norm, unit
from ..geometry.lines import distance_to_line
from ..geometry.solid import DEFLECTION, Circle, Edge
from .brep import KERNEL_ERRORS, attribute

_LEAST_STEPS_A_TURN = 32


def read_edge(edge: Part.Edge) -> Edge | None:
    """The edge along its parameter, without its faces; None for one that is only a point."""
    if attribute(edge, "Degenerated"):
        return None
    first, last = attribute(edge, "ParameterRange")
    try:
        curve = attribute(edge, "Curve")
    except KERNEL_ERRORS:
        curve = None
    if isinstance(curve, Part.Line):
        return Edge("line", np.array((tuple(curve.value(first)), tuple(curve.value(last)))), ())
    if isinstance(curve, Part.Circle):
        circle = Circle(np.array(tuple(curve.Location)), np.array(tuple(curve.Axis)), curve.Radius, last - first)
        return _arc(circle, np.array(tuple(curve.value(first))))
    points = _polyline(edge, first, last)
    if math.dist(points.min(axis=0), points.max(axis=0)) < 1e-7:
        return None
    return _straight(points) or _round(points) or Edge("curve", points, ())


def _polyline(edge: Part.Edge, first: float, last: float) -> Array:
    try:
        found = edge.discretize(Angular=0.5, Curvature=DEFLECTION, Minimum=5)
    except KERNEL_ERRORS:
        found = [edge.valueAt(t) for t in np.linspace(first, last, 65).tolist()]
    return np.array([tuple(point) for point in found])


def _arc(circle: Circle, start: Array) -> Edge:
    step = min(2 * math.acos(max(0.0, 1 - DEFLECTION / circle.radius)), 2 * math.pi / _LEAST_STEPS_A_TURN)
    radial = start - circle.center
    steps = max(2, math.ceil(circle.sweep / step - 1e-9))
    points = _unit_arc(round(circle.sweep, 12), steps) @ np.array((radial, cross(circle.axis, radial)))
    return Edge("circle", points + circle.center, (), circle)


@lru_cache(maxsize=512)
def _unit_arc(sweep: float, steps: int) -> Array:
    angles = np.arange(steps + 1) * (sweep / steps)
    return np.stack((np.cos(angles), np.sin(angles)), axis=1)


def _straight(points: Array) -> Edge | None:
    chord = points[-1] - points[0]
    if chord @ chord < 1e-14 or distance_to_line(points, points[0], unit(chord)).max() > FIT_TOLERANCE:
        return None
    return Edge("line", points[[0, -1]], ())


def _round(points: Array) -> Edge | None:
    a, b = points[len(points) // 3] - points[0], points[2 * len(points) // 3] - points[0]
    normal = cross(a, b)
    if normal @ normal < 1e-20:
        return None
    center = points[0] + cross((a @ a) * b - (b @ b) * a, normal) / (2 * normal @ normal)
    spokes, axis = points - center, unit(normal)
    radii = norm(spokes)
    if np.ptp(radii) > FIT_TOLERANCE or np.abs(spokes @ axis).max() > FIT_TOLERANCE:
        return None
    sweep = float(2 * np.arcsin((norm(np.diff(points, axis=0)) / (2 * radii[0])).clip(0, 1)).sum())
    closed = math.dist(points[0], points[-1]) < FIT_TOLERANCE and sweep > math.pi
    arc = _arc(Circle(center, axis, float(radii[0]), 2 * math.pi if closed else sweep), points[0])
    arc.points[-1] = points[-1]
    return arc
