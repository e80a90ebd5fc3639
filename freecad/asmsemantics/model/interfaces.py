"""Where two components touch, overlap or nearly touch."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter
from typing import Any, ClassVar, Literal, overload

from ..geometry.frames import Array, Frame
from ..geometry.grouping import grouped
from .verdicts import Problem

Kind = Literal["contact", "interference", "clearance"]
Geometry = Literal["plane", "cylinder", "cone", "sphere", "torus", "line", "circle", "point", "freeform"]
Method = Literal["closed_form", "kernel", "numeric"]


@dataclass(frozen=True, eq=False, slots=True)
class Patch:
    """An interface's geometry in a frame of its own, so that a thousand equal joints share one.

    | geometry | axis | origin |
    | plane | the normal, out of the first component | the centre |
    | cylinder, torus, circle | the axis | on the axis; a torus's or a circle's centre |
    | cone | the axis, towards its opening | the apex |
    | sphere | None | the centre |
    | line | along it | its middle |
    | point, freeform | None | the centre |

    An overlap is a `cylinder` where it is a tube about a shaft in a coaxial hole, a `plane` where it is a slab
    between two facing planes, else `freeform`.
    """

    kind: Kind
    geometry: Geometry
    center: Array
    origin: Array
    axis: Array | None
    points: Array  # (n, 3), spread over it, with its extremes among them
    normals: Array  # (n, 3) at those, out of the first component; zero inside a freeform overlap
    outline: tuple[Array, ...] = ()  # polylines (n, 3): a surface's boundary, or the curve itself
    radii: tuple[float, float] | None = None  # of each component's cylinder or sphere; a circle's own, twice
    inner: int | None = None  # which component, 0 or 1, is the shaft or the ball
    span: tuple[float, float] | None = None  # its extent along the axis, from the origin
    wrap: float | None = None  # radians that it covers about the axis
    area: float | None = None  # of a surface contact, or of the surfaces that face each other
    length: float | None = None
    volume: float | None = None
    depth: float | None = None
    gap: float | None = None
    # A line or point contact in which an edge or a corner takes part, as opposed to a tangency of two surfaces.
    grazing: bool = False
    method: Method = "closed_form"

    @property
    def separation(self) -> float:
        """The gap, or 0 where the two touch or overlap."""
        return self.gap or 0.0

    @property
    def penetration(self) -> float:
        """The depth, or 0 where the two do not overlap."""
        return self.depth or 0.0

    @property
    def shared_area(self) -> float:
        """The area, or 0 for a curve, a point or an overlap."""
        return self.area or 0.0

    @property
    def shared_volume(self) -> float:
        return self.volume or 0.0


def _shared(name: str) -> Any:
    return property(attrgetter(f"patch.{name}"))


@dataclass(frozen=True, eq=False, slots=True)
class Interface:
    """One surface, curve, point or lump of overlap. Its attributes are those of `Patch`, in global coordinates.

    A measure that it lacks is None, as in the report. Its class says which it surely has: test for `Planar` or
    `Cylindrical` with `isinstance`.
    """

    id: str
    components: tuple[str, str]
    face_indices: tuple[tuple[int, ...], tuple[int, ...]]  # into each component's `solid.faces`
    faces: tuple[tuple[str, ...], tuple[str, ...]]  # the same, as FreeCAD names them
    patch: Patch
    frame: Frame  # from the patch's coordinates to global ones

    # Read from the patch. `ClassVar` keeps them from being fields.
    kind: ClassVar[Kind] = _shared("kind")
    geometry: ClassVar[Geometry] = _shared("geometry")
    radii: ClassVar[tuple[float, float] | None] = _shared("radii")
    inner: ClassVar[int | None] = _shared("inner")
    span: ClassVar[tuple[float, float] | None] = _shared("span")
    wrap: ClassVar[float | None] = _shared("wrap")
    area: ClassVar[float | None] = _shared("area")
    length: ClassVar[float | None] = _shared("length")
    volume: ClassVar[float | None] = _shared("volume")
    depth: ClassVar[float | None] = _shared("depth")
    gap: ClassVar[float | None] = _shared("gap")
    grazing: ClassVar[bool] = _shared("grazing")
    method: ClassVar[Method] = _shared("method")
    separation: ClassVar[float] = _shared("separation")
    penetration: ClassVar[float] = _shared("penetration")
    shared_area: ClassVar[float] = _shared("shared_area")
    shared_volume: ClassVar[float] = _shared("shared_volume")

    @property
    def center(self) -> Array:
        return self.frame.points(self.patch.center)

    @property
    def origin(self) -> Array:
        return self.frame.points(self.patch.origin)

    @property
    def axis(self) -> Array | None:
        return None if self.patch.axis is None else self.frame.directions(self.patch.axis)

    @property
    def points(self) -> Array:
        return self.frame.points(self.patch.points)

    @property
    def normals(self) -> Array:
        return self.frame.directions(self.patch.normals)

    @property
    def outline(self) -> tuple[Array, ...]:
        return tuple(self.frame.points(line) for line in self.patch.outline)

    def other(self, component: str) -> str:
        return self.components[self.components[0] == component]

    def faces_of(self, component: str) -> tuple[int, ...]:
        """Indices into that component's `solid.faces`."""
        return self.face_indices[self.components.index(component)]

    def normals_out_of(self, component: str) -> Array:
        return self.normals if self.components[0] == component else -self.normals

    def __repr__(self) -> str:
        return f"<{self.geometry} {self.kind} of {self.components[0]} and {self.components[1]}>"


