"""Shapes on the system clipboard, so that they paste into another study or another window."""

import json
from dataclasses import asdict

from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QApplication

from linewright.core.drawing import Drawing
from linewright.project.file import read_drawing

_FORMAT = "application/x-linewright-drawing"


def put(drawing: Drawing) -> None:
    content = QMimeData()
    content.setData(_FORMAT, json.dumps(asdict(drawing)).encode())
    QApplication.clipboard().setMimeData(content)


def take() -> Drawing | None:
    content = QApplication.clipboard().mimeData()
    if not content or not content.hasFormat(_FORMAT):
        return None
    return read_drawing(json.loads(bytes(content.data(_FORMAT).data())))
