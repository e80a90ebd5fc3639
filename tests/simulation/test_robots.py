"""URDF and MJCF, as MuJoCo reads them."""

import json
import math
import subprocess
from functools import cache
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from freecad import asmsemantics
from tests import press
from tests.functions.joints import MINOR, at, plate
from tests.mobility.mechanisms import bar, shaft_in_block
from tests.parts.builders import socket_cap_screw
from tests.scenes import analyze_shapes, box, cylinder, moved, random_pose
from tests.simulation import scenes

BOTH = pytest.mark.parametrize("kind", ["urdf", "mjcf"])


@cache
def mujoco_python():
    tools = Path(__file__).parents[2] / "scripts" / "tools"
    return Path(
        subprocess.run([tools, "simulation"], stdout=subprocess.PIPE, text=True, check=True).stdout.strip(), "python"
    )


def loaded(result, *drive):
    probe = Path(__file__).with_name("mujoco_probe.py")
    command = [mujoco_python(), "-I", probe, result.files[0], *map(str, drive)]
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True, cwd=result.files[0].parent).stdout)


def around(boxes):
    return np.array([*np.min(boxes, axis=0)[:3], *np.max(boxes, axis=0)[3:]])


def mimic(result, name):
    element = ElementTree.parse(result.files[0]).find(f"joint[@name='{name}']/mimic")
    return element.get("joint"), float(element.get("multiplier"))


@BOTH
def test_the_press_has_its_parts_in_place_and_no_hinge_at_any_screw(export, kind):
    pose = random_pose(3)
    model = loaded(export(press.analyzed_press(3), kind, names={"Lever": "lever"}))
    shapes = {name: moved(shape, pose) for name, shape in press.press_shapes().items()}
    groups = {"Foot": press.FRAME | press.SUPPORT, "Rack": press.RACK, "lever": press.LEVER}
    assert model["bodies"].keys() == groups.keys()
    for name, members in groups.items():
        body, solids = model["bodies"][name], [shapes[member] for member in members]
        boxes = [solid.optimalBoundingBox(False) for solid in solids]
        boxes = np.array([(b.XMin, b.YMin, b.ZMin, b.XMax, b.YMax, b.ZMax) for b in boxes]) / 1000
        assert len(body["visual"]) == len(members)
        assert np.abs(boxes[:, None] - body["visual"]).max(axis=2).min(axis=1).max() < 2e-4
        assert around(body["collision"]) == pytest.approx(around(boxes), abs=2e-4)
        assert body["mass"] == pytest.approx(sum(solid.Volume for solid in solids) * 7850e-9, rel=1e-4)
    hinge, slide = sorted(model["joints"].values(), key=lambda joint: joint["type"])
    for joint, along in ((hinge, 1), (slide, 2)):
        local = np.array(pose.toMatrix().A).reshape(4, 4)[:3, :3].T @ joint["axis"]
        assert abs(local[along]) == pytest.approx(1)
    assert np.ptp(slide["range"]) == pytest.approx(0.0135 * np.ptp(hinge["range"]), rel=1e-3)


def test_the_rack_follows_the_pinion_by_its_pitch_radius(export):
    analysis, names = press.analyzed_press(), {"Foot_to_Shaft": "turn", "Foot_to_Rack": "ram"}
    model = loaded(export(analysis, "mjcf", names=names), "turn", 0.5)
    sense = model["joints"]["turn"]["axis"][1] * model["joints"]["ram"]["axis"][2]
    assert model["contacts"] == 0
    assert model["path"][-1]["ram"] == pytest.approx(-0.0135 * 0.5 * sense, rel=0.02)
    assert mimic(export(analysis, "urdf", names=names), "ram") == ("turn", pytest.approx(-0.0135 * sense))


def test_gears_keep_their_ratio(export):
    model = loaded(export(scenes.gears(), "mjcf"), "Base_to_Pinion", 2)
    sense = model["joints"]["Base_to_Pinion"]["axis"][2] * model["joints"]["Base_to_Wheel"]["axis"][2]
    assert model["path"][-1]["Base_to_Wheel"] == pytest.approx(-sense, rel=0.01)


@pytest.mark.parametrize("seed", [None, 5])
def test_the_four_bar_stays_closed_through_a_whole_turn(export, seed):
    model = loaded(
        export(scenes.free_four_bar(seed) if seed else scenes.free_four_bar(), "mjcf"), "Frame_to_Crank", math.tau
    )
    up = np.array(random_pose(seed).toMatrix().A[2:12:4]) if seed else np.array((0, 0, 1))
    crank, rocker = (round(up @ model["joints"][f"Frame_to_{name}"]["axis"]) for name in ("Crank", "Rocker"))
    assert model["path"][-1]["Frame_to_Crank"] == pytest.approx(math.tau, rel=0.01)
    for sample in model["path"]:
        assert sample["opening"] < 5e-5
        wanted = scenes.rocker_turn(crank * sample["Frame_to_Crank"])
        assert rocker * sample["Frame_to_Rocker"] == pytest.approx(wanted, abs=2e-3)


