import json
import math

import Part
import pytest
from pytest import approx

from freecad import asmsemantics
from freecad.asmsemantics.document import saving
from freecad.asmsemantics.formats import step_entities
from tests.export.support import HOSTILE, hostile_row, read_outside, two_stacks
from tests.press import FRAME, LEVER, RACK, SUPPORT, analyzed_press, press_shapes
from tests.scenes import analyze_shapes, box, cylinder

NAMES = "ComponentId", "Function", "Designation", "NominalDiameter", "Length", "Mobility", "RigidGroup", "Contacts"


def exported(analysis, path, *names, **options):
    """The occurrences as XCAF reads them, by name."""
    asmsemantics.export_file(analysis, "step", path, **options)
    return {leaf["name"]: leaf for leaf in read_outside("step", path, *NAMES, *names)}


def test_xcaf_finds_the_press_unchanged_with_its_attributes_and_so_do_we(tmp_path):
    found = exported(analyzed_press(), tmp_path / "press.step")
    assert found.keys() == press_shapes().keys()
    for name, shape in press_shapes().items():
        assert (found[name]["solids"], found[name]["faces"]) == (1, len(shape.Faces))
        assert (found[name]["volume"], found[name]["area"]) == approx((shape.Volume, shape.Area), rel=1e-5)
        assert found[name]["center"] == approx(tuple(shape.Shells[0].CenterOfMass), abs=1e-3)
    ours = asmsemantics.annotations(tmp_path / "press.step").values
    for values in (ours, {name: leaf["attributes"] for name, leaf in found.items()}):
        screw = values["CoverScrew1"]
        assert [screw[name] for name in NAMES[1:5]] == ["cap_screw", "ISO 4762 M6x20", approx(6), approx(20)]
        assert screw["Contacts"] == 1
        groups = [{values[name]["RigidGroup"] for name in group} for group in (FRAME | SUPPORT, RACK, LEVER)]
        assert [len(group) for group in groups] == [1, 1, 1] and len(set.union(*groups)) == 3
    assert "anchorage with Support" in ours["CoverScrew1"]["Mobility"]
    assert json.loads(found["CoverScrew1"]["attributes"]["Mobility"]) == ours["CoverScrew1"]["Mobility"]


def test_nesting_sharing_names_and_colours_stay_and_each_use_has_its_own_attributes(document, tmp_path):
    saving.save(two_stacks(document), source := tmp_path / "stacks.FCStd", colors={"Block": (1, 0, 0.2)})
    asmsemantics.export_file(asmsemantics.analyze(source), "step", path := tmp_path / "a.step")
    leaves = read_outside("step", path)
    assert [leaf["products"] for leaf in leaves] == [
        *[["stacks", "Stack", "Plate"], ["stacks", "Stack", "Block"]] * 2,
        ["stacks", "Cube"],
    ]
    first, second = leaves[1], leaves[3]
    assert (first["center"], second["center"]) == (approx((5, 5, 10)), approx((95, 5, 10)))
    assert first["identities"] == second["identities"]
    assert first["color"] == approx((1, 0, 0.2), abs=0.005)
    values = asmsemantics.annotations(path).values
    assert [values[name]["Contacts"] for name in ("Stack.Block", "Again.Block")] == [1, 2]
    assert "stacks/Again/Block" in asmsemantics.analyze(path).assembly


def test_a_mirrored_subassembly_is_a_product_of_its_own_and_several_solids_stay_one_part(document, tmp_path):
    two_stacks(document).Again.ScaleVector = (-1, 1, 1)
    document.Cube.Shape = Part.makeCompound([box((4, 4, 4), (x, 50, 0)) for x in (0, 4, 8)])
    document.Cube.Placement.Base = (0, 0, 100)
    result = asmsemantics.export_file(asmsemantics.analyze(document), "step", path := tmp_path / "a.step")
    assert "are products of their own: Block, Plate, Stack." in result.omissions[0]
    *_, mirrored, row = read_outside("step", path, "Solid2/Contacts")
    assert mirrored["center"] == approx((95, -5, 10))
    assert (row["products"], row["solids"], row["center"]) == (["Scene", "Cube"], 3, approx((6, 52, 102)))
    assert row["attributes"] == {"Solid2/Contacts": 2}


def test_the_users_own_properties_and_a_links_colour_come_along_and_ours_are_never_copied(document, tmp_path):
    plate = document.addObject("Part::Feature", "Plate")
    plate.Shape, plate.Label2 = box((10, 10, 10)), "Laser cut"
    (link := document.addObject("App::Link", "Spare")).LinkedObject, link.Placement.Base = plate, (10, 0, 0)
    own = [(plate, "String", "StockCode", "Q'7"), (plate, "Length", "Stock", 25.4), (link, "Integer", "Batch", 4711)]
    for obj, kind, name, value in [*own, (plate, "Link", "Drawing", None)]:
        obj.addProperty(f"App::Property{kind}", name)
        setattr(obj, name, value)
    asmsemantics.annotate(asmsemantics.analyze(document))
    saving.save(document, source := tmp_path / "a.FCStd", colors={"Plate": (1, 0, 0), "Spare": (0, 0, 1)})
    result = asmsemantics.export_file(asmsemantics.analyze(source), "step", path := tmp_path / "a.step")
    assert "These properties are of types that STEP cannot hold: Drawing." in result.omissions
    first, second = read_outside("step", path, "StockCode", "Stock", "Description", "Batch")
    assert first["identities"] == second["identities"]
    assert first["product_attributes"] == {"StockCode": "Q'7", "Stock": approx(25.4), "Description": "Laser cut"}
    assert (first["attributes"], second["attributes"], second["name"]) == ({}, {"Batch": 4711}, "Spare")
    assert (first["color"], second["color"]) == (approx((1, 0, 0)), approx((0, 0, 1)))
    assert "Semantics_" not in path.read_text()


