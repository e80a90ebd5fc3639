"""Each excuse, beside the nearest fault that it must not excuse."""

import math

import FreeCAD as App
import Part
import pytest

from freecad import asmsemantics
from freecad.asmsemantics.findings.words import is_of_a_catalogue
from tests.functions.joints import MINOR, ROW, analysed, at, bolted, capped, only_finding, plate, row_of, serious
from tests.items import goods
from tests.parts import builders
from tests.parts.builders import cut, fused
from tests.scenes import box, cylinder, prism


def verdicts(shapes, kind="clash", **settings):
    """The excuses of the findings of that kind, with None for an alarm."""
    return {finding.excuse for finding in analysed(shapes, **settings).findings if finding.kind == kind}


@pytest.fixture
def document():
    document = App.newDocument()
    yield document
    App.closeDocument(document.Name)


@pytest.mark.parametrize(("name", "excuse"), [("Build volume", "no_part_of_the_product"), ("Hopper", None)])
def test_a_marker_clashes_with_nothing(name, excuse):
    assert verdicts({"bed": box((90, 90, 9)), name: box((30, 30, 30), (9, 9, 4))}) == {excuse}


@pytest.mark.parametrize(("diameter", "excuse"), [(1.5, "flexible"), (8, None)])
def test_a_lead_on_a_motor_bends_and_a_stub_does_not(diameter, excuse):
    motor = fused(goods.stepper(), cylinder(diameter / 2, 30, (20, 0, -33), (1, 0, 0)))
    assert verdicts({"NEMA17": motor, "wall": box((8, 60, 60), (30, -30, -60))}) == {excuse}


def test_the_shaft_of_a_motor_is_no_lead():
    assert verdicts({"N20 motor": goods.micro_gear_motor(), "wall": box((30, 30, 3), (-15, -15, 3))}) == {None}


@pytest.mark.parametrize("is_squeezed", [False, True])
def test_a_ring_is_stretched_over_a_wheel_unless_a_bore_leaves_it_no_room(is_squeezed):
    shapes = {"O-ring": Part.makeTorus(20, 1.5), "wheel": cylinder(20.3, 8, (0, 0, -4))}
    shapes |= {"tube": at(builders.ring(41, 60, 8), z=-4)} if is_squeezed else {}
    assert (None in verdicts(shapes)) == is_squeezed


@pytest.mark.parametrize(("name", "excuse"), [("Plywood plate", "self_tapped"), ("Steel", None)])
def test_a_screw_makes_its_own_hole_in_wood(name, excuse):
    shapes = capped()
    del shapes["body"]
    assert verdicts(shapes | {name: box((90, 30, 25), (-45, -15, -31))}) == {excuse}


@pytest.mark.parametrize(("is_one_object", "excuse"), [(True, "one_piece"), (False, None)])
def test_the_solids_of_one_part_need_not_be_fused(is_one_object, excuse):
    pieces = {"web": box((40, 30, 8)), "rib": box((5, 20, 20), (9, 5, 4))}
    others = {f"bed{k}": box((50 + k, 50, 5), (0, 0, -5 * k)) for k in (1, 2, 3)}
    part = {"Bracket": Part.makeCompound(list(pieces.values()))} if is_one_object else pieces
    assert verdicts(part | others, seed=None) == {excuse}


@pytest.mark.parametrize(("name", "excuse"), [("NEMA17", "simplified_bought_part"), ("Block", None)])
def test_a_motor_has_the_holes_that_its_model_lacks(name, excuse):
    plugs = (goods.rod(3, -4.5, 0, *place) for place in goods.square(31))
    body = fused(goods.stepper(), *plugs) if excuse else goods.block(60, 45, -20, 0)
    screw = at(builders.socket_cap_screw("M3", 8), 15.5, 15.5, 4)
    assert verdicts({name: body, "plate": goods.motor_plate(), "screw": screw}) == {excuse}


@pytest.mark.parametrize(("width", "bore", "excuse"), [(50, 53.8, "bought_outline"), (50, 49, None), (41.3, 60, None)])
def test_the_corners_of_a_motor_are_rough_but_its_width_is_not(width, bore, excuse):
    """It is 42.3 mm wide, and 54.1 mm over its corners."""
    clamp = cut(goods.block(70, 70, -30, -10), goods.block(width, 50, -31, -9).common(goods.rod(bore, -31, -9)))
    assert verdicts({"NEMA17": goods.stepper(), "clamp": clamp}) == {excuse}


