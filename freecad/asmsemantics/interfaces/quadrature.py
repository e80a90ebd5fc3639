"""Any overlap, as the sum of the stretches that a grid of parallel lines spends inside both solids.

The lines meet the true surfaces, so each stretch is exact. The grid is refined about the overlap only.
"""

from __future__ import annotations

import math

import numpy as np

from ..geometry import boxes
from ..geometry.batches import connected, distinct, find, firsts, paired, ranges, thinned
from ..geometry.frames import Array, Frame, norm, unit
from ..geometry.rays import SKEW
from ..geometry.tables import CYLINDER
from .lumps import Lump
from .pair import OPEN_SOLID, Pair, Undecided
from .stretches import Stretches, stretches

_WANTED_LINES = 1000
_MOST_LINES = 9000
_MAIN_FACES = 6  # of a lump, along whose normals its thickness is probed
_ROW = 1 << 30  # a grid cell's code is its row times this, plus its column
_AROUND = np.array([row * _ROW + column for row in (-1, 0, 1) for column in (-1, 0, 1)], dtype=np.int64)
_NEARBY = distinct(distinct(_AROUND[:, None] + _AROUND)[:, None] + _AROUND)  # up to three cells away
_VIEW = Frame.along((0, 0, 0), SKEW[0]) @ Frame(np.array(((0.8, -0.6, 0), (0.6, 0.8, 0), (0, 0, 1))), np.zeros(3))


def quadrature(pair: Pair, witnesses: Array, contacts: set[tuple[int, int]]) -> list[Lump]:
    """The lumps deeper than the tolerance. Between the faces of a contact there is none."""
    shared = boxes.common(pair.a.solid.box, boxes.moved(pair.b.solid.box, pair.b.frame))
    lumps, missed, step = _scanned(pair, boxes.moved(shared, _VIEW.inverse()), witnesses, contacts)
    # A grid that suits a large lump may pass a small one by. That gets a grid of its own.
    while lumps and len(missed):
        local = _VIEW.local(missed)
        near = np.abs(local - local[0]).max(axis=1) < 2 * step
        window = boxes.grown(boxes.box_of(local[near]), step)
        lumps += _scanned(pair, window, missed[near], contacts, is_cut_out=True)[0]
        missed = missed[~near]
    return lumps


