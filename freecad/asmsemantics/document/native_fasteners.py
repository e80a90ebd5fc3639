"""Objects of the Fasteners workbench, where that is installed."""

from __future__ import annotations

from importlib import import_module
from importlib.util import find_spec

import FreeCAD as App

from ..formats.view_file import Proxy
from ..model.remedies import Stock
from .declared import design_of, length_in
from .structure import has_proxy

VIEW_PROVIDER: Proxy = "FastenersCmd", "FSViewProviderTree"
# Its other types are the standard's name without the space.
_TYPES = {
    "ASME B18.3 socket cap": "ASMEB18.3.1A",
    "ASME B18.3 low cap": "ASMEB18.3.1G",
    "ASME B18.3 countersunk": "ASMEB18.3.2",
    "ASME B18.3 button": "ASMEB18.3.3A",
    "ASME B18.2.1": "ASMEB18.2.1.6",
    "ASME B18.2.2": "ASMEB18.2.2.4A",
    "ASME B18.2.2 machine screw": "ASMEB18.2.2.1A",
}


def make(document: App.Document, stock: Stock) -> App.DocumentObject | None:
    """None without the workbench, and for an article that it does not have."""
    if not stock.thread.coarse or find_spec("FastenersCmd") is None:
        return None
    workbench = import_module("FastenersCmd")
    kind = _TYPES.get(stock.size.standard, stock.size.standard.replace(" ", ""))
    sizes = workbench.screwMaker.GetAllDiams(kind) if kind in workbench.FSScrewCommandTable else ()
    size = next((each for each in sizes if each.strip("()").removesuffix("in") == stock.size.name), None)
    if size is None:
        return None
    obj = document.addObject("Part::FeaturePython", stock.size.category.capitalize())
    workbench.FSScrewObject(obj, kind, None)
    if App.GuiUp:
        workbench.FSViewProviderTree(obj.ViewObject)
    obj.Diameter = size
    obj.recompute()  # it lists the lengths of a size only then
    if stock.length:
        set_length(obj, stock.length)
    if not obj.isValid() or obj.Shape.isNull():
        document.removeObject(obj.Name)
        return None
    return obj


def keep_label(obj: App.DocumentObject) -> None:
    """The workbench calls each of its objects "M6x25-Screw" on every recompute. An expression has the last word."""
    if obj.TypeId != "Part::FeaturePython" or not design_of(obj).standard:
        return
    terms = ["Type.String", "<< >>", "Diameter.String"]
    if "LengthCustom" in obj.PropertiesList:
        terms += ["<<x>>", "(Length.String == <<Custom>> ? <<%g>> % (LengthCustom / 1 mm) : Length.String)"]
    obj.setExpression("Label", " + ".join((*terms, f"<< #{obj.Label.rpartition('#')[2]}>>")))


def is_adjustable(obj: App.DocumentObject) -> bool:
    """Whether it is a screw of the workbench, and that is there to draw it again."""
    return has_proxy(obj) and bool(design_of(obj).standard) and "LengthCustom" in obj.PropertiesList


def set_length(screw: App.DocumentObject, length: float) -> None:
    listed = (each for each in screw.getEnumerationsOfProperty("Length") if abs((length_in(each) or 0) - length) < 0.01)
    screw.Length = next(listed, "Custom")
    screw.LengthCustom = length
    screw.recompute()
