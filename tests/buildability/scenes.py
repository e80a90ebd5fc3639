"""Small assemblies whose order, tool room and travel follow from their construction. Screws are M6 and point down."""

import math

from FreeCAD import Vector

from tests.parts import builders
from tests.parts.builders import cut, fused, polygon, ring, turned
from tests.scenes import box, cylinder, prism


def at(shape, x=0, y=0, z=0):
    return shape.translated(Vector(x, y, z)).Solids[0]


def slab(half, low, high):
    return box((2 * half, 2 * half, high - low), (-half, -half, low))


def hole(diameter, low, high, x=0, y=0):
    return cylinder(diameter / 2, high - low, (x, y, low))


def tapped_block(places=((0, 0),)):
    return cut(slab(45, -30, 0), *(hole(5, -20, 0, *place) for place in places))


def screwed_plate(places=((0, 0),)):
    parts = {
        "block": tapped_block(places),
        "plate": cut(slab(30, 0, 5), *(hole(6.6, 0, 5, *place) for place in places)),
    }
    washer, screw = builders.washer(), builders.socket_cap_screw(length=16)
    for number, place in enumerate(places):
        parts[f"washer{number}"] = at(washer, *place, 5)
        parts[f"screw{number}"] = at(screw, *place, 5 + washer.BoundBox.ZLength)
    return parts


def lid_over_screw():
    return {
        "housing": cut(slab(40, -25, 20), slab(25, 0, 20), hole(5, -18, 0)),
        "plate": cut(slab(15, 0, 5), hole(6.6, 0, 5)),
        "screw": at(builders.socket_cap_screw(length=16), z=5),
        "lid": slab(40, 20, 24),
    }


def screw_under_flange(headroom, access=0, screw=None):
    """A C-shaped bracket, open to +x and to both y. The screw's head sits on z = 5, and it needs 22 mm to get in."""
    bracket = cut(box((40, 30, 10 + headroom), (-20, -15, 0)), box((35, 30, headroom), (-15, -15, 5)), hole(6.6, 0, 5))
    return {
        "block": tapped_block(),
        "bracket": cut(bracket, hole(access, 6, 99)) if access else bracket,
        "screw": at(screw or builders.socket_cap_screw(length=16), z=5),
    }


def hex_head_in_bore(diameter):
    plate = cut(slab(30, 0, 20), hole(6.6, 0, 20), hole(diameter, 5, 20))
    return {"block": tapped_block(), "plate": plate, "screw": at(builders.hex_head_screw(length=16), z=5)}


def bolted(pocket=None):
    """Two plates with a nut below, perhaps sunk in the lower one."""
    lower = cut(slab(40, -20 if pocket else -8, 0), hole(6.6, -20, 0), *([pocket] if pocket else ()))
    nut = builders.hex_nut()
    return {
        "lower": lower,
        "upper": cut(slab(25, 0, 5), hole(6.6, 0, 5)),
        "bolt": at(builders.socket_cap_screw(length=20), z=5),
        "nut": at(nut, z=-8 - nut.BoundBox.ZLength),
    }


def hex_pocket():
    return polygon(10.3, -20, -8)


def captive_shaft():
    shaft = turned((0, -15), (9, -15), (9, -10), (5, -10), (5, 10), (9, 10), (9, 15), (0, 15))
    return {"block": cut(slab(30, -10, 10), hole(10, -10, 10)), "shaft": shaft}


def keyhole():
    """A button with two heads drops through the wide end of a slot, and slides 20 mm along it."""
    plate = cut(slab(40, -2, 2), hole(6, -2, 2), box((20, 6, 4), (0, -3, -2)), hole(13, -2, 2, 20))
    button = turned((0, -5), (6, -5), (6, -2), (3, -2), (3, 2), (9, 2), (9, 5), (0, 5))
    return {"plate": plate, "button": button}


def drawer():
    """A weight in a drawer, which slides out of its case along +x; the weight lifts only out of the drawer."""
    case = cut(box((70, 60, 40), (-10, -10, -10)), box((60, 40, 20)))
    return {
        "case": case,
        "drawer": cut(box((60, 40, 20)), box((20, 20, 12), (20, 10, 8))),
        "weight": box((20, 20, 10), (20, 10, 8)),
    }


