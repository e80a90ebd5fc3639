"""The real names of imported products. FreeCAD's import renumbers equal labels: a second "DIN912" becomes "DIN913"."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Hashable
from dataclasses import dataclass

import FreeCAD as App

from ..formats.step_spelling import real_name
from .declared import label_of

_FEATURE = re.compile(r"Part__Feature(\d*)")  # what the import calls every shape
_LINK = re.compile(r"Link\d*")
_SHORTEST_NUMBER = 3  # digits of a number that FreeCAD has given
_NAMELESS = ("SOLID", "SHELL", "COMPOUND")  # the kernel's labels for the pieces of one product
_DECIMALS = 6


@dataclass(frozen=True)
class RealName:
    product: str
    label: str  # as the file itself would be read: "DIN912 #2"
    is_split: bool = False  # a Part that the import made of one product, with an object for each of its solids


def real_names(
    document: App.Document, shape_of: Callable[[App.DocumentObject], Hashable]
) -> dict[App.DocumentObject, RealName]:
    """Of the imported objects. `shape_of` is equal for two objects of one shape, wherever they are placed."""
    return _Recovery(document, shape_of).names


def is_imported(path: str) -> bool:
    """Whether a component's path leads to a shape that an import made."""
    return any(map(_FEATURE.fullmatch, path.split(".")))


def _parted(label: str) -> tuple[str, str]:
    """Its stem and the digits that it ends in."""
    stem = label.rstrip("0123456789")
    return stem, label[len(stem) :]


def is_imported_shape(obj: App.DocumentObject) -> bool:
    return obj.TypeId == "Part::Feature" and bool(_FEATURE.fullmatch(obj.Name))


def _count_up(objects: list[App.DocumentObject]) -> bool:
    """Whether each label such as "Cover002" follows "Cover001", and that one "Cover". A file's own numbers do not."""
    last: dict[str, int] = {}
    for stem, digits in map(_parted, map(label_of, objects)):
        if len(digits) < _SHORTEST_NUMBER:
            last.setdefault(stem, 0)
        elif digits.startswith("0"):
            if last.get(stem) != int(digits) - 1:
                return False
            last[stem] += 1
    return True


