"""Judge every shank by its stack."""

from __future__ import annotations

from ..data import threads
from ..model.decisions import SetFunction
from ..model.stacks import Layer, Shank, Stack
from ..model.verdicts import Evidence
from . import rods, screws, seatings, shanks, stacks
from .scene import Ledger


def judge(ledger: Ledger) -> tuple[list[Stack], list[Stack]]:
    """Enter the screws, studs and rivets. Returns all stacks, and those of them that may be pins."""
    scene = ledger.scene
    found = list(stacks.build(scene, [shank for shank in shanks.find(scene) if shank.diameter and shank.length > 0]))
    pins = []
    for done, stack in enumerate(found):
        if done % 64 == 0:
            scene.progress.step(done, len(found))
        corrected = scene.marks.functions.get(stack.shank.component)
        wanted = corrected.read(SetFunction).function if corrected else ""
        if wanted is not None and not _as_fastener(ledger, stack, wanted):
            pins.append(stack)
    _name_standoffs(ledger, found)
    return found, pins


def _as_fastener(ledger: Ledger, stack: Stack, wanted: str) -> bool:
    """Enter a shank as a stud, a screw or a rivet, if it is one. `wanted` is the function that the user gave it."""
    scene, kind = ledger.scene, stack.shank.kind
    # A screw that serves as a pivot keeps its thread, its nut and its washers.
    if wanted == "dowel_pin" or (wanted == "pivot_pin" and kind != "screw"):
        return False
    if wanted != "rivet":
        if kind == "rod" or (kind == "set_screw" and _carries_a_stack(stack)):
            return _as_stud(ledger, stack)
        if kind == "rivet" and rods.spans_air(stack) and _as_stud(ledger, stack):  # a spindle between two collars
            ledger.refuted.add(stack.shank.component)
            return True
        if _as_screw(ledger, stack, wanted):
            return True
        if not rods.is_rivet(scene, stack):
            return False
    if seating := rods.record_rivet(ledger, stack):
        seatings.enter(ledger, seating, "rivet")
    return True


def _name_standoffs(ledger: Ledger, found: list[Stack]) -> None:
    """A standoff is a pillar with a threaded spigot at one end, and a screw in the other."""
    tapped = {part: fastening.axis for fastening in ledger.fastenings for part in fastening.threaded_into}
    for shank in (stack.shank for stack in found if stack.shank.kind == "spindle"):
        is_slender = 0 < shank.head_diameter < 3 * shank.diameter
        if is_slender and shank.component in tapped and abs(tapped[shank.component] @ shank.axis) > 0.999:
            ledger.give(shank.component, "spacer", Evidence("It is a pillar with a thread at each end"))


def _carries_a_stack(stack: Stack) -> bool:
    """A set screw with a nut on one side of a plate and its thread on the other is a stud."""
    walls = [layer for layer in stack.layers if not layer.nut]
    return any(layer.is_nut for layer in stack.layers) and len({layer.component for layer in walls}) > 1


def _as_stud(ledger: Ledger, stack: Stack) -> bool:
    if seating := rods.as_stud(ledger.scene, stack):
        rods.record_stud(ledger, seating)
        seatings.enter(ledger, seating, "stud")
    return seating is not None


def _shows_thread(shank: Shank, layer: Layer) -> bool:
    if layer.nut or layer.feature:
        return not layer.is_declared_plain
    return threads.is_tap_size(layer.diameter, shank.diameter)


def _as_screw(ledger: Ledger, stack: Stack, wanted: str) -> bool:
    scene, shank = ledger.scene, stack.shank
    seating = seatings.read(scene, stack)
    is_threaded = any(_shows_thread(shank, layer) for layer in seating.holders)
    # A shank without a drive may as well be a rivet or a pin, so it needs a thread that shows.
    is_in_doubt = shank.part is not None and (scene.category(shank.component) != "screw" or shank.part.drive == "none")
    has_rival = scene.category(shank.component) != "screw" or scene.reading(shank.component, "rivet", "pin")
    if is_in_doubt and has_rival and not is_threaded and not wanted:
        return False
    if shank.part is None and seating.holders and all(layer.is_declared_plain for layer in seating.holders):
        return False
    if shank.kind == "rivet" and not scene.reading(shank.component, "screw"):
        return False
    function = screws.record(ledger, seating)
    seatings.enter(ledger, seating, "screw", wanted or function)
    return True
