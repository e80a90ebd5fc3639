import json
from dataclasses import replace

import FreeCAD as App
import numpy as np
import Part
import pytest
from FreeCAD import Vector

from freecad import asmsemantics
from freecad.asmsemantics import (
    Decision,
    InputError,
    accept,
    analyze,
    compare,
    decide,
    load_review,
    revoke,
    save_review,
)
from tests.document.blocks import add
from tests.press import press_shapes
from tests.review.scene import as_step, exported, fixture, pin
from tests.scenes import box, random_pose


def note(*components, **value):
    return Decision("robot_link", components, value)


@pytest.fixture
def review(tmp_path):
    return tmp_path / "review.json"


def followed(before, decisions, after, review, seed=1):
    """The next revision's analysis, and what became of each decision, in the old names."""
    save_review(decide(analyze(before), *decisions), review)
    shapes, given = exported(after, seed)
    analysis, back = analyze(shapes, review=review), {new: old for old, new in given.items()}
    return analysis, [
        tuple(map(back.get, each.decision.components)) if each.status == "applied" else each.status
        for each in analysis.decisions
    ]


def clash_of(analysis, component=None):
    analysis.run()
    (clash,) = [f for f in analysis.findings if f.kind == "clash" and component in (None, *f.components)]
    return clash


def test_the_press_exported_again_with_one_screw_changed_keeps_every_decision(tmp_path, review):
    shapes = press_shapes() | {"Tag": box((8, 8, 8), (0, 30, -6))}
    first = analyze(shapes)
    face = first.interfaces.between("Foot", "Column")[0]
    decisions = [
        Decision("function", ("CoverScrew1",), {"function": "stop_screw"}, reason="it sets the play"),
        Decision("function", ("ClampScrew2",), {"function": "bolt"}),
        Decision("bonded", ("Lever", "Knob")),
        Decision("bought_in", ("Shaft", "Key", "Pinion"), {"name": "drive"}),
        Decision("robot_link", face.components, {"axis": [0, 0, 1]}, face.faces),
    ]
    first = decide(first, *decisions)
    first = accept(first, clash_of(first, "Tag"), "it is pressed in")
    save_review(first, review)

    screw = shapes["CoverScrew1"]
    bound = screw.BoundBox
    shorter = screw.cut(box((2, 40, 40), (bound.XMin, bound.Center.y - 20, bound.Center.z - 20))).Solids[0]
    revised, given = exported(shapes | {"CoverScrew1": shorter}, seed=7)
    second = analyze(as_step(revised, tmp_path / "b.step"), review=review)

    def now(name):
        return min(
            second.components, key=lambda c: Vector(*c.center).distanceToPoint(revised[given[name]].CenterOfMass)
        ).id

    changes = compare(first, second)
    assert (changes.added, changes.moved, changes.removed, changes.ambiguous) == ((), (), (), ())
    assert changes.changed == (now("CoverScrew1"),)
    assert changes.matches == {name: now(name) for name in shapes}
    assert [each.decision.components for each in second.decisions] == [
        tuple(map(now, each.decision.components)) for each in first.decisions
    ]
    assert [each.status for each in second.decisions] == ["applied"] * 6
    assert second.functions.of[now("CoverScrew1")].name == "stop_screw"
    assert second.accepted[clash_of(second, now("Tag")).id].holds


def test_faces_directions_and_points_follow_their_part(review):
    top = next(f"Face{n}" for n, face in enumerate(fixture()["Block"].Faces, 1) if face.CenterOfMass.z == 11)
    value = {"motion": "revolute", "axis": [1, 0, 0], "origin": [2, 1, 5], "other_point": [1, 2, 3]}
    decision = Decision("joint", ("Block",), value, ((top,),))
    reordered = Part.Solid(Part.Shell(fixture()["Block"].Faces[::-1]))
    analysis, _ = followed(fixture(), [decision], fixture() | {"Block": reordered}, review)
    (carried,) = analysis.review.decisions
    shapes, given = exported(fixture() | {"Block": reordered}, 1)
    landmarks, _ = exported(fixture() | {"Block": Part.makePolygon([(2, 1, 5), (3, 1, 5), (7, 5, 11)])}, 1)
    corner, along, middle = (np.array(vertex.Point) for vertex in landmarks[given["Block"]].Vertexes)
    frame = analysis.assembly[given["Block"]].frame
    assert frame.points(np.array(carried.value["origin"])) == pytest.approx(corner, abs=1e-4)
    assert frame.directions(np.array(carried.value["axis"])) == pytest.approx(along - corner, abs=1e-4)
    assert carried.value["other_point"] == [1, 2, 3]
    assert tuple(shapes[given["Block"]].getElement(carried.faces[0][0]).CenterOfMass) == pytest.approx(middle)


