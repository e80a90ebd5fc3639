"""The steps as an assembler reads them."""

import FreeCAD as App
import pytest

from freecad import asmsemantics
from freecad.asmsemantics.export.instruction_text import instructions, without_repeats
from tests.buildability import scenes
from tests.buildability.replay import collisions
from tests.functions import joints
from tests.functions.joints import at
from tests.items import goods
from tests.machine import machines
from tests.parts.builders import cut, socket_cap_screw
from tests.parts.vendors import spun
from tests.scenes import analyze_shapes, box, cylinder


def test_a_bolt_is_tightened_when_its_nut_is_on():
    *_, bolt, nut = instructions(analyze_shapes(scenes.bolted(), 2))
    assert (bolt.step.loose, bolt.step.tools, nut.step.tightens) == (True, (), ("bolt",))
    assert bolt.sentence.endswith("loosely until step 4.") and "then tighten 1 × screw" in nut.sentence
    assert nut.step.tools[0] == "10 mm open spanner" and sum(nut.hardware.values()) == 1


def test_a_bolt_that_must_go_in_early_waits_for_its_plate_and_nut():
    analysis = asmsemantics.start_assembly_from(analyze_shapes(scenes.bolted()), "bolt")
    steps = [step for _, step, _ in analysis.buildability.walk()]
    assert [step.components for step in steps if step.tools] == [("nut",)] == [steps[-1].components]
    assert steps[-1].tightens == ("bolt",)


def hub_with_blades():
    """Four equal plates, each on its own side of a hub, with one screw."""
    hole = cylinder(2.5, 12, (8, 0, 0), (1, 0, 0))
    blade = cut(box((4, 30, 30), (20, -15, -15)), cylinder(3.3, 4, (20, 0, 0), (1, 0, 0)))
    screw = socket_cap_screw("M6", 12)
    screw.rotate(App.Vector(), App.Vector(0, 1, 0), 90)
    shapes = {"hub": cut(box((40, 40, 30), (-20, -20, -15)), *(spun(hole.copy(), 90 * k) for k in range(4)))}
    for k in range(4):
        shapes |= {f"blade{k}": spun(blade.copy(), 90 * k), f"screw{k}": spun(at(screw, 24), 90 * k)}
    return shapes


def test_equal_parts_share_a_step_from_whichever_side_they_come():
    analysis = analyze_shapes(hub_with_blades())
    assert [each.sentence for each in instructions(analysis)] == [
        "Start with hub.",
        "Fit 4 × blade to hub.",
        "Fit and tighten 4 × screw ISO 4762 M6x12.",
    ]
    step = analysis.buildability.step_of["screw1"]
    assert step.direction_of("screw1") == pytest.approx((0, -1, 0)) and step.tools == ("5 mm hex key",)
    assert collisions(analysis) == []


@pytest.mark.parametrize("is_equal", [True, False])
def test_equal_subassemblies_are_described_once(is_equal):
    _, drawer, weight = scenes.drawer().values()
    shapes = {"case": cut(box((70, 110, 40), (-10, -10, -10)), box((60, 40, 20)), box((60, 40, 20), (0, 50, 0)))}
    shapes |= {"drawer1": drawer, "weight1": weight, "drawer2": at(drawer, 0, 50)}
    shapes["weight2"] = at(weight, 0, 50) if is_equal else box((10, 20, 10), (20, 60, 8))
    every = instructions(analyze_shapes(shapes))
    shown = {each.number: each.sentence for each in without_repeats(every)}
    assert (len(every), len(shown)) == (7, 5 if is_equal else 7)
    if is_equal:
        assert shown["2.1"] == "Make 2 equal subassemblies. Start each with drawer."
        assert shown["3"] == "Fit another subassembly of steps 2.1 to 2.2 to case."


def test_different_parts_do_not_get_one_name():
    shapes = {"Hip (solid 1)": box((30, 30, 10)), "Hip (solid 2)": box((10, 10, 10), (0, 0, 10))}
    assert instructions(analyze_shapes(shapes))[1].sentence == "Fit Hip (solid 2) to Hip (solid 1)."


def test_a_bought_item_goes_in_as_one_under_its_order_name():
    shapes = machines.motor_with_lever()
    motor = shapes.pop("Motor")
    shaft = cylinder(2.5, 24)
    analysis = analyze_shapes(shapes | {"Motor": cut(motor, shaft), "Motor shaft": shaft})
    analysis = asmsemantics.start_assembly_from(analysis, "Mount")
    [fitting] = [each for each in instructions(analysis) if "Motor" in each.step.components]
    assert [set(each.components) for each in fitting.step.insertions] == [{"Motor", "Motor shaft"}]
    assert "NEMA 17" in fitting.sentence


@pytest.mark.parametrize(("opening", "pieces"), [(12, [{"Case", "Horn"}]), (5, [{"Case"}, {"Horn"}])])
def test_a_servo_loses_its_horn_only_where_that_does_not_pass(opening, pieces):
    wall = cut(box((150, 150, 3), (-75, -75, 2)), cylinder(opening, 9))
    table = analyze_shapes({"Wall": wall, "Case": goods.servo(), "Horn": goods.horn()}).buildability
    assert ([set(step.components) for step in table.sequence[1:]], table.findings) == (pieces, ())


def test_screws_that_are_not_drawn_are_listed_where_their_stack_is_complete():
    shapes = scenes.screwed_plate([(x, y) for x in (-20, 20) for y in (-20, 20)])
    first, second = instructions(analyze_shapes({name: shapes[name] for name in ("block", "plate")}))
    [(name, count)] = second.undrawn.items()
    assert (first.undrawn, count) == ({}, 4) and "M6" in name


@pytest.mark.skipif(App.Version()[:2] == ["1", "0"], reason="FreeCAD 1.0 is refused")
def test_the_native_exploded_view_has_a_move_for_each_step(document, tmp_path):
    analysis = analyze_shapes(scenes.drawer())
    written = App.openDocument(str(asmsemantics.export_file(analysis, "exploded", tmp_path / "a.FCStd").files[0]))
    [view] = written.getObjectsByLabel("Order of assembly")
    assert [move.Label for move in view.Group] == ["Step 2: subassembly", "Step 2.2: weight"]
    moved = [{written.getObject(name[:-1]).Label for name in move.References[1]} for move in view.Group]
    assert moved == [{"drawer", "weight"}, {"weight"}]
    out, up = (move.MovementTransform.Base.normalize() for move in view.Group)
    assert (*out, *up) == pytest.approx((1, 0, 0, 0, 0, 1))


@pytest.mark.skipif(App.Version()[:2] == ["1", "0"], reason="FreeCAD 1.0 is refused")
def test_the_exploded_view_calls_a_screw_as_the_steps_do_and_keeps_its_label(document, tmp_path):
    analysis = analyze_shapes(joints.bolted())
    written = App.openDocument(str(asmsemantics.export_file(analysis, "exploded", tmp_path / "a.FCStd").files[0]))
    [screw] = [each for each in written.Objects if each.Label2 == "bolt"]
    assert "M6x25" in screw.Label
