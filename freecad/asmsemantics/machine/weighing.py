"""What two clusters that meet are to each other, by what they have in common."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ..geometry.lines import ROUGHLY, are_parallel
from ..model.known import Known
from . import cues, obstacles
from .clusters import Clusters, GrowingBody
from .hinges import Hinges
from .readings import Reading
from .relations import MADE_TO_MOVE, Relations, Site
from .slides import Slides

_MOST_LINES = 4  # that are tried between two clusters
_SETTLED = 8  # merges, after which a cluster is weighed again only when it has doubled
_MOST_SOLIDS = 6  # an object of more is an assembly that has lost its tree
_MOVING = re.compile(
    r"(?<![a-z])(link|lever|crank|conrod|coupler|rocker|arm|finger|jaw|hinge|wheel|flywheel|roller|rotor|piston|slider"
    r"|carriage|drawer|door|hebel|kurbel|pleuel|kolben|rolle|rad|bielle|biela|manivelle|manivela|roue|rueda|eslab)(?![a-z])",
    re.IGNORECASE,
)
_HOLDING = frozenset({"fit", "pinned", "holes"})
_FAINT = {"loose": -1.0, "faces": -3.3, "channel": -3.5}  # such a reading is dropped unless it scores more
# How firmly clusters hold together that have no site at all.
BEARING, OVERLAPPING, GRAZING, NEAR = 2.0, 1.2, 0.6, 0.2


@dataclass(frozen=True, eq=False, slots=True)
class Verdict:
    readings: tuple[Reading, ...]  # the likeliest first
    hold: float  # how much speaks for their being fastened; negative if more speaks for a joint


class Weighing:
    def __init__(self, known: Known, clusters: Clusters, hinges: Hinges, slides: Slides) -> None:
        self._assembly, self._clusters, self._hinges, self.slides = known.assembly, clusters, hinges, slides
        self._verdicts: dict[Relations, tuple[tuple[int, ...], Verdict]] = {}

    def fastening(self, meeting: Relations) -> float:
        """How firmly screws, pins and ties hold two clusters, whatever their shapes."""
        ties = [tie.cue for tie in meeting.ties]
        lines = _lines(meeting.sites)
        if not lines:
            return -cues.weight(ties)
        scores = []
        for line in lines:
            site = line[0]
            others = [other for other in meeting.sites if not _allows(other, site)]
            slides = not any(other.is_tight or other.kind == "holes" for other in meeting.sites)
            scores.append(cues.weight((site.kind, *ties, *(() if slides else obstacles.of_sites(others)))))
        return -max(scores)

    def verdict(self, a: GrowingBody, b: GrowingBody) -> Verdict:
        meeting = a.meetings[b]
        # A cluster's form settles once it has some size, and a frame gains hundreds of pieces.
        ends = sorted((each.number, min(each.growth, _SETTLED + each.growth.bit_length())) for each in (a, b))
        state = (len(meeting), a.is_bare_case or b.is_bare_case, *ends[0], *ends[1])
        if meeting not in self._verdicts or self._verdicts[meeting][0] != state:
            self._verdicts[meeting] = state, self._weighed(a, b, meeting)
        return self._verdicts[meeting][1]

    def _weighed(self, a: GrowingBody, b: GrowingBody, meeting: Relations) -> Verdict:
        ties = tuple(tie.cue for tie in meeting.ties)
        readings = []
        for reading in self._readings(a, b, meeting):
            others = [site for site in meeting.sites if site not in reading.sites and not _guides(site, reading)]
            against = [*ties, *obstacles.of_sites(others)]
            is_held = any(end.is_bare_case and not _is_rear_pivot(end, reading.site) for end in (a, b))
            if reading.site.kind in _HOLDING and "toothed" not in reading.cues and is_held:
                against.append("bare_case")
            if reading.sites and self._hinges.is_tommy_bar(reading.site):
                against.append("tommy_bar")
            if reading.motion != "spherical":
                near = 0.3 * reading.site.radius if reading.motion != "prismatic" else 0.0
                against += obstacles.of_touches(meeting.touches, reading.twists[0], near, a, self._clusters)
            readings.append(replace(reading, cues=(*reading.cues, *self._from_the_file(reading), *against)))
        # What merely lies in line, or along another, is not held by that.
        readings = [each for each in readings if each.score > _FAINT.get(each.cues[0], -math.inf)]
        readings.sort(key=lambda reading: -reading.score)
        if any(_joins(reading.site) for reading in readings) and not _only_passes(readings):
            return Verdict(tuple(readings), -readings[0].score)
        held = self.resting(meeting) if not readings else min(-readings[0].score, BEARING)
        return Verdict(tuple(readings), max(held, -cues.weight(ties)))

    def resting(self, meeting: Relations) -> float:
        """How firmly two clusters hold by their faces alone."""
        if meeting.is_firm or meeting.is_seamed:
            return BEARING
        kinds = {touch.interface.kind for touch in meeting.touches}
        return OVERLAPPING if "interference" in kinds else GRAZING if "contact" in kinds else NEAR

    def _readings(self, a: GrowingBody, b: GrowingBody, meeting: Relations) -> Iterator[Reading]:
        for line in _lines(meeting.sites):
            site = line[0]
            if site.kind == "ball" and self._is_lone_ball(site):
                yield Reading(site.motion, site, tuple(line), (site.kind, "lone_ball"))
            elif site.kind == "thread" and self._hinges.has_handle(site):
                yield Reading(site.motion, site, tuple(line), (site.kind, "handle"))
            elif site.kind == "lead_screw" and self._hinges.is_collar(site):
                yield Reading(site.motion, site, tuple(line), (site.kind, "collar"))
            elif site.kind == "slot":
                # A pin that is one with its link turns in the slot as well, and no joint of ours does both.
                if sum(piece.role == "part" for piece in self._clusters.of(site.pieces[0]).pieces) == 1:
                    yield Reading(site.motion, site, tuple(line), (site.kind,))
            elif site.kind in MADE_TO_MOVE or site.kind == "thread":
                yield Reading(site.motion, site, tuple(line), (site.kind,))
            elif any(each.are_neighbours for each in line):
                yield self._hinges.reading(a, b, meeting, line)
        yield from self.slides.readings(a, b, meeting)

    def _is_lone_ball(self, site: Site) -> bool:
        ball = self._clusters.of(site.pieces[0])
        has_others = sum(bool(meeting.sites) for meeting in ball.meetings.values()) > 1
        return not site.pieces[0].ports and not has_others and ball.volume < 6 * site.radius**3

    def _from_the_file(self, reading: Reading) -> Iterator[str]:
        if reading.site.kind in MADE_TO_MOVE:
            return
        first, second = (self._assembly[name] for name in reading.site.components)
        if any(_MOVING.search(name) for component in (first, second) for name in component.names):
            yield "named"
        container = self._assembly.containers.get(first.parent or "")
        is_small = len(self._assembly.children[first.parent]) <= min(_MOST_SOLIDS, len(self._assembly) - 1)
        if container and container.is_one_object and first.parent == second.parent and is_small:
            yield "one_product"


def _is_rear_pivot(case: GrowingBody, site: Site) -> bool:
    """Whether the site is behind a servo, in line with its output, where the far cheek of a bracket turns."""
    outputs = (each for each in case.sites if each.kind == "output" and each.pieces[0].kind == "servo")
    return any(each.is_in_line(site) and (each.origin - site.origin) @ each.axis > 4 * each.radius for each in outputs)


def _only_passes(readings: Sequence[Reading]) -> bool:
    """Whether a shaft that runs in bearings has room in the other part, which may be a piece of their housing."""
    hinge = next((each for each in readings if "on_bearings" in each.cues), None)
    if hinge is None or {"blocked", "held", "clamped", "second_screw", "second_hole"} & set(hinge.cues):
        return False
    return all(site.kind != "fit" or site.has_play or _may_be_a_nut(hinge, site) for site in hinge.sites)


def _may_be_a_nut(hinge: Reading, site: Site) -> bool:
    return site.is_midway and "both_turned" not in hinge.cues


def _joins(site: Site) -> bool:
    """Whether a site would hold its two pieces together, if it were no joint."""
    if site.kind == "holes":
        return site.gap < site.radius
    return site.kind not in ("loose", "faces") and (site.motion != "prismatic" or site.kind != "fit")


def _lines(sites: Sequence[Site]) -> list[list[Site]]:
    """The sites by their lines, for the few lines that say most. Each line starts with the site that says most."""
    lines: list[list[Site]] = []
    for site in sorted(sites, key=lambda s: (-cues.weight([s.kind]), s.kind != "fit", s.is_slack, -s.radius)):
        if line := next((line for line in lines if _allows(site, line[0])), None):
            line.append(site)
        elif len(lines) < _MOST_LINES:
            lines.append([site])
    return lines


def _allows(site: Site, leader: Site) -> bool:
    """Whether a site leaves free the motion that a leading one stands for."""
    if leader.motion == "prismatic":
        is_guide = site.motion == "prismatic" or (site.kind in ("fit", "loose", "holes") and not site.is_tight)
        return is_guide and bool(are_parallel(site.axis, leader.axis, ROUGHLY))
    return site.is_in_line(leader)


def _guides(site: Site, reading: Reading) -> bool:
    """Whether a site is no more than a hole or a rod along a slide."""
    is_along = reading.motion == "prismatic" and bool(are_parallel(site.axis, reading.site.axis, ROUGHLY))
    return is_along and not site.is_tight and (site.kind != "holes" or site.gap > 0.2 * site.radius)
