"""The DFA stage's keys in the report."""

from __future__ import annotations

from dataclasses import asdict

from ..model.assembly import Component
from ..model.dfa import Assessment, Dfa, Form, FormFeature, Line
from ..model.known import Known
from ..model.rows import Row, number, row_of, vector

_SCORE, _ESTIMATE = "time ideal_time efficiency merit", "handling insertion time merit"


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
        "manual": row_of(dfa.manual, _SCORE),
        "automatic": row_of(dfa.automatic, _SCORE),
        "worksheet": [_line_row(line, dfa) for line in dfa.worksheet],
        "suggestions": [row_of(each, "id kind components message saving") for each in dfa.suggestions],
    }


def _component_row(assessment: Assessment, component: Component, features: list[Row]) -> Row:
    form, orientation = assessment.form, assessment.orientation
    frame = component.frame @ form.envelope.frame
    return {
        "rotational": form.envelope.rotational,
        "envelope": vector(form.envelope.dimensions),
        "frame": {"origin": vector(frame.origin), **dict(zip("xyz", map(vector, frame.rotation.T)))},
        "own_axis": "xyz"[form.axis],
        **row_of(form.symmetry, "alpha beta"),
        "half_turns": form.half_turns,
        "oriented_by": orientation.oriented_by,
        "orientation": orientation.description,
        "orienting_features": [form.features.index(feature) for feature in orientation.features],
        "features": [
            row | {"faces": list(component.face_names(feature.faces))} for row, feature in zip(features, form.features)
        ],
        "material": asdict(assessment.material),
        **row_of(assessment, "code mass traits insertion_axis insertion_source"),
        "insertion_alpha": number(assessment.insertion_symmetry.alpha),
        "insertion_beta": number(assessment.insertion_symmetry.beta),
    }


def _feature_row(feature: FormFeature) -> Row:
    return {
        **row_of(feature, "kind view axis size own_symmetries twin_symmetries capability small round"),
        "form": feature.form or None,
        "center": vector(feature.box.mean(axis=0)),
        "location": feature.location and row_of(feature.location, "end both side"),
        "ignored": feature.ignored or None,
    }


def _line_row(line: Line, dfa: Dfa) -> Row:
    first = line.items[0]
    return {
        **row_of(line, "id label components necessary"),
        "count": len(line.items),
        "code": dfa.of[first.components[0]].code,
        "reasons": list(dict.fromkeys(item.reason for item in line.items)),
        "securing": list(dict.fromkeys(item.securing for item in line.items)),
        "manual": row_of(line.manual, _ESTIMATE),
        "automatic": row_of(line.automatic, _ESTIMATE),
        **row_of(first, "orienting_efficiency feeder_cost bowl_fed evidence"),
    }
