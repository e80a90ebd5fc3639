"""The pairs of components that are near each other, and which of them are alike."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..geometry import boxes
from ..geometry.batches import in_grains
from ..geometry.frames import Array
from ..model.assembly import Assembly


@dataclass(frozen=True)
class Candidates:
    """The near pairs, in the document's order. The first is the smaller; the second is placed in its coordinates."""

    first: list[int]
    second: list[int]
    rotations: Array
    origins: Array
    keys: list[str]  # equal for equal shapes in one relative placement


def candidates(assembly: Assembly, reach: float) -> Candidates:
    components = assembly.components
    i, j = boxes.BoxTree(assembly.boxes).meeting(boxes.grown(assembly.boxes, reach))
    selected = np.array([component.occurrence.selected for component in components], dtype=bool)
    kept = (i < j) & (selected[i] | selected[j])
    order = np.lexsort((j[kept], i[kept]))
    i, j = i[kept][order], j[kept][order]

    # An order that neither the document's order nor the pose changes, except between occurrences of one shape.
    shapes = sorted(assembly.by_shape, key=lambda key: (round(assembly.by_shape[key][0].solid.size, 3), key))
    ranks = {key: rank for rank, key in enumerate(shapes)}
    rank = np.array([ranks[component.solid.key] for component in components], dtype=np.int64)
    by_id = np.argsort(np.argsort([component.id for component in components]))
    swap = (rank[i] > rank[j]) | ((rank[i] == rank[j]) & (by_id[i] > by_id[j]))
    i, j = np.where(swap, j, i), np.where(swap, i, j)

    inverse = assembly.rotations[i].transpose(0, 2, 1)
    rotations = inverse @ assembly.rotations[j]
    origins = np.einsum("nij,nj->ni", inverse, assembly.origins[j] - assembly.origins[i])
    back = rotations.transpose(0, 2, 1), -np.einsum("nji,nj->ni", rotations, origins)
    own, others = assembly.local_boxes[i], assembly.local_boxes[j]
    kept = boxes.meet(boxes.grown(own, reach), boxes.each_moved(others, rotations, origins))
    kept &= boxes.meet(boxes.grown(others, reach), boxes.each_moved(own, *back))
    i, j, rotations, origins = i[kept], j[kept], rotations[kept], origins[kept]

    poses = in_grains(np.hstack((rotations.reshape(-1, 9) * 1e8, origins * 1e5)))
    text = poses.tobytes().hex()
    keys = [
        f"{shapes[a]}{shapes[b]}{text[start : start + 192]}"
        for a, b, start in zip(rank[i].tolist(), rank[j].tolist(), range(0, len(text), 192))
    ]
    return Candidates(i.tolist(), j.tolist(), rotations, origins, keys)
