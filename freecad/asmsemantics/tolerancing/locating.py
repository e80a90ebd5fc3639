"""What locates each part against its neighbours, in the order in which it takes hold."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from enum import IntEnum
from functools import cached_property

import networkx as nx

from ..geometry.lines import are_parallel
from ..mobility import network as networks
from ..mobility.directions import freedom_of, touching
from ..mobility.network import Member
from ..mobility.redundancy import Stop
from ..mobility.roles import InterfaceRole
from ..model.functions import Fastening
from ..model.interfaces import Cylindrical, Interface, Interfaces, Planar
from ..model.kinds import CLAMPING
from ..model.known import Known
from .features import FaceKey, PlacedFace, feature
from .measure import Measure

ALONG = 2  # the index of Tz: along a plane's normal, or an axis
ENCLOSING = 3.2  # radians: more than half way round
Sides = tuple[PlacedFace | None, PlacedFace | None]


class Rank(IntEnum):
    """Parts are fastened before their joints are closed, and a gap holds only what nothing else does."""

    SURFACE = 0
    LINE = 1
    TIED = 2
    RUNNING_SURFACE = 3
    RUNNING_LINE = 4
    PINNED = 5
    GAP = 6
    OVERRIDDEN = 7  # a joint that the user set has no sizes, so the parts' own faces come first
    CARRIED = 8
    MEASURED = 9  # it holds nothing


class Locating:
    """Shared by all the studies of one analysis."""

    def __init__(self, known: Known, wide: Sequence[Interface] = ()) -> None:
        """`wide` are gaps beyond the clearance limit, which may stop a part too."""
        self.known = known
        self.interfaces = Interfaces((*known.interfaces, *wide)) if wide else known.interfaces
        self._features: dict[FaceKey, PlacedFace] = {}
        self._sides: dict[Member, Sides] = {}

    def graph(self, measure: Measure) -> nx.Graph:
        """Components, with `members` on each edge. The gap that is measured holds nothing in it."""
        ends = [each.component.id for each in measure.features]
        whole = self._whole if all(name in self._whole for name in ends) else self._graph(ends)
        if not (measure.spans_air and (gap := self.interface_of(measure))):
            return whole
        graph, group_of = whole.copy(), self.known.mobility.group_of
        near = set(ends) if self.are_fixed(*ends) else {c for name in ends for c in group_of[name].components}
        for _, _, edge in graph.subgraph(near).edges(data=True):
            edge["members"] = [
                _freed(member) if self._yields_to(member, gap, measure) else member for member in edge["members"]
            ]
        if not graph.has_edge(*ends):
            graph.add_edge(*ends, members=[_freed(self._idle(gap))])
        return graph

    def interface_of(self, measure: Measure) -> Interface | None:
        """The interface between the measure's own faces."""
        a, b = measure.features
        return next((row for row in self.interfaces.between(a.key[0], b.key[0]) if _joins(row, measure)), None)

    def body(self, name: str) -> str:
        """The id of what a component moves with, as it is drawn."""
        return name if name in self._loose else self.known.mobility.group_of[name].id

    def are_fixed(self, a: str, b: str) -> bool:
        return self.body(a) == self.body(b)

    def rolls(self, pair: tuple[str, str]) -> bool:
        """Whether either is a bearing."""
        return any(self.known.functions.kind(name) == "bearing" for name in pair)

    def sides(self, member: Member) -> Sides:
        """The face of each component that bears. Of parts that are screwed together, their holes."""
        if member not in self._sides:
            interface, (a, b) = member.interface, member.components
            if interface and not (member.constraint and member.constraint.role == "mesh"):
                self._sides[member] = self.side(interface, a), self.side(interface, b)
            elif screws := self.screws(member):
                first, second = (self.hole(screws[0], name) for name in (a, b))
                self._sides[member] = self.side(first, a) if first else None, self.side(second, b) if second else None
            else:
                self._sides[member] = None, None
        return self._sides[member]

    def side(self, interface: Interface, name: str) -> PlacedFace | None:
        component, faces = self.known.assembly[name], interface.faces_of(name)
        alike = tuple(index for index in faces if component.solid.faces[index].kind == interface.geometry)
        if isinstance(interface, Planar) and interface.kind == "interference":  # it also cuts the walls round it
            normal = interface.axis @ component.frame.rotation
            alike = tuple(index for index in alike if are_parallel(component.solid.faces[index].canonical.axis, normal))
        found = touching(component, alike or faces, interface.points[0] if alike else interface.center)
        return self.feature((name, found[0].index)) if found else None

    def feature(self, key: FaceKey) -> PlacedFace:
        if key not in self._features:
            self._features[key] = feature(self.known.assembly, key)
        return self._features[key]

    def screws(self, member: Member) -> list[Fastening]:
        """Those that pass through both parts of a tie, side by side."""
        if not (member.tie and member.tie.cause == "fastener"):
            return []
        a, b = member.components
        axis = member.stop.directions.twists[ALONG, 3:]
        through = [row for row in self._through.get(a, ()) if b in (*row.clamps, *row.threaded_into)]
        return [row for row in through if are_parallel(row.axis, axis)]

    def hole(self, screw: Fastening, name: str) -> Interface | None:
        """The narrowest that a screw passes in a part."""
        holes = (row for row in self.interfaces.between(screw.fastener, name) if isinstance(row, Cylindrical))
        return min(holes, key=lambda row: row.separation, default=None)

    @cached_property
    def _whole(self) -> nx.Graph:
        return self._graph([])

    @cached_property
    def _loose(self) -> set[str]:
        """The washers, spacers and keys that only go along with a rigid group."""
        groups = self.known.mobility.groups
        return {tie.components[1] for group in groups for tie in group.ties if tie.cause == "carried"}

    @cached_property
    def _through(self) -> dict[str, list[Fastening]]:
        found: dict[str, list[Fastening]] = {}
        for fastening in self.known.functions.fastenings:
            for name in {*fastening.clamps, *fastening.threaded_into} if fastening.tight else ():
                found.setdefault(name, []).append(fastening)
        return found

    def _graph(self, wanted: list[str]) -> nx.Graph:
        graph, functions = networks.network(self.known, wanted), self.known.functions
        for _, _, edge in graph.edges(data=True):
            edge["members"] = [self._ranked(member) for member in edge["members"]]
        absent = {name for name, function in functions.of.items() if function.deformable}
        absent |= set(functions.not_in_product)
        absent |= {c.id for c in self.known.assembly if functions.kind(c.id) in CLAMPING and c.id not in graph}
        for pair, interfaces in self.interfaces.by_pair.items():
            members = graph.edges[pair]["members"] if graph.has_edge(*pair) else []
            if not absent.isdisjoint(pair):
                continue
            taken = [member.interface for member in members]
            if idle := [self._idle(row) for row in interfaces if row not in taken and self._can_bear(row)]:
                graph.add_edge(*pair, members=members + idle)
        return graph

    def _can_bear(self, interface: Interface) -> bool:
        """Whether an interface that mobility passes over stops a part once that has taken up its play."""
        convention = self.known.functions.conventions.get(interface.id)
        if interface.kind == "interference" or (convention and convention.effect in ("thread", "meshes", "yields")):
            return False
        if isinstance(interface, Cylindrical):
            return interface.wrap > ENCLOSING and not (
                self.are_fixed(*interface.components) or self.rolls(interface.components)
            )
        return isinstance(interface, Planar)

    def _idle(self, interface: Interface) -> Member:
        found = freedom_of(
            InterfaceRole(interface, "play"), [], self.known.assembly, self.known.settings.contact_tolerance
        )
        directions, rank = found.directions, Rank.GAP
        if interface.kind == "contact":
            rank = Rank.RUNNING_SURFACE
        if isinstance(interface, Planar) and self.rolls(interface.components):  # its bore keeps a bearing square
            directions = replace(directions, transfers=tuple(index == ALONG for index in range(6)))
        return Member(interface.components, Stop(interface.components, directions, rank), interface=interface)

    def _ranked(self, member: Member) -> Member:
        stop, role = member.stop, member.constraint and member.constraint.role
        if member.tie:
            rank = Rank.CARRIED if member.tie.cause == "carried" else Rank.TIED
        elif member.interface is None:
            rank = Rank.PINNED if stop.rank == networks.PINNED else Rank.OVERRIDDEN
        elif role == "play" and isinstance(member.interface, Planar):
            rank = Rank.GAP
        elif self.are_fixed(*member.components):
            rank = Rank.LINE if stop.rank else Rank.SURFACE
        else:
            rank = Rank.RUNNING_LINE if stop.rank else Rank.RUNNING_SURFACE
        if role == "pivot":  # shoulders locate a shaft along its bearing, and not the bore
            transfers = tuple(held and index != ALONG for index, held in enumerate(stop.directions.transfers))
            stop = replace(stop, directions=replace(stop.directions, transfers=transfers))
        return replace(member, stop=replace(stop, rank=rank))

    def _yields_to(self, member: Member, gap: Interface, measure: Measure) -> bool:
        """Whether a member is the measured gap, or would bear only once that has closed."""
        row, group_of = member.interface, self.known.mobility.group_of
        if row is None or _joins(row, measure):
            return row is not None
        if not (isinstance(row, Planar) and gap.axis is not None and are_parallel(row.axis, gap.axis)):
            return False
        if row.components == gap.components:
            sense = 1
        elif group_of[row.components[0]] is not group_of[row.components[1]]:
            sense = 1 if group_of[row.components[0]] is group_of[gap.components[0]] else -1
        else:
            return False
        if isinstance(gap, Cylindrical):  # a shaft lifts off its shoulder to follow its bores
            return not self.are_fixed(*row.components)
        is_as_wide = row.separation > gap.separation - self.known.settings.contact_tolerance
        return isinstance(gap, Planar) and sense * float(row.axis @ gap.axis) > 0 and is_as_wide


def _joins(interface: Interface, measure: Measure) -> bool:
    faces = {(name, index) for name, indices in zip(interface.components, interface.face_indices) for index in indices}
    return all(each.key in faces for each in measure.features)


def _freed(member: Member) -> Member:
    directions = replace(member.stop.directions, transfers=(False,) * 6)
    return replace(member, stop=Stop(member.components, directions, Rank.MEASURED))
