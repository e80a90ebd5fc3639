"""Which faults are alarms, which are only untidy, and which follow from another."""

import FreeCAD as App
import numpy as np
import Part
import pytest

from freecad import asmsemantics
from tests.functions.joints import (
    MINOR,
    ROW,
    analysed,
    at,
    bolted,
    capped,
    only_finding,
    only_note,
    plate,
    row_of,
    serious,
)
from tests.items import goods
from tests.parts import builders
from tests.parts.builders import cut
from tests.scenes import box, cylinder, frame_of, random_pose


def channel(width):
    """Its slot runs along y, from x = 0."""
    return cut(box((width + 20, 40, 20), (-10, 0, -10)), box((width, 40, 10)))


def pivoted(height):
    """An eye of radius 10 whose hole is in line with that of a fork, at this height above the fork's floor."""
    hole = cylinder(3, 60, (0, -30, height), (0, 1, 0))
    fork = cut(box((40, 30, 35), (-20, -15, -10)), box((40, 10, 30), (-20, -5, 0)), hole)
    return {"fork": fork, "eye": cut(cylinder(10, 10, (0, -5, height), (0, 1, 0)), hole)}


@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.parametrize(("sunk", "is_alarm"), [(0.4, False), (2, True)])
def test_a_part_that_would_fit_keeps_the_move_that_seats_it(sunk, is_alarm, seed):
    analysis = analysed({"channel": channel(20), "block": box((20, 15, 30), (0, 10, -sunk))}, seed)
    finding = (only_finding if is_alarm else only_note)(analysis, "clash")
    assert finding.excuse == (None if is_alarm else "slip")
    assert finding.move.components == ("block",)
    assert finding.move.shift == pytest.approx(frame_of(random_pose(seed)).axis * sunk, abs=0.01)
    assert f"Move block by {sunk:g} mm" in finding.message


def test_a_part_that_is_too_wide_for_its_slot_is_no_slip():
    finding = only_finding(analysed({"channel": channel(20), "block": box((20.8, 15, 30), (-0.4, 10, 0))}), "clash")
    assert finding.move is None


def test_a_part_that_is_too_long_for_a_closed_stack_is_no_slip():
    shapes = {"channel": channel(20), "shim": box((5, 15, 30), (0, 10, 0)), "block": box((15.5, 15, 30), (5, 10, 0))}
    assert only_finding(analysed(shapes), "clash").figures["depth"] == pytest.approx(0.5)


def test_a_slip_that_lifts_a_part_off_its_seat_says_that_one_may_be_too_long():
    shapes = {"bed": box((90, 40, 10), (0, 0, -10)), "lid": box((90, 40, 8), (0, 0, 20))}
    shapes |= {"post": box((10, 10, 20), (5, 15, 0)), "long": box((10, 10, 20.5), (75, 15, 0))}
    assert "gives way by 0.5 mm, so check that none is too long" in only_note(analysed(shapes), "clash").message


def test_the_same_overlap_is_a_slip_if_there_is_room_on_the_other_side():
    analysis = analysed({"channel": channel(20), "block": box((20, 15, 30), (-0.4, 10, 0))})
    assert only_note(analysis, "clash").move.distance == pytest.approx(0.4, abs=0.01)


def test_a_move_takes_along_what_is_in_its_way():
    shapes = {"bed": box((90, 90, 30), (-30, -30, -30)), "block": box((20, 20, 10), (0, 0, -0.5))}
    analysis = analysed(shapes | {"lid": box((10, 10, 5), (5, 5, 9.5))})
    assert set(only_note(analysis, "clash").move.components) in ({"block", "lid"}, {"bed"})


def test_holes_in_line_hold_a_part_although_no_pin_is_drawn():
    assert serious(analysed(pivoted(10))) == []
    assert only_finding(analysed(pivoted(9.4)), "clash").move is None


def test_a_rod_that_is_askew_in_its_guide_is_a_slip():
    guide = cut(box((30, 30, 40), (-15, -15, -20)), cylinder(4, 40, (0, 0, -20)))
    rod = at(cylinder(4, 100, (0, 0, -50)), turn=((1, 0, 0), 1))
    assert only_note(analysed({"guide": guide, "rod": rod}), "clash").excuse == "slip"


