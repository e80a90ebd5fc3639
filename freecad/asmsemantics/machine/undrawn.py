"""What the joints imply, though nothing drawn shows it: a common frame, a pin's seat, and the guide of a crosshead."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..geometry import screw_theory
from ..geometry.frames import cross, unit
from ..geometry.lines import are_square
from ..model.interfaces import Planar
from .clusters import GrowingBody
from .context import Candidate, by_cluster
from .hinges import Hinges
from .loops import Block, Link, Network
from .readings import Reading
from .relations import MADE_TO_MOVE, Site

_MOST_SUPPORTS = 12
_SLIGHT = 0.1  # the most volume of what only passes a turn on, over that of either side


def supports(joints: Sequence[Candidate], hinges: Hinges) -> Iterator[tuple[GrowingBody, GrowingBody]]:
    """The bearings of one shaft, and the rods of one carriage, stand on one frame."""
    at = by_cluster(joints)
    yield from _loose_actuators(at)
    for carried, own in at.items():
        for first, second in itertools.combinations(own[:_MOST_SUPPORTS], 2):
            if not first.reading.is_one_with(second.reading):
                continue
            if first.reading.motion == "revolute" and hinges.side(carried, first.reading.sites).radius is None:
                continue
            if all(_is_support(joint.other(carried), joint.reading, hinges) for joint in (first, second)):
                yield first.other(carried), second.other(carried)


def _loose_actuators(at: dict[GrowingBody, list[Candidate]]) -> Iterator[tuple[GrowingBody, GrowingBody]]:
    """An actuator whose mount is not drawn stands on the largest body about its axis, beyond the one that it turns."""
    for case, (joint, *others) in at.items():
        if others or not case.is_bare_case or joint.reading.site.kind != "output":
            continue
        found = [joint.other(case)]
        for body in found:
            journals = (each for each in at[body] if each.reading.site.kind != "holes")
            beyond = (each.other(body) for each in journals if each.reading.is_one_with(joint.reading))
            found += [other for other in beyond if other not in found and other is not case]
        if len(found) > 1:
            yield case, max(found[1:], key=lambda body: body.volume)


def axles(joints: Sequence[Candidate], hinges: Hinges) -> Iterator[tuple[GrowingBody, GrowingBody]]:
    """A bare shaft on which two links turn is their pin, and goes with the larger."""
    at = by_cluster(joint for joint in joints if joint.reading.score > 0)
    for shaft, own in at.items():
        first = own[0].reading
        if len(own) < 2 or first.motion != "revolute" or not all(first.is_one_with(each.reading) for each in own):
            continue
        of_links = [each for each in own if any(not first.is_one_with(j.reading) for j in at[each.other(shaft)])]
        seats = [each.other(shaft) for each in of_links if not each.reading.site.is_given]
        if len(of_links) > 1 and seats and all(each.reading.site.kind != "output" for each in own):
            side = hinges.side(shaft, first.sites)
            if side.radius is not None and not side.is_driving and not side.is_wheel:
                yield shaft, max(seats, key=lambda link: link.volume)


def idlers(joints: Sequence[Candidate], hinges: Hinges) -> Iterator[tuple[GrowingBody, GrowingBody]]:
    """A shaft or a horn between two hinges on one axis, with nothing on it, goes with one side."""
    for middle, own in by_cluster(joints).items():
        if len(own) != 2 or own[0].reading.motion != "revolute" or not own[0].reading.is_one_with(own[1].reading):
            continue
        side = hinges.side(middle, own[0].reading.sites)
        is_slight = all(middle.volume < _SLIGHT * joint.other(middle).volume for joint in own)
        if is_slight and not side.is_driving and not middle.gears and not side.is_wheel:
            weaker = min(own, key=lambda joint: (joint.reading.site.kind == "output", joint.reading.score))
            if weaker.reading.site.kind != "output" and not weaker.reading.site.is_given:
                yield middle, weaker.other(middle)


def stems(joints: Sequence[Candidate]) -> Iterator[tuple[GrowingBody, GrowingBody]]:
    """A stem with a handle, which turns in a housing, is there to turn the one other part that sits on it."""
    at = by_cluster(joint for joint in joints if joint.reading.score > 0)
    for stem, own in at.items():
        fits = [site for each in own for site in each.reading.sites if site.kind == "fit"]
        if len(own) != 2 or not own[0].reading.is_one_with(own[1].reading) or own[0].reading.motion != "revolute":
            continue
        lesser, greater = sorted(own, key=lambda joint: joint.other(stem).volume)
        load, housing = lesser.other(stem), greater.other(stem)
        is_snug = lesser.reading.site.kind == "fit" and {"running_fit", "retained"}.isdisjoint(lesser.reading.cues)
        turns = greater.reading.site.kind == "fit" or greater.reading.site.is_given
        has_journals = turns and all(site.pieces[0] in stem.pieces for site in fits)
        leads_on = not all(each.reading.is_one_with(lesser.reading) for each in at[load])
        if is_snug and has_journals and not leads_on and stem.volume < housing.volume:
            yield stem, load


def _is_support(cluster: GrowingBody, reading: Reading, hinges: Hinges) -> bool:
    holding = [site for site in reading.sites if site.pieces[0] in cluster.pieces]
    if reading.motion == "prismatic":
        rails = (piece for site in reading.sites for piece in site.pieces if piece.kind == "rail")
        return any(site.kind == "bush" for site in holding) or any(rail in cluster.pieces for rail in rails)
    if any(site.kind == "output" for site in holding):
        return True
    side = hinges.side(cluster, reading.sites)
    is_sure = reading.site.kind in MADE_TO_MOVE or not {"toothed", "wheel"}.isdisjoint(reading.cues)
    return is_sure and side.radius is None and not side.is_driving


def crossheads(joints: Sequence[Candidate]) -> Iterator[Candidate]:
    """A block at the end of a linkage, which lies on a flat face and would lock the linkage if it were fastened."""
    network = Network(replace(joint, slide=None).link() for joint in joints)
    for block in dict.fromkeys(end for joint in joints for end in joint.ends):
        pin, *others = network.at[block]
        if not others and screw_theory.turns(pin.twists[0]):
            found = (_on_guide(block, guide, pin, network) for guide in block.meetings if guide.volume > block.volume)
            yield from itertools.islice(filter(None, found), 1)


def _on_guide(block: GrowingBody, guide: GrowingBody, pin: Link, network: Network) -> Candidate | None:
    meeting, axis = block.meetings[guide], pin.twists[0, :3]
    faces = [(t, t.interface) for t in meeting.touches if t.is_firm and isinstance(t.interface, Planar)]
    touch, face = next((each for each in faces if are_square(each[1].axis, axis)), (None, None))
    if touch is None or face is None or meeting.sites or not (path := network.path(block, guide)):
        return None
    way = unit(cross(face.axis, axis))
    site = Site("fit", touch.pieces, face.components, face.center, way, math.sqrt(face.shared_area), "prismatic")
    slide = Candidate((block, guide), Reading("prismatic", site, (), ("channel", "plane_loop")))
    closing = slide.link()
    is_needed = Block([closing, *(link for link, _ in path)]).spare(closing) == (1, 3)
    return slide if is_needed and all(are_square(each.axis, way) for _, each in faces) else None
