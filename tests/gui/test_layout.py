"""The toolbar, the tabs, the first screen, and names in narrow columns."""

import re

import FreeCADGui as Gui
import pytest
from PySide import QtWidgets

from freecad.asmsemantics.gui.widgets.table import Row, Table
from tests.scenes import box


def test_the_toolbar_is_short_and_the_menu_has_every_command(gui):
    toolbar = Gui.activeWorkbench().getToolbarItems()["Assembly Semantics"]
    buttons = [name.removeprefix("AsmSemantics_") for name in toolbar if name != "Separator"]
    assert buttons == ["Analyze", "Findings", "FixAll", "Shopping", "Mechanism", "Build", "Annotate", "Export"]
    menu = next(each for each in Gui.getMainWindow().findChildren(QtWidgets.QMenu) if each.title() == "&Semantics")
    assert len(menu.actions()) <= 8
    listed = {action.objectName() for each in (menu, *menu.findChildren(QtWidgets.QMenu)) for action in each.actions()}
    assert listed >= {command.id for command in gui.commands.values()}


def test_the_first_screen_is_a_sentence_whose_parts_lead_to_their_views(gui):
    gui.press()
    view = gui.view("summary")
    # 7 screws, 4 washers, a key, the rack and the pinion are ordered, and the other 9 of its 23 parts are made.
    assert view.headline.startswith("A rack-and-pinion drive: 3 bodies, 1 hinge, 1 slide")
    assert view.headline.endswith("nothing to fix, 14 to order, 9 to make")
    for name in set(re.findall(r'href="(\w+)"', view.description.text())):
        view.description.linkActivated.emit(name)
        assert gui.panel.view.name == name


def test_findings_say_so_where_there_is_nothing_to_fix(gui):
    gui.document({"Base": box((10, 10, 10)), "Top": box((10, 10, 10), (0, 0, 10))})
    assert gui.view("findings").verdict.text() == "Nothing to fix."


def test_a_double_click_on_the_first_screen_opens_the_finding(gui):
    gui.document({"Base": box((30, 30, 10)), "Peg": box((10, 10, 10), (10, 10, 7))})
    table = gui.view("summary").table
    table.activated.emit(table.rows[0].children[0])
    assert gui.panel.view.name == "findings"
    assert [row.item.kind for row in gui.panel.view.table.selected()] == ["clash"]


def test_a_job_opens_at_the_view_that_it_showed_last(gui):
    gui.document({"Block": box((10, 10, 10))})
    gui.view("items")
    opened = []
    for job in ("Check", "Order", "Move", "Hand on", "Summary"):
        gui.panel.tabs.jobs[job].click()
        opened.append(gui.panel.view.name)
    assert opened == ["findings", "items", "mechanism", "export", "summary"]


@pytest.mark.parametrize(
    ("name", "width"), [("DC15_A01_CASE_IDLERDUMMYHOUSING{}_CASE_M_DUMMY_LEFT001", 160), ("screw_92125{}12600", 70)]
)
def test_names_that_differ_only_past_the_width_of_their_column_look_different(gui, name, width):
    table, pictures = Table(("Part",)), []
    table.resize(width, 300)
    table.show()
    for middle in "ABA":
        table.set_rows([Row((name.format(middle),))])
        gui.turn()
        pictures.append(table.tree.viewport().grab().toImage())
    table.close()
    assert pictures[0] == pictures[2] != pictures[1]


def test_the_model_comes_out_from_under_the_panel(gui):
    gui.document({"Bar": box((100, 1, 1))})
    view = Gui.ActiveDocument.ActiveView
    view.viewFront()
    view.fitAll()
    gui.run("Analyze")
    left, right = (view.getPointOnViewport(x, 0, 0)[0] for x in (0, 100))
    assert 0 <= left < right <= view.getSize()[0] - gui.overlay.covered + 1


def test_long_names_in_the_graph_that_differ_in_their_middles_look_different(gui):
    pictures = []
    for middle in "AB":
        document = gui.document({"Base": box((10, 10, 10)), "Top": box((10, 10, 10), (0, 0, 10))})
        document.Top.Label = f"{'Radial Contact Ball Bearing ' * 2}{middle} {'With Two Seals ' * 3}"
        canvas = gui.view("graph").canvas
        gui.wait_for(lambda canvas=canvas: canvas.diagram.nodes)
        pictures.append(canvas.grab().toImage())
    assert pictures[0] != pictures[1]
