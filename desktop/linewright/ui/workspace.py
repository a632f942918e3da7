"""One study while it is open: its data, the faults in it, its solve and its latest result."""

import logging
from concurrent.futures import Future
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from linewright.core.data import StudyData
from linewright.core.errors import Fault, InputError
from linewright.core.fields import AnyField, Value
from linewright.core.frontier import FrontierPoint
from linewright.core.result import Result
from linewright.core.run import Run
from linewright.core.schema import setting_faults
from linewright.project.model import RUN_FIELDS, Entry
from linewright.ui.document import Document
from linewright.ui.frontier_search import FrontierSearch
from linewright.ui.preparer import Preparer
from linewright.ui.tasks import Task

_PROGRESS_MS = 100


class Workspace(QObject):
    """``changed`` follows an edit. ``progressed`` ticks in a solve, and ``state_changed`` marks its ends."""

    changed = Signal()
    progressed = Signal()
    state_changed = Signal()

    def __init__(
        self, document: Document, entry: Entry, owner: QObject, preparer: Preparer | None = None
    ) -> None:
        super().__init__(owner)
        self.entry, self.study = entry, entry.study
        self.faults = self._faults_now()
        self.run: Run | None = None
        self.is_solving = False
        self.result: Result[Any] | None = None
        self.failure = ""
        self.objective_label = ""
        self.solved: Entry = entry
        """The study as it was when the latest solve began."""
        self.frontier = FrontierSearch(self)
        self._applied: StudyData | None = None
        self._document, self._preparer = document, preparer or Preparer(self)
        self._ticker = QTimer(self, interval=_PROGRESS_MS)
        self._ticker.timeout.connect(self.progressed)
        document.changed.connect(self.follow_document)

    @property
    def data(self) -> StudyData:
        return self.entry.data

    @property
    def blocking_faults(self) -> list[Fault]:
        return [fault for fault in self.faults if fault.blocking]

    @property
    def is_applied(self) -> bool:
        return self._applied is not None and self.data.same_inputs(self._applied)

    @property
    def is_out_of_date(self) -> bool:
        return self.run is not None and not self.is_applied and not self.data.same_inputs(self.solved.data)

    @property
    def plan(self) -> Any:
        """The best plan so far, if it was made for the data as it stands."""
        if self.run is None or self.is_out_of_date:
            return None
        return self.run.progress.plan if self.is_solving else self.result and self.result.plan

    @property
    def can_apply(self) -> bool:
        is_in_view = not self.is_solving and self.frontier.picked is None
        return is_in_view and self.plan is not None and not self.is_applied

    def edit(self, data: StudyData, name: str) -> None:
        self._document.edit(replace(self.entry, data=data), name)

    def edit_entry(self, name: str, /, **changes: Any) -> None:
        self._document.edit(replace(self.entry, **changes), name)

    def set_setting(self, field: AnyField, value: Value | None) -> None:
        self.edit(self.data.with_setting(field, value), f"Edit {field.label}")

    def set_option(self, field: AnyField, value: Value | None) -> None:
        self.edit_entry(f"Edit {field.label}", options=field.put(self.entry.options, value))

    def apply(self) -> None:
        if self.can_apply:
            self.edit(self.study.apply(self.data, self.plan), "Apply plan")

    def adopt(self, point: FrontierPoint[Any]) -> None:
        """Take a frontier point's budget and plan as one step, and score it in full."""
        assert self.study.frontier is not None
        data = self.study.frontier.with_budget(self.data, point.spend)
        self.edit(self.study.apply(data, point.plan), "Use this budget")
        if not self.is_solving and not self.blocking_faults:
            self.start(search=False)

    def start(self, *, search: bool = True) -> None:
        """Solve, or without ``search`` score the present design. The data must have no blocking faults."""
        entry = self.solved = self.entry
        self.run, self.result, self._applied, self.failure = entry.new_run(), None, None, ""
        if search:
            self.frontier.clear()
        self.objective_label = self.study.objective_label(entry.data)
        solve = partial(self.study.solve, entry.data, entry.solver, entry.options)
        work = solve if search else partial(self.study.evaluate, entry.data)
        Task(self, partial(self._preparer.when_ready, entry, self.run, work), self._finish)
        self.is_solving = True
        self._ticker.start()
        self.state_changed.emit()

    def stop(self) -> None:
        self.frontier.stop()
        if self.run is not None and self.is_solving:
            self.run.cancel()
            self.state_changed.emit()

    def _finish(self, future: Future[Result[Any]]) -> None:
        self._ticker.stop()
        self.is_solving = False
        try:
            self.result = future.result()
            if self.result.plan is not None:
                is_proposal = self.result.solver is not None
                self._applied = (
                    self.study.apply(self.solved.data, self.result.plan) if is_proposal else self.solved.data
                )
        except InputError as error:
            self.failure = str(error)
        except Exception as error:
            logging.getLogger(__name__).exception("The solver failed")
            self.failure = f"The solver failed ({error!r}). Your data is safe. Try another solver or seed."
        if self.result and self.result.solver and self.run and not self.run.cancelled:
            self.frontier.start(self.solved)
        self.state_changed.emit()

    def follow_document(self, entry_id: int) -> None:
        if entry_id != self.entry.id:
            return
        if (entry := self._document.project.get(entry_id)) is None:
            self.stop()
            return
        self.entry, self.frontier.picked = entry, None
        self.faults = self._faults_now()
        self.changed.emit()

    def _faults_now(self) -> list[Fault]:
        options = (*RUN_FIELDS, *self.study.solver(self.entry.solver).parameters)
        return [*self.study.faults(self.data), *setting_faults(options, self.entry.options)]
