"""The features of a rotational part of which feeding takes no notice: threads, drives and regular outlines."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ..geometry import screw_theory
from ..geometry.batches import connected
from ..geometry.frames import Array, norm
from ..model.dfa import Envelope, FormFeature
from ..shapes.helices import helices_about
from ..shapes.matching import counterparts, divisors
from ..shapes.symmetry import FaceMarks

_LEAST_SIDES = 5
_WIDEST_SIDE = 360 / _LEAST_SIDES
_Z = np.array((0.0, 0.0, 1.0))


def with_ignored(
    features: list[FormFeature],
    marks: FaceMarks,
    envelope: Envelope,
    beta: float,
    thread: tuple[int, ...],
    is_screw: bool,
) -> list[FormFeature]:
    """`thread` holds the faces that are known to be one, however it is drawn."""
    reasons = [""] * len(features)
    loose = [index for index, feature in enumerate(features) if feature.view == "solid" and not feature.round]
    rules = (
        ("thread", lambda left: _threads(features, left, marks, envelope, thread)),
        ("regular outline", lambda left: [i for i in left if features[i].kind != "cavity" and beta <= _WIDEST_SIDE]),
        ("regular outline", lambda left: _regular(features, left, marks, envelope)),
        ("drive", lambda left: _drives(features, left, marks, envelope) if is_screw else []),
    )
    for reason, rule in rules:
        if left := [index for index in loose if not reasons[index]]:
            for index in rule(left):
                reasons[index] = reason
    return [replace(feature, ignored=reason) if reason else feature for feature, reason in zip(features, reasons)]


def _threads(
    features: list[FormFeature], left: list[int], marks: FaceMarks, envelope: Envelope, known: tuple
) -> list[int]:
    # A thread climbs far less steeply than a gear's tooth.
    helices = [h for h in helices_about(marks.solid, envelope.frame) if h.is_true and h.lead < h.radius * math.tau / 4]
    faces, radii = {face for helix in helices for face in helix.edge.faces}, [helix.radius for helix in helices]
    if sum(helix.sweep for helix in helices) < 2 * math.tau:
        return [index for index in left if set(known).issuperset(features[index].faces)]
    low, high = 0.9 * min(radii), 1.05 * max(radii)

    def is_run_out(feature: FormFeature) -> bool:
        boundary = np.concatenate([marks.solid.faces[face].boundary for face in feature.faces])
        radius = norm(envelope.frame.local(boundary)[:, :2])
        return bool(((low < radius) & (radius < high)).all())

    return [index for index in left if faces.union(known) & set(features[index].faces) or is_run_out(features[index])]


def _regular(features: list[FormFeature], left: list[int], marks: FaceMarks, envelope: Envelope) -> list[int]:
    """Flats and teeth that repeat five times or more, and such a socket. A circle of holes is no outline."""
    places = envelope.frame.local(np.array([marks.centroids[list(features[i].faces)].mean(axis=0) for i in left]))
    radii, tolerance = norm(places[:, :2]), max(marks.tolerance, 0.01 * envelope.extents[0])
    heights = np.array([features[index].box[:, 2] for index in left])
    rows = np.column_stack(([1e4 * len(features[index].faces) for index in left], radii, heights))
    found: list[int] = []
    waiting = np.ones(len(left), dtype=bool)
    while waiting.any():
        first = int(waiting.argmax())
        alike = np.flatnonzero(waiting & (np.abs(rows - rows[first]).max(axis=1) < tolerance))
        waiting[alike] = False
        members = [left[row] for row in alike]
        if radii[first] < tolerance:
            faces = np.array([face for index in members for face in features[index].faces])
            regular = marks.order(envelope.frame.axis, envelope.frame.origin, faces) not in range(1, _LEAST_SIDES)
        else:
            regular = features[left[first]].kind != "cavity" and _evenly_spaced(places[alike], tolerance)
        found += members if regular else []
    return found


def _evenly_spaced(places: Array, tolerance: float) -> bool:
    turns = (
        screw_theory.rotation_matrices(_Z * math.tau / count)
        for count in divisors(len(places))
        if count >= _LEAST_SIDES
    )
    return any((counterparts(places, places @ turn.T, tolerance) >= 0).all() for turn in turns)


def _drives(features: list[FormFeature], left: list[int], marks: FaceMarks, envelope: Envelope) -> list[int]:
    """The features of a screw that hang together and come close to an end."""
    owner = {face: row for row, index in enumerate(left) for face in features[index].faces}
    links = [(owner[a], owner[b]) for a in owner for b in marks.solid.faces[a].neighbours if b in owner]
    groups = connected(len(left), *np.array(links, dtype=np.int64).reshape(-1, 2).T)
    diameter, _, length = envelope.extents
    at_end = [np.abs(features[index].box[:, 2]).max() > length / 2 - 0.15 * diameter for index in left]
    return [index for index, group in zip(left, groups) if group in groups[at_end]]
