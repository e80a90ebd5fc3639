"""Faces with thousands of holes, for the kernel's STEP writer, which compares every two wires of a face.

It is given such a face in portions that lie on one surface, and their entities are joined again.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import islice

import Part

from ..formats.step_entities import Entities, Entity

_MOST_WIRES = 64


def in_portions(solid: Part.Shape) -> tuple[Part.Shape, list[int]]:
    """A shape that is good only for writing, and how many of its faces each face has become; none if it is the same."""
    if solid.ShapeType != "Solid" or solid.countElement("Shell") != 1:  # the writer must tell a void from the outside
        return solid, []
    faces = solid.Faces
    portions = [_portions(face) if _is_perforated(face) else [face] for face in faces]
    changes = [(face, Part.makeCompound(own)) for face, own in zip(faces, portions) if len(own) > 1]
    return (solid.replaceShape(changes), list(map(len, portions))) if changes else (solid, [])


def join(entities: Entities, solid: int, counts: Sequence[int]) -> bool:
    """Make one face of each face's portions. False if the writer has not kept them as they were."""
    shell, *_ = (*entities[solid].references, 0)
    if len(written := entities[shell].references) != sum(counts):
        return False
    waiting, faces, surfaces = iter(written), [], {}
    for first, *others in (list(islice(waiting, count)) for count in counts):
        faces.append(first)
        *bounds, surface = entities[first].references
        for *more, copy in (entities[other].references for other in others):
            bounds += more
            surfaces[copy] = surface
        entities[first] = _with_list(entities[first], bounds)
    entities[shell] = _with_list(entities[shell], faces)
    for number, entity in entities.items():
        if entity.kind == "PCURVE" and (copy := entity.references[0]) in surfaces:
            entities[number] = Entity(entity.kind, entity.arguments.replace(b"#%d" % copy, b"#%d" % surfaces[copy], 1))
    return True


def _is_perforated(face: Part.Face) -> bool:
    """Not where two wires share a vertex, which the writer has to find and mend."""
    if face.countElement("Wire") <= _MOST_WIRES or not isinstance(face.Surface, Part.Plane | Part.Cylinder):
        return False
    return sum(wire.countElement("Vertex") for wire in face.childShapes()) == face.countElement("Vertex")


def _portions(face: Part.Shape) -> list[Part.Shape]:
    """The others are made from a face of one wire, since any change to a face takes time for all its wires."""
    wires = face.childShapes()
    first = face.removeShape(wires[1:])
    runs = (wires[start : start + _MOST_WIRES] for start in range(1, len(wires), _MOST_WIRES))
    return [first, *(first.replaceShape([(wires[0], Part.makeCompound(run))]) for run in runs)]


def _with_list(entity: Entity, numbers: Sequence[int]) -> Entity:
    """With these in place of its list of references."""
    listed = b"(%b)" % b",\n".join(b"#%d" % number for number in numbers)
    return Entity(entity.kind, re.sub(rb"\(\s*#[^()]*\)", lambda _: listed, entity.arguments, count=1))