def test_mjcf_says_that_a_linkage_passes_through_itself_and_that_nothing_drives_it(export):
    *_, passing, undriven = export(scenes.free_four_bar(), "mjcf").omissions
    assert "do not collide" in passing and all(name in passing for name in ("Frame", "Crank", "Coupler", "Rocker"))
    assert "No joint has an actuator" in undriven
    driven = asmsemantics.set_robot_joint(scenes.free_four_bar(), "Frame_to_Crank", actuator="position")
    assert undriven not in export(driven, "mjcf").omissions


def test_urdf_cuts_the_loop_and_says_where(export):
    result = export(scenes.free_four_bar(), "urdf")
    assert len(loaded(result)["joints"]) == 3
    [sentence] = [sentence for sentence in result.omissions if "is cut" in sentence]
    assert "revolute" in sentence and "Coupler" in sentence


def test_a_lead_screw_drives_its_carriage_down_to_the_collar(export):
    model = loaded(export(scenes.lead_screw(), "mjcf"), "Frame_to_Spindle", math.pi / 2)
    turn, lift = (model["joints"][f"Frame_to_{name}"]["axis"][2] for name in ("Spindle", "Carriage"))
    assert model["path"][-1]["Frame_to_Carriage"] == pytest.approx(-0.005 * turn * lift, rel=0.02)
    assert min(lift * end for end in model["joints"]["Frame_to_Carriage"]["range"]) == pytest.approx(-0.026, abs=2e-4)
    result = export(scenes.lead_screw(), "urdf")
    assert mimic(result, "Frame_to_Carriage") == ("Frame_to_Spindle", pytest.approx(-0.02 * turn * lift / math.tau))


def test_a_helical_joint_in_urdf_is_a_hinge_with_a_slide_that_follows(export):
    analysis = asmsemantics.override_joint(analyze_shapes(shaft_in_block()), "Block", "Shaft", "helical", pitch=-2)
    result = export(analysis, "urdf")
    assert [joint["type"] for joint in loaded(result)["joints"].values()] == ["hinge", "slide"]
    assert mimic(result, "Block_to_Shaft_advance") == ("Block_to_Shaft", pytest.approx(-0.002 / math.tau))


@BOTH
def test_a_screw_that_is_not_tight_gets_no_joint(export, kind):
    analysis = analyze_shapes({"Plate": plate(0, 8, MINOR), "Screw": at(socket_cap_screw("M6", 20), z=6)})
    assert [joint.motion for joint in analysis.mobility.joints] == ["helical"]
    model = loaded(export(analysis, kind))
    assert (len(model["bodies"]["Plate"]["visual"]), model["joints"]) == (2, {})


def test_two_links_on_a_loose_pin_have_one_hinge(export):
    links = {"Lower": bar((0, 0), (50, 0), 0, holes=[(0, 0)]), "Upper": bar((0, 0), (0, 40), 4, holes=[(0, 0)])}
    analysis = asmsemantics.set_function(analyze_shapes(links | {"Pin": cylinder(3, 8)}), "Pin", "pivot_pin")
    [joint] = loaded(export(analysis, "mjcf"))["joints"].values()
    assert (joint["type"], abs(joint["axis"][2]), *joint["anchor"][:2]) == ("hinge", *map(pytest.approx, (1, 0, 0)))


@BOTH
def test_a_block_has_the_inertia_of_its_formula_and_the_users_mass(export, kind):
    turn = np.array(random_pose(2).toMatrix().A).reshape(4, 4)[:3, :3]
    analysis = analyze_shapes({"Block": box((30, 40, 120))}, seed=2)
    result = export(analysis, kind, masses={"arm": 3}, names={"Block": "arm"}, density=1000)
    [arm] = loaded(result)["bodies"].values()
    inertia = 3 / 12 * np.diag((0.04**2 + 0.12**2, 0.03**2 + 0.12**2, 0.03**2 + 0.04**2))
    assert arm["mass"] == pytest.approx(3)
    assert np.array(arm["inertia"]) == pytest.approx(turn @ inertia @ turn.T, abs=1e-8)
    assert result.omissions == ()


def test_a_part_that_nothing_holds_is_named_and_weighs_by_the_density(export):
    analysis = analyze_shapes({"Block": box((30, 40, 120)), "Far": box((10, 10, 10), (200, 0, 0))})
    result = export(analysis, "mjcf", density=1000)
    assert loaded(result)["bodies"]["Block"]["mass"] == pytest.approx(0.145)
    assert result.omissions == ("Nothing drawn fastens these, and they are taken as part of the nearest link: Far.",)


@BOTH
def test_labels_and_names_stay_text(export, kind, tmp_path):
    result = export(scenes.hostile_four_bar(), kind, names={"=1+1": '<a href="x">/é'})
    assert set(loaded(result)["bodies"]) == {'<a href="x">/é', "b_a_1", "e_x", "world_2"}
    assert all(file.is_relative_to(tmp_path) for file in result.files)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"names": {"Nothing": "a"}}, "no 'Nothing'; the links are Frame"),
        ({"names": {"Crank": "Rocker"}}, "used twice"),
        ({"names": {"Crank": "a\nb"}}, "cannot be the name"),
        ({"masses": {"Crank": 0}}, "above 0"),
        ({"density": -1}, "above 0"),
    ],
)
def test_bad_names_and_masses_are_refused(export, tmp_path, options, cause):
    with pytest.raises(asmsemantics.InputError, match=cause):
        export(scenes.free_four_bar(), "urdf", **options)
    assert not list(tmp_path.iterdir())
