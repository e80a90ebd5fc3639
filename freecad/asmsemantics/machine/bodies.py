"""The clusters as bodies: in order from the ground, with what bends or is surplus added, and with names."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ..geometry.disjoint_sets import DisjointSets
from ..geometry.figures import significant
from ..geometry.graphs import depths_of, walk
from ..model.decisions import SetBodyName
from ..model.known import Known
from ..model.machine import Body
from ..model.verdicts import content_id
from ..model.wording import without_counters
from .clusters import Clusters, GrowingBody
from .context import Candidate, by_cluster
from .pieces import Piece, Pieces


def depths(ground: GrowingBody, clusters: Clusters, joints: Sequence[Candidate]) -> dict[GrowingBody, int]:
    """How many joints each body is from the ground, in that order. Of a body's neighbours, the largest is first."""
    now = [replace(joint, ends=(clusters.now(joint.ends[0]), clusters.now(joint.ends[1]))) for joint in joints]
    at = by_cluster(now)
    for cluster, own in at.items():
        own.sort(key=lambda joint: -significant(joint.other(cluster).volume))
    return depths_of(walk(at, (ground,)))


def grounds(order: Iterable[GrowingBody], clusters: Clusters, joints: Sequence[Candidate]) -> set[GrowingBody]:
    """The first body of each jointed set. There are several where the user has parted a body from the rest."""
    jointed = DisjointSets(map(clusters.now, joint.ends) for joint in joints)
    return {first for first, *_ in jointed.groups(order)}


def carry_the_rest(
    known: Known, pieces: Pieces, clusters: Clusters, depth: dict[GrowingBody, int], joints: Sequence[Candidate]
) -> None:
    """A belt stays with what carries its pulleys, a spring with its inner end, and a copy with its original."""
    ground = next(iter(depth))
    parents: dict[GrowingBody, GrowingBody] = {}
    for joint in joints:
        parent, child = sorted(map(clusters.now, joint.ends), key=depth.__getitem__)
        parents.setdefault(child, parent)
    hosts = []
    for cluster in clusters:
        if cluster not in depth:
            piece = cluster.pieces[0]
            met = Counter(
                host
                for name in piece.components
                for interface in known.interfaces.of(name)
                if (host := clusters.of(pieces.of[interface.other(name)])) in depth
            )
            if piece.item.surplus == "duplicate":
                original = known.items.duplicates.get(piece.item.components[0])
                met = Counter([host] if original and (host := clusters.of(pieces.of[original])) in depth else met)
            elif piece.item.surplus:
                met.clear()
            host = min(met, key=lambda each: (depth[each], -met[each]), default=ground)
            hosts.append((parents.get(host, host) if piece.kind == "belt" else host, cluster))
    for host, cluster in hosts:
        host.pieces += cluster.pieces


def bodies(known: Known, order: Iterable[GrowingBody], grounded: set[GrowingBody]) -> dict[GrowingBody, Body]:
    assembly, found = known.assembly, {}
    taken: Counter[str] = Counter()
    given = {c: each.value.get("name") for each in known.review.of_kind(SetBodyName.kind) for c in each.components}
    namesakes = Counter(without_counters(each.label) for each in assembly)
    like_groups = Counter(without_counters(each.label) for each in assembly.containers.values())
    for cluster in order:
        names = [name for piece in cluster.pieces for name in piece.components]
        names.sort(key=lambda name: (-significant(assembly[name].volume), name))
        name = next((str(given[each]) for each in names if given.get(each)), None)
        name = _unused(name or _name(known, cluster.pieces, namesakes, like_groups), taken)
        presumed = sorted({piece.components[0] for piece in cluster.presumed if piece.components})
        identity = content_id("body", tuple(sorted(names)))
        found[cluster] = Body(identity, name, tuple(names), cluster in grounded, tuple(presumed))
    return found


def _unused(name: str, taken: Counter[str]) -> str:
    """The name, or for a like body "Link (2)". `taken` counts the uses of each name, and gains this one."""
    numbered = name
    while numbered in taken:
        taken[name] += 1
        numbered = f"{name} ({taken[name]})"
    taken[numbered] = 1
    return numbered


def _name(known: Known, pieces: Sequence[Piece], namesakes: Counter[str], like_groups: Counter[str]) -> str:
    """That of the subassembly which is this body and little else, or else that of its largest made part.

    It keeps a counter such as "#2" where the plain name is also that of something in another body.
    """
    assembly = known.assembly
    parts = [piece for piece in pieces if piece.role == "part" and piece.components]
    made = [piece for piece in parts if piece.item.source == "made" or piece.kind in ("gear", "rack")]
    made = made or parts or [piece for piece in pieces if piece.components]
    largest = max((assembly[piece.components[0]] for piece in made), key=lambda each: significant(each.volume))
    label, own = largest.label, {name for piece in pieces for name in piece.components}
    if largest.parent is not None and largest.parent in assembly.containers and len(own) < len(assembly):
        siblings = assembly.children[largest.parent]
        shared = sum(assembly[name].parent == largest.parent for name in own)
        if shared > 1 and shared >= 0.8 * len(siblings) and shared >= 0.5 * len(made):
            label = assembly.containers[largest.parent].label
            return label if like_groups[without_counters(label)] > 1 else without_counters(label)
    plain = without_counters(label)
    return label if namesakes[plain] > sum(without_counters(assembly[name].label) == plain for name in own) else plain
