"""The bores and journals of a part that lie on a line, however far from touching."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..geometry.frames import Array, Frame
from ..geometry.lines import ROUGHLY, are_parallel, distance_to_line
from ..model.assembly import Component
from ..shapes.description import shape_of


@dataclass(frozen=True, slots=True)
class Stretch:
    """A stretch of one diameter, between two stations of the line."""

    component: str
    diameter: float
    start: float
    end: float
    floors: tuple[float, ...] = ()  # of a bore: the stations at which it is closed

    def shared(self, start: float, end: float) -> float:
        return min(self.end, end) - max(self.start, start)


class Nearby:
    def __init__(self) -> None:
        self._lines: dict[tuple[str, bool], tuple[Array, Array]] = {}

    def bores(self, component: Component, line: Frame, aside: float) -> Iterator[Stretch]:
        """Those whose axes are within `aside` of the line."""
        holes = shape_of(component.solid).holes
        for at, shift, sense in self._on_line(component, line, aside, is_bore=True):
            hole = holes[at]
            ends = min(step.start for step in hole.steps), max(step.end for step in hole.steps)
            floors = tuple(shift + sense * end for end, floor in zip(ends, hole.floors) if floor is not None)
            for step in hole.steps:
                low, high = sorted((shift + sense * step.start, shift + sense * step.end))
                yield Stretch(component.id, step.diameter, low, high, floors)

    def journals(self, component: Component, line: Frame, aside: float) -> Iterator[Stretch]:
        bosses = shape_of(component.solid).bosses
        for at, shift, sense in self._on_line(component, line, aside, is_bore=False):
            low, high = sorted((shift + sense * bosses[at].start, shift + sense * bosses[at].end))
            yield Stretch(component.id, bosses[at].diameter, low, high)

    def _on_line(
        self, component: Component, line: Frame, aside: float, *, is_bore: bool
    ) -> Iterator[tuple[int, float, float]]:
        """The index of each coaxial hole or boss, the station of its origin, and the sense of its axis."""
        key = component.solid.key, is_bore
        if key not in self._lines:
            shape = shape_of(component.solid)
            lines = np.array([(each.origin, each.axis) for each in (shape.holes if is_bore else shape.bosses)])
            self._lines[key] = lines.reshape(-1, 2, 3)[:, 0], lines.reshape(-1, 2, 3)[:, 1]
        (origins, axes), local = self._lines[key], component.frame.inverse() @ line
        is_on = are_parallel(axes, local.axis, ROUGHLY) & (distance_to_line(local.origin, origins, axes) < aside)
        for at in np.flatnonzero(is_on).tolist():
            yield at, float((origins[at] - local.origin) @ local.axis), float(np.sign(axes[at] @ local.axis))
