"""Forms and sizes beyond the commonest, as libraries draw them."""

import math

import Part
import pytest
from FreeCAD import Vector

from tests.parts.builders import cut, fused, pin, polygon, ring, turned
from tests.parts.reading import check, recognition
from tests.parts.vendors import around, cross, dome, headed, open_ring, raised, ridges, slot, star, torx
from tests.scenes import box, cylinder, prism


def pointed(diameter, length, *head):
    return turned((0, -length), (diameter / 2, 1.2 * diameter - length), *head)


def test_sizes_that_the_tables_skip():
    check(cut(polygon(80, 0, 42), cylinder(26, 42)), "nut", "hex", nominal_diameter=52)
    check(cut(polygon(76.2, 0, 43.7), cylinder(22.345, 44)), "nut", "hex", nominal_diameter=50.8)
    check(fused(polygon(60, 0, 25), raised(cylinder(19.5, 160), -160)), "screw", "hex_head", nominal_diameter=39)
    sunk = cut(headed(18, 50, (9, -7.5), (16.5, 0), (0, 0)), polygon(12.1, -5, 0))
    check(sunk, "screw", "socket_countersunk", nominal_diameter=18, length=50)
    check(ring(93, 160, 12), "washer", "flat", nominal_diameter=90)
    check(pin(14, 80), "pin", "cylindrical", "DIN 6325 14x80")


def test_flats_of_whole_millimetres_make_a_nut_metric():
    # A 1/2-13 thread has much the same core, and flats of 19.05.
    blank = fused(polygon(19, 0, 14.4), cylinder(13.9, 2))
    check(cut(blank, cylinder(5.125, 15)), "nut", "flange", nominal_diameter=12)


def test_a_shank_at_a_nominal_size_outweighs_an_odd_head():
    blank = headed(4, 14, (2, 0), (5, 0), (5, 0.7), (4, 0.7), *dome(4, 3.2, 4.6))
    check(cut(blank, cross(2, 0.7, 2, 4.6)), "screw", "cross_recess", nominal_diameter=4)


@pytest.mark.parametrize(("size", "head", "height", "pitch"), [(2.9, 5.6, 2.4, 1.1), (4.8, 9.5, 3.7, 1.6)])
def test_a_tapping_screw_with_a_machine_screw_s_head(size, head, height, pitch):
    blank = pointed(size, 19, (size / 2, 0), (head / 2, 0), *dome(head / 2, 0.6 * height, height))
    shape = cut(blank, cross(0.5 * size, 0.17 * size, 0.5 * size, height))
    check(shape, "screw", "cross_recess", f"ISO 7049 ST{size}x19", nominal_diameter=size, pitch=pitch)


def test_a_blunt_tapping_screw_is_known_by_its_head():
    blank = headed(4.2, 16, (2.1, 0), (4, 0), *dome(4, 1.9, 3.1))
    check(cut(blank, torx(3.9, 1.6, 3.1)), "screw", "torx", nominal_diameter=4.2, pitch=1.4)


@pytest.mark.parametrize("size", [3.5, 4, 4.5, 5.5, 7])
def test_a_wood_screw_has_the_size_that_is_drawn(size):
    blank = pointed(size, 40, (size / 2, -size / 2), (size, 0), (0, 0))
    check(cut(blank, slot(0.22 * size, 0.25 * size, 0)), "screw", "slotted", nominal_diameter=size, length=40)


def test_a_carriage_bolt():
    shape = fused(headed(8, 50, (4, 0), *dome(10.3, 0, 4.88)), polygon(8.2, -5, 0, sides=4))
    check(shape, "screw", "other", "DIN 603 M8x50", nominal_diameter=8, length=50)


@pytest.mark.parametrize(("thread", "shoulder", "relief"), [(10, 12, 0), (6.35, 7.9375, 0), (5, 6, 0.5)])
def test_a_shoulder_screw_whose_thread_is_near_the_shoulder_s_core(thread, shoulder, relief):
    r, s = thread / 2, shoulder / 2
    neck = (r, -21.5), (r - relief, -21), (r - relief, -20), (s, -20)
    blank = headed(thread, 20 + 1.6 * thread, *neck, (s, 0), (1.5 * s, 0), (1.5 * s, 1.5 * s), (0, 1.5 * s))
    shape = cut(blank, polygon(s, 0.7 * s, 2 * s))
    check(shape, "screw", "other", nominal_diameter=thread, shoulder_diameter=shoulder)


