"""The user's switches and joints, to and from the review."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, get_args

import numpy as np

from ..geometry import screw_theory
from ..geometry.frames import Array, unit
from ..model.decisions import SetJoint, SetMotion, SetSwitch
from ..model.errors import InputError
from ..model.functions import Fastening, Proposal
from ..model.interfaces import Interface
from ..model.known import Known
from ..model.mobility import Directions
from ..model.review import Decision
from ..model.verdicts import Problem
from .freedom import Freedom, named

# What a joint can be overridden to.
MOTIONS = get_args(SetMotion)
_SAME_DIRECTION = 0.98


@dataclass(frozen=True, eq=False)
class SwitchSetting:
    name: str
    turns: bool
    axis: Array  # global
    transfers: bool


@dataclass(frozen=True, eq=False)
class Override:
    components: tuple[str, str]
    freedom: Freedom | None  # None frees the two of each other
    reason: str


class Decisions:
    def __init__(self, known: Known) -> None:
        self.switches: dict[str, list[SwitchSetting]] = {}  # by interface id
        self.overrides: dict[frozenset[str], Override] = {}
        self.problems: list[Problem] = []
        for decision in known.review.decisions:
            try:
                if decision.kind == "switch":
                    interface, switch = _read_switch(known, decision)
                    self.switches.setdefault(interface.id, []).append(switch)
                elif decision.kind == "joint":
                    self.overrides[frozenset(decision.components)] = read_override(known, decision)
            except InputError as error:
                present = tuple(name for name in decision.components if name in known.assembly)
                message = f"A {decision.kind} that you set is not applied: {error}. Set it again, or revoke it."
                self.problems.append(Problem("unusable_decision", "mobility", present, message))
        self.problems = list({problem.id: problem for problem in self.problems}.values())


def switched(directions: Directions, switches: Sequence[SwitchSetting]) -> Directions:
    """Global directions with the switches thrown. A switch follows its axis if the names have changed."""
    transfers = list(directions.transfers)
    for switch in switches:
        alike = [
            name
            for name, twist in zip(directions.names, directions.twists)
            if screw_theory.turns(twist) == switch.turns
            and abs(screw_theory.axis_of(twist, directions.center)[0] @ switch.axis) > _SAME_DIRECTION
        ]
        name = switch.name if switch.name in alike or not alike else alike[0]
        if name in directions.names:
            transfers[directions.names.index(name)] = switch.transfers
    return replace(directions, transfers=tuple(transfers))


def switch_decision(
    known: Known, interface: Interface, directions: Directions, index: int, transfers: bool
) -> Decision:
    twist, name = directions.twists[index], directions.names[index]
    axis = screw_theory.axis_of(twist, directions.center)[0] @ known.assembly[interface.components[0]].frame.rotation
    piece = _pieces(known, interface.components, interface.faces).index(interface)
    value = {
        "name": name,
        "turns": screw_theory.turns(twist),
        "axis": _plain(axis),
        "transfers": transfers,
        "piece": piece,
    }
    return Decision("switch", interface.components, value, interface.faces, topic=f"{name} {piece}" if piece else name)


def joint_decision(
    known: Known, components: tuple[str, str], motion: str, axis: Any, origin: Any, pitch: Any, reason: str
) -> Decision:
    """The decision that sets a joint, from a global axis and origin. Raises `InputError`."""
    if motion not in MOTIONS:
        raise InputError(f"motion: {motion!r} is not one of {', '.join(MOTIONS)}")
    frame = known.assembly[components[0]].frame
    value: dict[str, Any] = {"motion": motion}
    if motion not in ("fixed", "free"):
        value["origin"] = _plain(frame.local(vector_of(origin, "origin")))
        if motion != "spherical":
            value["axis"] = _plain(unit(vector_of(axis, "axis")) @ frame.rotation)
    if motion == "helical":
        value["pitch"] = pitch
    decision = Decision("joint", components, value, reason=reason)
    read_override(known, decision)
    return decision


def likely_axis(known: Known, a: str, b: str, motion: str) -> tuple[Array, Array | None]:
    """A global origin and axis for a joint: the present joint's, a screw's that joins the two, or an interface's."""
    mobility = known.mobility
    for present in (known.machine.joint(a, b), mobility.joint(a, b), mobility.pair(a, b)):
        if present and present.origin is not None and present.axis is not None and present.motion != "planar":
            return present.origin, present.axis
    rows = known.interfaces.between(a, b)
    wanted = {"planar": "plane", "spherical": "sphere"}.get(motion, "cylinder")
    if row := next((row for row in rows if row.geometry == wanted), None):
        return row.origin, row.axis
    stacks: tuple[Fastening | Proposal, ...] = (*known.functions.fastenings, *known.functions.proposals)
    for stack in stacks:
        if a in stack.components and b in stack.components:
            return stack.origin, stack.axis
    row = next((row for row in rows if row.axis is not None), None)
    return (row.center, row.axis) if row else (known.assembly[b].center, None)


