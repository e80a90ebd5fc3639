"""Findings as the rows of a tree: alarms with their symptoms, then the notes, folded by their reasons."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ..analysis import triage
from ..api.analysis import Analysis
from ..model.known import DEFAULT_STAGES
from ..model.verdicts import Finding, Symptom
from . import palette
from .session import Session
from .text import Measure, tr, words
from .widgets.table import Row

_MOST_SYMPTOMS = 50
_EXCUSES = {  # those whose names do not speak for themselves
    "slip": tr("placed slightly off"),
    "posed": tr("a joint is drawn past its stop"),
    "lies_loose": tr("a loose part lies in the way"),
    "sliver": tr("very thin overlaps"),
    "snug": tr("tight fits"),
    "bare_holes": tr("holes drawn without clearance"),
    "bought_outline": tr("a bought part's outline is grazed"),
    "flexible": tr("flexible parts drawn stiff"),
    "one_piece": tr("solids of one part, not fused"),
}


@dataclass(frozen=True, eq=False)
class SymptomRow(Row):
    """Its item is its cause, on which the buttons act."""

    shown: Finding | None = None


class FindingRows:
    def __init__(self, session: Session) -> None:
        self._session, analysis = session, session.analysis
        self._accepted, self._to_fix, self._numbers = analysis.accepted, analysis.to_fix, triage.numbers(analysis)
        default = (finding for stage in DEFAULT_STAGES for finding in analysis.findings_of(stage))
        self._new = set() if session.earlier_findings is None else triage.new_among(default, session.earlier_findings)

    def of(self, wanted: str) -> list[Row]:
        """`wanted` is a severity, "accepted", "to_fix", "new", or empty for all that are open."""
        findings = sorted(self._session.analysis.findings, key=lambda finding: self._numbers[finding.id])
        held = {finding for finding, acceptance in self._accepted.items() if acceptance.holds}
        if wanted == "accepted":
            return [self._row(finding) for finding in findings if finding.id in held]
        findings = [finding for finding in findings if finding.id not in held]
        if wanted:
            marked = {"to_fix": self._to_fix, "new": self._new}.get(wanted, ())
            return [self._row(finding) for finding in findings if finding.severity == wanted or finding.id in marked]
        notes = [finding for finding in findings if finding.severity == "info" and finding.id not in self._to_fix]
        folded = {finding.id for finding in notes}
        rows = [self._row(finding) for finding in findings if finding.id not in folded]
        return [*rows, *([self._notes(notes)] if notes else [])]

    def _notes(self, notes: Sequence[Finding]) -> Row:
        by_reason: dict[str, list[Row]] = {}
        for note in notes:
            by_reason.setdefault(_EXCUSES.get(note.excuse or "") or words(note.excuse or note.kind), []).append(
                self._row(note)
            )
        groups = [Row((f"{reason} ({len(rows)})",), children=rows) for reason, rows in by_reason.items()]
        detail = tr("These are true of the drawing, and do no harm when it is made and ordered as drawn.")
        return Row((tr("Untidy drawing"),), children=groups, color=palette.SEVERITIES["info"], detail=detail)

    def _row(self, finding: Finding) -> Row:
        acceptance, mark, title = self._accepted.get(finding.id), self._to_fix.get(finding.id), words(finding.kind)
        lines = [finding.message]
        if finding.count > 1:
            lines.append(tr("The same in {} places.").format(finding.count))
        if acceptance:
            text = tr("Accepted: {}") if acceptance.holds else tr("It has got worse since it was accepted: {}")
            lines.append(text.format(acceptance.decision.reason))
        if mark:
            title = f"⚑ {title}"
            lines.append(tr("⚑ To fix: {}").format(mark.decision.reason) if mark.decision.reason else tr("⚑ To fix"))
        if finding.id in self._new:
            title = f"★ {title}"
            lines.append(tr("★ New since the last analysis."))
        title = f"{self._numbers[finding.id]}. {title}"
        return Row(
            (*self._cells(title, finding), finding.count if finding.count > 1 else None),
            finding.components,
            finding.interfaces,
            [self._symptom(finding, symptom) for symptom in finding.symptoms[:_MOST_SYMPTOMS]],
            color=palette.GREY if acceptance and acceptance.holds else palette.SEVERITIES[finding.severity],
            detail="\n".join(lines),
            evidence=finding.evidence,
            item=finding,
            keywords=" ".join((severity_name(finding.severity), *map(self._session.label, finding.components[:50]))),
        )

    def _symptom(self, cause: Finding, symptom: Symptom) -> Row:
        by_id = self._session.analysis.interfaces.by_id
        own = tuple(
            name for name in cause.interfaces if name in by_id and {*by_id[name].components} <= {*symptom.components}
        )
        shown = replace(cause, **vars(symptom), interfaces=own, occurrences=(), symptoms=())
        cells = *self._cells(words(symptom.kind), shown), None
        detail = "\n".join((symptom.message, tr("It goes when finding {} is mended.").format(self._numbers[cause.id])))
        return SymptomRow(cells, symptom.components, own, detail=detail, item=cause, shown=shown)

    def _cells(self, title: str, finding: Finding) -> tuple[str, str, Measure | None]:
        names = triage.short_names(self._session.analysis, finding.occurrences[0].components)
        size = triage.size(finding)
        return title, ", ".join(names[:3]), Measure(round(size[0], 2), size[1]) if size else None


def alarms(analysis: Analysis) -> list[Finding]:
    """The open errors and warnings."""
    return [finding for finding in analysis.open_findings if finding.severity != "info"]


def severity_name(severity: str) -> str:
    return tr("note") if severity == "info" else words(severity)


def with_findings(rows: Iterable[Row]) -> list[Row]:
    """The rows of findings, also those in groups, in order."""
    return [found for row in rows for found in ([row] if row.item else with_findings(row.children))]
