"""Starting and ending the program."""

import signal
import sys
import traceback
from pathlib import Path
from types import TracebackType

import shiboken6
from PySide6.QtCore import QLocale, QTimer, QTranslator
from PySide6.QtWidgets import QApplication, QMessageBox

from frameapp import resources
from frameapp.drawing.words import tr
from frameapp.gui.dialogs.messages import report
from frameapp.gui.window import MainWindow


class FaultHandler:
    """An exception that nobody expected is reported once, and the project stays open."""

    def __init__(self, window: MainWindow) -> None:
        self._window = window
        self._box: QMessageBox | None = None
        self._seen: set[str] = set()

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        if details not in self._seen:  # a fault in painting comes again with every repaint
            self._seen.add(details)
            print(details, file=sys.stderr)
            QTimer.singleShot(0, self._window, lambda: self._report(error, details))

    def _report(self, error: BaseException, details: str) -> None:
        self._window.files.autosave.write()
        if self._box is None or not shiboken6.isValid(self._box):
            text = tr("Something went wrong in frameapp: {error}\n\nYour project is still open and can be saved.")
            self._box = report(self._window, text.format(error=f"{type(error).__name__}: {error}"), details)
            self._box.finished.connect(lambda: QTimer.singleShot(2000, self._window, self._seen.clear))


def run(path: str | None) -> int:
    application = QApplication.instance() or QApplication(["frameapp"])
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl+C in the terminal ends it; autosave has the work
    translator = QTranslator(application)
    if translator.load(QLocale(), "frameapp", "_", str(resources.FOLDER / "translations")):
        application.installTranslator(translator)
    window = MainWindow()
    sys.excepthook = FaultHandler(window)
    window.show()
    QTimer.singleShot(0, window, lambda: window.start(Path(path) if path else None))
    code = application.exec()
    window.session.results.shut_down()
    sys.excepthook = sys.__excepthook__
    return code
