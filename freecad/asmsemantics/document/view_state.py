"""How the GUI would show a document that was made without it."""

from __future__ import annotations

import re
from collections.abc import Mapping
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import FreeCAD as App

from ..formats import view_file
from ..formats.archive import Members
from ..formats.colors import Color
from ..formats.view_file import ObjectView, Proxy
from ..model.errors import InputError
from ..model.progress import Progress
from .selection import Picks
from .structure import Structure, ancestry, is_folder
from .walk import Walk

_PROXIES: dict[Proxy, Proxy] = {
    ("JointObject", "Joint"): ("JointObject", "ViewProviderJoint"),
    ("JointObject", "GroundedJoint"): ("JointObject", "ViewProviderGroundedJoint"),
}
_ISOMETRIC = App.Rotation(0.424708, 0.17592, 0.339851, 0.820473)


def members(document: Any, proxies: Mapping[str, Proxy], colors: Mapping[str, Color]) -> Members:
    """To append to the archive. Both mappings are by the object's name."""
    hidden = _hidden(document)
    views = [
        ObjectView(
            obj.Name,
            obj.Visibility and obj.Name not in hidden,
            proxies.get(obj.Name) or _usual_proxy(obj),
            colors.get(obj.Name),
            obj.isDerivedFrom("App::Link"),
        )
        for obj in document.Objects
    ]
    return view_file.members(views, _camera(document))


def _hidden(document: Any) -> set[str]:
    """What the GUI hides by itself as a model is built, and a script leaves switched on."""
    hidden = set(Structure(document).ingredients)
    folders = []
    for obj in document.Objects:
        kinds = ancestry(obj.TypeId)
        if "App::Origin" in kinds:
            hidden.add(obj.Name)
        elif "PartDesign::Body" in kinds:
            hidden.update(feature.Name for feature in obj.Group if feature is not obj.Tip)
        elif is_folder(obj) and not obj.Visibility:
            folders.append(obj)
    for folder in folders:
        folders += [member for member in folder.Group if is_folder(member) and member.Name not in hidden]
        hidden.update(member.Name for member in folder.Group)
    return hidden


def _usual_proxy(obj: Any) -> Proxy | None:
    kind = type(obj.Proxy) if "Proxy" in obj.PropertiesList else type(None)
    package, _, module = kind.__module__.partition(".")
    if package == "femobjects" and (provider := _fem_provider(module)):
        return provider
    if package == "draftobjects" and getattr(obj.Proxy, "use_link", False):
        return "draftviewproviders.view_draftlink", "ViewProviderDraftLink"
    return _PROXIES.get((kind.__module__, kind.__name__))


def _fem_provider(module: str) -> Proxy | None:
    """FEM's view providers cannot be imported without the GUI, so the class's name is read from its source."""
    spec = find_spec(name := f"femviewprovider.view_{module}")
    found = spec and spec.origin and re.search(r"^class (VP\w+)", Path(spec.origin).read_text("utf-8"), re.MULTILINE)
    return (name, found[1]) if found else None


def _camera(document: Any) -> str:
    """An isometric view of all that is shown."""
    box, local = App.BoundBox(), {}
    try:
        leaves = Walk(document.Label, document, Picks(), False, Progress()).leaves
    except InputError:  # the joints and moves that we added have taken it past the limit for reading
        return ""
    for node in leaves:
        shape: Any = getattr(node.source, "Shape", None)
        if node.source not in local and hasattr(shape, "Faces") and not shape.isNull():
            local[node.source] = shape.transformed(shape.Placement.inverse().Matrix).BoundBox
        if node.source in local and local[node.source].isValid():
            box.add(local[node.source].transformed(node.matrix))
    if not box.isValid():
        return ""
    size = max(box.DiagonalLength, 1e-3)
    eye, axis = box.Center + _ISOMETRIC.multVec(App.Vector(0, 0, size)), _ISOMETRIC.Axis
    fields = (
        f"position {eye.x} {eye.y} {eye.z}",
        f"orientation {axis.x} {axis.y} {axis.z} {_ISOMETRIC.Angle}",
        f"nearDistance {size / 2} farDistance {1.5 * size} focalDistance {size} height {size}",
    )
    return "&#10;".join(("OrthographicCamera {", *fields, "}", ""))
