"""The mobility stage."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from ..model.known import Known
from ..model.mobility import Mobility, Pair, Redundancy, Scope, Tie
from ..model.verdicts import Evidence, content_id
from .contraction import Contraction, Dispute, Restraint, components_of, disputes_in_joint, disputes_in_loop
from .decisions import Decisions, Override
from .fits import two_sided
from .freedom import Freedom
from .loose_bolts import freedom_of, loose_bolts, replaced_pairs
from .mechanism import Mechanism
from .redundancy import numbered, redundancy
from .roles import Roles
from .surfaces import Meeting, Meetings
from .ties import ties


def run(known: Known) -> Mobility:
    roles, decisions = Roles(known), Decisions(known)
    known.progress.begin("Finding what moves")
    meetings = _meetings(known, roles, decisions)
    contraction = Contraction(known.progress)
    ties_of: dict[str, dict[Tie, None]] = defaultdict(dict)
    bolts = loose_bolts(known)
    on_pivots = replaced_pairs(known, bolts)
    holding = [meeting for meeting in meetings if frozenset(meeting.components) not in on_pivots]
    for tie in ties(known, roles, holding, decisions, bolts):
        contraction.tie(tie)
        for name in tie.components:
            ties_of[name][tie] = None

    pairs: dict[tuple[str, str], Pair] = {}
    links: list[Restraint] = []
    redundancies: list[Redundancy] = []
    overrides = dict(decisions.overrides)
    for meeting in meetings:
        a, b = meeting.components
        override = overrides.pop(frozenset((a, b)), None) if overrides else None
        fewer, more = sorted((ties_of[a], ties_of[b]), key=len)
        common = next((tie for tie in fewer if tie in more), None)
        pair = pairs[a, b] = _pair(meeting, common if common and common.cause != "carried" else None)
        if override:
            pairs[a, b], link = _overridden(pair, override)
            links.append(link)
        elif not common:
            redundancies += _own_redundancies(meeting)
            if contraction.group(a) != contraction.group(b) and frozenset((a, b)) not in on_pivots:
                links += _links(meeting)
    for override in overrides.values():
        apart = Pair(_pair_id(override.components), override.components, motion="other", fit=None, dof=6, redundant=0)
        pairs[override.components], link = _overridden(apart, override)
        links.append(link)
    pins = [pivot for rows in bolts.values() for pivot in rows]
    links += [Restraint(pivot.components, freedom_of(pivot), (), pivot=pivot.reason) for pivot in pins]
    contraction.contract(links)

    mechanism = Mechanism(known, contraction, pairs)
    joints = mechanism.joints()
    looped = {bundle for loop in contraction.loops for bundle in loop.bundles}
    open_dof = sum(bundle.freedom.dof for bundle in contraction.bundles if bundle not in looped)
    return Mobility(
        pairs=tuple(pair for pair in pairs.values() if pair.dof < 6),
        groups=mechanism.groups(roles.deformable),
        joints=joints,
        dof=open_dof + sum(loop.dof for loop in contraction.loops),
        redundant=sum(loop.redundant for loop in contraction.loops),
        problems=tuple(decisions.problems),
        couplings=mechanism.couplings(joints),
        redundancies=numbered([*_shared_redundancies(contraction), *redundancies]),
        pivots=tuple(pins),
    )


def _meetings(known: Known, roles: Roles, decisions: Decisions) -> list[Meeting]:
    meetings, found, by_pair = Meetings(known, decisions), [], known.interfaces.by_pair
    for done, interfaces in enumerate(by_pair.values()):
        if not done % 64:
            known.progress.step(done, len(by_pair))
        if meeting := meetings.meet(roles.read(interfaces)):
            found.append(meeting)
    return found


def _pair_id(components: tuple[str, str]) -> str:
    return content_id("pair", *sorted(components))


def _pair(meeting: Meeting, tie: Tie | None) -> Pair:
    surfaces, own = meeting.surfaces, meeting.surfaces.overall
    pair = partial(
        Pair,
        _pair_id(meeting.components),
        meeting.components,
        redundant=own.redundant,
        surface_fit=surfaces.fit,
        constraints=meeting.constraints(),
    )
    if tie and own.dof:
        return pair(motion="fixed", fit="anchorage", dof=0, evidence=(Evidence(tie.reason), *surfaces.evidence))
    frame = meeting.readings[0].interface.frame
    return pair(
        motion=own.motion,
        fit=surfaces.fit,
        dof=own.dof,
        axis=None if own.axis is None else frame.directions(own.axis),
        origin=None if own.origin is None else frame.points(own.origin),
        evidence=surfaces.evidence,
    )


def _overridden(pair: Pair, override: Override) -> tuple[Pair, Restraint]:
    freedom = override.freedom
    link = Restraint(pair.components, freedom, tuple(row.interface for row in pair.constraints), overrides=True)
    if freedom is None:
        return replace(pair, dof=6), link
    evidence = (Evidence("you set this joint", override.reason or None),)
    pair = replace(pair, motion=freedom.motion, fit=two_sided(freedom.motion), dof=freedom.dof)
    return replace(pair, axis=freedom.axis, origin=freedom.origin, evidence=evidence), link


def _links(meeting: Meeting) -> Iterator[Restraint]:
    surfaces, frame = meeting.surfaces, meeting.readings[0].interface.frame
    if surfaces.freedom:
        guides = tuple(reading.interface.id for reading in meeting.readings if reading.role != "mesh")
        yield Restraint(meeting.components, surfaces.freedom.moved(frame), guides)
    for reading, directions in zip(meeting.readings, surfaces.directions):
        if reading.role == "mesh" and any(directions.transfers):
            freedom = Freedom("other", directions.moved(frame), None, None, 0.0)
            yield Restraint(meeting.components, freedom, (reading.interface.id,), mesh=True)


def _own_redundancies(meeting: Meeting) -> Iterator[Redundancy]:
    for fight in meeting.surfaces.fights:
        interfaces = tuple(meeting.readings[index].interface.id for index in fight.stops)
        yield redundancy("pair", fight.moved(meeting.readings[0].interface.frame), meeting.components, interfaces)


def _shared_redundancies(contraction: Contraction) -> Iterator[Redundancy]:
    disputes: dict[Scope, Sequence[Dispute]] = {
        "loop": [row for loop in contraction.loops for row in disputes_in_loop(loop)],
        "joint": [
            row for bundle in contraction.bundles if bundle.freedom.redundant for row in disputes_in_joint(bundle)
        ],
        "locked": contraction.disputes,
    }
    for scope, rows in disputes.items():
        for row in rows:
            interfaces = tuple(name for link in row.links for name in link.interfaces)
            yield redundancy(scope, row.fight, components_of(row.links), interfaces, row.count)
