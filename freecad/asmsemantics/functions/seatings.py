"""How a threaded shank sits in its stack: what holds it, what it clamps, where its head and its tip bear."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import lru_cache

from ..data import threads
from ..model.conventions import Threads
from ..model.interfaces import Cylindrical, Planar
from ..model.parts import StandardPart
from ..model.stacks import Bite, Form, Layer, Seating, Shank, Stack, Touch
from . import plain_nuts, travelling
from .scene import Ledger, Scene

_NEVER_TAPPED = ("washer", "bearing", "o_ring", "circlip")
_WIDEST_BLIND = 1.04  # below the closest clearance hole
_SMALLEST_IN_WOOD = 0.4  # of the diameter. A pilot hole in softwood is about half of it.


@lru_cache(maxsize=4096)
def _bore_bite(bore: float, diameter: float, pitch: float, rules: Threads) -> Bite:
    if bore > 1.005 * diameter + 0.01:
        return "clear"
    if bore >= 0.98 * diameter:
        return "nominal"
    if threads.is_core_or_wider(bore, diameter, pitch):
        return "thread"
    is_tapped_smaller = threads.tapped_at(bore)
    if rules.self_tapping and bore >= rules.smallest_pilot * diameter and not (is_tapped_smaller and diameter > 6):
        return "self_tapping"
    return "too_small"


def bite(scene: Scene, shank: Shank, layer: Layer) -> Bite:
    if layer.nut:
        return "thread"
    if layer.bore is None or _is_clip(scene, layer):
        return "clear"
    if layer.tapped and math.isclose(layer.tapped.major or 0.0, shank.diameter, rel_tol=0.005):
        return "thread"
    coarse = threads.of_size(shank.diameter)
    found = _bore_bite(layer.bore, shank.diameter, coarse.pitch if coarse else shank.pitch, scene.conventions.threads)
    # No screw passes through a blind hole, so one that is a little wide is still meant for its thread.
    if found == "clear" and layer.floor is not None and layer.bore <= _WIDEST_BLIND * shank.diameter:
        found = "nominal"
    is_pilot = shank.cuts_thread and not layer.tapped and layer.bore >= _SMALLEST_IN_WOOD * shank.diameter
    if is_pilot and found in ("thread", "too_small") and scene.conventions.threads.self_tapping:
        found = "self_tapping"
    if found == "too_small" and _takes_only_the_point(scene, shank, layer):
        return "clear"
    if _is_never_tapped(scene, layer):
        return "clear" if found in ("clear", "nominal") or layer.bore >= shank.drawn else "too_small"
    return found


def _takes_only_the_point(scene: Scene, shank: Shank, layer: Layer) -> bool:
    """A dog point goes into a hole that is narrower than the thread, and overlaps nothing."""
    kinds = {interface.kind for interface in scene.interfaces.between(shank.component, layer.component)}
    return bool(kinds) and "interference" not in kinds and shank.length - layer.start < 1.5 * shank.diameter


def _is_clip(scene: Scene, layer: Layer) -> bool:
    """An open ring is narrower than the shank because it stands in a groove."""
    ring = scene.reading(layer.component, "circlip")
    if ring is None or scene.category(layer.component) not in (None, "circlip"):
        return False
    bore = layer.diameter
    return layer.thickness < 0.4 * bore and bore > 0.8 * ring.dimensions.get("inner_diameter", 0.0)


def is_washer(scene: Scene, layer: Layer) -> bool:
    """Whether the layer is a washer that the shank passes through its own bore."""
    return scene.category(layer.component) == "washer" and (layer.bore is None or _is_never_tapped(scene, layer))


def _is_never_tapped(scene: Scene, layer: Layer) -> bool:
    """Whether the layer is the bore of a washer or a bearing, and no hole for a set screw in its collar."""
    part = scene.parts.verdicts.get(layer.component)
    if part is None or part.category not in _NEVER_TAPPED:
        return False
    return layer.diameter > 0.8 * part.dimensions.get("inner_diameter", 0.0)


def read(scene: Scene, stack: Stack) -> Seating:
    shank, play = stack.shank, scene.conventions.screws.seat_gap
    bites = {layer: bite(scene, shank, layer) for layer in stack.layers}
    for layer, found in bites.items():
        if found in ("too_small", "self_tapping") and travelling.is_trapezoidal(scene, stack, layer):
            bites[layer] = "thread"
    holders, anchor = _holders(scene, stack, bites)
    limit = holders[-1].start if holders else shank.length
    clamped = [layer for layer in stack.layers if not layer.nut and layer.start < limit - 1e-3]
    seat, gap = _seat(stack, play)
    is_seated = gap is not None and gap <= play
    if shoulder := _shoulder(stack, anchor):
        clamped, is_seated = [layer for layer in clamped if layer.start > shoulder.start - play], True
        seat, gap = _seat_of(shoulder), 0.0
    return Seating(
        stack, bites, holders, anchor, clamped, seat, gap, is_seated, shoulder, _tip(scene, stack, holders, play)
    )


def _holders(scene: Scene, stack: Stack, bites: dict[Layer, Bite]) -> tuple[list[Layer], Layer | None]:
    """The nuts and the tapped holes, and the one that takes the load: a nut on its seat, else the last hole."""
    shank, play = stack.shank, scene.conventions.screws.seat_gap
    entered = {layer: bites[layer] for layer in stack.layers if layer.nut or layer.engaged(shank.length) > 0}
    holders = [layer for layer, found in entered.items() if found in ("thread", "self_tapping")]
    closing = [layer for layer in holders if layer.is_nut and bears_on(layer, stack.layers, play, -1)]
    if not closing and all(layer.is_nut for layer in holders):
        holders += _presumed_thread(scene, shank, entered, max((nut.start for nut in holders), default=-math.inf))
    tapped = [layer for layer in holders if not layer.is_nut]
    return holders, next(iter(closing or tapped[-1:] or holders), None)


def _presumed_thread(scene: Scene, shank: Shank, entered: dict[Layer, Bite], after: float) -> list[Layer]:
    """Where nothing else holds a shank, the last tight hole beyond the station `after` does, if there is one."""
    tight = ("nominal", "too_small") if scene.conventions.threads.at_nominal else ("too_small",)
    holes = [x for x, found in entered.items() if found in tight and x.start > after and not _is_never_tapped(scene, x)]
    # A tip that just peeps into a further hole is not held by it.
    return ([layer for layer in holes if layer.engaged(shank.length) > shank.pitch] or holes)[-1:]


def _shoulder(stack: Stack, anchor: Layer | None) -> Touch | None:
    shank = stack.shank
    for touch in stack.touches if anchor and shank.kind == "screw" else ():
        is_step = (
            touch.interface.kind == "contact" and isinstance(touch.interface, Planar) and touch.end - touch.start < 0.01
        )
        if is_step and touch.widest > 1.05 * shank.diameter and shank.sink + 0.5 < touch.start < shank.length - 0.5:
            return touch
    return None


def _seat_of(touch: Touch) -> tuple[str, tuple[int, ...]]:
    return touch.other, touch.interface.faces_of(touch.other)


def bears_on(nut: Layer, layers: list[Layer], play: float, side: int) -> Layer | None:
    """The part, other than a nut, against the nut's first face (side -1) or its second (1)."""
    for layer in layers:
        if not layer.is_nut:
            gap = nut.start - layer.end if side < 0 else layer.start - nut.end
            if -0.6 * nut.thickness < gap <= play:
                return layer
    return None