def test_a_square_head_on_a_collar():
    shape = fused(headed(10, 40, (5, 0), (8.25, 0), (8.25, 3), (0, 3)), polygon(10, 0, 13, sides=4))
    check(shape, "screw", "other", nominal_diameter=10, length=40, width_across_flats=10)


def test_a_cap_screw_with_a_flange():
    blank = headed(8, 40, (4, 0), (8.8, 0), (8.8, 1.2), (6.5, 2.4), (6.5, 8), (0, 8))
    check(cut(blank, polygon(6, 4, 8)), "screw", "socket_cap", nominal_diameter=8)


def test_thumb_screws():
    tall = headed(5, 16, (2.5, 0), (5, 0), (5, 7.5), (10, 7.5), (10, 11.5), (0, 11.5))
    check(tall, "screw", "other", "DIN 464 M5x16", length=16)
    knurled = fused(raised(cylinder(2, 12), -12), star(((7, 0), (6.7, 0.5)), 30, 5))
    check(knurled, "screw", "other", nominal_diameter=4, length=12)


@pytest.mark.parametrize(("sides", "across", "height", "name"), [(6, 10, 4, "DIN 929 M5"), (4, 9, 4.2, "DIN 928 M5")])
def test_weld_nuts(sides, across, height, name):
    corner = across / 2 / math.cos(math.pi / sides)
    point = box((2, 8, 0.7), (corner - 1, -4, 0)).common(polygon(across, 0, 1, sides))
    blank = fused(polygon(across, 0.7, height, sides), *around(point, 3 if sides == 6 else 4))
    check(cut(blank, cylinder(2.067, height)), "nut", "other", name)


def test_a_nut_with_a_spherical_seat_has_no_nylon_ring():
    blank = polygon(10, 0, 9).common(Part.makeSphere(9, Vector(0, 0, 8.4)))
    check(cut(blank, cylinder(2.459, 9)), "nut", "hex", nominal_diameter=6)


def test_a_wing_nut():
    corners = (3, 1.2), (9.6, 4.2), (15, 12), (12, 15), (7.2, 14.4), (3.6, 6.6)
    wing = prism([(x, -1.2, z) for x, z in corners], (0, 2.4, 0))
    blank = fused(turned((0, 0), (6, 0), (4.8, 7.5), (0, 7.5)), *around(wing, 2))
    check(cut(blank, cylinder(2.459, 8)), "nut", "other", nominal_diameter=6, height=15)


def test_a_clinch_nut():
    blank = fused(
        cylinder(5.59, 4.08), raised(cylinder(4.3, 1.4), -1.4), raised(star(((4.9, 0), (4.5, 0.5)), 24, 0.3), -0.3)
    )
    check(cut(blank, raised(cylinder(2.5, 9), -2)), "nut", "other", nominal_diameter=6)


def test_square_washers():
    check(cut(polygon(40, 0, 4, sides=4), cylinder(6.75, 4)), "washer", "other", "DIN 436 M12", inner_diameter=13.5)
    wedge = prism([(-11, -11, 0), (11, -11, 0), (11, -11, 3.8), (-11, -11, 2)], (0, 22, 0))
    check(cut(wedge, cylinder(5.5, 4)), "washer", "other", inner_diameter=11, nominal_diameter=10)


def test_washers_that_are_seats():
    ball = turned((5.25, 0), (7.9, 1.1, "arc"), (10.5, 2.9), (10.5, 4), (5.25, 4))
    check(ball, "washer", "other", "DIN 6319 C M10")
    check(turned((6, 0), (10.5, 0), (10.5, 4.2), (9.25, 4.2), (6, 2.3)), "washer", "other", "DIN 6319 D M10")
    finishing = turned((2.2, 0), (5.6, 0), (4.8, 2.4), (4, 2.4), (2.2, 0.6))
    check(finishing, "washer", "other", inner_diameter=4.4, outer_diameter=11.2)


def test_a_curved_spring_washer():
    outer, inner = (cylinder(radius, 40, (0, -20, -35), (0, 1, 0)) for radius in (35.8, 35))
    shape = outer.cut(inner).common(raised(ring(8.4, 15, 10), -5))
    check(shape, "washer", "spring", inner_diameter=8.4, outer_diameter=15, thickness=0.8)