def test_the_decisions_of_every_stage_mean_the_same_in_the_next_revision(review):
    first = asmsemantics.correct_part(analyze(fixture()), "Pin0", "pin", "spring")
    first = asmsemantics.override_joint(first, "Plate", "Pin1", "revolute", axis=(0, 0, 1), origin=(80, 15, 5))
    first = asmsemantics.switch(first, first.interfaces.between("Plate", "Block")[0], "Tz", False)
    first = asmsemantics.set_tolerance(first, ("Block", "Face1"), position=0.03)
    first = asmsemantics.set_dfa(first, "Pin3", insertion_axis=(0, 0, 1))
    save_review(first, review)
    shapes, given = exported(fixture(), 6)
    second = analyze(shapes, review=review)
    pose = random_pose(6)
    up = np.array(pose.Rotation.multVec(Vector(0, 0, 1)))

    assert [each.status for each in second.decisions] == ["applied"] * 5
    assert second.parts.verdicts[given["Pin0"]].subtype == "spring"
    joint = second.mobility.joint(given["Plate"], given["Pin1"])
    assert (joint.motion, abs(joint.axis @ up)) == ("revolute", pytest.approx(1))
    assert np.cross(joint.origin - np.array(pose.multVec(Vector(80, 15, 5))), up) == pytest.approx(0, abs=1e-3)
    before = asmsemantics.interface_directions(first, first.interfaces.between("Plate", "Block")[0])
    after = asmsemantics.interface_directions(second, second.interfaces.between(given["Plate"], given["Block"])[0])
    assert sum(before.transfers) == sum(after.transfers) == 2
    assert second.review.of_kind("tolerance")[0].components == (given["Block"],)
    (direction,) = second.review.of_kind("dfa")[0].value.values()
    assert second.assembly[given["Pin3"]].frame.directions(np.array(direction)) == pytest.approx(up, abs=1e-4)


def test_a_decision_whose_part_is_gone_is_kept_until_the_part_returns(review):
    without = {name: shape for name, shape in fixture().items() if name != "Pin1"}
    analysis, outcome = followed(fixture(), [note("Pin1"), note("Pin2")], without, review)
    assert outcome == ["gone", ("Pin2",)]
    assert [row["status"] for row in analysis.to_dict([])["decisions"]] == ["gone", "applied"]
    save_review(analysis, review)
    assert [d.components for d in analyze(fixture(), review=review).review.decisions] == [("Pin1",), ("Pin2",)]
    assert len(revoke(analysis, analysis.decisions[0].decision).decisions) == 1


def test_a_decision_that_could_be_about_either_of_two_parts_is_put_on_neither(review):
    after = fixture() | {"Pin1": pin(74, 15), "Other": pin(86, 15)}
    analysis, outcome = followed(fixture(), [note("Pin1")], after, review)
    assert (outcome, len(analysis.decisions[0].candidates), analysis.review.decisions) == (["ambiguous"], 2, ())


def test_a_decision_follows_a_part_that_moves_but_not_an_equal_one_that_appears_elsewhere(review):
    assert followed(fixture(), [note("Pin1")], fixture() | {"Pin1": pin(70, 20)}, review)[1] == [("Pin1",)]
    assert followed(fixture(), [note("Pin1")], fixture() | {"Pin1": pin(400, 20)}, review)[1] == ["ambiguous"]


