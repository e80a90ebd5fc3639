"""The cues that tell a pivot from a lone screw, a dowel or a spigot."""

from __future__ import annotations

import cmath
import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..geometry.lines import ROUGHLY, are_parallel, distance_to_line
from ..model import kinds
from ..model.assembly import Assembly
from ..model.interfaces import Cylindrical, Planar
from .clusters import Clusters, GrowingBody
from .forms import Forms
from .pieces import Piece
from .readings import Reading
from .relations import NO_PLAY, Relations, Site
from .rounds import Rounds

_RETAINING = frozenset({"retaining_ring", "circlip", "bushing", "locknut", "shoulder_screw"})
_HOLDERS = frozenset({"standoff", "shaft_support", "slot_nut"})
_END_RADII = (1.25, 7.0)  # of a link's rounded end, in radii of its pin
_PARTLY_ROUND = 1.6 * math.pi  # a boss that wraps less runs on into the outline of its part
_EQUAL = 0.02  # the share by which two radii may differ
_SLEWING = 0.3  # the least radius of a drum, over the cube root of its link's volume. What is thinner is a post.
_WHEEL = 3.0  # a wheel's radius is at least so many of its axle's
_BAR = 12.0  # a bar's least length, in its radii
_BROAD = 200.0  # a face's area, in squared radii of the pin
_NUT = 9.0  # the longest diagonal of a nut of any form, in radii of its screw
_STICK = 6.0  # the least length of a bar, in radii of its knob. What is shorter is a wheel on its axle.
_SLIGHT = 0.1  # a volume, over that of its host
_MOST_ON_A_BAR = 6  # pieces
_THREAD_DEPTH = 0.1  # in radii of a pin. What it overlaps by more is screwed onto it.
_PLAIN = 2.5  # the most volume of a bar with its knobs, over that of its shank
_AXLES = frozenset({"fit", "pinned", "bearing"})
_ONE_RIM = 0.8  # the least ratio of the radii at which the two halves of a herringbone gear mesh
_SQUARE = math.radians(1.5)


@dataclass(frozen=True, eq=False, slots=True)
class Side:
    """One of the two clusters, as it lies about a line."""

    cluster: GrowingBody
    parts: list[Piece]  # those that have a site on the line
    radius: float | None  # if it is round about the line
    is_driving: bool  # it carries a gear or the like on the line
    is_wheel: bool


