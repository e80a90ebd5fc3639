"""Tell which placements of a large solid show the same geometry within a box, as a panel does at each of its bolts."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..geometry import boxes
from ..geometry.batches import find, firsts, in_grains, paired
from ..geometry.frames import Array, Frame, dot, norm
from ..geometry.grouping import grouped
from ..geometry.rays import contains
from ..geometry.solid import Solid
from ..geometry.tables import CYLINDER, FREEFORM, PLANE, SPHERE, FaceTable, tables

_GRAIN = 1e-4  # mm
_TURN_GRAIN = 1e-7
# Projections on this decide the sign of an axis that has none of its own.
_SIGN = np.array((0.8147, 0.1270, 0.5658))


class Neighbourhood(NamedTuple):
    """Two with one key are the same within the box, with the faces that stand at the same places of their lists."""

    key: bytes | None  # None where that cannot be told
    faces: Array

    def renaming(self, other: Neighbourhood) -> dict[int, int]:
        return dict(zip(self.faces.tolist(), other.faces.tolist()))


def neighbourhoods(box: Array, large: Solid, frames: Sequence[Frame]) -> list[Neighbourhood]:
    """For each frame of the solid in the box's coordinates."""
    faces, edges = tables(large)
    rotations, origins = np.array([f.rotation for f in frames]), np.array([f.origin for f in frames])
    back = rotations.transpose(0, 2, 1), -np.einsum("nji,nj->ni", rotations, origins)
    near = boxes.each_moved(np.tile(box, (len(frames), 1, 1)), *back)

    edge_row, edge = edges.tree.meeting(near)
    edge_row, edge = edge_row[~edges.seams[edge]], edge[~edges.seams[edge]]
    # Whatever enters the box, the foot of the box's middle on it lies in this cube.
    cube = boxes.grown(np.tile(box.mean(axis=0), (2, 1)), math.dist(*box) / 2 + 0.1)
    of_edges, is_within = _edge_rows(cube, large, edge, rotations[edge_row], origins[edge_row])
    order = np.lexsort((*of_edges.T, edge_row))
    order = order[is_within[order]]
    edge_row, edge, of_edges = edge_row[order], edge[order], of_edges[order]
    is_new = firsts(edge_row) | _differ(of_edges)  # the arcs of one circle count once
    edge_row, edge, of_edges = edge_row[is_new], edge[is_new], of_edges[is_new]
    edge_ends = np.searchsorted(edge_row, np.arange(len(frames) + 1))

    row, face = faces.tree.meeting(near)
    probes = back[0] @ (box.mean(axis=0) + _SIGN * 0.0137) + back[1]
    # Faces on one surface are told apart by their edges. No two sets of whole numbers have the same sum of sines.
    bounded = paired(edge_row[:, None], edges.faces[edge], len(faces.kinds)).ravel()
    codes, places = np.unique(bounded, return_inverse=True)
    sums = np.bincount(places, np.sin(np.arange(len(edge)) + 1 - edge_ends[edge_row]).repeat(2), minlength=1)
    has_edge, place = find(codes, paired(row, face, len(faces.kinds)))
    rims = (has_edge * sums[place] * 1e12).astype(np.int64)
    of_faces = np.column_stack((rims, _face_rows(faces, face, rotations[row], origins[row], probes[row])))
    order = np.lexsort((*of_faces.T, row))
    row, face, of_faces = row[order], face[order], of_faces[order]
    face_ends = np.searchsorted(row, np.arange(len(frames) + 1))

    is_told = np.diff(face_ends) > 0
    is_told[row[(faces.kinds[face] == FREEFORM) | ~(firsts(row) | _differ(of_faces))]] = False
    # Faces that are near only by their boxes are the same for a buried part as for one in a pocket.
    is_buried = np.zeros(len(frames), dtype=bool)
    is_buried[is_told] = contains(faces, probes[is_told])[0]
    found = []
    for index in range(len(frames)):
        some, others = slice(*face_ends[index : index + 2]), slice(*edge_ends[index : index + 2])
        key = b"/".join(each.tobytes() for each in (of_faces[some], of_edges[others], is_buried[index]))
        found.append(Neighbourhood(key if is_told[index] else None, face[some]))
    return found


