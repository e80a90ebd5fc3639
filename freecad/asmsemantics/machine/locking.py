"""Whether fastening two clusters that merely meet would cost the machine its joints."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .clusters import Clusters, GrowingBody
from .context import LIKELY, Candidate
from .loops import Link, Network
from .readings import Reading
from .relations import MADE_TO_MOVE, PORTED
from .weighing import BEARING

_STILL = frozenset({"locked", "ram_pin"})  # joints that do not move as it is


def would_lock(joints: Sequence[Candidate], clusters: Clusters, a: GrowingBody, b: GrowingBody, hold: float) -> bool:
    """Whether the joints that would be lost weigh more than `hold`."""
    ends = {joint: (clusters.now(joint.ends[0]), clusters.now(joint.ends[1])) for joint in joints}
    if not all(any(cluster in pair for pair in ends.values()) for cluster in (a, b)):
        return False
    links = {joint.link(pair): joint for joint, pair in ends.items() if pair[0] is not pair[1]}
    network = Network(links)
    path = [links[link].reading for link, _ in network.path(a, b)]
    if not path:
        return False
    if len(path) > 1 and any(_is_unmounted(case, network) for case in (a, b)):
        return any(joint.reading.site.is_given for joint in _lost(links, a, b))
    if len(path) > 1 and all(path[0].is_one_with(other) for other in path[1:]):
        # Two legs on one axis, which do not touch, are two.
        leads_on = (any(not links[link].reading.is_one_with(path[0]) for link in network.at[end]) for end in (a, b))
        if _are_nested(path[0], path[-1], clusters, a, b) or (hold < BEARING and all(leads_on)):
            return True
        return _worth(joint for joint in _lost(links, a, b) if not joint.reading.is_one_with(path[0])) > hold
    return hold < BEARING or _is_flat_link(network, path, a, b) or _worth(_lost(links, a, b)) > hold


def _is_flat_link(network: Network, path: Sequence[Reading], a: GrowingBody, b: GrowingBody) -> bool:
    """A link of a plane mechanism may lie flat on its frame, or on another link."""
    hinges = [reading.site.axis for reading in path if reading.motion == "revolute"]
    is_link = min(len(network.at[a]), len(network.at[b])) > 1
    return is_link and bool(hinges) and b in a.meetings and all(map(a.meetings[b].lies_flat, hinges))


def _worth(lost: Iterable[Candidate]) -> float:
    return sum(joint.reading.score - LIKELY for joint in lost if _STILL.isdisjoint(joint.reading.cues))


def _is_unmounted(case: GrowingBody, network: Network) -> bool:
    return case.is_bare_case and len(network.at[case]) == 1


def _are_nested(first: Reading, last: Reading, clusters: Clusters, a: GrowingBody, b: GrowingBody) -> bool:
    """Whether one of two clusters on an axis is a housing, and the other a shaft. Two housings may be one."""
    if first.site.kind not in PORTED or last.site.kind not in PORTED:
        return False
    return (clusters.of(first.site.pieces[0]) is a) != (clusters.of(last.site.pieces[0]) is b)


def is_incidental(joint: Candidate, joints: Sequence[Candidate], clusters: Clusters) -> bool:
    """Whether two clusters only happen to line up: fastened, they would lock bearings or an actuator."""
    if joint.loops is None:
        return False
    a, b = map(clusters.now, joint.ends)
    others = (each for each in joints if each is not joint and each.loops is joint.loops)
    links = {each.link((clusters.now(each.ends[0]), clusters.now(each.ends[1]))): each for each in others}
    lost = _lost({link: each for link, each in links.items() if link.ends[0] is not link.ends[1]}, a, b)
    is_held = not {"clamped", "pressed"}.isdisjoint(joint.reading.cues) or joint.reading.site.kind in MADE_TO_MOVE
    bearable = 1 if joint.reading.site.kind == "pinned" else 0  # a pin that is drawn outweighs one bearing
    return not is_held and sum(each.reading.site.kind in MADE_TO_MOVE for each in lost) > bearable


def _lost(links: dict[Link, Candidate], a: GrowingBody, b: GrowingBody) -> list[Candidate]:
    closed, lost = {}, []
    for link, joint in links.items():
        first, second = (a if end is b else end for end in link.ends)
        if first is second:
            lost.append(joint)
        else:
            closed[Link((first, second), link.twists, link.origin, link.size)] = joint
    blocks = (block for block in Network(closed).blocks if a in block.at)
    return lost + [closed[link] for block in blocks for link in block.links if not block.can_move(link)]
