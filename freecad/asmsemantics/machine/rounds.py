"""The holes and bosses of all parts, placed, and the sites at which those of two parts are coaxial.

The limits are generous: real pivots are a degree askew, have play or a little overlap, and stand apart where a washer
or a bearing was left out.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from ..geometry import boxes
from ..geometry.frames import Array, dot
from ..geometry.lines import ROUGHLY, are_parallel, distance_to_line
from ..geometry.solid import Solid
from ..geometry.spans import Span
from ..model.assembly import Component
from ..shapes.description import shape_of
from .pieces import Piece, Pieces
from .relations import Site, SiteKind

# A pin's diameter over its bore's: from a screw in a coarse clearance hole to a thread in its tap drill's hole.
_DEEPEST_THREAD = 1.55  # outside over root of a Tr10x3
_FITTING = (0.72, 1.3)
_LOOSEST = 0.25  # the same, where a bearing has been left out
# A boss that wraps less is no thread. If it is wider than this, it is the outside of an arch over the other part.
_OPEN, _WIDEST_ARCH = 1.5 * math.pi, 1.1
_ALIKE = 0.55  # the least ratio of two holes that one pin is meant for, and of two round faces that belong together


@dataclass(frozen=True, eq=False, slots=True)
class Round:
    piece: Piece
    component: str
    center: Array
    axis: Array
    half_length: float
    radius: float
    wrap: float
    is_boss: bool
    is_throat: bool  # the narrowest step of its hole
    faces: tuple[int, ...]


class Rounds:
    def __init__(self, pieces: Pieces, components: Iterable[Component]) -> None:
        self.all: list[Round] = []
        self.of: dict[Piece, list[Round]] = defaultdict(list)
        local: dict[str, tuple[Array, list[tuple[int, ...]]]] = {}
        for component in components:
            solid = component.solid
            if solid.key not in local:
                local[solid.key] = _rounds_of(solid)
            table, faces = local[solid.key]
            centers, axes = component.frame.points(table[:, :3]), component.frame.directions(table[:, 3:6])
            for center, axis, numbers, own in zip(centers, axes, table[:, 6:].tolist(), faces):
                half, radius, wrap, is_boss, is_throat = numbers
                piece = pieces.about(component.id, center, axis, radius, half)
                self.all.append(Round(piece, component.id, center, axis, half, radius, wrap, is_boss, is_throat, own))
                self.of[piece].append(self.all[-1])

    def about(self, piece: Piece, site: Site) -> Iterator[Round]:
        """A piece's rounds on the site's line."""
        if own := self.of.get(piece):
            centers, axes = np.array([each.center for each in own]), np.array([each.axis for each in own])
            reach = 0.15 * site.radius + max(0.0, site.play) + 0.01 * np.abs((centers - site.origin) @ site.axis)
            near = distance_to_line(centers, site.origin, site.axis) < reach
            yield from (own[at] for at in np.flatnonzero(near & are_parallel(axes, site.axis, ROUGHLY)))

    def sites(self) -> Iterator[Site]:
        for first, second in self._coaxial_pairs():
            if site := _site(first, second):
                yield site

    def _coaxial_pairs(self) -> Iterator[tuple[Round, Round]]:
        if not self.all:
            return
        centers, axes = np.array([each.center for each in self.all]), np.array([each.axis for each in self.all])
        halves, radii = np.array([(each.half_length, each.radius) for each in self.all]).T
        items = np.array([id(each.piece.item) for each in self.all], dtype=np.uint64)
        gaps = np.array([_widest_gap(each) for each in self.all])
        ends = axes * (halves + gaps * radii)[:, None]
        reach = boxes.around(centers - ends, centers + ends)
        reach += np.array((-0.2, 0.2))[:, None] * radii[:, None, None]
        a, b = boxes.BoxTree(reach).meeting(reach)
        kept = (a < b) & (items[a] != items[b]) & are_parallel(axes[a], axes[b], ROUGHLY)
        a, b = a[kept], b[kept]
        # The offset is taken where the shorter one is.
        long, short = np.where(halves[a] > halves[b], a, b), np.where(halves[a] > halves[b], b, a)
        offset = distance_to_line(centers[short], centers[long], axes[long])
        along = np.abs(dot(centers[short] - centers[long], axes[long]))
        least = np.minimum(radii[a], radii[b])
        unlike, bosses = np.abs(radii[a] - radii[b]), np.array([each.is_boss for each in self.all], dtype=bool)
        # A peg in a bore of its own size belongs there, even if it is placed off centre.
        is_peg = (bosses[a] != bosses[b]) & (unlike < 0.05 * least) & (along < halves[long])
        kept = offset < 0.1 * least + np.where(is_peg, 0.2 * least, np.minimum(unlike, 0.25 * least)) + 0.004 * along
        yield from ((self.all[i], self.all[j]) for i, j in zip(a[kept].tolist(), b[kept].tolist()))


def _rounds_of(solid: Solid) -> tuple[Array, list[tuple[int, ...]]]:
    """A row for each, with its centre, its axis and `Round`'s other numbers; and the faces of each."""
    shape, rows = shape_of(solid), []
    faces = [*(step.faces for hole in shape.holes for step in hole.steps), *(boss.faces for boss in shape.bosses)]
    for hole in shape.holes:
        for step in hole.steps:
            center = hole.origin + hole.axis * (step.start + step.end) / 2
            half, is_throat = (step.end - step.start) / 2, step.diameter == hole.diameter
            rows.append((*center, *hole.axis, half, step.diameter / 2, math.tau, False, is_throat))
    for boss in shape.bosses:
        rows.append((*boss.center, *boss.axis, (boss.end - boss.start) / 2, boss.diameter / 2, boss.wrap, True, False))
    return np.array(rows, dtype=float).reshape(-1, 11), faces


