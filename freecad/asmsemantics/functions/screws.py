"""The function of each screw, of its nuts and of its washers (Foucault and Léon, 5.3 to 5.6)."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache

from ..model.functions import Convention, Fastening
from ..model.interfaces import Interface
from ..model.parts import StandardPart
from ..model.stacks import ADJUSTED, Layer, Seating, Shank, Touch
from ..model.verdicts import Evidence, content_id
from . import gripping, plain_nuts, seatings, travelling
from .scene import Ledger, Scene

_TIP_BITE = 0.15  # of the diameter: how deep a set screw's point is drawn into its shaft
_SET_SCREW_POINT = Convention("set_screw_point", (Evidence("A set screw's point bites into what it holds"),), "holds")


@dataclass(frozen=True)
class _Role:
    function: str
    why: str
    grips: tuple[str, ...] = ()


def record(ledger: Ledger, seating: Seating) -> str | None:
    """Enter a screw's verdicts, and return its function."""
    scene, shank, anchor, tip = ledger.scene, seating.shank, seating.anchor, seating.tip
    name_threads(ledger, seating)
    role = _held_role(scene, seating, anchor) if anchor else _unheld_role(seating)
    if role:
        _give(ledger, seating, role)
        ledger.fastenings.append(_fastening(scene, seating, role))
    function = role.function if role else None
    record_hardware(ledger, seating, all_lock=function in ADJUSTED)
    is_biting = function == "set_screw" and tip is not None and tip.interface.kind == "interference"
    if tip and is_biting and tip.interface.penetration <= _TIP_BITE * shank.diameter:
        ledger.name([tip.interface], _SET_SCREW_POINT)
    return function


def _unheld_role(seating: Seating) -> _Role | None:
    """What a seated screw is meant for, though no thread holds it."""
    if seating.shank.kind != "screw" or not seating.is_seated or not seating.clamped:
        return None
    if seating.has_room_for_nut:
        return _Role("bolt", "Its head is seated and its end stands free of the stack, but no nut is modelled")
    if len({layer.component for layer in seating.clamped}) > 1:
        return _Role("cap_screw", "Its head is seated and it ends in a hole, but that hole is too wide for its thread")
    return None


def _held_role(scene: Scene, seating: Seating, anchor: Layer) -> _Role:
    host = scene.label(anchor.component)
    if not seating.tip and travelling.travels(scene, seating.stack, seating.holders):
        return _Role("lead_screw", f"{host} is threaded onto it, and has room to travel along it")
    if seating.shoulder:
        return _Role("shoulder_screw", f"It is threaded into {host}, and its shoulder bears before its head")
    walls = [layer for layer in seating.clamped if not seatings.is_washer(scene, layer)]
    enters_thread_first = all(wall.start >= seating.holders[0].start for wall in walls)
    if not seating.is_seated and (seating.tip or enters_thread_first or seating.shank.kind == "set_screw"):
        return _with_free_head(scene, seating, anchor)
    return (
        _across_slit(scene, seating.shank, walls, anchor)
        or _on_its_own_thread(scene, seating, walls, anchor)
        or _through_stack(scene, seating, walls, anchor)
    )


def _with_free_head(scene: Scene, seating: Seating, anchor: Layer) -> _Role:
    """A set screw presses with its tip. Under a locknut it is a stop, unless it wedges what it touches."""
    shank, tip, host = seating.shank, seating.tip, scene.label(anchor.component)
    tapped = next((layer for layer in seating.holders if not layer.is_nut), anchor)
    has_locknut = any(layer.is_nut and layer is not tapped for layer in seating.holders)
    if tip and (not has_locknut or gripping.is_pressed_home(scene, shank, tapped.component, tip.other)):
        why = f"It is threaded into {host}, and its tip bears on {scene.label(tip.other)} ({tip.interface.geometry})"
        return _Role("set_screw", why, (tip.other,))
    if shank.kind == "set_screw" and not has_locknut:
        return _Role("set_screw", f"It has no head and is threaded into {host}; its tip bears on nothing")
    return _Role("stop_screw", f"It is threaded into {host}, and its head clamps nothing")


def _across_slit(scene: Scene, shank: Shank, walls: list[Layer], anchor: Layer) -> _Role | None:
    """A clamping screw draws two jaws of one part together."""
    jaws = walls if anchor.is_nut else [*walls, anchor]
    if len(jaws) < 2 or len({jaw.component for jaw in jaws}) > 1:
        return None
    clamp = jaws[0].component
    grips = gripping.gripped(scene, shank, clamp, (jaws[0].end + jaws[1].start) / 2)
    why = f"Its head and its thread both bear on {scene.label(clamp)}, across a slit"
    return _Role("clamping_screw", why, grips) if grips or not anchor.is_nut else None


def _on_its_own_thread(scene: Scene, seating: Seating, walls: list[Layer], anchor: Layer) -> _Role | None:
    """A screw whose head sits on the tapped part, with at most a washer between them."""
    if walls or anchor.is_nut:
        return None
    if seating.tip:
        return _Role("set_screw", f"Its tip bears on {scene.label(seating.tip.other)}", (seating.tip.other,))
    why = f"Its head sits on {scene.label(anchor.component)}, into which it is threaded, and clamps nothing"
    return None if seating.clamped else _Role("stop_screw", why)


