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
