"""One piece of work in a thread, which the GUI's thread watches."""

from __future__ import annotations

import gc
import sys
import threading
from collections.abc import Callable
from typing import Any

from PySide import QtCore

from ..model.progress import Progress

_POLL_MILLISECONDS = 30
# The GUI's thread waits this long for the GIL at every call into Python; the default is 5 ms.
_SWITCH_SECONDS = 0.0005
_running: set[Job] = set()
_before: list[Any] = []


class Job(QtCore.QObject):
    """Runs `work(progress)`. The signals come in the GUI's thread, and the work must touch neither Qt nor documents."""

    progressed = QtCore.Signal(str, int, int)
    ended = QtCore.Signal()

    def __init__(self, work: Callable[[Progress], Any]) -> None:
        super().__init__()
        self.progress = Progress(self._note)
        self.result: Any = None
        self.error: BaseException | None = None
        self._state = ("", 0, 0)
        self._thread = threading.Thread(target=self._run, args=(work,), name="asmsemantics-job", daemon=True)
        self._timer = QtCore.QTimer(self, interval=_POLL_MILLISECONDS)
        self._timer.timeout.connect(self._poll)

    def start(self) -> None:
        if not _running:
            # A collection in the thread could delete Qt's objects, which only the GUI's thread may do.
            _before[:] = gc.isenabled(), sys.getswitchinterval()
            gc.disable()
            sys.setswitchinterval(_SWITCH_SECONDS)
        _running.add(self)
        self._thread.start()
        self._timer.start()

    def _note(self, task: str, done: int, total: int) -> None:
        self._state = task, done, total

    def _run(self, work: Callable[[Progress], Any]) -> None:
        try:
            self.result = work(self.progress)
        except BaseException as error:
            self.error = error

    def _poll(self) -> None:
        gc.collect(1)
        if self._thread.is_alive():
            self.progressed.emit(*self._state)
            return
        self._timer.stop()
        _running.discard(self)
        if not _running:
            sys.setswitchinterval(_before[1])
            if _before[0]:
                gc.enable()
        self.ended.emit()


def any_running() -> bool:
    return bool(_running)
