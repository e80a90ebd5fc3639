"""Groups a pair's joint surfaces into joint features, and tells which surfaces of a feature meet."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from ..geometry.boxes import BoxTree, box_of, grown
from ..geometry.disjoint_sets import DisjointSets
from ..geometry.frames import Array, cross, norm, perpendicular, unit
from ..geometry.lines import part_across
from .surfaces import PARALLEL, JointSurface

_CHAMFER = 0.35  # the widest chamfer, as a share of the surfaces beside it

Link = tuple[int, int]


class JointFeature:
    """Joint surfaces that hang together."""

    def __init__(self, surfaces: Sequence[JointSurface], tolerance: float) -> None:
        self.surfaces = tuple(surfaces)
        self.tolerance = tolerance
        # Play pulls the edges of two surfaces apart, most of all in an acute corner.
        self.slack = 2 * tolerance + 2.5 * max(abs(surface.gap) for surface in surfaces)

    def __len__(self) -> int:
        return len(self.surfaces)

    def __getitem__(self, index: int) -> JointSurface:
        return self.surfaces[index]

    @cached_property
    def touching(self) -> frozenset[Link]:
        """The surfaces that share an edge, but for their play."""
        return frozenset(link for link, distance in self._distances.items() if distance <= self.slack)

    @cached_property
    def adjacent(self) -> frozenset[Link]:
        """Also those that would, were their corner not eased: nothing else lies between them."""
        neighbours = self._neighbours(self.touching)
        eased = {
            (i, j)
            for i, j in self._distances
            if abs(self[i].axis @ self[j].axis) < PARALLEL or self[i].flat != self[j].flat
            if not neighbours[i] & neighbours[j] and not _opposed(self[i], self[j])
        }
        return self.touching | eased

    @cached_property
    def chamfers(self) -> frozenset[int]:
        """Narrow surfaces that break the corner between two others."""
        found = set()
        for index, neighbours in enumerate(self._neighbours(self.touching)):
            surface = self[index]
            wider = [self[other] for other in neighbours if surface.width <= _CHAMFER * self[other].width]
            if surface.geometry == "cone" and any(other.geometry == "cylinder" for other in wider):
                found.add(index)
            sides = [other.axis for other in wider if other.flat and 0.3 < other.axis @ surface.axis < PARALLEL]
            if surface.flat and any(
                a @ b < min(a @ surface.axis, b @ surface.axis) - 0.2 for a in sides for b in sides
            ):
                found.add(index)
        return frozenset(found)

    @cached_property
    def _distances(self) -> dict[Link, float]:
        reaches = [self.slack + surface.width for surface in self.surfaces]
        found = {}
        for i, j in _near(self.surfaces, reaches):
            reach = min(reaches[i], reaches[j])
            if (distance := self[i].distance(self[j], reach)) <= reach:
                found[i, j] = distance
        return found

    def _neighbours(self, links: Iterable[Link]) -> list[set[int]]:
        found: list[set[int]] = [set() for _ in self.surfaces]
        for i, j in links:
            found[i].add(j)
            found[j].add(i)
        return found


def joint_features(surfaces: Sequence[JointSurface], tolerance: float, widest: float) -> list[JointFeature]:
    """Surfaces belong together when no more than an eased corner, or the tongue that they flank, parts them.

    Such a tongue is at most `widest` times as wide as its walls are long.
    """
    slack = JointFeature(surfaces, tolerance).slack
    reaches = [slack + min(surface.length, 2 * surface.width) for surface in surfaces]
    groups = DisjointSets([*_near(surfaces, reaches), *_flanking(surfaces, widest)]).groups(range(len(surfaces)))
    return [JointFeature([surfaces[index] for index in group], tolerance) for group in groups if len(group) > 1]


def _near(surfaces: Sequence[JointSurface], reaches: Sequence[float]) -> list[Link]:
    """The pairs whose boxes are within the reach of both."""
    axes = _own_axes(surfaces)
    boxes, reach = np.array([box_of(surface.points @ axes) for surface in surfaces]), np.array(reaches)
    i, j = BoxTree(boxes).meeting(np.array([grown(box, margin) for box, margin in zip(boxes, reaches)]))
    apart = norm(np.maximum(boxes[i, 0] - boxes[j, 1], boxes[j, 0] - boxes[i, 1]).clip(0))
    keep = (i < j) & (apart <= np.minimum(reach[i], reach[j]))
    return list(zip(i[keep].tolist(), j[keep].tolist()))


def _own_axes(surfaces: Sequence[JointSurface]) -> Array:
    """Columns that turn with the joint, so that boxes are tight in any pose."""
    first, *others = sorted(surfaces, key=lambda surface: -surface.area)
    slanted = (unit(part_across(other.axis, first.axis)) for other in others if abs(other.axis @ first.axis) < 0.99)
    second = next(slanted, perpendicular(first.axis))
    return np.array((first.axis, second, cross(first.axis, second))).T


def _flanking(surfaces: Sequence[JointSurface], widest: float) -> list[Link]:
    """Plane surfaces right opposite each other: the walls of a tongue whose tip touches nothing."""
    flat = [index for index, surface in enumerate(surfaces) if surface.flat]
    normals = np.array([surfaces[index].axis for index in flat])
    centers = np.array([surfaces[index].center for index in flat])
    lengths = np.array([surfaces[index].length for index in flat])
    links = []
    for place, index in enumerate(flat):
        others = np.flatnonzero(normals[:place] @ normals[place] < -0.01)
        over, offsets = unit(normals[others] - normals[place]), centers[others] - centers[place]
        apart = np.abs((offsets * over).sum(axis=1))
        aside = np.sqrt((norm(offsets) ** 2 - apart**2).clip(0))
        length = np.minimum(lengths[others], lengths[place])
        links += [(flat[other], index) for other in others[(apart <= widest * length) & (aside <= length / 4)]]
    return links


def _opposed(a: JointSurface, b: JointSurface) -> bool:
    """Nearer to facing away from each other than any corner of a joint is."""
    return a.flat and b.flat and float(a.axis @ b.axis) < -0.72
