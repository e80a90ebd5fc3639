import FreeCAD as App
import pytest

from freecad.asmsemantics.document.native_fasteners import keep_label


class Renaming:
    """As an object of the Fasteners workbench behaves."""

    def execute(self, obj):
        obj.Label = "M6x25-Screw"


@pytest.fixture
def document():
    yield (document := App.newDocument())
    App.closeDocument(document.Name)


def fastener(document, label, **choices):
    obj = document.addObject("Part::FeaturePython", "Fastener")
    obj.addProperty("App::PropertyBool", "MatchOuter")
    for name, listed in choices.items():
        setattr(obj.addProperty("App::PropertyEnumeration", name), name, listed)
    if "Length" in choices:
        obj.addProperty("App::PropertyLength", "LengthCustom")
    obj.Proxy, obj.Label = Renaming(), label
    keep_label(obj)
    document.recompute()
    return obj


def test_the_label_keeps_its_standard_and_follows_the_size(document):
    screw = fastener(
        document, "ISO 4762 M6x25 #2", Type=["ISO4762", "ISO4017"], Diameter=["M6"], Length=["25", "Custom"]
    )
    assert screw.Label == "ISO4762 M6x25 #2"
    screw.Type, screw.Length, screw.LengthCustom = "ISO4017", "Custom", 21.5
    document.recompute()
    assert screw.Label == "ISO4017 M6x21.5 #2"


def test_a_nut_has_no_length_and_a_link_keeps_a_label_of_its_own(document):
    link = document.addObject("App::Link", "Copy")
    link.LinkedObject = fastener(document, "ISO 4032 M6 #1", Type=["ISO4032"], Diameter=["M6"])
    keep_label(link)
    assert (link.LinkedObject.Label, link.ExpressionEngine) == ("ISO4032 M6 #1", [])
