"""The holes that two parts share: those that are in line, and the move that lines up the rest."""

from __future__ import annotations

import numpy as np

from ...geometry.frames import Array, cross, perpendicular
from ...geometry.lines import are_parallel, distance_to_line
from ...model.assembly import Component
from ...shapes.description import shape_of
from .bounds import Bounds, Nudge, joined, least_step

_IN_LINE = 0.02  # mm
_PLAY = 0.3  # mm by which the clearance of a screw lets two holes shift
_ANGLES = np.linspace(0.0, 2 * np.pi, 16, endpoint=False)


def _holes(component: Component) -> tuple[Array, Array, Array]:
    """The global middles (n, 3), axes (n, 3) and diameters (n,) of its holes."""
    holes = shape_of(component.solid).holes
    middles = np.array([hole.center for hole in holes]).reshape(-1, 3)
    axes = np.array([hole.axis for hole in holes]).reshape(-1, 3)
    diameters = np.array([hole.diameter for hole in holes])
    return component.frame.points(middles), component.frame.directions(axes), diameters


def undrawn_pins(first: Component, second: Component) -> Bounds | None:
    """Holes that are exactly in line show where the author wants the parts, whether or not a pin is drawn in them."""
    (middles, axes, diameters), (places, their_axes, theirs) = _holes(first), _holes(second)
    found = []
    for middle, axis, diameter in zip(middles, axes, diameters) if len(places) else ():
        is_mate = are_parallel(their_axes, axis) & (distance_to_line(places, middle, axis) < _IN_LINE)
        if len(mates := theirs[is_mate & (np.abs(theirs - diameter) < 0.3 * diameter)]):
            play = float(np.abs(mates - diameter).max()) / 2 + min(_PLAY, 0.1 * diameter)
            found.append(Bounds(np.tile(middle, (len(_ANGLES), 1)), _around(axis), np.full(len(_ANGLES), -play)))
    return joined(found) if found else None


def _around(axis: Array) -> Array:
    across = perpendicular(axis)
    return np.outer(np.cos(_ANGLES), across) + np.outer(np.sin(_ANGLES), cross(axis, across))


def lining_up(mover: Component, other: Component, near: Array, allowed: float, farthest: float) -> Nudge | None:
    """The least step that brings the mover's holes within `allowed` of their mates. One of them is at `near`."""
    (middles, axes, diameters), (places, their_axes, _) = _holes(mover), _holes(other)
    if not len(middles) or not len(places):
        return None
    own = int(distance_to_line(near, middles, axes).argmin())
    axis, around = axes[own], _around(axes[own])
    places = places[are_parallel(their_axes, axis)]
    is_of_pattern = are_parallel(axes, axis) & np.isclose(diameters, diameters[own], rtol=0.05)
    points, gaps = [], []
    for middle in middles[is_of_pattern] if len(places) else ():
        distances = distance_to_line(places, middle, axis)
        # Holes that a screw could never share are no mates, but a chance meeting of two grids.
        if distances.min() < 0.5 * diameters[own]:
            points.append(middle)
            gaps.append(around @ (places[distances.argmin()] - middle))
    if not points:
        return None
    bounds = Bounds(np.repeat(points, len(around), axis=0), np.tile(around, (len(points), 1)), np.concatenate(gaps))
    pivot = np.mean(points, axis=0)
    for slack in (0.1 * allowed, allowed):
        for may_turn in (False, True):
            if step := least_step(bounds.eased(slack), pivot, farthest, may_turn)[0]:
                return step
    return None
