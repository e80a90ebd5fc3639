"""Sets of solids that may be one thing: by the tree, by how they stack and nest, and by repetition."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator

import numpy as np

from ..geometry.batches import thinned
from ..geometry.disjoint_sets import DisjointSets
from ..model.assembly import Assembly, Component
from ..shapes.description import shape_key
from .judge import Judge

_LARGEST = 700.0  # mm across a box
_MOST_SOLIDS = 1500
_LARGEST_PIECE = 250.0
_MOST_STACKED = 60
Pair = tuple[Component, Component]


def candidates(judge: Judge, apart: Collection[str], fasteners: Collection[str]) -> list[tuple[Component, ...]]:
    """Each with its largest solid first. Those `apart` are in none, and `fasteners` only where the tree has them."""
    assembly = judge.assembly
    free = {each.id: each for each in assembly if each.id not in apart and each.id not in fasteners}
    free = {name: each for name, each in free.items() if each.solid.size < _LARGEST_PIECE}
    pairs, stacked, nested = [], [], []
    ways: dict[Hashable, tuple[bool, bool]] = {}
    for (a, b), interfaces in judge.interfaces.by_pair.items():
        if a in free and b in free:
            pairs.append(pair := (free[a], free[b]))
            joint = pair[0].solid.key, pair[1].solid.key, interfaces[0].patch  # equal joints share their patches
            if joint not in ways:
                ways[joint] = bool(_are_stacked(judge, *pair)), _are_nested(judge, *pair)
            stacked += [pair] * ways[joint][0]
            nested += [pair] * ways[joint][1]
    groups: list[Iterable[Component]] = [
        [each for each in members if each.id not in apart]
        for members in judge.tree.members.values()
        if 1 < len(members) <= _MOST_SOLIDS and any(each.id not in fasteners for each in members)
    ]
    for links in (stacked, nested, stacked + nested, list(_repeated(assembly, pairs))):
        wholes = DisjointSets(links).groups(dict.fromkeys(each for link in links for each in link))
        groups += [whole for whole in wholes if len(whole) <= _MOST_STACKED]
    ordered = dict.fromkeys(largest_first(group) for group in groups)
    return [group for group in ordered if len(group) > 1 and _is_compact(group)]


def largest_first(components: Iterable[Component]) -> tuple[Component, ...]:
    return tuple(sorted(components, key=lambda each: (-round(each.volume, 3), each.id)))


def volume_of(components: Iterable[Component]) -> float:
    return sum(each.volume for each in components)


def _is_compact(group: tuple[Component, ...]) -> bool:
    """A bought thing is not much larger than its largest pieces, unlike a machine."""
    centers = np.array([each.center for each in group])
    size = max(each.solid.size for each in group)
    return (
        size < _LARGEST
        and float(np.ptp(centers, axis=0).max()) < 2 * size
        and group[0].volume > 0.08 * volume_of(group)
    )


def _are_stacked(judge: Judge, a: Component, b: Component) -> bool:
    """Whether they lie face to face with the same outline, as a motor's caps and stator do."""
    rows = [row for row in judge.interfaces.between(a.id, b.id) if row.geometry == "plane" and row.separation < 0.25]
    if not rows or max(a.solid.size, b.solid.size) > 3 * min(a.solid.size, b.solid.size):
        return False
    first, second = judge.cluster((a,)), judge.cluster((b,))
    normal = max(rows, key=lambda row: row.shared_area).axis
    assert normal is not None
    frame = a.frame @ first.squared(np.zeros(3), normal @ a.frame.rotation)
    outlines = [frame.local(each.frame.points(cluster.points))[:, :2] for each, cluster in ((a, first), (b, second))]
    sides = np.array([(*points.min(axis=0), *points.max(axis=0)) for points in outlines])
    width = float(np.ptp(outlines[0], axis=0).min())
    steps = np.abs(sides[0] - sides[1])
    flush = steps < 0.05 * width + 0.2
    # A plug stands out on one side, and a servo's ears on two opposite ones.
    return flush.sum() >= 3 or (
        bool(flush[::2].all() or flush[1::2].all())
        and abs(float(np.ptp(steps[~flush]))) < 0.1 * width
        and steps.max() < 0.5 * width
    )


def _are_nested(judge: Judge, a: Component, b: Component) -> bool:
    """Whether one is a ring, a ball or a shaft that fills a bore of the other."""
    for row in judge.interfaces.between(a.id, b.id):
        if row.geometry in ("cylinder", "sphere") and row.radii and row.inner is not None:
            inner, outer = (a, b) if row.components[row.inner] == a.id else (b, a)
            box, sizes = judge.cluster((outer,)).box
            points = thinned(judge.cluster((inner,)).points, 200)
            reach = np.abs((outer.frame @ box).local(inner.frame.points(points))).max(axis=0)
            if (reach < 0.75 * np.array(sizes) + 1).all() and 2 * max(row.radii) > 0.3 * sizes[1]:
                return True
    return False


def _repeated(assembly: Assembly, pairs: Collection[Pair]) -> Iterator[Pair]:
    """The pairs whose two shapes occur several times, and never but in this arrangement."""
    keys = {key: shape_key(assembly, alike[0].id) for key, alike in assembly.by_shape.items()} if pairs else {}
    counts = Counter(keys.get(each.solid.key) for each in assembly)
    alike = defaultdict(list)
    for a, b in pairs:
        shapes = tuple(sorted((keys[a.solid.key], keys[b.solid.key])))
        alike[shapes, round(math.dist(a.center, b.center), 1)].append((a, b))
    for (shapes, _), found in alike.items():
        fewer, more = sorted(counts[shape] for shape in shapes)
        if fewer >= 2 and len(found) == more and more % fewer == 0 and shapes[0] != shapes[1]:
            yield from found
