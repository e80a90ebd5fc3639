"""The joints that some clusters may have, each weighed again for its place in the whole."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..geometry.disjoint_sets import DisjointSets
from ..geometry.frames import cross
from ..geometry.grouping import grouped
from ..geometry.lines import ROUGHLY, are_parallel, distance_to_line
from ..model.known import Known
from .clusters import GrowingBody
from .loops import Block, Link, Network
from .readings import Reading, twists_of
from .relations import Touch
from .threads import lead_of
from .weighing import Verdict

LIKELY = -1.5  # a joint that scores more is not given up for a mere contact, since its loop may still be open
_LONGEST_GUESS = 3  # joints in a row that are found only by the one before
_MOST_ON_A_RAM = 3  # joints of its rod or its barrel: the slide, and each cheek of a clevis
_SLIDE_AT_BEST = -5.0  # a rod that scores less as a slide is not tried as one
_PLAIN_GUIDE = -2.5  # a long groove without play scores more
_STEEPEST_PUSH = 0.5  # the cosine of a pressure angle at which a follower would surely jam


@dataclass(eq=False, slots=True)
class Candidate:
    ends: tuple[GrowingBody, GrowingBody]
    reading: Reading
    slide: Reading | None = None  # where a rod may turn or slide in its bore, and only the loop can tell
    loops: Block | None = None  # those in which it takes part

    def link(self, ends: tuple[GrowingBody, GrowingBody] | None = None) -> Link:
        """As a slide where it may be one, since a loop that is yet to close would make it so."""
        reading = self.slide or self.reading
        return Link(ends or self.ends, reading.twists, reading.site.origin, reading.site.radius)

    def other(self, end: GrowingBody) -> GrowingBody:
        return self.ends[self.ends[0] is end]

    def add(self, cue: str) -> None:
        self.reading = replace(self.reading, cues=(*self.reading.cues, cue))


def by_cluster(joints: Iterable[Candidate]) -> dict[GrowingBody, list[Candidate]]:
    return defaultdict(list, grouped((end, joint) for joint in joints for end in joint.ends))


def candidates(
    known: Known, verdicts: Iterable[tuple[GrowingBody, GrowingBody, Verdict]]
) -> tuple[list[Candidate], list[Candidate]]:
    """The joints with the cues of the whole, and the surplus ones: bodies on one axis need no loop of hinges."""
    verdicts = list(verdicts)
    every = [Candidate((a, b), verdict.readings[0]) for a, b, verdict in verdicts]
    at = by_cluster(every)
    for candidate, (_, _, verdict) in zip(every, verdicts):
        _read_as_spindle(known, candidate, verdict, at)
        _read_as_ball_nut(known, candidate, at)
        _read_as_ram(candidate, verdict, at)
        _read_as_follower(candidate, verdict, at)
    kept, surplus = _without_loops_on_one_axis([each for each in every if not _is_a_shell(each, at)], at)
    _weigh_loops(kept)
    _weigh_like_places(known, kept)
    return kept, surplus


def _read_as_spindle(
    known: Known, candidate: Candidate, verdict: Verdict, at: dict[GrowingBody, list[Candidate]]
) -> None:
    """A plain rod that turns in bearings, and passes through what slides along it, is a screw drawn without thread."""
    hinge = next((each for each in verdict.readings if each.motion == "revolute" and each.site.is_midway), None)
    if hinge is None or hinge.site.play > 0.1 * hinge.site.radius or candidate.reading.site.is_given:
        return
    site = hinge.site
    rod, nut = sorted(candidate.ends, key=lambda end: site.pieces[0] not in end.pieces)
    slides = (each.reading for each in at[nut] if each is not candidate and each.reading.motion == "prismatic")
    journals = (each.reading for each in at[rod] if each is not candidate and each.reading.is_one_with(hinge))
    turns = any(each.score > 0 or "retained" in each.cues for each in journals)
    if turns and any(each.score > _PLAIN_GUIDE and are_parallel(each.site.axis, site.axis, ROUGHLY) for each in slides):
        thread = replace(site, kind="thread", motion="helical", pitch=lead_of(known, site))
        candidate.reading = Reading("helical", thread, hinge.sites, ("thread",))


def _read_as_ball_nut(known: Known, candidate: Candidate, at: dict[GrowingBody, list[Candidate]]) -> None:
    """What looks like a ball bush is a nut, on a rod that a motor turns, unless the user has called it a bush."""
    site = candidate.reading.site
    rod = next((end for end in candidate.ends if site.kind == "bush" and site.pieces[0] in end.pieces), None)
    if rod is None or site.pieces[1].item.correction:
        return
    outputs = (each for joint in at[rod] for each in joint.reading.sites if each.kind == "output")
    if any(output.pieces[1] in rod.pieces and output.is_in_line(site) for output in outputs):
        thread = replace(site, kind="lead_screw", motion="helical", pitch=lead_of(known, site))
        candidate.reading = Reading("helical", thread, candidate.reading.sites, ("lead_screw",))


def _read_as_ram(candidate: Candidate, verdict: Verdict, at: dict[GrowingBody, list[Candidate]]) -> None:
    """A rod may be meant to slide if it is pinned across its own axis, as a piston is, or a screw runs beside it."""
    site = candidate.reading.site
    slides = (each for each in verdict.readings if "rod" in each.cues and each.score > _SLIDE_AT_BEST)
    slide = next((each for each in slides if each.site.is_in_line(site)), None)
    if slide is None or site.kind != "fit" or site.motion == "prismatic":
        return
    pinned, screwed, is_piston = [], False, False
    for end in candidate.ends:
        for other in (each.reading for each in at[end] if each is not candidate):
            is_along = other.motion != "spherical" and are_parallel(other.site.axis, site.axis, ROUGHLY)
            is_near = distance_to_line(other.site.origin, site.origin, site.axis) < 6 * site.radius
            screwed |= other.motion == "helical" and bool(is_along) and not other.site.is_in_line(site)
            # Of a piston and its pin, which cross each other, the one with more wall is the piston.
            is_lesser = other.site.gap * other.site.radius > site.gap * site.radius
            if other.motion != "prismatic" and not is_along and is_near and is_lesser:
                pinned.append(end)
                is_piston |= site.pieces[0] in end.pieces and site.is_piston_on(other.site)
    if len(set(pinned)) == 2 and -site.gap > 4 * site.radius:
        candidate.reading = replace(slide, cues=(*slide.cues, "piston", "ram"))
    elif is_piston:
        candidate.reading = replace(slide, cues=(*slide.cues, "piston", "barrel"))
    elif pinned:
        candidate.slide = replace(slide, cues=(*slide.cues, "piston"))
    elif screwed:
        candidate.slide = slide


def _read_as_follower(candidate: Candidate, verdict: Verdict, at: dict[GrowingBody, list[Candidate]]) -> None:
    """What a cam or a crank's pin pushes along its guide has to give way, if both are on one frame."""
    slide = next((each for each in verdict.readings if each.motion == "prismatic"), None)
    if slide is None or slide.score <= _SLIDE_AT_BEST:
        return
    follower, frame = sorted(candidate.ends, key=lambda end: end.volume)
    for cam, meeting in follower.meetings.items():
        if cam is frame or meeting.sites:
            continue
        axle = next((each for each in at.get(cam, ()) if each.other(cam) is frame), None)
        if axle and any(_pushes(touch, axle.reading, slide) for touch in meeting.touches):
            if not candidate.reading.site.is_given:
                candidate.reading = replace(slide, cues=(*slide.cues, "follower"))
            axle.add("cam")


