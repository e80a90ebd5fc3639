"""What is wrong with a fastener in its stack. One cause gets one finding."""

from __future__ import annotations

from .faults import Fault
from .hole_faults import misaligned, wrong_sizes
from .idle_faults import idle, loose_nut, unengaged
from .length_faults import bottoming, pierced_floors, short, short_stud, unseated
from .scene import Ledger
from .screwing import Screwing


def check(ledger: Ledger, seen: Screwing, function: str | None) -> None:
    scene, shank = ledger.scene, seen.shank
    faults = [*wrong_sizes(scene, seen), *misaligned(scene, seen)]
    if shank.kind != "spindle":
        found = bottoming(scene, seen, function) or unseated(scene, seen, function)
        found = found or (short(scene, seen, function) if seen.anchor else None if faults else unengaged(scene, seen))
        faults += filter(None, (found or idle(scene, seen, function), loose_nut(scene, seen, function)))
    _enter(ledger, faults or list(pierced_floors(scene, seen)))


def _enter(ledger: Ledger, faults: list[Fault]) -> None:
    ledger.faults += faults
    ledger.accounted.update(row for fault in faults for row in fault.interfaces)


def check_stud(ledger: Ledger, seen: Screwing) -> None:
    scene = ledger.scene
    faults = [*wrong_sizes(scene, seen), *misaligned(scene, seen)]
    _enter(ledger, faults or [*pierced_floors(scene, seen), *short_stud(scene, seen)])


def check_rivet(ledger: Ledger, seen: Screwing) -> None:
    _enter(ledger, list(misaligned(ledger.scene, seen)))
