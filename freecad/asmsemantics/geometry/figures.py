"""Numbers as people draw and compare them."""

import math

from ..data.threads import INCH


def is_multiple(length: float, step: float, within: float = 0.02) -> bool:
    return abs(math.remainder(length, step)) < within


def is_inch_figure(length: float) -> bool:
    """Whether a length is in sixteenths of an inch, and in no whole or half millimetres."""
    return is_multiple(length, INCH / 16) and not is_multiple(length, 0.5)


def significant(value: float, digits: int = 6) -> float:
    """Rounded, so that equal parts tie in an order whatever the noise in their last digits."""
    return float(f"{value:.{digits}g}")
