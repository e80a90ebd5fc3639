"""Whether a body that has no straight way out might have one if it were turned or tilted, as a bayonet has."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..geometry import screw_theory
from ..geometry.frames import Array, Frame, norm
from ..geometry.rays import contains
from ..geometry.sweep import sweep
from ..geometry.tables import tables
from .bodies import Group
from .clock import Clock
from .exits import Exits

_LEAST_TURN = math.radians(10)  # less is the play of a fit
_MOST = 3  # of the fits, the stops and the shifts that are tried
_ROUND = np.linspace(0, math.tau, 120, endpoint=False)


@dataclass(frozen=True, eq=False)
class _Stop:
    """Where a straight move ends."""

    shift: Array
    place: Array
    own: str
    other: str


class Turns:
    def __init__(self, exits: Exits, clock: Clock, body: int, among: Group) -> None:
        self._exits, self._clock, self._body, self._among = exits, clock, body, among
        self._bodies, self._solids = exits.bodies, exits.bodies.solids

    def may_free(self) -> bool:
        """Whether it has room for a turn that changes what stops it. A fastener in its thread or its stack has not."""
        bodies, body = self._bodies, self._body
        if bodies[body].category in ("screw", "rivet") or not self._among.isdisjoint(bodies.threads[body]):
            return False
        if any(True for _ in self._exits.holders(body, self._among, lenient=True)):
            return False
        shifts = sorted((stop.shift / 2 for stop in self._stops), key=lambda shift: -round(float(norm(shift)), 2))
        shifts = [np.zeros(3), *(shift for shift in shifts[:_MOST] if norm(shift) > 0.1)]
        return any(
            any(self._has_room(line, shift, sense) for shift in shifts for sense in (1, -1))
            and not all(self._is_all_round(stop, line) for stop in self._stops)
            for line in self._lines()
        )

    @cached_property
    def _stops(self) -> list[_Stop]:
        paths, found = self._exits.paths, []
        for number in self._exits.directions(self._body, self._among):
            other, direction = paths.room(self._body, number, self._among)[1], paths.directions[number]
            hits = [
                _Stop(hit.amount * direction, hit.place, a, b)
                for a, b in (self._pairs(other) if other is not None else ())
                if (hit := paths.slides.first_with_threads(a, b, direction))
            ]
            found += sorted(hits, key=lambda stop: float(norm(stop.shift)))[:1]
        return found

    def _pairs(self, other: int) -> list[tuple[str, str]]:
        return [(a, b) for a in self._bodies[self._body].components for b in self._bodies[other].components]

    def _lines(self) -> Iterator[Frame]:
        """The axes of its round fits, and its main directions through its middle and through where it is caught."""
        bodies, directions = self._bodies, self._exits.paths.directions
        rows = (row for other, rows in bodies.interfaces[self._body].items() if other in self._among for row in rows)
        fits = sorted((row for row in rows if row.geometry in ("cylinder", "cone")), key=lambda row: -row.shared_area)
        yield from (Frame.along(row.origin, row.axis) for row in fits[:_MOST] if row.axis is not None)
        center = self._solids.assembly[bodies[self._body].components[0]].center
        for point in center, *(stop.place - stop.shift for stop in self._stops[:_MOST]):
            yield from (Frame.along(point, directions[axis]) for axis in directions.main_axes(self._body))

    def _has_room(self, line: Frame, shift: Array, sense: int) -> bool:
        twist, moved = screw_theory.rotation(sense * line.axis, line.origin + shift), Frame(np.eye(3), shift)
        near = self._bodies.near[self._body]
        for other in sorted(self._among - {self._body}, key=lambda other: (other not in near, other)):
            self._clock.check()
            for a, b in self._pairs(other):
                mover, obstacle, behind = self._solids.facing(a, b, None)
                if sweep(mover, obstacle, twist, _LEAST_TURN, behind, moved, any_hit=True):
                    return False
        return True

    def _is_all_round(self, stop: _Stop, line: Frame) -> bool:
        """Whether either part has a whole ring about the line there, as a collar has, so that no turn passes it."""
        for name, place in (stop.own, stop.place - stop.shift), (stop.other, stop.place):
            part, (x, y, z) = self._solids.assembly[name], line.local(place)
            radius = math.hypot(x, y)
            ring = np.column_stack((radius * np.cos(_ROUND), radius * np.sin(_ROUND), np.full(len(_ROUND), z)))
            if contains(tables(part.solid)[0], part.frame.local(line.points(ring)))[0].all():
                return True
        return False
