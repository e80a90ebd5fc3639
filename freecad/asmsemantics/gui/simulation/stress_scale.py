"""The colours of a solved model. FreeCAD's own scale lies under the task panel."""

from __future__ import annotations

from PySide import QtWidgets

from ..text import tr
from ..widgets.basics import Label, row

_COLORS = ("#0000ff", "#00ffff", "#00ff00", "#ffff00", "#ff0000")  # FreeCAD's, from the least to the greatest


class StressScale(QtWidgets.QWidget):
    def __init__(self) -> None:
        super().__init__()
        stops = ", ".join(f"stop:{at / (len(_COLORS) - 1)} {color}" for at, color in enumerate(_COLORS))
        bar = QtWidgets.QLabel(minimumHeight=12, maximumHeight=12)
        bar.setStyleSheet(f"background: qlineargradient(x1:0, y1:0, x2:1, y2:0, {stops})")
        self.marks = [QtWidgets.QLabel() for _ in _COLORS]
        column = QtWidgets.QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(1)
        column.addWidget(Label(tr("Von Mises stress, in MPa")))
        column.addWidget(bar)
        column.addLayout(row(*[each for mark in self.marks for each in (None, mark)][1:]))
        self.hide()

    def show_range(self, least: float, greatest: float) -> None:
        for at, mark in enumerate(self.marks):
            stress = least + (greatest - least) * at / (len(self.marks) - 1)
            mark.setText(f"{float(f'{stress:.3g}'):g}")
        self.show()
