"""Hardware for the stacks of holes that want it, pattern by pattern."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from ..data import fasteners
from ..functions.proposals import head_seat
from ..geometry.frames import Array, norm
from ..geometry.lines import distance_to_line
from ..model.errors import InputError
from ..model.functions import Proposal
from ..model.remedies import EmptyPattern, Hardware, Plan, Remedy, Washers
from ..model.screw_lengths import SLACK
from ..model.stacks import EmptyStack
from ..model.verdicts import content_id
from ..model.wording import listed
from . import copying, stacking
from .alarms import Alarm
from .bench import Bench
from .trial import Task, Trial

_WASHERS: tuple[Washers, ...] = ("none", "nut", "both")


def patterns(bench: Bench, among: Collection[str] | None = None) -> list[EmptyPattern]:
    """With `among`, those that go through one of these components."""
    groups: dict[tuple[object, ...], list[tuple[Proposal, EmptyStack]]] = {}
    for screw, stack in _stacks(bench):
        if among is None or not set(screw.components).isdisjoint(among):
            parts = bench.parts_of(stack)
            groups.setdefault((parts, screw.designation, screw.hardware, screw.nut), []).append((screw, stack))
    found = []
    for key, group in groups.items():
        screw, stack = group[0]
        copy = next(copying.remedies(bench, screw.components, screw.origin), None)
        found.append(
            EmptyPattern(
                content_id("holes", *key),
                bench.parts_of(stack) or screw.components,
                tuple(each.id for each, _ in group),
                stack.thread,
                stack.is_tapped,
                _proposed(screw, stack),
                copy.additions[0].designation if copy else screw.designation,
                copies=copy is not None,
                may_be_pivot=not screw.presumed_fastened,
            )
        )
    return found


def remedies_at(bench: Bench, components: Sequence[str], place: Array) -> Iterator[Remedy]:
    """For the empty holes at this place: copies of what like holes have, and else what is proposed."""
    if copies := list(copying.remedies(bench, components, place)):
        yield from copies
        return
    for screw, stack in _stacks(bench):
        if norm(screw.origin - place) < 0.1:
            yield from _from_stock(bench, stack, _variants(screw, stack))[0]


def plan(trial: Trial, chosen: Mapping[EmptyPattern, Hardware | None]) -> Plan:
    """A pattern for which nothing is chosen gets what fits: what is proposed, or that turned or without washers."""
    bench, tasks = Bench(trial.now), list[Task]()
    stacks = {screw.id: (screw, stack) for screw, stack in _stacks(bench)}
    for pattern, hardware in chosen.items():
        for screw, stack in (stacks[name] for name in pattern.proposals):
            trial.now.progress.step(len(tasks), len(stacks))
            ways, reason = _from_stock(bench, stack, [hardware] if hardware else _variants(screw, stack))
            if hardware is None:
                ways = list(copying.remedies(bench, screw.components, screw.origin)) or ways
            message = f"A hole for {screw.designation} in {listed(map(bench.label, pattern.components))} stays empty."
            alarm = Alarm("empty", frozenset(screw.components), message, tuple(screw.origin.tolist()))
            tasks.append(Task(alarm, ways, reason="" if ways else reason))
    # Holes that stay empty beside the new screws are rightly found wanting.
    while trial.mend(tasks, tolerated=("missing_fastener",)):
        pass
    return trial.plan("Populate", tasks)


def _stacks(bench: Bench) -> Iterator[tuple[Proposal, EmptyStack]]:
    proposals = {proposal.id: proposal for proposal in bench.functions.proposals}
    for pattern in bench.functions.hole_patterns:
        for screw in (proposals[name] for name in pattern.proposals):
            like = [stack for stack in pattern.in_line if stack.components == screw.components]
            if like:
                yield screw, min(like, key=lambda stack: _remoteness(stack, screw.origin))


def _remoteness(stack: EmptyStack, place: Array) -> tuple[float, float]:
    aside = round(float(distance_to_line(place, stack.origin, stack.axis)), 1)
    return aside, abs(float((place - stack.origin) @ stack.axis) - stack.layers[0].start)


def _proposed(screw: Proposal, stack: EmptyStack) -> Hardware:
    *_, is_sunk = head_seat(stack)
    washers = _WASHERS[min(2, sum(category == "washer" for category, _ in screw.hardware))] if screw.nut else "none"
    return Hardware("socket_countersunk" if is_sunk else "socket_cap", None, washers, "hex" if screw.nut else "none")


def _variants(screw: Proposal, stack: EmptyStack) -> list[Hardware]:
    """Where room is short: the other way round, without washers, with a lower head, and only just through its nut."""
    proposed = _proposed(screw, stack)
    bare = replace(proposed, washers="none")
    found = [proposed, bare]
    if proposed.head == "socket_cap":
        found += [replace(each, turned=True) for each in found if each.nut != "none"]
        found.append(replace(bare, head="socket_button"))
    if (nut := stack.layers[-1]).is_nut:
        through = nut.end - float((screw.origin - stack.origin) @ stack.axis) - SLACK
        lengths = (each for each in fasteners.stock_lengths(stack.thread) if through <= each < screw.length)
        found += [replace(bare, length=float(length)) for length in lengths][:1]
    return list(dict.fromkeys(found))


def _from_stock(bench: Bench, stack: EmptyStack, variants: Sequence[Hardware]) -> tuple[list[Remedy], str]:
    """The remedies, and why one could not be made."""
    ways, reason = [], ""
    for hardware in variants:
        try:
            ways.append(copying.inserting(bench, stacking.hardware_for(bench, stack, hardware)))
        except InputError as error:
            reason = reason or f"{str(error)[0].upper()}{str(error)[1:]}."
    return ways, reason
