"""From constrained pairs to rigid groups: contract what is fixed, join what is left, and repeat."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..geometry import screw_theory
from ..geometry.disjoint_sets import DisjointSets
from ..geometry.graphs import closing_loops
from ..model.mobility import Tie
from ..model.progress import Progress
from . import elimination
from .freedom import Freedom, combined, gauge_of, tolerance
from .redundancy import Fight, Stop, fights_among

# Beyond this many joints, a loop's redundant constraints are counted but not told apart.
_MOST_TOLD_APART = 80


@dataclass(frozen=True, eq=False, slots=True)
class Restraint:
    """What holds between two components that no tie joins, in global coordinates."""

    components: tuple[str, str]
    freedom: Freedom | None  # None where the user has freed them
    interfaces: tuple[str, ...]
    overrides: bool = False  # it replaces all other links between their groups
    mesh: bool = False
    pivot: str = ""  # why there is one, where the link is no pair's


@dataclass(frozen=True, eq=False, slots=True)
class Bundle:
    """The links between two groups as one joint, or one gear mesh."""

    ends: tuple[str, str]  # the groups, each by its representative
    links: tuple[Restraint, ...]
    freedom: Freedom


@dataclass(frozen=True, eq=False)
class Loop:
    """Bundles that close loops together: a biconnected part of the graph of groups."""

    bundles: list[Bundle]
    dof: int
    redundant: int


@dataclass(frozen=True, eq=False, slots=True)
class Dispute:
    fight: Fight
    links: tuple[Restraint, ...]

    count: int = 1


@dataclass(eq=False)
class Contraction:
    progress: Progress
    ties: list[Tie] = field(default_factory=list)
    bundles: list[Bundle] = field(default_factory=list)
    loops: list[Loop] = field(default_factory=list)
    disputes: list[Dispute] = field(default_factory=list)  # of the joints and loops that made groups rigid
    _groups: DisjointSets[str] = field(default_factory=DisjointSets)
    _combined: dict[tuple[Restraint, ...], Freedom] = field(default_factory=dict)

    def group(self, component: str) -> str:
        """The component that stands for its group."""
        return self._groups.leader(component)

    def tie(self, tie: Tie) -> None:
        self.ties.append(tie)
        roots = list(dict.fromkeys(map(self.group, tie.components)))
        for root in roots[:-1]:
            self._groups.join(root, to=roots[-1])

    def contract(self, links: Sequence[Restraint]) -> None:
        while True:
            self.progress.step(0, 0)
            links = [link for link in links if self.group(link.components[0]) != self.group(link.components[1])]
            self.bundles = self._bundled(links)
            if not self._tie_fixed() and not self._tie_loops():
                return

    def _bundled(self, links: Sequence[Restraint]) -> list[Bundle]:
        between: dict[tuple[str, str, bool], list[Restraint]] = defaultdict(list)
        for link in links:
            a, b = sorted(map(self.group, link.components))
            between[a, b, link.mesh].append(link)
        bundles = []
        for (a, b, mesh), rows in between.items():
            # Two meshes between the same two groups, as in a herringbone, are one ratio.
            chosen = tuple([row for row in rows if row.overrides] or (rows[:1] if mesh else rows))
            if parts := [row.freedom for row in chosen if row.freedom]:
                if chosen not in self._combined:
                    self._combined[chosen] = combined(parts)
                bundles.append(Bundle((a, b), chosen, self._combined[chosen]))
        return bundles

    def _tie_fixed(self) -> bool:
        fixed = [bundle for bundle in self.bundles if not bundle.freedom.dof]
        for bundle in fixed:
            if not any(link.pivot for link in bundle.links):  # loose pins have the play not to fight
                self.disputes += disputes_in_joint(bundle)
            self.tie(Tie(components_of(bundle.links), "surfaces", "their interfaces together leave no motion"))
        return bool(fixed)

    def _tie_loops(self) -> bool:
        self.loops, tied = [], False
        for bundles in closing_loops(self.bundles):
            loop, locked = self._solved(bundles)
            self.loops.append(loop)
            if locked:
                tied = True
                links = {link for bundle in locked for link in bundle.links}
                self.disputes += (row for row in disputes_in_loop(loop) if links.issuperset(row.links))
            for bundle in locked:
                self.tie(Tie(components_of(bundle.links), "loop", "a closed loop of joints leaves them no motion"))
        return tied

    def _solved(self, bundles: list[Bundle]) -> tuple[Loop, list[Bundle]]:
        names = dict.fromkeys(group for bundle in bundles for group in bundle.ends)
        number = {name: index for index, name in enumerate(names)}
        parts = [bundle.freedom for bundle in bundles]
        gauge = gauge_of(parts)
        edges = [(number[row.ends[0]], number[row.ends[1]], _orthonormal(gauge, row.freedom)) for row in bundles]
        limit = tolerance(float(np.median([part.play for part in parts])), gauge) / 2
        found = elimination.motions(len(names), edges, limit, self.progress)
        redundant = sum(6 - part.dof for part in parts) - (6 * (len(names) - 1) - found.dof)
        return Loop(bundles, found.dof, redundant), [row for row, locked in zip(bundles, found.locked) if locked]


def components_of(links: Iterable[Restraint]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(name for link in links for name in link.components))


def disputes_in_joint(bundle: Bundle) -> list[Dispute]:
    """The disputes between the pairs of one joint. What a pair disputes within itself is the pair's."""
    links = [link for link in bundle.links if link.freedom]
    stops = [Stop((0, 1), link.freedom.directions, link.freedom.dof > 3) for link in links if link.freedom]
    fights = fights_among(stops, bundle.freedom.redundant)
    return [Dispute(fight, tuple(links[index] for index in fight.stops)) for fight in fights]


def disputes_in_loop(loop: Loop) -> list[Dispute]:
    if not loop.redundant:
        return []
    if len(loop.bundles) > _MOST_TOLD_APART:
        directions = loop.bundles[0].freedom.directions
        index = directions.transfers.index(True)
        links = tuple(link for bundle in loop.bundles for link in bundle.links)
        return [Dispute(Fight(directions.twists[index], directions.center, (), index), links, count=loop.redundant)]
    stops = [Stop(row.ends, row.freedom.directions, row.freedom.dof > 3) for row in loop.bundles]
    return [
        Dispute(fight, tuple(link for index in fight.stops for link in loop.bundles[index].links))
        for fight in fights_among(stops, loop.redundant)
    ]


def _orthonormal(gauge: screw_theory.Gauge, freedom: Freedom) -> np.ndarray:
    return np.linalg.qr(gauge.unit_wrenches(freedom.directions.transferred).T)[0].T
