import FreeCAD as App
import FreeCADGui as Gui
import pytest

from tests.press import press_shapes
from tests.simulation.scenes import face, lap_shapes, pulled


def fem_view(gui):
    gui.run("ExportFem")
    return gui.panel.view


def click_on(gui, document, place, button):
    Gui.Selection.addSelection(document.Name, *place.split("."))
    button.click()
    gui.settle()


def test_a_joint_is_set_up_solved_and_shown(gui, tmp_path):
    document = gui.document(lap_shapes())
    document.upper.addProperty("App::PropertyString", "Material")
    document.upper.Material = "Glass-filled nylon"
    document.recompute()
    view = fem_view(gui)
    assert view.notice.text().startswith("How stiff is 'Glass-filled nylon' (upper)?")
    view.pages.setCurrentIndex(1)
    gui.screenshot("fem-materials")
    view.materials.sheet.cell("Glass-filled nylon", 2).setText("9 GPa 0.35")
    gui.settle()
    assert (view.notice.text(), view.solve.isEnabled()) == ("To solve, fix at least one face.", False)

    view.loads.force[0].setText("0.1 kN")
    for place, text in pulled((100, 0, 0)).items():
        click_on(gui, document, place, view.loads.fix if text == "fixed" else view.loads.push)
    assert sorted(row.cells[1] for row in view.loads.table.rows) == ["X 100 N", "fixed"]
    sheet, (faying,) = view.joints.sheet, gui.analysis.interfaces.between("upper", "lower")
    view.pages.setCurrentIndex(2)
    view.joints.bolts.setCurrentText("beam")
    view.joints.pretension.setText("5 kN")
    view.joints.pretension.editingFinished.emit()
    assert (sheet.cell("bolt", 1).text(), sheet.cell("bolt", 2).text()) == ("beam", "5000 N")
    sheet.cell("bolt", 2).setText("7 kN")
    sheet.cell(faying.id, 1).setText("tie")
    gui.screenshot("fem-joints")
    assert gui.panel.minimumSizeHint().width() <= 360
    view.mesh_size.setText("15")
    view.path.setText(str(tmp_path))
    view.solve.click()
    gui.settle()
    assert gui.dismiss() == []
    deck = (tmp_path / "model.inp").read_text()
    assert ", 1, 7000\n" in deck and "9000, 0.35" in deck and "*CONTACT" not in deck
    written = gui.look_at(App.getDocument("model"))
    [pipeline] = written.findObjects("Fem::FemPostPipeline")
    assert pipeline.ViewObject.isVisible() and pipeline.ViewObject.Field == "von Mises Stress"
    peak = max(written.findObjects("Fem::FemResultObjectPython")[-1].vonMises)
    assert peak > 7000 / 28.3
    assert view.scale.isVisible() and float(view.scale.marks[-1].text()) == pytest.approx(peak, rel=0.01)
    gui.screenshot("fem")
    App.closeDocument(written.Name)
    prepared = gui.look_at(App.openDocument(str(tmp_path / "model.FCStd")))
    assert all(prepared.getObjectsByLabel(name)[0].ViewObject.isVisible() for name in ("upper", "upper_on_lower"))


def test_what_is_free_is_named_as_the_model_is_set_up(gui):
    shapes = press_shapes()
    document, view = gui.document(shapes), fem_view(gui)
    click_on(gui, document, face(shapes, "Foot", 2, 0), view.loads.fix)
    view.loads.force[2].setText("2 kN")
    click_on(gui, document, face(shapes, "Cover", 2, 218), view.loads.push)
    assert "tighten the clamp" in view.notice.text()
    view.joints.pretension.setText("8 kN")
    view.joints.pretension.editingFinished.emit()
    gui.screenshot("fem-loads")
    assert "Shaft (with" in view.notice.text() and "Support" not in view.notice.text()
    gui.session.select(["Foot", "Column", "Support", "Cover"])
    view.only.click()
    gui.settle()
    assert view.solve.isEnabled()
