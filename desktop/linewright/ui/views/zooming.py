"""The zoom commands that every drawing has."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QWidget

from linewright.ui.widgets.parts import action


def zoom_actions(
    owner: QWidget, fit: Callable[[], None], zoom_by: Callable[[float], None], step: float = 1.25
) -> list[QAction]:
    return [
        action(owner, "Fit", fit, "Ctrl+0", "fit"),
        action(owner, "Zoom out", partial(zoom_by, 1 / step), QKeySequence.StandardKey.ZoomOut, "minus"),
        action(owner, "Zoom in", partial(zoom_by, step), "Ctrl++; Ctrl+=", "plus"),
    ]
