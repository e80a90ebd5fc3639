"""A closed freeform face is whole on both sides of its seams."""

import math

import Part
import pytest

from tests.interfaces.helpers import only, rows, shifted, stretched, turned
from tests.scenes import box

PLATE = box((40, 40, 10), (-20, -20, -10))


def test_an_egg_fills_its_cup():
    egg = stretched(Part.makeSphere(1), 8, 6, 5)
    assert only(rows(egg, PLATE.cut(egg))).area == pytest.approx(egg.Area / 2, rel=0.01)


def test_an_oval_ring_dents_a_plate():
    ring = Part.makeTorus(10, 2)
    row = only(rows(shifted(stretched(ring, 1, 0.7, 1), (0, 0, 1.9)), PLATE))
    round_one = only(rows(shifted(ring, (0, 0, 1.9)), PLATE))
    # Stretching scales every volume alike.
    assert row.volume == pytest.approx(0.7 * round_one.volume, rel=0.02)


@pytest.mark.parametrize("scale", [0.05, 1, 75])
def test_an_ellipsoid_touches_and_dents_a_plate(scale):
    egg = turned(stretched(Part.makeSphere(scale), 8, 6, 5), (1, 0, 0), 90)
    plate = box((40 * scale, 40 * scale, 10 * scale), (-20 * scale, -20 * scale, -16 * scale))
    row = only(rows(egg, plate))
    assert (row.kind, row.geometry) == ("contact", "point")
    row, cap = only(rows(shifted(egg, (0, 0, -0.05)), plate)), 0.05 / (6 * scale)
    volume = 240 * scale**3 * math.pi * cap**2 * (1 - cap / 3)
    assert (row.volume, row.depth) == pytest.approx((volume, 0.05), rel=0.02, abs=1e-4)


def test_two_domes_miss_each_other_at_a_point():
    egg = stretched(Part.makeSphere(1), 8, 6, 5)
    row = only(rows(egg, shifted(egg, (0, 12.3, 0))))
    assert (row.geometry, row.gap) == ("point", pytest.approx(0.3, abs=0.003))
