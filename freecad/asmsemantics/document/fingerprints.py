"""A few numbers for each occurrence that tell, after saving and reopening, whether it has changed or moved.

A B-rep's key will not do: saving rounds the numbers that it is made from.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ..geometry.frames import Array
from ..kernel import brep
from ..model.assembly import Brep, Occurrence

_DECIMALS = 5
_TOLERANCE = 1e-4  # mm
_SIZE = 12


def of(occurrences: Iterable[Occurrence]) -> dict[str, list[float]]:
    shapes: dict[Brep, tuple[list[float], Array]] = {}
    prints = {}
    for occurrence in occurrences:
        if occurrence.brep not in shapes:
            shapes[occurrence.brep] = _measure(occurrence.brep)
        sizes, corners = shapes[occurrence.brep]
        placed = occurrence.frame.points(corners)
        figures = (*sizes, *placed.mean(axis=0), *placed.min(axis=0), *placed.max(axis=0))
        prints[occurrence.id] = [round(float(figure), _DECIMALS) for figure in figures]
    return prints


def differing(stored: Mapping[str, Any], present: Mapping[str, Any]) -> list[str]:
    """The ids of the stored ones that have changed, moved or gone."""
    return [
        name
        for name, figures in stored.items()
        if name not in present or any(abs(then - now) > _TOLERANCE for then, now in zip(figures, present[name]))
    ]


def check(stored: Mapping[str, Any]) -> None:
    """Raises `ValueError` or `TypeError` for what `of` cannot have given."""
    np.array(list(stored.values())).reshape(len(stored), _SIZE).astype(float, casting="safe")


def _measure(stored: Brep) -> tuple[list[float], Array]:
    shape = brep.load(stored)
    corners = np.array([tuple(vertex.Point) for vertex in shape.Vertexes] or [(0.0, 0.0, 0.0)])
    try:
        return [len(shape.Faces), shape.Length, abs(shape.Area) ** 0.5], corners
    except brep.KERNEL_ERRORS:  # a broken solid
        return [len(shape.Faces), 0.0, 0.0], corners
