"""Gear teeth: all round a wheel, or in a run on a part of any shape, such as a sector on a lever."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from ..geometry.frames import Array, cross, norm, unit
from ..geometry.lines import distance_to_line
from ..geometry.solid import Face, Solid
from .cylinders import CoaxialSteps
from .meridians import CLOSE, folded
from .outline import Zone, indices
from .profile import TurnedProfile

LEAST_TEETH = 6  # of a whole wheel
_LEAST_IN_A_RUN = 4
# In modules. A full-depth tooth is 2.25 deep; a timing pulley's or a spline's is under 1.5.
DEPTHS = (1.7, 2.9)
WIDEST_LAND = 1.15
_STEEPEST_HELIX = math.radians(50)
_FINEST_MODULE = 0.19  # finer teeth are a knurl
_MOST_AXES = 8


@dataclass(frozen=True, eq=False, slots=True)
class Teeth:
    """Teeth in the proportions of a gear's. The module is as their tips give it, without a profile shift."""

    center: Array
    axis: Array
    count: float  # that the whole wheel has, or would have
    module: float
    tip: float  # the radius
    depth: float
    land: float  # the width of a tooth's tip
    width: float
    faces: tuple[int, ...]
    helix: float = 0.0
    side: int = 1  # -1 for a ring gear's, which point inwards

    @property
    def are_in_proportion(self) -> bool:
        return DEPTHS[0] <= self.depth / self.module <= DEPTHS[1] and self.land <= WIDEST_LAND * self.module


@dataclass(frozen=True, eq=False, slots=True)
class Rim:
    """Tips that repeat all round an axis: of a gear, but also of a sprocket, a ratchet or a knurl."""

    count: int
    side: int
    tip: float
    station: float  # near the middle of the tallest flank
    flanks: list[Zone]  # the tallest first
    corners: Array  # the rising angles at which the tips' edges pass that station
    is_conical: bool


def toothed_rims(profile: TurnedProfile) -> Iterator[Rim]:
    """Outside first, since of a cluster gear the largest wheel speaks. A hub may be wider than the teeth."""
    if len(profile.features) < 2 * LEAST_TEETH or profile.threads:
        return
    reaches = Counter(round(zone.outer, 2) for zone in profile.features)
    for reach in sorted((reach for reach, count in reaches.items() if count >= LEAST_TEETH), reverse=True)[:2]:
        if rim := _rim(profile, max(zone.outer for zone in profile.features if zone.outer < reach + CLOSE), 1):
            yield rim
    if profile.is_through and (rim := _rim(profile, min(zone.inner for zone in profile.features), -1)):
        yield rim


def _rim(profile: TurnedProfile, tip: float, side: int) -> Rim | None:
    flanks = [z for z in profile.features if abs((z.outer if side > 0 else z.inner) - tip) < 0.02 * tip + CLOSE]
    flanks.sort(key=lambda zone: -zone.height)
    station = flanks[0].low + 0.47 * flanks[0].height
    # Twisted teeth are splines, which stray from the tip circle.
    tries = (_tip_corners(profile, station, side, reach) for reach in (CLOSE, 2 * CLOSE + 0.002 * tip))
    corners = next((corners for corners in tries if _count(corners)), np.empty(0))
    if not (count := _count(corners)) or (side < 0 and count < 2 * LEAST_TEETH):
        return None
    radii = np.interp((station - 0.2 * flanks[0].height, station), profile.stations, profile.outside)
    return Rim(count, side, tip, station, flanks, corners, bool(side > 0 and np.ptp(radii) > 0.01 * tip))


