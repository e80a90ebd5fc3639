"""Parts whose answers follow from their construction."""

import math

import Part
from FreeCAD import Vector

from freecad.asmsemantics.dfa import feeding, tables
from freecad.asmsemantics.dfa.form import form_of
from freecad.asmsemantics.kernel.brep import dump
from freecad.asmsemantics.kernel.describe import describe
from tests.parts.builders import cut, fused, hex_nut, ring, socket_cap_screw
from tests.scenes import box, cylinder, moved, prism, random_pose


def form(shape, seed=1, **hints):
    return form_of(describe(dump(moved(shape, random_pose(seed)).Solids[0])), **hints)


def orientation(shape, seed=1, **hints):
    return feeding.orient(form(shape, seed, **hints), tables.load(None))


def block(*tools):
    return cut(box((40, 30, 20)), *tools)


def headed_pin():
    return fused(cylinder(3, 30), cylinder(6, 4, (0, 0, 30)))


def bevelled_pin():
    """The bevel is 3.6 deep on a head of 12: a ratio of 0.3."""
    return cut(headed_pin(), prism([(2, -9, 34), (6, -9, 30.4), (6, -9, 34)], (0, 18, 0)))


def threaded_pin():
    """A headed pin with three turns of a helical groove."""
    helix = Part.Wire(Part.makeLongHelix(2, 6, 3).Edges)
    tooth = Part.makePolygon([Vector(x, 0, z) for x, z in ((2.3, 0), (3.2, -0.6), (3.2, 0.6), (2.3, 0))])
    groove = helix.makePipeShell([tooth], True, True)
    groove.translate(Vector(0, 0, 3))
    return cut(headed_pin(), groove)


def bearing_housing():
    """As Table 6 of the paper: only half a turn about y repeats it.

    Along x it shows two steps, along y nothing, and along z a groove and two rounded corners. It has four holes,
    four fillets and the groove.
    """
    body = fused(box((50, 6, 24), (-25, 0, -12)), box((50, 24, 10), (-25, 6, -5)))
    seat = cut(body, cylinder(8, 30, (0, 30, -15)))
    ends = [edge for edge in seat.Edges if abs(edge.CenterOfMass.x) > 24.9 and edge.CenterOfMass.y > 29.9]
    roots = [edge for edge in seat.Edges if edge.Length > 49 and math.dist(_yz(edge), (6, 5)) < 0.1]
    rounded = seat.makeFillet(1.5, ends + roots)
    return cut(rounded, *(cylinder(1.6, 6, (x, 0, z), (0, 1, 0)) for x in (-18, 18) for z in (-9.4, 9.4)))


def _yz(edge):
    return edge.CenterOfMass.y, abs(edge.CenterOfMass.z)


def diaphragm():
    """The assembly of section 7: a housing on a plate, held by four screws with washers and nuts."""
    places = [(x, z) for x in (-18, 18) for z in (-9.4, 9.4)]
    holes = [cylinder(1.6, 1, (x, -1, z), (0, 1, 0)) for x, z in places]
    parts = {"housing": bearing_housing(), "plate": cut(box((90, 1, 60), (-30, -1, -20)), *holes)}
    hardware = {
        "screw": (socket_cap_screw("M3", 12), 6),
        "washer": (ring(3.2, 7, 0.5), -1.5),
        "nut": (hex_nut("M3"), -3.9),
    }
    for number, (x, z) in enumerate(places):
        for name, (shape, y) in hardware.items():
            pose = Part.Shape().Placement
            pose.rotate(Vector(), Vector(1, 0, 0), -90)
            pose.Base = Vector(x, y, z)
            parts[f"{name}{number}"] = moved(shape, pose)
    return parts