@pytest.mark.parametrize(("width", "excuse"), [(20.4, "snug"), (20.8, None)])
def test_a_tab_may_be_a_little_wider_than_its_slot(width, excuse):
    channel = cut(box((40, 40, 20), (-20, 0, -10)), box((20, 40, 10), (-10, 0, 0)))
    assert verdicts({"channel": channel, "tab": box((width, 15, 30), (-width / 2, 10, 0))}) == {excuse}


@pytest.mark.parametrize(("length", "excuse"), [(4, "snug"), (40, None)])
def test_a_file_takes_off_short_corners(length, excuse):
    """The corners of a square of 15 mm reach 0.6 mm past a bore of 20 mm."""
    shapes = {"ring": cut(goods.block(50, 40, 0, length), goods.rod(20, -1, 41)), "bar": goods.block(15, 15, -5, 50)}
    assert verdicts(shapes) == {excuse}


@pytest.mark.parametrize(("stretch", "excuse"), [(0.5, "bare_holes"), (1.5, None)])
def test_holes_of_the_bare_size_get_their_clearance(stretch, excuse):
    places = [(x + stretch * (x == 30), y) for x, y in ROW]
    assert verdicts(row_of(4) | {"cover": plate(0, 6, 6, places)}, "misaligned_holes") == {excuse}


@pytest.mark.parametrize(("has_copies", "excuse"), [(True, "left_at_the_origin"), (False, None)])
def test_originals_lie_at_the_origin_only_if_their_copies_are_built_in(has_copies, excuse):
    heap = {f"part{k}": box(size) for k, size in enumerate(((40, 9, 9), (8, 40, 10), (10, 11, 40)))}
    copies = {f"copy{k}": at(shape, 100 + 50 * k) for k, shape in enumerate(heap.values())} if has_copies else {}
    assert verdicts(heap | copies | {"bed": box((200, 60, 5), (90, 0, -5))}, seed=None) == {excuse}


@pytest.mark.parametrize(("nuts", "excuse"), [(0, "hardware_left_out"), (2, None)])
def test_slot_nuts_are_left_out_unless_most_are_drawn(nuts, excuse):
    screw, heights = at(builders.socket_cap_screw("M5", 8), turn=((1, 0, 0), -90)), (20, 50, 80)
    bar = cut(box((20, 3, 100), (-10, 10, 0)), *(cylinder(2.75, 5, (0, 9, z), (0, 1, 0)) for z in heights))
    shapes = {"2020": goods.extrusion(100), "bar": bar} | {f"screw{z}": at(screw, 0, 13, z) for z in heights}
    shapes |= {f"T-nut {z}": goods.slot_nut(z) for z in heights[:nuts]}
    assert verdicts(shapes, "unengaged_fastener") == {excuse}


@pytest.mark.parametrize(("aside", "excuse"), [(0, None), (9, "holder_not_drawn")])
def test_a_screw_in_mid_air_is_an_alarm_before_its_hole(aside, excuse):
    shapes = capped()
    shapes["screw"] = at(shapes["screw"], aside, 0, 21)
    (finding,) = (finding for finding in analysed(shapes).findings if finding.kind == "floating")
    assert finding.excuse == excuse
    assert ("5 mm short of its hole in cover" in finding.message) == (excuse is None)


def test_a_main_part_beside_the_product_is_a_variant():
    assert verdicts(capped() | {"variant": box((90, 30, 24), (0, 90, 0))}, "floating") == {"holder_not_drawn"}


@pytest.mark.parametrize(("name", "excuse"), [("DC converter 24V", "inside_bought_item"), ("Gripper", None)])
def test_a_subassembly_that_is_named_as_goods_is_bought(document, name, excuse):
    document.addObject("Part::Feature", "Bed").Shape = box((200, 200, 9), (-50, -50, -9))
    unit = document.addObject("App::Part", "Unit")
    unit.Label = name
    unit.newObject("Part::Feature", "First").Shape = box((40, 30, 12))
    unit.newObject("Part::Feature", "Second").Shape = box((10, 20, 10), (5, 5, 9))
    assert {f.excuse for f in asmsemantics.analyze(document).findings if f.kind == "clash"} == {excuse}


