"""A pyqtgraph plot in the theme's colours, with its key above it rather than over the data."""

import html
from collections.abc import Iterable
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QLabel, QWidget

from linewright.ui.theme import colours
from linewright.ui.widgets.parts import STRETCH, column, label, row


class Plot(QWidget):
    """Subclasses put their items on ``axes`` in ``draw``, which runs again when the theme changes."""

    def __init__(self, title: str = "") -> None:
        super().__init__()
        self.title = label(title, "muted")
        self._key = QLabel(textFormat=Qt.TextFormat.RichText)
        self._drawn_in = colours()
        self.view = pg.PlotWidget(enableMenu=False)
        self.view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.view.wheelEvent = lambda event: event.ignore()  # Let the page scroll.
        self.axes = self.view.getPlotItem()
        self.axes.setMouseEnabled(False, False)
        self.axes.hideButtons()
        self.axes.layout.setContentsMargins(0, 6, 8, 0)
        self.setLayout(column(row(self.title, STRETCH, self._key), self.view, spacing=2))
        self._style()

    def draw(self) -> None:
        raise NotImplementedError

    def pen(self, colour: str | QColor, width: float = 1, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> Any:
        """pyqtgraph counts widths in the screen's own pixels, which are small at 200 %."""
        return pg.mkPen(colour, width=width * self.devicePixelRatio(), style=style)

    def set_key(self, entries: Iterable[tuple[str, str, str]]) -> None:
        """Each entry is a mark, its colour and its meaning."""
        marks = (
            f'<span style="color:{colour}">{mark}</span> {html.escape(text)}'
            for mark, colour, text in entries
        )
        self._key.setText(f'<span style="color:{colours().muted}">{" &nbsp; ".join(marks)}</span>')

    def name_axis(self, side: str, text: str) -> None:
        self.axes.setLabel(side, html.escape(text), color=colours().muted)

    def changeEvent(self, event: QEvent) -> None:
        if (
            event.type() in (QEvent.Type.PaletteChange, QEvent.Type.StyleChange)
            and self._drawn_in != colours()
        ):
            self._drawn_in = colours()
            self._style()
            self.draw()
        super().changeEvent(event)

    def _style(self) -> None:
        theme = colours()
        self.view.setBackground(theme.surface)
        for side in ("left", "bottom"):
            axis = self.axes.getAxis(side)
            axis.setPen(theme.border)
            axis.setTextPen(theme.muted)
            axis.enableAutoSIPrefix(False)
            axis.setStyle(maxTickLevel=0, tickLength=3, tickTextOffset=5)
            axis.setTickDensity(1.5)
