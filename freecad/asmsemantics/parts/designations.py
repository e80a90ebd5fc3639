"""What to order: the standard's name where the dimensions fit one, else plain words."""

from __future__ import annotations

from collections.abc import Mapping

from ..data import fasteners, threads
from ..data.fasteners import millimetre_text

_NOUNS = {
    "o_ring": "O-ring",
    "insert": "threaded insert",
    "snap_ring": "snap ring",
    "e_clip": "E-clip",
    "g_ring": "G ring",
    "set_screw": "set screw",
    "torx": "Torx screw",
    "rack": "rack",
}
_SIZES = {
    "washer": ("inner_diameter", "outer_diameter", "thickness"),
    "circlip": ("inner_diameter", "outer_diameter", "thickness"),
    "o_ring": ("inner_diameter", "chord_diameter"),
    "bearing": ("inner_diameter", "outer_diameter", "width"),
    "key": ("width", "height", "length"),
    "pin": ("nominal_diameter", "length"),
    "rivet": ("nominal_diameter", "length"),
}


def noun(category: str, subtype: str | None, head: str | None = None) -> str:
    """Such as "socket cap screw", "slotted countersunk screw" or "E-clip"."""
    name = _NOUNS.get(category, category)
    if subtype not in (None, "other"):
        name = _NOUNS.get(subtype, f"{subtype.replace('_', ' ')} {name}")
    if head and subtype in ("torx", "cross_recess", "slotted", "other"):
        head = head.replace("_", " ") + ("" if head.endswith("countersunk") else " head")
        return name.replace("screw", f"{head} screw")
    return name


def size(category: str, dimensions: Mapping[str, float]) -> str:
    """Such as "M6x20", "8x7x40" or "m2 z20"; empty where the dimensions do not tell."""
    if category == "gear":
        parts = (("m", dimensions.get("module")), ("z", dimensions.get("teeth")))
        return " ".join(f"{letter}{round(value, 3):g}" for letter, value in parts if value)
    names = _SIZES.get(category)
    if names is None:
        diameter = dimensions.get("nominal_diameter")
        thread = threads.of_size(diameter, dimensions.get("pitch")) if diameter else None
        if thread and abs(dimensions.get("pitch", thread.pitch) / thread.pitch - 1) <= 0.02:
            return fasteners.size_text(thread, dimensions.get("length"))
        names = ("nominal_diameter", "length")
    return "x".join(millimetre_text(dimensions[name]) for name in names if name in dimensions)


def designation(
    category: str,
    subtype: str | None,
    dimensions: Mapping[str, float],
    standard: str | None = None,
    head: str | None = None,
) -> str:
    return f"{standard or noun(category, subtype, head)} {size(category, dimensions)}".strip()
