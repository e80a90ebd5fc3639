"""Documents of blocks whose centres are known, and what reading finds in them."""

import FreeCAD as App
import Part
from FreeCAD import Vector

from freecad.asmsemantics.document.reading import source_of
from freecad.asmsemantics.kernel import brep
from freecad.asmsemantics.model.progress import Progress
from freecad.asmsemantics.model.settings import Settings


def at(x=0, y=0, z=0, turn=0):
    return App.Placement(Vector(x, y, z), App.Rotation(Vector(0, 0, 1), turn))


def add(document, kind, name, **properties):
    obj = document.addObject(kind, name)
    for key, value in properties.items():
        setattr(obj, key, value)
    return obj


def block(document, name, x=0, **properties):
    """2 x 4 x 6, with its centre at (x + 1, 2, 3)."""
    return add(document, "Part::Feature", name, Shape=Part.makeBox(2, 4, 6), Placement=at(x), **properties)


def read(source, **settings):
    return source_of(source).read(Settings(**settings), Progress())


def solids(snapshot):
    return {each.id: brep.placed(each.brep, each.frame) for each in snapshot.occurrences}


def centers(source, **settings):
    found = solids(read(source, **settings))
    return {path: tuple(round(x, 5) + 0.0 for x in solid.CenterOfGravity) for path, solid in found.items()}


def problems(snapshot):
    return {problem.components[0]: problem.kind for problem in snapshot.problems}
