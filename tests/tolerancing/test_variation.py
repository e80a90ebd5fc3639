import math

import numpy as np
import Part
import pytest
from FreeCAD import Vector

from freecad.asmsemantics import InputError, set_tolerance, variation
from tests.mobility.mechanisms import block_in_corner, clutch, face_at, latch, shaft_in_block, stack
from tests.parts.builders import cut, fused
from tests.scenes import analyze_shapes, box, cylinder

A, C, E = 27.645, 11.43, 50.8


def of(study, face, kind):
    (found,) = (row for row in study.contributors if (row.component, row.face, row.kind) == (*face, kind))
    return found


def stacked(seed=11):
    analysis = analyze_shapes(stack(5, 30, 40), seed)
    return analysis, face_at(analysis, "Plate1", (9, 9, 0)), face_at(analysis, "Plate3", (9, 9, 75))


def test_a_plain_stack_adds_its_general_tolerances():
    study = variation(*stacked(), "distance")
    assert study.nominal == pytest.approx(75)
    assert (study.components, len(study.chain), study.notes) == (("Plate1", "Plate2", "Plate3"), 2, ())
    assert study.worst_case == pytest.approx(0.1 + 0.2 + 0.3)
    assert study.rss == pytest.approx(math.sqrt(0.14))
    assert [row.share for row in study.contributors[:3]] == pytest.approx([9 / 14, 4 / 14, 1 / 14])
    assert study.mean == pytest.approx(75, abs=0.01)
    assert 3 * study.deviation == pytest.approx(study.rss, rel=0.03)
    assert study.histogram()[0].sum() == 5000


def test_a_position_or_a_tilt_is_named_by_its_direction():
    pins = cylinder(3, 10, (10, 10, 5)), cylinder(3, 10, (40, 50, 5))
    analysis = analyze_shapes({"Plate": fused(box((60, 60, 5)), *pins)})
    faces = face_at(analysis, "Plate", (13, 10, 9)), face_at(analysis, "Plate", (43, 50, 9))
    study = variation(analysis, *faces, "distance", samples=1)
    assert any("position along (0.6, 0.8, 0)" in row.words for row in study.contributors)
    assert not any(row.words.split()[-1].isdigit() for row in study.contributors)


def test_the_seed_decides_the_samples():
    first, again, other = (variation(*stacked(), "distance", samples=50, seed=seed).samples for seed in (1, 1, 2))
    assert first == pytest.approx(again)
    assert first != pytest.approx(other)


def test_the_class_and_a_faces_own_tolerance_change_the_sum():
    analysis, bottom, top = stacked()
    assert variation(analysis, bottom, top, "distance", tolerance_class="f", samples=1).worst_case == pytest.approx(0.3)
    for face in (top, face_at(analysis, "Plate3", (9, 9, 35))):
        tight = set_tolerance(analysis, face, position=0.02)
        assert variation(tight, bottom, top, "distance", samples=1).worst_case == pytest.approx(0.32)
        assert not set_tolerance(tight, face, position=None).review.decisions


def test_a_gap_shrinks_as_the_part_in_it_grows():
    channel = cut(box((70, 40, 40), (-10, 0, -10)), box((50, 40, 30)))
    analysis = analyze_shapes({"Channel": channel, "Block": box((20, 40, 30))}, seed=12)
    end = face_at(analysis, "Block", (20, 9, 9))
    study = variation(analysis, end, face_at(analysis, "Channel", (50, 9, 9)), samples=10)
    assert (study.nominal, study.worst_case) == pytest.approx((30, 0.3 + 0.2))
    assert of(study, end, "position").sensitivity == pytest.approx(-1)
    assert len(study.switches) == 1
    assert "over-constrained" in study.notes[0]


def test_an_angle_adds_the_wedges_that_the_thicknesses_allow():
    analysis, bottom, top = stacked()
    study = variation(
        analysis, bottom, top, "angle", samples=10, along=analysis.assembly["Plate1"].frame.rotation[:, 0]
    )
    assert (study.unit, study.nominal) == ("deg", pytest.approx(0, abs=1e-9))
    assert study.worst_case == pytest.approx(math.degrees(2 * (0.1 + 0.2 + 0.3) / 40))


def test_running_play_is_a_contributor():
    analysis = analyze_shapes(shaft_in_block(play=0.05), seed=13)
    side, shaft = face_at(analysis, "Block", (20, 0, 9)), face_at(analysis, "Shaft", (0, 5.95, 30))
    study = variation(analysis, side, shaft, "distance", samples=10)
    (play,) = (row for row in study.contributors if row.kind == "play")
    assert (study.nominal, play.effect) == pytest.approx((20, 0.05))


def roller_place(a=A, c=C, e=E):
    """b = (e - c) sin φ, where cos φ = (a + c) / (e - c)."""
    return (e - c) * math.sin(math.acos((a + c) / (e - c)))


