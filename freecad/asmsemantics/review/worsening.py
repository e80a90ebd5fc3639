"""Whether a finding's figures have got worse."""

from __future__ import annotations

from ..model.decisions import Figures
from ..model.verdicts import figure_unit
from ..model.wording import words

# A figure may drift by this share, and by the noise of measuring it again.
_DRIFT, _NOISE = 0.05, 0.002
# The way in which a figure gets better. For any other, each change counts as worse.
_BETTER = dict.fromkeys(
    ("volume", "depth", "offset", "excess", "shortfall", "lost_angle", "lost_travel"), -1
) | dict.fromkeys(("engagement", "room", "swing"), 1)
_SIGNS = {"": "", "mm": " mm", "mm3": " mm³", "deg": "°"}


def worse_figure(earlier: Figures, present: Figures) -> str:
    """A clause about the first figure that has changed and not for the better, or ""."""
    for name, before in earlier.items():
        if before is None or (now := present.get(name)) is None:
            continue
        if (now - before) * _BETTER.get(name, 0) <= 0 and abs(now - before) > _DRIFT * abs(before) + _NOISE:
            unit = _SIGNS[figure_unit(name, present)]
            return f"its {words(name)} has gone from {_rounded(before)}{unit} to {_rounded(now)}{unit}"
    return ""


def _rounded(value: float) -> str:
    return f"{value:{'.4g' if abs(value) < 1000 else ',.0f'}}"
