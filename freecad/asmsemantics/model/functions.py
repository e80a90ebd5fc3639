"""What each component does."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..geometry.frames import Array
from .parts import StandardPart
from .verdicts import Evidence, Finding, Problem


@dataclass(frozen=True, eq=False)
class Function:
    name: str  # "cap_screw", "set_screw", "clamping_screw", "bolt", "nut", "seal", "spring", "bearing", "gear"...
    evidence: tuple[Evidence, ...] = ()
    deformable: bool = False  # a seal, a spring or a belt: it joins no rigid group together


@dataclass(frozen=True, eq=False)
class Convention:
    """What an interface means where it is drawn otherwise than it is made."""

    name: str  # "thread", "press_fit", "running_fit", "seal", "gear_mesh", "snap_fit"...
    evidence: tuple[Evidence, ...] = ()


@dataclass(frozen=True, eq=False)
class Fastening:
    id: str
    fastener: str
    clamps: tuple[str, ...]  # from the head to the thread, washers included
    threaded_into: tuple[str, ...]
    grips: tuple[str, ...]  # what a set or a clamping screw holds
    origin: Array  # under the head
    axis: Array  # from the head to the tip
    tight: bool = True  # its head is seated, so that it fixes its stack
    grip_length: float | None = None
    engagement: float | None = None
    pattern: str | None = None  # shared by equal fastenings between the same parts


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
    presumed_fastened: bool = True


@dataclass(frozen=True, eq=False)
class Functions:
    of: Mapping[str, Function] = field(default_factory=dict)  # by component id; structural parts are absent
    conventions: Mapping[str, Convention] = field(default_factory=dict)  # by interface id
    # Every component's standard part once the neighbours have had their say. Later stages read this, not `Parts`.
    standard_parts: Mapping[str, StandardPart] = field(default_factory=dict)
    fastenings: tuple[Fastening, ...] = ()
    proposals: tuple[Proposal, ...] = ()
    bonds: tuple[tuple[str, ...], ...] = ()  # sets of components that are welded, glued or bought in as one
    laid_out: frozenset[str] = frozenset()  # source parts beside the assembly that links them
    findings: tuple[Finding, ...] = ()
    problems: tuple[Problem, ...] = ()
