"""A screw in a nut or a hole of another size."""

from __future__ import annotations

from collections.abc import Iterator

from ...data import threads
from ...model.stacks import Layer, Seating, Shank
from ...model.wording import mm
from ..design import Design
from ..faults import Fault
from .naming import named, or_rework


def check(design: Design, seating: Seating) -> Iterator[Fault]:
    shank = seating.shank
    for layer in seating.stack.layers:
        size = layer.nut.dimensions["nominal_diameter"] if layer.nut else layer.bore
        if (
            size
            and not (layer.tapped and layer.engaged(shank.length) > 0)
            and (mismatch := _mismatch(design, seating, layer, size))
        ):
            message, place = f"{named(design, shank)} {mismatch}", shank.at(max(layer.start, 0.0))
            figures, shown = (
                {"nominal_diameter": shank.diameter, "bore": size},
                design.overlap_ids(shank.component, layer.component),
            )
            # One wrong size of nut is one mistake, whatever screws it is on.
            parts, repeats = (shank.component, layer.component), (shank.diameter, size) if layer.nut else None
            yield Fault("size_mismatch", "error", parts, message, place, figures, shown, repeats=repeats)


def _mismatch(design: Design, seating: Seating, layer: Layer, size: float) -> str | None:
    shank, part = seating.shank, design.label(layer.component)
    if layer.nut and layer in seating.misfit_nuts:
        actual = thread.name if (thread := threads.of_size(size)) else mm(size)
        return f"is in {part}, which is {actual}. Use the {shank.size()} {layer.nut.category}."
    if seating.bites[layer] == "too_small" and layer.engaged(shank.length) > shank.pitch:
        is_anchor = layer is seating.anchor
        fits = threads.fitting(size, ("minor", "tap_drill"), 0.03)
        tapped = [fit for fit in fits if not shank.thread or fit.thread.system == shank.thread.system]
        hole = f"the {tapped[0].thread.name} tapped hole" if tapped and is_anchor else f"a Ø{mm(size)} hole"
        drill = shank.thread and (shank.thread.tap_drill if is_anchor else shank.thread.clearance_holes[1])
        drill = None if design.is_bought(layer.component) else drill
        return f"is in {hole} of {part}. {f'Drill Ø{mm(drill)}, or use' if drill else 'Use'} a thinner screw."
    if seating.anchor is None and layer is seating.stack.layers[-1] and (larger := _larger_thread(shank, layer)):
        rework = or_rework(design, layer.component, f"tap the hole {shank.size()}")
        return f"is loose in the {larger} tapped hole of {part}. Use {larger}{rework}"
    return None


def _larger_thread(shank: Shank, layer: Layer) -> str | None:
    """The thread for which the hole at the tip was drilled, if it is no clearance hole for the shank."""
    if not layer.bore or layer.bore < 1.02 * shank.diameter or shank.length > layer.end or not shank.thread:
        return None
    if threads.is_clearance_hole(layer.bore, shank.diameter):
        return None
    return next((t.name for t in threads.tapped_at(layer.bore) if t.system == shank.thread.system), None)
