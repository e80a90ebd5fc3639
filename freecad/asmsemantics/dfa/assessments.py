"""Each component's form, orientation, mass and insertion. Geometry is measured once for each distinct shape."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..geometry.frames import Array
from ..geometry.grouping import grouped
from ..kernel.stored_jobs import run_stored
from ..kernel.workers import Failure
from ..model.dfa import Assessment, Form, Symmetry
from ..model.known import Known
from ..model.verdicts import Problem
from . import choices, feeding
from .form import form_of, symmetries_about
from .insertion import insertion_axes
from .roles import Roles
from .tables import Tables

_GRAMS = 1e-6  # for each mm³ at 1 kg/m³
_ALONG = 1 - 1e-6
Axis = tuple[float, ...]


def assess(
    known: Known, roles: Roles, tables: Tables, chosen: Mapping[str, Mapping[str, Any]]
) -> tuple[dict[str, Assessment], list[Problem]]:
    forms, problems = _forms(known, roles)
    known.progress.begin("Finding insertion axes")
    axes = insertion_axes(known, roles, forms, chosen)
    symmetries, undecided = _insertion_symmetries(known, forms, {key: axis for key, (axis, _) in axes.items()})
    orientations = {form: feeding.orient(form, tables) for form in set(forms.values())}
    found = {}
    for key, form in forms.items():
        component, role, given = known.assembly[key], roles.of(key), chosen.get(key, {})
        traits, material = choices.traits(role, given), choices.material(component, role, given)
        code = feeding.code(orientations[form], form.envelope, traits)
        mass = component.volume * material.density * _GRAMS
        found[key] = Assessment(form, orientations[form], code, material, mass, traits, *axes[key], symmetries[key])
    return found, problems + undecided


def _forms(known: Known, roles: Roles) -> tuple[dict[str, Form], list[Problem]]:
    jobs: dict[str, tuple[Any, ...]] = {}
    job_of = {}
    # The most intricate first, so that no core is left with one of them at the end.
    for component in sorted(known.assembly, key=lambda component: -len(component.solid.faces)):
        part = roles.standard_part(component.id)
        hints = (tuple(part.faces.get("thread", ())), part.category == "screw") if part else ((), False)
        job_of[component.id] = key = f"{component.solid.key}{hints}"
        jobs[key] = component.solid, *hints
    known.progress.begin("Measuring symmetry and features")
    results = run_stored(known, form_of, jobs)
    forms = {c.id: form for c in known.assembly if not isinstance(form := results[job_of[c.id]], Failure)}
    problems = []
    for job, components in grouped((job_of[c.id], c) for c in known.assembly).items():
        if isinstance(failure := results[job], Failure):
            label = components[0].label
            message = f"{label} could not be assessed, and is missing from the worksheet: {failure.reason}"
            problems.append(Problem("dfa_failed", "dfa", tuple(component.id for component in components), message))
    return forms, problems


def _insertion_symmetries(
    known: Known, forms: Mapping[str, Form], axes: Mapping[str, Array]
) -> tuple[dict[str, Symmetry], list[Problem]]:
    found: dict[str, Symmetry] = {}
    skew: dict[str, dict[Axis, list[str]]] = {}  # by shape and axis
    for key, form in forms.items():
        component = known.assembly[key]
        local = axes[key] @ component.frame.rotation
        along = np.abs(local @ form.envelope.frame.rotation)
        if along.max() > _ALONG:
            found[key] = form.symmetries[int(along.argmax())]
        elif form.envelope.rotational and form.symmetry.beta == 0 and along[2] < 1e-3:
            found[key] = form.symmetries[0]
        else:
            skew.setdefault(component.solid.key, {}).setdefault(tuple(local.round(6).tolist()), []).append(key)
    jobs = {f"{shape}{list(by)}": (known.assembly.by_shape[shape][0].solid, tuple(by)) for shape, by in skew.items()}
    results = run_stored(known, symmetries_about, jobs)
    problems = []
    for job, by_axis in zip(jobs, skew.values()):
        result = results[job]
        if isinstance(result, Failure):
            components = tuple(key for keys in by_axis.values() for key in keys)
            label = known.assembly[components[0]].label
            message = f"{label} is taken to have no symmetry about its insertion axis: {result.reason}"
            problems.append(Problem("dfa_undecided", "dfa", components, message))
            result = (Symmetry(360.0, 360.0),) * len(by_axis)
        for keys, symmetry in zip(by_axis.values(), result):
            found.update(dict.fromkeys(keys, symmetry))
    return found, problems
