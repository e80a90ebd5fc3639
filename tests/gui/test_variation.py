from dataclasses import replace

import FreeCADGui as Gui
import pytest
from pytest import approx

from freecad.asmsemantics import InputError
from freecad.asmsemantics.gui.variation import showing
from freecad.asmsemantics.gui.widgets.quantity_field import QuantityField
from tests.mobility.mechanisms import face_at, stack
from tests.press import press_shapes
from tests.tolerancing.scenes import spool


def select_faces(gui, document, *faces):
    Gui.Selection.clearSelection()
    for name, face in faces:
        Gui.Selection.addSelection(document.Name, name, face)
    gui.settle()


def test_a_study_is_picked_toleranced_and_kept(gui):
    document = gui.document(stack(5, 30, 40))
    view = gui.view("variation")
    assert "Select two faces" in view.message.text()
    bottom, top = face_at(gui.analysis, "Plate1", (9, 9, 0)), face_at(gui.analysis, "Plate3", (9, 9, 75))
    select_faces(gui, document, bottom, top)
    assert view.study.worst_case == approx(0.6)
    assert (len(view.bars.bars), sum(view.histogram.counts)) == (3, 5000)

    view.bars.picked.emit(view.bars.bars[0])
    view.tolerance.lower.setText("-50 µm")
    view.tolerance.upper.setText("0")
    view.tolerance.set.click()
    gui.settle()
    assert (view.study.lowest, view.study.highest) == approx((75 - 0.35, 75 + 0.3))

    view.pages.setCurrentIndex(2)
    view.limits.upper.setText("75.1")
    view.limits.upper.editingFinished.emit()
    gui.settle()
    assert view.verdict.text().startswith("It misses its limits. Rejects: ")
    view.limits.name.setText("Height")
    view.limits.keep.click()
    gui.settle()
    gui.screenshot("limits")
    assert gui.panel.minimumSizeHint().width() <= 360
    assert view.kept.currentText() == "Height: fails"
    assert [finding.kind for finding in gui.analysis.findings] == ["study_fails"]

    sides = face_at(gui.analysis, "Plate1", (0, 9, 2)), face_at(gui.analysis, "Plate3", (40, 9, 50))
    select_faces(gui, document, *sides)
    assert (view.study.requirement, "held where they stand" in view.notes.text()) == (None, True)
    view.kept.setCurrentIndex(1)
    view.kept.activated.emit(1)
    gui.settle()
    assert (view.study.nominal, view.limits.upper.text()) == (approx(75), "75.1 mm")
    view.drop.click()
    gui.settle()
    assert gui.analysis.findings == []


def test_a_journal_that_can_jam_is_given_a_fit(gui):
    gui.document(spool(0.5, 0.5, play=0.025))
    view = gui.view("clearances")
    assert view.headline.text() == "1 of 2 clearances can jam"
    view.table.pick(lambda row: row.item.verdict == "jams")
    view.study.click()
    gui.settle()
    study = gui.panel.view
    assert study.verdict.text().startswith("It can jam, by up to")
    assert showing.verdict(replace(study.study, jammed=0.0)).endswith("though none of 5000 random assemblies did.")
    assert study.study.tightest == approx(0.025 - 0.2)
    study.table.pick(lambda row: row.item.component == "Shaft")
    study.tolerance.fit.setText("H7/g6")
    study.tolerance.set.click()
    gui.settle()
    assert study.verdict.text() == "It cannot jam."
    assert gui.view("clearances").headline.text() == "0 of 2 clearances can jam"


def test_the_press_shows_its_end_play(gui):
    gui.document(press_shapes())
    view = gui.view("clearances")
    view.table.pick(lambda row: row.item.kind == "end")
    gui.screenshot("clearances")
    view.study.click()
    gui.settle()
    study = gui.panel.view
    study.table.pick(lambda row: row.item.component == "Support")
    gui.screenshot("tolerances")
    study.pages.setCurrentIndex(0)
    gui.screenshot("variation")
    assert gui.panel.minimumSizeHint().width() <= 360
    assert study.figures.text().startswith("Worst case: -0.7 mm to 1.1 mm")


def test_a_field_reads_units():
    length, force = QuantityField("mm"), QuantityField("N")
    for field, text, value in ((length, "1 in", 25.4), (length, "0,5", 0.5), (length, "", None), (force, "2 kN", 2000)):
        field.setText(text)
        assert field.value() == approx(value)
    for text in ("2 kg", "wide"):
        length.setText(text)
        with pytest.raises(InputError, match="not a value in mm"):
            length.value()
