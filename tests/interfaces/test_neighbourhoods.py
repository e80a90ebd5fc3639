"""Placements that are measured once because their surroundings are alike, and near misses that are not."""

import math

import numpy as np
import pytest

from freecad.asmsemantics.geometry.frames import Frame
from freecad.asmsemantics.interfaces.neighbourhoods import neighbourhoods
from tests.interfaces.helpers import shifted, turned
from tests.scenes import analyze_shapes, box, cylinder

RAIL = box((200, 20, 10), (0, -10, -10)).cut(box((200, 6, 4), (0, -3, -4)))
AROUND = np.array(((-6.0, -6.0, -5.0), (6.0, 6.0, 3.0)))


def keys(shape, places, turns=None):
    part = analyze_shapes({"part": shape}).assembly["part"]
    spins = [np.array(((math.cos(a), -math.sin(a), 0), (math.sin(a), math.cos(a), 0), (0, 0, 1))) for a in turns or ()]
    seats = [Frame(spin, np.array(place, dtype=float)) for place, spin in zip(places, spins or [np.eye(3)] * 9)]
    return [each.key for each in neighbourhoods(AROUND, part.solid, [seat.inverse() @ part.frame for seat in seats])]


def test_places_along_a_rail_are_alike_but_for_its_end_and_its_side():
    first, second, end, side = keys(RAIL, [(50, 0, 0), (123.4, 0, 0), (197, 0, 0), (50, 0.01, 0)])
    assert first is not None
    assert first == second
    assert len({first, end, side}) == 3


def test_a_hole_is_the_same_from_every_side_wherever_its_rim_is_split():
    halves = [
        turned(cylinder(2, 30, (0, 0, -20)).common(box((9, 9, 40), (0, -4, -25))), (0, 0, 1), a) for a in (0, 180)
    ]
    first, second = keys(box((90, 90, 4), (-45, -45, -4)).cut(halves).Solids[0], [(0, 0, 0)] * 2, [0.0, 0.7])
    assert first is not None
    assert first == second


def test_each_block_on_a_rail_has_its_own_two_lands():
    block, places = box((10, 12, 3), (0, -6, 0)), (20, 70, 120, 194)
    analysis = analyze_shapes({"rail": RAIL} | {f"block{x}": shifted(block, (x, 0, 0)) for x in places}, 1)
    for x in places:
        rows = analysis.interfaces.between("rail", f"block{x}")
        assert [row.area for row in rows] == pytest.approx([3 * min(10, 200 - x)] * 2)
        lands = {row.faces[row.components.index("rail")] for row in rows}
        assert len(lands) == 2
        assert lands == {row.faces[row.components.index("rail")] for row in analysis.interfaces.of("block20")}


def test_a_part_that_is_buried_is_not_like_one_in_the_air():
    """Both are level with the plate's top, and far from its edges: one in a pocket, one at the foot of a boss."""
    plate = box((200, 80, 30), (0, 0, -30)).cut(box((40, 40, 20), (20, 20, -20))).fuse(box((40, 40, 20), (120, 20, 0)))
    cube, places = box((4, 4, 4), (0, 38, -2)), (30, 45, 140)
    shapes = {"plate": plate.removeSplitter().Solids[0]} | {f"cube{x}": shifted(cube, (x, 0, 0)) for x in places}
    interfaces = analyze_shapes(shapes).interfaces
    volumes = [[row.volume for row in interfaces.between("plate", f"cube{x}")] for x in places]
    assert volumes == [[], [], [pytest.approx(64)]]


def test_lands_that_are_joined_out_of_sight_keep_their_own_faces():
    """Three lands under each block. A ring of grooves joins the outer two, and a blind groove two neighbours."""
    grooves = [box((1, 40, 2), (x, 30, -2)) for x in (23, 29, 129)] + [box((7, 1, 2), (23, y, -2)) for y in (30, 69)]
    plate = box((200, 100, 10), (0, 0, -10)).cut([*grooves, box((1, 100, 2), (123, 0, -2))]).Solids[0]
    block, places = box((11, 4, 3), (0, 48, 0)), (20, 120, 160)
    shapes = {"plate": plate} | {f"block{x}": shifted(block, (x, 0, 0)) for x in places}
    interfaces = analyze_shapes(shapes).interfaces
    areas = [sorted(row.area for row in interfaces.between("plate", f"block{x}")) for x in places]
    assert areas == [pytest.approx(each) for each in ([4 * 4, 5 * 4], [3 * 4, 6 * 4], [11 * 4])]
