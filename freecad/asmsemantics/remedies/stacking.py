"""Lay hardware from the catalogue along an empty stack of holes."""

from __future__ import annotations

from dataclasses import replace

from ..data import fasteners
from ..data.threads import Thread
from ..geometry.frames import Array, unit
from ..geometry.lines import are_square, part_across
from ..model.errors import InputError
from ..model.remedies import Added, Hardware, Stock
from ..model.screw_lengths import length_through
from ..model.stacks import EmptyStack, Layer, Seating
from ..model.wording import words
from .bench import Bench

_SNUG_POCKET = 1.15  # of the width across flats. In a wider one a hexagon turns freely.


def article(category: str, subtype: str, thread: Thread) -> Stock:
    if (size := fasteners.size_for(category, subtype, thread)) is None:
        raise InputError(f"the tables have no {words(subtype)} {category} in {thread.name}")
    return Stock(size, thread)


def hardware_for(bench: Bench, stack: EmptyStack, chosen: Hardware) -> list[Added]:
    """The screw first. Raises `InputError` where the tables lack an article, or no stock length fits."""
    stack = _turned(stack) if chosen.turned and not stack.is_tapped else stack
    thread, axis, first, last = stack.thread, stack.axis, stack.layers[0], stack.layers[-1]
    joins = bench.parts_of(stack) or stack.components
    screw, pieces = article("screw", chosen.head, thread), []

    def lay(stock: Stock, station: float, flat: Array | None = None) -> float:
        pieces.append(bench.stock(stock, stack.origin + station * axis, axis, joins, flat))
        return station + (stock.size.dimensions.get("height") or stock.size.dimensions["thickness"])

    start = _seat(first, screw)
    if chosen.washers in ("head", "both") and chosen.head != "socket_countersunk" and not bench.is_loose(first):
        washer = article("washer", "flat", thread)
        start = _seat(first, washer) - washer.size.dimensions["thickness"]
        lay(washer, start)
    end = last.end
    if chosen.nut != "none" and not stack.is_tapped:
        nut = article("nut", chosen.nut, thread)
        end = _far_seat(last, nut)
        flat = _pocket(bench, last.component, stack.origin + end * axis, axis, nut)
        is_recessed = flat is not None or any(z > end + 0.1 for _, z in last.corners)
        if chosen.washers in ("nut", "both") and not is_recessed and not bench.is_loose(last):
            end = lay(article("washer", "flat", thread), end)
        end = lay(nut, end, flat)
    if (length := chosen.length or length_through(bench.rules.screws, stack, start, end)) is None:
        raise InputError(f"no stock length of {thread.name} fits")
    screw = replace(screw, length=length)
    seat = stack.origin + start * axis
    flat = _pocket(bench, first.component, seat, -axis, screw) if chosen.head == "hex_head" else None
    return [bench.stock(screw, seat, axis, joins, flat), *pieces]


def nut_for(bench: Bench, seating: Seating) -> Added | None:
    """A plain nut on a screw that stands out of its last hole."""
    shank, last = seating.shank, max(seating.stack.layers, key=lambda layer: layer.end)
    size = shank.thread and fasteners.size_for("nut", "hex", shank.thread)
    if not (size and shank.thread and last.bore and bench.parts_of(seating.stack)):
        return None
    nut = Stock(size, shank.thread)
    seat = shank.at(_far_seat(last, nut))
    flat = _pocket(bench, last.component, seat, shank.axis, nut)
    return bench.stock(nut, seat, shank.axis, bench.parts_of(seating.stack), flat)


def _seat(layer: Layer, stock: Stock) -> float:
    """The station of a head's or a washer's z = 0, as it comes down on the mouth of the hole."""
    under = [z - stock.underside(across) for across, z in layer.corners if across < stock.width - 0.05]
    return min(under, default=layer.start)


def _far_seat(layer: Layer, nut: Stock) -> float:
    return max((z for across, z in layer.corners if across < nut.width - 0.05), default=layer.end)


def _turned(stack: EmptyStack) -> EmptyStack:
    layers = [
        replace(x, start=-x.end, end=-x.start, corners=tuple((across, -z) for across, z in x.corners))
        for x in reversed(stack.layers)
    ]
    return replace(stack, axis=-stack.axis, layers=layers)


def _pocket(bench: Bench, component: str, seat: Array, outwards: Array, hexagon: Stock) -> Array | None:
    """The normal of a wall that keeps a hexagon on this seat from turning."""
    part = bench.assembly[component]
    center, axis = part.frame.local(seat + 0.1 * hexagon.width * outwards), outwards @ part.frame.rotation
    for face in part.solid.faces:
        if face.kind == "plane" and are_square(normal := face.canonical.axis, axis):
            distance = float(face.canonical.distance(center))
            is_snug = 0.97 < 2 * face.sense * distance / hexagon.width < _SNUG_POCKET
            if is_snug and face.covers(face.canonical.uv((center - distance * normal)[None]))[0]:
                return part.frame.directions(unit(part_across(normal, axis)))
    return None
