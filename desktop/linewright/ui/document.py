"""The open project and its undo history. An edit swaps one immutable project for another."""

import itertools
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from linewright.project.model import Entry, Project


class Document(QObject):
    """``changed`` carries the id of the study that an edit, undo or redo touched."""

    changed = Signal(int)
    replaced = Signal()

    def __init__(self, owner: QObject) -> None:
        super().__init__(owner)
        self.project = Project()
        self.path: Path | None = None
        self.fingerprint: str | None = None
        """That of the file at ``path``, when it was last opened or saved here."""
        self.history = QUndoStack(self)
        self._ids = itertools.count(1)

    @property
    def is_modified(self) -> bool:
        return not self.history.isClean()

    def replace(self, project: Project, path: Path | None = None, fingerprint: str | None = None) -> None:
        self.project, self.path, self.fingerprint = project, path, fingerprint
        self._ids = itertools.count(max((entry.id for entry in project.entries), default=0) + 1)
        self.history.clear()
        self.replaced.emit()

    def edit(self, entry: Entry, name: str) -> None:
        self._push(self.project.with_entry(entry), entry.id, name)

    def add(self, entry: Entry, name: str) -> None:
        entry_id = next(self._ids)  # Never reused, so that an undone removal finds its result again.
        self._push(self.project.added(entry, entry_id), entry_id, name)

    def remove(self, entry: Entry) -> None:
        self._push(self.project.without(entry.id), entry.id, "Delete study")

    def _push(self, project: Project, entry_id: int, name: str) -> None:
        if project != self.project:
            self.history.push(_Swap(self, project, entry_id, name))


class _Swap(QUndoCommand):
    def __init__(self, document: Document, project: Project, entry_id: int, name: str) -> None:
        super().__init__(name)
        self._document, self._other, self._entry_id = document, project, entry_id

    def redo(self) -> None:
        self._document.project, self._other = self._other, self._document.project
        self._document.changed.emit(self._entry_id)

    def undo(self) -> None:
        self.redo()
