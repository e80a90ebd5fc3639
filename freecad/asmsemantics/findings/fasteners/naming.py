"""How the fault of a fastener names it, and words its advice."""

from __future__ import annotations

from collections.abc import Iterable

from ...formats import callouts
from ...model.stacks import Shank
from ..design import Design


def named(design: Design, shank: Shank) -> str:
    label, size = design.label(shank.component), shank.size(shank.length)
    if (callout := callouts.parse(label)) and callout.size == size:
        return label
    return f"{label} ({shank.part.designation if shank.part and shank.part.standard else size})"


def or_rework(design: Design, part: str, rework: str) -> str:
    """The end of a sentence of advice: the other remedy, unless it would alter a bought part."""
    return "." if design.is_bought(part) else f", or {rework}."


def to_move_a_hole(design: Design, parts: Iterable[str]) -> str:
    """The advice for holes that disagree, which falls on the first part that is made."""
    made = next((part for part in parts if not design.is_bought(part)), None)
    return f"Move the hole in {design.label(made)}, or make it a slot." if made else "Order parts that suit each other."
