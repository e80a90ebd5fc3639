"""A solid's boundary as coarse facets, made from its plain data: the kernel's mesher is too slow for this."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
import shapely

from ..geometry import domains
from ..geometry.frames import Array, cross, dot, norm, unit
from ..geometry.freeform import Freeform
from ..geometry.solid import Face, Solid

_SAG = 0.002  # of the part's girth
_STEPS = tuple(math.pi / parts for parts in (4, 8, 16))
_MOST_CELLS = 600  # of one freeform face


@dataclass(frozen=True, eq=False)
class Skin:
    """One facet for each plane face and a grid of them for each curved one, in the order of the faces."""

    faces: Array  # (m,) the face of each facet
    centers: Array  # (m, 3)
    normals: Array  # (m, 3), out of the material
    areas: Array  # (m,)
    corners: Array  # (n, 3); those of a plane face are its outer loop
    owners: Array  # (n,) the facet of each corner
    planar: Array  # (m,) booleans
    points: Array  # (k, 3): the corners and the edges' points, so that they reach the solid's extremes

    def by_face(self, values: Array) -> Array:
        """Sums of a value (m, ...) of the facets."""
        return np.add.reduceat(values, np.flatnonzero(np.diff(self.faces, prepend=-1)))


def skin_of(solid: Solid) -> Skin:
    girth = min(solid.size, 4 * math.sqrt(solid.volume / solid.size))
    pieces = [_flat(face) if face.kind == "plane" else _curved(face, _SAG * girth) for face in solid.faces]
    centers, normals, areas, corners, counts = (np.concatenate(column) for column in zip(*pieces))
    faces = np.repeat(np.arange(len(pieces)), [len(piece[2]) for piece in pieces])
    planar = np.array([face.kind == "plane" for face in solid.faces])[faces]
    owners = np.repeat(np.arange(len(faces)), counts)
    points = np.concatenate([corners[~planar[owners]], *(edge.points for edge in solid.edges)])
    return Skin(faces, centers, normals, areas, corners, owners, planar, points)


def _flat(face: Face) -> tuple[Array, ...]:
    loops = face.loops or [np.tile(face.box.mean(axis=0), (4, 1))]
    areas = [abs(cross(loop[:-1] - loop[0], loop[1:] - loop[0]).sum(axis=0) @ face.outward) / 2 for loop in loops]
    outer = loops[int(np.argmax(areas))]
    lengths = norm(np.diff(outer, axis=0)) + 1e-12
    center = lengths @ (outer[1:] + outer[:-1]) / (2 * lengths.sum())
    area = max(2 * max(areas) - sum(areas), 1e-12)
    return center[None], face.outward[None], np.array([area]), outer, np.array([len(outer)])


def _curved(face: Face, sag: float) -> tuple[Array, ...]:
    region = _chart(face)
    if region.is_empty or not region.area > 0:
        # A sliver keeps its place in the order of the faces.
        center = face.box.mean(axis=0)[None]
        return center, np.zeros((1, 3)), np.array([1e-12]), center, np.array([1])
    us, vs = _grid_lines(face, region.bounds, sag)
    low = np.stack((np.repeat(us[:-1], len(vs) - 1), np.tile(vs[:-1], len(us) - 1)), axis=1)
    high = np.stack((np.repeat(us[1:], len(vs) - 1), np.tile(vs[1:], len(us) - 1)), axis=1)
    if region.area > 0.995 * (us[-1] - us[0]) * (vs[-1] - vs[0]):
        uv = np.concatenate((low, high), axis=1)[:, (0, 1, 2, 1, 2, 3, 0, 3)].reshape(-1, 2)
        middles, spans, counts = (low + high) / 2, (high - low).prod(axis=1), np.full(len(low), 4)
    else:
        cells = shapely.box(*low.T, *high.T)
        shapely.prepare(region)
        cells = cells[shapely.intersects(region, cells)]
        cut = ~shapely.contains(region, cells)
        cells[cut] = shapely.intersection(cells[cut], region)
        cells = shapely.get_parts(cells)
        cells = cells[shapely.area(cells) > 0]
        uv, counts = shapely.get_coordinates(cells), shapely.get_num_coordinates(cells)
        middles, spans = shapely.get_coordinates(shapely.centroid(cells)), shapely.area(cells)
    surface = face.surface
    if isinstance(surface, Freeform):
        points, du, dv = surface.derivatives(np.concatenate((middles, uv)))
        normals = cross(du[: len(middles)], dv[: len(middles)])
        return points[: len(middles)], unit(normals) * face.sense, spans * norm(normals), points[len(middles) :], counts
    points = surface.point(np.concatenate((middles, uv)))
    areas = spans * surface.stretch(middles).prod(axis=1)
    return points[: len(middles)], surface.normal_at(middles) * face.sense, areas, points[len(middles) :], counts


def _chart(face: Face) -> domains.Region:
    """The face in (u, v). One loop that does not go round the axis needs no clipping to a period."""
    surface = face.surface
    if isinstance(surface, Freeform):
        return face.domain
    curves = [_thinned(edge.points)[:: 1 if forward else -1] for edge, forward in zip(face.edges, face.forward)]
    loops = [loop[:: face.sense] for loop in domains.chain(curves, 1e-5)]
    if len(loops) == 1:
        uv = surface.uv(loops[0])
        for column in (0, 1) if surface.kind == "torus" else (0,):
            uv[1:, column] -= math.tau * np.cumsum(np.round(np.diff(uv[:, column]) / math.tau))
        clear_of_poles = np.abs(surface.meridian(uv[:, 1])[0]).min() > 1e-3
        if len(uv) > 3 and clear_of_poles and np.abs(uv[0] - uv[-1]).max() < 1:
            polygon = shapely.polygons(uv)
            if shapely.is_ccw(shapely.get_exterior_ring(polygon)) and polygon.is_valid:
                return polygon
    return domains.wrapped(surface, loops)


def _thinned(points: Array) -> Array:
    """Facets need far fewer of an edge's points than contacts do."""
    return points if len(points) < 32 else np.concatenate((points[: -1 : 4 if len(points) > 64 else 2], points[-1:]))


