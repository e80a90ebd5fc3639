"""The exact shapes of interfaces, for macros."""

from __future__ import annotations

from typing import Any

from ..analysis.interface_shapes import interface_shapes
from ..kernel.brep import placed
from ..kernel.workers import Failure
from ..model.errors import InputError
from ..model.interfaces import Interface
from ._arguments import interface_of
from .analysis import Analysis


def interface_shape(analysis: Analysis, interface: Interface | str) -> Any:
    """The `Part.Shape`, in global coordinates, of an interface or of the one with that id.

    Raises `InputError` where the kernel cannot build it.
    """
    row = interface_of(analysis, interface)
    (brep,) = interface_shapes(analysis, [row])
    if isinstance(brep, Failure):
        a, b = (analysis.assembly[component].label for component in row.components)
        raise InputError(f"The {row.kind} of {a} and {b} could not be built as a shape: {brep.reason}")
    return placed(brep, row.frame)
