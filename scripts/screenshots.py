"""Take the manual's pictures from the real window. It needs a display of 1366 x 768, such as Xvfb's."""

from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer

from linewright.project.model import Project
from linewright.project.samples import samples
from linewright.ui.application import Application
from linewright.ui.theme import LIGHT, apply_theme
from linewright.ui.window import MainWindow

PICTURES = Path(__file__).parents[1] / "docs/pictures"
SHOWN = ("buffers-pump-housings", "suppliers-hard-disk", "equipment-sensor-fab", "placement-motor-controller")


def wait(milliseconds: int) -> None:
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


application = Application()
apply_theme(LIGHT)
window = MainWindow()
window.resize(1366, 768)
window.show()
project = Project()
for sample in sorted(
    (each for each in samples() if each.path.stem in SHOWN), key=lambda each: SHOWN.index(each.path.stem)
):
    project = project.added(sample.entry)
window.document.replace(project)
for entry in project.entries:
    window.show_study(entry.id)
    window.menus.solve.trigger()
    while window.page.workspace.is_solving or window.page.workspace.frontier.is_running:
        wait(100)
    wait(2_500)
    if entry.study.name == "placement":  # A board that is nearly full shows more.
        player = window.page.view.player
        player.seek(player.schedule.slowest.round_starts[-8] + 0.04)
        wait(100)
    window.grab().save(str(PICTURES / f"{entry.study.name}.png"))
window.close()
