"""The assembly part by part: what locates each against its neighbours."""

from __future__ import annotations

import itertools
from collections.abc import Collection, Iterator
from dataclasses import dataclass

import networkx as nx
import numpy as np

from ..geometry.frames import Array
from ..model.functions import Fastening
from ..model.interfaces import Interface
from ..model.kinds import CLAMPING
from ..model.known import Known
from ..model.mobility import Constraint, Tie
from .decisions import Decisions
from .freedom import named, tolerance
from .loose_bolts import freedom_of
from .redundancy import Stop, System
from .surfaces import rank_of

# What a loose pin or a tie holds comes after all that surfaces locate, and the user's own joint before.
OVERRIDDEN, PINNED, HELD = -1, 2, 3


@dataclass(frozen=True, eq=False, slots=True)
class Member:
    """An interface, a joint that the user set, a loose pin, or the friction or glue of a tie."""

    components: tuple[str, str]
    stop: Stop
    constraint: Constraint | None = None
    interface: Interface | None = None
    tie: Tie | None = None
    play: float = 0.0  # of a loose pin


def network(known: Known, wanted: Collection[str] = ()) -> nx.Graph:
    """Components, with a list of `members` on each edge. Tight fasteners are left out unless they are wanted."""
    ties = [tie for group in known.mobility.groups for tie in group.ties if tie.cause not in ("surfaces", "loop")]
    left_out, graph = _left_out(known, ties, set(wanted)), nx.Graph()
    for member in (*_locating(known, left_out), *_holding(known, ties, left_out)):
        graph.add_edge(*member.components)
        graph.edges[member.components].setdefault("members", []).append(member)
    return graph


def _left_out(known: Known, ties: list[Tie], wanted: set[str]) -> set[str]:
    tight = {name for tie in ties if tie.cause == "fastener" for name in tie.components}
    # One that the user asks about stays, with the rest of its unit, and so does one that bears on another group.
    units = (tie.components for tie in ties if tie.cause == "bond" and not wanted.isdisjoint(tie.components))
    staying = wanted.union(*units, *(pair for joint in known.mobility.joints for pair in joint.pairs))
    return {name for name in tight - staying if known.functions.kind(name) in CLAMPING}.union(known.items.duplicates)


def _locating(known: Known, left_out: set[str]) -> Iterator[Member]:
    """The interfaces, or the user's joint in their place, and then the loose pins."""
    overrides = Decisions(known).overrides
    for pair in (pair for pair in known.mobility.pairs if left_out.isdisjoint(pair.components)):
        override = overrides.get(frozenset(pair.components))
        if override and override.freedom and override.freedom.dof:
            yield Member(pair.components, Stop(pair.components, override.freedom.directions, OVERRIDDEN))
            continue
        for constraint in pair.constraints:
            interface = known.interfaces.by_id[constraint.interface]
            stop = Stop(pair.components, constraint.directions, rank_of(interface))
            yield Member(pair.components, stop, constraint, interface)
    for pin in known.mobility.pivots:
        if frozenset(pin.components) not in overrides:
            yield Member(pin.components, Stop(pin.components, freedom_of(pin).directions, PINNED), play=pin.play)


def _holding(known: Known, ties: list[Tie], left_out: set[str]) -> Iterator[Member]:
    fastenings = {fastening.fastener: fastening for fastening in known.functions.fastenings}
    held = set()
    for tie in ties:
        fastening = fastenings.get(tie.components[0]) if tie.cause == "fastener" else None
        for components in itertools.pairwise(name for name in tie.components if name not in left_out):
            if frozenset(components) not in held:
                held.add(frozenset(components))
                yield _held(known, components, tie, fastening)


def members_of(graph: nx.Graph, components: Collection[str]) -> list[Member]:
    """The members between the components, in an order that is the same on every run."""
    edges = sorted(sorted(edge) for edge in graph.subgraph(components).edges)
    return [member for edge in edges for member in graph.edges[edge]["members"]]


def blocks(graph: nx.Graph) -> Iterator[list[str]]:
    """The sets of components that constrain each other, and no others."""
    return iter(sorted(map(sorted, nx.biconnected_components(graph))))


def exactly(known: Known, members: list[Member]) -> tuple[System, list[int], Array]:
    """The members' rows, an independent choice of them, and which rows of interfaces that leaves out."""
    system = System([member.stop for member in members])
    kept = system.independent(system.transfers, rank_tolerance(known, system))
    surplus = system.transfers & (system.ranks < PINNED)
    surplus[kept] = False
    return system, kept, surplus


def rank_tolerance(known: Known, system: System) -> float:
    return 2 * tolerance(known.settings.contact_tolerance, system.gauge)


def _held(known: Known, components: tuple[str, str], tie: Tie, fastening: Fastening | None) -> Member:
    between = known.interfaces.between(*components)
    smaller = min((known.assembly[name] for name in components), key=lambda component: component.volume)
    center = np.mean([row.center for row in between], axis=0) if between else smaller.center
    directions = named("fixed", center, fastening.axis if fastening else None, smaller.solid.size / 2, 0.0).directions
    return Member(components, Stop(components, directions, HELD), tie=tie)
