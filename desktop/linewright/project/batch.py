"""Many solves at once, a core each: what races and sweeps share."""

import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

from linewright.core.errors import InputError
from linewright.core.report import Report
from linewright.core.result import Result, Status
from linewright.core.run import Run
from linewright.project.model import Entry

MOST_TRIALS = 1_000


@dataclass
class Trial:
    """``result`` stays None unless the solve ran to its end."""

    entry: Entry
    run: Run
    result: Result[Any] | None = None


class Batch:
    """Any thread may watch the trials, or cancel. What has finished by then is kept."""

    def __init__(self, trials: Sequence[Trial]) -> None:
        self.trials = trials

    @property
    def finished(self) -> list[tuple[Trial, Result[Any]]]:
        return [(trial, trial.result) for trial in self.trials if trial.result is not None]

    @property
    def is_cancelled(self) -> bool:
        return self.trials[0].run.cancelled

    def cancel(self) -> None:
        for trial in self.trials:
            trial.run.cancel()

    def carry_out(self, workers: int | None = None) -> None:
        for solver in dict.fromkeys(trial.entry.solver for trial in self.trials):
            if not self.is_cancelled:  # Compiling beside a running trial would slow it.
                self.trials[0].entry.study.prepare(solver)
        with ThreadPoolExecutor(workers or os.cpu_count(), thread_name_prefix="trial") as executor:
            try:
                list(executor.map(_solve, self.trials))
            except BaseException:
                self.cancel()
                raise

    def stop_warning(self, noun: str) -> tuple[str, ...]:
        done, total = len(self.finished), len(self.trials)
        return (
            (f"It was stopped with {done:,} of {total:,} {noun} finished.",)
            if self.is_cancelled and done < total
            else ()
        )


def _solve(trial: Trial) -> None:
    entry, run = trial.entry, trial.run
    if run.cancelled:
        return
    try:
        result = entry.study.solve(entry.data, entry.solver, entry.options, run)
    except InputError as error:  # What one solver or one value cannot take need not stop the others.
        solver, report = entry.study.solver(entry.solver).name, Report(str(error.faults[0]))
        result = Result(entry.study.name, solver, Status.NOT_FOUND, 0.0, run.seed, report)
    trial.result = None if run.cancelled else result
