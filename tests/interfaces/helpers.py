import FreeCAD as App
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
