"""Cells that wrap, since imported names often differ only at their ends."""

from __future__ import annotations

import re

from PySide import QtCore, QtGui, QtWidgets

_BREAK = "\N{ZERO WIDTH SPACE}"
_JOINTS = re.compile(r"[_/\\]+(?=[^\W_])|[a-z]{3}(?=[A-Z])")  # a separator, or small letters before a capital
_RUNS = re.compile(rf"[^\s_/\\{_BREAK}-]{{12}}(?=[^\s_/\\{_BREAK}-]{{3}})")  # too long, and with neither
_PIECES = re.compile(rf"[^\s{_BREAK}]+")
_TEXT_MARGINS = 8  # pixels that a style keeps free in a cell
_SWATCH = 22


def breakable(text: str) -> str:
    """The text, with places at which a long name may wrap."""
    return _RUNS.sub(rf"\g<0>{_BREAK}", _JOINTS.sub(rf"\g<0>{_BREAK}", text))


def fitting(text: str, metrics: QtGui.QFontMetrics, width: int) -> str:
    """Like `breakable`. A piece that is still wider than this may break anywhere, since Qt would cut it."""

    def broken(piece: re.Match[str]) -> str:
        return _BREAK.join(piece[0]) if metrics.horizontalAdvance(piece[0]) > width else piece[0]

    return _PIECES.sub(broken, breakable(text)) if metrics.horizontalAdvance(text) > width else text


class WrappingCells(QtWidgets.QStyledItemDelegate):
    """A tree asks for a cell's height without telling its width."""

    def __init__(self, tree: QtWidgets.QTreeWidget) -> None:
        super().__init__(tree)
        self._tree = tree
        tree.setWordWrap(True)
        tree.header().sectionResized.connect(tree.doItemsLayout)

    def initStyleOption(self, option: QtWidgets.QStyleOptionViewItem, index: QtCore.QModelIndex) -> None:
        super().initStyleOption(option, index)
        option.text = fitting(option.text, self._tree.fontMetrics(), self._room(index) - _TEXT_MARGINS)

    def sizeHint(self, option: QtWidgets.QStyleOptionViewItem, index: QtCore.QModelIndex) -> QtCore.QSize:
        metrics = self._tree.fontMetrics()
        text, width = index.data() or "", max(self._room(index) - _TEXT_MARGINS, 20)
        if metrics.horizontalAdvance(text) <= width:
            return QtCore.QSize(width, metrics.height() + 3)
        wrapped = metrics.boundingRect(0, 0, width, 0, QtCore.Qt.TextWordWrap, fitting(text, metrics, width))
        return QtCore.QSize(width, wrapped.height() + 5)

    def _room(self, index: QtCore.QModelIndex) -> int:
        tree, parent = self._tree, index.parent()
        if index.column():
            return tree.columnWidth(index.column())
        width = tree.header().length() if tree.isFirstColumnSpanned(index.row(), parent) else tree.columnWidth(0)
        depth = int(tree.rootIsDecorated())
        while parent.isValid():
            depth, parent = depth + 1, parent.parent()
        return width - depth * tree.indentation() - _SWATCH * (index.data(QtCore.Qt.DecorationRole) is not None)
