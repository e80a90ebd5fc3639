"""The interlocks of one pair, in the first part's frame and free of ids, so that equal pairs share them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..geometry.frames import Array
from ..model.interlocks import SurfaceCounts
from ..model.verdicts import Evidence
from . import taxonomy
from .attributes import euler_angle, surface_counts, ways_in
from .bodies import JoinedPart
from .compounds import tongue_joint
from .features import JointFeature, joint_features
from .joint import FormJoint
from .profiles import profile_joint
from .surfaces import JointSurface, distinct
from .tongues import best_reading

# In lengths of a wall. Narrow ones go first, so that the tenons at the two ends of a rail stay two joints.
_WIDEST_TONGUES = (3.0, 12.0)
_MOST_SIDES = 18  # a feature whose planes face more ways is a spline or a knurl


@dataclass(frozen=True, eq=False)
class Recognised:
    joint: FormJoint
    numbers: tuple[int, ...]  # for each surface of the joint's feature, its place among the pair's interfaces
    type: str
    euler_angle: float
    counts: SurfaceCounts
    directions: tuple[Array, ...]
    center: Array
    play: float
    base_gap: float | None
    evidence: tuple[Evidence, ...]


def recognise(surfaces: Sequence[JointSurface], bodies: Sequence[JoinedPart], tolerance: float) -> Iterator[Recognised]:
    left, tried = list(surfaces), set()
    for widest in _WIDEST_TONGUES:
        taken: set[JointSurface] = set()
        for feature in joint_features(left, tolerance, widest) if len(left) > 1 else ():
            if feature.surfaces not in tried and (joint := _joint(feature, bodies)):
                taken.update(feature.surfaces)
                yield _described(feature, joint)
            tried.add(feature.surfaces)
        left = [surface for surface in left if surface not in taken]


def _joint(feature: JointFeature, bodies: Sequence[JoinedPart]) -> FormJoint | None:
    if len(distinct(surface.axis for surface in feature.surfaces if surface.flat)) > _MOST_SIDES:
        return None
    if joint := profile_joint(feature, bodies):
        return joint
    reading = best_reading(feature)
    return tongue_joint(feature, reading, bodies) if reading else None


def _described(feature: JointFeature, joint: FormJoint) -> Recognised:
    angle, counts = euler_angle(feature, joint), surface_counts(feature, joint)
    sides = [feature[index] for index in joint.walls or joint.base]
    gaps = [surface.gap for surface in sides]
    return Recognised(
        joint,
        tuple(surface.number for surface in feature.surfaces),
        taxonomy.name(joint.form, joint.compound, joint.closed),
        angle,
        counts,
        tuple(ways_in(feature, joint)),
        np.mean([surface.center for surface in sides], axis=0),
        max(gaps) if max(gaps) > 0 else min(gaps),
        min((feature[index].gap for index in joint.base), default=None),
        tuple(_evidence(joint, angle, counts)),
    )


def _evidence(joint: FormJoint, angle: float, counts: SurfaceCounts) -> Iterator[Evidence]:
    yield Evidence(taxonomy.MEANINGS[joint.form])
    yield Evidence("The walls close all round" if joint.closed else "The walls leave a side open")
    if joint.compound == "sequential":
        yield Evidence("It repeats side by side", joint.dimensions["count"], "2 or more")
    elif joint.compound:
        yield Evidence("One feature stands on another, or beside one of another kind")
    yield Evidence("Euler angle", round(angle, 3), unit="deg")
    yield Evidence("Joint surfaces", counts.joint_surfaces)
    yield Evidence("Pairs of parallel surfaces that block each other", counts.parallel_blocking)
    yield Evidence("Pairs of inclined surfaces that block each other", counts.inclined_blocking)
    if row := taxonomy.entry(joint.form, joint.compound, joint.closed):
        yield Evidence("Das's example", f"E {row.euler_angle}, JS {row.joint_surfaces}, {row.characteristics}")
