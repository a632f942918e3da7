"""A report's listing, as a table and as a chart."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QAbstractTableModel, QObject, Qt
from PySide6.QtWidgets import QHeaderView

from linewright.core.report import Chart, Listing, series_colour
from linewright.ui.widgets.grid_view import GridView
from linewright.ui.widgets.plot import Plot
from linewright.ui.widgets.rows_model import ROOT, Index, Role, alignment

_ROWS_IN_VIEW = 15
_CHART_HEIGHT = 210


class _ListingModel(QAbstractTableModel):
    def __init__(self, listing: Listing, owner: QObject) -> None:
        super().__init__(owner)
        self._listing = listing

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self._listing.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self._listing.headings)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole:
            return self._listing.headings[index.column()].show(
                self._listing.rows[index.row()][index.column()]
            )
        return self.headerData(index.column(), Qt.Orientation.Horizontal, role)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return None
        heading = self._listing.headings[section]
        if role == Role.TextAlignmentRole:
            return alignment(numeric=heading.decimals is not None)
        return heading.name if role == Role.DisplayRole else None


def listing_table(listing: Listing, owner: QObject) -> GridView:
    table = GridView(_ListingModel(listing, owner))
    table.setAccessibleName(listing.title)
    table.setShowGrid(False)
    table.setAlternatingRowColors(True)
    table.verticalHeader().hide()
    table.fit_columns()
    header = table.horizontalHeader()
    for position, heading in enumerate(listing.headings):
        if heading.decimals is not None:  # The names then share the spare width.
            break
        header.setSectionResizeMode(position, QHeaderView.ResizeMode.Stretch)
    header.setMinimumSectionSize(min(table.columnWidth(column) for column in range(header.count())))
    rows_height = min(len(listing.rows), _ROWS_IN_VIEW) * table.verticalHeader().defaultSectionSize()
    table.setFixedHeight(rows_height + table.fontMetrics().height() + 26)
    return table


class ListingChart(Plot):
    def __init__(self, listing: Listing, chart: Chart) -> None:
        super().__init__(chart.title)
        self._listing, self._chart = listing, chart
        self.setFixedHeight(_CHART_HEIGHT)
        self.draw()

    def draw(self) -> None:
        listing, chart = self._listing, self._chart
        self.axes.clear()
        self.name_axis("left", chart.axis)
        across = listing.column(chart.across)[: chart.most_rows]
        series = {
            name: np.array(listing.column(name)[: chart.most_rows], dtype=float) for name in chart.series
        }
        tones = [series_colour(name, index) for index, name in enumerate(series)]
        if len(series) > 1:
            self.set_key(("■", tone, name) for tone, name in zip(tones, series, strict=True))
        if chart.kind == "curve":
            self.name_axis("bottom", listing.headings[listing.position(chart.across)].name)
            for tone, values in zip(tones, series.values(), strict=True):
                self.axes.plot(across, values, pen=self.pen(tone, 2), antialias=True)
            return
        places, floor = np.arange(len(across)), np.zeros(len(across))
        width = 0.7 if chart.kind == "stacked" else 0.7 / len(series)
        for index, (tone, values) in enumerate(zip(tones, series.values(), strict=True)):
            offset = 0 if chart.kind == "stacked" else width * (index - (len(series) - 1) / 2)
            heights = np.nan_to_num(values)
            bars = pg.BarGraphItem(
                x=places + offset, y0=floor, height=heights, width=width, brush=tone, pen=pg.mkPen(None)
            )
            self.axes.addItem(bars)
            floor = floor + heights if chart.kind == "stacked" else floor
        self._name_bars([str(name) for name in across])

    def _name_bars(self, names: list[str]) -> None:
        """As many names as fit side by side, cut short where they must be."""
        room, metrics = max(self.width() - 70, 300), self.fontMetrics()
        every = -(-len(names) * 44 // room) or 1
        each = room * every // max(1, len(names)) - 6
        ticks = [
            (place, metrics.elidedText(name, Qt.TextElideMode.ElideRight, each))
            for place, name in enumerate(names)
        ]
        self.axes.getAxis("bottom").setTicks([ticks[::every]])

    def resizeEvent(self, event: Any) -> None:
        self.draw()
