"""Joints as people draw them, and what is no joint."""

import json
import math

import numpy as np
import Part
import pytest
from FreeCAD import Vector

from examples.interlocks import JOINTS, STAIRS, Row, bead, block, joined, peg, profiled, rib, tongue
from freecad.asmsemantics.document.properties.interlocks import properties
from tests.press import analyzed_press
from tests.scenes import analyze_shapes, box, cylinder, prism, random_pose

SEED = 11
X, Y, Z = np.eye(3)


def only(shapes, **settings):
    (found,) = analyze_shapes(shapes, SEED, **settings).interlocks
    return found


def row_of(found):
    return Row(found.type, found.closed, found.compound)


def ways_in(found, part="Tongue"):
    """In the coordinates in which the scene was built."""
    back, sign = random_pose(SEED).Rotation.inverted(), 1 if found.components[0] == part else -1
    return sorted(
        tuple(round(value, 3) + 0.0 for value in back.multVec(Vector(*way * sign))) for way in found.directions
    )


def ways(*directions):
    return sorted(tuple(round(value, 3) + 0.0 for value in direction) for direction in directions)


def along_y(shape, z):
    return [edge for edge in shape.Edges if edge.BoundBox.YLength > 1 and abs(edge.BoundBox.Center.z - z) < 1e-6]


@pytest.mark.parametrize(("root", "tip"), [(20, 12), (16, 16), (12, 20), (16.35, 16), (16, 16.35)])
def test_the_euler_angle_tells_a_dovetail_from_a_taper(root, tip):
    found, flank = only(joined([tongue(root, tip, 0, 10)])), math.degrees(math.atan((tip - root) / 20))
    assert found.euler_angle == pytest.approx(180 + 2 * flank, abs=1e-3)
    assert (
        found.type == ("plain_tongue_and_groove", "dovetail", "tapered_tongue_and_groove")[np.sign(flank).astype(int)]
    )
    wanted = {"width": max(root, tip), "depth": 10, "length": 30, "angle": abs(flank), "count": 1}
    assert found.dimensions == pytest.approx(wanted, abs=1e-3)
    assert (found.tongue, found.play) == ("Tongue", 0)


def test_a_row_has_a_count_and_a_pitch():
    found = only(JOINTS[Row("dovetail", False, "sequential")]())
    wanted = {"width": 12, "depth": 10, "length": 30, "angle": math.degrees(math.atan(0.25)), "count": 3, "pitch": 18}
    assert found.dimensions == pytest.approx(wanted, abs=1e-3)


def test_teeth_like_those_of_two_racks_are_a_row_of_tapers():
    pitch, slope = math.pi * 1.5, math.tan(math.radians(20)) * 3
    found = only(joined([tongue(pitch / 2 + slope, pitch / 2 - slope, 0, 3, x=k * pitch) for k in range(-5, 6)]))
    assert row_of(found) == Row("tapered_tongue_and_groove", False, "sequential")
    assert (found.dimensions["count"], found.dimensions["pitch"]) == pytest.approx((11, pitch))


def test_an_uneven_row_has_no_pitch():
    found = only(joined([tongue(6, 6, 0, 10, x=x) for x in (-22, -8, 20)]))
    assert found.dimensions["count"] == 3
    assert "pitch" not in found.dimensions


def test_teeth_have_a_depth_and_a_pitch():
    found = only(JOINTS[Row("multi_scarf", False, "sequential")]())
    wanted = {"depth": 12, "length": 30, "angle": math.degrees(math.atan(7.5 / 12)), "count": 4, "pitch": 15}
    assert found.dimensions == pytest.approx(wanted, abs=1e-3)


@pytest.mark.parametrize(
    ("row", "wanted"),
    [
        (Row("plain_tongue_and_groove", False), ways(Z, Y, -Y)),
        (Row("tapered_tongue_and_groove", False), ways(Z, Y, -Y)),
        (Row("u_tongue_and_groove", False), ways(Z, Y, -Y)),
        (Row("dovetail", False), ways(Y, -Y)),
        (Row("t_slot", False), ways(Y, -Y)),
        (Row("dovetailed_step", False), ways(X, Y, -Y)),
        (Row("plain_tongue_and_groove", True), ways(Z)),
        (Row("cylindrical_tongue_and_groove", True), ways(Z)),
    ],
    ids=lambda value: getattr(value, "name", ""),
)
def test_the_ways_in(row, wanted):
    assert ways_in(only(JOINTS[row]())) == wanted


