"""Standard parts, as their shape alone tells."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from ..geometry.frames import Array
from .verdicts import Evidence, Finding, Problem

Category = Literal[
    "screw", "nut", "washer", "o_ring", "circlip", "key", "stud", "pin", "bearing", "gear", "rivet", "insert"
]


@dataclass(frozen=True, eq=False)
class StandardPart:
    """A verdict in the solid's own frame, shared by all occurrences of the shape. Place it with `Component.frame`."""

    category: Category
    subtype: str | None
    dimensions: Mapping[str, float]  # named as in the report
    designation: str
    axis: Array  # of a screw or a rivet: from the head, or the drive, to the tip
    origin: Array  # on the axis, where `length` starts: under a screw's head; for other parts the first end face
    center: Array
    confidence: float
    evidence: tuple[Evidence, ...] = ()
    head: str | None = None
    drive: str | None = None
    pitch_source: Literal["measured", "declared", "assumed"] | None = None
    # Functional surfaces as indices into `solid.faces`: "under_head", "thread", "tip", "drive", "bore" and such.
    faces: Mapping[str, tuple[int, ...]] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Unit:
    """Several solids that are one thing to buy."""

    id: str
    components: tuple[str, ...]
    standard_part: StandardPart | None  # in the first component's frame


@dataclass(frozen=True, eq=False)
class Parts:
    # By component id; custom parts are absent. A member of a unit has the unit's verdict, in its own frame.
    verdicts: Mapping[str, StandardPart] = field(default_factory=dict)
    # Other readings, likeliest first, for neighbours to settle. A part without a verdict can have some too.
    alternatives: Mapping[str, tuple[StandardPart, ...]] = field(default_factory=dict)
    units: tuple[Unit, ...] = ()
    findings: tuple[Finding, ...] = ()
    problems: tuple[Problem, ...] = ()