def _through_stack(scene: Scene, seating: Seating, walls: list[Layer], anchor: Layer) -> _Role:
    shank, host = seating.shank, scene.label(anchor.component)
    if shank.kind == "spindle" and walls and seatings.is_closed(scene, seating):
        grips = gripping.hooked(scene, shank, walls[0].component)
    else:
        grips = gripping.between_halves(scene, shank, walls if anchor.is_nut else [*walls, anchor])
    if anchor.is_nut:
        return _Role("bolt", f"A stack runs from its head to the nut {host}", grips)
    return _Role("cap_screw", f"A stack runs from its head to the thread in {host}", grips)


def _give(ledger: Ledger, seating: Seating, role: _Role) -> None:
    """A part with a threaded end keeps its own function, unless it is a lead screw."""
    shank, evidence = seating.shank, [Evidence(role.why)]
    if role.function != "lead_screw":
        if shank.kind == "spindle":
            return
        if seating.anchor:
            evidence.append(Evidence("Thread engagement", seating.engagement, unit="mm"))
            ledger.settle(shank.component, "screw")
    ledger.give(shank.component, role.function, *evidence, **surfaces(seating))


def _fastening(scene: Scene, seating: Seating, role: _Role) -> Fastening:
    shank, anchor, holders = seating.shank, seating.anchor, seating.holders
    clamps = _clamped_parts(seating, role.function)
    is_run_home = role.function not in (*ADJUSTED, "lead_screw")
    return Fastening(
        id=content_id("fastening", shank.component, *(layer.component for layer in holders[:1])),
        fastener=shank.component,
        clamps=clamps,
        threaded_into=tuple(dict.fromkeys(h.component for h in holders if h.component not in clamps or h is anchor)),
        grips=role.grips,
        origin=shank.origin,
        axis=shank.axis,
        tight=_is_tight(scene, seating, role),
        grip_length=max(0.0, anchor.start) if anchor and is_run_home else None,
        engagement=seating.engagement if anchor else None,
        nominal_diameter=shank.diameter,
        seat=seating.seat if seating.is_seated else None,
    )


def _is_tight(scene: Scene, seating: Seating, role: _Role) -> bool:
    if role.function == "lead_screw":
        return False
    if role.function == "set_screw" or (seating.shank.kind == "spindle" and role.grips):
        return bool(role.grips)
    if role.function == "stop_screw" and not seating.is_seated:  # only a locknut fixes it
        return len(seating.holders) > 1 and any(layer.is_nut for layer in seating.holders)
    return seating.is_seated and seatings.is_closed(scene, seating)


def _clamped_parts(seating: Seating, function: str) -> tuple[str, ...]:
    """A screw that is adjusted clamps only what lies beyond its first thread."""
    start = math.inf if function == "lead_screw" else seating.holders[0].start if function in ADJUSTED else -math.inf
    tapped = seating.anchor.component if seating.anchor else None
    return tuple(dict.fromkeys(x.component for x in seating.clamped if x.component != tapped and x.start > start))


def surfaces(seating: Seating) -> dict[str, tuple[int, ...]]:
    """The faces of a shank that do its job, by role."""
    shank = seating.shank
    if shank.part and shank.part.faces:
        return {role: shank.part.faces.get(role, ()) for role in ("under_head", "thread", "tip")}
    holders = {layer.component for layer in seating.holders}
    found: dict[str, set[int]] = {"under_head": set(), "thread": set()}
    for touch in seating.stack.touches:
        role = "under_head" if touch.end < 0.1 else "thread" if touch.other in holders else None
        if role and shank.component in touch.interface.components:
            found[role] |= set(touch.interface.faces_of(shank.component))
    return {role: tuple(sorted(faces)) for role, faces in found.items()}


def record_hardware(ledger: Ledger, seating: Seating, all_lock: bool = False) -> None:
    """Enter the nuts, inserts and washers on a shank."""
    scene = ledger.scene
    for layer in seating.stack.layers:
        if layer.nut:
            _settle_nut(ledger, seating.shank, layer.component, layer.nut)
            _record_nut(ledger, seating, layer, all_lock)
        elif seatings.is_washer(scene, layer) or _acts_as_washer(ledger, seating, layer):
            why = f"It lies in the stack of {scene.label(seating.shank.component)}"
            ledger.give(layer.component, "washer", Evidence(why))
        elif scene.category(layer.component) == "washer" and layer.component not in scene.corrected:
            ledger.refuted.add(layer.component)  # a screw goes across it, so it is a collar


def _settle_nut(ledger: Ledger, shank: Shank, component: str, nut: StandardPart) -> None:
    """A nut or an insert of no standard takes the size of its screw."""
    if ledger.scene.category(component) is None and shank.thread:  # or it is no size that can be ordered
        ledger.settled[component] = nut
    elif plain_nuts.is_bored_for(nut, shank.diameter):
        ledger.settled[component] = plain_nuts.resized(nut, shank.diameter, shank.size())


