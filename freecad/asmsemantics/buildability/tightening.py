"""When each screw is done up: as the last of its stack goes on, and not before."""

from __future__ import annotations

from collections.abc import Iterator, Set
from dataclasses import dataclass

from ..model.kinds import DRIVEN
from ..model.known import Known
from .bodies import Bodies, Group, HandledStack
from .order import Plan, Taken
from .tools import Tools


@dataclass(frozen=True)
class Turning:
    """What is turned as one thing goes in."""

    is_loose: bool  # it is a screw or a nut whose stack is not complete yet
    tightens: tuple[int, ...]  # screws that were left loose
    tools: tuple[str, ...]  # its own first


class Tightening:
    def __init__(self, known: Known, whole: Plan, bodies: Bodies, tools: Tools) -> None:
        self._bodies, self._tools = bodies, tools
        plans = list(whole.all_plans())
        self._tool_of = {min(each.group): each.access.tool for plan in plans for each in plan.taken if not each.plan}
        self._never_there = {trapped.body for plan in plans for trapped in plan.trapped}
        self._locknuts = bodies.group([name for name, does in known.functions.of.items() if does.name == "locknut"])

    def of(self, taken: Taken, there: Set[int]) -> Turning:
        """`there` includes what goes in."""
        bodies, group = self._bodies, taken.group
        stacks = dict.fromkeys(stack for body in sorted(group) for stack in bodies.stacks[body])
        needs = {stack: self._needed(stack) for stack in stacks if bodies[stack.fastener].category == "screw"}
        lacking = {stack for stack, needed in needs.items() if not needed <= there}
        closed = [s for s, needed in needs.items() if s not in lacking and needed & group and not needed <= group]
        own = None if taken.plan else min(group)
        is_loose = own is not None and bodies[own].category in DRIVEN and bool(lacking)
        screws = tuple(sorted({*taken.loosened, *(stack.fastener for stack in closed if stack.fastener != own)}))
        is_only_pushed_in = is_loose and own is not None and there.isdisjoint(bodies.threads[own])
        tools = [None if is_only_pushed_in else taken.access.tool, *map(self._tool_of.get, screws)]
        if own is not None and not is_loose and bodies[own].category == "screw":
            tools += self._holding(own, taken, there)
        return Turning(is_loose, screws, tuple(filter(None, tools)))

    def _needed(self, stack: HandledStack) -> Group:
        """A locknut goes on once the nut before it is tight."""
        later = self._locknuts if stack.threaded_into - self._locknuts else frozenset()
        return stack.members - later - self._never_there

    def _holding(self, screw: int, taken: Taken, there: Set[int]) -> Iterator[str | None]:
        """The tools for the nuts that wait for a screw, which is there now."""
        for nut in sorted(self._bodies.threads[screw].keys() & there):
            if self._bodies[nut].category == "nut":
                yield self._tools.access(nut, taken.way.first ^ 1, there).tool
