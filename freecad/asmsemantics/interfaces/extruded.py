"""Overlaps whose faces all run along one direction or square to it, as between cut sheets: areas times heights.

Seen along that direction, the walls divide the plane into cells, and one line through a cell speaks for all of it.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from ..geometry import boxes
from ..geometry.batches import connected, distinct, thinned
from ..geometry.domains import Region
from ..geometry.frames import Array, Frame, norm
from ..geometry.tables import CYLINDER, PLANE
from .lumps import Lump, width
from .pair import Pair, Side
from .stretches import Stretches, stretches

_SQUARE = 1e-5  # radians
_MOST_WALLS = 600


@dataclass
class _Wall:
    side: int
    face: int
    trace: Region
    heights: tuple[float, float]


def extruded(pair: Pair, witnesses: Array) -> list[Lump] | None:
    """All the lumps, or None unless every witness lies in one that is extruded."""
    near = [side.near(side.faces.boxes, 0.0) for side in (pair.a, pair.b)]
    frame = _direction(pair, near, witnesses)
    if frame is None:
        return None
    shared = boxes.moved(boxes.common(pair.a.solid.box, boxes.moved(pair.b.solid.box, pair.b.frame)), frame.inverse())
    window = shapely.box(*shared[0, :2] - 0.1, *shared[1, :2] + 0.1)
    upright, others = [], []
    for side, faces in zip((pair.a, pair.b), near):
        seen = frame.inverse() @ side.frame
        is_wall, is_cap = _roles(side, faces, seen)
        if is_wall.sum() > _MOST_WALLS:
            return None
        others.append(boxes.moved(side.faces.boxes[faces[~is_wall & ~is_cap]], seen))
        upright += [(side, face, seen) for face in faces[is_wall].tolist()]
    strangers, local = boxes.grown(np.concatenate(others), -pair.tolerance / 2), frame.local(witnesses)
    if boxes.holds(strangers, thinned(local, 60)[:, None]).any():  # as the cells would show, at far greater cost
        return None
    walls = [_wall(*each) for each in upright]
    lines = shapely.union_all([window.exterior, *(wall.trace for wall in walls)], grid_size=1e-6)
    cells = shapely.get_parts(shapely.polygonize(shapely.get_parts(lines)))
    # Between the walls of a contact lies a sliver.
    cells = cells[shapely.area(cells) > shapely.length(cells) * pair.tolerance / 2]
    places = shapely.get_coordinates(shapely.point_on_surface(cells))
    found, senseless = stretches(pair, places @ frame.rotation[:, :2].T, np.tile(frame.axis, (len(places), 1)))
    found = found.take(found.ends[:, 1] - found.ends[:, 0] > pair.tolerance)
    if senseless.any() or not len(found.line):
        return None
    cells, tree = cells[found.line], shapely.STRtree(cells[found.line])
    if _meeting(tree, found, strangers)[0].size:
        return None
    if len(distinct(_meeting(tree, found, boxes.around(local, local, 4 * pair.tolerance))[0])) < len(local):
        return None
    return list(_lumps(pair, frame, cells, tree, found, walls))


def _direction(pair: Pair, near: list[Array], witnesses: Array) -> Frame | None:
    """The direction of extrusion: along the round faces at the witnesses, or across the overlap's flattest plane."""
    axes, normals = [], []
    for side, faces in zip((pair.a, pair.b), near):
        points = side.frame.local(thinned(witnesses, 60))
        row, face = np.nonzero(boxes.holds(side.faces.roomy_boxes[faces], points[:, None]))
        on = np.abs(side.faces.project(faces[face], points[row]).distance) < 3 * pair.tolerance
        touched = distinct(faces[face[on | (side.faces.kinds[faces[face]] == PLANE)]])
        kinds = side.faces.kinds[touched]
        if (kinds > CYLINDER).any():
            return None
        axes.append(side.frame.directions(side.faces.axes[touched[kinds == CYLINDER]]))
        normals.append(side.frame.directions(side.faces.axes[touched[kinds == PLANE]]))
    along, across = np.concatenate(axes), np.concatenate(normals)
    options = along[:1] if len(along) else thinned(across, 24)
    cosines = np.abs(options @ across.T)
    fits = ((cosines < _SQUARE) | (cosines > 1 - _SQUARE**2)).all(axis=1)
    options = options[fits & (np.abs(options @ along.T) > 1 - _SQUARE**2).all(axis=1)]
    if not len(options):
        return None
    return Frame.along((0, 0, 0), options[np.ptp(witnesses @ options.T, axis=0).argmin()])


def _roles(side: Side, faces: Array, seen: Frame) -> tuple[Array, Array]:
    axes, kinds = seen.directions(side.faces.axes[faces]), side.faces.kinds[faces]
    upright, lying = norm(axes[:, :2]) < 2 * _SQUARE, np.abs(axes[:, 2]) < 2 * _SQUARE
    return np.where(kinds == PLANE, lying, (kinds == CYLINDER) & upright), (kinds == PLANE) & upright


