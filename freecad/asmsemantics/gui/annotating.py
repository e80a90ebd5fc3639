"""What the annotation commands do, and the properties as rows of the panel."""

from __future__ import annotations

import contextlib

import FreeCAD as App
from PySide import QtWidgets

from ..api.annotation import annotate
from ..api.review import restore_annotations
from ..document import import_notes, properties
from ..document.annotation import read_record
from ..document.properties import Attribute
from ..model.errors import InputError
from . import messages, reviewing
from .session import Session
from .text import counted, length, quantity, tr
from .widgets.table import Row

_SUFFIXES = ("step", "stp", "stpZ", "STEP", "STP")


def write_properties(session: Session) -> None:
    if (written := session.call(annotate)) is None:
        return
    count = written.on_objects
    told = [counted(count, tr("Annotated {} object or link."), tr("Annotated {} objects and links."))]
    if written.by_path:
        one = tr("{} component has no object of its own: click it to see its properties in the Summary.")
        many = tr("{} components have no object of their own: click one to see its properties in the Summary.")
        told.append(counted(written.by_path, one, many))
    if written.wholes:
        one, many = tr("{} container shows what its parts share."), tr("{} containers show what their parts share.")
        told.append(counted(written.wholes, one, many))
    messages.inform(" ".join(told))


def ask_to_restore(session: Session) -> QtWidgets.QFileDialog:
    def restore(path: str) -> None:
        if restored := session.call_with_progress(restore_annotations, path):
            applied = sum(each.status == "applied" for each in restored.decisions)
            told = tr("Restored the properties. Decisions that apply: {} of {}.")
            messages.inform(told.format(applied, len(restored.decisions)))

    kinds = f"{tr('STEP files')} ({' '.join(f'*.{suffix}' for suffix in _SUFFIXES)})"
    dialog = reviewing.ask_for_file(session, tr("The STEP file that was imported"), kinds, restore)
    if imported := _last_imported(session.document):
        dialog.selectFile(imported)
    return dialog


def property_rows(session: Session, component: str) -> list[Row]:
    """One row with the properties of a component that has no object to show them on, in an annotated document."""
    record = None
    with contextlib.suppress(InputError):  # the notice says what is wrong
        record = read_record(session.document)
    if not (record and component in record.values):
        return []
    children = [
        Row((each.name if index == 0 else "", text), (component,), detail=f"{each.tooltip}: {text}")
        for each in properties.gather(session.analysis)
        for attribute in properties.of([each], [component])
        for index, text in enumerate(_texts(attribute))
    ]
    detail = tr("It has no object of its own, so the property editor cannot show these.")
    return [Row((tr("Properties"),), (component,), children=children, detail=detail)]


def _texts(attribute: Attribute) -> list[str]:
    _, kind, value = attribute
    if kind in ("length", "lengths"):
        return [" × ".join(map(length, value if kind == "lengths" else [value]))]
    if kind == "angle":
        return [quantity(value, "deg")]
    return list(value) if kind == "texts" else [str(value)]


def _last_imported(document: App.Document) -> str | None:
    return next(map(str, import_notes.files_of(document.Uid)), None)
