"""What is in the file but not in the product: duplicates, sources beside their links, markers and spares."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from ..geometry import boxes
from ..model.assembly import Assembly, Component
from ..model.interfaces import Interfaces
from ..model.items import Item, Surplus
from ..shapes.description import likeness
from . import names

_SHARED_VOLUME = 0.9  # two screws whose modelled threads are out of phase share about this much


def duplicates(assembly: Assembly, interfaces: Interfaces, ignored: Collection[str]) -> dict[str, str]:
    """Each surplus copy, and the first component that stands in its place."""
    order = assembly.index_of
    pairs = []
    for (a, b), between in interfaces.by_pair.items():
        first, second = assembly[a], assembly[b]
        if _are_alike(first, second):
            shared = sum(interface.patch.shared_volume for interface in between)
            if shared >= _SHARED_VOLUME * first.volume or _coincide(first, second):
                pairs.append((a, b))
    undecided = [p.components for p in interfaces.problems if len(p.components) == 2]
    pairs += [
        (a, b) for a, b in undecided if _are_alike(assembly[a], assembly[b]) and _coincide(assembly[a], assembly[b])
    ]
    found: dict[str, str] = {}
    for kept, copy in sorted(sorted((order[a], order[b])) for a, b in pairs if a not in ignored and b not in ignored):
        original = assembly.components[kept].id
        found.setdefault(assembly.components[copy].id, found.get(original, original))
    return found


def _are_alike(a: Component, b: Component) -> bool:
    if not math.isclose(a.volume, b.volume, rel_tol=2e-3):
        return False
    return likeness(a.solid, b.solid) != "different"


def _coincide(a: Component, b: Component) -> bool:
    return (
        math.dist(a.center, b.center) < 0.01
        and a.solid is b.solid
        and np.allclose(a.frame.matrix, b.frame.matrix, atol=1e-4)
    )


def laid_out(assembly: Assembly, interfaces: Interfaces) -> frozenset[str]:
    """Sources of links that are not themselves built in: they bear on nothing but each other."""
    sources = {component.id for component in assembly if component.declared.link_source}
    if not sources:
        return frozenset()
    built_in = set()
    for pair, between in interfaces.by_pair.items():
        bears = any((met.kind == "contact" and met.area) or met.geometry == "cylinder" for met in between)
        if bears and not _coincide(assembly[pair[0]], assembly[pair[1]]) and not sources.issuperset(pair):
            built_in |= sources.intersection(pair)
    return frozenset(sources - built_in)


def set_aside(
    items: Sequence[Item], assembly: Assembly, interfaces: Interfaces, copies: Collection[str], sources: frozenset[str]
) -> list[Item]:
    """The items, of which each that is no part of the product says why."""
    spares = _spares(items, assembly, interfaces)

    def reason(item: Item) -> Surplus | None:
        if item.components[0] in copies:
            return "duplicate"
        if sources.issuperset(item.components):
            return "laid_out"
        if item.source == "made" and not item.decision and is_marker([assembly[name] for name in item.components]):
            return "marker"
        return "spare" if item.id in spares else None

    return [replace(item, surplus=why) if (why := reason(item)) else item for item in items]


def is_marker(members: Sequence[Component]) -> bool:
    """A solid that only shows a place or a space."""
    return len(members) == 1 and bool(names.first_among(members[0].names, "markers"))


def _spares(items: Sequence[Item], assembly: Assembly, interfaces: Interfaces) -> set[str]:
    """The ids of the items that touch nothing, and are called spare or lie well outside the product like one in it."""
    loose = [
        item
        for item in items
        if all(row.other(name) in item.components for name in item.components for row in interfaces.of(name))
    ]
    found = {item.id for item in loose if names.first_among(assembly[item.components[0]].names, "spares")}
    apart = {name for item in loose for name in item.components}
    built = [component.id not in apart for component in assembly]
    if loose and any(built):
        product = boxes.box_of(assembly.boxes[built].reshape(-1, 3))
        in_use = {item.name for item in items if item.source != "made" and item.components[0] not in apart}
        for item in loose:
            first = assembly[item.components[0]]
            if item.name in in_use and not boxes.meet(product, boxes.grown(first.box, first.solid.size)):
                found.add(item.id)
    return found
