"""What a clamping screw or a set screw holds."""

from __future__ import annotations

import math
from itertools import pairwise

from ..geometry.frames import Array
from ..geometry.lines import distance_to_line
from ..model.interfaces import Cylindrical, Planar
from ..model.stacks import Layer, Shank
from .scene import Scene

_REACH = 4.0  # diameters of the screw, from its axis to what it grips


def is_pressed_home(scene: Scene, shank: Shank, host: str, part: str) -> bool:
    """Whether the tapped part itself takes the push of the tip, so that the part is wedged."""
    return any(
        isinstance(interface, Cylindrical) or (interface.normals_out_of(host) @ shank.axis).min() < -0.3
        for interface in scene.interfaces.between(host, part)
    )


def gripped(scene: Scene, shank: Shank, clamp: str, slit: float) -> tuple[str, ...]:
    """The parts that lie between the jaws of a slit at this station."""
    middle, play = shank.at(slit), scene.conventions.screws.seat_gap
    distances: dict[str, float] = {}
    jaws: dict[str, set[bool]] = {}  # for each part, the ways along the screw in which the clamp pushes it
    for grip in scene.bearing_on(clamp):
        other = grip.other(clamp)
        if other == shank.component:
            continue
        if isinstance(grip, Cylindrical) and grip.shaft == other:
            distances[other] = min(_distance_to_shaft(grip, shank, middle), distances.get(other, math.inf))
        elif isinstance(grip, Planar) and grip.separation <= play:
            push, station = (
                float(grip.normals_out_of(clamp)[0] @ shank.axis),
                float((grip.center - middle) @ shank.axis),
            )
            if abs(push) > 0.4 and push * station < 0:
                jaws.setdefault(other, set()).add(push > 0)
                if len(jaws[other]) == 2 and distances.get(other, math.inf) == math.inf:
                    distances[other] = float(distance_to_line(grip.points, middle, shank.axis).min())
    reach = min(min(distances.values(), default=0.0) + 0.5, _REACH * shank.diameter)
    return tuple(sorted(part for part, distance in distances.items() if distance <= reach))


def _distance_to_shaft(fit: Cylindrical, shank: Shank, slit: Array) -> float:
    """From the slit to a shaft that runs across the screw in a snug bore, which the slit opens; else infinite."""
    radius, offset = max(fit.radii), slit - fit.origin
    is_across = abs(fit.axis @ shank.axis) < 0.2 and abs(offset @ shank.axis) < radius
    margin = 3 * shank.diameter
    is_abreast = fit.span[0] - margin <= offset @ fit.axis <= fit.span[1] + margin
    is_gripped = is_across and is_abreast and fit.separation < 0.05 * radius + 0.1
    return float(distance_to_line(slit, fit.origin, fit.axis)) - radius if is_gripped else math.inf


def between_halves(scene: Scene, shank: Shank, walls: list[Layer]) -> tuple[str, ...]:
    """What two halves of a clamp hold, where the screw draws them together and they do not meet."""
    for a, b in pairwise(walls):
        if b.start - a.end > 0.1 and a.component != b.component:
            slit = (a.end + b.start) / 2
            first = gripped(scene, shank, a.component, slit)
            return tuple(part for part in first if part in gripped(scene, shank, b.component, slit))
    return ()


def hooked(scene: Scene, shank: Shank, plate: str) -> tuple[str, ...]:
    """What a U-bolt or a hook draws against the plate under its nut."""

    def pushed(part: str, sign: int) -> set[str]:
        seats = (seat for seat in scene.bearing_on(part) if seat.separation <= scene.conventions.screws.seat_gap)
        return {
            seat.other(part) for seat in seats if (sign * seat.normals_out_of(part) @ shank.axis).max(initial=0.0) > 0.5
        }

    return tuple(sorted(pushed(shank.component, 1) & pushed(plate, -1)))
