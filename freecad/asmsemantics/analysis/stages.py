"""The tables of one analysis. Each stage is a package whose `stage.run(known)` returns its table."""

from __future__ import annotations

import contextlib
import copy
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from importlib import import_module
from types import ModuleType
from typing import Any

from ..model.assembly import Assembly, Snapshot
from ..model.buildability import Buildability, Travel
from ..model.chain import ChainJoint
from ..model.dfa import Material
from ..model.errors import InputError
from ..model.interfaces import Interfaces
from ..model.known import DEFAULT_STAGES, STAGES, Known
from ..model.machine import MachineJoint
from ..model.progress import Progress
from ..model.settings import Settings
from ..model.store import Store
from ..model.verdicts import SEVERITIES, Finding, Problem
from . import shapes
from .background import in_background

_PACKAGE = __name__.rsplit(".", 2)[0]


def stage_module(stage: str, name: str) -> ModuleType:
    """Imported on first use, so that a run pays only for its own stages."""
    return import_module(f"{_PACKAGE}.{stage}.{name}")


def warm_up(stages: Sequence[str]) -> None:
    """For a caller that has time now: import the stages, and load what they may need."""
    for module in (stage_module(stage, "stage") for stage in stages):
        if hasattr(module, "warm_up"):
            module.warm_up()


def chosen_stages(stages: Iterable[str] | str) -> tuple[str, ...]:
    """In order, from names or from text such as "default,dfa" or "all"."""
    groups = {"all": STAGES, "default": DEFAULT_STAGES}
    names = [name.strip() for name in stages.split(",")] if isinstance(stages, str) else stages
    wanted = {stage for name in names for stage in groups.get(name, (name,))}
    if unknown := sorted(map(repr, wanted - set(STAGES))):
        raise InputError(f"stages: there is no stage {unknown[0]}; choose from {', '.join((*STAGES, *groups))}")
    return tuple(stage for stage in STAGES if stage in wanted)


class Stages(Known):
    """Computes each table once. It needs no document, so it can run in a thread while the GUI goes on."""

    def __init__(self, snapshot: Snapshot, settings: Settings, progress: Progress) -> None:
        self.snapshot = snapshot
        self.settings = settings
        self.progress = progress
        self.store = Store(settings.cache)
        self._tables: dict[str, Any] = {}
        self._lock = threading.RLock()

    def has(self, stage: str) -> bool:
        return stage in self._tables

    def run(self, stages: Iterable[str] | str = DEFAULT_STAGES) -> None:
        """Compute these stages, and those that they need, now."""
        chosen = chosen_stages(stages)
        if not self.has("interfaces") and not {"interfaces", "parts"}.issuperset(chosen):
            self._once("interfaces", self._measure_while_recognising)
        for stage in chosen:
            self.table(stage)

    def _measure_while_recognising(self) -> Interfaces:
        """The workers measure the pairs, which leaves this process free for what each shape alone tells."""
        measuring, known = stage_module("interfaces", "stage"), copy.copy(self)

        def measure(progress: Progress) -> Interfaces:
            known.progress = progress
            return measuring.run(known)

        _ = self.assembly  # now, because this thread holds the lock
        with in_background(measure, self.progress) as interfaces:
            self.table("parts")
            stage_module("items", "stage").prepare(self)
            return interfaces()

    @contextlib.contextmanager
    def reporting_to(self, progress: Progress) -> Iterator[None]:
        """Have the analysis to oneself, under this progress. An earlier run ends first, under its own."""
        with self._lock:
            self.progress = progress
            try:
                yield
            finally:
                self.progress = Progress()

    @property
    def stages(self) -> tuple[str, ...]:
        """Those that have run."""
        return tuple(stage for stage in STAGES if self.has(stage))

    @property
    def problems(self) -> list[Problem]:
        """Of reading, of the default stages, which are run for it, and of any others that have run."""
        self.run()
        return self.problems_so_far

    @property
    def findings(self) -> list[Finding]:
        """Of the default stages, which are run for it, and of any others that have run; the gravest first."""
        self.run()
        return self.findings_so_far

    @property
    def problems_so_far(self) -> list[Problem]:
        tables = [self._tables[stage] for stage in self.stages]
        if "plan" in self._tables and not self.has("buildability"):
            tables.append(self._tables["plan"])
        return [*self.assembly.problems, *(row for table in tables for row in table.problems)]

    @property
    def findings_so_far(self) -> list[Finding]:
        found = [finding for stage in self.stages for finding in self.findings_of(stage)]
        return sorted(found, key=lambda finding: SEVERITIES.index(finding.severity))

    def findings_of(self, stage: str) -> list[Finding]:
        """Without those that are only about the neighbours of a selection, whose own neighbours were not read."""
        findings = getattr(self.table(stage), "findings", ())
        context = {occurrence.id for occurrence in self.snapshot.occurrences if not occurrence.selected}
        return [finding for finding in findings if not (finding.components and context >= set(finding.components))]

    @property
    def assembly(self) -> Assembly:
        return self._once("assembly", lambda: shapes.measure(self.snapshot, self))

    @property
    def assembly_plan(self) -> Buildability:
        def plan() -> Buildability:
            found = stage_module("buildability", "stage").run(self, with_travel=False)
            self.progress.step(0, 0)  # a plan that was cancelled is not kept
            return found

        return self.buildability if self.has("buildability") else self._once("plan", plan)

    @property
    def travel(self) -> Mapping[tuple[str, int], Travel]:
        """How far the machine's joints go, by id and freedom, for the freedoms that can take limits."""
        quickest_first = sorted(self.machine.joints, key=lambda joint: (joint.linkage_dof or 1, joint.dof))
        wanted = ((joint, freedom) for joint in quickest_first for freedom in joint.limited_freedoms)
        return {(joint.id, freedom): found for joint, freedom in wanted if (found := self.travel_of(joint, freedom))}

    def travel_of(self, joint: ChainJoint, freedom: int = 0) -> Travel | None:
        if self.has("buildability") and (found := self.buildability.travel_of(joint.id, freedom)):
            return found
        sweeps = self._once("sweeps", lambda: stage_module("buildability", "sweeps").Sweeps(self))
        return self._once(f"travel {joint.id} {freedom}", lambda: sweeps.on_demand(joint, freedom))

    def swept(self, joints: Sequence[MachineJoint], work: float) -> Mapping[str, Travel]:
        planned = self.buildability.travel if self.has("buildability") else {}
        sweeps = stage_module("buildability", "sweeps").Sweeps(self, work=work)
        return {joint.id: found for joint in joints if (found := planned.get(joint.id) or sweeps.on_demand(joint, 0))}

    def has_travel(self, joint: ChainJoint, freedom: int = 0) -> bool:
        """Whether `travel_of` would answer at once."""
        is_planned = self.has("buildability") and self.buildability.travel_of(joint.id, freedom) is not None
        return is_planned or f"travel {joint.id} {freedom}" in self._tables

    @property
    def materials(self) -> Mapping[str, Material]:
        """What each component is made of, without the DFA worksheet."""
        return self._once("materials", lambda: stage_module("dfa", "choices").materials_of(self))

    def table(self, stage: str) -> Any:
        return self._tables.get(stage) or self._once(stage, lambda: stage_module(stage, "stage").run(self))

    def _once(self, name: str, compute: Callable[[], Any]) -> Any:
        # A finished table is read without the lock, so the GUI never waits for a stage that is running.
        if name not in self._tables:
            with self._lock:
                if name not in self._tables:
                    self._tables[name] = compute()
        return self._tables[name]
