import math

import Part
import pytest
from FreeCAD import Vector

from freecad.asmsemantics.dfa.capability import case
from tests.dfa.shapes import bearing_housing, block, form, headed_pin
from tests.parts.builders import cut, fused, hex_nut, key, polygon, ring, turned
from tests.scenes import box, cylinder, prism


def tetrahedron():
    corners = [Vector(*corner) * 10 for corner in ((0, 0, 0), (1, 1, 0), (1, 0, 1), (0, 1, 1))]
    sides = [[corner for corner in corners if corner is not left] for left in corners]
    return Part.Solid(Part.Shell([Part.Face(Part.makePolygon([*side, side[0]])) for side in sides]))


def vase():
    wall = Part.BSplineCurve()
    wall.interpolate([Vector(r, 0, z) for r, z in ((5, 0), (10, 15), (5, 30))])
    rest = Part.makePolygon([Vector(r, 0, z) for r, z in ((5, 30), (0, 30), (0, 0), (5, 0))])
    return Part.Face(Part.Wire([wall.toShape(), *rest.Edges])).revolve(Vector(), Vector(0, 0, 1), 360)


def oval():
    return Part.Face(Part.Wire(Part.Ellipse(Vector(), 20, 10).toShape())).extrude(Vector(0, 0, 6))


def z_bracket():
    corners = [(0, 0), (21, 0), (21, 28), (40, 28), (40, 30), (19, 30), (19, 2), (0, 2)]
    return prism([(x, y, 0) for x, y in corners], (0, 0, 10))


# The envelope, α, β and the half turns.
SHAPES = {
    "washer": (lambda: ring(8, 16, 1.6), (1.6, 16), 180, 0, "xyz"),
    "headed pin": (headed_pin, (34, 12), 360, 0, "z"),
    "nut": (lambda: hex_nut("M8"), (6.8, 13 / math.cos(math.pi / 6)), 180, 60, "xyz"),
    "pentagon": (lambda: polygon(20, 0, 9, sides=5), (9, 20 / math.cos(math.pi / 5)), 180, 72, "x"),
    "square bar": (lambda: polygon(10, 0, 50, sides=4), (50, 10, 10), 180, 90, "xyz"),
    "triangle": (lambda: polygon(20, 0, 5, sides=3), (20 * math.sqrt(3), 30, 5), 180, 120, "y"),
    "cube": (lambda: box((10, 10, 10)), (10, 10, 10), 90, 90, "xyz"),
    "ball": (lambda: Part.makeSphere(5), (10, 10), 0, 0, "xyz"),
    "o-ring": (lambda: Part.makeTorus(10, 1), (2, 22), 180, 0, "xyz"),
    "cone": (lambda: Part.makeCone(8, 0, 20), (20, 16), 360, 0, "z"),
    "spline of revolution": (vase, (30, 20), 180, 0, "xyz"),
    "cylinder stored as splines": (lambda: cylinder(4, 20).toNurbs(), (20, 8), 180, 0, "xyz"),
    "oval": (oval, (40, 20, 6), 180, 180, "xyz"),
    "key": (key, (40, 8, 7), 180, 180, "xyz"),
    "tetrahedron": (tetrahedron, (10, 10, 10), 180, 180, "xyz"),
    "angle": (lambda: cut(box((60, 40, 25)), box((60, 40, 25), (0, 4, 4))), (60, 40, 25), 360, 360, ""),
    "cross hole": (lambda: cut(cylinder(4, 30), cylinder(1, 10, (-5, 0, 15), (1, 0, 0))), (30, 8), 180, 180, "xyz"),
    "square with a large bore": (
        lambda: cut(box((30, 30, 9), (-15, -15, 0)), cylinder(14, 9)),
        (30, 30, 9),
        180,
        90,
        "xyz",
    ),
    "hole in the middle": (lambda: block(cylinder(4, 20, (20, 15, 0))), (40, 30, 20), 180, 180, "xyz"),
    "hole just off the middle": (lambda: block(cylinder(4, 20, (20.2, 15, 0))), (40, 30, 20), 360, 180, "x"),
    "flange with seven holes": (
        lambda: cut(cylinder(30, 5), *(cylinder(2, 5, (22 * math.cos(a), 22 * math.sin(a), 0)) for a in _angles(7))),
        *((5, 60), 180, 360 / 7, "x"),
    ),
}


def _angles(count):
    return [2 * math.pi * index / count for index in range(count)]


@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.parametrize("name", SHAPES)
def test_envelope_and_symmetry_in_any_pose(name, seed):
    build, envelope, alpha, beta, half_turns = SHAPES[name]
    found = form(build(), seed)
    assert found.envelope.dimensions == pytest.approx(envelope, rel=0.005)
    assert (found.symmetry.alpha, found.symmetry.beta) == pytest.approx((alpha, beta))
    assert found.half_turns == half_turns


def test_the_smallest_box_may_be_skew_to_every_face():
    found = form(z_bracket())
    assert math.prod(found.envelope.dimensions) < 0.95 * 40 * 30 * 10
    assert found.half_turns == "z"


def test_a_part_and_its_mirror_image_differ_in_hand():
    part = block(box((10, 8, 6)))
    assert {form(part).hand, form(part.mirror(Vector(), Vector(1, 0, 0))).hand} == {1, -1}


def kinds(found, view):
    return sorted((f.kind, round(f.size)) for f in found.features if f.view == view)