def is_closed(scene: Scene, seating: Seating) -> bool:
    """Whether the thread can pull the stack together. A nut with play in its pocket is drawn up by its screw."""
    nut = seating.anchor
    if nut is None or not nut.is_nut:
        return nut is not None
    if bears_on(nut, seating.stack.layers, scene.conventions.screws.seat_gap, -1):
        return True
    pocket = bears_on(nut, seating.stack.layers, nut.thickness, -1)
    interfaces = scene.interfaces.between(nut.component, pocket.component) if pocket else []
    return bool(
        sum(
            isinstance(interface, Planar) and abs(seating.shank.axis @ interface.axis) < 0.1 for interface in interfaces
        )
        > 1
    )


def _seat(stack: Stack, play: float) -> tuple[tuple[str, tuple[int, ...]] | None, float | None]:
    """The part and the faces under the head, and the gap to them."""
    shank = stack.shank
    if not shank.head_diameter:
        return None, None
    under = [
        touch
        for touch in stack.touches
        if touch.widest > 1.1 * shank.diameter
        and -play <= touch.end
        and touch.start <= shank.sink + play
        and (touch.interface.kind == "interference" or not isinstance(touch.interface, Cylindrical))
        and (touch.interface.kind != "clearance" or (touch.interface.separation <= play and touch.start >= -play))
    ]
    if under:
        best = min(under, key=lambda touch: (touch.interface.separation, -touch.interface.shared_area))
        return _seat_of(best), best.interface.separation
    if not stack.layers:
        return None, None
    first = stack.layers[0]
    corners = [corner for corner in first.corners if corner[0] < shank.head_diameter] or [(shank.diameter, first.start)]
    return (first.component, ()), max(0.0, min(z - shank.underside(across) for across, z in corners))


