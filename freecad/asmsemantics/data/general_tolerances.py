"""General tolerances of ISO 2768-1, for sizes and angles that have none of their own."""

from __future__ import annotations

from bisect import bisect_left

CLASSES = {"f": "fine", "m": "medium", "c": "coarse", "v": "very coarse"}

# Each range goes up to and includes its limit. The standard leaves out sizes under 0.5 mm and over 4 m, the fine class
# over 2 m and the very coarse one under 3 mm; those take the nearest range that it gives.
_SIZES = (3, 6, 30, 120, 400, 1000, 2000)
_LINEAR = {
    "f": (0.05, 0.05, 0.1, 0.15, 0.2, 0.3, 0.5, 0.5),
    "m": (0.1, 0.1, 0.2, 0.3, 0.5, 0.8, 1.2, 2.0),
    "c": (0.2, 0.3, 0.5, 0.8, 1.2, 2.0, 3.0, 4.0),
    "v": (0.5, 0.5, 1.0, 1.5, 2.5, 4.0, 6.0, 8.0),
}
_LEGS = (10, 50, 120, 400)
_MINUTES = {"f": (60, 30, 20, 10, 5), "m": (60, 30, 20, 10, 5), "c": (90, 60, 30, 15, 10), "v": (180, 120, 60, 30, 20)}


def linear(size: float, grade: str) -> float:
    """Plus or minus so many mm."""
    return _LINEAR[grade][bisect_left(_SIZES, round(size, 3))]


def angular(shorter_leg: float, grade: str) -> float:
    """Plus or minus so many degrees."""
    return _MINUTES[grade][bisect_left(_LEGS, round(shorter_leg, 3))] / 60
