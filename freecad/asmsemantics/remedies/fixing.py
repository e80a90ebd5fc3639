"""The remedies that a finding may have, and the plan of those that hold."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ..geometry.screw_theory import turn_about
from ..model.kinds import FASTENERS
from ..model.remedies import Moved, Plan, Remedy
from ..model.verdicts import Finding, FindingOccurrence
from ..model.wording import listed, mm
from . import copying, lengths, populating, seating, stacking
from .alarms import Alarm
from .bench import Bench
from .trial import Task, Trial

Rule = Callable[[Bench, FindingOccurrence], Iterator[Remedy]]
_MOST_SCREWS = 2  # with more in one finding, the cause is a part that they go through


def _remove_copy(bench: Bench, fault: FindingOccurrence) -> Iterator[Remedy]:
    originals = bench.functions.duplicates
    copies = tuple(name for name in fault.components if name in originals)
    for names in (copies, tuple(originals[name] for name in copies)) if copies else ():
        # The solids of one object go together, though each has its own finding.
        solids = tuple(dict.fromkeys(each for name in names for each in _doubled_with(bench, name)))
        yield Remedy(f"Remove {listed(map(bench.label, solids))}, which is there twice.", removals=solids)


def _doubled_with(bench: Bench, name: str) -> Sequence[str]:
    parent = bench.assembly[name].parent
    if parent is None or not bench.assembly.containers[parent].is_one_object:
        return (name,)
    solids, originals = [each.id for each in bench.assembly.children[parent]], bench.functions.duplicates
    return solids if all(each in originals for each in solids) or set(solids) <= set(originals.values()) else (name,)


def _insert_screw(bench: Bench, fault: FindingOccurrence) -> Iterator[Remedy]:
    if fault.place is not None:
        yield from populating.remedies_at(bench, fault.components, np.array(fault.place))


def _complete(bench: Bench, fault: FindingOccurrence) -> Iterator[Remedy]:
    """With the nut or the washer that like screws have."""
    for name in _screws(bench, fault):
        found = bench.seatings[name]
        yield from copying.remedies(bench, bench.parts_of(found.stack), found.shank.origin, screw=name)


def _add_nut(bench: Bench, fault: FindingOccurrence) -> Iterator[Remedy]:
    for found in (bench.seatings[name] for name in _screws(bench, fault)):
        # Through one part only, it is there for something that is not drawn.
        if bench.parts_of(found.stack)[1:] and found.has_room_for_nut and (nut := stacking.nut_for(bench, found)):
            yield copying.inserting(bench, [nut])


def _seat(bench: Bench, fault: FindingOccurrence) -> Iterator[Remedy]:
    for name in _screws(bench, fault):
        found = bench.seatings[name]
        yield from seating.run_home(bench, found) if found.shank.kind == "set_screw" else seating.seated(bench, found)


def _run_home(bench: Bench, fault: FindingOccurrence) -> Iterator[Remedy]:
    """A screw with a head that holds nothing may be a stop or a plug."""
    if any(bench.seatings[name].shank.kind == "set_screw" for name in _screws(bench, fault)):
        yield from _seat(bench, fault)


def _centre(bench: Bench, fault: FindingOccurrence) -> Iterator[Remedy]:
    for name in _screws(bench, fault):
        yield from seating.centred(bench, bench.seatings[name])


def _change_length(bench: Bench, fault: FindingOccurrence) -> Iterator[Remedy]:
    for name in _screws(bench, fault)[:1] if "length" in fault.figures else ():
        yield from lengths.remedies(bench, bench.seatings[name], fault.figures["length"])


def _move_back(bench: Bench, fault: FindingOccurrence) -> Iterator[Remedy]:
    """One item that has slipped, with its hardware. Where several must give way, which is wrong is not sure."""
    if (move := fault.move) is None:
        return
    parts = {bench.known.items.of[name] for name in move.components if bench.functions.kind(name) not in FASTENERS}
    if len(parts) <= 1:
        motion = turn_about(np.array(move.pivot), np.radians(move.turn), np.array(move.shift))
        how = mm(move.distance) + (f" and {move.angle:.1f}°" if move.angle >= 0.05 else "")
        text = f"Move {listed(map(bench.label, move.components))} into place, by {how}."
        yield Remedy(text, (Moved(move.components, motion),))


def _screws(bench: Bench, fault: FindingOccurrence) -> list[str]:
    names = [name for name in fault.components if name in bench.seatings]
    return [name for name in names if bench.seatings[name].shank.kind != "spindle" and len(names) <= _MOST_SCREWS]


# A screw that is out of place shows as any of these, so that is tried before it is exchanged.
RULES: dict[str, tuple[Rule, ...]] = {
    "duplicate": (_remove_copy,),
    "missing_fastener": (_insert_screw,),
    "unseated_head": (_complete, _seat, _centre, _move_back),
    "misplaced_fastener": (_centre, _move_back),
    "misaligned_holes": (_centre, _move_back),
    "size_mismatch": (_centre, _seat),
    "bottoming": (_seat, _centre, _change_length),
    "short_engagement": (_seat, _change_length),
    "unengaged_fastener": (_complete, _seat, _centre, _add_nut),
    "idle_fastener": (_run_home,),
    "loose_nut": (_complete,),
    "clash": (_seat, _centre, _move_back),
}


def ways_to_mend(bench: Bench, finding: Finding, occurrence: FindingOccurrence) -> Iterator[Remedy]:
    """The likeliest first. None has been tried."""
    return (remedy for rule in RULES.get(finding.kind, ()) for remedy in rule(bench, occurrence))


def plan(trial: Trial, findings: Sequence[Finding], title: str) -> Plan:
    """Round by round, since one remedy may show the way to another, until a round mends nothing."""
    wanted = [alarm for finding in findings for alarm in Alarm.all_of(finding)]
    with_notes = any(finding.severity == "info" for finding in findings)
    while True:
        bench, tasks = Bench(trial.now), list[Task]()
        for finding in (each for each in trial.now.checks.findings if with_notes or each.severity != "info"):
            for occurrence in finding.occurrences:
                trial.now.progress.step(len(tasks), len(wanted))
                alarm = Alarm.of(finding, occurrence)
                if any(each.covers(alarm, alarm.components) for each in wanted):
                    tasks.append(Task(alarm, [*ways_to_mend(bench, finding, occurrence)], finding.severity == "info"))
        if not trial.mend(tasks):
            return trial.plan(title, tasks)
