"""What a check is given."""

from __future__ import annotations

from functools import cached_property

from ..formats import callouts
from ..geometry.grouping import grouped
from ..model.interfaces import Interface
from ..model.items import Item
from ..model.kinds import DEFORMABLE, FASTENERS
from ..model.known import Known
from ..model.parts import StandardPart
from ..model.product import UnderstoodProduct
from ..model.stacks import Seating
from ..shapes.description import shape_key
from .faults import Fault
from .nearby import Nearby
from .words import is_of_a_catalogue

# Of the product's volume: a larger subassembly is the design itself, and more of them are a habit of naming.
_MOST_IN_ONE_DOWNLOAD, _MOST_IN_DOWNLOADS = 0.2, 0.5


class Design(UnderstoodProduct):
    """The product, and the finished tables of the other stages."""

    def __init__(self, known: Known) -> None:
        super().__init__(known)
        self.reported: set[str] = set()  # the ids of the interfaces that an earlier check has blamed on a cause
        self.unswept: set[str] = set()  # the ids of the joints that the check of motion has left

    def item(self, component: str) -> Item:
        return self.known.items.of[component]

    def kind(self, component: str) -> str | None:
        """What the component is or does: a name to look up in `kinds`."""
        item = self.item(component)
        return item.kind if item.source == "bought" else self.functions.kind(component)

    def is_bought(self, component: str) -> bool:
        """Whether it is ordered as it is, so that nobody would drill or cut it."""
        return self.item(component).source != "made" and self.kind(component) != "extrusion"

    def is_hardware(self, component: str) -> bool:
        return self.kind(component) in FASTENERS

    def yields(self, component: str) -> bool:
        return self.kind(component) in DEFORMABLE

    def size(self, component: str) -> float:
        """The diagonal of its item's largest solid."""
        return self.assembly[self.item(component).components[0]].solid.size

    def overlaps(self, a: str, b: str) -> list[Interface]:
        """Those of the pair that no convention explains."""
        between = self.interfaces.between(a, b)
        return [met for met in between if met.kind == "interference" and met.id not in self.functions.conventions]

    def overlap_ids(self, component: str, other: str) -> tuple[str, ...]:
        """Of all its overlaps with the solids of the other's standard part, explained or not."""
        between = (met for mate in self.mates(other) for met in self.interfaces.between(component, mate))
        return tuple(met.id for met in between if met.kind == "interference")

    def shown(self, fault: Fault) -> list[Interface]:
        return [self.interfaces.by_id[name] for name in fault.interfaces]

    def seating_in(self, fault: Fault) -> Seating | None:
        """That of the first fastener among its components."""
        return next((self.seatings[name] for name in fault.components if name in self.seatings), None)

    def passed_by(self, seating: Seating) -> tuple[str, ...]:
        """The parts that a screw passes, without its nuts and washers."""
        passed = (layer.component for layer in seating.stack.layers if not layer.nut)
        return tuple(dict.fromkeys(name for name in passed if self.category(name) not in FASTENERS))

    def shape(self, component: str) -> str:
        return shape_key(self.assembly, component)

    def name(self, component: str) -> str:
        """Its label, with the designation of a standard part if the label gives no size."""
        label, part = self.label(component), self.functions.standard_parts.get(component)
        is_told = part is None or part.designation in label or callouts.parse(label)
        return label if part is None or is_told else f"{label} ({part.designation})"

    @cached_property
    def standard_parts(self) -> dict[str, StandardPart]:
        """Each standard part once, under its largest solid."""
        parts = self.functions.standard_parts
        return {c.id: parts[c.id] for c in self.components if c.id in parts and self.mates(c.id)[0] == c.id}

    @cached_property
    def downloads(self) -> dict[str, str]:
        """By component, its small subassembly that is named as a catalogue names its goods, of whatever kind."""
        named = {path for path, each in self.assembly.containers.items() if any(map(is_of_a_catalogue, each.names))}
        held = ((path, each) for each in (self.components if named else ()) for path in self.assembly.above(each.id))
        members = grouped((path, component) for path, component in held if path in named)
        whole, found = sum(component.volume for component in self.components), dict[str, str]()
        for path in sorted(members, key=len):
            if sum(component.volume for component in members[path]) < _MOST_IN_ONE_DOWNLOAD * whole:
                found |= {component.id: path for component in members[path] if component.id not in found}
        return found if sum(self.assembly[name].volume for name in found) < _MOST_IN_DOWNLOADS * whole else {}

    @cached_property
    def nearby(self) -> Nearby:
        return Nearby()

    @cached_property
    def undecided(self) -> frozenset[str]:
        """The components whose interfaces may be incomplete."""
        return frozenset(component for problem in self.interfaces.problems for component in problem.components)
