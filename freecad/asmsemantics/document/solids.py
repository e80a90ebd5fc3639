"""Split shapes into solids, and dump each distinct solid once."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

import FreeCAD as App
import numpy as np
import Part

from ..formats import limits
from ..geometry import boxes
from ..geometry.frames import Array, Frame
from ..geometry.grouping import grouped
from ..kernel import brep
from ..model.assembly import Brep
from ..model.progress import Progress
from . import sewing

_NOWHERE = App.Placement()
_MIRROR = np.diag((-1.0, 1.0, 1.0))
_RIGID_TOLERANCE = 1e-7
# The box of a shape that the GUI has meshed is its mesh's, which lies inside it by up to this share of its size.
_MESH_ERROR = 0.02
_Counted = dict[int, list[tuple[Part.Shape, tuple[int, int]]]]


class Form:
    """One solid without a placement, shared by all its occurrences."""

    def __init__(self, shape: Part.Shape) -> None:
        self.shape = unplaced(shape)
        self._distorted: dict[bytes, Form] = {}

    @cached_property
    def is_closed(self) -> bool:
        if self.shape.isClosed():
            return True
        # Real solids often have an edge that their two faces each store for themselves.
        return self.shape.ShapeType == "Solid" and all(
            s.isClosed() for s in sewing.sewn(self.shape.Faces).Shells or [self.shape]
        )

    @cached_property
    def brep(self) -> Brep:
        return brep.dump(self.shape if self.shape.ShapeType == "Solid" else Part.Solid(self.shape.Shells[0]))

    @cached_property
    def face_count(self) -> int:
        return self.shape.countElement("Face")

    @cached_property
    def box(self) -> Array:
        bound = self.shape.BoundBox
        corners = np.array(((bound.XMin, bound.YMin, bound.ZMin), (bound.XMax, bound.YMax, bound.ZMax)))
        return boxes.grown(corners, _MESH_ERROR * bound.DiagonalLength)

    def distorted(self, matrix: Array) -> tuple[Form, Frame]:
        """For a matrix (4, 4) that scales or mirrors: a solid of its own, and the rigid rest of the matrix."""
        left, scales, right = np.linalg.svd(matrix[:3, :3])
        if scales[-1] < _RIGID_TOLERANCE:
            raise ValueError("its scale is zero")
        rotation, stretch = left @ right, (right.T * scales @ right).round(10) + 0.0
        mirrored = bool(np.linalg.det(rotation) < 0)
        key = stretch.tobytes() + bytes([mirrored])
        if key not in self._distorted:
            self._distorted[key] = Form(self._stretched(stretch, mirrored))
        return self._distorted[key], Frame(rotation @ _MIRROR if mirrored else rotation, matrix[:3, 3])

    def _stretched(self, stretch: Array, mirrored: bool) -> Part.Shape:
        shape = self.shape.copy()
        if not np.allclose(stretch, np.eye(3) * stretch[0, 0], rtol=0, atol=_RIGID_TOLERANCE):
            shape = shape.transformGeometry(App.Matrix(*Frame(stretch, np.zeros(3)).matrix.ravel().tolist()))
        elif abs(stretch[0, 0] - 1) > _RIGID_TOLERANCE:  # the general way would turn planes into B-splines
            shape.scale(stretch[0, 0], App.Vector())
        return shape.mirror(App.Vector(), App.Vector(1, 0, 0)) if mirrored else shape


@dataclass(frozen=True, slots=True)
class SplitSolid:
    form: Form
    matrix: App.Matrix | None  # within the whole shape; None where it is the whole
    face_numbers: tuple[int, ...] | None


@dataclass
class Content:
    """What one shape holds."""

    shape: Part.Shape
    pieces: list[SplitSolid] = field(default_factory=list)
    loose_faces: int = 0  # of open shells, too

    @cached_property
    def is_empty(self) -> bool:
        """It has not even a curve or a point. An endless line, such as an imported view's axis, has no vertex."""
        return not (self.pieces or self.loose_faces or any(map(self.shape.countElement, ("Vertex", "Edge"))))

    @cached_property
    def orientation(self) -> str:
        return self.shape.Orientation


