"""A part is never ordered under its neighbour's name. The figures here are the standards', not read from our tables."""

import FreeCAD as App
import Part
import pytest
from FreeCAD import Vector

from freecad.asmsemantics.data import fasteners, threads
from freecad.asmsemantics.formats import callouts
from tests.findings.test_threads import FINE, screwed
from tests.parts.builders import cut, fused, pin, polygon, ring, turned
from tests.parts.reading import read, recognition
from tests.parts.vendors import helical_rod
from tests.scenes import analyze_shapes, box, cylinder, prism

INCH = 25.4


def name_of(shape):
    part = read(shape)
    return part and part.designation


@pytest.mark.parametrize(
    ("length", "name"),
    [(20, "ISO 4762 M6x20"), (23, "socket cap screw M6x23"), (17.73, "socket cap screw M6, drawn 17.73 mm long")],
)
def test_a_length_that_nobody_would_order_is_no_designation(length, name):
    assert name_of(cap_screw(6, length, 10, 5)) == name


def nut(across, height, bore):
    return cut(polygon(across, 0, height), cylinder(bore / 2, height))


def cap_screw(size, length, head, key):
    body = turned((0, -length), (size / 2, -length), (size / 2, 0), (head / 2, 0), (head / 2, size), (0, size))
    return cut(body, polygon(key, size / 2, size))


def sunk_screw(size, length, head, height, key):
    rim = height - (head - size) / 2
    body = turned((0, -length), (size / 2, -length), (size / 2, -height), (head / 2, -rim), (head / 2, 0), (0, 0))
    return cut(body, polygon(key, -0.6 * height, 0))


def slit_tube(diameter, wall, length):
    return cut(ring(diameter - 2 * wall, diameter, length), box((diameter, 0.4, length), (0, -0.2, 0)))


def circlip(bore, thickness):
    lugs = [cylinder(4, thickness, (bore / 2 + 4.1, y, 0)) for y in (-5, 5)]
    holes = [cylinder(1.25, thickness, (bore / 2 + 5, y, 0)) for y in (-5, 5)]
    return cut(fused(ring(bore, bore + 9, thickness), *lugs), *holes, box((bore, 3, thickness), (0, -1.5, 0)))


def shoulder_screw():
    body = turned((0, -27), (3, -27), (3, -16), (4, -16), (4, 0), (6.5, 0), (6.5, 5.5), (0, 5.5))
    return cut(body, polygon(4, 2.2, 5.5))


def tee_nut():
    prongs = [prism([(6, 0, 1), (9.5, 0, 1), (9.5, 0, 7)], (0, 1, 0)) for _ in range(4)]
    for index, prong in enumerate(prongs):
        prong.rotate(Vector(), Vector(0, 0, 1), 90 * index)
    return cut(fused(cylinder(9.6, 1.2), cylinder(3.7, 9), *prongs), cylinder(4.917 / 2, 9))


@pytest.mark.parametrize(
    ("build", "name"),
    [
        (lambda: circlip(51.8, 2), "DIN 471 56x2"),
        (lambda: circlip(50.8, 2), "DIN 471 55x2"),
        (lambda: circlip(48.8, 2), "external circlip 48.8x57.8x2"),  # for a shaft of 53, which DIN 471 skips
        (lambda: slit_tube(3.9, 0.75, 20), "ISO 8752 3.5x20"),
        (lambda: slit_tube(4, 0.8, 20), "ISO 8752 4x20"),
        (lambda: slit_tube(5, 1, 20), "ISO 8752 5x20"),
        (lambda: cut(slit_tube(5, 1, 20), turned((2, 0), (3, 0), (3, 2))), "spring pin (4.5 if drawn free) 5x20"),
        (lambda: pin(6, 24), "ISO 2338 6x24"),
        (lambda: pin(6, 23.5), "cylindrical pin 6x23.5"),
        (lambda: pin(6, 24.2), "cylindrical pin 6x24.2"),
        (lambda: cut(pin(5, 20), cylinder(1.23, 6, (0, 0, -6))), "DIN 7979 5x20"),
        (lambda: cut(Part.makeCone(5, 5.5, 50), cylinder(2.46, 14, (0, 0, 36))), "ISO 8736 10x50"),
        (lambda: Part.makeCone(5, 5.5, 50), "ISO 2339 10x50"),
        (lambda: nut(16, 9.3, 8.376), "ISO 4033 M10"),
        (lambda: nut(7 / 16 * INCH, 3 / 16 * INCH, 4.976), "ASME B18.2.2 machine screw 1/4-20"),
        (lambda: nut(3 * INCH, 1.7188 * INCH, 44.69), "ASME B18.2.2 2-4.5"),
        (lambda: ring(0.344 * INCH, 0.625 * INCH, 0.063 * INCH), "ASME B18.21.1 type B narrow 5/16"),
        (lambda: ring(8.4, 17, 1.6), "flat washer 8.4x17x1.6"),
        (lambda: ring(3.2, 8, 0.8), "flat washer 3.2x8x0.8"),
        (lambda: ring(8, 16, 4), "ISO 15 688 (8x16x4)"),
        (lambda: ring(8, 16, 5), "ISO 15 688ZZ (8x16x5)"),
        (lambda: ring(55, 100, 21), "ISO 15 6211 (55x100x21)"),
        (lambda: Part.makeTorus((2.114 + 0.07) * INCH / 2, 0.035 * INCH), "AS568 034"),
        (lambda: sunk_screw(16, 50, 30, 7.5, 10), "DIN 7991 M16x50"),
        (lambda: sunk_screw(16, 50, 31, 8.8, 10), "ISO 10642 M16x50"),
        (lambda: cap_screw(3, 14, 5.5, 2.5), "ISO 4762 M3x14"),
        (lambda: cap_screw(3, 70, 5.5, 2.5), "socket cap screw M3x70"),
        (lambda: cap_screw(18, 60, 27, 14), "ISO 4762 M18x60"),
        (shoulder_screw, "ISO 7379 8-M6x16"),
        (tee_nut, "T-nut M6"),
        (
            lambda: turned((6.5, 0), (6.5, 1.5), (4.5, 1.5), (4.5, 16), (2.46, 16), (2.46, 8), (3.7, 8), (3.7, 0)),
            "rivet nut M6x16",
        ),
        (
            lambda: turned(
                (1.23, 0), (2.1, 0), (2.1, 0.3), (2, 0.5), (2.6, 0.5), (2.6, 1), (3.2, 1), (3.2, 2.5), (1.23, 2.5)
            ),
            "clinch nut M3",
        ),
    ],
)
def test_a_shape_gets_its_own_name(build, name):
    assert name_of(build()) == name