@pytest.mark.parametrize(
    ("tongues", "name"),
    [
        (lambda: [tongue(12, 20, 0, 10)], "dovetail"),
        (lambda: [tongue(10, 10, 0, 6), tongue(22, 22, 6, 12)], "t_slot"),
    ],
)
def test_a_stopped_undercut_keeps_its_name_and_goes_in_one_way(tongues, name):
    found = only(joined([shape.common(box((60, 25, 20), (-30, -15, 0))) for shape in tongues()]))
    assert row_of(found) == Row(name, False)
    assert ways_in(found) == ways(Y)


@pytest.mark.parametrize("play", [0, 0.3])
@pytest.mark.parametrize(("neck", "head", "height"), [(10, 22, 6), (4, 30, 3), (8, 24, 8), (16, 20, 2)])
def test_a_tee_of_any_proportions_with_its_shoulders_down(neck, head, height, play):
    tee = [tongue(neck, neck, 0, height), tongue(head, head, height, 2 * height)]
    slot = [
        tongue(neck + 2 * play, neck + 2 * play, 0, height),
        tongue(head + 2 * play, head + 2 * play, height - play, 2 * height + play),
    ]
    found = only(joined(tee, slot, lift=play))
    assert row_of(found) == Row("t_slot", False)
    assert (found.dimensions["width"], found.dimensions["depth"]) == pytest.approx((head, 2 * height))


@pytest.mark.parametrize("slot", [22, 26], ids=["head guided", "neck guided"])
def test_a_tee_that_hangs_from_its_lips_is_no_plain_tongue(slot):
    neck = tongue(10, 10, 0, 8)
    found = only(joined([neck, tongue(22, 22, 8, 14)], [neck, tongue(slot, slot, 8, 17)], lift=2))
    assert row_of(found) == Row("t_slot", False)
    assert ways_in(found) == ways(Y, -Y)


def test_a_tab_in_a_hole_beside_a_finger_is_no_t_slot():
    tab, finger = box((4, 4, 4), (0, 0, 0)), box((16, 4, 3), (10, 0, 0))
    wall = box((30, 4, 30), (0, 0, -30)).fuse([tab, finger]).removeSplitter().Solids[0]
    plate = box((34, 20, 4), (-4, 0, 0)).fuse(box((12, 4, 4), (-4, -4, 0))).cut([tab, box((16, 4, 4), (10, 0, 0))])
    found = only({"Tongue": wall, "Groove": plate.removeSplitter().Solids[0]})
    assert row_of(found) == Row("plain_tongue_and_groove", True, "sequential")
    assert ways_in(found) == ways(Z)


def test_a_flange_in_a_slot_is_one_tongue_although_its_hub_lies_in_a_cradle():
    flange, hub = tongue(30, 30, -10, 15, 4), cylinder(8, 30, (0, 2, 0), (0, 1, 0))
    part = flange.fuse(hub).removeSplitter().Solids[0]
    found = only({"Tongue": part, "Groove": block(0, 20).cut(part).Solids[0]})
    assert row_of(found) == Row("plain_tongue_and_groove", True)


def test_a_motor_between_two_cheeks_goes_in_along_its_pilot():
    motor = tongue(40, 40, -25, 0).fuse(peg(20, 0, 2)).removeSplitter().Solids[0]
    mount = block(-10, 5).cut([motor, peg(20, 0, 5)]).removeSplitter().Solids[0]
    assert ways_in(only({"Tongue": motor, "Groove": mount})) == ways(Z)


def test_a_peg_that_is_lost_in_its_hole_holds_nothing():
    assert not analyze_shapes(joined([peg(3, 0, 6)], [peg(4.9, 0, 6)]), SEED).interlocks.rows


def test_the_edge_of_a_foil_holds_nothing():
    pad = tongue(40, 40, -20, 15)
    assert not analyze_shapes({"Pad": pad, "Foil": block(0, 20, 0.1).cut(pad).Solids[0]}, SEED).interlocks.rows


def test_a_wall_in_two_pieces_keeps_the_tenon_its_size():
    tenon = tongue(28, 28, 0, 12, 10)
    found = only(joined([tenon], [tenon.fuse(box((5, 2, 12), (14, -4, 0))).removeSplitter()]))
    assert found.dimensions == pytest.approx({"width": 10, "depth": 12, "length": 28, "angle": 0, "count": 1})


