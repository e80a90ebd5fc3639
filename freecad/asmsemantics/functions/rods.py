"""Studs, pins and rivets: shapes whose job only their neighbours tell."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import combinations

from ..data import threads
from ..geometry.frames import Frame
from ..geometry.lines import part_across
from ..model.functions import Convention, Fastening, Proposal
from ..model.interfaces import Cylindrical
from ..model.stacks import Layer, Seating, Stack
from ..model.verdicts import Evidence, content_id
from ..model.wording import listed
from ..shapes.description import shape_of
from . import screws, seatings, travelling
from .scene import Ledger, Scene

_SPRING_PIN_OVERSIZE = 0.12
_SHORTEST_STUD = 0.4  # diameters. What is flatter is a disc or a washer.
_SET_RIVET = Convention("set_rivet", (Evidence("A rivet swells into its holes when it is set"),), "holds")
_SPRING_PIN = Convention("press_fit", (Evidence("A spring pin closes up in its hole"),), "holds")


def as_stud(scene: Scene, stack: Stack) -> Seating | None:
    """A headless rod in its threads, or None where it has none."""
    shank = stack.shank
    seating = seatings.read(scene, stack)
    is_pin = shank.part is not None and (
        shank.part.subtype in ("spring", "taper") or (shank.part.corrected and shank.part.category == "pin")
    )
    holders = [layer for layer in seating.holders if layer.nut or _is_tapped(scene, seating, layer)]
    if (
        is_pin
        or shank.length < _SHORTEST_STUD * shank.diameter
        or not (holders or (shank.part and shank.part.category == "stud" and not scene.reading(shank.component, "pin")))
    ):
        return None
    if _is_guide(scene, seating):
        return None
    if (len(holders) < 2 or all(layer.is_nut for layer in holders)) and not travelling.travels(scene, stack, holders):
        holders = sorted({*holders, *_nominal_end(scene, seating)}, key=lambda layer: layer.start)
    if not holders:
        return None
    between = [x for x in stack.layers if x not in holders and holders[0].start < x.start < holders[-1].start]
    anchor = next((layer for layer in holders if not layer.is_nut), holders[0])
    return replace(seating, holders=holders, anchor=anchor, clamped=between)


def _is_guide(scene: Scene, seating: Seating) -> bool:
    """A plain rod whose diameter merely happens to be a thread's core: it has no nut, and overlaps no hole."""
    shank, layers = seating.shank, seating.stack.layers
    if shank.component in scene.corrected or shank.drawn > 0.98 * shank.diameter:
        return False
    is_plain = all(face.kind != "freeform" for face in scene.assembly[shank.component].solid.faces)
    return is_plain and all(not x.nut and (x.bore or shank.drawn) > 0.98 * shank.drawn for x in layers)


def _is_tapped(scene: Scene, seating: Seating, layer: Layer) -> bool:
    shank, bore = seating.shank, layer.diameter
    if layer.tapped or travelling.is_trapezoidal(scene, seating.stack, layer):
        return True
    if layer.is_declared_plain and not threads.is_tap_size(bore, shank.diameter):
        return False
    return seating.bites[layer] == "thread" and shank.thread is not None and bore < shank.diameter - 0.55 * shank.pitch


def _nominal_end(scene: Scene, seating: Seating) -> list[Layer]:
    """The hole at the nominal diameter in which a stud ends, away from its nuts."""
    layers, length = seating.stack.layers, seating.shank.length
    if not layers or not scene.conventions.threads.at_nominal:
        return []
    ends = (layers[0], layers[0].start < 0.1), (layers[-1], layers[-1].end > length - 0.1)
    found = [layer for layer, is_reached in ends if is_reached and seating.bites[layer] == "nominal"]
    return sorted(found, key=lambda layer: -layer.engaged(length))[:1]


