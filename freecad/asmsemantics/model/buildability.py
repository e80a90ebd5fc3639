"""The order of assembly, room for tools, and the travel of joints."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..geometry.frames import Array
from .verdicts import Finding, Problem

BASE = "assembly_base"  # the kind of decision that names the component to start from


@dataclass(frozen=True, eq=False)
class Stroke:
    direction: Array
    distance: float


@dataclass(frozen=True, eq=False)
class Insertion:
    """One thing that goes in: a part, a unit, or a subassembly."""

    components: tuple[str, ...]
    # In order, ending in its place. The first starts clear of what it joins, and its line is free from any distance.
    moves: tuple[Stroke, ...]
    exploded: Array  # how far from its place an exploded view shows it, within its subassembly
    name: str = ""  # what to take from the shelf; of a subassembly, its first part

    def offset(self, share: float) -> Array:
        """Where it is, from its place, when this share of its path is done."""
        left = (1 - share) * sum(move.distance for move in self.moves)
        offset = np.zeros(3)
        for move in reversed(self.moves):
            offset -= move.direction * min(move.distance, max(left, 0))
            left -= move.distance
        return offset


@dataclass(frozen=True, eq=False)
class Step:
    id: str
    components: tuple[str, ...]
    direction: Array  # in which the first goes in; of two moves, the last
    tool: str | None = None  # the first of `tools`
    obstructed: bool = False  # it takes two moves, or the usual tool does not fit
    insertions: tuple[Insertion, ...] = ()  # several for equal parts
    steps: tuple[Step, ...] = ()  # of a subassembly: how it is put together first, away from the rest
    tightens: tuple[str, ...] = ()  # screws that are there loosely, and are tightened once it is in
    deforms: bool = False
    touches: bool = True  # False where it has to be held until a later step, or floats in the model
    through: tuple[str, ...] = ()  # components that it clashes with as drawn, and that its path ignores
    tools: tuple[str, ...] = ()  # to turn it, and to turn or hold the other end
    loose: bool = False  # screws or nuts that are tightened in a later step, once their stack is complete
    slides_under: bool = False  # it goes in under the heads of screws that it `tightens`

    def direction_of(self, component: str) -> Array:
        own = (each.moves[-1].direction for each in self.insertions if component in each.components and each.moves)
        return next(own, self.direction)


@dataclass(frozen=True, eq=False)
class Travel:
    """How far a joint goes from where it is, in degrees or mm. An end is None where nothing stops it."""

    ends: tuple[float | None, float | None]
    hits: tuple[tuple[str, ...], tuple[str, ...]] = (
        (),
        (),
    )  # the components that meet at each end; none at a dead point
    places: tuple[Array | None, Array | None] = (None, None)  # where they meet, with the joint at that end
    turns: bool = False


@dataclass(frozen=True, eq=False)
class Buildability:
    sequence: tuple[Step, ...] = ()
    travel: Mapping[str, Travel] = field(default_factory=dict)  # by joint id, for its first freedom
    findings: tuple[Finding, ...] = ()
    problems: tuple[Problem, ...] = ()
    further_travel: Mapping[tuple[str, int], Travel] = field(default_factory=dict)  # by joint id and later freedom
    unplanned: tuple[str, ...] = ()  # where planning was cut short: what the first step takes as already there

    def travel_of(self, joint: str, freedom: int = 0) -> Travel | None:
        """None where it was not found."""
        return self.further_travel.get((joint, freedom)) if freedom else self.travel.get(joint)

    @cached_property
    def step_of(self) -> Mapping[str, Step]:
        """By component id, the step that handles it on its own. A subassembly's first part has the subassembly's."""
        found: dict[str, Step] = {}
        for _, step, _ in self.walk():
            if not step.insertions or step.insertions[0].moves or step in self.sequence[:1]:
                found = dict.fromkeys(step.components, step) | found
        return found

    @cached_property
    def exploded(self) -> Mapping[str, Array]:
        """By component id, how far from its place an exploded view shows it."""
        offsets: dict[str, Array] = {}
        for _, step, _ in self.walk():
            for insertion in step.insertions:
                offsets |= {name: offsets.get(name, 0) + insertion.exploded for name in insertion.components}
        return offsets

    def walk(self) -> Iterator[tuple[str, Step, tuple[str, ...]]]:
        """Every step in working order, with its number, such as "4.2", and the components that are there before it."""
        return _walk(self.sequence, "", self.unplanned)


def _walk(steps: tuple[Step, ...], prefix: str, there: tuple[str, ...]) -> Iterator[tuple[str, Step, tuple[str, ...]]]:
    for number, step in enumerate(steps, 1):
        yield from _walk(step.steps, f"{prefix}{number}.", ())
        yield f"{prefix}{number}", step, there
        there += step.components


@dataclass(frozen=True, eq=False)
class Removal:
    """What must come off, in order, so that a component can be taken out."""

    component: str
    first: tuple[tuple[str, ...], ...]  # each entry comes off as one
    together: tuple[str, ...]  # the component, and whatever has to come out with it
    direction: Array | None  # of its first move out; None where no way out was found

    @property
    def components(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for entry in self.first for name in entry if name not in self.together))
