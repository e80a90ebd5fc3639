"""A tongue's size, on its own faces: play and eased corners make the joint surfaces smaller than it is."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ..geometry.frames import Array, norm
from ..geometry.lines import part_across
from ..geometry.spans import Span
from .features import JointFeature
from .surfaces import PARALLEL
from .tongues import Tongue, TongueLayout


def tongue_dimensions(
    feature: JointFeature, reading: TongueLayout, tongue: Tongue, around: Sequence[Tongue]
) -> dict[str, float]:
    """`around` is the tongue with those that cross it or stand on it."""
    direction = reading.direction
    whole = [other for other in around if other is tongue or tongue.holds(other.center, direction)]
    whole = [other for other in whole if other.owner == tongue.owner]
    spans = {other: _between_levels(feature, reading, other) for other in whole}
    depth = max(high for _, high in spans.values()) - min(low for low, _ in spans.values())
    dimensions = {"width": _width(feature, tongue, spans[tongue], direction), "depth": depth}
    if tongue.over is not None:
        square = [other for other in whole if other.over is not None and abs(other.over @ tongue.over) < 0.1]
        lengths = [_width(feature, other, spans[other], direction) for other in square]
        dimensions["length"] = max(lengths, default=tongue.length)
    leans = [abs(math.asin(feature[wall].normals[0] @ direction)) for wall in _walls(whole)]
    return dimensions | {"angle": math.degrees(max(leans, default=0.0))}


def pitch(centers: Sequence[Array], direction: Array, slack: float) -> float | None:
    """The distance from each tongue to the next, where it is the same for all."""
    if len(centers) < 2:
        return None
    points = part_across(np.array(centers), direction)
    nearest = np.array([np.partition(norm(points - point), 1)[1] for point in points])
    return float(np.median(nearest)) if np.ptp(nearest) <= slack else None


def _walls(tongues: Sequence[Tongue]) -> list[int]:
    return [wall for tongue in tongues if tongue.shape != "bead" for wall in tongue.walls]


def _between_levels(feature: JointFeature, reading: TongueLayout, tongue: Tongue) -> Span:
    """The span of its walls, taken on to the shoulder and the tip where they are near."""
    direction, (low, high) = reading.direction, tongue.span
    surfaces = (feature[index] for index in (*reading.base, *reading.overhangs) if feature[index].flat)
    levels = [one.on_face_of(tongue.owner) @ direction for one in surfaces if abs(one.axis @ direction) > PARALLEL]
    reach = (high - low) / 2 + feature.slack

    def nearest(end: float, outwards: int) -> float:
        near = [level for level in levels if -feature.slack <= (level - end) * outwards <= reach]
        return float(min(near, key=lambda level: abs(level - end), default=end))

    low, high = nearest(low, -1), nearest(high, 1)
    return (low, high) if high > low else tongue.span


def _width(feature: JointFeature, tongue: Tongue, span: Span, direction: Array) -> float:
    """Where it is widest."""
    if tongue.over is None or tongue.shape == "bead":
        return float(tongue.width)
    sides = []
    for wall in (feature[index] for index in tongue.walls):
        point, slope = wall.on_face_of(tongue.owner), (wall.axis @ direction) / (wall.axis @ tongue.over)
        sides.append(point @ tongue.over - (np.array(span) - point @ direction) * slope)
    return float((sides[1] - sides[0]).max())
