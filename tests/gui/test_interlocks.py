from PySide import QtGui

from examples.interlocks import JOINTS, Row
from freecad.asmsemantics.gui.views.interlocks import BASE, WALLS


def hue_distance(color, wanted):
    return abs(color.hue() - QtGui.QColor(wanted).hue())


def test_a_dovetail_shows_its_base_and_walls_in_their_own_colours(gui):
    gui.document(JOINTS[Row("dovetail", False, "sequential")]())
    gui.run("Interlocks")
    view = gui.panel.view
    (row,) = view.table.pick(lambda row: True)
    assert row.texts[:2] == ["dovetail (open, sequential)", "Tongue, Groove"]
    assert "count 3, pitch 18 mm" in view.why.toPlainText()
    assert hue_distance(gui.color_at((18, 5, 10)), BASE) < 15
    assert hue_distance(gui.color_at((22, -5, 2)), WALLS) < 15
    view.zoom(row)
    gui.screenshot("interlocks")


def test_equal_joints_fold_and_a_click_on_a_part_finds_its_own(gui):
    shapes = JOINTS[Row("t_slot", False)]()
    document = gui.document(shapes | {f"Far{name}": shape.translated((100, 0, 0)) for name, shape in shapes.items()})
    view = gui.view("interlocks")
    assert [row.texts[:2] for row in view.table.rows] == [["T-slot (open)", "2 joints"]]
    gui.select(document.FarGroove, "Face1")
    assert [set(row.components) for row in view.table.selected()] == [{"FarTongue", "FarGroove"}]
