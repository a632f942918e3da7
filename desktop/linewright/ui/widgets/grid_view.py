"""A table view that copies as Excel does, and stays quick with any number of rows."""

import csv
import io

from PySide6.QtCore import QAbstractItemModel, Qt
from PySide6.QtWidgets import QApplication, QHeaderView, QTableView

_ROWS_MEASURED = 60
_NARROWEST, _WIDEST, _PADDING = 64, 280, 22


class GridView(QTableView):
    def __init__(self, model: QAbstractItemModel) -> None:
        super().__init__()
        self.setModel(model)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.horizontalHeader().setHighlightSections(False)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)

    def fit_columns(self) -> None:
        model = self.model()
        for column in range(model.columnCount()):
            texts = [model.index(row, column).data() for row in range(min(model.rowCount(), _ROWS_MEASURED))]
            texts.append(model.headerData(column, Qt.Orientation.Horizontal))
            widest = max(self.fontMetrics().horizontalAdvance(text or "") for text in texts)
            self.setColumnWidth(column, min(max(widest + _PADDING, _NARROWEST), _WIDEST))

    def selected_block(self) -> tuple[range, range]:
        """The rows and the columns that the selection spans."""
        selection = self.selectionModel().selection()
        blocks = [selection.at(index) for index in range(selection.count())]
        if not blocks:
            return range(0), range(0)
        return (
            range(min(block.top() for block in blocks), max(block.bottom() for block in blocks) + 1),
            range(min(block.left() for block in blocks), max(block.right() for block in blocks) + 1),
        )

    def cell_text(self, row: int, column: int) -> str:
        return str(self.model().index(row, column).data() or "")

    def copy(self) -> None:
        """The whole table comes with its titles."""
        model, (rows, columns) = self.model(), self.selected_block()
        lines = [[self.cell_text(row, column) for column in columns] for row in rows]
        if len(rows) == model.rowCount() and len(columns) == model.columnCount():
            titles = [model.headerData(column, Qt.Orientation.Horizontal) for column in columns]
            lines = [titles, *filter(any, lines)]
        text = io.StringIO()
        csv.writer(text, delimiter="\t", lineterminator="\n").writerows(
            line if line != [""] else [] for line in lines
        )
        QApplication.clipboard().setText(text.getvalue())
