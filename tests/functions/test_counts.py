"""What is counted among the things to order."""

import pytest

from freecad.asmsemantics.analysis.summary import summary
from tests.functions.joints import analysed, at, capped, functions, plate, serious
from tests.parts.builders import cut, fused, polygon
from tests.scenes import box, cylinder


def test_the_summary_counts_a_duplicate_no_more_than_the_shopping_list_does():
    parts = capped()
    report = analysed(parts | {"twin": parts["screw"].copy()}).to_dict()
    assert [row["quantity"] for row in report["shopping_list"]] == [1]
    assert [row.get("duplicate_of") for row in report["components"]] == [None, None, None, "screw"]
    assert "1 x ISO 4762 M6x16" in summary(report)


def through_two_plates(diameter, nut):
    bolt = fused(cylinder(0.75 * diameter, 0.3 * diameter), cylinder(diameter / 2, 3 * diameter, axis=(0, 0, -1)))
    sheet = plate(0, diameter, diameter, size=(6 * diameter, 5 * diameter))
    return {"bolt": bolt, "upper": sheet, "lower": at(sheet, z=-diameter), "nut": nut}


def test_a_block_on_a_bolt_of_no_thread_size_is_a_nut_but_nothing_to_order():
    nut = cut(box((508, 381, 76), (-254, -190.5, -584)), cylinder(127, 76, (0, 0, -584)))
    analysis = analysed(through_two_plates(254, nut))
    assert functions(analysis) == {"bolt": "bolt", "nut": "nut"}
    assert not analysis.functions.shopping_list


@pytest.mark.parametrize(("diameter", "bore"), [(20, 20), (16, 12.8), (4, 3.2)])
def test_a_nut_of_no_standard_fits_the_screw_that_its_bore_suits(diameter, bore):
    blank = polygon(1.6 * diameter, -2.8 * diameter, -2 * diameter)
    nut = cut(blank, cylinder(bore / 2, 3 * diameter, axis=(0, 0, -1)))
    analysis = analysed(through_two_plates(diameter, nut))
    assert not serious(analysis)
    assert analysis.functions.standard_parts["nut"].dimensions["nominal_diameter"] == diameter
