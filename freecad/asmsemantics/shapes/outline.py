"""A solid as it is seen about an axis: what a lathe would cut, and the faces that a lathe cannot make.

This is what survives another modeller. A station is a distance along the axis from the solid's first end.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress, pairwise
from typing import Self

import numpy as np

from ..geometry.batches import ranges
from ..geometry.frames import Array, Frame, dot, norm
from ..geometry.freeform import Freeform
from ..geometry.solid import Edge, Face, Solid
from .meridians import CLOSE, ROUND, facings, folded, meridian_of

_STATIONS = 400
_BESIDE = 4e-4
_BEARINGS = np.linspace(-math.pi, math.pi, 720, endpoint=False) + 1e-4
_ALONG_LINE = np.linspace(0, 1, 17)[:, None]
_ALL_ROUND = np.linspace(-math.pi, math.pi, 65)


@dataclass(frozen=True, eq=False, slots=True)
class Zone:
    """One face about the axis."""

    face: Face
    turned: bool  # it lies on a surface of revolution about the axis
    low: float  # stations
    high: float
    inner: float  # radii
    outer: float
    outward: float  # the mean radial part of its normal: negative in a bore
    forward: float  # the mean axial part of its normal
    wrap: float  # the angle that it covers
    points: Array  # (n, 3) of its boundary, in the outline's frame

    @property
    def kind(self) -> str:
        return self.face.kind

    @property
    def height(self) -> float:
        return self.high - self.low


@dataclass(frozen=True, slots=True)
class Run:
    """A stretch of constant radius."""

    low: float
    high: float
    radius: float

    @property
    def length(self) -> float:
        return self.high - self.low

    def reversed(self, length: float) -> Run:
        """From the other end of an outline of this length."""
        return Run(length - self.high, length - self.low, self.radius)


class Outline:
    def __init__(self, solid: Solid, axis: Frame) -> None:
        self.solid = solid
        edges = [edge for edge in solid.edges if not edge.is_seam]
        points, counts = _dense(edges, axis)
        outward, forward, sideways = facings(solid, axis)
        meridians = [meridian_of(face, axis, part) for face, part in zip(solid.faces, sideways.tolist())]
        heights = np.concatenate([line[:, 2] for line in (points, *meridians)])
        shift = np.array((0, 0, heights.min()))
        self.frame = Frame(axis.rotation, axis.points(shift))
        self.length = float(np.ptp(heights))
        self._traces = dict(zip(map(id, edges), _pieces(points - shift, counts)))
        self._meridians = [meridian - shift if len(meridian) else meridian for meridian in meridians]
        self.zones = tuple(self._zones(outward, forward, sideways))
        self.radius = max(zone.outer for zone in self.zones)

    def reversed(self) -> Self:
        """The same, from its other end."""
        other, turn, shift = object.__new__(type(self)), np.array((1, -1, -1)), np.array((0, 0, self.length))
        other.solid, other.length, other.radius = self.solid, self.length, self.radius
        other.frame = Frame(self.frame.rotation * turn, self.frame.points(shift))
        other._traces = {key: trace * turn + shift for key, trace in self._traces.items()}
        other._meridians = [meridian * turn + shift for meridian in self._meridians]
        other.zones = tuple(
            replace(
                p,
                low=self.length - p.high,
                high=self.length - p.low,
                forward=-p.forward,
                points=p.points * turn + shift,
            )
            for p in self.zones
        )
        return other

    @cached_property
    def features(self) -> tuple[Zone, ...]:
        """The faces that are not turned: flats, recesses, flanks, holes."""
        return tuple(zone for zone in self.zones if not zone.turned)

    def trace(self, edge: Edge) -> Array:
        """The edge's points (n, 3) in the outline's frame."""
        return self._traces[id(edge)]

    @cached_property
    def stations(self) -> Array:
        """Evenly spread, closer near the ends, and just either side of each place where a face ends."""
        levels = np.unique(np.round([(zone.low, zone.high) for zone in self.zones], 5))
        end = np.linspace(0, min(2 * self.radius, self.length / 2), _STATIONS // 3)
        spread = np.linspace(0, self.length, _STATIONS), end, self.length - end
        stations = np.concatenate((*spread, levels - _BESIDE, levels + _BESIDE))
        # Faces that should meet miss each other by up to the file's tolerance.
        after = np.searchsorted(levels, stations).clip(1, len(levels) - 1)
        clear = np.minimum(np.abs(stations - levels[after - 1]), np.abs(stations - levels[after])) > 0.9 * _BESIDE
        return np.unique(stations[clear].clip(_BESIDE, self.length - _BESIDE))

    @cached_property
    def outside(self) -> Array:
        """The greatest radius at each station."""
        radii = self._extremes[1]
        known = np.isfinite(radii)  # a sloppy file leaves slivers between faces
        return np.interp(self.stations, self.stations[known], radii[known]) if known.any() else np.zeros(len(radii))

    @cached_property
    def bore(self) -> Array:
        """The least radius of the hole at each station, or 0 where there is no hole."""
        hollow = self._radii(tuple(zone for zone in self.zones if zone.outward < -0.01))[0]
        least = self._extremes[0]
        return np.where((hollow <= least + CLOSE) & (hollow < self.outside + CLOSE), hollow, 0.0)

    @cached_property
    def least_radius(self) -> float:
        return min(zone.inner for zone in self.zones)

    @property
    def is_through(self) -> bool:
        """Whether one can see along the axis."""
        return self.least_radius > 0.04 * self.radius

    def runs(self, radii: Array) -> list[Run]:
        """The stretches, in order, over which radii given for each station stay the same."""
        found, first, values = [], 0, radii.tolist()
        for index, radius in enumerate([*values, math.inf]):
            if abs(radius - values[first]) > CLOSE:
                low, high = float(self.stations[first]), float(self.stations[index - 1])
                if high - low > max(0.02 * self.length, 6 * CLOSE) or high - low > 0.3 * values[first] > 0:
                    found.append(Run(round(low, 3), round(high, 3), values[(first + index) // 2]))
                first = index
        return found

    def width_before(self, station: float) -> float:
        """The greatest diameter from the first end to a station, with what stands beside the axis."""
        points = np.concatenate([zone.points for zone in self.zones if zone.low < station] or [np.empty((0, 3))])
        radii = np.concatenate((norm(points[points[:, 2] < station, :2]), self.outside[self.stations < station]))
        return 2 * float(radii.max(initial=0))

    def station_where(self, holds: Array, last: bool = False) -> float:
        """The first or the last station at which a condition holds."""
        return round(float(self.stations[np.flatnonzero(holds)[-1 if last else 0]]), 3)

    def between(self, low: float, high: float) -> Array:
        return (self.stations >= low) & (self.stations <= high)

    def plan(self, zones: tuple[Zone, ...], stations: bool = False) -> tuple[Array, Array]:
        """At each half degree round the axis, the least and the greatest radius (or station) of their edges, or nan."""
        starts, ends = _segments(self._edges_of(zones))
        first = np.arctan2(starts[:, 1], starts[:, 0])
        last = first + folded(np.arctan2(ends[:, 1], ends[:, 0]) - first)
        shifts = np.array((-math.tau, 0, math.tau))[:, None]
        near, far = (np.tile(points[:, 2] if stations else norm(points[:, :2]), 3) for points in (starts, ends))
        return _envelope((first + shifts).ravel(), (last + shifts).ravel(), near, far, _BEARINGS)

    def crossings(self, station: float, zones: tuple[Zone, ...] | None = None) -> Array:
        """The points (n, 3) at which all edges, or those of some faces, pass a station."""
        starts, ends = _segments(list(self._traces.values()) if zones is None else self._edges_of(zones))
        crossing = (starts[:, 2] < station) != (ends[:, 2] < station)
        starts, steps = starts[crossing], (ends - starts)[crossing]
        return starts + steps * ((station - starts[:, 2]) / steps[:, 2])[:, None]

    @cached_property
    def _extremes(self) -> tuple[Array, Array]:
        return self._radii(self.zones)

    def _edges_of(self, zones: tuple[Zone, ...]) -> list[Array]:
        return [self._traces[key] for key in dict.fromkeys(id(e) for zone in zones for e in zone.face.edges)]

    def _radii(self, zones: tuple[Zone, ...]) -> tuple[Array, Array]:
        lines = self._edges_of(zones) + [self._meridians[zone.face.index] for zone in zones]
        starts, ends = _segments(lines)
        return _envelope(starts[:, 2], ends[:, 2], norm(starts[:, :2]), norm(ends[:, :2]), self.stations)

    def _zones(self, outward: Array, forward: Array, sideways: Array) -> Iterator[Zone]:
        faces, count = self.solid.faces, len(self.solid.faces)
        uses = [(face.index, edge, ahead) for face in faces for edge, ahead in zip(face.edges, face.forward)]
        traces = [self._traces[id(edge)][:: 1 if ahead else -1] for _, edge, ahead in uses]
        starts, ends = _segments(traces)
        owners = np.array([use[0] for use in uses], dtype=np.int64).repeat([len(trace) - 1 for trace in traces])
        turns = folded(np.arctan2(ends[:, 1], ends[:, 0]) - np.arctan2(starts[:, 1], starts[:, 0]))
        covers_axis = (np.abs(np.bincount(owners, turns, count)) > 0.9 * math.tau) & (np.abs(forward) > 0.1)
        counts = np.bincount(owners, minlength=count)
        wraps = np.minimum(np.bincount(owners, np.abs(turns), count) / 2, math.tau)
        wraps[covers_axis | (counts == 0)] = math.tau
        # A ball or a ring beside the axis has neither edges nor a meridian.
        others = [own if len(own) or f.edges else self.frame.local(_net(f)) for f, own in zip(faces, self._meridians)]
        pieces = zip(_pieces(starts, counts), _pieces(ends, counts), others)
        points = np.concatenate([each for three in pieces for each in three])
        sizes = 2 * counts + np.array(list(map(len, others)), dtype=np.int64)
        firsts, places = sizes.cumsum() - sizes, np.array((points[:, 2], norm(points[:, :2])))
        (lows, inner), (highs, outer) = (each.reduceat(places, firsts, axis=1) for each in (np.minimum, np.maximum))
        inner[covers_axis] = 0.0
        figures = np.column_stack((lows, highs, inner, outer, outward, forward, wraps)).tolist()
        for face, row, first, size in zip(faces, figures, firsts.tolist(), (2 * counts).tolist()):
            turned = len(self._meridians[face.index]) > 0
            turned |= face.kind == "plane" and bool(abs(forward[face.index]) > 0.99999)
            turned |= face.kind == "freeform" and bool(sideways[face.index] < ROUND)
            low, high, least, most, radial, axial, wrap = row
            yield Zone(face, turned, low, high, least, most, radial, axial, wrap, points[first : first + size])


def indices(zones: Iterable[Zone]) -> tuple[int, ...]:
    """Indices into `solid.faces`."""
    return tuple(sorted({zone.face.index for zone in zones}))


def _segments(lines: list[Array]) -> tuple[Array, Array]:
    lines = [*lines, np.empty((0, 3))]
    return np.concatenate([line[:-1] for line in lines]), np.concatenate([line[1:] for line in lines])


def _envelope(x0: Array, x1: Array, y0: Array, y1: Array, places: Array) -> tuple[Array, Array]:
    """The least and the greatest y of some segments at each of the rising places; nan where none passes."""
    first, last = np.searchsorted(places, np.minimum(x0, x1)), np.searchsorted(places, np.maximum(x0, x1))
    place, segment = ranges(first, last - first)
    y = y0[segment] + (y1 - y0)[segment] * (places[place] - x0[segment]) / (x1 - x0)[segment]
    least, greatest = np.full(len(places), np.nan), np.full(len(places), np.nan)
    np.fmin.at(least, place, y)
    np.fmax.at(greatest, place, y)
    return least, greatest


def _net(face: Face) -> Array:
    """Points (n, 3) all over a closed surface. The corners of its box would depend on the pose."""
    if isinstance(face.surface, Freeform):
        return face.surface.grid[2].reshape(-1, 3)
    return face.surface.point(np.stack(np.meshgrid(_ALL_ROUND, _ALL_ROUND), axis=2).reshape(-1, 2))


def _pieces(rows: Array, counts: Array) -> list[Array]:
    return [rows[start:end] for start, end in pairwise((0, *counts.cumsum().tolist()))]


def _dense(edges: list[Edge], axis: Frame) -> tuple[Array, Array]:
    """Their points about the axis, and how many each has. A line needs more, as its radius is not linear."""
    lines = [edge.points for edge in edges]
    straight = [index for index, line in enumerate(lines) if len(line) == 2]
    starts, ends = np.reshape([lines[index] for index in straight], (-1, 2, 3)).swapaxes(0, 1)
    steps = ends - starts
    is_askew = (steps @ axis.axis) ** 2 <= 0.9999 * dot(steps, steps)
    for index, line in zip(compress(straight, is_askew), (starts[:, None] + _ALONG_LINE * steps[:, None])[is_askew]):
        lines[index] = line
    return axis.local(np.concatenate((np.empty((0, 3)), *lines))), np.array(list(map(len, lines)), dtype=np.int64)
