"""The interlocks in the report."""

from __future__ import annotations

from dataclasses import asdict

from ..model.interlocks import Interlock
from ..model.known import Known
from ..model.rows import Row, evidence_rows, number, vector


def add(report: Row, known: Known) -> None:
    report["interlocks"] = [_row(interlock, known) for interlock in known.interlocks]
    report["summary"]["interlocks"] = len(known.interlocks)


def _row(interlock: Interlock, known: Known) -> Row:
    interfaces = [known.interfaces.by_id[name] for name in interlock.interfaces]
    faces = [
        known.assembly[component].face_names(tuple({face for row in interfaces for face in row.face_indices[side]}))
        for side, component in enumerate(interlock.components)
    ]
    return {
        "id": interlock.id,
        "components": list(interlock.components),
        "type": interlock.type,
        "closed": interlock.closed,
        "compound": interlock.compound,
        "euler_angle": number(interlock.euler_angle),
        "faces": [list(names) for names in faces],
        "base": list(interlock.base),
        "walls": list(interlock.walls),
        "corners": list(interlock.corners),
        "tongue": interlock.tongue,
        "center": vector(interlock.center),
        "play": number(interlock.play),
        "base_gap": number(interlock.base_gap),
        "dimensions": {
            name: round(value) if name == "count" else number(value) for name, value in interlock.dimensions.items()
        },
        "directions": [vector(direction) for direction in interlock.directions],
        "surfaces": asdict(interlock.counts),
        "evidence": evidence_rows(interlock.evidence),
    }
