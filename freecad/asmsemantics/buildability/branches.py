"""What moves when a joint that is in no loop is driven: the branch of the tree beyond it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from ..geometry.frames import Array
from ..model.chain import Chain, ChainJoint


class Branches:
    """The links are numbered so that each branch is one run of numbers."""

    def __init__(self, chain: Chain, carried: Mapping[str, str], links: Sequence[str]) -> None:
        """`links` has the link of each component."""
        self._tree = chain.tree
        self._sizes = dict.fromkeys(chain.tree, 1)
        for link, step in reversed(chain.tree.items()):
            if step:
                self._sizes[step[1]] += self._sizes[link]
        self._firsts: dict[str, int] = {}
        free: dict[str | None, int] = {None: 0}  # the next number for what each link carries
        for link, step in chain.tree.items():
            parent = step[1] if step else None
            self._firsts[link], free[link] = free[parent], free[parent] + 1
            free[parent] += self._sizes[link]
        self._numbers = np.array([(self._firsts[link], self._firsts[carried.get(link, link)]) for link in links])

    def beyond(self, joint: ChainJoint) -> tuple[Array, int] | None:
        """Which components move, and whether with the joint's twists (1) or against them. None if it closes a loop."""
        for link, sense in zip(joint.ends, (-1, 1)):
            if (step := self._tree[link]) and step[0].id == joint.id:
                numbers = self._numbers.reshape(-1, 2) - self._firsts[link]
                inside = (numbers >= 0) & (numbers < self._sizes[link])
                return inside[:, 0] | inside[:, 1], sense
        return None
