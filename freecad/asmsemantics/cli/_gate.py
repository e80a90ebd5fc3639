"""Why `--fail-on` fails a report."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection

from ..model.rows import Row
from ..model.verdicts import SEVERITIES, may_hide_findings


def objections(report: Row, severity: str, new_only: bool, allowed: Collection[str]) -> list[str]:
    """A sentence for each reason; none if the report passes."""
    sentences = []
    if failing := sum(_fails(row, severity, new_only) for row in report.get("findings", ())):
        sentences.append(f"Failed: {failing} of the findings meet --fail-on {severity}.")
    if undecided := Counter(kind for kind in _undecided(report) if kind not in allowed):
        sentences.append(
            f"Failed: what was not read or not decided may hide a finding: "
            f"{', '.join(f'{count} x {kind}' for kind, count in undecided.items())}. "
            f"Mend that, or pass it with --allow {','.join(undecided)}."
        )
    return sentences


def _fails(finding: Row, severity: str, new_only: bool) -> bool:
    if finding["accepted"] or SEVERITIES.index(finding["severity"]) > SEVERITIES.index(severity):
        return False
    # A finding that has got worse, since the baseline or since it was accepted, counts as new.
    return not new_only or finding["status"] == "new" or bool(finding["worsened"] or finding["acceptance"])


def _undecided(report: Row) -> list[str]:
    """Even if the baseline had the same, because a new fault may be just there."""
    kinds = [row["kind"] for row in report["problems"] if may_hide_findings(row["kind"], row["stage"])]
    # Any other decision that has lost its parts only brings findings back.
    return kinds + [
        "lost_gap" for row in report["decisions"] if row["kind"] == "least_gap" and row["status"] != "applied"
    ]
