"""Nuts that no spanner takes: they are held by a sheet, by wood, by a pocket or by hand."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from ...data import fasteners
from ...data.weights import DECISIVE, SIGN
from ...geometry.lines import openings
from ...model.parts import StandardPart
from ...shapes.meridians import CLOSE
from ...shapes.outline import Run
from ...shapes.profile import TurnedProfile, stretches
from ...weighing.cues import Cue, supports, within
from .. import sizing
from ..sizing import Sized
from ..verdict import BY_A_RESEMBLANCE, BY_FEATURES, BY_PLAIN_SHAPE, listed, weighed

_LONGEST_SPIGOT = 3.2  # mm, for the thickest sheet
_SPREAD = "Outside over the thread's diameter"


def plate_nut(profile: TurnedProfile) -> Iterator[StandardPart]:
    """A plate nut is a small block with one hole. Only a screw that ends in it can make it a nut."""
    sides = [zone for zone in profile.features if zone.kind == "plane" and abs(zone.forward) < 0.01]
    if not profile.is_through or len(profile.bore_runs) != 1 or not len(sides) == len(profile.features) == 4:
        return
    bore = profile.bore_runs[0]
    is_small = 1.8 <= profile.radius / bore.radius <= 4.5 and profile.length < 2.4 * bore.radius
    if is_small and not profile.flats and (sized := _thread(profile, bore)):
        sizes = {"width_across_flats": 2 * min(zone.inner for zone in sides), "height": profile.length}
        faces = {"thread": profile.turned_at(bore.radius, outward=False), "drive": sides}
        cues, span = [supports("It is a small block round one hole", BY_A_RESEMBLANCE)], (0.0, profile.length)
        yield weighed(profile, "nut", "other", sizes, cues, sized=sized, span=span, faces=faces)


def clinch_nut(profile: TurnedProfile) -> Iterator[StandardPart]:
    """A clinch nut is round, with a short spigot that is pressed into sheet."""
    if not _is_sleeve(profile):
        return
    head, bore = max(profile.outer_runs, key=lambda run: run.radius), profile.main_bore
    if not profile.is_round(head) or head.length < 0.4 * profile.length:
        return
    if head.low < profile.length - head.high:
        profile, head = profile.flipped, head.reversed(profile.length)
    knurl, spigot = profile.details, profile.outside[profile.stations < head.low]
    is_serrated = len(knurl) >= 24 and all(z.high < head.low + CLOSE and z.inner > 1.15 * bore.radius for z in knurl)
    # The sheet flows into an undercut. Libraries draw that, and leave the serrations out.
    is_undercut = (np.maximum.accumulate(spigot) - spigot).max(initial=0) > 2 * CLOSE and head.low < _LONGEST_SPIGOT
    if not (is_serrated if knurl else is_undercut and len(profile.outer_runs) >= 3):
        return
    # Their wall is about 1.4 mm and a sixth of the diameter.
    sized = _thread(profile, bore, lambda major: abs(2 * profile.radius - 1.33 * major - 2.8) / (0.2 * major))
    if sized:
        cues = (
            supports("It is a round nut with an undercut spigot", BY_PLAIN_SHAPE),
            supports("The spigot is serrated", SIGN, is_serrated),
            within(_SPREAD, 2 * profile.radius / sized.thread.major, (1.6, 3.1), DECISIVE),
            within("Height over outside", profile.length / (2 * profile.radius), (0.22, 0.6), DECISIVE),
        )
        yield _nut(profile, bore.radius, profile.length, sized, cues, "clinch nut")


def wing_nut(profile: TurnedProfile) -> Iterator[StandardPart]:
    """A wing nut is a threaded boss with two wings that rise beyond it."""
    if not profile.is_through or profile.flats or not profile.bore_runs or len(profile.features) < 6:
        return
    bore = min(profile.bore_runs, key=lambda run: run.radius)
    if bore.low > profile.length - bore.high:
        profile = profile.flipped
        bore = min(profile.bore_runs, key=lambda run: run.radius)
    if (
        bore.high > 0.75 * profile.length
        or bore.low > 0.15 * profile.length
        or profile.outside[0] > 0.6 * profile.radius
    ):
        return
    wings = np.nan_to_num(profile.plan(profile.zones)[1]) > 0.7 * profile.radius
    opposite = (wings != np.roll(wings, len(wings) // 2)).mean() < 0.02
    if not opposite or wings.mean() > 0.2 or stretches(wings) != 2:
        return
    if sized := _thread(profile, bore, lambda major: abs(profile.radius / major - 2.5)):
        rows = (row for row in fasteners.sizes("nut") if row.drive == "wings" and row.name == sized.thread.size)
        row = sizing.best_row(rows, {"span": 2 * profile.radius, "height": profile.length})
        cues = (
            supports("It is a boss with two wings", BY_PLAIN_SHAPE),
            listed(row),
            within("Span over the thread's diameter", 2 * profile.radius / sized.thread.major, (3.5, 7.5), DECISIVE),
            within("Height over span", profile.length / (2 * profile.radius), (0.35, 0.65), DECISIVE),
        )
        standard = row.standard if row and sized.has_standard_pitch else None
        yield _nut(profile, bore.radius, bore.high, sized, cues, "wing nut", standard)


def tee_nut(profile: TurnedProfile) -> Iterator[StandardPart]:
    """A T-nut for wood is a thin barrel on a flange of sheet, from which three or four prongs are bent up."""
    if not _is_sleeve(profile) or not 9 <= len(profile.features) <= 60:
        return
    # A hub with bolt holes has the same outline, and is far from sheet.
    if profile.solid.volume > 0.3 * np.pi * profile.radius**2 * profile.length:
        return
    if profile.outside[0] < profile.outside[-1]:
        profile = profile.flipped
    bore, barrel = profile.main_bore, profile.outer_runs[-1]
    prongs = tuple(p for p in profile.features if p.high > 0.35 * profile.length and p.inner > 1.15 * barrel.radius)
    if not prongs or barrel.radius > 0.55 * profile.radius or not (sized := _thread(profile, bore)):
        return
    points = np.concatenate([zone.points for zone in prongs])
    count = int(np.count_nonzero(openings(points[points[:, 2] > 0.9 * points[:, 2].max()]) > 0.6))
    if count in (3, 4):
        cues = (
            supports("It is a barrel on a flange with prongs", BY_FEATURES, value=count),
            within("Barrel over the thread's diameter", 2 * barrel.radius / sized.thread.major, (1, 1.45), DECISIVE),
            within(_SPREAD, 2 * profile.radius / sized.thread.major, (2.2, 4.5), DECISIVE),
        )
        yield _nut(profile.flipped, bore.radius, profile.length, sized, cues, "T-nut")


def rivet_nut(profile: TurnedProfile) -> Iterator[StandardPart]:
    """A rivet nut has a thin flange, then a thin wall that folds behind the sheet, then its thread."""
    if not _is_sleeve(profile) or len(profile.bore_runs) != 2:
        return
    if profile.bore_runs[0].radius < profile.bore_runs[1].radius:
        profile = profile.flipped
    if len(profile.bore_runs) != 2:
        return
    (fold, bore), body = profile.bore_runs, float(np.median(profile.outside))
    flange = profile.stations[profile.outside > 1.12 * body]
    if not len(flange) or flange[-1] > 0.2 * profile.length or any(p.inner < fold.radius for p in profile.details):
        return
    sized = _thread(profile, bore, lambda major: abs(2 * body - 1.15 * major - 1.8) / (0.2 * major))
    if sized and 2 * fold.radius >= sized.thread.major:
        major = sized.thread.major
        cues = (
            supports("It is a flanged sleeve with a thin wall before its thread", BY_PLAIN_SHAPE),
            within("That wall", body - fold.radius, (0.3, round(0.5 + 0.08 * major, 2)), DECISIVE, "mm"),
            within("Body over the thread's diameter", 2 * body / major, (1.2, 1.7), DECISIVE),
            within("Flange over body", profile.radius / body, (1.15, 1.65), DECISIVE),
            within("Length over the thread's diameter", profile.length / major, (1.7, 4), DECISIVE),
            within("The thin wall's share of the length", fold.length / profile.length, (0.3, 0.7), DECISIVE),
        )
        sizes, faces = (
            {"length": profile.length, "outer_diameter": 2 * body},
            {"thread": profile.thread_zones(bore.radius, external=False)},
        )
        span = bore.low, profile.length
        yield weighed(profile, "insert", None, sizes, cues, sized=sized, span=span, faces=faces, form="rivet nut")


def _is_sleeve(profile: TurnedProfile) -> bool:
    return profile.is_through and not profile.flats and bool(profile.bore_runs and profile.outer_runs)


def _thread(profile: TurnedProfile, bore: Run, doubt: Callable[[float], float] = lambda major: 0.0) -> Sized | None:
    """The thread that a bore is drawn for. `doubt` is of its nominal diameter."""
    sized = sizing.thread_for(2 * bore.radius, False, profile.thread(external=False), lambda each: doubt(each.major))
    return sized if sized and sized.is_exact else None


def _nut(
    profile: TurnedProfile,
    bore: float,
    depth: float,
    sized: Sized,
    cues: Iterable[Cue],
    form: str,
    standard: str | None = None,
) -> StandardPart:
    sizes, span, faces = (
        {"height": profile.length},
        (0.0, depth),
        {"thread": profile.thread_zones(bore, external=False)},
    )
    return weighed(
        profile, "nut", "other", sizes, cues, sized=sized, span=span, faces=faces, standard=standard, form=form
    )
