"""Standard parts, as their shape alone tells."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from ..geometry.frames import Array, Frame
from .verdicts import Evidence, Problem

Category = Literal[
    "screw", "nut", "washer", "o_ring", "circlip", "key", "stud", "pin", "bearing", "gear", "rivet", "insert"
]
SUBTYPES: Mapping[Category, tuple[str, ...]] = {
    "screw": (
        *("socket_cap", "hex_head", "socket_button", "socket_countersunk"),
        *("torx", "cross_recess", "slotted", "set_screw", "other"),
    ),
    "nut": ("hex", "cap", "flange", "square", "nyloc", "other"),
    "washer": ("flat", "spring", "toothed", "other"),
    "o_ring": (),
    "circlip": ("external", "internal", "snap_ring", "e_clip", "g_ring", "other"),
    "key": (),
    "stud": (),
    "pin": ("cylindrical", "holed", "taper", "spring", "other"),
    "bearing": (),
    "gear": ("spur", "helical", "rack", "other"),
    "rivet": (),
    "insert": (),
}


@dataclass(frozen=True, eq=False)
class StandardPart:
    """A verdict in the solid's own frame, shared by all occurrences of the shape. Place it with `Component.frame`.

    A station is a distance from `origin` along `axis`. A screw's head lies at negative stations and its tip at
    `extent[1]`; a countersunk head starts at 0, as its length does.
    """

    category: Category
    subtype: str | None
    dimensions: Mapping[str, float]  # named as in the report
    designation: str
    axis: Array  # of a screw or a rivet: from the head, or the drive, to the tip; of a nut: away from its seat
    origin: Array  # on the axis, where `length` starts: under a screw's head; for other parts the first end face
    center: Array  # on the axis, halfway along the part
    confidence: float
    evidence: tuple[Evidence, ...] = ()
    # "hex", "hex_flange", "square", "cylindrical", "pan", "button", "countersunk", "raised_countersunk", "none"
    head: str | None = None
    drive: str | None = None  # "hex", "square", "hex_socket", "square_socket", "torx", "cross", "slot", "none"
    pitch_source: Literal["measured", "declared", "assumed"] | None = None
    # Functional surfaces as indices into `solid.faces`: "under_head", "thread", "tip", "drive", "bore" and such.
    faces: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    standard: str | None = None  # such as "ISO 4762", where the dimensions fit one
    extent: tuple[float, float] = (0.0, 0.0)  # the stations of its two ends
    thread_span: tuple[float, float] | None = None  # the stations of a shank, or of a threaded bore
    drawn_diameter: float | None = None  # of that shank or bore as it is modelled; a modelled thread's crests
    tip: str | None = None  # of a screw: "flat", "cone", "dog", "cup" or "round"
    form: str | None = None  # its name where the subtype is too wide to order by, such as "wing nut"
    left_handed: bool = False
    is_mirrored: bool = False  # drawn left-handed, and taken for the mirror image of a right-handed part
    why_not: tuple[Evidence, ...] = ()  # the cues in which this reading falls shortest
    corrected: bool = False  # by the user, so no later stage may change it

    @property
    def nominal_diameter(self) -> float:
        """Of its thread, its shank or a washer's screw; 0 where it has none."""
        return self.dimensions.get("nominal_diameter", 0.0)

    def because(self, statement: str, value: float | str | None = None) -> StandardPart:
        """With one more line of evidence."""
        return replace(self, evidence=(*self.evidence, Evidence(statement, value)))

    def moved(self, frame: Frame) -> StandardPart:
        """The verdict in the frame's outer coordinates."""
        axis, origin, center = frame.directions(self.axis), frame.points(self.origin), frame.points(self.center)
        return replace(self, axis=axis, origin=origin, center=center)

    def at(self, station: float) -> Array:
        return self.origin + station * self.axis


@dataclass(frozen=True, eq=False)
class Unit:
    """Several solids that are one thing to buy."""

    id: str
    components: tuple[str, ...]  # the largest first
    standard_part: StandardPart | None  # in the first component's frame


@dataclass(frozen=True, eq=False)
class Parts:
    # By component id; custom parts are absent. A member of a unit has the unit's verdict, in its own frame.
    verdicts: Mapping[str, StandardPart] = field(default_factory=dict)
    # Other readings, likeliest first, for neighbours to settle. A part without a verdict can have some too.
    # A part that the user has corrected has none.
    alternatives: Mapping[str, tuple[StandardPart, ...]] = field(default_factory=dict)
    units: tuple[Unit, ...] = ()
    problems: tuple[Problem, ...] = ()

    def mates(self, component: str) -> tuple[str, ...]:
        """The solids of the component's standard part, the largest first."""
        return self._mates.get(component) or (component,)

    @cached_property
    def _mates(self) -> dict[str, tuple[str, ...]]:
        return {member: unit.components for unit in self.units for member in unit.components}
