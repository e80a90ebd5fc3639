"""Run by the Python of requirements/readers.txt: `readers.py step|dot FILE OUT.json` writes what it finds."""

import json
import sys
from pathlib import Path


def step(path):
    from OCP.BRepGProp import BRepGProp
    from OCP.GProp import GProp_GProps
    from OCP.Quantity import Quantity_Color, Quantity_TOC_sRGB
    from OCP.STEPCAFControl import STEPCAFControl_Reader
    from OCP.TCollection import TCollection_ExtendedString
    from OCP.TDataStd import TDataStd_Name, TDataStd_NamedData
    from OCP.TDF import TDF_AttributeIterator, TDF_Label, TDF_LabelSequence
    from OCP.TDocStd import TDocStd_Document
    from OCP.TopAbs import TopAbs_FACE, TopAbs_SOLID
    from OCP.TopExp import TopExp_Explorer
    from OCP.TopLoc import TopLoc_Location
    from OCP.XCAFDoc import XCAFDoc_ColorSurf, XCAFDoc_ColorTool, XCAFDoc_DocumentTool, XCAFDoc_ShapeTool

    def held(label, kind):
        attributes = TDF_AttributeIterator(label)
        while attributes.More():
            if isinstance(attributes.Value(), kind):
                return attributes.Value()
            attributes.Next()
        return None

    def attributes(label):
        data, found = held(label, TDataStd_NamedData), {}
        for name in sys.argv[4:] if data else ():
            key = TCollection_ExtendedString(name)
            if data.HasString(key):
                # OCCT 7.9 decodes the file rightly, and then stores each byte of the UTF-8 as a character.
                found[name] = data.GetString(key).ToExtString().encode("latin-1").decode()
            elif data.HasReal(key):
                found[name] = data.GetReal(key)
            elif data.HasInteger(key):
                found[name] = data.GetInteger(key)
        return found

    def count(shape, kind):
        explorer, total = TopExp_Explorer(shape, kind), 0
        while explorer.More():
            total += 1
            explorer.Next()
        return total

    def leaves(label, names, place):
        product = TDF_Label()
        if not XCAFDoc_ShapeTool.GetReferredShape_s(label, product):
            product = label
        place = place.Multiplied(XCAFDoc_ShapeTool.GetLocation_s(label))
        names = [*names, held(product, TDataStd_Name).Get().ToExtString()]
        members = TDF_LabelSequence()
        if XCAFDoc_ShapeTool.GetComponents_s(product, members):
            for member in members:
                yield from leaves(member, names, place)
            return
        shape, volume, surface = XCAFDoc_ShapeTool.GetShape_s(product).Moved(place), GProp_GProps(), GProp_GProps()
        BRepGProp.VolumeProperties_s(shape, volume)
        BRepGProp.SurfaceProperties_s(shape, surface)
        color = Quantity_Color()
        has_color = XCAFDoc_ColorTool.GetColor_s(product, XCAFDoc_ColorSurf, color)
        yield {
            "products": names,
            "product": product.Tag(),
            "name": held(label, TDataStd_Name).Get().ToExtString(),
            "attributes": attributes(label),
            "solids": count(shape, TopAbs_SOLID),
            "faces": count(shape, TopAbs_FACE),
            "volume": volume.Mass(),
            "area": surface.Mass(),
            "center": surface.CentreOfMass().Coord(),
            "color": color.Values(Quantity_TOC_sRGB) if has_color else None,
        }

    document, reader = TDocStd_Document(TCollection_ExtendedString("XmlXCAF")), STEPCAFControl_Reader()
    reader.SetMetaMode(True)
    assert reader.Perform(path, document)
    roots = TDF_LabelSequence()
    XCAFDoc_DocumentTool.ShapeTool_s(document.Main()).GetFreeShapes(roots)
    return [leaf for root in roots for leaf in leaves(root, [], TopLoc_Location())]


def dot(path):
    import networkx as nx

    with open(path, encoding="utf-8") as file:
        graph = nx.nx_pydot.read_dot(file)
    return {"nodes": dict(graph.nodes(data=True)), "edges": list(graph.edges(data=True))}


if __name__ == "__main__":
    Path(sys.argv[3]).write_text(json.dumps({"step": step, "dot": dot}[sys.argv[1]](sys.argv[2])))
