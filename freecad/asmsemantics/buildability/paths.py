"""What stands in the way of a body on a straight path."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Set
from dataclasses import dataclass, replace

import numpy as np

from ..geometry import boxes, screw_theory
from ..geometry.frames import Array, Frame, dot, norm, unit
from ..geometry.polyhedron import Polyhedron
from ..geometry.sweep import FAR, Hit, slide, sweep
from ..geometry.tiles import Tiles
from .bodies import Bodies, Group
from .clock import Clock
from .directions import Directions
from .slides import Slides

# A direction that leans into a contact by more than this sine is blocked without a sweep.
_LEANING = 0.03
_ENDLESS = np.array(((0, 0, 0), (0, 0, FAR)))  # added to a box, it gives the lane that the box sweeps


@dataclass(frozen=True)
class Way:
    """A way out: straight along `first`, or along it for `stop` mm and then along `second`."""

    first: int
    stop: float = FAR
    second: int | None = None
    stretched_over: int | None = None  # the seat of a ring that is opened, or closed, to pass it
    ignoring: Group = frozenset()  # what a soft part is bent round, or what the body clashes with as drawn
    snapping: bool = False


class Paths:
    def __init__(self, bodies: Bodies, directions: Directions, slides: Slides, clock: Clock) -> None:
        self.bodies = bodies
        self.directions = directions
        self._solids = bodies.solids
        self.slides, self._clock = slides, clock
        assembly = self._solids.assembly
        names = [name for body in bodies.rows for name in body.components]
        rows = [assembly.index_of[name] for name in names]
        self._sweeping = boxes.grown(_ENDLESS, -self._solids.skin / 2)
        self._starts = np.cumsum([0, *(len(body.components) for body in bodies.rows)])[:-1]
        self._local = assembly.local_boxes[rows], assembly.rotations[rows], assembly.origins[rows]
        self._lanes: dict[int, tuple[Array, Array, Array]] = {}
        self._tiles: dict[int, Tiles] = {}
        self._ahead: dict[tuple[int, int], list[int]] = {}
        self._first_hits: dict[tuple[int, int, int, bool], tuple[float, Hit | None]] = {}
        self._are_hit: dict[tuple[object, ...], bool] = {}
        self._found: dict[tuple[int, int], set[int]] = {}
        self._last: dict[tuple[int, Way], int] = {}
        self._normals: dict[int, tuple[Array, Array]] = {}
        self._pressed: dict[tuple[int, int], list[int]] = {}

    def pressed(self, body: int, direction: int) -> list[int]:
        """The bodies whose contacts it would push into."""
        if (body, direction) not in self._pressed:
            normals, owners = self._contacts(body)
            self._pressed[body, direction] = np.unique(owners[normals @ self.directions[direction] > _LEANING]).tolist()
        return self._pressed[body, direction]

    def blocker(self, body: int, way: Way, present: Set[int]) -> int | None:
        last = self._last.get((body, way))
        if last is None or last not in present:
            last = next(self.blockers(body, way, present), None)
            if last is not None:
                self._last[body, way] = last
        return last

    def blockers(self, body: int, way: Way, present: Set[int]) -> Iterator[int]:
        """Each body present that is in the way, found only when asked for. One may come twice."""
        for other in self.pressed(body, way.first):
            yields = other == way.stretched_over or (way.snapping and self.may_snap(body, other))
            if other in present and other not in way.ignoring and not yields:
                yield other
        if way.second is None:
            for other in self.in_lane(body, way.first):
                if other in present and other not in way.ignoring and self.is_hit(body, other, way):
                    yield other
            return
        lanes = self.lane(way.first)[2]
        for other in self.in_lane(body, way.first):
            if other in present and other not in way.ignoring and lanes[other, 0, 2] - lanes[body, 1, 2] < way.stop:
                hit = self._first_hit(body, other, way.first, way.stop, way.stretched_over == other)
                if hit and hit.amount < way.stop:
                    yield other
        axes, _, lanes = self.lane(way.second)
        for other in self._meeting(body, way.second, lanes[body] + way.stop * self.directions[way.first] @ axes):
            if other in present and other not in way.ignoring and self.is_hit(body, other, way):
                yield other

    def known_blockers(self, body: int, direction: int) -> set[int]:
        """Those that it would push into, and those that its straight way has been found to hit."""
        return self._found.get((body, direction), set()).union(self.pressed(body, direction))

    def not_plainly_blocked(self, body: int, ways: list[Way], likely: Iterable[int]) -> tuple[list[Way], set[int]]:
        """Of ways in two moves, those whose second a glance at these bodies leaves open, and what blocks the rest."""
        seconds = np.array([self.directions[way.first if way.second is None else way.second] for way in ways])
        starts = np.array([way.stop * self.directions[way.first] for way in ways])
        left, blockers = np.arange(len(ways)), set()
        for other in likely:
            if len(left):
                self._clock.check()
                largest = self.bodies[body].components[0], self.bodies[other].components[0]
                if (are_hit := self.slides.plainly_hit(*largest, seconds[left], starts[left])).any():
                    left = left[~are_hit]
                    blockers.add(other)
        return [ways[index] for index in left.tolist()], blockers

    def room(self, body: int, direction: int, present: Set[int]) -> tuple[float, int | None, Array | None]:
        """How far it goes, what stops it, and where."""
        for other in self.pressed(body, direction):
            if other in present:
                return 0.0, other, self.bodies.interfaces[body][other][0].center
        found: tuple[float, int | None, Array | None] = FAR, None, None
        _, _, lanes = self.lane(direction)
        for other in self.in_lane(body, direction):
            if other in present and lanes[other, 0, 2] - lanes[body, 1, 2] < found[0]:
                hit = self._first_hit(body, other, direction, found[0])
                if hit and hit.amount < found[0]:
                    found = hit.amount, other, hit.place
        return found

    def turning(self, body: int, origin: Array, axis: Array, angle: float, present: Set[int]) -> Iterator[int]:
        """The bodies that this one would hit if it were turned in its place."""
        twist = screw_theory.rotation(axis, origin)
        direction = self.directions.number(axis)
        axes, _, lanes = self.lane(direction)
        middle = origin @ axes
        radius = norm(np.abs(lanes[body] - middle).max(axis=0)[:2])
        reach = np.array(((*middle[:2] - radius, lanes[body, 0, 2]), (*middle[:2] + radius, lanes[body, 1, 2])))
        for other in self._tiles[direction].meeting(reach).tolist():
            if other != body and other in present:
                key = "turn", body, other, direction, angle
                if key not in self._are_hit:
                    self._clock.check()
                    names = ((a, b) for a in self.bodies[body].components for b in self.bodies[other].components)
                    pairs = (self._solids.facing(a, b, twist) for a, b in names)
                    self._are_hit[key] = any(sweep(a, b, twist, angle, behind, any_hit=True) for a, b, behind in pairs)
                if self._are_hit[key]:
                    yield other

    def extent(self, group: Group, direction: Array) -> tuple[float, float]:
        heights = [self._solids.vertices(name) @ direction for name in self.bodies.components(group)]
        return float(min(row.min() for row in heights)), float(max(row.max() for row in heights))

    def may_snap(self, body: int, other: int) -> bool:
        return other in self.bodies.near[body] and not (self.bodies[body].part or self.bodies[other].part)

    def _contacts(self, body: int) -> tuple[Array, Array]:
        if body not in self._normals:
            own = self.bodies[body].components
            normals, owners = [np.empty((0, 3))], []
            for other, rows in self.bodies.interfaces[body].items():
                for pair in dict.fromkeys(row.components for row in rows):
                    for block in self._solids.allowance(*pair).normals:
                        normals.append(block if min(pair) in own else -block)
                        owners += [other] * len(block)
            self._normals[body] = np.concatenate(normals), np.array(owners, dtype=np.int64)
        return self._normals[body]

    def lane(self, direction: int) -> tuple[Array, Array, Array]:
        """Axes whose z is the direction, and in them the boxes of the components and of the bodies."""
        if direction not in self._lanes:
            axes = Frame.along(np.zeros(3), self.directions[direction]).rotation
            local, rotations, origins = self._local
            each = boxes.each_moved(local, axes.T @ rotations, origins @ axes)
            low, high = np.minimum.reduceat(each[:, 0], self._starts), np.maximum.reduceat(each[:, 1], self._starts)
            self._lanes[direction] = axes, each, np.stack((low, high), axis=1)
            self._tiles[direction] = Tiles(self._lanes[direction][2])
        return self._lanes[direction]

    def in_lane(self, body: int, direction: int) -> list[int]:
        if (body, direction) not in self._ahead:
            self._ahead[body, direction] = self._meeting(body, direction, self.lane(direction)[2][body])
        return self._ahead[body, direction]

    def _meeting(self, body: int, direction: int, box: Array) -> list[int]:
        """The bodies in the lane that it sweeps from this box: its neighbours first, then the nearest."""
        found = self._tiles[direction].meeting(box + self._sweeping)
        ranked = found[self._lanes[direction][2][found, 0, 2].argsort(kind="stable")].tolist()
        near = self.bodies.near[body]
        return [other for other in ranked if other in near] + [o for o in ranked if o not in near and o != body]

    def _first_hit(self, body: int, other: int, direction: int, limit: float, stretched: bool = False) -> Hit | None:
        """It may lie beyond the limit."""
        reached, first = self._first_hits.get(key := (body, other, direction, stretched), (-1.0, None))
        if not first and reached < limit:
            self._clock.check()
            along = self.directions[direction]
            for a, b in self._in_line(body, other, direction, None):
                until = first.amount if first else limit
                if stretched:
                    mover, obstacle, _ = self._solids.facing(a, b, screw_theory.translation(along))
                    first = slide(self._stretched(body, other, mover), obstacle, along, until) or first
                else:
                    first = self.slides.first(a, b, along, until) or first
            self._first_hits[key] = limit, first
        return first

    def is_hit(self, body: int, other: int, way: Way) -> bool:
        """On the last move of the way."""
        if way.stretched_over == other:
            return self._first_hit(body, other, way.first, FAR, stretched=True) is not None
        snapping = way.snapping and self.may_snap(body, other)
        if (key := (body, other, way.first, way.stop, way.second, snapping)) not in self._are_hit:
            self._clock.check()
            last, start = (
                (way.first, None) if way.second is None else (way.second, way.stop * self.directions[way.first])
            )
            pairs, along = self._in_line(body, other, last, start), self.directions[last]
            if snapping:
                self._are_hit[key] = any(self.slides.is_hit_snapping(a, b, along) for a, b in pairs)
            else:
                self._are_hit[key] = any(self.slides.is_hit(a, b, along, start) for a, b in pairs)
            if self._are_hit[key] and way.second is None and not snapping:
                self._found.setdefault((body, way.first), set()).add(other)
        return self._are_hit[key]

    def _in_line(self, body: int, other: int, direction: int, start: Array | None) -> list[tuple[str, str]]:
        """The pairs of components of two bodies in one lane whose own boxes meet on the way."""
        ours, theirs = self.bodies[body].components, self.bodies[other].components
        if len(ours) == len(theirs) == 1:
            return [(ours[0], theirs[0])]
        axes, each, _ = self.lane(direction)
        swept = each[self._starts[body] :][: len(ours)] + (0 if start is None else start @ axes) + _ENDLESS
        rows, columns = boxes.meet(swept[:, None], each[self._starts[other] :][: len(theirs)]).nonzero()
        return [(ours[row], theirs[column]) for row, column in zip(rows.tolist(), columns.tolist())]

    def _stretched(self, ring: int, seat: int, shape: Polyhedron) -> Polyhedron:
        """The ring opened by its own width, or closed by it where its seat is round it."""
        part = self.bodies[ring].part
        assert part
        spokes = _spokes(shape.vertices, part.origin, part.axis)
        inner, outer = norm(spokes).min(), norm(spokes).max()
        touched = np.concatenate([row.points for row in self.bodies.interfaces[ring][seat]])
        radii = norm(_spokes(touched, part.origin, part.axis))
        opens = part.subtype in ("external", "e_clip") or (
            part.subtype != "internal" and radii.min() - inner < outer - radii.max()
        )
        by = outer - inner if opens else -min(outer - inner, 0.9 * inner)
        return replace(shape, vertices=shape.vertices + by * unit(spokes))


def _spokes(points: Array, origin: Array, axis: Array) -> Array:
    return points - origin - np.multiply.outer(dot(points - origin, axis), axis)