def wheel_of(profile: TurnedProfile, rim: Rim) -> Teeth | None:
    """The rim's teeth, if they are those of a spur or a helical gear."""
    if rim.is_conical:
        return None
    count, side, tip = rim.count, rim.side, rim.tip
    module = 2 * tip / (count + 2 * side)
    walls = _walls(profile, rim.flanks, rim.station, tip, side, module)
    depth = tip - min(zone.inner for zone in walls) if side > 0 else max(zone.outer for zone in walls) - tip
    slope = _slope(profile, rim.flanks, tip)
    for _ in range(4):
        helix = math.atan(slope * (tip - side * module))
        module = 2 * tip / (count / math.cos(helix) + 2 * side)
    land = (
        float(math.tau / count - np.diff(rim.corners, append=rim.corners[0] + math.tau).max()) * tip * math.cos(helix)
    )
    low, high = min(zone.low for zone in walls), max(zone.high for zone in walls)
    center, axis = profile.frame.points(np.array((0, 0, (low + high) / 2))), profile.frame.axis
    teeth = Teeth(center, axis, count, module, tip, depth, land, high - low, indices(walls), helix, side)
    if not teeth.are_in_proportion or land < -0.01 * module or helix > _STEEPEST_HELIX or _is_knurl(teeth, rim, walls):
        return None
    # A sprocket's rollers, and a cycloidal disc's pins, sit in wide round seats.
    is_seated = any(_is_seat(zone, module, tip - side * depth, side) for zone in walls)
    return teeth if not is_seated and _is_symmetric(profile, rim.station, count, tip, depth) else None


def _is_knurl(teeth: Teeth, rim: Rim, walls: list[Zone]) -> bool:
    """Knurls and serrations are too fine, too narrow or too sharp to roll on each other."""
    is_pointed = len(rim.corners) == rim.count
    is_sharp = is_pointed and (len(walls) <= 2 * rim.count or all(zone.kind == "plane" for zone in walls))
    return is_sharp or teeth.module < _FINEST_MODULE or teeth.width < (2.5 if teeth.helix > 0.1 else 0.6) * teeth.module


def _tip_corners(profile: TurnedProfile, station: float, side: int, reach: float) -> Array:
    """The rising angles at which the edges of the tips pass a station."""
    # Not those of the lands alone, which may be split on some teeth and whole on others.
    points = profile.crossings(station, tuple(zone for zone in profile.zones if zone.outer - zone.inner > reach))
    radii = norm(points[:, :2])
    if not len(points):
        return radii
    points = points[np.abs(radii - (radii.max() if side > 0 else radii.min())) < reach]
    return np.sort(np.arctan2(points[:, 1], points[:, 0]))


def _count(angles: Array) -> int | None:
    """How often a pattern of angles repeats in a turn."""
    for each in range(1, 13):
        count, left = divmod(len(angles), each)
        if count >= LEAST_TEETH and not left:
            steps = (np.roll(angles, -each) - angles) % math.tau
            if np.abs(steps * count / math.tau - 1).max() < 0.03:
                return count
    return None


def _walls(
    profile: TurnedProfile, flanks: list[Zone], station: float, tip: float, side: int, module: float
) -> list[Zone]:
    """The faces that form the toothed outline at a station: all that can be reached from the tips."""
    cut = {zone.face.index: zone for zone in profile.zones if zone.low < station < zone.high}
    found = {zone.face.index: zone for zone in flanks if zone.face.index in cut}
    waiting = list(found.values())
    while waiting:
        for index in waiting.pop().face.neighbours:
            zone = cut.get(index)
            if zone and index not in found and abs(tip - (zone.inner if side > 0 else zone.outer)) < 3.5 * module:
                found[index] = zone
                waiting.append(zone)
    return list(found.values())


def _slope(profile: TurnedProfile, flanks: list[Zone], tip: float) -> float:
    """By how many radians the tips turn for each millimetre along the axis, whichever way a herringbone leans."""
    slopes, heights = [np.zeros(1)], [np.zeros(1)]
    for edge in {edge for zone in flanks for edge in zone.face.edges}:
        points = profile.trace(edge)
        if np.abs(norm(points[:, :2]) - tip).max() < 0.003 * tip + CLOSE:
            heights.append(np.abs(np.diff(points[:, 2])))
            slopes.append(np.abs(folded(np.diff(np.arctan2(points[:, 1], points[:, 0])))) / heights[-1].clip(1e-9))
    # The median over the teeth's width.
    slope = np.concatenate(slopes)
    order = np.argsort(slope)
    covered = np.cumsum(np.concatenate(heights)[order])
    return float(slope[order[np.searchsorted(covered, covered[-1] / 2)]])


