"""Pictures for reports and the clipboard."""

from collections.abc import Callable

from PySide6.QtCore import QSizeF
from PySide6.QtGui import QColor, QImage, QPainter

from linewright.ui.theme import colours, on_paper

_SHARPNESS = 2


def painted(size: QSizeF, paint: Callable[[QPainter], None]) -> QImage:
    """In light colours, whatever the window's."""
    image = QImage((size * _SHARPNESS).toSize(), QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(_SHARPNESS)
    with on_paper():
        image.fill(QColor(colours().surface))
        with QPainter(image) as painter:
            paint(painter)
    return image
