"""Thumb screws: a wide disc to turn by hand, perhaps on a collar, and a shank of a thread's size."""

from __future__ import annotations

from collections.abc import Iterator

from ...data import fasteners
from ...data.weights import DECISIVE, SIGN
from ...model.parts import StandardPart
from ...shapes.profile import TurnedProfile
from ...weighing.cues import supports, within
from .. import sizing
from ..verdict import BY_PLAIN_SHAPE, listed, weighed

_LEAST_KNURL_FACES = 40


def thumb_screw(profile: TurnedProfile) -> Iterator[StandardPart]:
    slim = [run for run in profile.outer_runs if 0.2 < run.radius / profile.radius < 0.34 and profile.is_round(run)]
    if profile.is_through or profile.flats or not slim:
        return
    radius = max(slim, key=lambda run: run.length).radius
    if profile.station_where(profile.crests > 0.97 * profile.radius) > profile.length / 2:
        profile = profile.flipped
    neck = profile.station_where(profile.crests > 1.4 * radius, last=True)
    knurl = [zone for zone in profile.details if zone.inner > 0.85 * profile.radius]
    modelled, length = profile.thread(external=True), profile.length - neck
    sized = sizing.thread_for(2 * radius, True, modelled, lambda thread: abs(profile.radius / thread.major - 2), length)
    if not sized or not sized.is_exact or len(profile.details) - len(knurl) > 3:
        return
    measured = {"head_diameter": 2 * profile.radius, "head_height": neck}
    rows = [row for row in fasteners.sizes("screw") if row.drive == "knurl" and row.name == sized.thread.size]
    row, knurled = sizing.best_row(rows, measured), len(knurl) >= _LEAST_KNURL_FACES
    # A smooth disc on a stem is a knob or a foot, unless it has a standard's sizes.
    if not (knurled or (row and not knurl)):
        return
    cues = (
        supports("It has a wide head to turn by hand", BY_PLAIN_SHAPE),
        supports("The head is knurled", SIGN, knurled),
        listed(row) if knurled else None,
        within("Head's height over the diameter", neck / sized.thread.major, (0.65, 2.7), DECISIVE),
        within("Length over diameter", length / sized.thread.major, (1, 10), DECISIVE),
    )
    thread = profile.thread_zones(radius, external=True)
    seat = [p for p in profile.zones if p.turned and p.forward > 0.95 and abs(p.high - neck) < 0.2 * radius]
    yield weighed(
        profile,
        "screw",
        "other",
        {"length": length, **measured},
        cues,
        start=neck,
        standard=row.standard if row and sized.has_standard_pitch else None,
        form="thumb screw",
        sized=sized,
        span=(neck, profile.length),
        faces={"under_head": seat, "thread": thread, "drive": knurl},
        head="cylindrical",
        drive="none",
        tip="flat",
    )
