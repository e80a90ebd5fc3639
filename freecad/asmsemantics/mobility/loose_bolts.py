"""Screws that are drawn but clamp nothing: the parts on them are located by their holes, and free to turn."""

from __future__ import annotations

from collections.abc import Mapping

from ..geometry.lines import ROUGHLY, are_parallel
from ..model.decisions import SetFunction
from ..model.functions import Fastening
from ..model.interfaces import Planar
from ..model.known import Known
from ..model.mobility import Pivot
from .freedom import Freedom, named


def freedom_of(pivot: Pivot) -> Freedom:
    """A loose pin holds against tilting only where no face does."""
    return named("annular" if pivot.faced else "cylindrical", pivot.origin, pivot.axis, pivot.radius, pivot.play)


def loose_bolts(known: Known) -> dict[str, list[Pivot]]:
    """By the fastening's id, for the screws that are not tight, and those that the user calls pivot pins."""
    said = (each for each in known.review.of_kind(SetFunction.kind) if each.value.get("function") == "pivot_pin")
    chosen = {name for decision in said for name in decision.components}
    functions, found = known.functions, {}
    for fastening in functions.fastenings:
        if (by_user := fastening.fastener in chosen) or not fastening.tight:
            passed = dict.fromkeys((*fastening.clamps, *fastening.threaded_into))
            parts = [name for name in passed if name not in functions.of or functions.of[name].name == "gear"]
            found[fastening.id] = [_on_bolt(known, fastening, parts[0], name, by_user) for name in parts[1:]]
    return found


def replaced_pairs(known: Known, bolts: Mapping[str, list[Pivot]]) -> set[frozenset[str]]:
    """A tight bolt and each part that turns on it, whose hole may be drawn so snug that it reads as holding."""
    tight = (row for row in known.functions.fastenings if row.tight and row.id in bolts)
    return {frozenset((row.fastener, pivot.components[1])) for row in tight for pivot in bolts[row.id]}


def _on_bolt(known: Known, fastening: Fastening, carrier: str, name: str, by_user: bool) -> Pivot:
    interfaces, axis = known.interfaces, fastening.axis
    holes = [row for row in interfaces.between(fastening.fastener, name) if row.geometry == "cylinder"]
    origin = fastening.origin + axis * ((holes[0].center - fastening.origin) @ axis if holes else 0.0)
    beside = (row for other in fastening.components for row in interfaces.between(name, other))
    faces = (row for row in beside if isinstance(row, Planar) and row.kind != "clearance")
    is_faced = any(are_parallel(face.axis, axis, ROUGHLY) for face in faces)
    play = min((row.separation for row in holes), default=0.0)
    why = "you have set it so" if by_user else "it is not tight"
    reason = f"{known.assembly[fastening.fastener].label} is a pivot: {why}"
    return Pivot((carrier, name), origin, axis, fastening.radius, play, is_faced, reason, fastening.fastener, by_user)
