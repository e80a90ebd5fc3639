"""A tool, tried on a screw or a nut among what stands round it. Like surroundings, as along a row, are tried once."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from ..data.tools import Tool
from ..geometry import boxes, screw_theory
from ..geometry.batches import in_grains
from ..geometry.frames import Array, Frame, norm
from ..geometry.lines import distance_to_line
from ..geometry.polyhedron import Polyhedron
from ..geometry.sweep import crossing, sweep
from .clock import Clock
from .solids import Solids

_SIDES = 24
_JAW = 0.5  # how far an open spanner's jaws reach past the axis, as a share of its head's radius
_Crossed = tuple[int, Array]  # an obstacle, by its place in the site's list, and where


@dataclass(frozen=True, eq=False)
class ToolSite:
    """Where one tool is put on."""

    frame: Frame  # its origin is where the tool starts, and its z points away from the fastener
    obstacles: Array  # the indices of the components within its reach, the fastener's neighbours first
    bored: int  # so many of those may stand in the tool, as a nut's own screw does
    bore: float  # within this radius
    shapes: dict[int, Polyhedron | None] = field(default_factory=dict)  # those without that; None where it is nothing


@dataclass(frozen=True, eq=False)
class Stop:
    """Why a tool does not fit. Obstacles are given by their places in the site's list."""

    blockers: frozenset[int]
    nearest: int
    offset: Array  # of the place, from the site's origin
    swing: float | None = None  # the most degrees that its lever has


def reach_of(tool: Tool, frame: Frame) -> Array:
    """A box that holds the tool at every angle."""
    return boxes.moved(_reach(tool), frame)


class ToolTrials:
    def __init__(self, solids: Solids, clock: Clock) -> None:
        self._solids, self._assembly, self._clock = solids, solids.assembly, clock
        self._stances = np.array([solids.stance(part.id) for part in self._assembly])
        self._stops: dict[Hashable, Stop | None] = {}
        self._crossings: dict[tuple[int, bytes], Array | None] = {}

    def of(self, tool: Tool, site: ToolSite) -> Stop | None:
        self._clock.check()
        offsets = self._assembly.origins[site.obstacles] - site.frame.origin
        values = np.concatenate((offsets.ravel(), 1e3 * site.frame.rotation.ravel(), (site.bore,)))
        layout = hashlib.blake2b(in_grains(values * 1e6).tobytes() + self._stances[site.obstacles].tobytes())
        if (key := (tool, site.bored, layout.digest())) not in self._stops:
            self._stops[key] = self._try(tool, site)
        return self._stops[key]

    def room(self, tool: Tool, site: ToolSite) -> tuple[float, float, _Crossed | None] | None:
        """Narrow the piece that does not fit until it does: its diameter then and at first, and what it last met."""
        for piece in _stem(tool):
            if self._crossed(piece.moved(site.frame), tool, site):
                fits, fails, last = 0.0, 1.0, None
                for _ in range(8):
                    share = (fits + fails) / 2
                    thinner = replace(piece, vertices=piece.vertices * (share, share, 1))
                    if found := self._crossed(thinner.moved(site.frame), tool, site):
                        fails, last = share, found
                    else:
                        fits = share
                needed = 2 * float(norm(piece.vertices[:, :2]).max())
                return fits * needed, needed, last
        return None

    def _try(self, tool: Tool, site: ToolSite) -> Stop | None:
        for piece in _stem(tool):
            if found := self._crossed(piece.moved(site.frame), tool, site):
                return Stop(frozenset(found[:1]), found[0], found[1] - site.frame.origin)
        return self._swing(tool, site) if tool.lever_length else None

    def _swing(self, tool: Tool, site: ToolSite) -> Stop | None:
        """Any gap as wide as the swing holds one of the starts."""
        needed = math.radians(tool.swing)
        blockers: set[int] = set()
        best: tuple[float, int, Array] | None = None
        for start in _starts(max(math.ceil(math.tau / needed), 6)):
            pieces = [piece.moved(site.frame @ start) for piece in _lever(tool)]
            stop = next(filter(None, (self._crossed(piece, tool, site) for piece in pieces)), None)
            free = 0.0
            for sense in () if stop else (1, -1):
                angle, stop = self._turn(pieces, sense, needed - free, tool, site)
                if stop is None:
                    return None
                free += angle
                blockers.add(stop[0])
            assert stop
            blockers.add(stop[0])
            if best is None or free > best[0]:
                best = free, *stop
        assert best
        return Stop(frozenset(blockers), best[1], best[2] - site.frame.origin, math.degrees(best[0]))

    def _turn(
        self, pieces: list[Polyhedron], sense: int, angle: float, tool: Tool, site: ToolSite
    ) -> tuple[float, _Crossed | None]:
        twist = screw_theory.rotation(sense * site.frame.axis, site.frame.origin)
        stop = None
        for piece in pieces:
            poses = screw_theory.exp(np.multiply.outer(np.linspace(0, angle, 9), twist))
            places = np.concatenate([Frame.from_matrix(pose).points(piece.vertices) for pose in poses])
            reach = boxes.grown(boxes.box_of(places), tool.lever_length * (1 - math.cos(angle / 16)))
            for obstacle in self._meeting(reach, site):
                self._clock.check()
                shape = self._bored(obstacle, tool, site) or self._whole(obstacle, site)
                if hit := sweep(piece, shape, twist, angle):
                    angle, stop = hit.amount, (obstacle, hit.place)
        return angle, stop

    def _crossed(self, piece: Polyhedron, tool: Tool, site: ToolSite) -> _Crossed | None:
        for obstacle in self._meeting(piece.box, site):
            self._clock.check()
            shape = self._bored(obstacle, tool, site)
            if (place := crossing(piece, shape) if shape else self._crossing(piece, obstacle, site)) is not None:
                return obstacle, place
        return None

    def _crossing(self, piece: Polyhedron, obstacle: int, site: ToolSite) -> Array | None:
        """Where the surroundings differ, a tool still meets one neighbour in the same way again and again."""
        origin = self._assembly.origins[index := site.obstacles[obstacle]]
        key = int(self._stances[index]), ((piece.vertices - origin).round(7) + 0.0).tobytes()
        if key not in self._crossings:
            place = crossing(piece, self._whole(obstacle, site))
            self._crossings[key] = None if place is None else place - origin
        return None if (offset := self._crossings[key]) is None else origin + offset

    def _meeting(self, box: Array, site: ToolSite) -> list[int]:
        return boxes.meet(box, self._assembly.boxes[site.obstacles]).nonzero()[0].tolist()

    def _whole(self, obstacle: int, site: ToolSite) -> Polyhedron:
        return self._solids.of(self._assembly.components[site.obstacles[obstacle]].id)

    def _bored(self, obstacle: int, tool: Tool, site: ToolSite) -> Polyhedron | None:
        """The obstacle without what may stand in the tool; None if nothing of it does."""
        if obstacle < site.bored and obstacle not in site.shapes:
            shape = self._whole(obstacle, site)
            spokes = shape.vertices - site.frame.origin
            heights = spokes @ site.frame.axis
            inside = (distance_to_line(spokes, 0.0, site.frame.axis) < site.bore) & (
                tool.open | (heights < tool.length)
            )
            is_in_tool = (heights[inside] > -1e-3).any()
            site.shapes[obstacle] = shape.only(~inside[shape.triangles].all(axis=1)) if is_in_tool else None
        return site.shapes.get(obstacle)


