"""Parallel keys: a bar of a standard section, with round or square ends."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ...data import fasteners
from ...geometry.frames import Frame, cross
from ...geometry.solid import Face, Solid
from ...geometry.surfaces import Surface
from ...model.parts import StandardPart
from ...model.verdicts import Evidence
from ..outline import Outline
from ..sizing import is_round_figure
from ..verdict import CERTAIN, LIKELY, PLAIN, POSSIBLE, REMOTE, ratio, verdict

_MOST_FACES = 40
_FORMS = {0: "B", 1: "AB", 2: "A"}  # of DIN 6885, by the number of round ends


def key(solid: Solid) -> Iterator[StandardPart]:
    if len(solid.faces) > _MOST_FACES or not (frame := _frame(solid)):
        return
    points = frame.local(np.concatenate([edge.points for edge in solid.edges]))
    sizes = np.ptp(points, axis=0)
    order = np.argsort(sizes)
    directions, length = frame.rotation.T[order], float(sizes[order[2]])
    height, width = sizes[order[:2]].tolist()
    cylinders = [(f, f.surface) for f in solid.faces if isinstance(f.surface, Surface) and f.kind == "cylinder"]
    ends = [
        s for face, s in cylinders if face.sense > 0 and s.radius > 0.4 * height and abs(s.axis @ directions[2]) < 0.01
    ]
    if ends and abs(ends[0].axis @ directions[1]) > 0.9:
        height, width = width, height
    if len(ends) > 2 or any(abs(2 * end.radius - width) > 0.03 * width for end in ends):
        return
    holes = [face for face, surface in cylinders if face.sense < 0]
    bar = height * (width * length - len(ends) * width**2 * (4 - math.pi) / 8)
    filled = ratio("Share of its bar that it fills", solid.volume / bar, 0.8 if holes else 0.95, 1.01)
    slender = ratio("Length over width", length / width, 1.2, 16)
    section = ratio("Height over width", height / width, 0.38, 1.3)
    if not filled or not slender or not section:
        return
    rows = fasteners.sizes("key")
    row = next(
        (r for r in rows if abs(r.dimensions["width"] - width) + abs(r.dimensions["height"] - height) < 0.12), None
    )
    # Only keys from 8 mm up have holes, for the screws that hold them.
    if holes and not (row and ends and width >= 8 and len(holes) <= 5):
        return
    if ends:
        confidence = CERTAIN if row else PLAIN if len(ends) == 2 and height <= width <= 50 else POSSIBLE
    elif row:
        # Any offcut is 10 by 10; little but a key is 8 by 7, or has its long edges broken.
        telling = (width != height and round(width) in (8, 14, 18, 22, 28)) or len(solid.faces) >= 10
        confidence = LIKELY if telling and is_round_figure(length) else POSSIBLE
    else:
        confidence = REMOTE
    outline = Outline(solid, Frame.along(frame.points((points.min(axis=0) + points.max(axis=0)) / 2), directions[2]))
    if ends:  # their polylines stop short of the tips
        length = round(length + 0.002, 2)
    size = None
    if row:
        metric = row.standard.startswith("DIN")
        size = f"{_FORMS[len(ends)]} {row.name}x{length:.4g}" if metric else f"{row.name}x{fasteners.inch_text(length)}"
    evidence = (Evidence("It is a bar, with round ends", len(ends), "0 to 2"), filled, slender, section)
    dimensions = {"width": width, "height": height, "length": length}
    yield verdict(
        outline, "key", None, dimensions, confidence, evidence, standard=row.standard if row else None, size=size
    )


def _by_size(face: Face) -> float:
    """The largest first. A chamfer is as long as a side, so the area decides."""
    corners = face.boundary - face.boundary.mean(axis=0)
    return -float(np.prod(np.linalg.eigvalsh(corners.T @ corners / len(corners))[1:]))


def _frame(solid: Solid) -> Frame | None:
    """Along the largest plane, and the largest at right angles to it."""
    planes = sorted((face for face in solid.faces if face.kind == "plane"), key=_by_size)
    normals = [face.surface.axis for face in planes if isinstance(face.surface, Surface)]
    side = next((normal for normal in normals if abs(normal @ normals[0]) < 1e-4), None)
    if side is None or len(normals) < 4:
        return None
    return Frame(np.array((normals[0], side, cross(normals[0], side))).T, solid.center)
