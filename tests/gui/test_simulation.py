from xml.etree import ElementTree

import FreeCAD as App
import FreeCADGui as Gui
import pytest

from tests.gui.test_export import dialog_for, save
from tests.mobility.mechanisms import four_bar
from tests.simulation.scenes import lap_shapes, pulled


def test_the_assembly_opens_visible_and_its_joints_work(gui, tmp_path):
    gui.document(four_bar())
    assert save(gui, dialog_for(gui, "assembly", tmp_path / "bars.FCStd")) == []
    document = gui.look_at(App.getDocument("bars"))
    [coupler] = document.getObjectsByLabel("Coupler")
    body = coupler.getParentGeoFeatureGroup()
    assert all(obj.ViewObject.isVisible() for obj in (document.Assembly, body, coupler))
    assert {type(joint.ViewObject.Proxy).__name__ for joint in document.Assembly.Joints} == {"ViewProviderJoint"}
    body.Placement.Base = (0, 0, 9)
    assert document.Assembly.solve() == 0
    assert body.Placement.Base.z == pytest.approx(0, abs=1e-6)
    gui.screenshot("assembly")


def test_names_and_masses_are_set_in_a_table(gui, tmp_path):
    gui.document(four_bar())
    dialog = dialog_for(gui, "urdf", tmp_path / "bars.urdf")
    sheet = dialog.fields["links"]
    sheet.cell("Crank", 1).setText("<b>input</b>")
    sheet.cell("Crank", 2).setText("heavy")
    sheet.cell("Frame_to_Crank", 1).setText("motor")
    sheet.setCurrentItem(sheet.cell("Rocker", 0))
    assert gui.overlay.highlighted == ("Rocker",)
    save(gui, dialog)
    assert "'heavy' is not a number" in dialog.notice.text()
    gui.screenshot("robot-dialog", dialog)
    sheet.cell("Crank", 2).setText("2")
    (told,) = save(gui, dialog)
    robot = ElementTree.parse(tmp_path / "bars.urdf")
    assert robot.find("link[@name='<b>input</b>']/inertial/mass").get("value") == "2"
    assert robot.find("joint[@name='motor']/child").get("link") == "<b>input</b>"
    assert "is cut" in told
    assert not gui.overlay.highlighted


def test_a_joint_is_set_up_solved_and_shown(gui, tmp_path):
    document = gui.document(lap_shapes())
    gui.run("Analyze")
    loads = pulled((100, 0, 0))
    for place in loads:
        Gui.Selection.addSelection(document.Name, *place.split("."))
    dialog = dialog_for(gui, "fem", tmp_path)
    for place, text in loads.items():
        dialog.fields["loads"].cell(place, 1).setText(text)
    sheet, (faying,) = dialog.fields["joints"], gui.analysis.interfaces.between("upper", "lower")
    dialog.fields["bolts"].setCurrentText("beam")
    dialog.fields["pretension"].setText("5000")
    dialog.fields["mesh_size"].setText("15")
    dialog.fields["material"].setText("aluminium")
    dialog.fields["solve"].click()
    assert (sheet.cell("bolt", 3).text(), sheet.cell("bolt", 4).text()) == ("beam", "5000")
    sheet.cell("bolt", 4).setText("7000")
    sheet.setCurrentItem(sheet.cell(faying.id, 3))
    sheet.cellWidget(sheet.currentRow(), 3).setCurrentText("tie")
    gui.screenshot("fem-dialog", dialog)
    assert save(gui, dialog) == []
    deck = (tmp_path / "model.inp").read_text()
    assert ", 1, 7000\n" in deck and "*CONTACT" not in deck
    written = gui.look_at(App.getDocument("model"))
    [pipeline] = written.findObjects("Fem::FemPostPipeline")
    assert pipeline.ViewObject.isVisible() and pipeline.ViewObject.Field == "von Mises Stress"
    assert max(written.findObjects("Fem::FemResultObjectPython")[-1].vonMises) > 7000 / 28.3
    gui.screenshot("fem")
    App.closeDocument(written.Name)
    prepared = gui.look_at(App.openDocument(str(tmp_path / "model.FCStd")))
    assert all(prepared.getObjectsByLabel(name)[0].ViewObject.isVisible() for name in ("upper", "upper_on_lower"))
