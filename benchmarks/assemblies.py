"""Assemblies for the benchmarks: `scripts/python -m benchmarks.assemblies NAME OUT.FCStd` writes one."""

import math
import sys

import FreeCAD as App
import Part
from FreeCAD import Vector

from examples import press


def _array(document, name, shape, placements):
    source = document.addObject("Part::Feature", name)
    source.Shape, source.Visibility = shape, False
    array = document.addObject("App::Link", f"{name}s")
    array.LinkedObject, array.ShowElement, array.ElementCount = source, False, len(placements)
    array.PlacementList = placements


def _at(point, turn=0.0):
    return App.Placement(point, App.Rotation(Vector(0, 0, 1), turn))


def _disc(radius, bottom, top, bore=0.0):
    disc = Part.makeCylinder(radius, top - bottom, Vector(0, 0, bottom))
    return disc.cut(Part.makeCylinder(bore, top - bottom, Vector(0, 0, bottom))).Solids[0] if bore else disc


def _hexagon(flats, bottom, top):
    corners = [_at(Vector(), 60 * k).multVec(Vector(flats / math.sqrt(3), 0, bottom)) for k in range(7)]
    return Part.Face(Part.makePolygon(corners)).extrude(Vector(0, 0, top - bottom))


def flanges(count=4, bolts=6):
    """Pairs of flanges, no two of one size, each with a ring of bolts, washers and nuts."""
    document = App.newDocument("Flanges")
    places = []
    for index in range(count):
        radius, center = 4 * bolts + 10 + index / 4, Vector(index % 5, index // 5) * (10 * bolts + 60)
        ring = [_at(Vector(), 360 * k / bolts).multVec(Vector(radius, 0, 0)) for k in range(bolts)]
        holes = [Part.makeCylinder(4.5, 30, at - Vector(0, 0, 15)) for at in ring]
        for bottom, top in ((0, 8), (-10, 0)):
            flange = document.addObject("Part::Feature", "Flange")
            flange.Shape = _disc(radius + 12, bottom, top, radius - 12).cut(holes).Solids[0]
            flange.Placement = _at(center)
        places += [center + at for at in ring]
    bolt = _hexagon(13, 8, 13.3).fuse(_disc(4, -22, 8)).removeSplitter().Solids[0]
    nut = _hexagon(13, -18.4, -11.6).cut(_disc(3.32, -20, 0)).Solids[0]
    for name, shape, turn in (("Bolt", bolt, 23), ("Washer", _disc(8, -11.6, -10, 4.2), 0), ("Nut", nut, 23)):
        _array(document, name, shape, [_at(place, turn * k) for k, place in enumerate(places)])
    document.recompute()
    return document


def threads(count=4):
    """Rods with a modelled helical thread, each at its own depth in a plain hole of one block."""
    document = App.newDocument("Threads")
    tooth = Part.makePolygon([Vector(3.2, 0, -0.5), Vector(4, 0, 0), Vector(3.2, 0, 0.5), Vector(3.2, 0, -0.5)])
    thread = Part.Wire(Part.makeLongHelix(1.25, 10, 3.2)).makePipeShell([tooth], True, True)
    rod = _disc(3.3, -2, 20).fuse(thread).Solids[0]
    places = [Vector(10 + 20 * k, 10, -8 + k / 3) for k in range(count)]
    block = document.addObject("Part::Feature", "Block")
    holes = [Part.makeCylinder(3.4, 40, Vector(place.x, place.y, -20)) for place in places]
    block.Shape = Part.makeBox(20 * count, 20, 15, Vector(0, 0, -15)).cut(holes).Solids[0]
    _array(document, "Rod", rod, [_at(place, 40 * k) for k, place in enumerate(places)])
    document.recompute()
    return document


BUILDERS = {"press": press.build, "flanges": flanges, "threads": threads}

if __name__ == "__main__":
    BUILDERS[sys.argv[1]]().saveAs(sys.argv[2])
