"""Pivots that are only sketched, and things that line up without being one."""

import pytest
from FreeCAD import Placement, Rotation, Vector

from freecad.asmsemantics.machine.pieces import Pieces
from freecad.asmsemantics.machine.rounds import Rounds
from tests.machine.machines import X, joints_of, link, plate, recovered
from tests.machine.mechanisms import piston, servo, slot, spun
from tests.machine.test_mechanisms import joints
from tests.parts.builders import cut, fused
from tests.scenes import analyze_shapes, box, cylinder


@pytest.mark.parametrize("has_far_cheek", [True, False])
def test_a_pin_that_is_one_with_both_cheeks_is_a_pivot(has_far_cheek):
    cheeks = [box((60, 30, 6), (-45, -15, z)) for z in (-6, 12.4)]
    thigh = fused(box((20, 30, 24.4), (-45, -15, -6)), cylinder(5, 12.4), *cheeks[: 1 + has_far_cheek])
    shin = cut(box((120, 20, 12), (-10, -10, 0.2)), cylinder(5, 13))
    assert len(recovered({"Thigh": thigh, "Shin": shin}).joints) == has_far_cheek


@pytest.mark.parametrize(("offset", "turns"), [(4, True), (9, False)])
def test_a_peg_that_is_placed_off_centre_still_belongs_in_its_bore(offset, turns):
    trunk = cut(box((200, 120, 40), (-60, -60, -40)), cylinder(20.3, 30, (0, 0, -30)))
    leg = fused(cylinder(20, 32, (offset, 0, -28)), slot((offset, 0), (150, 70), 60, 4, 20))
    assert len(recovered({"Trunk": trunk, "Leg": leg}).joints) == turns


@pytest.mark.parametrize("is_lug", [True, False])
def test_a_round_lug_is_a_links_end_however_far_its_part_reaches(is_lug):
    lug = (
        slot((0, 0), (-60, 0), 24, -8, 8)
        if is_lug
        else fused(box((90, 40, 4), (-70, -20, -8)), cylinder(12, 4, (0, 0, -4)))
    )
    stand = fused(lug, box((10, 24, 60), (-70, -12, -60)), box((160, 120, 10), (-70, -60, -70)))
    lever = box((80, 20, 5), (-10, -10, 0))
    shapes = {"Stand": stand, "Lever": lever}
    machine = recovered({name: cut(shape, cylinder(4, 20, (0, 0, -10))) for name, shape in shapes.items()})
    assert len(machine.joints) == is_lug


@pytest.mark.parametrize(("degrees", "turns"), [(25, True), (90, False)])
def test_a_part_without_square_edges_stands_as_it_was_placed(degrees, turns):
    arms = [spun(box((60, 10, 5), (0, -5, 0)), way) for way in (0, 120, 240)]
    spider = cut(fused(*arms, box((16, 16, 5), (-8, -8, 0))), cylinder(3, 5))
    spider.Placement = Placement(Vector(), Rotation(Vector(0, 0, 1), degrees))
    shapes = {"Base": plate((150, 90, 10), (-75, -45, -10.5), [(0, 0)]), "Spider": spider}
    assert len(recovered(shapes).joints) == turns


@pytest.mark.parametrize("has_one_pin", [True, False])
def test_eyes_in_line_that_each_have_a_pin_are_not_joined(has_one_pin):
    shapes = {"Near": link((0, 0), (80, 0), 0, 8, 16, 30), "Far": link((0, 0), (70, 40), 30, 8, 16, 30)}
    pins = {"Pin": (0, 38)} if has_one_pin else {"NearPin": (-2, 12), "FarPin": (28, 12)}
    shapes |= {name: cylinder(8, length, (0, 0, low)) for name, (low, length) in pins.items()}
    assert len(recovered(shapes).joints) == has_one_pin


@pytest.mark.parametrize("has_flats", [True, False])
def test_flats_with_some_play_keep_a_can_from_turning(has_flats):
    def can(radius, length):
        whole = cylinder(radius, length)
        return whole.common(box((30, 2 * radius - 3, 30), (-15, 1.5 - radius, 0))).Solids[0] if has_flats else whole

    holder = cut(box((40, 30, 20), (-20, -15, 0)), can(7.7, 20))
    crank = fused(can(7.4, 24), box((30, 6, 3), (-3, -3, 24)))
    assert len(recovered({"Holder": holder, "Can": crank}).joints) == (not has_flats)


