"""Monte Carlo: parts made at random within their limits, and assembled."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

import numpy as np

from ..geometry.frames import Array
from ..model.errors import InputError
from .features import FaceKey
from .solver import Solved, Solver
from .stack import StackUp

_NUMBERS_AT_ONCE = 2_000_000
_MOST_ASSEMBLED = 14  # parts; the samples of a longer chain are added up to first order


class Sampler:
    def __init__(self, stack: StackUp) -> None:
        self._stack, chain = stack, stack.chain
        loaded = stack.loads.any(axis=1)
        bodies = {name for member, bears in zip(chain.members, loaded) if bears for name in member.components}
        kept = chain.kept & ~(chain.held & (stack.loads == 0))
        inside = [n for n, member in enumerate(chain.members) if bodies.issuperset(member.components) and kept[n].any()]
        self._place = {index: place for place, index in enumerate(inside)}
        members = [chain.members[index] for index in inside]
        sides = [chain.locating.sides(member) for member in members]
        self._solver = Solver(members, kept[inside], sides, stack.measure, stack.dimensions, chain.gauge)
        self._motions = stack.worse.motions
        self._plain = np.array([each.motion for each in stack.dimensions]).reshape(-1, 7)
        # Only a contact between curved faces can fail to meet. Other chains merely defeat Newton's method.
        self._rolls = any("A1" in member.stop.directions.names for member in members)
        self.unsettled = 0  # samples that were added up to first order instead
        self.off_face: Counter[FaceKey] = Counter()  # in how many samples a contact runs off each face

    def samples(self, count: int, seed: int, in_full: bool) -> Array:
        """Raises `InputError` where some do not go together."""
        stack, draw, values = self._stack, np.random.default_rng(seed), []
        bodies = len(self._solver.bodies)
        in_full = in_full and bodies <= _MOST_ASSEMBLED and not stack.is_centred
        each = (6 * bodies + 10 * len(self._place)) ** 2 // 4 if in_full else len(stack.dimensions) + 1
        batch = max(1, _NUMBERS_AT_ONCE // each)
        for start in range(0, count, batch):
            stack.chain.known.progress.step(start, count)
            swings, stands = stack.draw(draw, min(batch, count - start))
            if not in_full:
                values.append(stack.values(swings, self._motions, stands))
                continue
            rooms = stack.rooms_at(swings, self._motions)
            solved = self._solve(stack.middles, swings, self._shifts(rooms, stands))
            if self._rolls and not solved.settled.all():
                raise self._unsettled(swings[~solved.settled], len(swings))
            self.off_face.update({key: int(off.sum()) for key, off in solved.off_face.items()})
            self.unsettled += int((~solved.settled).sum())
            values.append(np.where(solved.settled, solved.values, stack.values(swings, self._motions, stands)))
        return np.concatenate(values)

    def share_jammed(self, count: int, seed: int) -> float:
        """Of the assemblies in which a gap is closed although running parts have moved out of its way."""
        stack = self._stack
        swings, stands = stack.draw(np.random.default_rng(seed), count)
        return float((stack.values(swings, stack.tightest.motions, stands, eased=True) < -1e-9).mean())

    def value_at(self, dimensions: Mapping[int, float], plays: Mapping[int, float]) -> float:
        """With these dimensions off by so much, these plays so far from their middles, and all else as drawn."""
        stack = self._stack
        middles, swings = np.zeros((2, len(stack.dimensions)))
        for index, amount in dimensions.items():
            middles[index], swings[index] = stack.middles[index], amount - stack.middles[index]
        shifts = np.zeros((len(self._place), 1, 6))
        for index, amount in plays.items():
            room = max(float(stack.rooms[index]), 0.0)
            self._shift(shifts, index, np.array([(room - amount) / 2]), np.array([(room + amount) / 2]))
        solved = self._solve(middles, swings[None], shifts)
        if not solved.settled[0]:
            raise InputError("The parts do not go together with these deviations: make them smaller")
        return float(solved.values[0])

    def _solve(self, middles: Array, swings: Array, shifts: Array) -> Solved:
        motions = (self._plain * middles[:, None])[:, None] + swings.T[..., None] * self._motions[:, None]
        return self._solver.solve(motions, shifts)

    def _shifts(self, rooms: Array, stands: Array) -> Array:
        shifts = np.zeros((len(self._place), len(rooms), 6))
        for index, (room, stand) in enumerate(zip(rooms.T, stands.T)):
            self._shift(shifts, index, room * (1 - stand), room * stand)
        return shifts

    def _shift(self, shifts: Array, index: int, low: Array, high: Array) -> None:
        play = self._stack.plays[index]
        for ways, amounts in ((play.rest, np.ones(len(low))), (play.low, low), (play.high, high)):
            for member in ways.keys() & self._place.keys():
                shifts[self._place[member]] += np.outer(amounts, ways[member])

    def _unsettled(self, failed: Array, tried: int) -> InputError:
        """Blames the dimensions that lean the same way in all the samples that failed."""
        stack = self._stack
        blame = np.abs(failed.mean(axis=0) * stack.worse.slopes)
        worst = [stack.dimensions[index] for index in np.argsort(-blame)[:3] if blame[index]]
        names = ", ".join(f"{each.feature.words} {each.words} (±{each.limits.half:.3g})" for each in worst)
        return InputError(
            f"The solve does not converge for {len(failed)} of {tried} samples: within these tolerances the parts do "
            f"not always go together as drawn. Tighten {names or 'the fits'}, or choose a finer class."
        )
