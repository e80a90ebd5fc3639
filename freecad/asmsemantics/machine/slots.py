"""Plain pins that run in slots. Such a pin is a slider: it slides in the slot, and turns in its link."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from ..geometry.frames import cross, norm, unit
from ..geometry.grouping import grouped
from ..geometry.lines import ROUGHLY, are_parallel
from .forms import Forms
from .relations import Site, Touch

_WIDEST_HEAD = 2.5  # in radii of the pin. What is wider is a wheel or a crank.
_MOST_PLAY = 0.15  # of its radius, on each side


def sites(forms: Forms, touches: Iterable[Touch]) -> Iterator[Site]:
    lines = (touch for touch in touches if touch.interface.geometry == "line" and touch.is_tangent)
    flanks = grouped((line.pieces, line) for line in lines if all(piece.role == "part" for piece in line.pieces))
    for first, second in (pair for pair in flanks.values() if len(pair) == 2):
        if site := _between(forms, first, second):
            yield site


def _between(forms: Forms, first: Touch, second: Touch) -> Site | None:
    """The slide of a pin that has these two lines on its opposite sides."""
    one, other, axis = first.interface, second.interface, first.interface.axis
    across = other.center - one.center
    radius = float(norm(across)) / 2
    if axis is None or max(one.separation, other.separation) >= _MOST_PLAY * radius:
        return None
    if not are_parallel(unit(across), first.normals[0], ROUGHLY) or first.normals[0] @ second.normals[0] > 0:
        return None
    order = 1 if across @ first.normals[0] < 0 else -1  # the pin's normals point away from its middle
    pin, slotted = first.pieces[::order]
    names = one.components[::order]
    line = Site("slot", (pin, slotted), (names[0], names[1]), one.center + across / 2, axis, radius)
    head = forms.round_radius([pin], line)
    if head is None or head > _WIDEST_HEAD * radius:
        return None
    return replace(line, axis=unit(cross(axis, across)), motion="prismatic")
