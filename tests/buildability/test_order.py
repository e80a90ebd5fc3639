import json
from dataclasses import replace
from pathlib import Path

import jsonschema
import numpy as np
import pytest

from freecad import asmsemantics
from freecad.asmsemantics import data
from freecad.asmsemantics.model.buildability import Buildability
from tests.buildability import scenes
from tests.buildability.replay import collisions
from tests.press import analyzed_press
from tests.scenes import analyze_shapes, random_pose

CORNERS = [(x, y) for x in (-20, 20) for y in (-20, 20)]
DOWN = (0, 0, -1)


def order(analysis):
    return [sorted(step.components) for step in analysis.buildability.sequence]


def sound(shapes, seed=None):
    """An analysis in which everything has a step, and the stock kernel finds no collision."""
    analysis = analyze_shapes(shapes, seed)
    table = analysis.buildability
    assert [row.message for row in (*table.findings, *table.problems)] == []
    assert sorted(name for step in table.sequence for name in step.components) == sorted(shapes)
    assert all(step.touches and not step.through for _, step, _ in table.walk())
    assert collisions(analysis) == []
    return analysis


@pytest.mark.parametrize("seed", [None, 1])
def test_equal_fasteners_of_a_pattern_share_a_step(seed):
    analysis = sound(scenes.screwed_plate(CORNERS), seed)
    washers, screws = ([f"{name}{number}" for number in range(4)] for name in ("washer", "screw"))
    assert order(analysis) == [["block"], ["plate"], washers, screws]
    down = DOWN if seed is None else tuple(random_pose(seed).Rotation.multVec(scenes.Vector(*DOWN)))
    for step in analysis.buildability.sequence:
        assert step.direction == pytest.approx(down, abs=1e-6)
    assert [step.tool for step in analysis.buildability.sequence] == [None, None, None, "5 mm hex key"]


def test_a_lid_goes_on_after_the_screw_that_it_hides():
    assert order(sound(scenes.lid_over_screw(), 2)) == [["housing"], ["plate"], ["screw"], ["lid"]]


def test_a_nut_goes_on_after_its_bolt():
    analysis = sound(scenes.bolted())
    assert order(analysis) == [["lower"], ["upper"], ["bolt"], ["nut"]]
    assert analysis.buildability.step_of["nut"].direction == pytest.approx((0, 0, 1))


def test_a_modelled_thread_is_no_obstacle():
    analysis = analyze_shapes(scenes.ringed_screw_in_ringed_hole())
    assert order(analysis) == [["block"], ["plate"], ["screw"]]
    assert not analysis.buildability.step_of["screw"].through


def test_a_screw_needs_its_own_length_under_a_flange():
    step = sound(scenes.screw_under_flange(headroom=40), 3).buildability.step_of["screw"]
    assert step.obstructed and len(step.insertions[0].moves) == 2

    table = analyze_shapes(scenes.screw_under_flange(headroom=21.5), 3).buildability
    (finding,) = table.findings
    assert (finding.kind, finding.components) == ("trapped", ("screw", "bracket"))
    assert finding.figures["room"] == pytest.approx(21.5 - 6, abs=0.02)
    assert "two moves" in finding.message and "screw" not in table.step_of


def test_an_access_hole_must_take_the_head():
    assert order(sound(scenes.screw_under_flange(10, access=10.2))) == [["block"], ["bracket"], ["screw"]]
    (finding,) = analyze_shapes(scenes.screw_under_flange(10, access=9.7)).buildability.findings
    assert finding.kind == "trapped"


def test_a_captive_shaft_is_trapped():
    analysis = analyze_shapes(scenes.captive_shaft(), 4)
    (finding,) = analysis.buildability.findings
    assert (finding.kind, finding.components) == ("trapped", ("shaft", "block"))
    assert asmsemantics.must_come_off(analysis, "shaft").direction is None


def test_a_keyhole_takes_two_moves():
    first, last = sound(scenes.keyhole()).buildability.step_of["button"].insertions[0].moves
    assert first.direction == pytest.approx(DOWN)
    assert last.direction == pytest.approx((-1, 0, 0))
    assert 19.5 <= last.distance <= 20.5


def test_what_cannot_go_in_singly_goes_in_as_a_subassembly():
    table = sound(scenes.drawer()).buildability
    walked = [(number, sorted(step.components)) for number, step, _ in table.walk()]
    assert walked == [("1", ["case"]), ("2.1", ["drawer"]), ("2.2", ["weight"]), ("2", ["drawer", "weight"])]
    assert table.step_of["drawer"].direction == pytest.approx((-1, 0, 0))
    assert table.step_of["weight"].direction == pytest.approx(DOWN)


def test_a_circlip_opens_to_pass_the_near_end_of_its_shaft():
    analysis = sound(scenes.circlip_on_shaft())
    assert order(analysis) == [["shaft"], ["hub"], ["clip"]]
    step = analysis.buildability.step_of["clip"]
    assert step.deforms and step.direction == pytest.approx(DOWN)


def test_a_part_that_floats_is_said_to_touch_nothing():
    table = analyze_shapes({"table": scenes.slab(40, -5, 0), "cube": scenes.slab(5, 20, 30)}).buildability
    assert [step.touches for step in table.sequence] == [True, False]


def test_the_press_gets_a_complete_order_without_a_collision():
    analysis = analyzed_press()
    table = analysis.buildability
    assert not table.findings and not table.problems
    assert table.step_of.keys() == {part.id for part in analysis.assembly}
    assert all(step.touches and not step.through for _, step, _ in table.walk())
    assert collisions(analysis) == []
    schema = json.loads((Path(data.__file__).parent / "schema" / "buildability.json").read_text(encoding="utf-8"))
    jsonschema.validate(analysis.to_dict(), schema)


