"""Snap hooks: a small barb on a slender beam that has room to give way."""

from __future__ import annotations

import math

import numpy as np

from ..geometry import rays
from ..geometry.frames import Array, Frame, cross, norm
from ..geometry.lines import (
    ROUGHLY,
    are_parallel,
    distance_to_line,
)
from ..geometry.polyhedron import Polyhedron
from ..geometry.sweep import Hit, slide
from ..geometry.tables import tables
from ..model.assembly import Component

_DEEPEST_BARB = 2.0  # mm
_THICKEST_BEAM = 3.0
_SLENDERNESS = 2.0  # the least length of the beam, in thicknesses
_WIDEST_BARB = 30.0
_HOOP_STRAIN = 0.08  # by which a closed ring may stretch over a bead
_MOST_HOOKS = 16
_RAYS = 24
_AHEAD = 0.05


def slide_snapping(
    parts: tuple[Component, Component], shapes: list[Polyhedron], direction: Array, behind: float, first: Hit
) -> Hit | None:
    """Like `slide`, whose hit was `first`, but the hooks of either part give way."""
    for given_way in range(_MOST_HOOKS):
        hit = slide(shapes[0], shapes[1], direction, behind=behind) if given_way else first
        if hit is None:
            return None
        # Each side sees the other come towards it, from where it is now.
        views = (hit.place - hit.amount * direction, direction), (hit.place, -direction)
        for side, (place, ahead) in enumerate(views):
            across = _towards_beam(parts[side], parts[1 - side], place, ahead)
            if across is None or _is_hoop(parts[side], place, parts[1 - side], views[1 - side][0], ahead, across):
                continue
            if (barb := _barb(shapes[side], place, ahead, across)).any():
                shapes[side] = shapes[side].only(~barb)
                break
        else:
            return hit
    return hit


def _towards_beam(hook: Component, catch: Component, place: Array, ahead: Array) -> Array | None:
    """From a barb at the place, the direction in which its beam bends, if it has one."""
    angles = np.arange(_RAYS) * math.tau / _RAYS
    sideways = Frame.along(place, ahead).directions(np.column_stack((np.cos(angles), np.sin(angles), 0 * angles)))
    crossings = _crossings(hook, place + _DEEPEST_BARB / 2 * ahead, sideways)
    near = [(spans[0][0], ray) for ray, spans in enumerate(crossings) if spans and spans[0][0] < _DEEPEST_BARB]
    if not near:
        return None
    across = sideways[min(near)[1]]
    start, end = crossings[min(near)[1]][0]
    thickness = end - start
    if thickness > _THICKEST_BEAM:
        return None
    for share in 0.5, 1.0:
        origin = place + max(share * _SLENDERNESS * thickness, _DEEPEST_BARB / 2) * ahead
        own, theirs = (_crossings(part, origin, across[None])[0] for part in (hook, catch))
        beam = next((span for span in own if span[1] > start), None)
        if not beam or beam[0] > end or beam[1] - beam[0] > 1.5 * thickness:
            return None
        behind = [span[0] for span in (*own, *theirs) if span is not beam and span[1] > beam[1]]
        if min(behind, default=np.inf) - beam[1] < (1 - share / 2) * max(start, 0.2):
            return None
    return across


def _is_hoop(hook: Component, place: Array, catch: Component, met: Array, ahead: Array, across: Array) -> bool:
    """Whether the barb is an unbroken ring, which cannot bend aside, and would have to stretch too far."""
    own, theirs = _rims(hook, place, ahead), _rims(catch, met, ahead)
    if not own or not theirs or any(sweep < 0.99 * math.tau for sweep, _ in own.values()):
        return False
    radii, others = ([radius for radius, _ in rims] for rims in (own, theirs))
    is_outside = (place - next(iter(own.values()))[1]) @ across > 0
    bore, bead = (min(radii), max(others)) if is_outside else (min(others), max(radii))
    return bead > (1 + _HOOP_STRAIN) * bore


def _rims(part: Component, place: Array, axis: Array) -> dict[tuple[float, float], tuple[float, Array]]:
    """The circles about the axis that pass near the place, by radius and level: their angle and their centre."""
    found: dict[tuple[float, float], tuple[float, Array]] = {}
    point, along = part.frame.local(place), axis @ part.frame.rotation
    for circle in (edge.circle for edge in part.solid.edges):
        if circle and are_parallel(circle.axis, along, ROUGHLY):
            offset = point - circle.center
            level, aside = float(offset @ along), float(distance_to_line(point, circle.center, along)) - circle.radius
            if abs(level) < _DEEPEST_BARB / 2 and abs(aside) < _THICKEST_BEAM:
                key = round(circle.radius, 2), round(level, 2)
                center = part.frame.points(circle.center + level * along)
                found[key] = circle.sweep + (found[key][0] if key in found else 0.0), center
    return found


def _crossings(part: Component, origin: Array, directions: Array) -> list[list[tuple[float, float]]]:
    """For each ray, where it is in the material, rising."""
    origins = np.tile(part.frame.local(origin), (len(directions), 1))
    lines = rays.spans(tables(part.solid)[0], origins, directions @ part.frame.rotation)
    return [[span for span in spans if span[1] > _AHEAD] for spans in lines]


def _barb(shape: Polyhedron, place: Array, ahead: Array, across: Array) -> Array:
    """Which triangles (m,) are its leading face."""
    spokes = shape.vertices - place
    close = norm(spokes @ np.column_stack((ahead, across))) < 1.5 * _DEEPEST_BARB
    close &= np.abs(spokes @ cross(ahead, across)) < _WIDEST_BARB
    return close[shape.triangles].all(axis=1) & (shape.normals @ ahead > 0)
