"""Pins: plain, holed for a puller, tapered, rolled from sheet, or with a head."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from typing import Literal

import numpy as np

from ...data import fasteners
from ...data.fasteners import Size
from ...data.threads import INCH
from ...data.weights import DECISIVE, HINT, SIGN, TELLING
from ...geometry.figures import is_inch_figure, is_multiple
from ...model.parts import StandardPart
from ...shapes.meridians import CLOSE
from ...shapes.outline import Run
from ...shapes.profile import TurnedProfile, stretches
from ...weighing.cues import Cue, misfit, opposes, supports, within
from .. import heads, sizing
from ..verdict import BY_A_RESEMBLANCE, BY_FEATURES, BY_PLAIN_SHAPE, REMOTE, listed, weighed

_OVERSIZE = 0.03  # mm, of a dowel
_SLENDER = "Length over diameter"


def plain_rod(profile: TurnedProfile) -> Run | None:
    """The cylinder of a profile that is one, but for the shape of its ends."""
    full = profile.crests > profile.radius - CLOSE
    if profile.is_through or not full.any():
        return None
    run = Run(profile.station_where(full), profile.station_where(full, last=True), profile.radius)
    ends = max(run.low, profile.length - run.high)
    stepped = any(
        other.radius < 0.93 * profile.radius and other.length > 0.1 * profile.radius for other in profile.outer_runs
    )
    whole = full[profile.between(run.low + CLOSE, run.high - CLOSE)].all()
    is_plain = whole and profile.is_round(run) and not stepped
    return run if is_plain and ends < 1.3 * profile.radius and run.length > 0.4 * profile.length else None


def solid_pin(profile: TurnedProfile) -> Iterator[StandardPart]:
    # A pin for a blind hole has a flat or a groove along it, to let the air out.
    vented = len(profile.details) <= 2 and all(
        zone.inner > 0.85 * profile.radius and zone.height > 0.7 * profile.length for zone in profile.details
    )
    if not vented or profile.flats or profile.thread(external=True) or not (rod := plain_rod(profile)):
        return
    diameter, subtype = 2 * profile.radius, "cylindrical"
    dimensions = {"nominal_diameter": diameter, "length": profile.length}
    if not 1 <= profile.length / diameter <= 60:
        return
    if profile.bore_runs:
        if not (hole := _pullers_hole(profile)):
            return
        (profile, sizes), subtype = hole, "holed"
        dimensions |= sizes
    row, is_chamfered = _row(subtype, None, diameter, _OVERSIZE), rod.length < profile.length - CLOSE
    cues = (
        supports(
            "It is a cylinder with a puller's hole in one end" if profile.bore_runs else "It is a plain cylinder", SIGN
        ),
        supports("Pins are made in its diameter", SIGN, row),
        supports("Its length is a round figure", HINT, sizing.is_round_figure(profile.length)),
        supports("Its ends are chamfered", HINT, is_chamfered),
        # A longer one is a shaft. Wires and connectors' leads are thin cylinders too, but have no chamfers.
        within(_SLENDER, profile.length / diameter, (1.6, 12), SIGN),
        within("Its diameter", diameter, (0.5 if is_chamfered else 1.5, 30), SIGN, "mm"),
    )
    yield _pin(profile, subtype, dimensions, cues, row)


def _pullers_hole(profile: TurnedProfile) -> tuple[TurnedProfile, dict[str, float]] | None:
    """The profile with its tapped hole first, and that hole's dimensions."""
    if profile.bore_runs[0].low > profile.length - profile.bore_runs[-1].high:
        profile = profile.flipped
    hole, diameter = profile.main_bore, 2 * profile.radius

    def doubt(thread: sizing.Thread) -> float:
        return abs(thread.major / diameter - 0.62) * 5

    sized = sizing.thread_for(2 * hole.radius, False, profile.thread(external=False), doubt)
    if not sized or not 0.35 < sized.thread.major / diameter < 0.8 or profile.bore_runs[-1].high > 0.8 * profile.length:
        return None
    return profile, {"hole_nominal_diameter": sized.thread.major, "hole_depth": hole.high}


