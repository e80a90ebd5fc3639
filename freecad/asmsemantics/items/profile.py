"""How far a cluster reaches from an axis, slice by slice. It is the same however many solids draw the thing."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..geometry.batches import ranges, thinned
from ..geometry.frames import Array, Frame, norm
from .cluster import ON_AXIS, Cluster, Round
from .reading import Room
from .wireframe import wireframe_of

_THINNEST = 0.05
_MOST_SLICES = 240


@dataclass(frozen=True, eq=False)
class Profile:
    cluster: Cluster
    frame: Frame
    levels: Array  # (n + 1,): the stations between the slices
    reach: Array  # (n, 5): along +x, +y, -x and -y, and the radius

    @staticmethod
    def about(cluster: Cluster, frame: Frame) -> Profile:
        """It lives as long as its cluster, for all the rules."""
        known = vars(cluster).setdefault("profiles", {})
        if frame not in known:
            known[frame] = Profile._measured(cluster, frame)
        return known[frame]

    @staticmethod
    def _measured(cluster: Cluster, frame: Frame) -> Profile:
        lows, highs, low_reach, high_reach, corners = _spans(cluster, frame)
        levels = np.unique((corners / _THINNEST).round()) * _THINNEST
        levels = np.unique(np.append(thinned(levels, _MOST_SLICES), (levels[0] + _THINNEST, levels[-1])))
        middles = (levels[:-1] + levels[1:]) / 2
        first, last = np.searchsorted(middles, lows), np.searchsorted(middles, highs)
        place, span = ranges(first, last - first)
        share = (middles[place] - lows[span]) / (highs - lows)[span]
        reach, rest = np.zeros((5, len(middles))), 1 - share
        for own, low, high in zip(reach, low_reach, high_reach):
            np.maximum.at(own, place, low[span] * rest + high[span] * share)
        return Profile(cluster, frame, levels, reach.T)

    def flipped(self) -> Profile:
        """From its other end."""
        frame = Frame(self.frame.rotation * (1, -1, -1), self.frame.origin)
        return Profile(self.cluster, frame, -self.levels[::-1], self.reach[::-1, [0, 3, 2, 1, 4]])

    @property
    def radius(self) -> Array:
        return self.reach[:, 4]

    @cached_property
    def spans(self) -> Array:
        """(n, 2) along x and y."""
        return self.reach[:, :2] + self.reach[:, 2:4]

    @cached_property
    def heights(self) -> Array:
        return np.diff(self.levels)

    @property
    def low(self) -> float:
        return float(self.levels[0])

    @property
    def high(self) -> float:
        return float(self.levels[-1])

    @property
    def length(self) -> float:
        return self.high - self.low

    def typical(self, values: Array, weights: Array | float = 1.0) -> float:
        """The median along the axis of values (n,), under further weights or a mask."""
        order = np.argsort(values)
        sums = np.cumsum((self.heights * weights)[order])
        return float(values[order[np.searchsorted(sums, sums[-1] / 2)]])

    def extent(self, mask: Array) -> tuple[float, float]:
        """From the first to the last of some slices, of which there is at least one."""
        chosen = np.flatnonzero(mask)
        return float(self.levels[chosen[0]]), float(self.levels[chosen[-1] + 1])

    def between(self, low: float, high: float) -> Array:
        return (self.levels[:-1] > low - _THINNEST / 2) & (self.levels[1:] < high + _THINNEST / 2)

    def at(self, station: float) -> Array:
        return self.frame.points(np.array((0, 0, station)))

    def centred(self, low: float | None = None, high: float | None = None) -> Frame:
        """Its frame, halfway between two stations or its ends."""
        middle = ((self.low if low is None else low) + (self.high if high is None else high)) / 2
        return Frame(self.frame.rotation, self.at(middle))

    @cached_property
    def _rounds(self) -> list[Round]:
        back = self.frame.inverse()
        return [each.moved(back) for each in self.cluster.rounds]

    @cached_property
    def _parallel(self) -> list[Round]:
        return [each for each in self._rounds if abs(each.axis[2]) > 0.999]

    @cached_property
    def bores(self) -> list[Round]:
        """The holes on the axis."""
        return [each for each in self._parallel if each.is_hole and each.offset < ON_AXIS]

    @cached_property
    def journals(self) -> list[Round]:
        """The bosses on the axis."""
        return [each for each in self._parallel if not each.is_hole and each.offset < ON_AXIS]

    @cached_property
    def bolt_holes(self) -> list[Round]:
        """The holes beside the axis."""
        return [each for each in self._parallel if each.is_hole and each.offset >= ON_AXIS]

    @cached_property
    def cross_holes(self) -> list[Round]:
        return [each for each in self._rounds if each.is_hole and abs(each.axis[2]) < 0.05]

    @cached_property
    def outside(self) -> float:
        """The diameter that it has for most of its length."""
        return 2 * self.typical(self.radius)

    @cached_property
    def widest(self) -> float:
        """Its greatest diameter."""
        return 2 * float(self.radius.max())

    @cached_property
    def narrowest(self) -> float:
        """The diameter of the largest rod that passes along its axis, by its edges."""
        return 2 * float(norm(self.frame.local(self.cluster.points)[:, :2]).min())

    def tube(self, outside: float, bore: float = 0.0) -> Room:
        """From end to end."""
        return Room.tube(self.frame, self.low, self.high, outside, bore)

    @cached_property
    def is_turned(self) -> bool:
        """Whether it is round about the axis for most of its length."""
        return self.typical(self.spans.min(axis=1) / (2 * self.radius + 1e-9)) > 0.92

    def fill(self, bore: float) -> float:
        """The share of a tube of its own outline that it fills."""
        tube = math.pi * float((self.radius**2 - bore**2 / 4).clip(0) @ self.heights)
        return self.cluster.volume / (tube + 1e-9)


def main_profile(cluster: Cluster) -> Profile | None:
    """About the foremost of its axes, where it is about as wide one way as the other."""
    least, middle, most = cluster.sizes
    is_compact = middle < 1.5 * least or most < 1.7 * middle
    return Profile.about(cluster, cluster.axes[0]) if is_compact and cluster.axes else None


def _spans(cluster: Cluster, frame: Frame) -> tuple[Array, Array, Array, Array, Array]:
    """Stretches along the axis, with the reach (5, n) at each end, and the stations of all corners.

    The edges bound a plane. A curved face bulges between its edges, so it counts with its whole reach throughout.
    """
    spans, corners = [], []
    for solid, own in cluster.solids:
        placed = frame.inverse() @ own
        wires = wireframe_of(solid)
        points, lasts = placed.points(wires.points), wires.lasts
        x, y, z = np.ascontiguousarray(points.T)
        reach = np.array((x, y, -x, -y, np.sqrt(x * x + y * y)))
        corners += [z[lasts], z[lasts[:-1] + 1], [z.min(), z.max()]]
        rises = np.diff(z)
        rises[lasts[:-1]] = 0
        steps = np.flatnonzero(np.abs(rises) > 1e-4)
        lower, upper = steps + (rises[steps] < 0), steps + (rises[steps] > 0)
        spans.append((z[lower], z[upper], reach.take(lower, 1), reach.take(upper, 1)))
        if len(firsts := wires.firsts):
            z, reach = z[wires.curved], np.maximum.reduceat(reach.take(wires.curved, 1), firsts, axis=1)
            spans.append((np.minimum.reduceat(z, firsts), np.maximum.reduceat(z, firsts), reach, reach))
    lows, highs, at_low, at_high = (np.concatenate(column, axis=-1) for column in zip(*spans))
    return lows, highs, at_low, at_high, np.concatenate(corners)
