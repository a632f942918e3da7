"""Frame times of the placement view, at rest and during a solve, and what an edit costs, by board size."""

import time

import numpy as np
from PySide6.QtCore import QEventLoop, Qt, QTimer

from linewright.project.model import TIME_LIMIT, Entry, Project
from linewright.studies.placement import STUDY, generator, settings
from linewright.ui.application import Application
from linewright.ui.window import MainWindow

SIZES = (250, 1_250, 10_000)
SECONDS = 5


def frames(view, is_done):
    """The median and 95th percentile of the gaps between frames, and of this thread's work in each, in ms."""
    ticks, loop = [], QEventLoop()

    def draw():
        view.repaint()
        ticks.append((time.perf_counter(), time.thread_time()))
        if is_done():
            loop.quit()

    timer = QTimer(loop, interval=16, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(draw)
    timer.start()
    loop.exec()
    timer.stop()
    gaps = np.diff(ticks, axis=0).T if len(ticks) > 1 else np.zeros((2, 1))
    return " | ".join("{:.1f} / {:.1f}".format(*1000 * np.quantile(each, [0.5, 0.95])) for each in gaps)


def measure(window, size):
    data = generator.small_case(0, size, parts=60, nozzles=3)
    window.document.history.setClean()
    entry = Entry(
        0, "Board", STUDY, generator.job({}, *data.tables.values()), options={TIME_LIMIT.name: SECONDS}
    )
    window.document.replace(Project().added(entry))
    view, workspace = window.page.view, window.page.workspace
    window.menus.solve.trigger()
    frames(view, lambda: workspace.run.progress.is_running or not workspace.is_solving)
    solving = frames(view, lambda: not workspace.is_solving)
    end = time.perf_counter() + SECONDS
    playing = frames(view, lambda: time.perf_counter() > end)
    workspace.apply()
    began = time.thread_time()
    workspace.set_setting(settings.PLACE_TIME, 0.4)
    view.repaint()
    print(f"| {size:,} | {solving} | {playing} | {1000 * (time.thread_time() - began):.0f} |")


if __name__ == "__main__":
    application = Application()
    STUDY.prepare()
    main_window = MainWindow()
    main_window.resize(1366, 768)
    main_window.show()
    print("| Placements | Solving: gap (ms) | work | Playing: gap | work | An edit (ms) |")
    for count in SIZES:
        measure(main_window, count)
    main_window.document.history.setClean()
    main_window.close()
