import FreeCAD  # noqa: F401  Importing Part first crashes the interpreter.
