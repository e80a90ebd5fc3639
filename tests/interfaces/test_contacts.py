"""Contacts and clearances whose sizes follow from their construction, each in a random pose."""

import math

import numpy as np
import Part
import pytest
from FreeCAD import Vector

from tests.interfaces.helpers import only, rows, shifted, turned, wave
from tests.scenes import box, cylinder, prism

PLATE = box((40, 40, 10), (-20, -20, -10))


def holed(radius):
    return PLATE.cut(cylinder(radius, 30, (0, 0, -20)))


def test_plates_share_their_overlap_less_a_hole():
    row = only(rows(holed(3), box((30, 10, 4), (-5, -5, 0))))
    assert (row.kind, row.geometry) == ("contact", "plane")
    assert row.area == pytest.approx(25 * 10 - 9 * math.pi, rel=1e-4)


@pytest.mark.parametrize(
    ("gap", "kind"),
    [(-0.02, "interference"), (-0.01, "contact"), (0.002, "contact"), (0.01, "contact"), (0.02, "clearance")],
)
def test_the_tolerance_divides_the_kinds(gap, kind):
    assert only(rows(PLATE, box((10, 10, 10), (0, 0, gap)))).kind == kind


def test_the_limit_ends_clearances():
    block = box((10, 10, 10), (0, 0, 1))
    assert only(rows(PLATE, block)).gap == pytest.approx(1)
    assert rows(PLATE, block, clearance_limit=0.9) == []


def test_split_faces_and_splines_make_no_difference():
    halves = [
        turned(Part.makeCylinder(5, 30, Vector(0, 0, -20), Vector(0, 0, 1), 180), (0, 0, 1), a) for a in (40, 220)
    ]
    for shaft, plate in (
        (halves[0].fuse(halves[1]), holed(5)),
        (cylinder(5, 30, (0, 0, -20)).toNurbs(), holed(5).toNurbs()),
    ):
        row = only(rows(shaft, plate))
        assert (row.kind, row.geometry) == ("contact", "cylinder")
        assert row.area == pytest.approx(2 * math.pi * 5 * 10, rel=1e-4)


def test_a_shaft_with_play_has_a_radial_gap():
    row = only(rows(shifted(cylinder(4.6, 30, (0, 0, -20)), (0.1, 0, 0)), holed(5)))
    assert (row.kind, row.geometry, row.gap) == ("clearance", "cylinder", pytest.approx(0.3))
    assert sorted(row.radii) == pytest.approx([4.6, 5])


@pytest.mark.parametrize("play", [0.4, 0.05, 0.02])
def test_a_shaft_against_its_holes_wall_touches_along_a_line(play):
    row = only(rows(shifted(cylinder(5 - play, 30, (0, 0, -20)), (play, 0, 0)), holed(5)))
    assert (row.kind, row.geometry, row.grazing) == ("contact", "line", False)
    assert row.length == pytest.approx(10, rel=1e-3)


def test_a_taper_and_a_ball_in_their_seats():
    plug = Part.makeCone(4, 6, 10, Vector(0, 0, -10))
    assert only(rows(plug, PLATE.cut(plug))).area == pytest.approx(math.pi * 10 * math.hypot(2, 10), rel=1e-4)
    ball = Part.makeSphere(6)
    row = only(rows(turned(ball, (1, 2, 3), 50), PLATE.cut(ball)))
    assert (row.geometry, row.area) == ("sphere", pytest.approx(2 * math.pi * 36, rel=1e-3))


@pytest.mark.parametrize(
    ("shape", "other", "geometry", "length"),
    [
        (cylinder(3, 60, (-10, 0, 3), (1, 0, 0)), PLATE, "line", 30),
        (Part.makeSphere(4, Vector(1, 2, 4)), PLATE, "point", None),
        (cylinder(3, 20, (-10, 0, 0), (1, 0, 0)), cylinder(2, 20, (0, -10, 5), (0, 1, 0)), "point", None),
        (cylinder(3, 20), cylinder(2, 20, (5, 0, 8)), "line", 12),
        (Part.makeTorus(8, 1, Vector(0, 0, 1)), PLATE, "circle", 16 * math.pi),
        (Part.makeTorus(8, 1, Vector(0, 0, 5)), cylinder(7, 10), "circle", 14 * math.pi),
        (Part.makeSphere(5, Vector(0, 0, -5)), holed(5), "circle", 10 * math.pi),
        (
            Part.makeSphere(3, Vector(0, 0, 3 * math.sqrt(2) - 8)),
            PLATE.cut(Part.makeCone(0, 8, 8, Vector(0, 0, -8))),
            "circle",
            2 * math.pi * 3 / math.sqrt(2),
        ),
    ],
)
def test_tangencies(shape, other, geometry, length):
    row = only(rows(shape, other))
    assert (row.kind, row.geometry, row.grazing) == ("contact", geometry, False)
    assert row.length == (length and pytest.approx(length, rel=2e-3))


