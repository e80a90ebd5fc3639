"""What two pieces can have in common: a site about which they may move, a face on which they touch, or a tie."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from ..geometry.batches import thinned
from ..geometry.frames import Array, cross
from ..geometry.lines import ROUGHLY, are_parallel, are_square, distance_to_line
from ..geometry.spans import Span
from ..model.interfaces import Interface, Planar
from ..model.machine import JointMotion
from .pieces import Piece

# Each is a cue of data/machine.toml.
SiteKind = Literal[
    "set", "authored", "output", "bearing", "bush", "rail", "rollers", "lead_screw", "ball",
    "fit", "pinned", "holes", "thread", "loose", "faces", "slot",
]  # fmt: skip
# These are there for nothing but motion.
MADE_TO_MOVE = frozenset({"set", "authored", "output", "bearing", "bush", "rail", "rollers", "lead_screw", "ball"})
PORTED = frozenset({"bearing", "output"})  # between a case or an outer ring, first, and what turns in it
NO_PLAY = 1e-3  # of a pin's radius: less play, or less overlap, is a fit drawn size for size
_MOST_POINTS = 40


@dataclass(eq=False, slots=True)
class Site:
    """A line, or a ball's centre, on which two pieces agree."""

    kind: SiteKind
    pieces: tuple[Piece, Piece]  # of a fit, the one with the pin first
    components: tuple[str, str]
    origin: Array
    axis: Array
    radius: float
    motion: JointMotion = "revolute"
    spans: tuple[Span, Span] | None = None  # that each piece covers along the axis, from the origin
    play: float = 0.0  # radial, and negative for an overlap
    pin: tuple[Piece, ...] = ()  # where a third piece passes through both: all that it passes, in order
    is_tight: bool = False  # a screw clamps them
    is_retained: bool = False  # a lock nut or a shoulder keeps them together
    pitch: float | None = None
    limits: tuple[float | None, float | None] = (None, None)
    drives: bool = False  # it is an actuator's output
    is_free: bool = False  # the user has parted the two, with no joint between them

    @property
    def gap(self) -> float:
        """How far apart the two pieces are along the axis; negative by as much as they overlap."""
        if self.spans is None:
            return 0.0
        return max(self.spans[0][0], self.spans[1][0]) - min(self.spans[0][1], self.spans[1][1])

    @property
    def lengths(self) -> tuple[float, float]:
        """Of the two spans: of a fit, the pin's and the bore's."""
        (low, high), (start, end) = self.spans or ((0.0, 0.0), (0.0, 0.0))
        return high - low, end - start

    @property
    def is_given(self) -> bool:
        """Whether the user or the author made it, so that no rule may read it otherwise or drop it."""
        return self.kind in ("set", "authored")

    @property
    def has_play(self) -> bool:
        return self.play > NO_PLAY * self.radius

    @property
    def is_slack(self) -> bool:
        """Whether it is a recess round a part, and no journal."""
        return self.kind == "fit" and self.play > 0.12 * self.radius

    @property
    def is_midway(self) -> bool:
        """Whether it is a bore through which a long rod runs on, beyond both its ends."""
        if self.spans is None or self.kind != "fit":
            return False
        (low, high), (start, end) = self.spans
        return min(start - low, high - end) > self.radius and high - low > max(8 * self.radius, 2 * (end - start))

    @property
    def are_neighbours(self) -> bool:
        """Whether no other part lies between the two on their pin."""
        return not self.pin or abs(self.pin.index(self.pieces[0]) - self.pin.index(self.pieces[1])) == 1

    def is_piston_on(self, pin: Site) -> bool:
        """Whether it is a stout plug, with no overlap, whose pin is inside a bore that is long enough for a stroke."""
        if self.spans is None or self.play < -NO_PLAY * self.radius:
            return False
        (plug, bore), (start, end) = self.lengths, self.spans[1]
        has_stroke = plug < 4 * self.radius and bore > max(1.5 * plug, 2 * self.radius)
        return has_stroke and start < float((pin.origin - self.origin) @ self.axis) < end

    def crosses(self, other: Site) -> bool:
        """Whether the two lines meet at a right angle."""
        apart = abs(float((other.origin - self.origin) @ cross(self.axis, other.axis)))
        return bool(are_square(self.axis, other.axis, ROUGHLY)) and apart < 0.2 * max(self.radius, other.radius)

    def is_in_line(self, other: Site) -> bool:
        if self.motion == "spherical" or other.motion == "spherical":
            ball, line = (self, other) if self.motion == "spherical" else (other, self)
            return bool(distance_to_line(ball.origin, line.origin, line.axis) < 0.3 * ball.radius)
        if not are_parallel(self.axis, other.axis, ROUGHLY):
            return False
        along = abs(float((other.origin - self.origin) @ self.axis))
        reach = 0.1 * min(self.radius, other.radius) + 0.01 * along + max(0.0, self.play) + max(0.0, other.play)
        return bool(distance_to_line(other.origin, self.origin, self.axis) < reach)


