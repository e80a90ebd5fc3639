"""A hand press of 23 parts: a foot and its column, a support clamped on the column, a rack, a lever with its pinion.

    scripts/run                                   analyse the press and print the result
    scripts/python examples/press.py press.FCStd  the same, and save it for the command line

To see it, run this file as a macro: FreeCAD opens a file that was saved without its GUI with every part hidden.
Lengths are mm; z is up, and the ram is towards +x.
Threads are drawn as most people draw them: a shank at its nominal diameter in a hole at the tap drill's.
"""

from __future__ import annotations

import FreeCAD as App  # first: the weekly builds remove `math` from a script's names as they load

# isort: split
import argparse
import math
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

import Part
from FreeCAD import Vector

Point = tuple[float, float, float]
X, Y, Z = Vector(1, 0, 0), Vector(0, 1, 0), Vector(0, 0, 1)


class Size(NamedTuple):
    """ISO 4762 screw, ISO 273 medium clearance hole and ISO 7089 washer."""

    tap_drill: float
    clearance: float
    head: float
    socket: float
    socket_depth: float
    washer: tuple[float, float]


SIZES = {6: Size(5.0, 6.6, 10, 5, 3.3, (6.4, 12)), 8: Size(6.8, 9.0, 13, 6, 4.0, (8.4, 16))}
M10_TAP_DRILL = 8.5
WASHER_THICKNESS = 1.6

MODULE, TEETH, PRESSURE_ANGLE = 1.5, 18, math.radians(20)
PITCH_RADIUS = MODULE * TEETH / 2
BACKLASH = 0.15
FLANK_GAP = 0.003  # the driving flanks touch, and the spline that stands for the involute stays out of the rack

PINION_X, PINION_Z = 50.0, 190.0
FRONT = PINION_X + 34.5  # of the support, and the back of the rack
RAM_X = FRONT - 8
RAM_END = 110.0
HALF_WIDTH = 27.0  # of the support
JOURNAL = 17.0  # radius; the pinion passes through this bore
RUNNING_PLAY = 0.025
END_PLAY = 0.2
LEVER = Vector(math.sin(math.radians(40)), 0, math.cos(math.radians(40)))
LEVER_SEAT = Vector(PINION_X, -40, PINION_Z) + LEVER * 17
LEVER_LENGTH = 150.0

COLOURS = {
    (0.16, 0.36, 0.58): ("Foot", "Support"),
    (0.80, 0.62, 0.25): ("Cover", "Pinion", "Button"),
    (0.75, 0.12, 0.10): ("Knob",),
    (0.20, 0.20, 0.22): ("Screw",),
}
STEEL = (0.74, 0.76, 0.79)


def _box(low: Point, high: Point) -> Part.Shape:
    return Part.makeBox(*(Vector(*high) - Vector(*low)), Vector(*low))


def _rod(diameter: float, length: float, at: Point | Vector, axis: Vector) -> Part.Shape:
    return Part.makeCylinder(diameter / 2, length, Vector(*at), axis)


def _face(corners: Iterable[Point]) -> Part.Face:
    points = [Vector(*corner) for corner in corners]
    return Part.Face(Part.makePolygon([*points, points[0]]))


def _placed(shape: Part.Shape, at: Point | Vector, axis: Vector) -> Part.Shape:
    """Another occurrence of a shape drawn along z."""
    return shape.transformed(App.Placement(Vector(*at), App.Rotation(Z, axis)).toMatrix())


def _turned(*outline: tuple[float, float]) -> Part.Shape:
    """A body of revolution about z, from the (radius, height) corners of its outside."""
    corners = [(0, outline[0][1]), *outline, (0, outline[-1][1])]
    return _face((radius, 0, height) for radius, height in dict.fromkeys(corners)).revolve(Vector(), Z, 360)


def _drilled(diameter: float, depth: float, at: Point | Vector, axis: Vector) -> Part.Shape:
    """A blind hole with the point of a 118° drill."""
    radius = diameter / 2
    return _placed(_turned((radius, 0), (radius, depth), (0, depth + radius / math.tan(math.radians(59)))), at, axis)


def _socket(across_flats: float, start: float, depth: float) -> Part.Shape:
    radius = across_flats / math.sqrt(3)
    turns = [step * math.pi / 3 for step in range(6)]
    return _face((radius * math.cos(turn), radius * math.sin(turn), start) for turn in turns).extrude(Z * depth)


