"""Parallel keys: a bar of a standard section, with round or square ends; and Woodruff keys."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...data import fasteners
from ...data.fasteners import Size
from ...data.threads import INCH
from ...geometry.boxes import enclosing
from ...geometry.figures import is_multiple
from ...geometry.frames import Frame, cross, norm, unit
from ...geometry.lines import are_square, part_across
from ...geometry.solid import Face, Solid
from ...geometry.surfaces import Surface
from ...model.parts import StandardPart
from ...model.verdicts import Evidence
from ...shapes.description import shape_of
from ...shapes.outline import Outline
from ..sizing import is_round_figure
from ..verdict import CERTAIN, LIKELY, PLAIN, POSSIBLE, REMOTE, ratio, verdict

_MOST_FACES = 40
# ISO 3912 and DIN 6888: the diameters of the discs from which Woodruff keys are cut.
_DISCS = (4, 7, 10, 13, 16, 19, 22, 25, 28, 32, 45)
_LENGTHS = (8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40, 45, 50, 56, 63, 70, 80, 90, 100, 110, 125, 140, 160)
_FLAT_BAR = {2, 3, 4, 5, 6, 8, 10, 12, 15, 16, 20, 25, 30, 32, 40, 45, 50, 60, 70, 80, 90, 100}  # sides of stock bar
_FORMS = {0: "B", 1: "AB", 2: "A"}  # of DIN 6885, by the number of round ends


@dataclass(frozen=True, eq=False)
class _Bar:
    frame: Frame  # at its middle, along its length
    width: float
    height: float
    length: float
    round_ends: int


def key(solid: Solid) -> Iterator[StandardPart]:
    if len(solid.faces) > _MOST_FACES or not (bar := _bar(solid)):
        return
    holes = [face.canonical for face in solid.faces if face.kind == "cylinder" and face.sense < 0]
    stock = bar.height * (bar.width * bar.length - bar.round_ends * bar.width**2 * (4 - math.pi) / 8)
    filled = ratio("Share of its bar that it fills", solid.volume / stock, 0.8 if holes else 0.95, 1.01)
    slender = ratio("Length over width", bar.length / bar.width, 1.2, 16)
    section = ratio("Height over width", bar.height / bar.width, 0.38, 1.3)
    if not filled or not slender or not section:
        return
    row = _catalogue_row(bar)
    if holes and not (row and _are_for_screws(holes, bar)):
        return
    # A groove or a step, however slight, is there to meet another part, and a key has none.
    if not holes and "concave" in shape_of(solid).convexity.values():
        return
    # The polylines of round ends stop short of their tips.
    length = round(bar.length + 0.002, 2) if bar.round_ends else bar.length
    evidence = (Evidence("It is a bar, with round ends", bar.round_ends, "0 to 2"), filled, slender, section)
    dimensions = {"width": bar.width, "height": bar.height, "length": length}
    standard, size = (row.standard, _size_name(row, bar.round_ends, length)) if row else (None, None)
    outline, confidence = Outline(solid, bar.frame), _confidence(solid, bar, row)
    yield verdict(outline, "key", None, dimensions, confidence, evidence, standard=standard, size=size)


def _are_for_screws(holes: Sequence[Surface], bar: _Bar) -> bool:
    """Keys from 8 mm up have holes for the screws that hold them. A link has its holes in the centres of its ends."""
    reach = max(abs(float(bar.frame.local(hole.origin)[2])) for hole in holes)
    return bool(bar.round_ends) and bar.width >= 8 and len(holes) <= 5 and reach < (bar.length - bar.width) / 2 - 0.2


def _bar(solid: Solid) -> _Bar | None:
    """The bar that a solid is cut from, if its ends are square or half round."""
    if not (frame := _frame(solid)):
        return None
    box, sizes = enclosing(solid.edge_points, frame)
    (height, width, length), (_, across, along) = np.sort(sizes).tolist(), frame.rotation.T[np.argsort(sizes)]
    rounds = (face.canonical for face in solid.faces if face.kind == "cylinder" and face.sense > 0)
    ends = [end for end in rounds if end.radius > 0.4 * height and are_square(end.axis, along)]
    if ends and abs(ends[0].axis @ across) > 0.9:
        height, width = width, height
    if len(ends) > 2 or any(abs(2 * end.radius - width) > 0.03 * width for end in ends):
        return None
    return _Bar(Frame.along(box.origin, along), width, height, length, len(ends))


def _catalogue_row(bar: _Bar) -> Size | None:
    def misfit(row: Size) -> float:
        return abs(row.dimensions["width"] - bar.width) + abs(row.dimensions["height"] - bar.height)

    return next((row for row in fasteners.sizes("key") if misfit(row) < 0.12), None)


def _size_name(row: Size, round_ends: int, length: float) -> str:
    if row.standard.startswith("DIN"):
        return f"{_FORMS[round_ends]} {row.name}x{length:.4g}"
    return f"{row.name}x{fasteners.inch_text(length)}"


def _confidence(solid: Solid, bar: _Bar, row: Size | None) -> float:
    if bar.round_ends:
        return CERTAIN if row else PLAIN if bar.round_ends == 2 and bar.height <= bar.width <= 50 else POSSIBLE
    if not row:
        return REMOTE
    # Any offcut is 6 by 6; little but a key is 8 by 7, has its long edges broken, or is cut to a key's length.
    is_usual = row.standard == "DIN 6885" and row.subtype != "low"
    is_key_steel = is_usual and not {round(bar.width), round(bar.height)} <= _FLAT_BAR
    is_stocked = any(abs(bar.length - each) < 0.02 for each in _LENGTHS) and 2.2 < bar.length / bar.width < 11
    telling = is_key_steel or len(solid.faces) >= 10 or (is_stocked and row.standard == "DIN 6885" and bar.width >= 3)
    return LIKELY if telling and is_round_figure(bar.length) else POSSIBLE


def woodruff_key(solid: Solid) -> Iterator[StandardPart]:
    """A Woodruff key is a segment of a disc, a little less than half of it."""
    rims = [f.surface for f in solid.faces if isinstance(f.surface, Surface) and f.kind == "cylinder" and f.sense > 0]
    if not 4 <= len(solid.faces) <= 12 or not rims:
        return
    rim = max(rims, key=lambda surface: surface.radius)
    down = solid.center - rim.origin
    down = part_across(down, rim.axis)
    if norm(down) < 0.4 * rim.radius:
        return
    frame = Frame(np.array((unit(down), rim.axis, cross(unit(down), rim.axis))).T, rim.origin)
    box, sizes = enclosing(solid.edge_points, frame)
    (height, width, length), diameter = sizes.tolist(), 2 * rim.radius
    deep = ratio("Height over the disc's diameter", height / diameter, 0.33, 0.47)
    thick = ratio("Width over the disc's diameter", width / diameter, 0.14, 0.4)
    angle = 2 * math.acos(max(-1.0, 1 - height / rim.radius))
    filled = solid.volume / (width * rim.radius**2 * (angle - math.sin(angle)) / 2)
    is_inch_disc = is_multiple(diameter, INCH / 8, INCH / 800) and diameter < 13 * INCH / 8
    stocked = is_inch_disc or any(abs(diameter - disc) < 0.05 for disc in _DISCS)
    if deep and thick and stocked and 0.95 < filled < 1.01:
        outline = Outline(solid, Frame.along(box.origin, frame.axis))
        evidence = (Evidence("It is a segment of a disc", diameter, unit="mm"), deep, thick)
        dimensions = {"width": width, "height": height, "length": length}
        yield verdict(outline, "key", None, dimensions, PLAIN, evidence, form="Woodruff key")


def _by_size(face: Face) -> float:
    """A key that sorts the largest faces first. A chamfer is as long as a side, so the area decides."""
    corners = face.boundary - face.boundary.mean(axis=0)
    return -float(np.prod(np.linalg.eigvalsh(corners.T @ corners / len(corners))[1:]))


def _frame(solid: Solid) -> Frame | None:
    """Axes along the normals of the largest plane, and of the largest at right angles to it."""
    planes = sorted((face for face in solid.faces if face.kind == "plane"), key=_by_size)
    normals = [face.surface.axis for face in planes if isinstance(face.surface, Surface)]
    side = next((normal for normal in normals if abs(normal @ normals[0]) < 1e-4), None)
    if side is None or len(normals) < 4:
        return None
    return Frame(np.array((normals[0], side, cross(normals[0], side))).T, solid.center)
