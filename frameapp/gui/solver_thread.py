"""The threads that solve, so that the window never waits."""

import gc
import sys
import threading
import time
from collections.abc import Callable, Iterable
from typing import Any, ClassVar, NamedTuple

from PySide6.QtCore import QObject, QThread, Signal

from frameapp.analysis.progress import Progress
from frameapp.errors import FrameError


class Job(NamedTuple):
    """``work`` yields its results as they come. A ``brief`` job is left to finish when a newer one arrives."""

    work: Callable[[Progress], Iterable[Any]]
    brief: bool = False


class _Cancelled(Exception):
    pass


class SolverThread(QThread):
    """Works on one job at a time. Of those that arrive meanwhile, only the newest is kept."""

    progressed = Signal(float)
    solved = Signal(object)
    crashed = Signal(object)
    idle = Signal()
    _working: ClassVar[set[int]] = set()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._running: Job | None = None
        self._waiting: Job | None = None
        self._cancelled = threading.Event()
        self._reported = 0.0
        self.finished.connect(self._next)
        self.crashed.connect(self._raise_in_window)

    @property
    def busy(self) -> bool:
        return self._running is not None

    def submit(self, job: Job) -> None:
        """During a drag all jobs are brief; if each cancelled the last, none would ever finish."""
        self._waiting = job
        if self._running is None:
            self._next()
        elif not (job.brief and self._running.brief):
            self._cancelled.set()

    def cancel(self) -> None:
        self._waiting = None
        self._cancelled.set()

    def shut_down(self) -> None:
        self.cancel()
        self.wait()
        self._hold_collector(False)

    def _hold_collector(self, held: bool) -> None:
        """The collector runs on whichever thread allocates, and must not destroy Qt objects on ours."""
        (self._working.add if held else self._working.discard)(id(self))
        (gc.disable if self._working else gc.enable)()

    def _next(self) -> None:
        self.wait()
        self._running, self._waiting = self._waiting, None
        self._hold_collector(self.busy)
        if self.busy:
            self._cancelled.clear()
            self.start()
        else:
            self.idle.emit()

    def run(self) -> None:
        assert self._running is not None
        try:
            for result in self._running.work(self._report):
                if not self._cancelled.is_set():
                    self.solved.emit(result)
        except _Cancelled:
            pass
        except Exception as error:
            self.crashed.emit(error)

    def _report(self, fraction: float) -> None:
        if self._cancelled.is_set():
            raise _Cancelled
        if time.monotonic() - self._reported > 0.05:
            self._reported = time.monotonic()
            self.progressed.emit(fraction)

    def _raise_in_window(self, error: Exception) -> None:
        sys.excepthook(type(error), error, error.__traceback__)


class Background(QObject):
    """One value that is worked out on a thread. It is kept only while its question stays the same."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.thread_ = SolverThread(self)
        self.value: Any = None
        self.error: FrameError | None = None
        self.working = False
        self._question: Any = None
        self._cancelled = False
        self.thread_.solved.connect(self._take)
        self.thread_.crashed.connect(self.cancel)

    def follow(self, question: Any, work: Callable[[Progress], Any] | None) -> None:
        """Drop the answer to any other question and, given the ``work``, find the answer to this one."""
        if question != self._question:
            self._question, self.value, self.error, self.working = question, None, None, False
            self._cancelled = False
            self.thread_.cancel()
        if work and not (self.working or self._cancelled) and self.value is None and self.error is None:

            def answer(progress: Progress) -> Iterable[tuple[Any, Any, FrameError | None]]:
                try:
                    yield question, work(progress), None
                except FrameError as error:
                    yield question, None, error

            self.working = True
            self.thread_.submit(Job(answer))

    def cancel(self) -> None:
        """The same question is then not worked on again until ``resume``."""
        self.thread_.cancel()
        self._cancelled, self.working = self._cancelled or self.working, False

    def resume(self) -> None:
        self._cancelled = False

    def _take(self, outcome: tuple[Any, Any, FrameError | None]) -> None:
        if self.working and outcome[0] == self._question:
            (_, self.value, self.error), self.working = outcome, False
            self.changed.emit()
