"""The thread that solves, so that the window never waits."""

import gc
import threading
import time

from PySide6.QtCore import QObject, QThread, Signal

from frameapp.gui.solution import Request, work_out


class _Cancelled(Exception):
    pass


class SolverThread(QThread):
    """Works on one request at a time. Of those that arrive meanwhile, only the newest is kept."""

    progressed = Signal(float)
    solved = Signal(object)
    crashed = Signal(object)
    idle = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._running: Request | None = None
        self._waiting: Request | None = None
        self._cancelled = threading.Event()
        self._reported = 0.0
        self.finished.connect(self._next)

    @property
    def busy(self) -> bool:
        return self._running is not None

    def submit(self, request: Request, interrupt: bool = True) -> None:
        """A drag does not ``interrupt``, or no solve would ever finish."""
        self._waiting = request
        if self._running is None:
            self._next()
        elif interrupt or self._running.only is None:
            self._cancelled.set()

    def cancel(self) -> None:
        self._waiting = None
        self._cancelled.set()

    def shut_down(self) -> None:
        self.cancel()
        self.wait()
        gc.enable()

    def _next(self) -> None:
        self.wait()
        self._running, self._waiting = self._waiting, None
        if self._running is None:
            gc.enable()
            self.idle.emit()
        else:
            # The collector runs on whichever thread allocates, and must not destroy Qt objects on this one.
            gc.disable()
            self._cancelled.clear()
            self.start()

    def run(self) -> None:
        assert self._running is not None
        try:
            for solution in work_out(self._running, self._report):
                if not self._cancelled.is_set():
                    self.solved.emit(solution)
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
