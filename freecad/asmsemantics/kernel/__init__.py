"""Every geometric call into FreeCAD's Part module, and the worker processes that make them."""

import FreeCAD  # noqa: F401  Importing Part first crashes the interpreter.
