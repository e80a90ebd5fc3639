"""Whether annotating a STEP file keeps its products, names, counts, placements and colours.

    scripts/python -m benchmarks.round_trip FILE...

Each file is exported with default options in three ways: as the command line does it; in the real GUI after opening it,
saving it elsewhere and reopening that; and in the GUI once more, when the file is gone. OCCT's XCAF reader, in a Python
without FreeCAD, then reads the original and the exports, solid by solid.
"""

import shutil
import sys
import tempfile
from collections import Counter
from pathlib import Path

import FreeCAD as App
import numpy as np

from freecad import asmsemantics
from freecad.asmsemantics.formats import sniffing, step_attributes
from tests.export.support import read_outside

NEAR = 0.01  # mm
NAMELESS = ("SOLID", "SHELL", "COMPOUND")  # the reader's own names for the pieces of a product


def through_the_gui(arguments):
    from tests.harness.driver import open_as_user

    folder, source = map(Path, arguments)
    document = open_as_user(source)
    document.saveAs(str(folder / "imported.FCStd"))
    App.closeDocument(document.Name)
    analysis = asmsemantics.analyze(App.openDocument(str(folder / "imported.FCStd")), cache=folder)
    print(source.name, *asmsemantics.export_file(analysis, "step", folder / "gui.step").omissions[:1])
    source.unlink()
    asmsemantics.export_file(analysis, "step", folder / "rebuilt.step")


def solids(path):
    """Each solid with the names and the identities of the products above it, from the top down."""
    found = []
    for leaf in read_outside("step", path, "ComponentId"):
        real = [pair for pair in zip(leaf["products"], leaf["identities"]) if pair[0] not in NAMELESS]
        names, identities = zip(*real)
        found += [body | {"names": names, "identities": identities} for body in leaf["bodies"]]
    return found


def differences(before, after):
    """How many solids differ in each respect, and the number of products in each file."""
    wrong, free = Counter(), list(after)
    for solid in before:
        misses = [np.abs(np.subtract(solid["center"], other["center"])).max() for other in free]
        near = [other for other, miss in zip(free, misses) if miss < NEAR and other["faces"] == solid["faces"]]
        if not near:
            wrong["lost or moved"] += 1
            continue
        free.remove(twin := max(near, key=lambda other: other["names"] == solid["names"]))
        wrong["renamed"] += twin["names"] != solid["names"]
        wrong["recoloured"] += twin["colors"] != solid["colors"]
    wrong["added"] = len(free)
    products = [len({each for solid in side for each in solid["identities"]}) for side in (before, after)]
    wrong["products more or fewer"] = abs(products[0] - products[1])
    return +wrong, products


def report(name, folder):
    before, text = solids(folder / "original.step"), (folder / "original.step").read_bytes()
    for route in ("cli", "gui", "rebuilt"):
        wrong, products = differences(before, solids(path := folder / f"{route}.step"))
        annotated = len(asmsemantics.annotations(path).values)
        is_own_text = step_attributes.without_ours(path.read_bytes()).split() == text.split()
        same = "the same text" if is_own_text else "the same"
        verdict = ", ".join(f"{count} {what}" for what, count in wrong.items()) or same
        figures = f"{len(before)} solids, {annotated} annotated; products {products[0]} → {products[1]}"
        print(f"{name:32} {route}: {figures}; {verdict}", flush=True)


def main(files):
    from tests.harness.launch import run_in_gui

    for file in files:
        with tempfile.TemporaryDirectory() as scratch, tempfile.TemporaryDirectory() as downloads:
            folder, source = Path(scratch), shutil.copyfile(file, Path(downloads, file.name))
            with sniffing.prepared(file) as (_, unpacked):
                shutil.copyfile(unpacked, folder / "original.step")
            asmsemantics.export_file(asmsemantics.analyze(file, cache=folder), "step", folder / "cli.step")
            if status := run_in_gui("benchmarks.round_trip:through_the_gui", [scratch, str(source)]):
                return status
            report(file.name, folder)
    return 0


if __name__ == "__main__":
    sys.exit(main([Path(file) for file in sys.argv[1:]]))
