"""Nuts, washers, circlips and O-rings."""

import Part
import pytest
from FreeCAD import Vector

from freecad.asmsemantics.data import threads
from tests.parts import builders
from tests.parts.builders import cut, fused, polygon, ring, turned
from tests.parts.reading import check, check_place, recognition
from tests.parts.vendors import helical_rod, open_ring, raised, ridges, spun, star, with_lugs
from tests.scenes import box, cylinder, prism


@pytest.mark.parametrize("size", ["M2", "M3", "M5", "M6", "M10", "#8", "1/4", "1/2"])
@pytest.mark.parametrize("drawn_as", ["nominal", "pitch", "minor", "tap_drill"])
def test_a_nut_s_size_does_not_depend_on_how_its_bore_is_drawn(size, drawn_as):
    thread = threads.named(size)
    part = check(
        builders.hex_nut(size, thread.diameter(drawn_as)), "nut", "hex", **builders.catalogue("nut", "hex", size)
    )
    assert part.designation == f"{'ISO 4032' if thread.system == 'metric' else 'ASME B18.2.2'} {thread.name}"


def test_a_chamfered_nut():
    blank = turned((3.3, 0), (4.5, 0), (6.5, 1.15), (6.5, 4.05), (4.5, 5.2), (3.3, 5.2), (2.46, 4.5), (2.46, 0.7))
    check_place(check(blank.common(polygon(10, 0, 5.2)), "nut", "hex", "ISO 4032 M6"), (0, 0, 2.6), (0, 0, 1))


def test_nuts_with_modelled_threads():
    helical = cut(polygon(13, 0, 6.8), raised(helical_rod(8, 1.25, 7), -1.1))
    assert check(helical, "nut", "hex", "ISO 4032 M8", pitch=1.25).pitch_source == "measured"
    stacked = cut(polygon(13, 0, 6.8), turned((0, -1), *ridges(8, 1, 7, 8), (0, 7)))
    assert check(stacked, "nut", "hex", "hex nut M8x1", pitch=1).pitch_source == "measured"


def test_a_cap_nut():
    dome = turned((0, 5), (4.75, 5), (4.75, 7.25), (3.359, 10.609, "arc"), (0, 12))
    shape = cut(fused(polygon(10, 0, 5), dome), cylinder(2.46, 8))
    part = check(shape, "nut", "cap", "DIN 1587 M6", height=12, head_height=5, width_across_flats=10)
    check_place(part, (0, 0, 6), (0, 0, 1), either_way=False)


def test_flange_square_and_nyloc_nuts():
    bore = cylinder(3.32, 20)
    flange = turned((0, 0), (8.95, 0), (8.95, 1.2), (6, 2.5), (0, 2.5))
    part = check(cut(fused(polygon(13, 1, 8), flange), bore), "nut", "flange", "ISO 4161 M8", flange_diameter=17.9)
    check_place(part, (0, 0, 4), (0, 0, 1), either_way=False)
    check(cut(polygon(13, 0, 6.5, sides=4), bore), "nut", "square", "DIN 557 M8")
    check(cut(fused(polygon(13, 0, 5.5), cylinder(6.2, 8)), bore), "nut", "nyloc", "DIN 985 M8", height=8)


def test_a_castle_nut():
    slots = [spun(box((30, 2.5, 5), (-15, -1.25, 6.5)), angle) for angle in (30, 90, 150)]
    check(cut(polygon(13, 0, 9.5), cylinder(3.32, 10), *slots), "nut", "other", nominal_diameter=8)


def test_a_flat_washer():
    sizes = {"inner_diameter": 6.4, "outer_diameter": 12, "thickness": 1.6}
    check_place(check(builders.washer(), "washer", "flat", "ISO 7089 M6", **sizes), (0, 0, 0.8), (0, 0, 1))
    chamfered = turned((3.2, 0), (6, 0), (6, 1.2), (5.3, 1.6), (3.2, 1.6))
    check(chamfered.toNurbs(), "washer", "flat", "ISO 7089 M6", **sizes)
    check(ring(6.5, 25, 1.2), "washer", "flat", "flat washer 6.5x25x1.2")