def _rounded(shape: Part.Shape, radius: float, direction: Vector) -> Part.Shape:
    """A block with its edges along one direction rounded."""
    return shape.makeFillet(radius, [edge for edge in shape.Edges if abs(edge.tangentAt(0).dot(direction)) > 0.99])


def _solid(shape: Part.Shape) -> Part.Shape:
    (solid,) = shape.removeSplitter().Solids
    return solid


@cache
def _cap_screw(diameter: int, length: float) -> Part.Shape:
    """The head bears on z = 0 and the shank runs along +z."""
    size, radius, chamfer = SIZES[diameter], diameter / 2, diameter / 10
    head = size.head / 2
    outline = [(head - chamfer, -diameter), (head, chamfer - diameter), (head, 0), (radius, 0)]
    body = _turned(*outline, (radius, length - chamfer), (radius - chamfer, length))
    return _solid(body.cut(_socket(size.socket, -diameter, size.socket_depth)))


@cache
def _washer(diameter: int) -> Part.Shape:
    bore, outside = (_rod(size, WASHER_THICKNESS, (0, 0, 0), Z) for size in SIZES[diameter].washer)
    return _solid(outside.cut(bore))


def _set_screw() -> Part.Shape:
    """ISO 4026 M8x16, with its flat point on z = 0."""
    return _solid(_turned((3.3, -16), (4, -15.3), (4, -1.25), (2.75, 0)).cut(_socket(4, -16, 5)))


def _foot() -> Part.Shape:
    plate = _rounded(_box((-45, -55, 0), (125, 55, 20)), 16, Z)
    plate = plate.makeChamfer(2, [edge for edge in plate.Edges if edge.BoundBox.ZMin > 19])
    boss = _turned((34, 20), (28, 26), (28, 58), (26, 60))
    table = _placed(_turned((32, 20), (32, 25), (31, 26)), (RAM_X, 0, 0), Z)
    holes = [_rod(30, 50, (0, 0, 10), Z), _rod(SIZES[8].tap_drill, 30, (0, 0, 42), -X), _rod(14, 26, (RAM_X, 0, 0), Z)]
    holes += [_rod(9, 20, (x, y, 0), Z) for x in (-29, 109) for y in (-39, 39)]
    return _solid(plate.fuse([boss, table]).cut(holes))


def _column() -> Part.Shape:
    flat = _box((-16, -10, 34), (-13.5, 10, 50))
    return _solid(_turned((14, 10), (15, 11), (15, 298), (13, 300)).cut(flat))


def _support() -> Part.Shape:
    low, high = PINION_Z - 32, PINION_Z + 32
    ears = _rounded(_box((-42, -18, low), (0, 18, high)), 6, Y)
    body = _box((0, -HALF_WIDTH, low), (FRONT, HALF_WIDTH, high)).fuse([_rod(2 * HALF_WIDTH, 64, (0, 0, low), Z), ears])
    cuts = [
        _rod(30, 64, (0, 0, low), Z),
        _box((-42, -1.5, low), (0, 1.5, high)),
        _rod(2 * JOURNAL, 2 * HALF_WIDTH, (PINION_X, -HALF_WIDTH, PINION_Z), Y),
        # The teeth push the rack against the cover, so its play is on this side.
        _box((FRONT - 16 - 2 * RUNNING_PLAY, -12, low), (FRONT, 12, high)),
        _box((PINION_X + 10, -10, low), (FRONT, 10, high)),
    ]
    for side in (-1, 1):
        on_slit = (-31, 0, PINION_Z + 16 * side)
        cuts += [_rod(SIZES[8].clearance, 18, on_slit, -Y), _rod(SIZES[8].tap_drill, 18, on_slit, Y)]
        cuts.append(_drilled(SIZES[6].tap_drill, 13.5, (FRONT, 19 * side, PINION_Z), -X))
    return _solid(body.cut(cuts))


def _cover() -> Part.Shape:
    plate = _rounded(_box((FRONT, -HALF_WIDTH, PINION_Z - 28), (FRONT + 8, HALF_WIDTH, PINION_Z + 28)), 6, X)
    return _solid(plate.cut([_rod(SIZES[6].clearance, 8, (FRONT, y, PINION_Z), X) for y in (-19, 19)]))


