"""Joints that hold by shape."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from ..geometry.frames import Array
from .verdicts import Evidence, Finding, Problem


@dataclass(frozen=True, eq=False)
class Interlock:
    id: str
    components: tuple[str, str]
    type: str
    closed: bool
    compound: Literal["sequential", "mixed"] | None
    euler_angle: float | None  # degrees
    base: tuple[str, ...]  # interface ids; with play, these are clearances that constrain the pair
    walls: tuple[str, ...]
    directions: tuple[Array, ...] = ()  # in which the first component goes into the second
    evidence: tuple[Evidence, ...] = ()


@dataclass(frozen=True, eq=False)
class Interlocks:
    rows: tuple[Interlock, ...] = ()
    findings: tuple[Finding, ...] = ()
    problems: tuple[Problem, ...] = ()
