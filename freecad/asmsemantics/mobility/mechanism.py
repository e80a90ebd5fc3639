"""The contracted graph as rows: rigid groups, joints and gear couplings."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from ..geometry import screw_theory
from ..geometry.figures import significant
from ..geometry.frames import Array
from ..geometry.graphs import depths_of, walk
from ..geometry.grouping import grouped
from ..model.known import Known
from ..model.mobility import Constraint, Coupling, Joint, Pair, RigidGroup
from ..model.verdicts import Evidence, content_id
from ..model.wording import words
from .contraction import Bundle, Contraction
from .freedom import Freedom, tolerance
from .gears import teeth_ratio


class Mechanism:
    def __init__(self, known: Known, contraction: Contraction, pairs: Mapping[tuple[str, str], Pair]) -> None:
        self._known, self._contraction, self._pairs = known, contraction, pairs
        members: dict[str, list[str]] = defaultdict(list)
        volumes: dict[str, float] = defaultdict(float)
        for component in sorted(known.assembly, key=lambda component: -significant(component.volume)):
            root = contraction.group(component.id)
            members[root].append(component.id)
            volumes[root] += component.volume
        self._members = {root: members[root] for root in sorted(members, key=lambda root: -significant(volumes[root]))}
        self._ids = {root: content_id("group", tuple(sorted(names))) for root, names in self._members.items()}
        self._depth = self._depths()

    def groups(self, deformable: set[str]) -> tuple[RigidGroup, ...]:
        ties = grouped((self._contraction.group(tie.components[0]), tie) for tie in self._contraction.ties)
        rows = []
        for root, names in self._members.items():
            carrier = self._carrier(names, deformable) if deformable.issuperset(names) else None
            grounded = not self._depth[root][0] and not carrier
            rows.append(RigidGroup(self._ids[root], tuple(names), grounded, carrier, tuple(ties.get(root, ()))))
        return tuple(rows)

    def joints(self) -> tuple[Joint, ...]:
        linkages: dict[Bundle, tuple[str, int]] = {}
        for loop in self._contraction.loops:
            name = content_id("linkage", tuple(sorted({self._ids[g] for row in loop.bundles for g in row.ends})))
            linkages |= dict.fromkeys(loop.bundles, (name, loop.dof))
        bundles = [bundle for bundle in self._contraction.bundles if not bundle.links[0].mesh]
        bundles.sort(key=lambda bundle: sorted(map(self._depth.__getitem__, bundle.ends))[::-1])
        return tuple(self._joint(bundle, *linkages.get(bundle, (None, None))) for bundle in bundles)

    def couplings(self, joints: tuple[Joint, ...]) -> tuple[Coupling, ...]:
        meshes = [bundle for bundle in self._contraction.bundles if bundle.links[0].mesh]
        at: dict[str, dict[str, Joint]] = defaultdict(dict)
        for joint in joints if meshes else ():
            at[joint.groups[0]][joint.groups[1]] = at[joint.groups[1]][joint.groups[0]] = joint
        return tuple(self._coupling(bundle, at) for bundle in meshes)

    def _depths(self) -> dict[str, tuple[int, int]]:
        """For each group, how many joints away from its ground it is, and its place by volume."""
        joints = (bundle for bundle in self._contraction.bundles if not bundle.links[0].mesh)
        depth = depths_of(walk(grouped((end, joint) for joint in joints for end in joint.ends), self._members))
        return {root: (depth[root], place) for place, root in enumerate(self._members)}

    def _carrier(self, names: list[str], deformable: set[str]) -> str | None:
        touched: dict[str, float] = defaultdict(float)
        for name in names:
            for interface in self._known.interfaces.of(name):
                if (other := interface.other(name)) not in deformable:
                    touched[self._contraction.group(other)] += 1 if interface.kind == "clearance" else 2
        return self._ids[max(touched, key=touched.__getitem__)] if touched else None

    def _joint(self, bundle: Bundle, linkage: str | None, linkage_dof: int | None) -> Joint:
        first, second = sorted(bundle.ends, key=self._depth.__getitem__)
        freedom, links = bundle.freedom, sorted(bundle.links, key=lambda link: bool(link.pivot))
        forward = [self._contraction.group(link.components[0]) == first for link in links]
        pairs = [self._pairs[link.components] for link in links if not link.pivot]
        axis, twists = freedom.axis, freedom.twists
        if freedom.motion == "cylindrical":
            twists = twists[::-1]
        if axis is not None and axis[np.abs(axis).round(6).argmax()] < 0:
            axis, twists = -axis, -twists
        if freedom.motion in ("point", "line", "annular", "other") and pairs and pairs[0].constraints:
            twists = self._in_rolling_order(freedom, pairs[0].constraints, forward[0])
        evidence = [Evidence(" and ".join(map(self._label, p.components)), words(p.fit or "other")) for p in pairs]
        groups = self._ids[first], self._ids[second]
        return Joint(
            id=content_id("joint", tuple(sorted(groups))),
            groups=groups,
            motion=freedom.motion,
            dof=freedom.dof,
            axis=axis,
            origin=freedom.origin,
            twists=twists + 0.0,
            pitch=freedom.advance * math.tau or None,
            evidence=(
                *(pairs[0].evidence if len(pairs) == 1 else evidence),
                *(Evidence(link.pivot) for link in links if link.pivot),
            ),
            pairs=tuple(
                dict.fromkeys(
                    link.components if ahead else (link.components[1], link.components[0])
                    for link, ahead in zip(links, forward)
                )
            ),
            interfaces=tuple(name for link in links for name in link.interfaces),
            redundant=freedom.redundant + sum(pair.redundant for pair in pairs if not links[0].overrides),
            overridden=links[0].overrides,
            size=freedom.directions.size,
            linkage=linkage,
            linkage_dof=linkage_dof,
        )

    def _in_rolling_order(self, freedom: Freedom, constraints: tuple[Constraint, ...], forward: bool) -> Array:
        """The twists in an order whose finite motions keep a ball or a roller on its track."""
        gauge = screw_theory.Gauge(freedom.directions.center, freedom.directions.size)
        held = gauge.unit_wrenches(freedom.directions.transferred)
        for constraint in constraints:
            if "A1" in constraint.local.names:
                twists = constraint.directions.twists
                twists = twists[np.abs(gauge.twists(twists) @ held.T).max(axis=1) < 3 * tolerance(freedom.play, gauge)]
                if len(twists) == freedom.dof:
                    return twists if forward else twists[::-1]
        interface = self._known.interfaces.by_id[constraints[0].interface]
        side = 0 if forward else 1
        faces = self._known.assembly[interface.components[side]].solid.faces
        ball_first = any(faces[index].kind == "sphere" for index in interface.face_indices[side])
        return freedom.twists[::-1] if ball_first else freedom.twists

    def _coupling(self, bundle: Bundle, at: dict[str, dict[str, Joint]]) -> Coupling:
        link = bundle.links[0]
        a, b = (self._ids[self._contraction.group(name)] for name in link.components)
        wrench = bundle.freedom.directions.transferred[0]
        ratio, joints, factor = teeth_ratio(self._known, link.components), None, None
        for carrier in (name for name in at[a] if name in at[b]):
            first, second = at[a][carrier], at[b][carrier]
            # How fast each joint moves its wheel along the force; the two must keep pace.
            paces = [
                float(joint.twists[0] @ wrench) * (1 if joint.groups[0] == carrier else -1) for joint in (first, second)
            ]
            if min(map(abs, paces)) > 1e-6 and max(first.dof, second.dof) <= 2:
                joints, factor = (first.id, second.id), paces[0] / paces[1]
                if ratio is None and screw_theory.turns(first.twists[0]) and screw_theory.turns(second.twists[0]):
                    ratio = abs(factor)
                break
        force = wrench[3:]
        place = bundle.freedom.directions.center
        origin = screw_theory.axis_of(np.concatenate((force, wrench[:3])), place)[1]
        name = content_id("coupling", tuple(sorted(link.components)))
        return Coupling(
            id=name,
            groups=(a, b),
            components=link.components,
            wrench=wrench,
            origin=origin,
            ratio=ratio,
            joints=joints,
            factor=factor,
            interfaces=link.interfaces,
        )

    def _label(self, component: str) -> str:
        return self._known.assembly[component].label
