"""What a file says of a part, beside its geometry. Lengths are mm."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

from ..geometry.frames import Frame
from .verdicts import Point


@dataclass(frozen=True, slots=True)
class HoleThread:
    """The thread that a Hole feature calls for, whether it is modelled or not."""

    size: str  # as FreeCAD names it: "M6x1.0", "1/4"
    series: str  # "ISOMetricProfile", "UNF", "NPT"
    major: float | None  # the nominal diameter
    pitch: float | None  # None in a series of which we have no table
    depth: float  # from the hole's origin
    left_handed: bool = False


@dataclass(frozen=True, slots=True)
class HoleFeature:
    """One hole that a Hole feature or a pattern of it makes, in the solid's own coordinates."""

    origin: Point  # on the sketch
    axis: Point  # a unit vector into the material
    diameter: float  # as drilled
    depth: float | None  # None: through all
    thread: HoleThread | None = None

    @property
    def line(self) -> Frame:
        return Frame.along(self.origin, self.axis)


@dataclass(frozen=True, slots=True)
class StatedMaterial:
    name: str
    density: float | None = None  # kg/m³
    modulus: float | None = None  # Young's, in MPa
    poisson: float | None = None


@dataclass(frozen=True, slots=True)
class Declared(Mapping[str, Any]):
    """Evidence from the file. As a mapping it has only what the file says; as a field, the rest is empty."""

    names: tuple[str, ...] = ()  # other than the label
    product: str = ""  # the label of the object, where that has several solids
    file: str = ""  # an A2plus part's source
    link_source: bool = False  # it is shown through a link, and also itself, outside that assembly
    material: str = ""
    density: float | None = None  # kg/m³
    holes: tuple[HoleFeature, ...] = ()
    # Of a part of the Fasteners workbench:
    standard: str = ""  # "ISO4762"
    thread: str = ""  # "M6", "1/4in"
    length: float | None = None
    pitch: float | None = None  # only where the size is custom
    left_handed: bool = False
    # Of its material:
    modulus: float | None = None  # MPa
    poisson: float | None = None
    # The tapped holes as the author made them: a row for each size and direction, in the Body's frame.
    threaded_holes: tuple[Mapping[str, Any], ...] = field(default=(), hash=False)

    def made_of(self, stated: StatedMaterial | None) -> Declared:
        if stated is None:
            return self
        return replace(
            self, material=stated.name, density=stated.density, modulus=stated.modulus, poisson=stated.poisson
        )

    def __iter__(self) -> Iterator[str]:
        return (each.name for each in fields(self) if each.name == "names" or getattr(self, each.name))

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __getitem__(self, key: str) -> Any:
        return {name: getattr(self, name) for name in self}[key]