@pytest.mark.parametrize(("start", "end"), [(0, 20), (0, 10), (7, 13)])
def test_grooved_pins(start, end):
    groove = prism([(2.1, 0, -start), (5, 2, -start), (5, -2, -start)], (0, 0, start - end))
    check(pin(5, 20).cut(around(groove, 3)), "pin", "other", nominal_diameter=5, length=20)


def test_a_taper_pin_with_a_thread_to_pull_it_by():
    shape = turned((0, 0), (5, 0), (5.5, 50), (4, 50), (4, 53), (5, 54), (5, 74), (0, 74))
    check(shape, "pin", "taper", nominal_diameter=10, length=74)


def test_a_clevis_pin_without_a_head():
    holes = (cylinder(1.6, 20, (-10, 0, z), (1, 0, 0)) for z in (-4.5, -35.5))
    check(cut(pin(10, 40), *holes), "pin", "other", nominal_diameter=10, length=40)


def test_more_keys():
    check(box((6, 6, 25)), "key", None, "DIN 6885 B 6x6x25")
    check(fused(box((36, 8, 5), (0, -4, 0)), cylinder(4, 5)), "key", None, "DIN 6885-3 AB 8x5x40")
    check(cylinder(9.5, 5).common(box((7.5, 20, 5), (2, -10, 0))), "key", None, width=5, height=7.5)


def test_a_long_insert_and_one_with_a_flange():
    knurl = star(((2.1, 0), (1.85, 0.5)), 20, 3)
    long = cut(fused(cylinder(1.8, 10), knurl, raised(knurl, 5)), cylinder(1.5, 10))
    check(long, "insert", None, nominal_diameter=3, length=10)
    knurl = star(((3.6, 0), (3.35, 0.5)), 16, 2.4)
    blank = fused(cylinder(3.3, 9.5), cylinder(4.2, 1.1), raised(knurl, 2), raised(knurl, 5.5))
    check(cut(blank, cylinder(2.5, 10)), "insert", None, nominal_diameter=5)


def test_a_foil_of_no_thickness_to_speak_of_fails_no_rule():
    assert recognition(cylinder(0.1, 1e-4)).verdict is None


@pytest.mark.parametrize(("nominal", "drawn"), [(3.175, 3.175), (2.381, 2.5), (6.35, 6.6)])
def test_inch_spring_pins(nominal, drawn):
    check(open_ring(0.6 * drawn, drawn, 25.4, 0.15 * drawn), "pin", "spring", nominal_diameter=nominal)


def test_a_clevis_pin_with_a_groove_for_a_clip():
    shape = headed(8, 25, (4, -23), (3.1, -23), (3.1, -22), (4, -22), (4, 0), (6.2, 0), (6.2, 2), (0, 2))
    check(shape, "pin", "other", nominal_diameter=8)


def test_a_headless_screw_with_its_thread_drawn_at_the_core():
    blank = headed(4.917, 20, (2.459, -8), (3, -7.7), (3, 0), (0, 0))
    check(cut(blank, slot(1, 1.8, 0)), "screw", "set_screw", nominal_diameter=6, length=20)


def test_a_fender_washer():
    check(ring(5.3, 30, 1.5), "washer", "flat", nominal_diameter=5)


def test_an_o_ring_drawn_as_an_ellipse():
    section = Part.Ellipse(Vector(), 1.65, 1.5**2 / 1.65).toShape().rotated(Vector(), Vector(1, 0, 0), 90)
    shape = Part.Face(Part.Wire(section.translated(Vector(6.5, 0, 0)))).revolve(Vector(), Vector(0, 0, 1), 360)
    check(shape, "o_ring", None, inner_diameter=10, chord_diameter=3)


def test_a_lock_nut_whose_collar_is_taller_than_its_flats():
    blank = fused(polygon(9.525, 0, 2.5), turned((0, 1), (4.5, 1), (4.5, 5.1), (3.5, 5.94), (0, 5.94)))
    check(cut(blank, cylinder(2.413, 6)), "nut", "nyloc", nominal_diameter=4.826)


def test_an_insert_with_a_thread_outside():
    check(cut(turned((0, 0), *ridges(10, 1.5, 13.5, 9), (0, 13.5)), cylinder(3, 14)), "insert", nominal_diameter=6)
