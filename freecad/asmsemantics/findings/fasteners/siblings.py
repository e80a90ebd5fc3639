"""How the other screws of a model sit, for comparison with one that looks wrong."""

from __future__ import annotations

from functools import cached_property

from ...geometry.grouping import grouped
from ...model.stacks import Seating
from ..design import Design

_MOST_FELLOWS = 20  # so many show how a joint is drawn


class Siblings:
    def __init__(self, design: Design) -> None:
        self._design = design

    def like(self, seating: Seating) -> list[Seating]:
        """The screws of its shape that enter the same part first, itself among them."""
        return self._by_place[self._place(seating)]

    def fellows(self, seating: Seating) -> list[Seating]:
        """Some of the others of its shape that join like parts."""
        return [other for other in self._by_joint[self._joint(seating)][:_MOST_FELLOWS] if other is not seating]

    @cached_property
    def share_of_tight_nuts(self) -> float:
        bolts = [each for each in self._design.functions.seatings if each.function == "bolt" and each.anchor]
        return sum(each.is_closed for each in bolts) / len(bolts)

    def _place(self, seating: Seating) -> tuple[str, ...]:
        screw = seating.shank.component
        return self._design.shape(screw), *(self._design.passed_by(seating)[:1] or [screw])

    def _joint(self, seating: Seating) -> tuple[object, ...]:
        return *self._place(seating), frozenset(map(self._design.shape, self._design.passed_by(seating)))

    @cached_property
    def _by_joint(self) -> dict[tuple[object, ...], list[Seating]]:
        return grouped((self._joint(seating), seating) for seating in self._design.functions.seatings)

    @cached_property
    def _by_place(self) -> dict[tuple[str, ...], list[Seating]]:
        return grouped((self._place(seating), seating) for seating in self._design.functions.seatings)
