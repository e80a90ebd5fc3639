"""Where a joint, or the linkage that it drives, first hits something."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..geometry import boxes, screw_theory
from ..geometry.disjoint_sets import DisjointSets
from ..geometry.frames import Array, Frame, cross, norm, unit
from ..geometry.sweep import FAR, Hit
from ..model.buildability import Travel
from ..model.chain import ChainJoint
from ..model.linkage import Linkage
from ..model.machine import Machine
from ..model.mobility import Mobility
from .approaches import Approaches
from .bodies import Bodies
from .branches import Branches
from .clock import Clock
from .hits import Course, PairHits
from .orbits import Orbit, orbit_of
from .workings import Workings

# A link's path is followed as arcs between solved positions, in which no link turns by more than this.
_ARC = math.radians(4)
_POSITIONS = 90  # for one turn of the driver, or one length of the linkage
_FIRST_STRETCHES = 0.05, 0.15, 0.4  # of that: most stops are near, and solving positions is slow
_MOST_ROUNDS = 40
_MOST_LOOSE_JOINTS = 8
_FAR_OFF = 0.25  # the sine between a twist and a joint's freedoms, far beyond how askew joints are drawn
_PROBE = 1.0  # degrees or mm
_STRAIGHT = 0.002  # mm: a turn that bends a path by less is a slide
_SHALLOWEST = 0.25  # the sine of the flattest approach for which the skin is made up in full
# Units of the clock's work: to solve one joint's position, and to search boxes.
_JOINT_WORK, _SEARCH_WORK = 1.0, 0.5


class Endless(Exception):
    """The linkage neither hit anything nor came round."""


@dataclass(frozen=True, eq=False)
class _End:
    value: float
    hit: tuple[str, ...] = ()
    place: Array | None = None


class Travels:
    def __init__(self, mechanism: Machine | Mobility, bodies: Bodies, workings: Workings, hits: PairHits) -> None:
        self._mechanism, self._bodies, self._solids, self._workings = mechanism, bodies, bodies.solids, workings
        self._hits = hits
        self._names = [
            name for body in bodies.rows if not body.soft for name in body.components if name not in workings.left_out
        ]
        self._rows = np.array([self._solids.assembly.index_of[name] for name in self._names], dtype=np.int64)
        self._groups = [mechanism.chain.link_of[name] for name in self._names]
        self._approaches = Approaches(self._solids.assembly, self._rows, self._solids.skin)
        carried = mechanism.carried if isinstance(mechanism, Mobility) else {}
        self._branches = Branches(mechanism.chain, carried, self._groups)
        self._followed: dict[str, tuple[Linkage, list[_End | None]]] = {}

    def of(self, joint: ChainJoint, freedom: int, clock: Clock) -> Travel | None:
        """A freedom's travel; None in a large loop of several freedoms, which has no one path. Raises `Endless`."""
        self._clock = clock
        clock.check()
        joints = self._mechanism.chain.linkages.get(joint.linkage or "", (joint,))
        is_loose = (joint.linkage_dof or 1) > 1 and (len(joint.twists) > 1 or len(joints) > _MOST_LOOSE_JOINTS)
        if is_loose and _is_tied_round(joint, freedom, joints):
            return None
        linkage = Linkage(self._mechanism, joint, freedom)
        if rigid := self._as_one(linkage, joint.twists[freedom]):
            ahead = self._alone(linkage, *rigid, 1)
            comes_round = ahead is None and linkage.turns and not joint.pitch
            ends = [None if comes_round else self._alone(linkage, *rigid, -1), ahead]
        elif screwed := _screw_drive(linkage):
            ends = [self._screwed(screwed, sense) for sense in (-1, 1)]
        elif is_loose:
            return None
        elif not (ends := self._as_follower(linkage, freedom)):
            behind = self._linked(linkage, -1)
            is_periodic = linkage.turns and not linkage.is_geared and not any(each.pitch for each in linkage.joints)
            ends = [behind, None if behind is None and is_periodic else self._linked(linkage, 1)]
            if joint.linkage and joint.linkage_dof == 1 and all(end and end.hit for end in ends):
                self._followed[joint.linkage] = linkage, ends
        low, high = ends
        return Travel(
            (low.value if low else None, high.value if high else None),
            (low.hit if low else (), high.hit if high else ()),
            (low.place if low else None, high.place if high else None),
            linkage.turns,
        )

    def _as_follower(self, linkage: Linkage, freedom: int) -> list[_End | None]:
        """A linkage of one freedom has the same two stops for every joint that moves one way between them."""
        if linkage.joint.linkage not in self._followed:
            return []
        driver, (low, high) = self._followed[linkage.joint.linkage]
        assert low and high
        values = np.array(
            [driver.positions(at)[linkage.joint.id][freedom] for at in np.linspace(low.value, high.value, 24)]
        )
        steps = np.diff(values)
        if not ((steps > 1e-9).all() or (steps < -1e-9).all() or low.value == high.value):
            return []
        values = np.degrees(values) if linkage.turns else values
        ends = _End(float(values[0]), low.hit, low.place), _End(float(values[-1]), high.hit, high.place)
        return [*sorted(ends, key=lambda end: end.value)]

    def _as_one(self, linkage: Linkage, twist: Array) -> tuple[Array, Array] | None:
        """Where all that moves does so as one along the joint's own twist: which components, and their twist."""
        if len(linkage.joints) == 1 and (branch := self._branches.beyond(linkage.joint)):
            return branch[0], branch[1] * twist
        if rigid := _rigid_motion(linkage, twist):
            return np.array([group in rigid[0] for group in self._groups], dtype=bool), rigid[1]
        return None

    def _alone(self, linkage: Linkage, moving: Array, twist: Array, sense: int) -> _End | None:
        found = self._first(np.flatnonzero(moving), np.flatnonzero(~moving), sense * twist, FAR, np.eye(4))
        if not found:
            return None
        hit, names = found
        return _End(sense * (math.degrees(hit.amount) if linkage.turns else hit.amount) + 0.0, names, hit.place)

    def _screwed(self, rates: dict[str, Array], sense: int) -> _End | None:
        """A lead screw turns many times, so what turns is swept round once, and what slides is swept past it."""
        sets: dict[bytes, tuple[Array, list[int]]] = {}
        for index, group in enumerate(self._groups):
            rate = sense * rates.get(group, np.zeros(6))
            sets.setdefault((rate.round(7) + 0.0).tobytes(), (rate, []))[1].append(index)
        ends = []
        for (ours, movers), (theirs, others) in itertools.permutations(sets.values(), 2):
            if screw_theory.turns(ours):
                rate = np.zeros(6) if screw_theory.turns(theirs) else ours
            else:
                rate = ours if screw_theory.turns(theirs) or not ours.any() else ours - theirs
            speed = float(norm(rate[:3]) or norm(rate[3:]))
            if speed > 1e-9 and (
                found := self._first(np.array(movers), np.array(others), rate / speed, FAR, np.eye(4))
            ):
                value = found[0].amount / speed
                carried = 0 if screw_theory.turns(theirs) else value * theirs[3:]
                ends.append(_End(sense * value + 0.0, found[1], found[0].place + carried))
        return min(ends, key=lambda end: abs(end.value), default=None)

    def _linked(self, linkage: Linkage, sense: int) -> _End | None:
        whole = self._solids.assembly.boxes
        size = float(norm(whole[:, 1].max(axis=0) - whole[:, 0].min(axis=0)))
        span = sense * (360.0 if linkage.turns else size)
        covered = np.zeros(len(self._names))
        for start, end in itertools.pairwise((0, *_FIRST_STRETCHES, *range(1, _MOST_ROUNDS))):
            values, poses, links = self._path(linkage, start * span, end * span, math.ceil((end - start) * _POSITIONS))
            if hit := self._along(linkage, values, poses, links):
                return hit
            if not math.isclose(values[-1], end * span):
                return _End(values[-1] + 0.0)
            # Done when every link has come round, or has run the length of the assembly.
            twists = _log(poses[:, 1:] @ screw_theory.inverse(poses[:, :-1]))
            spins = norm(twists[..., :3]).sum(axis=1) / math.tau
            shares = np.where(spins > 1e-6, spins, norm(twists[..., 3:]).sum(axis=1) / size)
            for link, share in zip(links, shares.tolist()):
                covered[link] += share
            done = np.allclose(poses[:, -1], np.eye(4), atol=1e-3) or np.all((covered > 0.999) | (covered < 1e-3))
            # Only gears make one link slower than the driver for good.
            if end >= 1 and (done or (end >= 2 and not linkage.is_geared)):
                return None
        raise Endless

    def _path(self, linkage: Linkage, start: float, end: float, count: int) -> tuple[list[float], Array, list[Array]]:
        """The driver's values; the poses (links, values, 4, 4) of the sets that move as one; their components."""
        solved: dict[float, dict[str, Frame]] = {}
        step = (end - start) / count
        waiting = np.linspace(end, start, count + 1).tolist()
        while waiting:
            self._clock.check(_JOINT_WORK * len(linkage.joints))
            value, frames = waiting[-1], linkage.frames(waiting[-1])
            last = next(reversed(solved), None)
            if frames is None:  # past a dead point
                value = linkage.reach(value)
                waiting, frames = [value], linkage.frames(value)
            if frames and last is not None and abs(value - last) > abs(step) / 40:
                turned = min(np.trace(frames[name].rotation.T @ solved[last][name].rotation) for name in frames)
                if turned < 1 + 2 * math.cos(_ARC * (8 if linkage.is_geared else 1.01)):
                    waiting.append((last + value) / 2)
                    continue
            if frames is not None:
                solved[value] = frames
            waiting.pop()
        if not solved:
            return [start], np.eye(4)[None, None], []
        still = Frame.identity()
        links: dict[bytes, tuple[Array, list[int]]] = {}
        tracks = {
            group: np.array([frames.get(group, still).matrix for frames in solved.values()])
            for group in {*next(iter(solved.values())), ""}
        }
        keys = {group: (track.round(7) + 0.0).tobytes() for group, track in tracks.items()}
        for index, group in enumerate(self._groups):
            group = group if group in tracks else ""
            links.setdefault(keys[group], (tracks[group], []))[1].append(index)
        return list(solved), np.array([row[0] for row in links.values()]), [np.array(row[1]) for row in links.values()]

    def _along(self, linkage: Linkage, values: list[float], poses: Array, links: list[Array]) -> _End | None:
        arcs = []
        for a, b in itertools.combinations(range(len(links)), 2) if len(values) > 1 else ():
            relative = screw_theory.inverse(poses[b]) @ poses[a]
            if (are_near := self._near_steps(links[a], links[b], relative)).any():
                near = [arc for arc in _arcs(relative) if are_near[arc[0] : arc[0] + len(arc[2]) - 1].any()]
                orbit = orbit_of(
                    relative[[first for first, _, _ in near]],
                    np.array([twist for _, twist, _ in near]),
                    np.array([amounts[-1] for _, _, amounts in near]),
                    self._solids.assembly.boxes[self._rows[links[a][0]]].mean(axis=0),
                )
                arcs += [(*arc, a, b, relative[arc[0]], orbit) for arc in near]
        best: tuple[float, tuple[str, ...], Array, int] | None = None
        for first, twist, amounts, a, b, pose, orbit in sorted(arcs, key=lambda arc: arc[0]):
            if best and first >= best[0]:
                break
            indices = first + np.arange(len(amounts))
            limit = float(np.interp(best[0], indices, amounts)) if best else float(amounts[-1])
            if found := self._first(links[a], links[b], twist, limit, pose, orbit):
                best = float(np.interp(found[0].amount, amounts, indices)), found[1], found[0].place, b
        if not best:
            return None
        value = float(np.interp(best[0], np.arange(len(values)), values)) + 0.0
        frame = (linkage.frames(value) or {}).get(self._groups[links[best[3]][0]], Frame.identity())
        return _End(value, best[1], frame.points(best[2]))

    def _near_steps(self, movers: Array, others: Array, poses: Array) -> Array:
        """In which steps from pose to pose the boxes of the movers meet those of the others."""
        assembly, rows, turns = self._solids.assembly, self._rows[movers], poses[:, None, :3, :3]
        origins = (turns @ assembly.origins[rows, :, None])[..., 0] + poses[:, None, :3, 3]
        local = np.tile(assembly.local_boxes[rows], (len(poses), 1, 1))
        placed = boxes.each_moved(local, (turns @ assembly.rotations[rows]).reshape(-1, 3, 3), origins.reshape(-1, 3))
        low, high = placed.reshape(len(poses), len(rows), 2, 3).transpose(2, 0, 1, 3)
        low, high = np.minimum(low[:-1], low[1:]), np.maximum(high[:-1], high[1:])
        # An arc leaves its chord by less than a quarter of its angle times the chord.
        angles = norm(_log(poses[1:] @ screw_theory.inverse(poses[:-1]))[:, :3])
        sags = (norm(high - low) * angles[:, None] / 4)[..., None]
        swept = np.stack((low - sags, high + sags), axis=2).reshape(-1, 2, 3)
        met = boxes.BoxTree(assembly.boxes[self._rows[others]]).meeting(swept)[0]
        return np.bincount(met // len(rows), minlength=len(poses) - 1) > 0

    def _first(
        self, movers: Array, others: Array, twist: Array, limit: float, pose: Array, orbit: Orbit | None = None
    ) -> tuple[Hit, tuple[str, ...]] | None:
        """The movers start from a pose against the others."""
        self._clock.check(_SEARCH_WORK)
        found = None
        start = None if np.abs(pose - np.eye(4)).max() <= 1e-9 else Frame.from_matrix(pose)
        index = self._bodies.index
        for soonest, pair in self._candidates(movers, others, twist, limit, pose):
            if soonest > limit:
                break
            if not pair:
                continue
            a, b = pair
            if index[a] == index[b] or self._solids.allowance(a, b).meshes:
                continue
            if self._workings.work_together(a, b):
                continue
            if hit := self._hits.of(
                a, b, Course(start, twist, limit, orbit), self._workings.journal(a, b), self._clock
            ):
                # The polyhedra lie inside the solids, which therefore met a little sooner.
                velocity = screw_theory.velocity(twist, hit.place)
                speed = max(abs(float(velocity @ hit.normal)), _SHALLOWEST * float(norm(velocity)), 1e-9)
                amount = max(hit.amount - 2 * (self._solids.skin + self._solids.shrinking(a, b)) / speed, 0.0)
                found, limit = (Hit(amount, hit.place, hit.normal), (a, b)), amount
                if not amount:
                    break
        return found

    def _candidates(
        self, movers: Array, others: Array, twist: Array, limit: float, pose: Array
    ) -> Iterator[tuple[float, tuple[str, str] | None]]:
        """Rising amounts of motion, with the pairs that may meet from there on. Of equals, neighbours come first.

        An amount without a pair lets the caller stop before the farther pairs are sought.
        """
        index, near, names = self._bodies.index, self._bodies.near, self._names
        for until, found in self._approaches.of(movers, others, twist, limit, pose):
            pairs = ((soonest, (names[a], names[b])) for soonest, a, b in zip(*(each.tolist() for each in found)))
            yield from sorted(pairs, key=lambda row: (row[0], index[row[1][1]] not in near[index[row[1][0]]]))
            yield until, None


def _is_tied_round(joint: ChainJoint, freedom: int, joints: Sequence[ChainJoint]) -> bool:
    """Whether joints that forbid this twist lead round from its one end to the other, so that nothing can follow it
    as one. Solving the linkage says the same, slowly.
    """
    tied = DisjointSets[str]()
    for each in joints:
        if norm(_forbidden(each) @ joint.twists[freedom]) > _FAR_OFF * norm(_gauge(each) @ joint.twists[freedom]):
            tied.join(*each.ends)
    return tied.leader(joint.ends[0]) == tied.leader(joint.ends[1])


@lru_cache(maxsize=1024)
def _gauge(joint: ChainJoint) -> Array:
    """The matrix that takes a twist to the joint's own scale, on which the next pin of a long chain is far off."""
    origin = np.zeros(3) if joint.origin is None else joint.origin
    return screw_theory.Gauge.around(origin[None], joint.size).twists(np.eye(6)).T


@lru_cache(maxsize=1024)
def _forbidden(joint: ChainJoint) -> Array:
    """The matrix that gives what of a twist the joint does not allow, on its own scale."""
    return screw_theory.split(unit(joint.twists @ _gauge(joint).T), 1e-9)[1] @ _gauge(joint)


def _rigid_motion(linkage: Linkage, twist: Array) -> tuple[set[str], Array] | None:
    """The groups that move as one and their twist, by solving the linkage."""
    frames = linkage.frames(_PROBE) or {}
    matrices = {id(frame): frame.matrix for frame in {id(frame): frame for frame in frames.values()}.values()}
    moving = {key: matrix for key, matrix in matrices.items() if not np.allclose(matrix, np.eye(4), atol=1e-5)}
    for own in (twist, -twist) if moving else ():
        pose = screw_theory.exp(own * (math.radians(_PROBE) if linkage.turns else _PROBE))
        if all(np.allclose(matrix, pose, rtol=0, atol=1e-5) for matrix in moving.values()):
            return {link for link, frame in frames.items() if id(frame) in moving}, own
    return None


def _screw_drive(linkage: Linkage) -> dict[str, Array] | None:
    """Of a lead screw whose links each only turn or only slide: their twists for each degree or mm of the driver."""
    if not any(joint.pitch for joint in linkage.joints) or linkage.joint.linkage_dof != 1:
        return None
    probe = _PROBE / 10
    near, far = linkage.frames(probe), linkage.frames(100 * probe)
    if near is None or far is None:
        return None
    rates = {link: _log(frame.matrix) / probe for link, frame in near.items()}
    for link, rate in rates.items():
        rate[:3] *= norm(rate[:3]) > 1e-5
        advances = abs(unit(rate[:3]) @ rate[3:]) > 1e-4
        if advances or not np.allclose(screw_theory.exp(100 * probe * rate), far[link].matrix, atol=0.05):
            return None
        rate[3:] -= unit(rate[:3]) * (unit(rate[:3]) @ rate[3:])
    return rates


def _arcs(poses: Array) -> Iterator[tuple[int, Array, Array]]:
    """A path as runs along one unit twist: the first position's index, the twist, and the amount at each position."""
    twists = _log(poses[1:] @ screw_theory.inverse(poses[:-1]))
    angles, lengths = norm(twists[:, :3]), norm(twists[:, 3:])
    turning = angles * np.maximum(lengths, 1.0) > _STRAIGHT * 1e-3
    twists[~turning, :3] = 0
    amounts = np.where(turning, angles, lengths)
    units = twists / np.maximum(amounts, 1e-12)[:, None]
    changes = np.abs(np.diff(units, axis=0)) > (1e-5, 1e-5, 1e-5, _STRAIGHT, _STRAIGHT, _STRAIGHT)
    changes[~turning[1:], 3:] |= np.abs(np.diff(units[:, 3:], axis=0))[~turning[1:]] > 1e-5
    cuts = [0, *(np.flatnonzero(changes.any(axis=1)) + 1).tolist(), len(twists)]
    for first, last in itertools.pairwise(cuts):
        if amounts[first] > 1e-9:
            yield first, units[first], np.concatenate(((0.0,), np.cumsum(amounts[first:last])))


def _log(motions: Array) -> Array:
    """The twists (..., 6) that give the motions (..., 4, 4), each of less than a quarter turn, in unit time."""
    sines = screw_theory.small_log(motions)[..., :3]
    angle = np.arcsin(norm(sines).clip(0, 1))[..., None]
    spin, shift = unit(sines) * angle, motions[..., :3, 3]
    second = 1 / 12 + angle**2 / 720 + angle**4 / 30240
    return np.concatenate((spin, shift - cross(spin, shift) / 2 + second * cross(spin, cross(spin, shift))), axis=-1)
