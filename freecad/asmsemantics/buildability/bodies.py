"""The things that are handled as one, and what joins them."""

from __future__ import annotations

from collections import deque
from collections.abc import Collection, Iterator, Set
from dataclasses import dataclass

import networkx as nx
import numpy as np

from ..geometry.frames import Array, norm
from ..geometry.solid import Solid
from ..geometry.surfaces import Surface
from ..model.functions import Fastening
from ..model.interfaces import Interface
from ..model.kinds import DEFORMABLE, FASTENERS
from ..model.known import Known
from ..model.parts import StandardPart
from ..model.wholes import Wholes
from .solids import Solids, Tube
from .support import Support

Group = frozenset[int]  # indices of bodies
_THICKEST_WIRE = 2.0  # mm


@dataclass(frozen=True, eq=False)
class HandledPart:
    """A part, a bought item such as a bearing or a motor, or a weldment."""

    components: tuple[str, ...]  # the largest first
    label: str
    volume: float
    part: StandardPart | None  # global
    soft: bool  # a seal, a spring or a belt
    wire: bool  # thin and bent, so it can be hooked in or bent in its place

    @property
    def category(self) -> str | None:
        return self.part.category if self.part else None

    @property
    def bends(self) -> bool:
        return self.soft or self.wire or self.category == "circlip"

    @property
    def is_fastener(self) -> bool:
        return self.category in FASTENERS


@dataclass(frozen=True, eq=False)
class HandledStack:
    """A fastening, in bodies."""

    fastening: Fastening
    fastener: int
    threaded_into: Group
    members: Group


class Bodies:
    def __init__(self, known: Known, solids: Solids, apart: Collection[tuple[str, ...]] = ()) -> None:
        """`apart` names pieces of bought items that are handled by themselves."""
        self.solids = solids
        self.rows = _bodies(known, solids, apart)
        self.index = {name: index for index, body in enumerate(self.rows) for name in body.components}
        self.interfaces: list[dict[int, list[Interface]]] = [{} for _ in self.rows]
        self.touching: list[set[int]] = [set() for _ in self.rows]
        self.threads: list[dict[int, Tube | None]] = [{} for _ in self.rows]
        self.clashing: list[set[int]] = [set() for _ in self.rows]
        for names, rows in known.interfaces.by_pair.items():
            for a, b in self._both_ways(names):
                self.interfaces[a].setdefault(b, []).extend(rows)
                if any(row.kind != "clearance" for row in rows):
                    self.touching[a].add(b)
        for names, allowed in solids.allowances.items():
            for a, b in self._both_ways(names):
                if allowed.threaded:
                    self.threads[a][b] = allowed.tube
                    self.touching[a].add(b)
                if allowed.clashes:
                    self.clashing[a].add(b)
        self.stacks: list[list[HandledStack]] = [[] for _ in self.rows]
        for fastening in known.functions.fastenings:
            if fastening.fastener in self.index:
                stack = HandledStack(
                    fastening,
                    self.index[fastening.fastener],
                    self.group(fastening.threaded_into),
                    self.group(fastening.components),
                )
                for member in stack.members:
                    self.stacks[member].append(stack)
        self.near = [touching | set(rows) for touching, rows in zip(self.touching, self.interfaces)]
        self.resting = self._resting()
        self.resting_support, self.near_support = Support(self.resting), Support(self.near)

    def __getitem__(self, index: int) -> HandledPart:
        return self.rows[index]

    def __len__(self) -> int:
        return len(self.rows)

    def group(self, components: Collection[str]) -> Group:
        return frozenset(self.index[name] for name in components if name in self.index)

    def components(self, group: Collection[int]) -> tuple[str, ...]:
        return tuple(name for index in sorted(group) for name in self.rows[index].components)

    def fastened(self, body: int, present: Set[int]) -> Iterator[HandledStack]:
        """The body's stacks that are done up."""
        for stack in self.stacks[body]:
            holding = not stack.threaded_into or not stack.threaded_into.isdisjoint(present)
            riveted_or_threaded = stack.threaded_into or self.rows[stack.fastener].category == "rivet"
            if stack.fastening.tight and stack.fastener in present and holding and riveted_or_threaded:
                yield stack

    def distances(self, start: int, present: Set[int]) -> dict[int, int]:
        """How many parts each body is away from the start. No path leads on through a fastener but to another."""
        found = {start: 0}
        for through_fasteners in (False, True):
            waiting = deque(found)
            while waiting:
                body = waiting.popleft()
                for other in self.resting[body] & present:
                    if other not in found and (through_fasteners or not self.rows[other].is_fastener):
                        found[other] = found[body] + 1
                        waiting.append(other)
        return found

    def _both_ways(self, names: tuple[str, str]) -> list[tuple[int, int]]:
        a, b = (self.index.get(name) for name in names)
        return [] if a is None or b is None or a == b else [(a, b), (b, a)]

    def _resting(self) -> list[set[int]]:
        """Who touches whom; sets that touch nothing else are joined by their clearances, or else to the nearest."""
        resting = [set(touching) for touching in self.touching]
        islands = list(nx.connected_components(nx.Graph(dict(enumerate(resting)))))
        island_of = {body: number for number, island in enumerate(islands) for body in island}
        for body, near in enumerate(self.near):
            resting[body] |= {other for other in near if island_of[other] != island_of[body]}
        islands = sorted(nx.connected_components(nx.Graph(dict(enumerate(resting)))), key=min)
        boxes = np.array([self.solids.assembly[body.components[0]].box for body in self.rows])
        members = [np.array(sorted(island)) for island in islands]
        bounds = np.array([(boxes[each, 0].min(axis=0), boxes[each, 1].max(axis=0)) for each in members])
        for count, island in enumerate(islands[1:], 1):
            body = min(island)
            least = _gaps(bounds[:count], boxes[body])
            at_most = _gaps(boxes[members[least.argmin()]], boxes[body]).min()
            joined = np.concatenate([members[number] for number in np.flatnonzero(least <= at_most)])
            other = int(joined[_gaps(boxes[joined], boxes[body]).argmin()])
            for graph in resting, self.near:
                graph[body].add(other)
                graph[other].add(body)
        return resting


