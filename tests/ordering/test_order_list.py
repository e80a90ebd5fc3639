"""The order list."""

import csv

import pytest
from FreeCAD import Vector

from freecad import asmsemantics
from tests.functions.joints import at, row_of
from tests.items import goods
from tests.parts.builders import cut, ring, socket_cap_screw
from tests.scenes import analyze_shapes, box, cylinder, moved, random_pose


def handed_block():
    return cut(box((40, 30, 20)), box((10, 8, 5)), cylinder(3, 20, (28, 20, 0)))


def lines(analysis, **options):
    return [(r.section, r.quantity, r.designation, r.notes) for r in asmsemantics.order_list(analysis, **options)]


def test_equal_shapes_are_one_line_and_mirror_images_two():
    copy = moved(handed_block(), random_pose(2)).transformGeometry(random_pose(3).toMatrix())
    mirrored = handed_block().mirror(Vector(-500, 0, 0), Vector(1, 0, 0))
    shapes = {"left": handed_block(), "copy": at(copy.Solids[0], z=900), "right": mirrored}
    assert sorted((count, notes) for _, count, _, notes in lines(analyze_shapes(shapes))) == [
        (1, ("mirror image of left",)),
        (2, ()),
    ]


def test_plain_bars_and_tubes_are_cut_and_not_on_the_shopping_list():
    analysis = analyze_shapes({"rod": cylinder(4, 300), "tube": at(ring(16, 20, 250), x=100)}, seed=1)
    assert lines(analysis) == [("cut", 1, "rod", ("round bar Ø8 x 300",)), ("cut", 1, "tube", ("tube Ø20/16 x 250",))]
    assert analysis.functions.shopping_list == ()


def test_what_is_assumed_shows_on_the_line():
    shapes = {"a": socket_cap_screw("M6", 23), "Screw M8x20": at(socket_cap_screw("M8", 20), x=50)}
    assert lines(analyze_shapes(shapes)) == [
        ("standard", 1, "ISO 4762 M8x20", ()),
        ("standard", 1, "socket cap screw M6x23", ("coarse pitch assumed", "no stock length")),
    ]


def test_a_pulley_may_be_printed_until_the_user_has_said():
    analysis = analyze_shapes({"Wheel": goods.pulley(), "Plate": box((90, 90, 5), (50, 0, 0))})
    assert "correct it if you make it" in analysis.functions.shopping_list[0].notes[0]
    assert asmsemantics.correct_item(analysis, "Wheel", "pulley").functions.shopping_list[0].notes == ()


def test_a_plain_bolt_and_nut_that_only_their_stack_settles_are_ordered():
    plates = {f"Plate{z}": cut(box((40, 50 + z, 5), (-20, -20, z)), cylinder(3.3, 5, (0, 0, z))) for z in (-5, -10)}
    bolt = cylinder(5.5, 3).fuse(cylinder(3, 18, (0, 0, -18))).removeSplitter()
    nut = cut(box((10, 13, 4), (-5, -6.5, -14)), cylinder(2.5, 4, (0, 0, -14)))
    lines = analyze_shapes(plates | {"A": bolt, "B": nut}, seed=1).functions.shopping_list
    assert [line.designation for line in lines] == ["nut M6", "cylindrical head screw M6x18"]


def test_a_surplus_copy_is_not_ordered():
    assert [line[1] for line in lines(analyze_shapes({"a": socket_cap_screw(), "b": socket_cap_screw()}))] == [1]


def test_the_multiplier_reaches_the_report_the_tables_and_the_page(tmp_path):
    analysis = analyze_shapes(row_of(4))
    assert [line[1] for line in lines(analysis, units=3)] == [12, 3, 3]
    analysis = asmsemantics.set_order_units(analysis, 5)
    report = analysis.to_dict()
    assert [row["quantity"] for row in report["order_list"]] == [20, 5, 5]
    assert [row["quantity"] for row in report["shopping_list"]] == [4]
    asmsemantics.export_file(analysis, "tables", tmp_path / "tables")
    with open(tmp_path / "tables" / "order.csv", encoding="utf-8-sig") as file:
        assert next((row["quantity"], row["per_unit"]) for row in csv.DictReader(file)) == ("20", "4")
    asmsemantics.export_file(analysis, "html", tmp_path / "review.html")
    assert "The quantities are for 5 units." in (tmp_path / "review.html").read_text()


@pytest.mark.parametrize("units", [0, 2.5, "3", True])
def test_units_are_a_whole_number(units):
    with pytest.raises(asmsemantics.InputError, match="order_units"):
        asmsemantics.order_list(analyze_shapes({"a": box((1, 2, 3))}), units)


def test_one_correction_covers_every_like_part():
    analysis = analyze_shapes({name: at(ring(7, 19, 3.3), x=40 * index) for index, name in enumerate("abc")})
    corrected = asmsemantics.correct_part(analysis, "a", "washer", designation="Shim 7x19", alike=True)
    assert lines(corrected) == [("standard", 3, "Shim 7x19", ())]
