"""Material beside a line where there is no round hole: the sides of a slot, the lips of a T-slot."""

from __future__ import annotations

import math

import numpy as np

from ..geometry.frames import Array, Frame
from ..geometry.lines import ROUGHLY, are_parallel, openings
from ..geometry.rays import flat_crossings
from ..model.assembly import Component

_ANGLES = np.arange(12) * math.pi / 6 + 0.1
_RING = np.stack((np.cos(_ANGLES), np.sin(_ANGLES)), axis=1)


def rings(*radii: float) -> Array:
    return np.concatenate([_RING * radius for radius in radii])


def crossings(
    component: Component, line: Frame, rays: Array, low: float, high: float
) -> list[tuple[float, bool, Array]]:
    """The flat faces across the line between two stations: the station, whether rays (n, 2) enter there, and which."""
    local = component.frame.inverse() @ line
    starts = rays @ local.rotation[:, :2].T + local.origin
    found = [
        (crossing.at, bool(crossing.normal @ local.axis < 0), crossing.hits)
        for crossing in flat_crossings(component.solid, starts, local.axis, low, high)
        if are_parallel(crossing.normal, local.axis, ROUGHLY)
    ]
    return sorted(found, key=lambda crossing: crossing[0])


def walls(component: Component, line: Frame, rays: Array, low: float, high: float) -> list[tuple[float, float]]:
    """The stations between which the component lies on more than one side of the line."""
    found: list[tuple[float, float]] = []
    crossed = crossings(component, line, rays, low, high)
    levels: dict[tuple[float, bool], Array] = {}
    for station, enters, hits in crossed:
        level = round(station, 3), enters
        levels[level] = levels.get(level, False) | hits
    around = [level for level, hits in levels.items() if openings(rays[hits]).max() < math.radians(215)]
    for station, enters in around:
        if enters and not (found and found[-1][1] > station):
            leaving = (
                z
                for (z, entry), hits in levels.items()
                if z > station and not entry and (hits & levels[station, True]).any()
            )
            found.append((station, next(leaving, high)))
        elif not enters and not found:
            found.append((low, station))
        elif not enters and found[-1][1] < station:
            found[-1] = found[-1][0], station
    return found
