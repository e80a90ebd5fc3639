"""Threads that are drawn: as helices, or as a stack of ridges."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ..geometry.grouping import grouped
from .helices import Helix, helices_about
from .outline import Outline, Zone

# Pitch over diameter, from the finest metric thread to a screw for plastics or wood.
_LEAST_PITCH, _MOST_PITCH = 0.02, 0.55
_LEAST_RIDGES = 3


@dataclass(frozen=True, eq=False)
class ModelledThread:
    external: bool
    pitch: float
    low: float  # stations
    high: float
    minor: float  # diameters
    major: float
    zones: tuple[Zone, ...]
    left_handed: bool = False


def find(outline: Outline) -> tuple[ModelledThread, ...]:
    return tuple(_helical(outline) or _stacked(outline))


def _helical(outline: Outline) -> list[ModelledThread]:
    helices = [
        helix
        for helix in helices_about(outline.solid, outline.frame)
        if helix.is_true
        and helix.sweep >= 1
        and not helix.edge.is_seam
        and _LEAST_PITCH < helix.lead / (2 * helix.radius) < 1.6 * _MOST_PITCH
    ]
    groups: list[list[Helix]] = []
    for helix in sorted(helices, key=lambda helix: helix.radius):
        if not groups or helix.radius - groups[-1][-1].radius > 0.9 * helix.lead:
            groups.append([])
        groups[-1].append(helix)
    found = []
    for group in groups:
        pitch = float(np.median([helix.lead for helix in group]))
        group = [helix for helix in group if abs(helix.lead - pitch) < 0.05 * pitch]
        if sum(helix.high - helix.low for helix in group) < _LEAST_RIDGES * pitch:
            continue
        low, high = min(helix.low for helix in group), max(helix.high for helix in group)
        if high - low > 1.2 * pitch:
            thread = _thread(outline, pitch, low, high, group[0].radius, group[-1].radius)
            found.append(replace(thread, left_handed=sum(helix.hand * helix.sweep for helix in group) < 0))
    return found


def _stacked(outline: Outline) -> list[ModelledThread]:
    # Some vendors tilt the ridges, so that they look like a helix.
    sloped = (zone for zone in outline.zones if zone.kind in ("cone", "freeform") and 0.6 < abs(zone.forward) < 0.98)
    flanks = grouped(
        ((round(z.inner, 2), round(z.outer, 2), z.forward > 0), z) for z in sloped if z.wrap > 0.9 * math.tau
    )
    found: dict[bool, ModelledThread] = {}
    for alike in sorted(flanks.values(), key=len):
        steps = np.diff(sorted(zone.low for zone in alike))
        if len(alike) < _LEAST_RIDGES:
            continue
        pitch, first = float(np.median(steps)), alike[0]
        even = np.mean(np.abs(steps - pitch) < 0.03 * pitch) > 0.7
        if even and _LEAST_PITCH < pitch / (2 * first.outer) < _MOST_PITCH and first.outer - first.inner > 0.25 * pitch:
            low, high = min(zone.low for zone in alike), max(zone.high for zone in alike)
            thread = _thread(outline, pitch, low, high, first.inner, first.outer)
            found[thread.external] = thread
    return list(found.values())


def _thread(outline: Outline, pitch: float, low: float, high: float, inner: float, outer: float) -> ModelledThread:
    span = outline.between(low, high)
    external = bool(np.median(outline.outside[span]) < outer + 0.2 * pitch)
    # A sharp crest or root may be no edge of its own; run-outs and chamfers reach a little further.
    zones = tuple(
        zone
        for zone in outline.zones
        if zone.low < high + pitch
        and zone.high > low - pitch
        and (zone.outward > -0.05 if external else zone.outward < 0.05 or zone.kind == "plane")
        and inner - 0.3 * pitch < zone.outer < outer + 0.7 * pitch
        and (zone.kind != "plane" or (not zone.turned and zone.height < 1.5 * pitch and zone.inner > inner - pitch))
        and (zone.inner > inner - 0.7 * pitch or (external and zone.kind == "freeform"))
    )
    return ModelledThread(external, pitch, low, high, 2 * inner, 2 * outer, zones)
