import numpy as np
import pytest
from PySide import QtCore, QtGui, QtWidgets

from freecad import asmsemantics
from freecad.asmsemantics.analysis import diagram_layout as layout
from freecad.asmsemantics.analysis.diagram import Diagram, Edge, Node
from freecad.asmsemantics.gui.views.graph import BODIES, COMPONENTS
from freecad.asmsemantics.model.progress import Progress
from tests.parts.vendors import ball_bearing
from tests.press import CAP_SCREWS, CLAMPING_SCREWS, SET_SCREWS
from tests.scenes import box


@pytest.fixture
def chain(gui):
    shapes = {"A": box((10, 10, 10)), "B": box((10, 10, 10), (10, 0, 0)), "C": box((10, 8, 8), (19, 1, 1))}
    gui.document(shapes | {"D": box((10, 10, 10), (29.5, 0, 0))})
    return gui.view("graph")


def node(view, label):
    return next(each for each in view.canvas.diagram.nodes if each.label == label)


def edges(view):
    nodes = view.canvas.diagram.nodes
    return {frozenset(nodes[end].label for end in edge.ends): edge for edge in view.canvas.diagram.edges}


def test_edges_have_their_kind_and_picking_goes_both_ways(gui, chain):
    found = edges(chain)
    kinds = [found[frozenset(pair)].kinds for pair in ("AB", "BC", "CD")]
    assert kinds == [{"contact"}, {"interference"}, {"clearance"}]
    gui.click(chain.canvas, chain.canvas.position(node(chain, "D")))
    assert gui.overlay.highlighted == ("D",)
    gui.click(chain.canvas, chain.canvas.position(found[frozenset("BC")]))
    assert [gui.analysis.interfaces.by_id[name].kind for name in gui.overlay.highlighted_interfaces] == ["interference"]
    gui.select(gui.session.document.A, "Face1")
    assert list(chain.canvas.selected) == [node(chain, "A")]


def test_the_wheel_zooms_about_the_pointer_and_a_drag_pans(gui, chain):
    canvas, first, last = chain.canvas, node(chain, "A"), node(chain, "D")
    anchor, other = canvas.position(first), canvas.position(last)
    keys = QtCore.Qt.NoButton, QtCore.Qt.NoModifier, QtCore.Qt.NoScrollPhase, False
    wheel = QtGui.QWheelEvent(anchor, anchor, QtCore.QPoint(), QtCore.QPoint(0, 240), *keys)
    QtWidgets.QApplication.sendEvent(canvas, wheel)
    assert (canvas.position(first) - anchor).manhattanLength() < 1e-6
    assert (canvas.position(last) - anchor).manhattanLength() > 1.3 * (other - anchor).manhattanLength()
    gui.mouse(canvas, QtCore.QEvent.MouseButtonPress, anchor)
    for kind in (QtCore.QEvent.MouseMove, QtCore.QEvent.MouseButtonRelease):
        gui.mouse(canvas, kind, anchor + QtCore.QPointF(30, 20))
    assert (canvas.position(first) - anchor - QtCore.QPointF(30, 20)).manhattanLength() < 1e-6
    assert gui.overlay.highlighted == ()


def test_the_press_folds_collapses_and_opens_large(gui):
    gui.press()
    view = gui.view("graph")
    screws = {*CAP_SCREWS, *SET_SCREWS, *CLAMPING_SCREWS}
    assert screws.isdisjoint(each.label for each in view.canvas.diagram.nodes)
    assert edges(view)[frozenset(("Cover", "Support"))].fastenings == 2
    gui.screenshot("graph")
    view.fold.click()
    gui.settle()
    assert len(view.canvas.diagram.nodes) == len(gui.analysis.assembly)

    view.show_level(BODIES)
    gui.settle()
    groups = len(gui.analysis.machine.bodies)
    assert len(view.canvas.diagram.nodes) == groups
    assert {edge.motion for edge in view.canvas.diagram.edges} >= {"revolute", "prismatic"}
    rack = next(each for each in view.canvas.diagram.nodes if "Rack" in each.components)
    gui.click(view.canvas, view.canvas.position(rack), twice=True)
    assert len(view.canvas.diagram.nodes) == groups - 1 + len(rack.components)

    view.enlarge.click()
    gui.screenshot("graph-large", view.large_window)
    assert view.canvas.width() > 900
    view.large_window.close()
    gui.settle()
    assert view.canvas.isVisible()
    assert view.canvas.width() <= gui.panel.width()


@pytest.mark.parametrize(
    "pairs",
    [
        [
            (node, node + step)
            for node in range(500)
            for step in (1, 25)
            if node + step < 500 and (step > 1 or node % 25 < 24)
        ],
        [(0, node) for node in range(1, 500)],
        [],
    ],
    ids=["grid", "star", "apart"],
)
def test_no_two_of_500_nodes_fall_together(pairs):
    places = layout.arrange(Diagram([Node("", None) for _ in range(500)], [Edge(ends) for ends in pairs]), Progress())
    distances = np.linalg.norm(places[:, None] - places, axis=2) + 1e9 * np.eye(500)
    assert distances.min() > np.ptp(places, axis=0).max() / 200


def test_an_overlap_inside_one_piece_is_no_clash(gui, chain):
    gui.session.call(asmsemantics.mark_bonded, ["B", "C"])
    gui.settle()
    assert edges(chain)[frozenset("BC")].kinds == {"fit"}


def test_a_slight_overlap_is_not_drawn_as_a_clash(gui):
    gui.document({"A": box((10, 10, 10)), "B": box((10, 8, 8), (9.97, 1, 1))})
    assert edges(gui.view("graph"))[frozenset("AB")].kinds == {"fit"}


def test_an_item_of_many_solids_is_one_node_until_components_are_asked_for(gui):
    solids = ball_bearing()
    gui.document(solids)
    view = gui.view("graph")
    [item] = gui.analysis.items
    assert [(each.label, len(each.components)) for each in view.canvas.diagram.nodes] == [(item.name, len(solids))]
    view.show_level(COMPONENTS)
    gui.settle()
    assert len(view.canvas.diagram.nodes) == len(solids)
