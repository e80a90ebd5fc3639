"""Open a file for the user to look at."""

from __future__ import annotations

from importlib import import_module
from pathlib import Path

import FreeCAD as App
import Part

from freecad.asmsemantics.document import import_notes
from freecad.asmsemantics.formats import sniffing
from freecad.asmsemantics.kernel.brep import KERNEL_ERRORS
from freecad.asmsemantics.model.errors import InputError


def open_file(path: Path) -> App.Document:
    """The file's document, or a new one that it is imported into. Raises `InputError`."""
    before = set(App.listDocuments())
    with sniffing.prepared(path) as (kind, file):
        try:
            if kind == "FCStd":
                return App.openDocument(str(path))
            document = App.newDocument(path.stem)
            if kind == "BREP":
                Part.show(Part.read(str(file)), path.stem)
            else:
                import_module("ImportGui").insert(str(file), document.Name)
            if kind == "STEP":
                import_notes.add(document.Uid, path)
            return document
        except (*KERNEL_ERRORS, OSError) as error:
            for name in set(App.listDocuments()) - before:
                App.closeDocument(name)
            raise InputError(f"{path}: the {kind} file is damaged: {error}") from error