@pytest.mark.parametrize(("shaft", "bore", "is_thread"), [(12, 10.2, True), (12, 11.3, False), (7, 5.2, False)])
def test_a_thick_shaft_is_a_misfit_unless_its_bore_is_a_tapping_size(shaft, bore, is_thread):
    lever = builders.fused(cylinder(shaft / 2, 20, (0, 0, -15)), box((70, 20, 8), (-10, -10, 5)))
    assert len(serious(analysed({"lever": lever, "plate": plate(0, 10, bore)}))) == (not is_thread)


def test_nobody_is_told_to_drill_a_bearing():
    shapes = {"608ZZ bearing": builders.ring(8, 22, 7), "shaft": cylinder(4.35, 40, (0, 0, -15))}
    assert "Turn shaft down from Ø8.7 mm to Ø8 mm" in only_finding(analysed(shapes), "clash").message


def test_nobody_is_told_to_deepen_a_hole_in_a_bought_part():
    made = analysed(capped(length=25))
    assert "make the hole deeper" in only_finding(made, "bottoming").message
    bought = asmsemantics.mark_bought_in(made, ["body"], "Valve")
    assert only_finding(bought, "bottoming").message.endswith("Use M6x16.")


@pytest.mark.parametrize("scale", [0.02, 1])
def test_the_limits_shrink_with_the_design(scale):
    shapes = {"plate": box(np.multiply((60, 40, 5), scale)), "block": box((8 * scale,) * 3, (-6 * scale, 0, -scale))}
    only_finding(analysed(shapes, contact_tolerance=0.01 * scale, clearance_limit=scale), "clash")


@pytest.mark.parametrize("lift", [-0.5, 0.6])
def test_a_screw_a_little_off_its_seat_is_untidy(lift):
    note = only_note(analysed(capped(lift=lift), seed=None), "clash" if lift < 0 else "unseated_head")
    assert (note.move.components, note.move.shift) == (("screw",), pytest.approx((0, 0, -lift), abs=0.01))


def test_a_sunk_screw_that_also_bottoms_is_one_finding():
    finding = only_finding(analysed(capped(length=20, depth=15, lift=-3)), "clash")
    assert [symptom.kind for symptom in finding.symptoms] == ["bottoming"]
    assert set(finding.components) == {"screw", "cover", "body"}


def test_a_thread_does_not_excuse_the_head_that_is_sunk_beside_it():
    finding = only_finding(analysed(capped(lift=-2) | {"cover": plate(0, 6, 5.9)}), "clash")
    assert finding.figures["depth"] == pytest.approx(2, abs=0.1)


def test_a_screw_without_a_hole_says_how_far_it_enters():
    shapes = row_of(2) | {"body": plate(-6, 25, MINOR, ROW[:1], depth=16)}
    assert "runs 10 mm into body" in only_finding(analysed(shapes), "clash").message


def test_a_part_pushed_into_two_others_is_one_finding():
    posts = {"left": box((30, 40, 30), (0, 0, -30)), "right": box((30, 41, 30), (30, 0, -30))}
    analysis = analysed(posts | {"beam": box((40, 10, 10), (10, 10, -2))})
    finding = only_finding(analysis, "clash")
    assert (finding.move.components, len(finding.symptoms)) == (("beam",), 1)
    (row,) = (row for row in analysis.to_dict()["findings"] if row["id"] == finding.id)
    assert [symptom["finding"] for symptom in row["symptoms"]] == ["clash"]
    assert row["occurrences"][0]["move"]["components"] == ["beam"]


def test_a_cover_that_is_shifted_on_its_own_pattern_is_a_slip():
    shifted = row_of(4) | {"cover": at(plate(0, 6, 6.6, ROW), 0.7)}
    analysis = analysed(shifted)
    assert serious(analysis) == []
    assert {finding.excuse for finding in analysis.findings if finding.kind == "misaligned_holes"} == {"slip"}
    stretched = row_of(4) | {"cover": plate(0, 6, 6.6, [(1.03 * x, y) for x, y in ROW])}
    assert {finding.kind for finding in serious(analysed(stretched))} == {"misaligned_holes"}


@pytest.mark.parametrize(("distance", "is_mesh"), [(30, True), (28.4, False)])
def test_gear_blanks_overlap_by_two_modules(distance, is_mesh):
    """Of module 1, with 20 and 40 teeth."""
    shapes = {"frame": plate(0, 6, 4, ((0, 0), (distance, 0)), size=(150, 80))}
    for name, radius, x in (("small", 11, 0), ("large", 21, distance)):
        shapes[name] = builders.fused(cylinder(radius, 6, (x, 0, 0)), cylinder(2, 6, (x, 0, -6)))
    assert [f.excuse for f in analysed(shapes).findings if f.kind == "clash"] == ["gear_teeth" if is_mesh else None]


