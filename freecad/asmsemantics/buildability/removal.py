"""What must come off to replace a part."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ..geometry.sweep import FAR
from ..model.buildability import Insertion, Removal, Step
from .bodies import Group
from .exits import Exits
from .paths import Way
from .tools import Tools


@dataclass(frozen=True)
class _Out:
    """Groups that come off in this order, and the way of the last."""

    groups: tuple[Group, ...]
    way: Way | None

    @property
    def cost(self) -> tuple[int, int]:
        return sum(map(len, self.groups)), len(self.groups)


def removal(component: str, sequence: tuple[Step, ...], there: Iterable[str], exits: Exits, tools: Tools) -> Removal:
    """`there` names the components that have no step."""
    bodies = exits.bodies
    body = bodies.index[component]
    groups: tuple[Group, ...] = ()
    fixed = bodies.group(tuple(there))
    while True:
        out = _Search(sequence, fixed, exits, tools).target(body)
        if out is None:
            return Removal(component, (), bodies[body].components, None)
        groups += out.groups
        inner = next((step.steps for step in sequence if component in step.components), ())
        if len(out.groups[-1]) == 1 or not inner:
            break
        sequence, fixed = inner, frozenset()
    direction = exits.paths.directions[out.way.first] if out.way else -sequence[0].direction
    return Removal(component, tuple(map(bodies.components, groups[:-1])), bodies.components(groups[-1]), direction)


class _Search:
    """A body may wait only for those that the sequence puts in after it, so the search ends, and always succeeds."""

    def __init__(self, sequence: tuple[Step, ...], fixed: Group, exits: Exits, tools: Tools) -> None:
        self._exits, self._tools, self._paths, self._bodies = exits, tools, exits.paths, exits.bodies
        self._rank = dict.fromkeys(fixed, -1)
        for insertion in _flattened(sequence):
            self._rank |= dict.fromkeys(self._bodies.group(insertion.components), len(self._rank))
        self._planned: dict[int, Insertion] = {}
        for step in sequence:
            for insertion in step.insertions:
                members = self._bodies.group(insertion.components)
                self._planned |= dict.fromkeys(members, insertion)
                self._rank |= dict.fromkeys(members - self._rank.keys(), -1)
        self._present = frozenset(self._rank)
        self._found: dict[int, _Out] = {}

    def target(self, body: int) -> _Out | None:
        """The part itself may also wait for earlier ones, if they do not wait for it."""
        if body not in self._planned:
            return None
        options = [self._out(body)]
        for way in self._exits.straight(body, self._present):
            option = self._singly(body, way, later_than=0)
            if option and all(body not in group for group in option.groups[:-1]):
                options.append(option)
        return min(options, key=lambda out: out.cost)

    def _out(self, body: int) -> _Out:
        if body not in self._found:
            best = self._as_planned(body)
            for way in self._exits.straight(body, self._present):
                if best.cost[0] == 1:
                    break
                option = self._singly(body, way, self._rank[body]) if self._rank[body] >= 0 else None
                best = option if option and option.cost < best.cost else best
            self._found[body] = best
        return self._found[body]

    def _as_planned(self, body: int) -> _Out:
        insertion = self._planned[body]
        group = self._bodies.group(insertion.components)
        last = max(self._rank[member] for member in group)
        later = frozenset(other for other in self._planned if self._rank[other] > last)
        if not insertion.moves:
            return self._after(later, group, None)
        *aside, final = (self._paths.directions.number(-move.direction) for move in insertion.moves)
        way = Way(final, insertion.moves[-1].distance if aside else FAR, aside[0] if aside else None)
        needs: set[int] = set()
        for member in group:
            needs.update(self._paths.blockers(member, way, later))
            needs.update(later.intersection(self._exits.holders(member, self._present, lenient=False)))
        if len(group) == 1:
            self._make_room(body, way, needs, later)
        return self._after(needs, group, way)

    def _singly(self, body: int, way: Way, later_than: int) -> _Out | None:
        may_go = frozenset(other for other in self._planned if self._rank[other] > later_than and other != body)
        needs: set[int] = set()
        for source in self._exits.holders(body, self._present, False), self._paths.blockers(body, way, self._present):
            for other in source:
                if other not in may_go:
                    return None
                needs.add(other)
        return self._after(needs, frozenset((body,)), way) if self._make_room(body, way, needs, may_go) else None

    def _make_room(self, body: int, way: Way, needs: set[int], may_go: Group) -> bool:
        """Add to the needs what keeps a tool away."""
        while not (access := self._tools.access(body, way.first, self._present - needs)).fits:
            options = [miss.blockers & may_go for miss in access.misses if miss.blockers & may_go]
            if not options:
                return False
            needs.add(max(frozenset().union(*options), key=lambda other: (sum(other in row for row in options), other)))
        return True

    def _after(self, needs: Iterable[int], group: Group, way: Way | None) -> _Out:
        groups: list[Group] = []
        gone: set[int] = set()
        for other in sorted(needs, key=self._rank.__getitem__, reverse=True):
            for earlier in () if other in gone else self._out(other).groups:
                groups += [earlier - gone] if earlier - gone else []
                gone |= earlier
        return _Out((*groups, group), way)


def _flattened(sequence: tuple[Step, ...]) -> Iterator[Insertion]:
    for step in sequence:
        yield from _flattened(step.steps) if step.steps else step.insertions
