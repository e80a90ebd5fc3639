"""The fields of one row of the robot: a link and its joint, or a bought item."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial

from PySide import QtCore, QtGui, QtWidgets

from .. import palette
from ..text import tooltip
from .robot_table import CHOICES, HEADINGS, Cell


class RobotFields(QtWidgets.QWidget):
    """Two to a line. A field holds only what the user has set, and shows the default faintly behind it."""

    def __init__(self, enter: Callable[[Cell, str], bool]) -> None:
        super().__init__()
        self._enter = enter  # False where the text is refused
        self._cells: Mapping[str, Cell] = {}
        self._entered = dict.fromkeys(HEADINGS, "")
        self.lines: dict[str, QtWidgets.QLineEdit] = {}
        self._widgets: dict[str, tuple[QtWidgets.QWidget, QtWidgets.QWidget]] = {}
        # The themes' own colour is too faint for values that are in force. An older Qt would warn of the property.
        if tuple(map(int, QtCore.qVersion().split(".")[:2])) >= (6, 5):
            faint = palette.ink(self, 0.72).name(QtGui.QColor.HexArgb)
            self.setStyleSheet(f"QLineEdit, QComboBox {{ placeholder-text-color: {faint} }}")
        grid = QtWidgets.QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(3)
        for at, (name, heading) in enumerate(HEADINGS.items()):
            field = line = QtWidgets.QLineEdit()
            if name in CHOICES:
                field = QtWidgets.QComboBox(editable=True, insertPolicy=QtWidgets.QComboBox.NoInsert)
                field.addItems(["", *CHOICES[name]])
                field.activated.connect(partial(self._commit, name))
                line = field.lineEdit()
            line.editingFinished.connect(partial(self._commit, name))
            field.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)
            self.lines[name], self._widgets[name] = line, (QtWidgets.QLabel(heading), field)
            for column, widget in enumerate(self._widgets[name], 2 * (at % 2)):
                grid.addWidget(widget, at // 2, column)
                grid.setColumnStretch(column, column % 2)

    def show_cells(self, cells: Mapping[str, Cell], keep_typing: bool) -> None:
        self._cells = cells
        for name, line in self.lines.items():
            cell, is_typed_in = cells.get(name, Cell("")), line.text() != self._entered[name]
            self._entered[name] = cell.text if cell.is_own else ""
            if line.text() != self._entered[name] and not (keep_typing and is_typed_in):
                line.setText(self._entered[name])
            line.setPlaceholderText("" if cell.is_own else cell.text)
            line.setToolTip(tooltip("\n".join(filter(None, (cell.text, cell.hint)))))
            for widget in self._widgets[name]:
                widget.setEnabled(cell.edit is not None)

    def commit(self) -> bool:
        """Enter what is still being typed. False where that is refused."""
        return all(map(self._commit, self.lines))

    def _commit(self, name: str, *_: object) -> bool:
        text, before = self.lines[name].text(), self._entered[name]
        if text == before or name not in self._cells:
            return True
        self._entered[name] = text  # so that showing the new cells tidies it
        if not (is_taken := self._enter(self._cells[name], text)):
            self._entered[name] = before
        return is_taken
