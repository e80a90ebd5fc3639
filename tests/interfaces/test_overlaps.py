"""Overlaps whose volumes and depths follow from their construction, each in a random pose."""

import itertools
import math

import Part
import pytest
from FreeCAD import Matrix, Vector

from tests.interfaces.helpers import only, rows, shifted, turned
from tests.parts.builders import polygon
from tests.scenes import analyze_shapes, box, cylinder

PLATE = box((40, 40, 10), (-20, -20, -10))
TAPPED = PLATE.cut(cylinder(2.5, 30, (0, 0, -20)))


def overlaps(a, b):
    return [row for row in rows(a, b) if row.kind == "interference"]


def test_a_thread_is_a_tube_beside_the_heads_contact():
    screw = cylinder(3, 8, (0, 0, -8)).fuse(cylinder(5, 4)).removeSplitter()
    tube, seat = rows(shifted(screw, (0, 0, -0.002)), TAPPED)
    assert (tube.geometry, tube.method, tube.depth) == ("cylinder", "closed_form", pytest.approx(0.5))
    assert tube.volume == pytest.approx(math.pi * (9 - 6.25) * 8, rel=1e-3)
    assert tube.span[1] - tube.span[0] == pytest.approx(8, abs=0.01)
    assert (seat.kind, seat.area) == ("contact", pytest.approx(math.pi * 16, rel=1e-3))


def test_a_chamfer_is_taken_off_the_tube():
    pin = cylinder(3, 20, (0, 0, -6)).fuse(Part.makeCone(2, 3, 1, Vector(0, 0, -7))).removeSplitter()
    ring = 2 * math.pi * (2.5 + 0.5 / 3) * 0.125
    assert only(overlaps(pin, TAPPED)).volume == pytest.approx(math.pi * 2.75 * 6 + ring, rel=1e-4)


def test_a_keyway_is_taken_off_the_tube():
    shaft = cylinder(3, 30, (0, 0, -20)).cut(box((5, 5, 40), (0, 0, -25)))
    row = only(overlaps(shaft, TAPPED))
    assert (row.geometry, row.volume) == ("cylinder", pytest.approx(0.75 * math.pi * 2.75 * 10, rel=2e-3))


def test_a_pin_through_two_ears_overlaps_twice():
    fork = TAPPED.cut(box((30, 50, 6), (-10, -25, -8)))
    assert [row.volume for row in overlaps(cylinder(3, 30, (0, 0, -20)), fork)] == pytest.approx([math.pi * 5.5] * 2)


def test_a_squeezed_ring():
    row = only(overlaps(Part.makeTorus(10, 1, Vector(0, 0, 0.7)), PLATE))
    segment = math.acos(0.7) - 0.7 * math.sqrt(1 - 0.49)
    assert (row.volume, row.depth) == pytest.approx((2 * math.pi * 10 * segment, 0.3), rel=0.02)


def test_bars_cross_with_no_corner_inside():
    row = only(overlaps(box((30, 4, 6), (-15, 0, 0)), box((5, 30, 10), (0, -15, -2))))
    assert (row.volume, row.depth, row.method) == (pytest.approx(120), pytest.approx(4, rel=0.01), "closed_form")


def test_a_shallow_dent():
    row = only(overlaps(Part.makeSphere(30, Vector(1, 2, 29.95)), PLATE))
    assert (row.volume, row.depth) == pytest.approx((math.pi * 0.05**2 * (30 - 0.05 / 3), 0.05), rel=0.02)


def test_equal_rods_cross():
    a, b = cylinder(3, 40, (-20, 0, 0), (1, 0, 0)), cylinder(3, 40, (0, -20, 0), (0, 1, 0))
    assert only(overlaps(a, b)).volume == pytest.approx(16 * 27 / 3, rel=0.01)


def test_a_duplicate_and_a_swallowed_part():
    assert only(overlaps(TAPPED, TAPPED.copy())).volume == pytest.approx(16000 - 62.5 * math.pi, rel=1e-3)
    assert only(overlaps(Part.makeSphere(2, Vector(0, 0, -5)), PLATE)).volume == pytest.approx(
        32 * math.pi / 3, rel=0.01
    )


