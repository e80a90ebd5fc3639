"""What moves: pairs, rigid groups and the joints between them. Twists and wrenches are as in `screw_theory`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np

from ..geometry import screw_theory
from ..geometry.frames import Array, Frame
from ..geometry.graphs import shortest_path
from ..geometry.grouping import grouped
from .assembly import Assembly
from .chain import Chain, ChainJoint
from .verdicts import Evidence, Problem

Motion = Literal[
    "fixed",
    "revolute",
    "prismatic",
    "helical",
    "cylindrical",
    "planar",
    "spherical",
    "annular",
    "line",
    "point",
    "other",
]
Fit = Literal[
    "anchorage",
    "pin_joint",
    "cylindrical_fit",
    "cylindrical_fit_unidirectional",
    "prismatic_fit",
    "helical_fit",
    "helical_fit_unidirectional",
    "support_plane",
    "bilateral_plane",
    "n_planes",
    "spherical_fit",
    "punctual",
    "linear_annular_fit",
    "rectilinear_fit",
]
# Why an interface constrains. An idle one, such as a graze or a gap, transfers no force until the user switches it.
Role = Literal["contact", "play", "holds", "thread", "pivot", "mesh", "idle"]
Scope = Literal["pair", "joint", "loop", "locked"]


@dataclass(frozen=True, eq=False)
class Directions:
    """Six independent motions of a second body against a first, each free or force-transferring.

    Taken as joints in series, in this order, the free ones give the finite motion.
    """

    names: tuple[str, ...]  # "Tx" to "Rz"; at a tangency "A1", "A2", "B1", "B2" are about the instant centres
    twists: Array  # (6, 6): unit rotations and unit slides
    transfers: tuple[bool, ...]
    center: Array
    size: float  # how far the interface reaches from its centre

    @cached_property
    def wrenches(self) -> Array:
        """For each direction, the wrench (6, 6) that stops it and no other."""
        return np.linalg.inv(self.twists).T

    @cached_property
    def transferred(self) -> Array:
        return self.wrenches[list(self.transfers)]

    def moved(self, frame: Frame) -> Directions:
        twists = screw_theory.moved(self.twists, frame)
        return Directions(self.names, twists, self.transfers, frame.points(self.center), self.size)


@dataclass(frozen=True, eq=False, slots=True)
class Constraint:
    """What one interface does to its pair."""

    interface: str  # its id
    components: tuple[str, str]
    role: Role
    local: Directions  # with the user's switches, in a frame that equal joints share
    frame: Frame
    switched: tuple[str, ...] = ()  # the names of the directions that the user has switched

    @property
    def directions(self) -> Directions:
        return self.local.moved(self.frame)


@dataclass(frozen=True, eq=False, slots=True)
class Pair:
    id: str
    components: tuple[str, str]
    motion: Motion
    fit: Fit | None  # None where the motion is "other"
    dof: int
    redundant: int  # among its own interfaces
    axis: Array | None = None
    origin: Array | None = None
    evidence: tuple[Evidence, ...] = ()
    surface_fit: Fit | None = None  # what its surfaces alone would give, without fasteners, bonds and overrides
    constraints: tuple[Constraint, ...] = ()


@dataclass(frozen=True, eq=False, slots=True)
class Tie:
    """Components that move as one, and why."""

    components: tuple[str, ...]
    cause: Literal["fastener", "presumed", "fit", "bond", "carried", "duplicate", "override", "surfaces", "loop"]
    reason: str


@dataclass(frozen=True, eq=False, slots=True)
class Pivot:
    """A loose bolt about which two components turn. It counts in their joint, not in their pair."""

    components: tuple[str, str]
    origin: Array
    axis: Array
    radius: float
    play: float
    faced: bool  # a plane contact keeps the two square to the axis
    reason: str
    bolt: str
    by_user: bool  # the user calls the bolt a pivot pin, though it may be tight as drawn


@dataclass(frozen=True, eq=False, slots=True)
class RigidGroup:
    id: str
    components: tuple[str, ...]  # the largest first
    grounded: bool = False  # the one of its connected set that is held still: the most voluminous
    # A seal, a spring or a belt is a group of its own without joints. It is shown moving with this group.
    carried_by: str | None = None
    ties: tuple[Tie, ...] = ()


@dataclass(frozen=True, eq=False)
class Joint(ChainJoint):
    id: str
    groups: tuple[str, str]  # the one nearer to the ground first
    motion: Motion
    dof: int
    axis: Array | None  # of a planar or a point joint, the normal
    origin: Array | None
    # (dof, 6): the second group's free motions against the first, as (rotation, velocity at the global origin).
    # Each is a unit rotation or a unit slide. Of a revolute, prismatic, helical or cylindrical joint, the first is
    # about or along +axis. As joints in series, in this order, they give the finite motion.
    twists: Array
    pitch: float | None = None  # of a helical joint, in mm a turn; right-handed is positive
    evidence: tuple[Evidence, ...] = ()
    pairs: tuple[tuple[str, str], ...] = ()  # the components that meet in it, the first group's first
    interfaces: tuple[str, ...] = ()
    redundant: int = 0  # among its own interfaces
    overridden: bool = False
    size: float = 1.0  # how far its interfaces reach
    # Joints that close loops together, or are geared together, share a name here, and so many freedoms.
    linkage: str | None = None
    linkage_dof: int | None = None

    @property
    def ends(self) -> tuple[str, str]:
        return self.groups


@dataclass(frozen=True, eq=False)
class Coupling:
    """A gear mesh. It is one constraint between two groups, and no joint."""

    id: str
    groups: tuple[str, str]
    components: tuple[str, str]
    wrench: Array  # (6,): the force at the pitch point
    origin: Array  # the pitch point
    ratio: float | None  # turns of the second for one of the first, unsigned; None with a rack
    # Where both groups are jointed to one carrier: those joints, and the second's motion for each unit of the
    # first's, signed, along their first twists, in radians and mm.
    joints: tuple[str, str] | None = None
    factor: float | None = None
    interfaces: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False, slots=True)
class Redundancy:
    """One motion that is stopped more than once."""

    id: str
    # Among the interfaces of one pair, the pairs of one joint, or the joints of a loop; "locked" is a joint or a loop
    # that makes a group rigid. The mechanism's count is that of "loop".
    scope: Scope
    kind: Literal["rotation", "translation"]
    axis: Array
    origin: Array
    components: tuple[str, ...]
    interfaces: tuple[str, ...]  # those that fight over it
    count: int = 1  # above 1 for a loop so large that its redundancies are not told apart


@dataclass(frozen=True, eq=False)
class Mobility:
    pairs: tuple[Pair, ...] = ()
    groups: tuple[RigidGroup, ...] = ()  # the most voluminous first
    joints: tuple[Joint, ...] = ()
    dof: int = 0
    redundant: int = 0
    problems: tuple[Problem, ...] = ()
    couplings: tuple[Coupling, ...] = ()
    redundancies: tuple[Redundancy, ...] = field(default=(), repr=False)
    pivots: tuple[Pivot, ...] = ()

    @cached_property
    def group_of(self) -> Mapping[str, RigidGroup]:
        return {component: group for group in self.groups for component in group.components}

    @cached_property
    def joint_by_id(self) -> Mapping[str, Joint]:
        return {joint.id: joint for joint in self.joints}

    @cached_property
    def carried(self) -> Mapping[str, str]:
        return {group.id: group.carried_by for group in self.groups if group.carried_by}

    @cached_property
    def chain(self) -> Chain:
        links = {group.id: group.components for group in self.groups}
        chain = Chain(links, [group.id for group in self.groups if group.grounded], self.joints, idle_spins_count=True)
        # A mesh ties the joints between its two wheels by factors that the motion does not change.
        paths = (shortest_path(chain.at, *mesh.groups) for mesh in self.couplings)
        gearings = [
            {joint.id: sense * joint.twists @ mesh.wrench for joint, sense in path}
            for mesh, path in zip(self.couplings, paths)
        ]
        return replace(chain, gearings=gearings)

    def pair(self, a: str, b: str) -> Pair | None:
        return self._pairs.get((a, b)) or self._pairs.get((b, a))

    def joint(self, a: str, b: str) -> Joint | None:
        """The joint between the groups of two components."""
        groups = {self.group_of[a].id, self.group_of[b].id}
        return next((joint for joint in self.joints_of(self.group_of[a].id) if set(joint.groups) == groups), None)

    def joints_of(self, group: str) -> list[Joint]:
        return self._joints.get(group, [])

    @cached_property
    def _pairs(self) -> dict[tuple[str, str], Pair]:
        return {pair.components: pair for pair in self.pairs}

    @cached_property
    def _joints(self) -> dict[str, list[Joint]]:
        return grouped((group, joint) for joint in self.joints for group in joint.groups)

    def __repr__(self) -> str:
        counts = f"{len(self.groups)} rigid groups, {len(self.joints)} joints"
        return f"<Mobility: {counts}, {self.dof} freedoms, {self.redundant} redundant>"


def group_names(assembly: Assembly, mobility: Mobility) -> dict[str, str]:
    """By group id, a name for people that no other group has, such as "Foot +2", after its largest component."""
    names: dict[str, str] = {}
    taken: dict[str, int] = {}
    for group in mobility.groups:
        others = len(group.components) - 1
        name = assembly[group.components[0]].label + (f" +{others}" if others else "")
        taken[name] = taken.get(name, 0) + 1
        names[group.id] = name if taken[name] == 1 else f"{name} ({taken[name]})"
    return names
