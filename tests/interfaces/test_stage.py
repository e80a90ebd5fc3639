"""The stage as a whole: invariance, sharing, caches, failures and shapes."""

import math
import random
from collections import Counter
from dataclasses import replace

import Part
import pytest
from FreeCAD import Vector

from freecad import asmsemantics
from freecad.asmsemantics.interfaces.measuring import measure
from freecad.asmsemantics.interfaces.pair import Pair, Undecided
from freecad.asmsemantics.model import store
from tests.interfaces.helpers import shifted, turned
from tests.press import press_shapes
from tests.scenes import analyze_shapes, box, cylinder, random_pose


def summary(analysis):
    return {
        row.id: (row.kind, row.geometry, pytest.approx(row.volume or row.gap or row.area or row.length, rel=0.01))
        for row in analysis.interfaces
    }


@pytest.mark.parametrize("seed", range(3))
def test_neither_pose_nor_order_changes_anything(seed):
    shapes = press_shapes()
    expected = summary(analyze_shapes(shapes))
    store.forget()
    shuffled = dict(random.Random(seed).sample(sorted(shapes.items()), len(shapes)))
    assert summary(analyze_shapes(shuffled, seed)) == expected


def test_a_pose_that_is_baked_into_the_geometry_changes_nothing():
    shapes, baked = press_shapes(), {}
    for name, shape in shapes.items():
        baked[name] = shape.copy()
        baked[name].transformShape(random_pose(5).toMatrix(), True)
    expected, found = (
        Counter((frozenset(row.components), row.kind, row.geometry) for row in analyze_shapes(some).interfaces)
        for some in (shapes, baked)
    )
    assert found == expected


def bolted_panel():
    """Nine bolts, each turned by its own angle. The last hole is narrow, and the one before it is off its bolt."""
    places = [(15 * i, 15 * j, 0) for i in range(3) for j in range(3)]
    holes = [cylinder(2.5 if k == 8 else 3.3, 9, (x + 0.1 * (k == 7), y, -6)) for k, (x, y, _) in enumerate(places)]
    bolt = cylinder(3, 10, (0, 0, -10)).fuse(cylinder(5, 4)).removeSplitter().Solids[0]
    bolts = {f"bolt{k}": shifted(turned(bolt, (0, 0, 1), 17 * k), at) for k, at in enumerate(places)}
    return {"panel": box((50, 50, 4), (-10, -10, -4)).cut(holes), **bolts}


def test_equal_joints_share_one_measurement_and_keep_their_own_faces():
    shapes = bolted_panel()
    found = analyze_shapes(shapes).interfaces
    bores = [next(row for row in found.between(f"bolt{k}", "panel") if row.geometry == "cylinder") for k in range(9)]
    assert len({id(row.patch) for row in bores[:7]}) == 1
    assert [row.gap for row in bores] == [*[pytest.approx(0.3)] * 7, pytest.approx(0.2), None]
    for row in bores[:8]:
        (name,) = row.faces[row.components.index("panel")]
        assert math.dist(shapes["panel"].getElement(name).CenterOfMass, row.center) < 0.11


def test_a_cache_folder_is_used_and_a_damaged_one_is_ignored(tmp_path):
    def run():
        store.forget()
        jobs = []
        progress = asmsemantics.Progress(lambda task, done, total: jobs.append(total * (task == "Measuring pairs")))
        return summary(analyze_shapes(shapes, cache=str(tmp_path), progress=progress)), max(jobs)

    shapes = bolted_panel()
    expected, jobs = run()
    assert jobs and run() == (expected, 0)
    (file,) = tmp_path.iterdir()
    whole = file.read_bytes()
    for damaged in (whole[: len(whole) // 2], b"not a database", whole.replace(b"clearance", b"contact!!")):
        file.write_bytes(damaged)
        assert run() == (expected, jobs)


def test_a_pair_that_runs_out_of_time_is_undecided():
    store.forget()
    rods = {"a": cylinder(3, 40, (-20, 0, 0), (1, 0, 0)), "b": cylinder(3, 40, (0, -20, 1), (0, 1, 0))}
    assert len(analyze_shapes(rods).assembly) == 2
    found = analyze_shapes(rods, time_limit=0.001).interfaces
    assert [(problem.kind, set(problem.components)) for problem in found.problems] == [("undecided_pair", {"a", "b"})]


def test_a_solid_with_a_face_missing_is_never_called_clear():
    cube, ball = analyze_shapes({"cube": box((10, 10, 10)), "ball": box((1, 1, 1), (4, 4, 4))}).assembly
    faces = tuple(replace(face, edges=(), forward=()) if face.index % 2 else face for face in cube.solid.faces)
    with pytest.raises(Undecided):
        measure(Pair(ball.solid, replace(cube.solid, faces=faces), ball.frame.inverse() @ cube.frame, 0.01, 1.0))


def test_each_interface_has_its_exact_shape():
    plate = box((60, 40, 10), (-20, -20, -10)).cut([cylinder(2.5, 30, (0, 0, -20)), cylinder(3.4, 30, (20, 0, -20))])
    screw = cylinder(3, 8, (0, 0, -8)).fuse(cylinder(5, 4)).removeSplitter()
    shapes = {
        "plate": plate,
        "tight": screw,
        "loose": shifted(screw, (20, 0, 0.4)),
        "ring": Part.makeTorus(4, 1, Vector(30, 12, 1)),
        "roller": cylinder(2, 10, (-15, 12, 2), (1, 0, 0)),
        "ball": Part.makeSphere(2, Vector(-12, -12, 2)),
    }
    analysis = analyze_shapes(shapes, 3)
    assert len(analysis.interfaces) == 7
    for row in analysis.interfaces:
        shape = asmsemantics.interface_shape(analysis, row.id)
        size = shape.Volume if row.volume else shape.Area if row.area else shape.Length
        assert size == pytest.approx(row.volume or row.area or row.length or 0, rel=1e-3)
        assert shape.distToShape(Part.Vertex(Vector(*row.points[0])))[0] < 0.41
    with pytest.raises(asmsemantics.InputError, match="no interface"):
        asmsemantics.interface_shape(analysis, "interface-0")


def test_the_graph_has_an_edge_for_each_interface():
    graph = analyze_shapes(bolted_panel()).graph
    assert (graph.number_of_nodes(), graph.number_of_edges(), graph.number_of_edges("bolt0", "panel")) == (10, 18, 2)


def test_a_new_analysis_follows_a_move_of_the_whole_and_a_change_of_names():
    shapes = {"Base": box((20, 20, 5)), "Block": box((4, 6, 3), (2, 2, 5))}
    (before,) = analyze_shapes(shapes).interfaces
    (lifted,) = analyze_shapes({name: shifted(shape, (0, 0, 7)) for name, shape in shapes.items()}).interfaces
    assert (before.center, lifted.center) == (pytest.approx((4, 5, 5)), pytest.approx((4, 5, 12)))
    analyze_shapes(shapes).run("interfaces")
    (renamed,) = analyze_shapes({"Base": shapes["Base"], "Lid": shapes["Block"]}).interfaces
    assert set(renamed.components) == {"Base", "Lid"}
