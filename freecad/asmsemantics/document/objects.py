"""Read the objects of a document into a scene."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import FreeCAD as App
import Part

from ..model.assembly import Address
from ..model.progress import Progress
from ..model.settings import Settings
from .declared import design_of, label_of, material_of
from .occurrences import Scene, Shown
from .selection import Picks
from .solids import Content, Forms
from .walk import Node, Walk


@dataclass(frozen=True)
class _Source:
    content: Content
    design: dict[str, object]


# For each open document, what its objects held when it was last read. An unchanged shape is not dumped again.
_last_read: dict[str, dict[str, _Source]] = {}


class ObjectReader:
    def __init__(self, name: str, document: Any, settings: Settings, progress: Progress) -> None:
        self.forms = Forms(progress)
        self._name = name
        self._document = document
        self._settings = settings
        self._progress = progress
        self._earlier = _last_read.get(document.Name, {})
        self._sources: dict[str, _Source] = {}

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
        scene.hidden = sum(any(map(_has_faces, walk.sources_below(node))) for node in walk.hidden)
        namer = _ProductNames(Path(self._name).stem) if by_label else None
        link_sources = {node.source for node in walk.leaves if node.linked}
        for index, node in enumerate(walk.leaves):
            self._progress.step(index, len(walk.leaves))
            path, label = namer.of(node) if namer else (node.path, _label(node))
            selected = not picks or picks.covers(node)
            source = self._source(node.source)
            if source is None or source.content.shape.isNull():
                if selected and (lack := _lack(node.source)):
                    scene.leave_out(lack[0], path, f"{label} is left out: {lack[1]}")
                continue
            declared = source.design | material_of(node.source) | {"names": _other_names(node, label)}
            if not (by_label or node.linked) and node.source in link_sources:
                declared["link_source"] = True
            parent = node.parent and (namer.of(node.parent)[0] if namer else node.parent.path)
            address = Address(self._document.Name, node.root.Name, node.subname) if addressed else None
            scene.shown.append(Shown(path, parent, label, source.content, node.matrix, address, declared, selected))
        return scene

    def _source(self, obj: Any) -> _Source | None:
        if (name := obj.FullName) not in self._sources:
            shape = getattr(obj, "Shape", None)
            if not isinstance(shape, Part.Shape):
                return None
            earlier = self._earlier.get(name)
            if (
                earlier
                and shape.isPartner(earlier.content.shape)
                and _orientation(shape) == earlier.content.orientation
            ):
                self._sources[name] = earlier
            else:
                self._sources[name] = _Source(self.forms.content(shape), design_of(obj))
        return self._sources[name]


class _ProductNames:
    """Paths of product names, such as `frame/bracket/bolt#2`."""

    def __init__(self, file: str) -> None:
        self._file = file
        self._given: dict[str, tuple[str, str]] = {}
        self._paths: set[str] = set()
        self._siblings: Counter[str] = Counter()
        self._labels: Counter[str] = Counter()

    def of(self, node: Node) -> tuple[str, str]:
        """Its path and its label."""
        if node.path not in self._given:
            name = _product_name(node, self._file)
            step = name.replace("/", "_")
            path = first = f"{self.of(node.parent)[0]}/{step}" if node.parent else step
            while path in self._paths:
                self._siblings[first] += 1
                path = f"{first}#{self._siblings[first] + 1}"
            self._paths.add(path)
            self._labels[name] += 1
            self._given[node.path] = path, name if self._labels[name] == 1 else f"{name} #{self._labels[name]}"
        return self._given[node.path]


def _product_name(node: Node, file: str) -> str:
    """A body without a name, which the import or the exporter has numbered, goes by that of its product."""
    name = label_of(node.source).strip()
    if name and name != node.source.Name and not name.startswith("Open CASCADE STEP translator"):
        return name
    return _product_name(node.parent, file) if node.parent else file


def _label(node: Node) -> str:
    if node.obj is None and node.parent:
        return f"{_label(node.parent)} [{node.name}]"
    return label_of(node.obj)


def _other_names(node: Node, label: str) -> tuple[str, ...]:
    """The source's label, and that of a container that holds nothing else: useful names are on either."""
    names = [label_of(node.source), getattr(node.source, "Label2", "")]
    if node.parent and len(getattr(node.parent.source, "Group", ())) == 1:
        names.append(label_of(node.parent.source))
    return tuple(name for name in dict.fromkeys(names) if name and name != label)


def _orientation(shape: Part.Shape) -> str:
    return "" if shape.isNull() else shape.Orientation


def _has_faces(obj: Any) -> bool:
    shape = getattr(obj, "Shape", None)
    return isinstance(shape, Part.Shape) and not shape.isNull() and shape.ShapeType not in ("Wire", "Edge", "Vertex")


def _lack(obj: Any) -> tuple[str, str] | None:
    """Why an object that should have a shape has none."""
    if obj.isDerivedFrom("Mesh::Feature") or obj.isDerivedFrom("Points::Feature"):
        return "mesh", "a mesh has no exact surfaces; convert it to a solid"
    if "LinkedObject" in obj.PropertiesList and obj.LinkedObject is None:
        return "broken_link", "the object or the file that it links to is missing"
    if obj.isDerivedFrom("Part::Feature") and {"Invalid", "Touched"} & set(obj.State):
        return "no_shape", "it has no shape; recompute the document, and mend the object if that fails"
    return None
