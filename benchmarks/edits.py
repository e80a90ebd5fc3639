"""The time of a new analysis after one part of a thousand has moved in an open document: the median of five.

scripts/python -m benchmarks.edits
"""

import statistics
import time

import FreeCAD as App

from benchmarks.gui_pauses import build
from freecad import asmsemantics


def seconds(document, stages):
    start = time.perf_counter()
    asmsemantics.analyze(document).run(stages)
    return time.perf_counter() - start


def after_a_move(document, stages):
    document.getObject("Screw").Placement.move(App.Vector(0, 0, 0.07))
    document.recompute()
    return seconds(document, stages)


def main():
    document = build()
    first = seconds(document, "interfaces")
    first_of_all = first + seconds(document, "default")
    for stages, whole in (("interfaces", first), ("default", first_of_all)):
        again = statistics.median(after_a_move(document, stages) for _ in range(5))
        print(f"{stages}: first {whole:.2f} s, after a move {again:.3f} s ({again / whole:.1%})")


if __name__ == "__main__":
    main()
