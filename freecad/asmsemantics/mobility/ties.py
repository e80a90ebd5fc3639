"""The components that move as one whatever their surfaces allow: fastened, pressed, bonded or carried."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from ..geometry.lines import distance_to_line
from ..model.functions import Fastening
from ..model.kinds import CARRIED, CLAMPING, GUIDING
from ..model.known import Known
from ..model.mobility import Pivot, Tie
from .decisions import Decisions
from .roles import Roles
from .surfaces import Meeting


def ties(
    known: Known, roles: Roles, meetings: Sequence[Meeting], decisions: Decisions, bolts: Mapping[str, list[Pivot]]
) -> list[Tie]:
    found = [*_fastened(known, roles, meetings, bolts), *_bonded(known), *_held(known, meetings)]
    for override in decisions.overrides.values():
        if override.freedom is None or override.freedom.dof:
            found = [_released(tie, override.components) for tie in found]
        else:
            found.append(Tie(override.components, "override", "you fixed them together"))
    found = [tie for tie in found if len(tie.components) > 1]
    tied = {name for tie in found for name in tie.components}
    tied.update(name for pair in decisions.overrides for name in pair)
    return [*found, *_carried(known, meetings, tied)]


def _fastened(
    known: Known, roles: Roles, meetings: Sequence[Meeting], bolts: Mapping[str, list[Pivot]]
) -> Iterator[Tie]:
    turning = {meeting.components for meeting in meetings if any(row.role == "pivot" for row in meeting.readings)}
    for fastening in known.functions.fastenings:
        if fastening.tight:
            members = _members(known, fastening)
            for pivot in bolts.get(fastening.id, ()):
                members = tuple(name for name in members if name != pivot.components[1])
            if roles.bearings:
                members = tuple(name for name in members if not _runs_on(known, roles, name, fastening, turning))
            yield Tie(members, "fastener", f"{known.assembly[fastening.fastener].label} fastens them")
    for proposal in known.functions.proposals:
        if proposal.presumed_fastened:
            yield Tie(proposal.components, "presumed", f"their empty holes line up for {proposal.designation}")


def _members(known: Known, fastening: Fastening) -> tuple[str, ...]:
    function = known.functions.of.get(fastening.fastener)
    if known.settings.release_clamps and function and function.name == "clamping_screw":
        return tuple(name for name in fastening.components if name not in fastening.grips)
    return fastening.components


def _runs_on(known: Known, roles: Roles, name: str, fastening: Fastening, turning: set[tuple[str, str]]) -> bool:
    """A bolt through a bearing's bore clamps its inner ring only."""
    if name not in roles.bearings or name not in fastening.clamps:
        return False
    if any((name, other) in turning or (other, name) in turning for other in fastening.components):
        return True
    part = known.functions.standard_parts.get(name)
    if part is None:
        return False
    aside = distance_to_line(known.assembly[name].frame.points(part.center), fastening.origin, fastening.axis)
    return bool(aside < part.dimensions.get("inner_diameter", 0.0) / 2)


def _bonded(known: Known) -> Iterator[Tie]:
    for unit in known.parts.units:
        yield Tie(unit.components, "bond", "they are one thing to buy")
    for bond in known.functions.bonds:
        yield Tie(bond, "bond", "they are bonded, or bought in as one")
    for copy, original in known.functions.duplicates.items():
        yield Tie((original, copy), "duplicate", "one is a surplus copy of the other")


def _held(known: Known, meetings: Sequence[Meeting]) -> Iterator[Tie]:
    functions = known.functions
    locking = {name for name, function in functions.of.items() if function.name == "locknut"}
    for meeting in meetings:
        for reading in meeting.readings:
            if reading.role == "holds":
                convention = functions.conventions.get(reading.interface.id)
                words = convention.name.replace("_", " ") if convention and convention.effect == "holds" else "seat"
                yield Tie(meeting.components, "fit", f"their {words} holds them")
                break
            if reading.role == "thread" and not locking.isdisjoint(meeting.components):
                yield Tie(meeting.components, "fit", "a lock nut keeps its thread from turning")
                break


def _released(tie: Tie, components: tuple[str, str]) -> Tie:
    """A joint between two members of one stack frees the second, or the first where the second takes the thread."""
    a, b = components
    if a not in tie.components or b not in tie.components:
        return tie
    ends = (tie.components[0], tie.components[-1])
    loose = a if tie.cause == "fastener" and b in ends and a not in ends else b
    return Tie(tuple(name for name in tie.components if name != loose), tie.cause, tie.reason)


def _carried(known: Known, meetings: Sequence[Meeting], tied: set[str]) -> Iterator[Tie]:
    functions = known.functions.of
    loose = {name: row.name for name, row in functions.items() if row.name in CARRIED and name not in tied}
    parts = known.functions.standard_parts
    # What would clamp is loose too, unless it runs on a thread. A loose stud is a rod, and may be an axle.
    if fasteners := {name for name, part in parts.items() if part.category in CLAMPING - {"stud"} and name not in tied}:
        threaded = (row.components for row in meetings if any(reading.role == "thread" for reading in row.readings))
        fasteners -= {name for pair in threaded for name in pair}
        pins = {name for name in fasteners if name in functions and functions[name].name in GUIDING}
        loose |= {name: parts[name].category for name in fasteners - pins}
    hosts: dict[str, tuple[tuple[bool, int, float], str]] = {}
    for meeting in meetings if loose else ():
        for name, other in (meeting.components, meeting.components[::-1]):
            # A bearing turns against the spacer on its shaft.
            avoided = other in loose or (other in functions and functions[other].name == "bearing")
            merit = (avoided, meeting.surfaces.overall.dof, -round(meeting.surfaces.area, 3))
            if name in loose and (name not in hosts or merit < hosts[name][0]):
                hosts[name] = merit, other
    for name, (_, host) in hosts.items():
        words = loose[name].replace("_", " ")
        yield Tie((host, name), "carried", f"a loose {words} goes with the part that holds it best")
