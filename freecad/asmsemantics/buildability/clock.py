"""The time that planning may take, and the user's Cancel."""

from __future__ import annotations

import time

from ..model.progress import Progress

_REPORT_EVERY = 0.1  # seconds


class OutOfTime(Exception):
    pass


class Clock:
    def __init__(self, progress: Progress, seconds: float) -> None:
        self.done = self.total = 0
        self._progress = progress
        self._started = self._reported = time.monotonic()
        self._seconds = self._allowed = seconds

    def begin(self, task: str, total: int, share: float = 1.0) -> None:
        """The task may go on until this share of the whole time is used."""
        self.done, self.total, self._allowed = 0, total, share * self._seconds
        self._progress.begin(task)

    def advance(self, by: int = 1) -> None:
        self.done += by
        self._progress.step(self.done, self.total)

    def release(self) -> None:
        """Stop nothing from here on, so that what was found can be written up."""
        self._allowed, self._progress = float("inf"), Progress()

    def check(self) -> None:
        """Raises `OutOfTime` or `Cancelled`."""
        now = time.monotonic()
        if now - self._started > self._allowed:
            raise OutOfTime
        if self._progress.cancelled or now - self._reported > _REPORT_EVERY:
            self._reported = now
            self._progress.step(self.done, self.total)
