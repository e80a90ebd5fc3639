"""Patterns of holes that face each other across a joint, and do not agree."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, product

import numpy as np
import shapely

from ..data.threads import System, Thread
from ..geometry.frames import Array, Frame, norm
from ..geometry.grouping import grouped
from ..geometry.lines import are_parallel
from ..model.interfaces import Planar
from ..model.stacks import Disagreement, HolePattern, Stack
from . import hole_sizes
from .scene import Ledger, Scene

_MOST_HOLES = 24  # more are a grid or a sieve
_UNLIKE = 1.6  # patterns that differ more in size are for different things


@dataclass(frozen=True, eq=False)
class _Pattern:
    """A part's holes of one size that open into a joint."""

    numbers: Array  # in the index of holes
    centers: Array  # (n, 3) in the joint's frame, at z = 0
    bore: float
    is_blind: bool

    @property
    def radii(self) -> Array:
        return norm(self.centers - self.centers.mean(axis=0))


def disagreements(ledger: Ledger, stacks: Sequence[Stack], empty: Sequence[HolePattern]) -> Iterator[Disagreement]:
    scene, index = ledger.scene, ledger.scene.holes
    filled = {layer.number for stack in stacks for layer in stack.layers}
    awaiting = {layer.number for pattern in empty for stack in pattern.in_line for layer in stack.layers}
    holes = grouped((owner, number) for number, owner in enumerate(index.owners))
    idle = {owner for owner, numbers in holes.items() if len(numbers) > 1 and not filled.issuperset(numbers)}
    joined = (*(f.components for f in ledger.fastenings), *(stack.components for p in empty for stack in p.in_line))
    screws = Counter(pair for parts in joined for pair in combinations(sorted(idle.intersection(parts)), 2))
    system = hole_sizes.usual_system(scene) if idle else "metric"
    for (a, b), joint in _joints(scene, idle):
        frame = Frame.along(joint[0].center, joint[0].axis)
        area = shapely.MultiPoint(frame.local(np.concatenate([face.points for face in joint]))[:, :2]).convex_hull
        sides = (_patterns(scene, np.array(holes[part]), frame, area) for part in (a, b))
        found: list[Disagreement] = []
        for first, second in product(*sides):
            if not (screw := _screw_for(scene, first, second, system)):
                continue
            gaps = norm(first.centers[:, None] - second.centers[None])
            fits = gaps <= screw[1] + scene.conventions.screws.misalignment
            strays = first.numbers[~fits.any(axis=1)].tolist(), second.numbers[~fits.any(axis=0)].tolist()
            if not all(strays):  # one of the two is all in line, so the joint has its pattern
                found = []
                break
            is_idle = filled.isdisjoint((*strays[0], *strays[1])) and any(map(awaiting.isdisjoint, strays))
            is_only_fixing = screws[min(a, b), max(a, b)] <= max(1, int(fits.sum()))
            if is_idle and is_only_fixing and _are_counterparts(first, second, gaps):
                fewer, nearest = (first, gaps.min(axis=1)) if len(gaps) <= len(gaps.T) else (second, gaps.min(axis=0))
                centers = frame.points(first.centers), frame.points(second.centers)
                place = frame.points(fewer.centers[nearest.argmax()])
                found.append(Disagreement((a, b), screw[0], centers, screw[1], float(nearest.max()), place))
        if found:
            yield min(found, key=lambda disagreement: disagreement.offset)


def _joints(scene: Scene, parts: set[str]) -> Iterator[tuple[tuple[str, str], list[Planar]]]:
    """For each two of these parts that lie on each other, the faces in the plane in which they share most."""
    for pair, between in scene.interfaces.by_pair.items():
        if parts.issuperset(pair) and not scene.bought.are_one(pair):
            gap = scene.conventions.proposals.stack_gap
            flat = [face for face in between if isinstance(face, Planar) and face.separation <= gap]
            if main := max(flat, key=lambda face: face.shared_area, default=None):
                level = (face for face in flat if abs((face.center - main.center) @ main.axis) < 0.01)
                yield pair, [main, *(face for face in level if are_parallel(face.axis, main.axis))]


def _patterns(scene: Scene, numbers: Array, joint: Frame, area: shapely.Geometry) -> list[_Pattern]:
    index, rules = scene.holes, scene.conventions.proposals
    centers = joint.local(index.middles[numbers])
    mouths = np.abs(centers[:, 2]) - (index.ends[numbers] - index.starts[numbers]) / 2
    opens = are_parallel(index.axes[numbers], joint.axis) & (np.abs(mouths) <= rules.stack_gap)
    opens &= shapely.contains_xy(area, centers[:, 0], centers[:, 1])
    bores, found = index.diameters[numbers].round(2), []
    for bore in np.unique(bores[opens]).tolist():
        if 1 < len(chosen := np.flatnonzero(opens & (bores == bore))) <= _MOST_HOLES:
            is_blind = all(index.holes[number].floors != (None, None) for number in numbers[chosen].tolist())
            found.append(_Pattern(numbers[chosen], centers[chosen] * (1, 1, 0), bore, is_blind))
    return found


def _screw_for(scene: Scene, a: _Pattern, b: _Pattern, system: System) -> tuple[Thread, float] | None:
    """The thread that suits both sizes of hole, and by how much they may then be apart."""
    rules = scene.conventions.proposals
    ways = ((near, far) for near, far in ((a, b), (b, a)) if not near.is_blind)
    sizes = (hole_sizes.best_size((near.bore, far.bore), None, far.is_blind, system, rules) for near, far in ways)
    if not (best := min(filter(None, sizes), key=lambda size: size[0], default=None)):
        return None
    return best[1], sum(max(0.0, pattern.bore - best[1].major) / 2 for pattern in (a, b))


def _are_counterparts(a: _Pattern, b: _Pattern, gaps: Array) -> bool:
    """Whether two patterns have one centre and a like size, or as many holes, each near one of the other's."""
    sizes, bore = sorted((a.radii.mean(), b.radii.mean())), max(a.bore, b.bore)
    if sizes[1] > _UNLIKE * sizes[0]:
        return False
    is_concentric = norm(a.centers.mean(axis=0) - b.centers.mean(axis=0)) < 0.1 * bore
    if len(a.numbers) != len(b.numbers):
        are_circles = all(len(each.numbers) > 2 and np.ptp(each.radii) < 0.1 * bore for each in (a, b))
        return bool(is_concentric and are_circles and sizes[1] - sizes[0] < bore)
    are_paired = len(set(gaps.argmin(axis=1).tolist())) == len(gaps)
    return bool(is_concentric or (are_paired and gaps.min(axis=1).max() < max(1.5 * bore, 0.4 * sizes[0])))
