"""Whether a screw or a nut has room for a tool."""

from __future__ import annotations

import math
from collections.abc import Hashable, Set
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from ..data.fasteners import millimetre_text
from ..data.threads import INCH
from ..data.tools import Tool, ToolSet
from ..geometry.frames import Array, Frame
from ..geometry.tiles import Tiles
from ..model.kinds import DRIVEN
from ..model.parts import StandardPart
from .paths import Paths
from .trials import ToolSite, ToolTrials, reach_of

_OUTSIDE = {"hex": 6, "square": 4}  # drives that a tool goes round, with their flats
_HALF_SIZES_END = 5.7  # mm: larger spanners come in whole millimetres, or in 32nds of an inch
_LEAST_GRIP = 0.5  # the share of the flats' height that a tool must cover
_CLEAR = 0.05  # mm between a tool and the top of a head


@dataclass(frozen=True, eq=False)
class Miss:
    """Why a tool does not fit."""

    tool: Tool
    blockers: frozenset[int]
    nearest: int
    place: Array
    swing: float | None = None  # the most degrees that its lever has; None where it cannot be put on at all
    room: float | None = None  # the diameter that is free where it needs `needed`
    needed: float | None = None

    @property
    def share(self) -> float:
        """How near it comes to fitting."""
        if self.room is not None and self.needed:
            return self.room / self.needed
        return (self.swing or 0.0) / self.tool.swing


@dataclass(frozen=True, eq=False)
class Access:
    tool: str | None  # None where none is needed; else the one that fits, or the usual one
    misses: tuple[Miss, ...] = ()  # of the tools that were tried before it
    fits: bool = True


@dataclass(frozen=True, eq=False)
class _Seat:
    body: int
    frame: Frame  # its origin is where the tool starts, and its z points away from the fastener
    bore: float  # the radius within which the fastener's own screw or rod may stand in the tool


