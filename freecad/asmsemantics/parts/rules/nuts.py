"""Nuts: flats for a spanner round a bore of a thread's size."""

from __future__ import annotations

from collections.abc import Iterator

from ...data import fasteners
from ...data.fasteners import Size
from ...data.threads import Thread
from ...model.parts import StandardPart
from ...model.verdicts import Evidence
from ...shapes.meridians import CLOSE
from ...shapes.outline import Run
from ...shapes.profile import Flats, TurnedProfile
from .. import sizing
from ..verdict import CERTAIN, CLEAR, LIKELY, POSSIBLE, ratio, verdict

# Heights over the thread's diameter. A taller hexagon is a coupling nut or a standoff.
_TALLEST = {"hex": 1.55, "square": 1.1, "flange": 1.6, "nyloc": 1.9, "cap": 2.6, "other": 1.7}
_TALLEST_COUPLING = 3.6
_LEAST_COUPLING_THREAD = 6.0
_TALLEST_WASHER_FACE = 0.52  # mm, up to M6 by ISO 4032. On larger nuts it is under a tenth of the height.


def nut(profile: TurnedProfile) -> Iterator[StandardPart]:
    if not profile.flats or not (profile.bore_runs or profile.thread(external=False)) or profile.thread(external=True):
        return
    if _is_upside_down(profile, profile.flats):
        profile = profile.flipped
    flats, modelled = profile.flats, profile.thread(external=False)
    if not flats or not profile.bore_runs:
        return
    bore = profile.main_bore
    if not (subtype := _subtype(profile, flats)) or not _runs_through_it(profile, flats, bore):
        return
    measured = {"width_across_flats": flats.across, "height": profile.length}
    if subtype == "flange":
        measured["flange_diameter"] = 2 * profile.radius
    rows = _rows_with(flats)
    alike = [row for row in rows if row.subtype == subtype]
    # Every kind of nut has much the same spanner size, so that counts even where the height fits no standard.
    by_width = sizing.catalogue_doubt(rows, {"width_across_flats": flats.across})
    by_all = sizing.catalogue_doubt(alike, measured)

    def doubt(thread: Thread) -> float:
        return by_width(thread) + by_all(thread) / 2 + sizing.system_doubt(thread, flats.across)

    sized = sizing.thread_for(2 * bore.radius, False, modelled, doubt)
    if not sized or not (proportions := _proportions(profile, flats, sized.thread.major)):
        return
    row = sizing.best_row((row for row in alike if row.name == sized.thread.size), measured)
    has_usual_spanner = by_width(sized.thread) <= 1
    confidence = CERTAIN if row else _confidence_without_a_standard(profile, flats, subtype, sized, has_usual_spanner)
    yield verdict(
        profile,
        "nut",
        subtype,
        {**measured, "head_height": flats.high - flats.low},
        confidence,
        (Evidence("It has flats round a bore", flats.sides, "4 or 6"), *proportions),
        standard=row.standard if row and sized.has_standard_pitch else None,
        sized=sized,
        span=(0.0, profile.length if profile.is_through else bore.high),
        faces={
            "thread": profile.thread_zones(bore.radius, external=False),
            "bore": profile.turned_at(bore.radius, outward=False),
            "drive": flats.zones,
            "seat": [zone for zone in profile.zones if zone.forward < -0.99 and zone.low < 0.02 * profile.length],
        },
        drive="hex" if flats.sides == 6 else "square",
        form=_form(profile, flats, subtype, sized.thread.major),
    )


def _rows_with(flats: Flats) -> list[Size]:
    """The catalogue's nuts that have as many flats."""
    rows = (row for row in fasteners.sizes("nut") if "width_across_flats" in row.dimensions)
    return [row for row in rows if ("square" in (row.subtype, row.drive)) == (flats.sides == 4)]


def _form(profile: TurnedProfile, flats: Flats, subtype: str, nominal: float) -> str | None:
    if subtype == "other":
        return "weld nut" if _has_weld_points(profile, flats) else "castle nut" if len(profile.details) >= 12 else None
    return "coupling nut" if subtype == "hex" and profile.length > _TALLEST["hex"] * nominal else None


