"""Gears, racks, and bearings drawn as one solid."""

import math

import Part
import pytest
from FreeCAD import Vector

from tests.parts.builders import cut, fused, ring, turned
from tests.parts.reading import check, check_place, recognition
from tests.parts.vendors import at, ball_bearing, gear_section, raised, spur_gear, star, twisted
from tests.scenes import box, cylinder, prism


@pytest.mark.parametrize(("module", "teeth"), [(2, 12), (0.5, 60), (25.4 / 32, 18), (1.3, 21)])
def test_spur_gears(module, teeth):
    part = check(spur_gear(module, teeth, 6), "gear", "spur", teeth=teeth, module=module, width=6)
    check_place(part, (0, 0, 3), (0, 0, 1))


def test_a_gear_with_a_wide_hub_a_keyway_and_a_cross_hole():
    blank = fused(spur_gear(1, 15, 8), raised(cylinder(11, 10), 8))
    shape = cut(blank, cylinder(3, 20), box((4, 2, 20), (0, -1, 0)), cylinder(1.5, 20, (0, 0, 13), (0, 1, 0)))
    check(shape, "gear", "spur", "spur gear m1 z15", width=8, inner_diameter=6)


def test_a_profile_shifted_gear_keeps_its_module():
    check(spur_gear(2, 14, 10, shift=0.3), "gear", "spur", teeth=14, module=2)


def test_a_ring_gear():
    # The cutter's tips make the ring's roots.
    check(cut(cylinder(30, 8), spur_gear(1, 48, 8, shift=0.25)), "gear", "spur", teeth=48, module=1)


@pytest.mark.parametrize("helix", [15, -30])
def test_a_helical_gear_has_its_normal_module(helix):
    pitch_radius = 1.5 * 16 / 2 / math.cos(math.radians(helix))
    shape = twisted(gear_section(1.5, 16, helix), 12, math.degrees(12 * math.tan(math.radians(helix)) / pitch_radius))
    part = check(shape, "gear", "helical", teeth=16, module=1.5)
    assert part.dimensions["helix_angle"] == pytest.approx(abs(helix), abs=0.3)


def test_a_gear_drawn_with_straight_flanks():
    check(star(((17.5, 0), (22, 0.28), (22, 0.5), (17.5, 0.78)), 20, 10), "gear", "spur", teeth=20, module=2)


def test_a_rack():
    pitch, slope = 2 * math.pi, 4.5 * math.tan(math.radians(20))
    tooth = ((0.6, 15.5), (0.6 + slope, 20), (2.3 + slope, 20), (2.3 + 2 * slope, 15.5))
    teeth = [(k * pitch + x, 0, z) for k in range(10) for x, z in tooth]
    shape = prism([(0, 0, 0), (0, 0, 15.5), *teeth, (10 * pitch, 0, 15.5), (10 * pitch, 0, 0)], (0, 15, 0))
    part = check(shape, "gear", "rack", "rack m2 z10", teeth=10, module=2, width=15, height=20, length=10 * pitch)
    check_place(part, (5 * pitch, 7.5, 10), (1, 0, 0))


def shielded(bore, outside, width):
    wall = (outside - bore) / 4
    grooves = [raised(ring(bore + wall, outside - wall, 0.4), z) for z in (0, width - 0.4)]
    return cut(ring(bore, outside, width), *grooves)


def test_bearings_of_one_solid():
    sizes = {"inner_diameter": 20, "outer_diameter": 47, "width": 14}
    check_place(check(shielded(20, 47, 14), "bearing", None, "ISO 15 6204 (20x47x14)", **sizes), (0, 0, 7), (0, 0, 1))
    check(shielded(6.35, 19.05, 7.14), "bearing", None, "ABMA 20 R4A (6.35x19.05x7.14)")
    check(shielded(11, 33, 9), "bearing", None, "bearing 11x33x9")
    check(fused(shielded(5, 16, 5), ring(15, 18, 1)), "bearing", None, outer_diameter=16, flange_diameter=18)
    check(fused(shielded(8, 22, 7), ring(8, 11, 11)), "bearing", None, width=11, outer_ring_width=7)