def test_the_search_and_the_properties_name_the_joint():
    analysis = analyze_shapes(JOINTS[Row("dovetail", False)]() | {"Other": box((5, 5, 5), (0, 0, 20))})
    for found in (analysis.find("dovetail"), analysis.find(interlock="dovetail")):
        assert {component.id for component in found} == {"Tongue", "Groove"}
    assert next(properties(analysis)).values == {
        "Tongue": ["dovetail (open) with Groove"],
        "Groove": ["dovetail (open) with Tongue"],
    }


def test_a_wide_tongue_whose_tip_touches_nothing():
    plate = box((200, 6, 30), (-100, 0, -30)).fuse(box((180, 6, 20), (-90, 0, 0))).removeSplitter().Solids[0]
    found = only(
        {"Tongue": plate, "Groove": box((200, 6, 40), (-100, 0, 0)).cut(box((180, 6, 30), (-90, 0, 0))).Solids[0]}
    )
    assert (found.type, found.dimensions["width"]) == ("plain_tongue_and_groove", pytest.approx(180))


def test_a_dovetail_that_is_walled_in_has_no_way_in():
    assert only(joined([tongue(12, 20, 0, 10, 16)])).directions == ()


@pytest.mark.parametrize("play", [0.05, 0.3, 0.95])
def test_a_dovetail_with_play_all_round(play):
    slope = 0.4
    grown = play * math.hypot(1, slope)
    groove = tongue(12 + 2 * grown, 20 + 2 * (grown + slope * play), 0, 10 + play)
    found = only(joined([tongue(12, 20, 0, 10)], [groove], lift=play))
    assert row_of(found) == Row("dovetail", False)
    assert (found.play, found.base_gap) == pytest.approx((play, play))
    assert (found.dimensions["width"], found.dimensions["depth"]) == pytest.approx((20, 10))


def test_play_beyond_the_clearance_limit_is_no_joint():
    shapes = joined([tongue(16, 16, 0, 10)], [tongue(19, 19, 0, 10)])
    assert not analyze_shapes(shapes, SEED).interlocks.rows
    assert only(shapes, clearance_limit=2).play == pytest.approx(1.5)


def test_a_tenon_with_play_all_round_still_constrains_its_pair():
    analysis = analyze_shapes(joined([tongue(28, 28, 0, 12, 10)], [tongue(28.4, 28.4, 0, 12.2, 10.4)], lift=0.2), SEED)
    assert {interface.kind for interface in analysis.interfaces} == {"clearance"}
    assert analysis.interlocks.constraining == {interface.id for interface in analysis.interfaces}
    assert [pair.motion for pair in analysis.mobility.pairs] == ["fixed"]


def test_walls_drawn_with_the_kerf_overlap():
    found = only(joined([tongue(16.2, 16.2, 0, 10)], [tongue(16, 16, 0, 12)]))
    assert row_of(found) == Row("plain_tongue_and_groove", False)
    assert found.play == pytest.approx(-0.1, abs=1e-3)


def test_a_groove_deeper_than_its_tongue():
    found = only(joined([tongue(16, 16, 0, 10)], [tongue(16, 16, 0, 14)]))
    assert row_of(found) == Row("plain_tongue_and_groove", False)
    assert found.dimensions["depth"] == pytest.approx(10)


@pytest.mark.parametrize("both", [False, True], ids=["tongue", "both"])
@pytest.mark.parametrize("ease", ["makeFillet", "makeChamfer"])
def test_eased_corners(ease, both):
    sharp = tongue(16, 16, 0, 10)
    eased = getattr(sharp, ease)(1.5, along_y(sharp, 10))
    found = only(joined([eased], [eased if both else sharp]))
    assert row_of(found) == Row("plain_tongue_and_groove", False)
    assert (found.dimensions["width"], found.dimensions["depth"]) == pytest.approx((16, 10))
    assert len(found.corners) == 2 * both


def test_a_mortise_with_dog_bones():
    tenon, inset = tongue(28, 28, 0, 12, 12), 3 / math.sqrt(2) - 0.01
    bones = [cylinder(3, 12, (x * (14 - inset), y * (6 - inset), 0)) for x in (-1, 1) for y in (-1, 1)]
    found = only(joined([tenon], [tenon.fuse(bones)]))
    assert row_of(found) == Row("plain_tongue_and_groove", True)
    assert found.dimensions == pytest.approx({"width": 12, "depth": 12, "length": 28, "angle": 0, "count": 1})


