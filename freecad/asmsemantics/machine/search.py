"""From pieces to bodies: fasten what is surest first, and stop where more speaks for motion than against it."""

from __future__ import annotations

import heapq
import itertools
from collections.abc import Callable, Iterable, Sequence

from ..geometry.figures import significant
from ..geometry.grouping import grouped
from ..model.known import Known
from . import context, hardware, pins, rollers, undrawn
from .clusters import Clusters, GrowingBody
from .context import LIKELY, Candidate
from .forms import Forms
from .hinges import Hinges
from .locking import is_incidental, would_lock
from .relations import Touch
from .weighing import BEARING, Weighing

_SCREWED = 4.5  # a hold that no cue of a shape could outweigh
_SURE = 3.2  # and one that no place in a loop could
_MOST_AXES = 4
Pair = tuple[GrowingBody, GrowingBody]


class Search:
    def __init__(self, clusters: Clusters, weighing: Weighing, hinges: Hinges, forms: Forms, known: Known) -> None:
        self._clusters, self._weighing, self._hinges, self._forms = clusters, weighing, hinges, forms
        self._known, self._progress = known, known.progress
        self.rejected: list[Candidate] = []

    def joints(self, rolling: Sequence[Touch]) -> list[Candidate]:
        """Merge the clusters until they are the bodies. Each step that merges sends the search back to the first."""
        self._fasten(lambda a, b: self._weighing.fastening(a.meetings[b]), _SCREWED)
        hardware.seat_hardware(self._clusters)
        self._fasten_the_sure()
        rollers.put_on_tracks(self._clusters, self._forms, rolling)
        while True:
            self._fasten_the_sure()
            verdicts = [(a, b, self._weighing.verdict(a, b)) for a, b in self._clusters.pairs()]
            joints, surplus = context.candidates(self._known, (each for each in verdicts if each[2].readings))
            resting = [(a, b) for a, b, verdict in verdicts if not verdict.readings]
            if not (
                self._dissolve_hardware(joints)
                or self._fasten_resting(joints, resting, BEARING)
                or self._merge_first(undrawn.axles(joints, self._hinges))
                or self._merge_first(undrawn.stems([*joints, *surplus]))
                or self._reject([joint for joint in joints if _is_idle_channel(joint)], joints)
                or self._reject(joints, joints)
                or self._fasten_resting(joints, [*(each.ends for each in surplus if each.reading.score <= 0), *resting])
                or self._join_supports(joints)
                or self._merge_first(undrawn.idlers(joints, self._hinges))
            ):
                return [*joints, *undrawn.crossheads(joints)]

    def _fasten_the_sure(self) -> None:
        while True:
            self._fasten(lambda a, b: self._weighing.verdict(a, b).hold, _SURE)
            if not pins.seat_pins(self._clusters, self._forms, self._hinges, self._weighing.slides):
                return

    def _fasten(self, hold: Callable[[GrowingBody, GrowingBody], float], least: float) -> None:
        """Merge the firmest pair, again and again. Each merge changes what its neighbours have in common."""
        clusters, order = self._clusters, itertools.count()
        self._progress.step(0, 0)
        waiting = [(-firm, next(order), a, b) for a, b in clusters.pairs() if (firm := hold(a, b)) >= least]
        heapq.heapify(waiting)
        while waiting:
            self._progress.step(0, 0)
            a, b = map(clusters.now, heapq.heappop(waiting)[2:])
            for other in clusters.merge(a, b) if a is not b and hold(a, b) >= least else ():
                if (firm := hold(clusters.now(a), other)) >= least:
                    heapq.heappush(waiting, (-firm, next(order), clusters.now(a), other))

    def _dissolve_hardware(self, joints: Sequence[Candidate]) -> bool:
        """A ring or a shaft with nothing on it goes with the other side of its joint."""
        merged = False
        for joint in sorted(joints, key=lambda joint: -joint.reading.score):
            a, b = map(self._clusters.now, joint.ends)
            if a is not b and not (a.has_part and b.has_part):
                self._clusters.merge(a, b)
                merged = True
        return merged

    def _fasten_resting(self, joints: Sequence[Candidate], pairs: Iterable[Pair], least: float = 0.0) -> bool:
        """Parts that meet are fastened, unless that would lock joints which weigh more than their meeting does."""
        clusters, weighing = self._clusters, self._weighing
        likely = [joint for joint in joints if joint.reading.score > LIKELY]
        axes = grouped((end, joint.reading.site.axis) for joint in likely for end in joint.ends)

        def rank(pair: Pair) -> tuple[float, bool, int, float]:
            meeting = pair[0].meetings[pair[1]]
            may_rub = any(meeting.lies_flat(axis) for end in pair for axis in axes.get(end, ())[:_MOST_AXES])
            return -weighing.resting(meeting), may_rub, sum(end in axes for end in pair), -significant(meeting.area, 4)

        merged = False
        for pair in sorted((each for each in pairs if -rank(each)[0] >= least), key=rank):
            a, b = map(clusters.now, pair)
            if a is b or b in clusters.mates(a):
                continue
            if merged and any(reading.score > LIKELY for reading in weighing.verdict(a, b).readings):
                continue
            if not would_lock(likely, clusters, a, b, weighing.resting(a.meetings[b])):
                self._presume(a, b)
                merged = True
        return merged

    def _reject(self, among: Sequence[Candidate], joints: Sequence[Candidate]) -> bool:
        """Fasten at the weakest joints, one in each set of loops: the others have to be weighed again."""
        weak = sorted((joint for joint in among if joint.reading.score <= 0), key=lambda joint: joint.reading.score)
        changed: set[object] = set()
        for joint in (joint for joint in weak if joint.reading.score <= weak[0].reading.score + 1):
            concerned = {*joint.ends, joint.loops or joint}
            is_leaf = any(len(end.meetings) == 1 and end not in changed for end in joint.ends)
            # What is round and lies between two others is no longer round once it has joined one of them.
            is_leaf &= "turned" not in joint.reading.cues or any(len(end.meetings) > 2 for end in joint.ends)
            if changed.isdisjoint(concerned) or is_leaf or "drives_link" in joint.reading.cues:
                changed |= concerned
                if is_incidental(joint, joints, self._clusters):
                    self._clusters.part(*map(self._clusters.now, joint.ends))
                else:
                    self.rejected.append(joint)
                    self._presume(*map(self._clusters.now, joint.ends))
        return bool(weak)

    def _merge_first(self, pairs: Iterable[Pair]) -> bool:
        for a, b in pairs:
            self._clusters.merge(a, b)
            return True
        return False

    def _join_supports(self, joints: Sequence[Candidate]) -> bool:
        for a, b in undrawn.supports(joints, self._hinges):
            if not would_lock(joints, self._clusters, a, b, BEARING):
                self._presume(a, b)
                return True
        return False

    def _presume(self, a: GrowingBody, b: GrowingBody) -> None:
        if a is not b:
            lesser = min(a, b, key=lambda cluster: cluster.volume)
            lesser.presumed += self._forms.largest(lesser)[:1]
            self._clusters.merge(a, b)


def _is_idle_channel(joint: Candidate) -> bool:
    """Whether a part merely lies in the groove of another, with no linkage that would move it."""
    return joint.reading.cues[0] in ("channel", "slot") and not {"plane_loop", "space_loop"} & set(joint.reading.cues)