def _face_rows(faces: FaceTable, face: Array, turn: Array, shift: Array, probes: Array) -> Array:
    kinds, axis, origin = faces.kinds[face], _turned(turn, faces.axes[face]), _turned(turn, faces.origins[face]) + shift
    along = axis * dot(origin, axis)[:, None]
    origin = np.where((kinds == PLANE)[:, None], along, origin - along * (kinds == CYLINDER)[:, None])
    axis *= np.where((kinds == CYLINDER) | (kinds > SPHERE), np.sign(axis @ _SIGN), kinds != SPHERE)[:, None]
    # Near edges bound a face, but without any only this tells whether it is there.
    present = (kinds != FREEFORM) & faces.covers(face, faces.project(face, probes).uv)
    sizes = faces.radii[face], faces.major_radii[face], faces.half_angles[face] * 1000
    return _rounded(np.column_stack((kinds, faces.senses[face], present, *sizes, origin)), axis)


def _edge_rows(box: Array, large: Solid, edge: Array, turn: Array, shift: Array) -> tuple[Array, Array]:
    """And which may lie in the box. A straight edge is cut to it, so that all places along a rail are alike."""
    points, sizes, axes = (column[edge] for column in _edge_marks(large))
    points, axes = np.einsum("nij,nkj->nki", turn, points) + shift[:, None], _turned(turn, axes)
    is_within, lines = np.ones(len(edge), dtype=bool), np.flatnonzero(tables(large)[1].counts[edge] == 1)
    start, step = points[lines, 0], points[lines, 2] - points[lines, 0]
    shares = (box - start[:, None]) / np.where(np.abs(step) < 1e-12, 1e-12, step)[:, None]
    low, high = shares.min(axis=1).max(axis=1).clip(0), np.minimum(shares.max(axis=1).min(axis=1), 1)
    is_within[lines] = low <= high
    ends = np.where((step @ _SIGN > 0)[:, None], np.stack((low, low, high), 1), np.stack((high, high, low), 1))
    points[lines], sizes[lines] = start[:, None] + step[:, None] * ends.clip(0, 1)[..., None], 0.0
    return _rounded(np.column_stack((points.reshape(-1, 9), sizes)), axes * np.sign(axes @ _SIGN)[:, None]), is_within


def _differ(rows: Array) -> Array:
    """From the row before."""
    return np.append(True, (rows[1:] != rows[:-1]).any(axis=1))[: len(rows)]


def _turned(rotations: Array, vectors: Array) -> Array:
    return np.einsum("nij,nj->ni", rotations, vectors)


def _rounded(lengths: Array, directions: Array) -> Array:
    return in_grains(np.column_stack((lengths / _GRAIN, directions / _TURN_GRAIN)))


@lru_cache(maxsize=8)
def _edge_marks(solid: Solid) -> tuple[Array, Array, Array]:
    """For each edge three points, a size and an axis. A whole circle's do not depend on where it starts or is split."""
    edges = tables(solid)[1]
    last = edges.starts + edges.counts
    middles = np.add.reduceat(edges.points, edges.starts) / (edges.counts + 1)[:, None] if len(last) else edges.points
    points = np.stack((edges.points[edges.starts], middles, edges.points[last]), axis=1)
    covered = np.append(0, norm(np.diff(edges.points, axis=0)).cumsum())
    sizes, axes = covered[last] - covered[edges.starts], np.zeros((len(last), 3))
    arcs = ((index, edge.faces, edge.circle) for index, edge in enumerate(solid.edges) if edge.circle)
    circles = grouped(((faces, round(c.radius, 5), *c.center.round(5).tolist()), (at, c)) for at, faces, c in arcs)
    for pieces in circles.values():
        circle = pieces[0][1]
        is_flat = all(abs(piece.axis @ circle.axis) > 1 - 1e-12 for _, piece in pieces)
        if is_flat and sum(piece.sweep for _, piece in pieces) > math.tau - 1e-9:
            rows = [index for index, _ in pieces]
            points[rows], sizes[rows], axes[rows] = circle.center, circle.radius, circle.axis
    return points, sizes, axes