@pytest.mark.parametrize(
    "outline",
    [
        lambda: tongue(20, 20, 0, 10, 8).fuse([peg(8, 0, 10, x) for x in (-10, 10)]),
        lambda: prism([(9 * math.cos(k * math.pi / 3), 9 * math.sin(k * math.pi / 3), 0) for k in range(6)], (0, 0, 8)),
        lambda: prism([(-9, -6, 0), (9, -6, 0), (0, 9, 0)], (0, 0, 8)),
        lambda: tongue(24, 24, 0, 8, 6).fuse(tongue(6, 6, 0, 8, 22)),
        lambda: tongue(50, 50, 0, 4, 24).cut(tongue(46, 46, 0, 4, 20)),
    ],
    ids=["router", "hexagon", "triangle", "cross", "lip"],
)
def test_a_tenon_of_any_outline_is_one_tongue(outline):
    found = only(joined([outline()]))
    assert row_of(found) == Row("plain_tongue_and_groove", True)
    assert ways_in(found) == ways(Z)


def test_a_round_ended_bar_in_its_pocket_goes_in_from_above():
    bar = tongue(20, 20, -15, 3, 8).fuse([peg(8, -15, 3, x) for x in (-10, 10)]).removeSplitter()
    lug = bar.cut(cylinder(2, 8, (0, -4, -10), (0, 1, 0)))  # or it would be a key
    found = only({"Tongue": lug.Solids[0], "Groove": block(0, 20).cut(bar).Solids[0]})
    assert row_of(found) == Row("plain_tongue_and_groove", True)
    assert ways_in(found) == ways(Z)


def test_tabs_through_the_slots_of_a_plate():
    tabs = [box((10, 3, 3), (x, 0, 0)) for x in (5, 25, 45)]
    wall = box((60, 3, 40), (0, 0, -40)).fuse(tabs).removeSplitter().Solids[0]
    found = only({"Tongue": wall, "Groove": box((60, 30, 3), (0, -10, 0)).cut(tabs).Solids[0]})
    assert row_of(found) == Row("plain_tongue_and_groove", True, "sequential")
    assert found.dimensions == pytest.approx(
        {"width": 3, "depth": 3, "length": 10, "angle": 0, "count": 3, "pitch": 20}
    )


def test_a_box_joint_goes_together_two_ways():
    fingers = [box((10, 3, 3), (x, 0, 0)) for x in (10, 30, 50)]
    wall = box((70, 3, 40), (0, 0, -40)).fuse(fingers).removeSplitter().Solids[0]
    found = only({"Tongue": wall, "Groove": box((70, 40, 3)).cut(fingers).Solids[0]})
    assert row_of(found) == Row("plain_tongue_and_groove", False, "sequential")
    assert (found.dimensions["count"], found.dimensions["pitch"]) == pytest.approx((3, 20))
    assert ways_in(found) == ways(Z, Y)


def test_two_plates_halved_into_each_other():
    first = box((40, 3, 20), (-20, 0, 0)).cut(box((3, 3, 10), (0, 0, 10))).Solids[0]
    found = only({"Tongue": first, "Groove": box((3, 40, 20), (0, -20, 0)).cut(first).Solids[0]})
    assert row_of(found) == Row("plain_tongue_and_groove", True)
    assert ways_in(found) == ways(Z)


def test_a_jigsaw_knob_is_undercut():
    found = only(joined([tongue(6, 6, 0, 6), bead(12, 9)]))
    assert row_of(found) == Row("cylindrical_tongue_and_groove", False)
    assert found.euler_angle == pytest.approx(300, abs=0.1)
    assert ways_in(found) == ways(Y, -Y)


def test_what_the_tables_leave_out_takes_the_name_of_its_form():
    found = only(joined([peg(6, 0, 6, x) for x in (-20, 0, 20)]))
    assert row_of(found) == Row("cylindrical_tongue_and_groove", True, "sequential")
    assert found.dimensions == pytest.approx({"width": 6, "depth": 6, "angle": 0, "count": 3, "pitch": 20})
    assert row_of(only(joined([Part.makeCone(7, 5, 8)]))) == Row("tapered_tongue_and_groove", True)


