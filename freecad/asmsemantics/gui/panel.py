"""The one task panel: tabs, the open view, progress, and the notice that results are out of date."""

from __future__ import annotations

import contextlib
import time

import FreeCAD as App
import FreeCADGui as Gui
from PySide import QtCore, QtGui, QtWidgets

from . import groups, messages, palette, preferences
from .discovery import declared
from .resources import icon_file, tr
from .session import Session, current
from .view import View
from .view_tabs import ViewTabs
from .widgets.banners import Banner, Refusal
from .widgets.basics import Label, button, row
from .widgets.form_room import FormRoom
from .widgets.legend import Legend

_LEAST_HEIGHT = 380
_FEW_SHAPES = 8  # drawn too soon for a notice
_PROGRESS_SECONDS = 0.2
_open: list[Panel] = []


class Panel(QtWidgets.QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__(windowTitle="Assembly Semantics", windowIcon=QtGui.QIcon(icon_file("workbench")))
        self.session = session
        self.kinds: dict[str, type[View]] = {kind.name: kind for kind in declared("views", "VIEWS")}
        self.views: dict[str, View] = {}
        self.view: View | None = None  # the one that is showing results
        self._wanted = next(iter(self.kinds))
        self._laid_out = QtCore.QTimer(self, singleShot=True, interval=0)
        self._laid_out.timeout.connect(self._take_room)
        self._progress_shown = 0.0
        self.tabs = ViewTabs(list(self.kinds.values()))
        self.tabs.chosen.connect(self.open_view)

        self.task = Label(faint=True)
        self.bar = QtWidgets.QProgressBar(textVisible=False, maximumHeight=10)
        self.cancel = button(tr("Cancel"), session.runner.cancel)
        self.running = _holding(row(_holding(_stacked(self.task, self.bar)), self.cancel))
        self.notice = Label()
        self.again = button(tr("Analyse"), self._run_again, icon="analyze")
        self.always = QtWidgets.QCheckBox(tr("Analyse after each edit"))
        self.always.clicked.connect(session.check_live)
        self.tabs.more[groups.CHECK].addSeparator()
        self.live = self.tabs.more[groups.CHECK].addAction(self.always.text())
        self.live.setCheckable(True)
        self.live.triggered.connect(session.check_live)
        self.banner = Banner(_stacked(_holding(row(self.notice, self.again)), self.always), palette.ORANGE)
        self.refusal = Refusal()
        self._room = QtWidgets.QWidget()
        self._pages = _stacked()
        self._room.setLayout(self._pages)
        self._pages.setContentsMargins(0, 0, 0, 0)
        self.forms = FormRoom()
        self.forms.occupied.connect(self._make_way)
        self.legend, self.drawing = Legend(), Label(faint=True)
        self.drawing.hide()

        layout = _stacked(self.tabs, self.running, self.banner, self.refusal)
        layout.addWidget(self._room, 1)
        layout.addWidget(self.forms, 1)
        layout.addWidget(self.legend)
        layout.addWidget(self.drawing)
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)

        self._connections = [
            (session.changed, self._refresh),
            (session.state_changed, self._show_state),
            (session.runner.progressed, self._show_progress),
            (session.picked, self._reveal),
            (session.closed, close),
            (session.overlay.legend_changed, self.legend.set_entries),
            (session.overlay.meshes.waiting_changed, self._show_drawing),
        ]
        for signal, slot in self._connections:
            signal.connect(slot)
        session.has_panel = True
        messages.panel_notice[:] = [self.refusal.say]
        self._refresh()

    def open_view(self, name: str) -> View | None:
        """The view, or None while the stages that it needs are running."""
        self.forms.cancel()
        self._wanted = name
        self._refresh()
        if self.view is None and self.session.shown and not self.session.busy:
            self.session.require(self.kinds[name].stages)
        self._give_keys()
        return self.view

    def release(self) -> None:
        for signal, slot in self._connections:
            signal.disconnect(slot)
        messages.panel_notice.clear()
        self.forms.cancel()
        self.session.has_panel, self.session.view_stages = False, ()
        self._leave()

    def _make_way(self, for_form: bool) -> None:
        self.refusal.say()
        self._room.setHidden(for_form)
        self.tabs.of_views.setHidden(for_form)
        if not for_form:
            self._give_keys()

    def _give_keys(self) -> None:
        if self.view and self.view.focusProxy():
            self.view.setFocus()

    def _leave(self) -> None:
        if self.view:
            self.view.is_open = False
            self.view.leave()
            self.view.hide()
        self.view = None
        self.session.overlay.clear()

    def _refresh(self) -> None:
        self._leave()
        self.refusal.say()
        kind, analysis = self.kinds[self._wanted], self.session.shown
        self.session.view_stages = kind.stages
        if analysis is None:  # a form's parts were another document's
            self.forms.cancel()
        self.tabs.mark(kind)
        if analysis and all(map(analysis.has, kind.stages)):
            if not self.views:
                self.session.overlay.uncover()
            if kind.name not in self.views:
                self.views[kind.name] = kind(self.session)
                self._pages.addWidget(self.views[kind.name])
            self.view = self.views[kind.name]
            self.view.is_open = True
            self.view.show()
            self.view.refresh()
        self._show_state()

    def _show_state(self) -> None:
        session = self.session
        self.running.setVisible(session.busy)
        self._room.setEnabled(not session.busy)
        self.forms.setEnabled(not session.busy or getattr(self.forms.form, "works_while_busy", False))
        if session.document and App.ActiveDocument not in (session.document, None):
            self.notice.setText(tr("This panel is for “{}”, not for this document.").format(session.document.Label))
        elif session.out_of_date:
            self.notice.setText(tr("Out of date: the geometry has changed."))
        else:
            self.notice.setText("" if self.view else tr("This has not been worked out yet."))
        for switch in (self.live, self.always):
            switch.setChecked(preferences.checks_live())
        self.always.setVisible(session.out_of_date)
        self.banner.setVisible(bool(self.notice.text()) and not session.busy)

    def _show_progress(self, task: str, done: int, total: int) -> None:
        # Each repaint of a panel that floats over the 3D view is dear, so the bar is neither eager nor animated.
        if time.monotonic() - self._progress_shown < _PROGRESS_SECONDS:
            return
        self._progress_shown = time.monotonic()
        self.task.setText(tr("{}: {} of {}").format(tr(task), done, total) if total else tr(task))
        self.bar.setRange(0, max(total, 1))
        self.bar.setValue(min(done, total))

    def _show_drawing(self, shapes: int) -> None:
        self.drawing.setText(tr("Drawing the parts: {} shapes to go").format(shapes))
        self.drawing.setVisible(shapes > _FEW_SHAPES)

    def _run_again(self) -> None:
        self.session.ensure(self.kinds[self._wanted].stages)

    def _reveal(self, components: list[str]) -> None:
        if self.view and not self.session.busy:
            self.session.overlay.highlight()
            self.view.reveal(components)

    def showEvent(self, event: QtGui.QShowEvent) -> None:
        """FreeCAD gives a task panel only the height that it asks for, so ask for all that there is."""
        area = self.parentWidget()
        while area and not isinstance(area, QtWidgets.QScrollArea):
            area = area.parentWidget()
        if area:
            self._area = area
            area.installEventFilter(self)
            self._laid_out.start()

    def eventFilter(self, watched: QtCore.QObject, event: QtCore.QEvent) -> bool:
        if event.type() == QtCore.QEvent.Resize:
            self._take_room()
        return False

    @property
    def _floats(self) -> bool:
        """Over the right of the 3D view. Its own place does not tell, while FreeCAD still slides it in."""
        main = Gui.getMainWindow()
        views = main.centralWidget()
        is_right = views.mapFromGlobal(self.mapToGlobal(QtCore.QPoint())).x() > views.width() / 2
        return self.window() == main and is_right and main.width() - views.geometry().right() < self.width()

    def _take_room(self) -> None:
        self.session.overlay.covered = round(self._area.width() * self.devicePixelRatioF()) if self._floats else 0
        above = self.mapTo(self._area.widget(), QtCore.QPoint()).y()
        self.setMinimumHeight(max(self._area.maximumViewportSize().height() - above - 24, _LEAST_HEIGHT))


