"""Near misses, which are better left unnamed."""

import Part
import pytest

from tests.parts.builders import cut, fused, pin, polygon, ring, turned
from tests.parts.reading import read
from tests.parts.vendors import around, at, headed, open_ring, raised, spun, spur_gear, star
from tests.scenes import box, cylinder


def round_toothed(radius, count, seat, inset=0.0):
    return cylinder(radius, 6).cut(
        [cylinder(seat, 6, tuple(at(radius - inset, 360 * k / count))) for k in range(count)]
    )


CUSTOM = {
    "ball": lambda: Part.makeSphere(5),
    "cone": lambda: Part.makeCone(5, 0, 12),
    "cube": lambda: box((10, 10, 10)),
    "disc": lambda: cylinder(10, 2),
    "shaft": lambda: pin(8, 300),
    "stepped shaft": lambda: turned((0, 0), (4, 0), (4, 15), (6, 15), (6, 45), (4, 45), (4, 60), (0, 60)),
    "axle with journals": lambda: turned((0, 0), (4, 0), (4, 15), (5, 15), (5, 45), (4, 45), (4, 60), (0, 60)),
    "shaft with a keyway": lambda: cut(pin(12, 60), box((4, 4, 20), (3.5, -2, -40))),
    "shaft with a flat": lambda: cut(pin(5, 24), box((2, 6, 15), (2, -3, -15))),
    "tapered lever": lambda: turned((0, 0), (5, 0), (5, 12), (6.3, 12), (8, 182), (5, 182), (5, 194), (0, 194)),
    "spacer": lambda: ring(5.3, 10, 12),
    "tube": lambda: ring(16, 20, 100),
    "large gasket": lambda: ring(80, 120, 2),
    "flanged bush": lambda: fused(ring(8, 10, 10), ring(8, 15, 1)),
    "flange": lambda: ring(20, 47, 14).cut([cylinder(2, 14, tuple(at(17, angle))) for angle in range(0, 360, 90)]),
    "collar": lambda: cut(ring(8, 22, 7), cylinder(1.6, 12, (0, 0, 3.5), (1, 0, 0))),
    "wheel with a web": lambda: cut(ring(10, 40, 15), ring(18, 34, 5), raised(ring(18, 34, 5), 10)),
    "V pulley": lambda: turned((4, 0), (15, 0), (15, 1), (11, 4), (15, 7), (15, 8), (4, 8)),
    "idler": lambda: turned((2.5, 0), (9, 0), (9, 1), (6, 1), (6, 8), (9, 8), (9, 9), (2.5, 9)),
    "standoff": lambda: cut(polygon(5.5, 0, 12), cylinder(1.25, 12)),
    "standoff with a stud": lambda: fused(polygon(5.5, 0, 10), raised(cylinder(1.5, 6), -6)),
    "hose nipple": lambda: cut(fused(polygon(14, 0, 5), raised(cylinder(5, 12), -12)), raised(cylinder(3, 30), -15)),
    "square plate": lambda: cut(polygon(30, 0, 3, sides=4), cylinder(4, 3)),
    "knob": lambda: headed(6, 20, (3, 0), (15, 0), (15, 12), (0, 12)),
    "nail": lambda: turned((0, -40), (1, -37), (1, 0), (2.5, 0), (2.5, 0.5), (0, 0.5)),
    "cap for a nut": lambda: cut(cylinder(12, 16), polygon(17, 12, 16)),
    "bracket": lambda: cut(box((40, 30, 48)), box((30, 30, 28), (10, 0, 10)), cylinder(4, 10, (20, 15, 38))),
    "split bush": lambda: open_ring(20, 23, 15, 0.5),
    "horseshoe shim": lambda: open_ring(20, 60, 2, 19),
    "slotted link": lambda: cut(
        fused(box((40, 10, 3), (0, -5, 0)), cylinder(5, 3), cylinder(5, 3, (40, 0, 0))), cylinder(2, 3)
    ),
    "clamping collar": lambda: cut(open_ring(12, 28, 11, 1.5), cylinder(2, 40, (10, -20, 5.5), (0, 1, 0))),
    "plug": lambda: cut(fused(polygon(17, 0, 6), raised(cylinder(6.5, 10), -10)), raised(cylinder(4, 30), -15)),
    "spool": lambda: turned((0, 0), (10, 0), (10, 2), (4, 2), (4, 20), (10, 20), (10, 22), (0, 22)),
    "shaft seal": lambda: turned((10, 0), (16, 0), (16, 7), (15, 7), (15, 1.2), (11.5, 1.2), (11.5, 5), (10, 5)),
    "levelling foot": lambda: headed(8, 20, (4, 0), (20, 0), (20, 6), (0, 6)),
    "shaft with three splines": lambda: cylinder(5, 40).cut(around(box((3, 3, 40), (3.5, -1.5, 0)), 3)),
    "shaft with a cross hole": lambda: cut(pin(10, 80), cylinder(2, 20, (-10, 0, -40), (1, 0, 0))),
    "half disc": lambda: cylinder(10, 2).common(box((10, 20, 2), (0, -10, 0))),
    "hexagon spacer": lambda: cut(polygon(10, 0, 20), cylinder(3.2, 20)),
    "clamping plate": lambda: cut(polygon(6.4, 0, 1, sides=4), cylinder(1.575, 1)),
    "timing pulley": lambda: round_toothed(6.1, 20, 0.6, 0.15),
    "sprocket": lambda: round_toothed(26.5, 12, 4.3, 2),
    "ratchet": lambda: star(((17.5, 0), (22, 0.9), (22, 0.99)), 20, 6),
    "knurled wheel": lambda: star(((10, 0), (9.2, 0.5)), 40, 6),
    "spline": lambda: spur_gear(1, 18, 20, depth=1.2, shift=-0.5),
    "encoder disc": lambda: ring(5, 40, 1).cut([spun(box((6, 2, 1), (15, -1, 0)), a) for a in range(0, 360, 15)]),
}


@pytest.mark.parametrize("name", CUSTOM)
def test_it_is_left_unnamed(name):
    part = read(CUSTOM[name]())
    assert part is None, part.designation
