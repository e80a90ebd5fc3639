"""Shapes as bytes, which can cross to another process, and back."""

from __future__ import annotations

import contextlib
import hashlib
import os
import re
import tempfile
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

import FreeCAD as App
import Part

from ..geometry.frames import Frame
from ..model.assembly import Brep

# What a call into the kernel raises when it fails without ending the process.
KERNEL_ERRORS = (Part.OCCError, App.Base.FreeCADError, RuntimeError, ValueError, TypeError)
# Like `getattr`, in a twentieth of the time: a shape would first try whether the name is that of a sub-shape.
attribute = object.__getattribute__


def dump(shape: Part.Shape) -> Brep:
    """The shape as it is placed. Reset its placement first, so that occurrences of one shape share a key."""
    with _scratch_file() as file:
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
    with _scratch_file() as file:
        file.write_bytes(brep.data)
        shape.importBinary(str(file))
    return Part.cast_to_shape(shape)


@contextlib.contextmanager
def _scratch_file() -> Iterator[Path]:
    descriptor, name = tempfile.mkstemp(prefix="asmsemantics-")  # a folder would cost more than the shape
    os.close(descriptor)
    try:
        yield Path(name)
    finally:
        os.unlink(name)


def placement(frame: Frame) -> App.Placement:
    return App.Placement(App.Matrix(*frame.matrix.ravel().tolist()))


def placed(brep: Brep, frame: Frame) -> Part.Shape:
    """The shape moved by the frame, without copying its geometry."""
    return load(brep).transformed(placement(frame).toMatrix())
