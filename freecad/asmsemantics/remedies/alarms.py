"""What is wrong in one state of an assembly, in a form that can be compared with another state."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Set
from dataclasses import dataclass

from ..model.known import Known
from ..model.verdicts import Finding, FindingOccurrence, Point

_GROWN = 1.1  # times an overlap's volume
_SAME_PLACE = 1.0  # mm


@dataclass(frozen=True)
class Alarm:
    kind: str
    components: frozenset[str]
    message: str
    place: Point | None = None

    @staticmethod
    def of(finding: Finding, occurrence: FindingOccurrence) -> Alarm:
        return Alarm(finding.kind, frozenset(occurrence.components), finding.message, occurrence.place)

    @staticmethod
    def all_of(finding: Finding) -> list[Alarm]:
        """Its occurrences and its symptoms. A symptom that outlives its cause is then a finding of its own."""
        symptoms = (Alarm(each.kind, frozenset(each.components), each.message, each.place) for each in finding.symptoms)
        return [*(Alarm.of(finding, occurrence) for occurrence in finding.occurrences), *symptoms]

    def covers(self, other: Alarm, names: frozenset[str]) -> bool:
        """Whether the other, about these components, is this one or a part of it. Empty holes differ by place alone."""
        if self.kind != other.kind or not names <= self.components:
            return False
        is_placed = self.kind == "missing_fastener" and self.place and other.place
        return not is_placed or math.dist(self.place or (), other.place or ()) < _SAME_PLACE


class Alarms:
    """The warnings and errors one by one, however they are folded and whichever is taken for the cause."""

    def __init__(self, known: Known) -> None:
        self.raised: list[Alarm] = []
        self.notes: list[Alarm] = []
        self.overlaps: dict[frozenset[str], tuple[float, str]] = {}  # by pair: the volume, and the message
        for finding in known.checks.findings:
            into = self.notes if finding.severity == "info" else self.raised
            into += Alarm.all_of(finding)
            for name in finding.interfaces if into is self.raised else ():
                if (met := known.interfaces.by_id[name]).kind == "interference":
                    between = (each for each in known.interfaces.between(*met.components) if each.kind == met.kind)
                    self.overlaps[frozenset(met.components)] = sum(e.shared_volume for e in between), finding.message
        # What could not be decided may hide a clash.
        self.raised += [Alarm(p.kind, frozenset(p.components), p.message) for p in known.interfaces.problems]
        self._about: dict[str, list[Alarm]] = defaultdict(list)
        for alarm in self.raised:
            for name in alarm.components or ("",):
                self._about[name].append(alarm)

    def new_since(self, before: Alarms, formerly: Mapping[str, str]) -> Iterator[Alarm]:
        """`formerly` has, for a part that takes the place of another, the other's id."""
        for alarm in self.raised:
            names = _former(alarm.components, formerly)
            if not any(old.covers(alarm, names) for old in before._about.get(min(names, default=""), ())):
                yield alarm
        for pair, (volume, message) in self.overlaps.items():
            if volume > _GROWN * before.overlaps.get(_former(pair, formerly), (0.0,))[0]:
                yield Alarm("clash", pair, message)

    def still_have(self, old: Alarm, is_note: bool, formerly: Mapping[str, str], screws: Set[str]) -> bool:
        """`screws` are those of it that were moved. A clash of other parts, put down to them, is a fault of its own."""
        now = [*self.raised, *self.notes] if is_note else self.raised
        if old.kind == "clash" and screws:
            now = [alarm for alarm in now if not screws.isdisjoint(alarm.components)]
        return any(old.covers(alarm, _former(alarm.components, formerly)) for alarm in now)


def _former(components: frozenset[str], formerly: Mapping[str, str]) -> frozenset[str]:
    return frozenset(formerly.get(name, name) for name in components)
