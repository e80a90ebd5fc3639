"""Functions, conventions, fastenings, proposals and the lists to order in the report."""

from __future__ import annotations

from collections import Counter
from functools import cache

from ..geometry.grouping import grouped
from ..model.functions import Fastening, Functions, Proposal
from ..model.known import Known
from ..model.orders import BomCheck, Purchase
from ..model.rows import Row, evidence_rows, row_of
from ..ordering import bom_check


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
    report["fastenings"] = [_fastening(fastening, known) for fastening in table.fastenings]
    report["proposals"] = [_proposal(proposal) for proposal in table.proposals]
    report["patterns"] = _patterns(table)
    report["shopping_list"] = [_purchase(purchase) for purchase in table.shopping_list]
    report["order_list"] = [_purchase(line.times(known.settings.order_units)) for line in table.order_list]
    if bom := bom_check.of(known):
        report["bom"] = _bom(bom)
    report["summary"]["functions"] = dict(sorted(Counter(function.name for function in table.of.values()).items()))


def _fastening(fastening: Fastening, known: Known) -> Row:
    return {
        **row_of(fastening, "id fastener clamps threaded_into grips origin axis tight"),
        **row_of(fastening, "nominal_diameter grip_length engagement pattern"),
        "seat": fastening.seat and fastening.seat[0],
        "seat_faces": list(known.assembly[fastening.seat[0]].face_names(fastening.seat[1])) if fastening.seat else [],
    }


def _proposal(proposal: Proposal) -> Row:
    return {
        **row_of(proposal, "id components nominal_diameter length nut designation"),
        "hardware": [{"category": category, "designation": designation} for category, designation in proposal.hardware],
        **row_of(proposal, "origin axis grip_length presumed_fastened pattern evidence"),
    }


def _patterns(table: Functions) -> list[Row]:
    return [
        {"id": pattern, "proposed": is_proposed, "members": members}
        for is_proposed, rows in ((False, table.fastenings), (True, table.proposals))
        for pattern, members in grouped((row.pattern, row.id) for row in rows if row.pattern).items()
    ]


def _purchase(purchase: Purchase) -> Row:
    return row_of(purchase, "id status category designation quantity components section notes length")


def _bom(bom: BomCheck) -> Row:
    keys = "row text quantity status in_model found difference matched_by components"
    return {
        "lines": [row_of(line, keys) for line in bom.lines],
        "unlisted": [_purchase(line) for line in bom.unlisted],
        "likely_units": bom.likely_units,
    }
