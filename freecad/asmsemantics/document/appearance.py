"""What an export takes from a document beside its solids: colours, and the user's own properties."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import FreeCAD as App

from ..formats import archive, colors
from ..formats.colors import Color, ObjectColors
from ..formats.grafting import PREFIX
from ..model.assembly import Occurrence
from ..model.progress import Progress
from . import opening
from .materials import material_of
from .properties import Attribute
from .selection import Picks
from .sharing import Products
from .structure import Node, has_proxy
from .walk import Walk

_DYNAMIC = 21  # the status of a property that was added to its object
_PLAIN_TYPES = ("String", "Enumeration", "StringList", "FloatList", "IntegerList")


@dataclass(frozen=True)
class Appearance:
    """Of one occurrence of an object."""

    faces: tuple[Color | None, ...] = ()  # one colour for all, or one for each; None is FreeCAD's own grey
    override: Color | None = None  # a link's own
    of_product: tuple[Attribute, ...] = ()
    of_link: tuple[Attribute, ...] = ()
    unwritten: tuple[str, ...] = ()  # the names of properties that are neither text nor number
    source: str = ""  # where it differs, so does the product; empty if the document cannot tell

    def paint(self, solid: Occurrence) -> tuple[Color | None, ...]:
        """The colours of one of its solids, likewise."""
        numbers = solid.face_numbers
        if len(self.faces) > 1 and numbers and max(numbers) <= len(self.faces):
            return tuple(self.faces[number - 1] for number in numbers)
        return self.faces


def in_document(
    document: App.Document, imported: Mapping[App.DocumentObject, Sequence[tuple[float, ...]]] | None = None
) -> dict[str, Appearance]:
    """By the path of each object that is shown, and of each container. Read it on the main thread.

    `imported` has the faces' colours that an import without the GUI has returned.
    """
    saved, own, unchosen = cache(_saved_colors), cache(_own_properties), _unchosen_colors()

    @cache
    def colors_of(obj: App.DocumentObject) -> ObjectColors:
        if imported is not None:
            return ObjectColors(tuple(map(_color, imported.get(obj, ())))).without(unchosen)
        shown = _shown_colors(obj.ViewObject) if obj.ViewObject else saved(obj.Document).get(obj.Name, ObjectColors())
        return shown.without(unchosen)

    found, products = {}, Products()
    for leaf in Walk(document.Label, document, Picks(), True, Progress()).leaves:
        node: Node | None = leaf
        while node and node.path not in found:
            link = node.obj if node.obj is not node.source else None
            of_product, unwritten = own(node.source)
            of_link, more = own(link) if link else ((), ())
            override = colors_of(link).override if link else None
            faces = colors_of(node.source).faces if node is leaf else ()
            source = products.of(node.source)
            found[node.path] = Appearance(faces, override, of_product, of_link, (*unwritten, *more), source)
            node = node.parent
    return found


def in_file(path: Path) -> dict[str, Appearance]:
    """Of a saved document. Call it in a worker."""
    with opening.native(path) as document:
        return in_document(document)


def _saved_colors(document: App.Document) -> dict[str, ObjectColors]:
    file = Path(document.FileName)
    return colors.in_archive(archive.read(file)) if file.is_file() else {}


def _shown_colors(view: App.PropertyContainer) -> ObjectColors:
    names = view.PropertiesList
    faces = tuple(_color(each.DiffuseColor) for each in view.ShapeAppearance) if "ShapeAppearance" in names else ()
    overrides = "OverrideMaterial" in names and view.OverrideMaterial
    return ObjectColors(faces, _color(view.ShapeMaterial.DiffuseColor) if overrides else None)


def _color(channels: tuple[float, ...]) -> Color:
    """Rounded as saving does, so that it is the same before and after."""
    red, green, blue = (round(255 * share) / 255 for share in channels[:3])
    return red, green, blue


def _unchosen_colors() -> frozenset[Color]:
    """What FreeCAD gives a shape that has no colour."""
    view = App.ParamGet("User parameter:BaseApp/Preferences/View")
    return frozenset(map(colors.unpacked, (0xCCCCE6FF, view.GetUnsigned("DefaultShapeColor", 0x727980FF))))


def _own_properties(obj: App.DocumentObject) -> tuple[tuple[Attribute, ...], tuple[str, ...]]:
    """Those that can be written, and the names of the others. What an add-on keeps there is not missed."""
    added = [name for name in obj.PropertiesList if _is_users(obj, name)]
    written = {name: attribute for name in added if (attribute := _attribute(obj, name))}
    attributes = {each.name: each for each in _descriptions(obj)} | written
    return tuple(attributes.values()), () if has_proxy(obj) else tuple(name for name in added if name not in written)


def _is_users(obj: App.DocumentObject, name: str) -> bool:
    status = obj.getPropertyStatus(name)
    return _DYNAMIC in status and "Hidden" not in status and not name.startswith((PREFIX, "_"))


def _descriptions(obj: App.DocumentObject) -> Iterator[Attribute]:
    names = obj.PropertiesList
    texts = {
        "Description": obj.Label2,
        "Id": obj.Id if "Id" in names else "",
        "Material": stated.name if "ShapeMaterial" in names and (stated := material_of(obj)) else "",
    }
    return (Attribute(name, "text", text) for name, text in texts.items() if text and isinstance(text, str))


def _attribute(obj: App.DocumentObject, name: str) -> Attribute | None:
    value = obj.getPropertyByName(name)
    if isinstance(value, App.Units.Quantity):
        if value.Unit == App.Units.Length:
            return Attribute(name, "length", value.Value)
        return (
            Attribute(name, "angle", value.Value)
            if value.Unit == App.Units.Angle
            else Attribute(name, "text", value.UserString)
        )
    if isinstance(value, bool):
        return Attribute(name, "switch", value)
    if isinstance(value, int | float):
        return (
            Attribute(name, "integer" if isinstance(value, int) else "number", value) if math.isfinite(value) else None
        )
    if obj.getTypeIdOfProperty(name).removeprefix("App::Property") not in _PLAIN_TYPES or value is None:
        return None
    return Attribute(name, "text", value) if isinstance(value, str) else Attribute(name, "texts", tuple(value))
