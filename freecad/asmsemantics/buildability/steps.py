"""A plan for taking apart, read backwards as steps of assembly."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Hashable, Iterator
from dataclasses import dataclass

import numpy as np

from ..geometry import boxes
from ..geometry.frames import Array, norm
from ..geometry.tiles import Tiles
from ..model.buildability import Insertion, Step, Stroke
from ..model.known import Known
from ..model.verdicts import content_id
from ..shapes.description import shape_key
from .bodies import Group
from .naming import names_of
from .order import Plan, Taken
from .paths import Paths, Way
from .tightening import Tightening, Turning
from .tools import Tools

# The air that is left round a part that is drawn apart, as shares of the assembly's size and of its own.
_GAP = 0.02, 0.15
_THROUGH = np.array(((0, 0, -np.inf), (0, 0, np.inf)))


@dataclass(frozen=True, eq=False)
class _Fitting:
    taken: Taken
    turning: Turning
    touches: bool


class Steps:
    def __init__(self, known: Known, whole: Plan, paths: Paths, tools: Tools) -> None:
        self._paths, self._bodies = paths, paths.bodies
        self._names = names_of(known, paths.bodies)
        self._tightening = Tightening(known, whole, paths.bodies, tools)

    def of(self, plan: Plan) -> tuple[Step, ...]:
        layout, steps = _Layout(self._paths, set(plan.present)), []
        if plan.complete:
            names = self._bodies.components(plan.present)
            # It is set down the way that most things come after it.
            usual = Counter(taken.way.first for taken in plan.taken).most_common(1)
            down = -self._paths.directions[usual[0][0]] if usual else np.array((0.0, 0.0, -1.0))
            base = Insertion(names, (), np.zeros(3), self._names[plan.base])
            steps.append(Step(content_id("step", names), names, down, insertions=(base,)))
        steps += [self._step(list(run), layout) for _, run in itertools.groupby(self._fittings(plan), self._sameness)]
        return tuple(steps)

    def _fittings(self, plan: Plan) -> Iterator[_Fitting]:
        there = set(plan.present)
        for taken in reversed(plan.taken):
            touches = any(
                not there.isdisjoint((*self._bodies.touching[b], *self._bodies.interfaces[b])) for b in taken.group
            )
            there |= taken.group
            yield _Fitting(taken, self._tightening.of(taken, there), touches)

    def _sameness(self, fitting: _Fitting) -> Hashable:
        """Equal parts share a step, from whichever side they come."""
        taken, turning = fitting.taken, fitting.turning
        if taken.plan:
            return taken.group
        return self._names[min(taken.group)], self._shapes(min(taken.group)), turning.is_loose

    def _shapes(self, body: int) -> Hashable:
        """Parts that differ may have one label; a fastener's name says all."""
        part = self._bodies[body]
        return None if part.is_fastener else shape_key(self._bodies.solids.assembly, part.components[0])

    def _step(self, fittings: list[_Fitting], layout: _Layout) -> Step:
        bodies, alike = self._bodies, [fitting.taken for fitting in fittings]
        group = frozenset().union(*(taken.group for taken in alike))
        first, names = alike[0], bodies.components(group)
        clashing = frozenset().union(*(bodies.clashing[body] for body in group))
        bends = any(bodies[body].bends or bodies[body].category == "rivet" for body in group)
        bends &= first.plan is None and any(taken.way.ignoring for taken in alike)
        ignored = frozenset().union(*(taken.way.ignoring for taken in alike)) & clashing
        tools = tuple(dict.fromkeys(tool for fitting in fittings for tool in fitting.turning.tools))
        return Step(
            content_id("step", names),
            names,
            -self._paths.directions[first.way.first],
            next(iter(tools), None),
            obstructed=any(taken.way.second is not None or taken.access.misses for taken in alike),
            insertions=tuple(
                layout.add(taken.group, taken.way, self._names[taken.plan.base if taken.plan else min(taken.group)])
                for taken in alike
            ),
            steps=self.of(first.plan) if first.plan and first.plan.complete and first.plan.taken else (),
            tightens=bodies.components({screw for fitting in fittings for screw in fitting.turning.tightens} - group),
            deforms=bends or any(taken.way.snapping or taken.way.stretched_over is not None for taken in alike),
            touches=all(fitting.touches for fitting in fittings),
            through=() if bends else bodies.components(ignored),
            tools=tools,
            loose=fittings[0].turning.is_loose,
            slides_under=any(taken.loosened for taken in alike),
        )


