"""Ask where the instructions go, and write them."""

from __future__ import annotations

from pathlib import Path

import FreeCADGui as Gui
from PySide import QtWidgets

from . import messages
from .resources import tr
from .session import Session


def save_instructions(session: Session) -> None:
    dialog = QtWidgets.QFileDialog(Gui.getMainWindow(), tr("Save the assembly instructions"))
    dialog.setAcceptMode(QtWidgets.QFileDialog.AcceptSave)
    dialog.setNameFilter(tr("Web page (*.html)"))
    dialog.setDefaultSuffix("html")
    if session.document.FileName:
        dialog.setDirectory(str(Path(session.document.FileName).parent))
    dialog.selectFile(f"{session.document.Name}-instructions.html")

    def write(path: str) -> None:
        written = tr("The instructions are in {}.").format(path)
        session.call_in_thread(
            tr("Drawing the steps"), "write_instructions", path, then=lambda _: messages.inform(written)
        )

    dialog.fileSelected.connect(write)
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()
