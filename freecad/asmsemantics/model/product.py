"""The assembly as it would be built: without its surplus copies and its laid-out sources."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from ..geometry import boxes
from ..geometry.frames import Array, Frame
from .assembly import Component
from .interfaces import Interface
from .known import Known
from .wholes import Wholes


class Product:
    """The questions that rules and checks put to the components and their interfaces."""

    def __init__(self, known: Known, ignored: frozenset[str], bought: Wholes) -> None:
        self.assembly, self.interfaces, self.parts = known.assembly, known.interfaces, known.parts
        self.ignored, self.bought = ignored, bought
        self.components = [component for component in self.assembly if component.id not in ignored]
        self.mates = self.parts.mates

    @cached_property
    def all_interfaces(self) -> list[Interface]:
        return self._within(self.interfaces.rows)

    def touching(self, component: str) -> list[Interface]:
        interfaces = self.interfaces.of(component)
        return self._within(interfaces) if self.ignored else interfaces

    def _within(self, interfaces: Iterable[Interface]) -> list[Interface]:
        return [interface for interface in interfaces if self.ignored.isdisjoint(interface.components)]

    def label(self, component: str) -> str:
        return self.assembly[component].label

    def near(self, box: Array) -> list[Component]:
        """Its components whose boxes meet this one."""
        return [component for component in self.assembly.near(box) if component.id not in self.ignored]

    def along(self, line: Frame, start: float, end: float, radius: float) -> list[Component]:
        """Its components whose boxes meet that of a rod along the line's z axis."""
        return self.near(boxes.moved(np.array(((-radius, -radius, start), (radius, radius, end))), line))

    def category(self, component: str) -> str | None:
        """What the component is by its shape alone."""
        verdict = self.parts.verdicts.get(component)
        return verdict.category if verdict else None


class UnderstoodProduct(Product):
    """The product once the functions are known: what checks and remedies start from."""

    def __init__(self, known: Known) -> None:
        self.known, self.functions, self.rules = known, known.functions, known.functions.rules
        super().__init__(known, self.functions.not_in_product, self.functions.bought_as_one)
        # By the id of the screw, the stud or the rivet.
        self.seatings = {seating.shank.component: seating for seating in self.functions.seatings}
