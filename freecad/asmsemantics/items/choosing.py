"""Divide the components into things: first those of several solids, the largest first, then each that is left."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from ..data.weights import DECISIVE, HINT, PRESUMPTION, SIGN
from ..model.assembly import Component
from ..model.items import Output
from ..model.kinds import DRIVES, FASTENERS
from ..model.progress import Progress
from . import grouping
from .gathering import Gatherer
from .grouping import volume_of
from .judge import Judge
from .reading import Reading
from .surplus import is_marker
from .surroundings import Surroundings
from .thing import Thing

# These are never a piece of something else, though the tree often groups them with a motor or a carriage.
_NEVER_PIECES = ("rail", "extrusion", "belt", "lead_screw", "lead_nut", "pulley", "coupling")
# A piece of one of these may pass for the whole.
_IN_HALVES = ("pulley", "coupling")
# These hold bearings, boards and such among their pieces, so they choose first.
_HOSTS = (*DRIVES, "encoder", "pillow_block")
# A reading of several solids rests on those that fit it.
_LEAST_FITTING = 0.85
_SMALL_FASTENER = 25.0  # mm across its box


@dataclass(frozen=True, eq=False)
class Choice:
    thing: Thing  # what was recognised
    members: tuple[Component, ...]  # with all that belongs to it, the largest first
    outputs: tuple[Output, ...] = ()  # global


def choose(judge: Judge, given: Iterable[Sequence[Component]], copies: set[str], progress: Progress) -> list[Choice]:
    """The sets that are `given` stay as they are. Surplus `copies` are joined only with one another."""
    assembly, interfaces, taken = judge.assembly, judge.interfaces, set[str]()
    marked = []
    for members in given:
        if rest := [each for each in members if each.id not in taken]:
            marked.append(judge.alone(grouping.largest_first(rest)))
            taken.update(marked[-1].ids)
    alone = list(_singles(judge, taken, progress))
    singles = list(map(Surroundings(assembly, interfaces, _by_component(alone)).weighed, alone))
    around = Surroundings(assembly, interfaces, _by_component(singles))
    apart = taken | {name for thing in singles if _stands_apart(thing) for name in thing.ids}
    gatherer = Gatherer(judge, around, apart, copies)
    found = [Choice(thing, thing.components, gatherer.outputs(thing.placed, thing.components)) for thing in marked]
    for thing in sorted(_claims(judge, around, apart, copies, progress), key=_precedence):
        if taken.isdisjoint(thing.ids):
            # What the parts stage has joined stays together.
            mates = {mate for each in gatherer.members(thing, taken) for mate in around.thing_of[each.id].components}
            if volume_of(mates.intersection(thing.components)) > _LEAST_FITTING * volume_of(thing.components):
                members = grouping.largest_first(mates)
                found.append(Choice(thing, members, gatherer.outputs(thing.placed, members)))
                taken.update(each.id for each in members)
    # A motor of many solids is known only now, and tells what it turns.
    joined = {each.id: choice.thing for choice in found for each in choice.members}
    changed = {each.other(name) for name in taken for each in interfaces.of(name)}
    around = Surroundings(assembly, interfaces, {**around.thing_of, **joined})
    for first, thing in zip(alone, singles):
        if taken.isdisjoint(thing.ids):
            last = thing if changed.isdisjoint(thing.ids) else around.weighed(first)
            found.append(Choice(last, last.components, last.placed.outputs if last.reading.outputs else ()))
    order = assembly.index_of
    return sorted(found, key=lambda choice: order[choice.members[0].id])


def _claims(
    judge: Judge, around: Surroundings, apart: set[str], copies: set[str], progress: Progress
) -> Iterator[Thing]:
    """The things that may have more solids than one."""
    singles = list(dict.fromkeys(around.thing_of.values()))
    yield from (thing for thing in singles if thing.reading.rooms or thing.reading.kind == "pcb")
    fasteners = {name for thing in singles if _is_fastener(thing) for name in thing.ids}
    groups = grouping.candidates(judge, apart | copies, fasteners)
    if halves := {name for thing in singles if thing.reading.kind in _IN_HALVES for name in thing.ids}:
        with_halves = grouping.candidates(judge, (apart - halves) | copies, fasteners)
        groups += [group for group in with_halves if group[0].id in halves]
    if copies:
        groups += grouping.candidates(judge, apart | (around.thing_of.keys() - copies), fasteners)
    for done, group in enumerate(groups):
        progress.step(done, len(groups))
        pieces = [around.thing_of[each.id] for each in group]
        if len(pieces[0].components) < len(group):
            thing = around.weighed(judge.alone(group))
            if thing.reading.source != "made" and _is_one(judge, thing, pieces):
                yield thing


def _singles(judge: Judge, taken: set[str], progress: Progress) -> Iterator[Thing]:
    """Each solid alone, but for those that are one standard part."""
    assembly = judge.assembly
    for done, component in enumerate(assembly):
        progress.step(done, len(assembly))
        free = [name for name in judge.parts.mates(component.id) if name not in taken]
        if free and free[0] == component.id:
            yield judge.alone([assembly[name] for name in free], judge.parts.verdicts.get(component.id))


def _by_component(things: Iterable[Thing]) -> dict[str, Thing]:
    return {name: thing for thing in things for name in thing.ids}


def _is_fastener(thing: Thing) -> bool:
    """A stator passes for a large square nut, and a rotor for a pin."""
    is_sure = thing.ranking.best.cost < -DECISIVE - SIGN or thing.components[0].solid.size < _SMALL_FASTENER
    return thing.reading.kind in FASTENERS and is_sure


def _stands_apart(thing: Thing) -> bool:
    is_designers = thing.reading.source == "made" and bool(thing.naming.holder or is_marker(thing.components))
    return thing.reading.kind in _NEVER_PIECES or is_designers


def _is_one(judge: Judge, whole: Thing, pieces: Sequence[Thing]) -> bool:
    """Whether the reading explains several solids better than their own readings do."""
    kind = whole.reading.kind
    things = [thing for thing in dict.fromkeys(pieces) if thing.reading.source != "made"]
    if any(_stays_itself(thing, whole) for thing in things):
        return False
    alike = [thing for thing in things if thing.reading.kind == kind and not thing.reading.is_stand_in]
    alike = [thing for thing in alike if _by_shape(thing) < 0]
    # What stands on a complete motor is the designer's, unless the tree has both as the motor.
    is_named_group = judge.tree.namesakes(whole.components) and whole.naming.is_called(kind)
    if sum(map(_is_complete_drive, alike)) > bool(is_named_group):
        return False
    if kind == "bearing" and not whole.reading.is_stand_in:
        return not any(_is_whole_bearing(thing, whole.reading) for thing in alike)
    return all(_by_shape(whole) < _by_shape(thing) for thing in alike)


def _stays_itself(piece: Thing, whole: Thing) -> bool:
    """Whether it is of a kind that no such whole has among its pieces."""
    own, kind = piece.reading.kind, whole.reading.kind
    if own == kind:
        return False
    if own in _HOSTS and kind not in _HOSTS and not piece.reading.is_stand_in:
        return True
    return own in _IN_HALVES or (own in DRIVES and not whole.naming.is_called(kind))


def _is_complete_drive(piece: Thing) -> bool:
    """A stator has a motor's width, corners and holes, and nothing that stands out."""
    has_shaft = any(output.length for output in piece.reading.outputs)
    return piece.reading.kind in DRIVES and _by_shape(piece) < -PRESUMPTION - (0 if has_shaft else HINT)


def _is_whole_bearing(piece: Thing, whole: Reading) -> bool:
    """Whether it is a bearing beside a shim or on a sleeve, and no mere ring of one."""
    has_bore = abs(piece.reading.dimensions.get("inner_diameter", 0.0) - whole.dimensions["inner_diameter"]) < 0.1
    has_outside = abs(piece.reading.dimensions.get("outer_diameter", 0.0) - whole.dimensions["outer_diameter"]) < 0.1
    return (has_bore and has_outside) or (_by_shape(piece) < -PRESUMPTION and not whole.is_listed)


def _by_shape(thing: Thing) -> float:
    return sum(cue.cost for cue in thing.ranking.best.counted if cue.source == "geometry")


def _precedence(thing: Thing) -> tuple[bool, float, float]:
    return thing.reading.kind not in _HOSTS, -volume_of(thing.components), thing.ranking.best.cost
