"""The assembly as plain data: distinct shapes, and the places where they occur."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..geometry import boxes
from ..geometry.boxes import BoxTree
from ..geometry.frames import Array, Frame
from ..geometry.grouping import grouped
from ..geometry.solid import Solid, face_names
from .authored import AuthoredJoint
from .declared import Declared
from .verdicts import Problem


@dataclass(frozen=True, slots=True)
class Brep:
    """One solid in the kernel's binary format, in its own frame. Equal bytes have equal keys."""

    key: str
    data: bytes = field(compare=False, repr=False)


@dataclass(frozen=True, slots=True)
class Address:
    """Where FreeCAD shows an occurrence: the three arguments of `Gui.Selection.addSelection`."""

    document: str
    root: str
    subname: str  # empty, or ending in a dot


@dataclass(frozen=True, eq=False, slots=True)
class Occurrence:
    """One placed solid, as it was read."""

    id: str  # its path in the document
    parent: str | None  # its container's path
    label: str
    brep: Brep
    frame: Frame  # rigid: a mirrored or scaled occurrence has a shape of its own
    address: Address | None = None  # None where the file was read without a document
    face_numbers: tuple[int, ...] | None = None  # the object's number for each face of the solid, where they differ
    declared: Declared = field(default_factory=Declared)
    selected: bool = True  # False for a neighbour that is only the context of a selection
    product: str = ""  # the name that it shares with other occurrences of its source, where it has one
    anonymous: bool = False  # names are withheld: the label is only for messages
    within: str = ""  # the links and containers that tell it from others of its label


@dataclass(frozen=True, eq=False, slots=True)
class Container:
    """A subassembly, an array or a shape of several solids."""

    parent: str | None
    label: str
    product: str
    frame: Frame  # global; the identity where it is mirrored or scaled
    is_one_object: bool = False  # a shape of several solids
    anonymous: bool = False  # names are withheld: the label is only for messages

    @property
    def names(self) -> tuple[str, ...]:
        """What it is called, as evidence."""
        return () if self.anonymous else tuple(filter(None, dict.fromkeys((self.label, self.product))))


@dataclass(frozen=True, eq=False)
class Snapshot:
    """All that an analysis takes from a document. It stays valid when the document changes or closes."""

    name: str  # of the file or the document
    occurrences: tuple[Occurrence, ...]
    problems: tuple[Problem, ...] = ()
    hidden: int = 0  # objects left out
    is_whole: bool = True  # False for a selection and its neighbours
    containers: Mapping[str, Container] = field(default_factory=dict)  # by path, each before its members
    joints: tuple[AuthoredJoint, ...] = ()
    grounded: frozenset[str] = frozenset()  # the occurrences that the author fixed in space
    hidden_labels: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False, slots=True)
class Component:
    """An occurrence whose shape could be measured."""

    occurrence: Occurrence
    solid: Solid  # in its own frame, and shared by all occurrences of the shape; `solid.key` is the B-rep's

    @property
    def id(self) -> str:
        return self.occurrence.id

    @property
    def parent(self) -> str | None:
        return self.occurrence.parent

    @property
    def label(self) -> str:
        """For messages. A rule reads `names`, which can be withheld."""
        label, within = self.occurrence.label, self.occurrence.within
        return f"{label} in {within}" if within else label

    @property
    def names(self) -> tuple[str, ...]:
        """What it is called, as evidence: its label, then the file's other names for it."""
        return () if self.occurrence.anonymous else (self.occurrence.label, *self.declared.names)

    @property
    def declared(self) -> Declared:
        return self.occurrence.declared

    @property
    def brep(self) -> Brep:
        return self.occurrence.brep

    @property
    def frame(self) -> Frame:
        return self.occurrence.frame

    @property
    def center(self) -> Array:
        return self.frame.points(self.solid.center)

    @property
    def volume(self) -> float:
        return self.solid.volume

    @property
    def box(self) -> Array:
        return boxes.moved(self.solid.box, self.frame)

    def face_names(self, faces: tuple[int, ...]) -> tuple[str, ...]:
        """FreeCAD's names, on the object, for indices into `solid.faces`."""
        renumbered = self.occurrence.face_numbers
        if len(faces) == 1 and not renumbered:
            return self.solid.faces[faces[0]].names
        numbers = [number for face in faces for number in self.solid.faces[face].numbers]
        if renumbered:
            numbers = [renumbered[number - 1] for number in numbers]
        return face_names(numbers)


@dataclass(frozen=True, eq=False)
class Assembly:
    """The components in the document's order. Index it by id. It lacks the evidence that `ignore` withholds."""

    name: str
    components: tuple[Component, ...]
    problems: tuple[Problem, ...] = ()
    hidden: int = 0
    containers: Mapping[str, Container] = field(default_factory=dict)  # by path, each before its members
    joints: tuple[AuthoredJoint, ...] = ()
    grounded: frozenset[str] = frozenset()

    def __iter__(self) -> Iterator[Component]:
        return iter(self.components)

    def __len__(self) -> int:
        return len(self.components)

    def __getitem__(self, component: str) -> Component:
        return self._by_id[component]

    def __contains__(self, component: object) -> bool:
        return component in self._by_id

    @cached_property
    def _by_id(self) -> dict[str, Component]:
        return {component.id: component for component in self.components}

    @cached_property
    def index_of(self) -> dict[str, int]:
        """By id, a component's place in `components` and in the arrays."""
        return {component.id: row for row, component in enumerate(self.components)}

    def above(self, component: str) -> list[str]:
        """The paths of the containers that hold a component, the innermost first."""
        paths, path = [], self[component].parent
        while path is not None and path in self.containers:
            paths.append(path)
            path = self.containers[path].parent
        return paths

    @cached_property
    def children(self) -> dict[str | None, list[Component]]:
        """The components that lie directly in each container, by its path."""
        return grouped((component.parent, component) for component in self.components)

    @cached_property
    def by_shape(self) -> dict[str, list[Component]]:
        """The occurrences of each distinct shape, by its key."""
        return grouped((component.solid.key, component) for component in self.components)

    @cached_property
    def rotations(self) -> Array:
        return np.array([component.frame.rotation for component in self.components]).reshape(-1, 3, 3)

    @cached_property
    def origins(self) -> Array:
        return np.array([component.frame.origin for component in self.components]).reshape(-1, 3)

    @cached_property
    def local_boxes(self) -> Array:
        return np.array([component.solid.box for component in self.components]).reshape(-1, 2, 3)

    @cached_property
    def boxes(self) -> Array:
        """The global box (n, 2, 3) of each component."""
        return boxes.each_moved(self.local_boxes, self.rotations, self.origins)

    def near(self, box: Array) -> list[Component]:
        """The components whose boxes meet this one, in the document's order."""
        return [self.components[row] for row in sorted(self._tree.meeting(box[None])[1].tolist())]

    @cached_property
    def _tree(self) -> BoxTree:
        return BoxTree(self.boxes)
