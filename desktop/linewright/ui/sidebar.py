"""The left-hand panel: the project's studies, and the open one's palette."""

from collections.abc import Collection

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem, QWidget

from linewright.project.model import Project
from linewright.ui.icons import icon
from linewright.ui.widgets.parts import column, label, tip

_WIDTH = 190
_ID = Qt.ItemDataRole.UserRole
START = 0
"""Stands for the start page where a study's id is expected."""


class Sidebar(QFrame):
    chosen = Signal(int)
    renamed = Signal(int, str)

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "left")
        self.setFixedWidth(_WIDTH)
        self.studies = QListWidget()
        self.studies.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.studies.setIconSize(QSize(18, 18))
        self.studies.setAccessibleName("Studies")
        self.studies.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.studies.currentItemChanged.connect(self._choose)
        self.studies.itemChanged.connect(self._rename)
        self._palette: QWidget | None = None
        self._layout = column(label("Studies", "section"), self.studies, margins=(10, 12, 10, 12))
        self.setLayout(self._layout)

    def show_project(self, project: Project, current: int, solving: Collection[int]) -> None:
        lines = [
            (entry.id, entry.name, "busy" if entry.id in solving else entry.study.name)
            for entry in project.entries
        ]
        lines.append((START, "Add a study", "plus"))
        self.studies.blockSignals(True)
        while self.studies.count() > len(lines):
            self.studies.takeItem(0)
        for position, (entry_id, name, glyph) in enumerate(lines):
            item = self.studies.item(position) or QListWidgetItem(self.studies)
            item.setData(_ID, entry_id)
            item.setText(name)
            item.setToolTip(tip(f"{name} is being solved." if glyph == "busy" else name))
            item.setIcon(icon(glyph, "accent" if glyph == "busy" else "muted"))
            editable = Qt.ItemFlag.ItemIsEditable
            item.setFlags(item.flags() & ~editable if entry_id == START else item.flags() | editable)
            if entry_id == current:
                self.studies.setCurrentItem(item)
        self.studies.blockSignals(False)

    def show_palette(self, palette: QWidget | None) -> None:
        if palette is not self._palette:
            if self._palette is not None:
                self._palette.hide()
            if palette is not None:
                self._layout.addWidget(palette)
                palette.show()
            self._palette = palette

    def start_renaming(self) -> None:
        self.studies.editItem(self.studies.currentItem())

    def _choose(self, item: QListWidgetItem | None) -> None:
        if item is not None:
            self.chosen.emit(item.data(_ID))

    def _rename(self, item: QListWidgetItem) -> None:
        self.renamed.emit(item.data(_ID), item.text().strip())
