"""Fasteners in their holes. A station is a distance in mm along a shank, from under its head or from its first end."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from ..data import fasteners
from ..data.threads import Thread
from ..geometry.frames import Array
from ..geometry.spans import shared_length
from .declared import HoleFeature, HoleThread
from .interfaces import Interface
from .parts import StandardPart
from .wording import mm

# "spindle" is a threaded stretch of a larger part, such as a shaft's end or a lever.
ShankKind = Literal["screw", "set_screw", "rod", "rivet", "spindle"]
ADJUSTED = ("set_screw", "stop_screw")  # the screws that are run in as far as their job needs, and not home
Form = Literal["screw", "stud", "rivet"]
# How a shank meets a hole. "nominal" is a hole of the shank's own size, which may or may not stand for a thread.
Bite = Literal["clear", "nominal", "thread", "self_tapping", "too_small"]


@dataclass(frozen=True, eq=False, slots=True)
class Shank:
    """What may be a fastener, as a rod along an axis."""

    component: str
    kind: ShankKind
    origin: Array
    axis: Array
    diameter: float  # nominal
    drawn: float
    length: float
    head_diameter: float = 0.0  # 0 without a head
    sink: float = 0.0  # the station at which a countersunk head meets the shank
    thread: Thread | None = None
    part: StandardPart | None = None
    cuts_thread: bool = False  # a wood or a tapping screw

    def at(self, station: float) -> Array:
        return self.origin + station * self.axis

    def underside(self, diameter: float) -> float:
        """The station of the head's underside at this diameter."""
        if not self.sink:
            return 0.0
        # Most heads are cones of 90°, below a rim.
        return max(0.0, self.sink - max(0.0, diameter - self.diameter) / 2)

    @property
    def pitch(self) -> float:
        return self.thread.pitch if self.thread else 0.15 * self.diameter

    def size(self, length: float | None = None) -> str:
        """Such as "M6" or "M6x20"."""
        if self.thread:
            return fasteners.size_text(self.thread, length)
        return f"Ø{mm(self.diameter)}" + (f" x {mm(length)}" if length else "")


@dataclass(frozen=True, eq=False, slots=True)
class Layer:
    """One part, or one wall of a part, that a shank passes or ends in."""

    component: str
    start: float
    end: float
    bore: float | None = None  # None for a slot or a pocket
    bore_span: tuple[float, float] = (0.0, 0.0)  # where the hole is that narrow
    offset: float = 0.0  # of the hole's axis from the line
    floor: float | None = None  # where a blind hole's bore ends
    dip: float = 0.0  # how much deeper the drill's point goes
    corners: tuple[tuple[float, float], ...] = ()  # (diameter, station)
    faces: tuple[int, ...] = ()
    nut: StandardPart | None = None  # a nut or an insert
    number: int | None = None  # in the index of holes; None where there is no round hole
    axis: Array | None = None  # of that hole
    closed_ahead: bool = False  # a blind hole that opens the other way
    feature: HoleFeature | None = None  # the Hole feature that made it
    tapped_span: tuple[float, float] = (0.0, 0.0)  # where that feature's thread is

    @property
    def diameter(self) -> float:
        """The bore, or 0 for a slot or a pocket."""
        return self.bore or 0.0

    @property
    def tapped(self) -> HoleThread | None:
        return self.feature.thread if self.feature else None

    @property
    def is_declared_plain(self) -> bool:
        return self.feature is not None and self.feature.thread is None

    @property
    def is_nut(self) -> bool:
        return self.nut is not None and self.nut.category == "nut"

    @property
    def thickness(self) -> float:
        return self.end - self.start

    @property
    def depth(self) -> float:
        """The length of the bore."""
        return self.bore_span[1] - self.bore_span[0]

    def engaged(self, length: float) -> float:
        """How much of the bore a shank of this length fills."""
        return max(0.0, shared_length(self.bore_span, (0.0, length)))


@dataclass(frozen=True, eq=False, slots=True)
class Touch:
    """An interface of the shank, with the stations and the diameters that it covers."""

    interface: Interface
    other: str
    start: float
    end: float
    narrowest: float
    widest: float


@dataclass(frozen=True, eq=False, slots=True)
class Stack:
    """What lies along a shank, in order from its head."""

    shank: Shank
    layers: list[Layer]
    beyond: list[Layer]  # holes further along, which the tip does not reach
    touches: list[Touch]  # without the play in round holes


@dataclass(frozen=True, eq=False, slots=True)
class Seating:
    """How a shank sits in its stack: what holds it, what it clamps, where its head and its tip bear."""

    stack: Stack
    bites: dict[Layer, Bite]
    holders: list[Layer]  # the nuts and the tapped holes
    anchor: Layer | None  # the holder that takes the load
    clamped: list[Layer]
    seat: tuple[str, tuple[int, ...]] | None  # the part under the head, and its faces
    head_gap: float | None  # None without a head, or with nothing under it
    is_seated: bool
    shoulder: Touch | None  # a step of the shank that bears before the head does
    tip: Touch | None  # what the tip bears on, if that is not a holder
    # The rest is set once the shank is known for a fastener.
    form: Form = "screw"
    function: str | None = None  # of a screw: the user's word, or else the rules'
    is_closed: bool = False  # its thread can pull the stack together
    misfit_nuts: tuple[Layer, ...] = ()  # nuts and inserts that no reading of the shapes gives the shank's size
    missed_thread: Layer | None = None  # beyond the tip, where nothing holds the shank

    @property
    def shank(self) -> Shank:
        return self.stack.shank

    @property
    def engagement(self) -> float:
        return self.anchor.engaged(self.shank.length) if self.anchor else 0.0

    @property
    def is_adjusted(self) -> bool:
        return self.function in ADJUSTED

    @property
    def has_room_for_nut(self) -> bool:
        last = max(self.stack.layers, key=lambda layer: layer.end)
        return last.floor is None and self.shank.length - last.end >= 0.4 * self.shank.diameter


@dataclass(frozen=True, eq=False)
class EmptyStack:
    """Holes on one line that were drilled for a screw, and have none."""

    origin: Array
    axis: Array  # from where the head would be
    thread: Thread
    layers: list[Layer]
    is_tapped: bool  # its last layer is a thread

    @property
    def components(self) -> tuple[str, ...]:
        return tuple(layer.component for layer in self.layers)


@dataclass(frozen=True, eq=False)
class HolePattern:
    """The stacks for one size of screw through the same parts, of which some are empty."""

    fastenings: tuple[str, ...]  # the ids of those that are filled
    in_line: tuple[EmptyStack, ...]
    askew: tuple[EmptyStack, ...]  # their holes are further apart than a screw's play allows
    proposals: tuple[str, ...]  # the ids of the screws for those in line


@dataclass(frozen=True, eq=False)
class Disagreement:
    """Two patterns of holes that face each other and were drilled for the same screws, which do not go in."""

    components: tuple[str, str]
    thread: Thread
    centers: tuple[Array, Array]  # (n, 3) for each part, in the plane in which the two meet
    play: float  # by which two holes may be apart
    offset: float  # the greatest from a hole of the smaller pattern to the nearest of the other
    place: Array  # of that hole
