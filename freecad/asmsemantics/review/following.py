"""Follow stored decisions to the components of the present revision."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

from ..model.assembly import Assembly
from ..model.review import Decision, Review
from ..model.rows import Row
from ..model.verdicts import content_id
from .acceptance import ACCEPTED
from .anchoring import anchored, carried_faces, carried_value
from .layout import Layout
from .matcher import match
from .matching import Matching
from .record import Entry, Record, vector_role

Status = Literal["applied", "gone", "ambiguous", "outside"]
# Kinds in which the order of the components means nothing.
_UNORDERED = (ACCEPTED, "bonded", "bought_in")


@dataclass(frozen=True, eq=False)
class Followed:
    """What became of one stored decision."""

    entry: Entry
    status: Status
    decision: Decision  # about the present components if it is applied, else as it was stored
    message: str = ""
    candidates: tuple[str, ...] = ()  # the present components that an ambiguous one could be about

    @property
    def id(self) -> str:
        decision = self.decision
        return content_id("decision", self.status, decision.kind, decision.topic, decision.components, decision.faces)

    def row(self) -> Row:
        decision = self.decision
        return {
            "id": self.id,
            "kind": decision.kind,
            "topic": decision.topic,
            "components": list(decision.components),
            "faces": [list(names) for names in decision.faces],
            "value": dict(decision.value),
            "reason": decision.reason,
            "status": self.status,
            "message": self.message,
            "candidates": list(self.candidates),
        }


def follow(record: Record, assembly: Assembly, layout: Layout) -> list[Followed]:
    """In the record's order. Of two that come to be about the same subject, the later stands."""
    results: dict[Entry, Followed] = {}
    for revision in dict.fromkeys(entry.layout for entry in record):
        entries = [entry for entry in record if entry.layout is revision]
        if revision.is_same(layout) and all(_is_as_stored(entry, assembly, layout) for entry in entries):
            results |= {entry: Followed(entry, "applied", entry.decision) for entry in entries}
        else:
            results |= {each.entry: each for each in _follow(entries, match(revision, layout), assembly)}
    latest = {_subject(each): each for each in map(results.__getitem__, record)}
    return list(latest.values())


def _subject(followed: Followed) -> object:
    """A lost decision names parts of its own revision, and another revision may have given others the same ids."""
    decision, layout = followed.decision, followed.entry.layout
    if followed.status == "applied":
        return decision.subject
    return decision.subject, layout.table[sorted(layout.index[name] for name in decision.components)].tobytes()


def within_selection(followed: Iterable[Followed]) -> list[Followed]:
    """Where only a selection was read, a part that is not there need not be gone."""
    return [
        replace(each, status="outside", message="it is not within the selection") if each.status == "gone" else each
        for each in followed
    ]


def applied(followed: Iterable[Followed]) -> Review:
    return Review(tuple(each.decision for each in followed if each.status == "applied"))


def renewed(followed: Iterable[Followed], assembly: Assembly, layout: Layout) -> list[Followed]:
    """Tie what is applied to the present revision. The rest keeps its own, in case its parts come back."""
    return [
        replace(each, entry=anchored(each.decision, assembly, layout)) if each.status == "applied" else each
        for each in followed
    ]


def _is_as_stored(entry: Entry, assembly: Assembly, layout: Layout) -> bool:
    """Equal layouts can still differ in how their solids are stored: in frames, and in the numbers of faces."""
    frame = entry.frame
    return not entry.marks and bool(
        frame is None or abs(frame.matrix - assembly[entry.decision.components[0]].frame.matrix).max() < 1e-7
    )


def _follow(entries: list[Entry], matching: Matching, assembly: Assembly) -> list[Followed]:
    followed = [_carry(entry, matching, assembly) for entry in entries]
    for rival in matching.rivals:
        others = [_carry(entry, rival, assembly) for entry in entries]
        # A symmetry does no harm where it only exchanges equal decisions, such as one on each screw of a circle.
        outcomes = {_outcome(other.decision) for other in others if other.status == "applied"}
        for index, (each, other) in enumerate(zip(followed, others)):
            if each.status == "applied" and _outcome(each.decision) in outcomes:
                continue
            options = [option.decision.components for option in (each, other) if option.status == "applied"]
            if candidates := sorted({*each.candidates, *(component for option in options for component in option)}):
                message = "the assembly is symmetric, so it fits in more than one place"
                followed[index] = Followed(each.entry, "ambiguous", each.entry.decision, message, tuple(candidates))
    return followed


def _carry(entry: Entry, matching: Matching, assembly: Assembly) -> Followed:
    decision, old, new = entry.decision, matching.old, matching.new
    indices = [old.index[component] for component in decision.components]
    images = {matching.pairs.get(index) for index in indices}
    for index in indices:
        doubt = matching.doubts.get(index, ())
        if doubt and not (decision.kind in _UNORDERED and len(doubt) > 1 and images >= set(doubt)):
            message = f"{old.labels[index]} may now be {' or '.join(new.labels[other] for other in doubt)}"
            return Followed(entry, "ambiguous", decision, message, tuple(new.ids[other] for other in doubt))
    kept = [index for index in indices if index in matching.pairs]
    # What is left of a finding that folds many parts is still accepted.
    if len(kept) < len(indices) and not (decision.kind == ACCEPTED and decision.value.get("count", 1) != 1 and kept):
        lost = [old.labels[index] for index in indices if index not in matching.pairs]
        return Followed(entry, "gone", decision, f"{', '.join(lost)} {'is' if len(lost) == 1 else 'are'} not there")
    parts = [assembly[new.ids[matching.pairs[index]]] for index in kept]
    faces = []
    for index, part, marks in zip(kept, parts, entry.marks):
        names = carried_faces(marks, matching.frames[index], part, index in matching.changed)
        if names is None:
            return Followed(
                entry, "gone", decision, f"{part.label} no longer has the face that it is about", (part.id,)
            )
        faces.append(names)
    value = decision.value
    if entry.frame and kept:
        value = carried_value(value, parts[0].frame.inverse() @ matching.frames[kept[0]] @ entry.frame)
    changed = [part.label for index, part in zip(kept, parts) if index in matching.changed]
    message = f"the shape of {', '.join(changed)} has changed since" if changed else ""
    carried = replace(decision, components=tuple(part.id for part in parts), faces=tuple(faces), value=value)
    return Followed(entry, "applied", carried, message)


def _outcome(decision: Decision) -> object:
    """Equal for two decisions that have one effect."""
    if decision.kind == ACCEPTED:
        return ACCEPTED, str(decision.value.get("finding")), frozenset(decision.components)
    value = {k: [round(x, 2) + 0.0 for x in v] if vector_role(k, v) else v for k, v in decision.value.items()}
    components = frozenset(decision.components) if decision.kind in _UNORDERED else decision.components
    return decision.kind, decision.topic, components, decision.faces, json.dumps(value, sort_keys=True)
