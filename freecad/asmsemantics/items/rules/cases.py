"""A case with a shaft that stands out of it: what motors, gearboxes and encoders have in common."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...data.weights import SIGN, TELLING
from ...model.items import Output
from ...weighing.cues import Cue, opposes, within
from ..cluster import ON_AXIS, Cluster, Round
from ..profile import Profile
from ..reading import Room

# As shares of the case's radius: a gearhead is wider than the first, and a pilot wider than the second.
_NARROWEST_CASE, _THICKEST_SHAFT = 0.62, 0.36


@dataclass(frozen=True, eq=False)
class Case:
    """The profile's z points out of the front."""

    profile: Profile
    low: float
    high: float
    radius: float

    @staticmethod
    def of(profile: Profile) -> Case:
        """The front is the end from which more stands out."""
        # A lead or a terminal reaches far one way only.
        girth = np.minimum(profile.radius, profile.spans.min(axis=1))
        radius = profile.typical(girth, girth**2)
        low, high = profile.extent(girth >= _NARROWEST_CASE * radius)
        case = Case(profile, low, high, radius)
        return max(case, case.flipped, key=lambda each: (bool(each.shaft), each.profile.high - each.high))

    @cached_property
    def flipped(self) -> Case:
        return Case(self.profile.flipped(), -self.high, -self.low, self.radius)

    @property
    def length(self) -> float:
        return self.high - self.low

    @cached_property
    def section(self) -> tuple[float, float]:
        """Its width and its depth, which is no less."""
        inside = self.profile.between(self.low, self.high)
        width, depth = sorted(self.profile.typical(spans, inside) for spans in self.profile.spans.T)
        return max(width, 1e-3), max(depth, 1e-3)

    @cached_property
    def is_round(self) -> bool:
        """Also where a gear train sets the shaft off centre."""
        width = self.section[0]
        bosses = (each for each in self.profile.cluster.rounds if not each.is_hole and each.wrap > 3.5)
        return any(
            0.9 < each.diameter / width < 1.1 and abs(each.axis @ self.profile.frame.axis) > 0.99 for each in bosses
        )

    @cached_property
    def shaft(self) -> Output | None:
        profile = self.profile
        # About a shaft that is off centre, the case's radius is more than half its diagonal.
        thickest = _THICKEST_SHAFT * min(self.radius, math.hypot(*self.section) / 2)
        thin = profile.between(self.high, profile.high) & (profile.radius < thickest)
        thin &= (profile.radius > 0.02 * self.radius) & (profile.spans.min(axis=1) > profile.radius)
        if not thin.any():
            return None
        radius = profile.typical(profile.radius, thin)
        start = profile.extent(thin & (profile.radius < 1.15 * radius))[0]
        length = profile.high - start
        return Output(profile.at(start), profile.frame.axis, radius, length) if length > 1.2 * radius else None

    def flush(self, radius: float) -> Output:
        """An output that is not drawn, or that does not stand out."""
        return Output(self.profile.at(self.profile.high), self.profile.frame.axis, radius, 0.0)

    @cached_property
    def outputs(self) -> tuple[Output, ...]:
        """A stub at the back is the end of a bearing, and no second shaft."""
        rear = self.flipped.shaft
        if not self.shaft:
            stands_out = self.profile.high > self.high
            return tuple(end.flush(0.06 * self.section[0]) for end in (self, self.flipped)[: 2 - stands_out])
        return (self.shaft, rear) if rear and rear.length > 3 * rear.radius else (self.shaft,)

    @cached_property
    def face_holes(self) -> list[Round]:
        """The holes for screws that open in the front and do not go through."""
        reach = 0.08 * self.length + 0.5
        return [
            hole
            for hole in self.profile.bolt_holes
            if hole.high > self.high - reach and hole.low > self.low + reach and hole.diameter < 0.2 * self.section[0]
        ]

    @cached_property
    def rooms(self) -> tuple[Room, ...]:
        """The case, its pilots, and its shaft. What sits on the shaft is in none."""
        profile = self.profile
        inside = profile.between(self.low, self.high)
        x, y, left, back = (profile.typical(reach, inside) for reach in profile.reach.T[:4])
        radius = float(profile.radius[inside].max())
        front, rear = (end.profile.high - (end.shaft.length if end.shaft else 0.0) for end in (self, self.flipped))
        return (
            Room(profile.frame, (-left, -back, self.low), (x, y, self.high), (0.0, radius)),
            Room.tube(profile.frame, -rear, front, 2 * _NARROWEST_CASE * self.radius),
            profile.tube(2 * self.shaft.radius if self.shaft else 0.0),
        )

    @cached_property
    def doubts(self) -> tuple[Cue | None, ...]:
        """What tells a mount, a cup or a plate from any closed drive."""
        cluster, (width, depth) = self.profile.cluster, self.section
        outline = float((self.profile.spans.prod(axis=1) * self.profile.heights).sum()) * math.pi / 4
        bore = max((each.diameter for each in self.profile.bores if each.length > 0.3 * self.length), default=0.0)
        return (
            within(
                "Share of its outline that is solid",
                cluster.volume / outline,
                (0.55 if cluster.is_single else 0.3, np.inf),
            ),
            opposes("It is bored out", TELLING, cluster.is_single and bore > 0.36 * width, round(bore, 2)),
            within("Depth over width of the case", depth / width, (1, 3.2), SIGN),
        )


def cases_of(cluster: Cluster) -> list[Case]:
    """About its foremost axis, and about any other on which a shaft stands out."""
    found = [Case.of(Profile.about(cluster, axis)) for axis in cluster.axes[:1]]
    bosses = [each for each in cluster.rounds if not each.is_hole and each.wrap > 2.5]
    bosses = [each for each in bosses if each.diameter < 0.7 * cluster.sizes[0]]
    for axis in cluster.axes[1:]:
        stations, back = axis.local(cluster.points)[:, 2], axis.inverse()
        own = [boss for each in bosses if (boss := each.moved(back)).offset < ON_AXIS]
        margin = 0.2 * float(np.ptp(stations))
        if any(boss.high > stations.max() - margin or boss.low < stations.min() + margin for boss in own):
            found += [case for case in (Case.of(Profile.about(cluster, axis)),) if case.shaft]
    return found