@pytest.fixture(scope="module")
def drawn_clutch():
    analysis = analyze_shapes(clutch(), seed=14)
    faces = {
        "side": face_at(analysis, "Hub", (0, -16, 9)),
        "flat": face_at(analysis, "Hub", (0, A, 9)),
        "roller": face_at(analysis, "Roller", (roller_place(), A, 9)),
        "race": face_at(analysis, "Ring", (0, E, 9)),
    }
    for name in ("Hub", "Ring"):  # the formula has no play in the journal
        analysis = set_tolerance(analysis, face_at(analysis, name, (0, 10, -5)), size=0)
    return analysis, faces


@pytest.fixture(scope="module")
def clutch_study(drawn_clutch):
    analysis, faces = drawn_clutch
    analysis = set_tolerance(analysis, faces["flat"], position=0.05, angle=0)
    analysis = set_tolerance(analysis, faces["roller"], size=0.02)
    analysis = set_tolerance(analysis, faces["race"], size=0.025, position=0)
    analysis = set_tolerance(analysis, faces["side"], position=0, angle=0)
    study = variation(analysis, faces["side"], faces["roller"], "distance", samples=2000)
    rows = of(study, faces["flat"], "position"), of(study, faces["roller"], "size"), of(study, faces["race"], "size")
    return study, rows


def test_the_clutchs_sensitivities_are_the_formulas(clutch_study):
    study, (flat, roller, race) = clutch_study
    b = roller_place()
    assert study.nominal == pytest.approx(b)
    # A size is a diameter, and the formula has radii.
    slopes = (flat.sensitivity, 2 * roller.sensitivity, 2 * race.sensitivity)
    assert slopes == pytest.approx((-(A + C) / b, -(A + E) / b, (E - C) / b), rel=1e-3)
    effects = np.abs(slopes) * (0.05, 0.01, 0.0125)
    assert (study.worst_case, study.rss) == pytest.approx((effects.sum(), np.linalg.norm(effects)), rel=1e-3)
    assert 3 * study.deviation == pytest.approx(study.rss, rel=0.05)


@pytest.mark.parametrize(
    ("da", "dc", "de"), [(0.2, 0, 0), (0, 0.1, 0), (0, 0, 0.5), (0.1, 0.05, -0.06), (-0.3, -0.2, 0.3)]
)
def test_the_clutchs_finite_deviations_are_the_formulas(clutch_study, da, dc, de):
    study, (flat, roller, race) = clutch_study
    b = study.value_at({flat.id: da, roller.id: 2 * dc, race.id: 2 * de})
    assert b - study.nominal == pytest.approx(roller_place(A + da, C + dc, E + de) - roller_place(), rel=1e-4)
    assert math.asin(b / (E + de - C - dc)) == pytest.approx(math.acos((A + da + C + dc) / (E + de - C - dc)), rel=1e-4)


def test_a_clutch_whose_roller_may_not_fit_is_refused(drawn_clutch, clutch_study):
    analysis, faces = drawn_clutch
    with pytest.raises(InputError, match=r"does not converge.*Tighten"):
        variation(analysis, faces["side"], faces["roller"], "distance", tolerance_class="c", samples=200)
    study, (flat, *_) = clutch_study
    with pytest.raises(InputError, match="do not go together"):
        study.value_at({flat.id: E - 2 * C - A + 0.05})


def test_the_latch_is_solved_with_points_for_its_lines():
    analysis = analyze_shapes(latch(), seed=15)
    nose, stop = face_at(analysis, "Pawl", (6, 38, 5)), face_at(analysis, "Base", (6, -30, 5))
    study = variation(analysis, stop, nose, "distance", tolerance_class="f", samples=200)
    lines = {row.id for row in analysis.interfaces if row.geometry == "line"}
    assert {row.interface for row in study.switches if row.words.endswith("leaves a point")} == lines
    cam = of(study, face_at(analysis, "Cam", (6, 20, 5)), "size")
    assert (study.nominal, cam.sensitivity) == pytest.approx((54, 1), rel=1e-3)


def test_a_contact_follows_a_cam_whose_curvature_changes():
    """A roller lies between a wall and an elliptic cam. Moving the wall rolls it round the ellipse."""

    def roller_center(t):
        normal = np.array((10 * math.cos(t), 30 * math.sin(t)))
        return np.array((30 * math.cos(t), 10 * math.sin(t))) + 4 * normal / np.linalg.norm(normal)

    (x, y), (far_x, far_y) = roller_center(0.6), roller_center(0.45)
    cam = Part.Face(Part.Wire(Part.Ellipse(Vector(), 30, 10).toShape())).extrude(Vector(0, 0, 10))
    base = fused(
        box((100, 60, 5), (-40, -30, -5)), cam, box((8, 60, 10), (x + 4, -30, 0)).common(box((99, 30, 10), (0, 9, 0)))
    )
    analysis = analyze_shapes({"Base": base, "Roller": cylinder(4, 8, (x, y, 0))})
    edge, roller = face_at(analysis, "Base", (0, -30, -2)), face_at(analysis, "Roller", (x, y + 4, 4))
    study = variation(analysis, edge, roller, "distance", tolerance_class="f", samples=20)
    wall = of(study, face_at(analysis, "Base", (x + 4, 20, 5)), "position")
    assert study.value_at({wall.id: x - far_x}) - study.nominal == pytest.approx(far_y - y, rel=0.01)


