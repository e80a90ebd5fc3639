"""Findings that the user has accepted, and whether they are still what was accepted."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..model.assembly import Assembly
from ..model.review import Decision, Review
from ..model.rows import number, vector
from ..model.verdicts import SEVERITIES, Finding
from .record import vector_role
from .worsening import worse_figure

ACCEPTED = "accepted"


@dataclass(frozen=True)
class Acceptance:
    decision: Decision
    worsened: str = ""  # why the finding is raised again

    @property
    def holds(self) -> bool:
        return not self.worsened


def accepting(finding: Finding, reason: str, assembly: Assembly) -> Decision:
    """The decision that accepts the finding as it is now."""
    components = tuple(component for component in finding.components if component in assembly)
    figures = {name: number(value) for name, value in finding.figures.items() if math.isfinite(value)}
    value = {"finding": finding.kind, "severity": finding.severity, "count": finding.count, "figures": figures}
    if finding.place is not None and components:
        value["point"] = vector(assembly[components[0]].frame.local(np.array(finding.place)))
    if not components:
        value["message"] = finding.message
    return Decision(ACCEPTED, components, value, reason=reason, topic=finding.id)


def acceptances(findings: Sequence[Finding], review: Review, assembly: Assembly) -> dict[str, Acceptance]:
    """By the finding's id. A decision covers one finding, or those into which a folded one has fallen apart."""
    about: dict[tuple[str, str], list[Decision]] = defaultdict(list)
    for decision in review.of_kind(ACCEPTED):
        for component in decision.components or ("",):
            about[str(decision.value.get("finding")), component].append(decision)
    options = []
    for finding in findings:
        components = {component for component in finding.components if component in assembly}
        found = {id(d): d for component in components or {""} for d in about.get((finding.kind, component), ())}
        for decision in found.values():
            accepted = set(decision.components)
            related = components <= accepted or (accepted < components and finding.count > 1)
            if related and (components or decision.value.get("message") == finding.message):
                options.append(
                    ((len(accepted ^ components), _distance(finding, decision, assembly)), finding, decision)
                )
    result: dict[str, Acceptance] = {}
    used: dict[int, int] = defaultdict(int)
    for _, finding, decision in sorted(options, key=lambda option: option[0]):
        room = _count(decision) - used[id(decision)]
        if finding.id not in result and room > 0:
            used[id(decision)] += finding.count
            result[finding.id] = Acceptance(decision, _worsening(finding, decision, room, assembly))
    return result


def _count(decision: Decision) -> int:
    count = decision.value.get("count")
    return count if isinstance(count, int) else 1


def _distance(finding: Finding, decision: Decision, assembly: Assembly) -> float:
    point = decision.value.get("point")
    if finding.place is None or not decision.components or not vector_role("point", point):
        return 0.0
    return math.dist(finding.place, assembly[decision.components[0]].frame.points(np.array(point)))


def _worsening(finding: Finding, decision: Decision, room: int, assembly: Assembly) -> str:
    value = decision.value
    if further := [c for c in finding.components if c in assembly and c not in set(decision.components)]:
        return f"it now also concerns {assembly[further[0]].label}"
    if finding.count > room:
        return f"it now occurs {finding.count} times, and {room} were accepted"
    if value.get("severity") in SEVERITIES[SEVERITIES.index(finding.severity) + 1 :]:
        return f"its severity has risen from {value['severity']} to {finding.severity}"
    return worse_figure(value.get("figures"), finding.figures)
