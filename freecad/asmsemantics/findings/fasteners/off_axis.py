"""A fastener that is off the axis of a hole: it is misplaced, or its holes disagree."""

from __future__ import annotations

import math
from collections.abc import Iterator

from ...model.stacks import Layer, Seating, Shank
from ...model.verdicts import Evidence
from ...model.wording import listed, mm
from ..design import Design
from ..faults import Fault
from .naming import to_move_a_hole

_LEAST_TILT = 0.2  # degrees


def check(design: Design, seating: Seating) -> Iterator[Fault]:
    shank, layers, allowed = seating.shank, seating.stack.layers, design.rules.screws.misalignment
    missed = [x for x in layers if x.offset > _play(shank, x) + allowed and x.engaged(shank.length) > 0]
    if not missed:
        return
    worst = max(missed, key=lambda layer: layer.offset - _play(shank, layer))
    parts, play = [layer.component for layer in missed], _play(shank, worst)
    centred = [x for x in layers if x.bore and x.component not in parts and design.category(x.component) != "washer"]
    kind, message = _cause(design, seating, worst, centred)
    # Two patterns that differ are one mistake, although each hole is off by its own amount.
    holed = frozenset(design.shape(x.component) for x in layers if not design.is_hardware(x.component))
    yield Fault(
        kind,
        "error" if kind == "misaligned_holes" else "warning",
        tuple(dict.fromkeys((*parts, *(layer.component for layer in centred), shank.component))),
        message,
        shank.at(max(worst.start, 0.0)),
        {"offset": worst.offset, "play": play},
        tuple(interface for part in parts for interface in design.overlap_ids(shank.component, part)),
        (Evidence("Offset of the hole from the screw", worst.offset, f"at most {mm(play + allowed)}", "mm"),),
        (holed, shank.diameter) if kind == "misaligned_holes" else None,
    )


def _cause(design: Design, seating: Seating, worst: Layer, centred: list[Layer]) -> tuple[str, str]:
    """The kind of finding, and its message."""
    shank, offset = seating.shank, mm(worst.offset)
    name, holed = design.label(shank.component), design.label(worst.component)
    if design.category(worst.component) in ("nut", "washer"):
        return "misplaced_fastener", f"{holed} is {offset} off the axis of {name}. Centre it."
    if (tilt := _tilt(seating)) > _LEAST_TILT:
        return "misplaced_fastener", f"{name} is tilted by {tilt:.1f}° in its holes. Line it up with them."
    # The screw could move over by the play that it has in the other holes.
    spare = min(((layer.bore - shank.drawn) / 2 for layer in centred if layer.bore), default=math.inf)
    if worst.offset > _play(shank, worst) + spare + design.rules.screws.misalignment:
        others = listed(design.label(layer.component) for layer in centred)
        message = f"The hole in {holed} is {offset} off that in {others}, so {name} cannot go through both. "
        return "misaligned_holes", message + to_move_a_hole(design, (layer.component for layer in (worst, *centred)))
    return "misplaced_fastener", f"{name} is {offset} off its hole in {holed}. Centre it."


def _play(shank: Shank, layer: Layer) -> float:
    """The radial play of a shank in a hole."""
    return 0.0 if layer.nut else max(0.0, layer.diameter - shank.drawn) / 2


def _tilt(seating: Seating) -> float:
    """The least angle, in degrees, between the screw and any of its holes."""
    axes = (layer.axis for layer in seating.stack.layers if layer.axis is not None and not layer.nut)
    cosine = max((abs(float(axis @ seating.shank.axis)) for axis in axes), default=1.0)
    return math.degrees(math.acos(min(1.0, cosine)))