def _pushes(touch: Touch, hinge: Reading, slide: Reading) -> bool:
    """Whether a tangency turns a hinge's motion into a slide's. A wheel's rim only rolls."""
    if not touch.is_tangent or hinge.motion != "revolute" or hinge.score <= LIKELY:
        return False
    normal = touch.normals[0]
    passes_by = abs(cross(hinge.site.axis, touch.points[0] - hinge.site.origin) @ normal) > 0.3 * hinge.site.radius
    return bool(abs(normal @ slide.site.axis) > _STEEPEST_PUSH and (passes_by or "wheel" not in hinge.cues))


def _is_a_shell(ball: Candidate, at: dict[GrowingBody, list[Candidate]]) -> bool:
    """Whether both hang on one frame by hinges through the ball's centre, as an eye and its lid do."""
    site = ball.reading.site
    if site.kind != "ball":
        return False
    hinges = ([each for each in at[end] if each.reading.motion == "revolute"] for end in ball.ends)
    frames = [
        {each.other(end) for each in own if each.reading.score > 0 and each.reading.site.is_in_line(site)}
        for end, own in zip(ball.ends, hinges)
    ]
    return bool(frames[0] & frames[1])


def _without_loops_on_one_axis(
    every: Sequence[Candidate], at: dict[GrowingBody, list[Candidate]]
) -> tuple[list[Candidate], list[Candidate]]:
    hinges = [each for each in every if each.reading.motion == "revolute" and not each.slide]
    axes: DisjointSets[Candidate] = DisjointSets()
    for meeting_here in at.values():
        here = [each for each in meeting_here if each.reading.motion == "revolute" and not each.slide]
        origins = np.array([each.reading.site.origin for each in here])
        for index, each in enumerate(here):
            site = each.reading.site
            for other in np.flatnonzero(distance_to_line(origins[:index], site.origin, site.axis) < site.radius):
                if site.is_in_line(here[other].reading.site):
                    axes.join(each, here[other])
    for together in axes.groups(hinges):
        _mark_driven_links(together, at)
    joined: DisjointSets[tuple[Candidate, GrowingBody]] = DisjointSets()
    surplus = set()
    for each in sorted(hinges, key=_directness):
        first, second = ((axes.leader(each), end) for end in each.ends)
        if joined.leader(first) == joined.leader(second):
            surplus.add(each)
        joined.join(first, second)
    surplus = {each for each in surplus if "drives_link" not in each.reading.cues}
    return [each for each in every if each not in surplus], [each for each in every if each in surplus]