class Hinges:
    def __init__(self, assembly: Assembly, clusters: Clusters, rounds: Rounds, forms: Forms) -> None:
        self._assembly, self._clusters, self._rounds, self._forms = assembly, clusters, rounds, forms

    def reading(self, a: GrowingBody, b: GrowingBody, meeting: Relations, line: Sequence[Site]) -> Reading:
        """Of turning about the line of these sites, of which the first says most."""
        sides = self.side(a, line), self.side(b, line)
        rotors = [side.cluster for side in sides if side.is_driving or side.is_wheel]
        cues = line[0].kind, *self._of_the_rotors(sides, line[0]), *self._cues(meeting, line, sides)
        return Reading("revolute", line[0], tuple(line), cues, rotors[0].pieces[0] if rotors else None)

    def _of_the_rotors(self, sides: Sequence[Side], site: Site) -> Iterator[str]:
        rotors = [side for side in sides if side.radius is not None or side.is_driving]
        if len(rotors) == 2:
            a, b = (side.cluster for side in sides)
            yield "epicyclic" if self._is_geared_to(a, b, site) or self._is_geared_to(b, a, site) else "both_turned"
        elif rotors:
            (rotor,) = rotors
            is_knob = site.kind == "fit" and site.play < -_THREAD_DEPTH * site.radius
            if rotor.is_driving or (rotor.is_wheel and not is_knob):
                yield "toothed" if rotor.is_driving else "wheel"
            else:
                yield "collared" if self.is_collared(rotor.cluster, site) else "turned"
        if any(side.cluster.runs_in_bearings(site) for side in sides):
            yield "on_bearings"

    def _is_geared_to(self, sun: GrowingBody, other: GrowingBody, site: Site) -> bool:
        """Whether a gear meshes with a planet that the other carries, or that drives the other."""
        rolled = self._clusters.mates(other)
        lie_together = sun.meetings[other].is_firm
        for planet, mesh in self._clusters.mates(sun).items():
            if planet in rolled:
                points = np.array((mesh.point, rolled[planet].point))
                inner, outer = sorted(distance_to_line(points, site.origin, site.axis))
                if inner < _ONE_RIM * outer or not lie_together:
                    return True
            elif any(idler in rolled for idler in self._clusters.mates(planet) if idler is not sun):
                return True
            axles = other.meetings[planet].sites if planet in other.meetings else ()
            if any(axle.kind in _AXLES and not axle.is_in_line(site) for axle in axles):
                return True
        return False

    def has_handle(self, thread: Site) -> bool:
        """Whether a spindle has a bar, a crank or a wheel on it, and is tied to nothing beside its axis."""
        spindle, nut = map(self._clusters.of, thread.pieces)
        if spindle.volume > nut.volume or not all(site.is_in_line(thread) for site in spindle.sites):
            return False
        side = self.side(spindle, [thread])
        return side.radius is None or side.is_wheel

    def is_collar(self, thread: Site) -> bool:
        """Whether what sits on a lead screw is a plain ring, which only meets others on that line."""
        screw, ring = map(self._clusters.of, thread.pieces)
        is_plain = thread.pieces[1].kind != "lead_nut" and all(site.is_in_line(thread) for site in ring.sites)
        return is_plain and screw.runs_in_bearings(thread) and self.side(ring, [thread]).radius is not None

    def is_tommy_bar(self, fit: Site) -> bool:
        """Whether a pin is a bar, plain or with a knob, that crosses a thicker shaft, and leads nowhere."""
        bar, shaft = map(self._clusters.of, fit.pieces)
        if fit.kind != "fit" or not fit.pieces[0].components or len(bar.pieces) > _MOST_ON_A_BAR:
            return False
        length = self._assembly[fit.components[0]].solid.size
        is_plain = bar.volume < min(shaft.volume, _PLAIN * math.pi * fit.radius**2 * length)
        knob = self._forms.round_radius(self._forms.largest(bar), fit)
        if not is_plain and not (knob and length > _STICK * knob):
            return False
        return shaft.turns_across(fit) and all(site.is_in_line(fit) for site in bar.sites)

    def _cues(self, meeting: Relations, line: Sequence[Site], sides: Sequence[Side]) -> Iterator[str]:
        site, (a, b) = line[0], (side.cluster for side in sides)
        rounded = sum(side.radius is None and self._has_rounded_end(side, site) for side in sides)
        rounded = rounded or (all(side.radius is None for side in sides) and self._ends_on_a_drum(site))
        yield from ("rounded_end", "rounded_ends")[:rounded]
        if all(side.radius is None for side in sides) and self._stand_oddly(sides, site):
            yield "odd_angle"
        if site.kind == "faces" and abs(site.play) < _EQUAL * site.radius:
            yield "equal_faces"
        if any(each.is_tight for each in line) and any(self._is_nut_sized(side, site) for side in sides):
            yield "mere_nut"
        if self._is_fork(a, b, line):
            yield "fork"
        if any(self._is_slit(each) for each in line if each.kind == "fit"):
            yield "slit"
        if _is_a_saddle(meeting, site, a, b) or _is_a_saddle(meeting, site, b, a):
            yield "saddle"
        yield from self._of_the_fit(line)
        yield from self._of_the_faces(meeting, line, sides, bool(rounded))

    def side(self, cluster: GrowingBody, line: Sequence[Site]) -> Side:
        site, largest = line[0], self._forms.largest(cluster)
        own = (piece for each in line for piece in each.pieces if self._clusters.of(piece) is cluster)
        parts = sorted({piece for piece in own if piece.role == "part"}, key=lambda piece: piece.number)
        radius = None if cluster.is_pinned_across(site) else self._forms.round_radius(largest, site)
        is_driving = any(self._drives(piece, site) for piece in {*largest, *parts})
        return Side(cluster, parts, radius, is_driving, radius is not None and radius > _WHEEL * site.radius)

    def is_collared(self, shaft: GrowingBody, site: Site) -> bool:
        """Whether a made shaft stands in one other cluster, with a face on each side that keeps it there.

        A pin is there to join two parts, and a rivet or a grommet is little longer than its hole.
        """
        meeting, *others = shaft.meetings.values()
        fits = [each for each in meeting.sites if each.kind == "fit" and each.pieces[0] in shaft.pieces]
        if others or not fits or any(each.play < 0 or each.pieces[0].kind in kinds.FASTENERS for each in fits):
            return False
        faces = sorted(
            (float(face.center @ site.axis), (face.axis @ site.axis > 0) == (touch.pieces[0] in shaft.pieces))
            for touch in meeting.touches
            if isinstance(face := touch.interface, Planar) and are_parallel(face.axis, site.axis, ROUGHLY)
        )
        # The collars face each other. A post that keeps two plates apart has its faces the other way round.
        is_held = bool(faces) and faces[0][1] and not faces[-1][1]
        low, high = self._forms.extent(self._forms.largest(shaft), site)
        return bool(is_held) and high - low > 3 * site.radius and not any(each.is_tight for each in meeting.sites)

    def _drives(self, piece: Piece, site: Site) -> bool:
        if not piece.is_driving:
            return False
        if self._forms.round_radius([piece], site) is not None:
            return True
        # A sector, or a wheel that is one piece with its lever, turns about its largest hole or boss.
        own = self._rounds.of.get(piece, ())
        return piece.kind == "gear" and max(own, key=lambda each: each.radius, default=None) in list(
            self._rounds.about(piece, site)
        )

    def _is_nut_sized(self, side: Side, site: Site) -> bool:
        largest = self._forms.largest(side.cluster)
        is_leaf = len(side.cluster.meetings) == 1 and side.radius is None
        return is_leaf and all(self._assembly[p.item.components[0]].solid.size < _NUT * site.radius for p in largest)

    def _has_rounded_end(self, side: Side, site: Site) -> bool:
        return any(
            each.is_boss and _END_RADII[0] < each.radius / site.radius < _END_RADII[1]
            for piece in side.parts
            if piece.item.source == "made" and self._forms.round_radius([piece], site) is None
            for each in self._rounds.about(piece, site)
            if self._is_outermost(piece, each.radius, site)
            or (each.wrap < _PARTLY_ROUND and self._has_eye(piece, site))
        )

    def _ends_on_a_drum(self, site: Site) -> bool:
        """Whether a link's round end lies on a plain drum of its size, as which a joint's drive is often sketched."""
        if site.kind != "faces" or abs(site.play) > _EQUAL * site.radius:
            return False
        drum, link = sorted(site.pieces, key=lambda piece: self._forms.round_radius([piece], site) is None)
        ends = (each for each in self._rounds.about(link, site) if each.is_boss and each.wrap < _PARTLY_ROUND)
        is_end = any(abs(each.radius - site.radius) < _EQUAL * site.radius for each in ends)
        is_wide = site.radius > _SLEWING * self._forms.volume(link) ** (1 / 3)
        return is_end and is_wide and self._forms.round_radius([drum], site) is not None

    def _has_eye(self, piece: Piece, site: Site) -> bool:
        return any(not each.is_boss for each in self._rounds.about(piece, site))

    def _is_outermost(self, piece: Piece, radius: float, site: Site) -> bool:
        """Whether the piece ends there, on some side. A boss in the middle of a plate is no link's end."""
        return self._forms.least_reach([piece], site) < 1.5 * radius

    def _stand_oddly(self, sides: Sequence[Side], site: Site) -> bool:
        headings = []
        for side in sides:
            pieces = sorted(side.parts, key=self._forms.volume, reverse=True) + self._forms.largest(side.cluster)[:1]
            found = (self._forms.heading(piece, site) for piece in pieces[:4])
            headings.append(next((heading for heading in found if abs(heading) > 0.6), 0j))
        if not all(headings):
            headings = [self._forms.placing(self._forms.largest(side.cluster)[0], site) for side in sides]
        if not all(headings):
            return False
        angle = abs(cmath.phase(headings[0] / headings[1])) / 4
        return _SQUARE < angle < math.pi / 4 - _SQUARE / 3

    def _is_fork(self, a: GrowingBody, b: GrowingBody, line: Sequence[Site]) -> bool:
        stations: list[tuple[float, GrowingBody]] = []
        # Where no pin is drawn, a wheel's wide bore between two cheeks stands for its bearings.
        has_pin = any(site.kind in ("fit", "pinned") for site in line)
        for site in line:
            order = [cluster for cluster in map(self._clusters.of, site.pin) if cluster in (a, b)]
            if _alternates(order):
                return True
            if site.spans and (site.kind == "holes" or (site.kind == "loose" and not has_pin)):
                sense, start = float(site.axis @ line[0].axis), float(site.origin @ line[0].axis)
                stations += (
                    (start + sense * sum(span) / 2, self._clusters.of(piece))
                    for span, piece in zip(site.spans, site.pieces)
                )
        if _alternates([cluster for _, cluster in sorted(stations, key=lambda each: each[0])]):
            return True
        if any(map(self._is_between_cheeks, line)):
            return True
        # Two journals, or two bores for one pin, some way apart.
        fits = [float(site.origin @ line[0].axis) for site in line if site.kind == "fit"]
        return len(fits) > 1 and max(fits) - min(fits) > 2 * line[0].radius

    def _is_between_cheeks(self, fit: Site) -> bool:
        """Whether the pin is drawn in one with a fork, so that a face looks inward at each of its ends."""
        if fit.kind != "fit" or fit.lengths[0] > -1.5 * fit.gap or fit.pieces[0].role != "part":
            return False
        for pin in self._rounds.about(fit.pieces[0], fit):
            if pin.is_boss and abs(pin.radius - fit.radius) <= abs(fit.play) + 1e-6:
                component = self._assembly[pin.component]
                faces, middle = component.solid.faces, component.frame.local(pin.center)
                ends = [faces[at] for index in pin.faces for at in faces[index].neighbours if faces[at].kind == "plane"]
                inward = [end.outward for end in ends if end.outward @ (middle - end.boundary[0]) > 0]
                if any(first @ second < -0.99 for first, second in itertools.combinations(inward, 2)):
                    return self._forms.round_radius(fit.pieces[:1], fit) is None
        return False

    def _is_slit(self, fit: Site) -> bool:
        """Whether the bore is a little less than whole. Half a bore is a cap's, or a cradle's."""
        for bore in self._rounds.about(fit.pieces[1], fit):
            if not bore.is_boss and abs(bore.radius - fit.radius) <= abs(fit.play) + 1e-6:
                faces = self._assembly[bore.component].solid.faces
                return 1.3 * math.pi < sum(faces[index].wrap for index in bore.faces) < math.tau - ROUGHLY
        return False

    def _of_the_fit(self, line: Sequence[Site]) -> Iterator[str]:
        if any(site.is_retained or any(piece.kind in _RETAINING for piece in site.pieces) for site in line):
            yield "retained"
        if any(piece.kind in _HOLDERS for site in line for piece in site.pieces):
            yield "holder"
        if any(site.is_tight for site in line):
            yield "clamped"
        elif plays := [site.play / site.radius for site in line if site.kind == "fit" and not _is_screw(site)]:
            if min(plays) > NO_PLAY:
                yield "running_fit"
            elif min(plays) < -NO_PLAY:
                yield "pressed"

    def _of_the_faces(
        self, meeting: Relations, line: Sequence[Site], sides: Sequence[Side], is_rounded: bool
    ) -> Iterator[str]:
        site, parts = line[0], {piece for side in sides for piece in side.parts}
        faces = [
            touch
            for touch in meeting.touches
            if touch.is_firm and isinstance(touch.interface, Planar)
            if are_parallel(touch.interface.axis, site.axis, ROUGHLY)
            if all(piece.role == "part" for piece in touch.pieces)
        ]
        fits = [each for each in line if each.kind == "fit"]
        if not faces and parts:
            yield "parted"
        elif not is_rounded and sum(touch.interface.shared_area for touch in faces) > _BROAD * site.radius**2:
            yield "broad_face"
        is_located = any(
            are_parallel(touch.normals[0], site.axis, ROUGHLY) for touch in meeting.touches if len(touch.normals)
        )
        if not fits or any(side.radius is not None for side in sides) or (is_rounded and self._is_stacked(fits[0])):
            return
        if not is_located and all(map(_is_on_a_bar, fits)):
            yield "on_a_bar"
        elif len(fits) == 1 and self._holds_a_rod_end(fits[0]):
            yield "distance_rod"

    def _is_stacked(self, fit: Site) -> bool:
        """Whether the eye lies next to that of another link on its pin."""
        eye = fit.pieces[1]
        return any(
            site.kind == "holes" and eye in site.pieces and site.gap < site.radius and site.is_in_line(fit)
            for site in self._clusters.of(eye).sites
        )

    def _holds_a_rod_end(self, site: Site) -> bool:
        """Whether a piece of the site is a long plain rod, which the other meets only at an end."""
        for rod in site.pieces:
            radius = self._forms.round_radius([rod], site) if rod.role == "part" else None
            low, high = self._forms.extent([rod], site) if radius else (0.0, 0.0)
            if radius and high - low > _BAR * radius and min(-low, high) < 0.1 * (high - low):
                return True
        return False


def _is_a_saddle(meeting: Relations, fit: Site, seated: GrowingBody, bar: GrowingBody) -> bool:
    """Whether a slight part, which is pinned nowhere else, lies on a bar with no more than half a bore."""
    if fit.kind != "fit" or seated.volume > _SLIGHT * bar.volume or fit.pieces[1] not in seated.pieces:
        return False
    wraps = [touch.interface.wrap for touch in meeting.touches if isinstance(touch.interface, Cylindrical)]
    return 0 < sum(wraps) < math.pi + ROUGHLY and all(site.is_in_line(fit) for site in seated.sites)


def _is_on_a_bar(fit: Site) -> bool:
    """Whether the pin is a bar, many times as long as it is engaged."""
    return fit.lengths[0] > max(-5 * fit.gap, _BAR * fit.radius)


def _is_screw(fit: Site) -> bool:
    """Whether the pin is a screw, whose hole is wider whether anything turns or not."""
    return fit.pieces[0].kind in kinds.MALE_THREADED


def _alternates(order: Sequence[GrowingBody]) -> bool:
    return sum(first is not second for first, second in itertools.pairwise(order)) > 1
