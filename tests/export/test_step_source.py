"""A document that was imported from STEP is exported through that file, as long as it shows just the same."""

import FreeCAD as App
import Import
import Part
import pytest

from freecad import asmsemantics
from freecad.asmsemantics.document import import_notes
from freecad.asmsemantics.formats import step_attributes
from tests.document.test_other_assemblers import top  # noqa: F401
from tests.export.support import read_outside, two_stacks
from tests.export.test_step_original import annotated, plain_step
from tests.harness.launch import ROOT, run_in_gui
from tests.scenes import box

SECRET = b"/* only in the file */"


@pytest.fixture
def source(document, tmp_path):
    """Two stacks, a cube and a loose face."""
    two_stacks(document)
    (path := tmp_path / "downloads" / "stacks.step").parent.mkdir()
    whole = document.addObject("App::Part", "Top")
    whole.addObjects([document.Stack, document.Again, document.Cube])
    whole.newObject("Part::Feature", "Sticker").Shape = Part.makePlane(5, 5, App.Vector(0, 0, 50))
    document.recompute()
    Import.export([whole], str(path))
    path.write_bytes(path.read_bytes().replace(b"DATA;", b"DATA;" + SECRET))
    return path


def imported(source, is_noted=True):
    document = App.newDocument("Imported")
    Import.insert(str(source), document.Name)
    if is_noted:
        import_notes.add(document.Uid, source)
    return document


def reopened(document, path):
    document.saveAs(str(path))
    App.closeDocument(document.Name)
    return App.openDocument(str(path))


def labelled(document, label):
    return document.getObjectsByLabel(label)[0]


def is_through(source, document, out):
    annotated(document, out)
    return step_attributes.without_ours(out.read_bytes()) == source.read_bytes()


def test_our_own_properties_and_tables_are_no_change(source, tmp_path):
    document = imported(source)
    asmsemantics.annotate(analysis := asmsemantics.analyze(document))
    asmsemantics.add_spreadsheets(analysis)
    assert is_through(source, reopened(document, tmp_path / "work.FCStd"), tmp_path / "out.step")


def add_property(document):
    (cube := labelled(document, "Cube")).addProperty("App::PropertyString", "StockCode")
    cube.StockCode = "Q7"


def add_face(document):
    document.addObject("Part::Feature", "Lid").Shape = Part.makePlane(9, 9)


EDITS = {
    "Dice is new, renamed": lambda document: setattr(labelled(document, "Cube"), "Label", "Dice"),
    "Cube is hidden": lambda document: setattr(labelled(document, "Cube"), "Visibility", False),
    "Sticker is deleted": lambda document: document.removeObject(labelled(document, "Sticker").Name),
    "Sticker is moved": lambda document: labelled(document, "Sticker").Placement.move(App.Vector(1, 0, 0)),
    "Lid is new": add_face,
    "Cube has properties of its own": add_property,
    "Top has properties of its own": lambda document: setattr(labelled(document, "Top"), "Label2", "Second draft"),
    "its solids are not": lambda document: setattr(labelled(document, "Cube"), "Shape", box((4, 4, 5), (94, 2, 15))),
}


@pytest.mark.parametrize("reason", EDITS)
def test_after_an_edit_the_document_is_exported_and_nothing_of_the_file(source, tmp_path, reason):
    EDITS[reason](document := imported(source))
    result = annotated(document, out := tmp_path / "out.step")
    assert result.omissions[0].startswith(f"stacks.step is not used: {reason}")
    assert SECRET not in out.read_bytes() and b"Sticker" not in out.read_bytes()


def test_a_selection_is_exported_without_the_rest(source, tmp_path):
    document = imported(source)
    annotated([labelled(document, "Cube")], out := tmp_path / "out.step")
    assert [leaf["products"][-1] for leaf in read_outside("step", out)] == ["Cube"]


@pytest.mark.parametrize(("name", "is_found"), [("WORK.stp", True), ("Top.step", True), ("internal.step", False)])
def test_without_a_note_a_file_beside_it_counts_only_under_its_name(source, tmp_path, name, is_found):
    document = reopened(imported(source, is_noted=False), tmp_path / "work.FCStd")
    assert is_through(source.rename(tmp_path / name), document, tmp_path / "out.step") == is_found