def test_square_teeth_are_a_scarf_although_square_stairs_are_nothing():
    teeth = [(-30 + 7.5 * step, 7.5 * (step % 2)) for step in range(9)]
    assert only(profiled(teeth)).type == "multi_scarf"


def test_two_joints_of_one_pair_are_two_rows():
    bar = box((200, 10, 10)).fuse([box((6, 4, 5), (x, 3, 10)) for x in (2, 192)]).removeSplitter().Solids[0]
    bridge = box((200, 10, 30), (0, 0, 10)).cut([box((180, 10, 20), (10, 0, 10)), bar]).Solids[0]
    rows = analyze_shapes({"Bar": bar, "Bridge": bridge}, SEED).interlocks.rows
    assert [row_of(row) for row in rows] == [Row("plain_tongue_and_groove", True)] * 2
    assert rows[0].id != rows[1].id


def in_a_hole(*pieces):
    part = pieces[0].fuse(pieces[1:]).removeSplitter().Solids[0] if pieces[1:] else pieces[0]
    return {"Part": part, "Block": block(0, 20).cut(part).Solids[0]}


@pytest.mark.parametrize(
    "scene",
    [
        lambda: {"A": block(-8, 0), "B": block(0, 8)},
        lambda: profiled([(-30, 10), (0, 10), (0, 0), (30, 0)]),
        lambda: profiled([(-30, 10), (-5, 10), (5, 0), (30, 0)]),
        lambda: profiled(STAIRS),
        lambda: in_a_hole(box((20, 10, 10), (10, 5, 0))),
        lambda: in_a_hole(peg(10, -20, 12)),
        lambda: in_a_hole(peg(10, 0, 12), peg(16, -40, 0)),
        lambda: in_a_hole(peg(6, 0, 12), peg(20, -60, 0)),
        lambda: in_a_hole(peg(10, -20, 12).cut(box((5, 10, 12), (4, -5, 0)))),
        lambda: in_a_hole(box((8, 8, 60), (-4, -4, -20))),
        lambda: in_a_hole(
            prism(
                [
                    ((5 + k % 2) * math.cos(k * math.pi / 12), (5 + k % 2) * math.sin(k * math.pi / 12), -20)
                    for k in range(24)
                ],
                (0, 0, 30),
            )
        ),
        lambda: in_a_hole(bead(10, 0)),
        lambda: in_a_hole(rib([(-8, -10), (8, -10), (8, 0), (0, 8), (-8, 0)])),
    ],
    ids=[
        "butt",
        "step",
        "sloped step",
        "stairs",
        "corner",
        "shaft",
        "shouldered shaft",
        "roller",
        "shaft with a flat",
        "square shaft",
        "splined shaft",
        "shaft in a trough",
        "vee block",
    ],
)
def test_what_is_no_interlock(scene):
    assert analyze_shapes(scene(), SEED).interlocks.rows == ()


def test_in_the_press_only_the_rack_interlocks():
    (found,) = analyzed_press().interlocks
    assert (found.tongue, set(found.components)) == ("Rack", {"Rack", "Support"})
    assert row_of(found) == Row("plain_tongue_and_groove", False)


def test_equal_pairs_have_their_own_places_and_ids():
    shapes, pose = JOINTS[Row("dovetail", False)](), random_pose(5)
    pose.Base += Vector(500, 0, 0)
    shapes |= {f"{name}2": shape.transformed(pose.toMatrix()) for name, shape in shapes.items()}
    first, second = sorted(analyze_shapes(shapes).interlocks, key=lambda row: row.tongue)
    assert first.id != second.id
    assert first.center == pytest.approx((0, 0, 5), abs=1e-6)
    assert second.center == pytest.approx(tuple(pose.multVec(Vector(0, 0, 5))), abs=1e-6)
    assert abs(second.directions[0] @ tuple(pose.Rotation.multVec(Vector(0, 1, 0)))) == pytest.approx(1)


def test_the_report_names_the_faces_of_the_joint():
    shapes = JOINTS[Row("dovetail", False)]()
    report = json.loads(json.dumps(analyze_shapes(shapes).to_dict()))
    (row,) = report["interlocks"]
    for component, names in zip(row["components"], row["faces"]):
        area = sum(shapes[component].getElement(name).Area for name in names)
        assert area == pytest.approx(30 * (48 + 20 + 2 * math.hypot(4, 10)))
    assert {*row["base"], *row["walls"]} == {interface["id"] for interface in report["interfaces"]}
