"""Bearings that their shape alone does not give away, ball bushes, and the housings that are sold with either."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from ...data import fasteners
from ...data.bought import articles
from ...data.weights import HINT, SIGN, TELLING
from ...geometry.figures import is_multiple
from ...weighing.cues import misfit, near, opposes, supports, within
from ..cluster import Cluster
from ..profile import Profile, main_profile
from ..reading import Guess, Reading, Room, nearest, sizes_text

# Designers draw a stand-in with the play that they want in its seat.
_PLAYS = 0.25, 0.25, 0.3
_HOUSINGS = {"pillow_block": "pillow_block", "bush_block": "linear_bearing", "shaft_support": "shaft_support"}


def rings(cluster: Cluster) -> Iterator[Guess]:
    profile = main_profile(cluster)
    if not profile or not profile.is_turned or not profile.bores:
        return
    bore, outside = min(each.diameter for each in profile.bores), profile.outside
    if profile.narrowest < 0.8 * bore or outside < bore + 1:
        return
    yield _bearing(profile, bore, outside)
    if profile.length > outside:
        yield _ball_bush(profile, bore, outside)


def _bearing(profile: Profile, bore: float, outside: float) -> Guess:
    cluster, sizes = profile.cluster, {"inner_diameter": bore, "outer_diameter": outside, "width": profile.length}
    measured = tuple(sizes.values())
    rows = (row for row in fasteners.sizes("bearing") if row.subtype == "ball")
    row = min(rows, key=lambda row: misfit(measured, [row.dimensions[name] for name in sizes], _PLAYS))
    listed = [row.dimensions[name] for name in sizes]
    name = f"bearing {sizes_text(measured, 2)}"
    if fits := misfit(measured, listed, _PLAYS) <= 1:
        flanged = "F" * (profile.widest > outside + 0.5)
        name = f"{row.standard} {flanged}{row.name} ({sizes_text(listed, 2).replace(' ', '')})"
    squareness = profile.length / (outside - bore) * 2
    is_whole = all(any(is_multiple(size, step, 0.03) for step in (1, 25.4 / 16)) for size in (bore, outside))
    is_stout = cluster.is_single and is_whole and 1.5 < outside / bore < 3.5 and 0.85 < squareness < 1.7
    rooms = (profile.tube(profile.widest, bore),)
    reading = Reading("bearing", name, profile.centred(), sizes, rooms=rooms, source="standard", is_listed=fits)
    return reading.given(
        near("Bore, outside and width", measured, listed, _PLAYS, TELLING, topic="size"),
        supports("It has a ball bearing's section, in whole sizes", SIGN + HINT, is_stout, topic="size"),
        supports("It is several rings in one another", HINT, not cluster.is_single),
        within("Outside over bore", outside / bore, (1.1, 4.5)),
        within("Width over the section's height", squareness, (0.55, 4.5)),
        within("Widest over outside", profile.widest / outside, (1, 1.3)),
        within("Share of the ring that is solid", profile.fill(bore), (0.4, np.inf)),
        opposes("It has holes for screws", TELLING, cluster.is_single and (profile.bolt_holes or profile.cross_holes)),
    )


def _ball_bush(profile: Profile, bore: float, outside: float) -> Guess:
    sizes = {"inner_diameter": bore, "outer_diameter": outside, "length": profile.length}
    plays = 0.45, 0.3, 0.6
    article, fits = nearest("ball_bush", sizes, plays)
    is_flanged = profile.widest > 1.3 * outside
    name = article.name if fits else f"ball bush {sizes_text(sizes.values())}"
    grooves = np.diff(((profile.radius < outside / 2 - 0.15) & (profile.radius > 0.42 * outside)).astype(int))
    name, rooms = name + " flanged" * is_flanged, (profile.tube(outside, bore - 1),)
    return Reading("linear_bearing", name, profile.centred(), sizes, rooms=rooms, is_listed=fits).given(
        near("Bore, outside and length", tuple(sizes.values()), article.sizes(*sizes), plays, TELLING),
        supports("It has grooves for circlips, or a flange", SIGN, (grooves > 0).sum() >= 2 or (fits and is_flanged)),
        supports("It is drawn to the very size", HINT, misfit(tuple(sizes.values()), article.sizes(*sizes), 0.05) <= 1),
        within("Outside over bore", outside / bore, (1.3, 2.5)),
        within("Length over outside", profile.length / outside, (1.1, 3.2)),
    )


def housings(cluster: Cluster) -> Iterator[Guess]:
    """Made blocks look just the same, so only a catalogue's bore, outline and holes together tell one."""
    least, _, most = cluster.sizes
    if least < 8 or not 28 < most < 200 or not 2 <= len(cluster.holes) <= 40 or not cluster.axes:
        return
    profile = Profile.about(cluster, cluster.axes[0])
    # An open block's bore is no whole hole, and neither is the rounded top of a pillow block an edge.
    bore = min((each.diameter for each in profile.bores), default=0.0)
    height, width = sorted(np.ptp(profile.frame.local(cluster.points)[:, :2], axis=0).tolist())
    outline = width, height, profile.length
    plays = 0.5 + 0.025 * width, 1 + 0.05 * height, 1 + 0.2 * profile.length
    places = [each.center for each in (*profile.bolt_holes, *profile.cross_holes)]
    spacings = [float(np.abs(a - b)[:2].max()) for a, b in combinations(places, 2)] or [0.0]
    for table, kind in _HOUSINGS.items():
        article = min(
            articles(table),
            key=lambda each: (
                misfit(outline, each.sizes("width", "height", "length"), plays)
                + (abs(each.dimensions["inner_diameter"] - bore) > 0.3)
            ),
        )
        listed = article.sizes("width", "height", "length")
        if misfit(outline, listed, plays) > 2:
            continue
        spacing = min(spacings, key=lambda each: abs(each - article.dimensions["hole_spacing"]))
        fits = misfit((*outline, bore), (*listed, article.dimensions["inner_diameter"]), (*plays, 0.3)) <= 1
        sizes = {"inner_diameter": bore or article.dimensions["inner_diameter"], "length": profile.length}
        room = Room.tube(
            profile.frame, profile.low - 3, profile.high + 3, 0.95 * height, 0.9 * min(bore, listed[1] / 4)
        )
        yield Reading(
            kind, article.name if fits else "", profile.centred(), sizes, rooms=(room,), is_listed=fits
        ).given(
            near("Its outline", outline, listed, plays, SIGN),
            near("Its bore", (bore,), article.sizes("inner_diameter"), 0.2, SIGN),
            near("The spacing of its holes", (spacing,), article.sizes("hole_spacing"), 0.6, SIGN),
            opposes("It is turned, and no block", TELLING, table == "bush_block" and profile.is_turned),
        )