def read_override(known: Known, decision: Decision) -> Override:
    a, b = _two(known, decision)
    value = decision.read(SetJoint)
    motion = value.motion
    if motion == "free":
        return Override((a, b), None, decision.reason)
    frame, axis, origin, advance = known.assembly[a].frame, None, known.assembly[b].center, 0.0
    if motion != "fixed":
        origin = frame.points(vector_of(value.origin, "origin"))
    if motion not in ("fixed", "spherical"):
        axis = frame.directions(_direction(value.axis))
    if motion == "helical":
        if not (pitch := value.pitch):
            raise InputError(f"pitch: a helical joint needs one, in mm a turn, not {pitch!r}")
        advance = pitch / math.tau
    size = min(known.assembly[name].solid.size for name in (a, b)) / 4
    freedom = named(motion, origin, axis, size, known.settings.contact_tolerance, advance=advance)
    return Override((a, b), freedom, decision.reason)


def _read_switch(known: Known, decision: Decision) -> tuple[Interface, SwitchSetting]:
    components, value = _two(known, decision), decision.read(SetSwitch)
    pieces = _pieces(known, components, decision.faces) or _named_otherwise(known, components, decision.faces)
    piece = value.piece
    if not 0 <= piece < len(pieces):
        raise InputError("its faces no longer meet")
    name = value.name
    if pieces[piece].components != components:
        name = name.translate(str.maketrans("AB", "BA"))
    axis = known.assembly[components[0]].frame.directions(_direction(value.axis))
    return pieces[piece], SwitchSetting(name, value.turns, axis, value.transfers)


def _pieces(known: Known, components: tuple[str, str], faces: tuple[tuple[str, ...], ...]) -> list[Interface]:
    """The interfaces between these faces; two faces can meet in several places."""
    wanted = dict(zip(components, map(set, faces)))
    rows = known.interfaces.between(*components)
    return [row for row in rows if dict(zip(row.components, map(set, row.faces))) == wanted]


def _named_otherwise(known: Known, components: tuple[str, str], faces: tuple[tuple[str, ...], ...]) -> list[Interface]:
    """The one interface that it can be. Rounding decides on which faces an edge bears, and which a sample meets."""
    wanted = dict(zip(components, map(set, faces)))

    def may_be(row: Interface) -> bool:
        shared = [not wanted.get(name, set()).isdisjoint(own) for name, own in zip(row.components, row.faces)]
        return any(shared) if row.patch.grazing else all(shared) and row.patch.method == "numeric"

    rows = list(filter(may_be, known.interfaces.between(*components)))
    return rows if len(rows) == 1 else []


def _two(known: Known, decision: Decision) -> tuple[str, str]:
    names = decision.components
    if len(names) != 2 or names[0] == names[1] or any(name not in known.assembly for name in names):
        raise InputError("components: it needs two different ones of this assembly")
    return names[0], names[1]


def vector_of(value: Any, name: str) -> Array:
    try:
        vector = np.array(list(value), dtype=float)
    except (TypeError, ValueError):
        vector = np.empty(0)
    if vector.shape != (3,) or not np.isfinite(vector).all():
        raise InputError(f"{name}: it needs three numbers, not {value!r}")
    return vector


def _direction(value: Any) -> Array:
    vector = vector_of(value, "axis")
    if not vector.any():
        raise InputError("axis: it has no length")
    return unit(vector)


def _plain(vector: Array) -> list[float]:
    return [round(value, 9) + 0.0 for value in vector.tolist()]
