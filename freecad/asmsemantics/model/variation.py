"""How exactly an assembly is constrained, and how its tolerances add up."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from ..geometry.frames import Array
from .mobility import Redundancy

MeasureKind = Literal["gap", "distance", "angle"]


@dataclass(frozen=True, slots=True)
class Switch:
    """One direction of one interface, and what it is to be."""

    interface: str
    direction: str  # one of `Directions.names`
    transfers: bool
    words: str  # such as "plane contact of Block and Corner: free Rx, which leaves a line"


@dataclass(frozen=True, eq=False)
class ExactConstraint:
    """Counted part by part, and so inside rigid groups too."""

    dof: int
    redundant: int
    redundancies: tuple[Redundancy, ...]
    switches: tuple[Switch, ...]  # those that would make it exact: first the freeing ones, then the fixing ones

    @property
    def exact(self) -> bool:
        return not self.dof and not self.redundant


@dataclass(frozen=True, eq=False, slots=True)
class Contributor:
    """One way in which a face, or a fit, can be off."""

    id: str
    # A plane's position counts out of the material. "size" is a diameter. A tilt is in degrees, the others in mm.
    kind: Literal["position", "size", "tilt", "play"]
    component: str
    face: str | None  # as FreeCAD names it; None for play
    words: str
    tolerance: float  # plus or minus
    source: str  # "set", "datum", "clearance", or the class with the size that it applies to
    sensitivity: float  # the measure's change for each unit of this
    share: float  # of the variance, from 0 to 1
    interface: str | None = None  # of play

    @property
    def effect(self) -> float:
        """The most that it changes the measure."""
        return abs(self.sensitivity) * self.tolerance


@dataclass(frozen=True, eq=False)
class Variation:
    """A measure between two faces, in mm or degrees."""

    measure: MeasureKind
    faces: tuple[tuple[str, str], tuple[str, str]]  # each a component and a face's name
    nominal: float
    ends: Array = field(repr=False)  # (2, 3): between which points it is taken
    components: tuple[str, ...]  # of the chain, from the first face to the second
    chain: tuple[str, ...]  # its interfaces
    contributors: tuple[Contributor, ...] = field(repr=False)  # the largest first
    worst_case: float  # plus or minus: the sum of the effects
    rss: float  # plus or minus: the root of the sum of their squares
    samples: Array = field(repr=False)  # of the Monte Carlo run, each solved in full
    seed: int
    switches: tuple[Switch, ...]  # thrown for this study, because the chain is over-constrained
    notes: tuple[str, ...]
    # The measure with these contributors off by so much, by id, solved in full. Raises `InputError`.
    value_at: Callable[[Mapping[str, float]], float] = field(repr=False)

    @property
    def unit(self) -> Literal["mm", "deg"]:
        return "deg" if self.measure == "angle" else "mm"

    @property
    def mean(self) -> float:
        return float(self.samples.mean())

    @property
    def deviation(self) -> float:
        """The samples' standard deviation."""
        return float(self.samples.std())

    def histogram(self, bins: int = 40) -> tuple[Array, Array]:
        """Counts, and the edges of their bins."""
        return np.histogram(self.samples.round(9), bins)
