"""What every stage can say: evidence for a verdict, a finding about the design, a problem with the analysis."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Literal

Point = tuple[float, float, float]
Severity = Literal["error", "warning", "info"]
SEVERITIES: tuple[Severity, ...] = ("error", "warning", "info")
UNCHECKED_MOTION = "unchecked_motion"  # the kind of problem that hides clashes in motion, and nothing else


def content_id(prefix: str, *content: object) -> str:
    """A row's id, the same on every run. The content is text, integers and tuples of them, never raw floats."""
    return f"{prefix}-{hashlib.blake2b(repr(content).encode(), digest_size=6).hexdigest()}"


@dataclass(frozen=True, slots=True)
class Evidence:
    """One line of the answer to "why?": a statement, with the value measured and what the rule expects."""

    statement: str
    value: float | str | None = None
    expected: str | None = None
    unit: Literal["", "mm", "mm2", "mm3", "deg", "s"] = ""


@dataclass(frozen=True, slots=True)
class Problem:
    """What could not be read or decided. It never means that the design is wrong, nor that it is right."""

    kind: str
    stage: str
    components: tuple[str, ...]
    message: str

    @property
    def id(self) -> str:
        return content_id("problem", self.kind, self.stage, self.components, "" if self.components else self.message)


def figure_unit(name: str, figures: Collection[str]) -> Literal["", "mm", "mm3", "deg"]:
    """Of one of a finding's figures. Where one of them is an angle, all are."""
    if any(angle in figures for angle in ("angle", "lost_angle", "swing")):
        return "deg"
    return "mm3" if name == "volume" else "" if name == "directions" else "mm"


def may_hide_findings(kind: str, stage: str) -> bool:
    """Whether a problem leaves something unchecked, and is no mere remark on an estimate or a joint."""
    return stage != "dfa" and kind not in ("open_travel", "locked_override")


@dataclass(frozen=True)
class Move:
    """A rigid move of some components that clears a fault: a turn about `pivot`, and then a shift. All is global."""

    components: tuple[str, ...]
    shift: Point  # mm
    turn: Point = (0.0, 0.0, 0.0)  # along its axis, and as long as its angle in degrees
    pivot: Point = (0.0, 0.0, 0.0)

    @property
    def distance(self) -> float:
        return math.hypot(*self.shift)

    @property
    def angle(self) -> float:
        return math.hypot(*self.turn)


@dataclass(frozen=True)
class Symptom:
    """A fault that follows from a finding's cause, and goes when that is mended."""

    kind: str
    components: tuple[str, ...]
    message: str
    place: Point | None = None
    figures: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class FindingOccurrence:
    """One of the repeats that are folded into a finding."""

    components: tuple[str, ...]
    place: Point | None = None
    figures: Mapping[str, float] = field(default_factory=dict)
    move: Move | None = None


@dataclass(frozen=True)
class Finding:
    """Something that the designer should change or know. Its message, place and figures are its first occurrence's."""

    id: str
    kind: str  # "finding" in the report
    severity: Severity
    components: tuple[str, ...]
    message: str  # says what to do
    place: Point | None = None
    figures: Mapping[str, float] = field(default_factory=dict)  # such as "volume" or "engagement"
    count: int = 1  # how many repeats are folded into it
    interfaces: tuple[str, ...] = ()  # the ids of those that show it
    evidence: tuple[Evidence, ...] = ()
    occurrences: tuple[FindingOccurrence, ...] = ()  # if none is given, the finding is its own only one
    excuse: str | None = None  # of an untidy drawing: the name of the rule that says why it does no harm
    symptoms: tuple[Symptom, ...] = ()  # of all its occurrences

    @property
    def move(self) -> Move | None:
        return self.occurrences[0].move

    def __post_init__(self) -> None:
        if not self.occurrences:
            object.__setattr__(self, "occurrences", (FindingOccurrence(self.components, self.place, self.figures),))
