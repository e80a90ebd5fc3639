"""Spur and helical gears: equal teeth all round, as deep as their pitch asks."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator

import numpy as np

from ...data.threads import INCH
from ...geometry.frames import Array, norm
from ...model.parts import StandardPart
from ...model.verdicts import Evidence
from ..body import Body
from ..meridians import CLOSE, TURN
from ..outline import Patch
from ..verdict import CERTAIN, PLAIN, POSSIBLE, ratio, verdict

# ISO 54, the small sizes of DIN 780, and the usual diametral pitches.
_MODULES = (
    *(0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.75, 0.8, 0.9, 1, 1.125, 1.25, 1.375, 1.5, 1.75, 2, 2.25, 2.5, 2.75),
    *(3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8, 9, 10, 12, 14, 16, 18, 20, 25),
    *(INCH / pitch for pitch in (3, 4, 5, 6, 8, 10, 12, 16, 20, 24, 32, 48, 64, 72, 80, 96)),
)
LEAST_TEETH = 6
# A full-depth tooth is 2.25 modules deep. A timing pulley's or a spline's is under 1.5.
DEPTHS = (1.7, 2.9)


def gear(body: Body) -> Iterator[StandardPart]:
    if len(body.features) < 2 * LEAST_TEETH or body.threads:
        return
    # A hub may be wider than the teeth. Of a cluster gear, the largest wheel speaks.
    reaches = Counter(round(patch.outer, 2) for patch in body.features)
    for reach in sorted((reach for reach, count in reaches.items() if count >= LEAST_TEETH), reverse=True)[:2]:
        tip = max(patch.outer for patch in body.features if patch.outer < reach + CLOSE)
        if found := list(_teeth(body, tip, 1)):
            yield from found
            return
    if body.is_through:
        yield from _teeth(body, min(patch.inner for patch in body.features), -1)


def standard_module(module: float, tolerance: float = 0.012) -> float | None:
    nearest = min(_MODULES, key=lambda size: abs(size - module))
    return nearest if abs(nearest - module) <= tolerance * module else None


def _teeth(body: Body, tip: float, side: int) -> Iterator[StandardPart]:
    """`side` is 1 for teeth that point outwards, -1 for a ring gear's."""
    flanks = [p for p in body.features if abs((p.outer if side > 0 else p.inner) - tip) < 0.02 * tip + CLOSE]
    tallest = max(flanks, key=lambda patch: patch.height)
    station = tallest.low + 0.47 * tallest.height
    corners = _tip_corners(body, station, side)
    if not (teeth := _count(corners)):
        return
    reached = norm(body.crossings(station)[:, :2])
    rims = np.interp((station - 0.2 * tallest.height, station), body.stations, body.outside)
    if side > 0 and np.ptp(rims) > 0.01 * tip:
        yield from _bevel(body, teeth, tip - reached.max(), float(np.ptp(reached[reached > 0.5 * reached.max()])))
        return
    rough = 2 * tip / (teeth + 2 * side)
    walls = _walls(body, flanks, station, tip, side, rough)
    depth = tip - min(patch.inner for patch in walls) if side > 0 else max(patch.outer for patch in walls) - tip
    slope = _slope(body, corners, station, tallest.height, teeth, side)
    module = rough
    for _ in range(4):
        helix = math.atan(slope * (tip - side * module))
        module = 2 * tip / (teeth / math.cos(helix) + 2 * side)
    deep = ratio("Depth of the teeth in modules", depth / module, *DEPTHS)
    gaps = np.diff(corners, append=corners[0] + TURN)
    land = ratio(
        "Width of a tooth's tip in modules", (TURN / teeth - gaps.max()) * tip * math.cos(helix) / module, -0.01, 1.15
    )
    # A sprocket's rollers, and a cycloidal disc's pins, sit in wide round seats.
    seated = any(_is_seat(patch, module, tip - side * depth, side) for patch in walls)
    if (
        not deep
        or not land
        or seated
        or helix > math.radians(50)
        or not _is_symmetric(body, station, teeth, tip, depth)
    ):
        return
    width = max(patch.high for patch in walls) - min(patch.low for patch in walls)
    knurled = module < 0.19 or (len(corners) == teeth and all(patch.kind == "plane" for patch in walls))
    if knurled or width < (2.5 if helix > 0.1 else 0.6) * module:
        return
    exact = standard_module(module)
    shifted = None if exact else _shifted_module(tip, depth, teeth / math.cos(helix), side)
    if not (exact or shifted or 2.0 < depth / module < 2.6):
        return
    module = exact or shifted or module
    dimensions = {"teeth": teeth, "module": module, "pitch_diameter": module * teeth / math.cos(helix)}
    dimensions |= {"outer_diameter": 2 * body.radius if side < 0 else 2 * tip}
    dimensions["width"] = width
    helical = helix > math.radians(2)
    if helical:
        dimensions["helix_angle"] = round(math.degrees(helix), 1)
    if body.is_through and side > 0:
        dimensions["inner_diameter"] = 2 * body.least_radius
    evidence = (Evidence(f"It has equal teeth all round{'' if side > 0 else ' its bore'}", teeth), deep, land)
    subtype, confidence = "helical" if helical else "spur", CERTAIN if exact else PLAIN
    yield verdict(body, "gear", subtype, dimensions, confidence, evidence, faces={"teeth": walls})


