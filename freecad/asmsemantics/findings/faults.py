"""Faults one by one, and the findings into which their repeats fold."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from ..geometry.frames import Array
from ..model.assembly import Assembly
from ..model.verdicts import (
    SEVERITIES,
    Evidence,
    Finding,
    FindingOccurrence,
    Move,
    Point,
    Severity,
    Symptom,
    content_id,
)
from ..shapes.description import shape_key


@dataclass(frozen=True, eq=False)
class Fault:
    kind: str
    severity: Severity
    components: tuple[str, ...]
    message: str
    place: Array | None = None
    figures: Mapping[str, float] = field(default_factory=dict)
    interfaces: tuple[str, ...] = ()
    evidence: tuple[Evidence, ...] = ()
    # Faults of a kind fold where this is equal. By default they fold where their shapes and figures are.
    repeats: object = None
    advice: str = ""  # what to do, where the message does not say it; an excuse takes its place
    move: Move | None = None
    travel: float | None = None  # how far a part is out of place, where a trial shows that the parts would fit
    is_tight: bool = False  # they fit only if a neighbour gives way
    freedom: Literal["joint", "seat"] | None = None  # on which a part is free to go where it is clear
    clears: frozenset[frozenset[str]] = frozenset()  # the pairs whose overlaps the move parts
    is_exception: bool = False  # its fellows are drawn rightly, so it is neither a slip nor a habit
    excuse: str | None = None
    symptoms: tuple[Fault, ...] = ()

    @property
    def concerns(self) -> tuple[str, ...]:
        """Its components, and those of its symptoms."""
        return tuple(dict.fromkeys(name for fault in (self, *self.symptoms) for name in fault.components))


def _measured(fault: Fault) -> tuple[Evidence, ...]:
    """Where a rule has no more to say than its figures."""
    return tuple(
        Evidence(name.replace("_", " ").capitalize(), value, unit="mm3" if name == "volume" else "mm")
        for name, value in fault.figures.items()
    )


def _place(fault: Fault) -> Point | None:
    return None if fault.place is None else tuple(fault.place.tolist())


def _occurrence(fault: Fault) -> FindingOccurrence:
    return FindingOccurrence(fault.concerns, _place(fault), fault.figures, fault.move)


def _symptom(fault: Fault) -> Symptom:
    return Symptom(fault.kind, fault.components, fault.message, _place(fault), fault.figures)


def _rank(finding: Finding) -> tuple[int, bool, str]:
    return SEVERITIES.index(finding.severity), finding.excuse is not None, finding.kind


def fold(faults: Iterable[Fault], assembly: Assembly) -> tuple[Finding, ...]:
    groups: dict[object, list[Fault]] = {}
    for fault in faults:
        repeats = fault.repeats
        if repeats is None:
            shapes = sorted(shape_key(assembly, component) for component in fault.components)
            repeats = (*shapes, *(f"{round(value, 2):.2g}" for value in fault.figures.values()))
        groups.setdefault((fault.kind, fault.severity, fault.excuse, repeats), []).append(fault)
    numbers: Counter[tuple[object, ...]] = Counter()
    findings = []
    for group in groups.values():
        first, occurrences = group[0], tuple(map(_occurrence, group))
        components = tuple(dict.fromkeys(component for fault in group for component in fault.concerns))
        subject = first.kind, tuple(sorted(components)), "" if components else first.message
        numbers[subject] += 1
        symptoms = [symptom for fault in group for symptom in fault.symptoms]
        findings.append(
            Finding(
                id=content_id("finding", *subject, numbers[subject]),
                kind=first.kind,
                severity=first.severity,
                components=components,
                message=f"{first.message} {first.advice}".rstrip(),
                place=occurrences[0].place,
                figures=first.figures,
                count=len(group),
                interfaces=tuple(dict.fromkeys(row for fault in (*group, *symptoms) for row in fault.interfaces)),
                evidence=first.evidence or _measured(first),
                occurrences=occurrences,
                excuse=first.excuse,
                symptoms=tuple(map(_symptom, symptoms)),
            )
        )
    return tuple(sorted(findings, key=_rank))