class _Layout:
    """Where each thing starts its path, and where it stands in the exploded view."""

    def __init__(self, paths: Paths, there: set[int]) -> None:
        self._paths = paths
        self._order = dict.fromkeys(sorted(there), 0)
        self._sequence = list(self._order)
        self._offsets: dict[int, Array] = dict.fromkeys(there, np.zeros(3))
        # By direction, and as built or exploded: the boxes of the first so many of the sequence.
        self._tiles: dict[tuple[int, bool], tuple[Tiles, Array, int]] = {}
        whole = paths.lane(paths.directions.number(np.array((0.0, 0.0, 1.0))))[2]
        self._size = float(norm(whole[:, 1].max(axis=0) - whole[:, 0].min(axis=0)))

    def add(self, group: Group, way: Way, name: str) -> Insertion:
        directions, bodies = self._paths.directions, self._paths.bodies
        last = way.first if way.second is None else way.second
        aside = np.zeros(3) if way.second is None else way.stop * directions[way.first]
        moves = [Stroke(-directions[last], self._clear(group, last, aside, is_exploded=False))]
        if way.second is not None:
            moves.append(Stroke(-directions[way.first], way.stop))
        # It rides on the latest thing that it rests on.
        supports = [other for body in group for other in bodies.near[body] if other in self._order]
        start = aside + (self._offsets[max(supports, key=self._order.__getitem__)] if supports else 0)
        exploded = start + self._clear(group, last, start, is_exploded=True) * directions[last]
        self._offsets |= dict.fromkeys(group, exploded)
        self._sequence += group
        self._order |= dict.fromkeys(group, len(self._order))
        return Insertion(bodies.components(group), tuple(moves), exploded, name)

    def _clear(self, group: Group, direction: int, start: Array, is_exploded: bool) -> float:
        """How far it goes from `start` until it is past the boxes of all that is there."""
        axes, _, lanes = self._paths.lane(direction)
        own = boxes.box_of(lanes[sorted(group)].reshape(-1, 3)) + start @ axes
        tiles, placed = self._seen_along(direction, is_exploded)
        others = placed[tiles.meeting(own + _THROUGH)]
        beside = ((others[:, 0, :2] < own[1, :2] - 0.1) & (others[:, 1, :2] > own[0, :2] + 0.1)).all(axis=1)
        gap = max(_GAP[0] * self._size, min(_GAP[1] * float(norm(own[1] - own[0])), 3 * _GAP[0] * self._size))
        distance = gap
        for low, high in sorted(others[beside, :, 2].tolist()):
            if low < own[1, 2] + distance + gap:
                distance = max(distance, high - own[0, 2] + gap)
        return distance

    def _seen_along(self, direction: int, is_exploded: bool) -> tuple[Tiles, Array]:
        """The boxes of all that is there, in the axes of the lane."""
        axes, _, lanes = self._paths.lane(direction)
        key = direction, is_exploded
        tiles, placed, count = self._tiles.get(key) or (Tiles(lanes, is_empty=True), lanes.copy(), 0)
        if fresh := self._sequence[count:]:
            if is_exploded:
                placed[fresh] += (np.array([self._offsets[body] for body in fresh]) @ axes)[:, None]
            tiles.put(np.array(fresh), placed[fresh])
        self._tiles[key] = tiles, placed, len(self._sequence)
        return tiles, placed