@dataclass(eq=False)
class Touch:
    """An interface between two pieces, which are in the order of its components."""

    pieces: tuple[Piece, Piece]
    interface: Interface

    @cached_property
    def points(self) -> Array:
        return self.interface.frame.points(thinned(self.interface.patch.points, _MOST_POINTS))

    @cached_property
    def normals(self) -> Array:
        return self.interface.frame.directions(thinned(self.interface.patch.normals, _MOST_POINTS))

    @property
    def is_tangent(self) -> bool:
        """Whether a curved face meets the other along a line or at a point, as a cam or a roller does."""
        patch = self.interface.patch
        return patch.geometry in ("line", "point") and not patch.grazing and len(patch.points) > 0

    @property
    def is_firm(self) -> bool:
        """Whether two surfaces bear on each other, as opposed to a gap, an edge, a corner or a clash."""
        patch = self.interface.patch
        if patch.kind == "contact":
            return patch.area is not None
        return patch.kind == "interference" and patch.geometry != "freeform"


@dataclass(frozen=True, eq=False, slots=True)
class Tie:
    """Two pieces that are held together in every direction."""

    pieces: tuple[Piece, Piece]
    cue: Literal["bonded", "fixed", "grouped", "held"]


@dataclass(eq=False, slots=True)
class Relations:
    sites: list[Site] = field(default_factory=list)
    touches: list[Touch] = field(default_factory=list)
    ties: list[Tie] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.sites) + len(self.touches) + len(self.ties)

    @property
    def is_made_to_move(self) -> bool:
        return any(site.kind in MADE_TO_MOVE for site in self.sites)

    @property
    def is_firm(self) -> bool:
        return any(touch.is_firm for touch in self.touches)

    @property
    def is_seamed(self) -> bool:
        """Whether they meet edge to edge along several lines, as sections do that are set up for corner welds."""
        patches = (touch.interface.patch for touch in self.touches)
        return sum(each.kind == "contact" and each.geometry == "line" and each.grazing for each in patches) > 3

    @property
    def overlaps(self) -> bool:
        return any(touch.interface.kind == "interference" for touch in self.touches)

    @property
    def area(self) -> float:
        return sum(touch.interface.shared_area for touch in self.touches)

    @property
    def faces(self) -> list[Planar]:
        """The flat ones with which the two bear on each other."""
        return [touch.interface for touch in self.touches if touch.is_firm and isinstance(touch.interface, Planar)]

    def lies_flat(self, axis: Array) -> bool:
        """Whether the two bear on each other only with faces that are square to an axis."""
        firm = (touch.interface for touch in self.touches if touch.is_firm)
        return all(isinstance(each, Planar) and are_parallel(each.axis, axis, ROUGHLY) for each in firm)

    def extend(self, other: Relations) -> None:
        self.sites += other.sites
        self.touches += other.touches
        self.ties += other.ties