@pytest.mark.parametrize(("diameter", "width", "depth"), [(20, 8, 25), (10, 4, 4), (10, 1.5, 12), (20, 2.5, 4)])
def test_a_slotted_rod_end_is_no_set_screw(diameter, width, depth):
    assert read(cut(cylinder(diameter / 2, 50), box((width, 30, depth), (-width / 2, -15, 0)))) is None


def test_a_reading_that_loses_says_why():
    shaft = recognition(pin(6, 120))
    reasons = next(part for part in shaft.alternatives if part.category == "pin").why_not
    assert shaft.verdict is None
    assert (reasons[0].statement, reasons[0].value) == ("Length over diameter", 20)


def test_no_proposal_names_a_length_beyond_its_standard():
    assert fasteners.designation("screw", "socket_cap", threads.named("M3"), 70) == "socket cap screw M3x70"


@pytest.mark.parametrize(
    ("text", "size", "left"),
    [
        ("SHCS 0.19-32x0.5", "#10-32x1/2", False),
        (".250-28 UNF-2A x .75", "1/4-28x3/4", False),
        ("Bolt 1-8 UNC x 3", "1-8x3", False),
        ("1 1/4-7 x 4½", "1 1/4-7x4 1/2", False),
        ("Nut 2-4.5", "2-4.5", False),
        ("¼”-20 × ¾”", "1/4-20x3/4", False),
        ("6-32 x 10mm", "#6-32x0.394", False),
        ("M3-8mm", "M3x8", False),
        ("M3-0.5 x 8", "M3x8", False),
        ("M3x0.5-8 mm", "M3x8", False),
        ("Винт М4х12", "M4x12", False),
        ("Nut M3-8", "M3", False),
        ("M8x1 LH", "M8x1", True),
        ("3/8-24 UNF-2B-LH", "3/8-24", True),
        ("Mutter M10 Linksgewinde", "M10", True),
        ("LH bracket screw M6x20", "M6x20", False),
    ],
)
def test_sizes_in_names(text, size, left):
    callout = callouts.parse(text)
    assert (callout.size, callout.left_handed) == (size, left)


@pytest.mark.parametrize(
    ("label", "build", "name"),
    [
        ("Screw M6x20 LH", lambda: cap_screw(6, 20, 10, 5), "ISO 4762 M6x20 LH"),
        ("Dowel ISO8734 6x24", lambda: pin(6, 24), "ISO 8734 6x24"),
        ("Nut #10-32", lambda: nut(8.5, 3, 4.2), "hex nut #10-32"),
        ("Nut M5", lambda: nut(8.5, 3, 4.2), "hex nut M5"),
        ("Nut #10-32", lambda: nut(8, 4.7, 4.134), "ISO 4032 M5"),
    ],
)
def test_a_name_settles_what_the_shape_leaves_open(label, build, name):
    assert analyze_shapes({label: build()}).parts.verdicts[label].designation == name


def test_withheld_names_settle_nothing():
    verdicts = analyze_shapes({"M6x0.75x20 LH": cap_screw(6, 20, 10, 5)}, ignore="names").parts.verdicts
    assert [(part.designation, part.pitch_source) for part in verdicts.values()] == [("ISO 4762 M6x20", "assumed")]


