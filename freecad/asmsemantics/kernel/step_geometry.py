"""One shape as STEP entities, written by the kernel. Call it through `run_jobs`."""

from __future__ import annotations

import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import FreeCAD as App
import Part

from ..formats.step_entities import Entities
from ..geometry.frames import Frame
from ..model.assembly import Brep
from . import brep, step_perforations

Piece = tuple[Brep, Frame]  # a shape, and its place in its product


@dataclass(frozen=True)
class Geometry:
    text: bytes  # whole lines, with no product among them
    last: int  # the highest number in it
    representations: tuple[int, ...]
    items: tuple[int, ...]  # its solids, shells and sets of curves
    faces: tuple[tuple[int, ...], ...]  # of each of those, in the order of its solid's; none where that is not known


def geometry_of(placed: Sequence[Piece], as_surfaces: bool) -> Geometry:
    shapes = [brep.placed(*piece) for piece in placed]
    # Single faces, because readers make a solid of a closed shell.
    groups = [(shape.Faces or shape.Edges or shape.Vertexes) if as_surfaces else shape.Solids for shape in shapes]
    pieces = [_in_place(piece) for group in groups for piece in group]
    entities = _entities_of(pieces)
    items = _items(entities)
    if not (representations := tuple(number for number in items if items[number])):
        raise ValueError("the kernel wrote no geometry")
    numbers = sorted(entities.below(representations))
    text = b"".join(b"#%d=%s%s;\n" % (n, entities[n].kind.encode(), entities[n].arguments) for n in numbers)
    written = tuple(item for found in items.values() for item in found)
    is_one_each = not as_surfaces and len(written) == len(pieces)
    faces = tuple(_faces(entities, item, pieces[index]) if is_one_each else () for index, item in enumerate(written))
    return Geometry(text, numbers[-1], representations, written, faces)


def _entities_of(pieces: list[Part.Shape]) -> Entities:
    portioned, counts = zip(*map(step_perforations.in_portions, pieces)) if pieces else ((), ())
    if any(counts):
        entities = _written(portioned)
        solids = [item for found in _items(entities).values() for item in found]
        joined = (step_perforations.join(entities, solid, own) for solid, own in zip(solids, counts) if own)
        if len(solids) == len(pieces) and all(joined):
            return entities
    return _written(pieces)


def _written(pieces: Sequence[Part.Shape]) -> Entities:
    with tempfile.TemporaryDirectory(prefix="asmsemantics-") as folder:
        file = Path(folder, "shape.step")
        (pieces[0] if len(pieces) == 1 else Part.makeCompound(list(pieces))).exportStep(str(file))
        return Entities(file.read_bytes())


def _items(entities: Entities) -> dict[int, list[int]]:
    """Of each representation."""
    return {
        number: [item for item in entity.references[:-1] if entities[item].kind != "AXIS2_PLACEMENT_3D"]
        for number, entity in entities.items()
        if entity.kind.endswith("SHAPE_REPRESENTATION") and not entity.kind.startswith("CONTEXT_DEPENDENT")
    }


def _faces(entities: Entities, item: int, solid: Part.Shape) -> tuple[int, ...]:
    """The kernel writes the outer shell first, and each shell's faces in their order."""

    def below(number: int) -> list[int]:
        entity = entities[number]
        return (
            [number]
            if "FACE" in entity.kind.split("_")
            else [face for each in entity.references for face in below(each)]
        )

    written, shells = [below(shell) for shell in entities[item].references], solid.Shells
    if len(shells) > 1 and len(written) == len(shells):
        outer = solid.OuterShell
        written.insert(next(index for index, shell in enumerate(shells) if shell.isSame(outer)), written.pop(0))
    is_as_it_was = list(map(len, written)) == [shell.countElement("Face") for shell in shells]
    return tuple(face for faces in written for face in faces) if is_as_it_was else ()


def _in_place(piece: Part.Shape) -> Part.Shape:
    """The kernel would write a placement as an assembly of its own, so it goes into the geometry."""
    if piece.Placement.isIdentity(1e-12):
        return piece
    own, matrix = piece.copy(), piece.Placement.Matrix
    own.Placement = App.Placement()
    own.transformShape(matrix, True)
    return own
