"""One cause, one finding: the alarms that follow from another become its symptoms."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

from ..geometry.figures import significant
from ..geometry.frames import norm
from ..geometry.grouping import grouped
from ..model.verdicts import SEVERITIES
from ..model.wording import listed
from .design import Design
from .faults import Fault

# What is wrong with a screw explains the overlaps of that screw.
_OF_A_SCREW = ("size_mismatch", "misaligned_holes", "misplaced_fastener", "bottoming")
_MOST_SHARED = 200  # an item in more alarms is the frame, and does not relate them
_LEAST_BY_EYE = 4
_BY_EYE = 1 / 3  # the share of the pairs that meet which overlap, where nobody has mated anything
_OFF_LINE = ("misaligned_holes", "misplaced_fastener")


def gathered(design: Design, faults: Sequence[Fault]) -> list[Fault]:
    alarms = [fault for fault in faults if fault.severity != "info"]
    sharing = grouped((item, f) for f in alarms for item in dict.fromkeys(design.item(c).id for c in f.components))
    sharing = defaultdict(list, {item: some for item, some in sharing.items() if len(some) <= _MOST_SHARED})
    taken: set[Fault] = set()
    causes: dict[Fault, Fault] = {}
    for follows in _RULES:
        for cause in sorted(alarms, key=_precedence):
            if cause in taken:
                continue
            near = dict.fromkeys(each for name in cause.components for each in sharing[design.item(name).id])
            free = (each for each in near if each is not cause and each not in taken and each not in causes)
            if symptoms := [each for each in free if follows(design, cause, each)]:
                taken.update(symptoms)
                causes[cause] = _with(causes.get(cause, cause), symptoms)
    left = [_told(design, causes[fault]) if fault in causes else fault for fault in faults if fault not in taken]
    return _placed_by_eye(design, left)


def _placed_by_eye(design: Design, faults: list[Fault]) -> list[Fault]:
    """In a sketch whose parts are pushed together without mates, that is the cause of all that a move would clear."""
    slips = [fault for fault in faults if fault.kind == "clash" and fault.severity != "info" and fault.move]
    if len(slips) < _LEAST_BY_EYE:
        return faults
    meeting = {met.components for met in design.all_interfaces if met.kind != "clearance"}
    pairs = [pair for pair in meeting if design.item(pair[0]) is not design.item(pair[1])]
    if sum(bool(design.overlaps(*pair)) for pair in pairs) < _BY_EYE * len(pairs):
        return faults
    first, *others = sorted(slips, key=_precedence)
    message = (
        f"Much of this model is placed by eye: in {len(slips)} places, parts that would fit overlap. {first.message}"
    )
    others += _wedged(design, faults, slips)
    symptoms = (*first.symptoms, *(each for other in others for each in (other, *other.symptoms)))
    cause, gone = replace(first, message=message, symptoms=symptoms, repeats="by eye"), {first, *others}
    return [cause, *(fault for fault in faults if fault not in gone)]


def _wedged(design: Design, faults: Sequence[Fault], slips: Sequence[Fault]) -> list[Fault]:
    """Like overlaps of the same parts, which no move clears while the others hold them. A fit is none."""
    shapes = {design.shape(name) for fault in slips for name in fault.components}
    deepest = max(fault.figures["depth"] for fault in slips)
    return [
        fault
        for fault in faults
        if fault.kind == "clash"
        and fault.severity != "info"
        and not fault.move
        and fault.figures["depth"] <= 1.05 * deepest
        and all(design.shape(name) in shapes for name in fault.components)
        and all(met.geometry != "cylinder" for met in design.shown(fault))
    ]


def _precedence(fault: Fault) -> tuple[int, float]:
    """The move that mends most comes first, and then the largest overlap."""
    return -len(fault.clears), -significant(fault.figures.get("volume", 0.0), 4)


def _with(cause: Fault, symptoms: Sequence[Fault]) -> Fault:
    severity = min((fault.severity for fault in (cause, *symptoms)), key=SEVERITIES.index)
    return replace(cause, severity=severity, symptoms=(*cause.symptoms, *symptoms))


def _told(design: Design, cause: Fault) -> Fault:
    others = [name for name in cause.concerns if name not in cause.components]
    if not others or cause.kind != "clash":
        return cause
    return replace(cause, message=f"{cause.message} The same cause affects {listed(map(design.label, others))}.")


def _of_a_misplaced_screw(design: Design, cause: Fault, other: Fault) -> bool:
    screw = design.seating_in(cause) if cause.kind == "misplaced_fastener" else None
    is_own = screw is not None and screw.shank.component in other.components
    return is_own and other.kind == "clash" and (other.move is None or design.is_hardware(other.move.components[0]))


def _mended_by_the_move(design: Design, cause: Fault, other: Fault) -> bool:
    if cause.kind != "clash" or cause.move is None or cause.travel is None:
        return False
    if other.kind == "clash":
        return frozenset(other.components) in cause.clears
    moved = set(cause.move.components).intersection(other.components)
    if not moved or len(moved) == len(other.components):
        return False
    if other.kind == "bottoming":
        return other.components[0] in moved and other.figures.get("excess", math.inf) <= 1.05 * cause.travel
    return other.kind in _OFF_LINE and math.isclose(other.figures.get("offset", 0.0), cause.travel, rel_tol=0.2)


def _of_a_screw(design: Design, cause: Fault, other: Fault) -> bool:
    screws = {name for name in cause.components if name in design.seatings}
    is_too_long = "entry" in other.figures and cause.kind != "bottoming"
    is_own = other.kind == "clash" and not screws.isdisjoint(other.components)
    return cause.kind in _OF_A_SCREW and is_own and not is_too_long


def _of_one_obstruction(design: Design, cause: Fault, other: Fault) -> bool:
    """Two items clash once, whatever solids draw them, and so does a part with what is screwed to its obstacle."""
    if cause.kind != "clash" or other.kind != "clash":
        return False
    ours, theirs = ({design.item(name) for name in fault.components} for fault in (cause, other))
    if ours == theirs:
        return True
    if len(ours) != 2 or len(theirs) != 2:
        return False
    (shared,), (obstacle,), (another,) = ours & theirs, ours - theirs, theirs - ours
    if shared.kind == "belt":
        return True  # it has one path
    are_neighbours = any(design.interfaces.between(a, b) for a in obstacle.components for b in another.components)
    return are_neighbours and _meet(design, cause, other)


def _meet(design: Design, first: Fault, second: Fault) -> bool:
    """Whether two overlaps are as near to each other as they are deep."""
    reach = 2 * min(first.figures["depth"], second.figures["depth"])
    ours, theirs = ([met.points for met in design.shown(fault)] for fault in (first, second))
    return any(norm(a[:, None] - b).min() <= reach for a in ours[:4] for b in theirs[:4] if len(a) and len(b))


_RULES: tuple[Callable[[Design, Fault, Fault], bool], ...] = (
    _of_a_misplaced_screw,
    _mended_by_the_move,
    _of_a_screw,
    _of_one_obstruction,
)
