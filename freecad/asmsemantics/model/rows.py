"""Values as the report holds them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from .verdicts import Evidence, Finding, FindingOccurrence, Problem

Row = dict[str, Any]
_DECIMALS = 6


def number(value: Any) -> float | None:
    """Rounded, so that noise in the last digits does not show in a diff."""
    return None if value is None else round(float(value), _DECIMALS) + 0.0


def vector(values: Any) -> list[float] | None:
    if values is None:
        return None
    return [round(value, _DECIMALS) + 0.0 for value in (values.tolist() if hasattr(values, "tolist") else values)]


def evidence_rows(evidence: Iterable[Evidence]) -> list[Row]:
    return [
        {
            "statement": item.statement,
            "value": item.value if isinstance(item.value, str) else number(item.value),
            "expected": item.expected,
            "unit": item.unit,
        }
        for item in evidence
    ]


def row_of(record: object, names: str) -> Row:
    """These attributes, whose names have spaces between them. They are named so that no new field enters unseen."""
    return {name: _plain(getattr(record, name)) for name in names.split()}


def _plain(value: Any) -> Any:
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, float):
        return number(value)
    if isinstance(value, tuple | list):
        return evidence_rows(value) if value and isinstance(value[0], Evidence) else list(map(_plain, value))
    if hasattr(value, "tolist"):
        return vector(value) if value.ndim == 1 else _plain(value.tolist())
    return {key: _plain(item) for key, item in value.items()}


def problem_row(problem: Problem) -> Row:
    return row_of(problem, "id kind stage components message")


def occurrence_row(occurrence: FindingOccurrence) -> Row:
    move = occurrence.move and row_of(occurrence.move, "components shift turn pivot")
    return row_of(occurrence, "components place figures") | {"move": move}


def finding_row(finding: Finding) -> Row:
    return {
        "id": finding.id,
        "finding": finding.kind,
        **row_of(finding, "severity message components place figures count excuse interfaces evidence"),
        "occurrences": [occurrence_row(occurrence) for occurrence in finding.occurrences],
        "symptoms": [{"finding": s.kind, **row_of(s, "message components place figures")} for s in finding.symptoms],
    }
