"""Shapes as bytes, which can cross to another process, and back."""

from __future__ import annotations

import hashlib
import re
import tempfile
from functools import lru_cache
from pathlib import Path

import FreeCAD as App
import Part

from ..geometry.frames import Frame
from ..model.assembly import Brep

# What a call into the kernel raises when it fails without ending the process.
KERNEL_ERRORS = (Part.OCCError, App.Base.FreeCADError, RuntimeError, ValueError, TypeError)


def dump(shape: Part.Shape) -> Brep:
    """The shape as it is placed. Reset its placement first, so that occurrences of one shape share a key."""
    with tempfile.TemporaryDirectory(prefix="asmsemantics-") as folder:
        file = Path(folder, "shape.bin")
        shape.exportBinary(str(file))
        data = file.read_bytes()
    return Brep(hashlib.blake2b(data, digest_size=12).hexdigest(), data)


def census(brep: Brep) -> bytes:
    """The number of its sub-shapes as the format states it, which tells most shapes apart without the kernel."""
    found = re.search(rb"TShapes \d+\n", brep.data)
    return found[0] if found else b""


@lru_cache(maxsize=256)
def load(brep: Brep) -> Part.Shape:
    """The shape in its own frame. It is shared between callers: copy it before changing it."""
    shape = Part.Shape()
    descriptor, name = tempfile.mkstemp(prefix="asmsemantics-")  # a folder would cost more than the shape
    try:
        with open(descriptor, "wb") as file:
            file.write(brep.data)
        shape.importBinary(name)
    finally:
        Path(name).unlink()
    return Part.cast_to_shape(shape)


def placement(frame: Frame) -> App.Placement:
    return App.Placement(App.Matrix(*frame.matrix.ravel().tolist()))


def placed(brep: Brep, frame: Frame) -> Part.Shape:
    """The shape moved by the frame, without copying its geometry."""
    return load(brep).transformed(placement(frame).toMatrix())
