"""Racks: a row of straight-sided teeth at an even pitch."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from ...geometry.boxes import enclosing
from ...geometry.frames import Frame, cross, unit
from ...geometry.grouping import grouped
from ...geometry.solid import Face, Solid
from ...model.parts import StandardPart
from ...model.verdicts import Evidence
from ...shapes.outline import Outline
from ...shapes.teeth import DEPTHS, LEAST_TEETH
from ..verdict import CERTAIN, CLEAR, ratio, verdict
from .gears import standard_module


def rack(solid: Solid) -> Iterator[StandardPart]:
    facing = grouped((tuple(face.outward.round(3).tolist()), face) for face in solid.faces if face.kind == "plane")
    sets = sorted((faces for faces in facing.values() if len(faces) >= LEAST_TEETH - 1), key=len, reverse=True)
    for left, right in combinations(sets[:6], 2):
        # Teeth cut into a larger part leave it a custom part.
        if len(left) + len(right) >= 0.25 * len(solid.faces) and (found := _between(solid, left, right)):
            yield found
            return


def _between(solid: Solid, left: list[Face], right: list[Face]) -> StandardPart | None:
    first, second = (faces[0].normal(faces[0].boundary[:1])[0] for faces in (left, right))
    angle = math.degrees(math.asin(min(1.0, math.hypot(*(first + second)) / 2)))
    if not (pressure := ratio("Pressure angle in degrees", angle, 14, 26)) or abs(len(left) - len(right)) > 1:
        return None
    across, up = unit(first - second), unit(first + second)
    middles = np.array([(face.boundary.min(axis=0) + face.boundary.max(axis=0)) / 2 for face in left])
    steps = np.diff(np.sort(middles @ across))
    pitch = float(np.median(steps))
    if pitch < 0.1 or np.mean(np.abs(steps - pitch) < 0.02 * pitch) < 0.75:
        return None
    module = pitch / math.pi
    depth = float(np.median([np.ptp(face.boundary @ up) for face in left]))
    # Fillets at the roots take some of the flank.
    if not (deep := ratio("Depth of the teeth in modules", depth / module, DEPTHS[0] - 0.1, DEPTHS[1])):
        return None
    # The row's own direction, which on a helical rack is not square to the teeth.
    order = np.argsort(middles @ across)
    along = unit(middles[order[-2]] - middles[order[1]])
    frame, sizes = enclosing(solid.edge_points, Frame(np.array((up, cross(along, up), along)).T, solid.center))
    if sizes[0] > 25 * module or len(left) * pitch < 0.6 * sizes[2]:
        return None
    exact = standard_module(module)
    dimensions = {"teeth": min(len(left), len(right)), "module": exact or module}
    dimensions |= {"height": sizes[0], "width": sizes[1], "length": sizes[2]}
    evidence = (Evidence("It has a row of teeth at an even pitch", pitch, unit="mm"), pressure, deep)
    return verdict(Outline(solid, frame), "gear", "rack", dimensions, CERTAIN if exact else CLEAR, evidence)
