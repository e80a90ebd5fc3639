"""Functions, conventions, fastenings, proposals and the shopping list in the report."""

from __future__ import annotations

from collections import Counter, defaultdict
from functools import cache

from ..model.functions import Fastening, Functions, Proposal, Purchase
from ..model.known import Known
from ..model.rows import Row, evidence_rows, number, vector


def add(report: Row, known: Known) -> None:
    table = known.functions
    for row in report["components"]:
        function, component = table.of.get(row["id"]), known.assembly[row["id"]]
        row["function"] = function and function.name
        if function:
            row["function_evidence"] = evidence_rows(function.evidence)
            row["functional_surfaces"] = {
                role: list(component.face_names(faces)) for role, faces in function.surfaces.items()
            }
        if row["id"] in table.laid_out:
            row["laid_out"] = True
        if row["id"] in table.duplicates:
            row["duplicate_of"] = table.duplicates[row["id"]]
    reasons = cache(lambda convention: evidence_rows(convention.evidence))
    for row in report["interfaces"]:
        convention = table.conventions.get(row["id"])
        row["convention"] = convention and convention.name
        if convention:
            row["convention_evidence"] = reasons(convention)
    report["fastenings"] = [_fastening(row, known) for row in table.fastenings]
    report["proposals"] = [_proposal(row) for row in table.proposals]
    report["patterns"] = _patterns(table)
    report["shopping_list"] = [_purchase(row) for row in table.shopping_list]
    report["summary"]["functions"] = dict(sorted(Counter(function.name for function in table.of.values()).items()))


def _fastening(row: Fastening, known: Known) -> Row:
    return {
        "id": row.id,
        "fastener": row.fastener,
        "clamps": list(row.clamps),
        "threaded_into": list(row.threaded_into),
        "grips": list(row.grips),
        "origin": vector(row.origin),
        "axis": vector(row.axis),
        "tight": row.tight,
        "nominal_diameter": number(row.nominal_diameter),
        "grip_length": number(row.grip_length),
        "engagement": number(row.engagement),
        "seat": row.seat and row.seat[0],
        "seat_faces": list(known.assembly[row.seat[0]].face_names(row.seat[1])) if row.seat else [],
        "pattern": row.pattern,
    }


def _proposal(row: Proposal) -> Row:
    return {
        "id": row.id,
        "components": list(row.components),
        "nominal_diameter": number(row.nominal_diameter),
        "length": number(row.length),
        "nut": row.nut,
        "designation": row.designation,
        "hardware": [{"category": category, "designation": designation} for category, designation in row.hardware],
        "origin": vector(row.origin),
        "axis": vector(row.axis),
        "grip_length": number(row.grip_length),
        "presumed_fastened": row.presumed_fastened,
        "pattern": row.pattern,
        "evidence": evidence_rows(row.evidence),
    }


def _patterns(table: Functions) -> list[Row]:
    members: dict[tuple[str, bool], list[str]] = defaultdict(list)
    for is_proposed, rows in ((False, table.fastenings), (True, table.proposals)):
        for row in rows:
            if row.pattern:
                members[row.pattern, is_proposed].append(row.id)
    return [{"id": pattern, "proposed": is_proposed, "members": ids} for (pattern, is_proposed), ids in members.items()]


def _purchase(row: Purchase) -> Row:
    return {
        "id": row.id,
        "status": row.status,
        "category": row.category,
        "designation": row.designation,
        "quantity": row.quantity,
        "components": list(row.components),
    }