def record_stud(ledger: Ledger, seating: Seating) -> None:
    scene, shank, holders = ledger.scene, seating.shank, seating.holders
    play, layers = scene.conventions.screws.seat_gap, seating.stack.layers
    screws.name_threads(ledger, seating)
    screws.record_hardware(ledger, seating)
    seats = [
        (nut, side) for nut in holders for side in (-1, 1) if nut.is_nut and seatings.bears_on(nut, layers, play, side)
    ]
    is_free = len(holders) == 1 and holders[0].start > 0 and holders[0].end < shank.length
    grips = _wedged(scene, seating)
    name, why = _function_of_stud(scene, seating, is_free, grips)
    ledger.give(shank.component, name, Evidence(why), **screws.surfaces(seating))
    ledger.settle(shank.component, "stud")
    if _is_only_trapezoidal(scene, seating):
        ledger.refuted.add(shank.component)  # no metric stud is to be ordered for it
    # It runs from the nut to the tapped part.
    order = -1 if holders[-1].is_nut and not holders[0].is_nut else 1
    clamps = tuple(dict.fromkeys(layer.component for layer in seating.clamped[::order]))
    first, last = holders[::order][0], holders[::order][-1]
    is_run_home = (bool(seats) and len(holders) > 1) or (not last.is_nut and not is_free)
    ledger.fastenings.append(
        Fastening(
            id=content_id("fastening", shank.component),
            fastener=shank.component,
            clamps=clamps,
            threaded_into=tuple(dict.fromkeys(layer.component for layer in holders)),
            grips=grips,
            origin=shank.at(first.end if order > 0 else first.start),
            axis=shank.axis * order,
            tight=bool(grips) or (name == "stud" and is_run_home),
            grip_length=sum(layer.thickness for layer in seating.clamped) if clamps else None,
            engagement=seating.engagement,
            nominal_diameter=shank.diameter,
        )
    )


def _function_of_stud(scene: Scene, seating: Seating, is_free: bool, grips: tuple[str, ...]) -> tuple[str, str]:
    """And why. `is_free` says that it stands out of both ends of its one thread."""
    shank, holders = seating.shank, seating.holders
    why = f"It has no head, and is threaded into {listed(scene.label(layer.component) for layer in holders)}"
    if grips:
        return "set_screw", f"{why}; its tip bears on {scene.label(grips[0])}"
    is_long = is_free and shank.length > travelling.LONG * shank.diameter
    return "lead_screw" if is_long or travelling.travels(scene, seating.stack, holders) else "stud", why


def _is_only_trapezoidal(scene: Scene, seating: Seating) -> bool:
    is_metric = any(x.nut or threads.is_tap_size(x.diameter, seating.shank.diameter) for x in seating.holders)
    return not is_metric and any(travelling.is_trapezoidal(scene, seating.stack, x) for x in seating.holders)


def _wedged(scene: Scene, seating: Seating) -> tuple[str, ...]:
    """The shaft that a set screw, drawn without its socket, presses against the bore of the tapped part."""
    shank, host = seating.shank, seating.holders[0]
    passed = {layer.component for layer in seating.stack.layers}
    if len(seating.holders) > 1 or host.nut or len(passed) > 1:
        return ()
    for touch in seating.stack.touches:
        is_at_end = touch.end < 0.1 * shank.diameter or touch.start > shank.length - 0.1 * shank.diameter
        bears = is_at_end and touch.interface.kind == "contact" and touch.other not in passed
        if bears and _crosses_fit(scene, seating.stack, host.component, touch.other):
            return (touch.other,)
    return ()


def is_rivet(scene: Scene, stack: Stack) -> bool:
    """Whether a headed shank that no thread holds is a rivet."""
    shank = stack.shank
    if shank.kind == "rivet":
        return shank.length > 0
    fills = all(layer.bore and layer.bore < 1.07 * shank.diameter for layer in stack.layers)
    likelier = scene.reading(shank.component, "rivet", "pin")
    return len(stack.layers) > 1 and fills and likelier is not None and likelier.category == "rivet"


def spans_air(stack: Stack) -> bool:
    """A long shank that is mostly bare would buckle on being set: it is a spindle or an axle with two collars."""
    shank = stack.shank
    return shank.length > 6 * shank.diameter and sum(layer.thickness for layer in stack.layers) < shank.length / 2


