"""A document that is saved without a GUI opens visible and working in it."""

import FreeCAD as App
import FreeCADGui as Gui
import pytest

from freecad.asmsemantics.kernel import workers
from freecad.asmsemantics.model.progress import Progress
from tests.export import headless


def opened(gui, function, path):
    assert workers.run_jobs(function, [(path,)], 300, Progress()) == [None]
    document = App.openDocument(str(path))
    gui.turn(300)
    return document


def shown_at(document, place):
    """The object that the view shows at a point, with the camera as it was saved."""
    view = Gui.getDocument(document.Name).mdiViewsOfType("Gui::View3DInventor")[0]
    picked = view.getObjectInfo(view.getPointOnViewport(*place))
    return picked and picked["Object"]


def test_parts_are_seen_in_their_colours_and_operands_are_not(gui, tmp_path):
    document = opened(gui, headless.drilled_blocks, tmp_path / "blocks.FCStd")
    gui.screenshot("saved-headless")
    visible = {obj.Name for obj in document.Objects if obj.ViewObject.Visibility}
    assert {"Holder", "Drilled", "Copy"} <= visible
    assert not visible & {"Block", "Drill", "Spare", "Origin"}
    assert (shown_at(document, (1, 1, 10)), shown_at(document, (31, 1, 10))) == ("Drilled", "Copy")
    assert document.Drilled.ViewObject.ShapeAppearance[0].DiffuseColor[:3] == pytest.approx((1, 0, 0))
    assert document.Drilled.ViewObject.Transparency == 0
    assert document.Copy.ViewObject.OverrideMaterial
    assert document.Copy.ViewObject.ShapeMaterial.DiffuseColor[:3] == pytest.approx((0, 0, 1))


def test_joints_solve_and_fem_objects_have_their_view_providers(gui, tmp_path):
    document = opened(gui, headless.hinge_and_analysis, tmp_path / "hinge.FCStd")
    proxies = [type(obj.ViewObject.Proxy).__name__ for obj in (document.Joint, document.Ground, document.Tie)]
    assert proxies == ["ViewProviderJoint", "ViewProviderGroundedJoint", "VPConstraintTie"]
    document.Arm.Placement.Base.x += 7
    assert document.Assembly.solve() == 0
    assert document.Arm.Placement.Base.isEqual(App.Vector(0, 0, 10), 1e-6)
