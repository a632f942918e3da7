"""Work on a background thread. The GUI thread polls it, so no worker ever touches Qt."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any

from PySide6.QtCore import QObject, QTimer

_POLL_MS = 25
_THREAD_NAME = "linewright task"


class Task(QObject):
    """Calls ``when_done`` on the GUI thread with the finished future, unless its owner is gone by then."""

    def __init__(
        self, owner: QObject, work: Callable[[], Any], when_done: Callable[[Future[Any]], None]
    ) -> None:
        super().__init__(owner)
        self._future: Future[Any] = Future()
        self._when_done = when_done
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)
        self._timer.start()
        threading.Thread(target=_fulfil, args=(self._future, work), name=_THREAD_NAME).start()

    def _poll(self) -> None:
        if self._future.done():
            self._timer.stop()
            self._when_done(self._future)
            self.deleteLater()


def wait_for_tasks() -> None:
    for thread in threading.enumerate():
        if thread.name == _THREAD_NAME:
            thread.join()


def _fulfil(future: Future[Any], work: Callable[[], Any]) -> None:
    try:
        future.set_result(work())
    except BaseException as error:
        future.set_exception(error)
