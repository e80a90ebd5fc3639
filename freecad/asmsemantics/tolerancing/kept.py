"""Run the kept studies, and raise a finding for each that fails."""

from __future__ import annotations

import numpy as np

from ..data.general_tolerances import CLASSES
from ..model.decisions import KeptStudy
from ..model.errors import InputError
from ..model.known import Known
from ..model.review import Decision
from ..model.variation import NamedStudy, Requirement, Studies, Variation, percent
from ..model.verdicts import Evidence, Finding, Problem, content_id
from ..model.wording import listed
from .features import face_index, feature
from .measure import Measure
from .study import Survey, studied


def run_all(known: Known, decisions: list[Decision]) -> Studies:
    known.progress.begin("Adding up tolerances")
    surveys: dict[str, Survey] = {}
    rows, problems = [], []
    for decision in sorted(decisions, key=lambda each: each.topic):
        try:
            rows.append(_run(known, decision, surveys))
        except InputError as error:
            message = f"The study “{decision.topic}” could not be run. {error}"
            problems.append(Problem("undecided_study", "tolerancing", decision.components, message))
    findings = tuple(_finding(row.name, row.variation) for row in rows if row.variation.passes is False)
    return Studies(tuple(rows), findings, tuple(problems))


def _run(known: Known, decision: Decision, surveys: dict[str, Survey]) -> NamedStudy:
    value, assembly = decision.read(KeptStudy), known.assembly
    named = ((name, face) for name, faces in zip(decision.components, decision.faces) for face in faces)
    keys = list(dict.fromkeys((name, face_index(assembly[name], face)) for name, face in named))
    if len(keys) != 2 or value.tolerance_class not in CLASSES:
        raise InputError("It needs two faces and a class of ISO 2768: keep it again.")
    if value.tolerance_class not in surveys:
        surveys[value.tolerance_class] = Survey(known, value.tolerance_class)
    first, second = (feature(assembly, key) for key in keys)
    along = first.component.frame.directions(np.array(value.along)) if value.along else None
    place = surveys[value.tolerance_class].place(Measure(value.measure, first, second, along))
    variation = studied(place, Requirement.of(value.lower, value.upper, value.allowed_rejects))
    return NamedStudy(decision.topic, value.tolerance_class, along, variation)


def _finding(name: str, study: Variation) -> Finding:
    def amount(value: float) -> str:
        return f"{round(value, 3) + 0.0:g}{' mm' if study.unit == 'mm' else '°'}"

    need = study.requirement
    if need is None:
        figures, share = {"excess": -(study.tightest or 0.0)}, study.jammed
        fault = f"the gap of {amount(study.nominal)} can close and jam, by up to {amount(figures['excess'])}"
    else:
        figures, share = {"excess": need.excess(study.lowest, study.highest)}, study.rejects or 0.0
        bounds = [
            f"{word} {amount(x)}" for word, x in (("at least", need.lower), ("at most", need.upper)) if x is not None
        ]
        fault = f"the {study.measure} runs from {amount(study.lowest)} to {amount(study.highest)}"
        fault += f", and must be {' and '.join(bounds)}"
    figures |= {"angle": study.nominal} if study.unit == "deg" else {}
    rejected = f"About {percent(share)}" if share else f"Fewer than 1 in {len(study.samples):,}"
    causes = [row for row in study.contributors if row.effect][:3]
    remedy = f"Tighten {listed(row.words for row in causes)}" if causes else "Change the sizes as drawn"
    return Finding(
        id=content_id("finding", "study_fails", name),
        kind="study_fails",
        severity="error",
        components=tuple(dict.fromkeys(component for component, _ in study.faces)),
        message=f"{name}: {fault}. {rejected} of assemblies fail. {remedy}.",
        place=tuple(study.ends.mean(axis=0).tolist()),
        figures=figures,
        evidence=tuple(Evidence(f"{row.words} ({row.source})", row.effect, unit=study.unit) for row in causes),
    )
