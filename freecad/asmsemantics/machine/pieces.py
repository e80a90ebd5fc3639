"""What bodies are built from. An item is one piece, but for what turns inside it, which is a port of its own."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from ..geometry.frames import Array, unit
from ..geometry.lines import ROUGHLY, are_parallel, distance_to_line
from ..model import kinds
from ..model.interfaces import Cylindrical
from ..model.items import Item, Output
from ..model.known import Known

# Hardware and ports are no bodies by themselves. What bends, or is no part of the product, ties nothing together.
Role = Literal["part", "hardware", "port", "aside"]
# A pin may as well be a shaft or a guide rod, which only its sites tell.
_HARDWARE = (kinds.FASTENERS | kinds.CARRIED | {"bearing"}) - {"pin", "dowel_pin"}
_DRIVING = frozenset({"gear", "pulley", "coupling", "lead_screw"})
_TOMMY_BAR = 3.5  # its least length, over that of its hole
_BULKY = 0.5  # a volume, over that of the part in which it sits
_SLACK = 0.15  # mm


@dataclass(eq=False, slots=True)
class Piece:
    number: int
    components: list[str]  # a port may have none
    item: Item
    kind: str | None  # its function, or else what it is
    role: Role
    is_driving: bool  # it is there to pass a turn on
    ports: list[Port] = field(default_factory=list)
    meshes: list[ToothContact] = field(default_factory=list)


@dataclass(frozen=True, eq=False, slots=True)
class ToothContact:
    """Where a piece's teeth meet those of its mate, and along which way they push."""

    mate: Piece
    point: Array
    way: Array


@dataclass(frozen=True, eq=False, slots=True)
class Port:
    """A bearing's inner ring, a rod end's ball or an actuator's output, and the cylinder that it fills."""

    piece: Piece
    kind: Literal["bearing", "ball", "output"]
    origin: Array
    axis: Array
    radius: float
    first_station: float = -np.inf
    drives: bool = False

    def share_of(self, points: Array) -> float:
        """The share of the points that lie on it."""
        within = distance_to_line(points, self.origin, self.axis) < self.radius + _SLACK
        return float(np.mean(within & ((points - self.origin) @ self.axis > self.first_station - _SLACK)))


def tooth_forces(known: Known) -> Iterator[tuple[tuple[str, str], Array]]:
    """Each two components whose teeth mesh, with the wrench (6,) between them."""
    for pair in known.mobility.pairs:
        for constraint in pair.constraints:
            if constraint.role == "mesh" and len(forces := constraint.directions.transferred):
                yield pair.components, forces[0]


