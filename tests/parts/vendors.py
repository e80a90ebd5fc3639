"""The less plain features of catalogue parts: recesses, threads, teeth, rings. All are about the z axis."""

import math

import Part
from FreeCAD import Vector

from tests.parts.builders import cut, fused, ring, turned
from tests.scenes import box, cylinder, prism

Z = Vector(0, 0, 1)


def spun(shape, degrees):
    return shape.rotated(Vector(), Z, degrees)


def around(shape, count):
    return [spun(shape, 360 * k / count) for k in range(count)]


def dome(radius, rim, top):
    """The corners, for `turned`, of a spherical cap from its rim to the axis."""
    sphere = (radius**2 + (top - rim) ** 2) / (2 * (top - rim))
    half = math.asin(radius / sphere) / 2
    return (radius, rim), (sphere * math.sin(half), top - sphere * (1 - math.cos(half)), "arc"), (0, top)


def raised(shape, height):
    return shape.translated(Vector(0, 0, height))


def at(radius, degrees, z=0.0):
    return Vector(radius * math.cos(math.radians(degrees)), radius * math.sin(math.radians(degrees)), z)


def slot(width, depth, top):
    return box((100, width, depth + 1), (-50, -width / 2, top - depth))


def cross(reach, width, depth, top):
    """Two wings that narrow to half their reach."""
    outline = ((-reach, top + 0.1), (reach, top + 0.1), (reach / 2, top - depth), (-reach / 2, top - depth))
    wing = prism([(x, -width / 2, z) for x, z in outline], (0, width, 0))
    return fused(wing, spun(wing, 90))


def torx(diameter, depth, top):
    """Six round lobes with six hollows between them."""
    r, edges = diameter / 2, []
    for lobe in range(0, 360, 60):
        for start, middle, end, radius in ((-10, 0, 10, r), (10, 30, 50, 0.72 * r)):
            points = at(0.9 * r, lobe + start), at(radius, lobe + middle), at(0.9 * r, lobe + end)
            edges.append(Part.Arc(*points).toShape())
    return raised(Part.Face(Part.Wire(edges)).extrude(Z * (depth + 1)), top - depth)


def helical_rod(major, pitch, turns):
    """A rod from z = 0 up with a true thread: its cross-section, screwed along the axis one turn at a time."""
    crest, core = major / 2, major / 2 - 0.54 * pitch

    def flank(start, end, first, last):
        curve = Part.BSplineCurve()
        curve.interpolate([at(first + (last - first) * k / 8, start + (end - start) * k / 8) for k in range(9)])
        return curve.toShape()

    land, root = (
        Part.Arc(at(r, a), at(r, (a + b) / 2), at(r, b)).toShape() for r, a, b in ((crest, 0, 45), (core, 157.5, 247.5))
    )
    section = Part.Wire([land, flank(45, 157.5, crest, core), root, flank(247.5, 360, core, crest)])
    return twisted(section, pitch, 360, turns)


def twisted(section, height, degrees, repeats=1):
    """A flat wire extruded while it turns."""
    steps = max(4, round(abs(degrees) / 15))
    wires = [raised(spun(section, degrees * k / steps), height * k / steps) for k in range(steps + 1)]
    sides = Part.makeLoft(wires).Faces
    faces = [raised(spun(face, degrees * k), height * k) for k in range(repeats) for face in sides]
    ends = Part.Face(section), Part.Face(raised(spun(section, degrees * repeats), height * repeats))
    shell = Part.Shell([*faces, *ends])
    shell.sewShape(1e-3)
    solid = Part.Solid(shell.Shells[0])
    return solid if solid.Volume > 0 else solid.reversed()


def ridges(major, pitch, top, count):
    """The (radius, z) corners, going up to `top`, of a thread drawn as a stack of rings."""
    profile = ((0, 0.54), (0.25, 0.54), (0.5625, 0), (0.6875, 0))
    corners = [(major / 2 - depth * pitch, top + (k - count + z) * pitch) for k in range(count) for z, depth in profile]
    return [*corners, (major / 2 - 0.54 * pitch, top)]


def gear_section(module, teeth, helix=0.0, shift=0.0, depth=2.25):
    """Involute flanks as arcs, at a pressure angle of 20 degrees."""
    pitch = module * teeth / 2 / math.cos(math.radians(helix))
    base, tip = pitch * math.cos(math.radians(20)), pitch + module * (1 + shift)
    root = tip - depth * module

    def half(radius):
        angle = math.acos(min(1.0, base / radius))
        thickness = (math.pi / 2 + 2 * shift * math.tan(math.radians(20))) / teeth
        return math.degrees(thickness + 0.014904 - math.tan(angle) + angle)

    edges, step = [], 360 / teeth
    for tooth in range(teeth):
        up, down = ([at(r, tooth * step + side * half(r)) for r in (root, (root + tip) / 2, tip)] for side in (-1, 1))
        gap = down[0], at(root, (tooth + 0.5) * step), at(root, (tooth + 1) * step - half(root))
        edges += [
            Part.Arc(*three).toShape() for three in (up, (up[2], at(tip, tooth * step), down[2]), down[::-1], gap)
        ]
    return Part.Wire(edges)


def spur_gear(module, teeth, width, **form):
    return Part.Face(gear_section(module, teeth, **form)).extrude(Z * width)


def star(radii, count, height):
    """A prism whose corners repeat (radius, share of the period) `count` times."""
    corners = [tuple(at(r, (k + share) * 360 / count)) for k in range(count) for r, share in radii]
    return prism(corners, (0, 0, height))


def open_ring(inner_diameter, outer_diameter, thickness, gap, offset=0.0):
    """Open towards +x. The bore is about the axis, and the outside `offset` towards -x."""
    outside = cylinder(outer_diameter / 2, thickness, (-offset, 0, 0))
    return cut(
        outside, cylinder(inner_diameter / 2, thickness), box((outer_diameter, gap, thickness), (0, -gap / 2, 0))
    )


def with_lugs(clip, x, y, radius, thickness, hole=0.0):
    lugs = [cylinder(radius, thickness, (x, side * y, 0)) for side in (-1, 1)]
    return cut(fused(clip, *lugs), *(cylinder(hole, thickness, (x, side * y, 0)) for side in (-1, 1) if hole))


def ball_bearing(bore=8, outside=22, width=7, balls=7):
    """Its solids by name, standing on z = 0."""
    pitch, ball = (bore + outside) / 4, (outside - bore) / 7
    track = Part.makeTorus(pitch, ball, Vector(0, 0, width / 2))
    solids = {
        "Outer": cut(ring(2 * pitch + 1.3 * ball, outside, width), track),
        "Inner": cut(ring(bore, 2 * pitch - 1.3 * ball, width), track),
    }
    sphere = Part.makeSphere(ball)
    return solids | {f"Ball{k}": sphere.translated(at(pitch, 360 * k / balls, width / 2)) for k in range(balls)}


def headed(diameter, length, *head):
    """A shank down from z = 0 under a head's (radius, z) corners."""
    return turned((0, -length), (diameter / 2, -length), *head)
