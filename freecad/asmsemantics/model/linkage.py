"""The finite motion of a machine, or of a mechanism as drawn, when one joint is driven."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..geometry import screw_theory
from ..geometry.frames import Array, Frame, norm, unit
from ..geometry.graphs import Path, path_to
from .chain import ChainJoint
from .machine import Machine
from .mobility import Mobility

# The longest step of any joint between two solved positions, in radians or in sizes of the linkage. It keeps the
# linkage on its branch.
_STEP = 0.08
_SHORTEST_STEP = 1e-5
_CLOSED = 1e-9
# Axes that are parallel only within the contact tolerance leave a loop this far open, in sizes of the linkage.
_NEARLY_CLOSED = 5e-4
_MOST_ASKEW = 0.05  # radians or sizes: by how much joints that were meant to agree may be drawn apart
_STILL = np.eye(4)


@dataclass(frozen=True, eq=False, slots=True)
class _Position:
    amounts: Array
    rates: Array | None = None  # for each unit of the driver, on the way here


class Linkage:
    """Drives one freedom of a joint. The joints of its loops and gear trains follow, as little as they can; every
    other joint keeps still, and so does the ground.

    Values count from the present position: degrees where `turns`, else mm.
    """

    def __init__(self, mechanism: Machine | Mobility, joint: ChainJoint, freedom: int = 0) -> None:
        self.joint = joint
        self.turns = screw_theory.turns(joint.twists[freedom])
        self._chain = chain = mechanism.chain
        self._carried = mechanism.carried if isinstance(mechanism, Mobility) else {}
        self.joints = tuple(chain.linkages.get(joint.linkage or "", (joint,)))
        self._twists = {row.id: row.twists if row.id == joint.id else _gimbals(row) for row in self.joints}
        starts = np.cumsum([0, *map(len, self._twists.values())]).tolist()
        self._columns = {row.id: slice(*span) for row, *span in zip(self.joints, starts, starts[1:])}
        self._driver = self._columns[joint.id].start + freedom
        origins = np.array([np.zeros(3) if row.origin is None else row.origin for row in self.joints])
        self._gauge = screw_theory.Gauge.around(origins, np.array([row.size for row in self.joints]))
        self._all_twists = np.concatenate(list(self._twists.values()))
        self._units = np.where(norm(self._all_twists[:, :3]) > 1e-9, 1.0, self._gauge.size)

        closing = (row for row in self.joints if not any((chain.tree[end] or (None,))[0] is row for end in row.ends))
        self._loops = [([*self._path(row.ends[0]), (row, 1)], self._path(row.ends[1])) for row in closing]
        self._gearing = self._gear_rows()
        self._rods = self._rods_between_balls()
        self._solved = {0.0: _Position(np.zeros(starts[-1]))}
        self._rank, self._askew = self._constraints() if self._loops else (len(self._gearing), 0.0)

    @property
    def is_geared(self) -> bool:
        return bool(len(self._gearing))

    def frames(self, value: float) -> dict[str, Frame] | None:
        """By the id of each body or group that may move, its motion from the present position. None where it cannot."""
        reached, amounts = self._go(value)
        if not math.isclose(reached, value, abs_tol=1e-9):
            return None
        motions, _ = self._joint_motions(amounts)
        moved: dict[str, Frame] = {}
        for link, step in self._chain.tree.items():
            if step and step[0].id in motions:
                joint, parent = step
                own = Frame.from_matrix(motions[joint.id])
                own = own if joint.ends[0] == parent else own.inverse()
                moved[link] = moved[parent] @ own if parent in moved else own
            elif step and step[1] in moved:
                moved[link] = moved[step[1]]
        for rod, balls in self._rods.items():
            if rod in moved and rod not in self.joint.ends:
                moved[rod] = _without_spin(moved[rod], *balls)
        return moved | {link: moved[carrier] for link, carrier in self._carried.items() if carrier in moved}

    def motions(self, value: float) -> dict[str, Frame] | None:
        """As `frames`, by component id."""
        frames = self.frames(value)
        return None if frames is None else {name: frames[link] for link in frames for name in self._chain.links[link]}

    def reach(self, value: float) -> float:
        """The value itself, or how far towards it the linkage gets before it comes to a dead point."""
        return self._go(value)[0]

    def positions(self, value: float) -> dict[str, Array]:
        """By joint id, the amount along each of its twists, in radians and mm, at `reach(value)`.

        A ball joint that follows has a fourth, about its first axis again.
        """
        amounts = self._go(value)[1] * self._units
        return {joint: amounts[columns] for joint, columns in self._columns.items()}

    def _go(self, value: float) -> tuple[float, Array]:
        scale = math.radians(1) if self.turns else 1 / self._gauge.size
        target = value * scale
        if not self._loops and not self.is_geared:
            amounts = np.zeros(len(self._units))
            amounts[self._driver] = target
            return value, amounts
        # Only from positions on the way out, so that the answer does not depend on earlier questions.
        at = max((known for known in self._solved if 0 <= known * np.sign(target) <= abs(target)), key=abs)
        at = at if target else 0.0
        here, step = self._solved[at], _STEP if self._loops else math.inf
        while at != target and step > _SHORTEST_STEP:
            ahead = target if abs(target - at) <= step else at + math.copysign(step, target)
            found = self._advance(here, ahead) if at else self._set_off(ahead)
            if found is None:
                step = min(step, abs(ahead - at)) / 2
                continue
            at, here, step = ahead, _Position(found, (found - here.amounts) / (ahead - at)), min(2 * step, _STEP)
            if at != target:
                self._solved[at] = here
        return (value if at == target else at / scale), here.amounts

    def _set_off(self, driven: float) -> Array | None:
        """The first step. A driver at its dead centre cannot push the rest, so they are nudged, as a flywheel would."""
        start = self._solved[0.0]
        if (found := self._advance(start, driven)) is not None:
            return found
        for way in self._first_ways:
            nudged = way * math.copysign(2 * _STEP, way[np.abs(way).argmax()])
            nudged[self._driver] = driven
            if (found := self._close(nudged)) is not None:
                return found
        return None

    def _advance(self, start: _Position, driven: float) -> Array | None:
        """Straight on from a closed position, which takes a parallelogram through its flat one, and then closed."""
        rates = self._first_rates if start.rates is None else start.rates
        change = rates * (driven - start.amounts[self._driver])
        amounts = start.amounts + change
        amounts[self._driver] = driven
        # Gears and screws are linear, so however fast the last of them turns there is no other branch to fall on.
        if np.abs(change).max() > 4 * _STEP and np.abs(self._gaps(amounts)[0]).max() > _NEARLY_CLOSED * _STEP:
            return None
        return self._close(amounts)

    def _close(self, amounts: Array) -> Array | None:
        """Newton's method, with the driver held."""
        allowed = (_NEARLY_CLOSED + 8 * self._askew) * min(1.0, abs(amounts[self._driver]) / _STEP)
        for _ in range(16):
            gaps, slopes = self._gaps(amounts)
            if np.abs(gaps).max() < _CLOSED:
                return amounts
            basis = self._independent(slopes)
            change = self._followers(basis @ slopes, basis @ gaps)
            if np.abs(change).max() > 4 * _STEP:
                return None
            if np.abs(change).max() < 1e-7:
                is_closed = np.abs(basis @ gaps).max(initial=0) < 1e-6 and np.abs(gaps).max() < allowed
                return amounts if is_closed else None
            amounts = amounts + change
        return None

    def _followers(self, slopes: Array, gaps: Array) -> Array:
        """The least change that closes the gaps without the driver."""
        slopes = slopes * (np.arange(len(self._units)) != self._driver)
        return np.linalg.lstsq(slopes, -gaps, rcond=1e-6)[0] if len(gaps) else np.zeros(len(self._units))

    @cached_property
    def _first_slopes(self) -> Array:
        """Of the gaps that constrain, in the present position."""
        slopes = self._gaps(self._solved[0.0].amounts)[1]
        return self._independent(slopes) @ slopes

    @cached_property
    def _first_rates(self) -> Array:
        rates = self._followers(self._first_slopes, self._first_slopes[:, self._driver])
        rates[self._driver] = 1
        return rates

    @cached_property
    def _first_ways(self) -> Array:
        return screw_theory.split(self._first_slopes, 1e-3)[1][:4]

    def _independent(self, slopes: Array) -> Array:
        """The combinations of the gaps that constrain. The others repeat those, but for how askew the axes are."""
        basis, values, _ = np.linalg.svd(slopes, full_matrices=False)
        return basis.T[: max(self._rank, int(np.count_nonzero(values > 2 * _NEARLY_CLOSED + 8 * self._askew)))]

    def _constraints(self) -> tuple[int, float]:
        """How many independent constraints the linkage's freedoms imply, and how nearly the others repeat those."""
        values = np.linalg.svd(self._gaps(self._solved[0.0].amounts)[1], compute_uv=False)
        spins = 0 if self._chain.idle_spins_count else len(self._rods)
        rank = max(sum(len(row.twists) for row in self.joints) - (self.joint.linkage_dof or 0) - spins, 0)
        rank = min(rank, int(np.count_nonzero(values > 1e-6)))
        return rank, min(float(values[rank:].max(initial=0)), _MOST_ASKEW)

    def _joint_motions(self, amounts: Array) -> tuple[dict[str, Array], Array]:
        """Each joint's motion, and for each amount the motion of the freedoms before it in its joint."""
        steps = screw_theory.exp(self._all_twists * (amounts * self._units)[:, None])
        motions, before = {}, np.empty_like(steps)
        for joint, columns in self._columns.items():
            motion = _STILL
            for column in range(columns.start, columns.stop):
                before[column], motion = motion, motion @ steps[column]
            motions[joint] = motion
        return motions, before

    def _gaps(self, amounts: Array) -> tuple[Array, Array]:
        """How far each loop and each mesh is open, and the slopes of that by the amounts."""
        if not self._loops:
            return self._gearing @ amounts, self._gearing
        motions, before = self._joint_motions(amounts)
        undone = dict(zip(motions, screw_theory.inverse(np.array(list(motions.values())))))
        ends, poses, terms = [], list[Array](), []
        for loop, paths in enumerate(self._loops):
            for side, path in zip((1, -1), paths):
                pose = _STILL
                for joint, sense in path:
                    after, own = pose @ (motions if sense > 0 else undone)[joint.id], self._columns[joint.id]
                    terms += [(loop, column, side * sense, len(poses)) for column in range(own.start, own.stop)]
                    poses.append(pose if sense > 0 else after)
                    pose = after
                ends.append(pose)
        loops, columns, signs, places = np.array(terms).T
        now = screw_theory.carried(screw_theory.carried(self._all_twists, before)[columns], np.array(poses)[places])
        slopes = np.zeros((len(self._loops), len(amounts), 6))
        np.add.at(slopes, (loops, columns), signs[:, None] * now)
        slopes = self._gauge.twists(slopes).transpose(0, 2, 1).reshape(-1, len(amounts)) * self._units
        gaps = screw_theory.small_log(np.array(ends[::2]) @ screw_theory.inverse(np.array(ends[1::2])))
        all_gaps = self._gearing @ amounts, self._gauge.twists(gaps).ravel()
        return np.concatenate(all_gaps), np.concatenate((self._gearing, slopes))

    def _gear_rows(self) -> Array:
        rows = []
        for gearing in self._chain.gearings if len(self.joints) > 1 else ():
            row = np.zeros(len(self._units))
            for joint in gearing.keys() & self._columns.keys():
                row[self._columns[joint]][: len(gearing[joint])] = gearing[joint]
            if row.any():
                rows.append(unit(row * self._units))
        return np.array(rows).reshape(-1, len(self._units))

    def _rods_between_balls(self) -> dict[str, tuple[Array, Array]]:
        """By link, the centres of its only two joints, between which it could spin idly."""
        rods = {}
        for link in {end for joint in self.joints for end in joint.ends} if self._loops else ():
            joints = self._chain.at[link]
            balls = [each.origin for each in joints if each.motion == "spherical" and each.origin is not None]
            if len(joints) == len(balls) == 2:
                rods[link] = balls[0], balls[1]
        return rods

    def _path(self, link: str) -> Path[ChainJoint]:
        """The moving joints from the ground to the link."""
        return [step for step in path_to(self._chain.tree, link) if step[0].id in self._columns]


def _gimbals(joint: ChainJoint) -> Array:
    """A joint's twists. A ball gets a fourth gimbal, since three lock when the middle one has made a quarter turn."""
    return np.concatenate((joint.twists, joint.twists[:1])) if joint.motion == "spherical" else joint.twists


def _without_spin(motion: Frame, first: Array, second: Array) -> Frame:
    """The motion that takes a rod's two ends to the same places by the shortest turn."""
    before = unit(second - first)
    after = motion.directions(before)
    return motion if before @ after < -0.99 else screw_theory.carrying(first, before, motion.points(first), after)
