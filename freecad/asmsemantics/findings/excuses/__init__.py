"""What is true of the drawing, and does no harm when the thing is made and ordered as drawn.

An excuse is a rule that an engineer would state. It turns an alarm into a note that gives its reason.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

from ...model.verdicts import Evidence
from ..design import Design
from ..faults import Fault
from ..moves.trying import Trying
from ..rubbing import rubbing
from . import bought, drawn_simply, habits, leads, placement, strays

Rule = Callable[[Design, Fault], str | None]  # gives its reason
Habit = Callable[[Design, Sequence[Fault]], tuple[Sequence[Fault], str]]  # of all the alarms, those that it explains

# The first that holds is given.
_OF_THE_DRAWING: dict[str, Rule] = {
    "no_part_of_the_product": lambda design, fault: (
        strays.surplus(design, fault) or strays.cutting_tool(design, fault) or strays.alternative(design, fault)
    ),
    "inside_bought_item": bought.inside,
    "flexible": lambda design, fault: drawn_simply.flexible(design, fault) or leads.lead(design, fault),
    "gear_teeth": drawn_simply.teeth,
    "thread": drawn_simply.thread,
    "self_tapped": drawn_simply.self_tapped,
    "one_piece": drawn_simply.one_piece,
    "simplified_bought_part": lambda design, fault: bought.simplified(design, fault) or bought.horn(design, fault),
}
# These read what the trial of a move has shown.
_OF_THE_PLACING: dict[str, Rule] = {
    "slip": placement.slip,
    "posed": placement.posed,
    "lies_loose": placement.lies_loose,
    "bought_outline": bought.grazed,
    "snug": placement.snug,
    "bare_holes": placement.bare_holes,
}
_OF_THE_WHOLE_MODEL: dict[str, Habit] = {
    "left_at_the_origin": strays.left_at_the_origin,
    "hardware_left_out": habits.hardware_left_out,
    "holder_not_drawn": habits.holder_not_drawn,
}


def judged(design: Design, faults: Sequence[Fault]) -> list[Fault]:
    """The same faults, of which the untidy ones are notes, and those of placement have their moves."""
    trying, progress, done = Trying(design), design.known.progress, []
    # Where the user has set a pair's convention and a clash remains, the user has said that it is one.
    denied = {frozenset(each.components) for each in design.known.review.decisions if each.kind == "convention"}
    progress.begin("Judging the findings")
    for number, fault in enumerate(faults):
        progress.step(number, len(faults))
        if frozenset(fault.components) not in denied:
            fault = _by_rules(design, fault, _OF_THE_DRAWING)
            if fault.severity != "info" and not fault.is_exception:
                fault = trying.tried(fault)
                fault = rubbing(design, fault) or _by_rules(design, fault, _OF_THE_PLACING)
        done.append(fault)
    done = _alike(design, done, denied)
    for name, habit in _OF_THE_WHOLE_MODEL.items():
        explained, reason = habit(design, [each for each in done if each.severity != "info" and not each.is_exception])
        notes = {fault: replace(_excused(fault, name, reason), repeats=name) for fault in explained}
        done = [notes.get(fault, fault) for fault in done]
    return done


def _alike(design: Design, faults: list[Fault], denied: Collection[frozenset[str]]) -> list[Fault]:
    """The same overlap of the same two shapes has the same excuse, although only one of them was recognised."""

    def key(fault: Fault) -> tuple[str, ...]:
        shapes = sorted(design.shape(name) for name in fault.components)
        return *shapes, *(f"{fault.figures[name]:.3g}" for name in ("depth", "volume"))

    def judged_alike(fault: Fault) -> Fault:
        is_open = fault.kind == "clash" and fault.severity != "info" and frozenset(fault.components) not in denied
        like = excused.get(key(fault)) if is_open else None
        return _excused(replace(fault, move=None), like.excuse, like.advice) if like and like.excuse else fault

    excused = {key(fault): fault for fault in faults if fault.kind == "clash" and fault.excuse in _OF_THE_DRAWING}
    return list(map(judged_alike, faults)) if excused else faults


def _by_rules(design: Design, fault: Fault, rules: dict[str, Rule]) -> Fault:
    for name, rule in rules.items() if fault.severity != "info" else ():
        if reason := rule(design, fault):
            excused = _excused(fault, name, reason)
            # All that is untidy inside one kind of item is one row.
            return replace(excused, repeats=reason) if rule is bought.inside else excused
    return fault


def _excused(fault: Fault, name: str, reason: str) -> Fault:
    advice = f"{reason} {fault.advice}" if fault.move else reason
    return replace(fault, severity="info", excuse=name, advice=advice, evidence=(Evidence(reason), *fault.evidence))
