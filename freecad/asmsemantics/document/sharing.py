"""Which objects of a document draw the same product.

An import copies a product for each use. The copies share their shape until the document is closed, and no longer.
"""

from __future__ import annotations

import FreeCAD as App

from .imported_names import is_imported_shape


class Products:
    def __init__(self) -> None:
        self._imported: dict[App.Document, dict[App.DocumentObject, str]] = {}

    def of(self, source: App.DocumentObject) -> str:
        """Objects for which it differs are different products. Empty for a copy whose product cannot be told."""
        if source.TypeId == "Assembly::AssemblyLink" and source.LinkedObject:
            source = source.LinkedObject
        if source.Document not in self._imported:
            self._imported[source.Document] = _imported_products(source.Document)
        return self._imported[source.Document].get(source, source.FullName)


def _imported_products(document: App.Document) -> dict[App.DocumentObject, str]:
    objects = sorted(document.Objects, key=lambda obj: obj.ID)  # an import makes members before their container
    copies = _sharing_a_shape([obj for obj in objects if is_imported_shape(obj)])
    found = {obj: group[0].FullName if group[1:] else "" for obj, group in copies.items()}
    below = {obj: [obj] for obj in copies}
    for part in (obj for obj in objects if obj.TypeId == "App::Part"):
        if not (shapes := [shape for member in part.Group if member.ID < part.ID for shape in below.get(member, ())]):
            continue
        below[part], found[part] = shapes, ""  # a subassembly is known by its members
        # Where some of one import still share, one that shares with none is a product of its own.
        if any(copies[shape][1:] for shape in shapes):
            found |= {shape: copies[shape][0].FullName for shape in shapes}
    return found


def _sharing_a_shape(features: list[App.DocumentObject]) -> dict[App.DocumentObject, list[App.DocumentObject]]:
    """For each, all that have its very shape."""
    by_hash: dict[int, list[list[App.DocumentObject]]] = {}
    found = {}
    for feature in features:
        shape = feature.Shape
        # A shape's own hash depends on its placement. That of its first child, taken without it, does not.
        children = [] if shape.isNull() else shape.childShapes(False, False)
        groups = by_hash.setdefault(children[0].hashCode(), []) if children else []
        if (group := next((each for each in groups if each[0].Shape.isPartner(shape)), None)) is None:
            groups.append(group := [])
        group.append(feature)
        found[feature] = group
    return found