class Tools:
    def __init__(self, paths: Paths, sets: list[ToolSet], trials: ToolTrials) -> None:
        self._paths = paths
        self._bodies = paths.bodies
        self._solids = paths.bodies.solids
        self._sets = sets
        self._trials = trials
        names = [name for body in self._bodies.rows for name in body.components]
        self._indices = np.array([self._solids.assembly.index_of[name] for name in names])
        self._owners = np.array([self._bodies.index[name] for name in names])
        self._tiles = Tiles(self._solids.assembly.boxes[self._indices])
        self._sized: dict[Hashable, list[Tool]] = {}
        self._misses: dict[tuple[int, int, str], Miss] = {}

    def access(self, body: int, out: int, present: Set[int]) -> Access:
        """The tool, and the room for it, for a body that leaves in the direction `out`."""
        part = self._bodies[body].part
        tools = self._tools_for(part) if part and self._is_turned(body, present) else []
        if not part or not tools:
            return Access(None)
        seat = self._seat(body, part, out)
        misses: list[Miss] = []
        for tool in tools:
            miss = self._misses.get((body, out, tool.name))
            if miss is None or not miss.blockers <= present:
                miss = self._try(tool, seat, present)
            if miss is None:
                return Access(tool.name, tuple(misses))
            self._misses[body, out, tool.name] = miss
            misses.append(miss)
        if self._is_captive(body, part, present):
            return Access(None)
        return Access(tools[0].name, tuple(misses), fits=False)

    def measured(self, body: int, out: int, access: Access, present: Set[int]) -> list[Miss]:
        """The misses with the room that there is, the nearest first."""
        part = self._bodies[body].part
        assert part
        seat = self._seat(body, part, out)
        misses = [miss if miss.swing is not None else self._room(miss, seat, present) for miss in access.misses]
        return sorted(misses, key=lambda miss: -miss.share)

    def _is_turned(self, body: int, present: Set[int]) -> bool:
        """A nut is turned where its screw is there already; a screw is turned or held wherever it has a thread."""
        threads = self._bodies.threads[body]
        category = self._bodies[body].category
        return category == "screw" or (category == "nut" and not present.isdisjoint(threads))

    def _is_captive(self, body: int, part: StandardPart, present: Set[int]) -> bool:
        """Whether its pocket holds it while the other end is turned."""
        partners = self._bodies.threads[body]
        others = [other for other in partners if self._bodies[other].category in DRIVEN]
        if _drive(part) not in _OUTSIDE or not others:
            return False
        around = self._bodies.near[body] & present - partners.keys()
        rows = (row for other in around for row in self._bodies.interfaces[body].get(other, ()))
        if sum(row.kind == "interference" and row.geometry == "freeform" for row in rows) > 1:
            return True  # it is drawn askew in its pocket, with its corners in the walls
        angle = math.tau / _OUTSIDE[_drive(part)]
        return any(True for _ in self._paths.turning(body, part.origin, part.axis, angle, around))

    def _tools_for(self, part: StandardPart) -> list[Tool]:
        if (key := (_drive(part), part.head, *part.dimensions.items())) not in self._sized:
            self._sized[key] = self._sized_for(part)
        return self._sized[key]

    def _sized_for(self, part: StandardPart) -> list[Tool]:
        tools = []
        thread = part.dimensions.get("nominal_diameter", 0.0)
        for kind in self._sets:
            size = thread if kind.by_thread else part.dimensions.get("width_across_flats")
            if _drive(part) not in kind.drives or not size:
                continue
            name = kind.name if kind.by_thread else _named(kind.name, size, _drive(part) in _OUTSIDE)
            tool = kind.sized(size, name)
            if _drive(part) == "square" and not tool.open:
                tool = replace(tool, diameter=tool.diameter + 0.26 * size)  # the corners of a square stand further out
            elif kind.by_thread and _drive(part) not in _OUTSIDE:  # a blade is chosen to go where the screw goes
                widest = 0.7 * thread if part.head == "none" else 0.95 * part.dimensions.get("head_diameter", math.inf)
                tool = replace(tool, diameter=min(tool.diameter, widest))
            tools.append(tool)
        return tools

    def _seat(self, body: int, part: StandardPart, out: int) -> _Seat:
        axis = part.axis * math.copysign(1, part.axis @ self._paths.directions[out])
        low, high = self._paths.extent(frozenset((body,)), axis)
        start = high + self._solids.skin + _CLEAR
        if _drive(part) in _OUTSIDE:
            low, high = self._flats(body, part, axis) or (low, high)
            start = high - _LEAST_GRIP * (high - low)
        origin = part.origin + (start - part.origin @ axis) * axis
        return _Seat(body, Frame.along(origin, axis), 0.5 * part.dimensions.get("width_across_flats", 0.0))

    def _flats(self, body: int, part: StandardPart, axis: Array) -> tuple[float, float] | None:
        component = self._solids.assembly[self._bodies[body].components[0]]
        if faces := part.faces.get("drive"):
            points = np.concatenate([component.solid.faces[face].boundary for face in faces])
            heights = component.frame.points(points) @ axis
            return float(heights.min()), float(heights.max())
        if part.category == "screw":
            return float(part.origin @ axis), float(part.at(part.extent[0]) @ axis)
        return None

    def _site(self, tool: Tool, seat: _Seat, present: Set[int]) -> ToolSite:
        rows = self._tiles.meeting(reach_of(tool, seat.frame))
        owners = self._owners[rows].tolist()
        rows = rows[np.fromiter((other != seat.body and other in present for other in owners), bool, len(owners))]
        is_near = np.fromiter(map(self._bodies.near[seat.body].__contains__, self._owners[rows].tolist()), bool)
        bored = int(is_near.sum()) if _drive(self._bodies[seat.body].part) in _OUTSIDE else 0
        return ToolSite(seat.frame, self._indices[np.concatenate((rows[is_near], rows[~is_near]))], bored, seat.bore)

    def _try(self, tool: Tool, seat: _Seat, present: Set[int]) -> Miss | None:
        if not (stop := self._trials.of(tool, site := self._site(tool, seat, present))):
            return None
        blockers = frozenset(self._body_at(site, obstacle) for obstacle in stop.blockers)
        return Miss(tool, blockers, self._body_at(site, stop.nearest), seat.frame.origin + stop.offset, stop.swing)

    def _room(self, miss: Miss, seat: _Seat, present: Set[int]) -> Miss:
        if not (found := self._trials.room(miss.tool, site := self._site(miss.tool, seat, present))):
            return miss
        room, needed, crossed = found
        if crossed:
            miss = replace(miss, nearest=self._body_at(site, crossed[0]), place=crossed[1])
        return replace(miss, room=room, needed=needed)

    def _body_at(self, site: ToolSite, obstacle: int) -> int:
        return self._bodies.index[self._solids.assembly.components[site.obstacles[obstacle]].id]


def _drive(part: StandardPart | None) -> str:
    if part and part.category == "nut" and not part.drive:
        return "square" if part.subtype == "square" else "hex"
    return (part and part.drive) or "none"


def _named(name: str, size: float, goes_round: bool) -> str:
    """Such as "5 mm hex key". A socket that is drawn a little oversize takes the size below."""
    if goes_round and size > _HALF_SIZES_END and abs(math.remainder(size, INCH / 32)) > 0.02:
        return f"{math.ceil(size - 0.16)} mm {name}"  # the next that goes on
    metric, inch = math.floor(size * 2 + 0.1) / 2, math.floor(size / INCH * 64 + 0.1) / 64 * INCH
    if size - metric > 0.16 or (abs(size - inch) < 0.02 < size - metric):
        whole, rest = divmod(Fraction(round(inch / INCH * 64), 64), 1)
        text = " ".join(str(share) for share in (whole, rest) if share)
        return f"{text} in {name}" if size - inch < 0.16 and text else f"{size:.1f} mm {name}"
    return f"{millimetre_text(metric)} mm {name}"
