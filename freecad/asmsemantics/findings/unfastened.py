"""Parts that are taken to be fastened, although nothing is drawn that fastens them."""

from __future__ import annotations

from collections.abc import Iterator

from ..geometry.figures import significant
from ..model.verdicts import Evidence
from ..model.wording import counted, some
from . import limits
from .design import Design
from .faults import Fault

_WHY = (Evidence("No screw, press fit, form or mark ties them, and nothing shows that they are meant to move"),)


def check(design: Design) -> Iterator[Fault]:
    """They are worth a note as exceptions among fastened parts, or as a way of drawing."""
    names = tuple(name for name in loose_parts(design) if design.assembly[name].occurrence.selected)
    if len(names) >= (1 if design.functions.fastenings else limits.LEAST_FOR_A_HABIT):
        message = f"Nothing that is drawn fastens {counted(len(names), 'part')}: {some(map(design.label, names))}."
        advice = "Add the fasteners, or mark what is welded or glued."
        yield Fault(
            "unfastened", "info", names, message, design.assembly[names[0]].center, evidence=_WHY, advice=advice
        )


def loose_parts(design: Design) -> list[str]:
    """Those that only rest on the others, the largest first."""
    presumed = {component for body in design.known.machine.bodies for component in body.presumed}
    # A screw that fails to hold has a finding of its own, and so has one that is left out.
    presumed -= {layer.component for seating in design.seatings.values() for layer in seating.stack.layers}
    presumed -= {name for screw in design.functions.proposals for name in screw.components}
    resting = (name for name in presumed - design.ignored if any(m.kind == "contact" for m in design.touching(name)))
    return sorted(resting, key=lambda name: (-significant(design.assembly[name].volume), name))