def test_the_authors_own_units_are_no_goods():
    assert all(map(is_of_a_catalogue, ("LM2596.STEP", "KCD1 rocker switch", "XL4015 5 amps")))
    assert not any(
        map(is_of_a_catalogue, ("Pump assembly", "Switch holder", "Arm v12", "Arm 2 v3", "Step ladder", "Valve gear"))
    )


@pytest.mark.parametrize(("is_hub", "excuse"), [(True, "slip"), (False, None)])
def test_the_end_of_a_turning_shaft_may_be_deep_in_a_hub_but_not_in_a_cover(is_hub, excuse):
    part = cut(goods.rod(20, 14, 30), goods.rod(5, 13, 23.5)) if is_hub else goods.block(40, 40, 23.5, 26)
    assert verdicts({"NEMA17": goods.stepper(), "part": part}) == {excuse}


@pytest.mark.parametrize(("bore", "excuse"), [(104, "lies_loose"), (98, None)])
def test_a_loose_part_may_lie_off_centre_if_it_fits(bore, excuse):
    """The diagonal of the tray is 100 mm."""
    dish = cut(goods.rod(130, -5, 10), goods.rod(bore, 0, 11))
    assert verdicts({"dish": dish, "tray": at(goods.block(80, 60, 0, 8), 2.8, 2.1)}) == {excuse}


@pytest.mark.parametrize(("eye", "excuse"), [(8, "posed"), (12, None)])
def test_a_lever_may_be_posed_into_its_base_but_its_eye_needs_room(eye, excuse):
    """The pivot is 10 mm above the floor, which the lever's end meets at about 7°."""
    across = (0, 1, 0)
    hole = cylinder(3, 60, (0, -30, 0), across)
    cheeks = cut(box((30, 30, 25), (-15, -15, -10)), box((30, 11, 30), (-15, -5.5, -10)), hole)
    base = fused(cheeks, box((90, 30, 10), (-15, -15, -20)))
    lever = cut(fused(cylinder(eye, 10, (0, -5, 0), across), box((50, 10, 8), (0, -5, -4))), hole)
    shapes = {"base": base, "lever": at(lever, turn=(across, 10)), "pin": cylinder(3, 30, (0, -15, 0), across)}
    assert verdicts(shapes) == {excuse}


def test_bolts_that_are_short_of_their_locking_are_one_finding():
    nut = cut(fused(builders.polygon(10, -4, 0), cylinder(4.8, 6, (0, 0, -6))), cylinder(2.5, 9, (0, 0, -8)))
    shapes = {"upper": plate(0, 6, 6.6, ROW[:2]), "lower": plate(-6, 8, 6.6, ROW[:2])}
    for k, length in enumerate((18.8, 18.6)):
        shapes |= {f"bolt{k}": at(bolted(length)["bolt"], *ROW[k]), f"nut{k}": at(nut, *ROW[k], -14)}
    assert only_finding(analysed(shapes), "short_engagement").count == 2


@pytest.mark.parametrize("bought", [("cover", "body"), ("body",)])
def test_a_screw_that_meets_only_one_bought_item_comes_with_it(bought):
    analysis = asmsemantics.mark_bought_in(analysed(capped(length=25)), list(bought), "Valve")
    assert len(serious(analysis)) == ("cover" not in bought)


@pytest.mark.parametrize(("circle", "is_alarm"), [(44.4, False), (45.5, True)])
def test_bolt_circles_that_differ_by_more_than_their_play_are_no_slip(circle, is_alarm):
    """An M3 screw lets two holes of 3.4 mm be 0.4 mm apart."""
    flanges = {"upper": (0, 44), "lower": (-6, circle)}
    shapes = {name: plate(top, 6, 3.4, goods.circle(size, 4), size=(70, 70)) for name, (top, size) in flanges.items()}
    assert (None in verdicts(shapes, "misaligned_holes")) == is_alarm


@pytest.mark.parametrize(("bore", "excuse"), [(6.6, "hardware_left_out"), (9, None)])
def test_threads_are_drawn_as_clearance_holes_although_one_is_not(bore, excuse):
    shapes = {}
    for k, hole in enumerate((bore, bore, bore, MINOR)):
        shapes |= {f"{name}{k}": at(shape, y=30 * k) for name, shape in capped(bore=hole).items()}
    assert verdicts(shapes, "unengaged_fastener") == {excuse}


