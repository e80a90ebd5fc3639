"""Puts on each fault of placement the move that clears it, and the advice that follows from the trial."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...model.interfaces import Cylindrical, Planar
from ...model.stacks import Seating
from ...model.verdicts import Evidence, Move
from ...model.wording import counted, mm
from .. import limits
from ..clashes import fills_both, is_a_fit, lacks_hole
from ..design import Design
from ..faults import Fault
from .freedoms import Freedoms
from .patterns import lining_up
from .trial import Cure, Pair, Trials

# A move of more than so many depths of the overlap takes the parts apart, and does not seat them.
_FARTHEST = 3.0
_CORNER = 0.1  # of the smaller part's volume


class Trying:
    def __init__(self, design: Design) -> None:
        self.design, self.trials = design, Trials(design)
        self.seatings, self.freedoms = design.seatings, Freedoms(self.trials)

    def tried(self, fault: Fault) -> Fault:
        match fault.kind:
            case "clash" if fault.travel is None:
                return self._clash(fault)
            case "misaligned_holes":
                return self._holes(fault)
            case "misplaced_fastener" | "unseated_head" if fault.move is None:
                seating = self.design.seating_in(fault)
                return self._fastener(fault, seating) if seating else fault
        return fault

    def _clash(self, fault: Fault) -> Fault:
        design, (a, b) = self.design, fault.components
        slip, overlaps = limits.slip(design, (a, b)), design.overlaps(a, b)
        if design.yields(a) or design.yields(b) or not overlaps:
            return fault
        cure = self.trials.cure((a, b), slip) if slip else None
        if cure:
            return self._cured(fault, cure)
        # Between flat faces that no move parts, the lengths of a stack do not add up.
        is_squeezed = any(isinstance(met, Planar) for met in overlaps)
        parting = self.trials.parting((a, b), slip) if slip and not is_squeezed else None
        if slip and (travel := parting or self._sunk_head((a, b), slip)):
            reason = Evidence("A move that parts the two, if their neighbours give way", travel, unit="mm")
            return replace(fault, travel=travel, is_tight=True, evidence=(*fault.evidence, reason))
        is_too_thick = any(isinstance(met, Cylindrical) and is_a_fit(met) for met in overlaps)
        is_unholed = any(lacks_hole(design, met, name) for met in overlaps for name in (a, b))
        farthest = _FARTHEST * max(fault.figures["depth"], slip)
        is_misfit = is_too_thick or is_unholed or any(fills_both(design, met) for met in overlaps)
        if slip and not is_misfit and (free := self._freed(fault, farthest)):
            return free
        cure = None if is_misfit else self.trials.cure((a, b), farthest)
        if cure and not cure.unseats:
            return self._cured(fault, cure)
        return replace(fault, evidence=(*fault.evidence, Evidence("No small move seats the two and parts them")))

    def _sunk_head(self, pair: Pair, farthest: float) -> float | None:
        """How far a flat head is sunk into its seat. It comes out by so much, whatever else is wrong with its stack."""
        for screw, host in (pair, pair[::-1]):
            seating = self.seatings.get(screw)
            first = seating.stack.layers[0] if seating and seating.stack.layers else None
            if seating and first and first.component == host and 0 < -first.start < farthest:
                head = np.pi / 4 * seating.shank.head_diameter**2 * -first.start
                if sum(overlap.shared_volume for overlap in self.design.overlaps(*pair)) < head:
                    return -first.start
        return None

    def _freed(self, fault: Fault, farthest: float) -> Fault | None:
        """A corner that is in the way only where a part happens to be drawn. Faces that are sunk flat were mated so."""
        design, (a, b) = self.design, fault.components
        is_corner = fault.figures["volume"] < _CORNER * min(design.assembly[name].volume for name in (a, b))
        is_sunk = any(met.geometry != "freeform" for met in design.overlaps(a, b))
        if not is_corner or is_sunk or design.is_hardware(a) or design.is_hardware(b):
            return None
        if degrees := self.freedoms.swing((a, b)):
            reason = Evidence("A turn of their joint that parts them", degrees, unit="deg")
            return replace(fault, freedom="joint", evidence=(*fault.evidence, reason))
        cure = self.freedoms.slide((a, b), farthest)
        return replace(self._cured(fault, cure), freedom="seat") if cure else None

    def _cured(self, fault: Fault, cure: Cure) -> Fault:
        design, move = self.design, cure.step.as_move(cure.movers)
        mover, others = (
            cure.movers[0],
            {design.item(name).id for name in cure.movers} - {design.item(cure.movers[0]).id},
        )
        what = design.label(mover) + (f" and {counted(len(others), 'part')} with it" if others else "")
        how = f"by {mm(cure.travel)}" + (f", turning it by {move.angle:.1f}°" if move.angle >= 0.05 else "")
        advice = f"Move {what} {how}."
        if mover in self.seatings and abs(self.seatings[mover].shank.axis @ cure.step.shift) > 0.99 * cure.travel:
            advice = (
                f"Seat the head on {design.label(fault.components[fault.components[0] == mover])}: move {what} {how}."
            )
        reason = Evidence("A move that clears it, and opens no other clash", cure.travel, unit="mm")
        return replace(
            fault,
            advice=advice,
            move=move,
            travel=cure.travel,
            is_tight=cure.unseats,
            clears=frozenset(map(frozenset, cure.clears)),
            evidence=(*fault.evidence, reason),
        )

    def _holes(self, fault: Fault) -> Fault:
        """Washers, nuts and spacers go with their screws, so only parts with a pattern can disagree."""
        design, offset = self.design, fault.figures.get("offset")
        parts = [name for name in fault.components if not design.is_hardware(name) and design.kind(name) != "spacer"]
        place = fault.place
        if offset is None or place is None or not parts or fault.move:
            return fault
        parts.sort(key=lambda name: (design.assembly[name].volume, name))
        # A screw has its play in each of two holes. That of empty holes is between the two.
        plays = 2 if any(name in self.seatings for name in fault.components) else 1
        allowed = design.rules.screws.misalignment + plays * fault.figures.get("play", 0.0)
        farthest = 2 * offset + limits.slip(design, parts)
        mover, *others = (design.assembly[name] for name in parts)
        steps = [lining_up(mover, other, place, allowed, farthest) for other in others]
        found = [step for step in steps if step]
        if len(found) < len(steps):
            return fault
        step = max(found, key=lambda step: float(np.abs(step.of(place)).sum()), default=None)
        move = step.as_move(design.item(mover.id).components) if step else None
        reason = Evidence("The parts have one pattern of holes, and a move lines them all up")
        return replace(fault, move=move, travel=offset, evidence=(*fault.evidence, reason))

    def _fastener(self, fault: Fault, seating: Seating) -> Fault:
        travel = fault.figures.get("gap" if fault.kind == "unseated_head" else "offset")
        if travel is None:
            return fault
        shank = seating.shank
        move = (
            Move((shank.component,), tuple((travel * shank.axis).tolist())) if fault.kind == "unseated_head" else None
        )
        return replace(fault, move=move, travel=travel)
