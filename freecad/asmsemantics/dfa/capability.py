"""What each feature can tell a feeder (section 6.1): the turns of the envelope under which it has no equal."""

from __future__ import annotations

from dataclasses import replace
from itertools import permutations, product

import numpy as np

from ..geometry.frames import Array, cross
from ..geometry.spans import span_of
from ..model.dfa import Envelope, FormFeature
from ..shapes.matching import counterparts

HALF_TURNS = tuple(np.diag(signs).astype(float) for signs in ((1, -1, -1), (-1, 1, -1), (-1, -1, 1)))
_KINDS = ("step", "groove", "cavity", "other")
_SQUARE = 0.005  # sides that differ by less than this share look alike to a feeder
_ALIKE = 0.004  # of the envelope along each axis; facets and outlines are no finer
_SLAB = 200  # features


def turns_of(envelope: Envelope) -> list[Array]:
    """The rotations that repeat a box: the three half turns, then those that a square section adds."""
    turns = list(HALF_TURNS)
    for order in () if envelope.rotational else list(permutations(range(3)))[1:]:
        if np.allclose(envelope.extents[list(order)], envelope.extents, rtol=_SQUARE, atol=0):
            signed = (np.eye(3)[list(order)] * signs for signs in product((1, -1), repeat=3))
            turns += [turn for turn in signed if np.linalg.det(turn) > 0]
    return turns


def with_capabilities(features: list[FormFeature], envelope: Envelope, turns: list[Array]) -> list[FormFeature]:
    if not features:
        return []
    boxes = np.array([feature.box for feature in features]) / envelope.extents
    middles, spans = boxes.mean(axis=1), (boxes[:, 1] - boxes[:, 0]) / 2
    # A slope that fills its box from end to end differs from its mirror image only in where its area lies.
    weights = np.array([_off_center(feature) for feature in features]) / envelope.extents
    for row, feature in enumerate(features):
        if feature.round:  # it is all round the axis, though a profile shows one side of it
            middles[row, :2], spans[row, :2] = 0.0, np.abs(boxes[row, :, :2]).max()
            weights[row, :2] = 0.0
    leanings = np.array([_leaning(feature) for feature in features])
    scale = float(np.prod(envelope.extents[:2]))
    constants = [
        (_KINDS.index(f.kind), len(f.faces), f.round, 0.2 * np.sqrt(f.size / scale) * (f.kind != "other"))
        for f in features
    ]

    def rows(turn: Array) -> Array:
        leaning = (turn @ leanings @ turn.T).reshape(-1, 9)
        return np.column_stack((constants, middles @ turn.T, spans @ np.abs(turn).T, weights @ turn.T / 4, leaning))

    unturned = rows(np.eye(3))
    itself = _equals(unturned, unturned)
    images = np.array([_equals(unturned, rows(turn)) for turn in turns]).T.tolist()
    return [_judged(feature, index, found) for feature, index, found in zip(features, itself.tolist(), images)]


def _equals(rows: Array, images: Array) -> Array:
    """`counterparts`, slab by slab: the holes of a perforated sheet differ too little in all else to be sorted."""
    along = int(rows.std(axis=0).argmax())
    found, order = np.full(len(images), -1), np.argsort(images[:, along])
    for slab in map(np.sort, np.array_split(order, len(order) // _SLAB + 1)):
        low, high = span_of(images[slab, along])
        near = np.flatnonzero((rows[:, along] >= low - 2 * _ALIKE) & (rows[:, along] <= high + 2 * _ALIKE))
        found[slab] = np.append(near, -1)[counterparts(rows[near], images[slab], _ALIKE)]
    return found


def _off_center(feature: FormFeature) -> Array:
    """From the middle of its box to the centroid of a step in an outline."""
    if feature.region is None or feature.kind != "step":
        return np.zeros(3)
    ring = feature.region - feature.box.mean(axis=0)
    areas = cross(ring[:-1], ring[1:]) @ feature.axis
    return areas @ (ring[:-1] + ring[1:]) / (3 * areas.sum())


def _leaning(feature: FormFeature) -> Array:
    """The line of its axis, which tells a chamfer from the one that slopes the other way in the same box."""
    return np.outer(feature.axis, feature.axis) * 10 * _ALIKE


def _judged(feature: FormFeature, index: int, images: list[int]) -> FormFeature:
    own = "".join(axis for axis, image in zip("xyz", images) if image == index)
    twins = "".join(axis for axis, image in zip("xyz", images) if image not in (index, -1))
    equals = len(set(images[:3]) - {index, -1})
    return replace(
        feature,
        own_symmetries=own,
        twin_symmetries=twins,
        capability=case(len(own), equals, flat=feature.view != "solid"),
        tells_apart=sum(1 << bit for bit, image in enumerate(images) if image < 0),
    )


def case(own: int, equals: int, flat: bool) -> int:
    """The row of Table 3, for a feature of an outline, or of Table 5."""
    if own + equals <= 1:
        return 1 + own + equals
    if flat and own == equals == 1:
        return 2
    return 3 if equals == 2 and (flat or not own) else 4