def record_rivet(ledger: Ledger, stack: Stack) -> Seating | None:
    """Enter a rivet's verdicts, and return how it sits. None where it joins nothing."""
    scene, shank = ledger.scene, stack.shank
    seating = seatings.read(scene, stack)
    parts = tuple(dict.fromkeys(layer.component for layer in stack.layers))
    if not parts:
        return None
    if spans_air(stack) or (len(parts) == 1 and _is_journal(scene, stack)):
        ledger.refuted.add(shank.component)
        return None
    why = Evidence(f"It fills the holes of {listed(map(scene.label, parts))}, and has no thread")
    ledger.give(shank.component, "rivet", why, **screws.surfaces(seating))
    ledger.settle(shank.component, "rivet")
    swollen = (
        t.interface
        for t in stack.touches
        if t.other in parts and t.interface.kind == "interference" and t.narrowest > 0.85 * shank.diameter
    )
    ledger.name((row for row in swollen if isinstance(row, Cylindrical)), _SET_RIVET)
    screws.record_hardware(ledger, seating)
    grip = max(layer.end for layer in stack.layers)
    name = content_id("fastening", shank.component)
    fastening = Fastening(name, shank.component, parts, (), (), shank.origin, shank.axis, seating.is_seated, grip)
    ledger.fastenings.append(replace(fastening, nominal_diameter=shank.diameter, seat=seating.seat))
    return seating


def _is_journal(scene: Scene, stack: Stack) -> bool:
    """With one part between its two heads it joins nothing: it is a shaft between its shoulders."""
    shank = stack.shank
    if shank.component in scene.corrected or shank.component in scene.marks.functions:
        return False
    component = scene.assembly[shank.component]
    line = component.frame.inverse() @ Frame.along(shank.origin, shank.axis)
    profile = shape_of(component.solid).profile_about(line)
    end = profile.frame.local(line.origin)[2] + max(layer.end for layer in stack.layers)
    widest = profile.flipped.width_before(profile.length - end + 0.1)
    return len(scene.mates(shank.component)) == 1 and widest > 1.1 * shank.diameter


def record_pins(ledger: Ledger, stacks: Sequence[Stack], proposals: Iterable[Proposal]) -> None:
    """A pin is a dowel where something else keeps the parts that it joins from turning about it."""
    scene = ledger.scene
    joined = {stack: _fitted(scene, stack) for stack in stacks}
    fastened = [f.components[1:] for f in ledger.fastenings if f.tight] + [
        p.components for p in proposals if p.presumed_fastened
    ]
    held = {
        frozenset(pair) for parts in (*fastened, *scene.marks.bonded) if joined for pair in combinations(parts[:12], 2)
    }
    lines = {(frozenset(pair), _line(stack)) for stack, parts in joined.items() for pair in combinations(parts, 2)}
    pinned = Counter(pair for pair, _ in lines)
    for stack, parts in joined.items():
        shank = stack.shank
        if shank.part and shank.part.subtype == "spring":
            rows = (t.interface for t in stack.touches if t.interface.kind == "interference")
            ledger.name(
                (row for row in rows if 2 * row.penetration <= _SPRING_PIN_OVERSIZE * shank.diameter), _SPRING_PIN
            )
        if len(parts) < 2 or not ledger.settle(shank.component, "pin"):
            continue
        pairs = [frozenset(pair) for pair in combinations(parts, 2)]
        names = listed(map(scene.label, parts))
        is_dowel = any(pair in held or pinned[pair] > 1 or _crosses_fit(scene, stack, *pair) for pair in pairs)
        how = "which cannot turn about it" if is_dowel else "and nothing else joins them"
        why = Evidence(f"It fits the holes of {names}, {how}")
        ledger.give(shank.component, "dowel_pin" if is_dowel else "pivot_pin", why)


def _fitted(scene: Scene, stack: Stack) -> list[str]:
    loosest = 1.1 * stack.shank.diameter + 0.1
    fitted = (
        x.component
        for x in stack.layers
        if x.bore and x.bore <= loosest and scene.category(x.component) not in ("washer", "circlip", "bearing")
    )
    part = stack.shank.part
    seats = (t.other for t in stack.touches if t.interface.geometry == "cone" and part and part.subtype == "taper")
    return list(dict.fromkeys((*fitted, *seats)))


def _line(stack: Stack) -> tuple[float, ...]:
    origin, axis = stack.shank.origin, stack.shank.axis
    return tuple(part_across(origin, axis).round(1).tolist())


def _crosses_fit(scene: Scene, stack: Stack, a: str, b: str) -> bool:
    """Whether the parts are a shaft and a hub, and the shank goes across their axis."""
    rows = scene.interfaces.between(a, b)
    return any(isinstance(row, Cylindrical) and abs(row.axis @ stack.shank.axis) < 0.5 for row in rows)
