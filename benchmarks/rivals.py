"""What a FreeCAD user can do without the add-on: `scripts/python -m benchmarks.rivals reading|stock|mesh FILE`."""

import contextlib
import gzip
import sys
import tempfile
from itertools import combinations
from pathlib import Path

import FreeCAD as App
import Part

TOLERANCE = 0.01


def reading(file):
    """The file's visible solids."""
    if file.suffix.lower() == ".fcstd":
        tops = [obj for obj in App.openDocument(str(file)).Objects if obj.Visibility and not obj.Parents]
        return [solid for top in tops for solid in Part.getShape(top).Solids]
    if file.suffix.lower() != ".stpz":
        return Part.read(str(file)).Solids
    with tempfile.TemporaryDirectory() as folder:
        unpacked = Path(folder, "model.step")
        unpacked.write_bytes(gzip.decompress(file.read_bytes()))
        return reading(unpacked)


def stock(file):
    """The kernel's distance for each pair whose boxes meet, and its Boolean for each that touches."""
    boxed = [(solid, solid.BoundBox) for solid in reading(file)]
    for _, box in boxed:
        box.enlarge(TOLERANCE / 2)
    for (a, box_a), (b, box_b) in combinations(boxed, 2):
        with contextlib.suppress(Part.OCCError, RuntimeError, ValueError):
            if box_a.intersect(box_b) and a.distToShape(b)[0] <= TOLERANCE:
                a.common(b)


def mesh(file):
    """Which meshes collide. It cannot tell a contact from a clash."""
    import trimesh

    scene = trimesh.collision.CollisionManager()
    for number, solid in enumerate(reading(file)):
        points, triangles = solid.tessellate(0.05)
        if triangles:
            scene.add_object(str(number), trimesh.Trimesh([tuple(point) for point in points], triangles, process=False))
    scene.in_collision_internal(return_names=True)


if __name__ == "__main__":
    {"reading": reading, "stock": stock, "mesh": mesh}[sys.argv[1]](Path(sys.argv[2]))
