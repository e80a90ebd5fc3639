"""Each closed form beside the kernel's distance and Boolean, on random sizes and poses, near misses included."""

import math
import random
from itertools import combinations

import Part
import pytest
from FreeCAD import Vector

from tests.interfaces.helpers import rows, shifted, turned
from tests.scenes import analyze_shapes, box, cylinder, moved, random_pose

PRIMITIVES = {
    "box": lambda size: box((size(), size(), size())),
    "cylinder": lambda size: cylinder(size() / 2, size()),
    "cone": lambda size: Part.makeCone(size() / 2 + 6, size() / 4, size()),
    "sphere": lambda size: Part.makeSphere(size() / 2),
    "torus": lambda size: Part.makeTorus(size() + 4, size() / 4),
}
COUPLES = [(a, b) for a in PRIMITIVES for b in PRIMITIVES if a <= b]


def at_distance(a, b, gap):
    """The second solid, brought along the shortest way to the first until they are so far apart."""
    distance, points, _ = a.distToShape(b)
    start, end = points[0]
    return shifted(b, tuple((start - end) * ((distance - gap) / distance)))


def assert_agrees(a, b, found):
    volume = sum(row.volume for row in found if row.kind == "interference")
    exact = all(row.method == "closed_form" for row in found)
    assert volume == pytest.approx(a.common(b).Volume, rel=2e-3 if exact else 0.02)


@pytest.mark.parametrize(("first", "second"), COUPLES)
def test_primitives_in_any_pose(first, second):
    draw = random.Random(first + second)
    a, b = (
        moved(PRIMITIVES[name](lambda: draw.uniform(4, 12)), random_pose(draw.random())) for name in (first, second)
    )
    assert rows(a, at_distance(a, b, 1.05)) == []
    for gap in (0.03, draw.uniform(0.1, 0.95)):
        found = rows(a, at_distance(a, b, gap))
        assert {row.kind for row in found} == {"clearance"}
        assert min(row.gap for row in found) == pytest.approx(gap, abs=0.004)
    assert {row.kind for row in rows(a, at_distance(a, b, 0.001))} == {"contact"}
    assert "interference" in {row.kind for row in rows(a, at_distance(a, b, -0.1))}
    sunk = at_distance(a, b, -draw.uniform(0.5, 2))
    assert_agrees(a, sunk, rows(a, sunk))


@pytest.mark.parametrize("seed", range(6))
def test_revolved_overlaps(seed):
    draw = random.Random(seed)

    def turned_part(inner, outer):
        heights = sorted(draw.uniform(0, 20) for _ in range(4))
        bore = [Vector(inner and draw.uniform(inner, inner + 1), 0, z) for z in heights]
        wall = [Vector(draw.uniform(outer, outer + 1), 0, z) for z in reversed(heights)]
        return Part.Face(Part.makePolygon([*bore, *wall, bore[0]])).revolve(Vector(), Vector(0, 0, 1), 360)

    shaft, hub = turned_part(0, 5.5), turned(turned_part(4.3, 9), (0, 0, 1), draw.uniform(0, 360))
    found = rows(shaft, hub, seed)
    assert {row.method for row in found} <= {"closed_form"}
    assert_agrees(shaft, hub, found)


@pytest.mark.parametrize("seed", range(6))
def test_extruded_overlaps_and_plane_contacts(seed):
    draw = random.Random(seed)

    def sheet():
        holes = [cylinder(draw.uniform(1, 4), 9, (draw.uniform(0, 30), draw.uniform(0, 20), -2)) for _ in range(3)]
        return turned(box((30, 20, 4)).cut(holes).Solids[0], (0, 0, 1), draw.uniform(-30, 30))

    a, b = sheet(), sheet()
    sunk = shifted(b, (3, 2, draw.uniform(1, 3.9)))
    found = rows(a, sunk, seed)
    assert {row.method for row in found} == {"closed_form"}
    assert_agrees(a, sunk, found)
    (contact,) = rows(a, shifted(b, (3, 2, 4)), seed)
    assert contact.area == pytest.approx(a.common(shifted(b, (3, 2, 3))).Volume, rel=1e-3)


@pytest.mark.parametrize("seed", range(6))
def test_parts_of_cylinders_in_contact(seed):
    draw = random.Random(seed)
    radius = draw.uniform(2, 20)
    shaft = Part.makeCylinder(radius, 20, Vector(), Vector(0, 0, 1), draw.uniform(190, 350))
    shell = Part.makeCylinder(radius + 3, 20, Vector(), Vector(0, 0, 1), draw.uniform(190, 350)).cut(
        cylinder(radius, 20)
    )
    shell = shifted(turned(turned(shell, (1, 0, 0), 180 * (seed % 2)), (0, 0, 1), draw.uniform(0, 360)), (0, 0, 8))
    round_faces = [
        next(face for face in shape.Faces if getattr(face.Surface, "Radius", 0) == pytest.approx(radius))
        for shape in (shaft, shell)
    ]
    (contact,) = rows(shaft, shell, seed)
    assert contact.area == pytest.approx(round_faces[0].common(round_faces[1]).Area, rel=1e-4)


@pytest.mark.parametrize("seed", range(4))
def test_blocks_on_a_lattice_with_flush_faces(seed):
    draw = random.Random(seed)
    corners = [([draw.randrange(3) * 2 for _ in "xyz"], [draw.randrange(1, 3) * 2 for _ in "xyz"]) for _ in range(12)]
    found = analyze_shapes({str(k): box(size, at) for k, (at, size) in enumerate(corners)}, seed).interfaces
    for (i, (p, u)), (j, (q, v)) in combinations(enumerate(corners), 2):
        sides = sorted(min(a + m, b + n) - max(a, b) for a, m, b, n in zip(p, u, q, v))
        shared = [side for side in sides if side]
        measure = (None, "length", "area", "volume")[len(shared)]
        sizes = [getattr(row, measure) if measure else row.geometry for row in found.between(str(i), str(j))]
        assert sizes == ([] if sides[0] < 0 else [pytest.approx(math.prod(shared)) if measure else "point"])