def _scanned(
    pair: Pair, window: Array, witnesses: Array, contacts: set[tuple[int, int]], is_cut_out: bool = False
) -> tuple[list[Lump], Array, float]:
    """The lumps in a box of the view, the witnesses that are far from them all, and the grid's last step."""
    corner, far_corner = window[:, :2]
    step = math.sqrt(np.prod(far_corner - corner)) / 12
    corner = corner - 2 * step
    rows, columns = (np.arange(2, math.ceil(count)) for count in (far_corner - corner) / step)
    cells = paired(rows[:, None], columns, _ROW).ravel()
    seeds = _VIEW.local(witnesses)[:, :2] - corner
    count = len(pair.a.faces.kinds) + len(pair.b.faces.kinds)
    touching = np.sort(
        [code for i, j in contacts for k in (j + len(pair.a.faces.kinds),) for code in (i * count + k, k * count + i)]
    )

    def origins(codes: Array) -> Array:
        return (corner + (np.stack(np.divmod(codes, _ROW), axis=1) + 0.5) * step) @ _VIEW.rotation[:, :2].T

    def measure(codes: Array) -> tuple[Stretches, Array]:
        """With cells' codes for lines; and the cells whose lines make no sense."""
        found, senseless = stretches(pair, origins(codes), np.tile(_VIEW.axis, (len(codes), 1)))
        # A stretch counts only where the faces at its ends are not just the two sides of a contact.
        found = found.take(~find(touching, paired(found.faces[:, 0], found.faces[:, 1], count))[0])
        if is_cut_out:
            middles = _VIEW.local(origins(codes[found.line]) + found.ends.mean(axis=1)[:, None] * _VIEW.axis)
            found = found.take(boxes.holds(window, middles))
        return found._replace(line=codes[found.line]), codes[senseless]

    while True:
        found, senseless = measure(cells)
        if len(senseless) > max(10, 0.2 * len(cells)):
            raise Undecided(OPEN_SOLID)
        hit = distinct(found.line)
        seeded = (seeds / step).astype(np.int64) @ (_ROW, 1)
        active = _grown(np.concatenate((hit, seeded)))
        factor = min(
            math.ceil(math.sqrt(1.1 * _WANTED_LINES / max(len(hit), 1))), 4, math.isqrt(_MOST_LINES // len(active))
        )
        if len(hit) >= _WANTED_LINES or factor < 2 or step < pair.tolerance / 2:
            break
        row, column = np.divmod(active, _ROW)
        within = paired(np.arange(factor)[:, None], np.arange(factor), _ROW).ravel()
        cells, step = np.sort((paired(row, column, _ROW)[:, None] * factor + within).ravel()), step / factor

    # A thin part of the overlap may have slipped between the coarser lines.
    for _ in range(10):
        beside = _grown(found.line)
        beside = beside[~find(cells, beside)[0]]
        if len(beside) <= len(hit) // 100:
            break
        more, lost = measure(beside)
        found = Stretches(*map(np.concatenate, zip(found, more)))
        cells, senseless = np.sort(np.concatenate((cells, beside))), np.concatenate((senseless, lost))
    if not len(found.line):
        return [], witnesses, step
    hit = distinct(found.line)
    lost = find(hit, senseless[:, None] + _AROUND)[0].sum() / 8
    lumps = _lumps(pair, found, origins(found.line), step, step * step * (1 + lost / len(hit)))
    return lumps, witnesses[~_are_reached(found, seeded, witnesses @ _VIEW.axis, step)], step


def _are_reached(found: Stretches, cells: Array, heights: Array, step: float) -> Array:
    """Which of some places, given by cell and height, have a stretch nearby."""
    order = np.argsort(found.line)
    lines, wanted = found.line[order], (cells[:, None] + _NEARBY).ravel()
    starts = lines.searchsorted(wanted)
    rows, asked = ranges(starts, lines.searchsorted(wanted, side="right") - starts)
    place, (low, high) = asked // len(_NEARBY), found.ends[order[rows]].T
    near = np.maximum(low - heights[place], heights[place] - high) < 12 * step
    return np.bincount(place[near], minlength=len(cells)) > 0


def _grown(cells: Array) -> Array:
    return distinct(distinct(cells)[:, None] + _AROUND)


def _lumps(pair: Pair, found: Stretches, origins: Array, step: float, cell_area: float) -> list[Lump]:
    lengths, split = found.ends[:, 1] - found.ends[:, 0], len(pair.a.faces.kinds)
    tips = origins[:, None] + found.ends[..., None] * _VIEW.axis
    middles = tips.mean(axis=1)
    slant = np.abs(found.normals @ _VIEW.axis)
    thickness = lengths * slant.min(axis=1)
    labels = _without_strays(_labels(pair, found, step), middles, 6 * step)
    groups = [np.flatnonzero(labels == label) for label in distinct(labels).tolist()]
    groups = sorted(groups, key=lambda rows: -lengths[rows].sum())
    probes = [
        _likely_thickest(rows, thickness, lengths, middles, 16 if rank < 8 else 4) for rank, rows in enumerate(groups)
    ]
    depths = _thicknesses(pair, found, tips, groups, probes)
    lumps = []
    for rows, depth in zip(groups, depths):
        # A chord is a little longer than the lump is thick, so a fit of just the tolerance would exceed it.
        if depth <= 1.05 * pair.tolerance:
            continue
        areas = np.bincount(found.faces[rows].ravel(), 1 / np.maximum(slant[rows].ravel(), 0.1))
        shares: tuple[dict[int, float], dict[int, float]] = ({}, {})
        for face in np.flatnonzero(areas).tolist():
            shares[face >= split][face - split * (face >= split)] = float(areas[face] / areas.sum())
        total = float(lengths[rows].sum())
        center = lengths[rows] @ middles[rows] / total
        lumps.append(Lump(total * cell_area, center, tips[rows].reshape(-1, 3), shares, depth, "numeric"))
    return lumps


def _labels(pair: Pair, found: Stretches, step: float) -> Array:
    """Stretches are of one lump where they adjoin, or lie on the wall of one hole, as the turns of a thread do."""
    order = np.argsort(found.line, kind="stable")
    lines, first, second = found.line[order], [], []
    most = int(np.diff(np.flatnonzero(np.append(firsts(lines), True))).max())
    for offset in (0, 1, 2, _ROW - 1, _ROW, _ROW + 1, 2 * _ROW):
        start = np.searchsorted(lines, lines + offset)
        for extra in range(min(most, 12)):
            other = np.minimum(start + extra, len(lines) - 1)
            i, j = order[lines[other] == lines + offset], order[other[lines[other] == lines + offset]]
            apart = np.maximum(found.ends[i, 0] - found.ends[j, 1], found.ends[j, 0] - found.ends[i, 1])
            alike = (found.faces[i] == found.faces[j]).any(axis=1)
            near = apart <= step * np.where(alike, 12, 2)
            first.append(i[near])
            second.append(j[near])
    holes = np.concatenate([(side.faces.kinds == CYLINDER) & (side.faces.senses < 0) for side in (pair.a, pair.b)])
    row, end = np.nonzero(holes[found.faces])
    nodes = len(lines) + len(holes)
    return connected(
        nodes, np.concatenate([*first, row]), np.concatenate([*second, len(lines) + found.faces[row, end]])
    )[: len(lines)]


def _without_strays(labels: Array, middles: Array, reach: float) -> Array:
    """A line or two that clip a sharp corner of a lump may have no neighbours in it."""
    few = np.bincount(labels)[labels] <= 2
    if few.any() and not few.all():
        strays, others = np.flatnonzero(few)[:100], np.flatnonzero(~few)
        distances = norm(middles[strays, None] - middles[others])
        near = distances.min(axis=1) <= reach
        labels[strays[near]] = labels[others[distances.argmin(axis=1)[near]]]
    return labels


def _likely_thickest(rows: Array, thickness: Array, lengths: Array, middles: Array, count: int) -> Array:
    central = rows[norm(middles[rows] - lengths[rows] @ middles[rows] / lengths[rows].sum()).argmin()]
    best = rows[np.argsort(-thickness[rows])[: max(count, len(rows) // 8)]]
    return np.concatenate((best[:2], thinned(best[2:], count - 3), [central]))


def _thicknesses(pair: Pair, found: Stretches, tips: Array, groups: list[Array], probes: list[Array]) -> list[float]:
    """For each lump, the greatest over its probes of the shortest chord along the normals of its faces."""
    directions, middles = [], tips.mean(axis=1)
    for rows, chosen in zip(groups, probes):
        faces, normals = found.faces[rows].ravel(), found.normals[rows].reshape(-1, 3)
        main = np.argsort(-np.bincount(faces), kind="stable")[:_MAIN_FACES]
        # A curved face's normal counts where it is nearest to the probe.
        distances = norm(tips[rows].reshape(-1, 3) - middles[chosen, None])
        nearest = np.where(faces == np.resize(main, _MAIN_FACES)[:, None, None], distances, np.inf).argmin(axis=2).T
        directions.append(np.concatenate((found.normals[chosen], normals[nearest]), axis=1))
    chosen = np.concatenate(probes)
    # A hair off the normals, which run along other faces and through their edges.
    lines = unit(np.concatenate(directions).reshape(-1, 3) + 1e-4 * SKEW[1])
    chords, _ = stretches(pair, np.repeat(middles[chosen], 2 + _MAIN_FACES, axis=0), lines)
    chords = chords.take((chords.ends[:, 0] <= 0) & (chords.ends[:, 1] >= 0))
    widths = np.repeat(found.ends[chosen, 1] - found.ends[chosen, 0], 2 + _MAIN_FACES)
    widths[chords.line] = np.minimum(widths[chords.line], chords.ends[:, 1] - chords.ends[:, 0])
    least = widths.reshape(len(chosen), -1).min(axis=1)
    return [float(part.max()) for part in np.split(least, np.cumsum([len(rows) for rows in probes[:-1]]))]
