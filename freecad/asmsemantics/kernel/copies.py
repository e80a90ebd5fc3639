"""Find the solids that a file stores as copies: one shape in several places, face for face."""

from __future__ import annotations

import bisect
import math
from collections.abc import Iterator
from dataclasses import dataclass

import FreeCAD as App
import numpy as np
import Part

from ..geometry.batches import thinned
from ..geometry.frames import Array, Frame
from ..model.assembly import Brep
from .brep import KERNEL_ERRORS, attribute, load

_SAME = 1e-6  # mm; a ten-thousandth of the default contact tolerance
_SAMPLED_VERTICES = 12
_ALONG_EDGE = (0.0, 0.29, 1.0)
_WITHIN_FACE = ((0.29, 0.37), (0.83, 0.71))


@dataclass(frozen=True, slots=True)
class Original:
    key: str
    frame: Frame  # lays it on the copy


def originals(breps: tuple[Brep, ...]) -> dict[str, Original]:
    """By key, for each that is a copy of another. Call it through `run_jobs`."""
    spreads = sorted((_spread(load(brep)), at) for at, brep in enumerate(breps))
    cuts = [at for at in range(1, len(spreads)) if spreads[at][0] - spreads[at - 1][0] > _SAME]
    runs = ([breps[at] for _, at in spreads[start:end]] for start, end in zip([0, *cuts], [*cuts, len(spreads)]))
    return {key: original for run in runs if len(run) > 1 for key, original in _copies_among(run)}


def _spread(shape: Part.Shape) -> float:
    """Of some of its vertices: cheap, and unequal for most shapes that are."""
    numbers = thinned(np.arange(shape.countElement("Vertex")) + 1, _SAMPLED_VERTICES).tolist()
    points = [tuple(shape.getElement(f"Vertex{number}").Point) for number in numbers]
    return float(np.linalg.norm(np.std(points or [(0, 0, 0)], axis=0)))


def _copies_among(breps: list[Brep]) -> Iterator[tuple[str, Original]]:
    firsts: list[tuple[float, str, Array]] = []
    # The one that lies squarest is the original, since its boxes are the tightest.
    for brep in sorted(breps, key=lambda brep: (round(load(brep).BoundBox.DiagonalLength, 3), brep.key)):
        try:
            points = _marks(load(brep))
        except KERNEL_ERRORS:
            continue
        spread = math.hypot(*points.std(axis=0))
        low, high = (bisect.bisect(firsts, (spread + margin,)) for margin in (-_SAME, _SAME))
        found = (Original(key, frame) for _, key, marks in firsts[low:high] if (frame := _motion(marks, points)))
        if original := next(found, None):
            yield brep.key, original
        else:
            bisect.insort(firsts, (spread, brep.key, points))


def _marks(shape: Part.Shape) -> Array:
    """Points (n, 3) that fix every edge and face, in the order of their numbers."""
    points = []
    for edge in shape.Edges:
        if not attribute(edge, "Degenerated"):
            first, last = attribute(edge, "ParameterRange")
            points += [Part.Edge.valueAt(edge, first + share * (last - first)) for share in _ALONG_EDGE]
    for face in shape.Faces:
        points += _face_marks(face, points[0] if points else App.Vector())
    return np.array([tuple(point) for point in points])


def _face_marks(face: Part.Face, corner: App.Vector) -> Iterator[App.Vector]:
    surface = attribute(face, "Surface")
    if isinstance(surface, Part.Plane):  # whose parameters an exporter chooses anew for each copy
        normal = Part.Face.normalAt(face, 0, 0)
        yield corner + normal * (normal.dot(surface.Position - corner) + 1)
        return
    u0, u1, v0, v1 = attribute(face, "ParameterRange")
    for u, v in ((u0 + s * (u1 - u0), v0 + t * (v1 - v0)) for s, t in _WITHIN_FACE):
        yield (point := surface.value(u, v))
        yield point + Part.Face.normalAt(face, u, v)
    if isinstance(surface, Part.BSplineSurface | Part.BezierSurface):
        yield from (pole for row in surface.getPoles() for pole in row)


def _motion(points: Array, images: Array) -> Frame | None:
    """The rigid motion that takes each point to its image, if there is one."""
    if points.shape != images.shape:
        return None
    start, end = points.mean(axis=0), images.mean(axis=0)
    left, _, right = np.linalg.svd((images - end).T @ (points - start))
    rotation = left * (1, 1, np.sign(np.linalg.det(left @ right))) @ right
    # Square stays square: rounding noise would keep equal pairs from sharing their results.
    rotation = rotation.round() + 0.0 if np.abs(rotation - rotation.round()).max() < 1e-10 else rotation
    frame = Frame(rotation, end - rotation @ start)
    return frame if np.abs(frame.points(points) - images).max() < _SAME else None
