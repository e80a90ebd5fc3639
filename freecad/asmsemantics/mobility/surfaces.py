"""What the interfaces of one pair leave free by themselves. Equal pairs are worked out once."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property

from ..model.interfaces import Interface
from ..model.known import Known
from ..model.mobility import Constraint, Directions, Fit
from ..model.verdicts import Evidence
from .decisions import Decisions, switched
from .directions import freedom_of
from .fits import fit_of
from .freedom import Freedom, combined
from .redundancy import Fight, Stop, fights_among
from .roles import InterfaceRole

_ROLE_WORDS = {"play": "with play", "holds": "that holds", "pivot": "in a bearing", "idle": "switched on"}


@dataclass(eq=False)
class Surfaces:
    """What a pair's surfaces leave free, in the frame of its first constraining interface."""

    directions: tuple[Directions, ...]  # for each reading
    switched: tuple[tuple[str, ...], ...]
    ranks: tuple[int, ...]
    freedom: Freedom | None  # without gear meshes; None where nothing else constrains
    overall: Freedom
    fit: Fit | None
    area: float
    evidence: tuple[Evidence, ...]

    @cached_property
    def fights(self) -> list[Fight]:
        stops = [Stop((0, 1), directions, rank) for directions, rank in zip(self.directions, self.ranks)]
        return fights_among(stops, self.overall.redundant)


@dataclass(frozen=True, eq=False, slots=True)
class Meeting:
    """Two components, and the interfaces that constrain them."""

    components: tuple[str, str]
    readings: list[InterfaceRole]
    surfaces: Surfaces

    def constraints(self) -> tuple[Constraint, ...]:
        frame = self.readings[0].interface.frame
        return tuple(
            Constraint(reading.interface.id, self.components, reading.role, directions, frame, names)
            for reading, directions, names in zip(self.readings, self.surfaces.directions, self.surfaces.switched)
        )


def rank_of(interface: Interface) -> int:
    """A surface keeps its hold before a line or a point does."""
    return int(interface.geometry in ("line", "point"))


class Meetings:
    def __init__(self, known: Known, decisions: Decisions) -> None:
        self._known = known
        self._switches = decisions.switches
        self._worked_out: dict[Hashable, Surfaces] = {}

    def meet(self, readings: list[InterfaceRole]) -> Meeting | None:
        """A pair's meeting, from the readings of all its interfaces. None where none constrains."""
        active = [row for row in readings if row.role != "idle" or row.interface.id in self._switches]
        if not active:
            return None
        key = self._key(active)
        surfaces = self._worked_out.get(key)
        if surfaces is None:
            surfaces = self._worked_out[key] = self._work_out(active)
        # A knurl's overlap has no normals to speak of, and holds all the same.
        constrains = surfaces.overall.dof < 6 or any(row.role == "holds" for row in active)
        return Meeting(active[0].interface.components, active, surfaces) if constrains else None

    def freedom(self, reading: InterfaceRole, readings: list[InterfaceRole]) -> tuple[Freedom, tuple[str, ...]]:
        """One interface's global freedom with the user's switches, and the names of those."""
        others = [row.interface for row in readings if row.role != "idle"]
        found = freedom_of(reading, others, self._known.assembly, self._known.settings.contact_tolerance)
        plain = found.directions
        if reading.role == "idle":
            plain = replace(plain, transfers=(False,) * 6)
        thrown = switched(plain, self._switches.get(reading.interface.id, ()))
        if thrown.transfers == found.directions.transfers and reading.role != "idle":
            return found, ()
        names = tuple(name for name, a, b in zip(plain.names, plain.transfers, thrown.transfers) if a != b)
        return Freedom("other", thrown, None, thrown.center, found.play), names

    def _key(self, readings: list[InterfaceRole]) -> Hashable:
        first, key = readings[0].interface.frame, []
        for reading in readings:
            interface = reading.interface
            if reading.axis or reading.wrench is not None or interface.id in self._switches:
                return interface.id
            place = None
            if interface.frame is not first:
                place = ((first.inverse() @ interface.frame).matrix.round(7) + 0.0).tobytes()
            key.append((id(interface.patch), reading.role, reading.pitch, place))
        return tuple(key)

    def _work_out(self, readings: list[InterfaceRole]) -> Surfaces:
        parts, names = zip(*(self.freedom(reading, readings) for reading in readings))
        overall = combined(parts)
        guides = [part for part, reading in zip(parts, readings) if reading.role != "mesh"]
        freedom = overall if len(guides) == len(parts) else combined(guides) if guides else None
        if freedom is None:
            overall = replace(overall, motion="other", axis=None)
        inward = readings[0].interface.frame.inverse()
        local = overall.moved(inward)
        own = local if freedom is overall else freedom.moved(inward) if freedom and freedom.dof < 6 else None
        return Surfaces(
            directions=tuple(part.directions.moved(inward) for part in parts),
            switched=names,
            ranks=tuple(rank_of(reading.interface) for reading in readings),
            freedom=own,
            overall=local,
            fit=fit_of(overall, readings, list(parts)),
            area=sum(reading.interface.shared_area for reading in readings),
            evidence=_evidence(readings, parts, sum(map(len, names))),
        )


def _evidence(readings: list[InterfaceRole], parts: tuple[Freedom, ...], switches: int) -> tuple[Evidence, ...]:
    kinds = Counter((_wording(reading), 6 - part.dof) for reading, part in zip(readings, parts))
    rows = [
        Evidence(f"{count} × {words}" if count > 1 else words, f"stops {n} of 6 directions")
        for (words, n), count in kinds.items()
    ]
    return (*rows, Evidence("directions that you switched", switches)) if switches else tuple(rows)


def _wording(reading: InterfaceRole) -> str:
    if reading.role in ("thread", "mesh"):
        return "gear mesh" if reading.role == "mesh" else "thread"
    return f"{reading.interface.geometry} {_ROLE_WORDS.get(reading.role, reading.interface.kind)}"