def _rack() -> Part.Shape:
    """A bar that slides in the support, with its teeth on a narrower rib."""
    top, pitch, slope = 275.0, math.pi * MODULE, math.tan(PRESSURE_ANGLE)
    tip, root = (PINION_X + PITCH_RADIUS + MODULE * depth for depth in (-1, 1.25))
    at_tip, at_root = pitch / 4 + MODULE * slope, pitch / 4 - 1.25 * MODULE * slope  # half widths of a space
    corners = [(FRONT - 16, RAM_END + 20), (tip, RAM_END + 26.5)]
    for step in range(-10, 18):
        middle = PINION_Z + step * pitch + BACKLASH / 2 - FLANK_GAP
        corners += [(tip, middle - at_tip), (root, middle - at_root), (root, middle + at_root), (tip, middle + at_tip)]
    rib = _face((x, -8, z) for x, z in [*corners, (tip, top), (FRONT - 16, top)]).extrude(Y * 16)
    bar = _box((FRONT - 16, -12, RAM_END), (FRONT, 12, top))
    return _solid(bar.fuse(rib).cut(_drilled(SIZES[6].tap_drill, 15, (RAM_X, 0, RAM_END), Z)))


def _button() -> Part.Shape:
    """18 high below z = 0, counterbored for a screw that grips 10."""
    body = _turned((11, -18), (15, -12), (15, -1), (14, 0))
    return _solid(body.cut([_rod(11, 8, (0, 0, -18), Z), _rod(SIZES[6].clearance, 18, (0, 0, -18), Z)]))


def _pinion() -> Part.Shape:
    """An involute spur gear along z, with a tooth and the keyway towards +x."""
    base, tip, root = PITCH_RADIUS * math.cos(PRESSURE_ANGLE), PITCH_RADIUS + MODULE, PITCH_RADIUS - 1.25 * MODULE
    at_base = (math.pi * MODULE / 2 - BACKLASH) / (2 * PITCH_RADIUS) + math.tan(PRESSURE_ANGLE) - PRESSURE_ANGLE
    rolls = [math.sqrt((tip / base) ** 2 - 1) * step / 8 for step in range(9)]
    involute = [(base * math.hypot(1, roll), at_base - roll + math.atan(roll)) for roll in rolls]

    def polar(radius: float, angle: float) -> Vector:
        return Vector(radius * math.cos(angle), radius * math.sin(angle), -10)

    curves, step = [], 2 * math.pi / TEETH
    for middle in (tooth * step for tooth in range(TEETH)):
        rising, falling = ([polar(radius, middle + side * half) for radius, half in involute] for side in (-1, 1))
        start, end, following = (polar(root, middle + angle) for angle in (-at_base, at_base, step - at_base))
        flanks = [Part.BSplineCurve(), Part.BSplineCurve()]
        flanks[0].interpolate(rising)
        flanks[1].interpolate(falling[::-1])
        curves += [Part.LineSegment(start, rising[0]), flanks[0], Part.Arc(rising[-1], polar(tip, middle), falling[-1])]
        curves += [
            flanks[1],
            Part.LineSegment(falling[0], end),
            Part.Arc(end, polar(root, middle + step / 2), following),
        ]
    blank = Part.Face(Part.Wire([curve.toShape() for curve in curves])).extrude(Z * 20)
    return _solid(blank.cut([_rod(14, 20, (0, 0, -10), Z), _box((0, -2.5, -10), (9.3, 2.5, 10))]))


def _key() -> Part.Shape:
    """DIN 6885 A 5x5x16, where it sits in a shaft along z."""
    return _solid(_box((4, -2.5, -5.5), (9, 2.5, 5.5)).fuse([_rod(5, 5, (4, 0, z), X) for z in (-5.5, 5.5)]))


def _on_pinion_axis(shape: Part.Shape) -> Part.Shape:
    return _placed(shape, (PINION_X, 0, PINION_Z), Y)


def _shaft() -> Part.Shape:
    """The lever's hub, one journal, and the pinion's seat."""
    journal = JOURNAL - RUNNING_PLAY
    hub = [(18, -53), (20, -51), (20, -HALF_WIDTH), (journal, -HALF_WIDTH)]
    body = _turned(*hub, (journal, -10), (7, -10), (7, 24.5), (6.5, 25))
    body = _on_pinion_axis(body.cut([_key(), _drilled(SIZES[6].tap_drill, 14, (0, 0, 25), -Z)]))
    return _solid(body.cut([_rod(19, 5, LEVER_SEAT, LEVER), _drilled(M10_TAP_DRILL, 21, LEVER_SEAT, -LEVER)]))


