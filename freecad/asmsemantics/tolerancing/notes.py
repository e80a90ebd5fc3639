"""What a study has had to assume, in the user's words."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..geometry import screw_theory
from ..mobility.exact import interface_words, switches
from ..model.variation import Switch
from ..model.wording import counted, mm
from .locating import ALONG, Rank
from .places import Place
from .sampling import Sampler
from .stack import StackUp

_SLIGHT = 0.02  # mm of the measure for each mm


def surplus_switches(stack: StackUp) -> list[Switch]:
    """The directions of contacts that stop a motion a second time, and are taken not to bear."""
    chain = stack.chain
    rows = [
        6 * index + direction
        for index, member in enumerate(chain.members)
        for direction, transfers in enumerate(member.stop.directions.transfers)
        if member.constraint and member.stop.rank < Rank.PINNED and transfers and not chain.kept[index, direction]
    ]
    return switches(chain.known, chain.members, rows, False)


def notes(place: Place, is_over_constrained: bool, sampler: Sampler, samples: int) -> Iterator[str]:
    stack, chain, measure = place.stack, place.stack.chain, place.stack.measure
    if is_over_constrained:
        yield "The chain is over-constrained: where two contacts stop the same motion, the larger is taken to bear."
    if stack.is_centred:
        yield "Nothing else locates the shaft this way, so it finds the middle of its bore."
    elif measure.is_one_of_many and measure.kind != "gap":
        yield f"The faces are in line, so this {measure.kind} is signed, and taken in one direction only."
    if place.is_corner:
        yield "The gap is taken at the corner where tolerances close it most."
    if place.least_at_edge is not None:
        yield f"If its faces tilt as far as they may, the gap falls to {mm(place.least_at_edge)} at its edge."
    if chain.left_out:
        yield f"The nearest parts carry the chain, and {counted(chain.left_out, 'further part')} can only stiffen it."
    yield from dict.fromkeys(_of_members(stack))
    if sampler.unsettled:
        yield f"{sampler.unsettled} of {samples} samples are too far off to assemble, and are added up to first order."
    for key, count in sampler.off_face.items():
        if count:
            face = chain.locating.feature(key).words
            yield f"In {count} of {samples} samples a contact runs off {face}, whose surface is then extended."


def _of_members(stack: StackUp) -> Iterator[str]:
    chain, known = stack.chain, stack.chain.known
    floating = {play.member for play in stack.plays}
    for index in np.flatnonzero(stack.loads.any(axis=1)).tolist():
        member, role = chain.members[index], None
        a, b = (known.assembly[name].label for name in member.components)
        turns = np.array([screw_theory.turns(twist) for twist in member.stop.directions.twists])
        bears = np.abs(stack.loads[index]) > _SLIGHT * np.where(turns, chain.gauge.size, 1.0)
        if member.constraint:
            role = member.constraint.role
        if (held := bears & chain.held[index]).any():
            yield f"{a} and {b} can {'turn' if turns[held].all() else 'slide'}, and are held where they stand."
        elif not bears.any():
            continue
        elif member.tie and (index not in floating or bears[ALONG]):
            yield f"No surface locates {b} on {a} that way, and they are taken as drawn: {member.tie.reason}."
        elif member.stop.rank == Rank.PINNED:
            yield f"A loose bolt locates {b} on {a}, and their holes are taken to be as drawn."
        elif member.stop.rank == Rank.OVERRIDDEN:
            yield f"The joint that you set between {a} and {b} holds them that way, with no play and no tolerance."
        elif role == "thread":
            yield f"Along the thread of {a} and {b}, the parts are taken to be set as drawn."
        elif role == "mesh" and member.interface:
            yield f"Backlash is left out at the {interface_words(known, member.interface)}."
