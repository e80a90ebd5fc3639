"""Why a part that does not move must still be a part of its own: to be bought, serviced, adjusted or assembled."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from ..model.dfa import Assessment
from ..model.interfaces import Planar
from ..model.kinds import BOUGHT
from ..model.known import Known
from ..model.stacks import ADJUSTED, Seating
from ..model.wording import words
from ..shapes.description import shape_key
from .captives import Captives
from .roles import Roles

_WEARS = "its name says that it wears or is changed"
_NAMED = {
    reason: re.compile(rf"(?<![a-z])({names})(e?s)?(?![a-z])", re.IGNORECASE)
    for reason, names in {
        _WEARS: "blade|cutter|knife|knives|drill|punch|die|nozzle|tip|pad|liner"
        "|wear|tyre|tire|brush|filter|cartridge|battery|batteries|fuse|electrode|messer|lame|couteau",
        "its name says that it is opened or set": "door|hatch|drawer|shim",
        "its name says that it is of a material of its own": "gasket|seal|membrane|diaphragm|felt|foam|rubber|graphite"
        "|glass|window|lens|mirror|magnet|insulator|conductor|busbar|dichtung",
    }.items()
}
_OF_FUNCTION = {
    "bushing": "it wears, as a bushing",
    "gear": "it is cut and hardened by itself, as a gear",
    "pivot_pin": "it goes in after the parts that turn on it",
}
_THINNEST_PLATE = 1.0  # mm: a thinner sheet between two parts is a shim or a gasket
_OPPOSED = -0.95


class Apartness:
    def __init__(self, known: Known, roles: Roles, of: Mapping[str, Assessment], items: Sequence[str]) -> None:
        self._known, self._roles, self._of, self._items = known, roles, of, items

    def of_part(self, item: str) -> str | None:
        """The reason that holds whatever its neighbours are."""
        bought, role = self._known.items.of[item], self._roles.of(item) or ""
        if role in _OF_FUNCTION:
            return _OF_FUNCTION[role]
        if bought.source != "made" or role in BOUGHT or len(self._roles.item_of[item]) > 1:
            kind = bought.kind or role
            return f"it is bought ({words(kind)})" if kind else "it is bought"
        names = " ".join(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name) for name in self._known.assembly[item].names)
        if named := next((reason for reason, pattern in _NAMED.items() if pattern.search(names)), None):
            return named
        is_thin = self._of[item].form.envelope.extents.min() < _THINNEST_PLATE
        return "it is a shim or a gasket" if is_thin and self._bearing_oppositely(item) else None

    def of_pair(self, part: str, other: str) -> str | None:
        """Why two made parts that touch, and do not move against each other, cannot be one piece."""
        label = self._known.assembly[other].label
        if frozenset((part, other)) in self._doubtful:
            return f"it may be meant to move against {label}"
        if twin := self._moving_twin(part, other):
            return f"{self._known.assembly[twin].label}, which is like it, moves against {label}"
        if self._are_halves(part, other):
            return f"it and {label} are the halves of something split, such as a coupling or a clamp"
        if between := self._between(part, other):
            return f"{self._known.assembly[between].label} is clamped between it and {label}"
        if not self._captives.can_tell(part, other):
            return f"what it shuts in with {label} could not be decided"
        if held := self._captives.held_by(part, other):
            return f"{self._known.assembly[held].label} could not go in if it were one with {label}"
        if worn := next((item for item in self._wearing if self._captives.covers(part, other, item)), None):
            return f"it comes off to change {self._known.assembly[worn].label}"
        if frozenset((part, other)) in self._adjustable:
            return f"its place on {label} is adjusted"
        return f"it closes a hollow with {label}" if self._captives.close_a_hollow(part, other) else None

    def _moving_twin(self, part: str, other: str) -> str | None:
        """An equal part that runs against the other, which shows that this one is meant to as well."""
        return self._runners.get((other, shape_key(self._known.assembly, part)))

    @cached_property
    def _runners(self) -> dict[tuple[str, str], str]:
        """By a part and a shape, the first neighbour of that shape which moves against it."""
        known, found = self._known, dict[tuple[str, str], str]()
        body_of = known.machine.body_of
        for part, body in body_of.items():
            for name in (row.other(part) for row in known.interfaces.of(part)):
                if body_of.get(name, body) is not body:
                    found.setdefault((part, shape_key(known.assembly, name)), name)
        return found

    def _are_halves(self, part: str, other: str) -> bool:
        """Equal parts that meet with the same face, unlike plates in a pile."""
        assembly, rows = self._known.assembly, self._known.interfaces.between(part, other)
        is_equal = shape_key(assembly, part) == shape_key(assembly, other)
        return is_equal and any(isinstance(row, Planar) and len(set(row.face_indices)) == 1 for row in rows)

    def _between(self, part: str, other: str) -> str | None:
        neighbours = dict.fromkeys(row.other(part) for row in self._known.interfaces.of(part))
        parts = (name for name in neighbours if not self._roles.is_fastener(name))
        return next((middle for middle in parts if frozenset((part, other)) in self._bearing_oppositely(middle)), None)

    def _bearing_oppositely(self, middle: str) -> set[frozenset[str]]:
        """The pairs of parts that bear on it from opposite sides."""
        seats = [
            (row.other(middle), row.out_of(middle))
            for row in self._known.interfaces.of(middle)
            if isinstance(row, Planar) and row.kind != "clearance" and not self._roles.is_fastener(row.other(middle))
        ]
        return {frozenset((a, b)) for a, one in seats for b, another in seats if a < b and one @ another < _OPPOSED}

    @cached_property
    def _captives(self) -> Captives:
        return Captives(self._known, self._roles, self._of, self._items)

    @cached_property
    def _wearing(self) -> list[str]:
        return [item for item in self._items if not self._roles.is_fastener(item) and self.of_part(item) == _WEARS]

    @cached_property
    def _doubtful(self) -> set[frozenset[str]]:
        return {frozenset(place.components) for each in self._known.machine.questions for place in each.places}

    @cached_property
    def _adjustable(self) -> set[frozenset[str]]:
        """Clamped, held by a set screw, set against a stop screw, or screwed through a slot."""
        functions = self._known.functions
        gripped = ((held, other) for each in functions.fastenings for held in each.grips for other in each.components)
        set_by_screws = (pair for seating in functions.seatings for pair in _set_by(seating))
        return {frozenset(pair) for pair in (*gripped, *set_by_screws)}


def _set_by(seating: Seating) -> Iterator[tuple[str, str]]:
    layers = [layer for layer in seating.stack.layers if layer.nut is None]
    drilled = {layer.component for layer in layers if layer.bore is not None}
    free = [layer.component for layer in layers if layer.component not in drilled]
    if seating.tip and seating.function in ADJUSTED:
        free.append(seating.tip.other)
    yield from ((name, layer.component) for name in free for layer in layers)
