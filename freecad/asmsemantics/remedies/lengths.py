"""Exchange a screw for a like one of the length that a finding names."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import get_args

from ..data import fasteners
from ..geometry.frames import Frame
from ..geometry.screw_theory import carrying
from ..model.parts import StandardPart
from ..model.remedies import Head, Remedy, Stock
from ..model.stacks import Seating
from .bench import ADDED, Bench
from .seating import seat_gaps


def remedies(bench: Bench, seating: Seating, length: float) -> Iterator[Remedy]:
    shank, joins = seating.shank, bench.parts_of(seating.stack)
    part = bench.functions.standard_parts.get(shank.component)
    if not (part and shank.thread and joins) or part.left_handed or abs(length - shank.length) < 0.01:
        return
    seat = shank.at(next(iter(seat_gaps(bench, seating, Frame.identity())), 0.0))
    size = next((row for row in fasteners.sizes("screw") if _is_row_of(row, part, shank.thread.size)), None)
    is_native = size and bench.assembly[shank.component].declared.standard
    if not is_native and (other := _in_the_model(bench, part, length)):
        placed = bench.functions.standard_parts[other].moved(bench.assembly[other].frame)
        added = bench.copy(other, carrying(placed.origin, placed.axis, seat, shank.axis), joins)
    elif size:
        added = bench.stock(Stock(size, shank.thread, length), seat, shank.axis, joins)
    else:
        return
    text = f"Exchange {bench.label(shank.component)} for {added.designation}."
    yield Remedy(text, additions=(replace(added, replaces=bench.mates(shank.component)),))


def _is_row_of(row: fasteners.Size, part: StandardPart, size: str) -> bool:
    """Of the heads that can be drawn from the tables. A head that no standard has takes the preferred one's."""
    is_drawable = row.subtype in get_args(Head) and row.head != "hex_flange"
    is_named = part.standard is None or part.standard in (row.standard, *row.also, *row.variants)
    return is_drawable and is_named and row.name == size and (row.subtype, row.head) == (part.subtype, part.head)


def _in_the_model(bench: Bench, part: StandardPart, length: float) -> str | None:
    def article(each: StandardPart) -> tuple[object, ...]:
        thread = (round(each.dimensions.get(name, 0.0), 2) for name in ("nominal_diameter", "pitch"))
        return each.category, each.subtype, each.head, each.standard, each.left_handed, *thread

    for name, other in bench.functions.standard_parts.items():
        is_as_long = abs(other.dimensions.get("length", 0.0) - length) < 0.05
        if is_as_long and article(other) == article(part) and not name.startswith(ADDED):
            return bench.mates(name)[0]
    return None