def test_a_part_that_can_slide_is_held_where_it_stands():
    analysis = analyze_shapes(block_in_corner(), seed=16)
    faces = face_at(analysis, "Block", (40, 9, 9)), face_at(analysis, "Corner", (60, 9, -5))
    study = variation(analysis, *faces, "distance", samples=10)
    assert study.nominal == pytest.approx(20)
    assert any("can slide, and are held where they stand" in note for note in study.notes)


def test_a_crank_at_its_dead_centre_stays_there():
    shapes = shaft_in_block(1)
    shapes["Shaft"] = fused(shapes["Shaft"], box((20, 6, 5), (0, -3, 35)), cylinder(2, 8, (16, 0, 40)))
    analysis = analyze_shapes(shapes)
    faces = face_at(analysis, "Block", (20, 0, 9)), face_at(analysis, "Shaft", (16, 2, 45))
    study = variation(analysis, *faces, "distance", samples=200)
    assert (study.nominal, study.mean) == pytest.approx((4, 4), abs=0.05)
    assert study.lowest < study.samples.min() < study.samples.max() < study.highest


def test_parts_that_nothing_joins_are_refused():
    analysis = analyze_shapes({"One": box((9, 9, 9)), "Two": box((9, 9, 9), (30, 0, 0))})
    with pytest.raises(InputError, match="No chain"):
        variation(analysis, face_at(analysis, "One", (9, 4, 4)), face_at(analysis, "Two", (30, 4, 4)))


def test_bad_arguments_are_refused():
    analysis, bottom, top = stacked()
    side = face_at(analysis, "Plate3", (0, 9, 50))
    for call, cause in (
        (lambda: variation(analysis, bottom, side, "gap"), "not parallel"),
        (lambda: variation(analysis, bottom, face_at(analysis, "Plate3", (9, 9, 35)), "gap"), "same way"),
        (lambda: variation(analysis, bottom, bottom), "different"),
        (lambda: variation(analysis, bottom, ("Plate3", "Face99")), "no face"),
        (lambda: variation(analysis, bottom, "Plate3"), "a component and a name"),
        (lambda: variation(analysis, bottom, top, "weight"), "measure"),
        (lambda: variation(analysis, bottom, top, tolerance_class="x"), "tolerance_class"),
        (lambda: variation(analysis, bottom, top, samples=0), "samples"),
        (lambda: set_tolerance(analysis, top, position=-1), "from 0 up"),
        (lambda: set_tolerance(analysis, top, size=0.1), "no diameter"),
        (lambda: set_tolerance(analysis, top, flatness=0.1), "flatness"),
        (lambda: set_tolerance(analysis, top, angle=(0, 1)), "from 0 up"),
        (lambda: variation(analysis, bottom, top, lower=76, upper=75), "above the upper"),
        (lambda: variation(analysis, bottom, top, lower="75"), "must be a number"),
        (lambda: variation(analysis, bottom, top, allowed_rejects=0.01), "needs a lower or an upper"),
    ):
        with pytest.raises(InputError, match=cause):
            call()


def test_the_faces_choose_the_measure():
    analysis, bottom, top = stacked()
    others = top, face_at(analysis, "Plate1", (0, 9, 2))
    assert [variation(analysis, bottom, face, samples=1).measure for face in others] == ["distance", "angle"]
    assert variation(analysis, bottom, others[1], samples=1).nominal == pytest.approx(90)


def test_the_gap_round_a_shaft_shrinks_with_its_diameter_and_its_offset():
    block = cut(shaft_in_block()["Block"], cylinder(9, 8, (1, 0, 12)))
    analysis = analyze_shapes({**shaft_in_block(), "Block": block}, seed=17)
    analysis = set_tolerance(analysis, face_at(analysis, "Block", (6, 0, 5)), size=(-0.3, -0.2))  # so no play
    bore, shaft = face_at(analysis, "Block", (10, 0, 15)), face_at(analysis, "Shaft", (6, 0, 30))
    study = variation(analysis, bore, shaft, "gap", samples=10)
    assert study.nominal == pytest.approx(9 - 6 - 1)
    assert (of(study, bore, "size").sensitivity, of(study, shaft, "size").sensitivity) == pytest.approx((0.5, -0.5))
