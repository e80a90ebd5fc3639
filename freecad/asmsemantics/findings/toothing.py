"""The teeth of a gear or a rack, placed, with what decides whether they mesh."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..geometry.frames import Array, Frame, cross, norm, unit
from ..model.assembly import Component
from ..model.parts import StandardPart
from ..shapes.description import shape_of
from ..shapes.teeth import Teeth


@dataclass(frozen=True, eq=False)
class Toothing:
    component: str
    module: float
    center: Array  # of a rack: in the middle of the plane of its tips
    axis: Array  # across the face
    width: float
    pressure_angle: float | None  # degrees; None where the flanks are no involutes
    helix: float = 0.0  # degrees
    hand: int = 0  # 1 is right, -1 left, 0 neither
    tip: float = 0.0  # the radius
    side: int = 1  # -1 for a ring gear
    facing: Array | None = None  # of a rack: from its roots to its tips
    length: float = 0.0  # of a rack


def of_gear(component: Component, part: StandardPart | None) -> Toothing | None:
    if part and part.subtype == "rack":
        return _of_rack(component, part)
    if (teeth := shape_of(component.solid).teeth) is None:
        return None
    is_the_parts = part is not None and part.dimensions.get("teeth") == teeth.count
    module = part.dimensions.get("module", teeth.module) if part and is_the_parts else teeth.module
    line = Frame.along(teeth.center, teeth.axis)
    lines = [line.local(edge.points) for edge in component.solid.edges]
    starts, ends = np.concatenate([x[:-1] for x in lines]), np.concatenate([x[1:] for x in lines])
    middles, steps = (starts + ends) / 2, ends - starts
    pitch_radius = module * teeth.count / 2 / math.cos(teeth.helix)
    return Toothing(
        component=component.id,
        module=module,
        center=component.frame.points(teeth.center),
        axis=component.frame.directions(teeth.axis),
        width=teeth.width,
        pressure_angle=_pressure_angle(teeth, pitch_radius, middles, steps),
        helix=math.degrees(teeth.helix),
        hand=_hand(teeth, middles, steps),
        tip=teeth.tip,
        side=teeth.side,
    )


def _pressure_angle(teeth: Teeth, pitch_radius: float, middles: Array, steps: Array) -> float | None:
    """Every normal of an involute touches its base circle."""
    radii, lengths = norm(middles[:, :2]), norm(steps)
    drops = teeth.side * (teeth.tip - radii) / teeth.module
    on_flanks = (drops > 0.1) & (drops < 1.1) & (np.abs(steps[:, 2]) < 1e-3 * lengths)
    arms = np.abs((middles[on_flanks, :2] * steps[on_flanks, :2]).sum(axis=1)) / lengths[on_flanks]
    if len(arms) < 8 or np.ptp(radii[on_flanks]) < 0.2 * teeth.module:
        return None
    low, base, high = np.percentile(arms, (15, 50, 85)) / pitch_radius
    if high - low > 0.008 or not 0.85 < base < 0.985:
        return None
    return math.degrees(math.atan(math.tan(math.acos(base)) * math.cos(teeth.helix)))


def _hand(teeth: Teeth, middles: Array, steps: Array) -> int:
    """By the way in which the edges of the tips wind. A herringbone has both, and so neither."""
    at_tips = np.abs(norm(middles[:, :2]) - teeth.tip) < 0.1 * teeth.module
    winds = np.sign(cross(middles[at_tips], steps[at_tips])[:, 2]) * steps[at_tips, 2]
    is_one_way = teeth.helix > math.radians(2) and abs(winds.sum()) > 0.7 * np.abs(winds).sum()
    return int(np.sign(winds.sum())) if is_one_way else 0


def _of_rack(component: Component, part: StandardPart) -> Toothing | None:
    flat = (face for face in component.solid.faces if face.kind == "plane")
    flanks = [(face, normal) for face in flat if 0.6 < abs((normal := face.outward) @ part.axis) < 0.99]
    if not flanks:
        return None
    normals = np.array([normal for _, normal in flanks])
    left, right = (np.median(normals[sign * (normals @ part.axis) > 0], axis=0) for sign in (1, -1))
    facing = unit(left + right)
    line = Frame(np.array((facing, cross(part.axis, facing), part.axis)).T, part.center)
    points = line.local(np.concatenate([face.boundary for face, _ in flanks]))
    low, high = points.min(axis=0), points.max(axis=0)
    placed = component.frame @ line
    return Toothing(
        component=component.id,
        module=part.dimensions["module"],
        center=placed.points(np.array((high[0], *(low + high)[1:] / 2))),
        axis=placed.rotation[:, 1],
        width=float(high[1] - low[1]),
        pressure_angle=math.degrees(math.asin(min(1.0, float(norm(left + right)) / 2))),
        helix=math.degrees(math.asin(abs(float(unit(left - right) @ line.rotation[:, 1])))),
        facing=placed.rotation[:, 0],
        length=float(high[2] - low[2]),
    )
