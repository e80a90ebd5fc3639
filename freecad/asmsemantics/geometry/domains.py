"""The region that a face covers in its surface's parameters, as a shapely polygon."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np
import shapely

from .frames import Array, cross, dot, norm
from .freeform import Freeform
from .surfaces import Surface

Region = Any  # a shapely geometry in (u, v)
_POLE = 1e-6
_FEW_CURVES = 30  # so many are searched sooner without numpy
_GAUSS_NODES, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(3)


def chain(curves: Sequence[Array], reach: float) -> list[Array]:
    """Join directed polylines end to start into closed loops, bridging the gaps of a sloppy file."""
    loops: list[Array] = []
    loose: list[Array] = []
    for curve in curves:
        if len(curve) > 2 and math.dist(curve[0].tolist(), curve[-1].tolist()) < reach:
            loops.append(np.concatenate((curve[:-1], curve[:1])))  # a last step of rounding noise may cross the first
        else:
            loose.append(curve)
    if not loose:
        return loops
    starts, ends = ([curve[end].tolist() for curve in loose] for end in (0, -1))
    table, left = np.array(starts), dict.fromkeys(range(len(loose)))

    def nearest_to(point: list[float]) -> int:
        if len(left) <= _FEW_CURVES:
            return min(left, key=lambda index: math.dist(starts[index], point))
        return int(np.abs(table - point).sum(axis=1).argmin())

    for first in range(len(loose)):
        loop, taken = [], first
        while taken in left:
            loop.append(loose[taken][:-1])
            del left[taken]
            table[taken], end = np.inf, ends[taken]
            if left and math.dist(starts[following := nearest_to(end)], end) < math.dist(starts[first], end):
                taken = following
        if loop:
            loops.append(np.concatenate([*loop, loose[first][:1]]))
    return loops


def enclosed(loops: Sequence[Array]) -> Region:
    """What closed loops (n, 2) of a flat chart enclose: the largest less the others."""
    if not (rings := [loop for loop in loops if len(loop) > 3]):
        return shapely.Polygon()
    if rings[1:]:
        rings.sort(key=lambda loop: -abs(_signed_area(loop)))
    numbers = np.arange(len(rings)).repeat([len(ring) for ring in rings])
    outlines = shapely.linearrings(np.concatenate(rings), indices=numbers)
    polygon = shapely.polygons(outlines[0], outlines[1:] if rings[1:] else None)
    return polygon if polygon.is_valid else areal(shapely.make_valid(polygon))


def areal(region: Region) -> Region:
    """The region without the stray lines and points that clipping leaves."""
    if region.geom_type in ("Polygon", "MultiPolygon"):
        return region
    return shapely.MultiPolygon(polygons(region))


def polygons(region: Region) -> list[Region]:
    if region.geom_type == "Polygon":
        return [] if region.is_empty else [region]
    return [polygon for part in getattr(region, "geoms", ()) for polygon in polygons(part)]


def shared(first: Region, second: Region) -> Region:
    """The intersection. A hole that both have is clipped once, which spares stacked sheets most of the work."""
    if first.geom_type == second.geom_type == "Polygon" and shapely.get_num_interior_rings(second) > 3:
        own, (outer, *holes) = shapely.get_rings(first)[1:], shapely.get_rings(second)
        hole, match = shapely.STRtree(own).query(holes)
        alike = np.abs(shapely.bounds(holes)[hole] - shapely.bounds(own)[match]).max(axis=1) < 0.004
        hole, match = hole[alike], match[alike]
        filled, others = shapely.polygons(np.array(holes)[hole]), shapely.polygons(own[match])
        alike = np.abs(shapely.area(filled) / shapely.area(others) - 1) < 1e-5
        alike &= shapely.distance(shapely.centroid(filled), shapely.centroid(others)) < 1e-5
        alike &= np.abs(shapely.length(filled) - shapely.length(others)) < 1e-5
        second = shapely.polygons(outer, np.delete(np.array(holes), hole[alike]).tolist() or None)
    return shapely.intersection(first, second)


def wrapped(surface: Surface, loops: Sequence[Array]) -> Region:
    """The region to the left of closed loops (n, 3) on a surface of revolution, within one period."""
    paths = [path for loop in loops if len(path := _unwrapped(surface, loop)) > 1]
    low, high = _v_limits(surface, paths)
    if not paths:
        return shapely.box(-math.pi, low, math.pi, high)
    if shortcut := _band(surface, paths, low, high) or _island(surface, paths):
        return shortcut
    shifted = (path + shift for path in paths for shift in _shifts(path, surface.kind == "torus"))
    copies = [piece for path in shifted for piece in _within_a_turn(path)]
    chart = shapely.box(-math.pi, low, math.pi, high)
    lines = shapely.union_all([chart.exterior, *(shapely.LineString(copy) for copy in copies)], grid_size=1e-9)
    cells = shapely.get_parts(shapely.polygonize(shapely.get_parts(lines)))
    cells = cells[shapely.contains(chart, shapely.point_on_surface(cells))]

    # Each segment votes for the cell on its left and against the one on its right.
    steps = np.concatenate([np.diff(copy, axis=0) for copy in copies])
    middles = np.concatenate([copy[:-1] for copy in copies]) + steps / 2
    lengths = norm(steps)
    left = steps[:, ::-1] * (-1e-7, 1e-7) / np.maximum(lengths, 1e-300)[:, None]
    shapely.prepare(cells)
    votes = [
        lengths @ (shapely.contains_xy(cell, middles + left).astype(float) - shapely.contains_xy(cell, middles - left))
        for cell in cells
    ]
    return areal(shapely.union_all(cells[np.array(votes) > 0]))


def _unwrapped(surface: Surface, loop: Array) -> Array:
    uv = surface.uv(loop)
    at_pole = np.abs(surface.meridian(uv[:, 1])[0]) < 1e-4
    if at_pole.all():
        return uv[:0]
    if at_pole.any():
        # The angle means nothing at a pole: the loop reaches it at one angle and leaves at another.
        order = np.roll(np.arange(len(uv) - 1), -int(at_pole.argmin()))
        order = np.append(order, order[0])
        uv, at_pole = np.repeat(uv[order], 2, axis=0), np.repeat(at_pole[order], 2)
        for index in (np.flatnonzero(at_pole[::2]) * 2).tolist():
            uv[index, 0], uv[index + 1, 0] = uv[index - 1, 0], uv[min(index + 2, len(uv) - 1), 0]
        if surface.kind != "torus":
            uv[at_pole, 1] = 0.0 if surface.kind == "cone" else np.copysign(math.pi / 2, uv[at_pole, 1])
    for column in (0, 1) if surface.kind == "torus" else (0,):
        uv[1:, column] -= math.tau * np.cumsum(np.round(np.diff(uv[:, column]) / math.tau))
    return uv


def _v_limits(surface: Surface, paths: Sequence[Array]) -> tuple[float, float]:
    if surface.kind == "sphere":
        return _POLE - math.pi / 2, math.pi / 2 - _POLE
    if surface.kind == "torus":
        if abs(surface.major_radius) >= surface.radius:
            return -math.pi, math.pi
        reach = math.acos(-surface.major_radius / surface.radius) - _POLE
        return -reach, reach
    low = min((float(path[:, 1].min()) for path in paths), default=0.0)
    high = max((float(path[:, 1].max()) for path in paths), default=0.0)
    return (_POLE if surface.kind == "cone" else low - 1), high + 1


def _band(surface: Surface, paths: Sequence[Array], low: float, high: float) -> Region | None:
    """The common case, without clipping: the loops are whole circles about the axis."""
    if len(paths) > 2 or any(np.ptp(p[:, 1]) > 1e-6 or abs(p[-1, 0] - p[0, 0]) < math.pi for p in paths):
        return None
    levels = {bool(path[-1, 0] > path[0, 0]): float(path[0, 1]) for path in paths}
    start, end = levels.get(True, low), levels.get(False, high)
    if surface.kind == "torus" and len(levels) == 2 and start > end:
        halves = shapely.box(-math.pi, start, math.pi, high), shapely.box(-math.pi, low, math.pi, end)
        return shapely.MultiPolygon([half for half in halves if half.area > 1e-9])
    if len(paths) == 2:
        start, end = sorted(float(path[0, 1]) for path in paths)
    elif surface.kind == "cone":
        start, end = low, float(paths[0][0, 1])
    return shapely.box(-math.pi, start, math.pi, end)


def _island(surface: Surface, paths: Sequence[Array]) -> Region | None:
    """The next most common: one loop that does not go round the axis, as on a fillet."""
    path = paths[0]
    if len(paths) > 1 or np.abs(path[-1] - path[0]).max() > 1e-3 or len(path) < 4 or _signed_area(path) <= 0:
        return None
    periodic = np.array((True, surface.kind == "torus"))
    path = path - math.tau * np.floor((path.min(axis=0) + math.pi + 1e-9) / math.tau) * periodic
    polygon = shapely.Polygon(path)
    if (np.ptp(path, axis=0)[periodic] > math.tau - 1e-3).any() or not polygon.is_valid:
        return None
    beyond = (path.max(axis=0) > math.pi + 1e-9) & periodic
    if not beyond.any():
        return polygon
    reach = math.pi if periodic[1] else 1e9
    chart = shapely.box(-math.pi, -reach, math.pi, reach)
    copies = [shapely.Polygon(path - shift) for shift in product(*((0, math.tau) if over else (0,) for over in beyond))]
    return shapely.MultiPolygon([part for piece in shapely.intersection(copies, chart) for part in polygons(piece)])


def _within_a_turn(path: Array) -> list[Array]:
    """The stretches of a path that reach into the chart. A helix has most of its length outside."""
    u = path[:, 0]
    inside = (np.maximum(u[1:], u[:-1]) > -math.pi - 1e-6) & (np.minimum(u[1:], u[:-1]) < math.pi + 1e-6)
    ends = np.flatnonzero(np.diff(inside, prepend=False, append=False)).tolist()
    return [path[start : end + 1] for start, end in zip(ends[::2], ends[1::2])]


def _shifts(path: Array, both_periodic: bool) -> list[Array]:
    first = np.floor((-math.pi - path.max(axis=0)) / math.tau).astype(np.int64)
    last = np.ceil((math.pi - path.min(axis=0)) / math.tau).astype(np.int64)
    rounds = range(first[1], last[1] + 1) if both_periodic else range(1)
    return [np.array(shift) * math.tau for shift in product(range(first[0], last[0] + 1), rounds)]


def rings(region: Region) -> list[Array]:
    """The closed boundaries (n, 2) of a region, each with the region on its left."""
    found = []
    for polygon in polygons(region):
        for index, ring in enumerate(shapely.get_rings(polygon)):
            points = shapely.get_coordinates(ring)
            found.append(points if (_signed_area(points) > 0) == (index == 0) else points[::-1])
    return found


def _signed_area(loop: Array) -> float:
    return float(loop[:-1, 0] @ loop[1:, 1] - loop[1:, 0] @ loop[:-1, 1]) / 2


def area(surface: Surface | Freeform, region: Region) -> float:
    """The area in mm² of a region of the surface, by Green's theorem."""
    if region.is_empty or surface.kind == "plane":
        return float(region.area)
    if isinstance(surface, Freeform):
        return _freeform_area(surface, region)
    if surface.kind == "cylinder":
        return float(region.area) * surface.radius
    total = 0.0
    for ring in rings(region):
        steps = np.diff(ring, axis=0)
        v = ring[:-1, 1:] + steps[:, 1:] * (_GAUSS_NODES + 1) / 2
        if surface.kind == "cone":
            swept = v * v * math.sin(surface.half_angle) / 2
        else:
            swept = surface.radius * (surface.major_radius * v + surface.radius * np.sin(v))
        total -= float(steps[:, 0] @ (swept @ _GAUSS_WEIGHTS)) / 2
    return abs(total)


def _freeform_area(surface: Freeform, region: Region) -> float:
    us, vs, _ = surface.grid
    low, high = np.meshgrid(us[:-1], vs[:-1], indexing="ij"), np.meshgrid(us[1:], vs[1:], indexing="ij")
    cells = shapely.box(*low, *high).ravel()
    shapely.prepare(region)
    cut = ~shapely.contains(region, cells)
    cells[cut] = shapely.intersection(cells[cut], region)
    cells = cells[shapely.area(cells) > 0]
    if not len(cells):
        return 0.0
    _, du, dv = surface.derivatives(shapely.get_coordinates(shapely.centroid(cells)))
    return float(dot(norm(cross(du, dv)), shapely.area(cells)))


def covered_angle(region: Region) -> float:
    """How much of the range of u the region's shadow covers."""
    total, reached = 0.0, -math.inf
    for start, _, end, _ in sorted(polygon.bounds for polygon in polygons(region)):
        total += max(0.0, end - max(start, reached))
        reached = max(reached, end)
    return total
