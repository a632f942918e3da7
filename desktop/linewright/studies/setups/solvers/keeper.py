"""Hold the best plan that a solver has offered, as the checker prices it, and chart the search."""

import math
import time
from collections.abc import Sequence
from functools import cached_property

from linewright.core.errors import NoPlanError
from linewright.core.result import Found
from linewright.core.run import Run
from linewright.studies.setups.bounds import lower_bound
from linewright.studies.setups.checker import Score, score
from linewright.studies.setups.loading import load
from linewright.studies.setups.problem import Groups, Plan, SetupProblem, groups_of, hours
from linewright.studies.setups.schedule import scheduled
from linewright.studies.setups.solvers.arrays import plant_of
from linewright.studies.setups.solvers.count_kernels import Plant

_CLOSE = 1e-9
_SHARE_FOR_SHOW = 0.04
"""Of the time, at most, for working out loads that only the window will see."""


class Keeper:
    """Raises NoPlanError at once if the bounds prove that there is no plan."""

    def __init__(self, problem: SetupProblem, run: Run) -> None:
        self.problem, self.bound = problem, lower_bound(problem)
        self.plan: Plan | None = None
        self.score: Score | None = None
        self._run, self._next_show = run, 0.0
        self._charted = math.inf
        began = time.perf_counter()
        self.current = scheduled(problem)
        self.pricing_seconds = time.perf_counter() - began
        now = None if problem.unscheduled else score(problem, self.current).objective
        run.stage("Searching", baseline=now, bound=self.bound)

    @cached_property
    def plant(self) -> Plant:
        return plant_of(self.problem)

    @property
    def objective(self) -> float:
        """Of the best valid plan."""
        return math.inf if self.score is None or self.score.overtime else self.score.objective

    @property
    def meets_bound(self) -> bool:
        return self.would_meet_bound(self.objective)

    def would_meet_bound(self, objective: float) -> bool:
        return objective <= self.bound * (1 + _CLOSE) + _CLOSE

    def searching(self) -> Run:
        """The run, less the time that loading and reporting the plan will take."""
        left = self._run.seconds_left
        reserve = (
            0.08 + 1.5 * self.pricing_seconds + 2.5e-5 * sum(len(job.parts) for job in self.problem.jobs)
        )
        return self._run.share(max(0.3, 1 - reserve / left) if left else 0)

    def offer(self, lines: Sequence[Groups]) -> Score:
        began = time.perf_counter()
        loaded = self._run.map(lambda line: load(self.problem, line, lines[line]), range(len(lines)))
        scored = self.offer_plan(tuple(loaded))
        self.pricing_seconds = max(self.pricing_seconds, time.perf_counter() - began)
        return scored

    def offer_plan(self, plan: Plan) -> Score:
        scored = score(self.problem, plan)
        if self.score is None or scored.rank < self.score.rank:
            self.plan, self.score = plan, scored
            self._chart(plan, scored, math.nan)
        return scored

    @property
    def has_time_to_show(self) -> bool:
        return time.perf_counter() >= self._next_show

    def show(self, lines: Sequence[Groups], current: float) -> None:
        """For the window alone. What is kept must not depend on the clock."""
        began = time.perf_counter()
        plan = tuple(load(self.problem, *each, quickly=True) for each in enumerate(lines))
        self._chart(plan, score(self.problem, plan), current)
        self._next_show = began + max(0.08, (time.perf_counter() - began) / _SHARE_FOR_SHOW)

    def mark(self, current: float) -> None:
        if self._charted < math.inf:
            self._run.report(None, self._charted, current)

    def _chart(self, plan: Plan, scored: Score, current: float) -> None:
        if not scored.overtime and scored.objective <= self._charted:
            self._charted = scored.objective
            self._run.report(plan, scored.objective, current)

    def found(self, *, proved: bool = False, warnings: tuple[str, ...] = ()) -> Found[Plan]:
        assert self.plan is not None
        assert self.score is not None
        if over := self.score.overtime:
            lines = ", ".join(f"{hours(minutes)} on {line.name}" for line, minutes in over.items())
            verdict = (
                "No plan fits the hours. One" if proved else "No plan was found within the hours. The nearest"
            )
            remedy = "Add hours under Available, or plan less."
            raise NoPlanError(
                f"{verdict} is {hours(sum(over.values()))} short ({lines}). {remedy}", proved=proved
            )
        return Found(
            self.plan, proved or self.meets_bound, min(self.bound, self.objective), warnings=warnings
        )

    @property
    def groups(self) -> tuple[Groups, ...]:
        return tuple(map(groups_of, self.plan or self.current))
