"""An empty threaded Hole under a clearance hole that was drilled for a smaller screw."""

from __future__ import annotations

from collections.abc import Iterator

from ..data import threads
from ..model.kinds import FASTENERS
from ..model.wording import mm
from .design import Design
from .faults import Fault


def check(design: Design) -> Iterator[Fault]:
    filled = {(x.component, x.feature) for seating in design.functions.seatings for x in seating.stack.layers}
    gap = design.rules.proposals.stack_gap
    for part in design.components:
        for hole in part.declared.holes:
            if not hole.thread or not (major := hole.thread.major) or (part.id, hole) in filled:
                continue
            line = part.frame @ hole.line
            near = design.along(line, -gap, 0.0, major)
            covers = (other for other in near if other is not part and design.category(other.id) not in FASTENERS)
            for bore in (bore for cover in covers for bore in design.nearby.bores(cover, line, 0.2 * major)):
                is_over = abs(bore.end) <= gap and not bore.floors and 0.7 * major < bore.diameter < 0.98 * major
                if is_over and _is_for_a_screw(bore.diameter, major):
                    message = f"{design.label(part.id)} is tapped {hole.thread.size}, but that screw does not pass the "
                    message += f"Ø{mm(bore.diameter)} hole in {design.label(bore.component)}. Drill both for one size."
                    figures = {"nominal_diameter": major, "bore": bore.diameter}
                    yield Fault("size_mismatch", "warning", (part.id, bore.component), message, line.origin, figures)


def _is_for_a_screw(bore: float, major: float) -> bool:
    """A passage for oil or air is as narrow, and so is a thread that goes on in the next part."""
    is_core = any(abs(thread.major - major) < 0.01 for thread in threads.tapped_at(bore))
    return any(thread.is_common for thread in threads.clearing(bore)) and not is_core
