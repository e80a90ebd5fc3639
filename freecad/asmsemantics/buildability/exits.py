"""The ways in which one body, or a set of them, can leave the others."""

from __future__ import annotations

import math
from collections.abc import Iterator, Set
from dataclasses import dataclass, replace

from ..geometry import screw_theory
from ..model.kinds import DRIVEN, FEMALE_THREADED, MALE_THREADED, STACKED
from .bodies import Group
from .paths import Paths, Way

_LEAST_MOVE = 0.3  # mm
_MOST_GLANCED = 3  # of its neighbours, the largest


@dataclass(frozen=True)
class _Turnings:
    """The ways round a corner after one first move, while these neighbours, this room and these blockers stay."""

    around: Group
    room: float
    ways: list[Way]
    blockers: set[int]  # of the ways that are left out


class Exits:
    def __init__(self, paths: Paths) -> None:
        self.paths = paths
        self.bodies = paths.bodies
        self._directions = paths.directions
        self._ranked: dict[int, tuple[Group, list[int]]] = {}
        self._plain: dict[int, tuple[Group, set[int]]] = {}
        self._seconds: dict[int, tuple[Group, list[int]]] = {}
        self._turnings: dict[tuple[int, int, int], _Turnings] = {}

    def directions(self, body: int, present: Set[int]) -> list[int]:
        """A thread leaves only its axis."""
        around = frozenset(self.bodies.near[body] & present)
        if body not in self._ranked or self._ranked[body][0] != around:
            ranked = self._directions.out_of(body, around)
            for other, tube in self.bodies.threads[body].items():
                if other in present and tube:
                    along = self._directions.number(tube.axis)
                    ranked += [] if self.bodies[body].category == "screw" else [along, along ^ 1]
                    ranked = [
                        direction
                        for direction in dict.fromkeys(ranked)
                        if tube.runs_along(screw_theory.translation(self._directions[direction]))
                    ]
            self._ranked[body] = around, ranked
        return self._ranked[body][1]

    def holders(self, body: int, present: Set[int], lenient: bool, slack: bool = False) -> Iterator[int]:
        """The fasteners to undo first.

        Leniently, a screw may leave before its nut, and a part be spun off a screw. With slack, a screw is only
        loosened, so that it holds by its shape alone.
        """
        category = self.bodies[body].category
        for stack in () if slack else self.bodies.fastened(body, present):
            spins = (lenient or not stack.fastening.clamps) and category != "insert"
            unscrews = body in stack.threaded_into and (category == "nut" or spins)
            if body != stack.fastener and not unscrews:
                nuts = [nut for nut in stack.threaded_into if nut in present and self.bodies[nut].category == "nut"]
                yield from nuts
                yield stack.fastener
        for other, tube in self.bodies.threads[body].items():
            if other not in present:
                continue
            if category in MALE_THREADED:
                if self.bodies[other].category == "nut" and not lenient:
                    yield other
            elif category != "nut" and self.bodies[other].category in DRIVEN and not lenient:
                yield other
            elif category not in FEMALE_THREADED and tube:
                around = present - self.bodies.threads[body].keys()
                if any(True for _ in self.paths.turning(body, tube.origin, tube.axis, math.tau, around)):
                    yield other

    def loosened(self, group: Group, present: Set[int]) -> list[int]:
        """The fasteners whose stacks are split if the group leaves."""
        stacks = (stack for body in group for stack in self.bodies.fastened(body, present))
        return sorted({stack.fastener for stack in stacks if not stack.members & present <= group})

    def straight(self, body: int, present: Set[int]) -> Iterator[Way]:
        """The ways out in one move: as it is; a ring also over its seat, and a rivet before it is set."""
        part = self.bodies[body].part
        yield from map(Way, self.directions(body, present))
        if part and part.category in ("circlip", "o_ring"):
            along = self._directions.number(part.axis)
            seats = sorted(self.bodies.interfaces[body].keys() & present)
            for seat in seats if part.category == "circlip" or len(seats) == 1 else ():
                yield from (Way(direction, stretched_over=seat) for direction in (along, along ^ 1))
        # What is caught in one part alone rivets nothing, and is a shaft with two shoulders.
        elif part and part.category == "rivet" and len(stack := frozenset(self.bodies.near[body] & present)) > 1:
            yield from (Way(direction, ignoring=stack) for direction in self.directions(body, present))

    def plain(self, body: int, present: Set[int]) -> Iterator[Way]:
        """The straight ways off its seat or along its bore, as opposed to sliding out from between other parts."""
        around = frozenset(self.bodies.near[body] & present)
        if body not in self._plain or self._plain[body][0] != around:
            self._plain[body] = around, set(self._directions.voted(frozenset((body,)), around))
        part, voted = self.bodies[body].part, self._plain[body][1]
        hemmed_in = voted and all(not around.isdisjoint(self.paths.pressed(body, direction)) for direction in voted)
        for way in self.straight(body, present):
            if part and part.category in STACKED:
                if abs(part.axis @ self._directions[way.first]) > 0.99:
                    yield way
            elif way.first in voted or not hemmed_in or way.stretched_over is not None:
                yield way

    def whole(self, group: Group, present: Set[int]) -> Way | None:
        """The way of a set of bodies, if no thread and no fastening joins it to the rest."""
        rest = present - group
        for body in group:
            stacks = (stack.members for stack in self.bodies.fastened(body, present))
            if not rest.isdisjoint(set(self.bodies.threads[body]).union(*stacks)):
                return None
        for direction in self._directions.of_group(group, present):
            way = Way(direction)
            pressing = any(not rest.isdisjoint(self.paths.pressed(body, direction)) for body in group)
            if not pressing and all(self.paths.blocker(body, way, rest) is None for body in sorted(group)):
                return way
        return None

    def snapping(self, body: int, present: Set[int]) -> Iterator[Way]:
        if any(self.paths.may_snap(body, other) for other in self.bodies.interfaces[body] if other in present):
            yield from (Way(direction, snapping=True) for direction in self.directions(body, present))

    def bending(self, body: int, present: Set[int]) -> Iterator[Way]:
        """A soft part, a wire or a ring is worked round whatever it touches."""
        if self.bodies[body].bends:
            around = frozenset(self.bodies.near[body] & present)
            yield from (Way(direction, ignoring=around) for direction in self.directions(body, present))

    def through_clashes(self, body: int, present: Set[int]) -> Iterator[Way]:
        clashing = frozenset(self.bodies.clashing[body] & present)
        for ignored in dict.fromkeys((*(frozenset((other,)) for other in sorted(clashing)[:4]), clashing)):
            if ignored:
                yield from (replace(way, ignoring=way.ignoring | ignored) for way in self.straight(body, present))

    def two_moves(self, body: int, present: Set[int], stops: int = 2) -> Iterator[Way]:
        """The ways out in two moves: to the end of its room, or to even steps short of that, and then across.

        Those that are plainly blocked are left out.
        """
        around = frozenset(self.bodies.near[body] & present)
        for first in self.directions(body, present):
            room, stopper, _ = self.paths.room(body, first, present)
            room -= 2.5 * self.bodies.solids.skin
            if stopper is None or round(room, 3) <= _LEAST_MOVE:
                continue
            known = self._turnings.get((body, first, stops))
            if not known or (known.around, known.room) != (around, room) or not known.blockers <= present:
                ends = (round(room * step / stops, 3) for step in range(stops, 0, -1))
                seconds = self._across(body, first, around)
                ways = [Way(first, stop, second) for stop in ends if stop > _LEAST_MOVE for second in seconds]
                likely = dict.fromkeys((stopper, *sorted(around)[:_MOST_GLANCED]))
                known = _Turnings(around, room, *self.paths.not_plainly_blocked(body, ways, likely))
                self._turnings[body, first, stops] = known
            yield from known.ways

    def _across(self, body: int, first: int, around: Group) -> list[int]:
        if body not in self._seconds or self._seconds[body][0] != around:
            self._seconds[body] = around, self._directions.for_second_move(body, around)
        return self._directions.across(first, self._seconds[body][1])
