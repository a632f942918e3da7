"""The Qt application, set up to stay smooth beside worker threads."""

import os
import sys
from pathlib import Path

from pyqtgraph.util.garbage_collector import GarbageCollector
from PySide6.QtCore import QMessageLogContext, QtMsgType, qInstallMessageHandler
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from linewright.ui import preferences
from linewright.ui.launch import explain_fatal
from linewright.ui.theme import ART, apply_theme
from linewright.ui.window import MainWindow

_CANNOT_START = 2


class Application(QApplication):
    def __init__(self) -> None:
        _catch_start_up_failure()
        super().__init__(["Linewright"])
        qInstallMessageHandler(None)
        sys.setswitchinterval(0.0005)  # Python's 5 ms lets a busy solver make the window stutter.
        # Left automatic, collection runs on whichever thread allocates, and would destroy Qt objects there.
        self._collector = GarbageCollector(interval=1.0)
        self.setApplicationName("Linewright")
        self.setWindowIcon(QIcon(str(ART / "linewright.svg")))
        self.setStyle("Fusion")
        apply_theme(preferences.theme())


def run_window(path: Path | None, study: str | None) -> int:
    application = Application()
    window = MainWindow()
    window.show()
    if path is not None:
        window.open_path(path, study)
    return application.exec()


def _catch_start_up_failure() -> None:
    messages: list[str] = []

    def handle(kind: QtMsgType, context: QMessageLogContext, message: str) -> None:
        messages.append(message)
        if kind == QtMsgType.QtFatalMsg:
            print(explain_fatal(messages), file=sys.stderr, flush=True)
            os._exit(_CANNOT_START)  # Qt aborts as soon as this returns.

    qInstallMessageHandler(handle)