def test_symmetry_makes_one_decision_ambiguous_but_not_an_equal_one_on_each_part(review):
    shapes = {name: shape for name, shape in fixture().items() if name != "Block"}
    assert followed(shapes, [note("Pin0"), note("Plate")], shapes, review)[1] == ["ambiguous", ("Plate",)]
    review.unlink()
    _, outcome = followed(shapes, [note(f"Pin{k}", soft=True) for k in range(4)], shapes, review)
    assert sorted(outcome) == [(f"Pin{k}",) for k in range(4)]


@pytest.mark.parametrize(("depth", "holds"), [(2, True), (1, True), (2.5, False)])
def test_an_accepted_clash_is_raised_again_once_it_has_grown(review, depth, holds):
    def sunk(by):
        return fixture() | {"Sunk": box((6, 7, 9), (40, 20, 5 - by))}

    first = analyze(sunk(2))
    save_review(accept(first, clash_of(first), "welded"), review)
    second = analyze(exported(sunk(depth), 3)[0], review=review)
    (row,) = [row for row in second.to_dict()["findings"] if row["finding"] == "clash"]
    assert (row["accepted"], row["acceptance"]["reason"], bool(row["acceptance"]["worsened"])) == (
        holds,
        "welded",
        not holds,
    )
    assert (clash_of(second) in second.open_findings) != holds
    again = accept(second, row["id"], "deeper weld")
    assert (len(again.decisions), clash_of(again) in again.open_findings) == (1, False)


def test_the_review_lives_in_the_document_and_each_decision_is_one_undo_step(document, tmp_path):
    for name, shape in fixture().items():
        add(document, "Part::Feature", name, Shape=shape)
    document.UndoMode = 1
    analysis = analyze(document)
    decide(analysis, note("Pin0"))
    both = decide(analysis, note("Pin1"))  # from the older analysis, which must not lose the first
    assert (len(both.review.decisions), document.UndoCount) == (2, 2)
    assert both.reloaded() is both
    document.undo()
    assert both.reloaded().review.decisions == (note("Pin0"),)
    partial = decide(analyze([document.Pin2]), note("Pin2"))
    assert [each.status for each in partial.decisions] == ["outside", "applied"]
    document.saveAs(str(tmp_path / "a.FCStd"))
    App.closeDocument(document.Name)
    assert analyze(tmp_path / "a.FCStd").review.decisions == (note("Pin0"), note("Pin2"))


def test_a_damaged_review_in_a_document_is_refused_and_left_alone(document):
    add(document, "Part::Feature", "Block", Shape=box((1, 2, 3)))
    analysis = decide(analyze(document), note("Block"))
    document.AsmSemanticsReview.Text = '{"format": 2}'
    for attempt in (lambda: analyze(document), lambda: decide(analysis, note("Block", other=1))):
        with pytest.raises(InputError, match=r"AsmSemanticsReview.*format 2"):
            attempt()
    assert document.AsmSemanticsReview.Text == '{"format": 2}'


def test_loading_merges_and_a_new_decision_adds_only_its_own_lines(review):
    analysis = decide(analyze(fixture()), note("Pin0", n=1), Decision("robot_link", ("Pin1",), reason='Maß "10"\n<b>'))
    save_review(analysis, review)
    before = review.read_text(encoding="utf-8")
    merged = load_review(decide(analyze(fixture()), note("Pin0", n=2), note("Pin3")), review)
    assert sorted(merged.review.decisions, key=lambda d: d.components) == [*analysis.review.decisions, note("Pin3")]
    save_review(decide(analysis, note("Block")), review)
    after = review.read_text(encoding="utf-8").splitlines()
    assert set(before.splitlines()) <= set(after)
    assert len(after) == len(before.splitlines()) + 6


