"""Groups that grow by one link at a time. For many links at once, there is `batches.connected`."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from itertools import pairwise
from typing import Generic, TypeVar

from .grouping import grouped

T = TypeVar("T", bound=Hashable)


class DisjointSets(Generic[T]):
    def __init__(self, links: Iterable[Iterable[T]] = ()) -> None:
        """The members of each link are in one group."""
        self._parent: dict[T, T] = {}
        for link in links:
            for member, following in pairwise(link):
                self.join(member, following)

    def groups(self, members: Iterable[T]) -> list[list[T]]:
        """These members by their groups, in the order in which they come."""
        return list(grouped((self.leader(member), member) for member in members).values())

    def leader(self, member: T) -> T:
        root = member
        while root in self._parent:
            root = self._parent[root]
        while member != root:
            self._parent[member], member = root, self._parent[member]
        return root

    def join(self, member: T, to: T) -> None:
        """The leader of `to` leads both groups."""
        if (own := self.leader(member)) != (other := self.leader(to)):
            self._parent[own] = other
