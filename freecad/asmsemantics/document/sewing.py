"""Shells from loose faces, as IGES stores them."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Iterator

import numpy as np
import Part

from ..geometry import boxes
from ..geometry.batches import connected
from ..geometry.grouping import grouped

# IGES stores each face by itself. Their edges are this far apart at most.
_TOLERANCE = 0.01


def sewn(faces: list[Part.Face]) -> Part.Shape:
    shape = Part.Shape(Part.makeCompound(faces).copy())
    shape.sewShape(_TOLERANCE)
    return shape


def shells_of(faces: list[Part.Face]) -> tuple[list[Part.Shape], bool]:
    """The shells, and whether it is in doubt which face is whose.

    Where parts touch, four faces can meet in one edge. A file lists its faces part by part, so each joins the next.
    """
    meetings = _meetings(faces)
    if not (crowded := [each for each in meetings if len(each) > 2]):
        return _shells(faces), False
    links = np.array([pair for each in meetings for pair in zip(each[::2], each[1::2])])
    part_of = connected(len(faces), *links.T).tolist()
    parts = grouped((part_of[face], face) for face in range(len(faces)))
    # Where an edge is in two pieces on its other face, only sewing can tell what belongs together.
    unsure = {part_of[each[-1]] for each in meetings if len(each) % 2}
    groups = grouped((-1 if part_of[number] in unsure else part_of[number], face) for number, face in enumerate(faces))
    is_in_doubt = False
    for each in crowded:
        is_scattered = any(parts[part_of[face]][-1] - part_of[face] >= len(parts[part_of[face]]) for face in each)
        owners = Counter(-1 if part_of[face] in unsure else part_of[face] for face in each)
        is_in_doubt |= is_scattered or max(owners.values()) > 2
    return [shell for group in groups.values() for shell in _shells(group)], is_in_doubt


def hollowed(shapes: list[Part.Shape]) -> list[Part.Shape]:
    """The shapes, where a shell that lies deep inside another has become its cavity."""
    closed = [number for number, shape in enumerate(shapes) if shape.ShapeType == "Shell" and shape.isClosed()]
    bounds = {number: shapes[number].BoundBox for number in closed}
    made: dict[int, Part.Shape | None] = dict(enumerate(shapes))
    for outer, inner in itertools.combinations(sorted(closed, key=lambda number: -bounds[number].DiagonalLength), 2):
        if (around := made[outer]) is not None and made[inner] is not None and bounds[outer].isInside(bounds[inner]):
            solid, void = Part.Solid(around), Part.Solid(shapes[inner])
            is_inside = solid.isInside(void.Vertexes[0].Point, _TOLERANCE, False)
            if is_inside and Part.makeCompound(solid.Shells).distToShape(shapes[inner])[0] > _TOLERANCE:
                made[outer], made[inner] = solid.cut(void).Solids[0], None
    return [shape for shape in made.values() if shape is not None]


def _shells(faces: list[Part.Face]) -> list[Part.Shape]:
    shape = sewn(faces)
    made = shape.childShapes() if shape.ShapeType == "Compound" else [shape]
    return [Part.Shell([each]) if each.ShapeType == "Face" else each for each in made]


def _meetings(faces: list[Part.Face]) -> list[list[int]]:
    """For each place where there is an edge, the faces that end there, in order."""
    if not (rims := list(_rims(faces))):
        return []
    owners, centers, lengths = zip(*rims)
    places, sizes = np.array(centers), np.array(lengths)
    near = boxes.around(places, places, _TOLERANCE)
    i, j = boxes.BoxTree(near).meeting(near)
    alike = np.abs(sizes[i] - sizes[j]) < 4 * _TOLERANCE
    labels = connected(len(places), i[alike], j[alike]).tolist()
    return list(grouped(zip(labels, owners)).values())


def _rims(faces: list[Part.Face]) -> Iterator[tuple[int, tuple[float, ...], float]]:
    """The face, the centre and the length of each edge that needs a second face."""
    for number, face in enumerate(faces):
        for edge in face.Edges:
            if not edge.Degenerated and not edge.isSeam(face):
                yield number, tuple(edge.CenterOfMass), edge.Length
