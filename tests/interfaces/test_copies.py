"""Solids that a file stores as copies share one shape; those that merely look alike do not."""

import math

import numpy as np
import Part
import pytest
from FreeCAD import Vector

from tests.scenes import analyze_shapes, box, cylinder, random_pose


def bracket(hole=3.0, at=12.0):
    return box((40, 20, 5)).fuse(box((5, 8, 15))).cut(cylinder(hole, 5, (at, 10, 0))).Solids[0]


def baked(shape, seed):
    """In a random pose, with that pose in its own coordinates."""
    copy = shape.copy()
    copy.transformShape(random_pose(seed).toMatrix(), True)
    return copy


def dome(height):
    """Its rim and its edges are the same at any height."""
    top = Part.BSplineSurface()
    poles = [[Vector(10 * i, 10 * j, 5 + height * (i == j == 1)) for j in range(3)] for i in range(3)]
    top.buildFromPolesMultsKnots(poles, (3, 3), (3, 3), (0, 1), (0, 1), False, False, 2, 2)
    return top.toShape().extrude(Vector(0, 0, -5))


@pytest.mark.parametrize("make", [bracket, lambda: dome(4), lambda: cylinder(3, 20), lambda: Part.makeSphere(5)])
def test_copies_share_a_shape_and_keep_their_places_and_faces(make):
    shapes = {f"copy{seed}": baked(make(), seed) for seed in range(3)}
    analysis = analyze_shapes(shapes)
    assert len({each.brep.key for each in analysis.snapshot.occurrences}) == 3
    assert len(analysis.assembly.by_shape) == 1
    for part in analysis.assembly:
        assert part.center == pytest.approx(tuple(shapes[part.id].Solids[0].CenterOfMass), abs=1e-5)
        for face in (face for face in part.solid.faces if face.edges):
            own = shapes[part.id].getElement(part.face_names((face.index,))[0])
            assert own.distToShape(Part.Vertex(Vector(*part.frame.points(face.boundary[1]))))[0] < 1e-5


@pytest.mark.parametrize(
    "first, second",
    [
        (bracket, lambda: bracket(hole=3.001)),
        (bracket, lambda: bracket(at=12.001)),
        (bracket, lambda: bracket().mirror(Vector(), Vector(1, 0, 0))),
        (lambda: dome(4), lambda: dome(4.01)),
    ],
)
def test_near_copies_keep_their_own_shapes(first, second):
    assert len(analyze_shapes({"a": first(), "b": baked(second(), 1)}).assembly.by_shape) == 2


def test_each_copy_has_its_own_interfaces():
    plate = box((60, 20, 5))
    pins = {f"pin{n}": cylinder(3, 10, (10 + 20 * n, 10, height)) for n, height in enumerate((5, 4, 5.2))}
    analysis = analyze_shapes({"plate": plate, **pins}, seed=2)
    contact, overlap, gap = (analysis.interfaces.between("plate", name)[0] for name in pins)
    assert len(analysis.assembly.by_shape) == 2
    assert np.allclose((contact.area, overlap.volume, gap.gap), (9 * math.pi, 9 * math.pi, 0.2), rtol=1e-3)


def test_one_hole_that_is_a_micron_wider_makes_another_shape_wherever_it_is():
    def plate(odd):
        holes = [cylinder(1 + 0.001 * (at == odd), 3, (4 + 4 * at, 20 * odd + 5, 0)) for at in range(20)]
        return box((90, 12, 3), (0, 20 * odd, 0)).cut(holes)

    assert len(analyze_shapes({f"Plate{odd}": plate(odd) for odd in range(20)}).assembly.by_shape) == 20
