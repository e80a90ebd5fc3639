"""A large STEP file is read in shares, and gives what a small one gives."""

import math

import FreeCAD as App
import Import
import Part
import pytest
from FreeCAD import Vector

from freecad.asmsemantics import analyze
from freecad.asmsemantics.formats import step_entities
from tests.document.blocks import add, at, read
from tests.scenes import box

PADDING = b"DATA;\n/*" + (b" " * 99 + b"\n") * 60_000 + b"*/"


@pytest.fixture
def step(document, tmp_path):
    """Two uses of a hollow block and of a part of three solids, and a ball."""
    shapes = {
        "Hollow": box((9, 9, 9)).cut(box((2, 2, 2), (3, 3, 3))),
        "Three": Part.makeCompound([box((n, 1, 1), (0, 10 + 2 * n, 0)) for n in (1, 2, 3)]),
    }
    sources = [add(document, "Part::Feature", name, Shape=shape, Visibility=False) for name, shape in shapes.items()]
    links = [
        add(document, "App::Link", "Link", LinkedObject=s, Placement=at(x, turn=30)) for x in (0, 50) for s in sources
    ]
    ball = add(document, "Part::Feature", "Ball", Shape=Part.makeSphere(1, Vector(0, 0, 40)))
    frame = add(document, "App::Part", "Frame", Group=[*links, ball])
    document.recompute()
    Import.export([frame], str(tmp_path / "small.step"))
    App.closeDocument(document.Name)
    return (tmp_path / "small.step").read_bytes()


def test_each_solid_is_whole_in_one_share_and_a_simple_one_in_all(step, tmp_path):
    volumes = []
    for number in range(4):
        (tmp_path / "share.step").write_bytes(step_entities.share(step, number, 4))
        solids = (each for each in Part.read(str(tmp_path / "share.step")).Solids if each.isClosed())
        volumes.append(sorted({round(each.Volume, 2) for each in solids}))
    assert sorted(volumes) == [[1, 4.19], [2, 4.19], [3, 4.19], [4.19, 721]]


def test_a_large_file_gives_the_same_solids_in_the_same_places(step, tmp_path):
    (tmp_path / "large.step").write_bytes(step.replace(b"DATA;", PADDING))
    small, large = (analyze(tmp_path / name).assembly for name in ("small.step", "large.step"))
    assert sorted(each.volume for each in large) == pytest.approx([1, 1, 2, 2, 3, 3, 4 / 3 * math.pi, 721, 721])
    assert [(each.id, each.occurrence.face_numbers) for each in large] == [
        (each.id, each.occurrence.face_numbers) for each in small
    ]
    assert all(each.center == pytest.approx(small[each.id].center) for each in large)
    assert (len(large.by_shape), large.problems) == (5, ())


def test_a_solid_that_cannot_be_read_is_reported_from_a_large_file_too(step, tmp_path):
    damaged = step.replace(b"MANIFOLD_SOLID_BREP('',#", b"MANIFOLD_SOLID_BREP('',#9999", 1)
    for name, text in (("small.step", damaged), ("large.step", damaged.replace(b"DATA;", PADDING))):
        (tmp_path / name).write_bytes(text)
    small, large = read(tmp_path / "small.step"), read(tmp_path / "large.step")
    assert "unread_solid" in {problem.kind for problem in large.problems}
    assert [problem.kind for problem in large.problems] == [problem.kind for problem in small.problems]
    assert [each.id for each in large.occurrences] == [each.id for each in small.occurrences]
