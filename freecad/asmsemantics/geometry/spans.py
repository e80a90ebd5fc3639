"""Stretches along a line, each from its lower station to its higher."""

from __future__ import annotations

from .frames import Array

Span = tuple[float, float]


def span_of(stations: Array) -> Span:
    return float(stations.min()), float(stations.max())


def shared_length(a: Span, b: Span) -> float:
    """Negative where they are apart."""
    return min(a[1], b[1]) - max(a[0], b[0])
