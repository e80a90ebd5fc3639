"""Plan by taking apart: whatever comes off in the plainest way goes first, from the outside in."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Set
from dataclasses import dataclass, field
from functools import partial
from typing import Literal

from ..geometry.grouping import grouped
from ..model.kinds import DRIVEN
from ..shapes.description import shape_key
from .bodies import Group
from .clock import Clock
from .containers import Containers
from .exits import Exits
from .paths import Way
from .subassemblies import Subassemblies
from .tools import Access, Miss, Tools
from .turns import Turns

_FINE_STOPS = 12


class Stuck(Exception):
    """A body is trapped, in a plan that may have none."""


@dataclass(frozen=True, eq=False)
class Taken:
    """One body, or one subassembly, as it came off."""

    group: Group
    way: Way
    access: Access = field(default_factory=lambda: Access(None))
    misses: tuple[Miss, ...] = ()  # measured, where no tool fits
    plan: Plan | None = None  # of a subassembly
    loosened: tuple[int, ...] = ()  # screws that stay in their threads while it slides from under their heads


@dataclass(frozen=True, eq=False)
class Trapped:
    body: int
    among: Group  # what was there
    may_turn: bool  # it has room for a turn or a tilt, which may free it


@dataclass(eq=False)
class Plan:
    base: int
    present: set[int]  # in the end the base, with any solids that are made in one with it
    taken: list[Taken] = field(default_factory=list)
    trapped: list[Trapped] = field(default_factory=list)
    complete: bool = False

    def all_plans(self) -> Iterator[Plan]:
        yield self
        for taken in self.taken:
            if taken.plan:
                yield from taken.plan.all_plans()


@dataclass(frozen=True)
class _Terms:
    """What an attempt may give up."""

    ways: Callable[[int, Set[int]], Iterator[Way]]
    support: Literal["touching", "near", "none"] = "near"  # what must still join the rest
    lenient: bool = True
    without_tool: bool = False
    slack: bool = False


class Planner:
    def __init__(self, exits: Exits, tools: Tools, clock: Clock, may_trap: bool) -> None:
        self._exits, self._tools, self._clock, self._may_trap = exits, tools, clock, may_trap
        self._bodies, self._paths = exits.bodies, exits.paths
        self._containers = Containers(exits.bodies)
        self._patterns = [self._pattern(body) for body in range(len(self._bodies))]

    def take_apart(self, plan: Plan) -> None:
        """Fills in the plan as it goes, so that it is of use when the clock stops it. May raise `Stuck`."""
        ranked = self._ranked(plan)
        drawn = self._containers.within(plan.present, plan.base)
        while len(plan.present) > 1:
            ranked = [body for body in ranked if body in plan.present]
            drawn = [group & plan.present for group in drawn if len(group & plan.present) > 1]
            if any(attempt() for attempt in self._attempts(plan, ranked, drawn)):
                continue
            if self._containers.is_one_object(plan.present):
                self._clock.advance(len(ranked))
                break
            self._give_up(plan, ranked)
        plan.complete = True
        for taken in plan.taken:
            if taken.plan:
                self.take_apart(taken.plan)

    def _attempts(self, plan: Plan, ranked: list[int], drawn: list[Group]) -> Iterator[Callable[[], bool]]:
        exits = self._exits
        singly = partial(self._take_singly, plan, ranked)
        fasteners = partial(self._take_singly, plan, self._fasteners(ranked))
        strict = _Terms(exits.plain, "touching", lenient=False)
        round_a_corner = _Terms(exits.two_moves, "touching", lenient=False)
        if undone := self._undone(plan, ranked):
            yield partial(self._take_singly, plan, undone, strict)
            yield partial(self._take_singly, plan, self._turned(undone), round_a_corner)
            washers = [body for body in undone if self._bodies[body].category == "washer"]
            yield partial(self._take_singly, plan, washers, _Terms(exits.straight))
        if drawn:
            inside = frozenset().union(*drawn)
            others = [body for body in ranked if body not in inside]
            yield partial(self._take_drawn, plan, ranked, drawn)
            yield partial(self._take_singly, plan, others, strict, whole_patterns=True)
            yield partial(self._take_singly, plan, self._turned(others), round_a_corner)
            yield partial(self._take_singly, plan, others, _Terms(exits.straight))
        yield partial(singly, strict, whole_patterns=True)
        yield partial(singly, strict)
        yield partial(self._take_singly, plan, self._turned(ranked), round_a_corner)
        for ways in exits.plain, exits.straight:
            yield partial(singly, _Terms(ways))
        yield partial(fasteners, _Terms(exits.two_moves))
        yield partial(self._take_subassembly, plan, ranked)
        for ways in exits.straight, exits.two_moves, exits.bending, exits.snapping:
            yield partial(singly, _Terms(ways, "none"))
        parts = [body for body in ranked if not self._bodies[body].is_fastener]
        for ways in exits.straight, exits.two_moves:
            yield partial(self._take_singly, plan, parts, _Terms(ways, slack=True))
        yield partial(self._take_subassembly, plan, ranked, slack=True)
        yield partial(singly, _Terms(exits.through_clashes))
        yield partial(self._take_subassembly, plan, ranked, through_clashes=True)
        yield partial(singly, _Terms(exits.through_clashes, "none"))
        for lenient in False, True:
            for ways in exits.straight, exits.two_moves, exits.through_clashes:
                yield partial(fasteners, _Terms(ways, "none", lenient, without_tool=True))

    def _undone(self, plan: Plan, ranked: list[int]) -> list[int]:
        """The rest of each stack whose nut or screw is off. It goes next, or parts would be put over loose bolts."""
        bodies = self._bodies
        gone = {
            min(taken.group) for taken in plan.taken if not taken.plan and bodies[min(taken.group)].category in DRIVEN
        }
        stacks = (stack for body in gone for stack in bodies.stacks[body] if bodies[stack.fastener].category == "screw")
        left = frozenset().union(*(stack.members for stack in stacks))
        found = [body for body in ranked if body in left and bodies[body].category in ("nut", "washer", "screw")]
        return sorted(found, key=lambda body: bodies[body].category == "screw")

    def _fasteners(self, ranked: list[int]) -> list[int]:
        return [body for body in ranked if self._bodies[body].is_fastener]

    def _turned(self, ranked: list[int]) -> list[int]:
        return [body for body in ranked if self._bodies[body].category in DRIVEN]

    def _ranked(self, plan: Plan) -> list[int]:
        """The outermost first, and with each part its fasteners."""
        distance = self._bodies.distances(plan.base, plan.present)

        def rank(body: int) -> tuple[int, int, int]:
            owners = [body]
            if self._bodies[body].is_fastener:
                stacks = (stack.members for stack in self._bodies.stacks[body])
                around = self._bodies.touching[body].union(*stacks) & plan.present
                owners = [other for other in around if not self._bodies[other].is_fastener] or owners
            return (*max((distance.get(owner, len(distance)), owner) for owner in owners), body)

        return sorted(plan.present - {plan.base}, key=rank, reverse=True)

    def _pattern(self, body: int) -> Hashable:
        """Equal parts on equal neighbours, and equal fasteners of equal parts."""
        bodies = self._bodies
        part = bodies[body].part if bodies[body].is_fastener else None
        held = frozenset().union(*(stack.members for stack in bodies.stacks[body] if part)) or bodies.touching[body]
        around = frozenset(self._shapes(other) for other in held if not bodies[other].is_fastener)
        return part.designation if part else self._shapes(body), around

    def _shapes(self, body: int) -> tuple[str, ...]:
        return tuple(sorted(shape_key(self._bodies.solids.assembly, name) for name in self._bodies[body].components))

    def _take_singly(self, plan: Plan, ranked: list[int], terms: _Terms, whole_patterns: bool = False) -> bool:
        """Take off the first body that can go on these terms, and the rest of its pattern."""
        members = grouped((self._patterns[body], body) for body in ranked)
        for bodies in members.values():
            self._clock.check()
            found: list[Taken] = []
            for body in bodies:
                if taken := self._exit(plan, body, terms, found[0].way.first if found else None):
                    found.append(taken)
                    plan.present.remove(body)
                elif whole_patterns and not found:
                    break
            # Equal washers under the heads and under the nuts are one pattern, and do not come free together.
            sides = {taken.way.first for taken in found}
            left = (body for body in bodies if body in plan.present)
            if whole_patterns and any(
                self._bodies[body].category == "screw" or sides.intersection(self._open_sides(plan, body))
                for body in left
            ):
                plan.present.update(body for taken in found for body in taken.group)
            elif found:
                plan.taken += self._side_by_side(found)
                self._clock.advance(len(found))
                return True
        return False

    def _open_sides(self, plan: Plan, body: int) -> Iterator[int]:
        for direction in self._exits.directions(body, plan.present)[:2]:
            if plan.present.isdisjoint(self._paths.pressed(body, direction)):
                yield direction

    def _side_by_side(self, found: list[Taken]) -> list[Taken]:
        """An order in which removals that go the same way follow each other, where none needed another to be gone."""
        bodies = frozenset().union(*(taken.group for taken in found))
        if any(self._paths.blocker(min(taken.group), taken.way, bodies) is not None for taken in found):
            return found
        sides = list(dict.fromkeys(taken.way.first for taken in found))
        return sorted(found, key=lambda taken: sides.index(taken.way.first))

    def _exit(self, plan: Plan, body: int, terms: _Terms, liked: int | None = None) -> Taken | None:
        present, group = plan.present, frozenset((body,))
        if any(True for _ in self._exits.holders(body, present, terms.lenient, terms.slack)):
            return None
        ways = terms.ways(body, present)
        if liked is not None and terms.ways in (self._exits.plain, self._exits.straight):
            ways = iter(sorted(ways, key=lambda way: way.first != liked))
        supported = terms.support == "none"
        for way in ways:
            if self._paths.blocker(body, way, present) is not None:
                continue
            support = self._bodies.resting_support if terms.support == "touching" else self._bodies.near_support
            if not supported and support.stranded(group, present, plan.base):
                return None
            supported = True
            if terms.slack:
                screws = self._exits.loosened(group, present)
                return Taken(group, way, loosened=tuple(screws)) if self._reached(screws, present) else None
            around = present - way.ignoring if way.ignoring else present
            if not terms.without_tool and not self._other_end_is_held(body, way, around):
                return None
            access = self._tools.access(body, way.first, around)
            if access.fits:
                return Taken(group, way, access)
            if terms.without_tool or self._never_fits(body, way, around):
                return Taken(group, way, access, tuple(self._tools.measured(body, way.first, access, around)))
        return None

    def _other_end_is_held(self, body: int, way: Way, present: Set[int]) -> bool:
        """While a screw or its nut is turned, the other one needs a pocket, or room for a tool."""
        kinds = {"screw": "nut", "nut": "screw"}
        for other in self._bodies.threads[body]:
            if other in present and self._bodies[other].category == kinds.get(self._bodies[body].category or "", ""):
                back = Way(way.first ^ 1)
                if self._tools.access(other, back.first, present).fits:
                    continue
                # A screw that no tool ever reaches gets its finding after its nut is off.
                if self._bodies[other].category == "nut" or not self._never_fits(other, back, present):
                    return False
        return True

    def _reached(self, screws: list[int], present: Set[int]) -> bool:
        """Whether they can be tightened where they are."""
        return all(
            self._bodies[screw].category == "screw"
            and any(self._tools.access(screw, out, present).fits for out in self._exits.directions(screw, present))
            for screw in screws
        )

    def _never_fits(self, body: int, way: Way, present: Set[int]) -> bool:
        """Whether the parts that it fastens are in the way, so that no order helps."""
        own = frozenset().union(*(stack.members for stack in self._bodies.stacks[body])) & present
        return bool(own) and not self._tools.access(body, way.first, own).fits

    def _take_subassembly(
        self, plan: Plan, ranked: list[int], through_clashes: bool = False, slack: bool = False
    ) -> bool:
        if through_clashes and not any(self._bodies.clashing[body] & plan.present for body in ranked):
            return False
        found = Subassemblies(self._exits, ranked, plan.present, plan.base, through_clashes, slack).smallest()
        screws = self._exits.loosened(found[0], plan.present) if found and slack else []
        if not found or not self._reached(screws, plan.present):
            return False
        self._set_aside(plan, *found, tuple(screws))
        return True

    def _take_drawn(self, plan: Plan, ranked: list[int], drawn: list[Group]) -> bool:
        place = {body: number for number, body in enumerate(ranked)}
        for group in sorted(drawn, key=lambda group: max(place[body] for body in group)):
            way = self._exits.whole(group, plan.present)
            if way and not self._bodies.resting_support.stranded(group, plan.present, plan.base):
                self._set_aside(plan, group, way)
                return True
        return False

    def _set_aside(self, plan: Plan, group: Group, way: Way, loosened: tuple[int, ...] = ()) -> None:
        base = min(group, key=lambda body: (self._bodies[body].is_fastener, body))
        plan.taken.append(Taken(group, way, plan=Plan(base, set(group)), loosened=loosened))
        plan.present -= group
        self._clock.advance()

    def _give_up(self, plan: Plan, ranked: list[int]) -> None:
        """Blame the body that is caught by the fewest others, so that what merely waits for it is not blamed."""
        body = min(ranked, key=lambda body: self._innocence(body, plan.present))
        finely = _Terms(partial(self._exits.two_moves, stops=_FINE_STOPS), "none", without_tool=True)
        if taken := self._exit(plan, body, finely):
            plan.taken.append(taken)
        elif not self._may_trap:
            raise Stuck
        else:
            among = frozenset(plan.present)
            plan.trapped.append(Trapped(body, among, Turns(self._exits, self._clock, body, among).may_free()))
        plan.present.remove(body)
        self._clock.advance()

    def _innocence(self, body: int, present: Set[int]) -> tuple[bool, int, int]:
        """Whether it waits for a fastener, how few bodies block all its ways, and its size."""
        if any(True for _ in self._exits.holders(body, present, lenient=True)):
            return True, 0, -body
        ways = list(self._exits.straight(body, present))
        stacks = (stack.members for stack in self._bodies.stacks[body] if stack.fastener == body)
        for other in sorted((self._bodies.near[body].union(*stacks) & present) - {body}):
            if all(self._paths.blocker(body, way, {other}) is not None for way in ways):
                return False, int(self._bodies[other].is_fastener), -body
        return False, 1 + len({self._paths.blocker(body, way, present) for way in ways}), -body
