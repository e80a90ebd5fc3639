"""A gap, a distance or an angle between two faces, as they move and grow."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry import screw_theory
from ..geometry.frames import Array, cross, dot, norm, perpendicular, unit
from ..geometry.lines import EXACTLY, are_parallel, part_across
from ..model.errors import InputError
from ..model.variation import MeasureKind
from .dimensions import Slopes
from .features import PlacedFace

KINDS = ("gap", "distance", "angle")
_COINCIDENT = 0.01
_NUDGE = 1e-5


class Measure:
    """A distance is between planes, axes and centres; a gap is between the surfaces, and negative where they overlap.

    `along` picks the direction of a distance between coincident axes, or the axis of an angle between parallel faces.
    `at` is where on the smaller face it is taken, if not at the middle.
    """

    def __init__(
        self,
        kind: MeasureKind,
        first: PlacedFace,
        second: PlacedFace,
        along: Array | None = None,
        at: Array | None = None,
    ) -> None:
        self.kind, self.features, self.along = kind, (first, second), along
        for each in self.features:
            if each.kind == "freeform" or (kind == "angle" and each.kind == "center"):
                raise InputError(
                    f"{each.words} is a {each.face.kind} face, which has no {kind} of its own: pick another"
                )
            if kind == "gap" and each.face.kind in ("cone", "torus"):
                raise InputError(f"{each.words} is a {each.face.kind}: measure the distance to its axis instead")
        # It is taken from the flatter and larger face, to the middle of the other.
        order = {"plane": 0, "axis": 1, "center": 2}
        self._flipped = (order[second.kind], -round(second.face.area, 3)) < (
            order[first.kind],
            -round(first.face.area, 3),
        )
        base, other = (second, first) if self._flipped else (first, second)
        other = other if at is None else replace(other, point=at)
        self.base, self.other = base, other
        self._parallel = bool(are_parallel(base.direction, other.direction, EXACTLY))
        self._skew = base.kind == other.kind == "axis" and not self._parallel
        self._way: Array | None = None  # fixed to the base, where the measure is a signed one
        self._sign = 1.0
        if kind == "angle":
            if self._parallel:
                self._way = _square_to(base.direction, along)
            return
        if other.kind == "plane" and not self._parallel:
            raise InputError(f"{first.words} and {second.words} are not parallel: measure their angle instead")
        if kind == "gap" and other.kind == "plane" and base.direction @ other.direction > 0:
            raise InputError(f"{first.words} and {second.words} face the same way: measure their distance instead")
        if base.kind == "plane":
            self._way = base.direction
        elif not self._skew and norm(part_across(other.point - base.point, base.direction)) < _COINCIDENT:
            self._way = _square_to(base.direction, along)
        if kind == "distance" or self._skew:
            self._sign = -1.0 if self._length(np.eye(4), np.eye(4)) < -1e-9 else 1.0

    @property
    def is_one_of_many(self) -> bool:
        """Whether `along` matters."""
        return self._way is not None and (self.kind == "angle" or self.base.kind != "plane")

    @property
    def nominal(self) -> float:
        return float(self.value((np.eye(4), np.eye(4))))

    @property
    def spans_air(self) -> bool:
        """Whether it is the gap between the two faces, under any name."""
        return self.kind == "gap" or (self.kind == "distance" and likely_kind(*self.features) == "gap")

    def slopes(self) -> Slopes:
        """How it changes as either face is off."""
        center, still = self.other.point, np.eye(4)
        nudges = screw_theory.Gauge(center, 1.0).plain_twists(np.array((np.eye(6), -np.eye(6))) * _NUDGE)
        ahead, behind = self.value((still, screw_theory.exp(nudges)))
        local = (ahead - behind) / (2 * _NUDGE)
        local[np.abs(local) < 1e-6] = 0.0
        wrench = np.concatenate((local[:3] + cross(center, local[3:]), local[3:]))
        growth = -1.0 if self.kind == "gap" else 0.0
        return {self.features[0].key: np.append(-wrench, growth), self.features[1].key: np.append(wrench, growth)}

    @property
    def ends(self) -> Array:
        base, other = self.base, self.other
        if self.kind == "angle":
            return np.array((base.point, other.point))
        way = unit(cross(base.direction, other.direction)) if self._skew else self._way
        offset = part_across(other.point - base.point, base.direction)
        offset = offset if way is None else way * ((other.point - base.point) @ way)
        ends = np.array((other.point - offset, other.point))
        if self.kind == "gap":
            ends += np.outer((base.radius, -other.radius * other.face.sense * base.face.sense), unit(offset))
        return ends

    def value(self, motions: tuple[Array, Array], growths: tuple[Array | float, Array | float] = (0.0, 0.0)) -> Array:
        """The measure, given each face's motions (..., 4, 4) and how far its surface has grown out of the material."""
        of_base, of_other = motions[::-1] if self._flipped else motions
        if self.kind == "angle":
            return np.degrees(self._angle(of_base, of_other))
        between = self._sign * self._length(of_base, of_other)
        if self.kind == "distance":
            return between
        radii = [each.radius * each.face.sense + growth for each, growth in zip(self.features, growths)]
        inside = self.base.kind != "plane" and any(each.face.sense < 0 for each in self.features)
        # In a bore the air lies beyond the shaft, so it shrinks as the axes part.
        return (-between if inside and self._nested else between) - radii[0] - radii[1]

    @property
    def _nested(self) -> bool:
        bore = min(self.features, key=lambda each: each.face.sense)
        return bool(abs(self._length(np.eye(4), np.eye(4))) < bore.radius)

    def _length(self, of_base: Array, of_other: Array) -> Array:
        relative = screw_theory.inverse(of_base) @ of_other
        base, point = self.base, relative[..., :3, :3] @ self.other.point + relative[..., :3, 3]
        if self._skew:
            return dot(point - base.point, unit(cross(base.direction, relative[..., :3, :3] @ self.other.direction)))
        if self._way is not None:
            return (point - base.point) @ self._way
        return norm(part_across(point - base.point, base.direction))

    def _angle(self, of_base: Array, of_other: Array) -> Array:
        """The angle between planes, through the air; with an axis, the smaller one."""
        base, other = self.base, self.other
        turned = (screw_theory.inverse(of_base) @ of_other)[..., :3, :3] @ other.direction
        if self._way is not None or other.kind == "axis":
            turned = turned * (-1 if base.direction @ other.direction < -1e-9 else 1)
        sine, cosine = cross(base.direction, turned), turned @ base.direction
        if self._way is not None:
            angle = np.arctan2(sine @ self._way, cosine)
        else:
            angle = np.arctan2(norm(sine), cosine)
            if other.kind == "plane":
                return np.pi - angle
        return np.pi / 2 - angle if base.kind != other.kind else angle


def likely_kind(first: PlacedFace, second: PlacedFace) -> MeasureKind:
    """The gap of two planes that face each other, the angle of two that are not parallel, and else the distance."""
    if first.kind != "plane" or second.kind != "plane":
        return "distance"
    if not are_parallel(first.direction, second.direction, EXACTLY):
        return "angle"
    ahead = (second.point - first.point) @ first.direction > -_COINCIDENT
    return "gap" if ahead and first.direction @ second.direction < 0 else "distance"


def _square_to(axis: Array, along: Array | None) -> Array:
    if along is None:
        return perpendicular(axis) if axis.any() else np.array((0.0, 0.0, 1.0))
    flat = part_across(along, axis)
    if norm(flat) < EXACTLY * norm(along) or not along.any():
        raise InputError("along: it must point across the faces' axis or normal")
    return unit(flat)
