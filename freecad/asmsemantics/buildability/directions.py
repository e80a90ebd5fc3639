"""The directions in which a body might come out, from its contacts and its shape."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterator, Set

import numpy as np

from ..geometry.frames import Array, cross, norm, perpendicular, unit
from ..geometry.solid import Solid
from ..geometry.surfaces import Surface
from ..model.interfaces import Interface
from ..model.known import Known
from .bodies import Bodies, Group

_SAME = 3e-5  # radians
_MOST_TRIED = 26
_MAIN_AXES = 3
_MOST_PLANES = 4


class Directions:
    """Directions are numbered, so that answers about them can be kept. `n ^ 1` is the opposite of `n`."""

    def __init__(self, known: Known, bodies: Bodies) -> None:
        self.vectors: list[Array] = []
        self._numbers: dict[tuple[float, ...], int] = {}
        self._bodies = bodies
        self._interlocks = known.interlocks
        self._votes: dict[tuple[int, int], dict[int, float]] = {}
        self._axes: dict[int, list[int]] = {}

    def __getitem__(self, number: int) -> Array:
        return self.vectors[number]

    def number(self, vector: Array) -> int:
        vector = unit(vector)
        key = tuple(vector.round(7).tolist())
        if key not in self._numbers:
            gaps = norm(np.reshape(self.vectors, (-1, 3)) - vector)
            if gaps.min(initial=1) > _SAME:
                self.vectors += [vector, -vector]
                self._numbers[key] = len(self.vectors) - 2
            else:
                self._numbers[key] = int(gaps.argmin())
        return self._numbers[key]

    def out_of(self, body: int, present: Set[int]) -> list[int]:
        """The directions in which a body may leave, the likeliest first. A screw has only its axis."""
        part = self._bodies[body].part
        if part and part.category in ("screw", "rivet"):
            out = self.number(-part.axis)
            is_headless = part.head == "none" or (part.corrected and part.head is None)
            return [out, out ^ 1] if is_headless and part.drive in (None, "none") else [out]
        return self.of_group(frozenset((body,)), present)

    def voted(self, group: Group, present: Set[int]) -> list[int]:
        """The directions that the interfaces with the rest suggest, the largest area first."""
        votes: dict[int, float] = defaultdict(float)
        for body in sorted(group):
            for other in sorted((self._bodies.interfaces[body].keys() & present) - group):
                for direction, weight in self._votes_of(body, other).items():
                    votes[direction] += weight
        return sorted(votes, key=lambda direction: -round(votes[direction], 2))

    def of_group(self, group: Group, present: Set[int]) -> list[int]:
        body, ranked = min(group), self.voted(group, present)
        neighbours = sorted((set().union(*(self._bodies.interfaces[member] for member in group)) & present) - group)
        lines = list(dict.fromkeys(direction & ~1 for direction in ranked))[:_MOST_PLANES]
        others = [*self.main_axes(body), *self._crossed(lines), *(self.main_axes(neighbours[0]) if neighbours else ())]
        return list(dict.fromkeys([*ranked[: _MOST_TRIED // 2], *_both_ways(others)]))[:_MOST_TRIED]

    def for_second_move(self, body: int, present: Set[int]) -> list[int]:
        lines = [*self.main_axes(body), *self.out_of(body, present)]
        lines += [axis for other in sorted(self._bodies.near[body] & present)[:2] for axis in self.main_axes(other)]
        return list(dict.fromkeys(_both_ways(lines)))

    def across(self, first: int, seconds: list[int]) -> list[int]:
        """Those of the directions that are worth trying after the first."""
        return [each for each in seconds if abs(self.vectors[each] @ self.vectors[first]) < 0.9][: _MOST_TRIED // 2]

    def main_axes(self, body: int) -> list[int]:
        """A body's main directions, at least three: the axes and normals of its largest faces."""
        name = self._bodies[body].components[0]
        if (stance := self._bodies.solids.stance(name)) not in self._axes:
            component = self._bodies.solids.assembly[name]
            numbers = (self.number(component.frame.directions(axis)) for axis in _main_axes(component.solid))
            self._axes[stance] = list(dict.fromkeys(numbers))
        return self._axes[stance]

    def _crossed(self, lines: list[int]) -> Iterator[int]:
        for a, b in itertools.combinations(lines, 2):
            if norm(both := cross(self.vectors[a], self.vectors[b])) > 0.02:
                yield self.number(both)

    def _votes_of(self, body: int, other: int) -> dict[int, float]:
        if (body, other) not in self._votes:
            votes: dict[int, float] = defaultdict(float)
            own = self._bodies[body].components
            rows = self._bodies.interfaces[body][other]
            for row in sorted(rows, key=lambda row: -row.shared_area)[:40]:
                for vector, weight in _suggested(row, 1 if row.components[0] in own else -1):
                    votes[self.number(vector)] += weight
            for pair in dict.fromkeys(row.components for row in rows):
                for interlock in self._interlocks.between(*pair):
                    for vector in interlock.directions:
                        votes[self.number(-vector if interlock.components[0] in own else vector)] += 1.0
            self._votes[body, other] = votes
        return self._votes[body, other]


def _main_axes(solid: Solid) -> list[Array]:
    sizes = norm(solid.face_boxes[:, 1] - solid.face_boxes[:, 0])
    surfaces = (solid.faces[index].surface for index in np.argsort(-sizes.round(3), kind="stable"))
    axes: list[Array] = []
    for surface in itertools.islice(surfaces, 40):
        if isinstance(surface, Surface) and surface.kind != "sphere" and len(axes) < _MAIN_AXES:
            axes += [] if any(abs(surface.axis @ axis) > 0.999 for axis in axes) else [surface.axis]
    axes = axes or [np.array((0.0, 0.0, 1.0))]
    second = axes[1] if len(axes) > 1 else perpendicular(axes[0])
    return [*axes, second, cross(axes[0], second)]


def _both_ways(lines: list[int]) -> list[int]:
    return [direction for line in lines for direction in (line, line ^ 1)]


def _suggested(row: Interface, side: int) -> Iterator[tuple[Array, float]]:
    """Weighted directions off a seat, along a bore, or out of a cradle. `side` is 1 for the first component."""
    weight = (row.area or 1.0) * (0.1 if row.kind == "clearance" else 1.0)
    axis = row.axis
    if axis is not None and row.geometry == "plane":
        yield -side * axis, weight
        return
    if axis is not None:
        yield axis, weight
        yield -axis, weight
    if len(row.normals) and norm(mean := row.normals.mean(axis=0)) > 0.5:
        yield -side * mean, weight / 2
