"""What a thing's neighbours say of it. They add cues, and give no verdicts."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..data.weights import DECISIVE, HINT, SIGN, TELLING
from ..geometry.frames import Frame
from ..geometry.lines import ROUGHLY, are_coaxial, are_parallel, distance_to_line
from ..model.assembly import Assembly, Component
from ..model.interfaces import Interface, Interfaces
from ..model.kinds import DRIVES, FASTENERS
from ..shapes.description import shape_key, shape_of
from ..weighing.cues import Cue, opposes, supports
from ..weighing.ranking import Ranking
from .reading import Guess, Reading
from .thing import Thing, ranked

# Of these kinds only a neighbour of one kind says anything.
_NEEDS: Mapping[str | None, str] = {
    "slot_nut": "extrusion",
    "gearbox": "motor",
    "pulley": "belt",
    "rail": "linear_bearing",
}
_SNUG = 0.3  # mm of play or of overlap, on the radius
_SOLDERED = 40.0  # mm³: of a chip or a resistor


class Surroundings:
    """What each component is taken for so far."""

    def __init__(self, assembly: Assembly, interfaces: Interfaces, thing_of: Mapping[str, Thing]) -> None:
        self.assembly, self.interfaces = assembly, interfaces
        self.thing_of = thing_of
        self._present = {thing.reading.kind for thing in self.thing_of.values()}
        self._open: dict[Ranking[Reading], list[Guess]] = {}
        self._rankings: dict[Hashable, Ranking[Reading]] = {}

    def kind_of(self, component: str) -> str | None:
        return self.thing_of[component].reading.kind if component in self.thing_of else None

    def weighed(self, thing: Thing) -> Thing:
        """With what its neighbours say."""
        ranking = thing.ranking
        if ranking not in self._open:
            self._open[ranking] = [guess for guess in ranking.hypotheses if self._may_matter(guess, ranking)]
        if not self._open[ranking]:
            return thing
        said = {
            each: tuple(_CUES[each.reading.kind](Situated(self, thing, each.reading))) for each in self._open[ranking]
        }
        key = ranking, *said.values()
        if key not in self._rankings:
            self._rankings[key] = ranked(guess.given(*said.get(guess, ())) for guess in ranking.hypotheses)
        return Thing(thing.components, self._rankings[key], thing.naming)

    def _may_matter(self, guess: Guess, ranking: Ranking[Reading]) -> bool:
        kind = guess.reading.kind
        needs = "rail" if kind == "linear_bearing" and "height" in guess.reading.dimensions else _NEEDS.get(kind)
        most = DECISIVE if kind == "lead_screw" else TELLING + HINT  # that the cues below can give
        return kind in _CUES and (not needs or needs in self._present) and guess.cost - most < ranking.best.cost


@dataclass(frozen=True, eq=False)
class Situated:
    """A reading of a thing, where that stands."""

    around: Surroundings
    thing: Thing
    reading: Reading

    @property
    def assembly(self) -> Assembly:
        return self.around.assembly

    @cached_property
    def frame(self) -> Frame:
        """Global."""
        assert self.reading.frame
        return self.thing.components[0].frame @ self.reading.frame

    def meetings(self) -> Iterator[tuple[Interface, str]]:
        """Its interfaces with other things, and the other component of each."""
        own = self.thing.ids
        for member in own:
            yield from (
                (row, other) for row in self.around.interfaces.of(member) if (other := row.other(member)) not in own
            )

    def neighbours(self, *kinds: str) -> list[Reading]:
        others = dict.fromkeys(other for _, other in self.meetings() if self.around.kind_of(other) in kinds)
        return [self.around.thing_of[other].placed for other in others]

    def in_line(self, *kinds: str) -> list[Reading]:
        frames = ((each, each.frame) for each in self.neighbours(*kinds) if each.frame)
        return [each for each, at in frames if are_coaxial(self.frame.origin, self.frame.axis, at.origin, at.axis, 1)]

    def fitted(self, inside: bool, diameter: float) -> list[Component]:
        """What lies snugly in it, or round it, at this diameter."""
        found = [
            other
            for row, other in self.meetings()
            if row.geometry == "cylinder"
            and row.radii
            and (row.components[row.inner or 0] == other) == inside
            and all(abs(radius - diameter / 2) < _SNUG for radius in row.radii)
        ]
        return [self.assembly[other] for other in dict.fromkeys(found)]


def _bearing(place: Situated) -> Iterator[Cue | None]:
    sizes = place.reading.dimensions
    if sizes.keys() >= {"inner_diameter", "outer_diameter"}:
        yield supports("It lies in a seat", HINT, place.fitted(False, sizes["outer_diameter"]))
        yield supports("It sits on a shaft", HINT, place.fitted(True, sizes["inner_diameter"]))


def _linear_bearing(place: Situated) -> Iterator[Cue | None]:
    sizes = place.reading.dimensions
    if "height" in sizes:
        rails = [rail for rail in place.neighbours("rail") if _straddles(place, rail)]
        yield supports("It straddles a rail, in a carriage's proportions", TELLING + HINT, rails)
    elif "inner_diameter" in sizes:
        rods = place.fitted(True, sizes["inner_diameter"])
        yield supports("It rides on a long rod", SIGN, any(rod.solid.size > 3 * sizes["length"] for rod in rods))


def _straddles(place: Situated, rail: Reading) -> bool:
    if not rail.frame or not are_parallel(rail.frame.axis, place.frame.axis) or "width" not in rail.dimensions:
        return False
    width, height, length = (place.reading.dimensions[name] for name in ("width", "height", "length"))
    is_astride = distance_to_line(place.frame.origin, rail.frame.origin, rail.frame.axis) < 0.6 * height
    return bool(is_astride) and 1.3 < width / rail.dimensions["width"] < 3.4 and length > 0.7 * width > 0.9 * height


def _rail(place: Situated) -> Iterator[Cue | None]:
    width = place.reading.dimensions.get("width", 0.0)
    riders = [
        each for each in place.neighbours("linear_bearing") if abs(each.dimensions.get("rail_width", 0) - width) < 1
    ]
    yield supports("A carriage rides on it", SIGN + HINT, riders)


def _lead_screw(place: Situated) -> Iterator[Cue | None]:
    yield supports("A lead nut runs on it", TELLING + HINT, place.in_line("lead_nut"), topic="nut")
    yield supports("A nut runs on it", SIGN, place.in_line("nut"), topic="nut")
    is_driven, sizes = place.in_line("coupling", *DRIVES), place.reading.dimensions
    yield supports("A motor or a coupling turns it", SIGN, is_driven)
    is_slender = sizes["length"] > 20 * sizes.get("nominal_diameter", math.inf)
    is_idle = is_driven and is_slender and not place.in_line("pulley", "gear") and not place.neighbours("key")
    yield supports("It is long, and turns no wheel", SIGN, is_idle, topic="nut")
    yield supports("It runs in a bearing", HINT, place.in_line("bearing", "pillow_block"))
    yield opposes("A ball bush rides on it", TELLING, place.in_line("linear_bearing"))


def _coupling(place: Situated) -> Iterator[Cue | None]:
    sizes = place.reading.dimensions
    bores = [sizes[name] for name in ("inner_diameter", "second_inner_diameter") if name in sizes]
    shafts = [shaft for bore in bores for shaft in place.fitted(True, bore)]
    sides = {bool(place.frame.local(shaft.center)[2] > 0) for shaft in shafts}
    yield supports("A shaft enters each end", SIGN, len(sides) == 2)


def _pulley(place: Situated) -> Iterator[Cue | None]:
    yield supports("A belt runs on it", HINT, place.neighbours("belt"))


def _belt(place: Situated) -> Iterator[Cue | None]:
    others = (place.around.thing_of[other] for _, other in place.meetings() if other in place.around.thing_of)
    guesses = (guess for thing in others for guess in thing.ranking.hypotheses)
    has_pulleys = any(guess.reading.kind == "pulley" and guess.cost <= -SIGN for guess in guesses)
    yield supports("It runs on pulleys, bought or made", SIGN + HINT, has_pulleys, topic="runs")
    wheels = [each for each in place.neighbours("bearing") if each.frame]
    yield supports(
        "It runs on bearings",
        HINT,
        any(are_parallel(each.frame.axis, place.frame.axis, ROUGHLY) for each in wheels if each.frame),
        topic="runs",
    )


def _gearbox(place: Situated) -> Iterator[Cue | None]:
    yield supports("A motor stands in line with it", SIGN, place.in_line("motor"))


def _rod_end(place: Situated) -> Iterator[Cue | None]:
    reach = 0.15 * place.reading.dimensions.get("outer_diameter", 0.0)
    near = (place.assembly[other] for _, other in place.meetings())
    balls = [each for each in near if math.dist(each.center, place.frame.origin) < reach]
    has_ball = any(face.kind in ("sphere", "torus", "freeform") for ball in balls for face in ball.solid.faces)
    yield supports("A ball lies in its eye", SIGN, has_ball, topic="ball")


def _slot_nut(place: Situated) -> Iterator[Cue | None]:
    center = place.thing.components[0].center
    is_inside = any(
        each.frame
        and (
            np.sort(np.abs(each.frame.local(center)[:2]))
            < np.array([each.dimensions.get(name, 0) for name in ("width", "height")]) / 2
        ).all()
        for each in place.neighbours("extrusion")
    )
    yield supports("It lies in an extrusion's slot", TELLING + HINT, is_inside)


def _board(place: Situated) -> Iterator[Cue | None]:
    board = place.thing.components[0]
    others = {other for row, other in place.meetings() if place.around.kind_of(other) not in (*FASTENERS, "standoff")}
    parts = [part for other in others if (part := place.assembly[other]).solid.size < 0.7 * board.solid.size]
    shapes = {shape_key(place.assembly, part.id) for part in parts}
    has_chips = sum(part.volume < _SOLDERED and not shape_of(part.solid).holes for part in parts) >= 2
    yield supports(
        "Small parts of several shapes stand on it", TELLING + HINT if has_chips else SIGN, len(shapes) >= 3, len(parts)
    )


_CUES: Mapping[str | None, Callable[[Situated], Iterator[Cue | None]]] = {
    "bearing": _bearing,
    "linear_bearing": _linear_bearing,
    "rail": _rail,
    "lead_screw": _lead_screw,
    "coupling": _coupling,
    "pulley": _pulley,
    "belt": _belt,
    "gearbox": _gearbox,
    "rod_end": _rod_end,
    "slot_nut": _slot_nut,
    "pcb": _board,
}