def _bevel(body: Body, teeth: int, drop: float, depth: float) -> Iterator[StandardPart]:
    """Teeth on a cone have no one module, and could be a countersink's or a knob's."""
    if drop > CLOSE and depth > body.radius / teeth:
        evidence = (Evidence("It has equal teeth all round a cone", teeth),)
        yield verdict(body, "gear", "other", {"teeth": teeth, "outer_diameter": 2 * body.radius}, POSSIBLE, evidence)


def _tip_corners(body: Body, station: float, side: int) -> Array:
    """The rising angles at which the edges of the tips pass a station."""
    points = body.crossings(station)
    radii = norm(points[:, :2])
    if not len(points):
        return radii
    points = points[np.abs(radii - (radii.max() if side > 0 else radii.min())) < CLOSE]
    return np.sort(np.arctan2(points[:, 1], points[:, 0]))


def _count(angles: Array) -> int | None:
    """How often a pattern of angles repeats in a turn."""
    for each in range(1, 13):
        count, left = divmod(len(angles), each)
        if count >= LEAST_TEETH and not left:
            steps = (np.roll(angles, -each) - angles) % TURN
            if np.abs(steps * count / TURN - 1).max() < 0.03:
                return count
    return None


def _walls(body: Body, flanks: list[Patch], station: float, tip: float, side: int, module: float) -> list[Patch]:
    """The faces that form the toothed outline at a station: all that can be reached from the tips."""
    cut = {patch.face.index: patch for patch in body.patches if patch.low < station < patch.high}
    found = {patch.face.index: patch for patch in flanks if patch.face.index in cut}
    waiting = list(found.values())
    while waiting:
        for index in waiting.pop().face.neighbours:
            patch = cut.get(index)
            if patch and index not in found and abs(tip - (patch.inner if side > 0 else patch.outer)) < 3.5 * module:
                found[index] = patch
                waiting.append(patch)
    return list(found.values())


def _slope(body: Body, corners: Array, station: float, height: float, teeth: int, side: int) -> float:
    """By how many radians the teeth turn for each millimetre along the axis."""
    pitch = TURN / teeth
    step = min(0.2 * height, 0.25 * pitch * body.radius)
    later = _tip_corners(body, station - step, side)
    if len(later) != len(corners):
        return 0.0
    turn = np.angle(np.exp(1j * teeth * later).sum() / np.exp(1j * teeth * corners).sum())
    return abs(float(turn)) / teeth / step


def _is_seat(patch: Patch, module: float, root: float, side: int) -> bool:
    if patch.turned or patch.kind != "cylinder" or patch.face.sense > 0:
        return False
    at_root = abs((patch.inner if side > 0 else patch.outer) - root) < 0.4 * module
    return at_root and 0.75 * module < patch.face.surface.radius < 2 * module and patch.face.wrap > 1.5  # type: ignore[union-attr]


def _is_symmetric(body: Body, station: float, teeth: int, tip: float, depth: float) -> bool:
    """Unlike a ratchet's or a saw's, a gear's tooth stands midway between its roots."""
    points = body.crossings(station)
    below = np.abs(norm(points[:, :2]) - tip)
    phases = np.exp(1j * teeth * np.arctan2(points[:, 1], points[:, 0]))
    top, rest = phases[below < CLOSE].sum(), phases[(below > 0.3 * depth) & (below < depth + CLOSE)]
    return not len(rest) or abs((rest.mean() * top.conjugate()).imag) < 0.15 * abs(top)


def _shifted_module(tip: float, depth: float, teeth: float, side: int) -> float | None:
    """The module of a profile-shifted gear, whose tips mislead but whose depth does not."""
    module = standard_module(depth / 2.25, 0.01)
    return module if module and abs(tip / module - teeth / 2 - side) < 0.8 else None
