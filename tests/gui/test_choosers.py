"""Nothing that the workbench asks or says keeps the user from the model."""

import FreeCADGui as Gui
import pytest
from PySide import QtWidgets

from freecad.asmsemantics.gui import messages
from tests.gui.test_export import dialog_for
from tests.scenes import box


def choosers():
    return [each for each in Gui.getMainWindow().findChildren(QtWidgets.QFileDialog) if each.isVisible()]


def answer(gui, path):
    (chooser,) = choosers()
    assert QtWidgets.QApplication.activeModalWidget() is None
    chooser.findChild(QtWidgets.QLineEdit, "fileNameEdit").setText(str(path))
    chooser.accept()
    gui.settle()


@pytest.fixture
def block(gui):
    return gui.document({"Block": box((10, 10, 10))})


def test_a_chooser_blocks_nothing_and_replaces_the_one_before(gui, block, tmp_path):
    for command in ("Compare", "CheckBom", "RestoreAnnotations", "LoadReview", "SaveReview"):
        gui.run(command)
    answer(gui, tmp_path / "mine")
    assert (tmp_path / "mine.json").exists()


def test_a_file_that_was_chosen_for_another_document_is_refused(gui, block, tmp_path):
    gui.run("SaveReview")
    gui.document({"Other": box((5, 5, 5))})
    answer(gui, tmp_path / "mine.json")
    assert "another document" in gui.dismiss()[0]
    assert not (tmp_path / "mine.json").exists()


@pytest.mark.parametrize(("kind", "name"), [("html", "page.html"), ("tables", "")])
def test_a_path_field_is_filled_by_its_chooser(gui, block, tmp_path, kind, name):
    form = dialog_for(gui, kind, "")
    form.path.browse.trigger()
    answer(gui, tmp_path / name)
    assert form.path.text() == str(tmp_path / name) and gui.form is form


def test_a_refusal_without_the_panel_blocks_nothing(gui):
    messages.refuse("No.")
    assert QtWidgets.QApplication.activeModalWidget() is None
    assert gui.dismiss() == ["No."]
