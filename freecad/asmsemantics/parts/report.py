"""The stage's keys in the report."""

from __future__ import annotations

from ..model.assembly import Component
from ..model.known import Known
from ..model.parts import StandardPart
from ..model.rows import Row, evidence_rows, number, row_of
from ..model.verdicts import content_id


def add(report: Row, known: Known) -> None:
    parts, assembly = known.parts, known.assembly
    settled = known.functions.standard_parts if "functions" in report["stages"] else parts.verdicts
    for row in report["components"]:
        component = assembly[row["id"]]
        first = parts.verdicts.get(component.id)
        part = settled.get(component.id)
        row["standard_part"] = part and _part_row(part, component)
        others = [other for other in (first, *parts.alternatives.get(component.id, ())) if other]
        row["alternatives"] = [
            _brief_row(other) | {"why_not": evidence_rows(other.why_not)}
            for other in others
            if not part or _kind(other) != _kind(part)
        ]
    rows = {row["id"]: row for row in report["components"]}
    report["units"] = [
        {"id": unit.id, "components": list(unit.components), "standard_part": rows[unit.components[0]]["standard_part"]}
        for unit in parts.units
    ]
    for decision in known.review.of_kind("bought_in"):
        members = sorted(decision.components)
        report["units"].append(
            {"id": content_id("bought", tuple(members)), "components": members, "standard_part": None}
        )


def _kind(part: StandardPart) -> tuple[str, str | None]:
    return part.category, part.subtype


def _brief_row(part: StandardPart) -> Row:
    return row_of(part, "category subtype designation confidence")


def _part_row(part: StandardPart, component: Component) -> Row:
    placed = part.moved(component.frame)
    return _brief_row(part) | {
        **row_of(part, "standard head drive tip form left_handed pitch_source corrected evidence"),
        "dimensions": {name: int(v) if name == "teeth" else number(v) for name, v in part.dimensions.items()},
        **row_of(placed, "axis origin center"),
    }
