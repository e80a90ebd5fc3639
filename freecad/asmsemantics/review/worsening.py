"""Whether a finding's figures have got worse."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

# A figure may drift by this share, and by the noise of measuring it again.
_DRIFT, _NOISE = 0.05, 0.002
_WORSE_WHEN_LARGER = ("volume", "depth", "overlap", "offset", "misalignment", "redundant")
_WORSE_WHEN_SMALLER = ("engagement",)


def worse_figure(earlier: Any, present: Any) -> str:
    """A clause about the first figure that has changed and not for the better, or "". Either may come from a file."""
    if not isinstance(earlier, Mapping) or not isinstance(present, Mapping):
        return ""
    for name, before in earlier.items():
        now = present.get(name)
        if not isinstance(before, int | float) or not isinstance(now, int | float):
            continue
        improved = now < before if name.endswith(_WORSE_WHEN_LARGER) else name in _WORSE_WHEN_SMALLER and now > before
        if not improved and abs(now - before) > _DRIFT * abs(before) + _NOISE:
            return f"its {name.replace('_', ' ')} has gone from {before:.4g} to {now:.4g}"
    return ""
