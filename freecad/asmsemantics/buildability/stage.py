"""The buildability stage."""

from __future__ import annotations

import contextlib

from ..data import tools as catalogue
from ..formats import toml_files
from ..model.buildability import BASE, Buildability, Removal, Travel
from ..model.errors import InputError
from ..model.known import Known
from ..model.machine import MachineJoint
from ..model.mobility import Joint
from ..model.progress import Cancelled
from ..model.verdicts import Problem
from . import removal
from .bodies import Bodies, horns_of
from .clock import Clock, OutOfTime
from .directions import Directions
from .exits import Exits
from .findings import findings_of, open_insertions
from .order import Plan, Planner, Stuck
from .paths import Paths
from .slides import Slides
from .solids import Solids
from .steps import Steps
from .sweeps import Sweeps
from .tools import Tools
from .travel import Endless
from .trials import ToolTrials

_ORDER_SHARE = 0.75  # of the planning time, so that travel gets some
_MOST_FREEDOMS = 3  # of a joint whose later freedoms are swept too


def run(known: Known, with_travel: bool = True) -> Buildability:
    """Stopped by Cancel or by the time limit, it returns what it has, with a problem that says so."""
    tool_sets = _tool_sets(known)
    mechanisms = (known.machine, known.mobility) if with_travel else ()
    joints = [joint for table in mechanisms for joint in sorted(table.joints, key=_effort)]
    solids = Solids(known)
    if not solids.components:
        return Buildability(problems=tuple(solids.problems))
    clock = Clock(known.progress, known.settings.planning_time)
    problems, workshop = list(solids.problems), _Workshop(known, solids, tool_sets, clock)

    horns = tuple(horns_of(known))
    chosen = [name for decision in known.review.of_kind(BASE) for name in decision.components]
    try:
        # A servo goes in as one, unless its horn has to be off for something to fit.
        for apart in dict.fromkeys(((), horns)):
            exits, tools = workshop.with_apart(apart)
            bodies = exits.bodies
            starts = [bodies.index[name] for name in chosen if name in bodies.index]
            plan = Plan(starts[-1] if starts else 0, set(range(len(bodies))))
            clock.begin("Planning the order", len(bodies) - 1, _ORDER_SHARE)
            with contextlib.suppress(Stuck):
                Planner(exits, tools, clock, may_trap=apart == horns).take_apart(plan)
                break
    except (OutOfTime, Cancelled) as stop:
        left = bodies.components([body for part in plan.all_plans() if not part.complete for body in part.present])
        problems += [_stopped(stop, left, f"the order of {len(left)} components is open")] if left else []

    wanted = [(joint, freedom) for joint in joints for freedom in range(_swept_freedoms(joint))]
    found: dict[tuple[str, int], Travel | None] = {}
    sweeps = Sweeps(known, bodies)
    try:
        clock.begin("Sweeping joints", len(wanted))
        for joint, freedom in wanted:
            try:
                found[joint.id, freedom] = sweeps.of(joint, freedom, clock)
            except Endless:
                found[joint.id, freedom] = None
                parts = joint.components if isinstance(joint, MachineJoint) else next(iter(joint.pairs), ())
                message = "The travel of a joint is open: its linkage neither stopped nor came round."
                problems.append(Problem("open_travel", "buildability", parts, message))
            clock.advance()
    except (OutOfTime, Cancelled) as stop:
        if count := len({joint.id for joint, freedom in wanted if (joint.id, freedom) not in found}):
            problems.append(_stopped(stop, (), f"the travel of {count} joints is open"))

    clock.release()
    return Buildability(
        Steps(known, plan, exits.paths, tools).of(plan),
        {joint: travel for (joint, freedom), travel in found.items() if travel and not freedom},
        findings_of(plan, exits),
        (*problems, *open_insertions(plan, exits)),
        {key: travel for key, travel in found.items() if travel and key[1]},
        () if plan.complete else bodies.components(plan.present),
    )


def removal_of(known: Known, component: str) -> Removal:
    """What must come off to free a component. Raises `Cancelled`, and `InputError` for one outside the plan."""
    sequence = known.buildability.sequence
    clock = Clock(known.progress, float("inf"))
    solids = Solids(known)
    if all(part.id != component for part in solids.components):
        raise InputError(f"{known.assembly[component].label}: it is not assembled, or could not be meshed")
    handled = {frozenset(each.components) for _, step, _ in known.buildability.walk() for each in step.insertions}
    apart = tuple(horn for horn in horns_of(known) if frozenset(horn) in handled)
    exits, tools = _Workshop(known, solids, _tool_sets(known), clock).with_apart(apart)
    clock.begin("Finding a way out", 0)
    planned = {name for step in sequence for name in step.components}
    return removal.removal(component, sequence, exits.bodies.index.keys() - planned, exits, tools)


def _effort(joint: MachineJoint | Joint) -> tuple[int, int]:
    return joint.linkage_dof or 1, joint.dof


def _swept_freedoms(joint: MachineJoint | Joint) -> int:
    return joint.dof if joint.dof <= _MOST_FREEDOMS and (joint.linkage_dof or 1) == 1 else 1


def _tool_sets(known: Known) -> list[catalogue.ToolSet]:
    own = toml_files.read(known.settings.tools) if known.settings.tools else None
    try:
        return catalogue.load(own)
    except ValueError as error:
        raise InputError(f"{known.settings.tools}: {error}") from error


class _Workshop:
    """What has been measured between components serves every plan, whichever of them are handled as one."""

    def __init__(self, known: Known, solids: Solids, tool_sets: list[catalogue.ToolSet], clock: Clock) -> None:
        self._known, self._solids, self._tool_sets, self._clock = known, solids, tool_sets, clock
        self._slides, self._trials = Slides(solids), ToolTrials(solids, clock)

    def with_apart(self, apart: tuple[tuple[str, ...], ...]) -> tuple[Exits, Tools]:
        bodies = Bodies(self._known, self._solids, apart)
        paths = Paths(bodies, Directions(self._known, bodies), self._slides, self._clock)
        return Exits(paths), Tools(paths, self._tool_sets, self._trials)


def _stopped(stop: Exception, components: tuple[str, ...], what: str) -> Problem:
    if isinstance(stop, Cancelled):
        return Problem("cancelled", "buildability", components, f"Planning was cancelled: {what}.")
    message = f"Planning ran out of time: {what}. Raise planning_time to go on."
    return Problem("out_of_time", "buildability", components, message)
