"""Rivets: a head without a drive on a plain shank, solid or hollow, as sold or as set."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ...data.weights import DECISIVE, HINT, SIGN, TELLING
from ...model.parts import StandardPart
from ...shapes.meridians import CLOSE
from ...shapes.outline import Run
from ...shapes.profile import TurnedProfile
from ...weighing.cues import Cue, supports, within
from .. import heads
from ..verdict import BY_A_RESEMBLANCE, BY_PLAIN_SHAPE, BY_PROPORTIONS, weighed

_BLIND_SIZES = (2.4, 3.0, 3.2, 4.0, 4.8, 5.0, 6.0, 6.4)  # ISO 15977
_THICKEST = 37.0  # ISO 1051 ends at 36
_SPREAD, _HEIGHT = "Head over shank, in width", "Head's height over the diameter"
_STRICT = 2 * DECISIVE  # any turned part with a head is much like a rivet, so its proportions count double


def set_rivet(profile: TurnedProfile) -> Iterator[StandardPart]:
    """A rivet that has been set has a head at each end."""
    if profile.features or not profile.outer_runs:
        return
    wide = [profile.crests > 1.15 * run.radius for run in profile.outer_runs]
    waists = [run for run, w in zip(profile.outer_runs, wide) if w[profile.stations < run.low].any()]
    waists = [run for run in waists if (profile.crests[profile.stations > run.high] > 1.15 * run.radius).any()]
    if len(waists) != 1:
        return
    shank = waists[0]
    first, last = (
        float(profile.crests[side].max()) for side in (profile.stations < shank.low, profile.stations > shank.high)
    )
    if last > first + CLOSE:
        profile, shank = profile.flipped, shank.reversed(profile.length)
    diameter = 2 * shank.radius
    formed = any(zone.kind in ("sphere", "torus", "cone", "freeform") for zone in profile.zones)
    # A hollow one could be a bobbin or an idler, unless one end is a bulge.
    is_blind = _is_blind(profile, diameter) and formed and abs(first - last) > CLOSE
    hollow = (supports("It has a blind rivet's size, bore and bulge", BY_PROPORTIONS, is_blind),)
    solid = (
        supports("Its heads are formed", BY_PROPORTIONS, formed, topic="heads"),
        supports("Its heads are narrow", BY_A_RESEMBLANCE, profile.radius < 2.2 * shank.radius, topic="heads"),
    )
    cues = (
        supports("It has a head at each end, and no drive", HINT if profile.is_through else BY_A_RESEMBLANCE),
        *(hollow if profile.is_through else solid),
        within(_SPREAD, profile.radius / shank.radius, (1.33, 2.7), _STRICT),
        within(_HEIGHT, max(shank.low, profile.length - shank.high) / diameter, (0.1, 1.05), _STRICT),
    )
    if diameter <= _THICKEST:
        yield _rivet(profile, shank, shank.low, cues)


def unset_rivet(profile: TurnedProfile) -> Iterator[StandardPart]:
    if profile.features or not (head := heads.find(profile)) or len(head.shank) > 1:
        return
    profile, diameter = head.profile, head.shank_diameter
    if diameter > _THICKEST or profile.threads:
        return
    is_formed = head.shape != "cylindrical"
    if profile.is_through:
        telling = supports(
            "It has a blind rivet's size and bore", BY_PROPORTIONS if is_formed else SIGN, _is_blind(profile, diameter)
        )
    elif is_formed:
        telling = supports("Its head is formed", TELLING if head.diameter < 2.3 * diameter else SIGN)
    else:
        is_drilled = profile.bore[-2] > 0.25 * diameter and head.neck < 0.4 * diameter
        telling = supports("Its tail is drilled for clinching", BY_PROPORTIONS, is_drilled)
    cues = (
        supports(f"It has a {head.shape.replace('_', ' ')} head without a drive", HINT),
        telling,
        within(_SPREAD, head.diameter / diameter, (1.4, 3.3), _STRICT),
        within(_HEIGHT, head.neck / diameter, (0.1, 0.95), _STRICT),
        within("Length over diameter", head.length / diameter, (0.8, 8), _STRICT),
    )
    yield _rivet(profile, head.shank[0], head.start, cues)


def blind_rivet_with_mandrel(profile: TurnedProfile) -> Iterator[StandardPart]:
    """A blind rivet as it is sold: the stem stands out of the head."""
    runs = [run for run in profile.outer_runs if run.radius < 0.7 * profile.radius and run.length > 1.6 * run.radius]
    if profile.features or profile.is_through or len(runs) != 2:
        return
    if runs[0].radius > runs[1].radius:
        profile = profile.flipped
        runs = [run.reversed(profile.length) for run in runs[::-1]]
    stem, shank = runs
    sized = any(abs(2 * shank.radius - size) < 0.09 for size in _BLIND_SIZES)
    if sized and stem.length > 4 * shank.radius and profile.radius < 3.3 * shank.radius:
        cues = (
            supports("A mandrel stands out of its head", BY_PLAIN_SHAPE),
            within("Stem over shank", stem.radius / shank.radius, (0.45, 0.72), _STRICT),
            within(_HEIGHT, (shank.low - stem.high) / (2 * shank.radius), (0.1, 0.5), _STRICT),
        )
        yield _rivet(profile, shank, shank.low, cues)


def _is_blind(profile: TurnedProfile, diameter: float) -> bool:
    return (
        any(abs(diameter - size) < 0.09 for size in _BLIND_SIZES) and 0.4 < 2 * profile.least_radius / diameter < 0.75
    )


def _rivet(profile: TurnedProfile, shank: Run, start: float, cues: Iterable[Cue]) -> StandardPart:
    dimensions = {"nominal_diameter": 2 * shank.radius, "length": profile.length, "head_diameter": 2 * profile.radius}
    dimensions["shank_length"] = profile.length - start
    seat = [p for p in profile.zones if p.forward > 0.4 and p.outer > shank.radius * 1.1 and p.high < shank.low + 0.3]
    return weighed(
        profile,
        "rivet",
        None,
        dimensions,
        cues,
        start=start,
        span=(shank.low, shank.high),
        faces={"under_head": seat, "shank": profile.turned_at(shank.radius, outward=True)},
        drawn_diameter=2 * shank.radius,
    )
