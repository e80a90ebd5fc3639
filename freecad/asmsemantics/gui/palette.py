"""Colours that people with any common colour blindness can tell apart, on light and dark themes.

The first seven are Okabe and Ito's; the rest are from Paul Tol's muted scheme.
"""

from __future__ import annotations

from PySide import QtGui, QtWidgets

BLUE = "#0072b2"
ORANGE = "#e69f00"
GREEN = "#009e73"
PURPLE = "#cc79a7"
SKY = "#56b4e9"
RED = "#d55e00"
YELLOW = "#f0e442"
GREY = "#a8adb3"  # for what has no key
EDGE = "#30343a"  # of parts in the 3D view

SERIES = (BLUE, ORANGE, GREEN, PURPLE, SKY, RED, YELLOW, "#882255", "#999933", "#44aa99", "#aa4499", "#ddcc77")
SEVERITIES = {"error": RED, "warning": ORANGE, "info": SKY}
_LETTERING = {RED: ("#ad4500", "#ff9650"), GREEN: ("#007050", "#3cd2a5"), BLUE: ("#0066a0", SKY)}  # on light, on dark


def series(index: int) -> str:
    return SERIES[index % len(SERIES)]


def rgb(color: str) -> tuple[float, float, float]:
    red, green, blue, _ = QtGui.QColor(color).getRgbF()
    return red, green, blue


def ink(widget: QtWidgets.QWidget, strength: float = 1.0) -> QtGui.QColor:
    """The theme's text colour; fainter for a strength below 1."""
    widget.ensurePolished()
    color = QtGui.QColor(widget.palette().color(QtGui.QPalette.WindowText))
    color.setAlphaF(strength)
    return color


def is_dark(widget: QtWidgets.QWidget) -> bool:
    return ink(widget).lightness() > 128


def lettering(widget: QtWidgets.QWidget, color: str) -> str:
    """`RED`, `GREEN` or `BLUE` for text, which needs more contrast with the theme than a swatch does."""
    return _LETTERING[color][is_dark(widget)]


def paper(widget: QtWidgets.QWidget) -> QtGui.QColor:
    """A background for `ink`. Style sheets set a widget's text colour in its palette, but not always the rest."""
    return QtGui.QColor("#26282b" if is_dark(widget) else "#ffffff")


def swatch(color: str) -> QtGui.QIcon:
    pixmap = QtGui.QPixmap(32, 32)
    pixmap.fill(QtGui.QColor(0, 0, 0, 0))
    painter = QtGui.QPainter(pixmap)
    painter.setRenderHint(QtGui.QPainter.Antialiasing)
    painter.setPen(QtGui.QPen(QtGui.QColor(color).darker(140), 1.5))
    painter.setBrush(QtGui.QColor(color))
    painter.drawRoundedRect(6, 6, 20, 20, 5, 5)
    painter.end()
    icon = QtGui.QIcon(pixmap)
    icon.addPixmap(pixmap, QtGui.QIcon.Selected)  # or Qt tints it
    return icon
