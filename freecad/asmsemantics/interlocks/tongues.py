"""Reads a joint feature along a direction: its base, its walls, and the tongues that they flank."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..geometry.frames import Array, cross, norm, perpendicular, unit
from ..geometry.lines import AS_DRAWN, part_across
from ..geometry.spans import Span, shared_length, span_of
from .features import JointFeature
from .surfaces import PARALLEL, SQUARE, WIDEST_FILLET, JointSurface, distinct

Shape = Literal["plain", "tapered", "dovetail", "round", "bead"]

_STEEPEST_TAPER = math.sin(math.radians(61))  # a flatter surface is a base
_STEEPEST_UNDERCUT = math.sin(math.radians(51))  # a flatter one is an overhang
_SAME_AXIS = math.cos(math.radians(8))  # lets a sliding dovetail taper along its length
_THINNEST = 1 / 200  # the length of a tongue, as a share of its width
_MOST_DIRECTIONS = 8


@dataclass(frozen=True, eq=False)
class Tongue:
    """Two opposite walls, a round wall about the direction, or a bead: a round surface that lies across it."""

    shape: Shape
    owner: int  # the part whose material it is
    walls: tuple[int, ...]
    span: Span  # along the direction
    center: Array
    width: float
    over: Array | None = None  # from wall to wall; None for a round one
    length: float = 0.0
    opening: float = math.pi  # the angle through which the normal turns from wall to wall

    def holds(self, point: Array, direction: Array) -> bool:
        """Whether the point is within it, seen along the direction."""
        offset = part_across(point - self.center, direction)
        if self.over is None:
            return float(norm(offset)) < self.width / 2
        aside, along = float(offset @ self.over), float(offset @ cross(direction, self.over))
        return abs(aside) < self.width / 2 and abs(along) < self.length / 2

    def parallel_to(self, other: Tongue) -> bool:
        if self.over is None or other.over is None:
            return self.over is other.over
        return abs(float(self.over @ other.over)) > _SAME_AXIS


@dataclass(frozen=True, eq=False)
class TongueLayout:
    direction: Array  # in which the base stops the first part
    base: tuple[int, ...]
    walls: tuple[int, ...]
    overhangs: tuple[int, ...]  # they face back, as under the head of a T
    corners: tuple[int, ...]
    tongues: tuple[Tongue, ...]
    closed: bool
    undercut: bool  # a tongue is wider than the throat through which it passes


def best_reading(feature: JointFeature) -> TongueLayout | None:
    """A stopped dovetail is also a boss with four walls. The undercut is what it is for, so that reading wins."""
    readings = [reading for direction in _directions(feature) if (reading := _read(feature, direction))]
    if not readings:
        return None

    def explained(reading: TongueLayout) -> int:
        back = len(reading.overhangs) * (1 if reading.undercut else -2)
        ignored = sum(feature[index].wrap > WIDEST_FILLET for index in reading.corners)
        return len({*reading.base, *(wall for tongue in reading.tongues for wall in tongue.walls)}) + back - ignored

    def rank(reading: TongueLayout) -> tuple[float, ...]:
        lean = max(abs(tongue.opening - math.pi) for tongue in reading.tongues)
        holds = reading.undercut and explained(reading) >= 0.7 * most
        base_area = sum(feature[index].area for index in reading.base)
        sound = reading.undercut or not any(
            (feature[index].normals @ reading.direction).min() < -0.9 for index in (*reading.base, *reading.overhangs)
        )
        return holds, sound, explained(reading), reading.closed, -round(lean, 3), base_area

    most = max(map(explained, readings))
    return max(readings, key=rank)


def likeness(a: Span, b: Span) -> float:
    """1 for equal spans, 0 or less for spans that are apart."""
    return shared_length(a, b) / max(max(a[1], b[1]) - min(a[0], b[0]), 1e-12)


def _directions(feature: JointFeature) -> list[Array]:
    by_area = sorted(feature.surfaces, key=lambda surface: -surface.area)
    normals = distinct(surface.axis for surface in by_area if surface.flat)[:_MOST_DIRECTIONS]
    axes = distinct(surface.axis for surface in by_area if not surface.flat)[:1]
    # The base may be round, or missing, as where a flat bar passes through a slot.
    others = [cross(first, normal) for first in (*axes, *normals[:1]) for normal in normals[:3]]
    return distinct([*normals, *(unit(other) * sign for other in others if norm(other) > 0.5 for sign in (1, -1))])


def _read(feature: JointFeature, direction: Array) -> TongueLayout | None:
    roles: dict[str, list[int]] = {"base": [], "wall": [], "overhang": [], "bead": [], "corner": []}
    for index, surface in enumerate(feature.surfaces):
        roles["corner" if index in feature.chamfers else _role(surface, direction)].append(index)
    base, walls, overhangs = roles["base"], roles["wall"], roles["overhang"]
    closed = _surround([feature[index] for index in (*walls, *roles["bead"])], direction)
    beads = [_bead(feature[index], index, direction) for index in roles["bead"]]
    tongues = _tongues(feature, direction, walls, beads, bool(base), closed)
    if not tongues or not (base or beads or closed):
        return None
    if not (base or beads) and any(tongue.shape != "plain" for tongue in tongues):
        return None

    back = [surface for surface in feature.surfaces if (surface.normals @ direction).min() < -SQUARE]
    hanging = [feature[index] for index in overhangs]
    undercut = (
        bool(base or beads)
        and not any(_bridges(feature, index, walls) for index in overhangs)
        and any(_is_undercut(tongue, back, hanging, direction, feature.slack) for tongue in tongues)
    )
    if not undercut and any(tongue.shape == "dovetail" for tongue in tongues):
        return None
    base, corners = base + roles["bead"], tuple(roles["corner"])
    return TongueLayout(
        direction, tuple(base), tuple(walls), tuple(overhangs), corners, tuple(tongues), closed, undercut
    )


def _tongues(
    feature: JointFeature, direction: Array, walls: list[int], beads: list[Tongue], has_base: bool, closed: bool
) -> list[Tongue]:
    """Those that the walls and beads make, and that are deep enough to hold."""
    tongues = list(_rounds(feature, [index for index in walls if not feature[index].flat], direction))
    for over, parallel in _by_axis(feature, [index for index in walls if feature[index].flat], direction):
        tongues += _pairs(feature, parallel, over, direction)
    if tongues:  # then a bead is the tip of one, or only a round base
        tongues += [bead for bead in beads if any(_is_tip(bead, tongue, direction) for tongue in tongues)]
    elif has_base:  # without a shoulder it is a shaft in a trough
        tongues = beads
    if closed and has_base and walls and not tongues:
        tongues = [_polygon(feature, walls, direction)]
    return [tongue for tongue in tongues if _is_deep(tongue, feature)]


def _role(surface: JointSurface, direction: Array) -> str:
    along = float(surface.axis @ direction)
    if surface.flat or abs(along) > PARALLEL:
        rise = along if surface.flat else surface.rise * along
        return "base" if rise > _STEEPEST_TAPER else "overhang" if rise < -_STEEPEST_UNDERCUT else "wall"
    if surface.geometry == "cylinder" and abs(along) < SQUARE:
        rises, aside = surface.normals @ direction, surface.normals @ cross(direction, surface.axis)
        if rises.max() > 0.98 and min(aside.max(), -aside.min()) > 0.4:
            return "bead"
    return "corner"


def _surround(walls: Sequence[JointSurface], direction: Array) -> bool:
    """Whether the walls stop every motion across the direction."""
    if not walls:
        return False
    x = perpendicular(direction)
    flat = np.concatenate([wall.normals for wall in walls]) @ np.array((x, cross(direction, x))).T
    flat = flat[norm(flat) > 0.1]
    angles = np.sort(np.arctan2(flat[:, 1], flat[:, 0]))
    widest = float(np.diff(angles, append=angles[:1] + math.tau).max(initial=0.0))
    return len(angles) > 2 and widest < math.pi - 4 * AS_DRAWN


def _by_axis(feature: JointFeature, walls: Sequence[int], direction: Array) -> list[tuple[Array, list[int]]]:
    classes: list[tuple[Array, list[int]]] = []
    for index in walls:
        over = unit(part_across(feature[index].axis, direction))
        members = next((members for axis, members in classes if abs(axis @ over) > _SAME_AXIS), None)
        if members is None:
            classes.append((over, members := []))
        members.append(index)
    return classes


def _pairs(feature: JointFeature, walls: Sequence[int], over: Array, direction: Array) -> list[Tongue]:
    """A row of three tongues is also a row of two tongues of the other part: take the way that leaves fewest walls."""
    run = cross(direction, over)
    places = np.array([feature[index].center @ over for index in walls])
    facing = np.array([feature[index].axis @ over > 0 for index in walls])
    depths, runs = (np.array([feature[index].extent(axis) for index in walls]) for axis in (direction, run))
    candidates = []
    for i, index in enumerate(walls):
        covered, alongside = _shares(depths, i), _shares(runs, i)
        ahead = np.flatnonzero((places > places[i] + feature.tolerance) & (covered > 0.3) & (alongside > 0.3))
        for j in ahead[np.argsort(places[ahead])]:
            if facing[i] != facing[j]:
                span = (max(depths[i, 0], depths[j, 0]), min(depths[i, 1], depths[j, 1]))
                start, end = max(runs[i, 0], runs[j, 0]), min(runs[i, 1], runs[j, 1])
                center = (over * (places[i] + places[j]) + run * (start + end) + direction * sum(span)) / 2
                opening = math.pi - sum(math.asin(feature[wall].axis @ direction) for wall in (index, walls[j]))
                owner, width = int(facing[i]), places[j] - places[i]
                tongue = Tongue(
                    _shape(opening), owner, (index, walls[j]), span, center, width, over, end - start, opening
                )
                candidates.append((-round(likeness(depths[i], depths[j]) * 4), round(width, 2), start - end, tongue))
            if all(shared_length(spans[i], spans[j]) > 0.8 * np.ptp(spans[i]) for spans in (depths, runs)):
                break

    def matched(favoured: int) -> list[Tongue]:
        used: set[int] = set()
        chosen = []
        for *_, tongue in sorted(candidates, key=lambda row: (row[0], row[-1].owner != favoured, *row[1:-1])):
            if used.isdisjoint(tongue.walls):
                used.update(tongue.walls)
                chosen.append(tongue)
        return chosen

    return max(matched(0), matched(1), key=lambda chosen: (len(chosen), -sum(tongue.width for tongue in chosen)))


def _shares(spans: Array, index: int) -> Array:
    """How much each span (n, 2) has in common with one of them, as a share of the shorter of the two."""
    lengths = spans[:, 1] - spans[:, 0]
    common = np.minimum(spans[:, 1], spans[index, 1]) - np.maximum(spans[:, 0], spans[index, 0])
    return common / np.maximum(np.minimum(lengths, lengths[index]), 1e-12)


def _shape(opening: float) -> Shape:
    if abs(opening - math.pi) <= AS_DRAWN:
        return "plain"
    return "dovetail" if opening > math.pi else "tapered"


def _rounds(feature: JointFeature, walls: Sequence[int], direction: Array) -> Iterator[Tongue]:
    """Round walls that grip, unlike the rounded corners of a flat tongue. Slots and flats may cut them in pieces."""
    centers = np.array([part_across(feature[index].origin, direction) for index in walls])
    radii = np.array(
        [norm(part_across(feature[index].points, direction) - at).max() for index, at in zip(walls, centers)]
    )
    spans = np.array([feature[index].extent(direction) for index in walls])
    left = np.ones(len(walls), dtype=bool)
    for i, index in enumerate(walls):
        if not left[i]:
            continue
        same = left & (norm(centers - centers[i]) + np.abs(radii - radii[i]) <= feature.slack) & (_shares(spans, i) > 0)
        same[i], surface = True, feature[index]
        left &= ~same
        pieces = tuple(walls[j] for j in np.flatnonzero(same).tolist())
        normals = unit(part_across(np.concatenate([feature[piece].normals for piece in pieces]), direction))
        opposed = len(pieces) > 1 and (normals @ normals[0]).min() < -0.95
        if opposed or sum(feature[piece].wrap for piece in pieces) > math.radians(185):
            span = (float(spans[same, 0].min()), float(spans[same, 1].max()))
            opening = math.pi - 2 * math.asin(surface.rise * float(surface.axis @ direction))
            shape: Shape = "round" if surface.geometry == "cylinder" else _shape(opening)
            radius = surface.radii[surface.inner] if surface.radii and shape == "round" else float(radii[i])
            center = centers[i] + direction * sum(span) / 2
            yield Tongue(shape, surface.inner, pieces, span, center, 2 * radius, opening=opening)


def _bead(surface: JointSurface, index: int, direction: Array) -> Tongue:
    over = unit(cross(direction, surface.axis))
    axes = np.array((over, surface.axis, direction))
    (left, right), (start, end), span = extents = [surface.extent(axis) for axis in axes]
    center = np.mean(extents, axis=1) @ axes
    return Tongue("bead", surface.inner, (index,), span, center, right - left, over, end - start, math.pi)


def _is_tip(bead: Tongue, tongue: Tongue, direction: Array) -> bool:
    return bead.parallel_to(tongue) and tongue.holds(bead.center, direction)


def _polygon(feature: JointFeature, walls: Sequence[int], direction: Array) -> Tongue:
    """Walls all round, of which no two are opposite."""
    surfaces = [feature[index] for index in walls]
    points = np.concatenate([surface.points for surface in surfaces])
    center, depths = points.mean(axis=0), points @ direction
    outwards = sum(float((surface.center - center) @ surface.normals.mean(axis=0)) for surface in surfaces)
    opening = math.pi - 2 * math.asin(max((float(surface.normals[0] @ direction) for surface in surfaces), key=abs))
    width = min(float(np.ptp(points @ unit(part_across(surface.normals[0], direction)))) for surface in surfaces)
    return Tongue(_shape(opening), int(outwards < 0), tuple(walls), span_of(depths), center, width, opening=opening)


def _is_deep(tongue: Tongue, feature: JointFeature) -> bool:
    """A tongue that is lost in its play holds nothing, and nor does the edge of a foil."""
    if tongue.over is not None and tongue.length < _THINNEST * tongue.width:
        return False
    play = max(abs(feature[wall].gap) for wall in tongue.walls)
    return min(tongue.span[1] - tongue.span[0], tongue.width / 4) > max(play, 5 * feature.tolerance)


def _bridges(feature: JointFeature, overhang: int, walls: Sequence[int]) -> bool:
    """Whether it runs from one wall to the opposite one: then it is the side of a hole, and no lip of a slot."""
    met = [feature[wall] for wall in walls if (min(wall, overhang), max(wall, overhang)) in feature.adjacent]
    center, normal = feature[overhang].center, feature[overhang].axis
    # For each wall: whether the overhang is before or behind it, and to which side of the overhang it extends.
    sides = [((center - wall.center) @ wall.axis > 0, (center - wall.center) @ normal > 0) for wall in met]
    return any(
        a.flat and b.flat and a.axis @ b.axis < -_SAME_AXIS and one == other
        for a, one in zip(met, sides)
        for b, other in zip(met, sides)
    )


def _is_undercut(
    tongue: Tongue, back: Sequence[JointSurface], overhangs: Sequence[JointSurface], direction: Array, slack: float
) -> bool:
    """Whether surfaces that face back hold it and leave it a throat. A ring of walls seen sideways has none."""
    if tongue.over is None:
        return tongue.shape == "dovetail" and not overhangs
    if not overhangs and tongue.shape not in ("dovetail", "bead"):
        return False
    middle, run = float(tongue.center @ tongue.over), cross(direction, tongue.over)
    along = float(tongue.center @ run) + np.array((-0.5, 0.5)) * tongue.length
    width = (middle - tongue.width / 2, middle + tongue.width / 2)
    holding, throat = tongue.shape == "dovetail", True
    for surface in back:
        if shared_length(surface.extent(run), tuple(along)) <= 0:
            continue
        points = surface.points if surface.flat else surface.points[surface.normals @ direction < -SQUARE]
        offsets = points @ tongue.over - middle
        if surface.flat:
            throat &= not offsets.min() - slack <= 0 <= offsets.max() + slack
        else:
            throat &= bool(np.abs(offsets).min() > 0.1 * tongue.width)
        bulb = tongue.shape == "bead" and not surface.flat and surface.wrap > math.radians(200)
        holding |= (bulb or surface in overhangs) and shared_length(surface.extent(tongue.over), width) >= -slack
    return holding and throat
