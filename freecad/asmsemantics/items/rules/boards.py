"""Circuit boards: a bare one, or one that is a single solid with its parts."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ...data.weights import HINT, SIGN, TELLING
from ...geometry.boxes import enclosing
from ...geometry.frames import Frame
from ...geometry.lines import are_parallel
from ...geometry.solid import Face
from ...weighing.cues import near, supports, within
from ..cluster import Cluster
from ..reading import Guess, Reading, nearest, sizes_text

_WIDEST_LEAD_HOLE = 1.25
_MANY = 8


def board(cluster: Cluster) -> Iterator[Guess]:
    if not cluster.is_single or not cluster.directions or not 7 < cluster.sizes[1] <= cluster.sizes[2] < 450:
        return
    normal = cluster.directions[0]
    planes = [face for face in cluster.solid.faces if face.kind == "plane" and face.edges]
    planes = [face for face in planes if are_parallel(face.canonical.axis, normal)]
    if len(planes) < 2:
        return
    top, bottom = sorted(planes, key=lambda face: -math.dist(*face.box))[:2]
    thickness = abs(float((top.boundary[0] - bottom.boundary[0]) @ normal))
    if not 0.35 < thickness < 2.6:
        return
    frame = cluster.squared((top.boundary.mean(axis=0) + bottom.boundary.mean(axis=0)) / 2, normal)
    frame, outline = enclosing(np.concatenate((top.boundary, bottom.boundary)), frame)
    width, length = sorted(outline[:2].tolist())
    sizes = {"length": length, "width": width}
    article, fits = nearest("board", sizes, 0.4)
    lead_holes = sum(hole.diameter < _WIDEST_LEAD_HOLE for hole in cluster.holes)
    chips = _chips(planes, frame, thickness, width)
    kinds, heights = len(chips), len({height for height, _ in chips})
    if length < 0.75 * cluster.sizes[2] and kinds < _MANY:  # only a board's leads reach far beyond it
        return
    name = f"board {sizes_text(sizes.values())}" + f" ({article.name})" * fits
    yield Reading("pcb", name, frame, sizes | {"thickness": thickness}).given(
        supports("It is as thick as boards are", HINT, 1.45 < thickness < 1.75, round(thickness, 2)),
        supports("It has holes for leads", TELLING, lead_holes >= 6, lead_holes),
        supports("Small blocks of several heights stand on it", SIGN + HINT, heights >= 3, heights),
        supports("They are of many sizes", SIGN, heights >= 3 and kinds >= _MANY, kinds),
        near("Its outline", (length, width), article.sizes(*sizes), 0.4, SIGN),
        within("Length over width", length / width, (1, 12)),
    )


def _chips(planes: Sequence[Face], frame: Frame, thickness: float, width: float) -> set[tuple[float, float]]:
    """The height and the diagonal of each sort of small, square top that is one solid with the board."""
    tops = (frame.local(face.boundary) for face in planes if [edge.kind for edge in face.edges] == ["line"] * 4)
    found = ((abs(float(top[0, 2])) - thickness / 2, np.ptp(top[:, :2], axis=0)) for top in tops)
    return {
        (round(height, 1), round(math.hypot(*sides), 1))
        for height, sides in found
        if height > 0.1 and sides.max() < min(0.6 * width, 4 * sides.min())
    }
