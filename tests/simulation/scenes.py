"""Mechanisms and joints to hand on."""

import math
from functools import cache

from FreeCAD import Vector

from freecad import asmsemantics
from tests.functions.joints import at, bolted, plate
from tests.mobility.mechanisms import bar, four_bar
from tests.parts.builders import cut, fused
from tests.parts.vendors import spun, spur_gear
from tests.scenes import analyze_shapes, box, cylinder

HOSTILE = ("=1+1", '<b a="1">&', "../../é/x", "world")


def rocker_turn(crank):
    """Of `four_bar()`, in radians, from where the coupler's circle about b cuts the rocker's about d."""
    b, d = complex(-25 * math.sin(crank), 25 * math.cos(crank)), 80
    coupler, rocker, apart = abs(70 + 25j), abs(-10 + 50j), b - d
    opening = math.acos((rocker**2 + abs(apart) ** 2 - coupler**2) / (2 * rocker * abs(apart)))
    return math.atan2(apart.imag, apart.real) % math.tau - opening - math.atan2(50, -10)


@cache
def free_four_bar(seed=None):
    """Sweeping a whole turn is slow, so only the one in its plain pose is swept."""
    return analyze_shapes(four_bar(), seed, planning_time=0 if seed else 300)


@cache
def hostile_four_bar():
    return analyze_shapes(dict(zip(HOSTILE, four_bar().values())), planning_time=0)


@cache
def gears():
    """16 teeth drive 32."""
    base = fused(box((120, 80, 6), (-30, -40, -6)), cylinder(4, 8), cylinder(4, 8, (48, 0, 0)))
    wheel = spun(cut(spur_gear(2, 32, 8), cylinder(4, 8)), 180 / 32).translated(Vector(48, 0, 0))
    return analyze_shapes({"Base": base, "Pinion": cut(spur_gear(2, 16, 8), cylinder(4, 8)), "Wheel": wheel})


@cache
def lead_screw():
    """A spindle along z, with a right-handed thread of 20 mm, drives a carriage that slides on the frame."""
    shapes = {
        "Frame": cut(
            fused(box((60, 60, 10), (-30, -30, -10)), box((10, 10, 80), (15, -5, 0)), box((4, 10, 5), (25, -5, 45))),
            cylinder(5, 10, (0, 0, -10)),
        ),
        "Spindle": fused(cylinder(5, 90, (0, 0, -10)), box((14, 12, 4), (-7, -6, 0))),
        "Carriage": cut(box((42, 24, 10), (-12, -12, 30)), box((10, 10, 80), (15, -5, 0)), cylinder(5, 80)),
    }
    return asmsemantics.override_joint(analyze_shapes(shapes), "Spindle", "Carriage", "helical", pitch=20)


def scotch_yoke():
    """A crank of 20 along y, whose pin runs in the slot of a yoke that slides along x."""
    guide = cut(box((10, 20, 22), (70, -10, 0)), box((10, 8, 4), (70, -4, 5)))
    yoke = fused(box((16, 70, 4), (-8, -35, 5)), box((120, 8, 4), (0, -4, 5)))
    return {
        "Frame": fused(box((130, 60, 12), (-40, -30, -12)), cylinder(3, 4), guide),
        "Crank": fused(bar((0, 0), (0, 20), 0, holes=[(0, 0)]), cylinder(3, 6, (0, 20, 4))),
        "Yoke": cut(yoke, box((6, 60, 4), (-3, -30, 5))),
    }


def lap_shapes():
    """Two strips overlap by 16 x 16 about an M6 bolt."""
    upper, lower = plate(0, 6, 6.6, ((-4, 0),), size=(24, 16)), plate(-6, 8, 6.6, ((4, 0),), size=(24, 16))
    return bolted(20) | {"upper": at(upper, x=4), "lower": at(lower, x=-4)}


def face(shapes, name, axis, value):
    """The flat face that lies at a coordinate."""
    faces = enumerate(shapes[name].Faces, 1)
    return next(f"{name}.Face{n}" for n, f in faces if all(abs(v.Point[axis] - value) < 1e-6 for v in f.Vertexes))


def pulled(force):
    shapes = lap_shapes()
    return {face(shapes, "lower", 0, -16): "fixed", face(shapes, "upper", 0, 16): " ".join(map(str, force))}
