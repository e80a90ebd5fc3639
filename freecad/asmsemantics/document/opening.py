"""Open a file in a worker for as long as it is read."""

from __future__ import annotations

import contextlib
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import FreeCAD as App

from ..formats import archive
from .imported_names import is_imported_shape
from .structure import is_orphaned_link

_REPEATING_LABELS = "Document", "DuplicateLabels", True  # or FreeCAD renumbers the second "Washer 8" as "Washer 001"
# The properties in which add-ons keep what a link needs; the last that an object has counts.
_LINK_ROLES = {
    "LinkedObject": ("LinkedObject", "SourceObject"),
    "ElementCount": ("ElementCount", "Count"),
    **{name: (name,) for name in ("Placement", "ShowElement", "PlacementList", "ElementList", "ScaleList")},
}
# What a STEP file holds must not depend on the user's import options.
_STEP_OPTIONS = (
    ("Mod/Import", "ExpandCompound", False),
    ("Mod/Import", "ReduceObjects", False),
    ("Mod/Import", "UseBaseName", True),
    ("Mod/Import", "ShowProgress", False),
)
# Those that shape the tree which the user's own import makes.
_USERS_OPTIONS = (
    _REPEATING_LABELS[:2],
    ("Mod/Import/hSTEP", "ReadShapeCompoundMode"),
    *(("Mod/Import", name) for name in ("ExpandCompound", "ReduceObjects", "UseBaseName", "ImportHiddenObject")),
)
ImportOptions = tuple[tuple[str, str, bool], ...]  # preferences: the group, the name and the value


@contextlib.contextmanager
def native(path: Path) -> Iterator[Any]:
    with _closing_new_documents():
        _restore_as_saved(document := App.openDocument(str(path.absolute()), hidden=True))
        yield document


@contextlib.contextmanager
def copy_of(members: archive.Members, home: Path) -> Iterator[tuple[App.Document, Path]]:
    """A saved document in a folder of its own, so that FreeCAD writes nothing beside the user's; and that folder."""
    with tempfile.TemporaryDirectory(prefix="asmsemantics-") as name:
        folder = Path(name).resolve()
        archive.write(folder / "before.FCStd", archive.moved(members, home, folder))
        with native(folder / "before.FCStd") as document:
            yield document, folder


def _restore_as_saved(document: Any) -> None:
    """Undo what opening has done to a document and those that it links to."""
    for each in document.getDependentDocuments(False):
        touched = archive.saved_as_touched(Path(each.FileName))
        for obj in each.Objects:
            if is_orphaned_link(obj):  # as its add-on, such as Assembly4, would
                names = obj.PropertiesList
                roles = {role: name for role, usual in _LINK_ROLES.items() for name in usual if name in names}
                if "LinkedObject" in roles:
                    obj.configLinkProperty(**roles)
            if obj.Name not in touched:  # FreeCAD marks all that an older release has made
                obj.purgeTouched()


@contextlib.contextmanager
def blank() -> Iterator[Any]:
    """A new document in which labels may repeat."""
    with _closing_new_documents(), _preference(*_REPEATING_LABELS):
        yield App.newDocument("AsmSemanticsImport", hidden=True, temp=True)


@contextlib.contextmanager
def step(path: Path) -> Iterator[Any]:
    """A document in which each product is one object, and each further occurrence a link."""
    import Import

    with blank() as document:
        document.UndoMode = 0
        with contextlib.ExitStack() as options:
            for group, name, value in _STEP_OPTIONS:
                options.enter_context(_preference(group, name, value))
            Import.insert(str(path), document.Name, importHidden=True, merge=False, useLinkGroup=True, mode=0)
        yield document


def import_options(document: App.Document) -> ImportOptions:
    """With which it was most likely imported."""
    chosen = [
        (group, name, parameters.GetBool(name))
        for group, name in _USERS_OPTIONS
        if name in (parameters := _parameters(group)).GetBools()
    ]
    has_link_groups = not any(map(is_imported_shape, document.Objects))
    return (*chosen, ("Mod/Import", "UseLinkGroup", has_link_groups))


@contextlib.contextmanager
def as_imported(path: Path, options: ImportOptions) -> Iterator[tuple[App.Document, dict[App.DocumentObject, Any]]]:
    """A STEP file as the user's import makes it, and the colours that the GUI would give each object's faces."""
    import Import

    with _closing_new_documents(), contextlib.ExitStack() as preferences:
        for option in (*options, ("Mod/Import", "ShowProgress", False)):
            preferences.enter_context(_preference(*option))
        document = App.newDocument("AsmSemanticsImport", hidden=True, temp=True)
        document.UndoMode = 0
        yield document, dict(Import.insert(str(path), document.Name, mode=0) or ())


@contextlib.contextmanager
def _closing_new_documents() -> Iterator[None]:
    before = set(App.listDocuments())
    try:
        yield
    finally:
        for name in set(App.listDocuments()) - before:
            App.closeDocument(name)


@contextlib.contextmanager
def _preference(group: str, name: str, value: bool) -> Iterator[None]:
    parameters = _parameters(group)
    before = parameters.GetBool(name) if name in parameters.GetBools() else None
    parameters.SetBool(name, value)
    try:
        yield
    finally:
        if before is None:
            parameters.RemBool(name)
        else:
            parameters.SetBool(name, before)


def _parameters(group: str) -> Any:
    return App.ParamGet(f"User parameter:BaseApp/Preferences/{group}")
