"""The kept studies in the report."""

from __future__ import annotations

from ..model.known import Known
from ..model.rows import Row, number, row_of
from ..model.variation import NamedStudy


def add(report: Row, known: Known) -> None:
    report["studies"] = [_row(each) for each in known.studies.rows]


def _row(kept: NamedStudy) -> Row:
    study, need = kept.variation, kept.variation.requirement
    return {
        "name": kept.name,
        **row_of(study, "measure faces unit nominal lowest highest rss rejects passes notes"),
        "tolerance_class": kept.tolerance_class,
        "lower": number(need and need.lower),
        "upper": number(need and need.upper),
    }