def grooved_pin(profile: TurnedProfile) -> Iterator[StandardPart]:
    """Three grooves pressed along a pin throw up ridges, which hold it in a drilled hole."""
    if profile.is_through or profile.flats or profile.threads or not 3 <= len(profile.details) <= 15:
        return
    head = heads.find(profile)
    if not (head or plain_rod(profile)):
        return
    diameter = head.shank_diameter if head else 2 * profile.radius
    shallow = all(0.33 * diameter < zone.inner and zone.outer < 0.56 * diameter for zone in profile.details)
    if not shallow or max(zone.height for zone in profile.details) < 0.2 * profile.length:
        return
    grooved = np.isfinite(profile.plan(profile.details)[0])
    threefold = (grooved != np.roll(grooved, len(grooved) // 3)).mean() < 0.03
    if threefold and grooved.mean() < 0.3 and stretches(grooved) == 3:
        dimensions = {"nominal_diameter": diameter, "length": profile.length}
        dimensions |= {"head_diameter": head.diameter} if head else {}
        slender = within(_SLENDER, profile.length / diameter, (1.3, 15), DECISIVE)
        cues = (supports("It has three grooves along it", BY_FEATURES), slender)
        yield _pin(head.profile if head else profile, "other", dimensions, cues, form="grooved pin")


def taper_pin(profile: TurnedProfile) -> Iterator[StandardPart]:
    cones = [
        p for p in profile.zones if p.turned and p.kind == "cone" and p.outward > 0 and p.height > 0.35 * profile.length
    ]
    if profile.details or profile.is_through or not cones:
        return
    cone = cones[0]
    small_end, large_end = (profile.length - cone.high, cone.low)[:: 1 if cone.forward > 0 else -1]
    # A pin for a blind hole has a thread in or on its large end, to pull it by.
    if small_end > profile.radius or large_end > 8 * profile.radius or cone.outer < 0.98 * profile.radius:
        return
    pulled_by = "hole" if profile.bore_runs else "stud" if large_end > profile.radius else None
    diameter = 2 * (cone.inner - (cone.outer - cone.inner) * small_end / cone.height)
    row = _row("taper", pulled_by, diameter, 0.04 + 0.004 * diameter) or _row("taper", pulled_by, 2 * cone.inner, 0.03)
    taper = cone.height / (2 * (cone.outer - cone.inner) + 1e-9)
    cues = (
        supports("It is a slender cone", BY_FEATURES),
        within("Length over the change in diameter", taper, (45, 55), DECISIVE),
        within("The cone's length over its diameter", cone.height / (2 * profile.radius), (1.4, math.inf), DECISIVE),
        listed(row if abs(taper - 50) < 5 else None),
    )
    form = {"hole": "taper pin with a tapped hole", "stud": "taper pin with a threaded end", None: None}[pulled_by]
    dimensions = {"nominal_diameter": diameter, "length": profile.length}
    yield _pin(profile if cone.forward > 0 else profile.flipped, "taper", dimensions, cues, row, form)


def _rolled(profile: TurnedProfile) -> Literal["coiled", "slit"] | None:
    """How a tube is rolled from sheet, if it is."""
    edges = [zone for zone in profile.features if zone.height > 0.6 * profile.length]
    is_tube = profile.is_through and not profile.flats and not profile.threads and profile.length >= 2 * profile.radius
    if not is_tube or len(edges) < 2:
        return None
    share = profile.solid.volume / (math.pi * (profile.radius**2 - profile.least_radius**2) * profile.length)
    if any(zone.wrap > 6 for zone in edges):
        return "coiled" if share >= 0.45 else None
    is_slit = len(profile.split_ends) >= 2 and len(profile.features) <= 12 and share >= 0.7
    return "slit" if is_slit and np.isnan(profile.plan(profile.zones)[1]).mean() < 0.2 else None


def spring_pin(profile: TurnedProfile) -> Iterator[StandardPart]:
    if not (rolled := _rolled(profile)):
        return
    coiled = rolled == "coiled"
    diameter, wall = 2 * float(np.median(profile.outside)), profile.radius - profile.least_radius
    sizes = _spring_sizes(diameter, None if coiled else wall, profile.length)
    size = next(iter(sizes), None)
    dimensions = {"nominal_diameter": size.dimensions["nominal_diameter"] if size else diameter}
    dimensions |= {"length": profile.length} | ({} if coiled else {"thickness": wall})
    row = sizing.best_row([size], dimensions) if size else None
    cues = (
        supports("It is a coil of sheet" if coiled else "It is a tube with a slit along it", BY_PLAIN_SHAPE),
        listed(row, BY_PLAIN_SHAPE),
        # A short one is a wrapped bush.
        within(_SLENDER, profile.length / diameter, (1.2 if row else 2, 25), DECISIVE),
        within("Wall over diameter", wall / diameter, (0.06, 0.37 if coiled else 0.25), DECISIVE),
        within("Its diameter", diameter, (0, 51), DECISIVE, "mm"),
    )
    form = "coiled spring pin" if coiled else None
    # Libraries chamfer the ends and may draw the free diameter: a free 4.5 is just like a fitted 5.
    is_chamfered = profile.outside[0] < profile.radius - 5 * CLOSE
    drawn_free = ((r, (r.dimensions["free_diameter"], r.dimensions["thickness"])) for r in sizes[1:])
    free = [other for other, figures in drawn_free if misfit((diameter, wall), figures, 0.03) <= 1]
    if row and free and is_chamfered:
        row, form = None, f"spring pin ({free[0].name} if drawn free)"
    yield _pin(profile, "spring", dimensions, cues, row, form)


def _spring_sizes(diameter: float, wall: float | None, length: float) -> list[Size]:
    """The likeliest first. A spring pin is drawn anywhere from its hole's diameter to its larger free one."""

    def doubt(row: Size) -> float:
        nominal, free, thickness = (row.dimensions[n] for n in ("nominal_diameter", "free_diameter", "thickness"))
        # 1/8 inch is an oversize 3 mm, so the length tells the system.
        system = TELLING * (row.standard.startswith("ASME") != is_inch_figure(length))
        by_wall = min(abs(wall / thickness - 1) * 10, TELLING) if wall else 0.0
        return system + by_wall + min(20 * abs(diameter / nominal - 1), 20 * abs(diameter / free - 1) + 0.01)

    rows = (
        row
        for row in fasteners.sizes("pin")
        if row.subtype == "spring"
        and row.dimensions["nominal_diameter"] - 0.05 <= diameter <= row.dimensions["free_diameter"] + 0.15
    )
    return sorted(rows, key=doubt)


def clevis_pin(profile: TurnedProfile) -> Iterator[StandardPart]:
    if profile.flats or profile.is_through or len(profile.details) > 3 or profile.threads:
        return
    if (
        not (head := heads.find(profile))
        or head.shape not in ("cylindrical", "pan")
        or head.length <= head.shank_diameter
    ):
        return
    profile, diameter = head.profile, head.shank_diameter
    holed = [zone for zone in profile.details if zone.low > profile.length - 1.6 * diameter and zone.face.sense < 0]
    near_tip = profile.between(profile.length - diameter, profile.length - 0.15 * diameter)
    sunk = (profile.outside < 0.45 * diameter) & (np.maximum.accumulate(profile.outside[::-1])[::-1] > 0.49 * diameter)
    grooved = bool((sunk & near_tip).any())
    full = all(run.radius > 0.49 * diameter or (grooved and run.length < 0.3 * diameter) for run in head.shank)
    if full and len(holed) == len(profile.details) and (holed or head.shape == "cylindrical"):
        cues = (
            supports("It has a plain head", SIGN),
            supports("It has a cross hole or a groove near its tip", TELLING, grooved or holed),
            within("Head over shank, in width", head.diameter / diameter, (1.2, 2), DECISIVE),
            within("Head's height over the diameter", head.neck / diameter, (0.1, 1.05), DECISIVE),
        )
        dimensions = {"nominal_diameter": diameter, "length": profile.length, "head_diameter": head.diameter}
        yield _pin(profile, "other", dimensions, cues, form="clevis pin")


def headless_clevis_pin(profile: TurnedProfile) -> Iterator[StandardPart]:
    """A clevis pin without a head has a split pin's hole near each end."""
    diameter = 2 * profile.radius
    holes = [zone for zone in profile.details if zone.face.sense < 0 and zone.height < 0.4 * diameter]
    # Each hole may have its mouths chamfered.
    if len(holes) not in (2, 6) or len(holes) != len(profile.details) or profile.threads or not plain_rod(profile):
        return
    first, last = min(zone.high for zone in holes), profile.length - max(zone.low for zone in holes)
    if abs(first - last) < 0.05 * diameter and first < diameter:
        cues = (
            supports("It is a cylinder with a cross hole near each end", BY_PLAIN_SHAPE),
            within(_SLENDER, profile.length / diameter, (1.8, 12), DECISIVE),
            opposes("Its diameter is an odd figure", BY_A_RESEMBLANCE, not sizing.is_round_figure(diameter)),
        )
        dimensions = {"nominal_diameter": diameter, "length": profile.length}
        yield _pin(profile, "other", dimensions, cues, form="headless clevis pin")


def _row(subtype: str, pulled_by: str | None, diameter: float, play: float) -> Size | None:
    rows = (row for row in fasteners.sizes("pin") if (row.subtype, row.drive) == (subtype, pulled_by))
    return next((row for row in rows if abs(row.dimensions["nominal_diameter"] - diameter) <= play + 1e-6), None)


def _is_listed_length(row: Size, length: float) -> bool:
    """Metric pins come in whole millimetres up to 6, in even ones up to 36, and in fives."""
    steps = (
        (INCH / 16,) if row.standard.startswith("ASME") else (1,) if length < 6.5 else (2, 5) if length < 37 else (5,)
    )
    return length < row.longest + 0.5 and any(is_multiple(length, step, 0.05) for step in steps)


def _pin(
    profile: TurnedProfile,
    subtype: str,
    dimensions: dict[str, float],
    cues: Iterable[Cue | None],
    row: Size | None = None,
    form: str | None = None,
) -> StandardPart:
    drawn, named = 2 * float(np.median(profile.outside)) if subtype == "spring" else dimensions["nominal_diameter"], {}
    if row:
        dimensions = dimensions | {"nominal_diameter": row.dimensions["nominal_diameter"]}
    if row and _is_listed_length(row, profile.length):
        length = fasteners.inch_text if row.standard.startswith("ASME") else fasteners.millimetre_text
        named = {"standard": row.standard, "size": f"{row.name}x{length(profile.length)}"}
    shank = [zone for zone in profile.zones if zone.outward > 0.99 and zone.height > 0.3 * profile.length]
    details = {"faces": {"shank": shank}, "drawn_diameter": drawn, "form": form, **named}
    return weighed(profile, "pin", subtype, dimensions, cues, REMOTE * (subtype in ("cylindrical", "holed")), **details)
