"""Extruded and revolved ellipses as a STEP file gives them, which the kernel converts and bounds badly."""

import math

import Part
import pytest
from FreeCAD import Vector
from scipy.special import ellipe

from freecad import asmsemantics
from tests.interfaces.helpers import only
from tests.scenes import box, moved, random_pose

A, B, HEIGHT = 200, 120, 30
PLUG = Part.Face(Part.Wire(Part.Ellipse(Vector(), A, B).toShape())).extrude(Vector(0, 0, HEIGHT))


def through_step(shapes, seed, folder):
    Part.makeCompound([moved(shape, random_pose(seed)) for shape in shapes]).exportStep(str(folder / "scene.step"))
    analysis = asmsemantics.analyze(folder / "scene.step")
    found = list(analysis.interfaces)
    assert not analysis.problems
    return only(found)


@pytest.mark.parametrize("seed", range(4))
def test_an_elliptic_plug_touches_its_hole_all_round(seed, tmp_path):
    plate = box((3 * A, 3 * A, HEIGHT), (-1.5 * A, -1.5 * A, 0)).cut(PLUG)
    row = through_step((PLUG, plate), seed, tmp_path)
    assert (row.kind, row.area) == ("contact", pytest.approx(4 * A * ellipe(1 - (B / A) ** 2) * HEIGHT, rel=0.01))


@pytest.mark.parametrize("seed", range(4))
def test_a_wall_touches_an_ellipse_at_its_widest(seed, tmp_path):
    row = through_step((PLUG, box((20, 5, 10), (-10, B, 10))), seed, tmp_path)
    assert (row.kind, row.geometry, row.length) == ("contact", "line", pytest.approx(10, abs=1))


@pytest.mark.parametrize("seed", range(4))
def test_a_wall_touches_an_ellipsoid_away_from_its_edges(seed, tmp_path):
    arc = Part.Ellipse(Vector(), A, B).toShape(0, math.pi)
    egg = Part.Face(Part.Wire([arc, Part.makeLine((-A, 0, 0), (A, 0, 0))])).revolve(Vector(), Vector(1, 0, 0), 360)
    row = through_step((egg, box((20, 20, 5), (-10, -10, B))), seed, tmp_path)
    assert (row.kind, math.dist(row.center, random_pose(seed).multVec(Vector(0, 0, B))) < 2) == ("contact", True)
