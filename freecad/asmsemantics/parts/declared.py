"""What geometry cannot tell and the file may: a plain thread's system, pitch and hand, and its exact standard."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ..data import fasteners, threads
from ..data.bought import vocabulary
from ..data.threads import Thread
from ..formats import callouts
from ..model import designations
from ..model.assembly import Component
from ..model.kinds import FEMALE_THREADED, SIZED_BY_THREAD, THREADED
from ..model.parts import StandardPart
from ..model.wording import plain_words
from .verdict import LIKELY

# Any block with a hole may be called a nut, and any rod a screw.
_NAMED = ("screw", "washer")


@dataclass(frozen=True, slots=True)
class _Statement:
    by: str
    thread: Thread
    pitch: float | None
    left_handed: bool


def as_declared(part: StandardPart, component: Component) -> StandardPart:
    """A statement counts only where it suits what was measured."""
    if part.category in SIZED_BY_THREAD and "nominal_diameter" in part.dimensions:
        for stated in _statements(component, part.category):
            part = _with_thread(_in_its_system(part, stated), stated)
    named = (code for text in (component.declared.standard, *component.names) for code in callouts.standards_in(text))
    if part.standard and (variant := next((c for c in named if c in fasteners.variants(part.standard)), None)):
        name, why = part.designation.replace(part.standard, variant), "Of the standards with this shape, it is named as"
        return replace(part.because(why, variant), standard=variant, designation=name)
    return part


def settled_by_name(readings: Sequence[StandardPart], component: Component) -> StandardPart | None:
    """The reading of a plain shape that its name calls it: "rail screw" and "M4x10" do, and "screw bar" does not."""
    for name in component.names if readings else ():
        words, callout = re.findall(r"[^\W\d_]{3,}", name), callouts.parse(name)
        noun = callouts.category_in(words[-1]) if words else "screw" if callout and callout.length else None
        for part in readings:
            is_called = part.category == noun and part.category in _NAMED and part.subtype != "set_screw"
            if is_called and not _names_a_lead_screw(name) and (not callout or callouts.could_be(part, callout.thread)):
                return replace(part.because("Its name says so", name), confidence=LIKELY, why_not=())
    return None


def _names_a_lead_screw(name: str) -> bool:
    wordings = vocabulary().of_kinds
    return any(
        kind == "lead_screw" and how == "words" and said.search(plain_words(name)) for kind, how, said in wordings
    )


def _statements(component: Component, category: str) -> Iterator[_Statement]:
    """The most reliable first."""
    declared = component.declared
    named = threads.named(declared.thread.removesuffix("in"))
    if named or declared.pitch or declared.left_handed:
        # A custom size of the Fasteners workbench has no name.
        pitch = declared.pitch or (named.pitch if named else None)
        for thread in (named,) if named else threads.coarse_threads():
            yield _Statement("its properties", thread, pitch, declared.left_handed)
    for hole in declared.holes:
        if hole.thread and hole.thread.major and (tapped := threads.of_size(hole.thread.major)):
            yield _Statement("its Hole feature", tapped, hole.thread.pitch, hole.thread.left_handed)
    for name in component.names:
        if (callout := callouts.parse(name)) and callouts.category_in(name) in (None, category):
            # A metric size without a pitch means the coarse one.
            yield _Statement(name, callout.thread, callout.pitch or callout.thread.pitch, callout.left_handed)


def _in_its_system(part: StandardPart, stated: _Statement) -> StandardPart:
    """M5 and #10, or M6 and 1/4, differ by less than the ways of drawing them. Only a standard's shape is sure."""
    guessed, thread = threads.of_size(part.dimensions["nominal_diameter"]), stated.thread
    is_guess = not part.standard and part.pitch_source in (None, "assumed") and stated.by != "its properties"
    if not is_guess or not guessed or guessed.size == thread.size or not callouts.could_be(part, thread):
        return part
    # A shank says more than a bore, which is drawn at the core as often as not.
    if guessed.system == thread.system and part.category not in FEMALE_THREADED:
        return part
    dimensions = {**part.dimensions, "nominal_diameter": thread.major}
    dimensions |= {"pitch": round(thread.pitch, 4)} if "pitch" in dimensions else {}
    part = part.because(f"It is {thread.size}, and not {guessed.size}, by", stated.by)
    return designations.renamed(replace(part, dimensions=dimensions))


def _with_thread(part: StandardPart, stated: _Statement) -> StandardPart:
    if part.category not in THREADED or abs(part.dimensions["nominal_diameter"] / stated.thread.major - 1) > 0.005:
        return part
    if stated.pitch and part.pitch_source == "assumed":
        part = designations.with_pitch(part.because("The pitch is declared by", stated.by), stated.pitch)
    if stated.left_handed and not part.left_handed:
        part = replace(part.because("The left hand is declared by", stated.by), left_handed=True)
        part = designations.renamed(part, part.standard)
    return part
