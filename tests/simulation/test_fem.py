"""Finite-element models, as Gmsh and CalculiX solve them."""

import math
import re
from functools import cache

import FreeCAD as App
import numpy as np
import pytest

from freecad import asmsemantics
from freecad.asmsemantics.export.fem import joints
from freecad.asmsemantics.export.fem.free_motion import free_bodies
from tests import press
from tests.functions.joints import MINOR, at, bolted, capped, row_of
from tests.mobility.mechanisms import shaft_in_block
from tests.parts import builders
from tests.scenes import analyze_shapes, box, cylinder, prism, random_pose
from tests.simulation.scenes import face, lap_shapes, pulled

PRETENSION = 8000.0
GEOMETRY = {"joints.csv", "model.FCStd", "model.brep", "model.geo"}


@cache
def lap(seed=None):
    return analyze_shapes(lap_shapes(), seed)


def printed(folder, heading):
    """For each step, the numbers of the line under a heading of CalculiX's printed output."""
    lines = re.findall(rf"{heading}.*\n\s*\n(.*)", (folder / "model.dat").read_text())
    return np.array([line.split() for line in lines], dtype=float)


def shapes_in(folder):
    document = App.openDocument(str(folder / "model.FCStd"))
    return {obj.Label: obj.Shape for obj in document.findObjects("Part::Feature")}


@pytest.fixture
def export(tmp_path):
    return lambda analysis, **options: asmsemantics.export_file(analysis, "fem", tmp_path, **options)


@pytest.fixture
def without_gmsh():
    preferences = App.ParamGet("User parameter:BaseApp/Preferences/Mod/Fem/Gmsh")
    preferences.SetString("gmshBinaryPath", "no-such-gmsh")
    yield
    preferences.RemString("gmshBinaryPath")


@pytest.mark.parametrize(("bolts", "seed"), [("solid", None), ("beam", 4)])
def test_a_lap_joint_is_clamped_by_its_pretension(export, tmp_path, bolts, seed):
    turn = np.array(random_pose(seed).toMatrix().A).reshape(4, 4)[:3, :3] if seed else np.eye(3)
    force = turn @ (200, 0, 0)
    options = {"bolts": bolts, "pretension": PRETENSION, "loads": pulled(force), "material": "aluminium"}
    assert export(lap(seed), **options, mesh_size=12, solve=True).omissions == ()
    clamp = np.abs(printed(tmp_path, "total surface force")[:, :3] @ turn)
    assert clamp[:, 2] == pytest.approx([PRETENSION] * 2, rel=0.05)
    assert clamp[1, 0] == pytest.approx(200, rel=0.05)  # friction carries the pull
    assert printed(tmp_path, "total force")[1] == pytest.approx(-force, abs=0.5)
    shank = PRETENSION * 14 / (210_000 * math.pi * 9)
    assert shank < printed(tmp_path, "displacements .*BOLT")[0, 1] < 4 * shank


def test_a_beam_alone_carries_bending_and_torsion(export, tmp_path):
    [faying] = lap().interfaces.between("upper", "lower")
    export(lap(), bolts="beam", models={faying.id: "none"}, loads=pulled((100, 50, 20)), mesh_size=12, solve=True)
    assert printed(tmp_path, "total force")[0] == pytest.approx((-100, -50, -20), abs=1e-3)


def test_the_reactions_of_the_frame_of_the_press_balance_its_load(export, tmp_path):
    shapes = press.press_shapes()
    loads = {face(shapes, "Foot", 2, 0): "fixed", face(shapes, "Cover", 2, 218): "0 300 2000"}
    frame = ["Foot", "Column", "Support", "Cover"]
    ties = {row.id: "tie" for name in ("Support", "Foot") for row in press.analyzed_press().interfaces.of(name)}
    ties = {
        name: model for name, model in ties.items() if press.analyzed_press().interfaces.by_id[name].kind == "contact"
    }
    options = {"models": ties, "loads": loads, "bolts": "beam", "pretension": 3000, "mesh_size": 60}
    export(press.analyzed_press(), components=frame, **options, solve=True)
    assert printed(tmp_path, "total force") == pytest.approx(np.array([(0, 0, 0), (0, -300, -2000)]), abs=0.1)
    sets = set(re.findall(r"\*ELEMENT, TYPE=C3D.*ELSET=(\w+)", "".join(f.read_text() for f in tmp_path.glob("*.inp"))))
    assert sets == press.FRAME | press.SUPPORT