class Forms:
    """Recognises the occurrences of a solid by the kernel's own sharing."""

    def __init__(self, name: str, progress: Progress, sew: bool = False) -> None:
        self._name = name
        self._solids = 0
        self._progress = progress
        self._sew = sew
        self._known: dict[int, list[Form]] = {}
        self._count = 0
        self.is_in_doubt = False  # which of some loose faces belong to which part

    def __len__(self) -> int:
        return sum(map(len, self._known.values()))

    def content(self, shape: Part.Shape) -> Content:
        """The shape's own placement is left out."""
        content = Content(shape)
        if shape.isNull():
            return content
        solids, shapes = self._census(shape, 0, {})
        self._solids += solids
        limits.check_components(self._name, self._solids)
        limits.check_walk(self._name, 0, shapes)
        whole = unplaced(shape)
        members = [(member, self._form(member)) for member in self._members(whole)]
        in_order = self._sew or len(members) == 1 or _faces_in(members) == whole.countElement("Face")
        numbers = {} if in_order else _face_numbers(whole)
        start = 0
        for member, form in members:
            count = form.face_count if form and len(members) > 1 else member.countElement("Face")
            if form is None or not form.is_closed:
                content.loose_faces += count
            elif member is whole:
                content.pieces.append(SplitSolid(form, None, None))
            else:
                own = range(start + 1, start + count + 1) if in_order else (_number(f, numbers) for f in member.Faces)
                content.pieces.append(
                    SplitSolid(form, member.Placement.Matrix, tuple(own) if start or numbers else None)
                )
            start += count
        return content

    def _census(self, shape: Part.Shape, depth: int, counted: _Counted) -> tuple[int, int]:
        """How many solids it shows, and how many shapes of any kind. A compound that recurs is entered once."""
        if (kind := shape.ShapeType) not in ("Compound", "CompSolid") or not (
            children := shape.childShapes(False, False)
        ):
            return kind in ("Solid", "Shell"), 1
        limits.check_walk(self._name, depth, 0)
        alike = counted.setdefault(children[0].hashCode(), [])
        if known := next((counts for other, counts in alike if other.isPartner(shape)), None):
            return known
        solids, shapes = map(sum, zip(*(self._census(child, depth + 1, counted) for child in children)))
        alike.append((shape, (solids, shapes + 1)))
        return solids, shapes + 1

    def _members(self, shape: Part.Shape) -> Iterator[Part.Shape]:
        """Solids, shells and faces, in the order in which FreeCAD numbers their faces."""
        waiting = [shape]
        while waiting:
            self._count += 1
            self._progress.step(self._count, 0)
            shape = waiting.pop()
            if (kind := shape.ShapeType) in ("Solid", "Shell", "Face"):
                yield shape
            elif kind in ("Compound", "CompSolid"):
                waiting += reversed(self._sewn(shape) if self._sew else shape.childShapes())

    def _sewn(self, compound: Part.Shape) -> list[Part.Shape]:
        """What it holds, with its faces and its groups of faces as shells."""
        children, found = compound.childShapes(), []
        for child in children:
            if child.ShapeType == "Compound" and all(each.ShapeType == "Face" for each in child.childShapes()):
                found += self._shells(child.childShapes())
            elif child.ShapeType != "Face":
                found.append(child)
        return sewing.hollowed(found + self._shells([child for child in children if child.ShapeType == "Face"]))

    def _shells(self, faces: list[Part.Face]) -> list[Part.Shape]:
        self._progress.step(self._count, 0)
        shells, is_in_doubt = sewing.shells_of(faces) if faces else ([], False)
        self.is_in_doubt |= is_in_doubt
        return shells

    def _form(self, shape: Part.Shape) -> Form | None:
        if shape.ShapeType == "Face" or not (children := shape.childShapes(False, False)):
            return None
        # A shape's own hash depends on its placement. That of its first child, taken without it, does not.
        alike = self._known.setdefault(children[0].hashCode(), [])
        for form in alike:
            if form.shape.isPartner(shape) and form.shape.Orientation == shape.Orientation:
                return form
        alike.append(Form(shape))
        return alike[-1]


def unplaced(shape: Part.Shape) -> Part.Shape:
    """The same geometry at the origin, without the names of its elements, which make every call slow."""
    bare = Part.Shape(shape)
    bare.Placement = _NOWHERE
    return bare


def are_rigid(matrices: Array) -> Array:
    """For matrices (n, 4, 4), whether each only moves."""
    linear = matrices[:, :3, :3]
    error = np.abs(linear @ linear.transpose(0, 2, 1) - np.eye(3)).max(axis=(1, 2))
    return (error < _RIGID_TOLERANCE) & (np.linalg.det(linear) > 0)


def _faces_in(members: list[tuple[Part.Shape, Form | None]]) -> int:
    return sum(form.face_count if form else member.countElement("Face") for member, form in members)


def _face_numbers(shape: Part.Shape) -> dict[int, list[tuple[Part.Face, int]]]:
    """For solids that share faces, which FreeCAD counts once."""
    return grouped((face.hashCode(), (face, number)) for number, face in enumerate(shape.Faces, 1))


def _number(face: Part.Face, numbers: dict[int, list[tuple[Part.Face, int]]]) -> int:
    return next(number for other, number in numbers[face.hashCode()] if other.isSame(face))