def _record_nut(ledger: Ledger, seating: Seating, nut: Layer, all_lock: bool) -> None:
    scene = ledger.scene
    play, fastener = scene.conventions.screws.seat_gap, scene.label(seating.shank.component)
    if not nut.is_nut:
        function, why = "insert", f"It is the thread of {fastener}"
    elif locked := _locked(nut, seating, play, all_lock):
        function, why = "locknut", f"It is jammed against {scene.label(locked.component)} on the thread of {fastener}"
    else:
        function, why = "nut", f"It sits on the thread of {fastener}"
    seat = _seat_faces(scene, nut, seatings.bears_on(nut, seating.stack.layers, play, -1))
    ledger.give(nut.component, function, Evidence(why), thread=nut.faces, seat=seat)


def _seat_faces(scene: Scene, nut: Layer, seat: Layer | None) -> tuple[int, ...]:
    interfaces = scene.interfaces.between(nut.component, seat.component) if seat else []
    flat = [
        interface
        for interface in interfaces
        if interface.patch.kind == "contact" and interface.patch.geometry == "plane"
    ]
    widest = max(flat, key=lambda interface: interface.patch.shared_area, default=None)
    return widest.faces_of(nut.component) if widest else ()


def _locked(nut: Layer, seating: Seating, play: float, all_lock: bool) -> Layer | None:
    """The nut or the tapped part against which a nut is jammed."""
    if len(seating.holders) < 2:
        return None
    layers = seating.stack.layers
    seats = [seat for side in (-1, 1) if (seat := seatings.bears_on(nut, layers, play, side))]
    if nut is not seating.anchor or all_lock:
        tapped = [layer for layer in seating.holders if not layer.is_nut]
        if jammed := [seat for seat in seats if seat in tapped] or (tapped if seats and all_lock else []):
            return jammed[0]
    if seats:
        return None
    for other in (layer for layer in layers if layer.is_nut):
        is_beside = other is not nut and max(nut.start - other.end, other.start - nut.end) <= play
        if is_beside and (other.start < nut.start or seatings.bears_on(other, layers, play, 1)):
            return other
    return None


def _acts_as_washer(ledger: Ledger, seating: Seating, layer: Layer) -> bool:
    """A ring whose shape alone is in doubt is a washer right under a head or a nut."""
    if ledger.scene.category(layer.component) or not ledger.scene.reading(layer.component, "washer"):
        return False
    is_outermost = layer.start < 0.1 or any(abs(h.start - layer.end) < 0.1 for h in seating.holders if h.is_nut)
    return (
        is_outermost
        and layer.thickness < 0.5 * seating.shank.diameter
        and bool(ledger.settle(layer.component, "washer"))
    )


def name_threads(ledger: Ledger, seating: Seating) -> None:
    """Name the interfaces at which the shank bites. An overlap under the head is none of them."""
    scene, shank = ledger.scene, seating.shank
    sunk = {
        touch.interface.id
        for touch in seating.stack.touches
        if _reaches_head(touch.interface.kind, touch.widest, shank)
    }
    for layer, bite in seating.bites.items():
        if bite in ("clear", "too_small") or (bite == "nominal" and layer not in seating.holders):
            continue
        convention = _thread(bite, shank.diameter, layer.bore, layer.nut is not None)
        interfaces = [
            interface
            for mate in scene.mates(layer.component)
            for interface in scene.interfaces.between(shank.component, mate)
            if interface.id not in sunk and interface.patch.geometry != "plane"
        ]
        if len(interfaces) > 1:
            spans = {touch.interface.id: touch for touch in seating.stack.touches}
            interfaces = [
                interface for interface in interfaces if _lies_in(layer, shank, interface, spans.get(interface.id))
            ]
        ledger.name(interfaces, convention)


def _reaches_head(kind: str, widest: float, shank: Shank) -> bool:
    return kind != "clearance" and widest > 1.12 * max(shank.diameter, shank.drawn) + 0.1


def _lies_in(layer: Layer, shank: Shank, interface: Interface, touch: Touch | None) -> bool:
    if touch is None:
        return interface.radii is not None and abs(2 * max(interface.radii) - layer.diameter) < 0.01
    end = math.inf if shank.cuts_thread and layer.floor is not None else layer.end  # it may go on below its pilot hole
    return touch.end > layer.start + 0.01 and touch.start < end - 0.01 and touch.end > shank.sink + 0.01


@lru_cache(maxsize=1024)
def _thread(bite: str, diameter: float, bore: float, is_nut: bool) -> Convention:
    statement = {
        "thread": "The shank runs in a nut or an insert" if is_nut else "The hole is of a thread's core size",
        "nominal": "The hole is at the nominal diameter, and nothing else holds the screw",
        "self_tapping": "The hole is a pilot hole, in which the screw cuts its own thread",
    }[bite]
    evidence = Evidence(statement), Evidence("Nominal diameter", diameter, unit="mm"), Evidence("Bore", bore, unit="mm")
    return Convention("self_tapping" if bite == "self_tapping" else "thread", evidence, "thread")