@pytest.mark.parametrize(
    "fixed",
    [
        [("base", 2, 10)],  # under the tie, on its master's side
        [("base", 1, 0)],  # beside the tie
        [("block", 1, 0)],  # beside the tie, on its slave's side, and beside the load
        [("base", 1, 0), ("base", 0, 0), ("block", 1, 0)],  # with edges in common
    ],
)
@pytest.mark.parametrize(("load", "total"), [("3 20 -7", (-3, -20, 7)), ("2 bar", (0, 0, 0.2 * 10 * 10))])
def test_reactions_include_what_ties_and_loads_put_on_fixed_nodes(export, tmp_path, fixed, load, total):
    shapes = {"base": box((30, 20, 10)), "block": box((10, 10, 10), (10, 0, 10))}
    analysis = analyze_shapes(shapes)
    loads = {face(shapes, *place): "fixed" for place in fixed} | {face(shapes, "block", 2, 20): load}
    export(analysis, models={row.id: "tie" for row in analysis.interfaces}, loads=loads, mesh_size=8, solve=True)
    assert printed(tmp_path, "total force").sum(axis=0) == pytest.approx(total, abs=1e-3)


def test_a_support_may_have_all_its_nodes_on_other_supports(export, tmp_path):
    corner = prism([(1, 0, 0), (0, 1, 0), (0, 0, 1)], (-1, -1, -1))
    shapes = {"block": box((20, 20, 20)).cut(corner).Solids[0]}
    [chamfer] = (number for number, each in enumerate(shapes["block"].Faces, 1) if each.Area < 1)
    loads = {face(shapes, "block", axis, 0): "fixed" for axis in range(3)} | {f"block.Face{chamfer}": "fixed"}
    export(analyze_shapes(shapes), loads=loads | {face(shapes, "block", 2, 20): "0 0 100"}, mesh_size=8, solve=True)
    assert ", nan" not in (tmp_path / "model.inp").read_text()
    assert printed(tmp_path, "total force").sum(axis=0) == pytest.approx((0, 0, -100), abs=1e-3)


@pytest.mark.parametrize("height", [-14, -6])
def test_a_support_may_lie_under_a_nut_or_a_contact(export, tmp_path, height):
    shapes = lap_shapes()
    loads = {key: text for key, text in pulled((0, 0, 100)).items() if text != "fixed"}
    loads[face(shapes, "lower", 2, height)] = "fixed"
    export(lap(), bolts="beam", pretension=PRETENSION, loads=loads, mesh_size=12, solve=True)
    assert printed(tmp_path, "total force") == pytest.approx(np.array([(0, 0, 0), (0, 0, -100)]), abs=0.5)


def test_contact_areas_are_imprinted_and_the_thread_overlaps_no_more(export, tmp_path, document, without_gmsh):
    result = export(lap(4))
    shapes = shapes_in(tmp_path)
    hole = math.pi * 3.3**2
    for name in ("upper_on_lower", "lower_on_upper"):
        assert shapes[name].Area == pytest.approx(16 * 16 - hole)
    for name in ("upper_on_bolt", "bolt_on_upper"):
        assert shapes[name].Area == pytest.approx(math.sqrt(3) / 2 * 10**2 - hole)
    assert shapes["nut_on_bolt"].Area == pytest.approx(math.pi * MINOR * 5.2, rel=1e-3)
    assert shapes["bolt"].common(shapes["nut"]).Volume == pytest.approx(0, abs=1e-6)
    assert shapes["upper"].Volume == pytest.approx((24 * 16 - hole) * 6)
    assert {file.name for file in result.files} == GEOMETRY
    assert any("no-such-gmsh was not found" in sentence for sentence in result.omissions)


def test_a_blind_hole_is_split_where_the_thread_ends(export, tmp_path, document, without_gmsh):
    export(analyze_shapes(capped(length=16, depth=16), seed=2), bolts="beam")
    shapes = shapes_in(tmp_path)
    assert shapes["body_on_screw"].Area == pytest.approx(math.pi * MINOR * 10, rel=1e-3)
    assert shapes["screw"].Length == pytest.approx(6 + 10 / 2, abs=0.01)


def test_a_journal_gets_its_own_stretch_of_a_bore_with_a_window(export, tmp_path, document, without_gmsh):
    export(press.analyzed_press(), components=["Support", "Shaft"])
    areas = sorted(shape.Area for name, shape in shapes_in(tmp_path).items() if name.startswith("Support_on"))
    assert areas == pytest.approx([math.pi * (20**2 - 17**2), math.pi * 34 * 17], rel=1e-3)