def test_rings_and_balls_fused_into_one():
    rings = ball_bearing()
    balls = [Part.makeSphere(2.1, solid.CenterOfMass) for name, solid in rings.items() if "Ball" in name]
    check(rings["Outer"].fuse([rings["Inner"], *balls]), "bearing", None, "ISO 15 608 (8x22x7)")


def test_a_linear_bushing():
    grooves = [corner for z in (3.25, 19.65) for corner in ((7.5, z), (7.15, z), (7.15, z + 1.1), (7.5, z + 1.1))]
    check(turned((4, 0), (7.5, 0), *grooves, (7.5, 24), (4, 24)), "bearing", None, "LM series LM8UU (8x15x24)")


@pytest.mark.parametrize(("shift", "depth"), [(-0.2, 2.2), (-0.2, 1.8), (0.45, 2.157), (0.1, 2.25)])
def test_other_depths_and_shifts_keep_the_module(shift, depth):
    check(spur_gear(3, 17, 18, shift=shift, depth=depth), "gear", "spur", teeth=17, module=3)


def test_a_herringbone_gear():
    turn = math.degrees(6 * math.tan(math.radians(30)) / (1.5 * 14 / 2 / math.cos(math.radians(30))))
    half = twisted(gear_section(1.5, 14, 30), 6, turn)
    shell = Part.Shell(
        [f for s in (half, half.mirror(Vector(), Vector(0, 0, 1))) for f in s.Faces if abs(f.CenterOfMass.z) > 1]
    )
    shell.sewShape(1e-3)
    solid = Part.Solid(shell.Shells[0])
    check(solid if solid.Volume > 0 else solid.reversed(), "gear", "helical", teeth=14, module=1.5)


def test_a_mitre_gear_has_the_module_of_its_large_end():
    module, teeth, cone = 2, 20, math.radians(45)
    distance = module * teeth / 2 / math.sin(cone)

    def rim(scale):
        """The teeth on the back cone, about the apex."""

        def point(height, arc, tooth):
            radius, z = module * teeth / 2 + height * math.cos(cone), (distance - height) * math.cos(cone)
            return at(radius, (tooth + arc / math.pi) * 360 / teeth, z) * scale

        profile = (-2.5, 1.15), (0, 0.785), (2, 0.35)
        return [
            [point(height, side * arc, tooth) for height, arc in profile[::-side]]
            for tooth in range(teeth)
            for side in (-1, 1)
        ]

    large, small = rim(1), rim(0.7)
    faces, ends = [], ([], [])
    for k in range(2 * teeth):
        arcs = [Part.Arc(*flanks[k]).toShape() for flanks in (large, small)]
        lands = [Part.makeLine(flanks[k - 1][-1], flanks[k][0]) for flanks in (large, small)]
        faces += [Part.makeRuledSurface(*arcs), Part.makeRuledSurface(*lands)]
        for end, flanks, arc, land in zip(ends, (large, small), arcs, lands):
            hub = Vector(0, 0, flanks[0][0].z)
            end += [Part.makeLoft([Part.Wire(edge), Part.Vertex(hub)], False, True).Faces[0] for edge in (arc, land)]
    shell = Part.Shell([*faces, *ends[0], *ends[1]])
    shell.sewShape(1e-3)
    solid = Part.Solid(shell.Shells[0])
    check(solid if solid.Volume > 0 else solid.reversed(), "gear", "other", teeth=teeth, module=module)


def test_a_slanted_knurl_is_no_helical_gear():
    section = star(((3.55, 0), (2.84, 0.5)), 20, 1).Faces[-2].OuterWire
    assert not [part for part in recognition(twisted(section, 3.1, 39)).readings if part.category == "gear"]
