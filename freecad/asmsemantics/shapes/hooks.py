"""Snap hooks: a barb, with a ramp and a catch, on the end of a thin beam."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

from ..geometry.solid import Face, Solid

_SLENDERNESS = 3.0  # the least length of the beam, in thicknesses


@dataclass(frozen=True, eq=False, slots=True)
class Hook:
    height: float  # by which the barb stands out from its beam

    faces: frozenset[int]  # the catch, and those that meet it


def hooks_of(solid: Solid) -> Iterator[Hook]:
    for catch in solid.faces:
        if catch.kind == "plane" and len(catch.edges) == 4:
            beams = (solid.faces[index] for index in catch.neighbours)
            if hook := next(filter(None, (_hook(solid, catch, beam) for beam in beams)), None):
                yield hook


def _hook(solid: Solid, catch: Face, beam: Face) -> Hook | None:
    if beam.kind != "plane" or abs(catch.outward @ beam.outward) > 0.3:
        return None
    back, out = catch.outward, beam.outward
    height = float(((catch.boundary - beam.canonical.origin) @ out).max())
    if height < 0.1 or (length := float(((beam.boundary - catch.canonical.origin) @ back).max())) < 2 * height:
        return None
    beyond = {
        index for near in catch.neighbours if near != beam.index for index in (near, *solid.faces[near].neighbours)
    }
    planes = [solid.faces[index] for index in beyond if solid.faces[index].kind == "plane"]
    has_ramp = any(
        math.cos(math.radians(62)) < face.outward @ out < math.cos(math.radians(8)) and face.outward @ back < 0
        for face in planes
    )
    backs = (float((beam.canonical.origin - face.boundary[0]) @ out) for face in planes if face.outward @ out < -0.98)
    thickness = min((distance for distance in backs if distance > 0), default=math.inf)
    if has_ramp and thickness <= length / _SLENDERNESS:
        return Hook(height, frozenset((catch.index, *catch.neighbours)))
    return None
