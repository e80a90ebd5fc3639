"""Run jobs in worker processes, so that a crash or a hang in the kernel costs one job and every core is used."""

from __future__ import annotations

import atexit
import contextlib
import os
import queue
import signal
import subprocess
import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import IO, Any, TypeVar

from ..formats import sweeper
from ..model.progress import Progress
from . import launching, wire

Result = TypeVar("Result")
_MOST_WORKERS = 16
_START_UP_SECONDS = 120.0


@dataclass(frozen=True)
class Failure:
    """Why a job has no result."""

    reason: str


def run_jobs(
    function: Callable[..., Result], jobs: Sequence[tuple[Any, ...]], time_limit: float, progress: Progress
) -> list[Result | Failure]:
    """Call a module-level function with each tuple of arguments, in order of the list, and return the results.

    A `Brep` or a `Solid` anywhere in the arguments is sent to each worker once. A job that raises, ends its process
    or exceeds the limit in seconds gives a `Failure`. Raises `Cancelled`, after ending the busy workers.
    """
    results: list[Any] = [None] * len(jobs)
    waiting = deque(range(len(jobs)))
    replies: queue.SimpleQueue[tuple[_Worker, Any]] = queue.SimpleQueue()
    busy: dict[_Worker, tuple[int, float]] = {}
    try:
        while waiting or busy:
            while waiting and len(busy) < core_count():
                worker, index = _take(), waiting.popleft()
                busy[worker] = index, time.monotonic()
                worker.submit(function, jobs[index], time_limit, replies)
            progress.step(len(jobs) - len(waiting) - len(busy), len(jobs))
            with contextlib.suppress(queue.Empty):
                worker, reply = replies.get(timeout=min(0.1, time_limit))
                if worker in busy:
                    results[busy.pop(worker)[0]] = reply
                    _give_back(worker)
            for worker, (index, since) in list(busy.items()):
                if worker.is_overdue(since, time_limit):
                    results[index] = Failure(f"it took longer than {time_limit:g} s")
                    del busy[worker]
                    worker.end()
    finally:
        for worker in busy:
            worker.end()
    return results


def core_count() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_WORKERS)


def warm_up(count: int = 1) -> None:
    """Start so many workers now, so that they are ready for the first jobs."""
    for worker in [_take() for _ in range(min(core_count(), count))]:
        _give_back(worker)


@atexit.register
def shutdown() -> None:
    """End the idle workers. The next job starts new ones."""
    with _lock:
        workers, _idle[:] = list(_idle), []
    for worker in workers:
        worker.end()


class _Worker:
    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._starting = threading.Lock()
        self._sent: set[tuple[str, str]] = set()
        self._ready_at: float | None = None
        self._inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self.alive = True
        arguments = launching.commands(), launching.environment()
        threading.Thread(target=self._converse, args=arguments, name="asmsemantics-worker", daemon=True).start()

    def submit(
        self, function: Callable[..., Any], arguments: tuple[Any, ...], time_limit: float, replies: queue.SimpleQueue
    ) -> None:
        from .packing import pack

        self._inbox.put((pack((function, arguments, time_limit), self._sent), replies))

    def is_overdue(self, since: float, time_limit: float) -> bool:
        if self._ready_at is None:
            return time.monotonic() - since > _START_UP_SECONDS
        return time.monotonic() - max(since, self._ready_at) > time_limit

    def is_running(self) -> bool:
        return self.alive and (self._ready_at is None or bool(self._process and self._process.poll() is None))

    def end(self) -> None:
        with self._starting:
            self.alive = False
        self._inbox.put(None)
        if self._process:
            sweeper.release(self._process.pid)
            self._process.kill()
            self._process.wait()

    def _converse(self, commands: list[list[str]], environment: dict[str, str]) -> None:
        """Pipes block, and cannot be polled on every system, so each worker has a thread that waits on them.

        That thread also starts the process, because Linux ties a child's life to the thread that started it.
        """
        if hasattr(signal, "pthread_sigmask"):  # in FreeCAD's GUI, a write to a dead worker would end the program
            signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGPIPE})
        for command in commands:
            with contextlib.suppress(OSError):
                with self._starting:
                    if not self.alive:
                        return
                    process = self._process = launching.start(command, environment)
                    sweeper.watch(process.pid)
                with process:
                    assert process.stdin and process.stdout
                    if wire.await_greeting(process.stdout):
                        self._ready_at = time.monotonic()
                        self._pass_on_jobs(process.stdin, process.stdout)
                    sweeper.release(process.pid)
                    process.kill()
            if self._ready_at is not None:
                return
        tried = ", ".join(command[0] for command in commands) or "FreeCAD's bin folder has no Python and no freecadcmd"
        if job := self._inbox.get():
            self.alive = False
            job[1].put((self, Failure(f"no worker process could be started ({tried})")))

    def _pass_on_jobs(self, to_worker: IO[bytes], from_worker: IO[bytes]) -> None:
        while (job := self._inbox.get()) is not None:
            from .packing import unpack

            message, replies = job
            try:
                wire.send(to_worker, message)
                succeeded, value = unpack(wire.receive(from_worker), {})
            except (OSError, EOFError):
                self.alive, succeeded, value = False, False, "the kernel ended its process"
            replies.put((self, value if succeeded else Failure(value)))


_lock = threading.Lock()
_idle: list[_Worker] = []


def _take() -> _Worker:
    while True:
        with _lock:
            if not _idle:
                return _Worker()
            worker = _idle.pop()
        if worker.is_running():
            return worker
        worker.end()


def _give_back(worker: _Worker) -> None:
    if not worker.is_running():
        worker.end()
        return
    with _lock:
        _idle.append(worker)
