"""With the GUI up, FreeCAD lists and hides objects otherwise than in a script."""

import FreeCAD as App
import FreeCADGui as Gui

from tests.document.blocks import add, at, block, centers, read


def scene():
    document = App.newDocument("Scene")
    part = add(document, "App::Part", "Part", Placement=at(z=10))
    cut = add(document, "Part::Cut", "Cut", Base=block(document, "Stock"), Tool=block(document, "Tool", 1))
    folder = add(document, "App::DocumentObjectGroup", "Folder", Group=[block(document, "Filed", 10)])
    part.addObjects([cut, folder])
    row = add(document, "App::Link", "Row", LinkedObject=block(document, "Source", 20), ElementCount=2)
    for index, element in enumerate(row.ElementList):
        element.Placement = at(30 + 10 * index)
    add(document, "App::LinkGroup", "Group", ElementList=[block(document, "Member", 50)])
    add(
        document, "App::DocumentObjectGroup", "Spares", Group=[block(document, "Away", 60), block(document, "Back", 70)]
    )
    document.recompute()
    return document


def test_containers_and_what_the_user_sees_in_a_hidden_folder(gui):
    document = scene()
    document.Spares.ViewObject.hide()
    document.Back.ViewObject.show()
    assert centers(document) == {
        "Part.Cut": (0.5, 2, 13),
        "Part.Filed": (11, 2, 13),
        "Source": (21, 2, 3),
        "Row.0": (31, 2, 3),
        "Row.1": (41, 2, 3),
        "Group.Member": (51, 2, 3),
        "Back": (71, 2, 3),
    }


def test_the_visible_source_of_a_mirror_counts_inside_a_part(gui):
    document = App.newDocument("Scene")
    mirror = add(document, "Part::Mirroring", "Mirror", Source=block(document, "Block", 10), Normal=App.Vector(1, 0, 0))
    part = add(document, "App::Part", "Part", Placement=at(z=10))
    part.addObject(mirror)  # which brings its source
    add(document, "App::Link", "Copy", LinkedObject=part, Placement=at(z=20))
    document.recompute()
    document.Block.ViewObject.show()
    gui.turn(200)
    assert centers(document) == {
        "Part.Mirror": (-11, 2, 13),
        "Part.Block": (11, 2, 13),
        "Copy.Mirror": (-11, 2, 23),
        "Copy.Block": (11, 2, 23),
    }


def test_each_address_selects_its_own_occurrence(gui):
    for occurrence in read(scene()).occurrences:
        address = occurrence.address
        Gui.Selection.clearSelection()
        Gui.Selection.addSelection(address.document, address.root, f"{address.subname}Face1")
        found = read(Gui.Selection.getSelectionEx("", 0)).occurrences
        assert [each.id for each in found if each.selected] == [occurrence.id]
