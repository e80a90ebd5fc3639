"""The Hole features that made the holes along a shank."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ..geometry.lines import ROUGHLY, are_coaxial
from ..model.assembly import Component
from ..model.stacks import Layer, Shank


class HoleFeatures:
    """Those of one component, placed."""

    def __init__(self, component: Component) -> None:
        self._holes = component.declared.holes
        self._origins = component.frame.points(np.array([hole.origin for hole in self._holes]))
        self._axes = component.frame.directions(np.array([hole.axis for hole in self._holes]))

    def described(self, shank: Shank, layer: Layer) -> Layer:
        """The layer with the feature that drilled most of it, unless a later one has changed its bore."""
        reach = layer.offset + 0.1 * shank.diameter
        readings = []
        for at in np.flatnonzero(are_coaxial(shank.origin, shank.axis, self._origins, self._axes, reach, ROUGHLY)):
            hole, start = self._holes[at], float((self._origins[at] - shank.origin) @ shank.axis)
            sense = math.copysign(1.0, self._axes[at] @ shank.axis)
            low, high = sorted((start, start + sense * (hole.depth or math.inf)))
            shared = min(high, layer.bore_span[1], shank.length) - max(low, layer.bore_span[0])
            widest = hole.thread.major if hole.thread and hole.thread.major else hole.diameter
            if shared > 0 and 0.9 * hole.diameter < layer.diameter < 1.02 * widest:
                end = start + sense * (hole.thread.depth if hole.thread else 0.0)
                span = min(start, end), max(start, end)
                readings.append(((bool(hole.thread), round(shared, 3), sense), hole, span))
        if not readings:
            return layer
        _, hole, span = max(readings, key=lambda reading: reading[0])
        return replace(layer, feature=hole, tapped_span=span)
