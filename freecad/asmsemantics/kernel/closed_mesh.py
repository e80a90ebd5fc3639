"""A coarse mesh of a whole solid, whose faces share their corners."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ..model.assembly import Brep, Component
from ..model.known import Known
from .brep import load
from .mesh import Mesh
from .stored_jobs import run_stored
from .workers import Failure

# `Shape.tessellate` cuts every circle into over a hundred chords, however small; this allows about sixteen.
_ANGULAR_DEFLECTION = 0.8
_LEAST_DEFLECTION = 0.025
_DEFLECTION_FOR_SIZE = 1e-4


def closed_mesh(brep: Brep, deflection: float, angle: float = _ANGULAR_DEFLECTION) -> Mesh:
    """Call it through `run_jobs`. Raises ValueError where the kernel gives no triangles."""
    import MeshPart

    shape = load(brep).copy()
    # The mesher's points have single precision, so it works about the origin.
    middle = shape.Vertexes[0].Point if shape.Vertexes else shape.BoundBox.Center
    shape.translate(-middle)
    made = MeshPart.meshFromShape(Shape=shape, LinearDeflection=deflection, AngularDeflection=angle, Segments=True)
    points, corners = made.Topology
    if not corners:
        raise ValueError("it could not be meshed")
    numbers = np.zeros(len(corners), dtype=np.int32)
    for segment in range(made.countSegments()):
        numbers[made.getSegment(segment)] = segment + 1
    vertices, triangles = np.array([tuple(point) for point in points]), np.array(corners, dtype=np.int32)
    if np.linalg.det(vertices[triangles]).sum() < 0:  # stored inside out
        triangles = triangles[:, ::-1]
    return Mesh(vertices + tuple(middle), triangles, numbers, deflection)


def closed_meshes(known: Known, components: Iterable[Component]) -> dict[str, Mesh | Failure]:
    """The mesh of each distinct shape, in its own frame, by `solid.key`."""
    shapes = sorted({part.solid.key: part for part in components}.values(), key=lambda part: -len(part.brep.data))
    jobs = {
        part.solid.key: (part.brep, max(_LEAST_DEFLECTION, _DEFLECTION_FOR_SIZE * part.solid.size)) for part in shapes
    }
    meshes = run_stored(known, closed_mesh, jobs)
    # The mesher can hang on a face with one setting and not with another.
    failed = [key for key, mesh in meshes.items() if isinstance(mesh, Failure)]
    again = run_stored(known, closed_mesh, {key: (jobs[key][0], 4 * jobs[key][1], 0.5) for key in failed})
    return meshes | again
