"""Open a file for the user to look at."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui
import Part

from . import messages


def open_file(file: str) -> Any:
    """The new document, or None after a dialog that says why there is none."""
    import ImportGui

    path, before = Path(file), set(App.listDocuments())
    try:
        if path.suffix.lower() == ".fcstd":
            return App.openDocument(file)
        document = App.newDocument(path.stem)
        if path.suffix.lower() in (".brep", ".brp"):
            Part.insert(file, document.Name)
        elif path.suffix.lower() == ".stpz":
            __import__("stepZ").insert(file, document.Name)
        else:
            ImportGui.insert(file, document.Name)
        Gui.getDocument(document.Name).Modified = False
        return document
    except (OSError, RuntimeError, App.Base.FreeCADError) as error:
        for name in set(App.listDocuments()) - before:
            App.closeDocument(name)
        messages.refuse(f"{path.name}: {error}")
        return None
