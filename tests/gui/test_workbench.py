import threading
import time

import FreeCAD as App
import FreeCADGui as Gui
import pytest
from PySide import QtCore, QtGui, QtWidgets

from freecad import asmsemantics
from freecad.asmsemantics.gui import annotation_notice, panel, preferences
from freecad.asmsemantics.kernel.workers import run_jobs
from tests.scenes import box


@pytest.fixture
def stack(gui):
    """A contact of 100 mm², a clash of 50 mm³ and a gap of 0.5 mm."""
    return gui.document(
        {
            "Base": box((100, 30, 10), (0, 0, -10)),
            "Resting": box((10, 10, 10)),
            "Sunk": box((10, 10, 10), (30, 0, -0.5)),
            "Hovering": box((10, 10, 10), (60, 0, 0.5)),
        }
    )


def start_endless_work(gui):
    """Returns once a worker is busy with it."""
    told = []
    gui.session.runner.progressed.connect(lambda task, done, total: told.append(total))
    gui.session.run("Waiting", lambda analysis: run_jobs(time.sleep, [(600,)], 600, analysis.progress))
    gui.wait_for(lambda: 1 in told)


def has_workers():
    return any(thread.name.startswith("asmsemantics") for thread in threading.enumerate())


def test_analyse_pick_annotate_undo_save_and_reopen(gui, stack, tmp_path):
    stack.saveAs(str(tmp_path / "stack.FCStd"))
    Gui.getDocument(stack.Name).Modified = False
    gui.run("Analyze")
    assert gui.panel.view.name == "summary"

    view = gui.view("interfaces")
    assert [row.texts[2] for row in view.table.shown] == ["50 mm³", "100 mm²", "0.5 mm"]
    gui.click_row(view.table, 1)
    assert set(gui.overlay.highlighted) == {"Base", "Resting"}
    gui.select(stack.Hovering, "Face1")
    assert [set(row.components) for row in view.table.selected()] == [{"Base", "Hovering"}]
    assert not Gui.getDocument(stack.Name).Modified

    gui.run("Annotate")
    assert stack.Base.Semantics_Neighbours == ["Resting", "Sunk"]
    Gui.runCommand("Std_Undo")
    assert "Semantics_Neighbours" not in stack.Base.PropertiesList
    Gui.runCommand("Std_Redo")
    gui.settle()
    assert not gui.session.out_of_date

    stack.save()
    App.closeDocument(stack.Name)
    again = App.openDocument(str(tmp_path / "stack.FCStd"))
    assert again.Base.Semantics_Clearances == 1
    assert not asmsemantics.annotations(again).out_of_date


def test_an_edit_shows_as_out_of_date_until_it_is_undone_or_analysed(gui, stack):
    gui.run("Annotate")
    assert not gui.panel.banner.isVisible()
    stack.Resting.Label = "Renamed"
    assert not gui.session.out_of_date
    stack.Sunk.Placement.Base.z = 0.5
    gui.settle()
    assert gui.panel.banner.isVisible()
    assert "Out of date" in gui.panel.notice.text()
    gui.panel.again.click()
    gui.settle()
    assert not gui.panel.banner.isVisible()
    assert [row.kind for row in gui.analysis.interfaces.of("Sunk")] == ["contact"]


def test_the_live_check_follows_each_edit_while_the_panel_is_open(gui, stack):
    def sink(depth):
        stack.Sunk.Placement.Base.z = 0.5 - depth
        gui.settle()

    def clashes():
        return [finding.figures["depth"] for finding in gui.analysis.findings if finding.kind == "clash"]

    gui.run("Analyze")
    gui.view("findings")
    sink(3)
    gui.screenshot("live-check-offered")
    try:
        gui.panel.always.click()
        gui.settle()
        assert clashes() == pytest.approx([3])
        camera = Gui.ActiveDocument.ActiveView.getCamera()
        gui.select(stack.Sunk)
        sink(4)
        assert (clashes(), gui.panel.view.name, gui.panel.banner.isVisible()) == (pytest.approx([4]), "findings", False)
        assert [obj.Name for obj in Gui.Selection.getSelection()] == ["Sunk"]
        assert Gui.ActiveDocument.ActiveView.getCamera().split("near")[0] == camera.split("near")[0]
        gui.screenshot("live-check")
        sink(0)
        assert not clashes()
        panel.close()
        sink(2)
        assert gui.session.out_of_date
        gui.run("Analyze")
        for obj in stack.Objects:
            stack.removeObject(obj.Name)
        gui.settle()
        assert gui.panel.banner.isVisible()
        assert not gui.dismiss()
        gui.panel.live.trigger()
        assert not preferences.checks_live()
    finally:
        preferences.check_live(False)


