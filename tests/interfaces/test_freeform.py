"""Freeform faces against planes and against each other, each in a random pose."""

import math

import Part
import pytest
from FreeCAD import Vector

from tests.interfaces.helpers import only, rows, shifted, wave

(LOWER, LENGTH), (UPPER, _) = wave(-10), wave(10)


def test_mirrored_dies_meet_across_their_inflections():
    row = only(rows(*(die.mirror(Vector(1, 2, 3), Vector(1, 1, 0)) for die in (LOWER, UPPER)), seed=3))
    assert (row.kind, row.area) == ("contact", pytest.approx(20 * LENGTH, rel=0.01))


@pytest.mark.parametrize("lift", [0.04, 0.3])
def test_parted_dies_face_each_other(lift):
    upper = shifted(UPPER, (0, 7, lift))
    row = only(rows(LOWER, upper))
    assert (row.kind, row.geometry, row.area) == ("clearance", "freeform", pytest.approx(13 * LENGTH, rel=0.02))
    assert row.gap == pytest.approx(LOWER.distToShape(upper)[0], abs=0.005)


def test_sunken_dies_overlap_once():
    assert only(rows(LOWER, shifted(UPPER, (0, 7, -0.1)), seed=3)).volume == pytest.approx(52, rel=0.02)


def test_a_wide_tolerance_makes_sunken_dies_a_contact():
    row = only(rows(LOWER, shifted(UPPER, (0, 0, -0.3)), contact_tolerance=0.5))
    assert (row.kind, row.area) == ("contact", pytest.approx(20 * LENGTH, rel=0.02))


def test_a_pimple_leaves_the_dies_their_contact():
    dent, contact = rows(LOWER, UPPER.fuse(Part.makeSphere(1, Vector(20, 10, 3 * math.sin(5) + 0.8))))
    assert (dent.kind, contact.kind) == ("interference", "contact")
    assert contact.area == pytest.approx(20 * LENGTH, rel=0.01)


def test_helical_flanks_have_play():
    def thread(root, tip, z):
        corners = [Vector(root, 0, z - 0.4), Vector(tip, 0, z), Vector(root, 0, z + 0.4), Vector(root, 0, z - 0.4)]
        return Part.Wire(Part.makeHelix(1, 3, 2.4)).makePipeShell([Part.makePolygon(corners)], True, True)

    row = only(rows(thread(2.4, 3, 0), thread(2.95, 2.35, 0.5)))
    assert (row.geometry, row.gap) == ("freeform", pytest.approx(0.1 * 0.4 / math.hypot(0.4, 0.6), abs=0.002))
