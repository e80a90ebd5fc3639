import itertools
import math
from xml.etree import ElementTree

import FreeCAD as App
import pytest

from tests.buildability.scenes import lid_over_screw
from tests.gui.test_export import dialog_for, save
from tests.mobility.mechanisms import four_bar
from tests.simulation.test_robot_setup import arm_shapes


def test_the_assembly_opens_visible_and_its_joints_work(gui, tmp_path):
    gui.document(four_bar())
    assert save(gui, dialog_for(gui, "assembly", tmp_path / "bars.FCStd")).omissions == ()
    document = gui.look_at(App.getDocument("bars"))
    [coupler] = document.getObjectsByLabel("Coupler")
    body = coupler.getParentGeoFeatureGroup()
    assert all(obj.ViewObject.isVisible() for obj in (document.Assembly, body, coupler))
    assert {type(joint.ViewObject.Proxy).__name__ for joint in document.Assembly.Joints} == {"ViewProviderJoint"}
    body.Placement.Base = (0, 0, 9)
    assert document.Assembly.solve() == 0
    assert body.Placement.Base.z == pytest.approx(0, abs=1e-6)
    gui.screenshot("assembly")


def test_the_exploded_view_opens_and_assembly_plays_it(gui, tmp_path):
    gui.document(lid_over_screw())
    save(gui, dialog_for(gui, "exploded", tmp_path / "apart.FCStd"))
    document = gui.look_at(App.getDocument("apart"))
    [view] = document.getObjectsByLabel("Order of assembly")
    assert type(view.ViewObject.Proxy).__name__ == "ViewProviderExplodedView"
    view.Proxy.applyMoves(view)
    boxes = [document.getObjectsByLabel(name)[0].Shape.BoundBox for name in ("housing", "plate", "lid")]
    assert all(lower.ZMax < upper.ZMin for lower, upper in itertools.pairwise(boxes))
    gui.look_at(document)
    gui.screenshot("exploded")


def test_the_robot_is_set_up_in_a_table_that_the_review_keeps(gui, tmp_path):
    document = gui.document(arm_shapes())
    dialog = dialog_for(gui, "urdf", tmp_path / "arm.urdf")

    def type_in(row, column, text):
        gui.click_row(dialog.table, row)
        dialog.editor.lines[column].setText(text)
        dialog.editor.lines[column].editingFinished.emit()
        gui.settle()

    assert dialog.cell("Fore", "mass").text.endswith("kg, guessed")
    type_in(2, "link", "<b>hand</b>")
    type_in(2, "mass", "350 g")
    type_in(2, "joint", "elbow")
    type_in(2, "lower", "-0.5 rad")
    type_in(2, "effort", "1500 N*mm")
    type_in(2, "velocity", "90")
    type_in(1, "material", "aluminium")
    type_in(3, "mass", "0,28")
    assert [dialog.cell("Fore", name).text for name in ("mass", "lower", "effort")] == ["0.35 kg", "-28.65°", "1.5 N·m"]
    assert dialog.cell("Upper", "mass").text == f"{0.28 + arm_shapes()['Upper'].Volume * 2700e-9:.4g} kg"
    type_in(2, "upper", "30 mm")
    assert "'30 mm' is not a value in °" in dialog.notice.text()
    type_in(3, "mass", "1,500 g")
    assert "may be thousands or a fraction" in dialog.notice.text()
    type_in(2, "upper", "45")
    dialog.sweep.click()
    gui.settle()
    assert "its travel" not in dialog.cell("Upper", "upper").text
    gui.click_row(dialog.table, 2)
    assert gui.overlay.highlighted == ("Fore",)
    gui.screenshot("robot-dialog")
    save(gui, dialog)
    robot = ElementTree.parse(tmp_path / "arm.urdf")
    assert robot.find("link[@name='<b>hand</b>']/inertial/mass").get("value") == "0.35"
    limit = robot.find("joint[@name='elbow']/limit")
    assert [float(limit.get(key)) for key in ("lower", "upper", "effort")] == pytest.approx([-0.5, math.pi / 4, 1.5])
    assert not gui.overlay.highlighted
    dialog = dialog_for(gui, "mjcf", tmp_path / "arm.xml")
    assert dialog.cell("Fore", "joint").text == "elbow"
    type_in(2, "mass", "")
    assert "guessed" in dialog.cell("Fore", "mass").text
    dialog.material.activated.emit(dialog.material.findText("aluminium"))
    gui.settle()
    assert dialog.cell("Base", "mass").text == f"{0.28 + arm_shapes()['Base'].Volume * 2700e-9:.4g} kg"
    dialog.reject()
    assert "elbow" in document.AsmSemanticsReview.Text


def test_the_robot_form_leaves_the_model_free_and_a_click_on_it_finds_the_link(gui, tmp_path):
    document = gui.document(arm_shapes())
    form = dialog_for(gui, "mjcf", tmp_path / "arm.xml")
    assert form is gui.form and form.minimumSizeHint().width() <= 340
    tree = form.table.tree
    assert tree.viewport().height() >= 6 * max(tree.sizeHintForRow(row) for row in range(len(form.table.rows)))
    gui.click_row(form.table, 1)
    form.editor.lines["link"].setText("upper_arm")
    gui.select(document.Fore, "Face1")
    assert form.cell("Upper", "link").text == "upper_arm"
    assert [row.item for row in form.table.selected()] == ["Fore"]
    assert (form.editor.lines["link"].text(), form.editor.lines["link"].placeholderText()) == ("", "Fore")


def test_the_robot_form_takes_the_next_entry_while_it_works_on_the_last(gui, tmp_path):
    gui.document(arm_shapes())
    form = dialog_for(gui, "urdf", tmp_path / "arm.urdf")
    lower, upper = form.editor.lines["lower"], form.editor.lines["upper"]
    lower.setText("-10")
    lower.editingFinished.emit()
    assert gui.session.busy and upper.isEnabled()
    upper.setText("3 kg")
    gui.settle()
    assert (lower.text(), upper.text()) == ("-10°", "3 kg")
    assert save(gui, form) is form and not (tmp_path / "arm.urdf").exists()
    upper.setText("90")
    save(gui, form)
    assert f'upper="{math.pi / 2:.4f}'[:-1] in (tmp_path / "arm.urdf").read_text()