def test_spring_washers():
    sizes = {"inner_diameter": 8.1, "outer_diameter": 14.8, "thickness": 2}
    check(open_ring(8.1, 14.8, 2, 0.8), "washer", "spring", "DIN 127 M8", **sizes)
    section = Part.makePolygon([Vector(r, 0, z) for r, z in ((4.05, 0), (7.4, 0), (7.4, 2), (4.05, 2), (4.05, 0))])
    sections = [raised(spun(section, 350 * step / 24), 2 * step / 24) for step in range(25)]
    check(Part.makeLoft(sections, True), "washer", "spring", "DIN 127 M8", **sizes)
    check(turned((4.2, 0.6), (9, 0), (9, 1), (4.2, 1.6)), "washer", "spring", inner_diameter=8.4, outer_diameter=18)


def test_toothed_washers():
    sizes = {"inner_diameter": 6.4, "outer_diameter": 11, "thickness": 0.7}
    gaps = [spun(box((2, 1.2, 1), (4.3, -0.6, 0)), angle) for angle in range(0, 360, 45)]
    check(cut(ring(6.4, 11, 0.7), *gaps), "washer", "toothed", "DIN 6797 M6", **sizes)
    check(
        cut(ring(6.4, 11, 0.7), star(((4.4, 0), (4.4, 0.4), (2.5, 0.41), (2.5, 0.99)), 8, 1)),
        "washer",
        "toothed",
        **sizes,
    )


def test_an_external_circlip():
    clip = with_lugs(open_ring(18.5, 22.4, 1.2, 1.5, offset=0.6), 11.2, 2.6, 1.95, 1.2, hole=1)
    sizes = {"inner_diameter": 18.5, "outer_diameter": 22.4, "thickness": 1.2}
    check_place(check(clip, "circlip", "external", "DIN 471 20x1.2", **sizes), (0, 0, 0.6), (0, 0, 1))


def test_an_internal_circlip():
    clip = with_lugs(open_ring(29.6, 34.4, 1.2, 9, offset=0.7), 12.6, 5.4, 2.6, 1.2, hole=1.25)
    sizes = {"inner_diameter": 29.6, "outer_diameter": 34.4, "thickness": 1.2}
    check_place(check(clip, "circlip", "internal", "DIN 472 32x1.2", **sizes), (-0.7, 0, 0.6), (0, 0, 1))


@pytest.mark.parametrize("x", [11.2, 7.9])
def test_a_g_ring_has_lugs_without_holes(x):
    clip = with_lugs(open_ring(18.5, 22, 1.2, 3), x, 3.2, 1.9, 1.2)
    sizes = {"inner_diameter": 18.5, "outer_diameter": 22, "thickness": 1.2}
    check_place(check(clip, "circlip", "g_ring", "G ring 18.5x22x1.2", **sizes), (0, 0, 0.6), (0, 0, 1))


def test_snap_rings():
    check(open_ring(19, 23, 1.2, 4), "circlip", "snap_ring", inner_diameter=19, outer_diameter=23, thickness=1.2)
    wire = Part.makeTorus(10, 0.8, Vector(), Vector(0, 0, 1), -180, 180, 340)
    check(wire, "circlip", "snap_ring", inner_diameter=18.4, outer_diameter=21.6, thickness=1.6)


def test_an_e_clip():
    mouth = prism([(1, -3.26, 0), (9, -5, 0), (9, 5, 0), (1, 3.26, 0)], (0, 0, 1))
    reliefs = [spun(Part.makeCylinder(5.8, 1, Vector(), Vector(0, 0, 1), 65), start) for start in (92, 203)]
    clip = cut(cylinder(8, 1), cylinder(4, 1), mouth, *reliefs)
    part = check(clip, "circlip", "e_clip", "DIN 6799 8x1", inner_diameter=8, outer_diameter=16, thickness=1)
    check_place(part, (0, 0, 0.5), (0, 0, 1))


def test_o_rings():
    part = check(Part.makeTorus(11, 1), "o_ring", None, "O-ring 20x2", inner_diameter=20, chord_diameter=2)
    check_place(part, (0, 0, 0), (0, 0, 1))
    check(Part.makeTorus((18.72 + 2.62) / 2, 1.31).toNurbs(), "o_ring", None, "AS568 116", inner_diameter=18.72)
    halves = turned((10, 0), (11, -1, "arc"), (12, 0), (11, 1, "arc"))
    check(halves, "o_ring", None, inner_diameter=20, chord_diameter=2)


def test_a_plain_ring_keeps_its_other_reading():
    found = recognition(ring(8, 22, 7))
    assert [part.category for part in found.readings] == ["bearing", "washer"]
    assert found.verdict.confidence < 0.7
