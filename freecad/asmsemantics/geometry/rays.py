"""Where rays cross a solid's true faces, and from that, what lies inside it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .batches import along_lines, firsts
from .boxes import box_of, grown, holds
from .frames import Array, dot, unit
from .solid import Solid
from .tables import CONE, CYLINDER, FREEFORM, PLANE, SPHERE, TORUS, FaceTable, Feet

FAR = 1e9
# Directions that no designer uses, so that rays neither run along faces nor follow edges.
SKEW = unit([(0.5377, 0.4231, 0.7293), (-0.6719, 0.6101, 0.4199), (0.3541, -0.7789, 0.5177)])
# Two hits of one sense this close are one crossing, at an edge that both of its faces claim.
_SAME_CROSSING = 0.05


class Hits(NamedTuple):
    ray: Array
    at: Array  # the ray's parameter
    face: Array
    normal: Array  # out of the material

    def take(self, rows: Array) -> Hits:
        rows = rows.nonzero()[0] if rows.dtype == bool else rows
        return Hits(self.ray[rows], self.at[rows], self.face[rows], self.normal.take(rows, 0))


class FlatCrossing(NamedTuple):
    at: float  # the parameter of the bundle's middle
    normal: Array  # out of the material
    hits: Array  # which rays meet the face


def cast(faces: FaceTable, origins: Array, directions: Array, start: Array | float, end: Array | float) -> Hits:
    """Every crossing of the rays, which have unit directions, between two distances. In no order."""
    starts, ends = np.zeros(len(origins)) + start, np.zeros(len(origins)) + end
    ray, face = faces.tree.crossing(origins, directions, starts, ends)
    free = faces.kinds[face] == FREEFORM
    if not free.any():
        return _canonical(faces, ray, face, origins, directions, starts, ends)
    hits = _canonical(faces, ray[~free], face[~free], origins, directions, starts, ends)
    faces.cells.load(face[free])
    some = ray[free][firsts(ray[free])]
    ray, at, face, uv, normal = faces.cells.cast(origins[some], directions[some], starts[some], ends[some])
    ray = some[ray]
    kept = (at >= starts[ray]) & (at <= ends[ray]) & faces.covers(face, uv)
    more = Hits(ray, at, face, normal * faces.senses[face, None]).take(kept)
    return Hits(*map(np.concatenate, zip(hits, more)))


def traverse(faces: FaceTable, origins: Array, directions: Array) -> tuple[Hits, Array, Array]:
    """Whole lines: their hits in order, whether each enters the material, and which lines make no sense.

    A line makes no sense where it slips between two faces, or where the solid is broken.
    """
    hits = cast(faces, origins, directions, -FAR, FAR)
    if not len(hits.ray):
        return hits, np.zeros(0, dtype=bool), np.zeros(len(origins), dtype=bool)
    hits = hits.take(along_lines(hits.ray, hits.at))
    enters = dot(hits.normal, directions.take(hits.ray, 0)) < 0
    first = firsts(hits.ray)
    wrong = first & ~enters
    wrong[:-1] |= first[1:] & enters[:-1]
    wrong[-1:] |= enters[-1:]
    wrong[1:] |= ~first[1:] & (enters[1:] == enters[:-1]) & (hits.at[1:] - hits.at[:-1] > _SAME_CROSSING)
    senseless = np.zeros(len(origins), dtype=bool)
    senseless[hits.ray[wrong]] = True
    return hits, enters, senseless


def contains(faces: FaceTable, points: Array) -> tuple[Array, Array]:
    """Which points lie in the material, and for which no line could tell."""
    inside, unknown = np.zeros(len(points), dtype=bool), holds(faces.box, points)
    for direction in SKEW:
        if not len(rows := unknown.nonzero()[0]):
            break
        hits, enters, senseless = traverse(faces, points.take(rows, 0), direction[None].repeat(len(rows), 0))
        within = (hits.ray[1:] == hits.ray[:-1]) & enters[:-1] & (hits.at[:-1] < 0) & (hits.at[1:] >= 0)
        sure = hits.ray[:-1][within]
        inside[rows[sure[~senseless[sure]]]] = True
        unknown[rows] = senseless
    return inside, unknown


def spans(faces: FaceTable, origins: Array, directions: Array) -> list[list[tuple[float, float]]]:
    """For each line, the stretches of its parameter that lie in the material, rising."""
    hits, enters, _ = traverse(faces, origins, directions)
    found: list[list[tuple[float, float]]] = [[] for _ in origins]
    for row in np.flatnonzero((hits.ray[1:] == hits.ray[:-1]) & enters[:-1] & ~enters[1:]).tolist():
        found[hits.ray[row]].append((float(hits.at[row]), float(hits.at[row + 1])))
    return found


def flat_crossings(solid: Solid, origins: Array, direction: Array, start: float, end: float) -> Iterator[FlatCrossing]:
    """Where a bundle of parallel rays meets flat faces. It needs no table of the whole solid, as `cast` does."""
    box = grown(box_of(np.concatenate((origins + start * direction, origins + end * direction))), 1e-3)
    for face in (solid.faces[index] for index in solid.face_tree.meeting(box[None])[1].tolist()):
        if face.kind == "plane" and abs(slope := float(face.canonical.axis @ direction)) > 1e-9:
            at = -face.canonical.distance(origins) / slope
            if start <= (middle := float(at.mean())) <= end:
                hits = face.covers(face.canonical.uv(origins + at[:, None] * direction))
                if hits.any():
                    yield FlatCrossing(middle, face.outward, hits)


def _canonical(
    faces: FaceTable, ray: Array, face: Array, origins: Array, directions: Array, starts: Array, ends: Array
) -> Hits:
    if not len(ray):
        return Hits(ray, np.empty(0), face, np.empty((0, 3)))
    # From here on, coordinates are in rows (3, n).
    origins, directions, surfaces = origins.T.take(ray, 1), directions.T.take(ray, 1), faces.surfaces.take(face)
    origin, direction, kinds = surfaces.local(origins), surfaces.turned(directions), faces.kinds[face]
    rows, ats = [], []
    with np.errstate(all="ignore"):
        for chosen, solve in (
            (kinds == PLANE, _plane_roots),
            ((kinds >= CYLINDER) & (kinds <= SPHERE), _quadric_roots),
            (kinds == TORUS, _torus_roots),
        ):
            if len(some := chosen.nonzero()[0]):
                roots, own = solve(faces, face[some], origin.take(some, 1), direction.take(some, 1)), ray[some]
                within = ((roots >= starts[own]) & (roots <= ends[own])).ravel().nonzero()[0]
                rows.append(some.take(within, mode="wrap"))
                ats.append(roots.take(within))
    row, at = np.concatenate(rows), np.concatenate(ats)
    # The box spares most faces their domain, which is slow to build.
    box, points = faces.roomy_columns.take(face[row], 1), origins.take(row, 1) + directions.take(row, 1) * at
    near = (~((points < box[:3]) | (points > box[3:])).any(axis=0)).nonzero()[0]
    row, at = row[near], at[near]
    if not len(row):
        return Hits(row, at, row, np.empty((0, 3)))
    feet, face = Feet(surfaces.take(row), origin.take(row, 1) + direction.take(row, 1) * at), face[row]
    # The equations also hold on a cone's other half and a torus's spindle.
    kept = (np.abs(feet.distance) < 1e-4) & faces.covers(face, feet.uv)
    return Hits(ray[row], at, face, feet.normal).take(kept)


def _plane_roots(faces: FaceTable, face: Array, origin: Array, direction: Array) -> Array:
    return (-origin[2] / direction[2])[None]


def _quadric_roots(faces: FaceTable, face: Array, origin: Array, direction: Array) -> Array:
    """Of x² + y² + k z² = r²."""
    kinds = faces.kinds[face]
    k = np.where(kinds == CONE, -(np.tan(faces.half_angles[face]) ** 2), kinds == SPHERE)
    (x, y, z), (dx, dy, dz) = origin, direction
    a, b = dx * dx + dy * dy + k * dz * dz, x * dx + y * dy + k * z * dz
    c = x * x + y * y + k * z * z - faces.radii[face] ** 2
    q = -b - np.copysign(np.sqrt(b * b - a * c), b)
    return np.array((q / a, c / q))


def _torus_roots(faces: FaceTable, face: Array, origin: Array, direction: Array) -> Array:
    """Ferrari's method on t⁴ + p t² + q t + r, with t measured from the ray's nearest point to the centre."""
    origin, direction = np.ascontiguousarray(origin.T), np.ascontiguousarray(direction.T)
    shift = -dot(origin, direction)
    origin = origin + direction * shift[:, None]
    major, minor, z, dz = faces.major_radii[face] ** 2, faces.radii[face] ** 2, origin[:, 2], direction[:, 2]
    k = dot(origin, origin) - major - minor
    p, q, r = 2 * k + 4 * major * dz * dz, 8 * major * z * dz, k * k + 4 * major * (z * z - minor)

    # The greatest root of the resolvent m³ + 2 p m² + (p² - 4 r) m - q², which is never negative.
    third, half = -(p * p + 12 * r) / 9, (p**3 / 27 - 4 * p * r / 3 + q * q / 2)
    excess = half * half + third**3
    cube = np.cbrt(half + np.copysign(np.sqrt(np.abs(excess)), half))
    scale = np.sqrt(np.abs(third))
    three_real = 2 * scale * np.cos(np.arccos(np.clip(half / scale**3, -1, 1)) / 3)
    m = np.maximum(np.where(excess > 0, cube - third / cube, three_real) - 2 * p / 3, 0)
    root = np.sqrt(m)
    tilt = np.copysign(np.sqrt(np.maximum((p + m) ** 2 - 4 * r, 0)), q)  # q / root, also where both are 0
    wide, narrow = np.sqrt(2 * tilt - m - 2 * p), np.sqrt(-2 * tilt - m - 2 * p)
    t = np.array((wide - root, -wide - root, root + narrow, root - narrow)) / 2
    t -= np.clip((((t * t + p) * t + q) * t + r) / ((4 * t * t + 2 * p) * t + q), -1e-2, 1e-2)
    return t + shift