@pytest.mark.parametrize(
    ("shape", "other", "geometry", "length"),
    [
        (prism([(0, -30, 0), (5, -30, 5), (-5, -30, 5)], (0, 45, 0)), PLATE, "line", 35),
        (box((5, 5, 5), (20, 0, 0)), PLATE, "line", 5),
        (box((5, 5, 5), (20, 20, 0)), PLATE, "point", None),
        (Part.makeCone(0, 3, 5), PLATE, "point", None),
        (Part.makeSphere(5, Vector(0, 0, 4)), holed(3), "circle", 6 * math.pi),
        (shifted(turned(cylinder(5, 10), (1, 0, 0), 30), (0, 0, 2.5)), PLATE, "point", None),
        (
            prism([(0, -5, 0), (3, -5, 5), (-3, -5, 5)], (0, 10, 0)),
            prism([(-5, 0, 0), (-5, 3, -5), (-5, -3, -5)], (10, 0, 0)),
            "point",
            None,
        ),
        (
            prism([(0, -5, 4), (3, -5, 9), (-3, -5, 9)], (0, 13, 0)),
            cylinder(4, 20, (-10, 0, 0), (1, 0, 0)),
            "point",
            None,
        ),
    ],
)
def test_edges_and_corners_graze(shape, other, geometry, length):
    row = only(rows(shape, other))
    assert (row.kind, row.geometry, row.grazing) == ("contact", geometry, True)
    assert row.length == (length and pytest.approx(length, rel=2e-3))


def test_the_rim_of_a_contact_is_no_interface():
    block = box((10, 10, 10), (10, 10, 0))
    rounded = block.makeFillet(2, block.Edges)
    assert only(rows(block, PLATE)).area == pytest.approx(100)
    assert only(rows(rounded, PLATE)).area == pytest.approx(36)


def test_faces_in_one_plane_that_do_not_meet():
    assert rows(holed(8), cylinder(5, 5)) == []


def test_normals_point_out_of_the_first_component():
    for shape in (box((4, 4, 4)), Part.makeSphere(2, Vector(0, 0, 2)), Part.makeCone(0, 3, 5), box((90, 90, 4))):
        row = only(rows(shape, PLATE, seed=None))
        assert np.allclose(row.normals, (0, 0, -1 if row.components[0] == "a" else 1), atol=1e-3)


def test_dies_meet_on_a_freeform_surface():
    (lower, length), (upper, _) = wave(-10), wave(10)
    row = only(rows(lower, shifted(upper, (0, 7, 0))))
    assert (row.kind, row.geometry, row.area) == ("contact", "freeform", pytest.approx(13 * length, rel=0.01))


def test_a_cam_touches_a_plate_along_a_line():
    cam = Part.Face(Part.Wire(Part.Ellipse(Vector(0, 0, 0), 8, 5).toShape())).extrude(Vector(0, 0, 12))
    row = only(rows(cam, box((30, 5, 30), (-15, 5, -5))))
    assert (row.kind, row.geometry, row.length) == ("contact", "line", pytest.approx(12, rel=0.02))
    assert only(rows(cam, box((30, 5, 30), (-15, 5.3, -5)))).gap == pytest.approx(0.3, abs=0.003)


def test_a_rod_lies_on_a_ring_in_two_points():
    found = rows(Part.makeTorus(10, 2), cylinder(2, 40, (-20, 3, 4), (1, 0, 0)))
    assert [(row.kind, row.geometry) for row in found] == [("contact", "point")] * 2
    assert math.dist(*(row.center for row in found)) == pytest.approx(2 * math.sqrt(91), abs=0.05)


def test_the_grooves_of_crossed_rollers_meet():
    roller = cylinder(10, 8, (0, 0, -4)).cut(Part.makeTorus(20, 11))
    first, second = turned(roller, (0, 0, 1), 100), turned(turned(roller, (0, 0, 1), 70), (1, 0, 0), 90)
    dent, touch, miss = (only(rows(first, shifted(second, (x, 0, 0)))) for x in (17.9, 18, 18.1))
    assert (dent.kind, dent.depth) == ("interference", pytest.approx(0.1, rel=0.02))
    assert (touch.kind, touch.geometry, miss.gap) == ("contact", "point", pytest.approx(0.1, abs=1e-3))


def test_no_clearance_runs_through_a_thin_wall():
    base = box((20, 10, 5), (-10, 0, -5))
    fold = box((10, 10, 3)).cut(box((8, 10, 0.3), (-1, 0, 0.3)))
    assert only(rows(base, fold)).area == pytest.approx(100)
    # Where the lip is cut back, the ceiling does face the base.
    found = {row.kind: row for row in rows(base, fold.cut(box((4, 10, 0.4))))}
    assert (found["clearance"].area, found["clearance"].gap) == pytest.approx((40, 0.6))


@pytest.mark.parametrize("seed", range(4))
def test_a_fit_of_just_the_tolerance_is_only_a_contact(seed):
    housing = box((99, 99, 28.5), (-50, -50, 0)).cut(cylinder(22.5, 28.5))
    assert only(rows(cylinder(22.51, 28.5).cut(cylinder(15, 28.5)), housing, seed)).kind == "contact"


@pytest.mark.parametrize("radius", [8, 35, 120, 333, 1000])
def test_a_roller_of_any_size_touches_a_floor_in_one_line(radius):
    row = only(rows(cylinder(radius, 30), box((200, 5, 100), (-100, radius, -10))))
    assert (row.geometry, row.length) == ("line", pytest.approx(30, abs=1e-3))


@pytest.mark.parametrize("seed", range(8))
def test_two_large_rollers_with_flush_ends_touch_in_one_line(seed):
    first, second = 150 + 23 * seed, 130 + 19 * seed
    row = only(rows(cylinder(first, 180), cylinder(second, 180, (0, first + second, 0)), seed))
    assert (row.geometry, row.length) == ("line", pytest.approx(180, abs=1e-3))
