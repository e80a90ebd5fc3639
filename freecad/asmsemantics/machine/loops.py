"""Which joints of a machine can move, given the loops that they close."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..geometry import screw_theory
from ..geometry.frames import Array, cross, norm, unit
from ..geometry.graphs import Path, closing_loops, shortest_path
from ..model.machine import MachineJoint

# Axes that differ by less than this angle, or this share of their loop's size, are taken to agree.
_ASKEW = 0.02
_STEEP = 30.0  # radii of a screw for each radian
_MOST_FREEDOMS = 600  # in one set of loops; all of a larger one are taken to move


@dataclass(frozen=True, eq=False)
class Link:
    """A joint as an edge between two bodies."""

    ends: tuple[Hashable, Hashable]
    twists: Array
    origin: Array
    size: float

    @cached_property
    def coarse(self) -> Array:
        """Its twists, with a thread made so steep that it differs from a hinge by more than `_ASKEW`."""
        spin, advance = self.twists[0, :3], float(self.twists[0, :3] @ self.twists[0, 3:])
        if abs(advance) < 1e-6:
            return self.twists
        return screw_theory.rotation(spin, self.origin, math.copysign(_STEEP * self.size, advance))[None]


def links_of(joints: Iterable[MachineJoint]) -> dict[Link, MachineJoint]:
    return {Link(joint.bodies, joint.twists, joint.origin, joint.size): joint for joint in joints}


class Network:
    def __init__(self, links: Iterable[Link]) -> None:
        self.links = list(links)
        self.at: dict[Hashable, list[Link]] = defaultdict(list)
        for link in self.links:
            for end in link.ends:
                self.at[end].append(link)

    def path(self, start: Hashable, goal: Hashable, without: Link | None = None) -> Path[Link]:
        return shortest_path(self.at, start, goal, without)

    @cached_property
    def blocks(self) -> list[Block]:
        """The sets of links that close loops together."""
        return [Block(links) for links in closing_loops(self.links)]


class Block(Network):
    @cached_property
    def loops(self) -> dict[Link, Path[Link]]:
        """A short loop through each link."""
        loops: dict[Link, Path[Link]] = {}
        for link in self.links:
            if link not in loops:
                loop = [(link, 1), *self.path(link.ends[1], link.ends[0], link)]
                loops[link] = loop
                if len(loop) > 12:  # no shorter one would be judged otherwise
                    loops = {each: loop for each, _ in loop} | loops
        return loops

    @cached_property
    def columns(self) -> dict[Link, slice]:
        starts = np.cumsum([0, *(len(link.twists) for link in self.links)]).tolist()
        return {link: slice(low, high) for link, low, high in zip(self.links, starts, starts[1:])}

    @cached_property
    def size(self) -> float:
        return _gauge(self.links).size

    @cached_property
    def motions(self) -> Array:
        """An orthonormal basis (dof, freedoms) of the rates that keep every loop closed. A slide's unit is `size`."""
        count = sum(len(link.twists) for link in self.links)
        if count > _MOST_FREEDOMS:
            return np.full((1, count), 1.0)
        tree, rows = Network(()), []
        for link in self.links:
            if back := tree.path(link.ends[1], link.ends[0]):
                rows.append(self._closure([(link, 1), *back], count))
            else:
                for end in link.ends:
                    tree.at[end].append(link)
        return screw_theory.split(np.concatenate(rows), _ASKEW)[1]

    def _closure(self, loop: Path[Link], count: int) -> Array:
        gauge, rows = _gauge([link for link, _ in loop]), np.zeros((6, count))
        for link, sense in loop:
            units = np.where(norm(link.twists[:, :3]) > 0, 1.0, self.size)
            rows[:, self.columns[link]] += sense * gauge.twists(link.coarse).T * units
        return rows

    def rates(self, link: Link) -> Array:
        """For each freedom of a link, whether some motion of the whole uses it."""
        return norm(self.motions[:, self.columns[link]].T) > 1e-3

    def can_move(self, link: Link) -> bool:
        """Also at a dead point, where it stands still for a moment; and not in a triangle that has folded flat."""
        spare, freedoms = self.spare(link)
        if spare > 0:
            return any(self.rates(each).any() for each, _ in self.loops[link])
        loop = [each for each, _ in self.loops[link]]
        is_doubled = any(_are_one(link, other) for other in loop if other is not link)
        return (freedoms > 3 or is_doubled) and bool(self.rates(link).any())

    def spare(self, link: Link) -> tuple[int, int]:
        """Of a link's loop: how many more freedoms it has than its kind of space, and that space's, 3 for a plane."""
        loop = [each for each, _ in self.loops[link]]
        freedoms = _space(loop)
        doubled = sum(_are_one(first, second) for first, second in zip(loop, loop[1:] + loop[:1]))
        return sum(len(each.twists) for each in loop) - doubled - freedoms, freedoms


def _gauge(links: Sequence[Link]) -> screw_theory.Gauge:
    return screw_theory.Gauge.around(np.array([link.origin for link in links]), np.array([link.size for link in links]))


def _are_one(first: Link, second: Link) -> bool:
    """Whether two links give one motion, as coaxial hinges and parallel slides do."""
    if len(first.twists) > 1 or len(second.twists) > 1:
        return False
    a, b = unit(_gauge((first, second)).twists(np.concatenate((first.coarse, second.coarse))))
    return bool(min(norm(a - b), norm(a + b)) < 2 * _ASKEW)


def _space(links: Sequence[Link]) -> int:
    """The dimension of the motions that the links give when they are moved one after another."""
    twists = _gauge(links).twists(np.concatenate([link.coarse for link in links]))
    basis = screw_theory.split(twists / norm(twists)[:, None], 2 * _ASKEW)[0]
    for _ in range(2):
        a, b = basis[:, None], basis[None]
        spin = cross(a[..., :3], b[..., :3])
        slide = cross(a[..., :3], b[..., 3:]) + cross(a[..., 3:], b[..., :3])
        basis = screw_theory.split(
            np.concatenate((basis, np.concatenate((spin, slide), axis=-1).reshape(-1, 6))), 0.15
        )[0]
    return len(basis)
