"""What is wrong with a screw in its stack, and what to do about it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator

from ..data import fasteners, threads
from ..model.functions import Proposal
from ..model.verdicts import Evidence
from . import callouts, screwing, screws
from .faults import Fault, listed, mm
from .layers import Layer
from .scene import Ledger, Scene
from .screwing import Screwing
from .shanks import Shank

_SLACK = 0.05  # mm; no advice hangs on less


def check(ledger: Ledger, seen: Screwing, function: str | None) -> None:
    scene, shank = ledger.scene, seen.shank
    faults = [*wrong_sizes(scene, seen), *misaligned(scene, seen)]
    if shank.kind != "spindle":
        found = _bottoming(scene, seen, function) or _unseated(scene, seen, function)
        found = found or (_short(scene, seen, function) if seen.anchor else None if faults else _unengaged(scene, seen))
        faults += filter(None, (found or _idle(scene, seen, function), _loose_nut(scene, seen, function)))
    enter(ledger, faults or list(pierced_floors(scene, seen)))


def pierced_floors(scene: Scene, seen: Screwing) -> Iterator[Fault]:
    """A stud or a set screw may stand on the floor of its hole, but not in it."""
    shank = seen.shank
    bores = {layer.component: layer.bore or 0.0 for layer in seen.holders}
    for touch in seen.stack.touches:
        if touch.row.kind == "interference" and touch.narrowest < 0.5 * bores.get(touch.other, 0.0):
            message = f"{_named(scene, shank)} runs into the floor of its hole in {scene.label(touch.other)}. "
            message += "Use a shorter one, or make the hole deeper."
            yield Fault(
                "bottoming",
                "error",
                (shank.component, touch.other),
                message,
                touch.row.center,
                {"volume": touch.row.volume},
                (touch.row.id,),
            )


def short_stud(scene: Scene, seen: Screwing) -> Iterator[Fault]:
    shank = seen.shank
    for holder in dict.fromkeys((seen.holders[0], seen.holders[-1])):
        engaged, depth = holder.engaged(shank.length), holder.bore_span[1] - holder.bore_span[0]
        least = min(scene.conventions.screws.least_engagement * shank.diameter, depth)
        if engaged < least - _SLACK:
            message = (
                f"{_named(scene, shank)} engages only {mm(engaged)} of the thread in {scene.label(holder.component)}. "
            )
            message += f"Make it at least {mm(least - engaged)} longer."
            place = shank.at(min(max(holder.start, 0.0), shank.length))
            yield Fault(
                "short_engagement",
                "warning",
                (shank.component, holder.component),
                message,
                place,
                {"engagement": engaged},
            )


def enter(ledger: Ledger, faults: list[Fault]) -> None:
    ledger.faults += faults
    ledger.accounted.update(row for fault in faults for row in fault.interfaces)


def _overlaps(scene: Scene, shank: Shank, part: str) -> tuple[str, ...]:
    rows = (row for mate in scene.mates(part) for row in scene.interfaces.between(shank.component, mate))
    return tuple(row.id for row in rows if row.kind == "interference")


def _named(scene: Scene, shank: Shank) -> str:
    label, size = scene.label(shank.component), shank.size(shank.length)
    return label if (callout := callouts.parse(label)) and callout.size == size else f"{label} ({size})"


def stock_length(shank: Shank, least: float, wanted: float, most: float = math.inf) -> float | None:
    """The shortest stock length from `wanted` on, or else the longest that still reaches `least`."""
    stock = fasteners.stock_lengths(shank.thread) if shank.thread else range(1, 1000)
    fitting = [float(length) for length in stock if least - _SLACK <= length <= most + 1e-6]
    return next((length for length in fitting if length >= wanted - _SLACK), fitting[-1] if fitting else None)


def length_for(scene: Scene, shank: Shank, holder: Layer, most: float = math.inf) -> float | None:
    """The stock length that suits a nut or a tapped hole."""
    rules, (start, end) = scene.conventions.screws, holder.bore_span
    if holder.floor is not None:
        most = min(most, holder.floor - 0.5 * shank.pitch)
    least = start + min(rules.least_engagement * shank.diameter, end - start)
    wanted = (
        holder.end + 2 * shank.pitch
        if holder.is_nut
        else start + min(rules.good_engagement * shank.diameter, end - start)
    )
    return stock_length(shank, least, wanted, most)


def wrong_sizes(scene: Scene, seen: Screwing) -> Iterator[Fault]:
    shank = seen.shank
    for layer, bite in seen.bites.items():
        part, size = scene.label(layer.component), layer.nut.dimensions["nominal_diameter"] if layer.nut else layer.bore
        if layer.nut and size and not _could_fit(scene, shank, layer):
            thread = threads.of_size(size)
            problem = f"is in {part}, which is {thread.name if thread else mm(size)}. "
            problem += f"Use the {shank.size()} {layer.nut.category}."
        elif bite == "too_small" and size and layer.engaged(shank.length) > shank.pitch:
            tapped = threads.fitting(size, ("minor", "tap_drill"), 0.03)
            hole = (
                f"the {tapped[0].thread.name} tapped hole" if tapped and layer is seen.anchor else f"a Ø{mm(size)} hole"
            )
            drill = shank.thread and (
                shank.thread.tap_drill if layer is seen.anchor else shank.thread.clearance_holes[1]
            )
            problem = (
                f"is in {hole} of {part}. " + (f"Drill Ø{mm(drill)}, or use" if drill else "Use") + " a thinner screw."
            )
        elif seen.anchor is None and layer is seen.stack.layers[-1] and (larger := _tapped_larger(shank, layer)):
            problem = f"is loose in the {larger} tapped hole of {part}. Use {larger}, or tap the hole {shank.size()}."
        else:
            continue
        figures = {"nominal_diameter": shank.diameter, "bore": size or 0.0}
        message, place = f"{_named(scene, shank)} {problem}", shank.at(max(layer.start, 0.0))
        yield Fault(
            "size_mismatch",
            "error",
            (shank.component, layer.component),
            message,
            place,
            figures,
            _overlaps(scene, shank, layer.component),
        )


def _could_fit(scene: Scene, shank: Shank, layer: Layer) -> bool:
    """Whether any reading of the two shapes gives them one size."""

    def sizes(component: str) -> list[float]:
        readings = (scene.parts.verdicts.get(component), *scene.parts.alternatives.get(component, ()))
        return [part.dimensions.get("nominal_diameter", 0.0) for part in readings if part]

    if layer.nut and abs(layer.nut.dimensions["nominal_diameter"] - shank.diameter) < 0.02 * shank.diameter:
        return True
    return any(abs(a - b) < 0.02 * a for a in (shank.diameter, *sizes(shank.component)) for b in sizes(layer.component))


def _tapped_larger(shank: Shank, layer: Layer) -> str | None:
    if (
        not layer.bore
        or layer.bore < 1.02 * shank.diameter
        or shank.length > layer.end
        or any(abs(t.major - shank.diameter) < 0.01 for t in threads.clearing(layer.bore))
    ):
        return None
    fits = [fit.thread for fit in threads.fitting(layer.bore, ("minor", "tap_drill"), 0.011)]
    return next(
        (t.name for t in fits if t.coarse and t.is_common and shank.thread and t.system == shank.thread.system), None
    )


def misaligned(scene: Scene, seen: Screwing) -> Iterator[Fault]:
    shank = seen.shank
    off = []
    for layer in seen.stack.layers:
        play = 0.0 if layer.nut else max(0.0, (layer.bore or 0.0) - shank.drawn) / 2
        if layer.offset > play + scene.conventions.screws.misalignment and layer.engaged(shank.length) > 0:
            off.append((layer, play))
    if not off:
        return
    worst, play = max(off, key=lambda item: item[0].offset - item[1])
    parts = [layer.component for layer, _ in off]
    true = [layer.component for layer in seen.stack.layers if layer.bore and layer.component not in parts]
    true = [part for part in true if scene.category(part) != "washer"]
    name, hole = scene.label(shank.component), scene.label(worst.component)
    if scene.category(worst.component) in ("nut", "washer"):
        kind, message = "misplaced_fastener", f"{hole} is {mm(worst.offset)} off the axis of {name}. Centre it."
    elif true:
        kind = "misaligned_holes"
        message = (
            f"The hole in {hole} is {mm(worst.offset)} off that in {listed(map(scene.label, true))}, so {name} "
            "cannot go through both. Move the hole, or make it a slot."
        )
    else:
        kind, message = "misplaced_fastener", f"{name} is {mm(worst.offset)} off its hole in {hole}. Centre it."
    rows = tuple(row for part in parts for row in _overlaps(scene, shank, part))
    components = tuple(dict.fromkeys((*parts, *true, shank.component)))
    figures = {"offset": worst.offset, "play": play}
    yield Fault(
        kind,
        "error" if kind == "misaligned_holes" else "warning",
        components,
        message,
        shank.at(max(worst.start, 0.0)),
        figures,
        rows,
        (
            Evidence(
                "Offset of the hole from the screw",
                worst.offset,
                f"at most {mm(play + scene.conventions.screws.misalignment)}",
                "mm",
            ),
        ),
    )


def _bottoming(scene: Scene, seen: Screwing, function: str | None) -> Fault | None:
    shank, anchor = seen.shank, seen.anchor
    if not seen.stack.layers or function in ("set_screw", "stop_screw"):
        return None
    lift = 0.0 if seen.is_seated else seen.head_gap or 0.0
    last = seen.stack.layers[-1]
    # A chamfered tip goes some way into the drill's cone.
    if last.floor is not None and not last.closed_ahead and shank.length + lift > last.floor + 0.3 * last.dip + _SLACK:
        part, floor = last.component, last.floor
    elif (
        seen.tip
        and seen.tip.row.kind == "interference"
        and seen.tip.narrowest < 0.6 * shank.drawn
        and anchor
        and seen.tip.start > anchor.start
    ):
        part, floor = seen.tip.other, seen.tip.start
    else:
        return None
    excess = shank.length + lift - floor
    if excess <= scene.conventions.overlaps.sliver:
        return None
    length = anchor and length_for(scene, shank, anchor, floor - 0.5 * shank.pitch)
    shorter = length and stock_length(shank, 0, math.inf, length - lift)
    advice = f"Use {shank.size(shorter)}, or make" if shorter else "Use a shorter screw or a washer, or make"
    message = f"{_named(scene, shank)} is {mm(excess)} too long, and bottoms in {scene.label(part)}. "
    message += f"{advice} the hole deeper."
    figures = {"excess": excess, **({"length": shorter} if shorter else {})}
    evidence = (Evidence("Length under the head", shank.length, f"less than {mm(floor - lift)}", "mm"),)
    return Fault(
        "bottoming",
        "error",
        (shank.component, part),
        message,
        shank.at(floor),
        figures,
        _overlaps(scene, shank, part),
        evidence,
    )


def _unseated(scene: Scene, seen: Screwing, function: str | None) -> Fault | None:
    shank, gap = seen.shank, seen.head_gap
    if seen.is_seated or gap is None or not seen.seat or function not in ("cap_screw", "bolt", "clamping_screw"):
        return None
    part = seen.seat[0]
    message = (
        f"The head of {_named(scene, shank)} stands {mm(gap)} clear of {scene.label(part)}, so it clamps nothing. "
        "Move it onto its seat, or add the missing washer or spacer."
    )
    evidence = (Evidence("Gap under the head", gap, f"at most {mm(scene.conventions.screws.seat_gap)}", "mm"),)
    return Fault(
        "unseated_head", "warning", (shank.component, part), message, shank.origin, {"gap": gap}, evidence=evidence
    )


def _short(scene: Scene, seen: Screwing, function: str | None, holder: Layer | None = None) -> Fault | None:
    shank, holder = seen.shank, holder or seen.anchor
    if holder is None or function in ("set_screw", "stop_screw"):
        return None
    engaged = holder.engaged(shank.length)
    least = scene.conventions.screws.least_engagement * shank.diameter
    depth = holder.bore_span[1] - holder.bore_span[0]
    # A thin nut or sheet that the screw goes right through is all that there is to engage.
    if engaged >= (least if holder.floor is not None or holder.number is None else min(least, depth)) - _SLACK:
        return None
    part, length = scene.label(holder.component), length_for(scene, shank, holder)
    reach = f"engages only {mm(engaged)} of" if engaged else "does not reach"
    advice = (
        f"Use {shank.size(length)}."
        if length and length > shank.length
        else "Make the thread deeper, and use a longer screw."
    )
    message = f"{_named(scene, shank)} {reach} the thread in {part}. {advice}"
    figures = {"engagement": engaged, **({"length": length} if length else {})}
    evidence = (Evidence("Thread engagement", engaged, f"at least {mm(min(least, depth))}", "mm"),)
    return Fault(
        "short_engagement",
        "warning" if engaged else "error",
        (shank.component, holder.component),
        message,
        shank.at(shank.length),
        figures,
        evidence=evidence,
    )


def _unengaged(scene: Scene, seen: Screwing) -> Fault | None:
    shank, layers = seen.shank, seen.stack.layers
    if shank.component in scene.undecided:
        return None
    if not layers:
        return _in_no_hole(scene, seen)
    # Without a head, only a hole of about its size shows that it is meant as a screw.
    if not shank.head_diameter and all((layer.bore or math.inf) > 1.2 * shank.diameter for layer in layers):
        return None
    reached = max(layer.end for layer in layers)
    for layer in seen.stack.beyond:
        if layer.start > reached + scene.conventions.proposals.stack_gap + (shank.diameter if layer.nut else 0):
            break
        if screwing.bite(scene, shank, layer) in ("thread", "nominal") and not layer.closed_ahead:
            return _short(scene, seen, None, layer)
        reached = layer.end
    parts = tuple(dict.fromkeys(layer.component for layer in layers))
    if screws.room_for_nut(seen):
        advice = f"Add the {shank.size()} {'nut' if layers[-1].bore else 'nut or slot nut'}."
    elif (
        layers[-1].bore
        and shank.thread
        and not any(abs(t.major - shank.diameter) < 0.01 for t in threads.clearing(layers[-1].bore, 0.11))
    ):
        advice = f"Its last hole is Ø{mm(layers[-1].bore)}: use a screw that fits it, "
        advice += f"or drill Ø{mm(shank.thread.tap_drill)} and tap {shank.size()}."
    else:
        advice = f"Tap the hole in {scene.label(parts[-1])} {shank.size()}, or use a longer screw with a nut."
    message = (
        f"{_named(scene, shank)} passes through {listed(map(scene.label, parts))}, and no thread holds it. {advice}"
    )
    evidence = tuple(
        Evidence(f"Bore in {scene.label(x.component)}", x.bore, f"at most {mm(shank.diameter)}", "mm")
        for x in layers
        if x.bore
    )
    return Fault(
        "unengaged_fastener", "warning", (shank.component, *parts), message, shank.at(shank.length), evidence=evidence
    )


def _in_no_hole(scene: Scene, seen: Screwing) -> Fault | None:
    """One that touches nothing floats, and one that overlaps something clashes."""
    shank, kinds = seen.shank, {touch.row.kind for touch in seen.stack.touches}
    if (
        "contact" not in kinds
        or "interference" in kinds
        or not shank.head_diameter
        or not (shank.part and shank.part.standard)
    ):
        return None
    message = f"{_named(scene, shank)} is in no hole. Move it into its hole, or delete it."
    return Fault("unengaged_fastener", "warning", (shank.component,), message, shank.origin)


def idle_nuts(ledger: Ledger, proposals: Iterable[Proposal]) -> Iterator[Fault]:
    scene, wanted = ledger.scene, {component for row in proposals for component in row.components}
    for component in scene.components:
        part, name = ledger.part(component.id), component.id
        if (
            part
            and part.category == "nut"
            and name not in ledger.functions
            and name not in wanted
            and scene.mates(name)[0] == name
        ):
            message = f"{component.label} ({part.designation}) has no screw in it. Add one, or delete the nut."
            yield Fault("idle_fastener", "info", (name,), message, component.center)


def _idle(scene: Scene, seen: Screwing, function: str | None) -> Fault | None:
    shank = seen.shank
    if seen.anchor is None or seen.tip or len(seen.holders) > 1:
        return None
    if function == "set_screw":
        problem = "bears on nothing with its tip. Run it in until it does."
    elif function == "stop_screw":
        problem = f"is threaded into {scene.label(seen.anchor.component)} and holds nothing. "
        problem += "If it is no stop or plug, a part is missing."
    else:
        return None
    return Fault(
        "idle_fastener",
        "info",
        (shank.component, seen.anchor.component),
        f"{_named(scene, shank)} {problem}",
        shank.origin,
    )


def _loose_nut(scene: Scene, seen: Screwing, function: str | None) -> Fault | None:
    nut = seen.anchor
    if function != "bolt" or nut is None or not seen.clamped:
        return None
    gap = nut.start - max((layer.end for layer in seen.clamped if layer.start < nut.start), default=nut.start)
    if gap <= scene.conventions.screws.seat_gap:
        return None
    message = (
        f"{scene.label(nut.component)} stands {mm(gap)} clear of its stack. Run it down, unless the joint is a pivot."
    )
    return Fault(
        "loose_nut", "info", (nut.component, seen.shank.component), message, seen.shank.at(nut.start), {"gap": gap}
    )