def test_a_part_in_a_closed_cavity_is_clear():
    assert rows(box((2, 2, 2), (0, 0, -6)), PLATE.cut(box((10, 10, 6), (-4, -4, -8)))) == []


def test_a_thin_frame_is_measured_all_round():
    frame = box((200, 150, 5)).cut(box((198, 148, 9), (1, 1, -2)))
    lid = turned(box((220, 170, 3), (-10, -10, 4.95)), (1, 0, 0), 0.002)
    rise = 75 * math.sin(math.radians(0.002))
    assert sum(row.volume for row in overlaps(frame, lid)) == pytest.approx(696 * (0.05 - rise), rel=0.02)


def test_a_slot_with_tangent_ends_is_left_out():
    slot = box((4, 4, 30), (-2, -2, -20)).fuse([cylinder(2, 30, (x, 0, -20)) for x in (-2, 2)]).removeSplitter()
    row = only(overlaps(turned(cylinder(6, 2, (0, 0, -0.1)), (0, 0, 1), 31), PLATE.cut(slot)))
    assert (row.geometry, row.depth) == ("plane", pytest.approx(0.1))
    assert row.volume == pytest.approx(0.1 * (36 * math.pi - 16 - 4 * math.pi), rel=1e-3)


def test_a_helical_thread_in_a_plain_hole():
    profile = Part.makePolygon([Vector(2.4, 0, -0.4), Vector(3, 0, 0), Vector(2.4, 0, 0.4), Vector(2.4, 0, -0.4)])
    thread = shifted(Part.Wire(Part.makeHelix(1, 5, 2.4)).makePipeShell([profile], True, True), (0, 0, -8))
    row = only(overlaps(thread, TAPPED))
    section = 0.5 * (0.8 * 0.5 / 0.6) / 2
    assert row.volume == pytest.approx(5 * 2 * math.pi * (2.5 + 0.5 / 3) * section, rel=0.02)


@pytest.mark.parametrize("radius", [0.1, 2, 150])
def test_an_oversize_ring_fills_its_groove(radius):
    plate = box((20 * radius, 20 * radius, 5 * radius), (-10 * radius, -10 * radius, -5 * radius))
    row = only(rows(Part.makeTorus(5 * radius, radius + 0.03), plate.cut(Part.makeTorus(5 * radius, radius))))
    assert row.volume == pytest.approx(math.pi**2 * 5 * radius * ((radius + 0.03) ** 2 - radius**2), rel=0.005)


def test_a_large_roller_sinks_a_little():
    row = only(rows(cylinder(375, 30, (-15, 0, 374.95), (1, 0, 0)), PLATE))
    assert (row.volume, row.depth) == pytest.approx((30 * 4 / 3 * 0.05 * math.sqrt(750 * 0.05), 0.05), rel=0.03)


def test_a_rod_dents_a_ring_twice():
    found = rows(Part.makeTorus(10, 2), cylinder(2, 40, (-20, 3, 3.9), (1, 0, 0)))
    assert [row.depth for row in found] == pytest.approx([0.1, 0.1], rel=0.02)


def test_a_tube_is_no_deeper_than_its_wall():
    sleeve = cylinder(12, 6, (0, 0, -8)).cut(cylinder(10, 9, (0, 0, -9)))
    assert only(rows(sleeve, TAPPED)).depth == pytest.approx(2, rel=0.01)
    row = only(rows(shifted(sleeve, (8, 0, 0)), TAPPED))
    assert (row.geometry, row.depth) == ("freeform", pytest.approx(2, rel=0.02))


def test_a_buried_foil_is_not_clear():
    found = analyze_shapes({"foil": box((9, 9, 0.1), (0, 0, -3)), "plate": PLATE}, 1, contact_tolerance=0.2).interfaces
    assert "thinner than the contact tolerance" in only(found.problems).message


def test_a_belt_in_a_disc_is_as_deep_as_it_is_thick():
    def loop(radius):
        ends = [cylinder(radius, 12, (x, 0, 0)) for x in (0, 80)]
        return box((80, 2 * radius, 12), (0, -radius, 0)).fuse(ends).removeSplitter()

    assert only(rows(loop(10).cut(loop(7)), cylinder(22, 20, (0, 0, -4)))).depth == pytest.approx(3, rel=0.02)


