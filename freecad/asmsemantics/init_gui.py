"""Register the workbench. FreeCAD runs this at every launch, so everything else loads when the workbench opens."""

from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui

from .gui.resources import icon_file, tr


class AsmSemanticsWorkbench(Gui.Workbench):
    MenuText = "Assembly Semantics"
    ToolTip = tr("Recover how an assembly works from its geometry")
    Icon = icon_file("workbench")

    def Initialize(self) -> None:
        _gui("workbench").initialize(self)

    def Activated(self) -> None:
        _gui("activation").activated()

    def Deactivated(self) -> None:
        _gui("activation").deactivated()

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


class _FirstAnnotatedDocument:
    """Starts the watch on properties, which go out of date even if the workbench is never opened."""

    is_found = False

    def slotActivateDocument(self, document: App.Document) -> None:
        if not self.is_found and document.getObject("SemanticsAnnotations"):
            self.is_found = True
            _gui("activation").watch_annotations()

    slotCommitTransaction = slotRecomputedDocument = slotActivateDocument


class _Imports:
    """Notes the STEP file that a document comes from, so that its export can keep all of that file."""

    def __init__(self) -> None:
        count = int(App.ConfigGet("OpenFileCount") or 0)
        # Those of the command line, as after a double click, do not join the recent files.
        self._to_open = list(filter(_is_step, (App.ConfigGet(f"OpenFile{number}") for number in range(count))))
        self._recent = App.ParamGet("User parameter:BaseApp/Preferences/RecentFiles")
        self._recent.Attach(self)

    def slotCreatedDocument(self, document: App.Document) -> None:
        if self._to_open:
            _note_import(document, self._to_open.pop(0))

    def onChange(self, recent: Any, name: str | None) -> None:
        if name == "MRU0" and App.ActiveDocument and _is_step(file := recent.GetString(name)):
            _note_import(App.ActiveDocument, file)


def _is_step(file: str) -> bool:
    return file.lower().endswith((".step", ".stp", ".stpz"))


def _note_import(document: App.Document, file: str) -> None:
    import_module(".document.import_notes", __package__).add(document.Uid, Path(file))


def _gui(module: str) -> ModuleType:
    return import_module(f".gui.{module}", __package__)


if "AsmSemanticsWorkbench" not in Gui.listWorkbenches():
    Gui.addWorkbench(AsmSemanticsWorkbench())
    App.addDocumentObserver(_FirstAnnotatedDocument())
    App.addDocumentObserver(_Imports())
