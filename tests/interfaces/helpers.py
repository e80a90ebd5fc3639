import math

import FreeCAD as App
import Part
from FreeCAD import Vector

from tests.scenes import analyze_shapes, moved


def rows(a, b, seed=1, **settings):
    """The interfaces of two solids, which must be decided."""
    found = analyze_shapes({"a": a, "b": b}, seed, **settings).interfaces
    assert not found.problems
    return list(found)


def only(found):
    assert len(found) == 1, found
    return found[0]


def shifted(shape, offset):
    return moved(shape, App.Placement(Vector(*offset), App.Rotation()))


def turned(shape, axis, degrees):
    return moved(shape, App.Placement(Vector(), App.Rotation(Vector(*axis), degrees)))


def stretched(shape, *factors):
    matrix = App.Matrix()
    matrix.scale(*factors)
    return shape.transformGeometry(matrix)


def wave(height):
    """A die with a wavy face, and the length of the wave."""
    curve = Part.BSplineCurve()
    curve.interpolate([Vector(x, 0, 3 * math.sin(x / 4)) for x in range(0, 41, 5)])
    start, end = curve.StartPoint, curve.EndPoint
    sides = Part.makePolygon([end, Vector(40, 0, height), Vector(0, 0, height), start])
    return Part.Face(Part.Wire([curve.toShape(), *sides.Edges])).extrude(Vector(0, 20, 0)), curve.length()
