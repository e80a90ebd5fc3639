"""Pieces that have been found to move as one, and what each such cluster has in common with its neighbours."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ..geometry.lines import ROUGHLY, are_parallel
from .pieces import Piece, ToothContact
from .relations import PORTED, Relations, Site

_ACROSS = PORTED | {"fit", "pinned", "holes", "faces"}
_MOST_NEIGHBOURS = 40  # a cluster with more is a frame, and no shaft or piston


@dataclass(eq=False, slots=True)
class GrowingBody:
    number: int
    pieces: list[Piece]
    volume: float
    has_part: bool
    meetings: dict[GrowingBody, Relations] = field(default_factory=dict)
    growth: int = 0  # counts its merges
    presumed: list[Piece] = field(default_factory=list)  # those that joined it for want of a reason to move
    gears: list[Piece] = field(default_factory=list)  # those whose teeth mesh
    is_bare_case: bool = False  # it is an actuator's case, with nothing yet that holds it

    @property
    def sites(self) -> Iterator[Site]:
        """Those at which it meets any other."""
        return (each for meeting in self.meetings.values() for each in meeting.sites)

    def is_pinned_across(self, line: Site) -> bool:
        """Whether it meets another on an axis across a site's, so that its turning would matter however round it is."""
        sites = (site for site in self.sites if site.kind in _ACROSS)
        return len(self.meetings) < _MOST_NEIGHBOURS and any(
            site.radius > 0.2 * line.radius and not are_parallel(site.axis, line.axis, ROUGHLY) for site in sites
        )

    def turns_across(self, bar: Site) -> bool:
        """Whether it has a journal that a much thinner bar crosses."""
        fits = (site for site in self.sites if site.kind == "fit")
        return len(self.meetings) < _MOST_NEIGHBOURS and any(
            site.radius > 1.5 * bar.radius and site.crosses(bar) and site.pieces[0] in self.pieces for site in fits
        )

    def runs_in_bearings(self, line: Site) -> bool:
        """Whether it holds a bearing's inner ring, or an actuator's output, on a site's line."""
        ported = (site for site in self.sites if site.kind in PORTED)
        return len(self.meetings) < _MOST_NEIGHBOURS and any(
            site.pieces[1] in self.pieces and site.is_in_line(line) for site in ported
        )


class Clusters:
    def __init__(self, pieces: Sequence[Piece], volumes: Sequence[float], relations: Relations) -> None:
        self._of = [GrowingBody(p.number, [p], volume, p.role == "part") for p, volume in zip(pieces, volumes)]
        for piece in pieces:
            if piece.meshes:
                self.of(piece).gears.append(piece)
            self.of(piece).is_bare_case = piece.role == "part" and any(port.kind == "output" for port in piece.ports)
        self._all = dict.fromkeys(self._of)
        for site in relations.sites:
            self.meeting(*site.pieces).sites.append(site)
        for touch in relations.touches:
            self.meeting(*touch.pieces).touches.append(touch)
        for tie in relations.ties:
            self.meeting(*tie.pieces).ties.append(tie)

    def __iter__(self) -> Iterator[GrowingBody]:
        return iter(list(self._all))

    def __contains__(self, cluster: GrowingBody) -> bool:
        return cluster in self._all

    def of(self, piece: Piece) -> GrowingBody:
        return self._of[piece.number]

    def now(self, cluster: GrowingBody) -> GrowingBody:
        """The cluster itself, or the one that it has become part of."""
        return self._of[cluster.number]

    def meeting(self, a: Piece, b: Piece) -> Relations:
        first, second = self.of(a), self.of(b)
        if first is second:
            return Relations()
        if second not in first.meetings:
            first.meetings[second] = second.meetings[first] = Relations()
        return first.meetings[second]

    def mates(self, cluster: GrowingBody) -> dict[GrowingBody, ToothContact]:
        """The clusters with whose teeth a cluster's mesh."""
        return {self.of(mesh.mate): mesh for gear in cluster.gears for mesh in gear.meshes}

    def pairs(self) -> list[tuple[GrowingBody, GrowingBody]]:
        return [(a, b) for a in self._all for b in a.meetings if a.number < b.number]

    def part(self, a: GrowingBody, b: GrowingBody) -> None:
        """Forget what two clusters have in common, unless the user or the author has jointed them."""
        if b in a.meetings and not any(site.is_given for site in a.meetings[b].sites):
            del a.meetings[b], b.meetings[a]

    def merge(self, a: GrowingBody, b: GrowingBody) -> list[GrowingBody]:
        """Returns the neighbours that have something new in common with the whole."""
        if a is b:
            return []
        kept, gone = (a, b) if len(a.pieces) + len(a.meetings) >= len(b.pieces) + len(b.meetings) else (b, a)
        for piece in gone.pieces:
            self._of[piece.number] = kept
        kept.pieces += gone.pieces
        kept.presumed += gone.presumed
        kept.gears += gone.gears
        kept.volume += gone.volume
        kept.is_bare_case = (a.is_bare_case and not b.has_part) or (b.is_bare_case and not a.has_part)
        kept.has_part |= gone.has_part
        kept.growth += 1
        del self._all[gone]
        kept.meetings.pop(gone, None)
        gone.meetings.pop(kept, None)
        for other, meeting in gone.meetings.items():
            del other.meetings[gone]
            if other in kept.meetings:
                kept.meetings[other].extend(meeting)
            else:
                kept.meetings[other] = other.meetings[kept] = meeting
        return list(gone.meetings)
