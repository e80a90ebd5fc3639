"""The mechanisms of a textbook have their joints, and what is built to stand still has none."""

import math

import numpy as np
import Part
import pytest
from FreeCAD import Vector

from freecad.asmsemantics import analyze
from freecad.asmsemantics.machine import stage
from tests.machine import machines, mechanisms
from tests.machine.machines import joints_of, recovered
from tests.parts.builders import cut
from tests.scenes import box, cylinder


def joints(turns="", slides="", screws=""):
    """From pairs of bodies such as "Crank-Frame Crank-Rod"."""
    motions = {"revolute": turns, "prismatic": slides, "helical": screws}
    return {tuple(sorted(pair.split("-"))): motion for motion, pairs in motions.items() for pair in pairs.split()}


MEANT = {
    mechanisms.twin_engine: joints(
        "Block-Crankshaft Crankshaft-Rod0 Crankshaft-Rod1 Piston0-Rod0 Piston1-Rod1", "Block-Piston0 Block-Piston1"
    ),
    mechanisms.radial_engine: joints(
        "Case-Crank Crank-Rod0 Crank-Rod1 Crank-Rod2 Piston0-Rod0 Piston1-Rod1 Piston2-Rod2",
        "Case-Piston0 Case-Piston1 Case-Piston2",
    ),
    mechanisms.scissor_lift: joints("Base-Inner Inner-Outer Outer-Table Outer-Pin2 Inner-Pin3", "Base-Pin2 Table-Pin3"),
    mechanisms.screw_jack: joints(screws="Body-Spindle"),
    mechanisms.g_clamp: joints(screws="Frame-Spindle"),
    mechanisms.toggle_clamp: joints("Base-Arm Base-Handle Arm-FarLink Handle-FarLink"),
    mechanisms.geneva_drive: joints("Base-Driver Base-Cross"),
    mechanisms.scotch_yoke: joints("Base-Crank", "Base-Yoke"),
    mechanisms.quick_return: joints("Frame-Lever Frame-Crank Crank-Block", "Lever-Block"),
    mechanisms.cam_and_follower: joints("Frame-Cam", "Frame-Tappet"),
    mechanisms.wheel_on_gear_motor: joints("Motor-Wheel"),
    mechanisms.line_shaft: joints("Bed-Pulley"),
    mechanisms.butterfly_valve: joints("Body-Disc"),
    mechanisms.drawer: joints(slides="Cabinet-Drawer"),
    mechanisms.butt_hinge: joints("Door-Post"),
    mechanisms.worm_drive: joints("Frame-Worm Frame-Wheel"),
}
STILL = (
    mechanisms.pipe_run,
    mechanisms.welded_frame,
    mechanisms.box_with_feet,
    mechanisms.eared_brackets,
    mechanisms.board_on_standoffs,
    mechanisms.knob_on_panel,
    mechanisms.located_lid,
    mechanisms.post_in_socket,
)


@pytest.mark.parametrize("shapes", MEANT)
def test_a_mechanism_has_its_joints(shapes):
    machine = recovered(shapes())
    assert (joints_of(machine), machine.problems) == (MEANT[shapes], ())


@pytest.mark.parametrize("shapes", STILL)
def test_nothing_moves_in_what_is_built_to_stand(shapes):
    machine = recovered(shapes())
    assert (machine.joints, machine.problems) == ((), ())


def test_a_rack_slides_past_its_pinion_by_the_pitch_circle():
    machine = recovered(mechanisms.rack_and_pinion())
    assert joints_of(machine) == joints("Base-Pinion", "Base-Rack")
    assert [each.ratio for each in machine.couplings] == [pytest.approx(24 * math.pi, rel=0.01)]


def rates(machine, *names, **given):
    """How fast components turn about z, if those that are given do so at their rates."""

    def spin(name):
        row, body = np.zeros(len(machine.joints)), machine.body_of[name].id
        while joint := next((each for each in machine.joints if each.bodies[1] == body), None):
            row[machine.joints.index(joint)], body = joint.axis[2], joint.bodies[0]
        return row

    meshes = [dict(zip(each.joints, each.factors)) for each in machine.couplings]
    rows = [*([mesh.get(joint.id, 0) for joint in machine.joints] for mesh in meshes), *map(spin, given)]
    solution = np.linalg.lstsq(np.array(rows), [0] * len(meshes) + list(given.values()), rcond=None)[0]
    return [spin(name) @ solution for name in names]


