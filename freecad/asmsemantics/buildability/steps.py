"""A plan for taking apart, read backwards as steps of assembly."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Hashable

import numpy as np

from ..geometry import boxes
from ..geometry.frames import Array, norm
from ..model.buildability import Insertion, Move, Step
from ..model.verdicts import content_id
from .bodies import Group
from .order import Plan, Taken
from .paths import Paths, Way

# The air that is left round a part that is drawn apart, as shares of the assembly's size and of its own.
_GAP = 0.02, 0.15


def steps_of(plan: Plan, paths: Paths) -> tuple[Step, ...]:
    bodies = paths.bodies
    there = set(plan.present)
    layout = _Layout(paths, there)
    steps = []
    if plan.complete:
        names = bodies.components(there)
        # It is set down the way that most things come after it.
        usual = Counter(taken.way.first for taken in plan.taken).most_common(1)
        down = -paths.directions[usual[0][0]] if usual else np.array((0.0, 0.0, -1.0))
        steps.append(Step(content_id("step", names), names, down, insertions=(Insertion(names, (), np.zeros(3)),)))
    for _, run in itertools.groupby(reversed(plan.taken), key=_sameness):
        alike = list(run)
        group = frozenset().union(*(taken.group for taken in alike))
        first, way = alike[0], alike[0].way
        names = bodies.components(group)
        clashing = frozenset().union(*(bodies.clashing[body] for body in group))
        bends = any(bodies[body].bends or bodies[body].category == "rivet" for body in group)
        bends &= first.plan is None and bool(way.ignoring)
        ignored = frozenset().union(*(taken.way.ignoring for taken in alike)) & clashing
        steps.append(
            Step(
                content_id("step", names),
                names,
                -paths.directions[way.first],
                first.access.tool,
                obstructed=any(taken.way.second is not None or taken.access.misses for taken in alike),
                insertions=tuple(layout.add(taken.group, taken.way) for taken in alike),
                steps=steps_of(first.plan, paths) if first.plan and first.plan.complete and first.plan.taken else (),
                tightens=bodies.components({screw for taken in alike for screw in taken.loosened}),
                deforms=bends or way.snapping or way.stretched_over is not None,
                touches=all(any(bodies.touching[body] & there for body in taken.group) for taken in alike),
                through=() if bends else bodies.components(ignored),
            )
        )
        there |= group
    return tuple(steps)


def _sameness(taken: Taken) -> Hashable:
    return (taken.group if taken.plan else taken.pattern), taken.way.first, taken.access.tool


class _Layout:
    """Where each thing starts its path, and where it stands in the exploded view."""

    def __init__(self, paths: Paths, there: set[int]) -> None:
        self._paths = paths
        self._order = dict.fromkeys(sorted(there), 0)
        self._offsets = np.zeros((len(paths.bodies), 3))
        whole = paths.lane(paths.directions.number(np.array((0.0, 0.0, 1.0))))[2]
        self._size = float(norm(whole[:, 1].max(axis=0) - whole[:, 0].min(axis=0)))

    def add(self, group: Group, way: Way) -> Insertion:
        directions, bodies = self._paths.directions, self._paths.bodies
        last = way.first if way.second is None else way.second
        aside = np.zeros(3) if way.second is None else way.stop * directions[way.first]
        moves = [Move(-directions[last], self._clear(group, last, aside, np.zeros_like(self._offsets)))]
        if way.second is not None:
            moves.append(Move(-directions[way.first], way.stop))
        # It rides on the latest thing that it rests on.
        supports = [other for body in group for other in bodies.near[body] if other in self._order]
        start = aside + (self._offsets[max(supports, key=self._order.__getitem__)] if supports else 0)
        exploded = start + self._clear(group, last, start, self._offsets) * directions[last]
        self._offsets[sorted(group)] = exploded
        self._order |= dict.fromkeys(group, len(self._order))
        return Insertion(bodies.components(group), tuple(moves), exploded)

    def _clear(self, group: Group, direction: int, start: Array, offsets: Array) -> float:
        """How far it goes from `start` until it is past the boxes of all that is there."""
        axes, _, lanes = self._paths.lane(direction)
        own = boxes.box_of(lanes[sorted(group)].reshape(-1, 3)) + start @ axes
        earlier = list(self._order)
        others = lanes[earlier] + (offsets[earlier] @ axes)[:, None]
        beside = ((others[:, 0, :2] < own[1, :2] - 0.1) & (others[:, 1, :2] > own[0, :2] + 0.1)).all(axis=1)
        gap = max(_GAP[0] * self._size, min(_GAP[1] * float(norm(own[1] - own[0])), 3 * _GAP[0] * self._size))
        distance = gap
        for low, high in sorted(others[beside, :, 2].tolist()):
            if low < own[1, 2] + distance + gap:
                distance = max(distance, high - own[0, 2] + gap)
        return distance
