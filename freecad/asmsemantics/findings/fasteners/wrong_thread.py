"""A screw whose thread is not that of its nut or its threaded Hole, by what the file says of the two."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

from ...data import threads
from ...formats import callouts
from ...model.assembly import Component
from ...model.declared import HoleThread
from ...model.parts import StandardPart
from ...model.screw_lengths import SLACK, stock_length
from ...model.stacks import Layer, Seating
from ...model.verdicts import Evidence
from ...model.wording import mm
from ...shapes.description import likeness
from ..design import Design
from ..faults import Fault
from .naming import named

_SURE = 0.9  # the confidence of a shape that fits a standard's row


@dataclass(frozen=True)
class _Stated:
    """What is known of a thread. None is what is only assumed."""

    name: str
    major: float | None
    pitch: float | None
    is_left: bool | None


def check(design: Design, seating: Seating) -> Iterator[Fault]:
    shank, layers = seating.shank, seating.stack.layers
    for layer in layers:
        is_holder = layer in seating.holders or (seating.anchor is None and layer is layers[-1])
        if is_holder and (layer.tapped or layer.nut) and layer.engaged(shank.length) > 0 and not shank.cuts_thread:
            yield from filter(None, [_mismatch(design, seating, layer) or _runs_out(design, seating, layer)])


def _mismatch(design: Design, seating: Seating, layer: Layer) -> Fault | None:
    shank, host = seating.shank, design.assembly[layer.component]
    male = _of_part(design.assembly[shank.component], shank.part, shank.drawn)
    female = _of_hole(design, host, layer.tapped) if layer.tapped else _of_part(host, layer.nut, layer.diameter)
    if layer in seating.misfit_nuts:
        return None
    is_other_size = male.major and female.major and not math.isclose(male.major, female.major, rel_tol=0.005)
    if is_other_size or (layer.tapped and female.major and not threads.could_be_thread(shank.drawn, female.major)):
        difference = "size"
    elif male.pitch and female.pitch and not math.isclose(male.pitch, female.pitch, rel_tol=0.02):
        difference = "pitch"
    elif None not in (male.is_left, female.is_left) and male.is_left != female.is_left:
        difference = "hand"
    else:
        return _unstated_pitch(design, seating, layer, male, female)
    own, other = (f"{each.name}{' left-hand' * bool(each.is_left)}" for each in (male, female))
    message = f"{design.label(shank.component)} is {own}, and the thread in {host.label} is {other}. "
    message += f"They differ in {difference}, so it does not go in. Give both one thread."
    parts, place = (shank.component, host.id), shank.at(max(layer.start, 0.0))
    figures = {"nominal_diameter": shank.diameter, "bore": layer.diameter}
    why = (Evidence(f"Thread in {host.label}", other, own),)
    return Fault(
        "size_mismatch", "error", parts, message, place, figures, design.overlap_ids(shank.component, host.id), why
    )


def _unstated_pitch(design: Design, seating: Seating, layer: Layer, male: _Stated, female: _Stated) -> Fault | None:
    shank = seating.shank
    if male.pitch or not female.pitch or not shank.part or math.isclose(female.pitch, shank.pitch, rel_tol=0.02):
        return None
    message = f"The thread in {design.label(layer.component)} is {female.name}, and nothing says that of "
    message += f"{named(design, shank)}. Put the pitch in its label, or it is ordered with the coarse one."
    return Fault("unstated_pitch", "info", (shank.component, layer.component), message, shank.origin)


def _of_part(component: Component, part: StandardPart | None, drawn: float) -> _Stated:
    """A text counts where the shape could be what it says. A size without a pitch means the coarse one."""
    texts = [text for text in (component.declared.thread, *component.names) if text]
    is_left = component.declared.left_handed or any(each.left_handed for each in map(callouts.parse, texts) if each)
    if part is None:
        return _Stated(f"Ø{mm(drawn)}", None, None, is_left or None)
    size = part.nominal_diameter
    is_sure = bool(part.standard) or part.confidence > _SURE or part.corrected
    pitch = part.dimensions.get("pitch") if part.pitch_source in ("measured", "declared") else None
    thread = threads.of_size(size, pitch)
    if thread and pitch and not component.declared.pitch and not math.isclose(thread.pitch, pitch, rel_tol=0.02):
        pitch = None  # a thread that is modelled for show
    for text in texts:
        callout = callouts.parse(text) if callouts.category_in(text) in (None, part.category) else None
        if callout and (
            callout.fits_diameter(part) if is_sure else threads.could_be_thread(drawn, callout.thread.major)
        ):
            is_whole = callout.length is not None or callout.text.upper() == callout.thread.size
            pitch = pitch or callout.pitch or (callout.thread.pitch if is_whole else None)
            thread = threads.of_size(callout.thread.major, pitch) or callout.thread
            return _Stated(thread.name, thread.major, pitch, is_left)
    return _Stated(thread.name if thread else f"Ø{mm(size)}", size if is_sure else None, pitch, is_left)


def _of_hole(design: Design, host: Component, thread: HoleThread) -> _Stated:
    listed = threads.of_size(thread.major or 0.0, thread.pitch)
    is_listed = listed is not None and math.isclose(listed.pitch, thread.pitch or 0.0, rel_tol=0.02)
    name = (
        listed.name if listed and is_listed else f"{thread.size} {thread.series}".removesuffix(" ISOMetricFineProfile")
    )
    # Whoever mirrors a part does not mean its threads.
    is_mirrored = thread.left_handed and any(
        other is not host
        and any(hole.thread and not hole.thread.left_handed for hole in other.declared.holes)
        and likeness(other.solid, host.solid) != "different"
        for other in design.components
    )
    return _Stated(name, thread.major, thread.pitch, None if is_mirrored else thread.left_handed)


def _runs_out(design: Design, seating: Seating, layer: Layer) -> Fault | None:
    """The screw goes further than the Hole is threaded, or its plain shank goes into the thread."""
    shank, host = seating.shank, design.label(layer.component)
    parts, (low, high) = (shank.component, layer.component), layer.tapped_span
    entry, end = max(layer.bore_span[0], 0.0), min(layer.bore_span[1], shank.length)
    unthreaded = max(0.0, end - high) + max(0.0, low - entry)
    # The first turn of a screw is chamfered.
    if layer.tapped and unthreaded > 0.5 * shank.pitch and (layer.floor is None or shank.length <= layer.floor):
        shorter = stock_length(shank, entry + 0.75 * shank.diameter, math.inf, high) if low <= entry + SLACK else None
        message = f"{named(design, shank)} goes {mm(end - entry)} into {host}, whose Hole is threaded for only "
        message += f"{mm(max(0.0, min(high, layer.bore_span[1]) - max(low, entry)))}. Thread it deeper"
        message += f", or use {shank.size(shorter)}." if shorter and shank.head_diameter else "."
        why = (Evidence("Length of the screw in the hole without thread", unthreaded, "none", "mm"),)
        return Fault("bottoming", "error", parts, message, shank.at(min(high, end)), {"excess": unthreaded}, (), why)
    threaded = shank.part.dimensions.get("thread_length", 0.0) if shank.part and layer is seating.anchor else 0.0
    plain = shank.length - threaded - entry
    if threaded >= 1.5 * shank.diameter and plain > 2 * shank.pitch and seating.is_seated and not seating.is_adjusted:
        message = f"The plain shank of {named(design, shank)} goes {mm(plain)} into the thread of {host}, so it "
        message += "jams before it clamps. Use a shorter screw, or one that is threaded to its head."
        why = (Evidence("Length of the thread", threaded, f"at least {mm(threaded + plain)}", "mm"),)
        shown = design.overlap_ids(shank.component, layer.component)
        return Fault("bottoming", "error", parts, message, shank.at(entry), {"excess": plain}, shown, why)
    return None


def tapped_twice(design: Design, seating: Seating) -> Fault | None:
    """A screw cannot draw two parts together if both are threaded."""
    shank, anchor = seating.shank, seating.anchor
    first = next((layer for layer in seating.holders if layer.tapped), None)
    if seating.function != "cap_screw" or not first or not anchor or first.component == anchor.component:
        return None
    message = f"{named(design, shank)} is threaded into both {design.label(first.component)} and "
    message += f"{design.label(anchor.component)}, so it cannot draw them together. Make the first a clearance hole."
    parts = shank.component, first.component, anchor.component
    return Fault("size_mismatch", "warning", parts, message, shank.at(first.end))
