"""What each component does."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from ..geometry.frames import Array
from .conventions import Conventions, Effect
from .orders import Purchase
from .parts import StandardPart, Unit
from .stacks import Disagreement, HolePattern, Seating
from .verdicts import Evidence, Problem
from .wholes import Wholes


@dataclass(frozen=True, eq=False)
class Function:
    name: str  # one of `kinds.FUNCTIONS`, or the user's own
    evidence: tuple[Evidence, ...] = ()
    deformable: bool = False  # a seal, a spring or a belt: it joins no rigid group together
    # Functional surfaces as indices into `solid.faces`: "under_head", "thread", "tip" and such.
    surfaces: Mapping[str, tuple[int, ...]] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Convention:
    """What an interface means where it is drawn otherwise than it is made. An overlap that has one is no clash."""

    name: str  # "thread", "press_fit", "running_fit", "seal", "gear_mesh", "snap_fit", or the user's own
    evidence: tuple[Evidence, ...] = ()
    effect: Effect = "none"
    by_user: bool = False  # from a mark, a correction or the user's conventions file


@dataclass(frozen=True, eq=False)
class Fastening:
    id: str
    fastener: str
    clamps: tuple[str, ...]  # from the head to the thread, washers included
    threaded_into: tuple[str, ...]  # the tapped part or the insert, and every nut
    grips: tuple[str, ...]  # what a set or a clamping screw holds
    origin: Array  # under the head
    axis: Array  # from the head to the tip
    tight: bool = True  # its head is seated, or its tip bears, and its thread holds: it fixes its stack
    grip_length: float | None = None
    engagement: float | None = None
    pattern: str | None = None  # shared by equal fastenings between the same parts
    nominal_diameter: float | None = None
    seat: tuple[str, tuple[int, ...]] | None = None  # the component and the faces on which the head bears

    @property
    def radius(self) -> float:
        """Of its shank, or 1 mm where its size is not known."""
        return (self.nominal_diameter or 2.0) / 2

    @property
    def components(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((self.fastener, *self.clamps, *self.threaded_into, *self.grips)))


@dataclass(frozen=True, eq=False)
class Proposal:
    """A fastener for an empty stack of holes."""

    id: str
    components: tuple[str, ...]  # from the head to the thread
    nominal_diameter: float
    length: float
    nut: bool
    designation: str
    origin: Array
    axis: Array
    presumed_fastened: bool = True  # False for a lone through hole, which may as well be a pivot
    grip_length: float = 0.0
    hardware: tuple[tuple[str, str], ...] = ()  # the category and the designation of the nut and of each washer
    pattern: str | None = None
    evidence: tuple[Evidence, ...] = ()


@dataclass(frozen=True)
class LeastGap:
    """A distance in mm that the user demands between two sets of components."""

    first: tuple[str, ...]
    second: tuple[str, ...]
    gap: float


@dataclass(frozen=True, eq=False)
class Functions:
    rules: Conventions
    of: Mapping[str, Function] = field(default_factory=dict)  # by component id; structural parts are absent
    conventions: Mapping[str, Convention] = field(default_factory=dict)  # by interface id
    # Every component's standard part once the neighbours have had their say. Later stages read this, not `Parts`.
    standard_parts: Mapping[str, StandardPart] = field(default_factory=dict)
    fastenings: tuple[Fastening, ...] = ()
    proposals: tuple[Proposal, ...] = ()
    bonds: tuple[tuple[str, ...], ...] = ()  # sets of components that are welded, glued or bought in as one
    laid_out: frozenset[str] = frozenset()  # source parts beside the assembly that links them
    seatings: tuple[Seating, ...] = ()  # of every screw, stud and rivet, also where it holds nothing
    hole_patterns: tuple[HolePattern, ...] = ()
    disagreements: tuple[Disagreement, ...] = ()
    least_gaps: tuple[LeastGap, ...] = ()
    problems: tuple[Problem, ...] = ()
    bought_in: tuple[tuple[str, ...], ...] = ()  # what is bought as one thing, but for standard parts
    duplicates: Mapping[str, str] = field(default_factory=dict)  # each surplus copy, and the one in whose place it is
    order_list: tuple[Purchase, ...] = ()  # for one unit
    units: tuple[Unit, ...] = ()

    @property
    def shopping_list(self) -> tuple[Purchase, ...]:
        """The lines of the order list that are bought."""
        return tuple(line for line in self.order_list if line.status != "made")

    def category(self, component: str) -> str | None:
        part = self.standard_parts.get(component)
        return part.category if part else None

    def kind(self, component: str) -> str | None:
        """The component's function, or else its category: a name to look up in `kinds`."""
        return self.of[component].name if component in self.of else self.category(component)

    @cached_property
    def not_in_product(self) -> frozenset[str]:
        """What only the file has: surplus copies, and source parts laid out beside the assembly."""
        return self.laid_out.union(self.duplicates)

    @cached_property
    def bought_as_one(self) -> Wholes:
        return Wholes((*(unit.components for unit in self.units), *self.bought_in))

    @cached_property
    def pieces(self) -> Wholes:
        """What never comes apart: it is bought as one, welded or glued."""
        return Wholes((*(unit.components for unit in self.units), *self.bonds, *self.bought_in))