@pytest.mark.parametrize("at", [(70, 0), (-45, 62), (33, -81)])
def test_a_small_overlap_is_found_beside_a_large_one(at):
    """A ball of 50 mm radius is sunk to its middle, and a stud of 0.5 by 0.5 goes 0.4 deep."""
    bridge = box((200, 200, 5), (-100, -100, 40))
    stamp = bridge.fuse([Part.makeSphere(50, Vector(), Vector(1, 0, 0)), box((0.5, 0.5, 41), (*at, -0.4))])
    found = overlaps(stamp.Solids[0], box((200, 200, 60), (-100, -100, -60)))
    assert sorted(row.volume for row in found) == pytest.approx([0.1, 2 / 3 * math.pi * 50**3], rel=0.03)


@pytest.mark.parametrize("at", [(70, 0), (-45, 62), (33, -81)])
def test_a_small_overlap_is_found_beside_one_of_hundreds_of_edges(at):
    """A prism of 700 sides is sunk 10 deep, and the tip of a square pyramid 0.5."""
    sides, radius = 700, 30
    post = polygon(2 * radius * math.cos(math.pi / sides), -10, 5, sides)
    corners = [Vector(at[0] + x, at[1] + y, 4.5) for x, y in ((-5, -5), (5, -5), (5, 5), (-5, 5), (-5, -5))]
    flanks = [Part.Face(Part.makePolygon([a, b, Vector(*at, -0.5), a])) for a, b in itertools.pairwise(corners)]
    spike = Part.Solid(Part.Shell([*flanks, Part.Face(Part.makePolygon(corners))]))
    stamp = box((200, 200, 5), (-100, -100, 4)).fuse([post, spike])
    found = overlaps(stamp.Solids[0], box((200, 200, 60), (-100, -100, -60)))
    prism = sides / 2 * radius**2 * math.sin(2 * math.pi / sides) * 10
    assert sorted(row.volume for row in found) == pytest.approx([0.5 / 3, prism], rel=0.03)


def test_each_of_many_overlaps_is_listed():
    """A hundred square pyramids, each with its tip sunk by 1."""
    corners = [Vector(x, y, 1) for x, y in ((-2, -2), (2, -2), (2, 2), (-2, 2), (-2, -2))]
    flanks = [Part.Face(Part.makePolygon([a, b, Vector(0, 0, -1), a])) for a, b in itertools.pairwise(corners)]
    spike = Part.Solid(Part.Shell([*flanks, Part.Face(Part.makePolygon(corners))]))
    spikes = [shifted(spike, (5 * x, 5 * y, 0)) for x, y in itertools.product(range(10), repeat=2)]
    found = overlaps(box((60, 60, 3), (-5, -5, 0.5)).fuse(spikes).Solids[0], box((80, 80, 10), (-15, -15, -10)))
    assert len(found) == 100
    assert sum(row.volume for row in found) == pytest.approx(100 * 4 / 3, rel=0.03)


@pytest.mark.parametrize("is_flat", [True, False])
def test_a_freeform_dent_is_found_beside_another_overlap(is_flat):
    """A peg is sunk 2 deep, and the side of an ellipsoid, where it has no edge, 0.2: into a plate, or into its twin."""
    stretch = Matrix()
    stretch.scale(2, 1.5, 1)
    egg = Part.makeSphere(10).transformGeometry(stretch)
    egg.rotate(Vector(), Vector(1, 0, 0), 90)  # its half axes are now 20, 10 and 15, and its seam is level
    arm, peg = box((260, 4, 4), (0, -2, 13)), box((4, 4, 17), (256, -2, -2))
    stamp = shifted(egg, (0, 0, 14.8)).fuse([arm, peg]).Solids[0]
    anvil = [box((260, 4, 4), (0, -2, -17)), box((10, 10, 17), (253, -5, -17))]
    plate = box((320, 60, 10), (-40, -30, -10)) if is_flat else shifted(egg, (0, 0, -15)).fuse(anvil).Solids[0]
    caps, height = (1, 0.2) if is_flat else (2, 0.1)
    dent = caps * math.pi * 20 * 10 * height**2 * (45 - height) / (3 * 15**2)
    assert sorted(row.volume for row in overlaps(stamp, plate)) == pytest.approx([dent, 32], rel=0.03)