@pytest.mark.parametrize(("size", "excuse"), [("M2.5", "simplified_bought_part"), ("M4", None)])
def test_a_small_screw_makes_its_own_way_through_a_horn(size, excuse):
    screw = at(builders.socket_cap_screw(size, 5), 7.5, 0, 11)
    arm = cut(goods.block(60, 12, 8, 11, 20), goods.rod(4.2, 7, 12, 7.5))
    shapes = {"MG996R servo": goods.servo(), "horn": goods.horn(), "arm": arm, "screw": screw}
    found = [f for f in analysed(shapes).findings if f.kind in ("size_mismatch", "clash") and "horn" in f.components]
    assert {finding.excuse for finding in found} == {excuse}


@pytest.mark.parametrize(("skin", "excuse"), [(0.3, "self_tapped"), (1.5, None)])
def test_a_screw_pierces_the_skin_that_a_printer_bridges_on(skin, excuse):
    cover = fused(plate(0, 6, 6.6), cylinder(4, skin, (0, 0, -skin)))
    assert verdicts(capped() | {"cover": cover}) == {excuse}


@pytest.mark.parametrize(
    ("name", "height", "excuse"),
    [("bolt holes", 10, "no_part_of_the_product"), ("post", 10, None), ("post with cutout", 90, None)],
)
def test_a_cutting_tool_is_named_so_and_buried(name, height, excuse):
    assert verdicts({"bed": box((90, 90, 9)), name: box((20, 20, height), (9, 9, 2))}) == {excuse}


@pytest.mark.parametrize(("aside", "excuse"), [(0, "no_part_of_the_product"), (30, None)])
def test_motors_of_two_sizes_on_one_shaft_are_alternatives(aside, excuse):
    shapes = {"NEMA17": goods.stepper(), "NEMA14": at(goods.stepper(35.2, 28, 26), aside)}
    assert verdicts(shapes) == {excuse}


@pytest.mark.parametrize(("is_standard", "excuse"), [(False, "thread"), (True, None)])
def test_a_sketched_nut_that_is_bored_to_its_sketched_bolt_has_its_thread(is_standard, excuse):
    """The bore of 5 mm is the tap drill of M6, and the nut is as wide as one."""
    sketched = fused(builders.polygon(9, 0, 5), cylinder(2.5, 25, (0, 0, -25)))
    nut = cut(builders.polygon(10, 0, 5.2), cylinder(2.5, 6))
    bolt = builders.hex_head_screw("M5", 25) if is_standard else sketched
    nut = nut if is_standard else cut(builders.polygon(11.5, 0, 7), cylinder(2.5, 7))
    assert verdicts(bolted(bore=5.5, nut=nut) | {"bolt": bolt}, "size_mismatch") == {excuse}


def test_a_screw_that_is_loose_in_a_horn_cuts_nothing():
    """The hole of 2.5 mm is for M3."""
    horn = cut(fused(goods.horn(), goods.rod(4, 6, 8, 7.5)), goods.rod(2.5, 0, 12, 7.5))
    arm = cut(goods.block(60, 12, 8, 11, 20), goods.rod(2.2, 7, 12, 7.5))
    screw = at(builders.socket_cap_screw("M2", 4.5), 7.5, 0, 11)
    shapes = {"MG996R servo": goods.servo(), "horn": horn, "arm": arm, "screw": screw}
    assert verdicts(shapes, "size_mismatch") == {None}


@pytest.mark.parametrize(("name", "sunk", "excuse"), [("Bolt", 0, "thread"), ("Bolt", 2, None), ("Plunger", 0, None)])
def test_the_shank_of_a_faceted_screw_is_its_thread_and_its_head_is_not(name, sunk, excuse):
    def faceted(radius, low, height):
        turns = (math.tau * n / 14 for n in range(14))
        return prism([(radius * math.cos(turn), radius * math.sin(turn), low) for turn in turns], (0, 0, height))

    screw = fused(faceted(2.5, -12 - sunk, 12), faceted(4.5, -sunk, 3))
    block = cut(box((40, 40, 20), (-20, -20, -20)), box((2, 2, 20), (-1, -1, -20)))
    assert verdicts({name: screw, "block": block}) == {excuse}