def _gaps(boxes: Array, box: Array) -> Array:
    return norm(np.maximum(boxes[:, 0] - box[1], box[0] - boxes[:, 1]).clip(0))


def horns_of(known: Known) -> list[tuple[str, ...]]:
    """What can be taken off the outputs of servos."""
    return [each.components for item in known.items if item.kind == "servo" for each in item.outputs if each.components]


def _bodies(known: Known, solids: Solids, apart: Collection[tuple[str, ...]]) -> list[HandledPart]:
    """The assembly's bodies, the most voluminous first."""
    functions, assembly = known.functions, known.assembly
    pieces = {functions.pieces.of(part.id) for part in solids.components}
    wholes = Wholes((*pieces, *(item.components for item in known.items), *functions.duplicates.items()))
    sets: dict[str | tuple[str, ...], list[str]] = {}
    piece_of = {name: piece for piece in apart for name in piece}
    for part in solids.components:
        sets.setdefault(piece_of.get(part.id) or wholes.of(part.id)[0], []).append(part.id)
    place = assembly.index_of
    bodies = []
    for members in sets.values():
        names = sorted(
            members, key=lambda name: (name in functions.duplicates, -round(assembly[name].volume, 3), place[name])
        )
        parts = [solids.standard.get(name) for name in names]
        one_kind = len({part and part.category for part in parts}) == 1
        function = functions.of.get(names[0])
        soft = bool(function and function.deformable) or bool(parts[0] and parts[0].category in DEFORMABLE)
        wire = len(names) == 1 and not parts[0] and _is_bent_wire(assembly[names[0]].solid)
        volume = sum(assembly[name].volume for name in names if name not in functions.duplicates)
        bodies.append(
            HandledPart(tuple(names), assembly[names[0]].label, volume, parts[0] if one_kind else None, soft, wire)
        )
    return sorted(bodies, key=lambda body: (-float(f"{body.volume:.6g}"), place[body.components[0]]))


def _is_bent_wire(solid: Solid) -> bool:
    """Whether the solid is a thin bent wire, of any section. A thin shaft is none: all its faces have one axis."""
    if solid.volume > solid.size * (_THICKEST_WIRE / 2) ** 2 * np.pi or solid.size < 5 * _THICKEST_WIRE:
        return False
    axes = [face.surface.axis for face in solid.faces if isinstance(face.surface, Surface)]
    return len(axes) < len(solid.faces) or any(abs(axis @ axes[0]) < 0.95 for axis in axes)
