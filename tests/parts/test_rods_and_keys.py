"""Pins, studs, keys, rivets and inserts."""

import pytest

from freecad.asmsemantics.data import threads
from tests.parts import builders
from tests.parts.builders import cut, fused, ring, turned
from tests.parts.reading import check, check_place, recognition
from tests.parts.vendors import headed, helical_rod, open_ring, raised, ridges, star
from tests.scenes import box, cylinder


def test_a_plain_pin_could_be_a_stud():
    part = check(builders.pin(), "pin", "cylindrical", "ISO 2338 6x24", nominal_diameter=6, length=24)
    check_place(part, (0, 0, -12), (0, 0, 1))
    assert [other.designation for other in recognition(builders.pin()).alternatives] == ["stud M6x24"]


def test_pins_with_round_ends_and_in_inches():
    check(turned((0, 0), (1.5, 0.15, "arc"), (3, 0.8), (3, 23), (2.7, 24), (0, 24)), "pin", "cylindrical", length=24)
    check(builders.pin(6.355, 25.4), "pin", "cylindrical", "ASME B18.8.2 1/4x1", nominal_diameter=6.35)


def test_a_holed_pin():
    shape = cut(builders.pin(10, 40), raised(cylinder(2.46, 12), -12))
    sizes = {"nominal_diameter": 10, "length": 40, "hole_nominal_diameter": 6, "hole_depth": 12}
    check_place(check(shape, "pin", "holed", "ISO 8735 10x40", **sizes), (0, 0, -20), (0, 0, 1))


def test_taper_spring_and_clevis_pins():
    check(turned((0, 0), (3, 0), (3.4, 40), (0, 40)), "pin", "taper", "ISO 2339 6x40", nominal_diameter=6)
    check(open_ring(4.1, 6.5, 30, 1), "pin", "spring", "ISO 8752 6x30", nominal_diameter=6, length=30)
    clevis = cut(headed(8, 30, (4, 0), (7, 0), (7, 3), (0, 3)), cylinder(1, 20, (0, -10, -26.5), (0, 1, 0)))
    check(clevis, "pin", "other", nominal_diameter=8, length=33)


def test_a_stud_with_a_thinner_middle():
    shape = turned((0, 0), (4.5, 0), (5, 0.5), (5, 12), (4.5, 12), (4.5, 34), (5, 34), (5, 60), (0, 60))
    part = check(shape, "stud", None, "stud M10x60", length=60, thread_length=26, second_thread_length=12)
    check_place(part, (0, 0, 30), (0, 0, 1))


def test_a_stud_with_its_threads_drawn_at_the_core():
    core = threads.named("M8").minor / 2
    shape = turned((0, 0), (core, 0), (core, 10), (4, 10), (4, 28), (core, 28), (core, 50), (0, 50))
    check(shape, "stud", None, nominal_diameter=8, length=50, thread_length=22, second_thread_length=10)


def test_studs_with_modelled_threads():
    assert check(helical_rod(6, 1, 16), "stud", None, "stud M6x16", pitch=1).pitch_source == "measured"
    shape = turned((0, 0), *ridges(6, 1, 8, 8), (3, 8.4), (3, 21.6), *ridges(6, 1, 40, 18), (0, 40))
    part = check(shape, "stud", None, "stud M6x40")
    assert (part.dimensions["thread_length"], part.dimensions["second_thread_length"]) == pytest.approx(
        (18, 8), abs=0.5
    )


@pytest.mark.parametrize(("width", "height", "length"), [(8, 7, 40), (3, 3, 8), (20, 12, 110)])
def test_round_ended_keys(width, height, length):
    name = f"DIN 6885 A {width}x{height}x{length}"
    part = check(builders.key(width, height, length), "key", None, name, width=width, height=height, length=length)
    check_place(part, (0, 0, height / 2), (1, 0, 0))


def test_other_keys():
    plain = builders.key()
    rims = [edge for edge in plain.Edges if edge.BoundBox.ZLength < 1e-6]
    check(plain.makeChamfer(0.4, rims), "key", None, "DIN 6885 A 8x7x40")
    check(plain.toNurbs(), "key", None, "DIN 6885 A 8x7x40")
    check(cut(builders.key(12, 8, 50), cylinder(2.25, 8)), "key", None, "DIN 6885 A 12x8x50")
    check(fused(box((26, 8, 7), (0, -4, 0)), cylinder(4, 7)), "key", None, "DIN 6885 AB 8x7x30")
    check(box((8, 7, 32)), "key", None, "DIN 6885 B 8x7x32")
    check(builders.key(6.35, 6.35, 25.4), "key", None, "ASME B17.1 1/4x1/4x1")


def test_a_square_bar_could_be_a_key():
    found = recognition(box((10, 6, 6)))
    assert found.verdict is None
    assert [part.designation for part in found.alternatives] == ["DIN 6885 B 6x6x10"]


def test_a_bar_with_a_groove_is_no_key():
    assert recognition(cut(box((32, 8, 7)), box((1.5, 8, 0.7), (15, 0, 0)))).verdict is None


def test_rivets():
    dome = (2.5, 0), (4.4, 0), (2.7, 2.15, "arc"), (0, 3)
    part = check(headed(5, 12, *dome), "rivet", None, nominal_diameter=5, length=15, shank_length=12)
    check_place(part, (0, 0, -4.5), (0, 0, -1), either_way=False)
    check(turned((0, -8), (3.8, -8), (3.8, -6), (2.5, -6), *dome), "rivet", None, nominal_diameter=5, length=11)
    snap = turned((0, -10), (6, -10), (6, -6), (4, -6), (4, 0), (7.2, 0), (5.0912, 5.0912, "arc"), (0, 7.2))
    check(snap, "rivet", None, nominal_diameter=8)
    blind = turned((1.1, -10), (2, -10), (2, 0), (4, 0), (2.8, 0.85, "arc"), (1.1, 1.3))
    check(blind, "rivet", None, nominal_diameter=4)
    check(fused(blind, raised(cylinder(1.1, 36), -10)), "rivet", None, nominal_diameter=4)


def test_inserts():
    knurls = [raised(star(((3.15, 0), (2.85, 0.5)), 20, 2.5), z) for z in (1.5, 5.6)]
    shape = cut(fused(cylinder(2.7, 8.1), *knurls), cylinder(1.62, 9))
    check(shape, "insert", None, "threaded insert M4x8.1", nominal_diameter=4, length=8.1)
    tapping = cut(turned((0, 0), *ridges(10, 1.5, 13.5, 9), (0, 13.5)), cylinder(2.46, 14))
    check(tapping, "insert", None, nominal_diameter=6, length=13.5)
    assert recognition(ring(4, 6.3, 8)).verdict is None
