"""Play the steps of assembly in the 3D view."""

from __future__ import annotations

import time

import numpy as np
from PySide import QtCore

from ...geometry.frames import Frame
from ...model.assembly import Assembly
from ...model.buildability import Buildability, Step
from .. import palette
from .overlay import Overlay

_FRAME_MILLISECONDS = 30
_MOVING = 0.75  # of a step's time; for the rest it stands


class Playback(QtCore.QObject):
    """Steps are counted along `Buildability.walk`."""

    changed = QtCore.Signal()  # the step, or whether it plays

    def __init__(self, overlay: Overlay) -> None:
        super().__init__()
        self.seconds = 1.4  # for one step
        self.index: int | None = None
        self.runs_on = False
        self.steps: list[tuple[str, Step, tuple[str, ...]]] = []
        self._overlay = overlay
        self._began = 0.0
        self._timer = QtCore.QTimer(self, interval=_FRAME_MILLISECONDS)
        self._timer.timeout.connect(self._tick)

    @property
    def is_moving(self) -> bool:
        return self._timer.isActive()

    def load(self, assembly: Assembly, table: Buildability) -> None:
        self.stop()
        self._assembly, self._table, self.steps = assembly, table, list(table.walk())

    def play(self, index: int, run_on: bool = False) -> None:
        self.index, self.runs_on, self._began = index, run_on, time.monotonic()
        step = self.steps[index][1]
        self._overlay.highlight()
        self._overlay.color_by(dict.fromkeys(step.components, "new"), {"new": palette.BLUE})
        self._overlay.set_legend({})
        layer = self._overlay.layer("paths")
        for insertion in step.insertions:
            place = self._assembly[insertion.components[0]].center + insertion.offset(0)
            for move in insertion.moves:
                layer.arrow(place, place := place + move.direction * move.distance)
        self._show(0.0)
        self._timer.start()
        self.changed.emit()

    def pause(self) -> None:
        """The step that is under way comes to its end."""
        self.runs_on = False
        self.changed.emit()

    def stop(self) -> None:
        self._timer.stop()
        self.index, self.runs_on = None, False
        self.changed.emit()

    def explode(self, share: float) -> None:
        self.stop()
        self._overlay.clear()
        if share:
            self._overlay.preview({name: _shift(share * offset) for name, offset in self._table.exploded.items()})
            centers = ((self._assembly[name].center, offset) for name, offset in self._table.exploded.items())
            trails = [(center, center + share * offset) for center, offset in centers if offset.any()]
            self._overlay.layer("paths").lines(trails, palette.SKY, 1.0, dashed=True)

    def _tick(self) -> None:
        assert self.index is not None
        share = (time.monotonic() - self._began) / self.seconds
        self._show(min(share / _MOVING, 1.0))
        if share < 1:
            return
        if self.runs_on and self.index + 1 < len(self.steps):
            self.play(self.index + 1, run_on=True)
        else:
            self._timer.stop()
            self.pause()

    def _show(self, share: float) -> None:
        assert self.index is not None
        _, step, there = self.steps[self.index]
        eased = share * share * (3 - 2 * share)
        motions: dict[str, Frame] = {}
        for insertion in step.insertions:
            motions |= dict.fromkeys(insertion.components, _shift(insertion.offset(eased)))
        self._overlay.preview(motions, {part.id for part in self._assembly}.difference(there, step.components))


def _shift(offset: np.ndarray) -> Frame:
    return Frame(np.eye(3), offset)
