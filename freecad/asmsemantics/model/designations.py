"""What to order: the standard's name where the dimensions fit one, else plain words."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from ..data import fasteners, threads
from ..data.fasteners import millimetre_text
from .parts import StandardPart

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


def noun_of(part: StandardPart) -> str:
    return part.form or noun(part.category, part.subtype, part.head)


def size(category: str, dimensions: Mapping[str, float]) -> str:
    """Such as "M6x20", "8x7x40" or "m2 z20"; empty where the dimensions do not tell.

    A shoulder screw's is "8-M6x16": the shoulder's diameter, the thread, and the shoulder's length.
    """
    if category == "gear":
        parts = (("m", dimensions.get("module")), ("z", dimensions.get("teeth")))
        return " ".join(f"{letter}{round(value, 3):g}" for letter, value in parts if value)
    names = _SIZES.get(category)
    if names is None and (diameter := dimensions.get("nominal_diameter")):
        pitch, length = dimensions.get("pitch"), dimensions.get("shoulder_length", dimensions.get("length"))
        thread = threads.of_size(diameter, pitch)
        if thread and abs((pitch or thread.pitch) / thread.pitch - 1) <= 0.02:
            text, shoulder = fasteners.size_text(thread, length), dimensions.get("shoulder_diameter")
            if category == "screw" and length and not fasteners.is_round_length(thread, length):
                text = f"{thread.name}, drawn {millimetre_text(length)} mm long"
            return f"{fasteners.length_text(thread, shoulder)}-{text}" if shoulder else text
        if other := pitch and threads.other_thread(diameter, pitch):
            return other.name + (f" x {millimetre_text(length)}" if length else "")
    names = names or ("nominal_diameter", "length")
    return "x".join(millimetre_text(dimensions[name]) for name in names if name in dimensions)


def renamed(part: StandardPart, standard: str | None = None) -> StandardPart:
    """The part under the designation that its dimensions give, by this standard or in plain words."""
    name = f"{standard or noun_of(part)} {size(part.category, part.dimensions)}{' LH' * part.left_handed}"
    return replace(part, standard=standard, designation=name.strip())


def with_pitch(part: StandardPart, pitch: float) -> StandardPart:
    """The part with a stated pitch in place of the assumed one."""
    part = replace(part, pitch_source="declared")
    if abs(pitch - part.dimensions["pitch"]) < 1e-3:
        return part
    # Most standards cover the coarse pitch only; inch standards cover both.
    thread = threads.of_size(part.dimensions["nominal_diameter"])
    standard = part.standard if thread and thread.system == "inch" else None
    return renamed(replace(part, dimensions={**part.dimensions, "pitch": round(pitch, 4)}), standard)
