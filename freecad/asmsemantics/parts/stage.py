"""The stage: recognise each distinct shape once, then join units and let the user have the last word."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..model.assembly import Assembly
from ..model.known import Known
from ..model.parts import Parts, StandardPart, Unit
from ..model.verdicts import Problem
from . import units
from .recognition import Recognition, recognise

_TOPIC = "parts.recognise"


def run(known: Known) -> Parts:
    assembly = known.assembly
    shapes, problems = _recognise_all(known)
    verdicts: dict[str, StandardPart] = {}
    alternatives: dict[str, tuple[StandardPart, ...]] = {}
    for component in assembly:
        recognition = shapes.get(component.solid.key, Recognition())
        if recognition.verdict:
            verdicts[component.id] = recognition.verdict
        if recognition.alternatives:
            alternatives[component.id] = recognition.alternatives
    known.progress.begin("Finding bearings")
    found = units.find(assembly, shapes, set(), known.progress)
    for unit in found:
        verdicts |= _of_members(unit, assembly)
        for member in unit.components:
            alternatives.pop(member, None)
    return Parts(verdicts, alternatives, tuple(found), (), tuple(problems))


def _recognise_all(known: Known) -> tuple[dict[str, Recognition], list[Problem]]:
    known.progress.begin("Recognising standard parts")
    by_shape = known.assembly.by_shape
    stored = known.store.fetch(_TOPIC, by_shape)
    fresh, problems = {}, []
    for done, (key, components) in enumerate(by_shape.items()):
        known.progress.step(done, len(by_shape))
        if key in stored:
            continue
        try:
            with np.errstate(all="ignore"):
                fresh[key] = recognise(components[0].solid)
        except Exception as error:  # whatever a strange shape does to a rule, it must not cost the run
            message = f"{components[0].label} is left unrecognised, because a rule failed on its shape: {error!r}"
            problems.append(Problem("rule_failed", "parts", tuple(part.id for part in components), message))
    known.store.keep(_TOPIC, fresh)
    return stored | fresh, problems


def _of_members(unit: Unit, assembly: Assembly) -> dict[str, StandardPart]:
    """The unit's verdict in each member's frame. Its faces are the first member's."""
    if not (part := unit.standard_part):
        return {}
    first, *others = (assembly[member] for member in unit.components)
    bare = replace(part, faces={})
    return {first.id: part} | {other.id: bare.moved(other.frame.inverse() @ first.frame) for other in others}