def _wall(side: Side, index: int, seen: Frame) -> _Wall:
    face = side.solid.faces[index]
    rim = seen.points(face.boundary)
    if face.kind == "plane":
        x, y, _ = seen.directions(side.faces.axes[index])
        along = np.array((-y, x))
        places = rim[:, :2] @ along
        # A little longer, so that it surely crosses its neighbours.
        trace = shapely.LineString((rim[places.argmin(), :2] - along * 0.003, rim[places.argmax(), :2] + along * 0.003))
    else:
        trace = _arcs(side, index, seen)
    return _Wall(side.index, index, trace, (float(rim[:, 2].min()), float(rim[:, 2].max())))


def _arcs(side: Side, index: int, seen: Frame) -> Region:
    """A cylinder's arcs, with corners at the same angles on every cylinder, so that equal ones coincide."""
    face, radius = side.solid.faces[index], float(side.faces.radii[index])
    turn = seen.rotation @ side.faces.rotations[index]
    start, sign = np.arctan2(turn[1, 0], turn[0, 0]), np.sign(turn[2, 2])
    step = 2 * np.pi / (96 if radius < 8 else 288 * int(np.ceil(np.sqrt(radius / 40))))
    lines = []
    for part in shapely.get_parts(face.domain):
        low, high = sorted(start + sign * np.array(part.bounds[::2]))
        # A tangent neighbour runs beside the polygon, and crosses only these short spokes.
        spoke = radius + np.array(((-1,), (1,))) * (0.003 + radius * step * step / 8)
        lines += [spoke * (np.cos(end), np.sin(end)) for end in (low, high)]
        low, high = low - 0.003 / radius, high + 0.003 / radius
        angles = np.arange(np.floor(low / step), np.ceil(high / step) + 1) * step
        # The corners lie a little outside, so that the polygon has the circle's area.
        corners = np.stack((np.cos(angles), np.sin(angles)), axis=1) * radius * np.sqrt(step / np.sin(step))
        lines.append(corners)
    center = seen.points(side.faces.origins[index])[:2]
    return shapely.MultiLineString([line + center for line in lines])


def _meeting(tree: shapely.STRtree, found: Stretches, regions: Array) -> tuple[Array, Array]:
    """Indices (box, stretch) of the prisms that meet some boxes."""
    low, high = np.minimum(regions[:, 0], regions[:, 1]), np.maximum(regions[:, 0], regions[:, 1])
    box, row = tree.query(shapely.box(*low[:, :2].T, *high[:, :2].T), predicate="intersects")
    level = (low[box, 2] <= found.ends[row, 1]) & (found.ends[row, 0] <= high[box, 2])
    return box[level], row[level]


def _lumps(
    pair: Pair, frame: Frame, cells: Array, tree: shapely.STRtree, found: Stretches, walls: list[_Wall]
) -> Iterator[Lump]:
    i, j = tree.query(cells, predicate="dwithin", distance=pair.tolerance)
    joined = np.minimum(found.ends[i, 1], found.ends[j, 1]) - np.maximum(found.ends[i, 0], found.ends[j, 0]) > 1e-3
    labels = connected(len(cells), i[joined], j[joined])
    areas, heights, split = shapely.area(cells), found.ends[:, 1] - found.ends[:, 0], len(pair.a.faces.kinds)
    centers = np.column_stack((shapely.get_coordinates(shapely.centroid(cells)), found.ends.mean(axis=1)))
    traces = shapely.STRtree([wall.trace for wall in walls])
    for label in distinct(labels).tolist():
        rows = np.flatnonzero(labels == label)
        low, high = found.ends[rows, 0].min(), found.ends[rows, 1].max()
        shadow = shapely.union_all(cells[rows])
        sizes: tuple[dict[int, float], dict[int, float]] = ({}, {})
        for face, area in zip(found.faces[rows].ravel().tolist(), np.repeat(areas[rows], 2).tolist()):
            side, face = int(face >= split), face - split * (face >= split)
            sizes[side][face] = sizes[side].get(face, 0.0) + area
        outline = shapely.buffer(shadow.boundary, 1e-4, quad_segs=1)
        beside = traces.query(outline, predicate="intersects")
        for index, length in zip(beside, shapely.length(shapely.intersection(outline, traces.geometries[beside]))):
            wall = walls[index]
            height = min(high, wall.heights[1]) - max(low, wall.heights[0])
            if length > 0.008 and height > pair.tolerance:
                sizes[wall.side][wall.face] = float(length * height)
        total = sum(sizes[0].values()) + sum(sizes[1].values())
        first, second = ({face: size / total for face, size in side.items()} for side in sizes)

        volumes = areas[rows] * heights[rows]
        corners = thinned(shapely.get_coordinates(shapely.segmentize(shadow, shadow.length / 12)), 100)
        points = np.concatenate([np.column_stack((corners, np.full(len(corners), level))) for level in (low, high)])
        center = frame.points(volumes @ centers[rows] / volumes.sum())
        depth = _thickness(cells[rows], heights[rows])
        if depth > pair.tolerance:
            yield Lump(float(volumes.sum()), center, frame.points(points), (first, second), depth, "closed_form")


def _thickness(cells: Array, heights: Array) -> float:
    """The greatest that is both as high and as wide."""
    best = 0.0
    for height in thinned(np.unique(heights.round(6))[::-1], 6).tolist():
        if height > best:
            best = max(best, min(height, width(shapely.union_all(cells[heights > height - 1e-6]))))
    return best