def _site(first: Round, second: Round) -> Site | None:
    if second.is_boss and not first.is_boss:
        first, second = second, first
    middle = float((second.center - first.center) @ first.axis)
    spans = (-first.half_length, first.half_length), (middle - second.half_length, middle + second.half_length)
    low, high = max(spans[0][0], spans[1][0]), min(spans[0][1], spans[1][1])
    if (kind := _kind(first, second, low - high)) is None:
        return None
    shift = (low + high) / 2
    return Site(
        kind,
        (first.piece, second.piece),
        (first.component, second.component),
        first.center + first.axis * shift,
        first.axis,
        min(first.radius, second.radius),
        spans=(_shifted(spans[0], shift), _shifted(spans[1], shift)),
        play=second.radius - first.radius if kind == "fit" else -abs(second.radius - first.radius) * (kind == "faces"),
    )


def _kind(first: Round, second: Round, gap: float) -> SiteKind | None:
    """`gap` is along the axis, and negative where the two overlap. A boss comes before a hole."""
    smaller, larger = sorted((first.radius, second.radius))
    if second.is_boss:
        is_half_round = min(first.wrap, second.wrap) > 0.9 * math.pi
        return "faces" if is_half_round and smaller > _ALIKE * larger and -0.05 < gap / smaller < 0.3 else None
    if first.is_boss:
        ratio = first.radius / second.radius
        most = _DEEPEST_THREAD if first.piece.kind == "lead_screw" else _FITTING[1]
        if gap > -0.02 * smaller or ratio > (most if first.wrap > _OPEN else _WIDEST_ARCH):
            return None
        return "fit" if ratio > _FITTING[0] else "loose" if ratio > _LOOSEST else None
    if (
        not (first.is_throat and second.is_throat)
        or not -smaller < gap < (_widest_gap(first) + _widest_gap(second)) * smaller
    ):
        return None
    return "holes" if smaller > _ALIKE * larger else "loose" if smaller > _LOOSEST * larger else None


def _widest_gap(hole: Round) -> float:
    """How far from a hole the next for its pin may be, in radii. A bearing's bore surely has a pin, and spacers."""
    return 10.0 if hole.piece.role == "port" else 2.5


def _shifted(span: Span, shift: float) -> Span:
    return span[0] - shift, span[1] - shift
