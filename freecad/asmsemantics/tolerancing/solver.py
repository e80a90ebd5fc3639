"""Assemble deviated parts: Newton's method on many samples at once.

Each member is six joints in series. The kept ones are held, the free ones take up what they must, and so the contact
points move over their surfaces from step to step.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..geometry import screw_theory
from ..geometry.frames import Array, norm, unit
from ..mobility.network import Member
from .dimensions import Dimension
from .features import FaceKey, PlacedFace
from .measure import Measure

_MOST_STEPS = 30
_SETTLED = 1e-6  # the last step, in radians or sizes of the chain; what it leaves is about its square
_LONGEST_STEP = 0.3


@dataclass(frozen=True, eq=False)
class Solved:
    values: Array  # of the measure
    settled: Array  # for each sample
    off_face: dict[FaceKey, Array]  # for each sample: a contact point has run off this face


class Solver:
    def __init__(
        self,
        members: Sequence[Member],
        kept: Array,
        sides: Sequence[tuple[PlacedFace | None, PlacedFace | None]],
        measure: Measure,
        dimensions: Sequence[Dimension],
        gauge: screw_theory.Gauge,
    ) -> None:
        self._members, self._kept, self._sides = members, kept, sides
        self._measure, self._dimensions, self._gauge = measure, dimensions, gauge
        ends = [feature.component.id for feature in measure.features]
        self.bodies = list(dict.fromkeys((*ends, *(name for member in members for name in member.components))))
        self._number = {name: index for index, name in enumerate(self.bodies)}
        self._sinking = [sinking_of(member, mask) for member, mask in zip(members, kept)]
        self._plain = gauge.plain_twists(np.eye(6))

    def solve(self, motions: Array, shifts: Array) -> Solved:
        """Given how each dimension is off (dimensions, samples, 7), and how each member has shifted in its play."""
        count, shifts = shifts.shape[1], shifts.copy()
        offsets, growths = self._applied(motions)
        poses = np.tile(np.eye(4), (len(self.bodies), count, 1, 1))

        def placed(name: str, feature: PlacedFace | None) -> Array:
            pose = poses[self._number[name]]
            return pose @ offsets[feature.key] if feature and feature.key in offsets else pose

        for shift, sinking, sides in zip(shifts, self._sinking, self._sides):
            shift += np.outer(sum(growths.get(side.key, 0.0) for side in sides if side), sinking)
        joints = np.zeros((len(self._members), count, 6))
        settled, contacts = np.ones(count, dtype=bool), {}
        for _ in range(_MOST_STEPS if self._members else 0):
            matrix = np.zeros((count, int(self._kept.sum()), len(self.bodies), 6))
            wanted, linear, top = np.zeros(matrix.shape[:2]), [], 0
            for index, (member, kept, sides) in enumerate(zip(self._members, self._kept, self._sides)):
                first, second = (placed(name, side) for name, side in zip(member.components, sides))
                steps, twists = screw_theory.chained(member.stop.directions.twists, joints[index])
                error = screw_theory.small_log(second @ screw_theory.inverse(first @ steps[-1]))
                rates = np.linalg.inv(np.swapaxes(screw_theory.carried(twists, first[:, None]), 1, 2))
                drift, rows = (rates @ error[..., None])[..., 0], rates @ self._plain.T
                contacts[index] = _contact_points(member, sides, steps)
                target = shifts[index] + _off_the_circle(member, contacts[index])
                a, b = (self._number[name] for name in member.components)
                band = slice(top, top := top + int(kept.sum()))
                matrix[:, band, a], matrix[:, band, b] = -rows[:, kept], rows[:, kept]
                wanted[:, band] = (target - joints[index] - drift)[:, kept]
                linear.append((a, b, drift, rows))
            moves = np.zeros((count, len(self.bodies), 6))
            moves[:, 1:] = _least(matrix[:, :, 1:].reshape(count, top, -1), wanted).reshape(count, -1, 6)
            longest = np.abs(moves).max(axis=(1, 2))
            moves *= np.minimum(1.0, _LONGEST_STEP / np.maximum(longest, 1e-300))[:, None, None]
            for index, (a, b, drift, rows) in enumerate(linear):
                change = drift + (rows @ (moves[:, b] - moves[:, a])[..., None])[..., 0]
                joints[index] += change
                longest = np.maximum(longest, np.abs(change).max(axis=1) / max(self._gauge.size, 1.0))
            poses = screw_theory.exp(np.swapaxes(moves, 0, 1) @ self._plain) @ poses
            settled = longest < _SETTLED
            if settled.all():
                break
        a_side, b_side = self._measure.features
        values = self._measure.value(
            (placed(a_side.component.id, a_side), placed(b_side.component.id, b_side)),
            (growths.get(a_side.key, 0.0), growths.get(b_side.key, 0.0)),
        )
        # A part that has had to turn this far has found another way to go together.
        upright = (np.trace(poses[..., :3, :3], axis1=-2, axis2=-1) > 2).all(axis=0)
        off_face = {side.key: _off_face(side, points) for found in contacts.values() for side, points in found}
        return Solved(values, settled & upright, off_face)

    def _applied(self, motions: Array) -> tuple[dict[FaceKey, Array], dict[FaceKey, Array]]:
        """Each face's motion on its part, and its growth."""
        twists: dict[FaceKey, Array] = {}
        growths: dict[FaceKey, Array] = {}
        for dimension, motion in zip(self._dimensions, motions):
            own = dimension.feature.key
            growths[own] = growths.get(own, 0.0) + motion[:, 6]
            for key in (own, *dimension.followers) if motion[:, :6].any() else ():
                twists[key] = twists.get(key, 0.0) + motion[:, :6]
        return {key: screw_theory.exp(twist) for key, twist in twists.items()}, growths


