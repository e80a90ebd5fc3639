"""Where one component hits another on a straight path.

Pairs that are alike but for where they stand, as along a row of screws, count once. So do those of a second plan.
"""

from __future__ import annotations

from collections.abc import Hashable

import numpy as np

from ..geometry import screw_theory
from ..geometry.batches import in_grains
from ..geometry.frames import Array, Frame
from ..geometry.glances import Glance
from ..geometry.sweep import FAR, Hit, slide
from .hooks import slide_snapping
from .solids import Solids

_UNTURNED = np.eye(3)
_GLANCES_KEPT = 64


class Slides:
    def __init__(self, solids: Solids) -> None:
        self._solids = solids
        self._numbers: dict[Hashable, int] = {}
        self._pairs: dict[tuple[str, str], int] = {}
        self._first: dict[Hashable, tuple[float, Hit | None]] = {}  # how far, and from the obstacle's origin
        self._is_hit: dict[Hashable, bool] = {}
        self._glances: dict[int, Glance] = {}
        self._glanced: dict[Hashable, Array] = {}

    def first(self, a: str, b: str, direction: Array, limit: float = FAR) -> Hit | None:
        key, origin = (self._pair(a, b), direction.tobytes()), self._solids.assembly[b].frame.origin
        reached, hit = self._first.get(key, (-1.0, None))
        if not hit and reached < limit and self._is_hit.get(key, True):
            mover, obstacle, behind = self._solids.facing(a, b, screw_theory.translation(direction))
            hit = _shifted(slide(mover, obstacle, direction, limit, behind), -origin)
            self._first[key] = limit, hit
            if hit or limit == FAR:
                self._is_hit[key] = bool(hit)
        return _shifted(hit, origin) if hit and hit.amount <= limit else None

    def first_with_threads(self, a: str, b: str, direction: Array) -> Hit | None:
        """Even where the path runs along them."""
        if not self._solids.allowance(a, b).tube:
            return self.first(a, b, direction)
        mover, obstacle, behind = self._solids.facing(a, b, None)
        return slide(mover, obstacle, direction, FAR, behind)

    def is_hit(self, a: str, b: str, direction: Array, start: Array | None = None) -> bool:
        """With a start, the mover has left its place by so much."""
        key = self._pair(a, b), direction.tobytes() + (b"" if start is None else start.tobytes())
        if key not in self._is_hit:
            twist, moved = (screw_theory.translation(direction), None) if start is None else (None, _shift(start))
            mover, obstacle, behind = self._solids.facing(a, b, twist)
            self._is_hit[key] = bool(slide(mover, obstacle, direction, FAR, behind, moved, any_hit=True))
        return self._is_hit[key]

    def is_hit_snapping(self, a: str, b: str, direction: Array) -> bool:
        if not (first := self.first(a, b, direction)):
            return False
        if (key := (self._pair(a, b), direction.tobytes(), "snapping")) not in self._is_hit:
            mover, obstacle, behind = self._solids.facing(a, b, screw_theory.translation(direction))
            parts = self._solids.assembly[a], self._solids.assembly[b]
            self._is_hit[key] = bool(slide_snapping(parts, [mover, obstacle], direction, behind, first))
        return self._is_hit[key]

    def plainly_hit(self, a: str, b: str, directions: Array, starts: Array) -> Array:
        """Of many slides (n, 3) at once, some of those for which `is_hit` holds."""
        pair = self._pair(a, b)
        if (key := (pair, directions.tobytes(), starts.tobytes())) not in self._glanced:
            if pair not in self._glances:
                self._glances[pair] = Glance(*self._solids.facing(a, b, None)[:2])
            self._glanced[key] = self._glances[pair].stops(starts, directions)
            if len(self._glances) > _GLANCES_KEPT:
                del self._glances[next(iter(self._glances))]
        return self._glanced[key]

    def _pair(self, a: str, b: str) -> int:
        """The same number for pairs that differ only in where they stand."""
        if (a, b) not in self._pairs:
            solids, allowed = self._solids, self._solids.allowance(a, b)
            origin = solids.assembly[b].frame.origin
            values = [*(solids.assembly[a].frame.origin - origin), allowed.depth, allowed.tube_depth]
            if tube := allowed.tube:
                values += [*(tube.origin - origin), *tube.axis, tube.inner, tube.outer]
            key = solids.stance(a), solids.stance(b), in_grains(np.array(values) * 1e6).tobytes()
            self._pairs[a, b] = self._numbers.setdefault(key, len(self._numbers))
        return self._pairs[a, b]


def _shift(by: Array) -> Frame:
    return Frame(_UNTURNED, by)


def _shifted(hit: Hit | None, by: Array) -> Hit | None:
    return hit and Hit(hit.amount, hit.place + by, hit.normal)