def _directness(hinge: Candidate) -> tuple[bool, float, float]:
    """The hinges that are kept on an axis come first: likely ones at which the two bodies bear on each other."""
    reading = hinge.reading
    return reading.score <= 0 or reading.site.kind == "loose", -reading.score, reading.site.gap


def _mark_driven_links(together: Sequence[Candidate], at: dict[GrowingBody, list[Candidate]]) -> None:
    """Of the bodies on a wheel's axis, the largest carries it. A link that sits on it without play goes with it."""
    bodies = {end for each in together for end in each.ends}
    rotors = [each.reading.rotor for each in together if each.reading.rotor]
    others = [body for body in bodies if not any(rotor in body.pieces for rotor in rotors)]
    carrier = max(others, key=lambda body: (body.volume, body.number), default=None)
    for each in together if len(others) > 1 else ():
        cues = set(each.reading.cues)
        is_snug = cues.isdisjoint(("running_fit", "retained", "both_turned"))
        onward = (other for end in each.ends if end in others for other in at[end] if other not in together)
        leads_on = any(other.reading.score > 0 for other in onward)
        # A rotor's shaft has journals in both walls of its housing, where an idler's stud stands in one.
        journals = (other for other in together if carrier in other.ends and {*other.ends} & {*each.ends} & {*others})
        is_on_a_shaft = {"fit", "toothed"} <= cues and is_snug and any("fork" in j.reading.cues for j in journals)
        is_beside = each.reading.site.gap < each.reading.site.radius and each.reading.rotor and carrier not in each.ends
        if is_beside and (is_on_a_shaft or (is_snug and "rounded_end" in cues and leads_on)):
            each.add("drives_link")


