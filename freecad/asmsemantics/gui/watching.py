"""Follow the document and the selection."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui
from PySide import QtCore, QtWidgets

from ..model.assembly import Occurrence

QUIET_MILLISECONDS = 400  # after the last edit, before anything is read
QUICK_READING = 0.15  # seconds; a document that reads faster is read again to see whether an edit changed anything
GEOMETRY = frozenset(
    ("Shape", "Placement", "PlacementList", "LinkedObject", "LinkTransform", "ElementCount", "ElementList", "Group")
) | {"Scale", "ScaleVector", "ScaleList"}
_MAPPED_NAME = re.compile(r";[^.]*\.")  # it comes before a face's plain name
_UNRESOLVED = 0  # the default would name a link's source, and lose the occurrence


class DocumentWatch(QtCore.QObject):
    edited = QtCore.Signal()  # geometry has changed, in the document or in one that it links to
    undone = QtCore.Signal()  # or redone
    switched = QtCore.Signal()  # any document has become the active one
    closed = QtCore.Signal()

    def __init__(self, document: Any) -> None:
        super().__init__()
        self._name = document.Name
        self._names = {other.Name for other in document.getDependentDocuments()} | {document.Name}
        App.addDocumentObserver(self)

    def stop(self) -> None:
        App.removeDocumentObserver(self)

    def slotChangedObject(self, obj: Any, name: str) -> None:
        if name in GEOMETRY:
            self.slotDeletedObject(obj)

    def slotDeletedObject(self, obj: Any) -> None:
        if obj.Document and obj.Document.Name in self._names and has_geometry(obj):
            self.edited.emit()

    slotCreatedObject = slotDeletedObject  # undoing a deletion changes no property

    def slotActivateDocument(self, document: Any) -> None:
        self.switched.emit()

    def slotUndoDocument(self, document: Any) -> None:
        if document.Name == self._name:
            self.undone.emit()

    slotRedoDocument = slotUndoDocument

    def slotDeletedDocument(self, document: Any) -> None:
        if document.Name == self._name:
            self.closed.emit()
        elif document.Name in self._names:
            self.edited.emit()


class SelectionWatch:
    """Calls back once after each burst of changes to FreeCAD's selection."""

    def __init__(self, changed: Callable[[], None]) -> None:
        self._timer = QtCore.QTimer(singleShot=True, interval=0)
        self._timer.timeout.connect(changed)
        Gui.Selection.addObserver(self, _UNRESOLVED)

    def stop(self) -> None:
        self._timer.stop()
        Gui.Selection.removeObserver(self)

    def addSelection(self, *_: Any) -> None:
        self._timer.start()

    removeSelection = setSelection = clearSelection = addSelection


def has_geometry(obj: Any) -> bool:
    return hasattr(obj, "Placement")


def is_dragging() -> bool:
    return QtWidgets.QApplication.mouseButtons() != QtCore.Qt.NoButton


def selection() -> list[tuple[Any, str]]:
    """Each selected thing as its top object and the path below it, which may end in a face's name."""
    return [
        (picked.Object, _MAPPED_NAME.sub("", path))
        for picked in Gui.Selection.getSelectionEx("", _UNRESOLVED)
        for path in picked.SubElementNames or ("",)
    ]


def selected(occurrences: Iterable[Occurrence]) -> dict[str, list[str]]:
    """The ids of the occurrences that are selected, or inside something selected, each with its selected faces."""
    at: dict[str, list[Occurrence]] = {}
    below: dict[str, list[Occurrence]] = {}
    picks = selection()
    for occurrence in occurrences if picks else ():
        if address := occurrence.address:
            *containers, own = _prefixes(f"{address.document}#{address.root}.{address.subname}")
            at.setdefault(own, []).append(occurrence)
            for container in containers:
                below.setdefault(container, []).append(occurrence)
    found: dict[str, list[str]] = {}
    for root, path in picks:
        prefixes, element = _prefixes(f"{root.Document.Name}#{root.Name}.{path}"), path.rpartition(".")[2]
        solids = next((at[prefix] for prefix in reversed(prefixes) if prefix in at), [])
        face = int(element[4:]) if element.startswith("Face") and element[4:].isdigit() else None
        for occurrence in solids or below.get(prefixes[-1], []):
            if face is None:
                found.setdefault(occurrence.id, [])
            elif not occurrence.face_numbers or face in occurrence.face_numbers:
                found.setdefault(occurrence.id, []).append(element)
    return found


def _prefixes(path: str) -> list[str]:
    return [path[: index + 1] for index, letter in enumerate(path) if letter == "."]
