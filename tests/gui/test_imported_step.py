"""A STEP file that is opened in the GUI comes out as the same file, unless the user has changed the document."""

import gzip

import FreeCAD as App
import FreeCADGui as Gui
import Part
import pytest

from freecad import asmsemantics
from freecad.asmsemantics.formats import archive, step_attributes
from tests.export.support import read_outside, two_stacks
from tests.gui.test_export import dialog_for, save
from tests.harness.driver import open_as_user
from tests.scenes import box

ONLY_IN_THE_FILE = b"#900000=PRESENTATION_LAYER_ASSIGNMENT('Bought','',());\n"
RED = (1.0, 0.0, 0.0)


@pytest.fixture
def source(gui, tmp_path):
    """Two stacks with red blocks and a cube with one red face, from another program, and with a layer."""
    document = two_stacks(App.newDocument("Scene"))
    document.Block.ViewObject.ShapeColor = RED
    document.Cube.ViewObject.DiffuseColor = [RED, *[(0.0, 0.0, 1.0)] * 5]
    (path := tmp_path / "downloads" / "from supplier.step").parent.mkdir()
    asmsemantics.export_file(asmsemantics.analyze(document), "step", path)
    App.closeDocument(document.Name)
    text = step_attributes.without_ours(path.read_bytes()).replace(b"named by its link ", b"")
    path.write_bytes(text.replace(b"ENDSEC;\nEND", ONLY_IN_THE_FILE + b"ENDSEC;\nEND"))
    return path


def labelled(document, label):
    return document.getObjectsByLabel(label)[0]


def exported(document, path):
    return asmsemantics.export_file(asmsemantics.analyze(document), "step", path).omissions


@pytest.mark.parametrize("is_packed", [False, True])
def test_open_annotate_save_reopen_and_export_gives_the_same_file(gui, source, tmp_path, is_packed):
    text = source.read_bytes()
    if is_packed:
        (source := source.with_suffix(".stpZ")).write_bytes(gzip.compress(text))
    document = gui.look_at(open_as_user(source))
    gui.run("Annotate")
    document.saveAs(str(saved := tmp_path / "work.FCStd"))
    App.closeDocument(document.Name)
    document = gui.look_at(App.openDocument(str(saved)))
    Gui.getDocument(document.Name).Modified = False
    notice = save(gui, dialog_for(gui, "step", out := tmp_path / "out.step"))
    gui.screenshot("export-same-step")
    assert f"the same model as {source}" in notice.omissions[0]
    assert step_attributes.without_ours(out.read_bytes()) == text
    assert sorted(each["Contacts"] for each in asmsemantics.annotations(out).values.values()) == [1, 1, 1, 1, 2]
    assert not Gui.getDocument(document.Name).Modified
    assert not any(b"downloads" in data for data in (out.read_bytes(), *archive.read(saved).values()))
    exported(saved, out := tmp_path / "by the command line.step")
    assert step_attributes.without_ours(out.read_bytes()) == text


def test_an_import_with_link_groups_is_known_too(gui, source, tmp_path):
    options = App.ParamGet("User parameter:BaseApp/Preferences/Mod/Import")
    options.SetBool("UseLinkGroup", True)
    try:
        document = open_as_user(source)
    finally:
        options.RemBool("UseLinkGroup")
    assert document.findObjects("App::LinkGroup")
    exported(document, out := tmp_path / "out.step")
    assert step_attributes.without_ours(out.read_bytes()) == source.read_bytes()


NAMES = {
    "Écrou": rb"\X2\00C9\X0\crou",
    "Pe\x87a é": rb"Pe\X\87a \X\E9",
    "Гайка": "Гайка".encode(),
    "Stößel": "Stößel".encode("cp1252"),
}


@pytest.mark.parametrize("name", NAMES)
def test_a_name_beyond_ascii_is_recovered_and_is_no_change(gui, source, tmp_path, name):
    source.write_bytes(text := source.read_bytes().replace(b"'Block'", b"'%b'" % NAMES[name]))
    document = open_as_user(source)
    assert {name, f"{name} #2"} < {each.label for each in asmsemantics.analyze(document).components}
    document.saveAs(str(saved := tmp_path / "work.FCStd"))
    App.closeDocument(document.Name)
    exported(App.openDocument(str(saved)), out := tmp_path / "out.step")
    assert step_attributes.without_ours(out.read_bytes()) == text


def test_a_new_colour_is_kept(gui, source, tmp_path):
    document = open_as_user(source)
    labelled(document, "Cube").ViewObject.DiffuseColor = [RED, RED, *[(0.0, 0.0, 1.0)] * 4]
    assert "is not used: Cube has another colour" in exported(document, out := tmp_path / "out.step")[0]
    assert read_outside("step", out)[-1]["bodies"][0]["colors"] == ["#ff0000"] * 2 + ["#0000ff"] * 4


def test_a_part_that_is_brought_into_an_assembly_is_not_taken_for_its_source(gui, tmp_path):
    Part.makeSphere(3).exportStep(str(ball := tmp_path / "ball.step"))
    document = open_as_user(ball)
    for number in range(3):
        document.addObject("Part::Feature", "Cube").Shape = box((4, 4, 4), (10 + 4 * number, 0, 0))
    assert "ball.step" not in " ".join(exported(document, tmp_path / "out.step"))


def test_the_source_is_not_overwritten(gui, source):
    text = source.read_bytes()
    with pytest.raises(asmsemantics.InputError, match="imported from this file"):
        exported(open_as_user(source), source)
    assert source.read_bytes() == text
