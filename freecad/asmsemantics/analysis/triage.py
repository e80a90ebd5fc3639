"""What lets a reader tell findings apart at a glance, alike in the panel and on the review page."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from ..model.known import DEFAULT_STAGES, Known
from ..model.verdicts import SEVERITIES, Finding, figure_unit
from .stages import Stages

# The figures that say how large a fault is, the most telling first.
_SIZES = ("entry", "depth", "excess", "shortfall", "offset", "gap", "engagement", "play", "lost_travel", "lost_angle")


def numbers(known: Stages) -> dict[str, int]:
    """By the finding's id, from 1. Neither accepting one nor running a further stage renumbers the default ones."""
    found = [(stage not in DEFAULT_STAGES, finding) for stage in known.stages for finding in known.findings_of(stage)]
    found.sort(key=lambda each: (each[0], SEVERITIES.index(each[1].severity)))
    return {finding.id: number for number, (_, finding) in enumerate(found, 1)}


def size(finding: Finding) -> tuple[float, str] | None:
    """A figure and its unit, such as the depth of an overlap."""
    figures = finding.figures
    return next(((figures[name], figure_unit(name, figures)) for name in _SIZES if name in figures), None)


def short_names(known: Known, components: Iterable[str]) -> list[str]:
    """The made parts by their labels, since they say where it is; then the standard parts by their designations."""
    parts, assembly = known.functions.standard_parts, known.assembly
    present = [name for name in components if name in assembly]
    made = [assembly[name].label for name in present if name not in parts]
    return list(dict.fromkeys((*made, *(parts[name].designation for name in present if name in parts))))


def new_among(findings: Iterable[Finding], earlier: Collection[Finding]) -> set[str]:
    """The ids of those that are of another kind, or between other parts, than any in an earlier reading."""
    seen = {(f.kind, frozenset(each.components)) for f in earlier for each in f.occurrences}
    return {f.id for f in findings if any((f.kind, frozenset(each.components)) not in seen for each in f.occurrences)}
