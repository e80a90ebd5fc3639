"""A variation study: worst case, RSS and Monte Carlo, and who is to blame."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ..model.errors import InputError
from ..model.interfaces import Interface
from ..model.known import Known
from ..model.variation import Contributor, Requirement, Variation
from ..model.verdicts import content_id
from .limits import Tolerances
from .locating import Locating
from .measure import Measure
from .notes import notes, surplus_switches
from .places import Place, critical
from .sampling import Sampler
from .stack import Extreme, StackUp

SAMPLES = 5000


class Survey:
    """The studies of one analysis under one class of tolerances."""

    def __init__(self, known: Known, grade: str, wide: Sequence[Interface] = ()) -> None:
        self.locating, self._tolerances = Locating(known, wide), Tolerances(known, grade)

    def place(self, measure: Measure, if_held: bool = True) -> Place:
        """Raises `InputError` where nothing joins the faces."""
        return critical(self.locating, measure, self._tolerances, if_held)


def studied(
    place: Place, requirement: Requirement | None = None, samples: int = SAMPLES, seed: int = 0, in_full: bool = True
) -> Variation:
    stack, chain, measure = place.stack, place.stack.chain, place.stack.measure
    sampler = Sampler(stack)
    values = sampler.samples(samples, seed, in_full)
    rows = [*_of_dimensions(stack, stack.worse), *_of_plays(stack)]
    variance = sum(row.effect**2 for row in rows)
    shown = [replace(row, share=row.effect**2 / (variance or 1.0)) for row in rows if row.sensitivity]
    numbers, count = {row.id: number for number, row in enumerate(rows)}, len(stack.dimensions)

    def value_at(amounts: Mapping[str, float]) -> float:
        if unknown := amounts.keys() - numbers.keys():
            raise InputError(f"This study has no contributor {min(map(str, unknown))!r}")
        given = {numbers[name]: amount for name, amount in amounts.items()}
        plays = {number - count: amount for number, amount in given.items() if number >= count}
        return sampler.value_at({number: amount for number, amount in given.items() if number < count}, plays)

    loaded = [member for member, load in zip(chain.members, stack.loads) if load.any()]
    loaded.sort(key=lambda member: sum(map(chain.distances.__getitem__, member.components)))
    first, second = ((each.component.id, each.name) for each in measure.features)
    between = sorted({name for member in loaded for name in member.components} - {first[0], second[0]})
    switches, is_gap = surplus_switches(stack), measure.kind == "gap"
    return Variation(
        measure=measure.kind,
        faces=(first, second),
        nominal=measure.nominal,
        ends=measure.ends,
        components=tuple(dict.fromkeys((first[0], *sorted(between, key=chain.distances.__getitem__), second[0]))),
        chain=tuple(member.interface.id for member in loaded if member.interface),
        contributors=tuple(sorted(shown, key=lambda row: -round(row.effect, 9))),
        lowest=_rounded(stack.lowest.value),
        highest=_rounded(stack.highest.value),
        middle=_rounded(stack.middle),
        rss=math.sqrt(variance),
        tightest=_rounded(stack.tightest.value) if is_gap else None,
        jammed=sampler.share_jammed(min(samples, SAMPLES), seed) if is_gap else 0.0,
        requirement=requirement,
        samples=values,
        seed=seed,
        switches=tuple(switches),
        notes=tuple(notes(place, bool(switches and loaded), sampler, samples)),
        value_at=value_at,
    )


def _rounded(value: float) -> float:
    return round(float(value), 9) + 0.0


def _of_dimensions(stack: StackUp, extreme: Extreme) -> Iterator[Contributor]:
    for each, motion, slope in zip(stack.dimensions, extreme.motions, extreme.slopes.tolist()):
        face, limits = each.feature, each.limits
        yield Contributor(
            id=content_id("contributor", face.component.id, face.name, each.name),
            kind=each.kind,
            component=face.component.id,
            face=face.name,
            words=f"{face.words} {each.words}{'' if np.array_equal(motion, each.motion) else ' and tilt'}",
            limits=(limits.lower, limits.upper),
            source=limits.source,
            sensitivity=slope,
        )


def _of_plays(stack: StackUp) -> Iterator[Contributor]:
    assembly = stack.chain.known.assembly
    for index, play in enumerate(stack.plays):
        member, room = stack.chain.members[play.member], max(float(stack.rooms[index]), 0.0)
        interface = member.interface.id if member.interface else None
        a, b = (assembly[name].label for name in member.components)
        yield Contributor(
            id=content_id("contributor", member.components, interface or ""),
            kind="play",
            component=member.components[1],
            face=None,
            words=f"{a} and {b} {play.words}",
            limits=(-room, room),
            source="clearance",
            sensitivity=float(stack.high_gains[index] - stack.low_gains[index]) / 2,
            interface=interface,
        )
