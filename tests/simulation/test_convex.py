import math

import numpy as np
import pytest

from freecad.asmsemantics.geometry.convex import convex_pieces
from tests.parts.builders import cut, ring
from tests.scenes import box, moved, random_pose


def volumes(shape, most=8):
    points, corners = moved(shape, random_pose(1)).tessellate(0.05)
    return [np.linalg.det(hull).sum() / 6 for hull in convex_pieces(np.array(points)[np.array(corners)], most)]


def test_a_convex_solid_stays_whole():
    assert volumes(box((10, 20, 30))) == pytest.approx([6000])


def test_a_channel_is_cut_along_its_walls():
    pieces = volumes(cut(box((40, 30, 100)), box((30, 25, 100), (5, 5, 0))))
    assert len(pieces) <= 4
    assert sum(pieces) == pytest.approx(45000, rel=1e-3)


def test_a_ring_keeps_its_hole():
    solid = math.pi * (30**2 - 24**2) * 10
    assert solid * 0.99 < sum(volumes(ring(48, 60, 10))) < solid * 1.3
    assert volumes(ring(48, 60, 10), most=1) == pytest.approx([math.pi * 30**2 * 10], rel=0.01)