def test_properties_show_as_out_of_date_without_the_panel(gui, stack):
    gui.run("Annotate")
    panel.close()
    notice = annotation_notice.current()
    stack.Sunk.Placement.Base.z = 0.5
    gui.wait_for(lambda: not notice.timer.isActive())
    assert "out of date" in notice.text
    assert gui.view("summary").note.text() == notice.text
    gui.screenshot("out-of-date")
    gui.run("Annotate")
    gui.wait_for(lambda: not notice.timer.isActive())
    assert notice.text == ""


def test_undo_takes_back_a_decision_in_the_panel_too(gui, stack):
    stack.Sunk.Shape = box((10, 10, 10), (30, 0, -2))
    stack.recompute()
    gui.run("Analyze")
    before = gui.panel.view.headline
    [clash] = [finding for finding in gui.analysis.findings if finding.kind == "clash"]
    gui.session.call(asmsemantics.accept, clash.id, "It is foam.")
    gui.settle()
    assert gui.panel.view.headline != before
    stack.undo()
    gui.settle()
    assert gui.panel.view.headline == before


def test_a_decision_made_in_a_macro_reaches_the_open_panel(gui, stack):
    gui.run("Analyze")
    bonded = asmsemantics.mark_bonded(asmsemantics.analyze(stack), ["Base", "Sunk"])
    gui.settle()
    assert "clash" not in [finding.kind for finding in gui.analysis.findings]
    assert [each.decision.kind for each in gui.analysis.decisions] == ["bonded"]

    asmsemantics.revoke(bonded, bonded.decisions[0].decision)
    seen = []
    gui.session.ensure(then=lambda: seen.extend(finding.kind for finding in gui.analysis.findings))  # at once
    gui.settle()
    assert "clash" in seen


def test_a_selection_is_analysed_with_its_neighbours(gui, stack):
    gui.select(stack.Resting)
    gui.run("Analyze")
    assert [part.id for part in gui.analysis.assembly] == ["Base", "Resting"]
    assert "selection only" in gui.panel.view.scope.text()


def test_a_click_finds_the_occurrence_and_not_its_source(gui, stack):
    row = stack.addObject("App::Link", "Row")
    row.LinkedObject, row.ShowElement, row.ElementCount = stack.Resting, False, 2
    row.PlacementList = [App.Placement(App.Vector(0, 0, height), App.Rotation()) for height in (10, 20)]
    stack.recompute()
    gui.run("Analyze")
    gui.select(row, "1.Face2")
    [(name, faces)] = gui.session.selected().items()
    assert (gui.analysis.assembly[name].center[2], faces) == (pytest.approx(25), ["Face2"])
    assert [row.components for row in gui.panel.view.table.shown] == [(name,)]
    gui.select(row)
    assert len(gui.session.selected()) == 2


def test_an_interface_is_added_as_a_shape_that_is_no_component(gui, stack):
    view = gui.view("interfaces")
    gui.click_row(view.table, 0)
    view.extract.click()
    gui.settle()
    stack.Interface.touch()
    stack.recompute()
    assert stack.Interface.Shape.Volume == pytest.approx(50)
    assert tuple(stack.Interface.Shape.BoundBox.Center) == pytest.approx((35, 5, -0.25))
    gui.run("Analyze")
    assert (len(gui.analysis.assembly), gui.analysis.problems) == (4, [])
    stack.undo()
    assert stack.getObject("Interface") is None


def test_the_search_lists_and_shows_what_it_finds(gui, stack):
    view = gui.view("summary")
    view.search.setText("sunk")
    enter = QtGui.QKeyEvent(QtCore.QEvent.KeyPress, QtCore.Qt.Key_Return, QtCore.Qt.NoModifier)
    QtWidgets.QApplication.sendEvent(view.search, enter)
    gui.settle()
    assert panel.is_open()
    assert gui.overlay.highlighted == ("Sunk",)
    assert [row.components for row in view.table.shown] == [("Sunk",)]
    for odd in ("(", "M", "<b>", "6x", "*", "nan mm", "1e999"):
        view.search.setText(odd)
        view.find()
        assert "Base" not in gui.overlay.highlighted


