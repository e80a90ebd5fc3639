"""Where a measure is taken. A gap counts where tolerances close it most."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from ..geometry.frames import Array, norm
from ..geometry.lines import foot_on_line
from ..model.interfaces import Cylindrical, Planar
from .chain import Chain
from .dimensions import axes_across
from .limits import Tolerances
from .locating import Locating
from .measure import Measure
from .stack import StackUp

# How many parts of one set of loops are counted: at first, and where those leave the measure free.
_ENOUGH, _MOST = 50, 150
_ROUND = 0.9  # of the area of the circle around it; a hexagon has 0.83
_NOTICEABLE = 1e-4


@dataclass(frozen=True, eq=False)
class Place:
    stack: StackUp
    is_held: bool  # a free motion changes it, even at its middle
    is_corner: bool = False
    least_at_edge: float | None = None  # where that is less than the stack's own


def critical(locating: Locating, measure: Measure, tolerances: Tolerances, if_held: bool = True) -> Place:
    """Without `if_held`, a flat gap that a free motion changes is left at its middle."""
    overlap = _Overlap.of(measure)
    if overlap:
        measure = Measure(measure.kind, *measure.features, at=overlap.middle)
    stack = StackUp(Chain(locating, measure, _ENOUGH), measure, tolerances)
    if stack.chain.left_out and stack.is_held:
        stack = StackUp(Chain(locating, measure, _MOST), measure, tolerances)
    if overlap and (if_held or not stack.is_held):
        return _across_overlap(stack, overlap, tolerances)
    if measure.kind == "gap" and measure.is_one_of_many and measure.along is None:
        stacks = [StackUp(stack.chain, each, tolerances) for each in _all_round(stack)]
        stack = min(stacks, key=lambda each: (round(each.tightest.value, 6), round(each.lowest.value, 6)))
    return Place(stack, stack.is_held)


@dataclass(frozen=True, eq=False)
class _Overlap:
    """Where two planes face each other, on the smaller one."""

    middle: Array
    corners: Array
    is_round: bool

    @staticmethod
    def of(measure: Measure) -> _Overlap | None:
        if measure.kind != "gap" or measure.other.kind != "plane":
            return None
        origin, axes = measure.other.point, np.array(axes_across(measure.other.direction, []))
        first, second = (shapely.multipoints((each.rim - origin) @ axes.T).convex_hull for each in measure.features)
        shared = first.intersection(second)
        if shared.area < _NOTICEABLE:
            return None
        middle, points = np.array(shared.centroid.coords[0]), shapely.get_coordinates(shared.convex_hull)
        radius = float(norm(points - middle).max())
        corners = shapely.get_coordinates(shared.convex_hull.simplify(0.04 * radius))[:-1]
        return _Overlap(origin + middle @ axes, origin + corners @ axes, shared.area > _ROUND * np.pi * radius**2)


def _across_overlap(middle: StackUp, overlap: _Overlap, tolerances: Tolerances) -> Place:
    """Round faces are measured on their axis, as end play is. Others at a corner, if there is leverage."""
    chain, measure = middle.chain, middle.measure
    corners = [StackUp(chain, Measure("gap", *measure.features, at=point), tolerances) for point in overlap.corners]
    squareness = {(each.feature.key, each.name) for each in middle.dimensions if each.kind == "tilt"}

    def least(stack: StackUp) -> float:
        """Without the general tolerance of right angles that only an edge feels: nobody adds that to a stack."""
        rows = zip(stack.dimensions, np.abs(stack.lowest.slopes) * stack.halves)
        general = ((each, effect) for each, effect in rows if each.kind == "tilt" and each.limits.source != "set")
        return stack.lowest.value + sum(e for each, e in general if (each.feature.key, each.name) not in squareness)

    worst = min(corners, key=lambda stack: round(least(stack), 6))
    is_corner = least(worst) < least(middle) - _NOTICEABLE and not (overlap.is_round and _is_on_shaft(middle, overlap))
    chosen = worst if is_corner else middle
    edge = min(stack.tightest.value for stack in corners)
    return Place(chosen, middle.is_held, is_corner, edge if edge < chosen.tightest.value - 0.005 else None)


def _is_on_shaft(stack: StackUp, overlap: _Overlap) -> bool:
    fits = (member.interface for member in stack.chain.members if isinstance(member.interface, Cylindrical))
    return any(
        norm(foot_on_line(overlap.middle, fit.origin, fit.axis) - overlap.middle) < min(fit.radii) for fit in fits
    )


def _all_round(stack: StackUp) -> Iterator[Measure]:
    """A radial gap towards and across the other guides and the seats, which is how its parts are dimensioned."""
    measure = stack.measure
    point, axis = measure.other.point, measure.other.direction
    if fit := stack.chain.locating.interface_of(measure):
        point = foot_on_line(fit.center, point, axis)
    interfaces = [member.interface for member in stack.chain.members]
    hints = [row.origin - point for row in interfaces if isinstance(row, Cylindrical)]
    hints += [row.axis for row in interfaces if isinstance(row, Planar)]
    for way in axes_across(axis, hints) if axis.any() else np.eye(3):
        for sign in (1, -1):
            yield Measure("gap", *measure.features, along=sign * way, at=point)
