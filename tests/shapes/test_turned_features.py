"""The turned profile, and what lies about its axis: helices, teeth and symmetry. Also hooks."""

import math

import Part
import pytest
from FreeCAD import Vector

from tests.parts import builders, vendors
from tests.shapes.posing import Pose, in_each_pose


@in_each_pose
def test_the_profile_of_a_hexagon_on_a_shank(pose):
    shape = pose.shape(builders.fused(builders.polygon(10, 0, 4), Part.makeCylinder(3, 20, Vector(0, 0, -20))))
    profile = shape.profile if shape.profile.flats.low < 1 else shape.profile.flipped
    assert (profile.length, profile.flats.sides, profile.flats.across) == pytest.approx((24, 6, 10))
    shank = profile.outer_runs[-1]
    assert (shank.low, shank.high, shank.radius) == pytest.approx((4, 24, 3), abs=1e-3)
    assert profile.flipped.width_before(19) == pytest.approx(6)
    assert profile.flipped.width_before(21) == pytest.approx(20 / math.sqrt(3))
    assert shape.profile_about(shape.axes[0]) is shape.profile


@pytest.mark.parametrize("mirrored", [False, True])
def test_a_coil_has_its_turns_and_its_hand(mirrored):
    path = Part.makeHelix(4, 20, 6)
    wire = Part.Wire(Part.makeCircle(0.8, path.Vertexes[0].Point, path.Edges[0].tangentAt(0)))
    coil = Pose(2, mirrored).shape(Part.Wire(path.Edges).makePipeShell([wire], True, True)).coil
    assert coil.turns == pytest.approx(5, abs=0.5)
    assert coil.hand == (-1 if mirrored else 1)


@pytest.mark.parametrize("mirrored", [False, True])
def test_a_thread_has_its_pitch_and_its_hand(mirrored):
    shape = Pose(2, mirrored).shape(vendors.helical_rod(8, 1.25, 5))
    assert [thread.pitch for thread in shape.profile.threads] == pytest.approx([1.25], abs=0.01)
    assert {helix.hand for helix in shape.helices if helix.is_true} == {-1 if mirrored else 1}
    assert shape.coil is None


@in_each_pose
def test_teeth_on_a_wheel_and_on_a_lever(pose):
    wheel = vendors.spur_gear(1.5, 16, 5)
    sector = wheel.common(Part.makeBox(30, 30, 5, Vector(-2, -15, 0))).fuse(Part.makeBox(40, 6, 5, Vector(-40, -3, 0)))
    for built in (wheel, sector):
        teeth = pose.shape(built).teeth
        assert (teeth.count, teeth.module, teeth.depth, teeth.width) == pytest.approx((16, 1.5, 3.375, 5), abs=0.02)
        assert pose.point(teeth.center) == pytest.approx((0, 0, 2.5), abs=1e-3)


@in_each_pose
def test_a_shallow_spline_has_no_teeth(pose):
    assert pose.shape(vendors.spur_gear(1.5, 16, 5, depth=1.3)).teeth is None


@in_each_pose
@pytest.mark.parametrize("last_hole, order", [(15, 3), (15.3, 1)])
def test_a_circle_of_holes_repeats_unless_one_is_out(pose, last_hole, order):
    places = (vendors.at(radius, degrees) for radius, degrees in ((15, 0), (15, 120), (last_hole, 240)))
    shape = pose.shape(Part.makeCylinder(20, 4).cut([Part.makeCylinder(2, 4, Vector(*place)) for place in places]))
    assert shape.symmetry.order(shape.axes[0].axis) == order


@in_each_pose
@pytest.mark.parametrize("thickness, is_hook", [(1.5, True), (6, False)])
def test_a_barb_is_a_hook_on_a_slender_beam_only(pose, thickness, is_hook):
    outline = [(0, 0), (0, 15), (1.2, 15), (0, 18), (-thickness, 18), (-thickness, 0), (0, 0)]
    hooks = pose.shape(
        Part.Face(Part.makePolygon([Vector(x, 0, z) for x, z in outline])).extrude(Vector(0, 6, 0))
    ).hooks
    assert len(hooks) == is_hook
    for hook in hooks:
        assert hook.height == pytest.approx(1.2)


@in_each_pose
def test_each_face_of_a_hollow_rod_has_its_zone_also_a_cavity_without_edges(pose):
    rod = Part.makeCylinder(10, 40).cut(Part.makeCylinder(2, 15)).cut(Part.makeSphere(2, Vector(6, 0, 30)))
    shape = pose.shape(rod)
    wall = next(face for face in shape.solid.faces if face.kind == "cylinder" and face.sense > 0)
    zones = shape.profile_about(wall.canonical.frame).zones
    turned = sorted((zone.inner, zone.outer, zone.height, zone.outward, zone.wrap) for zone in zones if zone.turned)
    expected = [(0, 2, 0, 0), (0, 10, 0, 0), (2, 2, 15, -1), (2, 10, 0, 0), (10, 10, 40, 1)]
    assert sorted(tuple(round(figure, 6) for figure in row[:4]) for row in turned) == expected
    assert [row[4] for row in turned] == pytest.approx([math.tau] * 5)
    assert [zone.kind for zone in zones if not zone.turned] == ["sphere"]


@in_each_pose
def test_a_cavity_without_edges_lies_where_it_is_drawn_and_does_not_widen_the_rod(pose):
    shape = pose.shape(Part.makeCylinder(10, 40).cut(Part.makeSphere(2, Vector(5.4, 5.4, 20))))
    wall = next(face for face in shape.solid.faces if face.kind == "cylinder")
    profile, off_axis = shape.profile_about(wall.canonical.frame), math.hypot(5.4, 5.4)
    (cavity,) = (zone for zone in profile.zones if zone.kind == "sphere")
    assert profile.radius == pytest.approx(10)
    assert (cavity.low, cavity.high) == pytest.approx((18, 22), abs=0.01)
    assert (cavity.inner, cavity.outer) == pytest.approx((off_axis - 2, off_axis + 2), abs=0.01)
