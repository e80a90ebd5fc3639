"""Design for assembly: what each shape is like to feed, and what the product costs to put together."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from ..geometry.frames import Array, Frame
from .verdicts import Evidence, Problem

FeatureKind = Literal["step", "groove", "cavity", "other"]
SuggestionKind = Literal["make_symmetric", "merge", "one_screw_size", "drop_washers"]
# An outline along an axis of the envelope, a rotational part's side profile, or the solid itself.
View = Literal["x", "y", "z", "profile", "solid"]

# What geometry cannot tell. Each is a degree from 0 to 1.
TRAITS = ("flexible", "sticky", "tangling", "abrasive")
SECURING = ("none", "snap", "press", "screw", "rivet", "bond")


@dataclass(frozen=True)
class Symmetry:
    """The turns in degrees that repeat a part: `beta` about an axis, `alpha` across it. 0 means any turn."""

    alpha: float
    beta: float


@dataclass(frozen=True, eq=False)
class Envelope:
    frame: Frame  # in the solid's coordinates, at the envelope's centre; z is a rotational part's axis
    extents: Array  # along the frame's x, y and z
    rotational: bool

    @property
    def dimensions(self) -> tuple[float, ...]:
        """L and D, or A, B and C."""
        x, y, z = self.extents.tolist()
        return (z, x) if self.rotational else (x, y, z)


@dataclass(frozen=True)
class Location:
    """How far a feature of a rotational part lies in each place. The three degrees add up to 1."""

    end: float
    both: float
    side: float


@dataclass(frozen=True, eq=False)
class FormFeature:
    """A form feature. Its coordinates are the envelope's."""

    kind: FeatureKind
    view: View
    axis: Array
    size: float  # its area in mm², seen along the axis
    box: Array  # (2, 3); flat for a feature of an outline
    form: str = ""  # "hole", "pocket", "boss", "chamfer", "fillet" or "flat"
    faces: tuple[int, ...] = ()  # indices into `solid.faces`
    region: Array | None = None  # (n, 3): a feature of an outline, as a closed polyline
    own_symmetries: str = ""  # the axes about which half a turn leaves it in place
    twin_symmetries: str = ""  # those about which half a turn puts it on an equal feature
    capability: int = 1  # its case in Table 3 or 5 of Coma et al.
    tells_apart: int = 0  # one bit for each of the envelope's turns under which it has no equal
    small: bool = False  # too small for a feeder to sense
    round: bool = False  # it runs all round a rotational part's axis
    through: bool = False  # nothing closes it along a rotational part's axis
    location: Location | None = None
    ignored: str = ""  # why feeding takes no notice of it: "thread", "drive" or "regular outline"


@dataclass(frozen=True, eq=False)
class Form:
    """All that one shape's geometry says, in the solid's own frame."""

    envelope: Envelope
    axis: int  # the envelope's axis that is the part's own
    symmetries: tuple[Symmetry, Symmetry, Symmetry]  # about the envelope's x, y and z
    half_turns: str
    outlines: Mapping[str, tuple[Array, ...]]  # closed polylines (n, 3) in the envelope's coordinates, by axis
    features: tuple[FormFeature, ...]
    wrong_turns: int = 0  # one bit for each of the envelope's turns that does not repeat a non-rotational part
    reversible: bool = False  # a rotational part may be fed with either end first
    hangs_by: int | None = None  # the index of the step on which it hangs in a slot
    hand: int = 0  # 1 or -1 tells a part from its mirror image; 0 where the centre of volume does not show it
    evidence: tuple[Evidence, ...] = ()

    @property
    def symmetry(self) -> Symmetry:
        return self.symmetries[self.axis]


@dataclass(frozen=True, eq=False)
class Orientation:
    """The best way for a bowl feeder to orient a shape."""

    digits: str  # the first three of the code
    features: tuple[FormFeature, ...]  # the main one first
    oriented_by: FeatureKind | None
    degrees: Mapping[str, float]  # how far the shape belongs to these digits and their neighbours; they add up to 1
    description: str


@dataclass(frozen=True)
class Material:
    name: str
    density: float  # kg/m³
    source: Literal["user", "declared", "default"]


@dataclass(frozen=True, eq=False)
class Assessment:
    """One component."""

    form: Form
    orientation: Orientation
    code: str
    material: Material
    mass: float  # g
    traits: Mapping[str, float]
    insertion_axis: Array  # global
    insertion_source: Literal["user", "sequence", "fastening", "contacts", "shape"]
    insertion_symmetry: Symmetry


@dataclass(frozen=True)
class Estimate:
    """Seconds for one item."""

    handling: float
    insertion: float
    merit: float  # 0 to 100

    @property
    def time(self) -> float:
        return self.handling + self.insertion


@dataclass(frozen=True, eq=False)
class HandledItem:
    """One thing to pick up: a component, or several that are bought as one. The first speaks for the others."""

    components: tuple[str, ...]
    securing: str
    necessary: float  # its degree in the theoretical minimum
    reason: str  # why it is necessary, or why not
    manual: Estimate
    automatic: Estimate
    orienting_efficiency: float
    feeder_cost: float
    bowl_fed: bool  # False where loading it by hand is quicker
    evidence: tuple[Evidence, ...] = ()  # the rules behind the manual time


@dataclass(frozen=True, eq=False)
class Line:
    """The items of one distinct part. Its times are the sums over them."""

    id: str
    label: str
    items: tuple[HandledItem, ...]

    @property
    def components(self) -> tuple[str, ...]:
        return tuple(component for item in self.items for component in item.components)

    @property
    def necessary(self) -> float:
        return sum(item.necessary for item in self.items)

    @property
    def manual(self) -> Estimate:
        return summed([item.manual for item in self.items])

    @property
    def automatic(self) -> Estimate:
        return summed([item.automatic for item in self.items])


def summed(estimates: list[Estimate]) -> Estimate:
    """The total times, and the mean merit."""
    merit = sum(estimate.merit for estimate in estimates) / max(len(estimates), 1)
    return Estimate(sum(e.handling for e in estimates), sum(e.insertion for e in estimates), merit)


@dataclass(frozen=True)
class Score:
    """The whole product, by hand or by machine."""

    time: float = 0.0
    ideal_time: float = 0.0  # of one part that gives no trouble
    efficiency: float = 0.0  # the theoretical minimum of ideal parts, as a share of the time
    merit: float = 0.0


@dataclass(frozen=True)
class Suggestion:
    id: str
    kind: SuggestionKind
    components: tuple[str, ...]
    message: str
    saving: float  # seconds of manual assembly


@dataclass(frozen=True, eq=False)
class Dfa:
    of: Mapping[str, Assessment] = field(default_factory=dict)  # by component id; one that defeated it is absent
    worksheet: tuple[Line, ...] = ()  # the slowest first
    manual: Score = Score()
    automatic: Score = Score()
    suggestions: tuple[Suggestion, ...] = ()  # the greatest saving first
    own_tables: tuple[str, ...] = ()  # the quantities that come from the user's tables
    problems: tuple[Problem, ...] = ()

    @property
    def part_count(self) -> int:
        return sum(len(line.items) for line in self.worksheet)

    @property
    def minimum_parts(self) -> float:
        return sum(line.necessary for line in self.worksheet)
