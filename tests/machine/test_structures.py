"""What is one structure, and which body stands still."""

import Part
import pytest
from FreeCAD import Vector

from freecad.asmsemantics.machine.pieces import Pieces
from freecad.asmsemantics.machine.relations import Relations, Touch
from tests.functions.joints import at
from tests.machine.machines import X, joints_of, link, recovered
from tests.machine.mechanisms import Z, spun
from tests.machine.test_mechanisms import joints
from tests.parts.builders import cut, fused, set_screw
from tests.scenes import analyze_shapes, box, cylinder


@pytest.mark.parametrize("is_butted", [True, False])
def test_a_member_that_is_butted_against_its_posts_is_no_carriage(is_butted):
    rods = [cylinder(4, 200, (x, 0, 0)) for x in (20, 180)]
    posts = [box((20, 20, 200), (x, -10, 0)) for x in (-20, 200)]
    frame = fused(box((240, 60, 10), (-20, -30, -10)), *rods, *posts)
    gap = 0 if is_butted else 3
    beam = cut(box((200 - 2 * gap, 20, 20), (gap, -10, 60)), *rods)
    assert len(recovered({"Frame": frame, "Beam": beam}).joints) == (not is_butted)


@pytest.mark.parametrize("is_crossed", [True, False])
def test_a_rib_that_runs_through_another_does_not_slide(is_crossed):
    channel = cut(box((200, 40, 30)), box((200, 20.4, 10.4), (0, 9.8, 9.8)))
    bar = fused(box((160, 20, 10), (110, 10, 10)), box((10, 60, 60), (270, -10, -15)))
    shapes = {"Channel": fused(channel, box((8, 30, 20), (140 if is_crossed else 20, 5, 5))), "Bar": bar}
    assert len(recovered(shapes).joints) == (not is_crossed)


def test_a_cap_stays_on_its_cylinder_and_the_piston_does_not():
    barrel = fused(
        cut(cylinder(19, 90, (0, 0, 0), X), cylinder(15, 85, (0, 0, 0), X)),
        box((260, 60, 8), (-170, -30, -40)),
        box((40, 10, 16), (30, -5, -33)),
    )
    barrel = fused(barrel, cylinder(4, 28, (-140, 0, -32)))
    cap = cut(fused(cylinder(15, 4, (0, 0, 0), X), cylinder(19, 3, (-3, 0, 0), X)), cylinder(4.05, 7, (-3, 0, 0), X))
    shapes = {
        "Barrel": barrel,
        "Cap": cap,
        "Piston": cut(cylinder(15, 19, (36, 0, 0), X), cylinder(4, 14, (36, 0, 0), X)),
        "Stem": cut(cylinder(4, 100, (-50, 0, 0), X), cylinder(2, 8, (-44, 0, -4))),
        "Rod": link((-44, 0), (-130, 20), 4, 4, 4, 10),
        "Crank": cut(link((-140, 0), (-130, 20), -8, 12, 4, 14), cylinder(4, 4, (-140, 0, -8))),
    }
    body_of = recovered(shapes).body_of
    assert body_of["Cap"] is body_of["Barrel"]
    assert body_of["Piston"] is body_of["Stem"] is not body_of["Barrel"]


@pytest.mark.parametrize("ribs", [3, 1])
def test_sections_that_meet_edge_to_edge_all_along_are_welded(ribs):
    rim = cut(box((200, 120, 20), (0, -10, 0)), box((180, 100, 20), (10, 0, 0)))
    bars = [box((10, 100, 20), (30 + 60 * n, 0, 20)) for n in range(ribs)]
    grid = fused(box((140, 60, 5), (30, 20, 40)), *bars)
    interfaces = analyze_shapes({"Rim": rim, "Grid": grid}, 3).interfaces.between("Rim", "Grid")
    assert Relations(touches=[Touch((None, None), each) for each in interfaces]).is_seamed == (ribs == 3)