def test_a_shank_that_fills_its_hole_is_not_tied_to_it(export, tmp_path, without_gmsh):
    export(analyze_shapes(bolted(bore=6)))
    assert (tmp_path / "joints.csv").read_text().count("cylinder contact,contact") == 2


def test_a_chosen_screw_brings_its_stack_and_no_other_screw(export, tmp_path, document, without_gmsh):
    export(analyze_shapes(row_of(3)), components=["screw1"])
    assert {name for name in shapes_in(tmp_path) if "_on_" not in name} == {"cover", "body", "screw1"}


def test_the_edited_table_decides_and_is_not_overwritten(export, tmp_path):
    export(lap(), mesh_size=20)
    table = tmp_path / "joints.csv"
    text = table.read_text("utf-8-sig").replace(",contact,", ",Tie,").replace(",solid,,0,", ",beam,,1234.5,")
    table.write_text(text := text.replace(",", ";").replace(".", ",").replace("(N)", "（N）"), "utf-8")
    with pytest.raises(asmsemantics.InputError, match=r"joints\.csv: it has been edited.*name it as the table"):
        export(lap(), mesh_size=20)
    export(lap(), table=table, bolt_material="110000 0.34", mesh_size=20)
    deck = (tmp_path / "model.inp").read_text()
    assert (deck.count("*TIE"), deck.count("*CONTACT PAIR")) == (2, 0)
    assert ", 1, 1234.5\n" in deck
    assert "110000, 0.34" in deck
    assert table.read_text("utf-8") == text


def test_labels_stay_text(export, tmp_path, document):
    labels = ["=1+1", '"); System "x', "*STEP\n../é", "x" * 200]
    result = export(analyze_shapes(dict(zip(labels, lap_shapes().values()))), pretension=10, mesh_size=20)
    assert {file.parent for file in result.files} == {tmp_path}
    assert (tmp_path / "model.inp").read_text().count("*STEP") == 1
    assert "System " not in (tmp_path / "model.geo").read_text()
    assert "=" not in (tmp_path / "joints.csv").read_text()
    assert labels[1] in shapes_in(tmp_path)


def test_a_part_that_nothing_holds_is_named_and_not_solved(export, tmp_path):
    free = {row.id: "none" for row in lap().interfaces.of("upper") if row.kind == "contact"}
    export(lap(), bolts="beam", loads=pulled((1, 0, 0)), mesh_size=20, solve=True)
    assert (tmp_path / "model.frd").exists()
    with pytest.raises(asmsemantics.InputError, match="not solved: nothing joins upper to a fixed face"):
        export(lap(), models=free, loads=pulled((1, 0, 0)), mesh_size=20, solve=True)
    assert {file.name for file in tmp_path.glob("model.*")} & {"model.inp", "model.frd", "model.dat"} == {"model.inp"}


@pytest.mark.parametrize(("load", "total"), [("0 0 0.2 kN", -200), ("0 0 10 lbf", -44.482), ("5 bar", 0.5 * 20 * 10)])
def test_loads_have_units(export, tmp_path, load, total):
    shapes = {"bar": box((20, 10, 30))}
    export(
        analyze_shapes(shapes),
        loads={face(shapes, "bar", 2, 0): "fixed", face(shapes, "bar", 2, 30): load},
        mesh_size=20,
        solve=True,
    )
    assert printed(tmp_path, "total force")[0] == pytest.approx((0, 0, total), abs=0.01)


def free_in_press(parts, pretension):
    analysis = press.analyzed_press()
    chosen = joints.chosen_parts(analysis, parts)
    rows = joints.among(joints.usual_rows(analysis, pretension=pretension), chosen)
    return {
        (body.components[0], body.motion, body.in_loose_clamp) for body in free_bodies(analysis, chosen, rows, ["Foot"])
    }


def test_a_clamp_is_a_contact_that_holds_once_it_is_tightened():
    analysis, frame = press.analyzed_press(), ["Foot", "Column", "Support", "Cover"]
    models = {row.id: row.model for row in joints.usual_rows(analysis)}
    assert [models[row.id] for row in analysis.interfaces.between("Support", "Column")] == ["contact"]
    assert free_in_press(frame, 0) == {("Support", "move", True)}
    assert free_in_press(frame, 8000) == set()


def test_the_lever_and_the_ram_of_the_press_are_free():
    assert free_in_press(None, 8000) == {("Shaft", "turn", False), ("Rack", "slide", False)}


