"""Rigid links and the joints between them: what the machine as meant and the mechanism as drawn have in common."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from ..geometry.frames import Array
from ..geometry.graphs import Walk, walk
from ..geometry.grouping import grouped


class ChainJoint:
    """What driving and sweeping need of a joint of either kind."""

    id: str
    motion: str
    origin: Array | None
    twists: Array
    pitch: float | None
    size: float
    linkage: str | None
    linkage_dof: int | None

    @property
    def ends(self) -> tuple[str, str]:
        """The ids of its two links."""
        raise NotImplementedError

    @property
    def limited_freedoms(self) -> range:
        """The freedoms that a simulator can give limits to."""
        if self.motion not in ("revolute", "prismatic", "helical", "cylindrical"):
            return range(0)
        return range(len(self.twists) if (self.linkage_dof or 1) == 1 else 1)


Gearing = Mapping[str, Array]  # by joint id, a factor for each freedom; the sum of the products with the motions is 0


@dataclass(frozen=True, eq=False)
class Chain:
    links: Mapping[str, tuple[str, ...]]  # by id, the components of each
    grounded: Sequence[str]
    joints: Sequence[ChainJoint]
    gearings: Sequence[Gearing] = ()
    idle_spins_count: bool = False  # whether `linkage_dof` includes the spin of a rod between two balls

    @cached_property
    def link_of(self) -> Mapping[str, str]:
        return {name: link for link, names in self.links.items() for name in names}

    @cached_property
    def at(self) -> Mapping[str, list[ChainJoint]]:
        return {link: [] for link in self.links} | grouped((end, joint) for joint in self.joints for end in joint.ends)

    @cached_property
    def linkages(self) -> Mapping[str, list[ChainJoint]]:
        return grouped((joint.linkage, joint) for joint in self.joints if joint.linkage)

    @cached_property
    def tree(self) -> Walk[str, ChainJoint]:
        """Every link, each after the one that carries it."""
        return walk(self.at, (*self.grounded, *self.links))