class _Recovery:
    """Takes the objects in the order in which they were made, which puts members before their containers."""

    def __init__(self, document: App.Document, shape_of: Callable[[App.DocumentObject], Hashable]) -> None:
        self.names: dict[App.DocumentObject, RealName] = {}
        self._shape_of = shape_of
        self._numbers: dict[str, set[str]] = {}  # the digits that earlier labels of each stem end in
        self._earlier: dict[tuple[str, Hashable], str] = {}  # the latest product of each stem and content
        self._contents: dict[App.DocumentObject, Hashable] = {}
        self._counts: Counter[str] = Counter()
        objects = sorted(document.Objects, key=lambda obj: obj.ID)
        numbers = [int(_parted(obj.Name)[1] or 0) for obj in objects if is_imported_shape(obj)]
        self._deleted = max(numbers, default=-1) + 1 - len(numbers)
        self._stems = Counter(_parted(label_of(obj))[0] for obj in objects)
        self._numbers_are_freecads = _count_up(
            [obj for obj in objects if is_imported_shape(obj) or obj.TypeId == "App::Part"]
        )
        split = {obj for obj in objects if numbers and _is_split(obj)}
        pieces = {member for part in split for member in part.Group}
        for obj in objects:
            if obj in split:
                self._name_split(obj)
            elif (is_imported_shape(obj) and obj not in pieces) or self._is_subassembly(obj):
                self._name(obj, self._product(obj))
            elif obj.TypeId == "App::LinkGroup":
                self._name_links(obj)
            stem, digits = _parted(label_of(obj))
            self._numbers.setdefault(stem, set()).add(digits)

    def _is_subassembly(self, obj: App.DocumentObject) -> bool:
        return obj.TypeId == "App::Part" and bool(obj.Group) and all(member in self.names for member in obj.Group)

    def _name(self, obj: App.DocumentObject, product: str, is_split: bool = False) -> None:
        product = real_name(product)
        self._counts[product] += 1
        label = product if self._counts[product] == 1 else f"{product} #{self._counts[product]}"
        self.names[obj] = RealName(product, label, is_split)

    def _name_split(self, part: App.DocumentObject) -> None:
        self._name(part, self._product(part), is_split=True)
        whole = self.names[part]
        for number, member in enumerate(part.Group, 1):
            suffix = f" (solid {number})" if len(part.Group) > 1 else ""
            self.names[member] = RealName(whole.product + suffix, whole.label + suffix)

    def _name_links(self, group: App.DocumentObject) -> None:
        """An import with link groups makes each further occurrence a link, under its source's label."""
        for link in group.ElementList:
            if link.TypeId == "App::Link" and _LINK.fullmatch(link.Name) and (source := link.LinkedObject):
                product, (stem, digits) = label_of(source), _parted(label_of(link))
                if stem == _parted(product)[0] and len(digits) >= _SHORTEST_NUMBER:
                    self._counts[real_name(product)] = max(self._counts[real_name(product)], 1)
                    self._name(link, product)

    def _product(self, obj: App.DocumentObject) -> str:
        """That of an earlier object with the same content, if the label is what FreeCAD makes of a repeat."""
        product = label_of(obj)
        stem, digits = _parted(product)
        if self._stems[stem] == 1:
            return product
        if stem in _NAMELESS and self._is_renumbered(stem, digits):
            return stem
        key = stem, self._content(obj)
        if self._is_renumbered(stem, digits):
            if key in self._earlier:
                return self._earlier[key]
            product = stem + self._real_digits(obj, stem, digits)
        self._earlier[key] = product
        return product

    def _real_digits(self, obj: App.DocumentObject, stem: str, digits: str) -> str:
        """Of another product whose name was taken. Where that could be any of several, the label stays."""
        # A Part's own name is made from the real one, and is renumbered only where another Part has it.
        named = _parted(obj.Name)[1]
        was_taken = obj.TypeId == "App::Part" and named in self._numbers[stem]
        if was_taken and not named.startswith("0"):
            return named
        real = [each for each in self._numbers[stem] if len(each) < _SHORTEST_NUMBER]
        if len(real) == 1 and digits.startswith("0") and self._numbers_are_freecads:
            return real[0]
        return named if was_taken else digits

    def _is_renumbered(self, stem: str, digits: str) -> bool:
        """FreeCAD counts on from the highest number in use. One may have been renamed since, and some deleted."""
        if len(digits) < _SHORTEST_NUMBER or stem not in self._numbers:
            return False
        before = range(int(digits) - 1, int(digits) - 3 - self._deleted, -1)
        return any(n <= 0 or {str(n), str(n).zfill(len(digits))} & self._numbers[stem] for n in before)

    def _content(self, obj: App.DocumentObject) -> Hashable:
        if obj not in self._contents:
            if obj.TypeId != "App::Part":
                self._contents[obj] = self._shape_of(obj)
            elif _is_split(obj):
                self._contents[obj] = tuple(map(self._content, obj.Group))
            else:
                self._contents[obj] = tuple(
                    (self.names[each].product, self._content(each), _place(each)) for each in obj.Group
                )
        return self._contents[obj]


def _place(obj: App.DocumentObject) -> tuple[float, ...]:
    """Every use of a subassembly has its members' placements from the same numbers of the file."""
    placed = obj.Group[0] if _is_split(obj) and obj.Placement.isIdentity() else obj
    return tuple(round(number, _DECIMALS) for number in placed.Placement.Matrix.A)


def _is_split(obj: App.DocumentObject) -> bool:
    """The import puts the solids of one product into a Part, all in one place and under the product's name."""
    if obj.TypeId != "App::Part" or not (members := obj.Group) or not all(map(is_imported_shape, members)):
        return False
    stems = {_parted(label_of(member))[0] for member in members}
    if stems <= set(_NAMELESS):
        return True
    stem, digits = _parted(label_of(obj))
    in_one_place = all(member.Placement.isSame(members[0].Placement, 10**-_DECIMALS) for member in members)
    return stems == {stem} and len(digits) >= _SHORTEST_NUMBER and in_one_place and obj.Placement.isIdentity()
