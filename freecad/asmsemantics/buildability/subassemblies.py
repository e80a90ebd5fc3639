"""The smallest set of bodies that can leave the others in one straight move."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Set
from dataclasses import dataclass, field

from .bodies import Group
from .exits import Exits
from .paths import Way


@dataclass(eq=False)
class _Closure:
    """A seed, and what it is known to take along."""

    seed: int
    direction: int
    taken_by: dict[int, int] = field(default_factory=dict)  # each member, and the one that takes it along
    unswept: list[int] = field(default_factory=list)  # members whose lanes have not been looked at
    # A heap of each member's next trial: its rank, the member, and how far down its lane that is.
    trials: list[tuple[int, int, int]] = field(default_factory=list)


class Subassemblies:
    """One search. Of all seeds and directions, the set that is smallest so far grows next, so none is followed
    beyond the size of the answer. It grows towards the base first, since most sets end there.
    """

    def __init__(
        self, exits: Exits, ranked: list[int], present: Set[int], base: int, through_clashes: bool, slack: bool
    ) -> None:
        """`ranked` has the bodies present but the base, the outermost first."""
        self._exits, self._paths, self._bodies = exits, exits.paths, exits.bodies
        self._present, self._base, self._through_clashes, self._slack = present, base, through_clashes, slack
        self._ranked = ranked
        self._depth = {body: depth for depth, body in enumerate((base, *reversed(ranked)))}
        self._hopeless: dict[int, set[int]] = defaultdict(lambda: {base})  # by direction
        self._grown: dict[int, set[int]] = defaultdict(set)  # by direction, the seeds that do not leave alone
        self._ties: dict[int, set[int]] = {}
        self._lanes: dict[tuple[int, int], list[tuple[int, int]]] = {}

    def smallest(self) -> tuple[Group, Way] | None:
        """It holds a part and all that is in its way, and not the base. Of equals, that of the outermost part."""
        closures = [
            _Closure(seed, direction)
            for seed in self._ranked
            if not self._bodies[seed].is_fastener
            for direction in self._exits.directions(seed, self._present)
        ]
        waiting = [(2, number) for number in range(len(closures))]
        while waiting:
            closure = closures[(number := heapq.heappop(waiting)[1])]
            if fresh := self._next(closure):
                if self._take(closure, fresh):
                    heapq.heappush(waiting, (max(len(closure.taken_by), 2), number))
            elif len(group := frozenset(closure.taken_by)) > 1:
                ignored = Group().union(*map(self._ignored, group)) & self._present
                return group, Way(closure.direction, ignoring=ignored - group)
        return None

    def _next(self, closure: _Closure) -> list[tuple[int, int]]:
        """Further bodies that it takes along, each with the member that does. None are left once it is complete."""
        direction, members, trials = closure.direction, closure.taken_by, closure.trials
        if not members:
            return [(closure.seed, closure.seed)]
        if lost := self._hopeless[direction].intersection(members):
            return [(self._base, min(lost))]
        if stranded := self._bodies.near_support.stranded(members.keys(), self._present, self._base):
            return [(body, closure.seed) for body in sorted(stranded)]
        while closure.unswept:
            if lane := self._lane(member := closure.unswept.pop(), direction):
                heapq.heappush(trials, (lane[0][0], member, 0))
        way = Way(direction)
        while trials:
            _, member, place = heapq.heappop(trials)
            lane = self._lanes[member, direction]
            if place + 1 < len(lane):
                heapq.heappush(trials, (lane[place + 1][0], member, place + 1))
            if (other := lane[place][1]) not in members and self._paths.is_hit(member, other, way):
                return [(other, member)]
        return []

    def _take(self, closure: _Closure, fresh: list[tuple[int, int]]) -> bool:
        """With all that costs nothing to know. False if it cannot be the answer."""
        direction, members = closure.direction, closure.taken_by
        hopeless, grown = self._hopeless[direction], self._grown[direction]
        for body, member in fresh:  # it grows
            if body in members:
                continue
            if body != closure.seed:
                grown.add(closure.seed)
            if body in hopeless:
                while body != closure.seed:
                    body, member = member, members[member]
                    hopeless.add(body)
                return False
            if body in grown and self._depth[body] > self._depth[closure.seed]:
                return False  # that seed's own set is no larger, and comes first
            members[body] = member
            closure.unswept.append(body)
            along = (
                self._tied(body) | (self._paths.known_blockers(body, direction) - self._ignored(body))
            ) & self._present
            fresh += [(other, body) for other in along if other not in members]
        return True

    def _lane(self, body: int, direction: int) -> list[tuple[int, int]]:
        """The bodies that it may hit, each after its rank: neighbours first, and then by their nearness to the base."""
        if (body, direction) not in self._lanes:
            near, ignored, depth = self._bodies.near[body], self._ignored(body), self._depth
            others = (
                other for other in self._paths.in_lane(body, direction) if other in depth and other not in ignored
            )
            ranks = ((depth[other] + (0 if other in near else len(depth)), other) for other in others)
            self._lanes[body, direction] = sorted(ranks)
        return self._lanes[body, direction]

    def _tied(self, body: int) -> set[int]:
        """What its threads and fastenings join it to."""
        if body not in self._ties:
            stacks = () if self._slack else self._bodies.fastened(body, self._present)
            threads = self._bodies.threads[body].keys() - self._ignored(body)
            self._ties[body] = threads.union(*(stack.members for stack in stacks))
        return self._ties[body]

    def _ignored(self, body: int) -> Set[int]:
        return self._bodies.clashing[body] if self._through_clashes else Group()