def test_a_source_that_has_moved_to_the_document_is_found(source, tmp_path):
    document = reopened(imported(source), tmp_path / "work.FCStd")
    assert is_through(source.rename(tmp_path / source.name), document, tmp_path / "out.step")


def test_an_original_is_named_only_once(source, tmp_path):
    document, out = imported(source, is_noted=False), tmp_path / "out.step"
    assert not is_through(source, document, out)
    annotated(document, out, original=source)
    assert is_through(source, document, out)


def test_a_source_that_is_damaged_since_does_not_stop_the_export(source, tmp_path):
    document = imported(source)
    source.write_bytes(source.read_bytes()[:2000])
    assert "it cannot be read" in annotated(document, out := tmp_path / "out.step").omissions[0]
    assert len(read_outside("step", out)) == 5


def test_a_source_of_several_files_brings_its_part_files(top, tmp_path):  # noqa: F811
    (folder := tmp_path / "out").mkdir()
    assert is_through(top, imported(top), folder / "out.step")
    assert [leaf["solids"] for leaf in read_outside("step", folder / "out.step")] == [1, 1, 1]


@pytest.fixture
def namesakes(document, tmp_path):
    """Two products of one name and shape, in files of their own. The first is used twice."""
    document.saveAs(str(tmp_path / "rig.FCStd"))
    sources = []
    for name in ("first", "second"):
        sources.append((library := App.newDocument(name)).addObject("Part::Feature", "Roller"))
        sources[-1].Shape = box((10, 10, 10))
        library.saveAs(str(tmp_path / f"{name}.FCStd"))
    for place, source in enumerate((sources[0], *sources)):
        link = document.addObject("App::Link", "Use")
        link.LinkedObject, link.Placement.Base = source, (10 * place, 0, 0)
    return document


def sharing(path):
    products = [leaf["identities"][-1] for leaf in read_outside("step", path)]
    return [products.index(product) for product in products]


def test_separate_objects_stay_separate_products_and_links_share_one(namesakes, tmp_path):
    result = annotated(namesakes, out := tmp_path / "out.step")
    assert sharing(out) == [0, 0, 2] and "products of their own" not in " ".join(result.omissions)


def test_an_import_keeps_its_products_apart_until_it_is_closed(namesakes, tmp_path):
    document = imported(plain_step(asmsemantics.analyze(namesakes), tmp_path / "a.step"), is_noted=False)
    annotated(document, out := tmp_path / "out.step")
    assert sharing(out) == [0, 0, 2]
    result = annotated(reopened(document, tmp_path / "work.FCStd"), out)
    assert sharing(out) == [0, 0, 0] and "may have become one product" in " ".join(result.omissions)


def export_what_is_open(arguments):
    annotated(App.ActiveDocument, arguments[0])


def test_a_file_that_freecad_is_started_with_is_known(source, tmp_path):
    out, options = tmp_path / "out.step", ("-M", str(ROOT), str(source))
    assert run_in_gui("tests.export.test_step_source:export_what_is_open", [str(out)], options=options) == 0
    assert step_attributes.without_ours(out.read_bytes()) == source.read_bytes()


def test_an_earlier_export_beside_the_document_does_not_bring_back_what_was_removed(source, tmp_path):
    document, out = imported(source, is_noted=False), tmp_path / "work.step"
    document.removeObject(labelled(document, "Sticker").Name)
    document = reopened(document, tmp_path / "work.FCStd")
    labelled(document, "Cube").Label2 = "Costs 12 euros"
    annotated(document, out)
    assert b"12 euros" in out.read_bytes()
    labelled(document, "Cube").Label2 = ""
    annotated(document, out)
    assert b"12 euros" not in out.read_bytes()


def test_a_part_file_of_the_source_is_not_overwritten(top):  # noqa: F811
    text = (part := top.with_name("washer.step")).read_bytes()
    with pytest.raises(asmsemantics.InputError, match="imported from this file"):
        annotated(imported(top), part)
    assert part.read_bytes() == text


def test_a_source_that_is_out_of_reach_does_not_stop_the_export(source, tmp_path):
    document = imported(source, is_noted=False)
    import_notes.add(document.Uid, tmp_path / ("x" * 300) / source.name)  # refused as a locked folder is, also to root
    (out := tmp_path / "out.step").touch()
    annotated(document, out)
    assert len(read_outside("step", out)) == 5
