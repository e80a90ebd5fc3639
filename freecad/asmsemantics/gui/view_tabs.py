"""The panel's two rows of tabs: the user's jobs, and the views of the open job."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from PySide import QtCore, QtGui, QtWidgets

from . import groups, palette
from .resources import icon_file, tr
from .view import View
from .widgets.basics import Label, row
from .widgets.pages import page

_JOB_STYLE = f"""
QToolButton {{ border: none; border-bottom: 2px solid rgba(128, 128, 128, 70); border-radius: 0; margin: 0;
               padding: 4px 0; background: transparent; min-width: 0; font-weight: bold }}
QToolButton:hover {{ background: rgba(128, 128, 128, 45) }}
QToolButton:checked {{ border-bottom: 2px solid {palette.SKY}; background: rgba(86, 180, 233, 50) }}
"""
_VIEW_STYLE = """
QToolButton { border: none; border-radius: 3px; margin: 0; padding: 2px 0; background: transparent; min-width: 0 }
QToolButton:hover { background: rgba(128, 128, 128, 45) }
QToolButton:checked { background: rgba(86, 180, 233, 80) }
QToolButton::menu-indicator { image: none; width: 0 }
"""


class ViewTabs(QtWidgets.QWidget):
    """A job opens at the view that it showed last."""

    chosen = QtCore.Signal(str)  # a view's name

    def __init__(self, kinds: Sequence[type[View]]) -> None:
        super().__init__()
        self.jobs: dict[str, QtWidgets.QToolButton] = {}
        self.more: dict[str, QtWidgets.QMenu] = {}  # by job, where it has views without a tab
        self._views: dict[str, QtWidgets.QToolButton] = {}  # the tab through which each is reached
        self._rows: dict[str, QtWidgets.QWidget] = {}
        self._last: dict[str, str] = {}
        self._heading = Label(bold=True)
        for job in groups.TABS:
            if own := [kind for kind in kinds if kind.group == job]:
                self._last[job] = own[0].name
                self.jobs[job] = _tab(job, partial(self._open_job, job))
                self._rows[job] = self._views_row(job, own)
        column = QtWidgets.QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(3)
        column.addWidget(_bar(list(self.jobs.values()), _JOB_STYLE))
        self.of_views = page(*self._rows.values(), self._heading)
        self.of_views.layout().setContentsMargins(0, 0, 0, 0)
        self.of_views.layout().setSpacing(3)
        column.addWidget(self.of_views)

    def mark(self, kind: type[View]) -> None:
        """Show this view as the open one."""
        self._last[kind.group] = kind.name
        for job, tab in self.jobs.items():
            tab.setChecked(job == kind.group)
            self._rows[job].setVisible(job == kind.group)
        for tab in self._views.values():
            tab.setChecked(tab is self._views[kind.name])
        self._heading.setText(kind.title)
        self._heading.setVisible(not kind.primary)

    def _open_job(self, job: str) -> None:
        self.chosen.emit(self._last[job])

    def _views_row(self, job: str, kinds: Sequence[type[View]]) -> QtWidgets.QWidget:
        tabs = {kind.name: _tab(kind.title, partial(self.chosen.emit, kind.name)) for kind in kinds if kind.primary}
        if rest := [kind for kind in kinds if not kind.primary]:
            more = QtWidgets.QToolButton(text=tr("More") + " ▾", popupMode=QtWidgets.QToolButton.InstantPopup)
            self.more[job] = menu = QtWidgets.QMenu(self)
            more.setMenu(menu)
            for kind in rest:
                entry = menu.addAction(QtGui.QIcon(icon_file(kind.icon) if kind.icon else ""), kind.title)
                entry.triggered.connect(lambda _=False, name=kind.name: self.chosen.emit(name))
                tabs[kind.name] = more
        self._views |= tabs
        return _bar(list(dict.fromkeys(tabs.values())), _VIEW_STYLE)


def _tab(text: str, action: Callable[[], object]) -> QtWidgets.QToolButton:
    tab = QtWidgets.QToolButton(text=text)
    tab.clicked.connect(lambda: action())
    return tab


def _bar(tabs: Sequence[QtWidgets.QToolButton], style: str) -> QtWidgets.QWidget:
    """The tabs share the width as their texts do."""
    layout = row()
    layout.setSpacing(0)
    layout.setContentsMargins(0, 0, 0, 0)
    for tab in tabs:
        tab.setCheckable(True)
        tab.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)
        layout.addWidget(tab, tab.fontMetrics().horizontalAdvance(tab.text()) + 10)
    bar = QtWidgets.QWidget()
    bar.setLayout(layout)
    bar.setStyleSheet(style)
    return bar
