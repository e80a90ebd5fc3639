"""What a document says of a part, beside its geometry. docs/reading.md lists the keys."""

from __future__ import annotations

import re
from pathlib import PureWindowsPath
from typing import Any

import FreeCAD as App

_KG_PER_CUBIC_METRE = 1e9  # in one kg/mm³, FreeCAD's own unit


def label_of(obj: Any) -> str:
    try:
        return obj.Label
    except UnicodeDecodeError as error:  # old exporters write Latin-1
        return error.object.decode("cp1252", "replace")


def material_of(obj: Any) -> dict[str, object]:
    """The name, and the density in kg/m³."""
    material = getattr(obj, "ShapeMaterial", None)
    if material is None or (name := material.Name) in ("", "Default"):
        return {}
    density = material.getPhysicalValue("Density") if material.hasPhysicalProperty("Density") else None
    value = float(getattr(density, "Value", 0)) * _KG_PER_CUBIC_METRE
    return {"material": name, "density": round(value, 6)} if value > 0 else {"material": name}


def design_of(obj: Any) -> dict[str, object]:
    """What cannot change without changing the object's shape."""
    if obj.TypeId == "Part::Feature":
        return {}
    if obj.isDerivedFrom("PartDesign::Body"):
        holes = [_hole(feature) for feature in obj.Group if _is_threaded_hole(feature)]
        return {"threaded_holes": tuple(holes)} if holes else {}
    # Older releases of the Fasteners workbench write its properties in lower case.
    values = {name.lower(): name for name in obj.PropertiesList}
    if "sourcefile" in values:  # A2plus
        return {"file": PureWindowsPath(str(getattr(obj, values["sourcefile"]))).stem}
    if {"type", "diameter"} <= values.keys() and {"baseobject", "matchouter"} & values.keys():
        return _fastener({key: getattr(obj, name) for key, name in values.items() if key in _FASTENER})
    return {}


_FASTENER = ("type", "diameter", "length", "lengthcustom", "pitchcustom", "lefthanded")


def _fastener(values: dict[str, Any]) -> dict[str, object]:
    size = str(values["diameter"]).strip("()")
    found: dict[str, object] = {"standard": str(values["type"])}
    if size not in ("Auto", "Custom"):
        found["thread"] = size
    length = values.get("lengthcustom" if values.get("length") == "Custom" else "length")
    if millimetres := _length(length):
        found["length"] = millimetres
    if size == "Custom" and (pitch := _length(values.get("pitchcustom"))):
        found["pitch"] = pitch
    if values.get("lefthanded"):
        found["left_handed"] = True
    return found


def _length(value: Any) -> float | None:
    """From a quantity, or from an entry of the workbench's lists: "16", "3/4in", "1 1/4in"."""
    if hasattr(value, "Value"):
        return float(value.Value)
    if inches := re.fullmatch(r"(?:(\d+)[ -])?(\d+)(?:/([1-9]\d*))?in", str(value)):
        return 25.4 * (int(inches[1] or 0) + int(inches[2]) / int(inches[3] or 1))
    return float(value) if re.fullmatch(r"\d+(\.\d+)?", str(value)) else None


def _is_threaded_hole(feature: Any) -> bool:
    return feature.TypeId == "PartDesign::Hole" and feature.Threaded and not getattr(feature, "Suppressed", False)


def _hole(hole: Any) -> dict[str, object]:
    """Its centres and its axis are in the body's frame."""
    sketch = hole.Profile[0] if hole.Profile else None
    edges = sketch.Shape.Edges if sketch else []
    centers = [tuple(edge.Curve.Location) for edge in edges if edge.Curve.TypeId == "Part::GeomCircle"]
    return {
        "thread": hole.ThreadSize,
        "diameter": float(hole.Diameter),
        "depth": float(hole.ThreadDepth),
        "left_handed": hole.ThreadDirection == "Left",
        "centers": tuple(centers),
        "axis": tuple(sketch.Placement.Rotation.multVec(App.Vector(0, 0, 1))) if sketch else None,
    }
