"""Edges that wind about an axis, and the coil of wire that they may belong to."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..geometry.frames import Array, Frame, cross, norm
from ..geometry.lines import principal_axes
from ..geometry.solid import Edge, Solid
from ..geometry.spans import span_of
from .cylinders import bearings_of
from .meridians import CLOSE

_LEAST_SWEEP = 0.5  # radians
_MOST_COIL_FACES, _MOST_COIL_FLATS = 400, 8


@dataclass(frozen=True, eq=False, slots=True)
class Helix:
    """An edge that climbs as it turns about an axis."""

    edge: Edge
    radius: float
    lead: float  # its rise in one turn
    hand: int  # 1 for right, -1 for left
    sweep: float  # the angle that it covers
    low: float  # stations
    high: float
    is_true: bool  # it keeps its radius and its lead, unlike a thread's run-out or a conical spring


@dataclass(frozen=True, eq=False, slots=True)
class Coil:
    frame: Frame  # along its axis
    radius: float
    turns: float
    hand: int


def helix_of(edge: Edge, points: Array) -> Helix | None:
    """`points` are the edge's, in a frame whose z is the axis."""
    radii, heights, angles = norm(points[:, :2]), points[:, 2], bearings_of(points)
    sweep, climb = float(angles[-1] - angles[0]), float(heights[-1] - heights[0])
    if abs(sweep) < _LEAST_SWEEP or abs(climb) < CLOSE:
        return None
    lead = abs(climb / sweep) * math.tau
    strays = np.abs(heights - heights[0] - climb / sweep * (angles - angles[0])).max()
    is_true = bool(np.ptp(radii) <= 0.01 * radii[0] + CLOSE and strays < 0.03 * lead)
    low, high = span_of(heights)
    return Helix(edge, float(np.median(radii)), lead, 1 if climb * sweep > 0 else -1, abs(sweep), low, high, is_true)


def helices_about(solid: Solid, axis: Frame) -> list[Helix]:
    curves = (edge for edge in solid.edges if edge.kind == "curve")
    return [helix for edge in curves if (helix := helix_of(edge, axis.local(edge.points)))]


def coil_of(solid: Solid) -> Coil | None:
    """A wire that winds at least twice round an empty core."""
    kinds = [face.kind for face in solid.faces]
    if "freeform" not in kinds or kinds.count("plane") > _MOST_COIL_FLATS or len(kinds) > _MOST_COIL_FACES:
        return None
    curves = [edge.points for edge in solid.edges if edge.kind == "curve"]
    steps = [np.diff(curve, axis=0) for curve in curves if len(curve) > 8]
    if not steps:
        return None
    # The steps along a helix turn about its axis.
    bends = np.concatenate([cross(step[:-1], step[1:]) for step in steps])
    line = Frame.along(solid.center, principal_axes(bends)[-1])
    points = line.local(np.concatenate(curves))
    radii, height = norm(points[:, :2]), float(np.ptp(points[:, 2]))
    radius = float(np.median(radii))
    helices = [h for h in helices_about(solid, line) if h.sweep > 1.5 and h.lead > 0.01 * math.tau * radius]
    is_hollow = solid.volume < 0.6 * math.pi * radius**2 * height and np.percentile(radii, 10) > 0.5 * radius
    has_wall = any(
        face.kind == "cylinder" and np.ptp(line.local(face.boundary)[:, 2]) > 0.8 * height for face in solid.faces
    )
    if not helices or not is_hollow or has_wall:
        return None
    turns = height / float(np.median([helix.lead for helix in helices]))
    return Coil(line, radius, turns, max(helices, key=lambda helix: helix.sweep).hand) if turns >= 2 else None
