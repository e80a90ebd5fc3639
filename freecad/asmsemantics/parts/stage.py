"""The stage: recognise each distinct shape once, then join units and let the user have the last word."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..model import designations
from ..model.assembly import Assembly
from ..model.errors import InputError
from ..model.known import Known
from ..model.parts import Parts, StandardPart, Unit
from ..model.verdicts import Problem
from . import units
from .corrections import KIND, Correction
from .declared import as_declared, settled_by_name
from .recognition import Recognition, recognise

_TOPIC = "parts.recognise"


def run(known: Known) -> Parts:
    assembly = known.assembly
    shapes, problems = _recognise_all(known)
    verdicts: dict[str, StandardPart] = {}
    alternatives: dict[str, tuple[StandardPart, ...]] = {}
    mirrored = _mirrored_threads(shapes)
    for component in assembly:
        recognition = shapes.get(component.solid.key, Recognition())
        others = recognition.alternatives
        if part := recognition.verdict or settled_by_name(others, component):
            verdicts[component.id] = as_declared(mirrored.get(component.solid.key, part), component)
            others = tuple(each for each in others if (each.category, each.subtype) != (part.category, part.subtype))
        if others:
            alternatives[component.id] = tuple(as_declared(each, component) for each in others)
    corrections = _corrections(known, problems)
    known.progress.begin("Finding bearings")
    custom = {component for component, correction in corrections.items() if correction.category is None}
    found = []
    for unit in units.find(assembly, shapes, custom, known.progress):
        first, part = assembly[unit.components[0]], unit.standard_part
        part = part and as_declared(part, first)
        # To correct one piece is to correct the thing.
        if own := [corrections.pop(member) for member in unit.components if member in corrections]:
            part = own[0].applied(first.solid, (part,) if part else ())
        found.append(replace(unit, standard_part=part))
        verdicts |= _of_members(found[-1], assembly)
        for member in unit.components:
            alternatives.pop(member, None)
    for name, correction in corrections.items():
        readings = tuple(filter(None, (verdicts.pop(name, None), *alternatives.pop(name, ()))))
        if part := correction.applied(assembly[name].solid, readings):
            verdicts[name] = part
    return Parts(verdicts, alternatives, tuple(found), tuple(problems))


def _mirrored_threads(shapes: dict[str, Recognition]) -> dict[str, StandardPart]:
    """By shape, the right-handed verdict for a thread that is left-handed only as the mirror image of another part."""
    verdicts = {key: part for key, each in shapes.items() if (part := each.verdict) and part.pitch_source == "measured"}
    right = {part.designation for part in verdicts.values() if not part.left_handed}
    why, found = "Its left-hand thread is taken for the mirror image of a like part's", {}
    for key, part in verdicts.items():
        twin = replace(part.because(why), left_handed=False, is_mirrored=True)
        if part.left_handed and (twin := designations.renamed(twin, part.standard)).designation in right:
            found[key] = twin
    return found


def _corrections(known: Known, problems: list[Problem]) -> dict[str, Correction]:
    found: dict[str, Correction] = {}
    for decision in known.review.of_kind(KIND):
        try:
            found |= dict.fromkeys(decision.components, Correction.of(decision.value))
        except InputError as error:
            message = f"A correction of a standard part is ignored: {error}"
            problems.append(Problem("bad_decision", "parts", decision.components, message))
    return {component: correction for component, correction in found.items() if component in known.assembly}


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
