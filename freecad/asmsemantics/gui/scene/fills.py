"""Triangles for flat regions, for interfaces and for the cut face of a section."""

from __future__ import annotations

import math
from collections.abc import Iterable

import numpy as np
import shapely

from ...geometry.frames import Array, Frame
from ...kernel.mesh import Mesh
from ...model.interfaces import Patch

Triangles = Array  # (n, 3, 3): the corners of each
_NONE = np.empty((0, 3, 3))
_GRID = 1e-4  # ends of lines this close are joined
_TUBE_SIDES = 48


def of_patch(patch: Patch) -> Triangles:
    """In the patch's frame. Empty for the shapes that are drawn by their outline alone."""
    if patch.axis is None:
        return _NONE
    if patch.geometry == "plane":
        return enclosed(patch.outline, Frame.along(patch.origin, patch.axis))
    if patch.geometry == "cylinder" and patch.radii and patch.span and (patch.wrap or 0) > 2 * math.pi - 0.01:
        angles, radius = np.linspace(0, 2 * math.pi, _TUBE_SIDES + 1), sum(patch.radii) / 2
        low, high = (
            np.column_stack((radius * np.cos(angles), radius * np.sin(angles), np.full(len(angles), height)))
            for height in patch.span
        )
        halves = np.stack((low[:-1], low[1:], high[1:]), axis=1), np.stack((low[:-1], high[1:], high[:-1]), axis=1)
        return Frame.along(patch.origin, patch.axis).points(np.concatenate(halves))
    if patch.geometry == "cylinder" and patch.span and patch.outline:
        # Part of a tube: a strip from each piece of its outline to half its height.
        frame = Frame.along(patch.origin, patch.axis)
        rim = frame.local(np.concatenate([np.stack((line[:-1], line[1:]), axis=1) for line in patch.outline]))
        waist = rim * (1, 1, 0) + (0, 0, sum(patch.span) / 2)
        strips = np.stack((rim[:, 0], rim[:, 1], waist[:, 1]), 1), np.stack((rim[:, 0], waist[:, 1], waist[:, 0]), 1)
        return frame.points(np.concatenate(strips))
    return _NONE


def of_section(mesh: Mesh, plane: Frame) -> Triangles:
    """Where the plane z = 0 of a frame cuts a closed mesh."""
    return enclosed(section_outline(mesh, plane), plane)


def section_outline(mesh: Mesh, plane: Frame) -> Array:
    """The segments (n, 2, 3) around that."""
    corners = mesh.vertices[mesh.triangles]
    heights = plane.local(corners)[..., 2] - 10 * _GRID  # off the plane of symmetry, where seams lie
    above = heights > 0
    triangle, start = np.nonzero(above != np.roll(above, -1, axis=1))
    end = (start + 1) % 3
    share = heights[triangle, start] / (heights[triangle, start] - heights[triangle, end])
    crossings = corners[triangle, start] + (corners[triangle, end] - corners[triangle, start]) * share[:, None]
    # Faces are meshed one by one, so their borders meet only within the deflection.
    return _joined(crossings).reshape(-1, 2, 3)


def enclosed(outlines: Iterable[Array], plane: Frame) -> Triangles:
    """What lies inside an odd number of the outlines, which are in the plane z = 0 of the frame."""
    lines = [plane.local(line)[:, :2] for line in outlines if len(line) > 1]
    if not lines or not hasattr(shapely, "constrained_delaunay_triangles"):  # shapely 2.0 lacks it
        return _NONE
    try:
        region = shapely.build_area(shapely.union_all(shapely.MultiLineString(lines), grid_size=_GRID))
        flat = shapely.get_coordinates(shapely.constrained_delaunay_triangles(region)).reshape(-1, 4, 2)[:, :3]
    except shapely.errors.GEOSException:
        return _NONE
    return plane.points(np.concatenate((flat, np.zeros((len(flat), 3, 1))), axis=2))


def _joined(ends: Array) -> Array:
    """The ends (n, 3) of segments, with each loose end moved to the nearest other loose one."""
    _, places, counts = np.unique(np.round(ends / _GRID), axis=0, return_inverse=True, return_counts=True)
    loose = np.flatnonzero(counts[places.ravel()] == 1)
    if 2 <= len(loose) <= 2000:
        distances = np.linalg.norm(ends[loose, None] - ends[None, loose], axis=2)
        distances[loose[:, None] // 2 == loose[None] // 2] = np.inf
        ends = ends.copy()
        ends[loose] = ends[loose[np.minimum(distances.argmin(axis=1), np.arange(len(loose)))]]
    return ends
