"""Ask where an export goes and with which options, and write it."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import FreeCAD as App
from PySide import QtWidgets

from ..api.exporting import Exported, begin_export
from ..export.kinds import ExportKind
from ..export.options import FILE, SWITCH, Option
from ..model.errors import InputError
from . import export_notice, macros
from .paths import PathField
from .session import Session
from .text import capitalized, tr
from .widgets.basics import Label
from .widgets.panel_form import PanelForm


class ExportDialog(PanelForm):
    explains_kind = True

    def __init__(self, kind: ExportKind, session: Session) -> None:
        super().__init__(tr("Export: {}").format(tr(kind.title)))
        self.kind, self.session = kind, session
        kinds = ";;".join(f"*{suffix}" for suffix in kind.suffixes)
        self.path = PathField(self.windowTitle(), "new file" if kinds else "folder", kinds)
        self.path.setText(str(usual_path(kind, session.document)))
        self.fields: dict[str, Any] = {}  # the widget of each option
        self._readers: dict[str, Callable[[], Any]] = {}
        self.notice = Label(bold=True)
        self.column, self.form = QtWidgets.QVBoxLayout(self), QtWidgets.QFormLayout()
        self.column.setSpacing(4)
        self.column.addLayout(self.form)
        if self.explains_kind:
            self.form.addRow(Label(tr(kind.help) + "."))
        self.form.addRow(tr("File") if kinds else tr("Folder"), self.path)
        for option in kind.options:
            self._add(option)
        self.column.addWidget(self.notice)
        self.add_buttons(self.save)
        self.column.addStretch()
        self.path.textChanged.connect(self._warn_of_replacing)
        self._warn_of_replacing()

    def say(self, text: str) -> None:
        self.notice.setText(text)
        self.notice.setVisible(bool(text))

    def save(self) -> None:
        path, session = self._chosen_path(), self.session
        if session.out_of_date:
            self.say(tr("The geometry has changed. Analyse it again first."))
            return
        try:
            options = {name: value for name, read in self._readers.items() if (value := read()) is not None}
            with session.own_edits():
                finish = begin_export(session.analysis, self.kind.name, path, options)
        except InputError as error:
            self.say(str(error))
            return
        self.accept()
        macros.record("export_file", session.analysis, self.kind.name, path, **options)
        session.run(tr("Exporting"), lambda _: finish(), self.tell)

    @staticmethod
    def tell(result: Exported) -> None:
        """Called when the export has ended, by when the dialog is gone."""
        export_notice.tell(result)

    def _chosen_path(self) -> str:
        path = self.path.path
        return path + self.kind.suffixes[0] if path and self.kind.suffixes and not Path(path).suffix else path

    def _warn_of_replacing(self) -> None:
        exists = os.path.exists(self._chosen_path())
        warning = tr("This file will be replaced.") if self.kind.suffixes else tr("Files in it may be replaced.")
        self.say(warning if exists else "")
        self.ok.setText(tr("Replace") if exists else tr("Export"))

    def _add(self, option: Option) -> None:
        """An option that is left alone reads as None, and is not passed on."""
        title, text = tr(option.name.replace("_", " ").capitalize()), capitalized(tr(option.help))
        if option.type is SWITCH:
            field = QtWidgets.QCheckBox(title)
            self._readers[option.name] = lambda: field.isChecked() or None
            self.form.addRow(field)
        else:
            assert option.type is FILE, "the kinds with other options have forms of their own"
            field = PathField(title, "file")
            self._readers[option.name] = lambda: field.path or None
            self.form.addRow(title, field)
        self.form.addRow(Label(text, faint=True))
        self.fields[option.name] = field


def usual_path(kind: ExportKind, document: App.Document) -> Path:
    """Such as "press-mujoco-model.xml": beside the document, or where FreeCAD last opened or imported a file."""
    if document.FileName:
        folder, stem = Path(document.FileName).parent, Path(document.FileName).stem
    else:
        last = App.ParamGet("User parameter:BaseApp/Preferences/General").GetString("FileOpenSavePath")
        folder, stem = Path(last or Path.home()), document.Name
    return folder / f"{stem}-{kind.title.lower().replace(' ', '-')}{''.join(kind.suffixes[:1])}"