@pytest.mark.parametrize(
    ("name", "is_soft"),
    [
        ("FoamPad", True),
        ("Foam holder", False),
        ("Pad", False),
        ("Rubber cap", True),
        ("Spring seat", False),
        ("Cable pulley", False),
    ],
)
def test_a_soft_part_is_drawn_at_its_free_size(name, is_soft):
    analysis = analysed({"channel": channel(20), name: box((24, 15, 10), (-2, 10, 0))})
    assert len(serious(analysis)) == (not is_soft)


def test_the_inside_of_a_bought_item_is_a_note_and_a_duplicate_in_it_is_not():
    pieces = list(goods.stepper_in_pieces().values())
    lump = box((6, 6, 6), pieces[0].CenterOfMass + App.Vector(12, -3, -3))
    analysis = analysed({"NEMA17": Part.makeCompound([*pieces, lump])}, seed=None)
    assert only_note(analysis, "clash").excuse == "inside_bought_item"
    only_finding(analysed({"NEMA17": Part.makeCompound([*pieces, pieces[0].copy()])}, seed=None), "duplicate")


@pytest.mark.parametrize("nuts", [0, 3])
def test_nuts_that_are_left_out_throughout_are_a_habit(nuts):
    one = bolted()
    shapes = {"upper": plate(0, 6, 6.6, ROW), "lower": plate(-6, 8, 6.6, ROW)}
    shapes |= {f"bolt{k}": at(one["bolt"], *place) for k, place in enumerate(ROW)}
    analysis = analysed(shapes | {f"nut{k}": at(one["nut"], *ROW[k]) for k in range(nuts)})
    finding = (only_finding if nuts else only_note)(analysis, "unengaged_fastener")
    assert finding.count == 4 - nuts


def test_one_stray_part_is_an_alarm_only_where_the_fasteners_are_drawn():
    stray = {"stray": box((5, 6, 7), (0, 0, 50))}
    only_finding(analysed(capped() | stray), "floating")
    only_note(analysed({"a": box((50, 50, 5)), "b": box((20, 20, 5), (0, 0, 5))} | stray), "floating")


def test_parts_that_nothing_fastens_get_one_note():
    blocks = {"near": box((8, 9, 5), (10, 0, 0)), "far": box((7, 9, 5), (25, 0, 0))}
    (note,) = analysed(capped() | blocks).findings
    assert (note.kind, note.severity, set(note.components)) == ("unfastened", "info", set(blocks))


@pytest.mark.parametrize(("count", "kinds"), [(2, []), (3, ["unfastened"])])
def test_without_any_fastener_only_a_habit_of_leaving_them_out_is_noted(count, kinds):
    blocks = {f"block{n}": box((8 - n, 9, 5), (12 * n, 0, 0)) for n in range(count)}
    findings = analysed({"bed": box((60, 30, 5), (-5, -5, -5))} | blocks).findings
    assert [finding.kind for finding in findings] == kinds


@pytest.mark.parametrize(("length", "severity"), [(18.2, "info"), (17, "warning")])
def test_a_bolt_may_end_in_the_chamfer_of_its_nut(length, severity):
    """Three quarters of a diameter would take 18.5 mm."""
    assert [f.severity for f in analysed(bolted(length)).findings if f.kind == "short_engagement"] == [severity]


def test_holes_that_are_each_off_by_their_own_amount_are_one_finding():
    places = [(x + off, y) for (x, y), off in zip(ROW, (-1.2, 0, 1.5, 1.8))]
    assert only_finding(analysed(row_of(4) | {"cover": plate(0, 6, 6.6, places)}), "misaligned_holes").count == 3


def test_two_versions_of_a_part_in_one_place_are_told_as_that():
    shapes = {"drilled": plate(0, 6, 6.6, ROW), "blank": plate(0, 6, 6.6, ())}
    assert "Delete one" in only_finding(analysed(shapes), "clash").message


def test_a_slip_does_not_hide_that_a_bolt_has_no_nut():
    shapes = bolted()
    del shapes["nut"]
    only_finding(analysed(shapes | {"bolt": at(shapes["bolt"], 0.6)}), "unengaged_fastener")
