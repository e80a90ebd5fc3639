"""Find the components that lie in another, and see them about its axis."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...geometry.frames import Array, Frame, norm
from ...geometry.solid import Solid
from ...model.assembly import Assembly, Component
from ...model.parts import StandardPart, Unit
from ...model.verdicts import content_id
from ..recognition import Recognition, RoundShape

# Pieces that should meet are drawn up to this far apart.
PLAY = 0.06


@dataclass(frozen=True, eq=False)
class Member:
    """A component as it lies about another's axis."""

    component: Component
    round: RoundShape | None  # where it is round about that same axis
    low: float
    high: float
    inner: float
    outer: float
    offset: float  # of its centre from the axis


def unit_of(members: list[Component], part: StandardPart | None, frame: Frame) -> Unit:
    """The unit of these members, the largest first. `part` is given in `frame`."""
    members = sorted(members, key=lambda member: (-round(member.volume, 6), member.id))
    ids = tuple(member.id for member in members)
    return Unit(content_id("unit", tuple(sorted(ids))), ids, part and part.moved(members[0].frame.inverse() @ frame))


def can_roll(solid: Solid) -> bool:
    round_faces = [face for face in solid.faces if face.kind != "plane"]
    return (
        0 < len(round_faces) <= 7
        and len(solid.faces) <= len(round_faces) + 2
        and all(f.sense > 0 or f.kind == "freeform" for f in round_faces)
    )


class Search:
    def __init__(self, assembly: Assembly, shapes: Mapping[str, Recognition], taken: set[str]) -> None:
        self._shapes, self.taken = shapes, set(taken)
        self.components = [component for component in assembly if component.solid.key in shapes]
        self.has_rollers = any(can_roll(alike[0].solid) for alike in assembly.by_shape.values())
        self._centers = np.array([component.center for component in self.components]).reshape(-1, 3)
        # Sorted along a slant, since parts stand in rows along the axes.
        self._slant = np.array((0.48, 0.6, 0.64))
        self._order = np.argsort(self._centers @ self._slant)
        self._places = (self._centers @ self._slant)[self._order]

    def recognition(self, component: Component) -> Recognition:
        return self._shapes[component.solid.key]

    def reading(self, component: Component, category: str) -> StandardPart | None:
        return next((r for r in self._shapes[component.solid.key].readings if r.category == category), None)

    def pieces(self, host: Component, axis: Frame, length: float, radius: float, twins: bool = False) -> list[Member]:
        """The other components whose centres lie in a cylinder, which is given in the host's frame."""
        frame = host.frame @ axis
        middle, reach = frame.points(np.array((0, 0, length / 2))) @ self._slant, np.hypot(length / 2, radius)
        near = self._order[slice(*np.searchsorted(self._places, (middle - reach, middle + reach)))]
        local = frame.local(self._centers[near])
        near = near[(local[:, 2] > 0) & (local[:, 2] < length) & (norm(local[:, :2]) < radius)]
        others = [self.components[index] for index in sorted(near.tolist())]
        free = [other for other in others if other.id not in self.taken and other is not host]
        free = [other for other in free if twins or other.solid.key != host.solid.key]
        return [self._piece(other, frame.inverse() @ other.frame) for other in free]

    def _piece(self, component: Component, frame: Frame) -> Member:
        solid, shape = component.solid, self._shapes[component.solid.key].round
        center = frame.points(solid.center)
        offset = float(np.hypot(*center[:2]))
        if shape:
            own = frame @ shape.frame
            if abs(own.axis[2]) > 0.9999 and np.hypot(*own.origin[:2]) < PLAY:
                low, high = sorted((own.origin[2], own.origin[2] + own.axis[2] * shape.length))
                return Member(component, shape, low, high, shape.bore, shape.radius, offset)
        points: Array = np.concatenate([edge.points for edge in solid.edges] or [solid.box])
        if all(face.kind == "sphere" for face in solid.faces):
            radius = solid.faces[0].canonical.radius
            return Member(
                component, None, center[2] - radius, center[2] + radius, offset - radius, offset + radius, offset
            )
        points = frame.points(points)
        radii = norm(points[:, :2])
        return Member(component, None, points[:, 2].min(), points[:, 2].max(), radii.min(), radii.max(), offset)
