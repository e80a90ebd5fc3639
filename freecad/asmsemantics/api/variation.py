"""How tolerances add up. docs/motion.md describes these calls."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ..data.general_tolerances import CLASSES
from ..mobility.decisions import vector_of
from ..model.assembly import Component
from ..model.decisions import KeptStudy
from ..model.errors import InputError
from ..model.records import is_number
from ..model.review import Decision
from ..model.variation import Clearance, MeasureKind, Requirement, Variation
from ..tolerancing import limits
from ..tolerancing.clearances import clearances
from ..tolerancing.features import FaceKey, PlacedFace, face_index, feature
from ..tolerancing.limits import Amount
from ..tolerancing.measure import KINDS, Measure, likely_kind
from ..tolerancing.study import SAMPLES, Survey, studied
from ._arguments import component_id
from .analysis import Analysis
from .review import decide, replace_decisions, revoke

MOST_SAMPLES = 200_000
# A component or its id, and the name of one of its faces, such as "Face3".
NamedFace = tuple[str | Component, str]


def variation(
    analysis: Analysis,
    first: NamedFace,
    second: NamedFace,
    measure: MeasureKind | None = None,
    *,
    tolerance_class: str = "m",
    samples: int = SAMPLES,
    seed: int = 0,
    along: Any = None,
    lower: float | None = None,
    upper: float | None = None,
    allowed_rejects: float | None = None,
) -> Variation:
    """The variation of a gap, a distance or an angle between two faces. Raises `InputError`, with what to change."""
    if not isinstance(samples, int) or not 1 <= samples <= MOST_SAMPLES:
        raise InputError(f"samples: it must be a whole number from 1 to {MOST_SAMPLES}, not {samples!r}")
    if not isinstance(seed, int) or seed < 0:
        raise InputError(f"seed: it must be a whole number from 0 up, not {seed!r}")
    requirement = _requirement(lower, upper, allowed_rejects)
    taken = _measure(analysis, first, second, measure, along)
    analysis.progress.begin("Adding up tolerances")
    return studied(Survey(analysis, _grade(tolerance_class)).place(taken), requirement, samples, seed)


def keep_study(
    analysis: Analysis,
    name: str,
    first: NamedFace,
    second: NamedFace,
    measure: MeasureKind | None = None,
    *,
    tolerance_class: str = "m",
    along: Any = None,
    lower: float | None = None,
    upper: float | None = None,
    allowed_rejects: float | None = None,
    reason: str = "",
) -> Analysis:
    """Keep a study in the review, in place of any of that name. It runs on every revision, and may raise a finding."""
    if not isinstance(name, str) or not name.strip():
        raise InputError("name: give the study a name")
    _requirement(lower, upper, allowed_rejects)
    taken = _measure(analysis, first, second, measure, along)
    a, b = taken.features
    way = None if taken.along is None else tuple(a.component.frame.inverse().directions(taken.along).tolist())
    value = KeptStudy(taken.kind, _grade(tolerance_class), way, lower, upper, allowed_rejects)
    components = tuple(dict.fromkeys((a.component.id, b.component.id)))
    faces = ((a.name,), (b.name,)) if len(components) == 2 else ((a.name, b.name),)
    decision = replace(Decision.of(value, components, reason, name.strip()), faces=faces)
    return replace_decisions(analysis, _kept(analysis, name), [decision], "Keep a study")


def drop_study(analysis: Analysis, name: str) -> Analysis:
    if not (kept := _kept(analysis, str(name))):
        raise InputError(f"name: no study is kept as {name!r}")
    return revoke(analysis, *kept)


def check_clearances(analysis: Analysis, tolerance_class: str = "m") -> list[Clearance]:
    """Every running clearance and end play of the machine, with those that can jam first."""
    return clearances(analysis, _grade(tolerance_class))


def set_tolerance(analysis: Analysis, face: NamedFace, reason: str = "", **amounts: Amount | None) -> Analysis:
    """Give a face its own `position` or `size` in mm, or `angle` in degrees.

    A number is plus or minus, and a pair is the lower and the upper deviation. A size may be a class such as "g6", or
    a fit such as "H7/g6", which sets the mating faces too. None goes back to the class; those that are not named stay.
    """
    own = feature(analysis.assembly, _face(analysis, face))
    given = limits.checked({name: 0 if amount is None else amount for name, amount in amounts.items()})
    if amounts.get("size") is not None and not own.radius:
        raise InputError(f"size: {own.words} has no diameter; set its position")
    position = given.get("position")
    if isinstance(position, tuple) and position[0] != -position[1] and own.kind in ("axis", "center"):
        raise InputError(f"position: the middle of {own.words} can be off either way; give one number")
    changes = {own.key: {name: None if amounts[name] is None else given[name] for name in amounts}}
    if isinstance(size := given.get("size"), str):
        for each, text in _fitted(analysis, own, size):
            limits.fit_limits(analysis, each, text)
            changes.setdefault(each.key, {})["size"] = text
    before, decisions = limits.set_by_user(analysis), []
    for (name, index), changed in changes.items():
        value = {key: each for key, each in {**before.get((name, index), {}), **changed}.items() if each is not None}
        decisions.append(Decision("tolerance", (name,), value, (analysis.assembly[name].face_names((index,)),), reason))
    return decide(analysis, *decisions) if decisions[0].value else revoke(analysis, *decisions)


def _fitted(analysis: Analysis, own: PlacedFace, text: str) -> list[tuple[PlacedFace, str]]:
    """The faces that a class or a fit is about, each with its own class."""
    basic, names = limits.fit_parts(text)
    texts = [f"{basic:g} {name}" if basic else name for name in names]
    if len(names) == 1:
        return [(own, texts[0])]
    if not (mates := list(limits.mates(analysis, own))):
        raise InputError(f"size: nothing fits {own.words}; give it one class, such as {names[own.face.sense > 0]}")
    return [(each, texts[each.face.sense > 0]) for each in (own, *mates)]


def _kept(analysis: Analysis, name: str) -> list[Decision]:
    decisions = (each.decision for each in analysis.reloaded().decisions)
    return [each for each in decisions if (each.kind, each.topic) == (KeptStudy.kind, name.strip())]


def _grade(tolerance_class: str) -> str:
    if tolerance_class not in tuple(CLASSES):
        raise InputError(f"tolerance_class: {tolerance_class!r} is not one of ISO 2768's {', '.join(CLASSES)}")
    return tolerance_class


def _requirement(lower: float | None, upper: float | None, allowed_rejects: float | None) -> Requirement | None:
    for name, value in (("lower", lower), ("upper", upper), ("allowed_rejects", allowed_rejects)):
        if value is not None and not is_number(value):
            raise InputError(f"{name}: it must be a number, not {value!r}")
    if lower is not None and upper is not None and lower > upper:
        raise InputError(f"lower: {lower:g} is above the upper limit, {upper:g}")
    requirement = Requirement.of(lower, upper, allowed_rejects)
    if allowed_rejects is not None and not (requirement and 0 <= allowed_rejects < 1):
        raise InputError("allowed_rejects: it is a share from 0 to below 1, and needs a lower or an upper limit")
    return requirement


def _measure(analysis: Analysis, first: NamedFace, second: NamedFace, kind: MeasureKind | None, along: Any) -> Measure:
    if kind is not None and kind not in KINDS:
        raise InputError(f"measure: {kind!r} is not one of {', '.join(KINDS)}")
    keys = _face(analysis, first), _face(analysis, second)
    if keys[0] == keys[1]:
        raise InputError("Pick two different faces")
    a, b = (feature(analysis.assembly, key) for key in keys)
    return Measure(kind or likely_kind(a, b), a, b, None if along is None else vector_of(along, "along"))


def _face(analysis: Analysis, face: Any) -> FaceKey:
    if not isinstance(face, tuple | list) or len(face) != 2:
        raise InputError(f"a face is a component and a name, such as ('Plate', 'Face3'), not {face!r}")
    name = component_id(analysis, face[0])
    return name, face_index(analysis.assembly[name], face[1])
