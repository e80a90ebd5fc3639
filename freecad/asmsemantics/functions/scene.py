"""What the rules read, and the ledger in which they write their verdicts."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

from ..model.assembly import Component
from ..model.conventions import Conventions
from ..model.functions import Convention, Fastening, Function
from ..model.interfaces import Interface
from ..model.kinds import DEFORMABLE, FASTENERS
from ..model.known import Known
from ..model.parts import StandardPart
from ..model.product import Product
from ..model.stacks import Layer, Seating, Shank
from ..model.store import Store
from ..model.verdicts import Evidence
from ..model.wholes import Wholes
from ..shapes import holes
from ..shapes.description import shape_of
from ..shapes.forms import Sleeve
from . import insides, marks, plain_nuts
from .hole_features import HoleFeatures
from .hole_index import HoleIndex

_HARDWARE = FASTENERS - {"pin", "stud"}

_HOLES = "functions.holes"


class Scene(Product):
    """The product, with the user's marks and the index of its holes."""

    def __init__(self, known: Known, conventions: Conventions) -> None:
        self.conventions, self.progress = conventions, known.progress
        self.marks = marks.read(known.review, known.assembly)

        self.items = known.items
        self.bought_in = (
            *self.marks.bought_in,
            *(item.components for item in self.items.bought if not item.is_marked),
        )
        bought = Wholes((*self.bought_in, *(unit.components for unit in known.parts.units)))
        super().__init__(known, self.items.laid_out.union(self.items.duplicates), bought)
        self.corrected = {c for decision in known.review.of_kind("standard_part") for c in decision.components}
        self.sealed = frozenset(insides.sealed(known))
        self._bearing: dict[str, list[Interface]] = {}
        self._blocks: dict[str, Sleeve | None] = {}
        self._features: dict[str, HoleFeatures] = {}

    def bearing_on(self, component: str) -> list[Interface]:
        """A component's interfaces with parts other than screws, nuts and washers, of which a panel has thousands."""
        if component not in self._bearing:
            interfaces = self.touching(component)
            self._bearing[component] = [
                interface for interface in interfaces if self.category(interface.other(component)) not in _HARDWARE
            ]
        return self._bearing[component]

    def reading(self, component: str, *categories: str) -> StandardPart | None:
        """The likeliest reading of the shape as one of these categories."""
        if component in self.sealed:
            return None
        verdict = self.parts.verdicts.get(component)
        if verdict and verdict.category in categories:
            return verdict
        return next((part for part in self.parts.alternatives.get(component, ()) if part.category in categories), None)

    def block(self, component: str) -> Sleeve | None:
        """A component's form, if it is an unknown part that could serve as a nut."""
        solid = self.assembly[component].solid
        if component in self.parts.verdicts or component in self.corrected or component in self.sealed:
            return None
        if solid.key not in self._blocks:
            self._blocks[solid.key] = plain_nuts.block(solid)
        return self._blocks[solid.key]

    def with_feature(self, shank: Shank, layer: Layer) -> Layer:
        """The layer with the Hole feature that made it, if there is one."""
        component = self.assembly[layer.component]
        if not component.declared.holes:
            return layer
        if component.id not in self._features:
            self._features[component.id] = HoleFeatures(component)
        return self._features[component.id].described(shank, layer)

    @cached_property
    def holes(self) -> HoleIndex:
        groups: dict[tuple[str, int], list[Component]] = defaultdict(list)
        for component in self.components:
            category = self.category(component.id)
            if category in ("nut", "insert") and self.mates(component.id)[0] == component.id:
                groups[component.solid.key, id(self.parts.verdicts[component.id])].append(component)
            elif category not in ("screw", "rivet", "nut", "insert"):
                groups[component.solid.key, 0].append(component)
        placed, memory = [], Store()
        by_shape = memory.fetch(_HOLES, self.assembly.by_shape)
        for done, ((key, is_nut), members) in enumerate(groups.items()):
            self.progress.step(done, len(groups))
            first = members[0]
            if not is_nut and key not in by_shape:
                by_shape[key] = shape_of(first.solid).holes
            placed.append((members, [holes.thread_of(self.parts.verdicts[first.id])] if is_nut else by_shape[key]))
        memory.keep(_HOLES, by_shape)
        return HoleIndex(placed)


@dataclass
class Ledger:
    """The first rule that gives a component its function, or an interface its convention, wins."""

    scene: Scene
    functions: dict[str, Function] = field(default_factory=dict)
    conventions: dict[str, Convention] = field(default_factory=dict)
    settled: dict[str, StandardPart] = field(default_factory=dict)  # readings that the neighbours chose
    refuted: set[str] = field(default_factory=set)  # shapes that the neighbours show to be no standard parts
    fastenings: list[Fastening] = field(default_factory=list)
    seatings: list[Seating] = field(default_factory=list)

    def give(self, component: str, name: str, *evidence: Evidence, **surfaces: tuple[int, ...]) -> None:
        for mate in self.scene.mates(component):
            if mate not in self.functions:
                faces = {role: found for role, found in surfaces.items() if found} if mate == component else {}
                self.functions[mate] = Function(name, evidence, name in DEFORMABLE, faces)

    def function(self, component: str) -> str | None:
        return self.functions[component].name if component in self.functions else None

    def settle(self, component: str, *categories: str) -> StandardPart | None:
        """Choose a reading of the shape, if it has one of these."""
        if part := self.scene.reading(component, *categories):
            self.settled[component] = part
        return part

    def part(self, component: str) -> StandardPart | None:
        if component in self.refuted:
            return None
        return self.settled.get(component) or self.scene.parts.verdicts.get(component)

    def name(self, interfaces: Iterable[Interface], convention: Convention) -> None:
        for interface in interfaces:
            self.conventions.setdefault(interface.id, convention)