class _Dialog:
    """What FreeCAD asks of a task dialog. Ours blocks nothing: the user goes on modelling with it open."""

    def __init__(self, form: Panel) -> None:
        self.form = form

    def getStandardButtons(self) -> QtWidgets.QDialogButtonBox.StandardButton:
        return QtWidgets.QDialogButtonBox.Close

    def isAllowedAlterDocument(self) -> bool:
        return True

    isAllowedAlterView = isAllowedAlterSelection = needsFullSpace = isAllowedAlterDocument

    def reject(self) -> bool:
        self.form.session.runner.cancel()
        close()
        return True


def is_open() -> bool:
    return bool(_open)


def show() -> Panel:
    """The panel, which is opened if need be."""
    if not _open:
        panel = Panel(current())
        dialog = Gui.Control.showDialog(_Dialog(panel))
        # After 1.1 a dialog belongs to a document, and is out of `closeDialog`'s reach while that is closing.
        if App.ActiveDocument and tuple(map(int, App.Version()[:2])) > (1, 1):
            dialog.setDocumentName(App.ActiveDocument.Name)
            dialog.setAutoCloseOnDeletedDocument(True)
        _open.append(panel)
        panel.destroyed.connect(lambda: _forget(panel))  # any macro can close the dialog without telling us
    return _open[0]


def ask(form: QtWidgets.QDialog) -> None:
    """Show a form in place of the open view, until it is accepted or rejected."""
    show().forms.open(form)


def close() -> None:
    if _open:
        _open.pop().release()
        if Gui.Control.activeDialog():  # newer versions close it with its document
            Gui.Control.closeDialog()


def _forget(panel: Panel) -> None:
    if panel in _open:
        _open.clear()
        messages.panel_notice.clear()
        panel.session.closed.disconnect(close)
        panel.session.has_panel, panel.session.view_stages = False, ()
        panel.session.runner.cancel()
        with contextlib.suppress(RuntimeError):  # its widgets may be gone already
            if panel.view:
                panel.view.is_open = False
                panel.view.leave()
        panel.session.overlay.clear()


def _stacked(*widgets: QtWidgets.QWidget) -> QtWidgets.QVBoxLayout:
    layout = QtWidgets.QVBoxLayout()
    layout.setSpacing(5)
    for widget in widgets:
        layout.addWidget(widget)
    return layout


def _holding(layout: QtWidgets.QLayout) -> QtWidgets.QWidget:
    widget = QtWidgets.QWidget()
    layout.setContentsMargins(0, 0, 0, 0)
    widget.setLayout(layout)
    return widget
