"""What stands in the way of a body on a straight path."""

from __future__ import annotations

from collections.abc import Iterator, Set
from dataclasses import dataclass, replace

import numpy as np

from ..geometry import boxes, screw_theory
from ..geometry.frames import Array, Frame, dot, norm, unit
from ..geometry.polyhedron import Polyhedron
from ..geometry.sweep import FAR, Hit, slide, sweep
from .bodies import Bodies, Group
from .clock import Clock
from .directions import Directions
from .hooks import slide_snapping

# A direction that leans into a contact by more than this sine is blocked without a sweep.
_LEANING = 0.03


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
    def __init__(self, bodies: Bodies, directions: Directions, clock: Clock) -> None:
        self.bodies = bodies
        self.directions = directions
        self._solids = bodies.solids
        self._clock = clock
        assembly = self._solids.assembly
        names = [name for body in bodies.rows for name in body.components]
        rows = [assembly.index_of[name] for name in names]
        self._row = {name: number for number, name in enumerate(names)}
        self._starts = np.cumsum([0, *(len(body.components) for body in bodies.rows)])[:-1]
        self._local = assembly.local_boxes[rows], assembly.rotations[rows], assembly.origins[rows]
        self._lanes: dict[int, tuple[Array, Array, Array]] = {}
        self._hits: dict[tuple[object, ...], Hit | None] = {}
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
        for other in self._in_lane(body, way.first, None, way.stop):
            if other in present and other not in way.ignoring:
                hit = self._hit(body, other, way, exact=way.second is not None)
                if hit and hit.amount < way.stop:
                    yield other
        if way.second is not None:
            for other in self._in_lane(body, way.second, way.stop * self.directions[way.first], FAR):
                if other in present and other not in way.ignoring and self._hit(body, other, way, second=True):
                    yield other

    def room(self, body: int, direction: int, present: Set[int]) -> tuple[float, int | None, Array | None]:
        """How far it goes, what stops it, and where."""
        for other in self.pressed(body, direction):
            if other in present:
                return 0.0, other, self.bodies.interfaces[body][other][0].center
        found: tuple[float, int | None, Array | None] = FAR, None, None
        _, _, lanes = self.lane(direction)
        for other in self._in_lane(body, direction, None, FAR):
            if other in present and lanes[other, 0, 2] - lanes[body, 1, 2] < found[0]:
                hit = self._hit(body, other, Way(direction), exact=True)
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
        for other in np.flatnonzero(boxes.meet(reach, lanes)).tolist():
            if other != body and other in present:
                key = "turn", body, other, direction, angle
                if key not in self._hits:
                    self._clock.check()
                    names = ((a, b) for a in self.bodies[body].components for b in self.bodies[other].components)
                    pairs = (self._solids.facing(a, b, twist) for a, b in names)
                    hits = (sweep(mover, obstacle, twist, angle, behind) for mover, obstacle, behind in pairs)
                    self._hits[key] = next(filter(None, hits), None)
                if self._hits[key]:
                    yield other

    def extent(self, group: Group, direction: Array) -> tuple[float, float]:
        heights = [self._solids.of(name).vertices @ direction for name in self.bodies.components(group)]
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
        return self._lanes[direction]

    def _in_lane(self, body: int, direction: int, start: Array | None, limit: float) -> list[int]:
        """The bodies in the lane that it sweeps: its neighbours first, then the nearest."""
        axes, _, lanes = self.lane(direction)
        swept = lanes[body] + (0 if start is None else start @ axes) + ((0, 0, 0), (0, 0, limit))
        found = np.flatnonzero(boxes.meet(boxes.grown(swept, -self._solids.skin / 2), lanes))
        ranked = found[np.argsort(lanes[found, 0, 2], kind="stable")].tolist()
        return sorted(
            (other for other in ranked if other != body), key=lambda other: other not in self.bodies.near[body]
        )

    def _hit(self, body: int, other: int, way: Way, exact: bool = False, second: bool = False) -> Hit | None:
        stretched, snapping = way.stretched_over == other, way.snapping and self.may_snap(body, other)
        key = (body, other, way.first, stretched, snapping, *((way.stop, way.second) if second else ()))
        if (*key, True) in self._hits:
            return self._hits[*key, True]
        if (*key, exact) in self._hits:
            return self._hits[*key, exact]
        self._clock.check()
        number = way.second if second and way.second is not None else way.first
        direction = self.directions[number]
        start = way.stop * self.directions[way.first] if second else None
        axes, each, _ = self.lane(number)
        first = None
        for a in self.bodies[body].components:
            swept = each[self._row[a]] + (0 if start is None else start @ axes) + ((0, 0, 0), (0, 0, FAR))
            for b in self.bodies[other].components:
                if (first and not exact) or not boxes.meet(swept, each[self._row[b]]):
                    continue
                mover, obstacle, behind = self._solids.facing(
                    a, b, None if second else screw_theory.translation(direction)
                )
                if stretched:
                    mover, behind = self._stretched(body, other, mover), 0.0
                if snapping and not second:
                    parts = self._solids.assembly[a], self._solids.assembly[b]
                    first = slide_snapping(parts, mover, obstacle, direction, behind) or first
                    continue
                limit = first.amount if first else FAR
                first = slide(mover, obstacle, direction, limit, behind, start, not exact) or first
        self._hits[*key, exact or not first] = first
        return first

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
