"""The stage: divide the components into things, let the user have the last word, and set aside what is surplus."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from ..data.bought import vocabulary
from ..model.items import Item, Items, Rival
from ..model.known import Known
from ..model.review import Decision
from ..model.verdicts import Evidence, content_id
from ..model.wording import bare
from ..weighing.ranking import Ranking
from . import corrections, surplus
from .choosing import Choice, choose
from .corrections import SetItem
from .judge import Judge
from .reading import Reading

# The report's kinds for those that the rules tell apart more finely.
_KINDS: dict[str | None, str | None] = {"pillow_block": "bearing", "other": None}
# Of these the shape gives only the size, and a part number the very product.
_SOLD_BY_NUMBER = ("motor", "servo", "pcb")
_TASK = "Finding what is bought"
_CORRECTED = (Evidence("Corrected by the user"),)
_MARKED = (Evidence("Marked as bought in by the user"),)


def warm_up() -> None:
    vocabulary()


def prepare(known: Known) -> None:
    """Put each shape to the rules, which needs no interfaces. The stage then finds the results in the store."""
    known.progress.begin(_TASK)
    judge, in_units = Judge(known), {name for unit in known.parts.units for name in unit.components}
    for done, (first, *_) in enumerate(known.assembly.by_shape.values()):
        known.progress.step(done, len(known.assembly.by_shape))
        if first.id not in in_units:
            judge.alone([first], known.parts.verdicts.get(first.id))
    judge.keep()


def run(known: Known) -> Items:
    assembly, interfaces = known.assembly, known.interfaces
    known.progress.begin(_TASK)
    laid_out = surplus.laid_out(assembly, interfaces)
    duplicates = surplus.duplicates(assembly, interfaces, laid_out)
    marks = sorted(known.review.of_kind("bought_in"), key=lambda mark: -len(mark.components))
    mark_of = {name: mark for mark in reversed(marks) for name in mark.components}
    judge = Judge(known)
    given = ([assembly[name] for name in mark.components if name in assembly] for mark in marks)
    choices = choose(judge, given, set(duplicates), known.progress)
    judge.keep()
    corrected = corrections.read(known, choices, judge.problems)
    items = [
        item
        for choice in choices
        for item in _as_decided(choice, judge, corrected.get(choice), mark_of.get(choice.members[0].id))
    ]
    items = surplus.set_aside(items, assembly, interfaces, duplicates, laid_out)
    return Items(tuple(items), tuple(judge.problems), duplicates, laid_out)


def _as_decided(
    choice: Choice, judge: Judge, corrected: tuple[SetItem, Decision] | None, mark: Decision | None
) -> Iterator[Item]:
    """A correction says what a thing is, and a mark only that it is bought."""
    marked = str(mark.value.get("name") or "") if mark else ""
    if corrected and not (mark and corrected[0].item == "made"):
        correction, decision = corrected
        for each in corrections.applied(correction.item, choice, judge):
            item = _item(each, judge)
            is_whole = len(each.members) == len(choice.members)
            name = (correction.name if is_whole else "") or marked or item.name
            is_said = is_whole or item.source == "made"
            yield replace(item, name=name, evidence=_CORRECTED, decision=decision) if is_said else item
    elif mark:
        item = _item(choice, judge)
        name = marked or (item.name if item.kind else choice.members[0].label)
        yield replace(item, source="bought", name=name, confidence=1.0, evidence=_MARKED, rival=None, decision=mark)
    else:
        yield _item(choice, judge)


def _item(choice: Choice, judge: Judge) -> Item:
    thing, ids = choice.thing, tuple(member.id for member in choice.members)
    ranking, reading, placement = thing.ranking, thing.reading, thing.components[0].frame
    frame, (evidence, dimensions, rival) = reading.frame, _shared(ranking)
    return Item(
        content_id("item", tuple(sorted(ids))),
        ids,
        reading.source,
        _kind(reading),
        _name(choice, judge),
        ranking.confidence,
        evidence,
        placement.directions(frame.axis) if frame else None,
        placement.points(frame.origin) if frame else None,
        dimensions,
        choice.outputs,
        rival=rival,
    )


@lru_cache(maxsize=256)
def _shared(ranking: Ranking[Reading]) -> tuple[tuple[Evidence, ...], dict[str, float], Rival | None]:
    """What like items have in common: the evidence, the dimensions and the runner-up."""
    second = ranking.runner_up.reading if ranking.runner_up else None
    rival = Rival(second.source, _kind(second), second.name, ranking.margin, ranking.why_not) if second else None
    dimensions = {name: round(float(size), 3) for name, size in ranking.best.reading.dimensions.items()}
    return ranking.best.evidence, dimensions, rival


def _kind(reading: Reading) -> str | None:
    return _KINDS.get(reading.kind, reading.kind)


def _name(choice: Choice, judge: Judge) -> str:
    reading, first = choice.thing.reading, choice.members[0]
    if reading.source == "made":
        return first.label
    mention = choice.thing.naming.of(reading.kind)
    is_numbered = mention and mention.is_part_number and reading.kind in _SOLD_BY_NUMBER
    if mention and (not reading.name or (is_numbered and not reading.name.startswith("NEMA"))):
        return mention.name
    homes = judge.tree.namesakes(choice.members) if len(choice.members) > 1 else ()
    return reading.name or bare(judge.tree.containers[homes[0]].label if homes else first.label)
