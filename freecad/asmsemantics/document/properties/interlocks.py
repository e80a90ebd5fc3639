"""The joints by which a component holds to others."""

from __future__ import annotations

from collections.abc import Iterator

from ...model.known import Known
from . import Property


def properties(known: Known) -> Iterator[Property]:
    joints: dict[str, list[str]] = {}
    plays: dict[str, float] = {}
    for row in known.interlocks:
        for component, other in (row.components, row.components[::-1]):
            joints.setdefault(component, []).append(f"{row.name} with {known.assembly[other].label}")
            plays[component] = max(plays.get(component, 0.0), row.play)
    yield Property("Interlocks", "texts", "Its joints that hold by shape", {key: sorted(joints[key]) for key in joints})
    yield Property("InterlockPlay", "length", "The widest gap at a wall of those joints", plays)