def _tip(scene: Scene, stack: Stack, holders: list[Layer], play: float) -> Touch | None:
    shank = stack.shank
    passed = {layer.component for layer in (*holders, *stack.layers) if layer.engaged(shank.length) > shank.pitch}
    passed |= {mate for layer in holders for mate in scene.mates(layer.component)}
    at_tip = [
        touch
        for touch in stack.touches
        if touch.other not in passed
        and touch.end >= shank.length - 0.6 * shank.diameter
        and (
            touch.narrowest < 0.95 * shank.drawn
            or touch.start >= shank.length - play
            or isinstance(touch.interface, Planar)
        )
        and touch.interface.separation <= play
    ]
    return min(at_tip, key=lambda touch: touch.interface.separation, default=None)


def enter(ledger: Ledger, seating: Seating, form: Form, function: str | None = None) -> None:
    """Hand on how a fastener sits, for the checks."""
    scene, stack = ledger.scene, seating.stack
    misfits = tuple(
        layer for layer in stack.layers if layer.nut and not _could_fit(scene, stack.shank, layer.component, layer.nut)
    )
    missed = None if seating.anchor else _thread_beyond(scene, stack)
    closed = is_closed(scene, seating)
    ledger.seatings.append(
        replace(seating, form=form, function=function, is_closed=closed, misfit_nuts=misfits, missed_thread=missed)
    )


def _could_fit(scene: Scene, shank: Shank, component: str, nut: StandardPart) -> bool:
    """Whether any reading of a shank's and a nut's shapes gives them one size."""

    def sizes(component: str) -> list[float]:
        readings = (scene.parts.verdicts.get(component), *scene.parts.alternatives.get(component, ()))
        return [part.nominal_diameter for part in readings if part]

    if abs(nut.dimensions["nominal_diameter"] - shank.diameter) < 0.02 * shank.diameter:
        return True
    if plain_nuts.is_bored_for(nut, shank.diameter):
        return True
    return any(abs(a - b) < 0.02 * a for a in (shank.diameter, *sizes(shank.component)) for b in sizes(component))


def _thread_beyond(scene: Scene, stack: Stack) -> Layer | None:
    """The thread that a longer screw would reach, where the stack goes on without a break."""
    if not stack.layers:
        return None
    shank, reached = stack.shank, max(layer.end for layer in stack.layers)
    for layer in stack.beyond:
        if layer.start > reached + scene.conventions.proposals.stack_gap + (shank.diameter if layer.nut else 0):
            break
        if bite(scene, shank, layer) in ("thread", "nominal") and not layer.closed_ahead:
            return layer
        reached = layer.end
    return None
