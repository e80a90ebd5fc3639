"""What two parts would shut in if they were one piece."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

import numpy as np

from ..geometry import boxes
from ..geometry.frames import Array, Frame
from ..geometry.polyhedron import Polyhedron
from ..geometry.sweep import crossing, slide
from ..kernel.closed_mesh import closed_meshes
from ..kernel.workers import Failure
from ..model.dfa import Assessment
from ..model.interfaces import Planar
from ..model.known import Known
from .roles import Roles

_SKIN = 0.08  # mm, beyond the mesh's own error: a press fit holds nothing captive
_PROBE = 0.1  # of the smaller part's width: a hollow with no wider opening cannot be made in one piece
_LARGEST_SOLIDS = 3  # of an item, which stand for it
_PLACED_KEPT = 32  # polyhedra, with their views
_SQUARE = np.array(((-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)))


class Captives:
    def __init__(self, known: Known, roles: Roles, of: Mapping[str, Assessment], items: Sequence[str]) -> None:
        self._known, self._roles, self._of = known, roles, of
        self._items = [item for item in items if not roles.is_fastener(item)]
        extents = [np.concatenate([known.assembly[name].box for name in roles.item_of[item]]) for item in self._items]
        self._tree = boxes.BoxTree(np.reshape([boxes.box_of(corners) for corners in extents], (-1, 2, 3)))
        solids = (name for item in self._items for name in roles.item_of[item][:_LARGEST_SOLIDS])
        self._meshes = closed_meshes(known, [known.assembly[name] for name in solids])
        self._own: dict[str, Polyhedron] = {}
        self._shape = lru_cache(_PLACED_KEPT)(self._placed)
        self._blocked: dict[tuple[str, str, int], bool] = {}

    def can_tell(self, *parts: str) -> bool:
        return not any(isinstance(self._meshes[self._known.assembly[part].solid.key], Failure) for part in parts)

    def held_by(self, first: str, second: str) -> str | None:
        """An item that the two together leave no straight way out, though one of them alone would."""
        around = boxes.box_of(np.concatenate([self._known.assembly[name].box for name in (first, second)]))
        for item in (self._items[index] for index in sorted(self._tree.meeting(around[None])[1].tolist())):
            ways = range(6)
            if item in (first, second) or not all(
                self._blocks(first, item, way) or self._blocks(second, item, way) for way in ways
            ):
                continue
            touched = {row.other(name) for name in self._roles.item_of[item] for row in self._known.interfaces.of(name)}
            if {first, second} <= touched or not any(
                all(self._blocks(part, item, way) for way in ways) for part in (first, second)
            ):
                return item
        return None

    def covers(self, cover: str, housing: str, item: str) -> bool:
        """Whether the housing is round the item, and the cover closes one of the ways that it leaves open."""
        closed = [self._blocks(housing, item, way) for way in range(6)]
        return sum(closed) > 2 and any(self._blocks(cover, item, way) for way in range(6) if not closed[way])

    def close_a_hollow(self, first: str, second: str) -> bool:
        """Whether there is a closed space in the middle of the face on which they meet."""
        seats = [row for row in self._known.interfaces.between(first, second) if isinstance(row, Planar)]
        if not seats:
            return False
        seat = max(seats, key=lambda row: row.shared_area)
        frame, shapes = Frame.along(seat.center, seat.axis), [self._shape(name) for name in seat.components]
        half = _PROBE / 2 * min(sorted(self._of[name].form.envelope.extents)[1] for name in (first, second))
        across = Polyhedron.prism(half * _SQUARE, -4 * _SKIN, 4 * _SKIN).moved(frame)
        for shape, (low, high) in zip(shapes, ((-2 * _SKIN, -_SKIN), (_SKIN, 2 * _SKIN))):
            probe = Polyhedron.prism(half * _SQUARE, low, high).moved(frame)
            if crossing(across, shape) is None and all(
                any(slide(probe, each, way, any_hit=True) for each in shapes) for way in _both_ways(frame.rotation)
            ):
                return True
        return False

    def _blocks(self, part: str, item: str, way: int) -> bool:
        if (part, item, way) not in self._blocked:
            axes = self._known.assembly[item].frame.rotation @ self._of[item].form.envelope.frame.rotation
            movers = self._solids_in_line(item, part, axes, way)
            direction = _both_ways(axes)[way]
            self._blocked[part, item, way] = any(
                slide(each, self._shape(part), direction, any_hit=True) for each in movers
            )
        return self._blocked[part, item, way]

    def _solids_in_line(self, item: str, part: str, axes: Array, way: int) -> Iterator[Polyhedron]:
        assembly, to_axes = self._known.assembly, Frame(axes.T, np.zeros(3))
        obstacle = boxes.moved(assembly[part].solid.box, to_axes @ assembly[part].frame)
        for name in self._roles.item_of[item][:_LARGEST_SOLIDS]:
            lane = boxes.grown(boxes.moved(assembly[name].solid.box, to_axes @ assembly[name].frame), -_SKIN)
            lane[int(way < 3), way % 3] = np.inf if way < 3 else -np.inf
            if boxes.meet(lane, obstacle) and self.can_tell(name):
                yield self._shape(name)

    def _placed(self, name: str) -> Polyhedron:
        component = self._known.assembly[name]
        if (key := component.solid.key) not in self._own:
            mesh = self._meshes[key]
            assert not isinstance(mesh, Failure)
            self._own[key] = Polyhedron.inside(mesh.vertices, mesh.triangles, _SKIN + mesh.deflection)
        return self._own[key].moved(component.frame)


def _both_ways(axes: Array) -> Array:
    return np.concatenate((axes.T, -axes.T))