def test_cancel_stops_the_work_and_keeps_the_results(gui, stack):
    gui.run("Analyze")
    analysis = gui.analysis
    start_endless_work(gui)
    assert gui.panel.bar.isVisible()
    assert not gui.commands["Analyze"].IsActive()
    gui.panel.cancel.click()
    gui.settle()
    assert gui.analysis is analysis
    assert not gui.panel.bar.isVisible()


@pytest.mark.parametrize("leave", [App.closeDocument, lambda name: Gui.activateWorkbench("PartWorkbench")])
def test_leaving_in_mid_run_leaves_nothing_behind(gui, stack, leave):
    gui.run("Analyze")
    gui.overlay.color_by({"Base": "base"})
    start_endless_work(gui)
    leave(stack.Name)
    gui.settle()
    gui.wait_for(lambda: not has_workers(), 60)
    assert not panel.is_open()
    assert not Gui.Control.activeDialog()
    assert not any(map(gui.has_overlay, App.listDocuments().values()))


@pytest.mark.parametrize("close", ["button", "macro"])
def test_closing_the_panel_takes_the_overlay_and_keeps_the_analysis(gui, stack, close):
    gui.run("Analyze")
    analysis = gui.analysis
    gui.overlay.highlight(["Base"])
    Gui.Control.activeTaskDialog().reject() if close == "button" else Gui.Control.closeDialog()
    gui.settle()
    assert not panel.is_open()
    assert not gui.has_overlay(stack)
    gui.run("Interfaces")
    assert gui.analysis is analysis
    assert len(gui.panel.view.table.shown) == 3


def test_another_document_gets_its_own_analysis(gui, stack):
    gui.run("Analyze")
    gui.overlay.highlight(["Base"])
    gui.document({"Alone": box((1, 1, 1))})
    assert "not for this document" in gui.panel.notice.text()
    gui.run("Graph")
    assert [node.label for node in gui.panel.view.canvas.diagram.nodes] == ["Alone"]
    assert not gui.has_overlay(stack)


def test_nothing_solid_gets_a_dialog(gui):
    document = App.newDocument("Empty")
    document.addObject("Part::Plane")
    document.recompute()
    gui.run("Analyze")
    [text] = gui.dismiss()
    assert text.startswith("Empty: ")
    assert not gui.session.busy


def test_commands_have_icons_and_tooltips_and_need_a_document(gui):
    for command in gui.commands.values():
        resources = command.GetResources()
        assert resources["ToolTip"]
        assert not QtGui.QPixmap(resources["Pixmap"]).isNull(), command.name
        assert not command.IsActive()
        assert command.id in Gui.listCommands()


def test_a_recorded_macro_does_the_same_through_the_api(gui, stack):
    console = Gui.getMainWindow().findChild(QtWidgets.QPlainTextEdit, "Python console")
    before = len(console.toPlainText())
    Gui.runCommand("AsmSemantics_Analyze")
    gui.settle()
    Gui.runCommand("AsmSemantics_Annotate")
    gui.settle()
    lines = [line.removeprefix(">>> ") for line in console.toPlainText()[before:].splitlines()]
    macro = "\n".join(line for line in lines if "asmsemantics" in line)
    stack.undo()
    assert "Semantics_Contacts" not in stack.Base.PropertiesList
    exec(macro, {"App": App})
    assert stack.Base.Semantics_Contacts == 1


def test_the_preferences_page_sets_the_next_analysis(gui, stack):
    gui.run("Interfaces")
    page = preferences.PreferencesPage()
    page.loadSettings()
    page.saveSettings()
    assert preferences.settings() == {}
    page.form.findChild(QtWidgets.QDoubleSpinBox, "clearance_limit").setValue(0.25)
    page.form.findChild(QtWidgets.QDoubleSpinBox, "contact_tolerance").setValue(0.004)
    page.saveSettings()
    assert preferences.settings() == {"clearance_limit": 0.25, "contact_tolerance": 0.004}
    gui.screenshot("preferences", page.form)
    gui.run("Interfaces")
    assert sorted(row.kind for row in gui.analysis.interfaces) == ["contact", "interference"]


def test_a_bad_setting_gets_a_dialog(gui, stack, tmp_path):
    preferences.change("conventions", str(tmp_path / "missing.toml"))
    gui.run("Analyze")
    [text] = gui.dismiss()
    assert "missing.toml" in text
