"""The travel of joints of either kind, without the order of assembly."""

from __future__ import annotations

import math
import time
from functools import cached_property

from ..model.buildability import Travel
from ..model.chain import ChainJoint
from ..model.known import Known
from ..model.machine import Machine, MachineJoint
from .bodies import Bodies
from .clock import Clock, OutOfTime
from .hits import PairHits
from .solids import Solids
from .travel import Endless, Travels
from .workings import Workings


class Sweeps:
    def __init__(self, known: Known, bodies: Bodies | None = None, work: float = math.inf) -> None:
        self._known, self._given = known, bodies
        self._time_left, self._work_left = known.settings.planning_time, work

    def of(self, joint: ChainJoint, freedom: int, clock: Clock) -> Travel | None:
        """Raises `Endless`, `OutOfTime` and `Cancelled`."""
        return (self._as_meant if isinstance(joint, MachineJoint) else self._as_drawn).of(joint, freedom, clock)

    def on_demand(self, joint: ChainJoint, freedom: int) -> Travel | None:
        """All calls together take `planning_time` and the given work at most, besides meshing."""
        if not self._bodies.rows:
            return None
        started, clock = time.monotonic(), Clock(self._known.progress, self._time_left, self._work_left)
        try:
            return self.of(joint, freedom, clock)
        except (Endless, OutOfTime):
            return None
        finally:
            self._time_left -= time.monotonic() - started
            self._work_left = clock.work_left

    @cached_property
    def _bodies(self) -> Bodies:
        return Bodies(self._known, Solids(self._known)) if self._given is None else self._given

    @cached_property
    def _hits(self) -> PairHits:
        return PairHits(self._bodies.solids)

    @cached_property
    def _as_meant(self) -> Travels:
        return Travels(self._known.machine, self._bodies, Workings(self._known, self._known.machine), self._hits)

    @cached_property
    def _as_drawn(self) -> Travels:
        return Travels(self._known.mobility, self._bodies, Workings(self._known, Machine()), self._hits)
