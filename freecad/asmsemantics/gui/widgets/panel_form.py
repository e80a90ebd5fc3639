"""What `panel.ask` shows."""

from __future__ import annotations

from collections.abc import Callable

from PySide import QtCore, QtWidgets

from .. import messages


class PanelForm(QtWidgets.QDialog):
    """The panel rejects it when the user goes elsewhere, or the analysis is gone."""

    works_while_busy = False

    def __init__(self, title: str) -> None:
        super().__init__(windowTitle=title)
        self.setAttribute(QtCore.Qt.WA_DeleteOnClose)

    def add_buttons(self, confirm: Callable[[], object], text: str = "") -> None:
        """OK, or this text, and Cancel. An `InputError` from `confirm` is shown, and the form stays."""

        def confirmed() -> None:
            with messages.refusals():
                confirm()

        self.buttons = QtWidgets.QDialogButtonBox(QtWidgets.QDialogButtonBox.Ok | QtWidgets.QDialogButtonBox.Cancel)
        self.ok = self.buttons.button(QtWidgets.QDialogButtonBox.Ok)
        self.cancel = self.buttons.button(QtWidgets.QDialogButtonBox.Cancel)
        if text:
            self.ok.setText(text)
        self.buttons.accepted.connect(confirmed)
        self.buttons.rejected.connect(self.reject)
        self.layout().addWidget(self.buttons)
