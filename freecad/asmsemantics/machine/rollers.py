"""A carriage that runs along a track on rollers, which hold it from opposite sides."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..geometry.frames import Array, cross, norm, unit
from ..geometry.grouping import grouped
from ..geometry.lines import ROUGHLY, are_parallel, distance_to_line, foot_on_line
from .clusters import Clusters, GrowingBody
from .forms import Forms
from .pieces import Piece
from .relations import Site, Touch

_AT_THE_RIM = 0.7  # of a roller's radius
_LONG = 4.0  # a track, in radii of its rollers
_AXLES = {"bearing": 0, "pinned": 1, "fit": 1, "holes": 2, "loose": 3}  # the surest first


class _Run(NamedTuple):
    """Where a roller's rim meets a track."""

    roller: GrowingBody
    rail: Piece
    outward: Array  # from the roller's axle
    way: Site


def put_on_tracks(clusters: Clusters, forms: Forms, rolling: Sequence[Touch]) -> None:
    """Give each such carriage a site on its track, in place of the touches of its rollers."""
    at_rims = grouped((clusters.of(piece), touch) for touch in rolling for piece in touch.pieces)
    found = (each for roller in clusters for each in _runs(roller, at_rims.get(roller, []), clusters, forms))
    for (carriage, track), runs in grouped(found).items():
        runs = [run for run in runs if are_parallel(run.way.axis, runs[0].way.axis, 2 * ROUGHLY)]
        outwards = np.array([run.outward for run in runs])
        if len({run.roller for run in runs}) > 2 and (outwards @ outwards.T).min() < -0.4:
            site = _slide(runs, forms.largest(carriage)[0])
            clusters.meeting(*site.pieces).sites.append(site)
            for run in runs:
                clusters.part(run.roller, track)


def _runs(
    roller: GrowingBody, at_rim: list[Touch], clusters: Clusters, forms: Forms
) -> Iterator[tuple[tuple[GrowingBody, GrowingBody], _Run]]:
    """Each with its carriage and its track."""
    if len(roller.pieces) > 8 or not (axle := _axle(roller)):
        return
    carriage, site = axle
    if (radius := forms.round_radius(forms.largest(roller), site)) is None:
        return
    for touch in (*at_rim, *(touch for meeting in roller.meetings.values() for touch in meeting.touches)):
        bar = next((piece for piece in touch.pieces if clusters.of(piece) not in (roller, carriage)), None)
        center = touch.interface.center
        if bar and distance_to_line(center, site.origin, site.axis) > _AT_THE_RIM * radius:
            outward = unit(center - foot_on_line(center, site.origin, site.axis))
            way = Site("rollers", site.pieces, site.components, center, cross(site.axis, outward), radius)
            low, high = forms.extent([bar], way)
            if high - low > _LONG * radius:
                yield (carriage, clusters.of(bar)), _Run(roller, bar, outward, way)


def _slide(runs: list[_Run], plate: Piece) -> Site:
    rail, centers = runs[0].rail, np.array([run.way.origin for run in runs])
    names = rail.item.components[0], plate.item.components[0]
    axis = runs[0].way.axis if rail.item.axis is None or rail.kind not in ("extrusion", "rail") else rail.item.axis
    size = float(norm(centers - centers.mean(axis=0)).max())
    return Site("rollers", (rail, plate), names, centers.mean(axis=0), axis, size, "prismatic")


def _axle(roller: GrowingBody) -> tuple[GrowingBody, Site] | None:
    """The cluster on which a small one turns, and where."""
    found = [
        (other, site)
        for other, meeting in roller.meetings.items()
        for site in meeting.sites
        if site.kind in _AXLES and other.has_part
    ]
    return min(found, key=lambda each: _AXLES[each[1].kind], default=None)