def test_the_features_of_an_outline():
    notch = box((2, 1, 20), (30, 0, 0))
    found = form(block(box((10, 6, 20), (0, 24, 0)), box((8, 5, 20), (20, 25, 0)), notch))
    assert kinds(found, "z") == [("groove", 40), ("other", 2), ("step", 60)]
    assert kinds(found, "x") == kinds(found, "y") == []


def chamfered():
    return block(prism([(0, 0, 0), (0, 2, 0), (0, 0, 2)], (40, 0, 0)))


def filleted():
    return block(cut(box((40, 3, 3)), cylinder(3, 40, (0, 3, 3), (1, 0, 0))))


@pytest.mark.parametrize(
    ("build", "kind", "shape", "size", "axis"),
    [
        (lambda: block(cylinder(4, 10, (10, 10, 10))), "cavity", "hole", 16 * math.pi, 2),
        (lambda: block(cylinder(4, 30, (10, 0, 10), (0, 1, 0))), "cavity", "hole", 16 * math.pi, 1),
        (lambda: block(cylinder(2, 20, (10, 10, 0)), cylinder(4, 5, (10, 10, 0))), "cavity", "hole", None, 2),
        (lambda: block(box((10, 6, 5), (5, 5, 15))), "cavity", "pocket", 60, 2),
        (lambda: block(box((40, 6, 5), (0, 5, 15))), "groove", "", 240, 2),
        (lambda: block(cylinder(4, 40, (0, 10, 20), (1, 0, 0))), "groove", "", 320, 2),
        (lambda: block(box((40, 6, 6))), "step", "", 240 * math.sqrt(2), None),
        (chamfered, "step", "chamfer", 80 * math.sqrt(2), None),
        (filleted, "step", "fillet", 120 * math.sqrt(2), None),
    ],
)
def test_the_features_of_a_solid(build, kind, shape, size, axis):
    (feature,) = [f for f in form(build()).features if f.view == "solid"]
    assert (feature.kind, feature.form) == (kind, shape)
    assert size is None or feature.size == pytest.approx(size, rel=0.03)
    assert axis is None or abs(feature.axis[axis]) == pytest.approx(1, abs=1e-3)


def test_the_features_of_a_turned_part():
    shaft = turned((0, 0), (10, 0), (10, 10), (8, 10), (8, 13), (10, 13), (10, 39), (9, 40), (3, 40), (3, 25), (0, 25))
    found = [(f.kind, f.form) for f in form(shaft).features if f.view == "solid" and f.round]
    assert sorted(found) == [("cavity", "hole"), ("groove", ""), ("step", "chamfer")]


def test_a_boss_is_a_step():
    found = form(fused(box((40, 30, 10)), cylinder(3, 5, (10, 10, 10))))
    assert ("step", "boss") in [(f.kind, f.form) for f in found.features]


@pytest.mark.parametrize(
    ("places", "own", "twins", "capability"),
    [
        ([(10, 8, 1)], "", "", 1),
        ([(0, 0, 1)], "z", "", 2),
        ([(10, 8, 1), (-10, -8, 1)], "", "z", 2),
        ([(10, 8, 1), (-10, -8, 1), (10, -8, -1), (-10, 8, -1)], "", "xyz", 4),
        ([(0, 0, 1), (0, 0, -1)], "z", "xy", 4),
    ],
)
def test_capabilities_of_blind_holes(places, own, twins, capability):
    holes = [cylinder(3, 5, (20 + x, 15 + y, 10 + 5 * side), (0, 0, side)) for x, y, side in places]
    found = {(f.own_symmetries, f.twin_symmetries, f.capability) for f in form(block(*holes)).features}
    assert found == {(own, twins, capability)}


def test_tables_3_and_5():
    counts = [(0, 0), (0, 1), (1, 0), (1, 1), (0, 2), (0, 3)]
    assert [case(*pair, flat=True) for pair in [*counts, (1, 2), (1, 3)]] == [1, 2, 2, 2, 3, 4, 3, 4]
    assert [case(*pair, flat=False) for pair in [*counts, (2, 0), (3, 0)]] == [1, 2, 2, 4, 3, 4, 4, 4]


@pytest.mark.parametrize(
    ("ratio", "end", "both", "side"),
    [(0.10, 1, 0, 0), (0.15, 0.5, 0.5, 0), (0.30, 0, 1, 0), (0.45, 0, 0.5, 0.5), (0.80, 0, 0, 1)],
)
def test_table_2(ratio, end, both, side):
    (groove,) = form(cut(cylinder(10, 40), box((4, 30, 20 * ratio), (-2, -15, 0)))).features
    assert groove.kind == "groove"
    assert (groove.location.end, groove.location.both, groove.location.side) == pytest.approx(
        (end, both, side), abs=1e-3
    )


def test_table_6():
    found = form(bearing_housing())
    seen = {view: sorted(f.kind for f in found.features if f.view == view) for view in "xyz"}
    assert seen == {"x": ["step", "step"], "y": [], "z": ["groove", "other", "other"]}
    assert {f.own_symmetries + f.twin_symmetries for f in found.features} == {"y"}
    solid = [f for f in found.features if f.view == "solid"]
    assert [f.twin_symmetries for f in solid if f.form == "hole"] == ["y"] * 4
    assert [f.twin_symmetries for f in solid if f.form == "fillet"] == ["y"] * 4
    assert [f.own_symmetries for f in solid if f.kind == "groove"] == ["y"]
