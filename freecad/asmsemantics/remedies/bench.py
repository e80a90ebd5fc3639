"""What a remedy is derived from: the finished tables, and the holes where they lie."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..geometry.frames import Array, Frame, cross, norm, perpendicular
from ..geometry.lines import ROUGHLY, are_parallel, distance_to_line
from ..model.known import Known
from ..model.product import UnderstoodProduct
from ..model.remedies import Added, Stock
from ..model.stacks import EmptyStack, Layer, Seating, Shank, Stack
from ..shapes.description import shape_key, shape_of
from ..shapes.holes import thread_of

ADDED = "+"  # starts the id of a component that only a trial has


@dataclass(frozen=True, eq=False)
class Bore:
    """A placed hole."""

    component: str
    middle: Array
    axis: Array
    diameter: float
    corners: tuple[tuple[float, float], ...]  # (diameter, station from the middle)

    def moved(self, motion: Frame) -> Bore:
        return replace(self, middle=motion.points(self.middle), axis=motion.directions(self.axis))

    def ends(self, origin: Array, axis: Array) -> tuple[float, float]:
        """Its stations on a line along it."""
        stations = [float((self.middle + z * self.axis - origin) @ axis) for _, z in self.corners]
        return min(stations), max(stations)


class Bench(UnderstoodProduct):
    def __init__(self, known: Known) -> None:
        super().__init__(known)
        self._bores: dict[str, list[Bore]] = {}

    @cached_property
    def alarmed(self) -> frozenset[str]:
        alarms = (finding for finding in self.known.checks.findings if finding.severity != "info")
        return frozenset(name for finding in alarms for name in finding.components)

    @cached_property
    def screws_through(self) -> dict[str, list[Seating]]:
        """The screws of the user's model that go through a part, by that part's shape."""
        found: dict[str, list[Seating]] = {}
        for name, seating in self.seatings.items():
            if seating.shank.kind in ("screw", "set_screw", "rivet") and not name.startswith(ADDED):
                for shape in dict.fromkeys(map(self.shape, self.parts_of(seating.stack))):
                    found.setdefault(shape, []).append(seating)
        return found

    def shape(self, component: str) -> str:
        return shape_key(self.assembly, component)

    def is_loose(self, layer: Layer) -> bool:
        """Whether it is a nut or a washer, which goes where its screw goes."""
        return layer.is_nut or self.functions.category(layer.component) == "washer"

    def parts_of(self, stack: Stack | EmptyStack) -> tuple[str, ...]:
        return tuple(dict.fromkeys(layer.component for layer in stack.layers if not self.is_loose(layer)))

    def designation(self, component: str) -> str:
        part = self.functions.standard_parts.get(component)
        return part.designation if part else self.label(component)

    def bores(self, component: str) -> list[Bore]:
        if component not in self._bores:
            placed, bores = self.assembly[component], []
            part = self.functions.standard_parts.get(component)
            is_nut = part and part.category in ("nut", "insert")
            for hole in [thread_of(part)] if part and is_nut else shape_of(placed.solid).holes:
                corners = tuple((across, z - (hole.start + hole.end) / 2) for across, z in hole.corners)
                bore = Bore(component, hole.center, hole.axis, hole.diameter, corners)
                bores.append(bore.moved(placed.frame))
            self._bores[component] = bores
        return self._bores[component]

    def bore_of(self, shank: Shank, layer: Layer) -> Bore | None:
        """None for a slot or a pocket."""
        if layer.bore is None and not layer.nut:
            return None
        middle = shank.at((layer.start + layer.end) / 2)
        beside = (
            bore
            for bore in self.bores(layer.component)
            if are_parallel(bore.axis, shank.axis, ROUGHLY)
            and distance_to_line(bore.middle, shank.origin, shank.axis) < layer.offset + 0.2 * shank.diameter
        )
        return min(beside, key=lambda bore: float(norm(bore.middle - middle)), default=None)

    def container_of(self, components: Iterable[str]) -> str | None:
        """The lowest that holds them all, and is more than one shape."""
        first, *others = map(self.assembly.above, components)
        shared = (path for path in first if all(path in other for other in others))
        return next((path for path in shared if not self.assembly.containers[path].is_one_object), None)

    def copy(self, component: str, motion: Frame, joins: Sequence[str]) -> Added:
        solids = self.mates(component)
        first = self.assembly[solids[0]]
        middle, container = motion.points(first.box.mean(axis=0)), self.container_of(joins)
        name, frame = self.designation(component), motion @ first.frame
        return Added(name, solids, frame, tuple(joins), container, middle, first.solid.size, motion=motion)

    def stock(self, stock: Stock, seat: Array, axis: Array, joins: Sequence[str], flat: Array | None = None) -> Added:
        """`axis` runs from the seat to a screw's tip, or through a nut or a washer. `flat` is the normal of a flat."""
        z = -axis if stock.length else axis
        y = perpendicular(z) if flat is None else flat
        figures = stock.size.dimensions
        height = stock.length or figures.get("height") or figures["thickness"]
        frame, head = Frame(np.array((cross(y, z), y, z)).T, seat), figures.get("head_height", 0.0)
        middle, size = seat + axis * (height - head) / 2, float(np.hypot(height + head, 1.4 * stock.width))
        return Added(stock.designation, stock, frame, tuple(joins), self.container_of(joins), middle, size)


def shifting(shift: Array) -> Frame:
    return Frame(np.eye(3), shift)
