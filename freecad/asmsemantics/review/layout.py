"""What is remembered of a revision: each component's size and place, in terms that no export changes.

A component is described by its volume and by its edges, taken as wires: their length, where their centroid lies from
the centre of volume, and their second moments about that centre. None of this depends on the frame in which a file
stores the solid, on the order of its faces, or on a turn that the part's own symmetry hides.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..geometry.frames import Array, cross, dot, norm
from ..geometry.solid import Edge, Solid
from ..model.assembly import Assembly
from ..model.rows import Row

# How well a measure repeats from one export to the next, as a share of the part's size.
_EXACT, _FREEFORM = 2e-5, 5e-4
_UPPER = np.triu_indices(3)
_SYMMETRIC = [0, 1, 2, 1, 3, 4, 2, 4, 5]
_DECIMALS = 6
_LARGEST = 1e30
# The columns of `Layout.table`.
_VOLUME, _CENTER, _LENGTH, _OFFSET, _MOMENTS, _IS_FREEFORM = 0, slice(1, 4), 4, slice(5, 8), slice(8, 14), 14


@dataclass(frozen=True, eq=False)
class Layout:
    ids: tuple[str, ...]
    labels: tuple[str, ...]
    table: Array  # (n, 15), rounded as it is stored

    @staticmethod
    def of(assembly: Assembly) -> Layout:
        measured = {key: _measure(components[0].solid) for key, components in assembly.by_shape.items()}
        table = np.array([measured[component.solid.key] for component in assembly]).reshape(-1, 15)
        turns = assembly.rotations
        table[:, _CENTER] = np.einsum("nij,nj->ni", turns, table[:, _CENTER]) + assembly.origins
        table[:, _OFFSET] = np.einsum("nij,nj->ni", turns, table[:, _OFFSET])
        table[:, _MOMENTS] = (turns @ _matrices(table) @ turns.transpose(0, 2, 1))[:, _UPPER[0], _UPPER[1]]
        return Layout(tuple(c.id for c in assembly), tuple(c.label for c in assembly), table.round(_DECIMALS) + 0.0)

    @staticmethod
    def from_rows(rows: Sequence[Mapping[str, Any]]) -> Layout:
        """From a report's components or a review's. Raises KeyError, TypeError or ValueError if they are damaged."""
        ids, labels = tuple(row["id"] for row in rows), tuple(row["label"] for row in rows)
        if not all(isinstance(text, str) for text in ids + labels) or len(set(ids)) < len(ids):
            raise ValueError("each component needs an id of its own, and a label")
        numbers = [[row["volume"], *row["center"], *row["fingerprint"]] for row in rows]
        if any(len(row) != 15 for row in numbers):
            raise ValueError("a component's centre or fingerprint has the wrong length")
        table = np.array(numbers, dtype=float).reshape(-1, 15)
        if not (np.abs(table) < _LARGEST).all() or (table[:, (_VOLUME, _LENGTH)] < 0).any():
            raise ValueError("a component has a measure that no solid can have")
        return Layout(ids, labels, table)

    def rows(self) -> list[Row]:
        return [
            {"id": path, "label": label, "volume": row[_VOLUME], "center": row[_CENTER], "fingerprint": row[_LENGTH:]}
            for path, label, row in zip(self.ids, self.labels, self.table.tolist())
        ]

    def __len__(self) -> int:
        return len(self.ids)

    def is_same(self, other: Layout) -> bool:
        return self.ids == other.ids and np.array_equal(self.table, other.table)

    @cached_property
    def index(self) -> dict[str, int]:
        return {path: index for index, path in enumerate(self.ids)}

    @property
    def centers(self) -> Array:
        return self.table[:, _CENTER]

    @property
    def offsets(self) -> Array:
        return self.table[:, _OFFSET]

    @cached_property
    def moments(self) -> Array:
        """(n, 3, 3), in mm² for each mm of edge."""
        return _matrices(self.table)

    @cached_property
    def signatures(self) -> Array:
        """(n, 6) lengths that no pose changes: ∛volume, three radii of gyration, the offset, the edges' length."""
        radii = np.sqrt(np.linalg.eigvalsh(self.moments).clip(0))
        return np.column_stack((np.cbrt(self.table[:, _VOLUME]), radii, norm(self.offsets), self.table[:, _LENGTH]))

    @cached_property
    def sizes(self) -> Array:
        return np.maximum(norm(self.signatures[:, 1:4]), self.signatures[:, 0]).clip(1e-3)

    @cached_property
    def precisions(self) -> Array:
        return np.where(self.table[:, _IS_FREEFORM] > 0, _FREEFORM, _EXACT)


def _matrices(table: Array) -> Array:
    return table[:, _MOMENTS][:, _SYMMETRIC].reshape(-1, 3, 3)


def _measure(solid: Solid) -> Array:
    """One row of the table, in the solid's own frame."""
    edges = [edge for edge in solid.edges if not edge.is_seam]
    row = np.zeros(15)
    row[_VOLUME], row[_CENTER] = solid.volume, solid.center
    row[_IS_FREEFORM] = any(edge.kind == "curve" for edge in edges) or any(f.kind == "freeform" for f in solid.faces)
    arcs, lines = [edge for edge in edges if edge.circle], [edge.points for edge in edges if not edge.circle]
    samples = ([_on_arcs(arcs)] if arcs else []) + ([_on_lines(lines)] if lines else [])
    if samples:
        points = np.concatenate([points.reshape(-1, 3) for points, _ in samples]) - solid.center
        weights = np.concatenate([weights.ravel() for _, weights in samples])
        row[_LENGTH] = weights.sum()
        weighted = points * (weights / max(row[_LENGTH], 1e-12))[:, None]
        row[_OFFSET], row[_MOMENTS] = weighted.sum(axis=0), (weighted.T @ points)[_UPPER]
    return row


def _gauss(count: int) -> tuple[Array, Array]:
    """Points in (0, 1) and their weights, which integrate the moments without the error of a polyline."""
    points, weights = np.polynomial.legendre.leggauss(count)
    return (points + 1) / 2, weights / 2


_ALONG_LINE, _ALONG_ARC = _gauss(2), _gauss(14)


def _on_lines(lines: list[Array]) -> tuple[Array, Array]:
    starts = np.concatenate([line[:-1] for line in lines])
    steps = np.concatenate([line[1:] for line in lines]) - starts
    shares, weights = _ALONG_LINE
    return starts[:, None] + steps[:, None] * shares[:, None], norm(steps)[:, None] * weights


def _on_arcs(arcs: list[Edge]) -> tuple[Array, Array]:
    circles = [edge.circle for edge in arcs if edge.circle]
    centers, axes = np.array([circle.center for circle in circles]), np.array([circle.axis for circle in circles])
    sweeps = np.array([circle.sweep for circle in circles])
    first, second = (np.array([edge.points[index] for edge in arcs]) - centers for index in (0, 1))
    onward = cross(axes, first)
    onward[dot(onward, second) < 0] *= -1
    shares, weights = _ALONG_ARC
    angles = (sweeps[:, None] * shares)[..., None]
    points = centers[:, None] + first[:, None] * np.cos(angles) + onward[:, None] * np.sin(angles)
    return points, (norm(first) * sweeps)[:, None] * weights