def _end_cap() -> Part.Shape:
    """The other journal. Its screw presses it on the pinion, and its flange stays clear of the support."""
    journal, flange = JOURNAL - RUNNING_PLAY, HALF_WIDTH + END_PLAY
    body = _turned((journal, 10), (journal, flange), (20, flange), (20, 33), (18, 35))
    return _solid(body.cut([_rod(14, 17, (0, 0, 10), Z), _rod(SIZES[6].clearance, 25, (0, 0, 10), Z)]))


def _lever() -> Part.Shape:
    """A tapered rod with an M10 spigot at each end."""
    end = LEVER_LENGTH
    foot = [(4.2, -16), (5, -15.2), (5, 0), (8, 0), (8, 14)]
    return _solid(_turned(*foot, (6.5, end), (5, end), (5, end + 15.2), (4.2, end + 16)))


def _knob() -> Part.Shape:
    ball = Part.makeSphere(18, Z * 15.5).cut(_box((-20, -20, -5), (20, 20, 0)))
    return _solid(ball.cut(_drilled(M10_TAP_DRILL, 21, (0, 0, 0), Z)))


def shapes() -> dict[str, Part.Shape]:
    """Each part by name, in its place. Equal fasteners are occurrences of one shape."""
    parts = {
        "Foot": _foot(),
        "Column": _column(),
        "SetScrew": _placed(_set_screw(), (-13.5, 0, 42), X),
        "Support": _support(),
        "Cover": _cover(),
        "Rack": _rack(),
        "Button": _placed(_button(), (RAM_X, 0, RAM_END), Z),
        "ButtonScrew": _placed(_cap_screw(6, 20), (RAM_X, 0, RAM_END - 10), Z),
        "Shaft": _shaft(),
        "Key": _on_pinion_axis(_key()),
        "Pinion": _on_pinion_axis(_pinion()),
        "EndCap": _on_pinion_axis(_end_cap()),
        "EndCapScrew": _placed(_cap_screw(6, 20), (PINION_X, 35, PINION_Z), -Y),
        "Lever": _placed(_lever(), LEVER_SEAT, LEVER),
        "Knob": _placed(_knob(), LEVER_SEAT + LEVER * LEVER_LENGTH, LEVER),
    }
    for number, side in enumerate((-1, 1), 1):
        for name, diameter, length, seat, axis in (
            ("Clamp", 8, 35, Vector(-31, -18, PINION_Z + 16 * side), Y),
            ("Cover", 6, 20, Vector(FRONT + 8, 19 * side, PINION_Z), -X),
        ):
            under_head = seat - axis * WASHER_THICKNESS
            parts[f"{name}Washer{number}"] = _placed(_washer(diameter), under_head, axis)
            parts[f"{name}Screw{number}"] = _placed(_cap_screw(diameter, length), under_head, axis)
    return parts


def _colour(name: str) -> Point:
    kind = "Screw" if "Screw" in name else name
    return next((colour for colour, kinds in COLOURS.items() if kind in kinds), STEEL)


def build() -> App.Document:
    """A new document with one object for each part, named as in `shapes`."""
    document = App.newDocument("Press")
    for name, shape in shapes().items():
        part = document.addObject("Part::Feature", name)
        part.Shape = shape
        if App.GuiUp:
            part.ViewObject.ShapeColor = _colour(name)
            part.ViewObject.LineWidth = 1
            part.ViewObject.Deviation = 0.05
    document.recompute()
    if App.GuiUp:
        import FreeCADGui

        view = FreeCADGui.getDocument(document.Name).ActiveView
        view.setCameraOrientation(App.Rotation(Z, 50).multiply(App.Rotation(X, 68)).Q)
        view.fitAll()
    return document


def main() -> None:
    from freecad import asmsemantics
    from freecad.asmsemantics.analysis.summary import summary

    parser = argparse.ArgumentParser(description="Build the example press, analyse it and print the result.")
    parser.add_argument("path", nargs="?", help="save the document here, as FCStd")
    path = parser.parse_args([] if App.GuiUp else None).path  # a macro's arguments would be FreeCAD's own
    document = build()
    if path:
        try:
            document.saveAs(path)
        except (OSError, RuntimeError, ValueError) as error:
            parser.exit(2, f"{path}: cannot be written: {error}\n")
    print(summary(asmsemantics.analyze(document).to_dict()))


if __name__ == "__main__":
    main()
