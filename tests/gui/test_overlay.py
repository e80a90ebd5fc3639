import FreeCADGui as Gui
import numpy as np
import pytest
from PySide import QtGui

from freecad.asmsemantics.geometry.frames import Frame
from freecad.asmsemantics.gui import palette
from tests.scenes import box

MIDDLE = (20, 20, 20)


@pytest.fixture
def shut_in(gui):
    """A cube that nobody can see, on the floor of a closed box, from the front."""
    case = box((40, 40, 40)).cut(box((30, 30, 30), (5, 5, 5)))
    document = gui.document({"Case": case, "Cube": box((10, 10, 20), (15, 15, 5))})
    gui.run("Analyze")
    gui.overlay.view.viewFront()
    gui.overlay.zoom(MIDDLE, 30)
    return document


def has_hue_of(seen, color):
    return seen.saturation() > 90 and abs(seen.hue() - QtGui.QColor(color).hue()) < 12


def test_a_highlight_shows_through_what_hides_it_and_leaves_nothing(gui, shut_in):
    before = gui.color_at(MIDDLE)
    Gui.getDocument(shut_in.Name).Modified = False
    gui.overlay.highlight(["Cube"], color=palette.ORANGE)
    assert has_hue_of(gui.color_at(MIDDLE), palette.ORANGE)
    gui.overlay.clear()
    assert gui.color_at(MIDDLE) == before
    assert not gui.has_overlay(shut_in)
    assert not Gui.getDocument(shut_in.Name).Modified


def test_colours_and_previews_stand_in_for_the_model(gui, shut_in):
    legend = gui.overlay.color_by({"Case": "outer", "Cube": "inner"}, {"inner": palette.RED})
    assert legend == {"outer": palette.BLUE, "inner": palette.RED}
    assert has_hue_of(gui.color_at(MIDDLE), palette.BLUE)
    gui.overlay.preview(hidden=["Case"])
    assert has_hue_of(gui.color_at(MIDDLE), palette.RED)
    gui.overlay.preview({"Cube": Frame(np.eye(3), np.array((-30.0, 0, 0)))})
    assert has_hue_of(gui.color_at((-10, 20, 20)), palette.RED)
    assert shut_in.Cube.Shape.BoundBox.XMin == pytest.approx(15)


def test_a_section_fills_the_cut_and_leaves_the_hollow_open(gui, shut_in):
    gui.overlay.highlight(["Cube", "Case"])
    gui.overlay.section(MIDDLE, (0, -1, 0))
    assert has_hue_of(gui.color_at((2, 20, 20)), palette.BLUE)
    assert has_hue_of(gui.color_at(MIDDLE), palette.YELLOW)
    assert gui.color_at((10, 20, 20)).saturation() < 90


def test_marks_are_drawn_in_front(gui, shut_in):
    layer = gui.overlay.layer("marks")
    layer.points([(10, 20, 10)], palette.RED)
    layer.arrow((30, 20, 5), (30, 20, 35), palette.GREEN)
    layer.faces("Cube", range(6), palette.PURPLE)
    layer.box(np.array(((0, 0, 0), (40, 40, 40))))
    layer.axis(MIDDLE, (1, 0, 1), 80)
    layer.label((0, 0, 45), "<b>Ø")
    assert has_hue_of(gui.color_at((10.3, 20, 9.7)), palette.RED)
    assert has_hue_of(gui.color_at((30, 20, 30)), palette.GREEN)
    assert has_hue_of(gui.color_at((20, 20, 10)), palette.PURPLE)


def test_a_clash_is_drawn_as_its_own_body(gui):
    gui.document({"Block": box((20, 20, 20)), "Corner": box((20, 20, 20), (12, 12, 12))})
    gui.run("Analyze")
    gui.overlay.view.viewFront()
    gui.overlay.highlight(interfaces=[row.id for row in gui.analysis.interfaces])
    gui.overlay.zoom((16, 16, 16), 10)
    assert all(has_hue_of(gui.color_at((x, 16, z)), palette.RED) for x in (13.1, 18.3) for z in (13.7, 17.1))
    assert not has_hue_of(gui.color_at((10, 16, 16)), palette.RED)