@pytest.mark.parametrize("links", [3, 2])
def test_an_arm_stands_on_one_of_its_ends(links):
    points = (0, 0), (150, 40), (230, 130), (300, 120)
    foot = cut(
        fused(box((70, 70, 10), (-35, -35, -70)), box((30, 30, 60), (-15, -15, -60))), cylinder(5, 20, (0, 0, -20))
    )
    shapes = {"Foot": foot}
    for n, (low, thickness, width) in enumerate(((1, 25, 50), (27, 12, 30), (40, 6, 20))[:links]):
        shapes[f"Link{n}"] = link(points[n], points[n + 1], low, thickness, 10, width)
    machine = recovered(shapes)
    assert len(machine.joints) == links
    assert machine.bodies[0].components == (("Foot",) if links == 3 else ("Link0",))


@pytest.mark.parametrize("is_closed", [True, False])
def test_a_saddle_on_a_tube_does_not_turn_and_an_eye_does(is_closed):
    frame = fused(box((120, 120, 20), (-60, -60, -20)), cylinder(10.1, 40))
    hook = cut(link((0, 0), (50, 0), 15, 10, 4, 30), cylinder(10.2, 40))
    hook = hook if is_closed else cut(hook, box((30, 60, 40), (-30, -30, 0)))
    assert len(recovered({"Frame": frame, "Hook": spun(hook, 25)}).joints) == is_closed


@pytest.mark.parametrize("is_guided", [True, False])
def test_a_ram_hangs_on_its_pins_though_it_pushes_straight_along_a_guide(is_guided):
    def clevis(z, axis, way):
        cheeks = cut(box((36, 24, 30), (-18, -12, z - 15)), box((20.4, 24, 30), (-10.2, -12, z - 15 + way)))
        return spun(cut(cheeks, cylinder(4, 40, (-20, 0, z), X)), axis)

    def eye(z, axis):
        return spun(cut(box((20, 20, 22), (-10, -10, z - 11)), cylinder(4, 20, (-10, 0, z), X)), axis)

    rods = [cylinder(6, 300, (x, 0, 0)) for x in (-80, 80)]
    platen = cut(box((200, 60, 30), (-100, -30, 200)), *(cylinder(6.1, 300, (x, 0, 0)) for x in (-80, 80)))
    stops = [] if is_guided else [cylinder(12, 5, (80, 0, z)) for z in (195, 230)]
    shapes = {
        "Frame": fused(box((240, 100, 20), (-120, -50, -20)), *rods, *stops, clevis(15, 0, 2)),
        "Platen": fused(platen, clevis(185, 45, -2)),
        "Barrel": fused(eye(15, 0), cut(cylinder(9.5, 94, (0, 0, 26)), cylinder(5, 84, (0, 0, 36)))),
        "Rod": fused(eye(185, 45), cylinder(5, 104, (0, 0, 70))),
    }
    moving = joints("Barrel-Frame Platen-Rod", "Barrel-Rod Frame-Platen")
    assert (joints_of(recovered(shapes)) == moving) == is_guided


@pytest.mark.parametrize(("length", "is_member"), [(70, True), (12, False)])
def test_a_threaded_barrel_is_no_stud(length, is_member):
    shapes = {"Collar": cut(box((30, 30, 10), (-15, -15, 0)), cylinder(5, 10)), "Barrel": set_screw("M12", length)}
    shapes["Barrel"] = at(shapes["Barrel"], z=-1 - shapes["Barrel"].BoundBox.ZMin)
    assert Pieces(analyze_shapes(shapes, 3, ignore="names")).of["Barrel"].role == ("part" if is_member else "hardware")


@pytest.mark.parametrize("is_hose", [True, False])
def test_a_hose_that_is_led_through_two_holes_is_no_slide(is_hose):
    legs = [cylinder(4, 150, (x, 0, -150)) for x in (-30, 30)]
    bend = spun(Part.makeTorus(30, 4, Vector(), Vector(*Z), -180, 180, 180), 90, axis=X)
    loop = fused(*legs, bend if is_hose else box((80, 16, 10), (-40, -8, 0)))
    block = cut(box((120, 60, 20), (-60, -30, -80)), *(cylinder(4.1, 20, (x, 0, -80)) for x in (-30, 30)))
    assert len(recovered({"Block": block, "Loop": loop}).joints) == (not is_hose)