def test_a_planet_carrier_turns_as_willis_says():
    machine = analyze(mechanisms.planetary_gear(), ignore="names").machine
    assert (len(machine.bodies), machine.dof) == (6, 1)
    assert rates(machine, "Carrier", "Planet0", Sun=1) == pytest.approx([12 / (12 + 36), -12 / 24], rel=0.01)


def test_a_differential_s_case_turns_at_the_mean_of_its_shafts():
    machine = analyze(mechanisms.differential(), ignore="names").machine
    assert (machine.joint("Frame", "Case").motion, machine.dof) == ("revolute", 2)
    assert rates(machine, "Case", Left=1, Right=3) == pytest.approx([2], rel=0.01)


@pytest.mark.parametrize("hand", [1, -1])
def test_a_worm_turns_its_wheel_by_a_tooth_the_way_that_its_hand_says(hand):
    shapes = mechanisms.threaded_worm_drive()
    if hand < 0:
        shapes["Worm"] = shapes["Worm"].mirror(Vector(), Vector(0, 1, 0))
    machine = analyze(shapes, ignore="names").machine
    (coupling,) = machine.couplings
    factors = dict(zip(coupling.joints, coupling.factors))
    worm, wheel = (machine.joint("Frame", name) for name in ("Worm", "Wheel"))
    # A right-handed screw that turns about +y draws its nut along -y, and that is on the wheel's +x side.
    turns = -factors[worm.id] * worm.axis[1] / (factors[wheel.id] * wheel.axis[2])
    assert turns == pytest.approx(-hand / 24, rel=0.01)


def test_a_left_handed_spindle_has_a_negative_pitch():
    shapes = mechanisms.g_clamp()
    shapes["Spindle M10x1.5 LH"] = shapes.pop("Spindle")
    assert [joint.pitch for joint in analyze(shapes).machine.joints] == [-1.5]


def test_pitch_cones_are_bevel_gears():
    machine = recovered(mechanisms.bevel_blanks())
    (coupling,) = machine.couplings
    factors = {machine.joint_by_id[joint].components[1]: abs(f) for joint, f in zip(coupling.joints, coupling.factors)}
    assert factors["Wheel"] / factors["Pinion"] == pytest.approx(30 / 15, rel=0.01)


def test_a_caster_does_not_stand_on_its_wheel():
    machine = recovered(mechanisms.caster())
    assert (joints_of(machine), machine.ground.components[0]) == (joints("Plate-Fork Fork-Wheel"), "Plate")


def test_a_wheel_turns_in_its_fork_though_its_axle_and_bearings_are_left_out():
    shapes = mechanisms.caster()
    del shapes["Axle"]
    shapes["Wheel"] = cut(shapes["Wheel"], cylinder(11, 30, (25, -15, -50), (0, 1, 0)))
    assert joints_of(analyze(shapes).machine) == joints("Plate-Fork Fork-Wheel")


def test_a_joint_names_the_parts_that_meet_in_it():
    machine = recovered(mechanisms.pan_tilt())
    assert [(joint.components, joint.driven) for joint in machine.joints] == [
        (("Pan", "Bracket"), True),
        (("Tilt", "Head"), True),
    ]


def test_like_bodies_have_the_numbers_of_their_parts():
    shapes = machines.four_bar()
    machine = analyze(
        {"Frame v2": shapes.pop("Frame")} | {f"Link #{n}": s for n, s in enumerate(shapes.values())}
    ).machine
    assert {body.name for body in machine.bodies} == {"Frame", "Link #0", "Link #1", "Link #2"}
    assert all(body.components == (body.name,) for body in machine.bodies[1:])


@pytest.mark.parametrize(
    "shapes",
    [
        pytest.param(lambda: {"A": Part.makeSphere(5)}, id="a sphere"),
        pytest.param(lambda: {"A": Part.makeSphere(5), "B": Part.makeSphere(5, Vector(10, 0, 0))}, id="two"),
        pytest.param(lambda: {"A": box((9, 9, 9)), "B": box((9, 9, 9))}, id="a copy"),
        pytest.param(lambda: {"A": machines.stepper()}, id="a motor"),
    ],
)
def test_what_is_no_machine_is_one_body(shapes):
    machine = recovered(shapes())
    assert (len(machine.bodies), machine.problems) == (1, ())


def test_a_rule_that_fails_is_a_problem_and_no_lost_run(monkeypatch):
    monkeypatch.setattr(stage.Search, "joints", lambda *_: 1 / 0)
    analysis = analyze(machines.four_bar())
    assert [(each.kind, each.stage) for each in analysis.machine.problems] == [("rule_failed", "machine")]
    assert [len(body["components"]) for body in analysis.to_dict()["machine"]["bodies"]] == [4]
