"""The functions stage: its rules in order."""

from __future__ import annotations

from ..model.functions import Functions
from ..model.known import Known
from . import (
    company,
    conventions,
    corrections,
    empty_stacks,
    ends_only,
    facing_holes,
    fasteners,
    fits,
    insides,
    patterns,
    proposals,
    rods,
    roles,
    shopping,
)
from .scene import Ledger, Scene


def run(known: Known) -> Functions:
    scene = Scene(known, conventions.load(known.settings.conventions))
    ledger = Ledger(scene)
    known.progress.begin("Inferring functions")
    corrections.enter(ledger)
    stacks, pins = fasteners.judge(ledger)
    empty = ends_only.claim(ledger, empty_stacks.find(scene, stacks), stacks)
    proposed, hole_patterns = proposals.propose(ledger, empty)
    rods.record_pins(ledger, pins, proposed)
    roles.assign(ledger)
    roles.refute(ledger)
    corrections.clear_structural(ledger)
    fits.name_all(ledger)
    company.settle(ledger)
    return Functions(
        rules=scene.conventions,
        of=ledger.functions,
        conventions=ledger.conventions,
        standard_parts={c: part for c in {**scene.parts.verdicts, **ledger.settled} if (part := ledger.part(c))},
        fastenings=patterns.grouped(ledger),
        proposals=tuple(proposed),
        bonds=(*scene.marks.bonded, *scene.marks.bought_in, *insides.bonds(known.items)),
        laid_out=known.items.laid_out,
        seatings=tuple(ledger.seatings),
        hole_patterns=tuple(hole_patterns),
        disagreements=tuple(facing_holes.disagreements(ledger, stacks, hole_patterns)),
        least_gaps=tuple(scene.marks.least_gaps),
        problems=tuple(scene.marks.problems),
        bought_in=scene.bought_in,
        duplicates=known.items.duplicates,
        order_list=shopping.build(ledger, proposed),
        units=scene.parts.units,
    )
