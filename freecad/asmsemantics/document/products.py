"""Name the shapes of a STEP file after its products."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

import Part

from ..formats import limits
from ..formats.step_products import Product, Usage
from ..model.declared import Declared
from ..model.progress import Progress
from .occurrences import Scene, Shown
from .solids import Content, Forms

Versions = tuple[Part.Shape, ...]


@dataclass(frozen=True)
class Named:
    path: str
    label: str
    product: str


class ProductNames:
    """Gives paths such as `frame/bracket/bolt#2`, and labels such as `bolt #7`."""

    def __init__(self, file: str) -> None:
        self._file = file
        self._paths: set[str] = set()
        self._siblings: Counter[str] = Counter()
        self._labels: Counter[str] = Counter()

    def add(self, product: str, parent: Named | None, own: str = "") -> Named:
        """What has no name, or only the exporter's, goes by that of its container. `own` is the occurrence's name."""
        if not product or product.startswith("Open CASCADE STEP translator"):
            product = parent.product if parent else self._file
        name = own or product
        step = name.replace("/", "_")
        path = first = f"{parent.path}/{step}" if parent else step
        while path in self._paths:
            self._siblings[first] += 1
            path = f"{first}#{self._siblings[first] + 1}"
        self._paths.add(path)
        self._labels[name] += 1
        return Named(path, name if self._labels[name] == 1 else f"{name} #{self._labels[name]}", product)


def occurrences_by_path(roots: list[Product], stem: str) -> dict[str, tuple[Product, tuple[Usage, ...], Product]]:
    """Each occurrence's top product, the usages down to it and its product, by the path that reading gives it."""
    names, found = ProductNames(stem), {}

    def enter(root: Product, chain: tuple[Usage, ...], product: Product, parent: Named | None) -> None:
        named = names.add(product.name, parent, chain[-1].name if chain else "")
        found[named.path] = root, chain, product
        for member, usage in zip(product.members, product.usages):
            enter(root, (*chain, usage), member, named)

    for root in roots:
        enter(root, (), root, None)
    return found


class Mismatch(Exception):
    """The kernel has not made one shape of each product."""


class ProductReader:
    """The kernel makes a compound of each assembly: its members in the file's order, then any bodies of its own.

    Each shape comes in as many versions as the file was read in shares.
    """

    def __init__(self, name: str, stem: str, progress: Progress) -> None:
        self.forms = Forms(name, progress)
        self._progress = progress
        self._scene = Scene(name, "/")
        self._names = ProductNames(stem)
        self._shapes: dict[Product, Part.Shape] = {}
        self._contents: dict[tuple[Product, int], Content] = {}
        self._visited = 0

    def scene(self, versions: Versions, roots: list[Product]) -> Scene:
        """Raises `Mismatch`."""
        if any(shape.isNull() for shape in versions):
            return self._scene
        shapes = _children(versions) if len(roots) > 1 else [versions]
        if len(shapes) != len(roots):
            raise Mismatch
        for root, own in zip(roots, shapes):
            self._enter(root, own, None, 0)
        return self._scene

    def _enter(self, product: Product, versions: Versions, parent: Named | None, depth: int, own: str = "") -> None:
        shape = versions[0]
        self._visited += 1
        self._progress.step(self._visited, 0)
        limits.check_walk(self._scene.name, depth, self._visited)
        if not self._shapes.setdefault(product, shape).isPartner(shape):
            raise Mismatch
        named = self._names.add(product.name, parent, own)
        if not product.members:
            self._show((product, 0), versions, named, parent)
            return
        children = _children(versions)
        if len(children) < len(product.members):
            raise Mismatch
        self._scene.add_container(
            named.path, parent.path if parent else None, named.label, named.product, shape.Placement.Matrix
        )
        for member, usage, child in zip(product.members, product.usages, children):
            self._enter(member, child, named, depth + 1, usage.name)
        for index, body in enumerate(children[len(product.members) :]):
            if body[0].countElement("Face"):
                self._show((product, index), body, self._names.add("", named), named)

    def _show(self, key: tuple[Product, int], versions: Versions, named: Named, parent: Named | None) -> None:
        if key not in self._contents:
            self._contents[key] = self.forms.content(_in_full(versions))
        if self._contents[key].is_empty:
            message = f"{named.label} is left out: the file names it, and gives it no exact shape"
            self._scene.leave_out("no_shape", named.path, message)
        declared = Declared(names=() if named.label == named.product else (named.product,))
        path, content = parent.path if parent else None, self._contents[key]
        matrix = versions[0].Placement.Matrix
        self._scene.shown.append(
            Shown(named.path, path, named.label, content, matrix, None, declared, product=named.product)
        )
        limits.check_components(self._scene.name, len(self._scene.shown))


def _children(versions: Versions, placed: bool = True) -> list[Versions]:
    rows: list[list[Part.Shape]] = [
        shape.childShapes(placed, placed) if shape.ShapeType == "Compound" else [] for shape in versions
    ]
    if len(set(map(len, rows))) > 1:
        raise Mismatch
    return list(zip(*rows))


def _in_full(versions: Versions) -> Part.Shape:
    """With each solid from the version that has all its faces."""
    if len(versions) == 1:
        return versions[0]
    if len({shape.Placement.Matrix.A for shape in versions}) > 1:
        raise Mismatch
    if any(shape.ShapeType != "Compound" for shape in versions):
        return max(versions, key=lambda shape: shape.countElement("Face"))
    whole = Part.makeCompound([_in_full(child) for child in _children(versions, placed=False)])
    whole.Placement = versions[0].Placement
    return whole