def edited(change):
    def edit(text):
        content = json.loads(text)
        change(content)
        return json.dumps(content)

    return edit


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda text: text[:200], "cut off"),
        (lambda text: "[]", "not a review"),
        (lambda text: text.replace('"kind"', '\n<<<<<<< HEAD\n"kind"'), "merge conflict"),
        (lambda text: text.replace('"revision": 1', '"revision": 1, "value": {"gap": 1e999}'), "1e999"),
        (edited(lambda content: content["decisions"][0].update(frame=[None] * 12)), "frame must be a number"),
        (edited(lambda content: content.update(format=2)), "format 2"),
        (edited(lambda content: content["decisions"][0].pop("kind")), "'kind' is missing"),
        (edited(lambda content: content["decisions"][0].update(components=["Nothing"])), "'Nothing'"),
        (edited(lambda content: content["decisions"][0].update(revision=9)), "revision 9"),
        (edited(lambda content: content["revisions"][0][0].update(center=[1])), "wrong length"),
        (edited(lambda content: content["revisions"][0][0].update(volume=None)), "no solid can have"),
    ],
)
def test_a_damaged_review_is_refused_and_never_overwritten(review, damage, cause):
    analysis = decide(analyze(fixture()), note("Pin0"))
    save_review(analysis, review)
    review.write_text(text := damage(review.read_text()))
    for attempt in (load_review, save_review, lambda _, path: analyze(fixture(), review=path)):
        with pytest.raises(InputError, match=f"review.json: .*{cause}"):
            attempt(analysis, review)
    assert review.read_text() == text


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_review_that_an_editor_saved_on_windows(review, encoding):
    save_review(decide(analyze(fixture()), note("Pin0")), review)
    review.write_bytes(review.read_text().replace("\n", "\r\n").encode(encoding))
    assert analyze(fixture(), review=review).review.decisions == (note("Pin0"),)


@pytest.mark.parametrize(
    ("decision", "cause"),
    [
        (Decision("bonde", ("Pin0", "Pin1")), "did you mean 'bonded'"),
        (note("Absent"), "no component 'Absent'"),
        (Decision("robot_link", "Pin0"), "list of ids"),
        (Decision("robot_link", ("Pin0",), faces=(("Face99",),)), "no Face99"),
        (note("Pin0", depth=float("nan")), "JSON"),
    ],
)
def test_a_decision_about_what_is_not_there_is_refused(decision, cause):
    with pytest.raises(InputError, match=cause):
        decide(analyze(fixture()), decision)


def test_lost_decisions_about_different_parts_of_one_name_are_both_kept(tmp_path):
    file = tmp_path / "review.json"
    first = asmsemantics.analyze(fixture() | {"Extra": box((3, 3, 3), (50, 30, 5))})
    asmsemantics.save_review(asmsemantics.set_function(first, "Extra", "stop"), file)
    second = asmsemantics.analyze(fixture() | {"Extra": box((90, 2, 40), (5, 57, 5))}, review=file)
    asmsemantics.save_review(asmsemantics.set_function(second, "Extra", "guard"), file)
    third = asmsemantics.load_review(asmsemantics.analyze(fixture(), review=file), file)
    assert [(each.status, each.decision.value["function"]) for each in third.decisions] == [
        ("gone", "stop"),
        ("gone", "guard"),
    ]


def test_a_reason_comes_back_from_a_saved_document_letter_for_letter(document, tmp_path):
    reason = "Pe\x87a \x7f\x01\uffff ü 🔩"
    document.addObject("Part::Feature", "Plate").Shape = box((9, 9, 9))
    asmsemantics.set_function(analyze(document), "Plate", "stop", reason)
    document.saveAs(str(file := tmp_path / "saved.FCStd"))
    assert [each.decision.reason for each in analyze(file).decisions] == [reason]


@pytest.mark.parametrize(("at", "is_applied"), [((10, 10, 0), True), ((10, 0, 0), False)], ids=["edge", "face"])
def test_a_switch_at_an_edge_holds_whichever_of_its_faces_was_named(at, is_applied):
    first = analyze({"A": box((10, 10, 10)), "B": box((11, 11, 11), at)})
    (interface,) = first.interfaces
    before = asmsemantics.interface_directions(first, interface)
    name = before.names[before.transfers.index(False)]
    (switched,) = asmsemantics.switch(first, interface, name, True).review.of_kind("switch")
    second = decide(first, replace(switched, faces=(switched.faces[0], ("Face6",))))
    after = asmsemantics.interface_directions(second, interface)
    assert sum(after.transfers) == sum(before.transfers) + is_applied
    assert bool(second.mobility.problems) != is_applied