@pytest.mark.parametrize("x", [0, 9])
def test_the_far_cheek_of_a_bracket_turns_behind_its_servo(x):
    case = servo()
    low = case.BoundBox.ZMin
    case = fused(case, cylinder(1.5, 5, (x, 0, low - 5)))
    shapes = {
        "Servo": case,
        "Near": cut(slot((0, 0), (0, 50), 12, -1.5, 3), cylinder(2.45, 3, (0, 0, -1.5))),
        "Far": cut(slot((x, 0), (x, 50), 12, low - 4, 3), cylinder(1.5, 3, (x, 0, low - 4))),
        "Web": box((24, 3, -0.5 - low), (-6, 30, low - 1)),
    }
    body_of = recovered(shapes).body_of
    assert (body_of["Far"] is body_of["Near"]) == (x == 0)
    assert body_of["Servo"] is not body_of["Near"]


@pytest.mark.parametrize(("length", "slides"), [(80, True), (32, False)])
def test_a_piston_slides_in_its_cylinder_without_a_crank(length, slides):
    shapes = {
        "Barrel": cut(box((length, 44, 44), (-13, -22, -22)), cylinder(15, length, (-13, 0, 0), X)),
        "Piston": piston(0, 0),
        "Wrist": cylinder(4, 26, (0, 0, -13)),
        "Rod": link((0, 0), (-85, 10), -4, 8, 8, 13),
    }
    assert (joints_of(recovered(shapes)).get(("Barrel", "Piston")) == "prismatic") == slides


@pytest.mark.parametrize("has_eyes", [True, False])
def test_a_rod_slides_in_a_barrel_if_both_end_in_an_eye(has_eyes):
    def end(z):
        return cut(box((16, 20, 20), (-8, -10, z - 10)), cylinder(4, 16, (-8, 0, z), X))

    barrel = fused(cut(cylinder(12, 80), cylinder(5, 70)), end(90))
    rod = fused(cylinder(5, 70, (0, 0, -40)), end(-50) if has_eyes else box((40, 40, 6), (-20, -20, -46)))
    assert joints_of(recovered({"Barrel": barrel, "Rod": rod})) == joints(slides="Barrel-Rod" * has_eyes)


def test_an_eye_that_is_plugged_into_a_tube_is_no_piston():
    plug = fused(cylinder(8, 20, (0, 0, 0), X), slot((-20, 0), (-4, 0), 14, -4, 8))
    shapes = {
        "Tube": cut(box((200, 24, 24), (0, -12, -12)), cylinder(8, 200, (0, 0, 0), X)),
        "Plug": cut(plug, cylinder(3, 8, (-20, 0, -4))),
        "Lever": link((-20, 0), (-50, 70), 4.5),
    }
    assert joints_of(recovered(shapes)) == joints("Lever-Tube")


@pytest.mark.parametrize(("radius", "turns"), [(30, True), (20, False)])
def test_two_links_turn_on_a_drum_of_the_size_of_their_ends(radius, turns):
    shapes = {
        "Thigh": slot((0, 0), (200, 0), 60, -20, 20),
        "Drum": cylinder(radius, 25),
        "Shin": slot((0, 0), (-180, 0), 60, 25, 18),
    }
    assert len(recovered(shapes).joints) == turns


@pytest.mark.parametrize("is_arch", [True, False])
def test_the_outside_of_a_wheel_arch_is_no_pin_in_the_wheel(is_arch):
    guard = cut(cylinder(40, 20), cylinder(38, 20), *[box((100, 50, 20), (-50, -50, 0))] * is_arch)
    analysis = analyze_shapes({"Guard": guard, "Wheel": cut(cylinder(35, 20), cylinder(32, 15))}, 3)
    sites = Rounds(Pieces(analysis), analysis.assembly).sites()
    assert any(site.kind == "fit" and site.components[0] == "Guard" for site in sites) == (not is_arch)
