"""What has changed between two reports."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from ..analysis.report import FORMAT
from ..model.rows import Row
from ..model.verdicts import SEVERITIES, may_hide_findings
from . import stored
from .layout import Layout
from .matcher import match
from .matching import Matching
from .worsening import worse_figure


@dataclass(frozen=True)
class Revision:
    """As much of a report as a comparison needs."""

    layout: Layout
    components: Sequence[Row]
    findings: Sequence[Row]
    stages: Sequence[str]
    unchecked: Sequence[frozenset[str]]  # for each problem that may hide a finding, its components

    @staticmethod
    def of(report: Any, name: str) -> Revision:
        """Raises `InputError`, which starts with the name."""
        stored.check_format(report, name, "report", "components", FORMAT)
        with stored.refusing_damage(name, "report"):
            components = stored.typed(report["components"], list, "components")
            findings = stored.typed(report.get("findings", []), list, "findings")
            for row in findings:
                _check_finding(row)
            unchecked = [
                frozenset(stored.texts(row["components"], "a problem's components"))
                for row in stored.typed(report.get("problems", []), list, "problems")
                if may_hide_findings(row["kind"], row["stage"])
            ]
            stages = stored.texts(report["stages"], "stages")
            return Revision(Layout.from_rows(components), components, findings, stages, unchecked)


@dataclass(frozen=True)
class Changes:
    """Ids are of the new revision, and rows of the old."""

    added: tuple[str, ...]
    moved: tuple[str, ...]  # against the rest of the assembly
    changed: tuple[str, ...]  # in shape
    removed: tuple[Row, ...]
    resolved: tuple[Row, ...]
    status: Mapping[str, Literal["new", "persists"]]  # of each finding
    worsened: Mapping[str, str]  # how, for each finding that persists and has got worse
    matches: Mapping[str, str]  # for each old component's id that has one, the new id
    ambiguous: tuple[str, ...]  # their match is one of several that fit
    # Where each removed and each moved component was, by its old id, in the new revision's coordinates.
    former_centers: Mapping[str, tuple[float, ...]]

    def row(self) -> Row:
        lists = ("added", "moved", "changed", "removed", "resolved", "ambiguous")
        return {key: list(getattr(self, key)) for key in lists} | {"matches": dict(self.matches)}


def changes_between(old: Revision, new: Revision) -> Changes:
    matching = match(old.layout, new.layout)
    pairs, ids = matching.pairs, new.layout.ids
    matches = {old.layout.ids[before]: ids[after] for before, after in sorted(pairs.items())}
    persisting, continued = _continued(old, new, matching, matches)
    disputed = {index for rival in matching.rivals for index in pairs if rival.pairs.get(index) != pairs[index]}

    def present(olds: set[int]) -> tuple[str, ...]:
        return tuple(ids[index] for index in sorted(pairs[before] for before in olds if before in pairs))

    return Changes(
        added=tuple(ids[index] for index in sorted(set(range(len(ids))) - set(pairs.values()))),
        moved=present(matching.moved),
        changed=present(matching.changed),
        removed=tuple(row for index, row in enumerate(old.components) if index not in pairs),
        resolved=tuple(row for row in old.findings if row["id"] not in continued and _was_checked(row, new, matches)),
        status={row["id"]: "persists" if row["id"] in persisting else "new" for row in new.findings},
        worsened={finding: how for finding, how in persisting.items() if how},
        matches=matches,
        ambiguous=present(disputed | set(matching.doubts)),
        former_centers={
            old.layout.ids[index]: tuple(matching.whole.points(old.layout.centers[index]).tolist())
            for index in range(len(old.layout))
            if index in matching.moved or index not in pairs
        },
    )


def _was_checked(finding: Row, new: Revision, matches: Mapping[str, str]) -> bool:
    """An old finding is not resolved by a stage that did not run, an undecided pair, or a part that was not read."""
    if finding.get("stage", "functions") not in new.stages:
        return False
    images = {matches.get(component) for component in finding["components"]}
    for components in new.unchecked:
        is_unread = not components or not components <= new.layout.index.keys()
        if (None in images) if is_unread else (components <= images):
            return False
    return True


def _continued(
    old: Revision, new: Revision, matching: Matching, matches: Mapping[str, str]
) -> tuple[dict[str, str], set[str]]:
    """The new findings that were there before, each with how it has got worse, and the old ones that are still there.

    A folded finding that has gained a part, a repeat or a severity is new, so that it cannot hide a fresh fault.
    """
    images = [{matches.get(component) for component in row["components"]} for row in old.findings]
    about: dict[tuple[str, str | None], set[int]] = defaultdict(set)
    for index, row in enumerate(old.findings):
        for component in images[index] - {None} if row["components"] else {None}:
            about[row["finding"], component].add(index)
    options = []
    for row in new.findings:
        components = set(row["components"])
        for index in sorted(
            {i for component in components or {None} for i in about.get((row["finding"], component), ())}
        ):
            before, image = old.findings[index], images[index]
            shared = len(image & components)
            folded = min(row.get("count", 1), before.get("count", 1)) > 1 and 2 * shared > len(image)
            if components <= image or image <= components or folded:
                options.append(((len(image ^ components), _distance(before, row, matching)), index, row))
    persisting: dict[str, str] = {}
    continued: set[str] = set()
    explained: set[str] = set()
    room = [row.get("count", 1) for row in old.findings]
    for _, index, row in sorted(options, key=lambda option: option[0]):
        before = old.findings[index]
        if row["id"] in explained or room[index] <= 0:
            continue
        room[index] -= row.get("count", 1)
        graver = SEVERITIES.index(row["severity"]) < SEVERITIES.index(before["severity"])
        if set(row["components"]) <= images[index] and room[index] >= 0 and not graver:
            persisting[row["id"]] = worse_figure(before.get("figures"), row.get("figures"))
        explained.add(row["id"])
        continued.add(before["id"])
    return persisting, continued


def _distance(before: Row, after: Row, matching: Matching) -> float:
    indices = (matching.old.index.get(component) for component in before["components"])
    frame = next((matching.frames[index] for index in indices if index in matching.frames), None)
    if frame is None or before.get("place") is None or after.get("place") is None:
        return 0.0 if before["message"] == after["message"] else 1.0
    return math.dist(frame.points(np.array(before["place"], dtype=float)), after["place"])


def _check_finding(row: Any) -> None:
    for key in ("id", "finding", "message"):
        stored.typed(row[key], str, f"a finding's {key}")
    stored.texts(row["components"], "a finding's components")
    stored.typed(row.get("count", 1), int, "a finding's count")
    if row["severity"] not in SEVERITIES:
        raise ValueError(f"{row['severity']!r} is no severity")
    if row.get("place") is not None:
        np.array(row["place"], dtype=float).reshape(3)
