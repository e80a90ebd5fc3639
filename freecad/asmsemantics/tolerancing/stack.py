"""A measure to first order: what each dimension and each play does to it, and its extremes."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..geometry.frames import Array, cross, norm
from ..geometry.grouping import grouped
from .chain import Chain
from .dimensions import Dimension, Slopes, dimensions
from .features import FaceKey, PlacedFace
from .limits import Tolerances
from .measure import Measure
from .play import change, plays

SIGMAS = 3  # a tolerance is so many standard deviations
_INSENSITIVE = 1e-5
_MINOR = 0.05  # a face with a smaller share of the load is no datum while there is another


@dataclass(frozen=True, eq=False)
class Extreme:
    """The worst case on one side."""

    value: float
    motions: Array  # (dimensions, 7): how each is off, for a unit of it
    slopes: Array  # of the measure, for a unit of each
    gains: Array  # the same for each play
    rooms: Array  # how large each play is then


class StackUp:
    def __init__(self, chain: Chain, measure: Measure, tolerances: Tolerances) -> None:
        self.chain, self.measure = chain, measure
        own = measure.slopes()
        self.loads = chain.loads(own[measure.features[1].key][:6])
        self.is_held = chain.is_held(self.loads)
        is_fit = measure.spans_air and measure.is_one_of_many and chain.locating.interface_of(measure) is not None
        sizes = {key: slope * np.eye(7)[6] for key, slope in own.items()}
        # A shaft that nothing else locates finds the middle of its bore.
        self.is_centred = self.is_held and is_fit
        if self.is_centred:
            self.loads, own = np.zeros_like(self.loads), sizes
        slopes = chain.slopes(self.loads)
        slopes |= {key: slope + slopes.get(key, 0.0) for key, slope in own.items()}
        self.plays = list(plays(chain, self.loads, tolerances))
        self.dimensions = self._dimensions(slopes, tolerances)
        sums = (slopes, *(play.sizes for play in self.plays))
        loads = np.array([[each.load(those) for each in self.dimensions] for those in sums]).reshape(len(sums), -1, 7)
        self._direct, self._on_plays = loads[0], loads[1:]
        self._plain = np.array([each.motion for each in self.dimensions]).reshape(-1, 7)
        self.middles = np.array([each.limits.middle for each in self.dimensions])
        self.halves = np.array([each.limits.half for each in self.dimensions])
        self.low_gains, self.high_gains, level_gains, self.offsets = (
            np.array([change(self.loads, getattr(play, name)) for play in self.plays])
            for name in ("low", "high", "level", "rest")
        )
        # A shaft rocks to follow its bores. Between flat stops nothing is counted on that other contacts may prevent.
        self._eased_gains = level_gains if measure.base.kind == "plane" else self.high_gains
        # With every size in the middle of its limits.
        centred = self._plain * self.middles[:, None]
        self.rooms = np.array([play.drawn for play in self.plays]) + np.einsum("pdk,dk->p", self._on_plays, centred)
        self._start = measure.nominal + self.offsets.sum() + float((self._direct * centred).sum())
        # However a shaft gives way, it has no more room than its own bore leaves it all round.
        self._on_fit = np.array([each.load(sizes) @ each.motion for each in self.dimensions])
        radii = [each.radius * each.face.sense for each in measure.features]
        self._fit = self._on_fit @ self.middles - sum(radii) if is_fit and min(radii) < 0 < max(radii) else np.inf

    @cached_property
    def lowest(self) -> Extreme:
        return self._extreme(-1, self.low_gains)

    @cached_property
    def highest(self) -> Extreme:
        return self._extreme(1, self.high_gains)

    @cached_property
    def tightest(self) -> Extreme:
        """The least that is left of a gap once running parts have moved out of its way."""
        runs = np.array([play.runs for play in self.plays], dtype=bool)
        pressed = self._extreme(-1, np.where(runs, 0.0, self.low_gains))
        eased = self._at(-1, np.where(runs, self._eased_gains, pressed.gains))
        best = eased if eased.value > pressed.value else pressed
        return replace(best, value=min(best.value, float(self._fit - np.abs(self._on_fit) @ self.halves)))

    @property
    def worse(self) -> Extreme:
        nominal = self.measure.nominal
        return self.highest if self.highest.value - nominal > nominal - self.lowest.value + 1e-7 else self.lowest

    @property
    def middle(self) -> float:
        return self._start + float(np.maximum(self.rooms, 0) @ (self.low_gains + self.high_gains) / 2)

    @property
    def ease(self) -> float:
        """How much running parts can add to a gap, as they are drawn."""
        rows = zip(self.plays, self._eased_gains, self.offsets)
        return sum(offset + gain * max(play.drawn, 0.0) for play, gain, offset in rows if play.runs)

    def draw(self, draw: np.random.Generator, count: int) -> tuple[Array, Array]:
        """Samples: how far each dimension is from its middle, and where each play stands, from 0 (low) to 1."""
        swings = draw.normal(0, 1 / SIGMAS, (count, len(self.dimensions))) * self.halves
        return swings, draw.uniform(0, 1, (count, len(self.plays)))

    def rooms_at(self, swings: Array, motions: Array) -> Array:
        """The size of each play (samples, plays)."""
        return np.maximum(self.rooms + swings @ np.einsum("pdk,dk->dp", self._on_plays, motions), 0.0)

    def values(self, swings: Array, motions: Array, stands: Array, eased: bool = False) -> Array:
        """Of samples. Where they are `eased`, running parts have moved out of a gap's way."""
        gains = self.low_gains + stands * (self.high_gains - self.low_gains)
        gains = np.where([eased and play.runs for play in self.plays], self._eased_gains, gains)
        direct = swings @ (self._direct * motions).sum(axis=1)
        values = self._start + direct + (self.rooms_at(swings, motions) * gains).sum(axis=1)
        return np.minimum(values, self._fit + swings @ self._on_fit) if eased else values

    def _extreme(self, side: int, gains: Array) -> Extreme:
        """A play counts only while there is some, so those that the sizes use up are tried without."""
        whole = self._at(side, gains)
        if not gains.any():
            return whole
        tries = (whole, self._at(side, gains * (whole.rooms > 0)), self._at(side, 0 * gains))
        return max(tries, key=lambda each: round(side * each.value, 9))

    def _at(self, side: int, gains: Array) -> Extreme:
        loads = self._direct + np.einsum("p,pdk->dk", gains, self._on_plays)
        motions = np.array([each.worst(load) for each, load in zip(self.dimensions, loads)]).reshape(-1, 7)
        slopes = (loads * motions).sum(axis=1)
        slopes[np.abs(slopes) < _INSENSITIVE] = 0.0
        swings = side * np.sign(slopes) * self.halves
        rooms = self.rooms + np.einsum("pdk,dk->p", self._on_plays, motions * swings[:, None])
        return Extreme(float(self._start + gains @ self.rooms + slopes @ swings), motions, slopes, gains, rooms)

    def _dimensions(self, slopes: Slopes, tolerances: Tolerances) -> list[Dimension]:
        """Those that change the measure or a play."""
        locating, sums = self.chain.locating, (slopes, *(play.sizes for play in self.plays))
        weights = {key: _weight(locating.feature(key), slope) for key, slope in slopes.items()}
        main = _MINOR * max(weights[each.key] for each in self.measure.features)
        tiers: dict[FaceKey, int] = {key: 2 for those in sums for key in those}
        tiers |= {key: int(weight < main) for key, weight in weights.items()}
        by_part = grouped((key[0], locating.feature(key)) for key in tiers)
        found = (each for features in by_part.values() for each in dimensions(features, tiers, tolerances))
        return [each for each in found if any(_counts(each, each.load(those)) for those in sums)]


def _weight(face: PlacedFace, slope: Array) -> float:
    """The forces on a face, with a moment as a couple across its part."""
    moment = slope[:3] - cross(face.point, slope[3:6])
    return float(norm(slope[3:6]) + norm(moment) / face.component.solid.size)


def _counts(dimension: Dimension, load: Array) -> bool:
    return bool(load.any()) and abs(float(load @ dimension.worst(load))) >= _INSENSITIVE
