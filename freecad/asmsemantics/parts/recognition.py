"""Put one shape to every rule."""

from __future__ import annotations

from dataclasses import dataclass

from ..geometry.frames import Frame
from ..geometry.solid import Solid
from ..model.parts import StandardPart
from ..shapes.description import shape_of
from ..shapes.meridians import CLOSE
from ..shapes.profile import TurnedProfile
from . import rules
from .verdict import LIKELY

# A gear of 400 teeth has fewer.
_MOST_FACES = 4000
_FAINTEST = 0.08  # a reading with more against it than for it is no alternative
# A ring may have a filling slot or an oil hole.
_MOST_STRAY_FACES = 4


@dataclass(frozen=True, eq=False)
class RoundShape:
    """What a round solid fills, for finding the pieces of a bearing or a rivet."""

    frame: Frame  # at its first end
    length: float
    radius: float  # the greatest
    seat: float  # the radius that it has for most of its length
    bore: float  # the least radius; 0 where it is not hollow
    plain: bool  # it has no holes, flats or teeth
    races: tuple[bool, bool]  # whether a groove runs round its bore, and round its outside


@dataclass(frozen=True, eq=False)
class Recognition:
    readings: tuple[StandardPart, ...] = ()  # the likeliest first
    round: RoundShape | None = None

    @property
    def verdict(self) -> StandardPart | None:
        return self.readings[0] if self.readings and self.readings[0].confidence >= LIKELY else None

    @property
    def alternatives(self) -> tuple[StandardPart, ...]:
        return self.readings[1:] if self.verdict else self.readings


def recognise(solid: Solid) -> Recognition:
    if len(solid.faces) > _MOST_FACES:
        return Recognition()
    readings = [reading for rule in rules.WITHOUT_AN_AXIS for reading in rule(solid)]
    shape = None
    for axis in shape_of(solid).axes:
        if any(reading.confidence >= LIKELY for reading in readings):
            break
        profile = shape_of(solid).profile_about(axis)
        readings += [reading for rule in rules.ABOUT_AN_AXIS for reading in rule(profile)]
        shape = shape or _round(profile)
    best: dict[tuple[str, str | None], StandardPart] = {}
    for reading in sorted(readings, key=lambda reading: -reading.confidence):
        if reading.confidence >= _FAINTEST:
            best.setdefault((reading.category, reading.subtype), reading)
    return Recognition(tuple(best.values()), shape)


def _round(profile: TurnedProfile) -> RoundShape | None:
    if not any(zone.turned and zone.outer > profile.radius - CLOSE for zone in profile.zones):
        return None
    middle = profile.between(0.3 * profile.length, 0.7 * profile.length)
    if not middle.any():  # a sliver
        return None
    bore = profile.least_radius if profile.is_through else 0.0
    races = profile.bore[middle].max() > bore + 5 * CLOSE, profile.outside[middle].min() < profile.radius - 5 * CLOSE
    seat = max(profile.outer_runs, key=lambda run: run.length).radius if profile.outer_runs else profile.radius
    plain = sum(zone.height > 0.05 * profile.length for zone in profile.features) <= _MOST_STRAY_FACES
    return RoundShape(
        profile.frame, profile.length, profile.radius, seat, bore, plain, (bool(races[0]), bool(races[1]))
    )
