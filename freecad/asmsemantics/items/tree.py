"""The document's tree as evidence: what is grouped together, and what the groups are called."""

from __future__ import annotations

from collections.abc import Sequence

from ..geometry.grouping import grouped
from ..model.assembly import Assembly, Component
from .names import Naming, naming

# A container bears the name of what makes up this much of its volume.
_NAMESAKE = 0.6


class Tree:
    """Without the tree, as under `ignore`, it has no containers."""

    def __init__(self, assembly: Assembly) -> None:
        self.containers, self.above = assembly.containers, assembly.above
        self.members = grouped((path, component) for component in assembly for path in self.above(component.id))
        self.volumes = {path: sum(each.volume for each in members) for path, members in self.members.items()}

    def own_names(self, component: Component) -> tuple[str, ...]:
        """A solid of an object that has several has no name of its own."""
        container = self.containers.get(component.parent or "")
        return () if container and container.is_one_object else component.names

    def namesakes(self, components: Sequence[Component]) -> list[str]:
        """The containers that hold all of these and little else, the nearest first."""
        volume = sum(each.volume for each in components)
        paths = [path for path in self.above(components[0].id) if volume >= _NAMESAKE * self.volumes[path]]
        return [path for path in paths if all(path in self.above(each.id) for each in components[1:])]

    def naming(self, components: Sequence[Component]) -> Naming:
        """The first is the largest. A name nearer to it overrules those of the containers further out."""
        first = components[0]
        is_main = first.volume >= _NAMESAKE * sum(each.volume for each in components)
        own = self.own_names(first)
        layers = [own] * is_main + [self.containers[path].names for path in self.namesakes(components)]
        if len(components) > 1:
            layers.reverse()  # the name of the whole counts for more than that of a piece
        found = [naming(names) for names in layers]
        if telling := next((each for each in found if each.mentions or each.holder or each.plain), None):
            return telling
        parent = self.containers.get(first.parent or "")
        return naming((), (*own, *(parent.names if parent else ())))