def _grid_lines(face: Face, bounds: tuple[float, ...], sag: float) -> tuple[Array, Array]:
    u0, v0, u1, v1 = bounds
    surface = face.surface
    if isinstance(surface, Freeform):
        step = _step(math.dist(*face.box) / 2, sag)
        net = surface.poles[..., :3] / surface.poles[..., 3:]
        parts = np.array([max(1.0, _turning(rows) / step) for rows in (net.transpose(1, 0, 2), net)])
        parts[parts.argmin()] = max(1.0, parts.min() * min(1.0, math.sqrt(_MOST_CELLS / parts.prod())))
        parts[parts.argmax()] = min(parts.max(), _MOST_CELLS / parts.min())
        return np.linspace(u0, u1, math.ceil(parts[0]) + 1), np.linspace(v0, v1, math.ceil(parts[1]) + 1)
    reach = v1 * math.sin(surface.half_angle) if surface.kind == "cone" else abs(surface.major_radius) + surface.radius
    us = _multiples(u0, u1, _step(reach, sag))
    return us, np.array((v0, v1)) if surface.kind in ("cylinder", "cone") else _multiples(
        v0, v1, _step(surface.radius, sag)
    )


def _step(radius: float, sag: float) -> float:
    return next((step for step in _STEPS if radius * (1 - math.cos(step / 2)) <= sag), _STEPS[-1])


def _multiples(low: float, high: float, step: float) -> Array:
    """The ends and the multiples of the step between them, among which are a torus's or a sphere's extremes."""
    inner = np.arange(math.floor(low / step + 0.01) + 1, math.ceil(high / step - 0.01)) * step
    return np.concatenate(([low], inner, [high]))


def _turning(rows: Array) -> float:
    """The greatest angle through which a row (rows, n, 3) of control points turns."""
    legs = unit(np.diff(rows, axis=1))
    bends = np.arctan2(norm(cross(legs[:, 1:], legs[:, :-1])), dot(legs[:, 1:], legs[:, :-1]))
    return float(bends.sum(axis=1).max())
