"""The ways in which one cluster may slide along another: on rods, or in a channel."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ..geometry.frames import Array, Frame, cross, norm, unit
from ..geometry.lines import ROUGHLY, are_parallel, are_square, distance_to_line, distinct_directions, openings
from ..geometry.spans import span_of
from ..model.interfaces import Cylindrical, Planar
from ..model.known import Known
from ..shapes.description import shape_of
from .clusters import Clusters, GrowingBody
from .forms import Forms
from .pieces import Piece
from .readings import Reading
from .relations import NO_PLAY, Relations, Site, Touch
from .rounds import Rounds

_LEAST_TRAVEL = 0.25  # of the engaged length
_LONG = 1.0  # the same, on a guide that is plainly there to be travelled along
_SLENDER = 4.0  # a rail's length over its section's diagonal
_FLUSH = 0.02  # the same, of the way that is left to what sits at the end of a bar
_EYE = 4.0  # how far an eye reaches beyond its centre, in radii of its hole
_BEND = 3.0  # how far aside a bend leads a rod, in its radii
_WIDEST_PLAY = 0.6  # mm
_DEEP = 3.0  # mm of overlap, which no rough fit of a guide explains
_MOST_TOUCHES = 60  # parts that meet on more faces than these are no slide


class Slides:
    def __init__(self, known: Known, clusters: Clusters, rounds: Rounds, forms: Forms) -> None:
        self._assembly, self._clusters, self._rounds, self._forms = known.assembly, clusters, rounds, forms
        undercut = (each for each in known.interlocks if each.type in ("dovetail", "t_slot") and not each.compound)
        self._dovetails = {interface for interlock in undercut for interface in interlock.walls}

    def readings(self, a: GrowingBody, b: GrowingBody, meeting: Relations) -> Iterator[Reading]:
        """Without the cues of what obstructs them."""
        if rods := [site for site in meeting.sites if site.kind == "fit" and _could_slide(site)]:
            yield self._in_a_frame(self._on_rods(max(rods, key=_travel), rods), meeting)
        if len(meeting.touches) <= _MOST_TOUCHES and (reading := self._in_channel(a, meeting.touches)):
            yield self._in_a_frame(reading, meeting)
        yield from self._as_rack(a, b, meeting)
        yield from self._as_rack(b, a, meeting)

    def _in_a_frame(self, slide: Reading, meeting: Relations) -> Reading:
        """With the cues that the two are members of one structure."""
        touches = meeting.touches[:_MOST_TOUCHES]
        flats = ((t, t.interface.axis) for t in touches if t.is_firm and isinstance(t.interface, Planar))
        sides = ((t, normal) for t, normal in flats if are_square(normal, slide.site.axis, ROUGHLY))
        cues = {
            "butt_joint": any(self._is_rail(piece, normal) for touch, normal in sides for piece in touch.pieces),
            "crossed": "channel" in slide.cues and any(touch.interface.penetration > _DEEP for touch in touches),
        }
        return replace(slide, cues=(*slide.cues, *(cue for cue, holds in cues.items() if holds)))

    def _as_rack(self, rack: GrowingBody, bed: GrowingBody, meeting: Relations) -> Iterator[Reading]:
        """A rack that lies on what carries its pinion has to slide, however little guides it."""
        touch = next((each for each in meeting.touches if each.is_firm), None)
        for mesh in (mesh for gear in rack.gears if gear.kind == "rack" for mesh in gear.meshes):
            axle = self._clusters.of(mesh.mate).meetings.get(bed)
            if touch and axle and axle.sites:
                face, reach = touch.interface, float(norm(mesh.point - touch.interface.center))
                site = Site("fit", touch.pieces, face.components, face.center, mesh.way, reach, "prismatic")
                yield Reading("prismatic", site, (), ("channel", "rack", "own_pinion"))

    def _is_a_runner(self, site: Site) -> bool:
        """What holds a rod is at its end. A long sleeve with play may be drawn at the end of its way, too."""
        if site.has_play:
            return site.is_midway or (-site.gap > 4 * site.radius and _travel(site) > 2 * _LONG)
        if not site.spans or not site.is_midway:
            return False
        # A rung that ends inside a hollow post has passed only the post's wall.
        (low, high), (start, end) = site.spans[0], self._forms.extent(site.pieces[1:], site)
        return low < start and end < high

    def _on_rods(self, best: Site, rods: Sequence[Site]) -> Reading:
        rods = [site for site in rods if are_parallel(site.axis, best.axis, ROUGHLY)]
        is_forked = any(not best.is_in_line(site) and self._is_a_runner(site) for site in rods)
        cues = ["rods" if is_forked and self._is_a_runner(best) else "rod"]
        if all(site.has_play for site in rods):
            cues.append("sliding_fit")
        if _travel(best) > _LONG:
            cues.append("long_guide")
        if self._is_bent(best):
            cues.append("bent")
        if not is_forked and self.is_strut(best):
            cues += "piston", "ram"
        return Reading("prismatic", best, tuple(rods), tuple(cues))

    def _is_bent(self, fit: Site) -> bool:
        """Whether the rod runs on round a bend. A fillet or a thread stays about as near to its axis as it is."""
        for rod in (each for each in self._rounds.about(fit.pieces[0], fit) if each.is_boss):
            component = self._assembly[rod.component]
            faces = component.solid.faces
            for face in (faces[at] for index in rod.faces for at in faces[index].neighbours):
                if face.kind in ("torus", "freeform"):
                    reach = distance_to_line(component.frame.points(face.boundary), rod.center, rod.axis).max()
                    is_tube = face.kind == "torus" or len(face.neighbours) <= 2
                    if is_tube and reach > _BEND * rod.radius:
                        return True
        return False

    def is_strut(self, fit: Site) -> bool:
        """Whether a rod is part of the way out of a barrel, and each ends in an eye, as those of a damper do."""
        if fit.kind != "fit" or not fit.spans or fit.play < -NO_PLAY * fit.radius or -fit.gap < 2 * fit.radius:
            return False
        (low, high), (start, end) = fit.spans
        out = 1 if low + high > start + end else -1
        if min(out * (low - start), out * (high - end)) < fit.radius:
            return False
        return all(self._has_eye(piece, fit, way) for piece, way in zip(fit.pieces, (out, -out)))

    def _has_eye(self, piece: Piece, fit: Site, way: int) -> bool:
        """Whether its cluster ends, that way along the line, in a hole across it."""
        pieces = self._forms.largest(self._clusters.of(piece))
        end = max(way * station for station in self._forms.extent(pieces, fit))
        return any(
            not hole.is_boss
            and hole.radius > 0.2 * fit.radius
            and are_square(hole.axis, fit.axis, ROUGHLY)
            and distance_to_line(hole.center, fit.origin, fit.axis) < hole.half_length + 2 * fit.radius
            and end - way * (hole.center - fit.origin) @ fit.axis < _EYE * hole.radius
            for each in pieces
            for hole in self._rounds.of.get(each, ())
        )

    def _in_channel(self, a: GrowingBody, touches: Sequence[Touch]) -> Reading | None:
        walls = [
            touch
            for touch in touches
            if isinstance(touch.interface, Planar | Cylindrical) or touch.interface.geometry == "line"
            if touch.interface.separation < _WIDEST_PLAY and all(piece.role == "part" for piece in touch.pieces)
        ]
        found = (self._along(way, a, walls) for way in _ways(walls))
        return max((reading for reading in found if reading), key=lambda reading: reading.score, default=None)

    def _along(self, way: Array, a: GrowingBody, touches: Sequence[Touch]) -> Reading | None:
        walls = [touch for touch in touches if np.abs(touch.normals @ way).max(initial=0.0) < math.sin(ROUGHLY)]
        if not any(isinstance(touch.interface, Planar) for touch in walls):
            return None
        normals = np.concatenate([t.normals * (1 if self._clusters.of(t.pieces[0]) is a else -1) for t in walls])
        gaps = openings(Frame.along(np.zeros(3), way).local(normals))
        # A channel has walls that face each other, and a floor. A corner, or a slit, guides nothing.
        if gaps.max() > math.pi + ROUGHLY or (gaps > math.pi - ROUGHLY).sum() > 1:
            return None
        travel, margin, overhang = np.median([self._room(touch, way) for touch in walls], axis=0)
        if travel < _LEAST_TRAVEL:
            return None
        cues = self._channel_cues(walls, way, gaps.max() < math.pi - ROUGHLY, travel, margin, overhang)
        points = np.concatenate([touch.points for touch in walls])
        middle, widest = points.mean(axis=0), max(walls, key=lambda touch: touch.interface.shared_area)
        reach = float(norm(cross(points - middle, way)).max())
        site = Site("fit", widest.pieces, widest.interface.components, middle, way, reach, "prismatic")
        return Reading("prismatic", site, (), cues)

    def _channel_cues(
        self, walls: Sequence[Touch], way: Array, is_captive: bool, travel: float, margin: float, overhang: float
    ) -> tuple[str, ...]:
        pieces = {piece for touch in walls for piece in touch.pieces}
        has_play = sum(touch.interface.kind == "clearance" for touch in walls) > 1
        is_drawn_out = has_play and is_captive and overhang > _LEAST_TRAVEL
        cues = {
            "channel": True,
            "sliding_fit": has_play,
            "drawn_out": is_drawn_out,
            "long_guide": travel > _LONG,
            "captive": is_captive,
            "straight_rail": is_captive and any(self._is_rail(piece, way) for piece in pieces),
            "bought_rail": is_captive and any(piece.kind == "rail" for piece in pieces),
            "dovetail": any(touch.interface.id in self._dovetails for touch in walls),
            "idle_bar": any(self._is_idle(piece, way) for piece in pieces),
            "at_the_end": margin < _FLUSH and not is_drawn_out,
            "mounting": any(p.item.source == "bought" and p.kind not in ("rail", "linear_bearing") for p in pieces),
            "rack": any(each.kind == "rack" for piece in pieces for each in (piece, *self._clusters.of(piece).gears)),
        }
        return tuple(cue for cue, holds in cues.items() if holds)

    def _is_rail(self, piece: Piece, way: Array) -> bool:
        component = self._assembly[piece.item.components[0]]
        prism = shape_of(component.solid).prism
        if prism is None or not are_parallel(component.frame.directions(prism.direction), way, ROUGHLY):
            return False
        return prism.length > _SLENDER * math.dist(prism.section.bounds[:2], prism.section.bounds[2:])

    def _is_idle(self, piece: Piece, way: Array) -> bool:
        """Whether it is a lone bar that lies in something larger."""
        bar = self._clusters.of(piece)
        is_alone = len(bar.pieces) == 1 and all(other.volume > 3 * bar.volume for other in bar.meetings)
        return is_alone and self._is_rail(piece, way)

    def _room(self, touch: Touch, way: Array) -> tuple[float, float, float]:
        """How much further two faces run than they are engaged: the longer in all, it at its nearer end, the shorter.

        All are shares of the engaged length.
        """
        spans = []
        for name, faces in zip(touch.interface.components, touch.interface.face_indices):
            component = self._assembly[name]
            edges = [component.frame.points(component.solid.faces[index].boundary) for index in faces]
            stations = np.concatenate([*edges, touch.points]) @ way
            spans.append(span_of(stations))
        (start, end), (low, high) = sorted(spans, key=lambda span: span[1] - span[0])
        stations = touch.points @ way
        engaged = max(float(np.ptp(stations)), 1e-6)
        margin = min(stations.min() - low, high - stations.max())
        return (high - low) / engaged - 1, margin / engaged, (end - start) / engaged - 1


def _ways(walls: Sequence[Touch]) -> list[Array]:
    """The directions that lie in two of the flat walls, or along a round one."""
    by_area = sorted((touch.interface for touch in walls), key=lambda interface: -interface.shared_area)
    normals = distinct_directions(interface.axis for interface in by_area if isinstance(interface, Planar))
    ways = [unit(cross(first, second)) for first, second in itertools.combinations(normals[:4], 2)]
    ways += [t.interface.axis for t in walls if not isinstance(t.interface, Planar) and t.interface.axis is not None]
    return distinct_directions(ways, ROUGHLY)[:4]


def _travel(site: Site) -> float:
    """How much further the longer of the rod and the bore runs than they are engaged, over that engagement."""
    spare = max(site.lengths) + site.gap
    return spare / -site.gap if spare > site.radius and site.gap < 0 else 0.0


def _could_slide(site: Site) -> bool:
    """Whether there is a way to go. A ram that is drawn pushed in has its way ahead of it."""
    would_jam = site.lengths[1] < 0.6 * site.radius  # as a sheet does on a rod
    return not would_jam and (_travel(site) > _LEAST_TRAVEL or -site.gap > 6 * site.radius)