@lru_cache(maxsize=32)
def _starts(count: int) -> list[Frame]:
    """Opposite starts follow each other, since what is beside a blocked start is likely to be blocked too."""
    twist = screw_theory.rotation(np.array((0.0, 0.0, 1.0)), np.zeros(3))
    order = sorted(range(count), key=lambda start: f"{start:08b}"[::-1])
    return [Frame.from_matrix(screw_theory.exp(twist * math.tau * start / count)) for start in order]


@lru_cache(maxsize=256)
def _reach(tool: Tool) -> Array:
    corners = np.concatenate([piece.vertices for piece in (*_stem(tool), *(_lever(tool) if tool.lever_length else ()))])
    radius = norm(corners[:, :2]).max()
    return np.array(((-radius, -radius, corners[:, 2].min()), (radius, radius, corners[:, 2].max())))


def _circle(diameter: float) -> Array:
    angles = np.arange(_SIDES) * math.tau / _SIDES
    return diameter / 2 * np.column_stack((np.cos(angles), np.sin(angles)))


@lru_cache(maxsize=256)
def _stem(tool: Tool) -> list[Polyhedron]:
    """The pieces that look the same at every angle."""
    pieces = [] if tool.open and tool.lever_length else [Polyhedron.prism(_circle(tool.diameter), 0, tool.length)]
    if tool.shaft_length:
        pieces.append(Polyhedron.prism(_circle(tool.shaft_diameter), tool.length, tool.length + tool.shaft_length))
    return pieces


@lru_cache(maxsize=256)
def _lever(tool: Tool) -> list[Polyhedron]:
    """The pieces that swing, along x."""
    half, top = tool.lever_width / 2, tool.length + tool.shaft_length
    outline = np.array(((-half, -half), (tool.lever_length, -half), (tool.lever_length, half), (-half, half)))
    pieces = [Polyhedron.prism(outline, top - tool.lever_thickness, top)]
    if tool.open:
        head = _circle(tool.diameter)
        pieces.insert(0, Polyhedron.prism(head[head[:, 0] > -_JAW * tool.diameter / 2 - 1e-9], 0, tool.length))
    return pieces
