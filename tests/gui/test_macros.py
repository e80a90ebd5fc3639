"""The macros in examples/."""

import runpy

from tests.harness.launch import ROOT
from tests.press import CAP_SCREWS, CLAMPING_SCREWS, FRAME, LEVER, RACK, SET_SCREWS, SUPPORT
from tests.scenes import box


def run_macro(name):
    runpy.run_path(str(ROOT / "examples" / f"{name}.FCMacro"))


def test_list_clashes(gui, capsys):
    sunk = {"Little": box((10, 10, 10), (5, 5, -1)), "Much": box((10, 10, 10), (30, 5, -2))}
    sunk["Slightly"] = box((10, 10, 10), (60, 5, -0.05))
    gui.document({"Base": box((100, 30, 10), (0, 0, -10)), **sunk})
    run_macro("ListClashes")
    much, little, total = capsys.readouterr().out.splitlines()
    assert ("Much" in much, "Little" in little, total) == (True, True, "Clashes: 2. Not checked: 0.")
    assert (much.split()[-2], little.split()[-2]) == ("200.0", "100.0")


def test_shopping_sheet(gui):
    document = gui.press()
    run_macro("ShoppingSheet")
    sheet = document.Shopping
    lines = [(sheet.get(f"A{cell[1:]}"), sheet.get(cell)) for cell in sheet.getUsedCells() if cell[0] == "B"]
    screws = sum(count for count, name in lines if "M" in name and "x" in name.partition("M")[2])
    assert screws == len({*CAP_SCREWS, *SET_SCREWS, *CLAMPING_SCREWS})


def test_colour_by_group(gui):
    document = gui.press()
    before = document.Knob.ViewObject.ShapeColor
    run_macro("ColourByGroup")
    groups = ({*FRAME, *SUPPORT}, RACK, LEVER)
    colours = [{document.getObject(name).ViewObject.ShapeColor for name in group} for group in groups]
    assert [len(found) for found in colours] == [1, 1, 1]
    assert len(set.union(*colours)) == 3
    document.undo()
    assert document.Knob.ViewObject.ShapeColor == before