def _least(matrices: Array, wanted: Array) -> Array:
    """The shortest solutions, so that what is free stays where it is."""
    lengths = np.maximum(norm(matrices), 1e-12)
    rows = matrices / lengths[..., None]
    products = rows @ np.swapaxes(rows, 1, 2) + 1e-13 * np.eye(rows.shape[1])
    return (np.swapaxes(rows, 1, 2) @ np.linalg.solve(products, (wanted / lengths)[..., None]))[..., 0]


def sinking_of(member: Member, kept: Array) -> Array:
    """How the member's directions (6,) give way when its surfaces grow by 1 mm. A shaft in a bore stays centred."""
    interface, sinking = member.interface, np.zeros(6)
    if interface is None or member.constraint is None or member.constraint.role not in ("contact", "idle"):
        return sinking
    directions, normals = member.stop.directions, interface.normals
    slides = [index for index in np.flatnonzero(kept) if not screw_theory.turns(directions.twists[index])]
    if not slides or not len(normals):
        return sinking
    along = normals @ directions.twists[slides, 3:].T
    found = np.linalg.lstsq(along, np.ones(len(along)), rcond=1e-3)[0]
    if np.abs(along @ found - 1).max() < 0.05:
        sinking[slides] = found
    elif (interface.wrap or 0.0) < 1.01 * np.pi and norm(along.mean(axis=0)) > 0.3:
        sinking[slides] = unit(along.mean(axis=0))
    return sinking


def _contact_points(
    member: Member, sides: tuple[PlacedFace | None, PlacedFace | None], steps: Array
) -> list[tuple[PlacedFace, Array]]:
    """Where a tangency now is on each of its faces, as they stand in the assembly as drawn."""
    directions = member.stop.directions
    if "A1" not in directions.names:
        return []
    over_second = next(index for index, name in enumerate(directions.names) if name.startswith("B"))
    motions = steps[directions.names.index("Tz")], screw_theory.inverse(steps[-1]) @ steps[over_second]
    return [(side, m[:, :3, :3] @ directions.center + m[:, :3, 3]) for side, m in zip(sides, motions) if side]


def _off_the_circle(member: Member, contacts: list[tuple[PlacedFace, Array]]) -> Array:
    """The shift (samples, 6) that takes a contact from its circles of curvature to the true surfaces."""
    directions, lift = member.stop.directions, np.zeros(1)
    for side, points in contacts:
        if side.face.kind not in ("plane", "cylinder", "sphere"):
            heights = side.face.surface.distance(side.component.frame.local(np.vstack((directions.center, points))))
            lift = lift - side.face.sense * (heights[1:] - heights[0])
    return np.outer(lift, [name == "Tz" for name in directions.names])


def _off_face(side: PlacedFace, points: Array) -> Array:
    if not len(side.face.edges):
        return np.zeros(len(points), dtype=bool)
    return ~side.face.covers(side.face.surface.uv(side.component.frame.local(points)))
