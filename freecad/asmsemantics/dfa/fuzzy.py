"""Fuzzy sets: a value near a threshold belongs in part to both sides."""

from __future__ import annotations

import math

from ..model.dfa import Location

# A threshold is blurred from itself divided by this to itself times this.
SIZE_BLUR = 1.25
RATIO_BLUR = 1.1


def above(value: float, threshold: float, blur: float = SIZE_BLUR) -> float:
    """0 well below the threshold, one half at it, 1 well above. With a blur of 1 the threshold itself is above."""
    if blur == 1 or threshold <= 0 or value <= 0:
        return float(value >= threshold)
    return _ramp(math.log(value / threshold), -math.log(blur), math.log(blur))


def between(value: float, low: float | None, high: float | None, blur: float = SIZE_BLUR) -> float:
    """The degrees in ranges that follow one another add up to 1."""
    return (1.0 if low is None else above(value, low, blur)) - (0.0 if high is None else above(value, high, blur))


def location(ratio: float) -> Location:
    """Where a feature at an end of a rotational part lies, from its depth over the part's diameter (Table 2)."""
    off_end, on_side = _ramp(ratio, 0.1, 0.2), _ramp(ratio, 0.4, 0.5)
    return Location(1 - off_end, off_end - on_side, on_side)


def _ramp(value: float, start: float, end: float) -> float:
    return round(min(1.0, max(0.0, (value - start) / (end - start))), 6)
