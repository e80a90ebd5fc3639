"""Export assemblies again as nameless STEP files, with one screw shorter, and count the decisions that follow.

scripts/python -m benchmarks.revisions FILE...
scripts/python -m benchmarks.revisions --time FILE...     only time the matching, against the analysis
"""

from __future__ import annotations

import argparse
import random
import tempfile
import time
from pathlib import Path

import FreeCAD as App
import numpy as np
import Part

from freecad import asmsemantics
from freecad.asmsemantics.kernel import brep
from freecad.asmsemantics.model.assembly import Component
from freecad.asmsemantics.review.layout import Layout
from freecad.asmsemantics.review.matcher import match

WHOLE = App.Placement(App.Vector(120, -40, 75), App.Rotation(App.Vector(1, 2, 3), 67)).Matrix
STORED = App.Placement(App.Vector(-30, 90, 11), App.Rotation(App.Vector(3, -1, 2), 131)).Matrix
SHORTER = 2.0


def trial(file: str, folder: Path) -> str:
    old = asmsemantics.analyze(file)
    old.run()
    screws = [name for name, part in old.parts.verdicts.items() if part.category == "screw"]
    screw = screws[len(screws) // 2] if screws else None
    order = random.Random(1).sample(old.components, len(old.components))
    stored = {key: brep.load(alike[0].brep).transformed(STORED, True) for key, alike in old.assembly.by_shape.items()}
    solids = [
        _shortened(old, part).transformed(WHOLE * brep.placement(part.frame).Matrix, True)
        if part.id == screw
        else stored[part.solid.key].transformed(WHOLE * brep.placement(part.frame).Matrix * STORED.inverse())
        for part in order
    ]
    Part.makeCompound(solids).exportStep(str(folder / "new.step"))
    old = asmsemantics.accept(old, old.findings, "Accepted")
    notes = [asmsemantics.Decision("note", (part.id,), {"place": place}) for place, part in enumerate(order)]
    asmsemantics.save_review(asmsemantics.decide(old, *notes), folder / "review.json")

    new = asmsemantics.analyze(folder / "new.step", review=folder / "review.json")
    changes = asmsemantics.compare(old, new)
    found = {key: len(getattr(changes, key)) for key in ("added", "removed", "moved", "changed")}
    wrong = sum(note.components != (new.components[note.value["place"]].id,) for note in new.review.of_kind("note"))
    return (
        f"{len(order)} components, {found}, "
        f"the screw is the change: {changes.changed == (changes.matches.get(screw),)}, "
        f"{len(new.review.decisions)} of {len(new.decisions)} decisions applied, {wrong} on a wrong part"
    )


def timing(file: str) -> str:
    start = time.perf_counter()
    analysis = asmsemantics.analyze(file)
    analysis.run()
    lines = [f"{len(analysis.components)} components, analysed in {time.perf_counter() - start:.1f} s"]
    draw, rows = np.random.default_rng(1), analysis.layout.rows()
    for count in (0, min(100, len(rows)), len(rows)):
        shifts = np.zeros((len(rows), 3))
        shifts[draw.choice(len(rows), count, replace=False)] = draw.normal(size=(count, 3)) * 2
        new = Layout.from_rows(
            [
                rows[old] | {"id": f"Solid{n}", "label": f"Solid{n}", "center": rows[old]["center"] + shifts[old] + 500}
                for n, old in enumerate(draw.permutation(len(rows)))
            ]
        )
        start = time.perf_counter()
        match(analysis.layout, new)
        lines.append(f"  {count} moved one by one: matched in {time.perf_counter() - start:.1f} s")
    return "\n".join(lines)


def _shortened(analysis: asmsemantics.Analysis, screw: Component) -> Part.Shape:
    verdict = analysis.parts.verdicts[screw.id]
    end = verdict.origin + verdict.axis * (verdict.extent[1] - SHORTER)
    size = screw.solid.size
    return (
        brep.load(screw.brep).cut(Part.makeCylinder(size, size, App.Vector(*end), App.Vector(*verdict.axis))).Solids[0]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="+")
    parser.add_argument("--time", action="store_true")
    arguments = parser.parse_args()
    for file in arguments.files:
        with tempfile.TemporaryDirectory() as folder:
            print(f"{Path(file).name}: {timing(file) if arguments.time else trial(file, Path(folder))}", flush=True)


if __name__ == "__main__":
    main()
