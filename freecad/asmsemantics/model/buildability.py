"""The order of assembly, room for tools, and the travel of joints."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..geometry.frames import Array
from .verdicts import Finding, Problem


@dataclass(frozen=True, eq=False)
class Step:
    id: str
    components: tuple[str, ...]
    direction: Array  # in which they go in
    tool: str | None = None
    obstructed: bool = False  # little room for the hand or the tool


@dataclass(frozen=True, eq=False)
class Travel:
    """How far a joint goes from where it is, in degrees or mm. An end is None where nothing stops it."""

    ends: tuple[float | None, float | None]
    hits: tuple[tuple[str, ...], tuple[str, ...]] = ((), ())  # the components that meet at each end
    places: tuple[Array | None, Array | None] = (None, None)


@dataclass(frozen=True, eq=False)
class Buildability:
    sequence: tuple[Step, ...] = ()
    travel: Mapping[str, Travel] = field(default_factory=dict)  # by joint id
    findings: tuple[Finding, ...] = ()
    problems: tuple[Problem, ...] = ()
