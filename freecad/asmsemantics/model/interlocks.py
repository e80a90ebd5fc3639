"""Joints that hold by shape."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from ..geometry.frames import Array
from ..geometry.grouping import grouped
from .verdicts import Evidence, Problem

Compound = Literal["sequential", "mixed"] | None


@dataclass(frozen=True, slots=True)
class SurfaceCounts:
    """Das's attributes. Distant surfaces share no edge, and are counted in pairs."""

    joint_surfaces: int = 0
    parallel_blocking: int = 0
    inclined_blocking: int = 0
    parallel_free: int = 0
    inclined_free: int = 0
    repeated: bool = False  # some surface is blocked by others in more than one plane


@dataclass(frozen=True, eq=False)
class Interlock:
    id: str
    components: tuple[str, str]  # in the order of their interfaces
    type: str
    closed: bool
    compound: Compound
    euler_angle: float  # degrees
    base: tuple[str, ...]  # interface ids; with play, these are clearances that constrain the pair
    walls: tuple[str, ...]
    directions: tuple[Array, ...] = ()  # in which the first component goes into the second
    evidence: tuple[Evidence, ...] = ()
    corners: tuple[str, ...] = ()  # fillets and chamfers that face each other; they constrain nothing more
    tongue: str | None = None  # the component that has the tongue; None for a step or a scarf
    center: Array | None = None
    play: float = 0.0  # the widest gap at a wall; negative where walls overlap and none has a gap
    base_gap: float | None = None  # the narrowest gap at the base
    # "width", "depth", "length", "angle", "count" and "pitch", as far as the joint has them.
    dimensions: Mapping[str, float] = field(default_factory=dict)
    counts: SurfaceCounts = SurfaceCounts()

    @property
    def interfaces(self) -> tuple[str, ...]:
        return (*self.base, *self.walls, *self.corners)

    @property
    def name(self) -> str:
        """Such as "dovetail (open, sequential)"."""
        words = self.type.replace("t_slot", "T-slot").replace("u_tongue", "U_tongue").replace("_", " ")
        return f"{words} ({'closed' if self.closed else 'open'}{f', {self.compound}' if self.compound else ''})"


@dataclass(frozen=True, eq=False)
class Interlocks:
    rows: tuple[Interlock, ...] = ()
    problems: tuple[Problem, ...] = ()

    def __iter__(self) -> Iterator[Interlock]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def of(self, component: str) -> list[Interlock]:
        return self._by_component.get(component, [])

    def between(self, a: str, b: str) -> list[Interlock]:
        return [row for row in self.of(a) if b in row.components]

    @cached_property
    def constraining(self) -> frozenset[str]:
        """The ids of the interfaces that hold their pair as contacts would, whatever their play."""
        return frozenset(interface for row in self.rows for interface in (*row.base, *row.walls))

    @cached_property
    def _by_component(self) -> dict[str, list[Interlock]]:
        return grouped((component, row) for row in self.rows for component in row.components)
