import pytest

from tests.dfa.shapes import bevelled_pin, block, diaphragm, form, headed_pin, orientation, threaded_pin
from tests.parts.builders import cut, hex_head_screw, pin, polygon, turned
from tests.scenes import analyze_shapes, box, cylinder, prism


@pytest.mark.parametrize(
    ("shape", "digit"),
    [
        *((cylinder(5, length), digit) for length, digit in ((7.9, "0"), (8, "1"), (15, "1"), (15.1, "2"))),
        (box((30, 10, 7.4)), "6"),
        (box((30, 10, 7.5)), "8"),
        (box((30.1, 10, 2)), "7"),
    ],
)
def test_the_first_digit(shape, digit):
    assert orientation(shape).digits[0] == digit


def test_a_part_at_a_threshold_belongs_to_both_sides():
    assert orientation(cylinder(5, 15)).degrees == pytest.approx({"100": 0.5, "200": 0.5})
    assert orientation(cylinder(5, 20)).degrees == {"200": 1}


def test_the_part_coded_21400():
    assert analyze_shapes({"pin": bevelled_pin()}, seed=3).dfa.of["pin"].code == "21400"


def rod(*tools):
    return cut(cylinder(10, 50), *tools)


@pytest.mark.parametrize(
    ("build", "digits", "oriented_by"),
    [
        (headed_pin, "210", "step"),
        (lambda: turned((0, 0), (5, 0), (5.6, 60), (0, 60)), "220", "step"),
        (lambda: turned((0, 0), (5, 0), (5, 8), (10, 8), (10, 50), (0, 50)), "220", "step"),
        (lambda: rod(cylinder(4, 6)), "230", "cavity"),
        (lambda: rod(cylinder(4, 30)), "240", "cavity"),
        (lambda: rod(cylinder(4, 1.5)), "250", "cavity"),
        (lambda: rod(cut(cylinder(11, 4, (0, 0, 8)), cylinder(7, 50))), "240", "groove"),
        (lambda: turned((0, 0), (9.8, 0), (10, 0.2), (10, 50), (0, 50)), "280", "other"),
        (lambda: rod(box((9, 30, 50), (7, -15, 0))), "202", "step"),
        (lambda: rod(box((9, 30, 1.5), (2, -15, 0))), "273", "step"),
        (lambda: rod(box((9, 4, 50), (7, -2, 0))), "205", "groove"),
        (lambda: rod(box((30, 4, 2), (-15, -2, 0))), "276", "groove"),
        (lambda: rod(box((9, 30, 6), (5, -15, 22))), "207", "groove"),
        (lambda: rod(cylinder(2, 30, (-15, 0, 25), (1, 0, 0))), "208", "cavity"),
        (lambda: polygon(20, 0, 50, sides=5), "200", None),
        (lambda: rod(polygon(8, 0, 50)), "200", None),
        (lambda: rod(polygon(8, 0, 50, sides=4)), "208", "cavity"),
        (hex_head_screw, "210", "step"),
        (threaded_pin, "210", "step"),
    ],
)
def test_rows_and_columns_of_rotational_parts(build, digits, oriented_by):
    found = orientation(build())
    assert (found.digits, found.oriented_by) == (digits, oriented_by)


def test_a_thread_is_ignored_only_for_feeding():
    assert form(threaded_pin()).symmetry.beta == 360


def test_a_slot_is_ignored_only_where_it_is_a_screws_drive():
    slotted = cut(headed_pin(), box((20, 1.5, 1), (-10, -0.75, 33)))
    assert orientation(slotted).digits == "216"
    assert orientation(slotted, is_screw=True).digits == "210"
    assert orientation(cut(pin(6, 12), polygon(3, -3, 0)), is_screw=True).digits == "200"


def test_a_small_head_on_a_long_screw_tells_its_ends_apart():
    assert orientation(hex_head_screw("M4", 150), is_screw=True).digits == "210"


ALONG_X = box((40, 8, 5), (0, 11, 15))  # half a turn about z repeats it
ALONG_Z = box((5, 8, 20), (35, 11, 0))  # about x


@pytest.mark.parametrize(
    ("tools", "digits", "used"),
    [
        ([], "800", []),
        ([box((10, 30, 6))], "842", [("y", "step")]),
        ([ALONG_X], "834", [("x", "groove")]),
        ([ALONG_X, ALONG_Z], "854", [("x", "groove"), ("z", "groove")]),
        ([cylinder(4, 10, (10, 10, 10))], "847", [("solid", "cavity")]),
        ([ALONG_X, cylinder(2, 5, (0, 15, 10), (1, 0, 0))], "857", [("solid", "cavity"), ("x", "groove")]),
        ([cylinder(2, 5, (20, 15, 0)), cylinder(3, 5, (0, 15, 10), (1, 0, 0))], "857", [("solid", "cavity")] * 2),
        ([box((40, 1, 1))], "848", [("x", "other")]),
        ([box((40, 1, 1)), cylinder(4, 10, (10, 10, 10))], "847", [("solid", "cavity")]),
    ],
)
def test_the_orientation_of_a_block(tools, digits, used):
    found = orientation(block(*tools))
    assert found.digits == digits
    assert [(feature.view, feature.kind) for feature in found.features] == used


def test_a_square_section_needs_a_feature_that_half_turns_do_not():
    grooves = box((60, 4, 3), (0, 8, 0)), box((60, 4, 3), (0, 8, 17))
    assert orientation(cut(box((60, 20, 20)), *grooves)).oriented_by == "groove"
    assert orientation(cut(box((60, 24, 20), (0, -2, 0)), *grooves)).oriented_by is None


def test_the_diaphragm_of_section_7():
    of = analyze_shapes(diaphragm(), seed=5).dfa.of
    assert of["housing"].form.half_turns == "y"
    assert [(f.view, f.kind) for f in of["housing"].orientation.features] == [("x", "step")]
    assert [(f.view, f.form) for f in of["plate"].orientation.features] == [("solid", "hole")]
    assert [of[name].code[1:3] for name in ("screw0", "washer0", "nut0")] == ["10", "00", "00"]


@pytest.mark.parametrize("length", [16, 60])
def test_a_countersunk_head_with_a_sharp_edge_hangs_in_a_slot(length):
    assert orientation(turned((0, -length), (3, -length), (3, -3), (6, 0), (0, 0))).digits[1:] == "10"


def test_the_slope_of_a_wedge_orients_it():
    found = orientation(prism([(0, 0, 0), (60, 0, 0), (60, 0, 2), (0, 0, 14)], (0, 30, 0)))
    assert found.digits == "642"