class Pieces:
    """`apart` are components that must be pieces of their own, because a joint has been set within their item."""

    def __init__(self, known: Known, apart: Iterable[str] = ()) -> None:
        self._known = known
        self._fastenings = {each.fastener: each for each in known.functions.fastenings}
        self.all: list[Piece] = []
        self.of: dict[str, Piece] = {}
        opened = {known.items.of[component] for component in apart}
        for item in known.items:
            if item in opened:
                for component in item.components:
                    self._add([component], item, None, "part")
            else:
                self._add_item(item)
        for belt in (name for piece in self.all if piece.kind == "belt" for name in piece.components):
            for interface in known.interfaces.of(belt):
                self.of[interface.other(belt)].is_driving = True
        self._add_meshes()

    def at(self, component: str, points: Array) -> Piece | None:
        """The piece of a component on which points lie. None for a face that spans both rings of a bearing."""
        piece = self.of[component]
        for port in piece.ports:
            share = port.share_of(points)
            if share > 0.95:
                return port.piece
            if port.kind == "bearing" and share > 0.05:
                return None
        return piece

    def about(self, component: str, center: Array, axis: Array, radius: float, half_length: float = 0.0) -> Piece:
        """The piece of a component to which a hole or a boss belongs. One that reaches a port is the port's."""
        piece = self.of[component]
        for port in piece.ports:
            reach = distance_to_line(center, port.origin, port.axis) + radius
            station = (center - port.origin) @ port.axis + half_length
            is_on_it = reach < port.radius + _SLACK and station > port.first_station - _SLACK
            if is_on_it and are_parallel(axis, port.axis, ROUGHLY):
                return port.piece
        return piece

    def _add(self, components: list[str], item: Item, kind: str | None, role: Role) -> Piece:
        piece = Piece(len(self.all), components, item, kind, role, kind in _DRIVING)
        self.all.append(piece)
        self.of.update(dict.fromkeys(components, piece))
        return piece

    def _add_meshes(self) -> None:
        for names, force in tooth_forces(self._known):
            first, second = (self.of[name] for name in names)
            if first.item is not second.item and "aside" not in (first.role, second.role):
                point = np.mean([each.center for each in self._known.interfaces.between(*names)], axis=0)
                first.meshes.append(ToothContact(second, point, unit(force[3:])))
                second.meshes.append(ToothContact(first, point, unit(force[3:])))

    def _add_item(self, item: Item) -> None:
        functions = self._known.functions
        function = functions.of.get(item.components[0])
        kind = item.kind if item.source == "bought" else functions.kind(item.components[0])
        if (part := functions.standard_parts.get(item.components[0])) and part.subtype == "rack":
            kind = "rack"
        role: Role = "part"
        if item.surplus or kind in kinds.DEFORMABLE or (function and function.deformable):
            role = "aside"
        elif kind in kinds.MALE_THREADED and (self._has_tommy_bar(item) or self._is_a_member(item, kind)):
            kind = None  # it is a spindle, a piston or a barrel, and fastens nothing
        elif kind in _HARDWARE:
            role = "hardware"
        turning = {component for output in item.outputs for component in output.components}
        case = [name for name in item.components if name not in turning]
        if role == "aside" or not case:
            self._add(list(item.components), item, kind, role)
            return
        piece = self._add(case, item, kind, role)
        for output in item.outputs:
            piece.ports.append(self._output(piece, output))
        if kind == "bearing" and (ring := self._inner_ring(piece)):
            piece.ports.append(ring)
        elif kind == "bearing":
            piece.role = "part"  # its bore is not known, so the shaft turns in it as in a plain one
        if kind == "rod_end" and (ball := self._ball(piece)):
            piece.ports.append(ball)

    def _has_tommy_bar(self, screw: Item) -> bool:
        """Whether a bar passes across a screw and stands out far enough to turn it by hand, as no split pin does."""
        name, assembly = screw.components[0], self._known.assembly
        return any(
            isinstance(hole, Cylindrical)
            and hole.shaft != name
            and assembly[hole.other(name)].solid.size > _TOMMY_BAR * (hole.span[1] - hole.span[0])
            and distance_to_line(assembly[name].center, hole.origin, hole.axis) > 2 * hole.shaft_radius
            for hole in self._known.interfaces.of(name)
        )

    def _is_a_member(self, screw: Item, kind: str) -> bool:
        """Whether it holds nothing to what it is screwed into, and is about as bulky as that."""
        assembly, fastening = self._known.assembly, self._fastenings.get(screw.components[0])
        if not fastening or fastening.clamps or fastening.grips or kind == "lead_screw" or screw.correction:
            return False
        hosts = [assembly[name].volume for name in fastening.threaded_into]
        return bool(hosts) and assembly[fastening.fastener].volume > _BULKY * max(hosts)

    def _output(self, case: Piece, output: Output) -> Port:
        """Outputs on one line are one: a servo's idler turns with its horn, a motor's rear shaft with its front."""
        in_line = (
            port.piece
            for port in case.ports
            if case.kind != "gearbox" and are_parallel(port.axis, output.axis, ROUGHLY)
            if distance_to_line(output.origin, port.origin, port.axis) < 0.2 * output.radius
        )
        piece = next(in_line, None) or self._add([], case.item, None, "port")
        piece.components += output.components
        self.of.update(dict.fromkeys(output.components, piece))
        # An outrunner's whole end turns.
        size = self._known.assembly[case.item.components[0]].solid.size
        is_bell = case.kind == "motor" and not output.length and output.radius > 0.1 * size
        return Port(
            piece, "output", output.origin, output.axis, size / 2 if is_bell else output.radius, 0.0, output.drives
        )

    def _inner_ring(self, bearing: Piece) -> Port | None:
        item = bearing.item
        center, axis, sizes = item.center, item.axis, item.dimensions
        if part := self._known.functions.standard_parts.get(item.components[0]):
            placed = part.moved(self._known.assembly[item.components[0]].frame)
            center, axis, sizes = placed.center, placed.axis, placed.dimensions
        if center is None or axis is None or "inner_diameter" not in sizes:
            return None
        bore = sizes["inner_diameter"]
        middle = (bore + sizes.get("outer_diameter", 2 * bore)) / 4
        return Port(self._add([], item, None, "port"), "bearing", center, axis, middle)

    def _ball(self, rod_end: Piece) -> Port | None:
        item, assembly = rod_end.item, self._known.assembly
        if item.center is None or item.axis is None:
            return None
        bore = item.dimensions.get("inner_diameter", 0.0)
        balls = [
            name
            for name in rod_end.components[1:]
            if np.linalg.norm(assembly[name].center - item.center) < 0.1 * assembly[name].solid.size
        ]
        rod_end.components = [name for name in rod_end.components if name not in balls]
        return Port(self._add(balls, item, None, "port"), "ball", item.center, item.axis, 0.75 * bore)
