"""Find the rigid motions that lay most of one revision on the other.

One rare component is taken as a seed. For each component of its kind in the new revision, two directions from it fix
the rotation: those towards other components, or failing that its own axes. Each motion so found is scored.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import chain, islice

import numpy as np

from ..geometry.frames import Array, Frame, cross, norm, perpendicular, unit
from .layout import Layout
from .pairing import Alignment, Revisions, Search

# A direction from the seed in the old revision (3,), and what it may be in the new (k, 3).
Pointer = tuple[Array, Array]

_SEEDS = 6
_PARTNERS = 16  # tried for one seed
_REFERENCES = 24  # components tried as the ends of pointers
_MOTIONS = 256  # for one seed
_SAMPLE = 48  # components on which every motion is scored
_FINALISTS = 32  # motions scored on all
_GUESSES = 4
_LEAST_SINE = 0.05
_SHORTEST_POINTER = 10  # times the place tolerance
_REFINEMENTS = 4


def best_alignments(revisions: Revisions, olds: Array, news: Array, enough: float) -> list[Alignment]:
    """The alignments of these components that share the best score. There are several where the whole is symmetric.

    No further seed is tried once a motion lays `enough` components.
    """
    before, after = revisions.counts(olds, news)
    olds = olds[after[revisions.old_kinds[olds]] > 0]
    if not len(olds):
        return []
    finder = _Finder(revisions, olds, news, before * after)
    found: list[Alignment] = []
    for turn, seed in enumerate(finder.seeds()):
        found += finder.alignments(seed, nearest_first=turn % 2 == 1, to_beat=max((a.score for a in found), default=0))
        if revisions.effort_left < 0:
            break
        # Any rival to a motion that explains that much lays the same seed somewhere too.
        if any(seed in a.pairs and len(a.pairs) >= min(enough, len(olds)) for a in found):
            break
    top = max((alignment.score for alignment in found), default=0)
    best: list[Alignment] = []
    for alignment in found:
        if top and math.isclose(alignment.score, top) and not any(finder.coincide(alignment, kept) for kept in best):
            best.append(alignment)
    return best


def own_motions(revisions: Revisions, old: int, new: int) -> list[Frame]:
    """The motions that lay one component on another, as far as its own axes tell."""
    return list(_motions(revisions, old, new, _own_pointers(revisions, old, new)))


class _Finder:
    def __init__(self, revisions: Revisions, olds: Array, news: Array, rarity: Array) -> None:
        self._revisions, self._olds, self._news = revisions, olds, news
        self._search = Search(revisions, news)
        kinds = revisions.old_kinds[olds]
        # Among equal parts the outermost come first, because few others can be mistaken for them.
        self._outwards = _from_centroid(revisions.old, olds, kinds)
        self._ranked = olds[np.lexsort((-self._outwards[olds], -revisions.weights[olds], rarity[kinds]))]
        self._new_outwards = _from_centroid(revisions.new, news, revisions.new_kinds[news])
        half = _SAMPLE // 2
        self._sample = np.union1d(self._ranked[:half], self._ranked[:: max(1, len(olds) // half)])

    def seeds(self) -> list[int]:
        """The rarest, and some from all over, in case the rare ones have moved together."""
        spread = self._ranked[_SEEDS // 2 :: max(1, len(self._ranked) // (_SEEDS // 2))]
        return [*self._ranked[: _SEEDS // 2].tolist(), *spread.tolist()][:_SEEDS]

    def alignments(self, seed: int, nearest_first: bool, to_beat: float) -> list[Alignment]:
        frames = list(islice(self._frames(seed, nearest_first), _MOTIONS))
        scores = np.array([self._search.score(frame, self._sample) for frame in frames])
        # Where no motion lays more of the sample than the seed itself, the first few are as good a guess as the rest.
        is_alone = scores.max(initial=0) <= self._revisions.weights[seed] * 1.001
        order = np.argsort(-scores, kind="stable")[: _GUESSES if is_alone else _FINALISTS]
        # The sample holds all of a small assembly, so there its score is final.
        floor = max(0.8 * scores.max(initial=0), 0.5 * to_beat if len(self._sample) == len(self._olds) else 0)
        return [self._refined(frames[index]) for index in order if scores[index] >= floor]

    def coincide(self, first: Alignment, second: Alignment) -> bool:
        turned = np.abs(first.frame.rotation - second.frame.rotation).max() > _LEAST_SINE
        return not turned and first.pairs == second.pairs

    def _frames(self, seed: int, nearest_first: bool) -> Iterator[Frame]:
        revisions = self._revisions
        partners = self._of_kind(seed)
        partners = partners[np.argsort(np.abs(self._new_outwards[partners] - self._outwards[seed]), kind="stable")]
        references = self._ranked
        if nearest_first:
            references = references[np.argsort(norm(revisions.old.centers[references] - revisions.old.centers[seed]))]
        # Where the first are all in line with the seed, one of those from all over is not.
        references = np.concatenate((references[:_REFERENCES], self._sample))
        for partner in partners[:_PARTNERS].tolist():
            towards_others = self._pointers(seed, partner, references)
            yield from _motions(
                revisions, seed, partner, chain(towards_others, _own_pointers(revisions, seed, partner))
            )
            if len(own := own_motions(revisions, seed, partner)) == 1:
                yield own[0]

    def _pointers(self, seed: int, partner: int, references: Array) -> Iterator[Pointer]:
        old, new, tolerances = self._revisions.old, self._revisions.new, self._revisions.tolerances
        for reference in references.tolist():
            vector = old.centers[reference] - old.centers[seed]
            length, tolerance = math.hypot(*vector), tolerances[seed] + tolerances[reference]
            if length > _SHORTEST_POINTER * tolerance:
                candidates = new.centers[self._of_kind(reference)] - new.centers[partner]
                yield vector, candidates[np.abs(norm(candidates) - length) <= tolerance]

    def _of_kind(self, old: int) -> Array:
        return self._news[self._revisions.new_kinds[self._news] == self._revisions.old_kinds[old]]

    def _refined(self, frame: Frame) -> Alignment:
        """Short pointers give a rough rotation. Fit it to what it has laid so far, for as long as that lays more."""
        alignment = self._search.align(frame, self._olds)
        for _ in range(_REFINEMENTS):
            if not 1 < len(alignment.pairs) < len(self._olds):
                break
            better = self._search.align(_fitted(self._revisions, alignment), self._olds)
            if len(better.pairs) <= len(alignment.pairs):
                break
            alignment = better
        return alignment


def _own_pointers(revisions: Revisions, old: int, new: int) -> Iterator[Pointer]:
    shortest = _SHORTEST_POINTER * revisions.tolerances[old]
    if math.hypot(*revisions.old.offsets[old]) > shortest:
        yield revisions.old.offsets[old], revisions.new.offsets[new][None]
    (_, before), (_, after) = np.linalg.eigh(revisions.old.moments[old]), np.linalg.eigh(revisions.new.moments[new])
    radii, size = revisions.old.signatures[old, 1:4], revisions.old.sizes[old]
    for axis in (2, 0, 1):
        if np.abs(np.delete(radii, axis) - radii[axis]).min() > 0.01 * size:
            yield before[:, axis] * size, np.array((after[:, axis], -after[:, axis])) * size


def _motions(revisions: Revisions, old: int, new: int, pointers: Iterator[Pointer]) -> Iterator[Frame]:
    for rotation in _rotations(pointers, 2 * revisions.tolerances[old]):
        yield Frame(rotation, revisions.new.centers[new] - rotation @ revisions.old.centers[old])


def _rotations(pointers: Iterator[Pointer], tolerance: float) -> Iterator[Array]:
    """From the first pointer that has candidates, and the next that agrees with it and is not in line."""
    first = next((pointer for pointer in pointers if len(pointer[1])), None)
    if first is None:
        yield np.eye(3)
        return
    axis, axes = unit(first[0]), unit(first[1])
    for vector, candidates in pointers:
        length = math.hypot(*vector)
        if math.hypot(*cross(axis, vector)) > _LEAST_SINE * length:
            slack = tolerance * (1 + length / math.hypot(*first[0]))
            agreeing = np.argwhere(np.abs(axes @ candidates.T - axis @ vector) <= slack)
            if len(agreeing):
                yield from (_triad(axes[i], candidates[j]) @ _triad(axis, vector).T for i, j in agreeing)
                return
    # All is on one axis, and any turn about it will do: take the least.
    for other in axes:
        normal = cross(axis, other)
        normal = normal if math.hypot(*normal) > 1e-6 else perpendicular(axis)
        yield _triad(other, normal) @ _triad(axis, normal).T


def _triad(first: Array, second: Array) -> Array:
    third = unit(cross(first, second))
    return np.array((first, cross(third, first), third)).T


def _fitted(revisions: Revisions, alignment: Alignment) -> Frame:
    """The least-squares motion of the centres. The present rotation settles what centres in one line leave open."""
    olds = list(alignment.pairs)
    before, after = revisions.old.centers[olds], revisions.new.centers[list(alignment.pairs.values())]
    weights = revisions.tolerances[olds] ** -2
    weights /= weights.sum()
    start, end = weights @ before, weights @ after
    left, _, right = np.linalg.svd(((after - end) * weights[:, None]).T @ (before - start) + alignment.frame.rotation)
    rotation = left * (1, 1, np.linalg.det(left @ right)) @ right
    return Frame(rotation, end - rotation @ start)


def _from_centroid(layout: Layout, members: Array, kinds: Array) -> Array:
    """For every component, how far it is from the centroid of the members of its kind; zero if it is no member."""
    centers, counts = layout.centers[members], np.bincount(kinds).clip(1)
    centroids = np.column_stack([np.bincount(kinds, centers[:, axis]) / counts for axis in range(3)])
    distances = np.zeros(len(layout))
    distances[members] = norm(centers - centroids[kinds])
    return distances
