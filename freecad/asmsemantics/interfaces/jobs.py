"""What a worker does for the interfaces stage: measure two shapes in one or many relative placements."""

from __future__ import annotations

from collections.abc import Mapping

from ..geometry import boxes
from ..geometry.frames import Array, Frame
from ..geometry.solid import Solid
from .measuring import measure
from .neighbourhoods import Neighbourhood, neighbourhoods
from .pair import Found, Pair, Undecided

Measured = tuple[Found, ...] | str  # the interfaces, or why they are undecided
# With fewer placements, comparing their surroundings costs more than it saves.
_WORTH_COMPARING = 3


def measure_all(placements: list[tuple[Solid, Solid, Array, Array]], tolerance: float, limit: float) -> list[Measured]:
    return [measured for each in placements for measured in measure_placements(*each, tolerance, limit)]


def measure_placements(
    small: Solid, large: Solid, rotations: Array, origins: Array, tolerance: float, limit: float
) -> list[Measured]:
    """The interfaces for each placement of the large solid in the small one's coordinates."""
    frames = [Frame(rotation, origin) for rotation, origin in zip(rotations, origins)]

    def one(frame: Frame) -> Measured:
        try:
            return tuple(measure(Pair(small, large, frame, tolerance, limit)))
        except Undecided as reason:
            return str(reason)

    if len(frames) < _WORTH_COMPARING:
        return [one(frame) for frame in frames]
    seen: dict[bytes | None, tuple[Measured, Neighbourhood]] = {}
    results = []
    for frame, here in zip(frames, neighbourhoods(boxes.grown(small.box, max(limit, tolerance) + 0.01), large, frames)):
        if here.key and here.key in seen:
            results.append(_on_other_faces(seen[here.key][0], seen[here.key][1].renaming(here)))
        else:
            seen[here.key] = one(frame), here
            results.append(seen[here.key][0])
    return results


def _on_other_faces(measured: Measured, renamed: Mapping[int, int]) -> Measured:
    if isinstance(measured, str):
        return measured
    return tuple(
        Found(row.patch, (row.faces[0], tuple(sorted(renamed[face] for face in row.faces[1])))) for row in measured
    )