def circlip_on_shaft():
    """The shaft has a flange below the hub, and the ring's groove above it."""
    shaft = turned(
        (0, -40), (30, -40), (30, 0), (10, 0), (10, 10), (9.5, 10), (9.5, 11.2), (10, 11.2), (10, 18), (0, 18)
    )
    clip = cut(at(ring(19, 24, 1.2), z=10), box((20, 3, 5), (0, -1.5, 8)))
    return {"shaft": shaft, "hub": cut(slab(20, 0, 10), hole(20, 0, 10)), "clip": clip}


def slider(back, ahead, wall=5.0):
    """It runs along x on a square bar, between two walls."""
    bar = box((back + 20 + ahead, 10, 10), (-back, -5, -5))
    walls = box((30, 60, 60), (-back - 30, -30, -30)), box((wall, 60, 60), (20 + ahead, -30, -30))
    return {"frame": fused(bar, *walls), "slider": cut(box((20, 20, 20), (0, -10, -10)), bar)}


def arm(*posts):
    """An arm 10 mm wide along x, with posts of 6 mm at 40 mm from its pivot, at these angles."""
    pins = [hole(6, 0, 12, 40 * math.cos(math.radians(a)), 40 * math.sin(math.radians(a))) for a in posts]
    base = fused(slab(70, -10, 0), hole(6, 0, 12), *pins)
    return {"base": base, "arm": cut(box((60, 10, 5), (-6, -5, 0)), hole(6, 0, 5))}


def parallelogram(ceiling):
    """Two cranks of 40 mm at 30° to x carry a bar 10 mm wide, under a foil that is at y = ceiling."""
    dx, dy = 40 * math.cos(math.pi / 6), 20

    def link(start, end, low):
        along = (Vector(*end, 0) - Vector(*start, 0)).normalize() * 5
        side = Vector(-along.y, along.x, 0)
        a, b = Vector(*start, low) - along, Vector(*end, low) + along
        return prism([tuple(corner) for corner in (a - side, b - side, b + side, a + side)], (0, 0, 4))

    def crank(x):
        return cut(fused(link((x, 0), (x + dx, dy), 0), hole(4, 4, 8, x + dx, dy)), hole(4, 0, 4, x))

    post = box((4, 0.05, 8), (65, ceiling, 0))
    return {
        "base": fused(box((260, 160, 10), (-80, -80, -10)), hole(4, 0, 4), hole(4, 0, 4, 100), post),
        "left": crank(0),
        "right": crank(100),
        "bar": cut(link((dx, dy), (100 + dx, dy), 4), hole(4, 4, 8, dx, dy), hole(4, 4, 8, 100 + dx, dy)),
    }


def threaded_rod(length, pitch=1.0):
    """Stacked rings of M6, from z = 0 down."""
    teeth = [corner for n in range(int(length / pitch)) for corner in ((2.4, -n * pitch), (3, -(n + 0.5) * pitch))]
    return turned((0, 0), *teeth, (2.4, -length), (0, -length))


def ringed_screw_in_ringed_hole():
    head = cut(hole(10, 0, 6), polygon(5, 2.7, 6))
    shank = at(threaded_rod(16), z=0)
    block = cut(slab(45, -30, 0), at(threaded_rod(20), z=5))
    return {"block": block, "plate": cut(slab(30, 0, 5), hole(6.6, 0, 5)), "screw": at(fused(head, shank), z=5)}


def clipped_cap(beam, barb=0.8):
    """Two legs of this thickness go through a window in a panel, and catch behind it."""
    side = [(10, 0), (10, -3), (10 + barb, -3), (10, -7), (10 - beam, -7), (10 - beam, 0)]
    legs = [prism([(sense * x, -4, z) for x, z in side], (0, 8, 0)) for sense in (1, -1)]
    return {"panel": cut(slab(40, -3, 0), slab(10, -3, 0)), "cap": fused(slab(14, 0, 2), *legs)}


def blind_joint():
    """The head of a screw lies in the T-slot of a rail that runs along x. A small hole lets only the key through."""
    slot = box((80, 6.6, 2), (-40, -3.3, 0)), box((80, 11, 7), (-40, -5.5, 2))
    rail = cut(box((80, 20, 20), (-40, -10, 0)), *slot, hole(6.2, 9, 20))
    return {"block": tapped_block(), "rail": rail, "screw": at(builders.socket_cap_screw(length=16), z=2)}