def _weigh_loops(joints: Sequence[Candidate]) -> None:
    if any(candidate.slide for candidate in joints):
        _settle_rams(joints)
    of = {candidate.link(): candidate for candidate in joints}
    network = Network(of)
    looped = {link: block for block in network.blocks for link in block.links}
    rams = [link for link, block in looped.items() if "ram" in of[link].reading.cues and block.can_move(link)]
    of_rams = {end for link in rams for end in link.ends if len(looped[link].at[end]) <= _MOST_ON_A_RAM}
    for link, block in looped.items():
        candidate, (spare, space) = of[link], block.spare(link)
        candidate.loops = block
        if not block.can_move(link):
            candidate.add("locked" if of_rams.isdisjoint(link.ends) else "ram_pin")
        elif spare > 0:
            candidate.add("plane_loop" if space <= 3 and spare == 1 else "space_loop")
    _weigh_chains(
        [each for each in joints if not each.loops and each.reading.motion != "prismatic"], by_cluster(joints)
    )


def _weigh_like_places(known: Known, joints: Sequence[Candidate]) -> None:
    """Where half of the places at which two kinds of part meet are joints, so are the rest likely to be."""

    def kind_of_place(reading: Reading) -> tuple[str, ...]:
        volumes = sorted(f"{known.assembly[name].volume:.5g}" for name in reading.site.components)
        return reading.motion, reading.cues[0], *volumes

    for alike in grouped((kind_of_place(joint.reading), joint) for joint in joints).values():
        doubtful = [joint for joint in alike if joint.reading.score <= 0]
        for joint in doubtful if 2 * len(doubtful) <= len(alike) else ():
            if "locked" not in joint.reading.cues:
                joint.add("like")


def _weigh_chains(joints: Sequence[Candidate], at: dict[GrowingBody, list[Candidate]]) -> None:
    """Each joint that is found speaks for the next one along."""

    def onward(joint: Candidate, end: GrowingBody) -> Iterator[Candidate]:
        site = joint.reading.site
        return (each for each in at[end] if each.reading.score > 0 and not each.reading.site.is_in_line(site))

    def starts_an_arm(joint: Candidate, end: GrowingBody) -> bool:
        """Whether just one joint follows, across this one's axis or on a bent link, and another follows that."""
        following = list(itertools.islice(onward(joint, end), 2))
        if len(following) != 1:
            return False
        is_across = not are_parallel(following[0].reading.site.axis, joint.reading.site.axis, ROUGHLY)
        return (is_across or "odd_angle" in joint.reading.cues) and any(onward(following[0], following[0].other(end)))

    for _ in range(_LONGEST_GUESS):
        for joint in joints:
            if "chain" not in joint.reading.cues and all(any(onward(joint, end)) for end in joint.ends):
                joint.add("chain")
            for end in joint.ends if _could_slew(joint) else ():
                if starts_an_arm(joint, end):
                    joint.add("arm")


def _could_slew(joint: Candidate) -> bool:
    """Whether two bodies of some weight meet on a wide round seat, with no screw."""
    lesser, greater = sorted(end.volume for end in joint.ends)
    is_wide = joint.reading.site.radius > 0.15 * lesser ** (1 / 3) and lesser > 0.03 * greater
    return is_wide and joint.reading.site.kind in ("faces", "fit") and not {"arm", "clamped"} & set(joint.reading.cues)


def _settle_rams(joints: Sequence[Candidate]) -> None:
    """A rod slides if its loop lets it. At a dead point the loop lets it neither slide nor turn."""
    of = {}
    for candidate in joints:
        link, site = candidate.link(), candidate.reading.site
        if candidate.slide:
            link = replace(link, twists=twists_of("cylindrical", site.origin, site.axis))
        of[link] = candidate
    for block in Network(of).blocks:
        for link in block.links:
            if slide := of[link].slide:
                turns, slides = block.rates(link)
                if slides or not turns:
                    of[link].reading = slide
                of[link].slide = None
