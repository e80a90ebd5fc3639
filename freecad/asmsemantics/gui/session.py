"""The analysis that the workbench shows, and the work that runs on it."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from importlib import import_module
from pathlib import Path
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui
from PySide import QtCore, QtWidgets

from ..analysis.stages import DEFAULT_STAGES
from ..api.analysis import Analysis, analyze
from ..kernel import workers
from ..model.progress import Cancelled, Progress
from . import macros, messages, preferences, watching
from .job import Job
from .resources import tr
from .scene.overlay import Overlay

_LONGEST_PAUSE = 0.04  # seconds of reading between two turns of the event loop
Then = Callable[[], Any] | None


class Session(QtCore.QObject):
    """There is one, from `current()`. Read only those tables of `analysis` that it `has`: others take time."""

    changed = QtCore.Signal()  # there is another analysis, or it has more stages
    state_changed = QtCore.Signal()  # `busy`, `out_of_date`, or which document is active
    progressed = QtCore.Signal(str, int, int)
    picked = QtCore.Signal(list)  # the ids of the components selected in the 3D view or the tree
    closed = QtCore.Signal()

    def __init__(self) -> None:
        super().__init__()
        self.analysis: Any = None  # an Analysis, once one has finished
        self.document: Any = None
        self.overlay = Overlay()
        self.out_of_date = False
        self.view_stages: tuple[str, ...] = ()  # those that the open view needs, and a decision runs again
        self._reading_seconds = 0.0
        self._settled = QtCore.QTimer(self, singleShot=True, interval=watching.QUIET_MILLISECONDS)
        self._settled.timeout.connect(self._catch_up)
        self._source: list[tuple[str, str]] = []
        self._progress: Progress | None = None
        self._watches: list[Any] = []
        self._edits = 0
        self._ignoring_edits = False

    @property
    def busy(self) -> bool:
        return self._progress is not None

    @property
    def is_for_active_document(self) -> bool:
        return self.analysis is not None and self.document == App.ActiveDocument

    @property
    def is_settled(self) -> bool:
        """Nothing runs, and no edit waits to be looked at."""
        return not (self.busy or self._settled.isActive())

    def analyze(self, document: Any, selection: Iterable[tuple[Any, str]] = (), then: Then = None) -> None:
        """Read the document, or the selected (object, path) pairs of it, and run the default stages."""
        self._abandon()
        if document != self.document:
            self._attach(document)
        chosen = [(root, path[: path.rfind(".") + 1]) for root, path in selection]
        source, settings = chosen or document, preferences.settings()
        if self.analysis and (bom := self.analysis.settings.bom):  # no preference: it belongs to this document
            if Path(bom).is_file():
                settings["bom"] = bom
            else:
                messages.inform(tr("The BOM {} is gone, and is no longer checked.").format(bom))
        self._source = [(root.Name, path) for root, path in chosen]
        macros.record("analyze", source, result="analysis", **settings)
        edits, started = self._edits, time.monotonic()
        if (analysis := self._read(source, settings)) is not None:
            self._reading_seconds = time.monotonic() - started
            self._compute(analysis, DEFAULT_STAGES, then, edits)
        elif self.analysis is None:
            self._source = []  # a selection that could not be read is not tried again

    def analyze_again(self, then: Then = None) -> None:
        roots = [(self.document.getObject(name), path) for name, path in self._source]
        self.analyze(self.document, [(root, path) for root, path in roots if root], then)

    def ensure(self, stages: Iterable[str] = (), then: Then = None) -> None:
        """Like `require`, after analysing the active document unless its analysis is up to date."""
        go_on = partial(self.require, stages, then)
        if App.ActiveDocument != self.document:
            self.analyze(App.ActiveDocument, then=go_on)
        elif self.analysis is None or self.out_of_date or preferences.differ_from(self.analysis.settings):
            self.analyze_again(go_on)
        else:
            go_on()

    def require(self, stages: Iterable[str], then: Then = None) -> None:
        """Run those of the stages that have not run, then call back. Nothing is called after Cancel or an error."""
        if missing := [stage for stage in stages if not self.analysis.has(stage)]:
            macros.record_line(f"analysis.run({missing!r})")
            self._compute(self.analysis, missing, then)
        elif then:
            then()

    def call(self, function: str, *arguments: Any, **keywords: Any) -> Any:
        """Call `asmsemantics.function(analysis, ...)` here and now, and record it in the macro.

        Where it returns another analysis, as after a decision, that one is computed and shown. An `InputError`
        becomes a dialog, and the result is None.
        """
        if self.analysis is None:
            return None
        with messages.refusals():
            result = _public(function)(self.analysis, *arguments, **keywords)
            renewed = isinstance(result, Analysis)
            macros.record(function, self.analysis, *arguments, result="analysis" if renewed else "", **keywords)
            if renewed:
                self.adopt(result)
            return result
        return None

    def call_in_thread(
        self, title: str, function: str, *arguments: Any, then: Callable[[Any], Any] | None = None, **keywords: Any
    ) -> None:
        """Like `call`, for a long function that touches no document. `then` gets its result."""
        macros.record(function, self.analysis, *arguments, **keywords)
        self.run(title, lambda analysis: _public(function)(analysis, *arguments, **keywords), then)

    def adopt(self, analysis: Analysis, then: Then = None) -> None:
        """Show another analysis of the same geometry, once it has the default stages."""
        self._compute(analysis, (*DEFAULT_STAGES, *self.view_stages), then)

    def run(self, title: str, work: Callable[[Any], Any], then: Callable[[Any], Any] | None = None) -> None:
        """Run `work(analysis)` in a thread, with the progress bar and Cancel. `then` gets its result."""
        if self.analysis is not None:  # a dialog can outlive the document that it was opened for
            self._start(self.analysis, title, work, then)

    def cancel(self) -> None:
        if self._progress:
            self._progress.cancel()

    def selected(self) -> dict[str, list[str]]:
        """The components selected in the 3D view or the tree, by id, each with the names of its selected faces."""
        return watching.selected(part.occurrence for part in self.analysis.assembly) if self.analysis else {}

    def select(self, components: Iterable[str]) -> None:
        """Make these FreeCAD's selection."""
        Gui.Selection.clearSelection()
        for address in dict.fromkeys(self.analysis.assembly[name].occurrence.address for name in components):
            if address:
                Gui.Selection.addSelection(address.document, address.root, address.subname)

    def label(self, component: str) -> str:
        known = self.analysis and component in self.analysis.assembly
        label = self.analysis.assembly[component].label if known else component
        return label if label.isprintable() else "".join(letter if letter.isprintable() else " " for letter in label)

    def labels(self, components: Iterable[str], most: int = 4) -> str:
        """Such as "Foot, Column and 3 more"."""
        names = list(components)
        text = ", ".join(map(_shortened if len(names) > 1 else str, map(self.label, names[:most])))
        return tr("{} and {} more").format(text, len(names) - most) if len(names) > most else text

    @contextlib.contextmanager
    def own_edits(self) -> Iterator[None]:
        """Changes to the document inside this block do not put the results out of date."""
        before, self._ignoring_edits = self._ignoring_edits, True
        try:
            yield
        finally:
            self._ignoring_edits = before

    def close(self) -> None:
        """Forget the analysis, and leave no overlay, observer or worker."""
        self._detach()
        self.closed.emit()
        workers.shutdown()

    def _attach(self, document: Any) -> None:
        self._detach()
        self.document = document
        watch = watching.DocumentWatch(document)
        watch.edited.connect(self._edited)
        watch.undone.connect(self._settled.start)
        watch.switched.connect(self.state_changed)
        watch.closed.connect(self.close)
        self._watches = [watch, watching.SelectionWatch(lambda: self.picked.emit(list(self.selected())))]
        self.changed.emit()

    def _detach(self) -> None:
        self._abandon()
        self._settled.stop()
        for watch in self._watches:
            watch.stop()
        self.overlay.detach()
        self.analysis, self.document, self.out_of_date, self._watches = None, None, False, []

    def _edited(self) -> None:
        if not self._ignoring_edits:
            self._edits += 1
            self._settled.start()
            if self.analysis and not self.out_of_date:
                self.out_of_date = True
                self.overlay.clear()  # or the old shapes would stand in for the ones being edited
                self.state_changed.emit()

    def _catch_up(self) -> None:
        """An edit may have been undone or have changed nothing, and Undo may have taken back a decision."""
        if self.busy or watching.is_dragging():
            self._settled.start()
        elif self.analysis:
            if self.out_of_date and self._reading_seconds < watching.QUICK_READING and self.analysis.is_current:
                self.out_of_date = False
                self.changed.emit()
            with messages.refusals():
                if (reloaded := self.analysis.reloaded()) is not self.analysis:
                    self.adopt(reloaded)

    def _abandon(self) -> None:
        self.cancel()
        self._set_progress(None)

    def _set_progress(self, progress: Progress | None) -> None:
        self._progress = progress
        Gui.Command.update()  # or the toolbar stays greyed out until the next click
        self.state_changed.emit()

    def _read(self, source: Any, settings: dict[str, Any]) -> Analysis | None:
        """Only the GUI's thread may read a document, so the event loop gets its turns from here."""
        last_turn = 0.0  # the first turn comes at once, and draws the panel

        def breathe(task: str, done: int, total: int) -> None:
            nonlocal last_turn
            if time.monotonic() - last_turn > _LONGEST_PAUSE:
                edits = self._edits
                self.progressed.emit(task, done, total)
                QtWidgets.QApplication.processEvents()
                last_turn = time.monotonic()
                if progress.cancelled or edits != self._edits:  # what was being read may be gone
                    raise Cancelled

        progress = Progress(breathe)
        self._set_progress(progress)
        try:
            with messages.refusals(), contextlib.suppress(Cancelled):
                return analyze(source, progress=progress, **settings)
            return None
        finally:
            if self._progress is progress:
                self._set_progress(None)

    def _compute(self, analysis: Analysis, stages: Iterable[str], then: Then, edits: int | None = None) -> None:
        def show(_: None) -> None:
            if edits is not None:
                self.out_of_date = edits != self._edits
            self.analysis = analysis
            self.overlay.attach(self.document, analysis)
            self.changed.emit()
            self.state_changed.emit()
            if then:
                then()

        self._start(analysis, tr("Analysing"), lambda known: known.run(stages), show)

    def _start(
        self, analysis: Analysis, title: str, work: Callable[[Any], Any], then: Callable[[Any], Any] | None
    ) -> None:
        def in_thread(progress: Progress) -> Any:
            with analysis._lock:  # an abandoned run has to see its own Cancel first
                analysis.progress = progress
                try:
                    progress.begin(title)
                    return work(analysis)
                finally:
                    analysis.progress = Progress()

        def ended() -> None:
            job.ended.disconnect()
            job.progressed.disconnect()
            if self._progress is not job.progress:
                if self.document is None:
                    workers.shutdown()
                return
            self._set_progress(None)
            if isinstance(job.error, Cancelled):
                messages.inform(tr("Cancelled."))
            elif job.error:
                messages.report(job.error)
            elif then:
                then(job.result)

        self._abandon()
        job = Job(in_thread)
        job.progressed.connect(self.progressed)
        job.ended.connect(ended)
        self._set_progress(job.progress)
        job.start()


def _shortened(label: str) -> str:
    """Its end stays, since that is where the occurrences of one part differ."""
    return label if len(label) <= 28 else f"{label[:20]}…{label[-7:]}"


def _public(function: str) -> Callable[..., Any]:
    return getattr(import_module(__name__.rsplit(".", 2)[0]), function)


@cache
def current() -> Session:
    return Session()
