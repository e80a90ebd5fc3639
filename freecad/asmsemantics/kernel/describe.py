"""Read a solid once into plain data: canonical surfaces, maximal faces and edges as polylines."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np
import Part

from ..geometry import boxes
from ..geometry.disjoint_sets import DisjointSets
from ..geometry.fitting import FIT_TOLERANCE
from ..geometry.frames import Array, Frame, cross
from ..geometry.freeform import Freeform
from ..geometry.grouping import grouped
from ..geometry.solid import DEFLECTION, Edge, Face, Solid
from ..geometry.surfaces import Surface
from ..model.assembly import Brep
from .brep import attribute, load
from .curves import read_edge
from .surfaces import read_surface

_SAMPLING_ERROR = 0.005  # of a face's size


@dataclass
class _FileFace:
    """One face as the file has it."""

    number: int
    surface: Surface | Freeform
    sense: int
    trim: tuple[Array, ...]
    edges: list[tuple[int, bool]]
    box: Array
    group: int


def describe(brep: Brep) -> Solid:
    """A solid's boundary as plain data. Raises ValueError for one that has no volume."""
    shape = load(brep)
    volume = shape.Volume
    if not (math.isfinite(volume) and abs(volume) > 1e-9):
        raise ValueError("it has no volume")
    edges: list[Edge] = []
    pieces = _read_pieces(shape, edges)
    if volume < 0:  # stored inside out
        for piece in pieces:
            piece.sense, piece.edges = -piece.sense, [(edge, not forward) for edge, forward in piece.edges]
    owners: list[list[_FileFace]] = [[] for _ in edges]
    for piece in pieces:
        for edge, _ in piece.edges:
            owners[edge].append(piece)
    groups = _merge(pieces, owners)
    edges = [Edge(e.kind, e.points, tuple(sorted({p.group for p in by})), e.circle) for e, by in zip(edges, owners)]
    faces = tuple(_face(index, group, edges) for index, group in enumerate(groups))
    return Solid(brep.key, faces, tuple(edges), abs(volume), np.array(tuple(shape.CenterOfMass)))


def _read_pieces(shape: Part.Shape, edges: list[Edge]) -> list[_FileFace]:
    known: dict[int, list[tuple[Part.Edge, int | None]]] = {}

    def index_of(edge: Part.Edge) -> int | None:
        alike = known.setdefault(Part.Shape.hashCode(edge), [])
        for other, index in alike:
            if Part.Shape.isSame(other, edge):
                return index
        line = read_edge(edge)
        alike.append((edge, None if line is None else len(edges)))
        if line is not None:
            edges.append(line)
        return alike[-1][1]

    pieces = []
    for number, face in enumerate(shape.Faces, 1):
        used = ((index_of(edge), attribute(edge, "Orientation") != "Reversed") for edge in attribute(face, "Edges"))
        uses = [(index, forward) for index, forward in used if index is not None]
        boundary = np.concatenate([edges[index].points for index, _ in uses]) if uses else np.empty((0, 3))
        surface, sense, trim = read_surface(face, boundary)
        pieces.append(_FileFace(number, surface, sense, trim, uses, _box(face, surface, boundary), number - 1))
    return pieces


def _box(face: Part.Face, surface: Surface | Freeform, boundary: Array) -> Array:
    stored = None if surface.kind in ("plane", "cylinder", "cone") else face.Surface
    if (stored is None or isinstance(stored, Part.SurfaceOfExtrusion)) and len(boundary):
        return boxes.grown(boxes.box_of(boundary), DEFLECTION)
    bound = face.BoundBox
    box = np.array(((bound.XMin, bound.YMin, bound.ZMin), (bound.XMax, bound.YMax, bound.ZMax)))
    if stored is None or isinstance(stored, Part.BSplineSurface | Part.Sphere | Part.Toroid):
        return box
    # The kernel bounds any other surface by a grid of samples, which misses its extremes.
    box = boxes.grown(boxes.box_of(np.concatenate((box, boundary))), _SAMPLING_ERROR * bound.DiagonalLength)
    if isinstance(surface, Freeform):
        poles = surface.poles.reshape(-1, 4)
        return boxes.common(box, boxes.box_of(poles[:, :3] / poles[:, 3:]))
    return box


def _merge(pieces: list[_FileFace], owners: list[list[_FileFace]]) -> list[list[_FileFace]]:
    """Group adjacent pieces of one surface, and set each piece's `group`."""
    merged = DisjointSets[int]()
    for sharing in owners:
        if len(sharing) == 2 and sharing[0].surface.kind == sharing[1].surface.kind:
            a, b = sorted(merged.leader(piece.number - 1) for piece in sharing)
            if a != b and _same_surface(pieces[a], pieces[b]):
                merged.join(b, to=a)
    groups = grouped((merged.leader(index), piece) for index, piece in enumerate(pieces))
    for index, group in enumerate(groups.values()):
        for piece in group:
            piece.group = index
    return list(groups.values())


def _same_surface(first: _FileFace, second: _FileFace) -> bool:
    a, b = first.surface, second.surface
    if isinstance(a, Freeform) or isinstance(b, Freeform):
        return False
    along = float(a.axis @ b.axis)
    if a.kind != "sphere" and abs(along) < 0.999999:
        return False
    if first.sense * second.sense * (along if a.kind == "plane" else 1) < 0:
        return False
    if max(abs(a.radius - b.radius), abs(a.major_radius - b.major_radius)) > FIT_TOLERANCE:
        return False
    if a.kind in ("sphere", "torus") and math.dist(a.origin, b.origin) > FIT_TOLERANCE:
        return False
    both = np.concatenate((first.box, second.box))
    probes = both.mean(axis=0) + np.ptp(both, axis=0) / 2 * _CORNERS
    return bool(np.abs(a.distance(probes) * first.sense - b.distance(probes) * second.sense).max() < FIT_TOLERANCE)


_CORNERS = np.array([(x, y, z) for x in (-1, 1) for y in (-1, 1) for z in (-1, 1)])


def _face(index: int, group: list[_FileFace], edges: list[Edge]) -> Face:
    first = group[0]
    uses = [(edges[edge], forward) for piece in group for edge, forward in piece.edges if not edges[edge].is_seam]
    box = first.box if len(group) == 1 else boxes.box_of(np.concatenate([piece.box for piece in group]))
    surface = first.surface
    if isinstance(surface, Surface) and surface.kind == "sphere":
        surface = _upright(surface, [edge for edge, _ in uses])
    boundary, forward = tuple(edge for edge, _ in uses), tuple(forward for _, forward in uses)
    return Face(index, tuple(p.number for p in group), surface, first.sense, boundary, forward, box, first.trim)


def _upright(sphere: Surface, boundary: list[Edge]) -> Surface:
    """The sphere with the axis of its longest rim, which keeps the poles off the boundary where that can be."""
    circles = [edge.circle for edge in boundary if edge.circle]
    if not circles:
        return sphere
    axis = max(circles, key=lambda circle: circle.radius * circle.sweep).axis
    if math.hypot(*cross(axis, sphere.axis)) < 1e-9:
        return sphere
    return replace(sphere, frame=Frame.along(sphere.origin, axis))