def _runs_through_it(profile: TurnedProfile, flats: Flats, bore: Run) -> bool:
    """Whether the bore and the flats are the part's main features, and not those of a fitting's end."""
    has_narrower_bore = profile.is_through and profile.least_radius < 0.72 * bore.radius
    return not has_narrower_bore and min(bore.length, flats.high - flats.low) >= 0.25 * profile.length


def _proportions(profile: TurnedProfile, flats: Flats, nominal: float) -> tuple[Evidence, Evidence] | None:
    spread = ratio("Width across flats over the thread's diameter", flats.across / nominal, 1.3, 2.7)
    # A thinner square is a clamping plate.
    thinnest = 0.25 if flats.sides == 6 else 0.35
    height = ratio("Height over the thread's diameter", profile.length / nominal, thinnest, _TALLEST_COUPLING)
    return (spread, height) if spread and height else None


def _confidence_without_a_standard(
    profile: TurnedProfile, flats: Flats, subtype: str, sized: sizing.Sized, has_usual_spanner: bool
) -> float:
    nominal = sized.thread.major
    if profile.length > _TALLEST[subtype] * nominal:
        # A hexagon spacer has a clearance hole.
        is_coupling = has_usual_spanner and sized.is_exact and subtype == "hex" and nominal >= _LEAST_COUPLING_THREAD
        return LIKELY if is_coupling else POSSIBLE
    if has_usual_spanner or sized.modelled:
        return CLEAR
    return LIKELY if sized.is_exact and flats.across < (2.1 if flats.sides == 6 else 1.9) * nominal else POSSIBLE


def _is_upside_down(profile: TurnedProfile, flats: Flats) -> bool:
    """Whether the seat is at the far end. A nut stands on its flange, or on the end away from its dome or collar."""
    if profile.radius > 1.05 * flats.corner_radius:
        return profile.station_where(profile.outside > 0.99 * profile.outside.max()) > profile.length / 2
    if not profile.is_through:
        return profile.bore_runs[0].low > profile.length - profile.bore_runs[-1].high if profile.bore_runs else False
    return flats.low > profile.length - flats.high + 0.02 * profile.length


def _subtype(profile: TurnedProfile, flats: Flats) -> str | None:
    flanged = profile.radius > 1.05 * flats.corner_radius
    # Serrations under a flange and marks on a face are shallow.
    details = [zone for zone in profile.details if zone.height > 0.12 * profile.length]
    if _has_weld_points(profile, flats):
        return "other"
    if details:
        castellated = len(details) >= 12 and all(zone.low > 0.45 * profile.length for zone in details)
        return "other" if castellated else None
    if not profile.is_through:
        return "cap" if flats.sides == 6 else None
    if flanged:
        return "flange" if flats.sides == 6 and profile.radius < 1.3 * flats.across else None
    if flats.low > 0.2 * profile.length:
        return None
    if flats.sides == 4:
        return "square"
    return _by_collar(profile, flats)


def _by_collar(profile: TurnedProfile, flats: Flats) -> str | None:
    """The kind of a hexagon nut, by what stands on its flats."""
    collar, rise = profile.outside[profile.stations > flats.high], 1 - flats.high / profile.length
    if rise < 0.1 or (rise * profile.length < _TALLEST_WASHER_FACE and collar.mean() > 0.37 * flats.across):
        return "hex"
    # A longer or narrower collar is a fitting's threaded end.
    short = profile.length - flats.high < 1.5 * flats.high
    crown = [zone for zone in profile.zones if zone.turned and zone.outward > 0.05 and zone.high > flats.high + CLOSE]
    spherical = all(zone.kind == "sphere" for zone in crown)
    if short and collar.mean() > 0.37 * flats.across:
        return "hex" if spherical else "nyloc"
    return "other" if rise < 0.22 else None


def _has_weld_points(profile: TurnedProfile, flats: Flats) -> bool:
    """Whether a nut has three or four low studs at the corners of one face, and nothing else."""
    backs = [zone for zone in profile.features if zone.outward < -0.3 and zone.inner > 0.35 * flats.across]
    studs = [*backs, *profile.details]
    at_end = all(p.high < 0.3 * profile.length for p in studs) or all(p.low > 0.7 * profile.length for p in studs)
    return (
        at_end and len(backs) in (3, 4) and len(profile.details) <= 16 and profile.radius < 1.05 * flats.corner_radius
    )
