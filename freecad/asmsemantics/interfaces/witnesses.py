"""Points that prove an overlap deeper than the tolerance.

Each solid's edges are moved into its material by the tolerance. If the solids overlap, such an edge enters the
other solid, or a round face makes a dent in it away from all edges.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..geometry import boxes
from ..geometry.batches import distinct, firsts, least_of_each, thinned
from ..geometry.frames import Array, dot, norm, unit
from ..geometry.rays import cast, contains
from .pair import Pair, Side, Undecided

_MOST = 400


def witnesses(pair: Pair, dents: Sequence[Array]) -> Array:
    """Points (n, 3) in both solids, at least one in each lump of overlap."""
    suspects = [*dents]
    for own, other in pair.both_ways:
        starts, ends, edge = _sunken_edges(own, pair.tolerance)
        if not len(edge):
            continue
        starts, ends = own.across.points(starts), own.across.points(ends)
        lengths, directions = norm(ends - starts), unit(ends - starts)
        hits = cast(other.faces, starts, directions, 0.0, lengths)
        # One crossing for each edge and face will do.
        hits = hits.take(least_of_each(edge[hits.ray] * len(other.faces.kinds) + hits.face, hits.ray))
        crossings = starts[hits.ray] + directions[hits.ray] * hits.at[:, None] - hits.normal * 1e-3
        suspects.append(other.frame.points(crossings))
        # An edge that crosses no face is wholly inside or wholly outside.
        whole = np.flatnonzero(firsts(edge))
        middles = (starts[whole] + ends[whole]) / 2
        within, unknown = contains(other.faces, middles)
        if unknown.sum() > max(2, len(middles) / 2):
            raise Undecided("a solid's faces do not enclose it")
        suspects.append(other.frame.points(middles[within]))
    points = thinned(np.concatenate([np.empty((0, 3)), *suspects]), _MOST)
    # At a sharp corner a moved edge can leave its own solid, so each point is tried in both.
    for side in (pair.b, pair.a):
        if len(points):
            points = points[contains(side.faces, side.frame.local(points))[0]]
    return points


def _sunken_edges(own: Side, depth: float) -> tuple[Array, Array, Array]:
    """The starts, ends and edges of the segments near the other solid."""
    edges = own.edges
    segment, edge = edges.segments(own.near(edges.boxes, -depth / 4))
    near = own.near(boxes.around(edges.points[segment], edges.points[segment + 1]), -depth / 4)
    segment, edge = segment[near], edge[near]
    if not len(edge):
        return np.empty((0, 3)), np.empty((0, 3)), edge
    corners = distinct(np.concatenate((segment, segment + 1)))
    owner = np.searchsorted(edges.starts, corners, side="right") - 1
    points = edges.points[corners]
    both = own.faces.normals(edges.faces[owner].T.ravel(), np.concatenate((points, points)))
    first, second = both[: len(points)], both[len(points) :]
    points = points - (first + second) * (depth / np.maximum(1 + dot(first, second), 0.15))[:, None]
    known = (dot(first, first) > 0.5) & (dot(second, second) > 0.5)
    at = np.searchsorted(corners, segment)
    kept = known[at] & known[at + 1]
    starts, ends, segment, edge = points[at[kept]], points[at[kept] + 1], segment[kept], edge[kept]
    # Each edge also stops short of its corners, where a third face bounds the material.
    steps = ends - starts
    trim = steps * np.minimum(3 * depth / (norm(steps) + 1e-30), 0.45)[:, None]
    starts = starts + trim * (segment == edges.starts[edge])[:, None]
    ends = ends - trim * (segment == edges.starts[edge] + edges.counts[edge] - 1)[:, None]
    return starts, ends, edge
