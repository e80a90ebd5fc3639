"""Corrections and marks for the functions stage. Each returns a new analysis, and measures nothing again."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..functions import marks
from ..model.assembly import Component
from ..model.errors import InputError
from ..model.review import Decision
from ._arguments import Chosen, component_ids
from .analysis import Analysis
from .review import decide


def set_function(analysis: Analysis, components: Chosen, function: str | None, reason: str = "") -> Analysis:
    """Give components a function, by any name. None makes them structural parts."""
    value = {"function": function}
    return _decide(
        analysis, *(Decision("function", (c,), value, reason=reason) for c in component_ids(analysis, components))
    )


def set_convention(
    analysis: Analysis,
    pairs: Chosen | Iterable[Chosen],
    convention: str | None,
    effect: str = "holds",
    reason: str = "",
) -> Analysis:
    """Say what the overlap, or else the contact, of a pair or of several pairs means. None makes an overlap a clash."""
    given: list[Any] = [pairs] if isinstance(pairs, str | Component) else list(pairs)
    several = given if given and all(isinstance(pair, list | tuple) for pair in given) else [given]
    value = {"convention": convention, "effect": effect}
    return _decide(
        analysis, *(Decision("convention", component_ids(analysis, p), value, reason=reason) for p in several)
    )


def mark_bonded(analysis: Analysis, components: Chosen, reason: str = "") -> Analysis:
    """Mark a pair or a subassembly as welded or glued: it is rigid, and its overlaps are no clashes."""
    return _decide(analysis, Decision("bonded", component_ids(analysis, components), reason=reason))


def mark_bought_in(analysis: Analysis, components: Chosen, name: str = "", reason: str = "") -> Analysis:
    """Mark a subassembly as one thing to buy, whose inside raises nothing. `name` is its line of the order list."""
    return _decide(analysis, Decision("bought_in", component_ids(analysis, components), {"name": name}, reason=reason))


def require_gap(analysis: Analysis, first: Chosen, second: Chosen, gap: float, reason: str = "") -> Analysis:
    """Demand at least this gap, in mm, between each of the first components and each of the second."""
    one, other = component_ids(analysis, first), component_ids(analysis, second)
    if both := next((component for component in one if component in other), None):
        raise InputError(f"{analysis.assembly[both].label} is on both sides of the gap")
    return _decide(analysis, Decision("least_gap", (*one, *other), {"gap": gap, "first": len(one)}, reason=reason))


def _decide(analysis: Analysis, *decisions: Decision) -> Analysis:
    for decision in decisions:
        if cause := marks.fault(decision):
            raise InputError(cause)
    return decide(analysis, *decisions)
