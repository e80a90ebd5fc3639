"""The stock length of screw that suits a stack, for proposals and for advice."""

from __future__ import annotations

import math
from dataclasses import replace

from ..data import fasteners
from .conventions import Screws
from .stacks import EmptyStack, Layer, Shank

SLACK = 0.05  # mm; no advice hangs on less


def stock_length(shank: Shank, least: float, wanted: float, most: float = math.inf) -> float | None:
    """The shortest stock length from `wanted` on, or else the longest that still reaches `least`."""
    stock = fasteners.stock_lengths(shank.thread) if shank.thread else range(1, 1000)
    fitting = [float(length) for length in stock if least - SLACK <= length <= most + 1e-6]
    return next((length for length in fitting if length >= wanted - SLACK), fitting[-1] if fitting else None)


def length_for(rules: Screws, shank: Shank, holder: Layer, most: float = math.inf) -> float | None:
    """The stock length that suits a nut or a tapped hole."""
    start = holder.bore_span[0]
    if holder.floor is not None:
        most = min(most, holder.floor - 0.5 * shank.pitch)
    least = start + min(rules.least_engagement * shank.diameter, holder.depth)
    wanted = (
        holder.end + 2 * shank.pitch
        if holder.is_nut
        else start + min(rules.good_engagement * shank.diameter, holder.depth)
    )
    return stock_length(shank, least, wanted, most)


def length_through(rules: Screws, stack: EmptyStack, start: float, end: float) -> float | None:
    """For a screw from the station `start` into the stack's thread, or else through a nut that ends at `end`."""
    thread, last = stack.thread, stack.layers[-1]
    shank = Shank("", "screw", stack.origin, stack.axis, thread.major, thread.major, 0.0, thread=thread)
    if not stack.is_tapped:
        return stock_length(shank, end - start, end - start + 2 * thread.pitch)
    span = last.bore_span[0] - start, last.bore_span[1] - start
    floor = None if last.floor is None else last.floor - start
    return length_for(
        rules, shank, replace(last, start=last.start - start, end=last.end - start, bore_span=span, floor=floor)
    )
