"""An insert, a bearing, a dowel or a circlip that is not the size of its seat. What is too thick is a clash."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from ..geometry.frames import Frame
from ..model.kinds import FASTENERS, MALE_THREADED
from ..model.parts import StandardPart
from ..model.verdicts import Evidence
from ..model.wording import mm
from .design import Design
from .faults import Fault
from .nearby import Stretch

_NEXT_SIZE = 1.35  # a bore that is wider than this gives room, and is no seat
# Play on the diameter that people draw for a fit, in mm and as a share. Printed housings get the most.
_ON_A_SHAFT, _IN_A_HOUSING, _ROUND_A_DOWEL = (0.25, 0.025), (0.6, 0.025), (0.35, 0.06)


class _Seated:
    """A standard part, and the bores and journals on its axis."""

    def __init__(self, design: Design, name: str, part: StandardPart) -> None:
        placed = part.moved(design.assembly[name].frame)
        self.design, self.name, self.part = design, name, part
        self.line, (self.start, self.end) = Frame.along(placed.origin, placed.axis), part.extent
        self.length, self.outside = self.end - self.start, self.size("outer_diameter") or self.size("nominal_diameter")
        near = design.along(self.line, self.start, self.end, _NEXT_SIZE * self.outside / 2)
        self.others = [other for other in near if other.id not in design.mates(name)]

    def size(self, name: str) -> float:
        return self.part.dimensions.get(name, 0.0)

    def bores(self) -> list[Stretch]:
        hosts = (other for other in self.others if self.design.category(other.id) not in FASTENERS)
        return [bore for host in hosts for bore in self.design.nearby.bores(host, self.line, 0.2 * self.outside)]

    def journals(self) -> list[Stretch]:
        aside = 0.2 * self.size("inner_diameter")
        return [each for other in self.others for each in self.design.nearby.journals(other, self.line, aside)]

    def level(self, rounds: list[Stretch], share: float = 0.5) -> list[Stretch]:
        """Those that run along so much of the part."""
        return [each for each in rounds if each.shared(self.start, self.end) > share * self.length]

    def overlaps(self, other: str) -> tuple[str, ...]:
        return self.design.overlap_ids(other, self.name)

    def misfit(self, seat: Stretch, own: float, fault: str) -> Fault:
        message = f"{self.design.label(self.name)} ({self.part.designation}) {fault}"
        place = self.line.origin + self.line.axis * (max(seat.start, self.start) + min(seat.end, self.end)) / 2
        why = (Evidence(f"Diameter of the seat in {self.design.label(seat.component)}", seat.diameter, mm(own), "mm"),)
        parts, figures = (self.name, seat.component), {"play": abs(seat.diameter - own), "seat": seat.diameter}
        return Fault("size_mismatch", "warning", parts, message, place, figures, self.overlaps(seat.component), why)


def check(design: Design) -> Iterator[Fault]:
    for name, part in design.standard_parts.items():
        if rule := _RULES.get(part.category):
            yield from rule(_Seated(design, name, part))


def _is_loose(inner: float, outer: float, usual: tuple[float, float]) -> bool:
    return outer - inner > max(usual[0], usual[1] * inner) + 1e-6 and outer < _NEXT_SIZE * inner


def _insert(it: _Seated) -> Iterator[Fault]:
    around = [bore for bore in it.level(it.bores(), 0.3) if bore.diameter > 0.6 * it.outside]
    if not (pocket := min(around, key=lambda bore: bore.diameter, default=None)):
        return
    host, label = pocket.component, it.design.label
    floors = [floor for floor in pocket.floors if it.start < floor < it.end]
    # A pocket may go on as a narrower hole for the screw.
    narrow = [bore for bore in it.bores() if bore.component == host and bore.diameter < 0.9 * pocket.diameter]
    floors += [end for end in (pocket.start, pocket.end) for bore in narrow if bore.shared(end - 0.1, end + 0.1) > 0]
    for floor in floors:
        excess = it.end - floor if floor > (pocket.start + pocket.end) / 2 else floor - it.start
        if excess > it.design.rules.screws.seat_gap and it.length > pocket.end - pocket.start and it.overlaps(host):
            message = f"{label(it.name)} is {mm(it.length)} long, and goes {mm(excess)} into the floor of its pocket "
            message += f"in {label(host)}. Make the pocket deeper, or use a shorter insert."
            why = (Evidence("Depth of the pocket", pocket.end - pocket.start, f"at least {mm(it.length)}", "mm"),)
            place, parts = it.line.origin + floor * it.line.axis, (it.name, host)
            yield Fault("bottoming", "error", parts, message, place, {"excess": excess}, it.overlaps(host), why)
            return
    if _is_loose(it.outside, pocket.diameter, _ON_A_SHAFT) and not it.overlaps(host):
        fault = f"is Ø{mm(it.outside)} outside, and has no grip in the Ø{mm(pocket.diameter)} hole of {label(host)}. "
        yield it.misfit(pocket, it.outside, fault + "Make the hole as its maker says.")


def _bearing(it: _Seated) -> Iterator[Fault]:
    bore, label = it.size("inner_diameter"), it.design.label
    inside = [journal for journal in it.level(it.journals(), 0.2) if journal.diameter < 1.1 * bore]
    shaft = max(inside, key=lambda journal: journal.diameter, default=None)
    if shaft and _is_loose(diameter := _as_made(it.design, shaft), bore, _ON_A_SHAFT):
        fault = f"has a bore of Ø{mm(bore)}, and is loose on the Ø{mm(diameter)} of {label(shaft.component)}. "
        yield it.misfit(shaft, bore, fault + f"Make that Ø{mm(bore)}, add a sleeve, or use a bearing that fits.")
    around = [each for each in it.level(it.bores(), 0.2) if each.diameter > 0.95 * it.outside]
    seat = min(around, key=lambda each: each.diameter, default=None)
    if seat and _is_loose(it.outside, seat.diameter, _IN_A_HOUSING) and _is_housed(it, seat):
        fault = f"is Ø{mm(it.outside)}, and is loose in the Ø{mm(seat.diameter)} seat of {label(seat.component)}. "
        yield it.misfit(seat, it.outside, fault + f"Make the seat Ø{mm(it.outside)}, or use a bearing that fits.")


def _as_made(design: Design, shaft: Stretch) -> float:
    """A thread may be drawn at its core."""
    part = design.functions.standard_parts.get(shaft.component)
    is_threaded = part is not None and part.category in MALE_THREADED
    return max(shaft.diameter, part.nominal_diameter) if part and is_threaded else shaft.diameter


def _is_housed(it: _Seated, seat: Stretch) -> bool:
    """A roller has room round it, in the part that carries its axle."""
    inside = {journal.component for journal in it.level(it.journals()) if journal.diameter < it.outside}
    fastenings = (f for f in it.design.functions.fastenings if f.fastener in inside)
    return seat.component not in inside and not any(seat.component in f.components for f in fastenings)


def _pin(it: _Seated) -> Iterator[Fault]:
    if it.part.subtype in ("taper", "holed") or not it.part.standard:
        return
    entered = [bore for bore in it.bores() if bore.shared(it.start, it.end) > 0.3 * it.outside]
    narrowest = {bore.component: bore for bore in sorted(entered, key=lambda bore: -bore.diameter)}
    holes = [bore for bore in narrowest.values() if bore.diameter < _NEXT_SIZE * it.outside]
    if len(holes) == 1:
        yield from _short_pin(it, holes[0])
    loose = [bore for bore in holes if _is_loose(it.outside, bore.diameter, _ROUND_A_DOWEL)]
    # A pivot needs play in one of its parts. A dowel between parts that do not move needs it in none.
    is_dowel = len({it.design.known.machine.body_of[bore.component].id for bore in holes}) == 1
    if loose and len(holes) > 1 and (len(loose) == len(holes) or (is_dowel and len(holes) == 2)):
        hole = loose[0]
        fault = f"is loose in the Ø{mm(hole.diameter)} hole of {it.design.label(hole.component)}, so it locates "
        yield it.misfit(hole, it.outside, fault + f"nothing. Make the hole Ø{mm(it.outside)}, or use a pin that fits.")


def _short_pin(it: _Seated, own: Stretch) -> Iterator[Fault]:
    """A dowel that stays in one part, though the next has a hole for it."""
    label = it.design.label
    for hole in it.bores():
        is_next = hole.component != own.component and abs(hole.shared(own.start, own.end)) < 0.2 * it.outside
        if is_next and abs(hole.diameter / it.outside - 1) < _ROUND_A_DOWEL[1]:
            entered, place = max(hole.shared(it.start, it.end), 0.0), min(max(hole.start, it.start), it.end)
            message = f"{label(it.name)} ({it.part.designation}) {'hardly enters' if entered else 'does not reach'} "
            message += f"its hole in {label(hole.component)}, so it locates nothing. Move it, or use a longer one."
            parts, at = (it.name, hole.component, own.component), it.line.origin + place * it.line.axis
            yield Fault("short_engagement", "warning", parts, message, at, {"engagement": entered})
            return


def _circlip(it: _Seated) -> Iterator[Fault]:
    if it.part.subtype not in ("external", "internal", "e_clip"):
        return
    # In a bore everything is the other way round: count diameters as negative.
    side, edge = (-1, it.outside) if it.part.subtype == "internal" else (1, it.size("inner_diameter"))
    rounds = [r for r in (it.journals() if side > 0 else it.bores()) if 1 / _NEXT_SIZE < r.diameter / edge < 1.6]
    if not (seat := max(it.level(rounds), key=lambda each: side * each.diameter, default=None)):
        return
    host, reach = it.design.label(seat.component), 0.5 * it.length + 0.5
    beside = [r for r in rounds if r.component == seat.component and r.shared(seat.start - reach, seat.end + reach) > 0]
    lands = [each.diameter for each in beside if side * each.diameter > side * seat.diameter]
    if seat.start < it.start - 2 * it.length or seat.end > it.end + 2 * it.length:
        if abs(edge / seat.diameter - 1) < 0.15:
            yield it.misfit(seat, edge, f"has no groove in {host}, so it holds nothing. Cut one, or move it into one.")
    elif lands:
        land = min(lands, key=lambda diameter: side * diameter)
        if side * (land - edge) < 0.4 * side * (land - seat.diameter):
            fault = f"does not reach into the Ø{mm(seat.diameter)} groove of {host}. "
            yield it.misfit(seat, edge, fault + f"Use the ring for Ø{mm(land)}.")


_RULES: dict[str, Callable[[_Seated], Iterator[Fault]]] = {
    "insert": _insert,
    "bearing": _bearing,
    "pin": _pin,
    "circlip": _circlip,
}
