"""Choosing a file or a folder, while the model can still be turned and picked."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import Literal

from PySide import QtWidgets

from .resources import tr

Wanted = Literal["file", "new file", "folder"]


def choose(
    owner: QtWidgets.QWidget, title: str, wanted: Wanted, start: str, kinds: str, then: Callable[[str], object]
) -> QtWidgets.QFileDialog:
    """Open a chooser in place of the owner's last one, and return. `kinds` is a filter, such as "Tables (*.csv)"."""
    for earlier in owner.findChildren(QtWidgets.QFileDialog, "AsmSemanticsChooser"):
        earlier.reject()
    dialog = QtWidgets.QFileDialog(owner, title, start, ";;".join(filter(None, (kinds, f"{tr('All files')} (*)"))))
    dialog.setObjectName("AsmSemanticsChooser")
    if wanted == "new file":
        dialog.setAcceptMode(QtWidgets.QFileDialog.AcceptSave)
    else:
        dialog.setFileMode(dialog.FileMode.Directory if wanted == "folder" else dialog.FileMode.ExistingFile)
    dialog.fileSelected.connect(then)
    dialog.finished.connect(dialog.deleteLater)
    dialog.show()
    return dialog


class PathField(QtWidgets.QLineEdit):
    """Its icon opens a chooser."""

    def __init__(self, title: str, wanted: Wanted, kinds: str = "", placeholder: str = "") -> None:
        super().__init__(placeholderText=placeholder)
        self._asked = title, wanted, kinds
        icon = self.style().standardIcon(QtWidgets.QStyle.SP_DirOpenIcon)
        self.browse = self.addAction(icon, QtWidgets.QLineEdit.TrailingPosition)
        self.browse.setToolTip(tr("Browse…"))
        self.browse.triggered.connect(self._browse)

    @property
    def path(self) -> str:
        return os.path.expanduser(self.text().strip())

    def _browse(self) -> None:
        title, wanted, kinds = self._asked
        # Whoever writes the file warns of replacing it.
        choose(self, title, wanted, self.path, kinds, self.setText).setOption(
            QtWidgets.QFileDialog.DontConfirmOverwrite
        )
