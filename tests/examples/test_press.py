"""The example is sound by the stock kernel's account, so that other tests can rest on it."""

import itertools
import subprocess
import sys
import zipfile

from examples import press
from tests.press import FRAME, LEVER, RACK, SUPPORT, press_shapes


def test_the_four_groups_hold_23_valid_solids():
    shapes = press_shapes()
    assert sorted(shapes) == sorted([*FRAME, *SUPPORT, *RACK, *LEVER])
    assert len(shapes) == 23
    assert all(shape.ShapeType == "Solid" and shape.isValid() for shape in shapes.values())


def test_only_threads_overlap():
    overlapping = {
        frozenset((first, second))
        for (first, a), (second, b) in itertools.combinations(press_shapes().items(), 2)
        if a.BoundBox.intersect(b.BoundBox) and a.common(b).Volume > 1e-6
    }
    tapped = {
        "Foot": ["SetScrew"],
        "Support": ["ClampScrew1", "ClampScrew2", "CoverScrew1", "CoverScrew2"],
        "Rack": ["ButtonScrew"],
        "Shaft": ["EndCapScrew", "Lever"],
        "Knob": ["Lever"],
    }
    assert overlapping == {frozenset((part, screw)) for part, screws in tapped.items() for screw in screws}


def test_the_script_prints_its_analysis_and_saves_the_document(tmp_path):
    file = tmp_path / "press.FCStd"
    printed = subprocess.run([sys.executable, press.__file__, file], capture_output=True, text=True, check=True).stdout
    assert all(words in printed for words in ("23 components", "4 x cap screw", "2 x clamping screw", "1 x set screw"))
    assert zipfile.is_zipfile(file)
