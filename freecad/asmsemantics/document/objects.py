"""Read the objects of a document into a scene."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import FreeCAD as App
import Part

from ..kernel.brep import KERNEL_ERRORS, attribute
from ..model.assembly import Address
from ..model.declared import Declared
from ..model.progress import Progress
from ..model.settings import Settings
from ..model.verdicts import Problem
from .declared import design_of, label_of
from .joints import add_joints
from .labelling import Labels
from .materials import Materials
from .occurrences import Scene, Shown
from .products import Named, ProductNames
from .selection import Picks
from .solids import Content, Forms
from .staleness import Staleness
from .structure import Node, has_proxy, is_orphaned_link
from .walk import Walk


@dataclass(frozen=True)
class _Source:
    content: Content
    design: Declared  # what it declares, as far as that cannot change without its shape


# For each open document, what its objects held when it was last read. An unchanged shape is not dumped again.
_last_read: dict[str, dict[str, _Source]] = {}


class ObjectReader:
    def __init__(self, name: str, document: Any, settings: Settings, progress: Progress) -> None:
        self.forms = Forms(name, progress)
        self._name = name
        self._document = document
        self._settings = settings
        self._progress = progress
        self._earlier = _last_read.get(document.Name, {})
        self._sources: dict[str, _Source] = {}
        self._declared: dict[Any, tuple[Content, Declared] | None] = {}
        self._wrappers: dict[str, list[str]] = {}
        self._materials = Materials()
        self._labels = Labels(self._shape_key)

    def open_scene(self, picks: Picks) -> Scene:
        """Of a document that stays open."""
        scene = self._scene(picks, addressed=True, by_label=False)
        for closed in _last_read.keys() - App.listDocuments().keys():
            del _last_read[closed]
        _last_read[self._document.Name] = self._sources
        return scene

    def file_scene(self, by_label: bool) -> Scene:
        """Of a document that is closed afterwards. Where an import has made up the names, paths are of labels."""
        return self._scene(Picks(), addressed=False, by_label=by_label)

    def _scene(self, picks: Picks, addressed: bool, by_label: bool) -> Scene:
        walk = Walk(self._name, self._document, picks, self._settings.include_hidden, self._progress)
        scene = Scene(self._name, "/" if by_label else ".")
        hidden = (node for node in walk.hidden if any(map(_has_faces, walk.sources_below(node))))
        scene.hidden = [self._labels.label(node) for node in hidden]
        for path in walk.unresolved:
            scene.leave_out("broken_link", path, f"{path} is left out: FreeCAD cannot say where it is placed")
        namer = _ProductNames(Path(self._name).stem) if by_label else None
        link_sources = {node.source for node in walk.leaves if node.linked}
        # A source that is in the assembly which holds its links was put there as one of them.
        built_in = {(node.source, node.lineage()[0].path) for node in walk.leaves if node.linked}
        document, nodes = self._document.Name, []
        for index, node in enumerate(walk.leaves):
            self._progress.step(index, len(walk.leaves))
            path, label = (
                (namer.of(node).path, namer.of(node).label) if namer else (node.path, self._labels.label(node))
            )
            selected = not picks or picks.covers(node)
            if (described := self._described(node.source)) is None:
                if selected and (lack := _lack(node.source)):
                    scene.leave_out(lack[0], path, f"{label} is left out: {lack[1]}")
                continue
            content, declared = described
            product = namer.of(node).product if namer else self._labels.product(node.source)
            names = [label_of(node.source) if namer else product, node.source.Label2]
            others = dict.fromkeys(name for name in names + self._wrapper(node.parent) if name and name != label)
            is_source = not (by_label or node.linked) and node.source in link_sources
            is_source = is_source and (node.source, node.lineage()[0].path) not in built_in
            material, members = self._materials.of(node)
            declared = replace(declared, names=tuple(others), link_source=is_source).made_of(material)
            parent = _add_container(scene, node.parent, namer or self._labels)
            address = Address(document, node.root.Name, node.subname) if addressed else None
            scene.shown.append(Shown(path, parent, label, content, node.matrix, address, declared, selected, product))
            scene.shown[-1].members = members
            nodes.append(node)
        leaves = list(zip(nodes, scene.shown))
        add_joints(scene, leaves)
        if not by_label:  # what an import makes is never recomputed, and has its products' names
            self._labels.settle(scene, leaves)
            _add_doubts(scene, leaves)
        return scene

    def _shape_key(self, obj: App.DocumentObject) -> Hashable:
        """Equal for the copies that an import makes of a product, also once saving has ended their sharing."""
        if (described := self._described(obj)) is None:
            return obj
        try:
            return tuple(piece.form.brep for piece in described[0].pieces), described[0].loose_faces
        except KERNEL_ERRORS:
            return obj

    def _described(self, obj: App.DocumentObject) -> tuple[Content, Declared] | None:
        if obj not in self._declared:
            self._declared[obj] = self._describe(obj)
        return self._declared[obj]

    def _describe(self, obj: Any) -> tuple[Content, Declared] | None:
        """Its solids and what it declares. None if it has no shape."""
        shape = getattr(obj, "Shape", None)
        if not isinstance(shape, Part.Shape) or Part.Shape.isNull(shape):
            return None
        source = self._earlier.get(name := obj.FullName)
        is_partner = source and Part.Shape.isPartner(shape, source.content.shape)
        if not (source and is_partner and attribute(shape, "Orientation") == source.content.orientation):
            source = _Source(self.forms.content(shape), design_of(obj))
        self._sources[name] = source
        return source.content, source.design

    def _wrapper(self, container: Node | None) -> list[str]:
        """The label of a container that holds nothing else: the useful name is as often there as on the body."""
        if container and container.path not in self._wrappers:
            is_wrapper = len(getattr(container.source, "Group", ())) == 1
            self._wrappers[container.path] = [self._labels.product(container.source)] if is_wrapper else []
        return self._wrappers[container.path] if container else []


class _ProductNames:
    def __init__(self, file: str) -> None:
        self._names = ProductNames(file)
        self._given: dict[str, Named] = {}

    def of(self, node: Node) -> Named:
        if node.path not in self._given:
            name = label_of(node.source).strip()
            # The import numbers what has no name.
            product = "" if name == node.source.Name else name
            self._given[node.path] = self._names.add(product, self.of(node.parent) if node.parent else None)
        return self._given[node.path]


def _add_doubts(scene: Scene, leaves: list[tuple[Node, Shown]]) -> None:
    """A problem for each empty shape, for each failed feature, and one for all that awaits recomputing."""
    by_source: dict[Any, list[Shown]] = {}
    for node, shown in leaves:
        if shown.selected or shown.content.pieces:
            by_source.setdefault(node.source if node.obj is None or node.obj.isValid() else node.obj, []).append(shown)
    staleness = Staleness()
    stale: dict[Any, tuple[Any, list[Shown]]] = {}
    for source, occurrences in by_source.items():
        first = occurrences[0]
        if first.content.is_empty:
            scene.leave_out("no_shape", first.id, f"{first.label} is left out: its shape is empty")
        elif first.content.pieces and (cause := staleness.cause(source)):
            stale.setdefault(None if cause.isValid() else cause, (cause, []))[1].extend(occurrences)
    for cause, occurrences in stale.values():
        ids = tuple(name for shown in occurrences for name in scene.solid_ids(shown))
        who = f"{occurrences[0].label} " + (f"and {len(occurrences) - 1} more are" if occurrences[1:] else "is")
        why = "has changed; recompute the document" if cause.isValid() else "has failed; mend it"
        message = f"{who} read as last computed, but {label_of(cause)} {why}"
        scene.problems.append(Problem("stale_shape", "interfaces", ids, message))


def _add_container(scene: Scene, node: Node | None, namer: _ProductNames | Labels) -> str | None:
    """With those above it. Returns its path."""
    if node is None:
        return None
    named = (
        Named(node.path, namer.label(node), namer.product(node.source)) if isinstance(namer, Labels) else namer.of(node)
    )
    if (path := named.path) not in scene.containers:
        scene.add_container(path, _add_container(scene, node.parent, namer), named.label, named.product, node.matrix)
    return path


def _has_faces(obj: Any) -> bool:
    shape = getattr(obj, "Shape", None)
    return isinstance(shape, Part.Shape) and not shape.isNull() and shape.ShapeType not in ("Wire", "Edge", "Vertex")


def _lack(obj: Any) -> tuple[str, str] | None:
    """Why an object that should have a shape has none."""
    if obj.isDerivedFrom("Mesh::Feature") or obj.isDerivedFrom("Points::Feature"):
        return "mesh", "a mesh has no exact surfaces; convert it to a solid"
    if "LinkedObject" in obj.PropertiesList and obj.LinkedObject is None:
        return "broken_link", "the object or the file that it links to is missing"
    if is_orphaned_link(obj):
        return "broken_link", "the add-on that made it is not installed; install that, or analyse the saved file"
    if not obj.isDerivedFrom("Part::Feature"):
        return None
    # A body that is not begun, or a helper of an add-on, rightly has none.
    may_lack = obj.Tip is None if obj.isDerivedFrom("PartDesign::Body") else has_proxy(obj)
    if may_lack and not {"Invalid", "Touched"} & set(obj.State):
        return None
    return "no_shape", "it has no shape; recompute the document, and mend the object if that fails"
