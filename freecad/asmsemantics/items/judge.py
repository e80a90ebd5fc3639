"""Rank what some components could be as one thing."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Sequence

import numpy as np

from ..data.weights import DECISIVE, HINT, PRESUMPTION, SIGN, TELLING
from ..geometry.frames import Frame
from ..model.assembly import Component
from ..model.interfaces import Interfaces
from ..model.known import Known
from ..model.parts import StandardPart
from ..model.verdicts import Problem
from ..weighing.cues import Cue, opposes, supports
from ..weighing.ranking import Ranking
from .cluster import Cluster
from .names import Naming, with_features
from .reading import Guess, Reading
from .rules import RULES, stand_ins
from .thing import Thing, ranked
from .tree import Tree

MADE = Reading(None, "", source="made").given(supports("Parts are made unless something shows otherwise", PRESUMPTION))
# What a standard part's verdict weighs, from a confidence on. The least of them outweighs the presumption.
_VERDICT_WEIGHTS = (
    (0.95, DECISIVE + TELLING),
    (0.8, DECISIVE + 0.25),
    (0.6, PRESUMPTION + HINT),
    (0.0, PRESUMPTION + 0.1),
)
# These share their shapes with bought items: a ball bush, a pulley, a standoff, a lead screw.
_LOOKALIKES = ("bearing", "gear", "nut", "stud")
_NAMELESS = Naming()
_TOPIC = "items.rules"
_MOST_OF_ALL = 0.75
_MOST_FACES = 20_000


class Judge:
    def __init__(self, known: Known) -> None:
        self._known, self.assembly, self.parts = known, known.assembly, known.parts
        self.tree = Tree(known.assembly)
        self._volume = sum(each.volume for each in self.assembly)
        self.problems: list[Problem] = []
        self._custom = {name for decision in known.review.of_kind("standard_part") for name in decision.components}
        self._clusters: dict[Hashable, Cluster] = {}
        self._store, self._fresh = known.store, dict[str, list[Guess]]()
        self._stored = known.store.fetch(_TOPIC, self.assembly.by_shape)
        self._by_shape: dict[Cluster, list[Guess]] = {}
        self._rankings: dict[Hashable, Ranking[Reading]] = {}

    @property
    def interfaces(self) -> Interfaces:
        """A single solid is judged without them."""
        return self._known.interfaces

    def cluster(self, components: Sequence[Component]) -> Cluster:
        """One for all occurrences of the same solids in the same arrangement."""
        first = components[0]
        places = (first.frame.local(each.center).round(2).tobytes() for each in components[1:])
        key = (*(each.solid.key for each in components), *places) if components[1:] else first.solid.key
        if key not in self._clusters:
            self._clusters[key] = Cluster(components)
        return self._clusters[key]

    def alone(self, components: Sequence[Component], part: StandardPart | None = None) -> Thing:
        """By shape, names and tree. `part` is what the parts stage takes the whole for."""
        is_settled = components[0].id in self._custom
        is_settled |= bool(part and part.confidence > 0.95 and part.category not in _LOOKALIKES)
        cluster, naming = (
            self.cluster(components),
            _NAMELESS if is_settled else with_features(self.tree.naming(components), components[0].declared),
        )
        key = cluster, naming, part, is_settled
        if key not in self._rankings:
            guesses = [MADE, *([_standard(part, naming)] if part else ())]
            try:
                with np.errstate(all="ignore"):
                    guesses += [] if is_settled else self._bought(components, cluster, naming)
            except Exception as error:  # whatever a strange shape does to a rule, it must not cost the run
                message = f"{components[0].label} is not taken as bought, because a rule failed on it: {error!r}"
                self.problems.append(Problem("rule_failed", "items", tuple(each.id for each in components), message))
            self._rankings[key] = ranked(guesses)
        return Thing(tuple(components), self._rankings[key], naming)

    def _by_rules(self, cluster: Cluster) -> list[Guess]:
        key = cluster.key
        if key not in (stored := self._stored if cluster.is_single else self._store.fetch(_TOPIC, [key])):
            rules = RULES if cluster.face_count < _MOST_FACES else ()
            stored[key] = self._fresh[key] = [guess for rule in rules for guess in rule(cluster)]
        return stored[key]

    def _bought(self, components: Sequence[Component], cluster: Cluster, naming: Naming) -> list[Guess]:
        if cluster not in self._by_shape:
            self._by_shape[cluster] = self._by_rules(cluster)
        guesses = list(self._by_shape[cluster])
        offered = {guess.reading.kind for guess in guesses if guess.cost <= 0}
        named = dict.fromkeys(each.kind for each in naming.mentions if naming.is_called(each.kind))
        found = [stand_ins.stand_in(cluster, kind) for kind in named if kind not in offered]
        if not cluster.is_single:
            designed = self._as_designed(components)
            guesses = [
                guess if guess.reading.is_listed else guess.given(_unless_named(guess.reading, naming), *designed)
                for guess in guesses
            ]
            found += [stand_ins.unknown(cluster)]
            found = [guess.given(*self._as_one_product(components), *designed) for guess in found]
        return [guess.given(*naming.cues(guess.reading.kind)) for guess in (*guesses, *found)]

    def _as_designed(self, components: Sequence[Component]) -> tuple[Cue | None, ...]:
        """People design gearboxes, couplings and engines too, and call them so."""
        parts = Counter(part.category for each in components if (part := self.parts.verdicts.get(each.id)))
        is_all = sum(each.volume for each in components) > _MOST_OF_ALL * self._volume
        return (
            opposes("It is most of the assembly", DECISIVE, is_all),
            opposes("It has gears or nuts, which makers leave out", TELLING, max(parts["gear"], parts["nut"]) >= 2),
        )

    def _as_one_product(self, components: Sequence[Component]) -> tuple[Cue | None, ...]:
        """What tells a maker's model from a designer's subassembly, where no rule knows the shape."""
        own = {each.id for each in components}
        hidden = sum(all(own.issuperset(row.components) for row in self.interfaces.of(name)) for name in own)
        homes = [path for path in self.tree.namesakes(components) if len(self.tree.members[path]) == len(own)]
        is_one_object = any(self.tree.containers[path].is_one_object for path in homes)
        is_closed = len(own) >= 5 and hidden >= 0.4 * len(own)
        return (
            supports(
                "It is one object of many solids, of which others touch few",
                SIGN + HINT,
                is_one_object and is_closed,
                source="tree",
            ),
            opposes("It is no group of its own", DECISIVE, not homes, source="tree"),
            opposes("Other parts touch most of its pieces", HINT, not is_one_object and hidden < 0.25 * len(own)),
        )

    def keep(self) -> None:
        """Store what the rules made of each cluster, for the next run."""
        self._store.keep(_TOPIC, self._fresh)


def _unless_named(reading: Reading, naming: Naming) -> Cue | None:
    """A designer's gearbox or hub has the outline of many a bought thing."""
    is_known = naming.is_called(reading.kind)
    return opposes("It is several solids, with neither a catalogue's size nor a name", DECISIVE, not is_known)


def _standard(part: StandardPart, naming: Naming) -> Guess:
    weight = next(weight for least, weight in _VERDICT_WEIGHTS if part.confidence >= least)
    frame = Frame.along(part.center, part.axis)
    reading = Reading(part.category, part.designation, frame, part.dimensions, source="standard")
    if part.standard == "LM series":
        sizes = {name.replace("width", "length"): size for name, size in part.dimensions.items()}
        reading = Reading("linear_bearing", part.designation.split()[2], frame, sizes)
    guess = reading.given(supports("It has the shape of a standard part", weight, value=part.designation))
    is_plain_ring = part.category == "bearing" and part.confidence < 0.8
    called, _, called_plain, _ = naming.cues(reading.kind)
    return guess.given(called, called_plain if is_plain_ring else None)
