"""Standard parts for tests, about the z axis. A screw's head sits on z = 0 and its shank points down."""

import math

import Part
from FreeCAD import Vector

from freecad.asmsemantics.data import fasteners, threads
from tests.scenes import box, cylinder, prism


def turned(*outline):
    """A solid of revolution from (radius, z) corners. A corner (radius, z, "arc") is the middle of an arc."""
    points = [Vector(corner[0], 0, corner[1]) for corner in outline]
    edges = []
    for index, corner in enumerate(outline):
        after = (index + 1) % len(outline)
        if len(corner) == 3:
            edges.append(Part.Arc(points[index - 1], points[index], points[after]).toShape())
        elif len(outline[after]) == 2 and (points[index] - points[after]).Length > 1e-9:
            edges.append(Part.makeLine(points[index], points[after]))
    return Part.Face(Part.Wire(edges)).revolve(Vector(), Vector(0, 0, 1), 360).Solids[0]


def polygon(across_flats, low, high, sides=6):
    radius = across_flats / 2 / math.cos(math.pi / sides)
    angles = [2 * math.pi * corner / sides for corner in range(sides)]
    return prism([(radius * math.cos(a), radius * math.sin(a), low) for a in angles], (0, 0, high - low))


def cut(shape, *tools):
    for tool in tools:
        shape = shape.cut(tool)
    return shape.Solids[0]


def fused(shape, *others):
    return shape.fuse(others).removeSplitter().Solids[0]


def catalogue(category, subtype, size):
    """The preferred standard's dimensions for a size such as "M6" or "1/4"."""
    return fasteners.size_for(category, subtype, threads.named(size)).dimensions


def _shank(diameter, length, chamfer):
    return (0, -length), (diameter / 2 - chamfer, -length), (diameter / 2, chamfer - length)


def socket_cap_screw(size="M6", length=20, shank=None, chamfer=0.0):
    """`shank` is the diameter drawn, where that is not the nominal one."""
    row = catalogue("screw", "socket_cap", size)
    d, r, k = shank or row["nominal_diameter"], row["head_diameter"] / 2, row["head_height"]
    body = turned(*_shank(d, length, chamfer), (d / 2, 0), (r, 0), (r, k - chamfer), (r - chamfer, k), (0, k))
    return cut(body, polygon(row["width_across_flats"], 0.45 * k, k))


def hex_head_screw(size="M6", length=20, shank=None, chamfer=0.0):
    row = catalogue("screw", "hex_head", size)
    d = shank or row["nominal_diameter"]
    head = polygon(row["width_across_flats"], 0, row["head_height"])
    return fused(head, turned(*_shank(d, length, chamfer), (d / 2, 0), (0, 0)))


def countersunk_screw(size="M6", length=20, shank=None):
    """The top of its head is z = 0."""
    row = catalogue("screw", "socket_countersunk", size)
    d, r = shank or row["nominal_diameter"], row["head_diameter"] / 2
    body = turned(*_shank(d, length, 0), (d / 2, d / 2 - r), (r, 0), (0, 0))
    return cut(body, polygon(row["width_across_flats"], -0.35 * d, 0))


def set_screw(size="M6", length=10, tip="flat"):
    """Its drive end is z = 0. The tip is "flat", "cone", "dog" or "cup"."""
    row = catalogue("screw", "set_screw", size)
    r, end = row["nominal_diameter"] / 2, -length
    tips = {
        "flat": ((0, end), (0.66 * r, end), (r, end + 0.34 * r)),
        "cone": ((0, end), (r, end + r)),
        "dog": ((0, end), (0.66 * r, end), (0.66 * r, end + r), (r, end + 1.34 * r)),
        "cup": ((0, end + 0.3 * r), (0.5 * r, end), (r, end + 0.5 * r)),
    }
    return cut(turned(*tips[tip], (r, 0), (0, 0)), polygon(row["width_across_flats"], -0.7 * r, 0))


def hex_nut(size="M6", bore=None):
    """It stands on z = 0. The bore is at the minor diameter unless given."""
    row = catalogue("nut", "hex", size)
    hole = cylinder((bore or threads.named(size).minor) / 2, row["height"])
    return cut(polygon(row["width_across_flats"], 0, row["height"]), hole)


def ring(inner_diameter, outer_diameter, thickness):
    """It stands on z = 0."""
    inner, outer = inner_diameter / 2, outer_diameter / 2
    return turned((inner, 0), (outer, 0), (outer, thickness), (inner, thickness))


def washer(size="M6"):
    row = catalogue("washer", "flat", size)
    return ring(row["inner_diameter"], row["outer_diameter"], row["thickness"])


def pin(diameter=6, length=24, chamfer=0.5):
    """From z = 0 down."""
    r = diameter / 2
    return turned(*_shank(diameter, length, chamfer), (r, -chamfer), (r - chamfer, 0), (0, 0))


def key(width=8, height=7, length=40):
    """Round-ended, along x about the origin, standing on z = 0."""
    straight = length - width
    ends = [cylinder(width / 2, height, (x, 0, 0)) for x in (-straight / 2, straight / 2)]
    return fused(box((straight, width, height), (-straight / 2, -width / 2, 0)), *ends)
