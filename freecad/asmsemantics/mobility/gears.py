"""A gear mesh as a constraint: one force, along the pitch circles where they touch."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..geometry import screw_theory
from ..geometry.frames import Array, cross, norm, unit
from ..geometry.lines import are_parallel, are_square, foot_on_line, part_across
from ..model.interfaces import Interface
from ..model.known import Known
from ..shapes.description import shape_of


@dataclass(frozen=True, eq=False)
class _Wheel:
    center: Array
    axis: Array
    teeth: float
    radius: float | None  # of the pitch circle

    def toward(self, point: Array) -> Array:
        return point - foot_on_line(point, self.center, self.axis)


def mesh_wrench(known: Known, teeth: list[Interface]) -> Array | None:
    """The global wrench (6,) between two gears, or a gear and a rack. None where nothing tells it."""
    place = np.mean([row.center for row in teeth], axis=0)
    wheels = [wheel for name in teeth[0].components if (wheel := _wheel(known, name))]
    if not wheels:
        # Flanks push along their common normal, which gives the ratio of any teeth that roll truly.
        flank = next((row for row in teeth if row.kind != "interference" and len(row.patch.points)), None)
        return None if flank is None else screw_theory.forces(flank.points[0], flank.normals[0])
    first = wheels[0]
    outward = first.toward(place)
    foot, radius = place - outward, first.radius or float(norm(outward))
    if len(wheels) == 2 and are_parallel(first.axis, wheels[1].axis):
        second, between = wheels[1], first.toward(wheels[1].center)
        internal = outward @ second.toward(place) > 0
        total = first.teeth - second.teeth if internal else first.teeth + second.teeth
        if not total or norm(between) < 1e-6:
            return None
        point = foot + between * first.teeth / total
        return screw_theory.forces(point, unit(cross(first.axis, between)))
    if len(wheels) == 1 and (along := _rack_direction(known, teeth[0], first)) is not None:
        square = cross(first.axis, along)
        outward = square * np.sign(square @ outward)
    wrench = screw_theory.forces(foot + radius * unit(outward), unit(cross(first.axis, outward)))
    if len(wheels) == 2:
        # On crossed axes, a couple that the first wheel does not feel makes the torques as the numbers of teeth.
        second = wheels[1]
        torque = wrench @ screw_theory.rotation(second.axis, second.center)
        spare = part_across(second.axis, first.axis)
        wanted = np.copysign(radius * second.teeth / first.teeth, torque)
        wrench[:3] += spare * (wanted - torque) / (spare @ spare)
    return wrench


def teeth_ratio(known: Known, components: tuple[str, str]) -> float | None:
    first, second = (_wheel(known, name) for name in components)
    return first.teeth / second.teeth if first and second else None


def _wheel(known: Known, name: str) -> _Wheel | None:
    part = known.functions.standard_parts.get(name)
    if part is None and (found := shape_of(known.assembly[name].solid).teeth):
        frame = known.assembly[name].frame
        radius = found.module * found.count / 2
        return _Wheel(frame.points(found.center), frame.directions(found.axis), found.count, radius)
    if part is None or part.category != "gear" or part.subtype == "rack" or not part.dimensions.get("teeth"):
        return None
    frame, sizes = known.assembly[name].frame, part.dimensions
    diameter = sizes.get("pitch_diameter") or sizes.get("module", 0.0) * sizes["teeth"]
    return _Wheel(frame.points(part.center), frame.directions(part.axis), sizes["teeth"], diameter / 2 or None)


def _rack_direction(known: Known, interface: Interface, wheel: _Wheel) -> Array | None:
    """Along the longest straight edge, across the wheel's axis, of the one that is no wheel."""
    rack = known.assembly[next(name for name in interface.components if _wheel(known, name) is None)]
    steps = [edge.points[-1] - edge.points[0] for edge in rack.solid.edges if edge.kind == "line"]
    across = [step for step in map(rack.frame.directions, steps) if are_square(unit(step), wheel.axis)]
    longest = max(across, key=lambda step: float(step @ step), default=None)
    return unit(longest) if longest is not None and norm(longest) > 0.7 * rack.solid.size else None
