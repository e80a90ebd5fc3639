"""The standard parts as people list them: after the neighbours have had their say, and a unit as one thing."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..geometry.grouping import grouped
from ..model.kinds import FASTENERS
from ..model.known import Known
from ..model.parts import SUBTYPES, StandardPart
from ..shapes.description import shape_key


@dataclass(frozen=True, eq=False)
class Group:
    """The things of one category, subtype and size."""

    part: StandardPart  # the least certain of them
    things: tuple[tuple[str, ...], ...]  # the components of each


def groups(known: Known) -> list[Group]:
    """The lines of the list, by category and subtype in the order of the report's format, then by size."""
    parts = known.functions.standard_parts
    things = dict.fromkeys(known.parts.mates(component.id) for component in known.assembly)
    alike = grouped(((p.category, p.subtype, p.designation), thing) for thing in things if (p := parts.get(thing[0])))
    found = [
        Group(min((parts[thing[0]] for thing in things), key=lambda part: part.confidence), tuple(things))
        for things in alike.values()
    ]
    return sorted(found, key=lambda group: _place(group.part))


def alike(known: Known, components: Sequence[str]) -> tuple[str, ...]:
    """These components, and all others that have the shape of one of them, or its mirror image."""
    shapes = {shape_key(known.assembly, name) for name in components}
    return tuple(
        dict.fromkeys((*components, *(c.id for c in known.assembly if shape_key(known.assembly, c.id) in shapes)))
    )


def fasteners(known: Known) -> list[str]:
    """The ids of the fasteners, less those that are one object with a solid of another kind."""
    parts = known.functions.standard_parts
    chosen = {name for name, part in parts.items() if part.category in FASTENERS}
    mixed = {component.occurrence.address for component in known.assembly if component.id not in chosen} - {None}
    return [c.id for c in known.assembly if c.id in chosen and c.occurrence.address not in mixed]


def _place(part: StandardPart) -> tuple[object, ...]:
    subtypes = (*SUBTYPES[part.category], part.subtype)
    sizes = [part.dimensions.get(name, 0.0) for name in ("nominal_diameter", "inner_diameter", "module", "length")]
    return (
        list(SUBTYPES).index(part.category),
        subtypes.index(part.subtype),
        part.subtype or "",
        *sizes,
        part.designation,
    )
