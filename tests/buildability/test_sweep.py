import math

import numpy as np
import pytest

from freecad.asmsemantics.geometry import screw_theory
from freecad.asmsemantics.geometry.frames import Frame, unit
from freecad.asmsemantics.geometry.polyhedron import Polyhedron
from freecad.asmsemantics.geometry.sweep import crossing, slide, sweep

X, Y, Z = np.eye(3)
ORIGIN = np.zeros(3)


def block(low, high, skin=0.0):
    (x0, y0, z0), (x1, y1, z1) = low, high
    whole = Polyhedron.prism(np.array([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], dtype=float), z0, z1)
    return Polyhedron.inside(whole.vertices, whole.triangles, skin)


@pytest.fixture(params=range(3))
def amount(request):
    """The sweep, with everything in some pose."""
    pose = Frame.from_matrix(screw_theory.exp(np.random.default_rng(request.param).normal(size=6) * request.param))

    def ask(mover, obstacle, twist, **options):
        hit = sweep(mover.moved(pose), obstacle.moved(pose), screw_theory.moved(twist, pose), **options)
        return hit and hit.amount

    return ask


@pytest.mark.parametrize(
    "obstacle",
    [
        pytest.param(((17, -50, -50), (17.001, 50, 50)), id="a foil wider than the mover"),
        pytest.param(((17, 4, 4), (30, 4.01, 4.01)), id="a needle that meets a face"),
        pytest.param(((17, 4, -50), (18, 5, 50)), id="a bar that meets only ridges"),
        pytest.param(((17, 0, 0), (27, 10, 10)), id="its own outline"),
    ],
)
def test_a_slide_stops_at(obstacle, amount):
    cube = block((0, 0, 0), (10, 10, 10))
    assert amount(cube, block(*obstacle), screw_theory.translation(X)) == pytest.approx(7)
    assert amount(cube, block(*obstacle), screw_theory.translation(X), limit=6.9) is None
    assert amount(cube, block(*obstacle), screw_theory.translation(-X)) is None


def test_sliding_contact_is_no_hit(amount):
    cube, beside = block((0, 0, 0), (10, 10, 10), 0.02), block((20, 0, -5), (30, 10, 0), 0.02)
    assert amount(cube, beside, screw_theory.translation(X)) is None
    assert amount(cube, beside, screw_theory.rotation(Z, np.array((15.0, 5, 0)))) is None
    lip = block((20, 0, -5), (30, 10, 0.1), 0.02)
    assert amount(cube, lip, screw_theory.translation(X)) == pytest.approx(10.04)


def test_an_overlap_may_be_left_but_not_deepened(amount):
    sunk, floor = block((0, 0, -0.2), (10, 10, 10)), block((-20, -20, -5), (30, 30, 0))
    assert amount(sunk, floor, screw_theory.translation(Z), behind=0.3) is None
    assert amount(sunk, floor, screw_theory.translation(-Z), behind=0.3) == 0


@pytest.mark.parametrize(
    ("wall", "degrees"),
    [
        pytest.param(((-99, 30, -9), (99, 30.001, 9)), 30, id="a corner meets a foil"),
        pytest.param(((-20, 20, 0.4), (20, 21, 0.6)), 45, id="a face meets a corner"),
        pytest.param(((-20, 20, -9), (20, 21, 9)), 45, id="a ridge meets a ridge"),
    ],
)
def test_a_turn_stops_where(wall, degrees, amount):
    arm = block((1, -2, 0), (60, 0, 1))
    assert math.degrees(amount(arm, block(*wall), screw_theory.rotation(Z, ORIGIN))) == pytest.approx(degrees)
    assert amount(arm, block(*wall), screw_theory.rotation(Z, ORIGIN), limit=math.radians(degrees - 0.1)) is None


def test_a_screw_motion_passes_over_a_post_until_it_has_sunk_to_it(amount):
    arm, post = block((1, -2, 2.6), (60, 0, 3)), block((-20, 20, -9), (20, 21, 0))
    # At 1 mm a turn it passes the post after sinking 2.4 mm at most, and meets it an eighth into the fourth turn.
    twist = screw_theory.rotation(Z, ORIGIN, -1 / (2 * math.pi))
    assert math.degrees(amount(arm, post, twist)) == pytest.approx(3 * 360 + 45)


def test_a_slide_agrees_with_the_first_crossing():
    draw = np.random.default_rng(1)
    hits = 0
    for _ in range(30):
        a, b = (block((0, 0, 0), draw.uniform(1, 9, 3)) for _ in "ab")
        a, b = (
            shape.moved(Frame.from_matrix(screw_theory.exp(np.r_[draw.normal(size=3), 0, 0, 0]))) for shape in (a, b)
        )
        direction = unit(draw.normal(size=3))
        start = -40 * direction + draw.normal(size=3)
        if hit := slide(a, b, direction, start=Frame(np.eye(3), start)):
            hits += 1
            before, after = (a.moved(Frame(np.eye(3), start + (hit.amount + by) * direction)) for by in (-1e-4, 1e-4))
            assert crossing(before, b) is None
            assert crossing(after, b) == pytest.approx(hit.place, abs=0.5)
    assert hits > 10


def test_a_turn_agrees_with_the_first_crossing():
    draw = np.random.default_rng(2)
    hits = 0
    for _ in range(30):
        a, b = (block((0, 0, 0), draw.uniform(1, 9, 3)) for _ in "ab")
        a, b = (
            shape.moved(Frame(screw_theory.exp(np.r_[draw.normal(size=3), 0, 0, 0])[:3, :3], 25 * side))
            for shape, side in ((a, X), (b, Y))
        )
        twist = screw_theory.rotation(unit(Z + 0.05 * draw.normal(size=3)), draw.normal(size=3))
        if hit := sweep(a, b, twist):
            hits += 1
            before, after = (
                a.moved(Frame.from_matrix(screw_theory.exp((hit.amount + by) * twist))) for by in (-1e-5, 1e-5)
            )
            assert crossing(before, b) is None
            assert crossing(after, b) == pytest.approx(hit.place, abs=0.5)
    assert hits > 10


@pytest.mark.parametrize("sense", [1, -1])
def test_a_finely_faceted_roller_swings_round_until_its_rim_meets_a_wall(amount, sense):
    angles = np.arange(720) * math.pi / 360
    roller = Polyhedron.prism(np.column_stack((20 + 3 * np.cos(angles), 3 * np.sin(angles))), 0, 5)
    wall = block((-40, -40, -9), (0, 40, 9))
    assert amount(roller, wall, screw_theory.rotation(sense * Z, ORIGIN)) == pytest.approx(math.acos(3 / 20), abs=1e-5)
