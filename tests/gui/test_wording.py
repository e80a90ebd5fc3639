"""What the panel says can be read, in any theme and without our source."""

import FreeCAD as App
import Part
import pytest
from PySide import QtGui, QtWidgets

from freecad.asmsemantics.gui import palette
from freecad.asmsemantics.gui.widgets.wrapping import breakable
from tests.gui.test_export import dialog_for, save
from tests.items import goods
from tests.scenes import box
from tests.simulation.test_robot_setup import arm_shapes


def luminance(color):
    linear = [each / 12.92 if each < 0.04045 else ((each + 0.055) / 1.055) ** 2.4 for each in palette.rgb(color)]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


@pytest.mark.parametrize(("text", "background"), [("#000000", "#f0f0f0"), ("#ffffff", "#333333")])
def test_coloured_text_has_the_contrast_that_wcag_asks(text, background):
    widget, colors = QtWidgets.QWidget(), QtGui.QPalette()
    colors.setColor(QtGui.QPalette.WindowText, QtGui.QColor(text))
    widget.setPalette(colors)
    widget.setStyleSheet(f"color: {text}")
    for color in (palette.RED, palette.GREEN, palette.BLUE):
        darker, lighter = sorted(map(luminance, (palette.lettering(widget, color), background)))
        assert (lighter + 0.05) / (darker + 0.05) >= 4.5


def test_a_name_wraps_between_its_words_where_it_has_any():
    assert breakable("StickCylinderOuter001").split("\u200b") == ["Stick", "Cylinder", "Outer001"]
    assert breakable("A" * 20).split("\u200b") == ["A" * 12, "A" * 8]


def test_many_problems_of_one_kind_are_one_row(gui):
    views = {f"View{number}": Part.Compound([]) for number in range(5)}
    gui.document({"Block": box((9, 9, 9)), "Sheet": Part.makePlane(5, 5, App.Vector(20, 0, 0))} | views)
    (unchecked,) = [row for row in gui.view("summary").table.rows if row.texts[0] == "Not checked"]
    assert sorted(len(row.children) for row in unchecked.children) == [0, 5]


def test_an_item_of_several_solids_has_one_name(gui):
    gui.document({"Motor": Part.Compound(list(goods.stepper_in_pieces().values())), "Plate": goods.motor_plate()})
    (motor,) = gui.view("items").table.rows[0].children
    assert [row.texts[0] for row in motor.children] == ["Motor"]
    assert "motor: Motor\n" in gui.view("shopping").table.rows[0].children[0].detail + "\n"


def test_a_slight_misplacement_is_called_that(gui):
    gui.document({"Base": box((60, 60, 10)), "Block": box((30, 30, 30), (10, 10, 9.7))})
    (notes,) = gui.view("findings").table.rows
    assert "placed slightly off (1)" in [row.texts[0] for row in notes.children]


def test_an_export_of_many_files_names_the_one_to_open(gui, tmp_path):
    gui.document(arm_shapes())
    assert str(tmp_path / "arm.xml") in save(gui, dialog_for(gui, "mjcf", tmp_path / "arm.xml")).written


def test_a_bought_part_is_offered_under_its_name_in_the_file(gui, tmp_path):
    import ImportGui

    document = App.newDocument("Source")
    pin, group = document.addObject("Part::Box", "Pin"), document.addObject("App::Part", "Group")
    pin.Label = "92005A112"
    for place in (0, 20):
        link = group.newObject("App::Link", "Link")
        link.LinkedObject, link.Placement.Base.x = pin, place
    document.recompute()
    ImportGui.export([group], str(tmp_path / "pins.step"))
    ImportGui.insert(str(tmp_path / "pins.step"), App.newDocument("Imported").Name)
    gui.look_at(App.getDocument("Imported"))
    gui.run("Analyze")
    gui.session.select([list(gui.analysis.assembly)[1].id])
    gui.run("MarkBoughtIn")
    assert gui.form.name.text() == "92005A112"
