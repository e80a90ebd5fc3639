"""The interlocks in the report."""

from __future__ import annotations

from dataclasses import asdict

from ..model.interlocks import Interlock
from ..model.known import Known
from ..model.rows import Row, number, row_of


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
        **row_of(interlock, "id components type closed compound euler_angle base walls corners"),
        **row_of(interlock, "tongue center play base_gap directions evidence"),
        "faces": [list(names) for names in faces],
        "dimensions": {
            name: round(value) if name == "count" else number(value) for name, value in interlock.dimensions.items()
        },
        "surfaces": asdict(interlock.counts),
    }
