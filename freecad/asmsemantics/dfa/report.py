"""The DFA stage's keys in the report."""

from __future__ import annotations

from dataclasses import asdict

from ..model.assembly import Component
from ..model.dfa import Assessment, Dfa, Estimate, Feature, Form, Line, Score
from ..model.known import Known
from ..model.rows import Row, evidence_rows, number, vector


def add(report: Row, known: Known) -> None:
    dfa = known.dfa
    features: dict[Form, list[Row]] = {}
    for row in report["components"]:
        assessment, component = dfa.of.get(row["id"]), known.assembly[row["id"]]
        if assessment and assessment.form not in features:
            features[assessment.form] = [_feature_row(feature) for feature in assessment.form.features]
        row["dfa"] = assessment and _component_row(assessment, component, features[assessment.form])
    report["dfa"] = {
        "estimates": True,
        "own_tables": list(dfa.own_tables),
        "parts": dfa.part_count,
        "minimum_parts": number(dfa.minimum_parts),
        "manual": _score_row(dfa.manual),
        "automatic": _score_row(dfa.automatic),
        "worksheet": [_line_row(line, dfa) for line in dfa.worksheet],
        "suggestions": [
            asdict(row) | {"components": list(row.components), "saving": number(row.saving)} for row in dfa.suggestions
        ],
    }


def _component_row(assessment: Assessment, component: Component, features: list[Row]) -> Row:
    form, orientation = assessment.form, assessment.orientation
    frame = component.frame @ form.envelope.frame
    return {
        "rotational": form.envelope.rotational,
        "envelope": vector(form.envelope.dimensions),
        "frame": {"origin": vector(frame.origin), **dict(zip("xyz", map(vector, frame.rotation.T)))},
        "own_axis": "xyz"[form.axis],
        "alpha": number(form.symmetry.alpha),
        "beta": number(form.symmetry.beta),
        "half_turns": form.half_turns,
        "code": assessment.code,
        "oriented_by": orientation.oriented_by,
        "orientation": orientation.description,
        "orienting_features": [form.features.index(feature) for feature in orientation.features],
        "features": [
            row | {"faces": list(component.face_names(feature.faces))} for row, feature in zip(features, form.features)
        ],
        "mass": number(assessment.mass),
        "material": asdict(assessment.material),
        "traits": dict(assessment.traits),
        "insertion_axis": vector(assessment.insertion_axis),
        "insertion_source": assessment.insertion_source,
        "insertion_alpha": number(assessment.insertion_symmetry.alpha),
        "insertion_beta": number(assessment.insertion_symmetry.beta),
    }


def _feature_row(feature: Feature) -> Row:
    return {
        "kind": feature.kind,
        "view": feature.view,
        "form": feature.form or None,
        "axis": vector(feature.axis),
        "center": vector(feature.box.mean(axis=0)),
        "size": number(feature.size),
        "own_symmetries": feature.own_symmetries,
        "twin_symmetries": feature.twin_symmetries,
        "capability": feature.capability,
        "small": feature.small,
        "round": feature.round,
        "location": feature.location and {name: number(value) for name, value in asdict(feature.location).items()},
        "ignored": feature.ignored or None,
    }


def _line_row(line: Line, dfa: Dfa) -> Row:
    first = line.items[0]
    return {
        "id": line.id,
        "label": line.label,
        "components": list(line.components),
        "count": len(line.items),
        "code": dfa.of[first.components[0]].code,
        "necessary": number(line.necessary),
        "reasons": list(dict.fromkeys(item.reason for item in line.items)),
        "securing": list(dict.fromkeys(item.securing for item in line.items)),
        "manual": _estimate_row(line.manual),
        "automatic": _estimate_row(line.automatic),
        "orienting_efficiency": number(first.orienting_efficiency),
        "feeder_cost": number(first.feeder_cost),
        "bowl_fed": first.bowl_fed,
        "evidence": evidence_rows(first.evidence),
    }


def _estimate_row(estimate: Estimate) -> Row:
    return {name: number(getattr(estimate, name)) for name in ("handling", "insertion", "time", "merit")}


def _score_row(score: Score) -> Row:
    return {name: number(value) for name, value in asdict(score).items()}