class Directed(Interface):
    """An interface that has an axis: any but a sphere, a point or a freeform one."""

    __slots__ = ()

    @property
    def axis(self) -> Array:
        assert self.patch.axis is not None
        return self.frame.directions(self.patch.axis)


class Planar(Directed):
    """Two flat faces, or the slab that they share. Its axis is the normal out of the first component."""

    __slots__ = ()

    def out_of(self, component: str) -> Array:
        return self.axis if self.components[0] == component else -self.axis


class Cylindrical(Directed):
    """A shaft in a coaxial bore."""

    __slots__ = ()
    radii: ClassVar[tuple[float, float]]
    inner: ClassVar[int]
    span: ClassVar[tuple[float, float]]
    wrap: ClassVar[float]

    @property
    def shaft(self) -> str:
        return self.components[self.inner]

    @property
    def holed(self) -> str:
        """The component that has the bore."""
        return self.components[1 - self.inner]

    @property
    def shaft_radius(self) -> float:
        return self.radii[self.inner]

    @property
    def bore_radius(self) -> float:
        return self.radii[1 - self.inner]


def class_of(patch: Patch) -> type[Interface]:
    if patch.axis is None:
        return Interface
    return Planar if patch.geometry == "plane" else Cylindrical if patch.geometry == "cylinder" else Directed


@dataclass(frozen=True, eq=False)
class Interfaces(Sequence[Interface]):
    """The interfaces stage's table. All interfaces of one pair name its components in the same order."""

    rows: tuple[Interface, ...]
    problems: tuple[Problem, ...] = ()  # undecided pairs

    @overload
    def __getitem__(self, index: int) -> Interface: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Interface]: ...
    def __getitem__(self, index: int | slice) -> Interface | Sequence[Interface]:
        return self.rows[index]

    def __iter__(self) -> Iterator[Interface]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def between(self, a: str, b: str) -> list[Interface]:
        return self.by_pair.get((a, b)) or self.by_pair.get((b, a), [])

    def of(self, component: str) -> list[Interface]:
        return self._by_component.get(component, [])

    @cached_property
    def by_id(self) -> dict[str, Interface]:
        return {row.id: row for row in self.rows}

    @cached_property
    def by_pair(self) -> dict[tuple[str, str], list[Interface]]:
        return grouped((row.components, row) for row in self.rows)

    @cached_property
    def _by_component(self) -> dict[str, list[Interface]]:
        return grouped((component, row) for row in self.rows for component in row.components)
