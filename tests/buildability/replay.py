"""Check an order with FreeCAD's own Booleans, which share nothing with the sweep."""

import numpy as np
from FreeCAD import Vector

from freecad.asmsemantics.kernel.brep import placed

POSITIONS = 7
SLACK = 0.05  # mm3


def collisions(analysis, walk=None):
    """(step, mover, obstacle, volume) wherever a path overlaps more than the finished assembly does."""
    shapes = {part.id: placed(part.brep, part.frame) for part in analysis.assembly}
    found = []
    for number, step, there in walk or analysis.buildability.walk():
        for insertion in () if step.deforms else step.insertions:
            for offset in offsets(insertion):
                for name in insertion.components:
                    mover = shapes[name].translated(Vector(*offset))
                    for other in there:
                        if other in step.through or not mover.BoundBox.intersect(shapes[other].BoundBox):
                            continue
                        volume = mover.common(shapes[other]).Volume
                        if volume > SLACK and volume > 1.02 * shapes[name].common(shapes[other]).Volume + SLACK:
                            found.append((number, name, other, volume))
    return found


def offsets(insertion):
    """Closer together near its place, where the other parts are."""
    return [insertion.offset(1 - left**2) for left in np.linspace(0, 1, POSITIONS + 1)[1:]] if insertion.moves else []