def test_the_replay_finds_a_wrong_order():
    analysis = analyze_shapes(scenes.lid_over_screw())
    housing, plate, screw, lid = analysis.buildability.sequence
    assert {row[1:3] for row in collisions(analysis, Buildability((housing, lid, plate, screw)).walk())} == {
        ("plate", "lid"),
        ("screw", "lid"),
    }


def test_the_exploded_view_parts_everything():
    analysis = analyze_shapes(scenes.lid_over_screw())
    offsets = analysis.buildability.exploded
    heights = [analysis.assembly[name].box[:, 2] + offsets[name][2] for name in ("housing", "plate", "screw", "lid")]
    assert (np.diff(np.ravel(heights)) > 0).all()


def test_the_user_picks_the_start():
    analysis = asmsemantics.start_assembly_from(analyze_shapes(scenes.screwed_plate()), "plate")
    assert order(analysis) == [["plate"], ["block"], ["washer0"], ["screw0"]] or order(analysis) == [
        ["plate"],
        ["washer0"],
        ["block"],
        ["screw0"],
    ]
    assert order(asmsemantics.start_assembly_from(analysis, None))[0] == ["block"]
    with pytest.raises(asmsemantics.InputError, match="no component 'nothing'"):
        asmsemantics.start_assembly_from(analysis, "nothing")


@pytest.mark.parametrize(
    ("scene", "component", "first"),
    [
        (scenes.lid_over_screw, "lid", []),
        (scenes.lid_over_screw, "plate", [("lid",), ("screw",)]),
        (scenes.bolted, "upper", [("nut",), ("bolt",)]),
        (scenes.drawer, "weight", [("drawer", "weight")]),
        (lambda: scenes.screwed_plate(CORNERS), "washer2", [("screw2",)]),
    ],
)
def test_only_what_must_comes_off(scene, component, first):
    removal = asmsemantics.must_come_off(analyze_shapes(scene()), component)
    assert (list(removal.first), removal.together) == (first, (component,))


def test_running_out_of_time_is_a_problem_and_no_finding():
    analysis = analyze_shapes(scenes.captive_shaft())
    analysis.settings = replace(analysis.settings, planning_time=0)
    table = analysis.buildability
    assert not table.findings and not table.sequence
    assert {problem.kind for problem in table.problems} == {"out_of_time"}


def test_cancel_keeps_the_last_steps():
    def stop_after_two(task, done, total):
        if task == "Planning the order" and done == 2:
            progress.cancel()

    progress = asmsemantics.Progress(stop_after_two)
    analysis = analyze_shapes(scenes.lid_over_screw(), progress=progress)
    assert order(analysis) == [["screw"], ["lid"]]
    assert analysis.buildability.unplanned == ("housing", "plate")
    assert analysis.buildability.problems[0].kind == "cancelled"


def test_a_slender_hook_snaps_in_and_a_stout_one_is_trapped():
    step = analyze_shapes(scenes.clipped_cap(beam=1.2)).buildability.step_of["cap"]
    assert step.deforms and step.direction == pytest.approx(DOWN)
    (finding,) = analyze_shapes(scenes.clipped_cap(beam=6)).buildability.findings
    assert (finding.kind, finding.components) == ("trapped", ("cap", "panel"))


@pytest.mark.parametrize(("bead", "findings"), [(0.3, []), (1.5, ["trapped"])])
def test_a_closed_ring_stretches_over_a_small_bead_only(bead, findings):
    outline = (5.5, -6), (6, -6), (6, -2), (6 + bead, -2), (6 + bead, 0), (6, 0)
    shaft = scenes.turned(*outline, *((radius, 80 - z) for radius, z in outline[::-1]))
    analysis = analyze_shapes({"tube": scenes.turned((6, 0), (8, 0), (8, 80), (6, 80)), "shaft": shaft}, 2)
    assert [finding.kind for finding in analysis.buildability.findings] == findings


def test_a_rivet_is_set_in_its_place():
    plates = {name: shape for name, shape in scenes.bolted().items() if name in ("lower", "upper")}
    rivet = scenes.turned((0, -10.5), (5, -10.5), (5, -8), (3.3, -8), (3.3, 5), (6, 5), (6, 7), (0, 7))
    table = analyze_shapes(plates | {"rivet": rivet}).buildability
    assert [(step.components, step.deforms) for step in table.sequence][1:] == [(("upper",), False), (("rivet",), True)]


def test_a_rail_slides_over_the_head_of_a_loose_screw():
    analysis = analyze_shapes(scenes.blind_joint())
    assert order(analysis) == [["block"], ["screw"], ["rail"]]
    step = analysis.buildability.step_of["rail"]
    assert step.tightens == ("screw",) and np.abs(step.direction) == pytest.approx((1, 0, 0))


@pytest.mark.parametrize(("diameter", "findings"), [(1, []), (5, ["trapped"])])
def test_a_thin_wire_is_bent_through_its_hole(diameter, findings):
    r, level = diameter / 2, 3 + diameter / 2
    legs = [scenes.cylinder(r, 30, (0, 0, side * level), (side, 0, 0)) for side in (1, -1)]
    wire = scenes.hole(diameter, -level - 1.2 * r, level + 1.2 * r).fuse(legs).Solids[0]
    plate = scenes.cut(scenes.slab(40, -3, 3), scenes.hole(diameter, -3, 3))
    table = analyze_shapes({"plate": plate, "wire": wire}).buildability
    assert [finding.kind for finding in table.findings] == findings
    assert findings or table.step_of["wire"].deforms
