"""How the tongues of one feature stand to each other: alone, in a row, or one upon another."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ..geometry.boxes import BoxTree
from ..geometry.disjoint_sets import DisjointSets
from ..geometry.frames import Array
from ..geometry.lines import part_across
from ..model.interlocks import Compound
from .bodies import JoinedPart
from .dimensions import pitch, tongue_dimensions
from .features import JointFeature, Link
from .joint import Form, FormJoint
from .surfaces import PARALLEL
from .tongues import Shape, Tongue, TongueLayout, likeness

_SAME_TIER = 0.8  # how alike the spans of two tongues of one tier are
_FLAT_BAR = 1.5  # the least ratio of its sides; a stouter bar through a hole is a shaft
_DEEPEST_SLOT = 2.0  # widths of the tongue
_TELLING: tuple[Shape, ...] = ("dovetail", "round", "bead", "tapered", "plain")  # the first present names a tier


@dataclass(frozen=True, eq=False)
class TongueSet:
    """Tongues that cross, stand on each other or share walls, as the two pairs of walls of a tenon do."""

    tongues: tuple[Tongue, ...]
    row: tuple[Tongue, ...]  # one, or several between common cheeks
    tiers: tuple[Shape, ...]


def tongue_joint(feature: JointFeature, reading: TongueLayout, bodies: Sequence[JoinedPart]) -> FormJoint | None:
    groups = _groups(feature, reading)
    clusters = [
        cluster
        for cluster in (_cluster(group, reading.direction) for group in groups)
        if not _is_shaft(cluster, feature, reading, bodies)
    ]
    if not clusters:
        return None
    row = [tongue for cluster in clusters for tongue in cluster.row]
    if not reading.closed:
        row = _without_continuations(row, feature.slack)
    form, compound = _form_and_compound(feature, reading, clusters, len(row))

    # The typical one: the ends of a row are often cut short.
    typical = sorted(row, key=lambda tongue: tongue.width)[len(row) // 2]
    around = next(cluster.tongues for cluster in clusters if typical in cluster.row)
    dimensions = tongue_dimensions(feature, reading, typical, around) | {"count": len(row)}
    if compound == "sequential" and (spacing := pitch([one.center for one in row], reading.direction, feature.slack)):
        dimensions["pitch"] = spacing
    has_dovetail = any("dovetail" in cluster.tiers for cluster in clusters)
    undercut = max(tongue.opening for cluster in clusters for tongue in cluster.tongues) if has_dovetail else 0.0
    direction, base, walls = reading.direction, reading.base, (*reading.walls, *reading.overhangs)
    if form == "plain" and not reading.closed and len(row) == 1 and _is_captive(feature, reading, typical, bodies):
        form, compound, direction, base, walls = "tee", None, -direction, (), (*walls, *base)
    return FormJoint(
        form, reading.closed, compound, direction, base, walls, reading.corners, typical.owner, undercut, dimensions
    )


def _form_and_compound(
    feature: JointFeature, reading: TongueLayout, clusters: Sequence[TongueSet], in_row: int
) -> tuple[Form, Compound]:
    shapes = {shape for cluster in clusters for shape in cluster.tiers}
    form = _form(shapes, reading)
    repeated: Compound = "sequential" if in_row > 1 else None
    if form == "tee" or shapes == {"bead", "plain"}:
        return form, repeated
    if len(shapes) > 1 or any(len(cluster.tiers) > 1 for cluster in clusters):
        return form, "mixed"
    tongues = [tongue for cluster in clusters for tongue in cluster.tongues]
    if form == "plain" and not repeated and _has_step(feature, reading, tongues):
        return "stepped", "mixed"
    return form, repeated


def _form(shapes: set[Shape], reading: TongueLayout) -> Form:
    if reading.undercut and reading.overhangs:
        return "tee"
    if "dovetail" in shapes:
        return "hook" if reading.closed else "dovetail"
    if "bead" in shapes:
        return "bead" if len(shapes) == 1 and not reading.undercut else "round"
    if "round" in shapes:
        return "round" if len(shapes) == 1 else "round+flat"
    if "tapered" in shapes:
        return "tapered" if len(shapes) == 1 else "taper+plain"
    return "plain"


def _groups(feature: JointFeature, reading: TongueLayout) -> list[list[Tongue]]:
    tongues, count, walls = reading.tongues, len(feature), set(reading.walls)
    links = [(i, j) for i, j in feature.touching if i in walls and j in walls and _join(feature, i, j, reading)]
    links += [(wall, count + place) for place, tongue in enumerate(tongues) for wall in tongue.walls]
    links += [(count + i, count + j) for i, j in _within(tongues, reading.direction)]
    groups = DisjointSets(links).groups(range(count + len(tongues)))
    return [[tongues[node - count] for node in group if node >= count] for group in groups if group[-1] >= count]


def _join(feature: JointFeature, i: int, j: int, reading: TongueLayout) -> bool:
    """Whether two walls that touch go round a corner, unlike two flanks that meet at the root between their tongues."""
    if not (feature[i].flat and feature[j].flat):
        return True
    return abs(np.linalg.det((feature[i].axis, feature[j].axis, reading.direction))) > 0.05


def _within(tongues: Sequence[Tongue], direction: Array) -> list[Link]:
    """Each (i, j) where the middle of the second is within the first."""
    centers = np.array([part_across(tongue.center, direction) for tongue in tongues])
    reaches = np.array([math.hypot(tongue.width, tongue.length) / 2 for tongue in tongues])[:, None]
    near = BoxTree(np.stack((centers, centers), axis=1)).meeting(np.stack((centers - reaches, centers + reaches), 1))
    return [(i, j) for i, j in np.transpose(near).tolist() if i != j and tongues[i].holds(centers[j], direction)]


def _cluster(tongues: Sequence[Tongue], direction: Array) -> TongueSet:
    inner: set[Tongue] = set()
    stacked: set[Tongue] = set()
    for i, j in _within(tongues, direction):
        outer, other = tongues[i], tongues[j]
        if outer.parallel_to(other) or outer.over is None or other.over is None:
            inner.add(other if (other.width, j) < (outer.width, i) else outer)
            if likeness(outer.span, other.span) < _SAME_TIER:
                stacked |= {outer, other}
    tiers: list[list[Tongue]] = []
    for tongue in sorted(tongues, key=lambda tongue: tongue not in stacked):
        tier = next((tier for tier in tiers if not stacked or likeness(tier[0].span, tongue.span) >= _SAME_TIER), None)
        if tier is not None:
            tier.append(tongue)
        elif tongue in stacked or not tiers:
            tiers.append([tongue])

    rows: list[list[Tongue]] = []
    for tongue in [tongue for tongue in tongues if tongue not in inner] or tongues:
        if (row := next((row for row in rows if row[0].parallel_to(tongue)), None)) is None:
            rows.append(row := [])
        row.append(tongue)
    # Several in two directions are the outline of one tongue: a cross, or a lip round a lid.
    long_rows = [row for row in rows if len(row) > 1]
    alone = min((row[0] for row in rows), key=lambda tongue: (_TELLING.index(tongue.shape), tongue.width))
    row = long_rows[0] if len(long_rows) == 1 else [alone]
    return TongueSet(tuple(tongues), tuple(row), tuple(_telling(tier) for tier in tiers))


def _telling(tongues: Iterable[Tongue]) -> Shape:
    return min((tongue.shape for tongue in tongues), key=_TELLING.index)


def _is_shaft(cluster: TongueSet, feature: JointFeature, reading: TongueLayout, bodies: Sequence[JoinedPart]) -> bool:
    if not reading.base:
        widths = [tongue.width for tongue in cluster.tongues]
        return max(*widths, *(tongue.length for tongue in cluster.tongues)) < _FLAT_BAR * min(widths)
    widest = max(cluster.tongues, key=lambda tongue: tongue.width)
    if widest.over is not None or feature[widest.walls[0]].flat:
        return False
    return not bodies[widest.owner].has_boss(widest, feature, reading.direction)


def _is_captive(feature: JointFeature, reading: TongueLayout, tongue: Tongue, bodies: Sequence[JoinedPart]) -> bool:
    """A T whose head does not reach the floor of its slot touches as a tongue does that points out through the neck."""
    if tongue.over is None or len(reading.base) < 2:
        return False
    offsets = [(feature[index].center - tongue.center) @ tongue.over for index in reading.base]
    if min(offsets) > 0 or max(offsets) < 0 or any(abs(offset) < tongue.width / 8 for offset in offsets):
        return False
    backwards = reading.direction if tongue.owner else -reading.direction
    reach = tongue.span[1] - tongue.span[0] + _DEEPEST_SLOT * tongue.width
    return bodies[1 - tongue.owner].blocks(tongue.center, backwards, reach)


def _without_continuations(row: Sequence[Tongue], slack: float) -> list[Tongue]:
    """A tongue that is interrupted along its length counts once."""
    kept: list[Tongue] = []
    for tongue in row:
        if tongue.over is None or not any(
            abs((other.center - tongue.center) @ tongue.over) <= slack and tongue.parallel_to(other) for other in kept
        ):
            kept.append(tongue)
    return kept


def _has_step(feature: JointFeature, reading: TongueLayout, tongues: Sequence[Tongue]) -> bool:
    """Whether a wall is left over, beside one of the tongue's own and at another depth."""
    paired = {wall for tongue in tongues for wall in tongue.walls}
    for surface in (feature[index] for index in reading.walls if index not in paired and feature[index].flat):
        for tongue in tongues:
            beside = [feature[wall] for wall in tongue.walls if feature[wall].axis @ surface.axis > PARALLEL]
            if (
                beside
                and all(abs((surface.origin - wall.origin) @ wall.axis) > feature.slack for wall in beside)
                and likeness(surface.extent(reading.direction), tongue.span) < 1 - _SAME_TIER
            ):
                return len(reading.base) > 1
    return False