@pytest.mark.parametrize(("kind", "name"), [("step", "a.step"), ("graph", "a.dot"), ("annotated", "a.FCStd")])
def test_an_export_names_the_hidden_parts_that_it_leaves_out_or_carries(document, tmp_path, kind, name):
    two_stacks(document).Cube.Visibility = False
    omissions = asmsemantics.export_file(asmsemantics.analyze(document), kind, tmp_path / name).omissions
    verb = "carries" if kind == "annotated" else "leaves out"
    assert any(sentence.startswith(f"It {verb} 1 hidden object (Cube)") for sentence in omissions)


def test_interfaces_are_surfaces_and_curves_in_their_places(tmp_path):
    shapes = {
        "Plate": box((40, 40, 5)),
        "Block": box((10, 20, 10), (0, 0, 5)),
        "Sunk": box((4, 4, 10), (20, 2, 3)),
        "Roller": cylinder(3, 10, (30, 20, 8), (0, 1, 0)),
        "Ball": Part.makeSphere(3).translate((20, 30, 8)),
    }
    found = exported(analyze_shapes(shapes), tmp_path / "a.stp", "Kind", "Geometry", "Components", interfaces=True)
    interfaces = {
        (set(json.loads(leaf["attributes"]["Components"])) - {"Plate"}).pop(): leaf
        for leaf in found.values()
        if leaf["products"][1] == "Interfaces"
    }
    assert interfaces.keys() == shapes.keys() - {"Plate"}
    assert not any(leaf["solids"] for leaf in interfaces.values())
    assert (interfaces["Block"]["area"], interfaces["Block"]["center"]) == (approx(200), approx((5, 10, 5)))
    assert (interfaces["Sunk"]["area"], interfaces["Sunk"]["center"]) == (approx(64), approx((22, 4, 4)))
    assert [interfaces[name]["attributes"]["Geometry"] for name in ("Roller", "Ball")] == ["line", "point"]
    assert len(asmsemantics.analyze(tmp_path / "a.stp").components) == len(shapes)


def test_faces_with_very_many_holes_stay_whole(tmp_path):
    holes = [cylinder(1, 2, (3 + 4 * x, 3 + 4 * y, 0)) for x in range(12) for y in range(12)]
    sheet = box((50, 50, 2)).cut(holes).Solids[0]
    pair = Part.makeCompound([box((5, 5, 5), (0, 0, 20)), sheet.translated((0, 0, 30))])
    asmsemantics.export_file(analyze_shapes({"Sheet": sheet, "Pair": pair}), "step", path := tmp_path / "a.step")
    volume = 2 * (2500 - 144 * math.pi)
    found = [(leaf["faces"], leaf["volume"]) for leaf in read_outside("step", path)]
    assert found == [(150, approx(volume)), (156, approx(volume + 125))]
    assert path.read_text().count("ADVANCED_FACE") == 306 and Part.read(str(path)).isValid()


def test_labels_stay_text(tmp_path):
    found = exported(hostile_row(), path := tmp_path / "a.step")
    assert path.read_bytes().isascii()
    assert list(found) == [leaf["attributes"]["ComponentId"] for leaf in found.values()] == list(HOSTILE)
    assert asmsemantics.annotations(path).values[HOSTILE[3]]["Neighbours"] == sorted((HOSTILE[2], HOSTILE[4]))
    assert [part.label for part in asmsemantics.analyze(path).components] == list(HOSTILE)


def test_attributes_are_read_however_the_text_is_laid_out_and_a_later_format_is_refused(tmp_path):
    asmsemantics.export_file(hostile_row(), "step", path := tmp_path / "a.step")
    text, expected = path.read_text(), asmsemantics.annotations(path).values
    path.write_bytes(b"\xef\xbb\xbf" + text.replace(";\n#", " ; /* it's #1=A(); */\r\n  #").encode())
    assert asmsemantics.annotations(path).values == expected
    path.write_text(text.replace("'SemanticsFormat',2.)", "'SemanticsFormat',3.)"))
    with pytest.raises(asmsemantics.InputError, match="format 3"):
        asmsemantics.annotations(path)
    path.write_text(text.replace("'Neighbours','[", "'Neighbours','"))
    with pytest.raises(asmsemantics.InputError, match="damaged"):
        asmsemantics.annotations(path)
    box((1, 1, 1)).exportStep(str(path))
    assert asmsemantics.annotations(path).values == {}


def test_a_real_always_has_its_point():
    assert [step_entities.real(value) for value in (6, 1e-7, -0.0, 2.5e20)] == ["6.0", "1.E-07", "0.0", "2.5E+20"]


def test_an_integer_attribute_is_written_as_the_real_that_the_schema_asks_for(tmp_path):
    asmsemantics.export_file(hostile_row(), "step", file := tmp_path / "row.step")
    assert b"INTEGER_REPRESENTATION_ITEM('Contacts',2.)" in file.read_bytes()
    assert {values["Contacts"] for values in asmsemantics.annotations(file).values.values()} == {0, 1, 2}