def test_a_nut_takes_the_thread_of_its_screw_and_a_washer_its_system():
    def lowered(shape, depth):
        return shape.transformed(App.Placement(Vector(0, 0, -depth), App.Rotation()).toMatrix())

    shapes = {
        "Screw M6x0.75x20 LH": cap_screw(6, 20, 10, 5),
        "washer": lowered(ring(0.281 * INCH, 0.625 * INCH, 0.065 * INCH), 0.065 * INCH),
        "plate": cut(box((40, 40, 8), (-20, -20, -8 - 0.065 * INCH)), cylinder(3.3, 20, (0, 0, -20))),
        "nut": lowered(nut(10, 5.2, 6), 13.2 + 0.065 * INCH),
    }
    parts = analyze_shapes(shapes, seed=1).functions.standard_parts
    assert (parts["nut"].designation, parts["washer"].designation) == (
        "hex nut M6x0.75 LH",
        "flat washer 7.14x15.88x1.65",
    )


def test_a_screw_takes_the_pitch_of_its_hole_feature(document):
    analysis = screwed(document, size="M6x0.75", series=FINE)
    assert analysis.functions.standard_parts["Screw"].designation == "socket cap screw M6x0.75x20"


def test_a_left_hand_helix_is_ordered_so_unless_it_mirrors_a_part_of_the_model():
    right = helical_rod(8, 1.25, 16)
    left = right.mirror(Vector(20, 0, 0), Vector(1, 0, 0))
    assert name_of(left) == "stud M8x20 LH"
    [line] = analyze_shapes({"a": right, "b": left}).functions.shopping_list
    assert line.quantity == 2 and "drawn left-handed" in line.notes[0]
    lines = analyze_shapes({"a": right, "b M8 LH": left}).functions.shopping_list
    assert [line.notes for line in lines] == [(), ("left-hand thread",)]


def test_threads_of_other_profiles_are_known_by_diameter_and_pitch():
    assert threads.other_thread(9.7, INCH / 28).name == "G1/8"
    assert threads.other_thread(16, 4).name == "Tr16x4"
    assert threads.other_thread(16, 2) is None


@pytest.mark.parametrize(
    ("size", "head", "key", "name"),
    [(2.6, 4.5, 2, "M2.6x10"), (2.3, 4.2, 2, "M2.3x10"), (4.5, 7.5, 3.5, "4.5x10"), (9, 14, 7, "9x10")],
)
def test_a_screw_between_two_usual_sizes_keeps_its_own(size, head, key, name):
    assert name_of(cap_screw(size, 10, head, key)) == f"socket cap screw {name}"


def test_a_washer_face_makes_no_lock_nut():
    faced = cut(fused(polygon(7, 0.4, 3.2), cylinder(3, 0.4)), cylinder(2, 3.2))
    assert name_of(faced) == "ISO 4032 M4"


@pytest.mark.parametrize(("wall", "names"), [(0.5, ["cage nut M6"]), (2, ["Around", "square nut M6"])])
def test_a_nut_in_a_cage_of_sheet_is_one_thing_to_order(wall, names):
    square = cut(box((10, 10, 4), (-5, -5, 0)), cylinder(2.5, 4))
    outside = box((11.4 + 2 * wall, 11, 6 + wall), (-5.7 - wall, -5.5, -wall))
    cage = cut(outside, box((11.4, 12, 9), (-5.7, -6, 0)), cylinder(4, 3, (0, 0, -3)))
    order = analyze_shapes({"Inner": square, "Around": cage}, seed=2).functions.order_list
    assert sorted(line.designation for line in order) == names


def test_a_name_settles_a_sketched_screw_only_by_its_noun():
    sketch = fused(cylinder(5.5, 3), cylinder(3, 18, (0, 0, -18)))
    shapes = {"Rail screw 2": sketch, "Screw plug": sketch.translated(Vector(50, 0, 0))}
    assert [item.name for item in analyze_shapes(shapes).items] == ["cylindrical head screw M6x18", "Screw plug"]
    assert list(analyze_shapes({"M6x18": sketch, "M10x18": shapes["Screw plug"]}).parts.verdicts) == ["M6x18"]
    assert not analyze_shapes(shapes, ignore="names").parts.verdicts


@pytest.mark.parametrize("name", ["Lead screw", "Z_BallScrew"])
def test_a_lead_screw_with_a_collar_is_not_settled_as_a_fastener(name):
    assert not analyze_shapes({name: fused(cylinder(7, 6), cylinder(4, 120, (0, 0, -120)))}).parts.verdicts


def test_a_link_of_a_keys_section_is_no_key():
    bar = fused(box((70, 8, 5), (0, -4, 0)), cylinder(4, 5), cylinder(4, 5, (70, 0, 0)))
    assert name_of(bar) == "DIN 6885-3 A 8x5x78"
    assert name_of(cut(bar, cylinder(1.5, 5), cylinder(1.5, 5, (70, 0, 0)))) is None
