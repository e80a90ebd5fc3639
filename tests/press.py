"""The example press, built and analysed once for all tests. Component ids are the names in `examples/press.py`."""

from functools import cache

from examples import press
from tests.scenes import analyze_shapes

CAP_SCREWS = {"ButtonScrew", "EndCapScrew", "CoverScrew1", "CoverScrew2"}
SET_SCREWS = {"SetScrew"}
CLAMPING_SCREWS = {"ClampScrew1", "ClampScrew2"}

# The rigid groups with `release_clamps`. Without it, the first two are one.
FRAME = {"Foot", "Column", "SetScrew"}
SUPPORT = {"Support", "Cover"} | {
    f"{place}{kind}{number}" for place in ("Clamp", "Cover") for kind in ("Screw", "Washer") for number in (1, 2)
}
RACK = {"Rack", "Button", "ButtonScrew"}
LEVER = {"Shaft", "Key", "Pinion", "EndCap", "EndCapScrew", "Lever", "Knob"}

_shapes = cache(press.shapes)


def press_shapes():
    """`{name: solid}`. The dictionary is the caller's own, and the solids are shared."""
    return dict(_shapes())


@cache
def analyzed_press(seed=None, **settings):
    return analyze_shapes(_shapes(), seed, **settings)