def test_a_free_body_is_named_and_not_solved(export, tmp_path):
    shapes = shaft_in_block(2)
    loads = {face(shapes, "Block", 0, -20): "fixed", face(shapes, "Shaft", 2, 40): "0 0 -100"}
    with pytest.raises(asmsemantics.InputError, match="not solved: Shaft can turn freely"):
        export(analyze_shapes(shapes), loads=loads, mesh_size=20, solve=True)
    assert (tmp_path / "model.inp").exists() and not (tmp_path / "ccx.log").exists()


def test_a_solve_reports_its_steps_and_cancel_keeps_the_deck(export, tmp_path):
    tasks = []

    def watch(task, done, total):
        tasks.append(task)
        if "iteration" in task:
            progress.cancel()

    progress = asmsemantics.Progress(watch)
    with pytest.raises(asmsemantics.Cancelled):
        export(
            analyze_shapes(lap_shapes(), progress=progress),
            loads=pulled((1, 0, 0)),
            pretension=8000,
            mesh_size=12,
            solve=True,
        )
    assert tasks[-1].startswith("Solving with CalculiX: step 1 of 2, iteration")
    assert {file.name for file in tmp_path.glob("model.*")} & {"model.inp", "model.frd", "model.sta"} == {"model.inp"}


def test_a_solve_without_its_programs_fails(export, without_gmsh):
    with pytest.raises(asmsemantics.InputError, match="not solved: no-such-gmsh was not found"):
        export(lap(), loads=pulled((1, 0, 0)), solve=True)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"models": {"bolt": "tie"}}, "choose from solid, beam"),
        ({"models": {"nothing": "tie"}}, "no joint or bolt 'nothing'"),
        ({"pretension": -1}, "below 0"),
        ({"material": "cheese"}, "Young's modulus"),
        ({"loads": {"upper.Face99": "fixed"}}, "no Face99"),
        ({"loads": {"upper.Face1": "1,5 0 0"}}, "a force in N"),
        ({"loads": {"upper.Face1": "0 0 2 kg"}}, "a force in N"),
        ({"loads": {"upper.Face1": "200"}}, "a pressure"),
        ({"material": "Glass-filled nylon"}, "not known"),
        ({"materials": {"cheese": "steel"}}, "neither a component"),
        ({"bolts": "beam", "loads": {"bolt.Face1": "fixed"}}, "solid component"),
        ({"solve": True}, "nothing holds"),
        ({"mesh_size": 0}, "above 0"),
        ({"components": []}, "none is chosen"),
    ],
)
def test_bad_options_are_refused(export, tmp_path, options, cause):
    with pytest.raises(asmsemantics.InputError, match=cause):
        export(lap(), **options)
    assert not list(tmp_path.iterdir())


def test_a_tightened_clamp_carries_its_load_by_friction(export, tmp_path):
    ring = builders.fused(cylinder(12, 12), box((16, 14, 12), (8, -7, 0)))
    holes = cylinder(3.3, 7, (18, 0, 6), (0, -1, 0)), cylinder(MINOR / 2, 7, (18, 0, 6), (0, 1, 0))
    shapes = {
        "rod": cylinder(7, 20, (0, 0, -4)),
        "clamp": builders.cut(ring, cylinder(7, 12), box((24, 2, 12), (0, -1, 0)), *holes),
        "screw": at(builders.socket_cap_screw("M6", 14), 18, -7, 6, turn=((1, 0, 0), 90)),
    }
    loads = {face(shapes, "rod", 2, -4): "fixed", face(shapes, "clamp", 2, 12): "0 0 -300"}
    options = {"loads": loads, "bolts": "beam", "mesh_size": 12, "solve": True}
    with pytest.raises(asmsemantics.InputError, match=r"can move freely; tighten the clamp"):
        export(analyze_shapes(shapes), **options)
    export(analyze_shapes(shapes), **options, pretension=4000)
    assert printed(tmp_path, "total force")[1] == pytest.approx((0, 0, 300), abs=3)


def test_plates_whose_screws_are_left_out_are_tied():
    holes = [cylinder(3.3, 10, (x, 0, -10)) for x in (-12, 12)]
    plates = {f"Plate{n}": box((50, 30 + n, 5), (-25, -15, -5 * n)).cut(holes).Solids[0] for n in (1, 2)}
    assert [row.model for row in joints.usual_rows(analyze_shapes(plates))] == ["tie"]
