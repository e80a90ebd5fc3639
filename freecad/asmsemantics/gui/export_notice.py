"""What an export has written, and what it lacks."""

from __future__ import annotations

from PySide import QtCore, QtGui, QtWidgets

from ..api.exporting import Exported
from . import messages, panel
from .resources import tr
from .widgets.basics import Label, button, row
from .widgets.panel_form import PanelForm
from .widgets.wrapping import breakable


class ExportNotice(PanelForm):
    def __init__(self, result: Exported) -> None:
        super().__init__(tr("Exported"))
        first, is_one = result.files[0], len(result.files) == 1
        self.written = (
            tr("Wrote {}.").format(first)
            if is_one
            else tr("Wrote {} and {} more.").format(first, len(result.files) - 1)
        )
        self.omissions = result.omissions
        is_page = is_one and first.suffix.lower() in (".html", ".htm")
        place = QtCore.QUrl.fromLocalFile(str(first if is_page else first.parent))
        look = button(
            tr("Open it") if is_page else tr("Open the folder"), lambda: QtGui.QDesktopServices.openUrl(place)
        )
        column = QtWidgets.QVBoxLayout(self)
        column.addWidget(Label(breakable(self.written)))
        column.addLayout(row(look, None, button(tr("Done"), self.accept)))
        if self.omissions:
            column.addWidget(Label(tr("Please note"), bold=True))
            column.addWidget(Label(breakable("\n".join(f"• {sentence}" for sentence in self.omissions))))
        column.addStretch()


def tell(result: Exported) -> None:
    notice = ExportNotice(result)
    messages.inform(notice.written)
    for sentence in result.omissions:
        messages.warn(sentence)
    panel.ask(notice)
