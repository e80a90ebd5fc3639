"""What moves: pairs, rigid groups and the joints between them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from ..geometry.frames import Array
from .verdicts import Evidence, Finding, Problem

Motion = Literal[
    "fixed",
    "revolute",
    "prismatic",
    "helical",
    "cylindrical",
    "planar",
    "spherical",
    "annular",
    "line",
    "point",
    "other",
]


@dataclass(frozen=True, eq=False)
class Pair:
    id: str
    components: tuple[str, str]
    motion: Motion
    fit: str
    dof: int
    redundant: int
    axis: Array | None
    origin: Array | None
    evidence: tuple[Evidence, ...] = ()


@dataclass(frozen=True, eq=False)
class RigidGroup:
    id: str
    components: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Joint:
    id: str
    groups: tuple[str, str]
    motion: Motion
    dof: int
    axis: Array | None
    origin: Array | None
    # (dof, 6): the second group's free motions against the first, as (rotation, velocity at the global origin).
    twists: Array
    pitch: float | None = None  # of a helical joint, in mm a turn
    evidence: tuple[Evidence, ...] = ()


@dataclass(frozen=True, eq=False)
class Mobility:
    pairs: tuple[Pair, ...] = ()
    groups: tuple[RigidGroup, ...] = ()
    joints: tuple[Joint, ...] = ()
    dof: int = 0
    redundant: int = 0
    findings: tuple[Finding, ...] = ()
    problems: tuple[Problem, ...] = ()

    @cached_property
    def group_of(self) -> Mapping[str, RigidGroup]:
        return {component: group for group in self.groups for component in group.components}
