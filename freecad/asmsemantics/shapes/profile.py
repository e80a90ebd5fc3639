"""The turned profile of a shape: its outline about an axis, with flats for a spanner, threads and a split."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..geometry.frames import Array
from . import modelled_threads
from .meridians import CLOSE
from .modelled_threads import ModelledThread
from .outline import Outline, Run, Zone


@dataclass(frozen=True, eq=False)
class Flats:
    """A regular polygon about the axis."""

    sides: int
    across: float
    low: float
    high: float
    zones: tuple[Zone, ...]

    @property
    def corner_radius(self) -> float:
        return self.across / 2 / math.cos(math.pi / self.sides)


class TurnedProfile(Outline):
    @cached_property
    def flipped(self) -> TurnedProfile:
        return self.reversed()

    @cached_property
    def threads(self) -> tuple[ModelledThread, ...]:
        return modelled_threads.find(self)

    def thread(self, external: bool) -> ModelledThread | None:
        return next((thread for thread in self.threads if thread.external == external), None)

    @cached_property
    def flats(self) -> Flats | None:
        """The outer flats that a spanner takes."""
        return self.polygon(zone for zone in self.features if zone.outward > 0)

    @cached_property
    def details(self) -> tuple[Zone, ...]:
        """The features that are neither a spanner's flats, with their rounded corners, nor a thread."""
        known = {id(zone) for thread in self.threads for zone in thread.zones}
        rest = [zone for zone in self.features if id(zone) not in known]
        if flats := self.flats:
            reach = 0.3 * (flats.high - flats.low)
            rest = [
                zone
                for zone in rest
                if zone.inner < 0.43 * flats.across
                or zone.outer > 1.01 * flats.corner_radius
                or not flats.low - reach < zone.low <= zone.high < flats.high + reach
            ]
        return tuple(rest)

    @cached_property
    def crests(self) -> Array:
        """The greatest radius at each station, with a modelled thread filled in."""
        radii = self.outside.copy()
        if thread := self.thread(external=True):
            span = self.between(thread.low, thread.high)
            radii[span] = np.maximum(radii[span], thread.major / 2)
        return radii

    @cached_property
    def outer_runs(self) -> list[Run]:
        return self.runs(self.crests)

    @cached_property
    def bore_runs(self) -> list[Run]:
        radii = self.bore.copy()
        if thread := self.thread(external=False):
            radii[self.between(thread.low, thread.high)] = thread.minor / 2
        return [run for run in self.runs(radii) if run.radius > 0]

    @property
    def main_bore(self) -> Run:
        """The longest of its `bore_runs`, of which it must have one."""
        return max(self.bore_runs, key=lambda run: run.length)

    @cached_property
    def split_ends(self) -> tuple[Zone, ...]:
        """The faces where a ring or a tube is cut open."""
        wall = self.radius - self.least_radius
        return tuple(
            zone
            for zone in self.features
            if zone.wrap < 0.9 and zone.outer - zone.inner > 0.6 * wall and abs(zone.forward) < 0.9
        )

    def turned_at(self, radius: float, outward: bool, reach: float = CLOSE) -> tuple[Zone, ...]:
        """The cylinders of about this radius."""
        return tuple(
            zone
            for zone in self.zones
            if zone.turned
            and (zone.outward > 0.9 if outward else zone.outward < -0.9)
            and abs(zone.outer - radius) <= reach
        )

    def thread_zones(self, radius: float, external: bool) -> tuple[Zone, ...]:
        """Those of its modelled thread, or else the cylinders of this radius that stand for one."""
        return thread.zones if (thread := self.thread(external)) else self.turned_at(radius, external)

    def is_round(self, run: Run) -> bool:
        """Whether a stretch of the outside is a cylinder or a thread, and not just the reach of some corners."""
        thread = self.thread(external=True)
        if thread and thread.low < run.high and run.low < thread.high:
            return True
        cylinders = self.turned_at(run.radius, outward=True, reach=0.03 * run.radius)
        return sum(zone.wrap for zone in cylinders if zone.low < run.high and run.low < zone.high) > 4

    def polygon(self, zones: Iterable[Zone]) -> Flats | None:
        """The regular polygon of four or six sides with the tallest faces among these."""
        by_distance: dict[float, list[tuple[float, Zone]]] = {}
        for zone in zones:
            if zone.kind == "plane" and abs(zone.forward) < 0.06:
                normal = (zone.face.outward) @ self.frame.rotation
                distance = float(np.abs(zone.points[:, :2] @ normal[:2]).max())
                known = next((key for key in by_distance if abs(key - distance) < 0.01 * key + CLOSE), distance)
                by_distance.setdefault(known, []).append((math.atan2(normal[1], normal[0]), zone))
        found = [flats for distance, group in by_distance.items() if (flats := _regular(distance, group))]
        return max(found, key=lambda flats: flats.high - flats.low, default=None)


def _regular(distance: float, group: list[tuple[float, Zone]]) -> Flats | None:
    zones = tuple(zone for _, zone in group)
    for sides in (6, 4):
        steps = np.array([(angle - group[0][0]) * sides / math.tau for angle, _ in group])
        if np.abs(steps - steps.round()).max() > 0.02 or len(set(steps.round() % sides)) < sides:
            continue
        flats = Flats(sides, 2 * distance, min(p.low for p in zones), max(p.high for p in zones), zones)
        # The walls of a cross also face four ways, but reach far beyond a square's corners.
        if 1.04 * distance < max(zone.outer for zone in zones) < 1.03 * flats.corner_radius + CLOSE:
            return flats
    return None


def periods(radii: Array, least: int = 2) -> Array:
    """How strongly radii at even steps round the axis repeat n times, indexed by n, in mm."""
    strengths = np.abs(np.fft.rfft(radii)) * 2 / len(radii)
    strengths[:least] = 0
    return strengths


def stretches(holds: Array) -> int:
    """In how many separate stretches a condition holds, which is given at even steps round the axis."""
    return int(np.count_nonzero(holds & ~np.roll(holds, 1)))
