"""Edit a declared table like a sheet: type, copy and paste with Excel, and add, move or remove rows."""

import csv
import io

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QApplication,
    QCompleter,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from linewright.core.fields import Choice, Flag
from linewright.core.naming import match_field
from linewright.core.schema import Table
from linewright.ui.widgets.grid_view import GridView
from linewright.ui.widgets.parts import action
from linewright.ui.widgets.rows_model import Index, RowsModel


class _Suggesting(QStyledItemDelegate):
    """Offers a column's choices as they are typed."""

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor, model = QLineEdit(parent), index.model()
        assert isinstance(model, RowsModel)
        field = model.columns[index.column()]
        if isinstance(field, Choice | Flag):
            completer = QCompleter(field.options if isinstance(field, Choice) else ("yes", "no"), editor)
            completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            completer.setCompletionMode(QCompleter.CompletionMode.InlineCompletion)
            editor.setCompleter(completer)
        return editor


class TableEditor(GridView):
    """``pasted_with_titles`` hands over text that has a header row, for the importer to match up."""

    pasted_with_titles = Signal(str)

    def __init__(self, table: Table, owner: QWidget) -> None:
        self.table, self.rows_model = table, RowsModel(table.columns, owner)
        super().__init__(self.rows_model)
        self._tabbed_from = -1, 0
        self.setAccessibleName(table.name)
        self.setTabKeyNavigation(True)
        self.setItemDelegate(_Suggesting(self))
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.row_actions = [
            action(self, "Insert row", self.insert_row, "Ctrl+Shift+=; Ins", "plus"),
            action(self, "Remove rows", self.remove_rows, "Ctrl+Shift+-; Ctrl+Del", "minus"),
            action(self, "Move up", lambda: self.move_rows(-1), "Alt+Up", "up"),
            action(self, "Move down", lambda: self.move_rows(1), "Alt+Down", "down"),
        ]
        for row_action in self.row_actions:
            row_action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        editing = [action(self, "Copy", self.copy), action(self, "Paste", self.paste), *self.row_actions]
        self.insertActions(self.sharing[0], editing)

    def cell_text(self, row: int, column: int) -> str:
        return self.rows_model.text(row, column)

    def cut(self) -> None:
        self.copy()
        self.delete()

    def paste(self) -> None:
        text = QApplication.clipboard().text()
        try:
            lines = [line or [""] for line in csv.reader(io.StringIO(text, newline=None), delimiter="\t")]
        except csv.Error:
            lines = [line.split("\t") for line in text.splitlines()]
        if not lines:
            return
        if sum(match_field(self.table.columns, cell) is not None for cell in lines[0]) > 1:
            self.pasted_with_titles.emit(text)
            return
        rows, columns = self.selected_block()
        if len(lines) == len(lines[0]) == 1:  # One cell fills the selection.
            real_rows = len(rows) - (len(self.rows_model.rows) in rows)
            lines = [lines[0] * max(1, len(columns))] * max(1, real_rows)
        if columns.start + max(map(len, lines)) > len(self.table.columns):
            self.pasted_with_titles.emit(text)  # Too wide to fit, so let the user say which column is which.
            return
        cells = (
            (row, column, cell)
            for row, line in enumerate(lines, rows.start if rows else len(self.rows_model.rows))
            for column, cell in enumerate(line, columns.start)
        )
        self.rows_model.enter(cells, "Paste")
        self.fit_columns()

    def delete(self) -> None:
        rows, columns = self.selected_block()
        if len(columns) == len(self.table.columns):
            self.remove_rows()
        else:
            self.rows_model.enter(((row, column, "") for row in rows for column in columns), "Clear cells")

    def insert_row(self) -> None:
        rows = list(self.rows_model.rows)
        position = self.currentIndex().row() if self.currentIndex().isValid() else len(rows)
        rows.insert(position, {})
        self.rows_model.edited.emit(rows, "Insert row")
        self.go_to(position)

    def remove_rows(self) -> None:
        rows, selected = self.rows_model.rows, self.selected_block()[0]
        self.rows_model.edited.emit([*rows[: selected.start], *rows[selected.stop :]], "Remove rows")
        self.go_to(selected.start)

    def move_rows(self, by: int) -> None:
        rows, (selected, columns) = list(self.rows_model.rows), self.selected_block()
        start, stop = selected.start + by, selected.stop + by
        if selected and start >= 0 and max(stop, selected.stop) <= len(rows):
            moving = rows[selected.start : selected.stop]
            del rows[selected.start : selected.stop]
            self.rows_model.edited.emit([*rows[:start], *moving, *rows[start:]], "Move rows")
            first, last = (
                self.rows_model.index(start, columns[0]),
                self.rows_model.index(stop - 1, columns[-1]),
            )
            self.setCurrentIndex(first)
            self.selectionModel().select(
                QItemSelection(first, last), QItemSelectionModel.SelectionFlag.ClearAndSelect
            )

    def go_to(self, row: int | None, field: str | None = None) -> None:
        names = [column.name for column in self.table.columns]
        self.setCurrentIndex(self.rows_model.index(row or 0, names.index(field) if field in names else 0))
        self.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Backspace:
            self.delete()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.state() != self.State.EditingState:
            self.edit(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """As in Excel, Enter moves down, and back to the column where a run of Tabs began."""
        here = self.currentIndex()
        row, column = self._tabbed_from if self._tabbed_from[0] == here.row() else (here.row(), here.column())
        self._tabbed_from = (
            (row, column) if hint == QAbstractItemDelegate.EndEditHint.EditNextItem else (-1, 0)
        )
        super().closeEditor(editor, hint)
        if hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache:
            self.setCurrentIndex(self.rows_model.index(min(row + 1, len(self.rows_model.rows)), column))
