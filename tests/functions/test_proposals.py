import Part
import pytest
from FreeCAD import Vector

from tests.functions.joints import MINOR, ROW, analysed, at, bolted, plate, row_of, serious
from tests.parts import builders
from tests.scenes import box, cylinder

PAIR = ROW[1:3]


def shopping(analysis):
    return {(line.status, line.designation): line.quantity for line in analysis.functions.shopping_list}


def test_clearance_over_tapped_holes_wants_cap_screws():
    analysis = analysed(row_of(0))
    proposals = analysis.functions.proposals
    assert {(row.components, row.designation, row.nut) for row in proposals} == {
        (("cover", "body"), "ISO 4762 M6x16", False)
    }
    assert len({row.id for row in proposals}) == 4
    assert all(row.presumed_fastened and row.pattern == proposals[0].pattern for row in proposals)
    assert serious(analysis) == []


def test_a_shallow_hole_gets_a_screw_that_does_not_bottom():
    analysis = analysed({"cover": plate(0, 6, 6.6), "body": plate(-6, 25, 5, depth=8)})
    assert [row.length for row in analysis.functions.proposals] == [12]


def test_through_holes_want_bolts_nuts_and_washers():
    analysis = analysed({"a": plate(0, 6, 6.6, PAIR), "b": plate(-6, 8, 6.6, PAIR)})
    # 14 of plates, 3.2 of washers, 5.2 of nut and two pitches make 24.4.
    assert shopping(analysis) == {
        ("proposed", "ISO 4762 M6x25"): 2,
        ("proposed", "ISO 4032 M6"): 2,
        ("proposed", "ISO 7089 M6"): 4,
    }


def test_inch_holes_want_an_inch_screw():
    analysis = analysed({"cover": plate(0, 6.35, 0.266 * 25.4), "body": plate(-6.35, 25, 0.201 * 25.4, depth=20)})
    assert [row.designation.split()[-1] for row in analysis.functions.proposals] == ["1/4-20x5/8"]


def test_a_countersink_wants_a_countersunk_screw():
    cover = builders.cut(plate(0, 6, 6.6), Part.makeCone(6.72, 0, 6.72, Vector(), Vector(0, 0, -1)))
    analysis = analysed({"cover": cover, "body": plate(-6, 25, MINOR, depth=16)})
    assert [row.designation for row in analysis.functions.proposals] == ["ISO 10642 M6x16"]


def test_a_lone_through_hole_is_not_presumed_fastened():
    analysis = analysed({"a": plate(0, 6, 6.6), "b": plate(-6, 8, 6.6)})
    assert [row.presumed_fastened for row in analysis.functions.proposals] == [False]


def test_a_nut_that_is_there_is_not_ordered_again():
    shapes = bolted()
    del shapes["bolt"]
    assert shopping(analysed(shapes)) == {("present", "ISO 4032 M6"): 1, ("proposed", "ISO 4762 M6x25"): 1}


@pytest.mark.parametrize(
    "shapes",
    [
        lambda: {"a": plate(0, 6, 8, PAIR), "b": plate(-6, 20, 8, PAIR, depth=10)},  # for dowels
        lambda: {"a": plate(0, 6, 6.6), "b": plate(-20, 8, 6.6)},  # far apart
        lambda: {"a": plate(0, 6, 6.6), "b": plate(-6, 8, 6.6), "wire": cylinder(2.9, 300, (0, 0, -100))},
        lambda: {"a": plate(0, 6, 6.6), "b": plate(-6, 20, MINOR, depth=12), "lid": at(box((90, 30, 3)), -45, -15)},
    ],
)
def test_holes_that_take_no_screw(shapes):
    assert analysed(shapes()).functions.proposals == ()


def test_what_is_there_and_what_is_proposed_stay_apart():
    assert shopping(analysed(row_of(3))) == {("present", "ISO 4762 M6x16"): 3, ("proposed", "ISO 4762 M6x16"): 1}