def _is_seat(zone: Zone, module: float, root: float, side: int) -> bool:
    if zone.turned or zone.kind != "cylinder" or zone.face.sense > 0:
        return False
    at_root = abs((zone.inner if side > 0 else zone.outer) - root) < 0.4 * module
    return at_root and 0.75 * module < zone.face.canonical.radius < 2 * module and zone.face.wrap > 1.5


def _is_symmetric(profile: TurnedProfile, station: float, teeth: int, tip: float, depth: float) -> bool:
    """Unlike a ratchet's or a saw's, a gear's tooth stands midway between its roots."""
    points = profile.crossings(station)
    below = np.abs(norm(points[:, :2]) - tip)
    phases = np.exp(1j * teeth * np.arctan2(points[:, 1], points[:, 0]))
    top, rest = (
        phases[below < below.min() + CLOSE + 0.02 * depth].sum(),
        phases[(below > 0.3 * depth) & (below < depth + CLOSE)],
    )
    return not len(rest) or abs((rest.mean() * top.conjugate()).imag) < 0.15 * abs(top)


def sector_of(solid: Solid, lines: Iterable[CoaxialSteps]) -> Teeth | None:
    """Outward teeth whose tips, round or flat, follow each other at one angle about the axis of some cylinders."""
    if len(solid.faces) < 3 * _LEAST_IN_A_RUN:
        return None

    def weight(line: CoaxialSteps) -> float:
        return sum(step.diameter * math.dist(*solid.faces[index].box) for step in line.steps for index in step.faces)

    likeliest = sorted(lines, key=weight, reverse=True)[:_MOST_AXES]
    return next((found for line in likeliest for found in _sectors(solid, line)), None)


def _sectors(solid: Solid, about: CoaxialSteps) -> Iterator[Teeth]:
    lands: dict[float, list[Face]] = defaultdict(list)
    least, most = solid.rims.ranges(distance_to_line(solid.rims.points, about.origin, about.axis))
    for row in np.flatnonzero(most - least < 1e-3 * most).tolist():
        if (face := solid.rims.faces[row]).kind in ("plane", "cylinder"):
            lands[round(float(most[row]), 2)].append(face)
    for tip in sorted(lands, reverse=True):
        if len(lands[tip]) >= _LEAST_IN_A_RUN and (found := _with_tips(lands[tip], solid, about, tip)):
            yield found


def _with_tips(lands: list[Face], solid: Solid, about: CoaxialSteps, tip: float) -> Teeth | None:
    def polar(points: Array) -> Array:
        return (points - about.origin) @ across + 1j * ((points - about.origin) @ cross(about.axis, across))

    across = unit(cross(about.axis, lands[0].boundary[0] - about.origin))
    middles = np.array([np.angle(polar(face.boundary).mean()) for face in lands])
    order = np.argsort(middles)
    steps = np.diff(middles[order], append=middles.min() + math.tau)
    pitch = float(np.median(steps))
    regular = np.flatnonzero(np.abs(steps - pitch) < 0.02 * pitch)
    if len(regular) < _LEAST_IN_A_RUN - 1:
        return None
    teeth = math.tau / float(steps[regular].mean())
    teeth = round(teeth) if abs(teeth - round(teeth)) < 0.1 else teeth
    module = 2 * tip / (teeth + 2)
    # The floor of the gap that follows one tooth.
    chosen = order[regular[len(regular) // 2]]
    stations = (lands[chosen].boundary - about.origin) @ about.axis
    points = solid.edge_points
    heights = (points - about.origin) @ about.axis
    flat = polar(points[(heights > stations.min() - 0.5 * module) & (heights < stations.max() + 0.5 * module)])
    drops = tip - np.abs(flat[(np.angle(flat) - middles[chosen]) % math.tau < pitch])
    depth = drops[drops < 3.5 * module].max(initial=0.0)
    land = np.ptp(np.angle(polar(lands[chosen].boundary) * np.exp(-1j * middles[chosen]))) * tip
    center, faces = about.origin + about.axis * stations.mean(), tuple(face.index for face in lands)
    found = Teeth(center, about.axis, teeth, module, tip, float(depth), float(land), float(np.ptp(stations)), faces)
    return found if teeth >= 8 and found.are_in_proportion else None
